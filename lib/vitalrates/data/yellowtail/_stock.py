"""The rebuilt stock, loaded from the results that the project holds."""

from __future__ import annotations

import json
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vitalrates._arguments import Array, Real, checked, real, with_plain_help
from vitalrates.models import cohort

OLDEST_AGE = 11


@with_plain_help
class Stock(NamedTuple):
    """A stock with its plus group carried to age 11.

    Attributes
    ----------
    year, age
        The labels of the rows and columns: consecutive years, and ages 1 to 11.
    numbers, fishing, length
        Fish on 1 January, fishing mortality, and fitted length in mm: each (years, ages).
    maturity
        The share mature at each age.
    condition
        Relative condition in each year; 1 before fish were weighed.
    natural, spawning_time
        Natural mortality, and the share of the year that passes before spawning.
    weight_curve
        The weight in kg at 400 mm, and the exponent of length.
    """

    year: NDArray[np.int64]
    age: NDArray[np.int64]
    numbers: Array
    fishing: Array
    length: Array
    maturity: Array
    condition: Array
    natural: float
    spawning_time: float
    weight_curve: tuple[float, float]

    def weight(self, length: ArrayLike) -> Real:
        """Return the mean weight in the catch, in kg, of an age with this survey length in mm."""
        at_400_mm, exponent = self.weight_curve
        return real(at_400_mm * (checked("length", length, above=0) / 400) ** exponent)

    def spawning_biomass(self, weight: ArrayLike | None = None) -> Real:
        """Return tonnes in each year, from weights in kg at age or else from the weight curve."""
        weight = self.weight(self.length) if weight is None else weight
        mortality = self.natural + self.fishing
        kg = cohort.spawning_biomass(
            self.numbers, weight, self.maturity, mortality, self.spawning_time
        )
        return kg / 1000


def load(path: Path | str | None = None) -> Stock:
    """Load the project's results, or a file written by ``vitalrates yellowtail-inputs``."""
    source = files("vitalrates.data.yellowtail") / "inputs.json" if path is None else Path(path)
    held = json.loads(source.read_text(encoding="utf-8"))
    year, age = np.array(held["year"]), np.arange(1, OLDEST_AGE + 1)
    fishing = np.array(held["fishing_mortality"])
    plus_age = fishing.shape[1]
    column = np.minimum(age, plus_age) - 1
    numbers = cohort.split_plus_group(
        1000 * np.array(held["numbers_thousands"]),
        fishing[:, -1] + held["natural_mortality"],
        OLDEST_AGE - plus_age + 1,
    )
    return Stock(
        year=year,
        age=age,
        numbers=numbers,
        fishing=fishing[:, column],
        length=np.array(held["length_mm"]),
        maturity=np.array(held["maturity"])[column],
        condition=np.array([held["condition"].get(str(y), 1.0) for y in year]),
        natural=held["natural_mortality"],
        spawning_time=held["spawning_time"],
        weight_curve=(held["weight_curve"]["kg_at_400_mm"], held["weight_curve"]["exponent"]),
    )
