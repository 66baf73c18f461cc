"""What one recruit gives to the catch and to the spawning stock, over its whole life."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, first_true, real, with_plain_help
from vitalrates.models._one_year import share_caught
from vitalrates.models._rules import AMOUNT, MORTALITY, SHARE
from vitalrates.models.fishery._inputs import ARGUMENTS, refusing_overflow

LIFE = ARGUMENTS.but(
    selectivity=SHARE.per("age"),
    natural=MORTALITY.per("age", or_one=True),
    maturity=SHARE.per("age"),
    spawning_time=SHARE,
    spawning_weights=AMOUNT.per("age"),
)


@with_plain_help
class PerRecruit(NamedTuple):
    """The lifetime totals of one recruit, in the unit of its weights."""

    catch: Real
    """Yield per recruit."""
    spawners: Real
    """Spawning biomass per recruit."""


def per_recruit(
    fishing: ArrayLike,
    selectivity: ArrayLike,
    natural: ArrayLike,
    weights: ArrayLike,
    maturity: ArrayLike,
    *,
    spawning_time: ArrayLike = 0.0,
    plus_group: bool = False,
    spawning_weights: ArrayLike | None = None,
) -> PerRecruit:
    r"""Return the yield and the spawning biomass that one recruit can be expected to give.

    .. math:: y = \sum_x n_x H_x W_x, \qquad \phi = \sum_x n_x e^{-\tau Z_x} p_x W'_x

    Here :math:`n_x` is its chance of reaching age :math:`x`, :math:`Z_x = M_x + F s_x`, and
    :math:`H_x` is the share taken by :func:`baranov_catch`. It is counted at the start of the first
    age given, and does not outlive the last unless that is a plus group.

    Parameters
    ----------
    fishing : shape (...)
        :math:`F`, the instantaneous fishing mortality of fully selected fish.
    selectivity : shape (..., ages)
        :math:`s_x`, the share of :math:`F` that each age suffers, from 0 to 1.
    natural : shape (..., ages), or one number
        :math:`M_x`, instantaneous natural mortality.
    weights, maturity : shape (..., ages)
        :math:`W_x`, taken to hold for the whole year, and :math:`p_x`, the share mature.
    spawning_time : shape (...)
        :math:`\tau`, the share of the year that passes before spawning.
    plus_group
        Whether the last age also holds all older fish, with the same rates and weights. Its
        :math:`n_x` is then divided by :math:`1 - e^{-Z_x}`, so that :math:`Z_x` must be above 0.
    spawning_weights : shape (..., ages)
        :math:`W'_x`, the weight of a spawner. By default it is `weights`, which serves the catch.

    Examples
    --------
    >>> life = per_recruit(0.5, [0, 1, 1], 0.2, weights=[1, 2, 3], maturity=[0, 0, 1])
    >>> round(life.catch, 3), round(life.spawners, 3)
    (1.027, 1.22)
    >>> round(per_recruit(0, [0, 1, 1], 0.2, [1, 2, 3], [0, 1, 1], plus_group=True).spawners, 4)
    12.7312
    """
    fishing, *life = LIFE.together(
        fishing=fishing,
        selectivity=selectivity,
        natural=natural,
        weights=weights,
        maturity=maturity,
        spawning_time=spawning_time,
        **own_weights(spawning_weights),
    )
    check_plus_group(plus_group, fishing, *life[:2])
    catch, spawners = lifetime(fishing, *life, plus_group=plus_group)
    return PerRecruit(real(catch), real(spawners))


def own_weights(spawning_weights: ArrayLike | None) -> dict[str, ArrayLike]:
    """Return the spawners' weights as an argument to check, if there are any."""
    return {} if spawning_weights is None else {"spawning_weights": spawning_weights}


def check_plus_group(plus_group: bool, fishing: Array, selectivity: Array, natural: Array) -> None:
    """Refuse an age given for `plus_group`, and a plus group whose fish never die."""
    if not isinstance(plus_group, bool | np.bool_):
        raise ValueError(
            f"plus_group is {plus_group!r:.60}; it must be True or False, "
            "for whether the last age given holds all older fish too"
        )
    if not plus_group:
        return
    immortal = (natural[..., -1] == 0) & (fishing * selectivity[..., -1] == 0)
    if (at := first_true(immortal)) is not None:
        raise ValueError(
            f"natural is 0 in the plus group{f' of case {list(at)}' if at else ''}, so without "
            "fishing its fish never die and pile up without end; it must be above 0 at the last age"
        )


def lifetime(
    fishing: Array,
    selectivity: Array,
    natural: Array,
    weights: Array,
    maturity: Array,
    spawning_time: Array,
    spawning_weights: Array | None = None,
    *,
    plus_group: bool,
) -> tuple[Array, Array]:
    """Do the work of :func:`per_recruit`, on arguments that have been checked."""
    with refusing_overflow("a total per recruit"):
        rates = fishing[..., None] * selectivity
        total = rates + natural
        alive = survivors(total, plus_group)
        biomass = weights * alive
        at_spawning = biomass if spawning_weights is None else spawning_weights * alive
        spawning = maturity * np.exp(-spawning_time[..., None] * total)
        return (biomass * share_caught(rates, natural)).sum(-1), (at_spawning * spawning).sum(-1)


def survivors(mortality: Array, plus_group: bool) -> Array:
    """Return the fish per recruit at the start of each age. A plus group sums all its years."""
    suffered = np.zeros(mortality.shape)
    suffered[..., 1:] = mortality[..., :-1].cumsum(axis=-1)
    alive = np.exp(-suffered)
    if plus_group:
        alive[..., -1] /= -np.expm1(-mortality[..., -1])
    return alive
