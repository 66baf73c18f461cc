"""The search by nested grids, when only r and the capacity are unknown.

Climbing would do for most stocks. After a near-extinction, though, rounding roughens the ridge, so
that it stops short of the top, and takes three or four times as long to find the intervals.
"""

from functools import partial

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models._grids import first_above, peak
from vitalrates.models.surveys._inputs import Ranges
from vitalrates.models.surveys._likelihood import Evidence, log_variance
from vitalrates.models.surveys._slices import FIRST_GRID, Slices
from vitalrates.models.surveys._space import Model, Trial

# A bound whose log likelihood is this near the best is as good as the best.
TIED = 1e-6
# Where a stock overshoots, the likelihood and the depletion wave up and down with the capacity.
_FINE_GRID = np.linspace(0, 1, 257)


class GridSearch:
    """Finds `best`, and says in `tied` whether the least and greatest capacity are as good."""

    def __init__(self, data: Evidence, ranges: Ranges) -> None:
        (low, high), start, extra_cv = ranges.r, ranges.start.low, ranges.extra_cv.low
        self._data, self._free = data, ranges.r.free
        self._slices = partial(Slices.at, data, start, log_variance(extra_cv))
        self._rates = np.append(low + (high - low) * FIRST_GRID[:-1] ** 2, high)
        top = self._slices(peak(self._profile, self._rates, 7)[0] if self._free else np.array(low))
        height, value = top.ridge()
        model = Model(top.r.item(), top.heights.capacity(height).item(), start, extra_cv, 0.0)
        self.best = Trial.exact(data, model, height.item(), top.sizes(height)[0, 0])
        self.tied = (top.log_likelihood(np.array([[0.0, 1.0]]))[0] > value.item() - TIED).tolist()

    def outline(self, drop: float) -> dict[str, Array]:
        """Return the r, height, capacity and depletion of the extreme models within `drop`."""
        cut, rates = self.best.log_likelihood - drop, np.array([self.best.model.r])
        if self._free:
            inward = _from_both_ends(self._rates, rates)
            low, high = first_above(self._profile, cut, inward, 5)[:, 0]
            # The outline of the plausible region turns fastest at its two ends.
            rates = np.append(low + (high - low) * np.sin(np.pi / 2 * FIRST_GRID[:-1]) ** 2, high)
        region = self._slices(rates)
        inward = _from_both_ends(_FINE_GRID, region.ridge()[0])
        heights = first_above(region.log_likelihood, cut, inward, 5)
        if (fast := rates * self._data.z > 1).any():
            inner = heights.copy()
            inner[:, fast] = _extreme_depletions(self._slices(rates[fast]), heights[:, fast], cut)
            heights = np.concatenate([heights, inner])
        sizes, capacity = region.sizes(heights), region.heights.capacity(heights)
        plausible = self._data.log_likelihood(sizes, region.extra) > cut - TIED
        depletion = sizes[..., -1] / capacity
        parts = {"r": region.r, "height": heights, "capacity": capacity, "depletion": depletion}
        # The best fit lies between the values of r that were traced.
        best = self.best.model.r, self.best.height, self.best.model.capacity, self.best.depletion
        return {
            name: np.append(np.broadcast_to(part, plausible.shape)[plausible], own)
            for (name, part), own in zip(parts.items(), best, strict=True)
        }

    def _profile(self, r: Array) -> Array:
        return self._slices(r).ridge()[1].reshape(r.shape)


def _from_both_ends(grid: Array, summit: Array) -> Array:
    """Return the grid twice, running in to each summit from below and from above."""
    return np.array([np.minimum(grid, summit), np.maximum(grid[::-1], summit)])


def _extreme_depletions(region: Slices, outline: Array, cut: float) -> Array:
    """Return the heights of the least and greatest plausible depletion of stocks that overshoot.

    In any other it rises with the capacity, as the MSY always does, so the outline has both.
    """
    sign = np.array([-1, 1]).reshape(2, 1, 1)

    def signed(height: Array) -> Array:
        sizes = region.sizes(height)
        plausible = region.data.log_likelihood(sizes, region.extra) > cut
        return np.where(plausible, sign * sizes[..., -1] / sizes[..., 0], -np.inf)

    low, high = outline
    return peak(signed, np.array([low + (high - low) * _FINE_GRID] * 2), 4)[0]
