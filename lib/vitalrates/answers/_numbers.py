"""Numbers: how near they must be, and the usual slips."""

import math
from decimal import Decimal
from typing import NamedTuple

from vitalrates.answers._given import SIGN
from vitalrates.answers._units import Units, units

PERCENTAGE = "this looks like a percentage, so divide it by 100"
NET_GROWTH = "this looks like the net growth, λ − 1, and λ itself is wanted"
_KINDS = ("plain", "growth", "net", "whole")
_WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
# No decimal that a person types is this share of a tolerance, so no verdict rests on the last bit.
_JUST_UNDER = 1 - 1 / 3000


class Zone(NamedTuple):
    """What is said of a number within `radius` of `centre`."""

    centre: float
    radius: float
    verdict: str

    def meets(self, other: "Zone") -> bool:
        return abs(self.centre - other.centre) < self.radius + other.radius


class Number(NamedTuple):
    """A part of an answer that is a number.

    It is right if it is less than 1 away in the last digit asked for.

    Parameters
    ----------
    label
        What it is, in plain text.
    unit
        Such as ``"in years"``, ``"in thousand tonnes a year"`` or ``"as a fraction of capacity"``.
        An answer may end in this unit, and in no other.
    figures
        How many significant figures are asked for.
    kind
        ``"growth"`` for a growth rate λ, whose figures are those of its distance from 1.
        ``"net"`` for λ − 1, which may be mistaken for λ.
        ``"whole"`` for a count, which must be the nearest whole number.
    """

    label: str
    unit: str = ""
    figures: int = 3
    kind: str = "plain"

    def precision(self, right: float) -> str:
        """Return the precision in words."""
        if self.kind == "whole":
            return "the nearest whole number"
        if self.kind == "growth":
            return f"{_WORDS[-self._last_place(right)]} decimal places"
        return f"{_WORDS[self.figures]} significant figures"

    def tolerance(self, right: float) -> float:
        """Return how far from `right` an answer may be."""
        return 10.0 ** self._last_place(right) * _JUST_UNDER / (2 if self.kind == "whole" else 1)

    def units(self) -> Units:
        """Return the units that may follow the number."""
        return units(self.unit, yearly=self.kind in ("growth", "net"))

    def mistaken(self, right: float, wrong: float, verdict: str) -> Zone:
        """Return the answers that are `wrong`, rounded as the question asks."""
        place = self._last_place(right if self.kind == "growth" else wrong)
        return Zone(wrong, 10.0**place / 2 / _JUST_UNDER, verdict)

    def roundings(self, right: float) -> list[Zone]:
        """Return the right answer with one digit too few, and with two."""
        place, near = self._last_place(right), self.tolerance(right)
        said = f"this may be rounded too far, so give it to {self.precision(right)}"
        coarser = round(right, -place - 1), round(right, -place - 2)
        return [Zone(value, near / 1000, said) for value in coarser if value]

    def slips(self, right: float) -> list[Zone]:
        """Return the wrong answers that have something to be said about them."""
        near, allowed = self.tolerance(right), self.units()
        zones = [Zone(-right, near, SIGN)]
        if abs(right) < 1 or self.kind == "growth":
            zones += [Zone(100 * right, 100 * near, PERCENTAGE)]
        if self.kind == "growth":
            zones += [Zone(k * (right - 1), k * near, NET_GROWTH) for k in (1, 100)]
            zones += [Zone(math.log(right), near, "this looks like r, and λ is wanted")]
        elif self.kind == "net":
            zones += [Zone(1 + right, near, "this looks like λ, so take away 1")]
        if allowed.in_thousands:
            zones += [Zone(k * right, k * near, allowed.refusal) for k in (1000, 0.001)]
        elif 1 <= abs(right) < 1000:
            comma = "this looks 1,000 times too large (for a decimal mark, use a point)"
            zones += [Zone(1000 * right, 1000 * near, comma)]
        close = min(8 * near, _JUST_UNDER * abs(right - (self.kind == "growth")) / 10)
        nearly = Zone(right, close, f"close, but not right to {self.precision(right)}")
        return [*zones, *self.roundings(right), nearly]

    def _last_place(self, right: float) -> int:
        if self.kind not in _KINDS:
            raise ValueError(f"kind must be one of {_KINDS}, not {self.kind!r}")
        size = Decimal(repr(right)) - (self.kind == "growth")
        first = size.adjusted() if size else -1
        return 0 if self.kind == "whole" else first + 1 - self.figures
