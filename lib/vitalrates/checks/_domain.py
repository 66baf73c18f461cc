"""What must hold for a claim, as it is written, to have a real value."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import combinations
from typing import Literal, NamedTuple

import sympy as sp

from vitalrates.checks._cases import cases
from vitalrates.checks._names import (
    CORNERED,
    RANGED,
    calculus_in,
    spelled_out,
    substituted,
    variables,
)
from vitalrates.checks._rewriting import settled
from vitalrates.checks._second_prover import ask_z3
from vitalrates.checks._signs import soon_shown, strict_sign
from vitalrates.checks._statement import Fact, Statement, Undecided, sides_of
from vitalrates.checks._work import FAILURES, Spent, allowance

# The sums, integrals and limits that a part lies within, outermost first.
Scope = tuple[sp.Expr, ...]
# Stands for a condition that no one relation states.
_UNSAID = Fact(sp.S.Zero, "!=")


class Condition(NamedTuple):
    """A fact about parts of the claim.

    It is `inner` if it must hold for each value of an index, and `necessary` if there is no value
    without it. A power can be real although its base is negative, and the square of abs(x) has a
    slope at 0.
    """

    fact: Fact
    about: Literal["divisor", "real", "count", "corner"]
    inner: bool = False
    necessary: bool = False


def unsettled(statement: Statement) -> list[Condition]:
    """Return the conditions that do not plainly follow from the hypotheses."""
    walk = _Walk(statement)
    return list(dict.fromkeys(c for side in statement.claim.sides for c in walk.of(side, (), ())))


def require_no_corner(statement: Statement) -> None:
    """Our slope has no value at a corner, so a hypothesis about it would rule the corner out."""
    _, given, where = statement
    for fact in given:
        if any(isinstance(step, sp.Derivative) for step in calculus_in(fact.sides, where)):
            others = tuple(other for other in given if other != fact)
            if any(c.about == "corner" for c in unsettled(Statement(fact, others, where))):
                raise Undecided(
                    "A hypothesis takes a derivative where there may be a corner, or a root of 0. "
                    "Try a hypothesis before it that keeps away from there."
                )


def follows(fact: Fact, given: tuple[Fact, ...]) -> bool:
    """Whether a short search shows the fact, in which every name has been spelled out."""
    if any(f.kind == fact.kind == "!=" and fact.gap in (f.gap, -f.gap) for f in given):
        return True
    # Solving an equation makes the formulas longer, and is seldom needed.
    for facts in dict.fromkeys([tuple(f for f in given if f.relation != "="), given]):
        with suppress(Spent, *FAILURES), allowance():
            if _follows(fact, facts):
                return True
    return False


@lru_cache(maxsize=10_000)
def _follows(fact: Fact, given: tuple[Fact, ...]) -> bool:
    tests = {
        "whole": lambda gap: gap.is_integer,
        "real": lambda gap: gap.is_real or strict_sign(gap),
        "!=": strict_sign,
        ">": lambda gap: soon_shown(gap, True),
        ">=": lambda gap: soon_shown(gap, False),
    }
    gaps = (settled(substituted(fact.gap, case.values)) for case in cases(given))
    return all(tests[fact.kind](gap) for gap in gaps)


class _Walk:
    def __init__(self, statement: Statement) -> None:
        self.where = statement.where
        self.given = tuple(fact.mapped(self.spelled) for fact in statement.given)
        self.seen: set[tuple[sp.Basic, Scope, tuple[sp.Symbol, ...]]] = set()

    def spelled(self, e: sp.Expr) -> sp.Expr:
        return spelled_out(e, self.where)

    def of(self, e: sp.Basic, scope: Scope, sloping: tuple[sp.Symbol, ...]) -> Iterator[Condition]:
        if (e, scope, sloping) in self.seen:
            return
        self.seen.add((e, scope, sloping))
        if e.is_Symbol and e in self.where:
            yield from self.of(self.where[e], scope, sloping)
        elif isinstance(e, sp.Derivative):
            yield from self.of(self.where.get(e, e.expr), scope, (*sloping, *e.variables))
        elif isinstance(e, sp.Limit):
            yield from self.of(e.args[0], (*scope, e), sloping)
            yield from self.of(e.args[2], scope, sloping)
        elif isinstance(e, RANGED):
            *inner, (index, *ends) = e.limits
            body = e.func(e.function, *inner) if inner else e.function
            yield from self.of(body, (*scope, e) if ends else scope, sloping)
            for end in ends:
                yield from self.of(end, scope, sloping)
        else:
            for part in e.args:
                yield from self.of(part, scope, sloping)
        for need in self.needs(e, scope, sloping):
            inner = self.varies(need.fact, *(variables(step)[-1] for step in scope))
            if not self.shown(need.fact, scope, with_z3=inner and need.about == "real"):
                yield need._replace(inner=inner)

    def varies(self, fact: Fact, *xs: sp.Symbol) -> bool:
        return bool(xs and {*xs} & fact.mapped(self.spelled).sides.free_symbols)

    def needs(
        self, e: sp.Basic, scope: Scope, sloping: tuple[sp.Symbol, ...]
    ) -> Iterator[Condition]:
        if isinstance(e, sp.log):
            yield Condition(Fact(e.args[0], ">"), "real", necessary=True)
        elif isinstance(e, sp.Pow):
            base, fixed = Fact(e.base, "!="), bool(self.spelled(e.exp).is_Rational)
            whole = self.shown(Fact(e.exp, "whole"), scope)
            if not whole:
                yield Condition(Fact(e.base, ">="), "real", necessary=fixed)
            if not self.shown(Fact(e.exp, ">="), scope):
                yield Condition(base, "divisor", necessary=fixed)
            if not (whole and fixed) and self.varies(base, *sloping):
                yield Condition(base, "corner")
        elif isinstance(e, sp.Abs | sp.Min | sp.Max):
            for a, b in combinations([*e.args, sp.S.Zero][: max(2, len(e.args))], 2):
                if self.varies(corner := Fact(a, "!=", b), *sloping):
                    yield Condition(corner, "corner")
        elif isinstance(e, CORNERED):
            partial = isinstance(e, sp.Piecewise) and e.args[-1].cond != sp.true
            if partial or self.varies(Fact(e, "real"), *sloping):
                yield Condition(_UNSAID, "corner")
        elif isinstance(e, sp.Sum | sp.Product):
            _, first, last = e.limits[-1]
            for end in (end for end in (first, last) if not end.is_infinite):
                yield Condition(Fact(end, "whole"), "count", necessary=True)
            if not (first.is_infinite or last.is_infinite):
                before = first - 1 if first.is_Integer else sp.Add(first, -1, evaluate=False)
                yield Condition(Fact(last, ">=", before), "count")

    def shown(self, fact: Fact, scope: Scope, with_z3: bool = False) -> bool:
        """Whether the fact follows for each value of the indices that it lies within."""
        if fact.kind == "whole" and fact.left.is_Number:
            return bool(fact.left.is_Integer)
        facts = [fact.mapped(self.spelled)]
        for depth, step in enumerate(reversed(scope)):
            index, k = variables(step)[-1], sp.Dummy("k", dummy_index=-depth - 1, real=True)
            if index not in sides_of(facts).free_symbols:
                continue
            if not isinstance(step, sp.Limit):
                place, conditions = _within(step, k, *map(self.spelled, step.limits[-1][1:]))
            elif facts[1:] or facts[0].kind == "whole":
                place, conditions = _on_the_way(k, self.spelled(step.args[2]), str(step.args[3]))
            else:
                # Only values near its end matter to a limit.
                sign = sp.sign(facts[0].gap) ** (2 if facts[0].kind == "!=" else 1)
                facts = [Fact(sp.Limit(sign, index, self.spelled(step.args[2]), step.args[3]), ">")]
                continue
            facts = [f.mapped(_putting(index, place)) for f in facts] + conditions
        given = (*self.given, *facts[1:])
        return follows(facts[0], given) or (with_z3 and ask_z3(given, facts[0]).exists is False)


def _putting(x: sp.Symbol, value: sp.Expr) -> Callable[[sp.Expr], sp.Expr]:
    return lambda e: substituted(e, {x: value})


def _on_the_way(k: sp.Symbol, to: sp.Expr, side: str) -> tuple[sp.Expr, list[Fact]]:
    """Like :func:`_within`, for a limit. One at infinity may be of a sequence."""
    if to.is_infinite:
        return sp.sign(to) * k, [Fact(k, "whole"), Fact(k, ">")]
    return to + k, [Fact(k, {"+": ">", "-": "<"}.get(side, "!="))]


def _within(
    step: sp.Expr, k: sp.Symbol, first: sp.Expr, last: sp.Expr
) -> tuple[sp.Expr, list[Fact]]:
    """Return a formula in `k` that runs through a range, and what holds of `k`."""
    if not isinstance(step, sp.Integral):
        return k, [Fact(k, "whole"), Fact(k, ">=", first), Fact(k, "<=", last)]
    if last == sp.oo or first == -sp.oo:
        return k, [Fact(k, ">", first), Fact(k, "<", last)]
    if first.is_infinite or last.is_infinite:
        return k, []
    # Either end may be the greater.
    return first + k * (last - first), [Fact(k, ">"), Fact(k, "<", sp.S.One)]
