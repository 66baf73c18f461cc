"""The checks of what a caller gives: surveys, kills, and what to fix or estimate."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, first_true, whole_numbers
from vitalrates.models._rules import AMOUNT, POSITIVE, SHARE, Arguments, Rule, number, single
from vitalrates.models._shape import SHAPE, doubt_growth
from vitalrates.models.surveys._likelihood import Evidence, Series, Survey, log_variance

HIGHEST_START = 2
_ARGUMENTS = Arguments(
    year=Rule((whole_numbers,)).per("year"),
    kills=AMOUNT.per("year"),
    z=SHAPE.also(single),
    before=SHARE.also(single),
    r=AMOUNT,
    start=number(above=0, at_most=HIGHEST_START),
    extra_cv=AMOUNT.doubted_above(2),
    process_sd=number(at_least=0, at_most=1),
    abundance=AMOUNT,
)
_SURVEY = Arguments(
    year=AMOUNT.per("estimate"),
    estimate=POSITIVE.per("estimate"),
    cv=POSITIVE.doubted_above(1.5).per("estimate"),
)


class Range(NamedTuple):
    """The values that a parameter may take. If it is fixed, its ends are equal."""

    low: float
    high: float

    @property
    def free(self) -> bool:
        return self.low < self.high


class Ranges(NamedTuple):
    """What a fit may vary, besides the capacity."""

    r: Range
    start: Range
    extra_cv: Range
    process_sd: Range

    @property
    def estimated(self) -> list[str]:
        """The names of those that are not fixed."""
        return [name for name, one in self._asdict().items() if one.free]

    @property
    def fitted(self) -> int:
        """How many parameters shape the trajectory."""
        return 1 + self.r.free + self.start.free


def checked_range(name: str, given: Any, z: float) -> Range:
    """Return the range that a number or a pair stands for."""
    if hasattr(given, "cdf"):
        raise ValueError(
            f"{name} is a distribution; it must be a number or a pair (low, high). Only posterior "
            "takes priors"
        )
    if given is True or given is np.True_:
        raise ValueError(f"{name} is True; to have it estimated, give a pair (low, high)")
    array = _ARGUMENTS.each(**{name: given})[name]
    may_be_fixed = name != "abundance"
    if not ((array.shape == (2,) and array[0] < array[1]) or (may_be_fixed and not array.ndim)):
        raise ValueError(
            f"{name} is {given!r:.60}; it must be {'a number, or ' * may_be_fixed}a pair "
            "(low, high), with low < high"
        )
    if name == "r":
        doubt_growth(array, np.asarray(z))
        if array.max() * z > 2:
            raise ValueError(
                f"{'r[1]' if array.ndim else 'r'} is {array.max():g}; it must be at most 2 / z, "
                f"which is {2 / z:.4g}, because no faster stock would rest at capacity"
            )
    return Range(float(array.min()), float(array.max()))


def evidence(
    year: ArrayLike, kills: ArrayLike, surveys: Survey | Sequence[Survey], z: float, before: float
) -> Evidence:
    """Check the arguments, and lay them out."""
    years, killed, shape, early = _ARGUMENTS.each(
        year=year, kills=kills, z=z, before=before
    ).values()
    if years.ndim != 1 or not years.size or killed.shape[-1:] != years.shape:
        raise ValueError(
            f"year has shape {years.shape} and kills {killed.shape}; "
            "there must be one or more years, and a kill for each"
        )
    if (at := first_true(np.diff(years) != 1)) is not None:
        raise ValueError(
            f"year goes from {years[at]:g} to {years[1:][at]:g}; it must rise by 1 each time, "
            "with a kill of 0 where none was killed"
        )
    found = Evidence(int(years[0]), killed, [], float(shape), float(early))
    if getattr(surveys, "_fields", ()) == Survey._fields[:3]:
        raise ValueError(
            "surveys is a reader's result; pass Survey(*result), with relative=True for an index"
        )
    named: dict[str, object] = {"surveys": surveys}
    if isinstance(surveys, Sequence) and surveys and not isinstance(surveys, Survey):
        named = {f"surveys[{i}]": one for i, one in enumerate(surveys)}
    return found._replace(series=[_series(name, one, found) for name, one in named.items()])


def series_name(data: Evidence, index: int) -> str:
    """Return what warnings and tables call a series."""
    return f"surveys[{index}]" if len(data.series) > 1 else "the series"


def position(data: Evidence, name: str, years: Array) -> Array:
    """Return the years counted from the first, refusing any that the kills do not reach."""
    last = data.first_year + data.kills.shape[-1]
    if (at := first_true((years < data.first_year) | (years > last))) is not None:
        raise ValueError(
            f"{name} has {years[at]:.10g}; it must be from {data.first_year} to {last}, the start "
            "of the year after the last kill. To reach it, add years, with 0 if none was killed"
        )
    return years - data.first_year


def require_errors(data: Evidence, ranges: Ranges) -> None:
    """Refuse series whose errors cannot be had as the caller asks."""
    for index, one in enumerate(data.series):
        # With fewer, the parameters and the scale could explain the series with a CV of 0.
        needed = (ranges.fitted if one.variance is None else 0) + 1 + one.relative
        if (years := np.unique(one.time).size) < needed:
            kind = "a relative series" if one.relative else "a series"
            name = f"surveys[{index}]" if len(data.series) > 1 else "surveys"
            raise ValueError(
                f"{name} has too few years, {years}; {kind}"
                f"{' without a CV' * (one.variance is None)} needs at least {needed}"
            )
    if ranges.extra_cv.high and all(one.variance is None for one in data.series):
        raise ValueError(
            "extra_cv joins stated CVs, but no series has any; leave it out, since an estimated CV "
            "already holds all of a series' error"
        )


def require_enough(data: Evidence, ranges: Ranges) -> None:
    """Refuse data that cannot give a best value to each parameter."""
    if data.kills.ndim > 1:
        raise ValueError(f"kills has shape {data.kills.shape}; only posterior takes several rows")
    require_errors(data, ranges)
    counted = {time for one in data.series if not one.relative for time in one.time}
    trends = sum(len(set(one.time)) - 1 for one in data.series if one.relative)
    names = ranges.estimated
    if len(counted) + trends <= len(names):
        raise ValueError(
            f"surveys has too few estimates for {', '.join(names)} and the capacity; it needs "
            f"{len(names) + 1} years, and one more for a relative series. With fewer, fix a "
            "parameter, or use posterior or logistic.back_calculate"
        )
    if not data.kills[: max(one.at.max() for one in data.series)].any():
        if not counted:
            raise ValueError(
                "kills are all 0 before the last survey and no series is absolute, so nothing "
                "shows the size of the stock"
            )
        if ranges.start == (1, 1) and ranges.r.free:
            raise ValueError(
                "kills are all 0 before the last survey, so the model stays at capacity whatever "
                "r is. If the stock began below capacity, give start"
            )


def _series(name: str, survey: object, found: Evidence) -> Series:
    if not isinstance(survey, Survey):
        raise ValueError(f"{name} is {survey!r:.60}; surveys must be a Survey, or a list of them")
    if not isinstance(survey.relative, bool | np.bool_):
        raise ValueError(f"{name}.relative is {survey.relative!r:.60}; it must be True or False")
    given = {f"{name}.year": survey.year, f"{name}.estimate": survey.estimate}
    if survey.cv is not None:
        given[f"{name}.cv"] = survey.cv
    arrays = _SURVEY.each(**given)
    year, estimate, *cv = map(np.atleast_1d, arrays.values())
    if (
        year.ndim > 1
        or estimate.shape != year.shape
        or (cv and cv[0].shape not in (year.shape, (1,)))
    ):
        shapes = ", ".join(f"{part} {array.shape}" for part, array in arrays.items())
        raise ValueError(
            f"the shapes are {shapes}; each year needs one estimate, and one CV unless all share it"
        )
    variance = np.broadcast_to(log_variance(cv[0]), year.shape) if cv else None
    time = position(found, f"{name}.year", year)
    at = np.ceil(time).astype(np.int64)
    return Series(
        time, at, bool((at != time).any()), np.log(estimate), variance, bool(survey.relative)
    )
