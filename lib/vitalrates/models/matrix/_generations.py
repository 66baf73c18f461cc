"""Lifetimes and generations, which need survival and fertility as separate matrices."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, broadcast, entry, first_true, real, representable
from vitalrates.models.matrix._eigenvalues import dominant_root, group_roots
from vitalrates.models.matrix._graph import life_cycles
from vitalrates.models.matrix._inputs import ARGUMENTS, ROUNDING, name_matrix, name_stages
from vitalrates.models.matrix._vectors import long_run

_STATIONARY = 1e-8


def life_expectancy(U: ArrayLike) -> Array:
    r"""Return the number of censuses at which an animal now in each stage can expect to be alive.

    The present census counts as one. These are the column sums of
    :math:`(\mathbf I - \mathbf U)^{-1} = \mathbf I + \mathbf U + \mathbf U^2 + \dots`.

    Parameters
    ----------
    U : array_like, shape (..., n, n)
        The chance that an animal in stage ``j`` is alive and in stage ``i`` a step later.

    Raises
    ------
    ValueError
        If a column adds up to more than 1, or animals in some stage never die.

    Examples
    --------
    >>> life_expectancy([[0, 0], [0.5, 0.75]]).tolist()
    [3.0, 4.0]
    """
    return _time_in_stages(ARGUMENTS.each(U=U)["U"]).sum(axis=-2)


def net_reproductive_rate(U: ArrayLike, F: ArrayLike) -> Real:
    r"""Return :math:`R_0`, the factor by which the population grows in a generation.

    It is the largest eigenvalue of the next-generation matrix
    :math:`\mathbf F (\mathbf I - \mathbf U)^{-1}`. With one kind of newborn, that is the number of
    daughters that a newborn can expect in her life.

    `U` is survival, as for :func:`life_expectancy`. `F` is fertility: the new animals in stage
    ``i`` for each one in stage ``j`` a step earlier.

    Examples
    --------
    >>> net_reproductive_rate([[0, 0], [0.5, 0.75]], [[0, 3], [0, 0]])
    6.0
    """
    return real(_per_generation(*_survival_and_fertility(U, F)))


def generation_time(
    U: ArrayLike, F: ArrayLike, definition: Literal["growth", "parent_age"]
) -> Real:
    r"""Return the length of a generation, in steps, by one of two definitions.

    Parameters
    ----------
    U, F : array_like, shape (..., n, n)
        Survival and fertility, as for :func:`net_reproductive_rate`.
    definition : {"growth", "parent_age"}
        ``"growth"`` is the time taken to grow by the factor :math:`R_0`, which is
        :math:`\ln R_0 / \ln \lambda`. ``"parent_age"`` is the mean age of the mothers of a year's
        newborns in the stable population, :math:`\lambda / (\mathbf v^\top \mathbf F \mathbf w)`;
        several kinds of newborn are weighted by their reproductive values. As :math:`\lambda`
        tends to 1 the first tends to the second, which is what it returns there.

    Raises
    ------
    ValueError
        If there is no reproduction, or the growth rate is only that at which a stage dies away.

    Examples
    --------
    >>> U, F = [[0, 0], [0.5, 0.5]], [[0, 3], [0, 0]]
    >>> round(generation_time(U, F, "growth"), 3), round(generation_time(U, F, "parent_age"), 3)
    (2.71, 2.5)
    """
    if not isinstance(definition, str) or definition not in ("growth", "parent_age"):
        raise ValueError(f"definition is {definition!r}; it must be 'growth' or 'parent_age'")
    U, F = _survival_and_fertility(U, F)
    per_generation = _per_generation(U, F)
    if (at := first_true(per_generation == 0)) is not None:
        raise ValueError(
            f"{entry('(U + F)', at)} has no reproduction, or none that closes the "
            "life cycle, so it has no generation time"
        )
    stable = long_run("(U + F)", U + F)
    share_of_births = stable.elasticity_to(F).sum(axis=(-2, -1))
    if (index := first_true(share_of_births < np.finfo(float).tiny)) is not None:
        stages = np.flatnonzero(np.isfinite(stable.log_v + stable.log_w)[index])
        raise ValueError(
            f"{entry('(U + F)', index)} has no generation time: its growth rate is only the "
            f"survival of {name_stages(stages)}, which no birth there renews"
        )
    parent_age = 1 / share_of_births
    if definition == "parent_age":
        return real(parent_age)
    r = np.log(stable.growth)
    stationary = np.abs(r) < _STATIONARY
    return real(np.divide(np.log(per_generation), r, out=np.array(parent_age), where=~stationary))


def _survival_and_fertility(U: ArrayLike, F: ArrayLike) -> tuple[Array, Array]:
    U, F = ARGUMENTS.each(U=U, F=F).values()
    if U.shape[-1] != F.shape[-1]:
        raise ValueError(f"U has {U.shape[-1]} stages and F has {F.shape[-1]}; they must agree")
    broadcast(U=U, F=F)
    return U, F


def _per_generation(U: Array, F: Array) -> Array:
    newborns = np.flatnonzero(F.any(axis=(*range(F.ndim - 2), -1)))
    if not newborns.size:
        newborns = np.array([0])
    with np.errstate(over="ignore"):
        next_generation = F[..., newborns, :] @ _time_in_stages(U)[..., newborns]
    what = "the net reproductive rate"
    return representable(what, dominant_root(representable(what, next_generation)))


def _time_in_stages(U: Array) -> Array:
    """Return the expected number of censuses spent in stage ``i``, starting from stage ``j``."""
    stack = U.reshape(-1, *U.shape[-2:])
    for members, cycle in life_cycles(stack):
        for member, group in np.argwhere(group_roots(stack, members, cycle) >= 1 - ROUNDING):
            raise ValueError(
                f"an animal in {name_stages(cycle.groups[group])} of "
                f"{name_matrix('U', U, members[member])} never dies; survival there must be below 1"
            )
    # No column of U exceeds 1, so elimination swaps no rows and keeps every sign and every zero.
    return np.asarray(np.linalg.inv(np.eye(U.shape[-1]) - U), dtype=float)
