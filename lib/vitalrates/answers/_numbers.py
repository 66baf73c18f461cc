"""Numbers: how they are typed, how near they must be, and the usual slips."""

import cmath
import math
import re
from decimal import Decimal
from typing import Any, NamedTuple

from vitalrates.answers._given import SIGN, WRONG, Unreadable

NOT_A_NUMBER = "this should be a number alone, such as 1324.2 or 1.3e3"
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


class Number(NamedTuple):
    """A part of an answer that is a number.

    It is right if it is less than 1 away in the last digit asked for.

    Parameters
    ----------
    label
        What it is, in plain text.
    unit
        Such as ``"in years"`` or ``"as a fraction"``.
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

    def slips(self, right: float) -> list[Zone]:
        """Return the wrong answers that have something to be said about them."""
        near, place = self.tolerance(right), self._last_place(right)
        zones = [Zone(-right, near, SIGN)]
        if abs(right) < 1 or self.kind == "growth":
            zones += [Zone(100 * right, 100 * near, PERCENTAGE)]
        if self.kind == "growth":
            zones += [Zone(k * (right - 1), k * near, NET_GROWTH) for k in (1, 100)]
            zones += [Zone(math.log(right), near, "this looks like r, and λ is wanted")]
        elif self.kind == "net":
            zones += [Zone(1 + right, near, "this looks like λ, so take away 1")]
        if 1 <= abs(right) < 1000:
            comma = "this is 1,000 times too large (for a decimal mark, use a point)"
            zones += [Zone(1000 * right, 1000 * near, comma)]
        precision = self.precision(right)
        for coarser in filter(None, (round(right, -place - 1), round(right, -place - 2))):
            zones += [Zone(coarser, near / 1000, f"rounded too far, so give it to {precision}")]
        close = min(8 * near, _JUST_UNDER * abs(right - (self.kind == "growth")) / 10)
        return [*zones, Zone(right, close, f"close, but not right to {precision}")]

    def _last_place(self, right: float) -> int:
        if self.kind not in _KINDS:
            raise ValueError(f"kind must be one of {_KINDS}, not {self.kind!r}")
        size = Decimal(repr(right)) - (self.kind == "growth")
        first = size.adjusted() if size else -1
        return 0 if self.kind == "whole" else first + 1 - self.figures


def verdict(given: Any, zones: list[Zone]) -> str:
    value = as_number(given)
    return next((zone.verdict for zone in zones if abs(value - zone.centre) < zone.radius), WRONG)


def as_number(given: Any) -> float:
    try:
        value = complex(_typed(given) if isinstance(given, str) else given)
    except (TypeError, ValueError, ArithmeticError):
        raise Unreadable(NOT_A_NUMBER) from None
    # NumPy gives a real eigenvalue as a complex number.
    if not cmath.isfinite(value) or abs(value.imag) > 1e-9 * abs(value.real):
        raise Unreadable(NOT_A_NUMBER)
    return value.real


def _typed(text: str) -> float:
    """Read a number as people type it. ``typed`` in the site's answers.js does the same."""
    text = re.sub("[−–]", "-", " ".join(text.lower().split()))
    text = re.sub(r" ?([-+%/]) ?", r"\1", re.sub(r" ?[x×*·] ?10(\^|\*\*)", "e", text))
    found = re.fullmatch(r"([-+]?)([\d.,' ]+)(e[-+]?\d+)?(?:/(\d+)|(%))?", text, flags=re.ASCII)
    if not found:
        raise ValueError(text)
    sign, digits, power, divisor, percent = found.groups("")
    # A comma that could separate thousands does so. Any other is a decimal mark.
    if re.fullmatch(r"[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?", digits):
        digits = re.sub("[, ']", "", digits)
    elif re.fullmatch(r"[1-9]\d{0,2}([. ']\d{3})+,\d+", digits):
        digits = re.sub("[. ']", "", digits)
    return float(sign + digits.replace(",", ".") + power) / float(
        divisor or (100 if percent else 1)
    )
