"""Tests a verdict against the claim as it was given, with numbers.

A proof is only as good as the preparation of its claim, so this shares none of it. A name is looked
up when it is met, a derivative is a difference, a sum is added up, an integral is a quadrature and
a limit is a value close by. It can withhold a verdict, and never gives one.
"""

import random
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache, reduce
from math import comb
from operator import mul
from typing import Any, NamedTuple

import sympy as sp
from mpmath.ctx_mp import MPContext
from sympy.core.function import AppliedUndef

from vitalrates.checks._statement import Fact, Statement, sides_of

Values = Mapping[Any, Any]
_mp = MPContext()
_POINTS, _MOVES, _WORK, _MOST_TERMS, _MOST_DIGITS = 8, 40, 150_000, 3000, 1500
# A gap below this is lost in the rounding of the finer evaluation.
_NOTHING = 1e-100
_SMALL = [0, 1, 2, 3, -1, -2]
_DECLARED = [
    *[("is_positive", ">"), ("is_negative", "<"), ("is_nonzero", "!="), ("is_real", "real")],
    *[("is_nonnegative", ">="), ("is_nonpositive", "<="), ("is_integer", "whole")],
]
_CALCULUS = (sp.Derivative, sp.Sum, sp.Product, sp.Integral, sp.Limit)
_NAMES = (sp.Symbol, AppliedUndef, sp.Indexed, *_CALCULUS)
_CORNERED = (sp.Abs, sp.Min, sp.Max, sp.Piecewise, sp.floor, sp.ceiling)
_FUNCTIONS = {
    **{f: getattr(_mp, f.__name__) for f in (sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.atan)},
    **{f: getattr(_mp, f.__name__) for f in (sp.sinh, sp.cosh, sp.tanh, sp.erf, sp.gamma)},
    **{f: getattr(_mp, f.__name__) for f in (sp.factorial, sp.binomial, sp.floor, sp.sign)},
    **{sp.LambertW: _mp.lambertw, sp.ceiling: _mp.ceil, sp.Abs: abs, sp.Min: min, sp.Max: max},
    **{sp.Gt: lambda a, b: a > b, sp.Ge: lambda a, b: a >= b, sp.Eq: lambda a, b: a == b},
    **{sp.Lt: lambda a, b: a < b, sp.Le: lambda a, b: a <= b, sp.Ne: lambda a, b: a != b},
    **{sp.And: lambda *parts: all(parts), sp.Or: lambda *parts: any(parts)},
    sp.KroneckerDelta: lambda a, b: _mp.mpf(a == b),
}


class Findings(NamedTuple):
    """The count of points that passed, one that failed, and whether none gave a value."""

    passed: int
    failed_at: Values | None
    valueless: bool


class _NoOpinion(Exception):
    """Numbers cannot tell, or not within the work allowed."""


def tested(statement: Statement, starts: Iterable[Values], enough: int = _POINTS) -> Findings:
    """Try the claim at points of our own choosing, reached from `starts` within the hypotheses."""
    audit, passed, undefined, tried = _Audit(statement), 0, 0, 0
    for point in audit.points(list(starts)):
        tried += 1
        try:
            if not audit.holds(statement.claim, point):
                return Findings(passed, point, False)
            passed += 1
        except ZeroDivisionError:
            undefined += 1
        except _NoOpinion:
            pass
        if tried - undefined >= enough * (4 if audit.written.has(sp.Limit) else 1):
            break
    return Findings(passed, None, 0 < undefined == tried)


def disputes(statement: Statement, point: Values, gap: Any) -> bool:
    """Whether a supposed counterexample breaks a hypothesis, or the claim has another gap there."""
    audit = _Audit(statement)
    if audit.written.has(AppliedUndef, sp.Indexed):
        # No value may be chosen for an entry that a key may already have given one.
        defined = tuple(f"{key.base}[" for key in statement.where if isinstance(key, sp.Indexed))
        return any(x.name.startswith(defined) for x in point)
    point = {x: audit.draw(x) for x in audit.symbols} | dict(point)
    try:
        for fact in statement.given:
            with suppress(_NoOpinion):
                if not audit.holds(fact, point):
                    return True
        coarse, fine = audit.two_gaps(statement.claim, point)
    except ZeroDivisionError:
        return True
    except _NoOpinion:
        return False
    theirs = _mp.mpmathify(gap)
    return abs(fine - theirs) > max(abs(theirs) / 4, 1000 * abs(fine - coarse), _NOTHING)


class _Audit:
    def __init__(self, statement: Statement) -> None:
        self.claim, self.given, self.where = statement
        facts = [statement.claim, *self.given]
        self.written = sp.Tuple(sides_of(facts), *self.where.values())
        self.symbols = [x for x in sp.ordered(self.written.atoms(sp.Symbol)) if x not in self.where]
        self.numbers = sorted(n for n in self.written.atoms(sp.Integer) if abs(n) < 100)
        self.rng, self.work, self.level, self.largest = random.Random(0), _WORK, 1, 0

    def draw(self, x: sp.Symbol, special: bool = False) -> sp.Rational:
        """Return a value that the symbol's assumptions allow. Faults gather at small integers."""
        for _ in range(100):
            value = sp.Rational(self.rng.randint(3, self.rng.choice([97, 97, 397])), 100)
            if special or x.is_integer:
                value = sp.Integer(self.rng.choice([*_SMALL, *self.numbers, 4, 5]))
            value = -value if self.rng.random() < 0.25 else value
            if all(getattr(value, f"is_{f}") == is_so for f, is_so in x.assumptions0.items()):
                return value
        return sp.nan

    def points(self, starts: list[Values]) -> Iterator[Values]:
        """Walk at random, one symbol at a time, since few blind draws meet many hypotheses."""
        starts = [{x: self.draw(x) for x in self.symbols} | dict(start) for start in starts]
        allowed = [start for start in starts if self.allows(start)]
        yield from allowed[: _POINTS // 2]
        point, seen = (allowed or starts)[0], list(allowed)
        for move in range(_MOVES if self.symbols else 0):
            for x in self.rng.sample(self.symbols, min(len(self.symbols), 6)):
                moved = self.solved({**point, x: self.draw(x, special=move % 2 == 0)})
                point = moved if self.allows(moved) else point
            if point not in seen and self.allows(point):
                seen.append(point)
                yield point

    def solved(self, point: dict[Any, Any]) -> Values:
        """Let a symbol follow an equation that gives it outright."""
        equations = (fact for fact in self.given if fact.relation == "=")
        return point | {fact.left: fact.right for fact in equations if fact.left in point}

    def allows(self, point: Values) -> bool:
        solved = (x for x in point if not point[x].is_Rational)
        own = [Fact(x, sign) for x in solved for word, sign in _DECLARED if getattr(x, word)]
        own += [
            Fact(x.low, "!=", x.high)
            for x in point
            if hasattr(x, "low") and (x.high - x.low).is_finite
        ]
        try:
            return all(self.holds(fact, point, surely=True) for fact in (*self.given, *own))
        except (_NoOpinion, ZeroDivisionError):
            return False

    def holds(self, fact: Fact, point: Values, surely: bool = False) -> bool:
        """Whether the fact holds. A gap too small to see passes, unless it must `surely` hold."""
        gap, size = None, 0
        with suppress(ZeroDivisionError):
            gap, size = self.gap(fact, point, 1, 30)
        if gap is not None and self.fits(fact.kind, gap, size * 1e-13):
            return True
        # Two sides that are both 0 give no scale for their rounding.
        if surely and (gap is None or fact.kind != "=" or abs(gap) > 1e-20):
            return False
        gap = self.steady_gap(fact, point)
        rounded = self.written.has(sp.Float) and abs(gap) <= max(size, 1) * 1e-13
        if rounded or (gap.imag and fact is self.claim and fact.kind != "="):
            raise _NoOpinion
        return self.fits(fact.kind, gap, 0) if gap else fact.kind not in (">", "!=")

    @staticmethod
    def fits(kind: str, gap: Any, noise: Any) -> bool:
        if kind in ("=", "!="):
            return (abs(gap) <= noise) == (kind == "=")
        if abs(gap.imag) > noise:
            return False
        if kind == "whole":
            return abs(gap.real - _mp.nint(gap.real)) <= noise
        return kind == "real" or (gap.real > noise if kind == ">" else gap.real >= 0)

    def two_gaps(self, fact: Fact, point: Values) -> tuple[Any, Any]:
        """Return the gap, and the gap again with finer steps and more digits."""
        with suppress(ZeroDivisionError):
            self.gap(fact, point, 1, 30)
        # A large term swallows a small one at any precision that is short of their ratio.
        digits = 60 + self.largest
        if digits > _MOST_DIGITS:
            raise _NoOpinion
        return self.gap(fact, point, 1, digits)[0], self.gap(fact, point, 2, 2 * digits)[0]

    def steady_gap(self, fact: Fact, point: Values) -> Any:
        """Return the gap if more care leaves it as it is, or 0 if it dwindles and 0 will do."""
        coarse, fine = self.two_gaps(fact, point)
        if fact.kind not in (">", "!=") and abs(fine) <= abs(coarse) / 10**6:
            return _mp.zero
        if abs(fine - coarse) > abs(fine) / 10**6:
            raise _NoOpinion
        # Rounding can leave nothing of a gap, so 0 is believed only of exact arithmetic.
        if fine == 0 and fact.kind in (">", "!=") and not self.is_rational(point):
            raise _NoOpinion
        return fine

    def is_rational(self, point: Values) -> bool:
        powers = all(power.exp.is_Integer for power in self.written.atoms(sp.Pow))
        functions = self.written.atoms(sp.Function, sp.Limit, sp.Integral, sp.Derivative, sp.Sum)
        return powers and not functions and all(value.is_Integer for value in point.values())

    def gap(self, fact: Fact, point: Values, level: int, digits: int) -> tuple[Any, Any]:
        """Return the greater side less the lesser, and the size of the sides."""
        self.level = level
        try:
            with _mp.workdps(digits):
                at = {x: self.value(value, {}) for x, value in point.items() if value.is_number}
                for x in (f.left for f in self.given if f.left in point and f.left not in at):
                    at[x] = self.value(point[x], at)
                left, right = self.value(fact.left, at), self.value(fact.right, at)
                gap = right - left if fact.relation in ("<", "<=") else left - right
                return gap, abs(left) + abs(right)
        except (OverflowError, TypeError, ValueError, RecursionError):
            raise _NoOpinion from None

    def value(self, e: Any, at: Values) -> Any:
        self.work -= 1
        if self.work < 0:
            raise _NoOpinion
        if e.is_Symbol and e in at:
            return at[e]
        if e.is_Rational:
            return _fraction(e.p, e.q, _mp.prec)
        if isinstance(e, _NAMES) and e in self.where:
            return self.value(self.where[e], at)
        if e.is_Add:
            terms = [self.value(term, at) for term in e.args]
            if "moving" not in at:
                self.largest = max([self.largest, *(abs(_mp.mag(t)) // 3 for t in terms if t)])
            return _mp.fsum(terms)
        if e.is_Mul:
            return reduce(mul, [self.value(factor, at) for factor in e.args])
        if e.is_Pow:
            base, power = self.value(e.base, at), self.value(e.exp, at)
            if base == 0 and power.real < 0:
                raise ZeroDivisionError
            return base ** _moderate(power)
        if isinstance(e, sp.Piecewise):
            for case, condition in e.args:
                if condition == sp.true or self.value(condition, at):
                    return self.value(case, at)
        if e.func in _FUNCTIONS:
            parts = [self.value(part, at) for part in e.args]
            if e.func is sp.log and parts[0] == 0:
                raise ZeroDivisionError
            return _FUNCTIONS[e.func](*(parts if e.func is sp.log else map(_moderate, parts)))
        if isinstance(e, AppliedUndef | sp.Indexed):
            return self.made_up(e, at)
        if isinstance(e, _CALCULUS):
            return self.calculus(e, at)
        if e.is_number and e.is_finite and (e.is_Atom or isinstance(e, sp.CRootOf)):
            near = sp.Rational(repr(float(e))) if e.is_Float else e.evalf(_mp.dps)
            return (
                self.value(near, at)
                if near.is_Rational
                else _mp.mpmathify(near._to_mpmath(_mp.prec))
            )
        raise _NoOpinion

    def made_up(self, e: Any, at: Values) -> Any:
        """Let an unknown function or schedule be some smooth positive one."""
        name, places = (e.base, e.indices) if isinstance(e, sp.Indexed) else (e.func, e.args)
        places = [self.value(place, at) for place in places]
        numbered = self.where and isinstance(e, sp.Indexed) and all(map(_mp.isint, places))
        if numbered and (entry := name[tuple(map(int, places))]) in self.where:
            return self.value(self.where[entry], at)
        # A made-up value could contradict any key but that of another numbered entry.
        defined = any(key.has(name) and not _is_numbered_entry(key) for key in self.where)
        if defined or e.is_integer or e.is_positive is False:
            raise _NoOpinion
        angle = _mp.fsum(n * place for n, place in enumerate(places, 1))
        return (2 + _mp.sin(_moderate(angle) + zlib.crc32(str(name).encode()) % 100)) / 4

    def calculus(self, e: Any, at: Values) -> Any:
        if isinstance(e, sp.Derivative):
            *inner, (x, order) = e.variable_count
            body, ends = sp.Derivative(e.expr, *inner) if inner else e.expr, []
        elif isinstance(e, sp.Limit):
            body, x, *ends = e.args[:3]
        else:
            *inner, (x, *ends) = e.limits
            body = e.func(e.function, *inner) if inner else e.function
        if not x.is_Symbol:
            raise _NoOpinion
        ends = [_mp.inf * int(sp.sign(n)) if n.is_infinite else self.value(n, at) for n in ends]

        def f(place: Any) -> Any:
            return self.value(body, {**at, x: place, "moving": True})

        if isinstance(e, sp.Derivative):
            return _slope(f, self.value(x, at), int(order), self.written.has(*_CORNERED))
        if isinstance(e, sp.Limit):
            return _approached(f, ends[0], str(e.args[3]), self.level)
        if isinstance(e, sp.Integral):
            return _integral(f, *ends, level=self.level)
        return _series(f, *ends, product=isinstance(e, sp.Product))


Curve = Callable[[Any], Any]


def _is_numbered_entry(key: Any) -> bool:
    return isinstance(key, sp.Indexed) and all(place.is_Integer for place in key.indices)


@lru_cache(maxsize=10_000)
def _fraction(top: int, bottom: int, precision: int) -> Any:
    return _mp.fdiv(top, bottom, prec=precision)


def _moderate(value: Any) -> Any:
    if _mp.mag(value) > 700:
        raise OverflowError
    return value


def _slope(f: Curve, x: Any, order: int, cornered: bool) -> Any:
    step = _mp.ldexp(abs(x) or 1, -_mp.prec)
    if _mp.dps * (order + 1) > _MOST_DIGITS:
        raise _NoOpinion
    with _mp.extraprec(_mp.prec * order + 20):
        ahead, behind = (
            _mp.fsum((-1) ** (order - i) * comb(order, i) * f(x + i * h) for i in range(order + 1))
            / h**order
            for h in (step, -step)
        )
    if abs(ahead - behind) > (1 + abs(ahead)) / 10**10:
        raise ZeroDivisionError if cornered else _NoOpinion
    return ahead


def _approached(f: Curve, end: Any, sides: str, level: int) -> Any:
    with _mp.extradps(200 * level):
        far = [_mp.mpf(10) ** (n * level) for n in (20, 40)]
        places = [end + int(f"{side}1") / t for side in sides for t in far]
        values = [f(x) for x in ([_mp.sign(end) * t for t in far] if _mp.isinf(end) else places)]
    if any(abs(value - values[-1]) > (1 + abs(values[-1])) / 10**9 for value in values):
        raise _NoOpinion
    return values[-1]


def _integral(f: Curve, low: Any, high: Any, *, level: int) -> Any:
    """The double exponential rule. Its nodes are fixed, so a difference sees no noise from it."""
    if _mp.isinf(low):
        if _mp.isinf(high):
            return _integral(f, 0, high, level=level) - _integral(f, 0, low, level=level)
        return -_integral(f, high, low, level=level)
    endless = _mp.isinf(high)
    scale = _mp.sign(high) if endless else high - low
    places = ((low + scale * t, weight) for t, weight in _nodes(level, endless, _mp.prec))
    return scale * _mp.fdot((weight, f(x)) for x, weight in places if endless or low != x != high)


@lru_cache(maxsize=100)
def _nodes(level: int, endless: bool, precision: int) -> list[tuple[Any, Any]]:
    """Return places and weights for the range from 0 to infinity, or to 1."""
    with _mp.workprec(precision):
        step, nodes = _mp.mpf(1) / (12 * level), []
        for n in range(-(44 + 6 * level) * level, (44 + 6 * level) * level):
            t = _mp.exp(_mp.sinh(n * step) * 1.5)
            weight = t * 1.5 * _mp.cosh(n * step) * step
            nodes.append((t, weight) if endless else (t / (1 + t), weight / (1 + t) ** 2))
    return nodes


def _series(f: Curve, first: Any, last: Any, *, product: bool) -> Any:
    if not (_mp.isint(first) and (_mp.isint(last) or last == _mp.inf)):
        raise _NoOpinion
    if last < first - 1:
        backward = _series(f, last + 1, first - 1, product=product)
        return 1 / backward if product else -backward
    total, idle = _mp.mpf(product), 0
    for n in range(int(min(last - first + 1, _MOST_TERMS))):
        before, total = total, total * f(first + n) if product else total + f(first + n)
        idle = idle + 1 if total == before else 0
        if last == _mp.inf and idle > 20 + n / 10 and total != product:
            return total
    if last - first >= _MOST_TERMS:
        raise _NoOpinion
    return total
