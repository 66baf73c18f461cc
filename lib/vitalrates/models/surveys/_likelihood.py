"""Surveys, and how well a trajectory explains them."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vitalrates._arguments import Array, Real, with_plain_help
from vitalrates.models import logistic

# Data without any error would otherwise have an infinite likelihood.
_LEAST_VARIANCE = 1e-24


@with_plain_help
class Survey(NamedTuple):
    """One series of estimates of a stock's size.

    Attributes
    ----------
    year
        A whole year means its **start**, before any of its kill, so enter a count made at the end
        of 1990 under 1991. A count in 1990.5 is of the size halfway between those at the starts of
        1990 and 1991, and so for any fraction, whatever `before` is. The years may have gaps and
        repeats.
    estimate
        Above 0, and in the units of the kills unless the series is relative.
    cv
        The coefficient of variation, as a fraction: one number, or one for each estimate. If it is
        None, one CV for the series is estimated.
    relative
        Whether the series is an index, such as a catch rate, whose scale must be estimated.
    """

    year: ArrayLike
    estimate: ArrayLike
    cv: ArrayLike | None = None
    relative: bool = False


class Misses(NamedTuple):
    """A series' errors on the log scale, their variances, and the logarithm of its scale."""

    errors: Array
    variance: Array
    log_scale: Array

    @property
    def residuals(self) -> Array:
        return self.errors / np.sqrt(self.variance)

    def log_density(self) -> Real:
        terms = self.errors**2 / self.variance + np.log(2 * np.pi * self.variance)
        return terms.sum(axis=-1) / -2


class Series(NamedTuple):
    """A checked survey. `time` counts years from the first kill; `at` is that, rounded up."""

    time: Array
    at: NDArray[np.int64]
    part_way: bool
    log_estimate: Array
    variance: Array | None
    relative: bool

    def seen(self, sizes: Array) -> Array:
        """Return the stock at the time of each estimate."""
        if not self.part_way:
            return sizes[..., self.at]
        early = self.at - self.time
        return (1 - early) * sizes[..., self.at] + early * sizes[..., self.at - 1]

    def misses(self, sizes: Array, extra: Real = 0.0) -> Misses:
        """Compare with trajectories. `extra` joins stated variances, and has a last axis of 1."""
        errors = self.log_estimate - np.log(self.seen(sizes))
        variance = np.ones(self.at.size) if self.variance is None else self.variance + extra
        log_scale = np.zeros(errors.shape[:-1])
        if self.relative:
            weights = 1 / variance
            log_scale = (errors * weights).sum(axis=-1) / weights.sum(axis=-1)
            errors -= log_scale[..., np.newaxis]
        if self.variance is None:
            variance = np.maximum((errors**2).mean(axis=-1, keepdims=True), _LEAST_VARIANCE)
        return Misses(errors, variance, log_scale)


class Evidence(NamedTuple):
    """The checked arguments that every function of this package takes."""

    first_year: int
    kills: Array
    series: list[Series]
    z: float
    before: float

    def log_likelihood(self, sizes: Array, extra: Real = 0.0, *, averaged: bool = False) -> Array:
        """Return the log density of the estimates' logarithms, or -inf if the stock dies out.

        If `averaged`, integrate over each log scale, instead of taking its best value. That only
        adds a constant if the variances are known, and so is left out there.
        """
        total = np.zeros(sizes.shape[:-1])
        with np.errstate(divide="ignore", invalid="ignore"):
            for series in self.series:
                misses = series.misses(sizes, extra)
                total += misses.log_density()
                if averaged and series.relative and (series.variance is None or np.ndim(extra)):
                    total -= np.log((1 / misses.variance).mean(axis=-1)) / 2
        return np.where(sizes[..., -1] > 0, total, -np.inf)

    def ceiling(self, at: int, size: Array, extra: Real) -> Array:
        """Return a log likelihood that no trajectory with this size after `at` years can exceed."""
        total = np.zeros(size.shape)
        for one in self.series:
            if one.variance is None or np.ndim(extra):
                return total + np.inf
            variance, then = one.variance + extra, one.time == at
            total -= np.log(2 * np.pi * variance).sum() / 2
            if not one.relative:
                errors = one.log_estimate[then] - np.log(size)[:, np.newaxis]
                total -= np.sum(errors**2 / variance[then], axis=-1) / 2
        return total

    def counts(self) -> list[float]:
        """Return the largest estimate of each absolute series."""
        return [float(np.exp(one.log_estimate.max())) for one in self.series if not one.relative]

    def msy(self, r: ArrayLike) -> tuple[Real, Real]:
        """Return the MSY as a share of capacity, and as a share of the stock that gives it."""
        with our_own_rates():
            level = logistic.mnpl(r, self.z, self.before)
            share = logistic.production(level, r, self.z, self.before)
        return share, share / level


def log_variance(cv: Real) -> Real:
    """Return the variance of the logarithm of a lognormal variable with this CV."""
    return np.log1p(cv**2)


@contextmanager
def our_own_rates() -> Iterator[None]:
    """Let an r above 1 pass, since a search or a draw is no percentage given by mistake."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*unusually large")
        yield
