"""The one description of an exercise's answer."""

from __future__ import annotations

import base64
import sys
from typing import Any

from vitalrates.answers import _numbers
from vitalrates.answers._formulas import Formula
from vitalrates.answers._given import (
    BLANK,
    RIGHT,
    Feedback,
    Unreadable,
    flattened,
    is_blank,
    listed,
)
from vitalrates.answers._numbers import Number, Zone


def conceal(answer: Any) -> str:
    """Return the seal that a :class:`Question` needs for this answer."""
    parts = [
        str(part) if getattr(part, "free_symbols", None) else f"{_numbers.as_number(part):.7g}"
        for part in flattened(answer)
    ]
    return base64.b64encode(";".join(parts).encode()).decode().rstrip("=")[::-1]


class Question:
    """What an exercise asks for.

    Parameters
    ----------
    name
        The variable that holds the student's answer in a notebook.
    sealed
        What :func:`conceal` gave for the right answer.
    parts
        A :class:`Number` or a :class:`Formula` for each value in the answer.
    """

    def __init__(self, name: str, sealed: str, *parts: Number | Formula) -> None:
        self.name, self.sealed, self.parts = name, sealed, parts
        try:
            self._right = base64.b64decode(sealed[::-1] + "==").decode().split(";")
        except ValueError:
            raise ValueError(f"the seal of {name} is not one that conceal gave") from None
        if len(self._right) != len(parts):
            raise ValueError(f"{name} has {len(parts)} parts, and its seal has {len(self._right)}")

    def __repr__(self) -> str:
        return f"Question{(self.name, self.sealed, *self.parts)}"

    def check(self) -> Feedback:
        """Say whether the caller's variable holds the right answer."""
        return self.judge(sys._getframe(1).f_globals.get(self.name))

    def judge(self, answer: Any) -> Feedback:
        """Say whether `answer` is right. Each part may also be text, as typed on the site."""
        given, wanted = flattened(answer), "; then ".join(self.wanted())
        if all(map(is_blank, given)):
            return Feedback(False, f"Not answered yet. Set {self.name} to: {wanted}.")
        if len(given) != len(self.parts):
            size = "one value" if len(self.parts) == 1 else f"{len(self.parts)} values"
            return Feedback(False, f"Not yet. {self.name} should be {size}: {wanted}.")
        verdicts = [self._verdict(index, value) for index, value in enumerate(given)]
        if set(verdicts) == {RIGHT}:
            return Feedback(True, "Right.")
        said = [f"{part.label}: {v}." for part, v in zip(self.parts, verdicts, strict=True)]
        return Feedback(False, " ".join(["Not yet.", *said]))

    def forms(self) -> list[str]:
        """Return the form that each part should take: its unit and precision, or its symbols."""
        return [
            f"a formula in {listed(part.variables().values())}"
            if isinstance(part, Formula)
            else f"{part.unit}, to {part.precision(float(right))}".removeprefix(", ")
            for part, right in zip(self.parts, self._right, strict=True)
        ]

    def wanted(self) -> list[str]:
        """Return each part's label and form."""
        return [f"{p.label} ({form})" for p, form in zip(self.parts, self.forms(), strict=True)]

    def zones(self, index: int) -> list[Zone]:
        """Return what may be said of a number. The first zone that holds it decides."""
        numbers = {
            position: (part, float(self._right[position]))
            for position, part in enumerate(self.parts)
            if isinstance(part, Number)
        }
        part, right = numbers.pop(index)
        swaps = [
            Zone(
                value, other.tolerance(value), f"this fits “{other.label}”, so they may be swapped"
            )
            for other, value in numbers.values()
        ]
        return [Zone(right, part.tolerance(right), RIGHT), *swaps, *part.slips(right)]

    def _verdict(self, index: int, given: Any) -> str:
        part = self.parts[index]
        try:
            if is_blank(given):
                return BLANK
            if isinstance(part, Formula):
                return part.verdict(given, self._right[index])
            return _numbers.verdict(given, self.zones(index))
        except Unreadable as reason:
            return str(reason)
