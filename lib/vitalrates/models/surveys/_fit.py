"""The most likely model, and the others that are nearly as likely."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, checked, warn
from vitalrates.models._rules import single
from vitalrates.models.surveys._by_climbing import ClimbingSearch
from vitalrates.models.surveys._by_grids import GridSearch
from vitalrates.models.surveys._doubts import misfit, streaks, wrong_units
from vitalrates.models.surveys._freedom import allowed_drop
from vitalrates.models.surveys._inputs import (
    Range,
    Ranges,
    checked_range,
    evidence,
    require_enough,
    series_name,
)
from vitalrates.models.surveys._likelihood import Evidence, Survey
from vitalrates.models.surveys._results import Fit, Intervals
from vitalrates.models.surveys._slices import unresolved
from vitalrates.models.surveys._space import LEAST_FILTERED_CV, Trial
from vitalrates.models.surveys._tables import Notes, assumptions

Search = GridSearch | ClimbingSearch

# Ends of ranges that are a model in their own right, and so no sign of a search cut short.
_NATURAL_ENDS = {("start", 1), ("extra_cv", 0), ("process_sd", 0)}
_TOO_FAST = (
    "the search reached a bound, where the stock is so fast that floating point cannot tell its "
    "capacity from one that dies out; {} may be higher, so use posterior"
)
_WIDEST_FORECAST = 1.0


def fit(
    year: ArrayLike,
    kills: ArrayLike,
    surveys: Survey | Sequence[Survey],
    z: float,
    before: float = 0.5,
    *,
    r: ArrayLike | None = None,
    start: ArrayLike = 1,
    extra_cv: ArrayLike = 0,
    process_sd: ArrayLike = 0,
) -> Fit:
    """Fit the logistic model to surveys, estimating `r` and the capacity by maximum likelihood.

    No starting guess is needed. For each option from `r` on, a number fixes its value, and a pair
    ``(low, high)`` has it estimated within that range.

    Parameters
    ----------
    year, kills
        Successive years, and the kill in each.
    surveys
        A :class:`Survey` or a list of them.
    z, before
        The shape, and the share of each kill taken before reproduction.
    r
        The default is from 0 to ``2 / z``, beyond which no stock would rest at capacity.
    start
        The first size as a share of capacity, up to 2. It is below 1 for a stock that was fished
        before the records began.
    extra_cv
        Error that the stated CVs leave out. It joins each of them: their log variances add. A
        series without CVs is left alone.
    process_sd
        The standard deviation of a year's shock to growth. Above 0, the likelihood comes from a
        Kalman filter. Surveys say little about it, so take it from other data if you can.

    Warns
    -----
    UserWarning
        If the best fit is on a bound; if it misses the estimates by more than their stated CVs
        allow (a chi-squared test at 0.1%); if a series' residuals run in streaks (at 1%); or if an
        absolute series looks like an index.

    Examples
    --------
    >>> counts = Survey([2005, 2010, 2020], [540, 640, 840], cv=0.1)
    >>> best = fit(range(2000, 2020), [100] * 5 + [0] * 15, counts, z=1)
    >>> round(best.r, 2), round(best.capacity, -1)
    (0.1, 970.0)
    """
    data = evidence(year, kills, surveys, z, before)
    ranges, search = _searched(data, r, start, extra_cv, process_sd)
    best, model = search.best, search.best.model
    share, msyr = data.msy(model.r)
    scales = tuple(float(np.exp(one.log_scale)) for one in best.misses)
    with np.errstate(over="ignore"):
        cvs = tuple(float(np.sqrt(np.expm1(variance).mean())) for variance in best.noise)
    residuals = tuple(one.residuals for one in best.misses)
    summary = best.depletion, share * model.capacity, msyr, best.log_likelihood
    return Fit(model.r, model.capacity, best.sizes, *summary, scales, cvs, residuals)._with(
        start=model.start,
        extra_cv=model.extra_cv,
        process_sd=model.process_sd,
        year=data.first_year + np.arange(best.sizes.size),
        surveys=tuple(
            Survey(
                data.first_year + one.time,
                np.exp(one.log_estimate),
                None if one.variance is None else np.sqrt(np.expm1(one.variance)),
                one.relative,
            )
            for one in data.series
        ),
        _notes=_warned(data, ranges, best, _best_on_a_bound(data, ranges, search)),
    )


def profile_intervals(
    year: ArrayLike,
    kills: ArrayLike,
    surveys: Survey | Sequence[Survey],
    z: float,
    before: float = 0.5,
    *,
    r: ArrayLike | None = None,
    level: float = 0.95,
    start: ArrayLike = 1,
    extra_cv: ArrayLike = 0,
    process_sd: ArrayLike = 0,
) -> Intervals:
    r"""Return profile likelihood intervals for the estimates of :func:`fit`, at this `level`.

    Each spans the values taken by all the models whose log likelihood is near the best. For 95%
    with stated CVs, that is within 1.92. If the CV of a series of :math:`n` estimates is estimated,
    it is within :math:`\frac{n}{2} \ln(1 + t^2/\nu)`, where :math:`\nu` is :math:`n` less the
    fitted parameters, and :math:`t` is Student's. Good and bad years make the intervals too narrow
    unless `process_sd` allows for them. If it or `extra_cv` is estimated, the series with stated
    CVs count as one whose CV is estimated. The other arguments are those of :func:`fit`.

    Warns
    -----
    UserWarning
        If an interval ends at a bound of the search; if `process_sd` is estimated; or if the
        residuals give :func:`fit` cause to warn. An unbounded capacity is given as infinite.

    Examples
    --------
    >>> counts = Survey([2005, 2010, 2020], [540, 640, 840], cv=0.02)
    >>> found = profile_intervals(range(2000, 2020), [100] * 5 + [0] * 15, counts, z=1)
    >>> [round(end, 2) for end in found.r]
    [0.08, 0.12]
    """
    data = evidence(year, kills, surveys, z, before)
    single("level", chance := checked("level", level, above=0, below=1))
    ranges, search = _searched(data, r, start, extra_cv, process_sd)
    drop = allowed_drop(data, ranges, search.best, float(chance))
    parts = {name: np.array(one) for name, one in ranges._asdict().items()} | search.outline(drop)
    parts["capacity"] = np.where(parts["height"] > 1 - 1e-9, np.inf, parts["capacity"])
    share, parts["msyr"] = data.msy(parts["r"])
    parts["msy"] = np.where(share > 0, parts["capacity"], 0) * share
    spans = {name: (float(part.min()), float(part.max())) for name, part in parts.items()}
    return Intervals(*(spans[name] for name in Intervals._fields))._with(
        **{name: spans[name] for name in Ranges._fields[1:]},
        level=float(chance),
        drop=drop,
        _notes=_warned(data, ranges, search.best, _intervals_cut_short(ranges, parts)),
    )


def _searched(data: Evidence, r: ArrayLike | None, *others: ArrayLike) -> tuple[Ranges, Search]:
    rates = Range(0.0, 2 / data.z) if r is None else checked_range("r", r, data.z)
    named = zip(Ranges._fields[1:], others, strict=True)
    ranges = Ranges(rates, *(checked_range(name, option, data.z) for name, option in named))
    require_enough(data, ranges)
    more = ranges.start.free or ranges.extra_cv.free or ranges.process_sd.high
    search = ClimbingSearch(data, ranges) if more else GridSearch(data, ranges)
    if not search.best.misses:
        raise ValueError(
            "no stock that was tried outlasts the kills. If a series is an index, give its Survey "
            "relative=True; if start is above 1, it or r must be lower"
        )
    return ranges, search


def _ends_reached(ranges: Ranges, values: dict[str, Array]) -> list[tuple[str, bool, float]]:
    """Return each estimated option that reaches an end of its range, whether the top, and where."""
    return [
        (name, end == limits.high, end)
        for name, limits in ranges._asdict().items()
        for end in limits
        if limits.free
        and (name, end) not in _NATURAL_ENDS
        and np.abs(values[name] - end).min() < 1e-6 * limits.high
    ]


def _best_on_a_bound(data: Evidence, ranges: Ranges, search: Search) -> list[str]:
    best = search.best
    if unresolved(best.height, best.depletion) and not best.model.process_sd:
        return [_TOO_FAST.format("the best r")]
    values = {name: np.array(value) for name, value in best.model._asdict().items()}
    bounds = [
        f"{name} is at its {'upper' if top else 'lower'} bound, {end:g}"
        for name, top, end in _ends_reached(ranges, values)
    ]
    if search.tied[0]:
        bounds.append("the capacity is at its lower bound, where the kills leave nothing")
    if search.tied[1]:
        bounds.append("the capacity is at its upper bound, where the kills have no effect")
    for at, one in enumerate(data.series):
        if (
            ranges.process_sd.high
            and one.variance is None
            and best.noise[at][0] < LEAST_FILTERED_CV**2
        ):
            bounds.append(
                f"the CV of {series_name(data, at)} is at its lower bound, {LEAST_FILTERED_CV}"
            )
    if not bounds:
        return []
    return [
        f"{' and '.join(bounds)}; these surveys do not settle the fit, so see profile_intervals"
    ]


def _intervals_cut_short(ranges: Ranges, parts: dict[str, Array]) -> list[str]:
    doubts = []
    ends = [
        f"{name} {'up' if top else 'down'} to {end:g}"
        for name, top, end in _ends_reached(ranges, parts)
    ]
    if np.isinf(parts["capacity"]).any():
        ends.append("any large capacity")
    if ends:
        allowed = " and ".join(ends)
        doubts.append(f"an interval ends at a bound of the search: the surveys allow {allowed}")
    if unresolved(parts["height"], parts["depletion"]).any() and not ranges.process_sd.high:
        doubts.append(_TOO_FAST.format("plausible values of r"))
    if ranges.process_sd.free:
        doubts.append(
            "surveys can hardly tell process_sd from their own error, so intervals that estimate "
            "it are often too narrow; fix it at a value from other data, such as calf counts"
        )
    return doubts


def _warned(data: Evidence, ranges: Ranges, best: Trial, of_the_search: list[str]) -> Notes:
    """Warn of every doubt, and return them with what was assumed."""
    # Wrong units would explain all the others.
    doubts = wrong_units(data, best) or [
        *of_the_search,
        *misfit(data, ranges, best, "the model, the kills or the CVs"),
        *streaks(data, ranges, best),
    ]
    if best.widest_sd > _WIDEST_FORECAST:
        doubts.append(
            "between surveys, bad years could have wiped this stock out, and the Kalman filter is "
            "then rough; trust the capacity, the depletion and the MSY less than r"
        )
    for doubt in doubts:
        warn(doubt)
    options = {
        name: f"is from {one.low:g} to {one.high:.4g}" if one.free else one.low
        for name, one in ranges._asdict().items()
    }
    return Notes(ranges.estimated, assumptions(data, options), doubts)
