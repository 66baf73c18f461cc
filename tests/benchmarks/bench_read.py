"""The readers' time and memory grow in line with the file, and one past a limit fails at once."""

import contextlib
from functools import partial

import numpy as np

from tests.benchmarks.harness import Result, peak_megabytes, seconds
from tests.read.samples import csv, xlsx
from vitalrates import read


def life_table(rows):
    lines = (f"{age};{1 - age / rows:.6f};{age % 7},5".replace(".", ",") for age in range(rows))
    return csv("age;lx;mx\n" + "\n".join(lines))


def series(rows):
    return csv("year,catch\n" + "\n".join(f"{year},{year % 977}.5" for year in range(rows)))


def surveys(rows):
    lines = (f"{1000 + i / 100},{i % 977 + 1 if i % 9 else -1},0.2" for i in range(rows))
    return csv("year,index,se_log\n" + "\n".join(lines))


def workbook(rows):
    return xlsx([["year", "catch"], *([year, year % 977] for year in range(rows))])


def matrix(cells):
    stages = round(cells**0.5)
    values = np.diag(np.full(stages - 1, 0.9), -1)
    values[0] = np.random.default_rng(1).random(stages).round(3)
    return csv("\n".join(",".join(f"{value:g}" for value in row) for row in values.tolist()))


def refuse(file):
    with contextlib.suppress(read.ReadError):
        read.series(file)
        raise AssertionError("the file was not refused")


def measure():
    for what, reader, make, size in [
        ("a life table of 100,000 rows", read.life_table, life_table, 100_000),
        ("a series of 100,000 rows", read.series, series, 100_000),
        ("100,000 surveys", partial(read.survey, missing=["-1"]), surveys, 100_000),
        ("a workbook of 20,000 rows", read.series, workbook, 20_000),
        ("a matrix of 2,000 stages", read.matrix, matrix, 2000**2),
    ]:
        small, large = partial(reader, make(size // 10)), partial(reader, make(size))
        time, memory = seconds(large, repeats=3), peak_megabytes(large)
        yield Result(f"Reading {what}", time, "s")
        yield Result(f"Reading {what}: memory", memory, "MB")
        tenth = f"Reading {what}, against a tenth of the cells"
        # Ten small reads in a row last as long as a large one, so both meet the same noise.
        ten_small = seconds(lambda small=small: [small() for _ in range(10)], repeats=3)
        yield Result(f"{tenth}: time", 10 * time / ten_small, "times", at_most=12)
        yield Result(f"{tenth}: memory", memory / peak_megabytes(small), "times", at_most=12)
    too_large = read.File("large.csv", bytes(21 * 2**20))
    yield Result("Refusing a file of 21 MB", seconds(partial(refuse, too_large)), "s", at_most=0.1)
