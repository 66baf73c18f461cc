"""The likelihood of a stock with good and bad years, by an extended Kalman filter on log size.

An estimate part-way through a year depends on the sizes at both its ends. So each year the filter
holds a normal distribution for that pair, and the pairs also give the smoothed trajectory.
"""

from collections.abc import Sequence
from math import exp, log, sqrt
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models.surveys._likelihood import Evidence, Misses

# An estimate's share of the way through its year, its series, its place there and its logarithm.
Estimate = tuple[float, int, int, float]
# Beyond e to this power a size overflows, and so does its crowding.
_OVERFLOW = 300


class Filtered(NamedTuple):
    """`misses` are of forecasts from earlier estimates; `sizes` and `last_sd` use them all."""

    misses: list[Misses]
    sizes: Array
    last_sd: float
    widest_sd: float


def by_year(data: Evidence) -> list[list[Estimate]]:
    """Return the estimates made in each year, up to and at its end, in order of time."""
    years: list[list[Estimate]] = [[] for _ in data.kills]
    for series, one in enumerate(data.series):
        for place, (time, at) in enumerate(zip(one.time.tolist(), one.at.tolist(), strict=True)):
            year = max(at - 1, 0)
            years[year].append((time - year, series, place, float(one.log_estimate[place])))
    return [sorted(year) for year in years]


def filtered(
    data: Evidence,
    estimates: list[list[Estimate]],
    model: tuple[float, float, float, float],
    variances: Sequence[Array],
    log_scales: Sequence[float],
) -> Filtered | None:
    """Run the filter for a model's r, capacity, start and process_sd. None means it died out."""
    r, capacity, start, process_sd = model
    noise = [variance.tolist() for variance in variances]
    errors, spreads = ([[0.0] * len(one) for one in noise] for _ in range(2))
    late, late_var, widest, pairs = log(start * capacity), 0.0, 0.0, []
    for kill, seen in zip(data.kills.tolist(), estimates, strict=True):
        early, early_var, size = late, late_var, exp(late)
        breeders, crowding = size - data.before * kill, (size / capacity) ** data.z
        factor = 1 + r * (1 - crowding)
        after = breeders * factor - (1 - data.before) * kill
        if breeders <= 0 or after <= 0:
            return None
        slope = (size * factor - breeders * r * data.z * crowding) / after
        late, shared = log(after), slope * early_var
        late_var = slope * shared + (process_sd * breeders / after) ** 2
        for part, series, place, log_estimate in seen:
            widest = max(widest, late_var)
            from_late = part * exp(late)
            forecast = (1 - part) * exp(early) + from_late
            weight = from_late / forecast
            with_early = (1 - weight) * early_var + weight * shared
            with_late = (1 - weight) * shared + weight * late_var
            spread = max((1 - weight) * with_early + weight * with_late, 0) + noise[series][place]
            error = log_estimate - log_scales[series] - log(forecast)
            errors[series][place], spreads[series][place] = error, spread
            early += with_early * error / spread
            late += with_late * error / spread
            early_var -= with_early**2 / spread
            shared -= with_early * with_late / spread
            late_var -= with_late**2 / spread
            if max(abs(early), abs(late), data.z * (late - log(capacity))) > _OVERFLOW:
                return None
        pairs.append((early, late, shared / late_var if late_var > 0 else 0))

    smoothed = [late]
    for early, late, pull in reversed(pairs):
        smoothed.append(min(early + pull * (smoothed[-1] - late), _OVERFLOW))
    misses = [
        Misses(*map(np.array, parts)) for parts in zip(errors, spreads, log_scales, strict=True)
    ]
    return Filtered(misses, np.exp(smoothed[::-1]), sqrt(max(late_var, 0)), sqrt(widest))
