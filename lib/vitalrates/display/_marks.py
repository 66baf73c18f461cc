"""What an explorer can draw. Labels are plain text: write λ, not LaTeX."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vitalrates.display._style import COLOURS, GREY


@dataclass(frozen=True)
class Axis:
    """An axis.

    Attributes
    ----------
    label
        With its unit.
    limits
        Fixed limits let the reader see a curve move. Without them the axis follows the data.
    whole
        Put ticks at whole numbers only, without a thousands separator: for years and ages.
    """

    label: str
    limits: tuple[float, float] | None = None
    log: bool = False
    whole: bool = False


@dataclass(frozen=True)
class _Series:
    x: ArrayLike
    y: ArrayLike
    label: str
    colour: str | None = None

    def coordinates(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        x, y = (np.atleast_1d(np.asarray(values, dtype=float)) for values in (self.x, self.y))
        if x.ndim != 1 or x.shape != y.shape:
            raise ValueError(f"{self.label!r} has x of shape {x.shape} and y of shape {y.shape}")
        return x, y


@dataclass(frozen=True)
class Line(_Series):
    """A line through the points in their order. A NaN breaks it."""

    dashed: bool = False
    width: float = 2
    kind: ClassVar[str] = "line"


@dataclass(frozen=True)
class Points(_Series):
    """Dots, `size` pixels across."""

    size: float = 9
    opacity: float = 1
    kind: ClassVar[str] = "points"


@dataclass(frozen=True)
class Bars(_Series):
    """Bars that rise from 0, `width` wide in the units of x."""

    width: float = 0.8
    kind: ClassVar[str] = "bars"


@dataclass(frozen=True)
class _Rule:
    at: float
    label: str
    colour: str | None = GREY


@dataclass(frozen=True)
class HLine(_Rule):
    """A dashed horizontal reference line."""

    kind: ClassVar[str] = "hline"


@dataclass(frozen=True)
class VLine(_Rule):
    """A dotted vertical reference line."""

    kind: ClassVar[str] = "vline"


Mark = Line | Points | Bars | HLine | VLine


@dataclass(frozen=True)
class Frame:
    """What an explorer shows at one setting of its sliders.

    Attributes
    ----------
    marks
        The same kinds, labels and colours at every setting. A mark with nothing to show has empty
        arrays, or NaN for `at`. An empty label keeps it out of the legend.
    readout
        Key values, already formatted, under their names.
    """

    marks: Sequence[Mark]
    readout: Mapping[str, str] = field(default_factory=dict)

    def colours(self) -> list[str]:
        """Return each mark's colour, giving the next unused hue to a mark that names none."""
        named = {mark.colour for mark in self.marks}
        spare = [colour for colour in COLOURS if colour not in named]
        if sum(mark.colour is None for mark in self.marks) > len(spare):
            raise ValueError("there are more marks than colours; give some of them a colour")
        return [mark.colour or spare.pop(0) for mark in self.marks]


def coordinates(mark: Mark) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return a mark's x and y. A reference line has NaN for the one that it spans."""
    if isinstance(mark, HLine):
        return np.array([np.nan]), np.array([float(mark.at)])
    if isinstance(mark, VLine):
        return np.array([float(mark.at)]), np.array([np.nan])
    return mark.coordinates()
