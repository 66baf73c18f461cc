"""Long-run recruitment, with the stock-recruitment curve described by its steepness."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, real, require_one_of
from vitalrates.models._rules import SHARE, Arguments, Rule, number

_STEEPNESS = {
    "ricker": number(above=0.2).doubted_above(20),
    "beverton_holt": number(above=0.2, at_most=1),
}


def equilibrium_recruits(spr: ArrayLike, steepness: ArrayLike, density: str) -> Real:
    r"""Return the recruitment at which a fished stock settles, as a share of the unfished one.

    Steepness :math:`h` is the share of unfished recruitment that a fifth of the unfished spawning
    biomass gives. It fixes the spawning potential ratio :math:`c` at and below which the result
    is 0.

    ===================  ======================  ==========================================
    `density`            :math:`c`               Recruitment at a ratio :math:`s`
    ===================  ======================  ==========================================
    ``"beverton_holt"``  :math:`(1 - h) / (4h)`  :math:`(1 - c/s) / (1 - c)`
    ``"ricker"``         :math:`(5h)^{-5/4}`     :math:`\ln(s/c) / (s \ln(1/c))`
    ===================  ======================  ==========================================

    Parameters
    ----------
    spr
        The spawning potential ratio: spawning biomass :func:`per_recruit`, as a share of that
        with no fishing.
    steepness
        Above 0.2. Only Ricker's may exceed 1.

    Examples
    --------
    >>> round(equilibrium_recruits(spr=0.4, steepness=0.5, density="beverton_holt"), 3)
    0.5
    """
    rules = Arguments(spr=SHARE, steepness=steepness_rule(density))
    spr, steepness = rules.together(spr=spr, steepness=steepness)
    return real(recruits(spr, collapse_ratio(steepness, density), density))


def steepness_rule(density: str) -> Rule:
    """Return the range of steepness that this curve allows."""
    require_one_of("density", density, _STEEPNESS)
    return _STEEPNESS[density]


def collapse_ratio(steepness: Array, density: str) -> Array:
    """Return the spawning potential ratio at which even a scarce stock only replaces itself."""
    return (5 * steepness) ** -1.25 if density == "ricker" else (1 - steepness) / (4 * steepness)


def recruits(spr: Array, collapse: Array, density: str) -> Array:
    """Do the work of :func:`equilibrium_recruits`, given the :func:`collapse_ratio`."""
    # Whatever the formulas make of a collapsed stock is thrown away.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        if density == "ricker":
            share = np.log(collapse / spr) / (spr * np.log(collapse))
        else:
            share = (1 - collapse / spr) / (1 - collapse)
    return np.where(spr > collapse, share, 0.0)
