"""The way to Z3, which loads it only when it is first needed."""

import sys
import warnings
from collections.abc import Iterable

import sympy as sp

from vitalrates.checks._names import UNEVALUATED
from vitalrates.checks._statement import Answer, Fact


def ask_z3(facts: Iterable[Fact], but_not: Fact | None = None, work: float = 1) -> Answer:
    """Z3 is loaded only now, since most claims never need it and a page must first fetch it."""
    try:
        from vitalrates.checks._z3 import satisfying
    except ImportError as error:
        warnings.warn(f"Z3 could not be loaded, so less can be decided: {error}", stacklevel=2)
        return Answer(None)
    return satisfying(facts, but_not, work)


def z3_version() -> dict[str, str]:
    """Return Z3's name and version, if it has been loaded."""
    module = sys.modules.get("vitalrates.checks._z3")
    return {"Z3": module.VERSION} if module else {}


def is_algebraic(e: sp.Basic) -> bool:
    powers = all(power.exp.is_Rational for power in e.atoms(sp.Pow))
    return powers and not e.has(sp.exp, sp.log, *UNEVALUATED)
