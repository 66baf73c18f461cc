"""The second prover. Z3 decides polynomial claims under any polynomial hypotheses.

An exponential, a logarithm or another function becomes an unknown with a few true properties. Then
a proof still stands, but a counterexample is only a suggestion.
"""

import sys
from collections.abc import Iterable
from functools import reduce
from itertools import combinations
from operator import add, eq, ge, gt, le, lt, mul, ne
from typing import Any

import sympy as sp
import z3
from sympy.core.function import AppliedUndef

from vitalrates.checks._cases import declared
from vitalrates.checks._statement import Answer, Fact, sides_of

VERSION = z3.get_version_string()
_RELATIONS = {"=": eq, "==": eq, "!=": ne, ">": gt, ">=": ge, "<": lt, "<=": le}
_CONSTANTS = {sp.E: "2.71828182845904", sp.pi: "3.14159265358979"}
_HIGHEST_POWER, _HIGHEST_ROOT, _MOST_PAIRS = 60, 8, 30
# Z3's own count of its work misses some long steps, so a timer backs it up where there is one.
_WORK, _MILLISECONDS = 1_000_000, 20_000


class _Inexpressible(Exception):
    pass


def satisfying(facts: Iterable[Fact], but_not: Fact | None = None, work: float = 1) -> Answer:
    """Seek values at which the facts hold, and at which `but_not`, if there is one, fails.

    An identity does not fail where a side divides by 0. Any other lack of a real value fails.
    """
    facts = list(facts)
    translation = _Translation(sides_of(facts).free_symbols)
    try:
        goals = [translation.fact(fact) for fact in facts]
        goals += [*translation.divisors, *translation.real]
        if but_not is not None:
            whole = but_not.sides
            # A rational identity that holds for real numbers holds for complex ones.
            if but_not.kind == "=" and not facts and all(s.is_rational_function() for s in whole):
                translation.taken_as_real = whole.free_symbols
            claim = [translation.fact(but_not), *translation.real, *translation.enough]
            (goals if but_not.kind == "=" else claim).extend(translation.divisors)
            goals.append(z3.Not(z3.And(*claim)))
    except _Inexpressible:
        return Answer(None)
    goals += translation.axioms()
    solver = translation.solver()
    solver.set(rlimit=int(_WORK * work))
    if sys.platform != "emscripten":
        solver.set(timeout=_MILLISECONDS)
    solver.add(*goals)
    if (found := solver.check()) != z3.sat:
        return Answer(False if found == z3.unsat else None)
    values = {x: solver.model().eval(v, True) for x, v in translation.symbols.items()}
    return Answer(True, {x: _number(value) for x, value in values.items()})


def _number(value: Any) -> sp.Expr:
    if not z3.is_algebraic_value(value):
        return sp.Rational(value.as_string())
    near = sp.Rational(value.approx(30).as_string())
    coefficients = [sp.Rational(c.as_string()) for c in reversed(value.poly())]
    roots = sp.Poly(coefficients, sp.Dummy()).real_roots()
    return min(roots, key=lambda root: abs(root.evalf(40) - near))


class _Translation:
    """SymPy's expressions as Z3's, with what must hold for them to have real values."""

    def __init__(self, taken_as_real: set[sp.Symbol]) -> None:
        # In a context of its own, an answer does not depend on the questions before it.
        self.context = z3.Context()
        self.taken_as_real, self.whole = taken_as_real, False
        self.terms: dict[sp.Basic, Any] = {}
        self.symbols: dict[sp.Symbol, Any] = {}
        self.divisors: list[Any] = []
        self.real: list[Any] = []
        # These make a power real. A hypothesis may hold without them, as x**n > 0 can for x < 0.
        self.enough: list[Any] = []
        self.known: list[Any] = []
        # For each unknown: its function, its argument and its value.
        self.unknowns: list[tuple[Any, Any, Any]] = []

    def solver(self) -> Any:
        if self.whole:
            return z3.Solver(ctx=self.context)
        return z3.Tactic("qfnra-nlsat", self.context).solver()

    def fact(self, fact: Fact) -> Any:
        left = self.term(fact.left)
        if fact.relation == "whole":
            return self.is_whole(left)
        if fact.relation == "real":
            return z3.BoolVal(True, self.context)
        return _RELATIONS[fact.relation](left, self.term(fact.right))

    def is_whole(self, value: Any) -> Any:
        self.whole = True
        return z3.IsInt(value)

    def term(self, e: sp.Expr) -> Any:
        if e not in self.terms:
            self.terms[e] = self._new(e)
        return self.terms[e]

    def _new(self, e: sp.Expr) -> Any:
        if e.is_Rational:
            return z3.RealVal(f"{e.p}/{e.q}", self.context)
        if e.is_Symbol or isinstance(e, AppliedUndef):
            return self._variable(e)
        if e in _CONSTANTS:
            value = self._unknown(sp.exp, self.term(sp.S.One)) if e == sp.E else self._unknown()
            low = z3.RealVal(_CONSTANTS[e], self.context)
            self.known += [value > low, value * 10**14 < low * 10**14 + 1]
            return value
        if isinstance(e, sp.Piecewise) and e.args[-1].cond == sp.true:
            needs = len(self.divisors + self.real)
            value = self.term(e.args[-1].expr)
            for case, condition in reversed(e.args[:-1]):
                value = z3.If(self._condition(condition), self.term(case), value)
            # A case that is not chosen need have no value.
            if len(self.divisors + self.real) > needs:
                raise _Inexpressible
            return value
        if e.is_Pow:
            return self._power(e.base, e.exp)
        if not (e.is_Add or e.is_Mul or e.is_Function or isinstance(e, sp.Min | sp.Max)):
            raise _Inexpressible
        parts = [self.term(part) for part in e.args]
        if e.is_Add or e.is_Mul:
            return reduce(add if e.is_Add else mul, parts)
        if isinstance(e, sp.Min | sp.Max):
            return reduce(lambda a, b: z3.If(a < b if e.func is sp.Min else a > b, a, b), parts)
        if len(parts) != 1:
            raise _Inexpressible
        return self._function(e.func, *parts)

    def _variable(self, x: sp.Expr) -> Any:
        if not (x.is_real or x in self.taken_as_real):
            raise _Inexpressible
        if not x.is_Symbol:
            value = self._unknown()
        elif x.is_integer:
            self.symbols[x] = z3.FreshInt(ctx=self.context)
            value, self.whole = z3.ToReal(self.symbols[x]), True
        else:
            value = self.symbols[x] = z3.FreshReal(ctx=self.context)
        self.terms[x] = value
        self.known += [self.fact(fact) for fact in declared(x, x)]
        return value

    def _condition(self, condition: sp.Basic) -> Any:
        if isinstance(condition, sp.And | sp.Or):
            join = z3.And if isinstance(condition, sp.And) else z3.Or
            return join(*map(self._condition, condition.args))
        if not condition.is_Relational:
            raise _Inexpressible
        return self.fact(Fact(condition.lhs, condition.rel_op, condition.rhs))

    def _power(self, base: sp.Expr, power: sp.Expr) -> Any:
        if power.is_Rational and power < 0:
            self.divisors.append((below := self.term(sp.Pow(base, -power, evaluate=False))) != 0)
            return 1 / below
        b = self.term(base)
        if power.is_Rational and power.p <= _HIGHEST_POWER and power.q <= _HIGHEST_ROOT:
            if power.q > 1:
                b = self._root(base, power.q)
            return reduce(mul, [b] * power.p)
        p = self.term(power)
        if power.could_extract_minus_sign():
            value = self._unknown()
            self.known.append(z3.Implies(b > 0, value * self._raised(base, -power) == 1))
        else:
            value = self._raised(base, power)
        if not (power.is_integer and power.is_positive):
            self.enough.append(z3.Or(b > 0, z3.And(b == 0, p > 0)))
        self.known.append(z3.Implies(z3.And(b == 0, p > 0), value == 0))
        return value

    def _raised(self, base: sp.Expr, power: sp.Expr) -> Any:
        """Return an unknown that is the power wherever its base is positive."""
        if (key := sp.Tuple(base, power, 0)) not in self.terms:
            b, p = self.term(base), self.term(power)
            value = self.terms[key] = self._unknown(("power", base), p)
            self._unknown(("base", power), b, value)
            for mark, beyond in ((1, (b - 1) * p), (b, (b - 1) * (p - 1))):
                same_side = [(value > mark) == (beyond > 0), (value < mark) == (beyond < 0)]
                self.known.append(z3.Implies(b > 0, z3.And(value > 0, *same_side)))
        return self.terms[key]

    def _root(self, base: sp.Expr, order: int) -> Any:
        if (key := sp.Tuple(base, order)) not in self.terms:
            b, root = self.term(base), z3.FreshReal(ctx=self.context)
            self.real.append(b >= 0)
            self.known.append(
                z3.Implies(b >= 0, z3.And(root >= 0, reduce(mul, [root] * order) == b))
            )
            self.terms[key] = root
        return self.terms[key]

    def _function(self, function: Any, u: Any) -> Any:
        if function is sp.Abs:
            return z3.If(u < 0, -u, u)
        if function in (sp.floor, sp.ceiling):
            s, self.whole = 1 if function is sp.floor else -1, True
            return s * z3.ToReal(z3.ToInt(s * u))
        value = z3.FreshReal(ctx=self.context)
        # A logarithm is kept as the exponential that undoes it, so that the two can be compared.
        self._unknown(*((sp.exp, value, u) if function is sp.log else (function, u, value)))
        if function is sp.exp:
            # It touches the line 1 + u at 0, and so does its inverse the line 1 - u.
            above = z3.And(value > 1 + u, value * (1 - u) < 1)
            self.known += [value > 0, z3.If(u == 0, value == 1, above)]
        elif function is sp.log:
            self.real.append(u > 0)
            below = z3.And(value < u - 1, value * u > u - 1)
            self.known.append(z3.Implies(u > 0, z3.If(u == 1, value == 0, below)))
        elif function in (sp.sin, sp.cos):
            self.known += [value >= -1, value <= 1]
        else:
            raise _Inexpressible
        return value

    def _unknown(self, function: Any = None, argument: Any = None, value: Any = None) -> Any:
        value = z3.FreshReal(ctx=self.context) if value is None else value
        self.unknowns.append((function, argument, value))
        return value

    def axioms(self) -> list[Any]:
        """Return what is known, and how two values of one rising or falling function compare."""
        pairs = [(a, b) for a, b in combinations(self.unknowns, 2) if a[0] and a[0] == b[0]]
        for (function, u, f), (_, v, g) in pairs[:_MOST_PAIRS]:
            if function is sp.exp:
                inside, slope = z3.And(f > 0, g > 0), 1
            elif isinstance(function, tuple):
                fixed = self.term(function[1])
                inside, slope = (
                    (fixed > 0, fixed - 1)
                    if function[0] == "power"
                    else (z3.And(u > 0, v > 0), fixed)
                )
            else:
                continue
            alike = [(f > g) == (slope * (u - v) > 0), (f < g) == (slope * (u - v) < 0)]
            self.known.append(z3.Implies(inside, z3.And(*alike)))
        return self.known
