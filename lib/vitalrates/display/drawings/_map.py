"""A sketch map of Georges Bank."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from vitalrates.display._style import BLUE, GREY, INK, PAPER, RED
from vitalrates.display.drawings import _curves
from vitalrates.display.drawings._painting import add, artwork, sheet

_WEST, _NORTH, _SOUTH = -72.3, 45.05, 39.85
_HEIGHT = 720
_KM_PER_DEGREE = 111.2

_UNITS_PER_DEGREE = _HEIGHT / (_NORTH - _SOUTH)
_SHRINK = np.cos(np.radians((_NORTH + _SOUTH) / 2))
_PROJECTION = Affine2D().translate(-_WEST, -_NORTH).scale(_SHRINK, -1).scale(_UNITS_PER_DEGREE)


def georges_bank() -> Figure:
    """Draw Georges Bank, the coasts beside it and the US-Canada boundary, as a sketch map."""
    canvas, axes = sheet(_HEIGHT, "#5ba7d140")
    degrees = _PROJECTION + axes.transData
    chart = artwork("georges_bank")

    def draw(name: str, *, closed: bool = True, **style: Any) -> None:
        path = _curves.path(chart["curves"][name], closed=closed)
        add(axes, _PROJECTION.transform_path(path), **style).set_clip_path(axes.patches[0])

    draw("deep_ocean", fc=BLUE, alpha=0.16)
    draw("bank", fc="#2fd0b555", ec="#12907c", lw=3, ls=(0, (0.1, 2)))
    draw("land", fc=PAPER)
    draw("land", fc="#97a37c66", ec=GREY, lw=1.4)
    draw("boundary", closed=False, ec=RED, lw=3.4, ls=(0, (3, 2.4)))
    for words, label in chart["labels"].items():
        style = {"fontsize": 11, "ha": "center", "va": "center"} | label.get("style", {})
        x, y = label["at"]
        axes.text(x, y, words, transform=degrees, **style)
        if "dot" in label:
            axes.plot(*label["dot"], "o", color=INK, markersize=4, transform=degrees)

    end = 40 + 100 / _KM_PER_DEGREE * _UNITS_PER_DEGREE
    axes.plot([40, 40, end, end], [682, 690, 690, 682], color=INK, lw=1.2, gid="scale")
    axes.text((40 + end) / 2, 674, "100 km", fontsize=11, ha="center")
    north = {"arrowstyle": "-|>", "color": INK}
    axes.annotate("N", (40, 26), (40, 100), fontsize=11, ha="center", arrowprops=north)
    return canvas
