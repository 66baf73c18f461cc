"""Hypotheses turned into substitutions, since SymPy can assume nothing but a symbol's sign.

With 0 < N < K, the symbol N becomes K w/(1 + w), where w is any positive number. The cases that
result cover all that the hypotheses allow. One that cannot be solved stays a condition of its case.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

import sympy as sp

from vitalrates.checks._evident import evident
from vitalrates.checks._names import UNEVALUATED, substituted
from vitalrates.checks._points import holds
from vitalrates.checks._rewriting import settled
from vitalrates.checks._signs import soon_shown, strict_sign
from vitalrates.checks._statement import Fact, sides_of
from vitalrates.checks._steering import factored, symbols_of
from vitalrates.checks._terms import Share, Weight
from vitalrates.checks._work import expanded

_MOST_CASES = 32
_REVERSED = {">": "<", ">=": "<=", "<": ">", "<=": ">=", "=": "="}
_DECLARED = {
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}
# Past the numbers that other parts of the prover give their own Dummies.
_FIRST_INDEX = 10_000


class Case(NamedTuple):
    """The value of each of the user's symbols in terms of ours, and what else must hold."""

    values: Mapping[sp.Symbol, sp.Expr]
    facts: tuple[Fact, ...]

    def mapped(self, change: Callable[[Any], Any]) -> "Case":
        values = {x: change(value) for x, value in self.values.items()}
        return Case(values, tuple(fact.mapped(change) for fact in self.facts))


def declared(x: sp.Expr, value: sp.Expr) -> list[Fact]:
    """Return what the assumptions of `x` say, said of `value`."""
    signs = [Fact(value, sign) for word, sign in _DECLARED.items() if getattr(x, f"is_{word}")]
    whole = (value + 1) / 2 if x.is_odd else value / 2 if x.is_even else value
    facts = [*signs[:1], *([Fact(whole, "whole")] if x.is_integer else [])]
    return facts or ([Fact(value, "real")] if x.is_real else [])


@lru_cache(maxsize=1000)
def cases(facts: tuple[Fact, ...], ranges: bool = True) -> tuple[Case, ...]:
    """Return cases that cover all that the facts allow. There are none if that is nothing.

    Without `ranges`, only signs and equations are solved, which suits Z3.
    """
    symbols = symbols_of(sides_of(facts))
    ours = {}
    for index, x in enumerate(symbols, _FIRST_INDEX):
        kind = Share if isinstance(x, Weight) else sp.Dummy
        ours[x] = kind(x.name, dummy_index=index, **{"real": True, **x.assumptions0})
    ordered = sorted(facts, key=_urgency)
    start = Case(ours, tuple(fact.mapped(lambda e: substituted(e, ours)) for fact in ordered))
    done: list[Case] = []
    waiting = [start]
    # Solving one hypothesis can add another, so the steps are counted.
    steps = count(-_MOST_CASES * (4 + 2 * len(facts)))
    while waiting:
        if (case := _pruned(waiting.pop())) is None:
            continue
        room = _MOST_CASES - len(done) - len(waiting)
        splits = (split for split in _splits(case, ranges) if len(split) <= room)
        if next(steps) < 0 and (split := next(splits, None)) is not None:
            waiting += reversed(split)
        else:
            done.append(case)
    return tuple(done)


def _urgency(fact: Fact) -> int:
    """Signs come first, since all else is solved with them, then equations, then the rest."""
    simple = all(side.is_Atom for side in fact.sides)
    if fact.relation in ("whole", "real"):
        return 0
    if fact.relation == "=":
        return 2
    return 1 if simple and 0 in fact.sides else 3 if simple else 4


def _pruned(case: Case) -> Case | None:
    """Return the case without the facts that now go without saying, or None if one is false."""
    kept = []
    for fact in case.facts:
        fact = fact.mapped(settled)
        if fact.sides.has(sp.nan, sp.zoo):
            return None
        truth = _truth(fact)
        if truth is False:
            return None
        kept += [] if truth else [fact]
    return Case(case.values, tuple(kept))


@lru_cache(maxsize=10_000)
def _truth(fact: Fact) -> bool | None:
    gap, kind = fact.gap, fact.kind
    if gap.is_infinite:
        return kind == "!=" or (kind in (">", ">=") and gap == sp.oo)
    if kind in ("whole", "real"):
        known = gap.is_integer if kind == "whole" else gap.is_real
        return known if known or gap.is_number else None
    if gap.is_number and not gap.has(*UNEVALUATED):
        return holds(fact, {})
    for form in (gap, factored(gap)) if not gap.has(*UNEVALUATED) else ():
        if form == 0:
            return kind in ("=", ">=")
        if kind in ("=", "!=") and (evident(form, True) or evident(-form, True)):
            return kind == "!="
        if kind in (">", ">=") and evident(form, kind == ">"):
            return True
        if kind in (">", ">=") and evident(-form, kind == ">="):
            return False
    return None


def _splits(case: Case, ranges: bool) -> Iterator[list[Case]]:
    """Yield ways to be rid of one fact, by solving it for one symbol."""
    for fact in (fact for fact in case.facts if fact.kind in (">", ">=")):
        # From 0 < N < K comes first that K is positive, which an equation may need.
        low, x = fact.sides if "<" in fact.relation else reversed(fact.sides)
        if x.is_Symbol and low.is_Atom and low.is_positive and x.is_nonnegative is None:
            yield [_with(case, x, _like(x, **{**x.assumptions0, "positive": True}))]
    for fact in case.facts:
        rest = Case(case.values, tuple(other for other in case.facts if other is not fact))
        if fact.kind == "whole" and (x := fact.left).is_Symbol:
            yield [_with(rest, x, _like(x, **{**x.assumptions0, "integer": True}))]
        if fact.kind not in ("=", ">", ">=") or fact.sides.has(*UNEVALUATED):
            continue
        if not ranges and _urgency(fact) > 2:
            continue
        # What is written on the left is the subject.
        for x in dict.fromkeys([*symbols_of(fact.left), *symbols_of(fact.right)]):
            solved = _isolated(fact.gap, fact.kind, x)
            if solved and (values := _values(x, *solved)):
                yield [_with(rest, x, value, *more) for value, *more in values]


def _with(case: Case, x: sp.Symbol, value: sp.Expr, *more: Fact) -> Case:
    case = case.mapped(lambda e: substituted(e, {x: value}))
    return Case(case.values, (*more, *case.facts))


def _like(x: sp.Dummy, kind: Any = sp.Dummy, **assumptions: bool) -> sp.Dummy:
    return kind(x.name, dummy_index=x.dummy_index, **assumptions)


def _values(x: sp.Dummy, relation: str, bound: sp.Expr) -> list[tuple[Any, ...]]:
    """Return values that cover `x` on one side of a bound, each with what else must then hold."""
    if relation == "=":
        return [(bound, *declared(x, bound))]
    s, strict = 1 if relation[0] == ">" else -1, len(relation) == 1
    if x.is_integer:
        if bound.is_Rational:
            bound = s * (sp.floor(s * bound) + 1 if strict else sp.ceiling(s * bound))
        elif not bound.is_integer:
            return []
        elif strict:
            bound += s
        if s < 0 and x.is_nonnegative and bound.is_number:
            few = range(int(bound) + 1) if bound < _MOST_CASES // 4 else ()
            return [(value, *declared(x, value)) for value in map(sp.Integer, few)]
        step = _like(x, integer=True, positive=True)
        # A count from 1 is left a bare symbol, which SymPy knows most about.
        step = step - 1 if bound == s else _like(x, integer=True, nonnegative=True)
    elif s < 0 and x.is_nonnegative:
        weight = _like(x, Share, **{"positive" if x.is_positive else "nonnegative": True})
        if not (strict or soon_shown(bound, True)):
            return []
        ends = [] if strict else [bound]
        return [(value, Fact(bound, ">")) for value in (bound * weight / (1 + weight), *ends)]
    else:
        step = _like(x, **{"positive" if strict else "nonnegative": True})
    # Otherwise the symbol's own sign would be left over as a new condition.
    value = bound + s * step
    free = not any(getattr(x, f"is_{word}") for word in _DECLARED)
    if free or (s > 0 and x.is_nonnegative and soon_shown(value, bool(x.is_positive))):
        return [(value, *declared(x, value)[not free :])]
    return []


def _isolated(gap: sp.Expr, relation: str, x: sp.Symbol) -> tuple[str, sp.Expr] | None:
    """Turn a relation of `gap` to 0 into an equivalent one of `x` to something free of it."""
    # Factoring would tear apart a power such as (N/K)**z, so it is hidden if it alone holds x.
    curves = [p for p in gap.atoms(sp.exp, sp.log, sp.Pow) if p.has(x) and not _is_plain(p)]
    u = sp.Dummy(positive=bool(curves) and evident(curves[0], True) or None, real=True)
    if len(curves) == 1 and not (hidden := gap.xreplace({curves[0]: u})).has(x):
        solved = _linear(hidden, relation, u)
        return _undone(curves[0], *solved[1:], x) if solved and solved[0] == u else None
    solved = _linear(gap, relation, x)
    return _undone(*solved, x) if solved else None


def _is_plain(part: sp.Expr) -> bool:
    return bool(part.is_Pow and part.exp.is_Integer)


def _linear(gap: sp.Expr, relation: str, x: sp.Symbol) -> tuple[sp.Expr, str, sp.Expr] | None:
    """Return the one function of `x` in which `gap` is linear, with its relation to a bound."""
    varying = sp.S.One
    for factor in sp.Mul.make_args(factored(gap)):
        if not (s := strict_sign(factor)):
            varying *= factor
        relation = _REVERSED[relation] if s < 0 else relation
    constant, held = expanded(varying).as_independent(x, as_Add=True)
    terms = [term.as_independent(x, as_Add=False) for term in sp.Add.make_args(held)]
    multiple = sp.Add(*(multiple for multiple, _ in terms))
    if len({part for _, part in terms}) != 1 or not (s := strict_sign(multiple)):
        return None
    return terms[0][1], relation if s > 0 else _REVERSED[relation], factored(-constant / multiple)


def _undone(
    part: sp.Expr, relation: str, bound: sp.Expr, x: sp.Symbol
) -> tuple[str, sp.Expr] | None:
    """Take the inverse of a power or a logarithm, which keeps or reverses order."""
    if part == x:
        return relation, bound
    base, power = part.as_base_exp()
    if isinstance(part, sp.log) and soon_shown(part.args[0], True):
        inner, s = part.args[0] - sp.exp(bound), 1
    elif power == 1 or not (soon_shown(base, True) and soon_shown(bound, True)):
        return None
    elif power.has(x):
        inner, s = sp.expand_log(power * sp.log(base) - sp.log(bound)), int(not base.has(x))
    else:
        inner, s = base - bound ** (1 / power), strict_sign(power)
    return _isolated(s * inner, relation, x) if s else None
