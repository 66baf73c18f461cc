"""A fitted stock, drawn with its surveys and their residuals."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from vitalrates.display._figures import Shown, figure, show
from vitalrates.display._style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, WASH
from vitalrates.display.markup import literal_label

# Of a normal variable, 95% lies within this many standard deviations.
_REACH = 1.96


def show_fit(
    fit: Any, caption: str = "", *, unit: str = "Stock", names: Sequence[str] | None = None
) -> Shown:
    """Draw a result of ``surveys.fit`` with its data, and its residuals beneath.

    An index is divided by its scale, so that every series is in the stock's units. Each bar is an
    estimate's 95% interval, with any extra or estimated CV.

    Parameters
    ----------
    caption
        Markdown, which goes before the words that explain the marks.
    unit, names
        Plain text: the label of the stock's axis, and a name for each series.
    """
    if not getattr(fit, "surveys", None):
        raise ValueError(f"fit is of type {type(fit).__name__}; it must be a result of surveys.fit")
    if names is None:
        names = [
            ("Index" if one.relative else "Counts") + f" {at + 1}" * (len(fit.surveys) > 1)
            for at, one in enumerate(fit.surveys)
        ]
    if isinstance(names, str) or len(names) != len(fit.surveys):
        raise ValueError(f"names must be a list of {len(fit.surveys)}, one for each series")

    canvas, (top, bottom) = figure(2, 1, height=4.8, sharex=True, height_ratios=(5, 2))
    marks = top.plot(fit.year, fit.sizes, color=BLUE)
    marks.append(top.axhline(fit.capacity, color=GREY, linestyle="--", linewidth=1.2))
    styles = zip(cycle((ORANGE, GREEN, RED, PURPLE, SKY)), cycle("os^D"))
    for one, scale, cv, residuals in zip(
        fit.surveys, fit.scales, fit.cvs, fit.residuals, strict=True
    ):
        colour, marker = next(styles)
        variance = np.log1p(cv**2)
        if one.cv is not None:
            variance = np.log1p(one.cv**2) + np.log1p(fit.extra_cv**2)
        size, factor = one.estimate / scale, np.exp(_REACH * np.sqrt(variance))
        top.vlines(one.year, size / factor, size * factor, color=colour, linewidth=1)
        marks += top.plot(one.year, size, marker, color=colour, markersize=4.5)
        bottom.vlines(one.year, 0, residuals, color=colour, linewidth=1)
        bottom.plot(one.year, residuals, marker, color=colour, markersize=4.5)
    # One vague estimate's bar must not flatten everything else.
    highest = max(np.max(line.get_ydata()) for line in marks)
    top.set(ylabel=literal_label(unit), ylim=(0, min(top.get_ylim()[1], 1.5 * highest)))
    labels = ["Best fit", "Capacity", *map(literal_label, names)]
    canvas.legend(marks, labels, loc="outside upper center", ncols=min(len(labels), 4))
    bottom.axhspan(-_REACH, _REACH, color=WASH, zorder=0)
    bottom.axhline(0, color=GREY, linewidth=1)
    bottom.set(xlabel="Year", ylabel="Residual")
    bottom.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    bottom.grid(False)

    scaled = " An index is divided by its scale." * any(one.relative for one in fit.surveys)
    forecast = " from each survey's forecast" * bool(fit.process_sd)
    inside = np.abs(np.concatenate(fit.residuals)) <= _REACH
    return show(
        canvas,
        f"""{caption} The bars are 95% intervals.{scaled} Below are the residuals{forecast}, in
        standard deviations: about 95% should lie in the grey band, in no pattern.""",
        f"""The fitted stock goes from {fit.start:.0%} of capacity in {fit.year[0]} to
        {fit.depletion:.0%} in {fit.year[-1]}. The grey band holds
        {inside.sum()} of the {inside.size} residuals.""",
    )
