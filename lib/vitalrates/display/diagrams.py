"""The two diagrams that come before a model's equations: a life cycle and a year's timeline."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from vitalrates.display._figures import figure
from vitalrates.display._style import BLUE, GREY, INK, RED, WASH, WIDTH_INCHES

Arrows = Mapping[tuple[int, int], str]

_RADIUS = 0.31
_POINTS = 12


def life_cycle(stages: Sequence[str], survival: Arrows, births: Arrows) -> Figure:
    """Draw stages in a row, with blue arrows for survival and dashed red ones for births.

    Parameters
    ----------
    stages
        Short names; break a long one with a newline.
    survival, births
        Each arrow's label under ``(from, to)``, counting stages from 0.
    """
    spans = [abs(a - b) for a, b in births] + [
        abs(a - b) for a, b in survival if b - a not in (0, 1)
    ]
    top = max(_RADIUS + _rise(max(spans)) + 0.15, 0.85) if spans else 0.45
    bottom = -0.85 if any(a == b for a, b in survival) else -0.38
    width = max(len(stages), 4.2)
    middle = (len(stages) - 1) / 2
    canvas, axes = figure(height=WIDTH_INCHES * (top - bottom) / width + 0.1)
    axes.set(xlim=(middle - width / 2, middle + width / 2), ylim=(bottom, top), aspect="equal")
    axes.set_axis_off()
    for place, name in enumerate(stages):
        axes.add_patch(Circle((place, 0), _RADIUS, facecolor=WASH, edgecolor=GREY))
        axes.text(place, 0, name, ha="center", va="center", fontsize=_POINTS)
    for arrows, colour, dashes in ((survival, BLUE, "-"), (births, RED, "--")):
        style = {"color": colour, "linestyle": dashes, "arrowstyle": "-|>", "linewidth": 1.5}
        for (start, end), label in arrows.items():
            ends, bend, label_at, align = _route(start, end, is_birth=arrows is births)
            _arrow(axes, ends, bend, style)
            text = axes.text(*label_at, label, ha=align, va="center", fontsize=_POINTS)
            # A label too wide for the gap between two stages goes where the circles fall away.
            inches = text.get_window_extent().width / canvas.dpi
            if ends[0][1] == 0 and inches * width / WIDTH_INCHES > 0.41:
                text.set_y(-_RADIUS)
    return canvas


def timeline(
    start: str, events: Sequence[tuple[str, str]], end: str, at: Sequence[float] | None = None
) -> Figure:
    """Draw one year from census to census.

    Parameters
    ----------
    start, end
        What is counted at the two censuses.
    events
        For each event in its order, the words above the line and the formula below it.
    at
        When each event happens, as a share of the year from 0 to 1. By default they are evenly
        spaced. An event close to a census is labelled further from the line, clear of it.
    """
    times = [(i + 1) / (len(events) + 1) for i in range(len(events))] if at is None else list(at)
    if len(times) != len(events):
        raise ValueError(f"at must hold one time for each event: {len(events)}, not {len(times)}")
    if times != sorted(times) or not all(0 <= time <= 1 for time in times):
        raise ValueError(f"at must be in order and from 0 to 1, not {times}")
    crowded = [at is not None and min(time, 1 - time) < 0.2 for time in times]
    reach = 1.25 if any(crowded) else 0.8
    canvas, axes = figure(height=2 * reach)
    axes.set(xlim=(-0.13, 1.13), ylim=(-reach, reach))
    axes.set_axis_off()
    _arrow(axes, ((0, 0), (1.1, 0)), 0, {"color": GREY, "arrowstyle": "-|>"})
    for time, above, below in ((0.0, "Census", start), (1.0, "Next\ncensus", end)):
        axes.plot(time, 0, "s", color=INK, markersize=9)
        # Beside a crowding event, a census's labels lean outward to leave room for its stalk.
        outward = "left" if time else "right"
        leans = any(abs(other - time) < 0.2 for other in compress(times, crowded))
        _label(axes, time, above, below, 0.18, outward if leans else "center")
    for time, (above, below), raised in zip(times, events, crowded, strict=True):
        if raised:
            axes.plot([time, time], [-0.6 if below else 0, 0.6], color=GREY, linewidth=0.8)
        axes.plot(time, 0, "o", color=BLUE, markersize=9)
        _label(axes, time, above, below, 0.66 if raised else 0.18, "center")
    return canvas


def _label(axes: Any, time: float, above: str, below: str, gap: float, align: str) -> None:
    axes.text(time, gap, above, ha=align, va="bottom", fontsize=_POINTS)
    axes.text(time, -gap, below, ha=align, va="top", fontsize=_POINTS)


def _route(start: int, end: int, *, is_birth: bool) -> tuple[Any, float, tuple[float, float], str]:
    """Return an arrow's two ends and its bend, then its label's place and alignment."""
    if start == end and is_birth:
        return ((start - 0.09, 0.3), (start - 0.3, 0.09)), 1.6, (start - 0.3, 0.6), "center"
    if start == end:
        return ((start + 0.13, -0.28), (start - 0.13, -0.28)), -2.0, (start, -0.7), "center"
    if end == start + 1 and not is_birth:
        return ((start + _RADIUS, 0), (end - _RADIUS, 0)), 0, (start + 0.5, 0.15), "center"
    # Arcs to one stage nest, so each label goes beside its arc's tail, where there is room.
    span = abs(end - start)
    side = 1 if start > end else -1
    along = 0.22 / span
    label_at = (start - side * 0.14, _RADIUS + 4 * along * (1 - along) * _rise(span) + 0.05)
    ends = (start, _RADIUS), (end, _RADIUS)
    return ends, 2 * _rise(span) / (start - end), label_at, "left" if side > 0 else "right"


def _rise(span: int) -> float:
    return 0.2 * span


def _arrow(axes: Any, ends: Any, bend: float, style: Mapping[str, Any]) -> None:
    curve = f"arc3,rad={bend}"
    axes.add_patch(FancyArrowPatch(*ends, connectionstyle=curve, mutation_scale=14, **style))
