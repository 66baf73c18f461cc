r"""A stock with ages, in which crowding lowers births and a share is killed each year.

The census comes just before the births, so it counts ages 1 and over. Depletion :math:`d`, the
capacity and every catch refer to that count. Then, in this order:

1. Each female aged `first_birth` (:math:`a`) or more has
   :math:`m = m_K + (m_{\max} - m_K)(1 - d^z)` daughters, or none if that is negative.
2. A share :math:`E` of the animals aged `first_caught` or more is killed. Calves are spared, even
   if their mothers die.
3. A share `calf_survival` (:math:`S_0`) of the calves survives the year, and a share `survival`
   (:math:`S`) of the rest. There is no oldest age, and males fare as females do.

:math:`m_K` balances the unhunted stock, and :math:`m_{\max}` makes an uncrowded one grow by `r` a
year. They are the values of :math:`(\lambda - S)\lambda^{a-1} / (S_0 S^{a-1})` at
:math:`\lambda = 1` and :math:`1 + r`. So :math:`S_0` changes the fecundities, and no other result.
This is the model of the R package mmrefpoints, which credits Punt (1999).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import (
    Array,
    Real,
    count,
    entry,
    first_true,
    real,
    warn,
    whole_numbers,
    with_plain_help,
)
from vitalrates.models._roots import root
from vitalrates.models._rules import POSITIVE, POSITIVE_SHARE, SHARE, Arguments, number

__all__ = ["Equilibrium", "Peak", "equilibrium", "peak", "project", "shape_for_mnpl"]

_EPSILON = np.finfo(float).eps
# These shapes give every MNPL that is more than 1e-7 from 1/e and from 1.
_LOG_SHAPES = (-20.0, 25.0)
_DOUBTED_FECUNDITY = 5

_AGE = number(at_least=1, at_most=1000).also(whole_numbers)
_ARGUMENTS = Arguments(
    calf_survival=POSITIVE_SHARE,
    survival=number(above=0, below=1),
    first_birth=_AGE,
    first_caught=_AGE,
    r=POSITIVE.doubted_above(1, "growth"),
    z=POSITIVE,
    rate=SHARE,
    rates=SHARE.per("year"),
    mnpl=number(above=np.exp(-1), below=1),
)


@with_plain_help
class Equilibrium(NamedTuple):
    """A stock held steady by a constant rate of killing. Both parts are 0 if it dies out."""

    depletion: Real
    """The animals aged 1 and over, as a fraction of their capacity."""
    catch: Real
    """The animals killed each year, as a fraction of that capacity."""


@with_plain_help
class Peak(NamedTuple):
    """The equilibrium with the largest catch."""

    level: Real
    """The MNPL: the animals aged 1 and over, as a fraction of their capacity."""
    rate: Real
    """The MSYR: the share killed each year of the animals aged `first_caught` and over."""
    catch: Real
    """The MSY, as a fraction of capacity. Divide by `level` for a share of all aged 1 and over."""
    max_fecundity: Real
    """The daughters a year that a breeder needs to reach `r`. One calf a year is 0.5."""


def equilibrium(
    rate: ArrayLike,
    calf_survival: ArrayLike,
    survival: ArrayLike,
    first_birth: ArrayLike,
    r: ArrayLike,
    z: ArrayLike,
    *,
    first_caught: ArrayLike = 1,
) -> Equilibrium:
    r"""Return the size and the catch of a stock that loses the share `rate` every year.

    With :math:`c` for `first_caught`, a calf just replaces herself when

    .. math:: \frac{m}{m_K} = \frac{1 - S(1 - E)}{(1 - S)(1 - E)^{a - c}},

    and the stock rests where crowding allows that fecundity. If `r` times `z` is large, or few
    breeders survive, it may cycle round that size, which :func:`project` will show. `rate` is from
    0 to 1, and the other arguments are those of :func:`peak`.

    Examples
    --------
    >>> equilibrium([0, 0.02, 0.05], 0.85, 0.95, 10, r=0.04, z=2.39).depletion.round(3).tolist()
    [1.0, 0.796, 0.0]
    """
    rate, z, S, a, c, spare, _ = _checked(
        calf_survival, survival, first_birth, r, first_caught, rate=rate, z=z
    )
    return Equilibrium(*map(real, _at_rest(rate, z, S, a, c, spare)))


def peak(
    calf_survival: ArrayLike,
    survival: ArrayLike,
    first_birth: ArrayLike,
    r: ArrayLike,
    z: ArrayLike,
    *,
    first_caught: ArrayLike = 1,
) -> Peak:
    """Return the maximum net productivity level, and the rate of killing that holds a stock there.

    The kill comes after the births and before natural deaths, and the level counts ages 1 and over.
    The catch has only one peak. If only breeders are taken, it may be at a `rate` of 1, where each
    gives birth once and is then killed. Like any :func:`equilibrium`, the peak need not be stable.
    All the arguments broadcast.

    Any `r` can be reached with enough calves, so see whether the animal could bear
    ``max_fecundity``. Above 5 there is a warning.

    Parameters
    ----------
    calf_survival, survival
        The shares that survive the first year (above 0, at most 1) and each later year (above 0,
        below 1), apart from the kill.
    first_birth
        The age in whole years at which a female first gives birth, from 1 to 1,000.
    r, z
        The largest net growth a year and the shape of density dependence, both above 0.
    first_caught
        The youngest age that is killed: from 1, for all but calves, to `first_birth`, for breeders.

    Examples
    --------
    >>> best = peak(0.944, 0.99, 18, r=0.04, z=2.39)
    >>> round(best.level, 6), round(best.rate, 6)
    (0.669104, 0.029037)
    >>> peak(0.85, 0.95, 10, r=0.04, z=2.39, first_caught=[1, 10]).rate.round(3).tolist()
    [0.029, 0.052]
    """
    z, S, a, c, spare, most = _checked(calf_survival, survival, first_birth, r, first_caught, z=z)
    rate = _best_rate(z, S, a, c, spare)
    level, catch = _at_rest(rate, z, S, a, c, spare)
    return Peak(real(level), real(rate), real(catch), real(most))


def shape_for_mnpl(
    mnpl: ArrayLike,
    calf_survival: ArrayLike,
    survival: ArrayLike,
    first_birth: ArrayLike,
    r: ArrayLike,
    *,
    first_caught: ArrayLike = 1,
) -> Real:
    """Return the shape `z` that puts the level of :func:`peak` at `mnpl`.

    The level is above 1/e (0.368) and below 1: no shape gives any other.

    Examples
    --------
    >>> shape_for_mnpl(0.6, 0.85, 0.95, first_birth=[1, 10], r=0.04).round(2).tolist()
    [2.39, 1.74]
    """
    wanted, *life, _ = _checked(calf_survival, survival, first_birth, r, first_caught, mnpl=mnpl)

    def level(log_z: Real, *life: Array) -> Array:
        z = np.exp(log_z)
        return _at_rest(_best_rate(z, *life), z, *life)[0]

    wanted = np.clip(wanted, *(level(end, *life) for end in _LOG_SHAPES))
    found = root(lambda x, wanted, *life: level(x, *life) - wanted, *_LOG_SHAPES, wanted, *life)
    return real(np.exp(found))


def project(
    rates: ArrayLike,
    calf_survival: ArrayLike,
    survival: ArrayLike,
    first_birth: int,
    r: ArrayLike,
    z: ArrayLike,
    *,
    first_caught: ArrayLike = 1,
) -> Array:
    """Return the numbers by age at each census, starting from rest at a capacity of 1.

    `rates` has shape ``(..., years)``: the share killed in each year, from 0 to 1. The other
    arguments are those of :func:`peak`, except that `first_birth` is a single number.

    Returns
    -------
    ndarray, shape (..., years + 1, first_birth)
        Ages 1 to `first_birth`, of which the last holds all the breeders. A row adds up to the
        depletion.

    Examples
    --------
    >>> project([0.5, 0], 0.8, 0.9, 2, r=0.04, z=1, first_caught=2).round(3).tolist()
    [[0.1, 0.9], [0.1, 0.495], [0.065, 0.536]]
    """
    ages = np.arange(1, count("first_birth", first_birth, at_least=1) + 1)
    rates, z, S, _, c, spare, _ = _checked(
        calf_survival, survival, first_birth, r, first_caught, rates=rates, z=z
    )
    at_rest = S[..., None] ** (ages - 1) * np.where(ages < ages[-1], 1 - S[..., None], 1)
    yearlings_per_breeder = (1 - S) / at_rest[..., -1]
    taken = ages >= c[..., None]

    numbers = np.empty((*S.shape, rates.shape[-1] + 1, len(ages)))
    numbers[..., 0, :] = at_rest
    for year in range(rates.shape[-1]):
        now, after = numbers[..., year, :], numbers[..., year + 1, :]
        with np.errstate(over="ignore"):
            response = np.maximum(1 + spare * (1 - now.sum(axis=-1) ** z), 0)
        alive = now * S[..., None] * (1 - taken * rates[..., year, None])
        after[..., 0] = now[..., -1] * yearlings_per_breeder * response
        after[..., 1:] = alive[..., :-1]
        after[..., -1] += alive[..., -1]
    return numbers


def _checked(
    calf_survival: ArrayLike,
    survival: ArrayLike,
    first_birth: ArrayLike,
    r: ArrayLike,
    first_caught: ArrayLike,
    **others: ArrayLike,
) -> tuple[Array, ...]:
    """Return the others, then S, a, c, the spare fecundity m_max/m_K - 1, and m_max."""
    *rest, calf, S, a, r, c = _ARGUMENTS.together(
        **others,
        calf_survival=calf_survival,
        survival=survival,
        first_birth=first_birth,
        r=r,
        first_caught=first_caught,
    )
    if (at := first_true(c > a)) is not None:
        raise ValueError(
            f"{entry('first_caught', at)} is {c[at]:g}; it must be at most first_birth, {a[at]:g}"
        )
    with np.errstate(over="ignore", divide="ignore"):
        spare = np.expm1(np.log1p(r / (1 - S)) + (a - 1) * np.log1p(r))
        most = (1 + spare) * (1 - S) / (calf * S ** (a - 1))
    if (at := first_true(np.isinf(most))) is not None:
        raise ValueError(f"{entry('r', at)} is {r[at]:g}; no finite fecundity reaches it")
    if (at := first_true(most > _DOUBTED_FECUNDITY)) is not None:
        warn(
            f"{entry('r', at)} is {r[at]:g}, unusually large for these survivals and first_birth: "
            f"each breeder would need {most[at]:.3g} daughters a year"
        )
    return *rest, S, a, c, spare, most


def _extra_births(rate: Array, S: Array, years: Array) -> Array:
    """Return m/m_K - 1 at rest, when the young are at risk for so many years before they breed."""
    with np.errstate(divide="ignore", over="ignore"):
        waiting = years * np.log1p(-np.where(years > 0, rate, 0))
        return np.expm1(np.log1p(S * rate / (1 - S)) - waiting)


def _thinning(rate: Array, S: Array, c: Array) -> Array:
    """Return the factor by which the kill divides the share of the stock that is old enough."""
    return 1 + rate * S * (1 - S ** (c - 1)) / (1 - S)


def _at_rest(rate: Array, *model: Array) -> tuple[Array, Array]:
    z, S, a, c, spare = model
    with np.errstate(divide="ignore", over="ignore"):
        used = np.minimum(_extra_births(rate, S, a - c) / spare, 1)
        depletion = np.exp(np.log1p(-used) / z)
    return depletion, rate * depletion * S ** (c - 1) / _thinning(rate, S, c)


def _best_rate(*model: Array) -> Array:
    """The logarithm of the catch is concave in the rate, so its slope changes sign at most once."""
    _, S, a, c, spare = model

    def slope(part: Real, limit: Array, *model: Array) -> Array:
        z, S, a, c, spare = model
        rate = part * limit
        extra = _extra_births(rate, S, a - c)
        steepness = S / (1 - S + S * rate) + (a - c) / np.maximum(1 - rate, _EPSILON)
        loss = (1 + extra) / spare * steepness * rate * _thinning(rate, S, c)
        return z * (1 - extra / spare) - loss

    # Either the breeders' deaths or those of the young would use up the spare fecundity by here.
    for_young = -np.expm1(-np.log1p(spare) / np.maximum(a - c, 1))
    limit = np.minimum(spare * (1 - S) / S, np.where(a > c, np.minimum(for_young, 1 - _EPSILON), 1))
    return limit * np.where(slope(1, limit, *model) < 0, root(slope, 0, 1, limit, *model), 1)
