"""What to try when a claim is undecided."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.str import StrPrinter

from vitalrates.checks._intervals import enclose
from vitalrates.checks._names import RANGED
from vitalrates.checks._points import EXTREME, describe, points
from vitalrates.checks._statement import Fact, sides_of


class Wording(NamedTuple):
    """How a remedy is put, to a caller in Python or to the writer of a derivation."""

    ranges: str
    naming: str
    quotes_the_claim: bool


PYTHON = Wording(
    "give each bounded quantity its range, with given= or between(low, high, name)",
    "say so with where=",
    quotes_the_claim=True,
)


def advice(claim: Fact, problems: Sequence[Any], wording: Wording) -> str:
    """Say what could not be done, and what is most likely to settle it."""
    goal = "reduce {} to 0" if claim.kind == "=" else "find the sign of {}"
    failure = f"We could not {goal.format(text(claim.gap))}. " if wording.quotes_the_claim else ""
    return failure + _remedy(claim, problems, wording.ranges)


def text(e: sp.Expr) -> str:
    # To put the terms in order, SymPy would add up any endless sum.
    return _Printer({"order": "none" if e.has(*RANGED) else None}).doprint(e)


class _Printer(StrPrinter):
    def _print_Dummy(self, expr: sp.Dummy) -> str:
        return expr.name


def _remedy(claim: Fact, problems: Sequence[Any], ranges: str) -> str:
    whole = sides_of([problem.claim for problem in problems] or [claim])
    if floats := whole.atoms(sp.Float):
        return (
            f"The float {min(floats)} may have been rounded: write it exactly, with "
            "sympy.Rational, sympy.sqrt or sympy.exp."
        )
    if unknown := sorted(x.name for x in whole.free_symbols if x.is_Symbol and not x.is_real):
        return f"Try declaring {', '.join(unknown)} with positive=True or real=True."
    if unknown := sorted({f.name.strip("[]") for f in whole.atoms(AppliedUndef) if not f.is_real}):
        return f"Try a formula for {', '.join(unknown)}, or declaring it with positive=True."
    if whole.has(*RANGED, sp.Limit):
        return (
            "A sum, product, integral or limit has no closed form that is known to hold "
            f"throughout. Try to {ranges}, or to put numbers for some symbols."
        )
    for problem in () if whole.has(AppliedUndef) else problems:
        for point in filter(problem.allows, points(problem.symbols, range(EXTREME.start + 1))):
            if any(enclose(side, point) is None for side in problem.claim.sides):
                at = describe(problem.original(point))
                return f"We found no finite real value {at}".strip() + f": try to {ranges}."
    return (
        f"It may still be true. Try to {ranges}, to put numbers for some symbols, or to prove it "
        "in smaller steps, such as a derivative's sign and the value at one end."
    )
