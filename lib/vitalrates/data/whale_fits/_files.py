"""The authors' two files, read as they are published."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array, with_plain_help
from vitalrates.models.surveys import Survey

# The factors on humpback catches for whales that were struck and lost: a mean, and its deviation.
EARLY_LOSS, MODERN_LOSS = (1.71, 0.073), (1.0185, 0.0028)


@with_plain_help
class Humpbacks(NamedTuple):
    """The inputs of Zerbini et al.'s reference run. `surveys` has the absolute series first."""

    year: Array
    modern: Array
    early_least: Array
    early_most: Array
    surveys: list[Survey]


@with_plain_help
class GrayWhales(NamedTuple):
    """The catches since 1600, the part of them that is early and aboriginal, and the counts."""

    year: Array
    kills: Array
    aboriginal: Array
    counts: Survey


def read_humpback(path: str | Path) -> Humpbacks:
    """Read the authors' R script of inputs, without running it. The years run to 2018."""
    script = re.sub(r"#.*|\s", "", Path(path).read_text(encoding="latin-1"))

    def column(table: str, name: str) -> Array:
        # A table's columns hold no more than two levels of brackets, as in c(rep(1, 2), 3).
        inside = r"(?:[^()]|\((?:[^()]|\([^()]*\))*\))*"
        frame = re.search(rf"{re.escape(table)}(?:<-|=)data\.frame\(({inside})\)", script)
        found = frame and re.search(rf"(?:^|,){re.escape(name)}=(c|seq)\(({inside})\)", frame[1])
        if not found:
            raise ValueError(f"{path} has no {table}${name}; it is not the authors' file of inputs")
        spelt = re.sub(r"rep\(([\d.]+),(\d+)\)", lambda m: ",".join([m[1]] * int(m[2])), found[2])
        numbers = np.array(spelt.split(","), dtype=float)
        return np.arange(numbers[0], numbers[1] + 1) if found[1] == "seq" else numbers

    year = np.arange(1830.0, 2019)

    def catches(table: str) -> Array:
        by_year = dict(zip(column(table, "Year"), column(table, "Catch"), strict=True))
        return np.array([by_year.get(when, 0.0) for when in year])

    def joined(name: str) -> Array:
        return np.concatenate([column(f"Abs.Abundance.{when}", name) for when in (2008, 2012)])

    surveys = [Survey(joined("Year"), joined("N.obs"), joined("CV.obs"))]
    for table in "Rel.Abundance.Branch", "Rel.Abundance.Pavanato":
        when, index, cv = (column(table, name) for name in ("Year", "IA.obs", "CV.IA.obs"))
        surveys.append(Survey(when, index, cv, relative=True))
    least, most = catches("PreModern.Catch.Min"), catches("PreModern.Catch.Max")
    return Humpbacks(year, catches("Core.Catches"), least, most, surveys)


def read_gray_whale(path: str | Path) -> GrayWhales:
    """Read the catches, and the first of the two tables of counts: that of the whole stock."""
    parts = Path(path).read_text(encoding="latin-1").split("Years of survey data")
    if len(parts) < 2:
        raise ValueError(f"{path} has no 'Years of survey data'; it is not CATCHG.DAT")
    catches, counts = (
        np.loadtxt(re.findall(r"(?m)^\d{4}[ \t].*", part), ndmin=2) for part in parts[:2]
    )
    # The columns after the year are males and females in turn. A count of -1 is missing.
    kills, aboriginal = catches[:, 1:].sum(axis=1), catches[:, 3:5].sum(axis=1)
    year, estimate, cv = counts[counts[:, 1] > 0, :3].T
    return GrayWhales(catches[:, 0], kills, aboriginal, Survey(year, estimate, cv))
