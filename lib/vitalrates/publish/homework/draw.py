"""The made-up numbers of one sheet."""

import math
import random
from statistics import NormalDist
from typing import Any


class Draw:
    """Random numbers, rounded as a sheet prints them, so that its answers follow from its text."""

    def __init__(self, seed: int, chapter: str) -> None:
        # Python promises the same stream from `random()` in every version; NumPy's Generator
        # does not. Each sheet has its own, so that a change to one leaves the others alone.
        self._share = random.Random(f"{seed} {chapter}").random

    def between(self, low: float, high: float) -> float:
        return float(low + (high - low) * self._share())

    def decimal(self, low: float, high: float, places: int = 2) -> float:
        return round(self.between(low, high), places)

    def whole(self, low: float, high: float, step: int = 1) -> int:
        return step * round(self.between(low, high) / step)

    def normal(self) -> float:
        return NormalDist().inv_cdf(self.between(0.001, 0.999))

    def either_side(self, value: float) -> float:
        """Return a threshold that is as often above `value` as below, and never very near."""
        factor = self.between(1.08, 1.3)
        return figures(value * factor if self._share() < 0.5 else value / factor, 2)


def figures(value: Any, count: int = 3) -> float:
    """Round to significant figures. A result with no decimals prints with none."""
    places = count - 1 - math.floor(math.log10(abs(value)))
    rounded = round(float(value), places)
    return rounded if places > 0 else int(rounded)
