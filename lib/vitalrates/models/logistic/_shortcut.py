"""Back-calculation of many stocks from capacity, in about three rough passes and an exact one."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from vitalrates._arguments import Array
from vitalrates.models.logistic._inputs import BLOCK, Selection, blocks
from vitalrates.models.logistic._passes import Stocks

_RETRIES, _ROUGHLY = 3, 0.02
# Enough that the retries have work to share, and few enough that their copies stay in the cache.
_AT_ONCE = 6 * BLOCK
# Over so small a change a trajectory is straight in the capacity, to about the change squared.
_STRAIGHT, _CAPACITY_ERROR = 3e-5, 1e-12
# A trajectory that the capacity's last bit moves by more than this may belong to no float at all.
_LAST_BIT = 1e-10


def solve(stocks: Stocks, low: Array, high: Array, sizes: Array) -> NDArray[np.intp]:
    """Fill `sizes`, a row a year, and return the stocks that need the full search after all."""
    left = []
    for first in range(0, low.size, _AT_ONCE):
        part = slice(first, first + _AT_ONCE)
        left.append(first + _solve(stocks.only(part), low[part], high[part], sizes[:, part]))
    return np.concatenate(left)


def _solve(stocks: Stocks, low: Array, high: Array, sizes: Array) -> NDArray[np.intp]:
    capacity = np.concatenate([_guess(stocks.only(block)) for block in blocks(low.size)])
    capacity = capacity.clip(low, high)

    def improve(some: Stocks, which: Selection) -> NDArray[np.bool_]:
        """Take a step from a rough pass, and return where that was far from the abundance."""
        trial = capacity[which].astype(some.r.dtype)
        size, slope = some.ends(trial, rough=True)
        better = trial.astype(float) + _step(some, trial, size, slope)
        capacity[which] = np.fmin(np.fmax(better, low[which]), high[which])
        return ~(np.abs(size - some.abundance) <= _ROUGHLY * some.abundance)

    single: list[Any] = [part.astype(np.float32) for part in stocks]
    for _ in range(2):
        improve(Stocks(*single), slice(None))
    left = np.flatnonzero(improve(stocks, slice(None)))
    for _ in range(_RETRIES):
        if left.size:
            left = left[improve(stocks.only(left), left)]
    left = np.flatnonzero(~_record(stocks, capacity, sizes))
    for _ in range(_RETRIES):
        again = np.empty((len(sizes), left.size))
        done = _record(stocks.only(left), sizes[0, left], again)
        sizes[:, left], left = again, left[~done]
    return left


def _guess(stocks: Stocks) -> Array:
    """Return the most animals that any year needs, if all grow at half the largest rate."""
    needed, most, shrink = stocks.abundance.copy(), stocks.abundance.copy(), 1 / (1 + stocks.r / 2)
    for kill in stocks.kills[::-1]:
        needed *= shrink
        needed += kill
        np.maximum(most, needed, out=most)
    return most


def _step(stocks: Stocks, capacity: Array, size: Array, slope: Array) -> Array:
    """Return Newton's step on N / (1 - h)^(1/z), which a recovering stock multiplies steadily.

    So it is nearly straight in the capacity, whereas the last size levels off. At capacity it is
    infinite, and there the step is the plain one.
    """
    depletion = np.array([size, stocks.abundance]) / capacity
    crowding = np.maximum(depletion, 0) ** stocks.z
    stretch = (1 - crowding) ** (-1 / stocks.z)
    ours, wanted = capacity * depletion * stretch
    by_size = stretch / (1 - crowding)
    by_capacity = -depletion * crowding * by_size
    step = (wanted - ours) / (by_size[0] * slope + by_capacity[0] - by_capacity[1])
    return np.where(crowding.max(axis=0) < 0.99, step, (stocks.abundance - size) / slope)


def _record(stocks: Stocks, capacity: Array, sizes: Array) -> NDArray[np.bool_]:
    """Fill `sizes` in one exact pass, and move every year by the Newton step that it implies.

    Return where that step was so short that the result is the trajectory from its first size.
    """
    done = np.empty(capacity.size, dtype=bool)
    slopes = np.empty((len(sizes), min(BLOCK, capacity.size)))
    for block in blocks(capacity.size):
        some, path = stocks.only(block), sizes[:, block]
        slope = slopes[:, : path.shape[1]]
        for year, state in enumerate(some.years(capacity[block])):
            path[year], slope[year] = state
        step = (some.abundance - path[-1]) / slope[-1]
        steepest = np.zeros_like(step)
        for size, rise in zip(path, slope, strict=True):
            size += rise * step
            np.maximum(steepest, np.abs(rise / size), out=steepest)
        moved = np.abs(step) * steepest
        error = moved * np.abs(step / path[0]) * np.sqrt(1 + some.z)
        firm = np.spacing(path[0]) * steepest <= _LAST_BIT
        done[block] = (moved <= _STRAIGHT) & (error <= _CAPACITY_ERROR) & firm
    return done
