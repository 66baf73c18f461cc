"""A bound on a proof's work. It counts function calls, since a browser has no timer to stop one."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from functools import lru_cache
from inspect import CO_GENERATOR
from math import comb, inf, prod
from types import FrameType

import sympy as sp

# SymPy makes about a million calls a second while they are counted.
_PROOF, _STEP, _WATCHED_PROOF = 9_000_000, 2_000_000, 10_000_000
_FEW_TERMS, _MOST_TERMS, _MOST_BITS = 100, 20_000, 100_000
_left: ContextVar[float] = ContextVar("calls left", default=inf)
_watching: ContextVar[bool] = ContextVar("watching", default=False)

# The ways in which SymPy gives up.
FAILURES = (ArithmeticError, RuntimeError, TypeError, ValueError, sp.BasePolynomialError)


class Spent(BaseException):
    """The work allowed is used up. SymPy would catch an ordinary exception, and carry on."""


@contextmanager
def watched() -> Iterator[None]:
    """Count every call of each proof inside, and not just its risky steps. This is slower."""
    token = _watching.set(True)
    try:
        yield
    finally:
        _watching.reset(token)


@contextmanager
def allowance() -> Iterator[None]:
    """Give what runs inside the work that one proof is allowed."""
    token = _left.set(_PROOF)
    try:
        with _counted(_WATCHED_PROOF) if _watching.get() else nullcontext():
            yield
    finally:
        _left.reset(token)


def spend(calls: int) -> None:
    _left.set(_left.get() - calls)
    if _left.get() < 0:
        raise Spent


def attempt(step: Callable[[sp.Expr], sp.Expr], e: sp.Expr) -> sp.Expr:
    """Return ``step(e)``, or `e` itself if SymPy fails at that step or does not finish it."""
    with suppress(Spent, *FAILURES), _counted(_STEP) as calls:
        e = step(e)
    spend(calls())
    return e


@contextmanager
def _counted(most: int) -> Iterator[Callable[[], int]]:
    calls = 0

    def count(frame: FrameType, event: str, argument: object) -> None:
        nonlocal calls
        calls += 1
        if frame.f_code.co_name == "_eval_power" and _is_vast_power(frame):
            raise Spent
        # A generator that is being closed, or mpmath, would swallow the exception.
        late = calls > most and not frame.f_code.co_flags & CO_GENERATOR
        if late and frame.f_globals.get("__name__", "").startswith("sympy."):
            raise Spent

    debugger = sys.gettrace()
    sys.settrace(count)
    try:
        yield lambda: calls
    finally:
        sys.settrace(debugger)


def _is_vast_power(frame: FrameType) -> bool:
    """Python works out 9**9**9 in one step, which no count of calls would stop."""
    base, power = (frame.f_locals.get(name) for name in frame.f_code.co_varnames[:2])
    if not isinstance(power, sp.Rational):
        return False
    bits = max(abs(base.p), base.q).bit_length() if isinstance(base, sp.Rational) else 1
    return abs(power.p) * bits > _MOST_BITS * power.q


def multiplied_out(step: Callable[[sp.Expr], sp.Expr], e: sp.Expr) -> sp.Expr:
    """Like :func:`attempt`, for a step that expands. Counting is slow, so a small one goes free."""
    if _terms(e) <= _FEW_TERMS:
        return step(e)
    # A power is expanded in one long loop, which makes no calls to count.
    return e if any(_terms(p) > _MOST_TERMS for p in e.atoms(sp.Pow)) else attempt(step, e)


@lru_cache(maxsize=1000)
def expanded(e: sp.Expr, **hints: bool) -> sp.Expr:
    """Return `e` multiplied out if that can be done. A long polynomial has a faster way."""
    if _terms(e) > _FEW_TERMS and len(e.free_symbols) == 1 and e.is_polynomial():
        return attempt(lambda whole: sp.poly(whole, *whole.free_symbols).as_expr(), e)
    return multiplied_out(lambda whole: sp.expand(whole, **hints), e)


@lru_cache(maxsize=10_000)
def _terms(e: sp.Basic) -> int:
    """Return about how many terms it would take to write `e` out."""
    parts = [_terms(part) for part in e.args]
    if e.is_Pow and (power := e.exp.as_coeff_Add()[0]).is_Rational:
        base, power = min(parts[0], _MOST_TERMS), min(abs(int(power)), _MOST_TERMS)
        return max(*parts, comb(base - 1 + power, power))
    return sum(parts) if e.is_Add else prod(parts) if e.is_Mul else max(parts, default=1)
