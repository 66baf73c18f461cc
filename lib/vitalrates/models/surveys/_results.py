"""What the three calls return: tuples of a fixed length, with further attributes."""

from __future__ import annotations

from typing import Any, NamedTuple, Self

import numpy as np

from vitalrates._arguments import Array, with_plain_help
from vitalrates.models.surveys._likelihood import Survey
from vitalrates.models.surveys._tables import LABELS, Tabled, figures


class _Result(Tabled):
    def _with(self, **attributes: Any) -> Self:
        vars(self).update(attributes)
        return self

    def _replace(self, **parts: Any) -> Self:
        changed: Self = super()._replace(**parts)  # type: ignore[misc]
        return changed._with(**vars(self))

    def _shown(self, *names: str) -> list[tuple[str, Any]]:
        names += tuple(name for name in self._notes.estimated if name not in names)
        return [(LABELS[name], getattr(self, name)) for name in names]


@with_plain_help
class _Fit(NamedTuple):
    r: float
    capacity: float
    sizes: Array
    depletion: float
    msy: float
    msyr: float
    log_likelihood: float
    scales: tuple[float, ...]
    cvs: tuple[float, ...]
    residuals: tuple[Array, ...]


class Fit(_Result, _Fit):
    """The model that makes the surveys most likely. ``display.show_fit`` draws it.

    It shows itself as a table, with what it assumed. It is also a tuple of the attributes from `r`
    to `residuals`.

    Attributes
    ----------
    r, capacity
        The largest net growth a year, and the carrying capacity.
    sizes
        The stock at the start of each year, and after the last. With process error, each is the
        estimate from all the surveys.
    depletion
        The last size, as a fraction of capacity.
    msy
        The maximum sustainable yield.
    msyr
        That yield as a share of the stock that gives it.
    log_likelihood
        The log density of the logarithms of the estimates, constants included.
    scales
        For each series, its scale, which is 1 if it is absolute.
    cvs
        For each series, its CV, or the root mean square of several. It includes `extra_cv`.
    residuals
        For each series, ln(estimate / fitted value) in standard deviations. With process error,
        the fitted value is the forecast from the earlier estimates.
    start, extra_cv, process_sd
        Their values, whether fixed or estimated.
    year, surveys
        The year of each size, and the series that were fitted.
    """

    start: float = 1.0
    extra_cv: float = 0.0
    process_sd: float = 0.0
    year: Array
    surveys: tuple[Survey, ...] = ()

    def _rows(self) -> list[tuple[str, str]]:
        rows = self._shown("r", "capacity", "depletion", "msy", "msyr")
        for at, (scale, cv) in enumerate(zip(self.scales, self.cvs, strict=True)):
            which = f" of surveys[{at}]" if len(self.cvs) > 1 else ""
            rows += [(f"Scale{which}", scale)] * (scale != 1) + [(f"CV{which}", cv)]
        return [
            ("Quantity", "Best fit"),
            *((label, figures(value)) for label, value in rows),
            ("Log likelihood", f"{self.log_likelihood:.2f}"),
        ]


@with_plain_help
class _Intervals(NamedTuple):
    r: tuple[float, float]
    capacity: tuple[float, float]
    depletion: tuple[float, float]
    msy: tuple[float, float]
    msyr: tuple[float, float]


class Intervals(_Result, _Intervals):
    """The lowest and highest plausible values of some parts of a :class:`Fit`.

    Attributes
    ----------
    r, capacity, depletion, msy, msyr
        Each is a pair. These five make up the tuple.
    start, extra_cv, process_sd
        Pairs too, with equal ends if the value was fixed.
    level, drop
        The confidence level, and how far below the best it let the log likelihood fall.
    """

    start: tuple[float, float] = (1.0, 1.0)
    extra_cv: tuple[float, float] = (0.0, 0.0)
    process_sd: tuple[float, float] = (0.0, 0.0)
    level: float = 0.95
    drop: float

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            (label, " to ".join(map(figures, ends))) for label, ends in self._shown(*self._fields)
        ]
        return [("Quantity", f"{100 * self.level:g}% interval"), *rows]


@with_plain_help
class _Posterior(NamedTuple):
    r: Array
    capacity: Array
    sizes: Array
    depletion: Array
    effective_draws: float


class Posterior(_Result, _Posterior):
    """Draws of equal weight, in random order. The likelier ones are repeated.

    Attributes
    ----------
    r, capacity
        A value for each draw.
    sizes
        Shape ``(draws, years + 1)``: the stock at the start of each year, and after the last.
    depletion
        The last size, as a fraction of capacity.
    effective_draws
        About how many independent draws these are worth: the square of the sum of the importance
        weights, over the sum of their squares.
    start, extra_cv
        A value for each draw. These two are not part of the tuple.
    """

    start: Array
    extra_cv: Array

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            (label, "{} ({} to {})".format(*map(figures, np.percentile(draws, [50, 2.5, 97.5]))))
            for label, draws in self._shown("r", "capacity", "depletion")
        ]
        effective = "Effective draws", f"{self.effective_draws:,.0f}"
        return [("Quantity", "Median (middle 95%)"), *rows, effective]
