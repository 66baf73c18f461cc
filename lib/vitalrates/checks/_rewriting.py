"""Exact rewriting: settling sums and cases, and showing that a difference is 0."""

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from vitalrates.checks._calculus import by_ends, carried_out
from vitalrates.checks._evident import evident
from vitalrates.checks._names import RANGED
from vitalrates.checks._signs import CASES, chosen, shown, strict_sign
from vitalrates.checks._steering import factored, unwieldy
from vitalrates.checks._work import attempt, expanded


def settled(e: sp.Expr) -> sp.Expr:
    """Carry out sums and integrals, and choose between cases wherever the ranges decide."""
    e = carried_out(e)
    return chosen(
        e.replace(lambda p: isinstance(p, HyperbolicFunction), lambda p: p.rewrite(sp.exp))
    )


def plain_forms(expression: sp.Expr) -> Iterator[sp.Expr]:
    """Yield equal forms that need only the arithmetic of fractions, cheapest first."""
    yield expression
    numerator, denominator = sp.together(expression).as_numer_denom()
    numerator = expanded(numerator)
    yield numerator / denominator
    yield numerator / expanded(denominator)


def further_forms(expression: sp.Expr) -> Iterator[sp.Expr]:
    """Yield equal forms that use the laws of powers, logarithms and Lambert's W."""
    split = sp.bottom_up(expression, _split)
    if split.has(sp.LambertW):
        split = expanded(split).replace(lambda e: isinstance(e, sp.exp | sp.log), _lambert)
    yield from plain_forms(split)
    yield expanded(split)
    if not unwieldy(expression):
        yield from map(_simplified, dict.fromkeys([expression, expanded(split)]))
    elif expression.has(sp.sin, sp.cos):
        yield from plain_forms(expression.rewrite(sp.sin, sp.exp).rewrite(sp.cos, sp.exp))


def vanishes(difference: sp.Expr) -> bool:
    """Whether the difference is shown to be 0 wherever it is defined."""
    if difference.has(*RANGED):
        ends = difference.replace(lambda part: isinstance(part, RANGED), by_ends)
        if any(form == 0 for form in plain_forms(ends)):
            return True
    if difference.has(sp.Piecewise):
        folded = attempt(sp.piecewise_fold, difference)
        if isinstance(folded, sp.Piecewise) and folded.args[-1].cond == sp.true:
            # The last of two cases holds where the first does not.
            (value, condition), *others = folded.args
            others = [(others[0].expr, ~condition)] if len(others) == 1 else others
            if all(_vanishes_when(*case) for case in [(value, condition), *others]):
                return True
    if difference.has(*CASES) and shown(difference, False) and shown(-difference, False):
        return True
    if any(form == 0 for form in further_forms(difference)):
        return True
    # Two positive products are equal if their logarithms are, and two sums if their squares are.
    terms = sp.Add.make_args(difference)
    for term in terms if len(terms) <= 4 else ():
        left, right = (
            (-term, difference - term) if shown(-term, True) else (term, term - difference)
        )
        if shown(left, True) and shown(right, True):
            for gap in (sp.log(left) - sp.log(right), left**2 - right**2):
                if any(form == 0 for form in plain_forms(sp.bottom_up(gap, _split))):
                    return True
    return False


@lru_cache(maxsize=1000)
def _simplified(e: sp.Expr) -> sp.Expr:
    """Simplify around what is still open, for which SymPy's answer could not be trusted."""
    parts = (p for p in e.atoms(*RANGED, sp.Limit, sp.Subs) if p.func != sp.Product or p.has(sp.oo))
    hidden = {part: sp.Dummy() for part in parts}
    simple = attempt(sp.simplify, e.xreplace(hidden))
    return simple.xreplace({name: part for part, name in hidden.items()})


def _vanishes_when(value: sp.Expr, condition: sp.Basic) -> bool:
    if not isinstance(condition, sp.Eq):
        return vanishes(value)
    # Nothing is claimed where a side divides by 0, as a geometric sum's closed form does at 1.
    gap = condition.lhs - condition.rhs
    multiples = [sp.cancel(p.base / gap) for p in value.atoms(sp.Pow) if p.exp.is_negative]
    if any(evident(s * multiple, True) for multiple in multiples for s in (1, -1)):
        return True
    return vanishes(value.subs(condition.lhs, condition.rhs))


def _split(e: sp.Basic) -> sp.Basic:
    """Write a power or logarithm in terms of its positive factors, so that like parts meet."""
    if isinstance(e, sp.LambertW) and len(e.args) == 1:
        exponents = (power.args[0] for power in e.atoms(sp.exp))
        same = (u for u in exponents if expanded(u * sp.exp(u) - e.args[0]) == 0)
        return next((u for u in same if shown(u + 1, False)), e)
    if not (isinstance(e, sp.log) or (e.is_Pow and not e.exp.is_Integer)):
        return e
    factors = []
    for factor in sp.Mul.make_args(factored(e.args[0])):
        base, power = factor.as_base_exp()
        s = strict_sign(base)
        if not (s and power.is_real) or (s < 0 and not power.is_Integer):
            return e
        factors.append((s * base, power, s**power if s < 0 else 1))
    if sp.prod(s for _, _, s in factors) < 0:
        return e
    if isinstance(e, sp.log):
        return sp.Add(*(power * sp.log(base) for base, power, _ in factors))
    return sp.Mul(*(base ** sp.cancel(power * e.exp) for base, power, _ in factors))


def _lambert(e: sp.Expr) -> sp.Expr:
    """Use W exp(W) = z to remove an exponential or a logarithm of W(z)."""
    for w in e.atoms(sp.LambertW):
        z, multiple = w.args[0], e.args[0] / w
        if isinstance(e, sp.exp) and multiple.is_Integer and (shown(z, True) or shown(-z, True)):
            return (z / w) ** multiple
        if len(w.args) == 1 and not multiple.has(w) and shown(z, True):
            if isinstance(e, sp.exp):
                return (z / w) ** multiple
            if multiple == 1:
                return sp.expand_log(sp.log(z)) - w
    return e
