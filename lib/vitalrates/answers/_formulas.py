"""Formulas, which agree if they have the same values."""

import cmath
import zlib
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from vitalrates._algebra import spelling
from vitalrates.answers._given import RIGHT, SIGN, WRONG, Unreadable, listed
from vitalrates.answers._values import Values, read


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

    def verdict(self, given: Any, right: str) -> str:
        """Return what is to be said of `given`."""
        names = {spelling(name): both[1] for both in self.variables().items() for name in both}
        (used, theirs), (needed, ours) = read(given, names), read(right, names)
        points = range(1, 6)
        got, wanted = (values(formula, names.values(), points) for formula in (theirs, ours))
        for sign, said in (1, RIGHT), (-1, SIGN):
            pairs = zip(got, wanted, strict=True)
            if all(cmath.isclose(sign * a, b, rel_tol=1e-7) for a, b in pairs):
                return said
        return lacking(sorted(needed - used)) if needed - used else WRONG


def lacking(symbols: list[str]) -> str:
    return f"it should depend on the symbol{'s' * (len(symbols) > 1)} {listed(symbols)}"


def values(
    formula: Callable[[Values], complex], symbols: Iterable[str], points: range
) -> list[complex]:
    """Return a formula's values at fixed points, where every symbol is between 0 and 1."""
    try:
        return [
            formula({s: 0.1 + 0.8 * zlib.crc32(f"{s} {point}".encode()) / 2**32 for s in symbols})
            for point in points
        ]
    except Unreadable:
        raise
    except (TypeError, ValueError, ArithmeticError, RecursionError):
        raise Unreadable("this formula has no value that can be worked out") from None
