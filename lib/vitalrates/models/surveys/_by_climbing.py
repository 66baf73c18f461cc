"""The search with more unknowns: a coarse grid finds the hills, and SciPy's SLSQP climbs them."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from itertools import product
from math import asinh, log
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vitalrates._arguments import Array
from vitalrates.models._grids import peak
from vitalrates.models.surveys._by_grids import TIED
from vitalrates.models.surveys._inputs import Range, Ranges
from vitalrates.models.surveys._likelihood import Evidence, log_variance
from vitalrates.models.surveys._slices import Heights, trajectories
from vitalrates.models.surveys._space import Model, Space, Trial

Measure = Callable[[Trial], float]

_RATES, _STARTS, _HEIGHTS = 13, 5, np.linspace(0, 1, 25)
_HILLS, _SAME_HILL = 4, 0.25
# A hill whose seed is this far below the best summit so far is not worth climbing.
_HOPELESS = 15
_STEP, _PROBE = 1e-6, 1e-3
_ROUGHLY, _EXACTLY = 1e-5, 1e-10
_ROUNDS, _SETTLED = 4, 1e-3
# What a dead stock scores, since SLSQP needs a finite number.
_DEAD = -1e12
# SLSQP approaches a constraint from outside, and stops this near.
_SLACK = 1e-4


class ClimbingSearch:
    """Finds `best`, and says in `tied` whether the least and greatest capacity are as good."""

    def __init__(self, data: Evidence, ranges: Ranges) -> None:
        self._space = Space(data, ranges)
        self._low, self._high = np.transpose(self._space.bounds)
        self._tried: dict[bytes, Trial] = {}
        self.best = Trial(Model(0, 0, 0, 0, 0), 0, np.zeros(1), -np.inf)
        self._summit = np.zeros(len(self._low))
        self._climb_hills(_RATES, _STARTS, _HOPELESS)
        ends = [np.append(end[0], self._summit[1:]) for end in (self._low, self._high)]
        top = self.best.log_likelihood
        self.tied = [self._trial(point).log_likelihood > top - TIED for point in ends]

    def outline(self, drop: float) -> dict[str, Array]:
        """Return the parameters, height and depletion of each model tried within `drop`."""
        self._climb_hills(2 * _RATES - 1, 2 * _STARTS - 1, _HOPELESS + drop)
        cut = self.best.log_likelihood - drop
        for point in self._plausible(cut):
            self._trial(np.append(self._high[0], np.frombuffer(point)[1:]))
        costs = _costs(self._space.data, self._space.ranges)
        for cost in costs:
            self._push(cost, cut, self._summit)
        # A search may have stalled, or another may have come across a better place to start from.
        reached = dict.fromkeys(costs, np.inf)
        for _ in range(_ROUNDS):
            known = self._plausible(cut)
            for cost in costs:
                least, point = min((cost(trial), point) for point, trial in known.items())
                if least < reached[cost] - _SETTLED:
                    reached[cost] = least
                    self._push(cost, cut, np.frombuffer(point))
        trials = list(self._plausible(cut).values())
        parts = np.array([(*one.model, one.height, one.depletion) for one in trials]).T
        return dict(zip((*Model._fields, "height", "depletion"), parts, strict=True))

    def _trial(self, point: Array) -> Trial:
        point = point.clip(self._low, self._high)
        if (key := point.tobytes()) not in self._tried:
            trial = self._tried[key] = self._space.trial(point)
            if trial.log_likelihood > self.best.log_likelihood:
                self.best, self._summit = trial, point
        return self._tried[key]

    def _plausible(self, cut: float) -> dict[bytes, Trial]:
        return {key: one for key, one in self._tried.items() if one.log_likelihood > cut - _SLACK}

    def _climb_hills(self, rates: int, starts: int, hopeless: float) -> None:
        seeds = _seeds(self._space, rates, starts)
        values = np.array([[self._trial(point).log_likelihood for point in row] for row in seeds])
        # A ridge that runs aslant the grid can hide a second summit, so each start has its own.
        padded = np.pad(values, 1, constant_values=-np.inf)
        hills = np.argwhere(
            (values >= np.maximum(padded[:-2], padded[2:])[:, 1:-1]) & (values > -np.inf)
        )
        # Those that top their neighbours in start too are surely apart, and so come first.
        lesser = values < sliding_window_view(padded, (3, 3)).max(axis=(-2, -1))
        for at in sorted(map(tuple, hills), key=lambda at: (lesser[at], -values[at]))[:_HILLS]:
            if values[at] > self.best.log_likelihood - hopeless:
                self._minimise(lambda trial: -_score(trial), seeds[at], _ROUGHLY, exploring=True)
        # Starting afresh for the last digits also frees a search that has stalled.
        self._minimise(lambda trial: -_score(trial), self._summit, _EXACTLY)

    def _push(self, measure: Measure, cut: float, point: Array) -> None:
        """Try models that make a measure as small as the likelihood allows."""
        # The arcsinh tames a huge shortfall, from which a line search would shrink to no step.
        self._minimise(measure, point, 1e-7, lambda trial: asinh(_score(trial) - cut))

    def _minimise(
        self,
        cost: Measure,
        origin: Array,
        tolerance: float,
        margin: Measure | None = None,
        *,
        exploring: bool = False,
    ) -> None:
        """Run SLSQP from a point, keeping any `margin` from going below 0.

        If `exploring`, stop on reaching the hill that is already known to be the best. That saves
        an eighth of a fit, and its target of speed has little more to spare.
        """
        # Imported here because it takes longer to load than all the models together.
        from scipy.optimize import minimize

        units = self._units(origin)

        def value(measure: Measure, moved: Array) -> float:
            return measure(self._trial(origin + units * moved))

        def slope(measure: Measure, moved: Array) -> Array:
            steps = np.where(origin + units * (moved + _STEP) > self._high, -_STEP, _STEP)
            near = [value(measure, point) for point in moved + np.diag(steps)]
            return (np.array(near) - value(measure, moved)) / steps

        summit, top = self._summit, self.best.log_likelihood

        def stop_on_a_known_hill(moved: Array) -> None:
            point = origin + units * moved
            if np.abs(point - summit).max() < _SAME_HILL and _score(self._trial(point)) < top:
                raise StopIteration

        constraints = []
        if margin is not None:
            constraints = [
                {"type": "ineq", "fun": partial(value, margin), "jac": partial(slope, margin)}
            ]
        # In older versions of SciPy, SLSQP lets a callback's StopIteration through.
        with warnings.catch_warnings(), suppress(StopIteration):
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            minimize(
                partial(value, cost),
                np.zeros(origin.size),
                jac=partial(slope, cost),
                method="SLSQP",
                bounds=np.transpose((np.array([self._low, self._high]) - origin) / units),
                constraints=constraints,
                callback=stop_on_a_known_hill if exploring else None,
                options={"ftol": tolerance, "maxiter": 100},
            )

    def _units(self, point: Array) -> Array:
        """Return for each coordinate a step that bends the log likelihood by about 1.

        In these units SLSQP's first steps are of the right length, and stay clear of the cliff.
        """
        steps = np.where(point + 2 * _PROBE > self._high, -_PROBE, _PROBE)
        here = _score(self._trial(point))
        bends = [
            _score(self._trial(point + 2 * step)) - 2 * _score(self._trial(point + step)) + here
            for step in np.diag(steps)
        ]
        return 1 / np.sqrt(np.clip(np.abs(bends) / _PROBE**2, 1, 1e8))


def _score(trial: Trial) -> float:
    return max(trial.log_likelihood, _DEAD)


def _costs(data: Evidence, ranges: Ranges) -> list[Measure]:
    """Return the logarithm of each quantity that needs an interval, with each sign.

    The offsets keep them finite at 0.
    """
    share = cache(lambda r: data.msy(r)[0])

    def option(name: str, trial: Trial) -> float:
        return float(getattr(trial.model, name)) + 0.01

    def cost(quantity: Measure, sign: int, trial: Trial) -> float:
        return sign * log(quantity(trial))

    quantities: list[Measure] = [
        *(partial(option, name) for name in ranges.estimated),
        lambda trial: trial.model.capacity,
        lambda trial: trial.depletion + 0.01,
        lambda trial: trial.model.capacity * (share(trial.model.r) + 1e-4),
    ]
    return [partial(cost, *goal) for goal in product(quantities, (1, -1))]


def _spread(limits: Range, count: int, power: float) -> Array:
    """Return values across a range, which a power above 1 crowds towards its low end."""
    shares = np.linspace(0, 1, count if limits.free else 1) ** power
    return limits.low + (limits.high - limits.low) * shares


def _seeds(space: Space, rates: int, starts: int) -> Array:
    """Return, for a grid of r and start, the point that is best without good and bad years."""
    data, ranges = space.data, space.ranges
    grid = np.meshgrid(
        _spread(ranges.r, rates, 2), _spread(ranges.start, starts, 1.5), indexing="ij"
    )
    r, start = (part.reshape(-1, 1) for part in grid)
    exact = Space(data, ranges._replace(process_sd=Range(0, 0))) if space.filters else space
    pairs = list(zip(r.ravel().tolist(), start.ravel().tolist(), strict=True))
    heights = Heights.above(data, np.array([[exact.heights(*pair).least] for pair in pairs]))

    def fared(height: Array) -> tuple[Array, Array]:
        sizes = trajectories(data, r, heights.capacity(height), start)
        return sizes, _rough_extra(data, ranges.extra_cv, sizes)

    height, _ = peak(
        lambda h: data.log_likelihood(*fared(h)), np.tile(_HEIGHTS, (r.size, 1)), 3, _HEIGHTS[::3]
    )
    sizes, extra = fared(height)
    extra_cv = np.sqrt(np.expm1(np.broadcast_to(extra, (r.size, 1, 1)))).ravel().tolist()
    process_sd = float(np.clip(0.05, *ranges.process_sd))
    points = np.zeros((r.size, len(space.bounds)))
    for at, capacity in enumerate(heights.capacity(height).ravel().tolist()):
        model = Model(pairs[at][0], capacity, pairs[at][1], extra_cv[at], process_sd)
        if (trial := Trial.exact(data, model, 0, sizes[at, 0])).misses:
            points[at] = space.point(trial)
    return points.reshape(*grid[0].shape, -1)


def _rough_extra(data: Evidence, limits: Range, sizes: Array) -> Any:
    """Return the variance by which the squared errors exceed the stated variances, on average."""
    if not limits.free:
        return log_variance(limits.low)
    with np.errstate(divide="ignore", invalid="ignore"):
        misses = [one.misses(sizes) for one in data.series if one.variance is not None]
        excess = np.concatenate([one.errors**2 - one.variance for one in misses], axis=-1)
    return np.nan_to_num(excess.mean(axis=-1, keepdims=True)).clip(*log_variance(np.array(limits)))
