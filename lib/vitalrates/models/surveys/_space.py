"""Every unknown of a fit as a coordinate along which the likelihood is smooth.

An optimiser tries one point at a time, for which Python's floats are far quicker than arrays.
"""

from collections.abc import Sequence
from math import exp, expm1, inf, log, log1p, sqrt
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models.surveys import _kalman
from vitalrates.models.surveys._cliff import Cliff
from vitalrates.models.surveys._inputs import Range, Ranges
from vitalrates.models.surveys._likelihood import Evidence, Misses
from vitalrates.models.surveys._slices import Heights

# About the range of the height in natural logarithms, so that all coordinates are alike in scale.
_TALL = 40
# Without a floor, a filter could match the first estimate exactly and gain without limit.
LEAST_FILTERED_CV = 0.01


class Model(NamedTuple):
    """Values of the parameters that all the series share."""

    r: float
    capacity: float
    start: float
    extra_cv: float
    process_sd: float


class Trial(NamedTuple):
    """A model and how it fares. `noise` is each series' own variance, without the stock's."""

    model: Model
    height: float
    sizes: Array
    log_likelihood: float
    misses: Sequence[Misses] = ()
    noise: Sequence[Array] = ()
    widest_sd: float = 0.0

    @classmethod
    def exact(cls, data: Evidence, model: Model, height: float, sizes: Array) -> "Trial":
        """Judge a trajectory that has no good or bad years."""
        if not sizes[-1] > 0:
            return cls(model, height, sizes, -inf)
        misses = [one.misses(sizes, log1p(model.extra_cv**2)) for one in data.series]
        value = sum(float(one.log_density()) for one in misses)
        return cls(model, height, sizes, value, misses, [one.variance for one in misses])

    @property
    def depletion(self) -> float:
        return float(self.sizes[-1]) / self.model.capacity


class Axis(NamedTuple):
    """The coordinate ln(value ** power + offset). The offset keeps a slope at a value of 0."""

    limits: Range
    offset: float = 0.0
    power: int = 1

    def coordinate(self, value: float) -> float:
        return log(min(max(value, self.limits.low), self.limits.high) ** self.power + self.offset)

    def value(self, coordinate: float) -> float:
        for end in self.limits:
            if abs(coordinate - self.coordinate(end)) < 1e-10:
                return end
        return float(max(exp(coordinate) - self.offset, 0) ** (1 / self.power))


class Space:
    """Points hold the height, then each free member of `Ranges`.

    A filter cannot solve for a series' scale or CV as it goes. So with process error they follow,
    and then the last size's distance from its estimate, in standard deviations.
    """

    def __init__(self, data: Evidence, ranges: Ranges) -> None:
        self.data, self.ranges = data, ranges
        self.filters = ranges.process_sd.high > 0
        stated = [float(one.variance.min()) for one in data.series if one.variance is not None]
        axes = (
            Axis(ranges.r, 0.02 / data.z),
            Axis(ranges.start),
            Axis(ranges.extra_cv, min(stated, default=1), 2),
            Axis(ranges.process_sd, 1e-4, 2),
        )
        self._axes = {
            name: axis for name, axis in zip(Ranges._fields, axes, strict=True) if axis.limits.free
        }
        self._fixed = {name: one.low for name, one in ranges._asdict().items()}
        self._cv = Axis(Range(LEAST_FILTERED_CV, 1e6))
        self.bounds: list[tuple[float, float]] = [(0, _TALL)]
        self.bounds += [(a.coordinate(0), a.coordinate(inf)) for a in self._axes.values()]
        # The coordinates that move the fitted values, and not only their variances.
        self.shaping = list(range(ranges.fitted))
        self._kills = binding = data.kills.tolist()
        if self.filters:
            self._estimates = _kalman.by_year(data)
            # From the first estimate on, good years can save a stock that the model alone loses.
            binding = self._kills[: max(min(one.at.min() for one in data.series), 1)]
            for one in data.series:
                self.shaping += [len(self.bounds)] * one.relative
                self.bounds += [(-inf, inf)] * one.relative
                if one.variance is None:
                    self.bounds.append((self._cv.coordinate(0), self._cv.coordinate(inf)))
            self.bounds.append((-10, 10))
        self._most, self._cliff = Heights.above(data, 0).most, Cliff(data, binding)

    def heights(self, r: float, start: float) -> Heights:
        """Return the scale of the capacities that outlast the kills."""
        return Heights(self._cliff.least(r, start), self._most)

    def point(self, trial: Trial) -> Array:
        """Return the point nearest to a trial that survived."""
        model = trial.model
        height = self.heights(model.r, model.start).height(model.capacity)
        point: list[float] = [_TALL * min(height, 1)]
        point += [axis.coordinate(getattr(model, name)) for name, axis in self._axes.items()]
        if self.filters:
            for one, misses, noise in zip(self.data.series, trial.misses, trial.noise, strict=True):
                # The scale times the capacity hardly changes along the ridge.
                point += [float(misses.log_scale) + log(model.capacity)] * one.relative
                if one.variance is None:
                    point.append(self._cv.coordinate(sqrt(expm1(min(noise[0], 100)))))
            point.append(0)
        return np.array(point)

    def trial(self, point: Array) -> Trial:
        """Return the model at a point, and how it fares."""
        rest = iter(point.tolist())
        height = next(rest) / _TALL
        values = self._fixed | {name: axis.value(next(rest)) for name, axis in self._axes.items()}
        capacity = self.heights(values["r"], values["start"]).capacity(height)
        model = Model(capacity=capacity, **values)
        if not self.filters:
            return Trial.exact(self.data, model, height, self._trajectory(model))

        log_scales, noise = [], []
        for one in self.data.series:
            log_scales.append(next(rest) - log(capacity) if one.relative else 0.0)
            cv = self._cv.value(next(rest)) if one.variance is None else model.extra_cv
            stated = np.zeros(one.at.size) if one.variance is None else one.variance
            noise.append(stated + log1p(cv**2))
        dynamics = model.r, capacity, model.start, model.process_sd
        found = _kalman.filtered(self.data, self._estimates, dynamics, noise, log_scales)
        if found is None:
            return Trial(model, height, np.zeros(1), -inf)
        distance = next(rest)
        found.sizes[-1] *= exp(min(distance * found.last_sd, 100))
        value = sum(float(one.log_density()) for one in found.misses) - distance**2 / 2
        return Trial(model, height, found.sizes, value, found.misses, noise, found.widest_sd)

    def _trajectory(self, model: Model) -> Array:
        r, capacity, z, before = model.r, model.capacity, self.data.z, self.data.before
        sizes = [size := model.start * capacity]
        for kill in self._kills:
            factor = 1 + r * (1 - (size / capacity) ** z)
            size = (size - before * kill) * factor - (1 - before) * kill
            if size <= 0 or factor <= 0:
                return np.zeros(1)
            sizes.append(size)
        return np.array(sizes)
