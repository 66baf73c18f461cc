r"""The gross reproductive rate and the growth rate of an age-structured population.

Females pass through :math:`n` juvenile classes, surviving each with probability :math:`S_j`, and
then stay adult with probability :math:`S_a` a year. Each adult adds :math:`f` daughters a year to
the first class, so a female's first daughters are counted :math:`n + 1` years after she was.
One juvenile class is model I of Polacheck (1982b), and several are model II.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import (
    Array,
    Index,
    Real,
    entry,
    first_true,
    real,
    whole_numbers,
    with_plain_help,
)
from vitalrates.models._rules import AMOUNT, POSITIVE, POSITIVE_SHARE, SHARE, Arguments, number

__all__ = ["Rates", "fecundity_for_growth", "rates"]

# Rounding error grows in step with the number of classes; up to here it stays below 1e-10.
_MOST_CLASSES = 10_000

_ARGUMENTS = Arguments(
    fecundity=AMOUNT.doubted_above(5),
    growth=POSITIVE.doubted_above(2, "lambda"),
    juvenile_survival=SHARE,
    adult_survival=SHARE,
    juvenile_classes=number(at_least=1, at_most=_MOST_CLASSES).also(whole_numbers),
)


@with_plain_help
class Rates(NamedTuple):
    """The two rates of a population that has reached its stable age structure."""

    growth: Real
    r"""The growth rate :math:`\lambda`: the factor by which numbers multiply in a year."""
    gross: Real
    """The gross reproductive rate :math:`G`: daughters a year per female of any age."""


def rates(
    fecundity: ArrayLike,
    juvenile_survival: ArrayLike,
    adult_survival: ArrayLike,
    juvenile_classes: ArrayLike = 1,
) -> Rates:
    r"""Return the growth rate and the gross reproductive rate at the stable age structure.

    The growth rate is the one root at or above :math:`S_a` of the first equation below, and the
    gross rate follows from it:

    .. math::

        \lambda^n (\lambda - S_a) = f S_j^n, \qquad
        \frac{1}{G} = \frac{1}{f} + \sum_{k=0}^{n-1} \frac{S_j^k}{\lambda^{k+1}} .

    These are equations 2 to 4 of Polacheck (1982b), whose Table 2, for maturity at 7 years, has
    :math:`n = 6`. If no daughter ever matures, ``growth`` is :math:`S_a`; if that is 0 too, so is
    ``gross``. All four arguments broadcast.

    Parameters
    ----------
    fecundity
        :math:`f`, daughters a year per adult female, counted at their first census. At least 0.
    juvenile_survival, adult_survival
        :math:`S_j` and :math:`S_a`, the shares that survive a year. From 0 to 1.
    juvenile_classes
        :math:`n`, a whole number from 1 to 10,000.

    Examples
    --------
    >>> growth, gross = rates(0.15, 0.85, 0.95, juvenile_classes=6)
    >>> round(growth, 4), round(gross, 5)
    (1.0049, 0.09296)
    >>> rates(0.15, 0.85, 0.95, juvenile_classes=[6, 7]).growth.round(4)
    array([1.0049, 0.9986])
    """
    f, juvenile, adult, n = _ARGUMENTS.together(
        fecundity=fecundity,
        juvenile_survival=juvenile_survival,
        adult_survival=adult_survival,
        juvenile_classes=juvenile_classes,
    )
    growth, gross = np.array(adult), np.zeros(f.shape)

    renewed = (f > 0) & (juvenile > 0)
    if renewed.any():
        growth[renewed], gross[renewed] = _renewed(*(a[renewed] for a in (f, juvenile, adult, n)))

    # Daughters are born but none passes the first class, so only it and the adults are occupied.
    doomed = (f > 0) & (juvenile == 0)
    gross[doomed] = adult[doomed] * (f[doomed] / (f[doomed] + adult[doomed]))
    return Rates(real(growth), real(gross))


def fecundity_for_growth(
    growth: ArrayLike,
    juvenile_survival: ArrayLike,
    adult_survival: ArrayLike,
    juvenile_classes: ArrayLike = 1,
) -> Real:
    r"""Return the daughters a year per adult female at which the stock grows at a given rate.

    .. math:: f = (\lambda - S_a) \left( \frac{\lambda}{S_j} \right)^n

    Parameters
    ----------
    growth
        :math:`\lambda`. Above 0, and at least `adult_survival`, which is the growth rate of a
        population without births. Use 1 for a stock that just replaces itself.
    juvenile_survival, adult_survival, juvenile_classes
        As in :func:`rates`, except that `juvenile_survival` must be above 0.

    Examples
    --------
    >>> round(fecundity_for_growth(1, 0.85, 0.95, juvenile_classes=6), 4)
    0.1326
    """
    target, juvenile, adult, n = _ARGUMENTS.but(juvenile_survival=POSITIVE_SHARE).together(
        growth=growth,
        juvenile_survival=juvenile_survival,
        adult_survival=adult_survival,
        juvenile_classes=juvenile_classes,
    )

    def named(at: Index) -> str:
        return f"{entry('growth', at)} is {target[at]}"

    if (at := first_true(target < adult)) is not None:
        raise ValueError(f"{named(at)}; it must be at least adult_survival, {adult[at]}")
    with np.errstate(divide="ignore", over="ignore"):
        fecundity = np.exp(np.log(target - adult) + n * (np.log(target) - np.log(juvenile)))
    if (at := first_true(np.isinf(fecundity))) is not None:
        raise ValueError(f"{named(at)}; no finite fecundity reaches it")
    return real(fecundity)


def _renewed(f: Array, juvenile: Array, adult: Array, n: Array) -> tuple[Array, Array]:
    """Return both rates where some daughters mature. Logarithms keep the powers in range."""
    log_f, log_juvenile = np.log(f), np.log(juvenile)
    with np.errstate(divide="ignore"):
        log_adult = np.log(adult)
    log_recruits = _log_recruitment(log_f + n * log_juvenile, log_adult, n)
    log_growth = np.logaddexp(log_adult, log_recruits)
    log_juveniles_per_birth = _log_geometric_sum(log_juvenile - log_growth, n) - log_growth
    return adult + np.exp(log_recruits), np.exp(-np.logaddexp(-log_f, log_juveniles_per_birth))


def _log_recruitment(log_matured: Array, log_adult: Array, n: Array) -> Array:
    """Solve u + n ln(S_a + exp u) = ln(f S_j^n) for u = ln(λ - S_a).

    The left side is convex and increasing, so Newton's method falls steadily to the root from
    any upper bound. Dropping either term inside the logarithm gives one.
    """
    from scipy.optimize import newton

    return newton(
        lambda u: u + n * np.logaddexp(log_adult, u) - log_matured,
        np.minimum(log_matured / (n + 1), log_matured - n * log_adult),
        fprime=lambda u: 1 + n * np.exp(u - np.logaddexp(log_adult, u)),
    )


def _log_geometric_sum(log_ratio: Array, terms: Array) -> Array:
    """Return ln(1 + q + ... + q^(terms - 1)), summing from the largest term so none overflows."""
    decay = -np.abs(log_ratio)
    scaled = np.divide(np.expm1(terms * decay), np.expm1(decay), out=terms.copy(), where=decay < 0)
    return np.log(scaled) + (terms - 1) * np.maximum(log_ratio, 0)
