"""Evaluation with bounds on the error, so that rounding can never pass for a counterexample."""

from collections.abc import Mapping
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any

import sympy as sp
from mpmath.ctx_iv import MPIntervalContext
from mpmath.ctx_mp import MPContext
from sympy.core.function import AppliedUndef

from vitalrates.checks._work import attempt

Point = Mapping[sp.Symbol, sp.Expr]
Interval = Any

_bounds, _digits = MPIntervalContext(), MPContext()
_bounds.dps, _digits.dps = 60, 80
_RISING = {
    sp.exp: _digits.exp,
    sp.log: _digits.log,
    sp.LambertW: _digits.lambertw,
    sp.erf: _digits.erf,
    sp.atan: _digits.atan,
}
_FUNCTION_ERROR = 1 + _bounds.mpf([-1, 1]) / 10**58
_FLOAT_ERROR = 1 + _bounds.mpf([-1, 1]) / 10**13
_LARGEST_EXPONENT, _MOST_TERMS = 10**7, 100


def enclose(expression: sp.Expr, point: Point) -> Interval | None:
    """Return an interval that holds the value, or None if it may not be real and finite."""
    try:
        return _value(expression, frozenset(point.items()))
    except ArithmeticError:
        return None


def sign(interval: Interval | None) -> int | None:
    """Return 1 or -1 if the whole interval has that sign, 0 if it holds 0, and None for None."""
    return None if interval is None else int(interval.a > 0) - int(interval.b < 0)


def middle(interval: Interval) -> sp.Float:
    """Return the value, for a message."""
    return sp.Float(_digits.mpf(interval.mid), _bounds.dps)


def moderate(value: sp.Expr) -> bool:
    """Whether exact powers and functions of the number are quick to work out."""
    return all(max(abs(number.p), number.q) <= 400 for number in value.atoms(sp.Rational))


@lru_cache(maxsize=50_000)
def _value(part: sp.Expr, at: frozenset[tuple[sp.Symbol, sp.Expr]]) -> Interval:
    if part.is_Rational:
        return _bounds.mpf(part.p) / part.q
    if part.is_Float:
        return _bounds.mpf(float(part)) * _FLOAT_ERROR
    if part.is_Symbol and part in dict(at):
        return _value(dict(at)[part], frozenset())
    if isinstance(part, sp.CRootOf) and part.is_real:
        near = part.eval_rational(sp.Rational(1, 10**70))
        return _value(near, at) + _bounds.mpf([-1, 1]) / 10**69
    parts = (
        _value(argument, at if not argument.is_Number else frozenset()) for argument in part.args
    )
    if part.is_Add or part.is_Mul:
        return reduce(add if part.is_Add else mul, parts)
    if part.is_Pow:
        return _power(*parts)
    if part.func in _RISING and len(part.args) == 1:
        return _rising(part.func, *parts)
    if isinstance(part, sp.Abs):
        return abs(*parts)
    if isinstance(part, sp.sin | sp.cos):
        if abs(angle := next(parts)).b > _LARGEST_EXPONENT:
            raise OverflowError
        return getattr(_bounds, part.func.__name__)(angle)
    if isinstance(part, sp.Min | sp.Max):
        pick, options = min if part.func is sp.Min else max, list(parts)
        return _bounds.mpf([pick(o.a for o in options), pick(o.b for o in options)])
    if isinstance(part, sp.Sum | sp.Product):
        return _term_by_term(part, dict(at))
    return _by_substitution(part, dict(at))


def _rising(function: type, argument: Interval) -> Interval:
    if function is sp.exp and abs(argument).b > _LARGEST_EXPONENT:
        raise OverflowError
    ends = [_RISING[function](_digits.mpf(end)) for end in (argument.a, argument.b)]
    if not all(isinstance(end, _digits.mpf) and _digits.isfinite(end) for end in ends):
        raise ArithmeticError
    return _bounds.mpf(ends) * _FUNCTION_ERROR


def _power(base: Interval, exponent: Interval) -> Interval:
    if 0 in base and exponent.a <= 0:
        raise ZeroDivisionError
    if exponent.delta == 0 and exponent == int(exponent) and abs(exponent) < _LARGEST_EXPONENT:
        return base ** int(exponent)
    return base if base == 0 else _rising(sp.exp, exponent * _rising(sp.log, base))


def _term_by_term(part: sp.Sum | sp.Product, point: Point) -> Interval:
    *inner, (index, *ends) = part.limits
    first, last = (end.xreplace(point) for end in ends)
    if not (first.is_Integer and last.is_Integer and -1 <= last - first < _MOST_TERMS):
        raise ArithmeticError
    term = part.func(part.function, *inner) if inner else part.function
    at = (frozenset({**point, index: sp.Integer(k)}.items()) for k in range(first, last + 1))
    join, start = (add, 0) if isinstance(part, sp.Sum) else (mul, 1)
    return reduce(join, (_value(term, place) for place in at), _bounds.mpf(start))


def _by_substitution(part: sp.Expr, point: Point) -> Interval:
    """Leave a case or a special function to SymPy, at exact and moderate values."""
    used = {symbol: point[symbol] for symbol in part.free_symbols & point.keys()}
    if not all(map(moderate, used.values())) or part.has(
        AppliedUndef, sp.Integral, sp.Limit, sp.Derivative
    ):
        raise ArithmeticError
    if used:
        found = enclose(attempt(lambda e: e.subs(used), part), {})
    elif part.is_NumberSymbol or (part.is_Function and all(a.is_Rational for a in part.args)):
        number = attempt(lambda e: e.evalf(_digits.dps), part)
        found = _bounds.mpf(_digits.mpf(number)) * _FUNCTION_ERROR if number.is_Float else None
    else:
        found = None
    if found is None:
        raise ArithmeticError
    return found
