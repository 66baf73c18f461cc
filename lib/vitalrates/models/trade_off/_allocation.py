"""One female in one year: the two curves, and her best choice between them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, broadcast, real, with_plain_help
from vitalrates.models._rules import AMOUNT, POSITIVE, POSITIVE_SHARE, Arguments, number
from vitalrates.models.trade_off._optimum import LifeHistory, best_split, hardship, rates

ARGUMENTS = Arguments(
    energy=AMOUNT,
    kept=AMOUNT,
    invested=AMOUNT,
    median_energy=POSITIVE,
    max_survival=POSITIVE_SHARE,
    max_reproduction=POSITIVE_SHARE,
    ratio=POSITIVE,
    z=number(at_least=0.01, at_most=1000),
)


@with_plain_help
class Allocation(NamedTuple):
    """A female's best use of her energy."""

    invested: Real
    """The energy that she gives to a calf, :math:`u`."""
    survival: Real
    """Her chance of surviving the year, :math:`S`."""
    reproduction: Real
    """Her chance of raising a daughter to maturity, :math:`R`."""


def survival(kept: ArrayLike, max_survival: ArrayLike, z: ArrayLike) -> Real:
    r"""Return a female's chance of surviving the year on the energy that she keeps.

    :math:`S = S_{\max} \exp[-(1 / (y - u))^z]`, equation 1 of Cooke (2011).
    `kept` is :math:`y - u`, at least 0. Units and the other arguments are as in :func:`allocate`.

    Examples
    --------
    >>> round(survival(2.0, max_survival=0.99, z=2), 4)
    0.771
    """
    kept, ceiling, z = ARGUMENTS.together(kept=kept, max_survival=max_survival, z=z)
    return real(ceiling * np.exp(-hardship(0, _log(kept), z)))


def reproduction(
    invested: ArrayLike, max_reproduction: ArrayLike, ratio: ArrayLike, z: ArrayLike
) -> Real:
    r"""Return a female's chance of raising a daughter to maturity on the energy that she invests.

    :math:`R = R_{\max} \exp[-(\alpha_R / u)^z]`, equation 2 of Cooke (2011).
    `invested` is :math:`u`, at least 0. Units and the other arguments are as in :func:`allocate`.

    Examples
    --------
    >>> round(reproduction(2.0, max_reproduction=0.1, ratio=1, z=2), 4)
    0.0779
    """
    invested, ceiling, ratio, z = ARGUMENTS.together(
        invested=invested, max_reproduction=max_reproduction, ratio=ratio, z=z
    )
    return real(ceiling * np.exp(-hardship(np.log(ratio), _log(invested), z)))


def allocate(
    energy: ArrayLike,
    max_survival: ArrayLike,
    max_reproduction: ArrayLike,
    ratio: ArrayLike,
    z: ArrayLike,
    *,
    allow_all_in: bool = True,
) -> Allocation:
    r"""Return the division of a female's energy that maximises :math:`S + R`.

    There are at most three candidates: no calf, everything to the calf, and one interior maximum
    at which :math:`dR/du + dS/du = 0` (equation 3 of Cooke 2011). The best of them is the global
    optimum, and it jumps where one overtakes another.

    Parameters
    ----------
    energy
        Her energy for the year, :math:`y`, in units of her own need; at least 0.
    max_survival, max_reproduction
        :math:`S_{\max}` and :math:`R_{\max}`, the rates in times of plenty; above 0, at most 1.
    ratio
        The calf's need over the mother's, :math:`\alpha_R / \alpha_S`; above 0.
    z
        How abruptly both curves rise; from 0.01 to 1000.
    allow_all_in
        Whether she may give everything to the calf and die, which is best for a starving female
        whose calf needs less than she does. False gives the paper's rule, which omits that choice.

    Examples
    --------
    >>> allocate(4.0, max_survival=0.99, max_reproduction=0.1, ratio=1, z=2).invested
    0.0
    >>> [round(part, 3) for part in allocate(6.0, 0.99, 0.1, 1, 2)]
    [1.799, 0.935, 0.073]
    """
    life = LifeHistory(max_survival, max_reproduction, ratio, z)
    arrays = ARGUMENTS.each(energy=energy, **life._asdict())
    broadcast(**arrays)
    # Left in their own shapes, so that what depends on the life history alone is found once.
    energy, life = arrays.pop("energy"), LifeHistory(**arrays)
    log_energy = _log(energy)
    split = best_split(log_energy, life, allow_all_in)
    invested = energy * np.exp(-np.logaddexp(0, -split))
    return Allocation(real(invested), *map(real, rates(log_energy, split, life)))


def _log(energy: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.log(energy)
