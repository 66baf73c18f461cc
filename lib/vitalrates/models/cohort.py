"""Cohort analysis: numbers at age from catches, and what those numbers weigh and become.

Age is the last axis of every array. Mortality rates are instantaneous and per year.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, broadcast, checked, count, real, with_plain_help
from vitalrates.models._one_year import share_caught
from vitalrates.models._rules import (
    AMOUNT,
    MORTALITY,
    POSITIVE,
    SHARE,
    TOTAL_MORTALITY,
    Arguments,
    single,
)

__all__ = ["Rebuilt", "project", "rebuild", "spawning_biomass", "split_plus_group"]

# The last two single ages and the plus group.
_FULLY_FISHED = 3

_ARGUMENTS = Arguments(
    catch=AMOUNT.per("year", "age"),
    natural=MORTALITY.also(single),
    final_fishing=POSITIVE.doubted_above(5, "mortality").also(single),
    final_recruits=POSITIVE.per("year"),
    numbers=AMOUNT.per("age"),
    start=AMOUNT.per("age", or_one=True),
    eggs=AMOUNT.per("age", or_one=True),
    weight=AMOUNT.per("age", or_one=True),
    maturity=SHARE.per("age", or_one=True),
    mortality=TOTAL_MORTALITY.per("age", or_one=True),
    spawning_time=SHARE.per("age", or_one=True),
    egg_survival=SHARE.per("year"),
)


@with_plain_help
class Rebuilt(NamedTuple):
    """Numbers at the start of each year and fishing mortality in it, each (years, ages)."""

    numbers: Array
    fishing: Array


def rebuild(
    catch: ArrayLike, natural: float, final_fishing: float, final_recruits: ArrayLike
) -> Rebuilt:
    r"""Rebuild numbers and fishing mortality at age from catches: virtual population analysis.

    Each cohort is followed backward. Its catch and its survivors fix its fishing mortality through

    .. math:: \frac{C_{x,t}}{N_{x+1,t+1}} = \frac{F}{F + M}\left(e^{F + M} - 1\right),

    and then :math:`N_{x,t} = N_{x+1,t+1} e^{F + M}`. The last three columns are taken to be fully
    fished, with one :math:`F` a year, which starts each cohort at its oldest single age.

    Parameters
    ----------
    catch
        In numbers, shape (years, ages). The last column is the plus group.
    natural
        Natural mortality :math:`M`, the same at every age and in every year.
    final_fishing
        :math:`F` of the fully fished ages in the last year.
    final_recruits
        The size at the first age of each cohort that is not fully fished by the last year, earliest
        first, shape (ages - 3,). These cohorts are followed forward.

    Examples
    --------
    >>> catch = [[86.4, 180.0, 72.0, 36.0], [43.2, 266.5, 89.4, 53.6]]
    >>> stock = rebuild(catch, natural=0.2, final_fishing=0.5, final_recruits=[500])
    >>> stock.fishing[0].round(2)
    array([0.1, 0.5, 0.5, 0.5])
    >>> round(stock.numbers[0, 0], -1).item()
    1000.0
    """
    catch, natural_rate, final_rate, recruits = _ARGUMENTS.each(
        catch=catch, natural=natural, final_fishing=final_fishing, final_recruits=final_recruits
    ).values()
    young = _young_ages(catch, recruits)
    try:
        with np.errstate(over="raise", divide="raise"):
            return _backward(catch, float(natural_rate), float(final_rate), recruits, young)
    except FloatingPointError:
        raise ValueError(
            "the numbers overflow; natural is too large or final_fishing too small for this catch"
        ) from None


def split_plus_group(numbers: ArrayLike, mortality: ArrayLike, classes: int) -> Array:
    r"""Spread the plus group over single ages, as steady recruitment and mortality would.

    The class :math:`k` years above the group's first age gets a share proportional to
    :math:`e^{-kZ}`. The total is kept.

    Parameters
    ----------
    numbers
        Shape (..., ages); the last age is the plus group.
    mortality
        The plus group's total mortality :math:`Z`, shape (...).
    classes
        How many single ages replace the group.

    Returns
    -------
    Shape (..., ages - 1 + classes).

    Examples
    --------
    >>> split_plus_group([100, 70], np.log(2), classes=3).round(6)
    array([100.,  40.,  20.,  10.])
    """
    numbers, mortality = _ARGUMENTS.but(mortality=TOTAL_MORTALITY).together(
        numbers=numbers, mortality=mortality
    )
    shares = np.exp(-mortality[..., None]) ** np.arange(count("classes", classes, at_least=1))
    shares = shares / shares.sum(axis=-1, keepdims=True)
    return np.concatenate([numbers[..., :-1], numbers[..., -1:] * shares], axis=-1)


def spawning_biomass(
    numbers: ArrayLike,
    weight: ArrayLike,
    maturity: ArrayLike,
    mortality: ArrayLike,
    spawning_time: ArrayLike,
) -> Real:
    r"""Return the weight of mature fish alive at spawning, :math:`\sum_x N_x W_x p_x e^{-sZ_x}`.

    Parameters
    ----------
    numbers, weight, maturity, mortality
        Numbers at the start of the year, weight, share mature and total mortality: (..., ages).
    spawning_time
        The share :math:`s` of the year that passes before spawning. It broadcasts like the others,
        so one time for each year has shape (years, 1).

    Examples
    --------
    >>> spawning_biomass([1000, 400], [0.2, 0.5], [0.5, 1], mortality=0.6, spawning_time=0)
    300.0
    """
    numbers, weight, maturity, mortality, spawning_time = _ARGUMENTS.together(
        numbers=numbers,
        weight=weight,
        maturity=maturity,
        mortality=mortality,
        spawning_time=spawning_time,
    )
    spawners = numbers * np.exp(-spawning_time * mortality) * maturity
    with np.errstate(over="ignore"):
        return real(checked("the spawning biomass", np.vecdot(spawners, weight)))


def project(
    start: ArrayLike, eggs: ArrayLike, mortality: ArrayLike, egg_survival: ArrayLike
) -> Array:
    r"""Project numbers at age through years of differing egg survival, with no density dependence.

    .. math:: N_{1,t+1} = S_{0,t} \sum_x m_x N_{x,t}, \qquad N_{x+1,t+1} = N_{x,t} e^{-Z_x}.

    No fish outlives the last age.

    Parameters
    ----------
    start, eggs, mortality
        Numbers from age 1, eggs per fish and total mortality, each of shape (ages,).
    egg_survival
        Recruits per egg, shape (..., steps): one row for each future of a Monte Carlo projection.

    Returns
    -------
    Shape (..., steps + 1, ages), beginning with `start`.

    Examples
    --------
    >>> project([10, 4], eggs=[0, 100], mortality=0, egg_survival=[0.25, 0.5])
    array([[ 10.,   4.],
           [100.,  10.],
           [500., 100.]])
    """
    arrays = _ARGUMENTS.each(start=start, eggs=eggs, mortality=mortality, egg_survival=egg_survival)
    egg_survival = np.atleast_1d(arrays.pop("egg_survival"))
    start, eggs, mortality = broadcast(**arrays)
    if start.ndim != 1 or not start.size:
        raise ValueError(f"start, eggs and mortality have shape {start.shape}; it must be (ages,)")
    *futures, steps = egg_survival.shape
    numbers = np.empty((steps + 1, *futures, len(start)))
    numbers[0] = start
    with np.errstate(over="ignore", invalid="ignore"):
        for step in range(steps):
            numbers[step + 1, ..., 0] = egg_survival[..., step] * (numbers[step] @ eggs)
            numbers[step + 1, ..., 1:] = numbers[step, ..., :-1] * np.exp(-mortality[:-1])
    if not np.isfinite(numbers).all():
        raise ValueError(f"the numbers overflow within the {steps} steps of egg_survival")
    return np.moveaxis(numbers, 0, -2)


def _young_ages(catch: Array, recruits: Array) -> int:
    """Return how many ages are not fully fished, once the arguments are known to fit."""
    if catch.ndim != 2 or catch.shape[1] < _FULLY_FISHED or not len(catch):
        raise ValueError(f"catch has shape {catch.shape}; it must be (years, at least 3 ages)")
    young = catch.shape[1] - _FULLY_FISHED
    if len(catch) < young:
        raise ValueError(f"catch has {len(catch)} years; its ages need at least {young}")
    if recruits.shape != (young,):
        raise ValueError(f"final_recruits has shape {recruits.shape}; it must be ({young},)")
    for year, age in np.argwhere(catch[:, young:] == 0):
        raise ValueError(f"catch[{year}, {young + age}] is 0; a fully fished age needs one above 0")
    return young


def _backward(
    catch: Array, natural: float, final_fishing: float, recruits: Array, young: int
) -> Rebuilt:
    years = len(catch)
    numbers, fishing = np.empty_like(catch), np.empty_like(catch)
    for year in reversed(range(years)):
        if year == years - 1:
            numbers[year, :young], fishing[year, :young] = _last_cohorts(catch, natural, recruits)
            fishing[year, young:] = final_fishing
        else:
            for age in range(young + 1):
                survivors = numbers[year + 1, age + 1]
                fishing[year, age] = _fishing_given_survivors(catch[year, age] / survivors, natural)
                numbers[year, age] = survivors * np.exp(fishing[year, age] + natural)
            fishing[year, young:] = fishing[year, young]
        numbers[year, young:] = catch[year, young:] / share_caught(fishing[year, young], natural)
    return Rebuilt(numbers, fishing)


def _last_cohorts(catch: Array, natural: float, recruits: Array) -> tuple[Array, Array]:
    """Follow the youngest cohorts forward, and return their numbers and F in the last year."""
    numbers, fishing = np.empty_like(recruits), np.empty_like(recruits)
    for last_age, alive in enumerate(recruits[::-1]):
        for age, year in enumerate(range(len(catch) - 1 - last_age, len(catch))):
            if catch[year, age] >= alive:
                raise ValueError(
                    f"catch[{year}, {age}] is {catch[year, age]:g}; it must be below the "
                    f"{alive:g} fish left from final_recruits[{len(recruits) - 1 - last_age}]"
                )
            numbers[last_age] = alive
            fishing[last_age] = _fishing_given_start(catch[year, age] / alive, natural)
            alive *= np.exp(-fishing[last_age] - natural)
    return numbers, fishing


def _fishing_given_start(share: float, natural: float) -> float:
    # The share caught is at least 1 - (1 + M)/F, which bounds the root.
    return _root(lambda f: share_caught(f, natural) - share, (1 + natural) / (1 - share))


def _fishing_given_survivors(per_survivor: float, natural: float) -> float:
    # The catch per survivor is at least exp(F) - 1, which bounds the root.
    most = np.log1p(per_survivor) + 1
    return _root(lambda f: np.exp(f + natural) * share_caught(f, natural) - per_survivor, most)


def _root(miss: Callable[[float], float], most: float) -> float:
    from scipy.optimize import brentq

    # Numbers are catch over F, so a small F needs as many digits as a large one.
    return brentq(miss, 0, most, xtol=np.finfo(float).tiny)
