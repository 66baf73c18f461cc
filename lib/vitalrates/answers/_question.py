"""The one description of an exercise's answer."""

import base64
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from vitalrates.answers._formulas import Formula
from vitalrates.answers._given import (
    BLANK,
    RIGHT,
    WRONG,
    Feedback,
    Unreadable,
    flattened,
    is_blank,
    listed,
)
from vitalrates.answers._numbers import Number, Zone
from vitalrates.answers._ranges import points
from vitalrates.answers._typed_numbers import as_number


def conceal(answer: Any) -> str:
    """Return the seal that a :class:`Question` or a :class:`Mistake` needs for this answer."""
    text = ";".join(map(_written, flattened(answer)))
    return base64.b64encode(text.encode()).decode().rstrip("=")[::-1]


def _written(part: Any) -> str:
    if part is None:
        return ""
    return str(part) if getattr(part, "free_symbols", None) else f"{as_number(part):.7g}"


class Mistake(NamedTuple):
    """A wrong answer that a question recognises.

    Parameters
    ----------
    sealed
        What :func:`conceal` gave for it, with ``None`` for each part that it leaves right.
    looks_like
        What went wrong, in words that follow "this looks like" and do not give the answer.
    """

    sealed: str
    looks_like: str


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
    given
        The range of each symbol in the formulas, as in ``"r > 0, 0 < p < r, x real"``. A bound may
        use the symbols before it. Without this, every symbol is between 0 and 1.
    mistakes
        The wrong answers that have an explanation of their own.
    """

    def __init__(
        self,
        name: str,
        sealed: str,
        *parts: Number | Formula,
        given: str = "",
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        self.name, self.sealed, self.parts = name, sealed, parts
        self.given, self.mistakes = given, list(mistakes)
        self._right = self._opened(sealed)
        if "" in self._right:
            raise ValueError(f"the seal of {name} lacks a value")
        self._wrong = [(self._opened(seal), f"this looks like {why}") for seal, why in mistakes]
        for part in parts:
            if isinstance(part, Formula):
                points(given, part.names())

    def __repr__(self) -> str:
        options = {"given": self.given, "mistakes": self.mistakes}
        named = [f"{option}={value!r}" for option, value in options.items() if value]
        return f"Question({', '.join([*map(repr, (self.name, self.sealed, *self.parts)), *named])})"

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
        verdicts = self.verdicts(given)
        if set(verdicts) == {RIGHT}:
            return Feedback(True, "Right.")
        said = [f"{part.label}: {v}." for part, v in zip(self.parts, verdicts, strict=True)]
        return Feedback(False, " ".join(["Not yet.", *said]))

    def verdicts(self, values: Sequence[Any]) -> list[str]:
        """Return what is said of each part, given a value for each."""
        return [self._verdict(index, value) for index, value in enumerate(values)]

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
        mistakes = []
        for wrong, said in self._mistakes_in(index):
            zone = part.mistaken(right, float(wrong), said)
            # Where another cause gives the same number, the student hears of both.
            if any(map(zone.meets, swaps)):
                said += " (unless two answers are swapped)"
            elif any(map(zone.meets, part.roundings(right))):
                said += " (if not, keep more digits)"
            mistakes.append(zone._replace(verdict=said))
        return [Zone(right, part.tolerance(right), RIGHT), *mistakes, *swaps, *part.slips(right)]

    def _opened(self, sealed: str) -> list[str]:
        try:
            values = base64.b64decode(sealed[::-1] + "==").decode().split(";")
        except ValueError:
            raise ValueError(f"the seal of {self.name} is not one that conceal gave") from None
        if len(values) != len(self.parts):
            raise ValueError(
                f"{self.name} has {len(self.parts)} parts, and its seal has {len(values)}"
            )
        return values

    def _mistakes_in(self, index: int) -> list[tuple[str, str]]:
        return [(values[index], said) for values, said in self._wrong if values[index]]

    def _verdict(self, index: int, given: Any) -> str:
        part = self.parts[index]
        try:
            if is_blank(given):
                return BLANK
            if isinstance(part, Formula):
                return part.verdict(given, self._right[index], self.given, self._mistakes_in(index))
            value = as_number(given, part.units())
        except Unreadable as reason:
            return str(reason)
        near = (zone for zone in self.zones(index) if abs(value - zone.centre) < zone.radius)
        return next((zone.verdict for zone in near), WRONG)
