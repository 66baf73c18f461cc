"""The likelihood along the capacity, where its ridge can be too thin for any ordinary optimiser.

After a near-extinction, a capacity 0.1% larger can double today's stock. So for each r we find the
capacity that barely survives the kills, and measure the height above it on a logarithmic scale.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vitalrates._arguments import Array, Real
from vitalrates.models._grids import first_above, peak
from vitalrates.models.surveys._likelihood import Evidence

FIRST_GRID = np.linspace(0, 1, 65)
_LEAST_EXCESS, _MOST_EXCESS = 1e-13, 1e4
_RECOVERED = 1e-3


def trajectories(data: Evidence, r: Array, capacity: Array, start: Real) -> Array:
    """Do as `logistic.project` does, in half the operations and without its checks."""
    sizes = np.empty((data.kills.size + 1, *capacity.shape))
    sizes[0] = start * capacity
    r, zero = r * np.ones(capacity.shape), np.zeros(capacity.shape)
    uncrowded = 1 + r
    for kill, size, after in zip(data.kills.tolist(), sizes, sizes[1:], strict=False):
        crowding = size / capacity if data.z == 1 else (size / capacity) ** data.z
        factor = np.maximum(uncrowded - r * crowding, zero)
        early = data.before * kill
        factor *= size - early if early else size
        np.maximum(factor - (kill - early) if kill else factor, zero, out=after)
    return np.moveaxis(sizes, 0, -1)


def unresolved(height: Real, depletion: Real) -> NDArray[np.bool_]:
    """Say where a stock recovers even from the least height, so no slower recovery can be tried."""
    return np.logical_and(height < FIRST_GRID[1], depletion > _RECOVERED)


class Heights(NamedTuple):
    """A scale from 0 to 1 for the capacities from just above `least` to `most`."""

    least: Real
    most: float

    @classmethod
    def above(cls, data: Evidence, least: Real) -> "Heights":
        return cls(least, _MOST_EXCESS * max([float(data.kills.sum()), *data.counts()]))

    def capacity(self, height: Real) -> Real:
        return self.least + (_LEAST_EXCESS * self.least) ** (1 - height) * self.most**height

    def height(self, capacity: Real) -> Real:
        lowest = _LEAST_EXCESS * self.least
        excess = np.maximum(capacity - self.least, lowest)
        return np.log(excess / lowest) / np.log(self.most / lowest)


def surviving_range(kills: list[float], start: float) -> tuple[float, float]:
    """Return a capacity that these kills would wipe out, and one that they would not."""
    return max(kills) / 8 / max(start, 1), 4 * sum(kills) / min(start, 1)


def least_without_kills(data: Evidence) -> float:
    """Return a capacity too small to matter, for a search that no kill bounds from below."""
    return 1e-6 * min(data.counts() or [float(data.kills.max())])


class Slices(NamedTuple):
    """The likelihood at a column of values of r. `extra` is a variance, as in `Series.misses`."""

    data: Evidence
    r: Array
    start: Real
    extra: float
    heights: Heights

    @classmethod
    def at(cls, data: Evidence, start: float, extra: float, r: Array) -> "Slices":
        r = r.reshape(-1, 1)
        least = np.full(r.shape, least_without_kills(data))
        if data.kills.any():
            ends = surviving_range(data.kills.tolist(), start)
            grid = np.tile(np.geomspace(*ends, 17), (len(r), 1))
            least = first_above(lambda K: trajectories(data, r, K, start)[..., -1], 0, grid, 12)
        return cls(data, r, start, extra, Heights.above(data, least))

    def sizes(self, height: Array) -> Array:
        return trajectories(self.data, self.r, self.heights.capacity(height), self.start)

    def log_likelihood(self, height: Array) -> Array:
        return self.data.log_likelihood(self.sizes(height), self.extra)

    def ridge(self) -> tuple[Array, Array]:
        """Return the best height for each r, and the profile log likelihood."""
        return peak(self.log_likelihood, np.tile(FIRST_GRID, (len(self.r), 1)), 8)
