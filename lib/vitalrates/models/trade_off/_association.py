"""The model's prediction put to data: do two yearly series move together?"""

from __future__ import annotations

from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import whole_numbers, with_plain_help
from vitalrates.models._rules import AMOUNT, Arguments, number

_ARGUMENTS = Arguments(year=AMOUNT.also(whole_numbers), births=number(), deaths=number())


@with_plain_help
class Association(NamedTuple):
    """A correlation between two yearly series, with a 95% interval.

    The interval is Fisher's, on a sample size reduced for the likeness of neighbouring years.
    """

    years: int
    effective_years: float
    correlation: float
    low: float
    high: float


def association(year: ArrayLike, births: ArrayLike, deaths: ArrayLike) -> Association:
    """Correlate two series, each with one entry for each year. Some years may be left out."""
    year, births, deaths = _ARGUMENTS.each(year=year, births=births, deaths=deaths).values()
    if year.ndim != 1 or not year.shape == births.shape == deaths.shape:
        raise ValueError("year, births and deaths must be lists of the same length")
    neighbours = np.diff(year) == 1
    pairs = [np.array([one[:-1], one[1:]])[:, neighbours] for one in (births, deaths)]
    if neighbours.sum() < 3 or not np.ptp(pairs, axis=-1).all():
        raise ValueError("births and deaths must vary over 3 or more pairs of consecutive years")
    # Bartlett's correction, for two series that each remember one year.
    memory = max(float(np.prod([np.corrcoef(pair)[0, 1] for pair in pairs])), 0)
    effective = year.size * (1 - memory) / (1 + memory)
    if effective <= 3:
        raise ValueError(
            f"the series are worth {effective:.1f} independent years; over 3 are needed"
        )
    correlation = float(np.corrcoef(births, deaths)[0, 1])
    reach = np.tanh(np.array([-1, 1]) * NormalDist().inv_cdf(0.975) / np.sqrt(effective - 3))
    low, high = (correlation + reach) / (1 + correlation * reach)
    return Association(year.size, effective, correlation, float(low), float(high))
