"""Turns the arguments `given` and `where` into the hypotheses of a claim."""

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import sympy as sp
from sympy.core.assumptions import check_assumptions

from vitalrates.checks._cases import declared
from vitalrates.checks._domain import follows
from vitalrates.checks._names import (
    calculus_in,
    equations_in,
    reached,
    require_no_circle,
    spelled_out,
)
from vitalrates.checks._statement import Fact, Statement, sides_of
from vitalrates.checks._terms import exact, rational


def stated(claim: Fact, given: Any, where: Mapping[Any, Any] | None) -> Statement:
    """Return the claim with every hypothesis, those that its names and sums imply among them."""
    names = _formulas(where or {})
    facts = list(_facts(given))
    used = reached(sides_of([claim, *facts]), names)
    if names and not used:
        warnings.warn(
            f"where names nothing in the claim, which is {claim.left} {claim.relation} "
            f"{claim.right}. If SymPy has already differentiated it, the names were held fixed: "
            "write sympy.Derivative in place of diff.",
            stacklevel=4,
        )
    known = tuple(fact.mapped(lambda e: spelled_out(e, names)) for fact in facts)
    facts += equations_in({key: names[key] for key in used})
    for name, formula in names.items():
        # SymPy has already simplified the claim by the name's assumptions, perhaps to nothing.
        for fact in declared(name, formula) if name.is_Symbol else ():
            if not follows(fact.mapped(lambda e: spelled_out(e, names)), known):
                facts.append(fact)
    facts += _counts(claim, facts, names)
    return Statement(claim, tuple(dict.fromkeys(facts)), names)


def _formulas(where: Mapping[Any, Any]) -> dict[Any, Any]:
    formulas = {name: exact(formula) for name, formula in where.items()}
    for name, formula in formulas.items():
        if not isinstance(name, sp.Expr) or not name.free_symbols:
            raise ValueError(f"where has the key {name!r}; a key must be a symbol, or hold one")
        if formula.is_Matrix:
            raise ValueError(f"where makes {name} a list or matrix; it must be one expression")
        if name.is_Symbol and check_assumptions(formula, against=name) is False:
            raise ValueError(f"where makes {name} equal {formula}, against its assumptions")
    require_no_circle(formulas)
    return formulas


def _facts(given: Any) -> Iterator[Fact]:
    if isinstance(given, list | tuple | set | frozenset | Iterator | sp.And):
        parts = given.args if isinstance(given, sp.And) else given
        for part in sp.ordered(parts) if isinstance(given, set | frozenset) else parts:
            yield from _facts(part)
    elif isinstance(given, bool):
        raise ValueError(
            f"given holds {given}; write sympy.Eq(a, b) or sympy.Ne(a, b), not == or !="
        )
    elif given is sp.false:
        raise ValueError("the hypotheses cannot all hold: one is against its symbols' assumptions")
    elif isinstance(given, sp.Rel):
        fact = Fact(given.lhs, given.rel_op.replace("==", "="), given.rhs).mapped(exact)
        if fact.left.is_Matrix or fact.right.is_Matrix:
            raise ValueError(f"given holds {given}; compare one entry at a time")
        yield fact.mapped(rational)
    elif given is not sp.true and given is not None:
        raise ValueError(f"given holds {given!r}; a hypothesis must be a relation, such as N < K")


def _counts(claim: Fact, given: list[Fact], where: Mapping[Any, Any]) -> list[Fact]:
    """A symbol at which a sum ends must be a whole number."""
    whole = sides_of([claim, *given])
    totals = [step for step in calculus_in(whole, where) if isinstance(step, sp.Sum | sp.Product)]
    ends = (
        spelled_out(end, where) for total in totals for _, *pair in total.limits for end in pair
    )
    symbols = {rest for shift, rest in (end.as_coeff_Add() for end in ends) if shift.is_Integer}
    free = sp.Tuple(whole, *where.values()).free_symbols
    counts = (
        x for x in sp.ordered(symbols & free) if type(x) is sp.Symbol and x.is_integer is None
    )
    return [] if whole.has(sp.Piecewise) else [Fact(x, "whole") for x in counts]
