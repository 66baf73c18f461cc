"""A purse seine set round dolphins and the tuna beneath them."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from vitalrates.display._style import INK, ORANGE, RED
from vitalrates.display.drawings import _curves
from vitalrates.display.drawings._painting import add, paint, sheet

# The net's rims, as the centre and half-axes of an ellipse.
_FLOATS = np.array([375, 204, 345, 66])
_RINGS = np.array([375, 504, 205, 32])
_CABLE = "580,504 660,430 714,320 738,205"

# Each animal's snout, length and tilt.
_DOLPHINS = ((80, 208, 195, -5), (290, 176, 180, 0), (450, 230, 195, -5))
_TUNA = (
    (115, 335, 140, 2),
    (290, 322, 135, -3),
    (465, 338, 140, 3),
    (215, 412, 140, -2),
    (390, 412, 135, 2),
)

# Each label's words and place, then its leader.
_LABELS = (
    ("Dolphins at the surface show\nthe crew where the tuna are", (22, 50), "310,86 330,156"),
    ("Yellowfin tuna\nswim beneath\nthe dolphins", (775, 342), "766,344 610,344"),
    ("A wall of net\nsurrounds both", (775, 445), "766,445 618,445"),
    ("A cable draws the bottom shut and traps them together", (22, 588), "300,568 312,538"),
)


def purse_seine() -> Figure:
    """Draw why a net set for tuna catches dolphins. The animals and ship are not to scale."""
    canvas, axes = sheet(615, "#5ba7d114")
    paint(axes, "sea")
    for patch in axes.patches[1:]:
        patch.set_clip_path(axes.patches[0])
    _net(axes, np.pi, alpha=0.1)
    for x, y, length, tilt in _TUNA:
        paint(axes, "yellowfin", (x, y), length, tilt=tilt)
    for x, y, length, tilt in _DOLPHINS:
        paint(axes, "small_dolphin", (x, y), length, tilt=tilt, arch=45)
    _net(axes, 0, alpha=0.28)
    add(axes, _curves.path(_CABLE, closed=False), ec=RED, lw=3)
    paint(axes, "seiner", (708, 208), 272)
    for words, place, leader in _LABELS:
        axes.text(*place, words, fontsize=11, va="center")
        add(axes, _curves.path(leader, closed=False), ec=INK, lw=1.5)
    return canvas


def _net(axes: Axes, start: float, alpha: float) -> None:
    """Draw the half of the net that begins at the angle `start`."""
    # The wall hangs straight at first, and curves in toward the rings.
    depths = np.linspace(0, 1, 13)[:, None] ** np.array([1, 1, 2.8, 1])
    x, y, across, down = (_FLOATS + (_RINGS - _FLOATS) * depths).T[..., None]
    angles = start + np.linspace(0, np.pi, 31)
    knots = np.stack([x + across * np.cos(angles), y + down * np.sin(angles)], axis=-1)
    border = np.vstack([knots[0], knots[:, -1], knots[-1, ::-1], knots[::-1, 0]])
    add(axes, Path(border), fc=INK, alpha=0.05)
    threads = [
        Path(np.diagonal(side, offset).T)
        for side in (knots, knots[:, ::-1])
        for offset in range(2 - len(depths), len(angles) - 1, 2)
    ]
    add(axes, Path.make_compound_path(*threads), ec=INK, lw=0.9, alpha=alpha)
    add(axes, Path(knots[-1]), ec=RED, lw=3)
    add(axes, Path(knots[0]), ec=ORANGE, lw=7.5, ls=(0, (0.4, 1.45)))
