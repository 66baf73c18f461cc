r"""An operating model with age structure, and an estimation model that assesses it without ages.

The stock has the life cycle of :mod:`~vitalrates.models.gross_rate`. Crowding lowers its fertility
by just enough that, at a stable age structure, it grows as :mod:`~vitalrates.models.logistic`
says. So its maximum net productivity level is known exactly, and the logistic model is wrong about
it only while its age structure is unsettled. Time is the last axis of kills and of process errors.
Their other axes broadcast with the other arguments, and a trajectory has shape
``(..., years + 1)``.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, checked, count, probability, real, with_plain_help
from vitalrates.models import gross_rate, logistic
from vitalrates.models._one_year import net_growth, next_year
from vitalrates.models._rules import AMOUNT, NET_GROWTH, POSITIVE, POSITIVE_SHARE, Arguments, number

__all__ = ["Fit", "Stock", "fertility", "fit", "forecast", "recovery_time", "simulate"]

_PRECISION = 1e-7

_ARGUMENTS = Arguments(
    capacity=POSITIVE,
    r=NET_GROWTH,
    z=POSITIVE,
    juvenile_survival=POSITIVE_SHARE,
    adult_survival=number(above=0, below=1),
    size=AMOUNT,
    kills=AMOUNT.per("year"),
    survival=AMOUNT.per("year", or_one=True),
    reproduction=AMOUNT.per("year", or_one=True).doubted_above(10),
    abundance=POSITIVE,
    growth=AMOUNT.doubted_above(0.5, "growth"),
    ceiling=POSITIVE.doubted_above(1, "growth"),
    start=AMOUNT,
    quota=AMOUNT,
    luck=number().per("year").doubted_above(1, "growth"),
    sizes=AMOUNT.per("year"),
    target=AMOUNT,
)


@with_plain_help
class Stock(NamedTuple):
    """The parameters of the operating model. All but `juvenile_classes` may be arrays."""

    capacity: Real
    """The carrying capacity :math:`K`, above 0."""
    r: Real
    """The largest net growth a year, at least 0."""
    z: Real
    """The shape of density dependence, above 0."""
    juvenile_survival: Real
    """:math:`S_j`, above 0 and at most 1."""
    adult_survival: Real
    """:math:`S_a`, above 0 and below 1."""
    juvenile_classes: int
    """:math:`n`, at least 1."""


@with_plain_help
class Fit(NamedTuple):
    """The logistic model that agrees with a survey, a kill history and today's growth."""

    r: Real
    """The largest net growth a year."""
    capacity: Real
    """The size before the first kill."""


def fertility(stock: Stock, size: ArrayLike) -> Real:
    r"""Return the young that each adult adds to the next census when the stock has this size.

    .. math:: f = (\lambda - S_a)(\lambda / S_j)^n, \qquad \lambda = 1 + r[1 - (N/K)^z].

    It is 0 in a stock so far above capacity that :math:`\lambda` would be below :math:`S_a`.

    Examples
    --------
    >>> stock = Stock(1000, 0.04, 2, juvenile_survival=0.9, adult_survival=0.95, juvenile_classes=6)
    >>> fertility(stock, [0, 1000]).round(3).tolist()
    [0.214, 0.094]
    """
    size, capacity, r, z, juvenile, adult = _ARGUMENTS.together(size=size, **_rates(stock))
    with np.errstate(over="ignore"):
        growth = np.maximum(1 + net_growth(size, capacity, r, z), adult)
    return gross_rate.fecundity_for_growth(growth, juvenile, adult, stock.juvenile_classes)


def simulate(
    stock: Stock, kills: ArrayLike, survival: ArrayLike = 1, reproduction: ArrayLike = 1
) -> Array:
    """Return the stock's size at each census, starting from rest at its capacity.

    Half of each year's kill falls before the births and half after, on all ages alike. A stock
    that runs out stays at 0.

    Parameters
    ----------
    kills
        Shape ``(..., years)``: the number killed in each year.
    survival, reproduction
        Factors on each year's adult survival and fertility, 1 in an average year. They broadcast
        with `kills`, and must not take survival above 1.

    Examples
    --------
    >>> stock = Stock(1000, 0.04, 2, juvenile_survival=0.9, adult_survival=0.95, juvenile_classes=6)
    >>> simulate(stock, [100, 0, 0]).round(1).tolist()
    [1000.0, 900.0, 912.1, 921.5]
    """
    kills, survival, reproduction, capacity, r, z, juvenile, adult = _ARGUMENTS.together(
        kills=kills, survival=survival, reproduction=reproduction, **_rates(stock)
    )
    classes = count("juvenile_classes", stock.juvenile_classes, at_least=1)
    stock = Stock(capacity, r, z, juvenile, adult, classes)
    adult = probability("(adult_survival * survival)", adult[..., None] * survival)

    # At rest, one adult's young enter the first class each year and dwindle as they age.
    at_rest = fertility(stock, capacity)
    young = [at_rest * juvenile**age for age in range(classes)]
    numbers = np.stack([*young, np.ones_like(at_rest)])
    numbers *= capacity / numbers.sum(axis=0)

    sizes = [numbers.sum(axis=0)]
    for year in range(kills.shape[-1]):
        numbers = _take(numbers, kills[..., year] / 2)
        born = numbers[-1] * fertility(stock, sizes[-1]) * reproduction[..., year]
        older = np.concatenate([[born], numbers[:-1] * juvenile])
        older[-1] += numbers[-1] * adult[..., year]
        numbers = _take(older, kills[..., year] / 2)
        sizes.append(numbers.sum(axis=0))
    return np.stack(sizes, axis=-1)


def fit(
    abundance: ArrayLike, kills: ArrayLike, growth: ArrayLike, z: ArrayLike, ceiling: ArrayLike
) -> Fit:
    r"""Return the largest growth and the capacity of a stock whose growth today is known.

    Each needs the other: the capacity is back-calculated from :math:`r`, and :math:`r` must give
    today's growth at today's depletion, :math:`g = r[1 - (N/K)^z]`. Alternating between the two
    finds the smallest :math:`r` that agrees, and stops once a round moves it by 1e-7 or less. Half
    of each kill falls before the births.

    Parameters
    ----------
    abundance, kills, z
        As for :func:`~vitalrates.models.logistic.back_calculate`. Some animals must be killed.
    growth
        Today's net growth a year without the kill, :math:`g = \lambda - 1`; at least 0.
    ceiling
        The largest believable :math:`r`, above 0 and at most ``1 / z``. It is the answer when
        nothing smaller agrees, as when the kills were too few to leave room for so much growth.

    Examples
    --------
    >>> r, capacity = fit(500, [550], growth=0.03, z=1, ceiling=0.1)
    >>> round(r, 4), round(capacity)
    (0.0573, 1050)
    """
    given = _ARGUMENTS.each(abundance=abundance, kills=kills, growth=growth, z=z, ceiling=ceiling)
    abundance, _, growth, z, ceiling = _ARGUMENTS.aligned(given)
    # One history for many stocks is back-calculated faster if it is not repeated.
    kills = given["kills"]
    checked("the total of kills", kills.sum(axis=-1), above=0)
    checked("(ceiling * z)", ceiling * z, at_most=1)

    # A larger r leaves less room below capacity, so r only climbs, and the ceiling stops it.
    r = np.minimum(growth, ceiling)
    while True:
        capacity = logistic.back_calculate(abundance, kills, r, z)[..., 0]
        room = 1 - (abundance / capacity) ** z
        better = np.divide(growth, room, out=ceiling.copy(), where=growth < ceiling * room)
        if (better - r <= _PRECISION).all():
            return Fit(real(r), real(capacity))
        r = np.maximum(r, better)


def forecast(
    start: ArrayLike, quota: ArrayLike, model: Fit, z: ArrayLike, luck: ArrayLike
) -> Array:
    r"""Return the logistic model's sizes under a constant quota, through good and bad years.

    .. math:: N_{t+1} = (N_t - C/2)\,(1 + r[1 - (N_t/K)^z] + \varepsilon_t) - C/2

    Parameters
    ----------
    start, quota
        Today's size and the yearly kill :math:`C`, each at least 0.
    model, z
        The largest growth and the capacity, and the shape of density dependence.
    luck
        Shape ``(..., years)``: the process error :math:`\varepsilon_t`, which is added to each
        year's growth. Give each replicate a row.

    Examples
    --------
    >>> forecast(500, 0, Fit(r=0.04, capacity=1000), z=1, luck=[0, -0.1]).round(1).tolist()
    [500.0, 510.0, 469.0]
    """
    start, quota, r, capacity, z, luck = _ARGUMENTS.together(
        start=start, quota=quota, r=model.r, capacity=model.capacity, z=z, luck=luck
    )
    sizes = [start]
    with np.errstate(over="ignore", invalid="ignore"):
        for extra in np.moveaxis(luck, -1, 0):
            growth = net_growth(sizes[-1], capacity, r, z) + extra
            sizes.append(next_year(sizes[-1], quota, growth, before=0.5))
    return checked("the forecast", np.stack(sizes, axis=-1))


def recovery_time(sizes: ArrayLike, target: ArrayLike) -> Real:
    """Return the years until a trajectory first reaches `target`, joining censuses by lines.

    It is 0 for a stock that starts there, and infinity for one that does not get there in time.
    `sizes` has shape ``(..., censuses)``, a year apart; `target` broadcasts with its other axes.

    Examples
    --------
    >>> recovery_time([400, 480, 560, 640], target=[300, 600, 700]).tolist()
    [0.0, 2.5, inf]
    """
    sizes, target = _ARGUMENTS.together(sizes=sizes, target=target)
    excess = sizes - target[..., None]
    arrived = excess >= 0
    first = arrived.argmax(axis=-1, keepdims=True)
    after, before = (np.take_along_axis(excess, at, -1) for at in (first, np.maximum(first - 1, 0)))
    spare = np.divide(after, after - before, out=np.zeros_like(after), where=first > 0)
    return real(np.where(arrived.any(axis=-1), (first - spare)[..., 0], np.inf))


def _rates(stock: Stock) -> dict[str, Real]:
    return {name: getattr(stock, name) for name in Stock._fields if name != "juvenile_classes"}


def _take(numbers: Array, kill: Array) -> Array:
    """Remove `kill` animals, from each class in proportion to its numbers."""
    total = numbers.sum(axis=0)
    return numbers * np.divide(total - kill, total, out=np.zeros_like(total), where=total > kill)
