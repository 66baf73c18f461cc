"""Formulas, which agree if they have the same values."""

import cmath
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from vitalrates._algebra import spelling
from vitalrates.answers._given import RIGHT, SIGN, WRONG, Unreadable, listed
from vitalrates.answers._ranges import points
from vitalrates.answers._values import Values, read

NO_VALUE = "this formula has no value that can be worked out"


class Formula(NamedTuple):
    """A part of an answer that is a formula. It is right in any equivalent form.

    Parameters
    ----------
    label
        What it is, in plain text.
    symbols
        Their names, between spaces. In ``"r=r_max z"``, the student's variable ``r`` holds the
        symbol ``r_max``, and either name will do.
    """

    label: str
    symbols: str

    def variables(self) -> dict[str, str]:
        """Return the symbol that each of the student's variables holds."""
        return {both.split("=")[0]: both.split("=")[-1] for both in self.symbols.split()}

    def names(self) -> dict[str, str]:
        """Return the symbol that each spelling stands for."""
        return {spelling(name): both[1] for both in self.variables().items() for name in both}

    def positive(self, ranges: str) -> set[str]:
        """Return the symbols that are above zero throughout these ranges."""
        at = points(ranges, self.names())
        return {s for s in self.variables().values() if all(point[s] > 0 for point in at)}

    def verdict(
        self, given: Any, right: str, ranges: str = "", mistakes: Iterable[tuple[str, str]] = ()
    ) -> str:
        """Return what is to be said of `given`. Each mistake is a formula and its verdict."""
        names = self.names()
        at = points(ranges, names)
        (used, theirs), (needed, ours) = read(given, names), read(right, names)
        got, wanted = _values(theirs, at), _values(ours, at)
        known = [
            (wanted, RIGHT),
            *((_values(read(wrong, names)[1], at), said) for wrong, said in mistakes),
            ([-value for value in wanted], SIGN),
        ]
        for values, said in known:
            if _agree(got, values):
                return said
        return lacking(sorted(needed - used)) if needed - used else WRONG


def lacking(symbols: list[str]) -> str:
    return f"it should depend on the symbol{'s' * (len(symbols) > 1)} {listed(symbols)}"


def _values(formula: Callable[[Values], complex], at: list[Values]) -> list[complex]:
    """Return a formula's values, with NaN where a step overflows or divides by zero."""
    found = []
    for point in at:
        try:
            found.append(formula(point))
        except Unreadable:
            raise
        except (TypeError, ValueError, ArithmeticError, RecursionError):
            found.append(cmath.nan)
    if not any(map(cmath.isfinite, found)):
        raise Unreadable(NO_VALUE)
    return found


def _agree(ours: list[complex], theirs: list[complex]) -> bool:
    # A right formula may overflow at the far end of a range, so a few points may be left out.
    pairs = [both for both in zip(ours, theirs, strict=True) if all(map(cmath.isfinite, both))]
    enough = len(pairs) >= 0.75 * len(ours)
    return enough and all(cmath.isclose(a, b, rel_tol=1e-7) for a, b in pairs)
