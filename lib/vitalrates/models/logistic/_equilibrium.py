"""A stock held steady by a constant quota: its yield, its stability, and where the yield peaks."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, real
from vitalrates.models._roots import root
from vitalrates.models.logistic._inputs import ARGUMENTS

# Shapes between these two give every MNPL that floating point can tell from 1/e and from 1.
_LOG_SHAPES = (-50.0, 50.0)


def production(depletion: ArrayLike, r: ArrayLike, z: ArrayLike, before: ArrayLike = 0.5) -> Real:
    r"""Return the yearly kill that holds a stock at `depletion`, as a fraction of capacity.

    .. math:: \frac{C}{K} = \frac{d\,g}{1 + \theta g}, \qquad g = r(1 - d^z).

    This is the equilibrium yield of Polacheck (1982a, Appendices 1 and 2), for any timing.

    Parameters
    ----------
    depletion
        The size :math:`d` as a fraction of capacity, from 0 to 1.
    r, z, before
        The largest net growth a year (at least 0), the shape (above 0), and the share of the kill
        taken before reproduction (from 0 to 1).

    Examples
    --------
    >>> round(production(0.5, r=0.04, z=1, before=0), 6)
    0.01
    """
    d, r, z, before = ARGUMENTS.together(depletion=depletion, r=r, z=z, before=before)
    growth = r * (1 - d**z)
    return real(d * growth / (1 + before * growth))


def eigenvalue(depletion: ArrayLike, r: ArrayLike, z: ArrayLike, before: ArrayLike = 0.5) -> Real:
    r"""Return the slope of the yearly map at `depletion`, under the quota that holds it there.

    .. math:: \mu = 1 + g - \frac{r z d^z}{1 + \theta g}, \qquad g = r(1 - d^z).

    A small disturbance is multiplied by :math:`\mu` each year, so the equilibrium is stable if
    :math:`|\mu| < 1`. The slope is :math:`1 - rz` at capacity and exactly 1 at the MNPL. It extends
    equations 4, 6 and 10 of Polacheck (1982a) to any timing. The arguments are those of
    :func:`production`.

    Examples
    --------
    >>> round(eigenvalue(1, r=0.04, z=5), 6)
    0.8
    >>> round(eigenvalue(mnpl(0.04, 5), r=0.04, z=5), 6)
    1.0
    """
    d, r, z, before = ARGUMENTS.together(depletion=depletion, r=r, z=z, before=before)
    crowding = d**z
    growth = r * (1 - crowding)
    return real(1 + growth - r * (z * crowding) / (1 + before * growth))


def mnpl(r: ArrayLike, z: ArrayLike, before: ArrayLike = 0.5) -> Real:
    r"""Return the maximum net productivity level, as a fraction of capacity.

    This is the depletion at which :func:`production` peaks:

    .. math::

        \left[\frac{2(1 + \theta r)}
        {1 + z + 2\theta r + \sqrt{(1 + z)^2 + 4\theta r z}}\right]^{1/z}.

    With `before` at 0 and 0.5 it equals equations 12 and 13 of Polacheck (1982a), in a form that
    loses no digits when `r` or `z` is small. At ``r = 0`` it is the limit, equation 12.

    Examples
    --------
    >>> round(mnpl(0.04, z=1, before=0), 6)
    0.5
    >>> mnpl([0.02, 0.3], z=2).round(3).tolist()
    [0.579, 0.595]
    """
    r, z, before = ARGUMENTS.together(r=r, z=z, before=before)
    return real(np.exp(_log_mnpl(before * r, z)))


def shape_for_mnpl(mnpl: ArrayLike, r: ArrayLike, before: ArrayLike = 0.5) -> Real:
    """Return the shape `z` that puts the maximum net productivity level at `mnpl`.

    The level is a fraction of capacity, above 1/e (0.368) and below 1: no shape gives any other.
    `r` and `before` are as for :func:`production`.

    Examples
    --------
    >>> round(shape_for_mnpl(0.6, r=0.04, before=0), 2)
    2.39
    """
    level, r, before = ARGUMENTS.together(mnpl=mnpl, r=r, before=before)

    def miss(log_z: Array, early_growth: Array, wanted: Array) -> Array:
        return _log_mnpl(early_growth, np.exp(log_z)) - wanted

    # A level within rounding of 1/e is raised to that of the least shape, so that there is a root.
    wanted = np.maximum(np.log(level), _log_mnpl(before * r, np.exp(_LOG_SHAPES[0])))
    return real(np.exp(root(miss, *_LOG_SHAPES, before * r, wanted)))


def _log_mnpl(early_growth: Array, z: Array) -> Array:
    """The formula of :func:`mnpl` with 1/h - 1 rearranged so that nothing is subtracted."""
    radical = np.hypot(1 + z, 2 * np.sqrt(early_growth) * np.sqrt(z))
    factor = (1 + (2 + z + 4 * early_growth) / (1 + radical)) / (2 + 2 * early_growth)
    return -np.log1p(z * factor) / z
