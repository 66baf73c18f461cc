"""Carrying out sums, products, integrals and limits, where SymPy's answer can be trusted."""

from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from functools import lru_cache
from itertools import count

import sympy as sp

from vitalrates.checks import _audit
from vitalrates.checks._evident import evident
from vitalrates.checks._limits import limit
from vitalrates.checks._names import RANGED, substituted
from vitalrates.checks._signs import shown, strict_sign
from vitalrates.checks._statement import Fact, Statement
from vitalrates.checks._steering import differ
from vitalrates.checks._terms import between
from vitalrates.checks._work import attempt, expanded

_FEW, _OPEN = 20, (*RANGED, sp.Limit)
# Each function has its poles where the other is 0.
_POLES = {
    sp.tan: sp.cos,
    sp.sec: sp.cos,
    sp.cot: sp.sin,
    sp.csc: sp.sin,
    sp.coth: sp.sinh,
    sp.csch: sp.sinh,
    sp.gamma: lambda z: z + abs(z),
}
# Under a derivative, each variable and the place at which its slope is taken.
_near: ContextVar[Mapping[sp.Symbol, sp.Expr]] = ContextVar("near")


def carried_out(e: sp.Basic, depth: int = 0) -> sp.Basic:
    """Return `e` with what can be closed closed. `depth` counts the ranges that it lies within."""
    if not e.has(*_OPEN):
        return e
    if isinstance(e, sp.Limit):
        return _limit(e, depth)
    if isinstance(e, sp.Subs):
        return _slope(e, depth)
    if not isinstance(e, RANGED):
        return e.func(*(carried_out(part, depth) for part in e.args))
    *inner, (index, *ends) = e.limits
    body = e.func(e.function, *inner) if inner else e.function
    if len(ends) < 2:
        return _by_sympy(e.func(carried_out(body, depth), e.limits[-1]))
    first, last = (carried_out(end, depth) for end in ends)
    if e.func != sp.Integral and (last - first).is_Integer and -1 <= last - first < _FEW:
        terms = (carried_out(body.subs(index, first + i), depth) for i in range(last - first + 1))
        return sp.Add(*terms) if e.func == sp.Sum else sp.Mul(*terms)
    # What was declared of the index may be untrue of its range, as positive is of a sum from 0.
    k = sp.Dummy(index.name, dummy_index=depth, **_facts(e, first, last))
    body = carried_out(body.subs(index, k), depth + 1)
    plain = e.func == sp.Product or body == 0
    multiple, body = (1, body) if plain else body.as_independent(k, as_Add=False)
    if e.func == sp.Sum and (closed := _geometric(body, k, first, last)) is not None:
        return multiple * closed
    whole = e.func(body, (k, first, last))
    if first != last and _may_meet_a_pole(body, k, first, last):
        return multiple * whole
    closed = _closed(_centred(whole) if e.func == sp.Integral else whole)
    unfinished = closed.has(*RANGED) and not closed.has(sp.Piecewise)
    failed = unfinished or closed.has(sp.nan, sp.zoo) or differ(closed, whole)
    return multiple * (whole if failed else closed)


def by_ends(e: sp.Expr) -> sp.Expr:
    """Write each open sum or integral by its terms' antiderivatives, so that like parts cancel."""
    *inner, (k, *ends) = e.limits
    body = by_ends(e.func(e.function, *inner)) if inner else e.function
    if len(ends) < 2 or not isinstance(k, sp.Dummy):
        return e
    if isinstance(e, sp.Product):
        if not evident(body, True) or e.has(sp.oo, -sp.oo):
            return e
        return sp.exp(by_ends(sp.Sum(sp.expand_log(sp.log(body)), (k, *ends))))
    total, mark = sp.S.Zero, sp.Dummy("k", dummy_index=k.dummy_index)
    for term in sp.Add.make_args(expanded(body)):
        constant, varying = term.as_independent(k, as_Add=False)
        for s, end in [(-1, ends[0]), (1, ends[1] + int(isinstance(e, sp.Sum)))]:
            shift = end.as_coeff_Add()[0]
            shift = shift if isinstance(e, sp.Sum) and shift.is_Integer and abs(shift) < _FEW else 0
            value = sp.Function(f"{e.func.__name__} to")(varying.subs(k, mark), end - shift)
            for step in range(min(shift, 0), max(shift, 0)):
                value += sp.sign(shift) * varying.subs(k, end - shift + step)
            total += s * constant * (end if varying == 1 else value)
    return total


def _sign(e: sp.Expr) -> int:
    """A strict sign at a place holds near it too, which is all that a derivative needs."""
    return strict_sign(e.xreplace(_near.get({})))


def _slope(e: sp.Subs, depth: int) -> sp.Expr:
    """Close what is under a derivative, near the place where it is taken, and then take it."""
    if not isinstance(e.expr, sp.Derivative):
        return e
    outer, fresh = _near.get({}), {x: sp.Dummy(x.name, real=True) for x in e.variables}
    at = dict(zip(fresh.values(), (carried_out(place, depth) for place in e.point), strict=True))
    token = _near.set({**outer, **{x: place.xreplace(outer) for x, place in at.items()}})
    try:
        closed = carried_out(substituted(e.expr.expr, fresh), depth)
    finally:
        _near.reset(token)
    if closed.has(*_OPEN, sp.Piecewise):
        return e
    counts = ((fresh.get(x, x), order) for x, order in e.expr.variable_count)
    return substituted(sp.Derivative(closed, *counts), at)


def _closed(e: sp.Expr) -> sp.Expr:
    """Where a range ends in a limit, SymPy's answer is for typical parameters. See that all are."""
    body, (k, *ends) = e.function, e.limits[-1]
    bases = (p.base for p in body.atoms(sp.Pow) if p.base.has(k) and not evident(p.exp, False))
    at_ends = (base.subs(k, end) for base in bases for end in ends)
    if not any(end.is_infinite for end in ends) and all(map(_sign, at_ends)):
        return _tested(e)
    if isinstance(e, sp.Integral):
        body = _one_exponential(body, k)
    rates = {rate: _sign(rate) for rate in _multipliers(body, k) if rate.free_symbols}
    if not all(rates.values()):
        return e
    # SymPy is slow with a sum, and cannot see the sign of a difference or a logarithm.
    unclear = (r for r, s in rates.items() if r.is_Add or r.has(sp.log) or not (s * r).is_positive)
    symbols = (sp.Dummy("rate", dummy_index=n, positive=True) for n in count())
    hidden = {rate: rates[rate] * next(symbols) for rate in unclear}
    closed = _tested(e.func(body.subs(hidden), *e.limits))
    closed = closed.xreplace({abs(name): rates[rate] * rate for rate, name in hidden.items()})
    # A power of 0 is what is left of an end at which the integral may diverge.
    if any(power.base == 0 for power in closed.atoms(sp.Pow)):
        return e
    return closed if closed.has(sp.Piecewise) or all(map(_sign, _divisors(closed))) else e


def _tested(e: sp.Expr) -> sp.Expr:
    """Return SymPy's closed form, unless numbers disagree, as they sometimes do."""
    closed = _by_sympy(e)
    # It also takes logarithms of negative numbers, whose imaginary parts cancel.
    negative = (log for log in closed.atoms(sp.log) if _sign(log.args[0]) < 0)
    if real := {log: sp.log(-log.args[0]) + sp.I * sp.pi for log in negative}:
        closed = expanded(closed.xreplace(real), log=False)
    if closed == e or closed.is_infinite:
        return closed
    found = _audit.tested(Statement(Fact(e, "=", closed), (), {}), [{}], enough=2)
    return closed if found.failed_at is None else e


def _one_exponential(body: sp.Expr, k: sp.Symbol) -> sp.Expr:
    """Join exp(-r k) and S**k, since only the sum of their rates need have a sign."""
    powers = (p for p in body.atoms(sp.Pow) if p.exp.has(k) and not p.base.has(k))
    body = body.xreplace({p: sp.exp(p.exp * sp.log(p.base)) for p in powers if _sign(p.base) > 0})
    joined = sp.powsimp(body, combine="exp")
    return joined.replace(sp.exp, lambda u: sp.exp(sp.collect(sp.expand_mul(u), k)))


def _divisors(e: sp.Expr) -> list[sp.Expr]:
    powers = (p for p in e.atoms(sp.Pow) if not evident(p.exp, False))
    return [power.base for power in powers if not evident(power.base, True)]


def _multipliers(e: sp.Basic, k: sp.Symbol) -> Iterator[sp.Expr]:
    """Yield what multiplies each function of `k`. At 0, the far end may change in kind."""
    multiples: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(e) if isinstance(e, sp.Expr) and e.has(k) else ():
        multiple, varying = term.as_independent(k, as_Add=False)
        multiples[varying] = multiples.get(varying, 0) + multiple
    for varying, multiple in multiples.items():
        if varying.has(k):
            yield multiple
            for part in varying.args:
                yield from _multipliers(part, k)


@lru_cache(maxsize=1000)
def _by_sympy(e: sp.Expr) -> sp.Expr:
    """Leave the outermost step to SymPy, unless it would take up an inner one that was left."""
    nested = isinstance(e, RANGED) and len(e.limits) > 1
    return e if nested or e.args[0].has(*_OPEN) else attempt(lambda step: step.doit(deep=False), e)


def _facts(e: sp.Expr, first: sp.Expr, last: sp.Expr) -> dict[str, bool]:
    """Return what holds of an index throughout its range, even if that runs backwards."""
    integral = isinstance(e, sp.Integral)
    ends = [end for end in (first, last if integral else last + 1) if end != sp.oo]
    facts = {"real": True} if integral or not first.is_integer else {"integer": True}
    if all(shown(end, False) for end in ends):
        open_range = integral and not e.has(sp.DiracDelta)
        above = open_range or all(shown(end, True) for end in ends)
        facts["positive" if above else "nonnegative"] = True
    return facts


def _may_meet_a_pole(body: sp.Expr, k: sp.Symbol, first: sp.Expr, last: sp.Expr) -> bool:
    """SymPy would integrate across a pole, or telescope a sum across one, without a word."""
    divisors = [d for d in _divisors(body) if d.has(k)]
    if k.is_integer:
        own = (d for d in divisors if d.free_symbols == {k} and d.is_polynomial(k))
        poles = (root for d in own for root in sp.Poly(d, k).ground_roots() if root.is_Integer)
        return not all(shown(first - at, True) or shown(at - last, True) for at in poles)
    divisors += [_POLES[f.func](*f.args) for f in body.atoms(*_POLES) if f.has(k)]

    def never_zero(d: sp.Expr) -> bool:
        if _sign(d.subs(k, between(first, last, str(k)))):
            return True
        if sp.Tuple(d, first, last).free_symbols != {k} or not evident(last - first, True):
            return False
        return attempt(lambda e: sp.solveset(e, k, sp.Interval.open(first, last)), d) == sp.EmptySet

    return not all(map(never_zero, divisors))


def _centred(integral: sp.Integral) -> sp.Integral:
    """Move a normal or lognormal curve's peak to 0, without which SymPy cannot finish."""
    body, (k, *ends) = integral.function, integral.limits[0]
    v = sp.Dummy("v", real=True)
    if ends == [0, sp.oo] and any(log.has(k) for log in body.atoms(sp.log)):
        body = sp.expand_log(body.subs(k, sp.exp(v))) * sp.exp(v)
    elif ends == [-sp.oo, sp.oo]:
        body = body.subs(k, v)
    else:
        return integral
    exponent = sp.Add(*(f.exp for f in sp.Mul.make_args(body) if isinstance(f, sp.exp)))
    bend = expanded(exponent.diff(v, 2))
    if bend.has(v) or not evident(-bend, True):
        return integral
    peak = expanded(-exponent.diff(v).subs(v, 0) / bend)
    rest = sp.Mul(*(f for f in sp.Mul.make_args(body) if not isinstance(f, sp.exp)))
    curve = sp.exp(expanded(exponent.subs(v, peak))) * sp.exp(bend * v**2 / 2)
    moved = sp.Integral(rest.subs(v, v + peak) * curve, (v, -sp.oo, sp.oo))
    return moved if peak.is_real and len(integral.limits) == 1 else integral


def _geometric(body: sp.Expr, k: sp.Symbol, first: sp.Expr, last: sp.Expr) -> sp.Expr | None:
    """Close a sum of polynomials times powers, such as a plus group, if it converges."""
    if not first.is_integer or last == -sp.oo:
        return None
    q, j, closed = sp.Dummy("q"), sp.Dummy("j", integer=True), sp.S.Zero
    for term in sp.Add.make_args(expanded(body.subs(k, j), power_base=False, power_exp=False)):
        degree = sp.S.Zero + term.as_powers_dict().get(j, 0)
        rest = term / j**degree
        ratio = sp.powsimp(rest.subs(j, j + 1) / rest).replace(
            lambda e: e.is_Pow or isinstance(e, sp.exp), lambda e: e.base ** expanded(e.exp)
        )
        if ratio.has(j) or not (degree.is_Integer and 0 <= degree < 9):
            return None
        if ratio == 1 and last != sp.oo:
            closed += rest.subs(j, 0) * sp.summation(j**degree, (j, first, last))
            continue
        falls = _sign(ratio) == _sign(1 - ratio) == 1
        if not (falls or (last != sp.oo and _sign(ratio - 1) == 1)):
            return None
        powers = (q**first - (0 if last == sp.oo else q ** (last + 1))) / (1 - q)
        for _ in range(degree):
            powers = q * powers.diff(q)
        closed += rest.subs(j, 0) * powers.subs(q, ratio)
    return closed


def _limit(e: sp.Limit, depth: int) -> sp.Expr:
    body, x, to, direction = e.args
    to, values = carried_out(to, depth), set()
    u = sp.Dummy("u", positive=True, integer=(x.is_integer and to.is_infinite) or None)
    for side in [1] if to.is_infinite else [int(f"{side}1") for side in str(direction)]:
        place, end = (sp.sign(to) * u, sp.oo) if to.is_infinite else (to + side * u, sp.S.Zero)
        near = carried_out(substituted(body, {x: place}), depth)
        value = None if near.has(*_OPEN) else limit(near, u, end, _sign)
        if value is None and _is_typical(near, u):
            value = _by_sympy(sp.Limit(near, u, end))
        values.add(value)
    value = values.pop()
    return e if values or value is None or value.has(sp.Limit) else value


def _is_typical(e: sp.Expr, x: sp.Symbol) -> bool:
    """Whether no value of a parameter can make terms cancel, so that SymPy's limit will do."""
    parts = [part for part in sp.preorder_traversal(e) if part.free_symbols - {x}]
    symbols = [part for part in parts if part.is_Symbol]
    signed = all(_sign(part) for part in parts if isinstance(part, sp.Expr) and not part.has(x))
    return signed and len({*symbols}) == len(symbols) and not any(part.is_Add for part in parts)
