"""The trajectory that a draw of r and one year's size stands for.

A fast stock that was nearly wiped out magnifies the last bit of its capacity until no projection
reaches the drawn size. Run backwards, the same years shrink an error instead. So such a trajectory
is taken backwards from the drawn size, as far as the year in which the projection was still right.
"""

import numpy as np
from numpy.typing import NDArray

from vitalrates._arguments import Array
from vitalrates.models import logistic
from vitalrates.models._one_year import net_growth, next_year
from vitalrates.models._roots import root
from vitalrates.models.surveys._likelihood import Evidence, our_own_rates

_LARGEST_MISS = 1e-6


def rows(kills: Array, which: NDArray[np.int64]) -> Array:
    """Return the kills of some draws."""
    return kills if kills.ndim == 1 else kills[which]


@our_own_rates()
def through(data: Evidence, kills: Array, r: Array, start: Array, at: int, size: Array) -> Array:
    """Return the trajectories that have this size after `at` years."""
    try:
        past = logistic.back_calculate(
            size, kills[..., :at], r, data.z, data.before, strict=False, first_depletion=start
        )
    except ValueError as error:
        raise _overshoots(data.z) from error
    return _completed(data, kills, r, size, past, past[:, 0] / start)


@our_own_rates()
def again(
    data: Evidence, kills: Array, r: Array, start: Array, at: int, size: Array, capacity: Array
) -> Array:
    """Return the trajectories of :func:`through` from the capacities that it found."""
    sizes = logistic.project(start * capacity, kills, r, data.z, capacity, data.before)
    if (off := np.flatnonzero(_apart(sizes[:, at], size))).size:
        past = sizes[off, : at + 1]
        sizes[off] = _completed(data, rows(kills, off), r[off], size[off], past, capacity[off])
    return sizes


def _apart(found: Array, size: Array) -> NDArray[np.bool_]:
    return np.abs(found - size) > _LARGEST_MISS * size


def _completed(
    data: Evidence, kills: Array, r: Array, size: Array, past: Array, capacity: Array
) -> Array:
    """Make `past` end at `size`, and add the years that follow."""
    _retrace(data, kills, r, size, past, capacity)
    remaining = kills[..., past.shape[-1] - 1 :]
    later = logistic.project(past[:, -1], remaining, r, data.z, capacity, data.before)
    return np.concatenate([past.T[:-1], later.T]).T


def _retrace(
    data: Evidence, kills: Array, r: Array, size: Array, past: Array, capacity: Array
) -> None:
    """Rewrite the last years of each trajectory in `past` that does not end at its `size`."""

    def miss(share: Array, most: Array, after: Array, kill: Array, r: Array, K: Array) -> Array:
        growth = net_growth(share * most, K, r, np.asarray(data.z))
        return next_year(share * most, kill, growth, data.before) / after - 1

    left = np.arange(size.size)
    for year in reversed(range(past.shape[-1])):
        apart = _apart(past[left, year], size)
        left, size = left[apart], size[apart]
        if not left.size:
            return
        if year == 0:
            break
        past[left, year] = size
        kill = rows(kills[..., year - 1, None], left)[..., 0]
        # Below capacity a stock loses no more than the kill, and only one size leads to the next.
        most = np.minimum(2 * (size + kill), capacity[left])
        size = most * root(miss, 0, 1, most, size, kill, r[left], capacity[left])
        if np.isnan(size).any():
            break
    raise _overshoots(data.z)


def _overshoots(z: float) -> ValueError:
    return ValueError(
        "the stock overshoots when r * z is above 1, so that several capacities lead to some "
        f"of the drawn sizes; end the range of r at 1 / z, which is {1 / z:.4g}, or below (a "
        "distribution may have under 5% above it), and keep start near 1 or below"
    )
