"""The model run forwards."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array
from vitalrates.models._one_year import net_growth, next_year
from vitalrates.models.logistic._inputs import blocks, kills_of, with_kills


def project(
    start: ArrayLike,
    kills: ArrayLike,
    r: ArrayLike,
    z: ArrayLike,
    capacity: ArrayLike,
    before: ArrayLike = 0.5,
) -> Array:
    r"""Return the stock's size at the start of each year, and after the last.

    .. math::

        N_{t+1} = (N_t - \theta C_t)\left(1 + r\left[1 - (N_t/K)^z\right]\right) - (1 - \theta)C_t

    With `before` at 0.5 this is equation 1 of Polacheck (1982a). A stock that the formula would
    take below 0 is extinct, and stays at 0.

    Parameters
    ----------
    start
        The first size, at least 0.
    kills
        Shape ``(..., years)``: the number killed in each year.
    r, z, capacity, before
        The largest net growth a year (at least 0), the shape and the carrying capacity (above 0),
        and the share of each kill taken before reproduction (from 0 to 1).

    Examples
    --------
    >>> project(500, [20, 20], r=0.04, z=1, capacity=1000).round(1).tolist()
    [500.0, 489.8, 479.6]
    """
    return trajectories(*with_kills(kills, start=start, r=r, z=z, capacity=capacity, before=before))


def trajectories(by_year: Array, start: Array, *model: Array) -> Array:
    """Do the work of :func:`project`, on arguments that have been checked and laid out."""
    model = tuple(array.ravel() for array in model)
    sizes = np.empty((len(by_year) + 1, start.size))
    sizes[0] = start.ravel()
    with np.errstate(over="ignore", invalid="ignore"):
        for block in blocks(start.size):
            r, z, capacity, before = (array[block] for array in model)
            for year, kill in enumerate(kills_of(by_year, block)):
                size = sizes[year, block]
                growth = net_growth(size, capacity, r, z)
                sizes[year + 1, block] = next_year(size, kill, growth, before)
    if not np.isfinite(sizes.max(initial=0)):
        raise ValueError("the stock outgrows floating point; r or capacity must be smaller")
    return sizes.T.reshape(*start.shape, len(sizes))
