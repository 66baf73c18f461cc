"""From the length and condition of fish to their eggs, and from eggs to a life table.

These are the steps of O'Brien and McElroy (2014). Lengths are in millimetres and weights in grams.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import (
    Array,
    Real,
    broadcast,
    checked,
    count,
    entry,
    first_true,
    real,
    with_plain_help,
)
from vitalrates.models._rules import AMOUNT, POSITIVE, SHARE, TOTAL_MORTALITY, Arguments, Rule

__all__ = [
    "Regression",
    "egg_mortality",
    "egg_production",
    "fecundity",
    "fill_gaps",
    "fit_lengths",
    "fulton",
    "survivorship",
]

_LARGEST_LOGARITHM = np.log(np.finfo(float).max)
_ROUNDING = 1e-12

_ARGUMENTS = Arguments(
    weight=POSITIVE,
    length=POSITIVE,
    condition=POSITIVE.doubted_above(5),
    diameter=POSITIVE,
    age=POSITIVE.per("age"),
    lengths=POSITIVE.per("age"),
    numbers=AMOUNT.per("age", or_one=True),
    female=SHARE.per("age", or_one=True),
    maturity=SHARE.per("age", or_one=True),
    eggs=AMOUNT.per("age", or_one=True),
    egg_mortality=AMOUNT,
    mortality=TOTAL_MORTALITY.per("age", or_one=True),
)


@with_plain_help
class Regression(NamedTuple):
    """The four coefficients of :func:`fecundity`, or their standard errors."""

    intercept: Real
    length: Real
    diameter: Real
    condition: Real


def fulton(weight: ArrayLike, length: ArrayLike) -> Real:
    r"""Return Fulton's condition :math:`\kappa = 10^5\,W/L^3`, for grams and millimetres.

    Examples
    --------
    >>> round(fulton(weight=704, length=400), 2)
    1.1
    """
    weight, length = _ARGUMENTS.together(weight=weight, length=length)
    return _exp("the condition", np.log(1e5) + np.log(weight) - 3 * np.log(length))


def fecundity(
    length: ArrayLike, condition: ArrayLike, regression: Regression, diameter: ArrayLike = 450
) -> Real:
    r"""Return the eggs that a mature female can lay in a year.

    .. math:: \ln b = \beta_0 + \beta_1 \ln L + \beta_2 D + \beta_3 \kappa

    Parameters
    ----------
    length, condition
        :math:`L` in millimetres, and :math:`\kappa`.
    regression
        The coefficients, which broadcast with the other arguments.
    diameter
        The size :math:`D` of the developing eggs when they are counted, in micrometres.

    Examples
    --------
    >>> yellowtail = Regression(-3.3816805, 2.6875112, -0.0023884, 2.8512876)
    >>> round(fecundity(380, 1, yellowtail) / 1e6, 3)
    1.722
    """
    if len(regression) != len(Regression._fields):
        raise ValueError(f"regression has {len(regression)} coefficients; it needs 4")
    length, condition, diameter, *beta = broadcast(
        **_ARGUMENTS.each(length=length, condition=condition, diameter=diameter),
        **{
            f"regression.{name}": checked(f"regression.{name}", value)
            for name, value in zip(Regression._fields, regression, strict=True)
        },
    )
    logarithm = beta[0] + beta[1] * np.log(length) + beta[2] * diameter + beta[3] * condition
    return _exp("the fecundity", logarithm)


def fill_gaps(lengths: ArrayLike, nearest: int | None = None) -> Array:
    """Fill the years in which a survey caught no fish of one age.

    Parameters
    ----------
    lengths
        That age's mean length in consecutive years, with NaN for a gap. Shape (years,).
    nearest
        Fill a gap with the mean of this many of the nearest observed years, the earlier winning a
        tie. By default it gets the mean of the observed year on each side, or the one at an end.

    Examples
    --------
    >>> fill_gaps([440, np.nan, np.nan, 460, np.nan])
    array([440., 450., 450., 460., 460.])
    """
    lengths = Arguments(lengths=Rule(checks=(), axes=("year",))).each(lengths=lengths)["lengths"]
    gaps = np.isnan(lengths)
    filled = checked("lengths", np.where(gaps, 1, lengths), above=0)
    if filled.ndim != 1:
        raise ValueError(f"lengths has shape {filled.shape}; it must be (years,)")
    seen = np.flatnonzero(~gaps)
    needed = 1 if nearest is None else count("nearest", nearest, at_least=1)
    if len(seen) < needed:
        raise ValueError(f"lengths has {len(seen)} observed years; it needs at least {needed}")
    for year in np.flatnonzero(gaps):
        after = int(np.searchsorted(seen, year))
        if nearest is None:
            donors = seen[max(after - 1, 0) : after + 1]
        else:
            close = seen[max(after - needed, 0) : after + needed]
            donors = close[np.argsort(abs(close - year), kind="stable")[:needed]]
        filled[year] = filled[donors].mean()
    return filled


def fit_lengths(age: ArrayLike, lengths: ArrayLike, at: ArrayLike) -> Array:
    r"""Fit :math:`L_x = c_0 + c_1 \ln x` by least squares, and return its lengths at ages `at`.

    Parameters
    ----------
    age
        The ages observed, shape (ages,).
    lengths
        Shape (..., ages). Each row gets its own curve.
    at
        The ages wanted, shape (wanted,).

    Examples
    --------
    >>> fit_lengths([2, 4], [300, 400], at=[1, 8]).round(6)
    array([200., 500.])
    """
    age, lengths = _ARGUMENTS.each(age=age, lengths=lengths).values()
    x, wanted = np.log(age), np.log(checked("at", at, above=0))
    if x.ndim != 1 or len(np.unique(x)) < 2:
        raise ValueError("age must be a list of at least two different ages")
    if lengths.shape[-1:] != x.shape:
        raise ValueError(f"lengths has shape {lengths.shape}; it must be (..., {len(x)})")
    if wanted.ndim != 1:
        raise ValueError(f"at has shape {wanted.shape}; it must be a list of ages")
    centred = x - x.mean()
    slope = lengths @ centred / (centred @ centred)
    mean = lengths.mean(axis=-1, keepdims=True)
    fitted = mean + np.multiply.outer(slope, wanted - x.mean())
    # Where the line crosses 0, rounding must not decide whether there is a length.
    fitted[np.abs(fitted) < _ROUNDING * mean] = 0
    return checked("the fitted length", fitted, above=0)


def egg_production(
    numbers: ArrayLike, female: ArrayLike, maturity: ArrayLike, eggs: ArrayLike
) -> Real:
    r"""Return the eggs of the whole stock, :math:`E = \sum_x N_x X_x p_x b_x`.

    Parameters
    ----------
    numbers, female, maturity, eggs
        Fish of both sexes, the share that is female, the share of females that is mature, and the
        eggs of a mature female. Age is the last axis.

    Examples
    --------
    >>> egg_production([1000, 400], female=0.5, maturity=[0.5, 1], eggs=[2000, 5000])
    1500000.0
    """
    factors = _ARGUMENTS.together(numbers=numbers, female=female, maturity=maturity, eggs=eggs)
    with np.errstate(over="ignore"):
        return real(checked("the egg production", np.prod(factors, axis=0).sum(axis=-1)))


def egg_mortality(recruits: ArrayLike, eggs: ArrayLike) -> Array:
    r"""Return each year's mortality from egg to age 1, :math:`Z_{0,t} = -\ln(N_{1,t+1}/E_t)`.

    Parameters
    ----------
    recruits, eggs
        One-year-olds and total eggs in the same consecutive years, shape (..., years).

    Returns
    -------
    Shape (..., years - 1): the fate of the last year's eggs is not yet known.

    Examples
    --------
    >>> np.exp(-egg_mortality(recruits=[7, 20, 15], eggs=[1000, 500, 800])).round(6)
    array([0.02, 0.03])
    """
    yearly = POSITIVE.per("year", or_one=True)
    recruits, eggs = Arguments(recruits=yearly, eggs=yearly).together(recruits=recruits, eggs=eggs)
    if eggs.shape[-1] < 2:
        raise ValueError(f"recruits and eggs have shape {eggs.shape}; they need at least two years")
    recruits, eggs = recruits[..., 1:], eggs[..., :-1]
    if (at := first_true(recruits > eggs)) is not None:
        raise ValueError(
            f"{entry('eggs', at)} is {eggs[at]:g}; it must be at least the next year's "
            f"{recruits[at]:g} recruits"
        )
    return np.log(eggs) - np.log(recruits)


def survivorship(egg_mortality: ArrayLike, mortality: ArrayLike) -> Array:
    r"""Return the chance that an egg reaches each age from 1, :math:`l_x = e^{-\sum_{k<x} Z_k}`.

    Parameters
    ----------
    egg_mortality
        :math:`Z_0`, shape (...).
    mortality
        Total mortality at each age from 1, shape (..., ages). The last age's has no effect.

    Examples
    --------
    >>> survivorship(np.log(1000), np.log([2, 5, 5])).round(6)
    array([0.001 , 0.0005, 0.0001])
    """
    first, later = _ARGUMENTS.together(egg_mortality=egg_mortality, mortality=mortality)
    return np.exp(-np.concatenate([first[..., None], later], axis=-1)[..., :-1].cumsum(axis=-1))


def _exp(name: str, logarithm: Array) -> Real:
    if (at := first_true(logarithm > _LARGEST_LOGARITHM)) is not None:
        raise ValueError(f"{entry(name, at)} overflows; check the units")
    return real(np.exp(logarithm))
