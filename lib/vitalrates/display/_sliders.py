"""Sliders, and the frame that belongs to each setting of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from vitalrates.display._marks import Axis, Frame
from vitalrates.display.markup import one_line


class Slider:
    """A labelled control that steps through `values`.

    A choice of two, or of up to eight worded values, is drawn as buttons, so that all are in view.

    Parameters
    ----------
    values
        Numbers or words; or a mapping from the text shown to the value passed on.
    start
        The value at which it opens. The default is the first.
    """

    def __init__(
        self, label: str, values: Iterable[Any] | Mapping[str, Any], start: Any = None
    ) -> None:
        self.label = label
        if isinstance(values, Mapping):
            self.texts, self.values = list(values), [_tidy(v) for v in values.values()]
        else:
            self.values = [_tidy(value) for value in values]
            self.texts = [v if isinstance(v, str) else f"{v:g}" for v in self.values]
        if len(self.values) < 2 or len(set(self.texts)) < len(self.texts):
            raise ValueError(f"the slider {label!r} needs two or more values, all different")
        if start is not None and _tidy(start) not in self.values:
            raise ValueError(f"the slider {label!r} starts at {start}, which is not in its values")
        self.start = 0 if start is None else self.values.index(_tidy(start))

    @property
    def buttons(self) -> bool:
        """Whether it is drawn as buttons."""
        worded = all(text[:1].isalpha() for text in self.texts)
        return len(self.texts) <= (8 if worded else 2)


class Definition:
    """What an explorer shows, wherever it is shown."""

    def __init__(
        self,
        draw: Callable[..., Frame],
        sliders: Mapping[str, Slider],
        *,
        x: Axis,
        y: Axis,
        caption: str,
        alt: str,
        height: int = 320,
    ) -> None:
        self.draw, self.sliders, self.x, self.y = draw, dict(sliders), x, y
        self.caption, self.alt, self.height = one_line(caption), one_line(alt), height

    def frame(self, positions: Iterable[int] | None = None) -> Frame:
        """Return the frame with the sliders at these positions, by default where they start."""
        if positions is None:
            positions = (slider.start for slider in self.sliders.values())
        placed = zip(self.sliders.items(), positions, strict=True)
        return self.draw(**{name: slider.values[at] for (name, slider), at in placed})


def _tidy(value: Any) -> Any:
    """Turn NumPy scalars into Python's, and 0.30000000000000004 into 0.3."""
    value = value.item() if isinstance(value, np.generic) else value
    return float(f"{value:.12g}") if isinstance(value, float) else value
