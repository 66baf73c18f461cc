"""The model run backwards: the capacity from which known kills lead to a known abundance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vitalrates._arguments import Array, checked, entry, first_true
from vitalrates.models.logistic import _shortcut
from vitalrates.models.logistic._inputs import BLOCK, blocks, with_kills
from vitalrates.models.logistic._passes import Stocks
from vitalrates.models.logistic._projection import trajectories

_LARGEST_MISS = 1e-6
_MOST_STEPS = 200
# A Newton step squares the miss, so one more from here leaves only rounding.
_SETTLED = 1e-8
_ROUNDING = 4 * np.finfo(float).eps
# With fewer stocks than this, a rough pass costs as much as an exact one.
_MANY = 500
# Where to look for rival capacities, as shares of the way up from the one that barely survives.
_RIVALS = np.geomspace(1e-15, 1, 400)


def back_calculate(
    abundance: ArrayLike,
    kills: ArrayLike,
    r: ArrayLike,
    z: ArrayLike,
    before: ArrayLike = 0.5,
    *,
    strict: bool = True,
    first_depletion: ArrayLike = 1,
) -> Array:
    """Return the trajectory that starts at carrying capacity and ends at `abundance`.

    Its first value is the capacity, or pre-exploitation size, and its last divided by its first is
    the depletion. This is the use for which Polacheck (1982a) examined the model. The trajectory is
    what :func:`project` gives from that capacity, to about nine digits if there are 500 or more.

    Parameters
    ----------
    abundance
        The size after the last year's kill, above 0.
    kills
        Shape ``(..., years)``: the number killed in each year since exploitation began.
    r, z, before
        As for :func:`project`, with ``r * z`` at most 2. Beyond that the capacity is an unstable
        equilibrium, at which no stock would have been resting.
    strict
        If False, return the nearest trajectory where none ends close enough to `abundance`. That
        happens when a stock must pass within a tiny fraction of one animal of extinction.
    first_depletion
        The first size as a share of capacity, up to 2, for a stock that was not at capacity when
        the records began. The capacity is then the first size divided by this.

    Raises
    ------
    ValueError
        If no capacity in floating point ends within one part in a million of `abundance`, or if
        several capacities lead to it.

    Notes
    -----
    While ``r * z`` is at most 1, a larger capacity always ends at a larger size, so the answer is
    unique. Above 1 the stock overshoots and there can be several. They are looked for among 400
    trial capacities, which is slower and is a search, not a proof.

    Examples
    --------
    >>> back_calculate(800, [100, 100, 10], r=0.04, z=2).round(1).tolist()
    [992.4, 892.4, 798.8, 800.0]
    """
    by_year, abundance, r, z, before, first = with_kills(
        kills, abundance=abundance, r=r, z=z, before=before, first_depletion=first_depletion
    )
    with np.errstate(all="ignore"):
        checked("(r * z)" if r.ndim else "r * z", r * z, at_most=2)
        by_year = np.ascontiguousarray(by_year)
        stocks = Stocks(
            abundance.ravel(), r.ravel(), z.ravel(), before.ravel(), by_year, first.ravel()
        )
        low, high = _bracket(stocks)
        _refuse(
            np.isinf(high).reshape(r.shape),
            abundance,
            "the stock starts so far above capacity that it dies out in a year",
        )
        _refuse(
            np.isnan(low).reshape(r.shape),
            abundance,
            "more than one capacity leads to it, "
            "because the stock overshoots when r * z is above 1",
        )
        sizes = _solved(stocks, low, high).T.reshape(*r.shape, len(by_year) + 1)
    _refuse(
        strict & (np.abs(sizes[..., -1] - abundance) > _LARGEST_MISS * abundance),
        abundance,
        "no capacity produces it after these kills, to within one part in a million",
    )
    return sizes


def _bracket(stocks: Stocks) -> tuple[Array, Array]:
    """Return bounds on each stock's capacity. The lower is NaN if it has several."""
    # A stock that never overshoots stays below capacity and loses no more than the kills.
    low, high = stocks.abundance.copy(), stocks.abundance + stocks.kills.sum(axis=0)
    if ((first := stocks.first_depletion) != 1).any():
        # One that starts above capacity may fall below it in its first year.
        second = first * (1 + stocks.r * (1 - first**stocks.z))
        low, high = low / np.maximum(first, 1), high / np.minimum(first, second).clip(0, 1)
    overshooting = np.flatnonzero((stocks.r * stocks.z > 1) & (high > low) & (high < np.inf))
    for which in (overshooting[block] for block in blocks(overshooting.size)):
        low[which], high[which] = _lone_crossing(stocks.only(which), high[which])
    return low, high


def _solved(stocks: Stocks, low: Array, high: Array) -> Array:
    """Return the trajectories, with a row a year."""
    sizes, left = np.empty((len(stocks.kills) + 1, low.size)), np.arange(low.size)
    if low.size >= _MANY and (stocks.first_depletion == 1).all():
        left = _shortcut.solve(stocks, low, high, sizes)
        stocks = stocks.only(left)
    if left.size:
        capacity = _newton(stocks, low[left], high[left])
        model = stocks.r, stocks.z, capacity, stocks.before
        sizes[:, left] = trajectories(stocks.kills, stocks.first_depletion * capacity, *model).T
    return sizes


def _newton(stocks: Stocks, low: Array, high: Array) -> Array:
    """Close in on the capacity, halving the bracket whenever a Newton step would leave it."""
    # The last size is close to concave in the capacity, so steps from below seldom go too far.
    capacity = low.copy()
    unsolved = np.arange(capacity.size)
    for _ in range(_MOST_STEPS):
        trial = capacity[unsolved]
        size, slope = stocks.ends(trial)
        miss = size - stocks.abundance
        low, high = np.where(miss > 0, low, trial), np.where(miss > 0, trial, high)
        newton = trial - miss / slope
        usable = np.isfinite(slope) & (low <= newton) & (newton <= high)
        better = np.where(usable, newton, (low + high) / 2)
        # Beside the cliff of extinction a step is tiny however far off the root is, so look beyond.
        stride = 2 * _ROUNDING * trial
        stalled = (np.abs(better - trial) <= _ROUNDING * trial) & (high - low > 2 * stride)
        stalled &= np.abs(miss) > _LARGEST_MISS * stocks.abundance
        capacity[unsolved] = better = np.where(stalled, trial - np.sign(miss) * stride, better)
        settled = usable & (np.abs(miss) <= _SETTLED * stocks.abundance)
        going = ~settled & (np.abs(better - trial) > _ROUNDING * trial)
        if not going.any():
            break
        stocks, unsolved, low, high = stocks.only(going), unsolved[going], low[going], high[going]
    return capacity


def _lone_crossing(stocks: Stocks, without_growth: Array) -> tuple[Array, Array]:
    """Bracket the capacity of stocks that overshoot, or give NaN where it is not the only one."""
    # Rivals crowd just above the capacity that barely survives, where timing changes fastest.
    ceiling = 4 * without_growth
    doomed, surviving = np.zeros_like(ceiling), ceiling
    for _ in range(64):
        middle = (doomed + surviving) / 2
        alive = stocks.end(middle)[0] > 0
        doomed, surviving = np.where(alive, doomed, middle), np.where(alive, middle, surviving)
    trials = doomed + np.append(0, _RIVALS)[:, np.newaxis] * (ceiling - doomed)
    groups = np.array_split(trials, min(len(trials), 1 + trials.size // BLOCK))
    above = np.concatenate([stocks.end(group)[0] > stocks.abundance for group in groups])
    crossings = above[1:] != above[:-1]
    first, each = crossings.argmax(axis=0), np.arange(ceiling.size)
    low = np.where(crossings.sum(axis=0) > 1, np.nan, trials[first, each])
    return low, trials[first + 1, each]


def _refuse(bad: NDArray[np.bool_], abundance: Array, reason: str) -> None:
    if (at := first_true(bad)) is not None:
        raise ValueError(f"{entry('abundance', at)} is {abundance[at]:g}; {reason}")
