"""Limits that hold for every value of the parameters.

SymPy takes a parameter to be typical, so that q t/(1 + q t) tends to 1 even if q can be 0. Here
each part is written as (c + o(1)) exp(g), and nothing is divided by c until its sign is proved.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from vitalrates.checks._work import expanded, spend

Sign = Callable[[sp.Expr], int]
_SMOOTH = (sp.sin, sp.cos, sp.erf, sp.atan, sp.LambertW)
_DEEPEST, _MOST_STEPS, _CALLS_TO_A_STEP = 4, 400, 100
# What grows without bound. It is the same in every limit, so that their algebra can be reused.
_t = sp.Dummy("t", positive=True)


class _Unknown(Exception):
    """The limit is beyond these rules, or depends on a sign that is not known."""


def limit(e: sp.Expr, x: sp.Symbol, to: sp.Expr, sign: Sign) -> sp.Expr | None:
    """Return the limit as the positive `x` tends `to` 0 or infinity, or None.

    `sign` gives 1 or -1 for what is proved to have that sign throughout, and otherwise 0.
    """
    e = e.xreplace({x: _t if to == sp.oo else 1 / _t})
    for depth in range(_DEEPEST):
        with suppress(_Unknown):
            return _Growth(sign, depth).value(e)
    return None


class _Growth:
    """How expressions behave as t grows without bound. `depth` limits nested slopes."""

    def __init__(self, sign: Sign, depth: int) -> None:
        self.known_sign, self.depth, self.steps = sign, depth, 0

    def sign(self, e: sp.Expr) -> int:
        if not (s := self.known_sign(e)):
            raise _Unknown
        return s

    def logs(self, e: sp.Expr) -> int | None:
        """Return 0 for t, 1 for log t, 2 for log log t and so on, and otherwise None."""
        inner = self.logs(e.args[0]) if isinstance(e, sp.log) else None
        return 0 if e == _t else None if inner is None else inner + 1

    def value(self, e: sp.Expr) -> sp.Expr:
        constant, varying = e.as_independent(_t, as_Add=True)
        multiples: dict[int | None, sp.Expr] = {}
        for term in sp.Add.make_args(expanded(varying, deep=False, log=False)) if varying else ():
            multiple, part = term.as_independent(_t, as_Add=False)
            multiples[self.logs(part)] = multiples.get(self.logs(part), 0) + multiple
        if None not in multiples:
            left = [multiples[n] for n in sorted(multiples) if sp.cancel(multiples[n]) != 0]  # type: ignore[type-var]
            return self.sign(left[0]) * sp.oo if left else constant
        c, g = self.lead(e)
        end = self.value(g)
        return self.sign(c) * sp.oo if end == sp.oo else c * sp.exp(end)

    def lead(self, e: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Return c and g. It is no fault for c to be 0."""
        self.steps += 1
        spend(_CALLS_TO_A_STEP)
        if self.steps > _MOST_STEPS:
            raise _Unknown
        if not e.has(_t):
            return e, sp.S.Zero
        if self.logs(e) is not None:
            return sp.S.One, sp.log(e)
        if e.is_Add:
            return self.of_sum(e)
        if e.is_Mul:
            cs, gs = zip(*map(self.lead, e.args), strict=True)
            return sp.Mul(*cs), sp.Add(*gs)
        if isinstance(e, sp.exp) or (e.is_Pow and e.exp.has(_t)):
            if e.is_Pow and self.sign(self.lead(e.base)[0]) < 0:
                raise _Unknown
            end = self.value(g := e.exp * sp.log(e.base))
            return (sp.S.One, g) if end.is_infinite else (sp.exp(end), sp.S.Zero)
        if e.is_Pow:
            c, g = self.lead(e.base)
            if not (e.exp.is_Integer and e.exp > 0) and self.sign(c) < 0 and not e.exp.is_integer:
                raise _Unknown
            return c**e.exp, e.exp * g
        if isinstance(e, sp.sign):
            return sp.Integer(self.sign(self.lead(e.args[0])[0])), sp.S.Zero
        if isinstance(e, sp.Abs):
            return self.lead(self.sign(self.lead(e.args[0])[0]) * e.args[0])
        if isinstance(e, sp.Min | sp.Max):
            a, b = e.args[0], e.func(*e.args[1:])
            return self.lead(a if (self.sign(self.lead(a - b)[0]) > 0) == (e.func is sp.Max) else b)
        if isinstance(e, (sp.log, *_SMOOTH)) and len(e.args) == 1:
            return self.of_function(e)
        raise _Unknown

    def of_function(self, e: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        (inner,) = e.args
        if isinstance(e, sp.log):
            c, g = self.lead(inner)
            if self.sign(c) < 0:
                raise _Unknown
            if self.value(g).is_infinite:
                return self.lead(g)
        end = self.value(inner)
        if isinstance(e, sp.sin | sp.cos) and end.is_infinite:
            return sp.S.Zero, sp.log(sp.log(_t))
        if isinstance(e, sp.LambertW) and (end.is_infinite or self.sign(end + sp.exp(-1)) < 0):
            raise _Unknown
        return self.vanishing(e) if e.func(end) == 0 else (e.func(end), sp.S.Zero)

    def of_sum(self, e: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        (c, g), *others = map(self.lead, e.args)
        for other_c, other_g in others:
            ahead = self.value(other_g - g)
            c, g = (other_c, other_g) if ahead == sp.oo else (c + other_c * sp.exp(ahead), g)
        if sp.cancel(expanded(c)) != 0:
            return c, g
        scale = sp.Mul(*(sp.exp(-term) for term in sp.Add.make_args(expanded(g))))
        c, smaller = self.vanishing(expanded(e * scale, multinomial=False, power_base=False))
        return c, g + smaller

    def vanishing(self, e: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """What tends to 0 is minus the integral of its slope from here on: l'Hôpital's rule."""
        if not self.depth or e.has(sp.Abs, sp.Min, sp.Max, sp.sign):
            return sp.S.Zero, sp.S.Zero
        self.depth -= 1
        c, g = self.lead(_slope(e))
        self.depth += 1
        power = self.value(expanded(_t * g.diff(_t)))
        if power == -sp.oo:
            rate_c, rate_g = self.lead(g.diff(_t))
            return c * self.sign(rate_c) ** 2 / rate_c, g - rate_g
        if power != sp.oo and self.known_sign(power + 1) < 0:
            return c / (power + 1), g + sp.log(_t)
        return sp.S.Zero, sp.S.Zero


@lru_cache(maxsize=1000)
def _slope(e: sp.Expr) -> sp.Expr:
    top, bottom = sp.together(e.diff(_t)).as_numer_denom()
    return expanded(top, power_base=False, log=False) / bottom
