"""Where to look for a counterexample. Every point obeys its symbols' assumptions."""

import random
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

import sympy as sp

from vitalrates.checks._intervals import Point, enclose, moderate, sign
from vitalrates.checks._names import substituted
from vitalrates.checks._statement import Fact
from vitalrates.checks._terms import Share, Weight
from vitalrates.checks._work import attempt, expanded

ORDINARY, EXTREME = range(6), range(6, 80)


def points(symbols: Iterable[sp.Symbol], trials: Iterable[int]) -> Iterator[Point]:
    """Yield a seeded point for each trial."""
    ordered = sorted(symbols, key=sp.default_sort_key)
    for trial in trials:
        point = {symbol: _draw(symbol, place, trial) for place, symbol in enumerate(ordered)}
        if None not in point.values() and not _empties_a_range(point):
            yield point
        if not ordered:
            return


def landmarks(expression: sp.Expr) -> Iterator[Point]:
    """Yield points that the expression's own numbers suggest, moving one symbol at a time.

    A claim that fails only in a narrow or distant range usually fails at one of its constants,
    or between the roots of one of its polynomials.
    """
    numbers = sorted(expression.atoms(sp.Rational) - {0}, key=lambda n: (-abs(n.p) * n.q, n))[:6]
    constants = [value for number in numbers for value in (abs(number), 1 / abs(number))]
    for point in points(expression.free_symbols, ORDINARY[:1]):
        for symbol in list(point)[:4]:
            for value in dict.fromkeys([*_around_roots(expression, symbol), *constants]):
                near = value if not symbol.is_integer else sp.ceiling(value)
                if _allowed(symbol, near) and not _empties_a_range({**point, symbol: near}):
                    yield {**point, symbol: near}


def holds(fact: Fact, point: Point) -> bool | None:
    """Whether the fact holds at the point, or None if that is not certain."""
    if (s := sign(enclose(fact.gap, point))) is None:
        return None
    if fact.kind in ("real", "whole"):
        return fact.kind == "real" or _exactly(fact.gap, point).is_integer
    if s == 0 and _exactly(fact.gap, point) != 0:
        return None
    return {"=": s == 0, "!=": s != 0, ">": s > 0, ">=": s >= 0}[fact.kind]


def _exactly(e: sp.Expr, point: Point) -> sp.Expr:
    # An exact power of a large number would take too long.
    if e.has(sp.Float) or not (all(map(moderate, point.values())) or e.is_rational_function()):
        return sp.nan
    value = substituted(e, point)
    if not value.is_Rational and value.is_algebraic:
        x = sp.Dummy()
        return sp.S.Zero if attempt(lambda v: sp.minimal_polynomial(v, x), value) == x else value
    return value


def obeys(point: Point) -> bool:
    """Whether no value is plainly against its symbol's own assumptions or range."""
    facts = ((value, *fact) for x, value in point.items() for fact in x.assumptions0.items())
    broken = any(getattr(value, f"is_{fact}") is (not truth) for value, fact, truth in facts)
    return not (broken or _empties_a_range(point))


def _empties_a_range(point: Point) -> bool:
    ranges = (symbol for symbol in point if isinstance(symbol, Weight))
    return any(x.low.xreplace(point) == x.high.xreplace(point) for x in ranges)


def _around_roots(expression: sp.Expr, symbol: sp.Symbol) -> list[sp.Rational]:
    roots = set()
    for part in expression.atoms(sp.Add):
        if part.free_symbols == {symbol} and part.is_rational_function(symbol):
            polynomial = expanded(sp.together(part).as_numer_denom()[0])
            polynomial = sp.poly(polynomial, symbol)
            if polynomial.domain in (sp.ZZ, sp.QQ) and 0 < polynomial.degree() <= 12:
                roots |= {r if r.is_Rational else r.n(50) for r in polynomial.real_roots()}
    ends = sorted(set(map(sp.Rational, roots | {0})))
    gaps = pairwise([2 * ends[0] - 1, *ends, 2 * ends[-1] + 1])
    return [*(_short(*gap) for gap in gaps), *sorted(r for r in roots if r.is_Rational)]


def named(point: Point) -> list[tuple[str, str]]:
    """Return each symbol's name and value, with a ranged quantity in place of its weight."""
    names = [symbol.name for symbol in point]
    values = []
    for symbol, value in point.items():
        name, text = symbol.name, _decimal(value)
        if isinstance(symbol, Weight):
            if names.count(name) > 1:
                name += f" (from {symbol.low} to {symbol.high})"
            quantity = symbol.quantity.xreplace({symbol: value})
            # Ends with symbols in them may have been substituted since the range was made.
            if quantity.is_number:
                text = _decimal(quantity)
            elif (symbol.high - symbol.low).is_finite:
                text = f"{_decimal(value / (1 + value))} of the way through its range"
        values.append((name, text))
    return values


def describe(point: Point) -> str:
    """Return the opening of a counterexample."""
    return f"at {', '.join(f'{name} = {text}' for name, text in named(point))} " if point else ""


def _decimal(value: sp.Expr) -> str:
    if not value.is_Rational:
        return f"{value.evalf(20):.15g}"
    text = f"{float(value):.15g}" if abs(value) < 1e300 else "0"
    return text if sp.Rational(text) == value else str(value)


def _short(low: sp.Rational, high: sp.Rational) -> sp.Rational:
    """Return a number with few digits near the middle of a gap."""
    unit = sp.Integer(10) ** sp.floor(sp.log(((high - low) / 4).n(), 10).n())
    return sp.floor((low + high) / 2 / unit) * unit


def _allowed(symbol: sp.Symbol, value: sp.Rational) -> bool:
    facts = symbol.assumptions0.items()
    return symbol.is_Symbol and all(getattr(value, f"is_{f}") == truth for f, truth in facts)


@cache
def _draw(symbol: sp.Symbol, place: int, trial: int) -> sp.Rational | None:
    rng = random.Random(1000 * trial + place)
    for _ in range(50):
        value = _size(rng, trial, whole=bool(symbol.is_integer))
        if isinstance(symbol, Weight | Share) and trial in ORDINARY:
            value = value % 1 / (1 - value % 1)
        if symbol.is_nonpositive or (trial >= 3 and rng.random() < 0.5):
            value = -value
        if _allowed(symbol, value):
            return value
    return None


def _size(rng: random.Random, trial: int, *, whole: bool) -> sp.Rational:
    if trial == EXTREME.start and rng.random() < 0.99:
        return sp.S.One
    if trial in EXTREME and rng.random() < 0.2:
        return sp.Integer(rng.randint(0, 2))
    if trial in EXTREME and rng.random() < 0.6:
        reach = 2 if trial % 2 else 7
        return rng.randint(1, 9) * sp.Integer(10) ** rng.randint(0 if whole else -reach, reach - 1)
    # Rates are mostly below 1, so look there first: the counterexample is then a natural one.
    hundredths = rng.randint(5, 95 if trial < 3 else 395)
    return sp.Integer(rng.randint(2, 7)) if whole else sp.Rational(hundredths, 100)
