"""How calf numbers and strandings of eastern North Pacific gray whales move together.

The two series are those of Stewart et al. (2023), *Science* 382: 207-211, from the repository
``stewart6/ENPGW-IPM`` at commit a9f58b9. They are not ours to distribute, so this module holds
only our summaries of them. :func:`compute` and :func:`average` make the summaries again.

Calves were estimated in 1980, 1981 and 1994 to 2022, except 2020: 30 years. The detection of
strandings changed around 1990, so the main result leaves out the first two and rests on 28.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array, with_plain_help
from vitalrates.models.trade_off import Association, association

__all__ = ["AVERAGES", "RESULTS", "Association", "Average", "average", "compute"]

_FIRST_YEAR = 1994
_BANDS = {
    "Under 20": (0, 19),
    "20 to 34": (20, 34),
    "35 to 59": (35, 59),
    "60 or more": (60, np.inf),
}


@with_plain_help
class Average(NamedTuple):
    """A group of three or more years, rounded so that no single year can be worked out."""

    years: int
    strandings: int
    """The mean a year."""
    calves: int
    """The mean a year, to the nearest ten."""
    calves_sd: int
    """The standard deviation between the years, to the nearest ten."""


RESULTS = {
    "1994 to 2022": Association(28, 18.3, -0.2772, -0.6556, 0.2125),
    "With 1980 and 1981": Association(30, 16.8, -0.2084, -0.6285, 0.3059),
    "From 2001 only": Association(21, 9.9, -0.0513, -0.6638, 0.6023),
    "Without the three worst years": Association(25, 11.1, 0.0351, -0.5751, 0.6202),
    "Without deaths of human origin": Association(28, 18.1, -0.2859, -0.6634, 0.2077),
    "Ranks instead of logarithms": Association(28, 15.6, -0.1359, -0.5967, 0.3923),
    "Strandings of the year before": Association(28, 17.6, -0.5421, -0.8076, -0.0937),
    "Strandings of the year after": Association(27, 17.1, 0.1663, -0.3402, 0.598),
}
"""The main result first, then the same with one choice changed at a time."""

AVERAGES = {
    "All years": Average(28, 38, 900, 470),
    "Under 20": Average(7, 15, 910, 440),
    "20 to 34": Average(8, 26, 940, 400),
    "35 to 59": Average(10, 40, 1020, 540),
    "60 or more": Average(3, 110, 380, 90),
}
"""The years of the main result: all together, then grouped by their number of strandings."""


def compute(folder: Path) -> dict[str, Association]:
    """Compute :data:`RESULTS` from the two series.

    Parameters
    ----------
    folder
        Holds ``gray_whale_calves.csv`` (year, calves) and ``gray_whale_strandings.csv`` (year,
        strandings, anthropogenic).
    """
    born, stranded = _read(folder)
    year, calves = born["year"], np.log(born["calves"])
    everything = dict(zip(stranded["year"], stranded["strandings"], strict=True))
    human = dict(zip(stranded["year"], stranded["anthropogenic"], strict=True))
    dead, before, after = (
        np.log([everything.get(when + shift, np.nan) for when in year]) for shift in (0, -1, 1)
    )
    natural = np.log([everything[when] - human[when] for when in year])
    recent = year >= _FIRST_YEAR

    def over(years: np.ndarray, deaths: Array) -> Association:
        return _associate(year[years], calves[years], deaths[years])

    # Imported here because it is slow to load, and readers of RESULTS do not need it.
    from scipy.stats import rankdata

    ranks = rankdata([calves[recent], dead[recent]], axis=1)
    return {
        "1994 to 2022": over(recent, dead),
        "With 1980 and 1981": over(year >= 1980, dead),
        "From 2001 only": over(year >= 2001, dead),
        "Without the three worst years": over(recent & (dead < np.sort(dead)[-3]), dead),
        "Without deaths of human origin": over(recent, natural),
        "Ranks instead of logarithms": _associate(year[recent], *ranks),
        "Strandings of the year before": over(recent, before),
        "Strandings of the year after": over(recent & ~np.isnan(after), after),
    }


def average(folder: Path) -> dict[str, Average]:
    """Compute :data:`AVERAGES` from the two series, in a `folder` as for :func:`compute`."""
    born, stranded = _read(folder)
    born = born[born["year"] >= _FIRST_YEAR]
    by_year = dict(zip(stranded["year"], stranded["strandings"], strict=True))
    dead = np.array([by_year[year] for year in born["year"]])
    groups = {"All years": dead >= 0}
    groups |= {name: (low <= dead) & (dead <= high) for name, (low, high) in _BANDS.items()}
    return {name: _average(born["calves"][years], dead[years]) for name, years in groups.items()}


def _read(folder: Path) -> list[np.ndarray]:
    """Return the tables of calves and of strandings."""
    return [
        np.genfromtxt(folder / f"gray_whale_{name}.csv", delimiter=",", names=True)
        for name in ("calves", "strandings")
    ]


def _average(calves: Array, dead: Array) -> Average:
    mean, sd = (10 * round(value / 10) for value in (calves.mean(), calves.std(ddof=1)))
    return Average(calves.size, round(dead.mean()), mean, sd)


def _associate(year: Array, calves: Array, deaths: Array) -> Association:
    """Return the association, rounded as the project holds it."""
    years, effective, *figures = association(year, calves, deaths)
    return Association(years, round(effective, 1), *(round(value, 4) for value in figures))
