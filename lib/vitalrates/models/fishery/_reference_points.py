"""The rates of fishing, and the sizes of stock, by which an assessment judges a fishery."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, entry, first_true, real, with_plain_help
from vitalrates.models._grids import peak_up_to
from vitalrates.models._roots import root
from vitalrates.models._rules import POSITIVE, number
from vitalrates.models.fishery._inputs import refusing_overflow
from vitalrates.models.fishery._per_recruit import (
    LIFE,
    check_plus_group,
    lifetime,
    own_weights,
    survivors,
)
from vitalrates.models.fishery._steepness import collapse_ratio, recruits, steepness_rule

_ARGUMENTS = LIFE.but(
    unfished_recruits=POSITIVE,
    spr=number(above=0, below=1),
    up_to=POSITIVE.doubted_above(5, "mortality"),
)


@with_plain_help
class ReferencePoints(NamedTuple):
    """A stock's reference points. Any that lies beyond the range searched is NaN."""

    f_max: Real
    """The fishing mortality with the greatest yield per recruit."""
    f_01: Real
    """That at which the slope of yield per recruit is a tenth of its slope at 0."""
    f_spr: Real
    """That which leaves the chosen share of the unfished spawning biomass per recruit."""
    f_msy: Real
    """That with the greatest equilibrium yield."""
    f_crash: Real
    """The least at which the stock cannot replace itself."""
    msy: Real
    """The yield each year at `f_msy`."""
    b_msy: Real
    """The spawning biomass at `f_msy`."""
    b_0: Real
    """The spawning biomass with no fishing."""


def reference_points(
    selectivity: ArrayLike,
    natural: ArrayLike,
    weights: ArrayLike,
    maturity: ArrayLike,
    steepness: ArrayLike = 1.0,
    density: str = "beverton_holt",
    *,
    unfished_recruits: ArrayLike = 1.0,
    spr: ArrayLike = 0.4,
    spawning_time: ArrayLike = 0.0,
    up_to: ArrayLike = 2.0,
    plus_group: bool = False,
    spawning_weights: ArrayLike | None = None,
) -> ReferencePoints:
    """Return the usual reference points of a stock at equilibrium.

    Parameters
    ----------
    selectivity, natural, weights, maturity, spawning_time, plus_group, spawning_weights
        As for :func:`per_recruit`.
    steepness, density
        As for :func:`equilibrium_recruits`. By default recruitment does not depend on the
        spawners, so `f_msy` is `f_max` and there is no `f_crash`.
    unfished_recruits
        Recruits a year with no fishing. It scales `msy`, `b_msy` and `b_0`.
    spr
        The spawning potential ratio that defines `f_spr`: 0.4 for F40%.
    up_to
        The greatest fishing mortality to consider.

    Examples
    --------
    >>> age = np.arange(1, 17)
    >>> weights = 10 * (1 - np.exp(-0.2 * age)) ** 3
    >>> points = reference_points(age >= 4, 0.2, weights, age >= 5, steepness=0.8)
    >>> round(points.f_spr, 2), round(points.f_msy, 2), round(points.b_msy / points.b_0, 2)
    (0.2, 0.24, 0.3)
    """
    *life, steepness, unfished_recruits, spr, up_to = _ARGUMENTS.but(
        steepness=steepness_rule(density)
    ).together(
        selectivity=selectivity,
        natural=natural,
        weights=weights,
        maturity=maturity,
        spawning_time=spawning_time,
        **own_weights(spawning_weights),
        steepness=steepness,
        unfished_recruits=unfished_recruits,
        spr=spr,
        up_to=up_to,
    )
    for name, each in zip(("weights", "spawning_weights"), [life[2], *life[5:]], strict=False):
        if (at := first_true(~each.any(axis=-1))) is not None:
            raise ValueError(f"{entry(name, at)} is 0 at every age; one or more must be above 0")
    no_fishing = np.zeros(up_to.shape)
    check_plus_group(plus_group, no_fishing, *life[:2])
    totals = partial(lifetime, plus_group=plus_group)
    unfished = totals(no_fishing, *life)[1]
    first_slope = _first_slope(*life[:3], plus_group=plus_group)
    for name, total in (("maturity", unfished), ("selectivity", first_slope)):
        if (at := first_true(total == 0)) is not None:
            raise ValueError(
                f"{entry(name, at)} is 0 at every age that has survivors and a weight; "
                "it must be above 0 at one or more"
            )
    collapse = collapse_ratio(steepness, density)
    # An axis for the rates that each search tries.
    on_grid = [np.expand_dims(part, up_to.ndim) for part in life]

    def catch(rates: Array) -> Array:
        return totals(rates, *on_grid)[0]

    def sustained(rates: Array) -> Array:
        each, spawners = totals(rates, *on_grid)
        return each * recruits(spawners / unfished[..., None], collapse[..., None], density)

    f_max = peak_up_to(catch, up_to)[0]
    # Tilting the curve down by a tenth of its first slope puts its top at F0.1.
    f_01 = peak_up_to(lambda rates: catch(rates) - first_slope[..., None] / 10 * rates, up_to)[0]
    f_msy, msy = peak_up_to(sustained, up_to)
    left = totals(f_msy, *life)[1]
    b_msy = left * recruits(left / unfished, collapse, density)
    with refusing_overflow("unfished_recruits times a total per recruit"):
        msy, b_msy, b_0 = (unfished_recruits * each for each in (msy, b_msy, unfished))

    def unless_at_edge(rate: Array, value: Array) -> Real:
        return real(np.where(rate < up_to, value, np.nan))

    return ReferencePoints(
        f_max=unless_at_edge(f_max, f_max),
        f_01=unless_at_edge(f_01, f_01),
        f_spr=_fishing_that_leaves(spr * unfished, totals, life, up_to),
        f_msy=unless_at_edge(f_msy, f_msy),
        f_crash=_fishing_that_leaves(collapse * unfished, totals, life, up_to),
        msy=unless_at_edge(f_msy, msy),
        b_msy=unless_at_edge(f_msy, b_msy),
        b_0=real(b_0),
    )


def _first_slope(selectivity: Array, natural: Array, weights: Array, *, plus_group: bool) -> Array:
    """The slope of yield per recruit at F = 0: the selected biomass, averaged over each year."""
    mean_alive = np.divide(
        -np.expm1(-natural), natural, out=np.ones(natural.shape), where=natural > 0
    )
    return (selectivity * weights * survivors(natural, plus_group) * mean_alive).sum(axis=-1)


def _fishing_that_leaves(
    spawners: Array, totals: Callable[..., tuple[Array, Array]], life: list[Array], up_to: Array
) -> Real:
    """The fishing mortality that gives this spawning biomass per recruit, or NaN."""
    rows = [part.reshape(up_to.size, *part.shape[up_to.ndim :]) for part in life]

    def miss(fishing: Array, wanted: Array, row: Array) -> Array:
        return totals(fishing, *(part[row.astype(int)] for part in rows))[1] - wanted

    found = root(miss, 0, up_to, spawners, np.arange(up_to.size).reshape(up_to.shape))
    # No finite rate leaves nothing, though a large one may underflow to it.
    return real(np.where(spawners > 0, found, np.nan))
