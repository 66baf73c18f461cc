"""O'Brien and McElroy's method: a life table from egg to egg for every year of a stock."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, broadcast, checked, with_plain_help
from vitalrates.models import condition, life_table

__all__ = [
    "ESTIMATES",
    "STANDARD_ERRORS",
    "LifeTables",
    "Trend",
    "life_tables",
    "standard_error_range",
    "trend",
]

# McElroy, Towle, Wuenschel and McBride (2013), as cited by O'Brien and McElroy (2014).
ESTIMATES = condition.Regression(-3.3816805, 2.6875112, -0.0023884, 2.8512876)
STANDARD_ERRORS = condition.Regression(2.7745847, 0.4542765, 0.0005946, 0.2466295)


@with_plain_help
class LifeTables(NamedTuple):
    """One life table for each year, from egg to egg, and what it implies.

    Attributes
    ----------
    lx
        Survivorship from the egg, of shape (years, ages).
    mx
        Eggs per fish of either sex, of the same shape.
    eggs
        Total egg production in each year.
    egg_mortality
        From egg to age 1, for the eggs of each year but the last.
    r
        The intrinsic rate in each year.
    growth
        Its exponential.
    r0
        The net reproductive rate in each year.
    """

    lx: Array
    mx: Array
    eggs: Array
    egg_mortality: Array
    r: Array
    growth: Array
    r0: Array


@with_plain_help
class Trend(NamedTuple):
    """A least-squares change per year, with a standard error that takes years as independent."""

    slope: float
    error: float


def life_tables(
    stock: Any,
    *,
    fishing: float,
    condition_effect: float = 1,
    female: ArrayLike = 0.5,
    regression: condition.Regression = ESTIMATES,
    egg_mortality: ArrayLike | None = None,
    average_since: int | None = None,
) -> LifeTables:
    """Build and solve each year's life table. To change an input, pass ``stock._replace(...)``.

    Parameters
    ----------
    stock
        A ``vitalrates.data.yellowtail.Stock``, or anything that has its ``age``, ``numbers``,
        ``fishing``, ``natural``, ``length``, ``maturity`` and ``condition``.
    fishing
        The multiple of each year's fishing mortality that survivorship includes: 0 for none, 1 for
        all. The paper does not say which it used, so there is no default.
    condition_effect
        The multiple of condition's departure from 1 that fecundity feels: 0 is "without condition".
    female
        The share of fish that is female, overall or at each age.
    egg_mortality
        Overall or in each year. By default it is the mean of the yearly estimates, as in the paper.
    average_since
        Give every year the same fishing mortality: each age's mean from this ``stock.year`` onward.
        By default each year has its own.
    """
    effect = checked("condition_effect", condition_effect, at_least=0)
    fished = stock.fishing
    if average_since is not None:
        since = checked("average_since", average_since, at_most=stock.year[-1])
        fished = np.broadcast_to(fished[stock.year >= since].mean(axis=0), fished.shape)
    mortality = stock.natural + checked("fishing", fishing, at_least=0) * fished
    female = checked("female", female, above=0, at_most=1)
    felt = 1 + effect * (stock.condition - 1)
    per_female = condition.fecundity(stock.length, felt[:, None], regression)
    eggs = condition.egg_production(stock.numbers, female, stock.maturity, per_female)
    yearly = condition.egg_mortality(stock.numbers[:, 0], eggs)
    first_year = yearly.mean() if egg_mortality is None else egg_mortality
    lx, mx = condition.survivorship(first_year, mortality), female * stock.maturity * per_female
    r = life_table.intrinsic_rate(stock.age, lx, mx)
    return LifeTables(lx, mx, eggs, yearly, r, np.exp(r), life_table.net_reproductive_rate(lx, mx))


def trend(year: ArrayLike, values: ArrayLike, since: int = 1998) -> Trend:
    """Fit a straight line to the values from the year `since` onward."""
    year, values = broadcast(year=checked("year", year), values=checked("values", values))
    recent = year >= since
    if recent.sum() < 3:
        raise ValueError(f"since is {since}, which leaves {recent.sum()} years; a trend needs 3")
    (slope, _), covariance = np.polyfit(year[recent] - since, values[recent], 1, cov=True)
    return Trend(float(slope), float(np.sqrt(covariance[0, 0])))


def standard_error_range(result: Callable[[condition.Regression], float]) -> tuple[float, float]:
    """Return the least and the greatest standard error of a result, whatever the covariances.

    To first order, each coefficient adds an error of its own standard error times the result's
    slope. Those add up when perfectly correlated, and at best the others offset the largest.

    Parameters
    ----------
    result
        Computes a number from the coefficients of the fecundity regression.
    """
    step, parts = 1e-3, []
    for move in step * np.diag(STANDARD_ERRORS):
        up, down = (result(condition.Regression(*(ESTIMATES + way * move))) for way in (1, -1))
        parts.append(abs(up - down) / (2 * step))
    return float(max(2 * max(parts) - sum(parts), 0)), float(sum(parts))
