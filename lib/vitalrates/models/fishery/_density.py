"""Egg survival that falls as eggs grow more numerous, and the equilibrium that results."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import (
    Array,
    Real,
    broadcast,
    checked,
    entry,
    first_true,
    real,
    require_one_of,
    with_plain_help,
)
from vitalrates.models.fishery._inputs import ARGUMENTS, refusing_overflow, schedules
from vitalrates.models.fishery._matrices import companion_matrix


class _Rule(NamedTuple):
    """One form of density dependence."""

    # The share of its greatest value that survival keeps, given competition x eggs.
    kept: Callable[[Array], Array]
    # Given R0 of at least 1: competition x eggs at equilibrium, and the slope there.
    balance: Callable[[Array], Array]
    slope: Callable[[Array], Array]


_RULES = {
    "ricker": _Rule(lambda load: np.exp(-load), np.log, lambda R0: 1 - np.log(R0)),
    "beverton_holt": _Rule(lambda load: 1 / (1 + load), lambda R0: R0 - 1, np.reciprocal),
}


@with_plain_help
class Stability(NamedTuple):
    """What becomes of a small disturbance to an equilibrium."""

    factor: Real
    """By how much it is multiplied each year in the long run. Below 1 it dies away."""
    frequency: Real
    """Its cycles a year: the reciprocal of its period, or 0 if it does not cycle."""


def share_kept(density: str) -> Callable[[Array], Array]:
    """Return the share of its greatest survival that an egg keeps, given competition x eggs."""
    require_one_of("density", density, ["constant", *_RULES])
    return np.ones_like if density == "constant" else _RULES[density].kept


def egg_survival(
    total_eggs: ArrayLike, greatest: ArrayLike, density: str, competition: ArrayLike
) -> Real:
    r"""Return the survival of one egg among `total_eggs`.

    ===================  ======================================
    `density`            Survival
    ===================  ======================================
    ``"constant"``       :math:`S_0`
    ``"beverton_holt"``  :math:`S_0 / (1 + \beta E)`
    ``"ricker"``         :math:`S_0 \, e^{-\beta E}`
    ===================  ======================================

    Jensen (1974) cites Beverton and Holt (1957) and Ricker (1954) for survival functions.

    Parameters
    ----------
    total_eggs
        :math:`E`, all the eggs spawned that year.
    greatest
        :math:`S_0`, the survival when eggs are scarce.
    competition
        :math:`\beta`, per egg, at least 0.

    Examples
    --------
    >>> egg_survival(3000, greatest=0.1, density="beverton_holt", competition=0.001)
    0.025
    """
    kept = share_kept(density)
    total_eggs, greatest, competition = ARGUMENTS.together(
        total_eggs=total_eggs, greatest=greatest, competition=competition
    )
    with refusing_overflow("competition x total_eggs"):
        return real(greatest * kept(competition * total_eggs))


def equilibrium(
    eggs: ArrayLike, survival: ArrayLike, density: str, competition: ArrayLike
) -> Array:
    r"""Return the numbers at age that repeat from year to year.

    Let :math:`R_0` be the eggs that one egg leaves when eggs are scarce. The total :math:`E` at
    which it leaves exactly one has :math:`\beta E = R_0 - 1` under Beverton-Holt survival, and
    :math:`\beta E = \ln R_0` under Ricker's. With :math:`R_0 \le 1` the only equilibrium is 0.
    The lag makes no difference.

    Parameters
    ----------
    eggs, survival : shape (..., ages)
        As for :func:`egg_matrix` or :func:`companion_matrix`, with the first survival at its
        greatest.
    density
        ``"beverton_holt"`` or ``"ricker"``; see :func:`egg_survival`.
    competition : shape (...)
        :math:`\beta`, per egg, above 0.

    Examples
    --------
    >>> equilibrium([0, 16], [0.5, 0.5], "beverton_holt", competition=0.01).tolist()
    [37.5, 18.75]
    """
    require_one_of("density", density, _RULES)
    eggs, survival, competition = schedules(eggs, survival, competition=competition)
    with refusing_overflow("the equilibrium"):
        replacement, competition = broadcast(
            schedules=np.maximum(_eggs_per_egg(eggs, survival), 1),
            competition=checked("competition", competition, above=0),
        )
        total_eggs = _RULES[density].balance(replacement) / competition
        return np.expand_dims(total_eggs / replacement, -1) * survival.cumprod(axis=-1)


def stability(eggs: ArrayLike, survival: ArrayLike, lag: int, density: str) -> Stability:
    r"""Return the fate of a small disturbance to the :func:`equilibrium`.

    Near the equilibrium, recruits respond to eggs with :math:`\mu / R_0` times the greatest
    survival, where :math:`\mu` is :math:`1 / R_0` under Beverton-Holt survival and
    :math:`1 - \ln R_0` under Ricker's. The result describes the eigenvalue of largest modulus of
    the :func:`companion_matrix` with that response in its top row.

    `eggs`, `survival` and `lag` are as for that function, with :math:`R_0` above 1, and `density`
    is ``"beverton_holt"`` or ``"ricker"``.

    Examples
    --------
    Fish that spawn once, two years after they were spawned, cycle every four years:

    >>> factor, frequency = stability([100], [0.2], lag=2, density="ricker")
    >>> round(factor, 3), round(1 / frequency, 3)
    (1.413, 4.0)
    """
    require_one_of("density", density, _RULES)
    eggs, survival = schedules(eggs, survival)
    with refusing_overflow("R0"):
        replacement = _eggs_per_egg(eggs, survival)
    if (at := first_true(replacement <= 1)) is not None:
        raise ValueError(
            f"eggs and survival give {entry('R0', at)} = {replacement[at]:g}; "
            "it must be above 1 for the stock to have an equilibrium"
        )
    jacobian = companion_matrix(eggs, survival, lag)
    jacobian[..., 0, :] *= np.expand_dims(_RULES[density].slope(replacement) / replacement, -1)
    roots = np.linalg.eigvals(jacobian)
    factor = np.abs(roots).max(axis=-1)
    # Fish that spawn only once give several roots of one modulus: report the slowest cycle.
    largest = np.isclose(np.abs(roots), np.expand_dims(factor, -1), rtol=1e-9, atol=0)
    angle = np.abs(np.angle(roots)).min(axis=-1, where=largest, initial=np.pi)
    return Stability(real(factor), real(angle / (2 * np.pi)))


def _eggs_per_egg(eggs: Array, survival: Array) -> Array:
    return (eggs * survival.cumprod(axis=-1)).sum(axis=-1)
