"""Compute ``inputs.json`` from a folder of the public data, which the project may not hold."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np

from vitalrates._arguments import Array
from vitalrates.data.yellowtail._sources import Source
from vitalrates.data.yellowtail._stock import OLDEST_AGE
from vitalrates.models import cohort, condition

CATCHES = "gb_catch_weight_maturity_at_age.csv"
ASSESSMENTS = "gb_assessment_summaries.csv"
LENGTHS = "gb_survey_mean_length_at_age.csv"
CONDITION = "gb_survey_relative_condition.csv"

ASSESSMENT_YEAR = "2012"
YEARS = range(1973, 2012)
WEIGHED_YEARS = range(1992, YEARS.stop)
AGES = range(1, 7)
FIRST_FULLY_FISHED_AGE = 4
MEASURED_AGES = range(1, 8)
NATURAL_MORTALITY = 0.2
SPAWNING_TIME = 0.4167
# A result within this share of a rounding tie may go either way on another processor.
_TIE = 1e-10
_DECIMALS = {
    "numbers_thousands": 1,
    "fishing_mortality": 4,
    "length_mm": 1,
    "weight_curve": 4,
    "maturity": 3,
}

ABOUT = (
    "Georges Bank yellowtail flounder. Results computed by `vitalrates yellowtail-inputs`; not an "
    "official assessment. Rows are years. Numbers, fishing mortality and maturity are for ages 1 "
    "to 6+, and lengths for ages 1 to 11."
)
CREDITS = {
    "numbers_thousands, fishing_mortality": (
        "Our cohort analysis of catches at age from NEFSC and DFO (GitHub "
        "cmlegault/rosevrho, data/GBYT.dat, commit d59978f). It starts from four figures of the "
        "2012 assessment: fishing mortality in 2011 and recruits in 2009-2011 (NOAA Stock SMART, "
        "GitHub NOAA-EDAB/stocksmart, commit 92edaac)."
    ),
    "length_mm": (
        "Our yearly fits of length on the logarithm of age, over ages 2-7, to mean lengths "
        "from the NEFSC spring trawl survey (GitHub cmlegault/relFsurvZ, ADIOS_data, commit "
        "7b16893)."
    ),
    "weight_curve": (
        "Our fit of weights at ages 2-5, from the same file as the catches, to length_mm."
    ),
    "maturity, spawning_time": "NEFSC and DFO, from the same file as the catches.",
    "condition": (
        "Median relative condition (not Fulton's K) in the NEFSC spring trawl survey, to two "
        "decimals, from the same folder as the lengths."
    ),
}


def write_inputs(folder: Path, out: Path) -> None:
    """Write the results computed from `folder` to the JSON file `out`.

    Raises
    ------
    ValueError
        If an input is malformed or incomplete.
    OSError
        If an input is missing, or `out` already holds something else.
    """
    results = _unrounded(folder)
    if not out.exists():
        out.parent.mkdir(parents=True, exist_ok=True)
        with out.open("xb") as file:
            file.write(_as_json(_rounded(results)).encode())
    elif not out.is_file() or not _holds(out.read_bytes(), results):
        raise FileExistsError(f"{out} exists and differs; remove it or choose another name")


def compute(folder: Path) -> dict[str, Any]:
    """Return the results, rounded as the project holds them."""
    return _rounded(_unrounded(folder))


def _holds(content: bytes, results: dict[str, Any]) -> bool:
    """Return whether a file has these results, whichever way it rounded each tie."""
    down, up = (_as_json(_rounded(results, 1 + way * _TIE)).encode().split() for way in (-1, 1))
    words = content.split()
    return len(words) == len(up) and all(
        w in pair for w, *pair in zip(words, down, up, strict=True)
    )


def _rounded(results: dict[str, Any], factor: float = 1) -> dict[str, Any]:
    def held(value: Any, decimals: int) -> Any:
        if isinstance(value, dict):
            return {key: held(part, decimals) for key, part in value.items()}
        return np.round(factor * value, decimals).tolist()

    return results | {key: held(results[key], decimals) for key, decimals in _DECIMALS.items()}


def _unrounded(folder: Path) -> dict[str, Any]:
    if not folder.is_dir():
        raise NotADirectoryError(f"{folder} is not a folder")
    columns = ["catch_thousands", "weight_catch_kg", "maturity"]
    catches = Source(folder / CATCHES, ["year", "age"], columns)
    weight = catches.grid("weight_catch_kg", YEARS, AGES, above=0, below=10)
    maturity = catches.grid("maturity", YEARS, AGES, at_least=0, at_most=1).mean(axis=0)
    numbers, fishing = _cohorts(catches, folder / ASSESSMENTS)
    length = fitted_lengths(folder / LENGTHS)
    # Age 1 does not spawn and the plus group has no one length, so fit ages 2 to 5.
    exponent, level = np.polyfit(
        np.log(length[:, 1:5] / 400).ravel(), np.log(weight[:, 1:5]).ravel(), 1
    )
    survey = Source(folder / CONDITION, ["year"], ["kn_median"], only=("season", "spring"))
    return {
        "about": ABOUT,
        "credits": CREDITS,
        "natural_mortality": NATURAL_MORTALITY,
        "spawning_time": SPAWNING_TIME,
        "year": list(YEARS),
        "numbers_thousands": numbers,
        "fishing_mortality": fishing,
        "length_mm": length,
        "weight_curve": {"kg_at_400_mm": np.exp(level), "exponent": exponent},
        "maturity": maturity,
        "condition": {
            str(year): round(survey.row(year).number("kn_median", above=0, below=3), 2)
            for year in WEIGHED_YEARS
        },
    }


def _cohorts(catches: Source, path: Path) -> cohort.Rebuilt:
    columns = ["f", "recruits_age1_thousands"]
    assessment = Source(path, ["year"], columns, only=("assessment_year", ASSESSMENT_YEAR))
    young = FIRST_FULLY_FISHED_AGE - 1
    for (year, age), row in catches.rows.items():
        if year in YEARS and age not in AGES:
            raise ValueError(f"{row.place}: age is {age}; it must be from 1 to 6, which means 6+")
    catch = np.hstack(
        [
            catches.grid("catch_thousands", YEARS, AGES[:young], at_least=0),
            catches.grid("catch_thousands", YEARS, AGES[young:], above=0),
        ]
    )
    final_fishing = assessment.row(YEARS[-1]).number("f", above=0)
    rows = [assessment.row(year) for year in YEARS[-young:]]
    recruits = [row.number("recruits_age1_thousands", above=0) for row in rows]
    try:
        return cohort.rebuild(catch, NATURAL_MORTALITY, final_fishing, recruits)
    except ValueError as error:
        places = "; ".join(row.place for row in rows)
        raise ValueError(
            f"{places}: these recruits cannot supply the catches in {catches.path} ({error})"
        ) from None


def fitted_lengths(path: Path, youngest: int = 2) -> Array:
    """Return lengths in mm, (years, ages), fitted to the survey's ages from `youngest` to 7.

    The project holds one fit only: two would give the survey's own figures away by subtraction.
    """
    survey = Source(path, ["year", "age"], ["mean_length_cm"], only=("season", "spring"))
    observed = np.full((len(YEARS), len(MEASURED_AGES)), np.nan)
    for (year, age), row in survey.rows.items():
        if year in YEARS and age in MEASURED_AGES:
            centimetres = row.number("mean_length_cm", above=0, below=100)
            observed[year - YEARS.start, age - 1] = 10 * centimetres
    for year, lengths in zip(YEARS, observed, strict=True):
        if np.isnan(lengths).all():
            raise ValueError(f"{path}: there is no row for season spring, year {year}, ages 1 to 7")
    for age, series in zip(MEASURED_AGES, observed.T, strict=True):
        try:
            series[:] = condition.fill_gaps(series, nearest=10 if age == 1 else None)
        except ValueError as error:
            raise ValueError(f"{path}: too few spring rows for age {age} ({error})") from None
    ages = range(1, OLDEST_AGE + 1)
    try:
        used = slice(MEASURED_AGES.index(youngest), None)
        return condition.fit_lengths(MEASURED_AGES[used], observed[:, used], ages)
    except ValueError as error:
        raise ValueError(f"{path}: counting years from {YEARS.start}, {error}") from None


def _as_json(results: dict[str, Any]) -> str:
    """Put each year of a table on its own line, so that a change is easy to review."""

    def spell(value: Any) -> str:
        if isinstance(value, list) and isinstance(value[0], list):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        if isinstance(value, dict):
            return json.dumps(value, indent=1).replace("\n", "\n ")
        return json.dumps(value)

    return "{\n" + ",\n".join(f' "{key}": {spell(v)}' for key, v in results.items()) + "\n}\n"
