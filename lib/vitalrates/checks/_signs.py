"""Proving that an expression is above 0, or at least 0.

Each rule trades the claim for simpler ones that imply it. Numbers only steer the search.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import combinations, count, product
from math import lcm

import sympy as sp
from sympy.core.assumptions import assumptions
from sympy.core.function import AppliedUndef

from vitalrates.checks._evident import evident
from vitalrates.checks._limits import limit
from vitalrates.checks._names import RANGED, UNEVALUATED
from vitalrates.checks._steering import (
    differ,
    dips,
    factored,
    symbols_of,
    turning_points,
    unwieldy,
)
from vitalrates.checks._work import FAILURES, expanded, spend

# The search is bounded by work and not by time, so that a slow machine proves as much.
_WORK, _LITTLE_WORK, _DEPTH, _LARGEST = 600, 300, 4, 150
# Each is a depth and its work. A deep search tends to end sooner than a shallow one that fails.
_THOROUGH = [(4, 3000), (2, 4000), (6, 5000)]
_CALLS_TO_A_UNIT = 500
CASES = (sp.Piecewise, sp.Abs, sp.Min, sp.Max)
Oracle = Callable[[sp.Expr, bool], bool]


def thoroughly_shown(expression: sp.Expr, strict: bool, ask: Oracle) -> bool:
    """Search for longer than :func:`shown`, and `ask` another prover about each step on the way."""
    return any(_Search(work, ask).above(expression, strict, depth) for depth, work in _THOROUGH)


def shown(expression: sp.Expr, strict: bool) -> bool:
    """Whether a proof was found that the expression is above 0, or at least 0 if not `strict`."""
    search = _Search(_WORK)
    return any(search.above(expression, strict, depth) for depth in range(_DEPTH))


@lru_cache(maxsize=10_000)
def soon_shown(expression: sp.Expr, strict: bool) -> bool:
    """Like :func:`shown`, for a question on the side, where failing must not take long."""
    return _Search(_LITTLE_WORK).above(expression, strict, depth=1)


def strict_sign(e: sp.Expr) -> int:
    """Return 1 or -1 if `e` is soon shown to have that sign throughout, and otherwise 0."""
    return next((s for s in (1, -1) if soon_shown(s * e, True)), 0)


def chosen(e: sp.Expr, above: Oracle = shown) -> sp.Expr:
    """Choose between cases wherever the ranges decide."""

    def decide(relation: sp.Rel) -> sp.Basic:
        gap = relation.lhs - relation.rhs
        if gap.is_zero:
            return relation.func(0, 0)
        return next((relation.func(s, 0) for s in (1, -1) if above(s * gap, True)), relation)

    def choose(case: sp.Expr) -> sp.Expr:
        if isinstance(case, sp.Piecewise):
            return case.replace(lambda part: part.is_Relational, decide)
        options = (case.args[0], -case.args[0]) if isinstance(case, sp.Abs) else case.args
        s = -1 if isinstance(case, sp.Min) else 1
        return next((a for a in options if all(above(s * (a - b), False) for b in options)), case)

    return e.replace(lambda part: isinstance(part, CASES), choose) if e.has(*CASES) else e


class _Search:
    """One attempt at a proof. In each method, `depth` is how many more bold steps may be nested."""

    def __init__(self, work: int, ask: Oracle | None = None) -> None:
        self.work, self.ask = work, ask
        self.proved: set[tuple[sp.Expr, bool]] = set()
        self.tried: dict[tuple[sp.Expr, bool], int] = {}

    def above(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        if evident(e, strict) or {(e, True), (e, strict)} & self.proved:
            return True
        if self.tried.get((e, strict), -1) >= depth or self.work <= 0:
            return False
        self.tried[e, strict] = depth
        if dips(e) or e.is_number or e.has(sp.nan, sp.zoo):
            return False
        cost = min(1 + e.count_ops(), _LARGEST) * (5 if e.has(*CASES) or unwieldy(e) else 1)
        self.work -= cost
        spend(_CALLS_TO_A_UNIT * cost)
        with suppress(*FAILURES):
            if any(self.attempts(e, strict, depth)):
                self.proved.add((e, strict))
        return (e, strict) in self.proved

    def attempts(self, e: sp.Expr, strict: bool, depth: int) -> Iterator[bool]:
        yield self.by_parts(e, strict, depth)
        # The other rules substitute for symbols, which would catch a sum's index too.
        if e.has(*UNEVALUATED) or e.count_ops() > _LARGEST:
            return
        if unknowns := e.atoms(AppliedUndef):
            named = {f: sp.Dummy(**assumptions(f)) for f in sp.ordered(unknowns)}
            yield self.above(e.xreplace(named), strict, depth)
            return
        yield self.by_factoring(e, strict, depth)
        yield self.ask is not None and self.ask(e, strict)
        yield self.by_merging(e, strict, depth)
        yield self.by_cases(e, strict, depth)
        yield self.by_inverting(e, strict, depth)
        if depth > 0:
            for rule in (self.by_ranges, self.by_slope, self.by_comparing, self.by_splitting):
                yield rule(e, strict, depth - 1)

    def strict_sign(self, e: sp.Expr, depth: int) -> int:
        """Return 1 or -1 if `e` is proved to have that sign throughout, and otherwise 0."""
        return next((s for s in (1, -1) if self.above(s * e, True, depth)), 0)

    def smooth(self, e: sp.Expr, depth: int) -> bool:
        """Whether `e` is real and differentiable throughout, so that its slope can be trusted."""
        if e.is_Atom:
            return bool(e.is_real)
        if e.is_Pow and e.exp.is_Integer:
            inside = e.exp > 0 or bool(self.strict_sign(e.base, depth))
        elif e.is_Pow or (isinstance(e, sp.log | sp.LambertW) and len(e.args) == 1):
            inside = self.above(e.args[0], True, depth)
        else:
            inside = isinstance(e, sp.Add | sp.Mul | sp.exp | sp.sin | sp.cos | sp.erf | sp.atan)
        return inside and all(self.smooth(part, depth) for part in e.args)

    def by_parts(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """A sum of positive terms, or a product whose factors' signs are each proved."""
        if e.is_Add:
            return all(self.above(term, False, depth) for term in e.args) and (
                not strict or any(self.above(term, True, depth) for term in e.args)
            )
        factors = sp.Mul.make_args(e)
        signs = [-1 if dips(factor) else 1 for factor in factors]
        return signs.count(-1) % 2 == 0 and all(
            self.has_sign(factor, s, strict, depth)
            for factor, s in zip(factors, signs, strict=True)
        )

    def has_sign(self, e: sp.Expr, s: int, strict: bool, depth: int) -> bool:
        if e.is_Add or evident(s * e, strict):
            return self.above(s * e, strict, depth)
        if e.is_Pow:
            nonzero = strict or not evident(e.exp, True)
            if e.exp.is_odd:
                return self.above(s * e.base, nonzero, depth)
            if e.exp.is_even:
                real = self.strict_sign if nonzero else self.smooth
                return s > 0 and bool(real(e.base, depth))
            return s > 0 and self.above(e.base, nonzero, depth) and self.smooth(e.exp, depth)
        if isinstance(e, sp.log):
            (inner,) = e.args
            return self.above(inner, True, depth) and self.above(s * (inner - 1), strict, depth)
        if isinstance(e, RANGED):
            return self.term_by_term(e, s, strict, depth)
        if isinstance(e, sp.LambertW) and len(e.args) == 1:
            return s > 0 and self.above(e.args[0], strict, depth)
        return s > 0 and isinstance(e, sp.exp) and self.smooth(e.args[0], depth)

    def term_by_term(self, e: sp.Expr, s: int, strict: bool, depth: int) -> bool:
        """A finite sum, product or integral that runs forwards has the sign of its terms."""
        *inner, (index, *ends) = e.limits
        if len(ends) < 2 or not all(self.smooth(end, depth) for end in ends):
            return False
        (first, last), term = ends, e.func(e.function, *inner) if inner else e.function
        if isinstance(e, sp.Integral):
            place, length = (first + last * (p := sp.Dummy(positive=True))) / (1 + p), last - first
            # A term with a value at each end is bounded, so the integral converges.
            if not all(self.above(s * term.subs(index, end), False, depth) for end in ends):
                return False
        elif first.is_integer and last.is_integer and (s > 0 or isinstance(e, sp.Sum)):
            place, length = first + sp.Dummy(integer=True, nonnegative=True), last - first + 1
        else:
            return False
        return all(self.above(x, strict, depth) for x in (length, s * term.subs(index, place)))

    def by_inverting(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """As p runs over the positive numbers so does p exp(p), and its Lambert's W is p."""
        for w, x in product(sp.ordered(e.atoms(sp.LambertW)), filter(_free, symbols_of(e))):
            scale, p = w.args[0] / x, next(_new_symbols(e))
            if len(w.args) == 1 and not scale.has(x) and evident(scale, True):
                return self.above(e.xreplace({w: p, x: p * sp.exp(p) / scale}), strict, depth)
        return False

    def by_factoring(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """Clear the fractions and factor. A root of a positive symbol becomes the symbol."""
        orders: dict[sp.Symbol, int] = {}
        for power in e.atoms(sp.Pow):
            if power.base.is_Symbol and _free(power.base) and power.exp.is_Rational:
                orders[power.base] = lcm(orders.get(power.base, 1), power.exp.q)
        rooted = e.xreplace({x: x**order for x, order in orders.items()})
        return self.above(factored(rooted), strict, depth)

    def by_merging(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """Two symbols that enter only through their sum, as F and M do through Z, are one."""
        if not e.is_Add or not _transcendentals(e):
            return False
        for x, y in combinations(filter(_free, symbols_of(e)), 2):
            if differ(e, e.xreplace({x: y, y: x})):
                continue
            if not (merged := expanded(e.xreplace({x: x - y}))).has(y):
                return self.above(merged, strict, depth)
        return False

    def by_cases(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """Bring a symbol that is not simply positive to that form, one case at a time."""
        x = next((x for x in symbols_of(e) if x.is_real and not _free(x)), None)
        if x is None:
            return False
        p = next(_new_symbols(e))
        sides = [s for s in (1, -1) if not (s * x).is_nonpositive]
        values = ([] if x.is_nonzero else [0]) + (sides if x.is_integer else [])
        ranges = [s * (1 + p if x.is_integer else p) for s in sides]
        return self.in_each_case(e, x, values, ranges, strict, depth)

    def in_each_case(
        self, e: sp.Expr, x: sp.Expr, values: list, ranges: list, strict: bool, depth: int
    ) -> bool:
        # At a single value that gives 0/0, as 1 does in a geometric sum, nothing is claimed.
        cases = [e.xreplace({x: sp.sympify(value)}) for value in values]
        # But factoring makes a 0/0 of its own from a power whose base may be 0.
        if e.is_Mul and all(p.exp.is_Number or evident(p.base, True) for p in e.atoms(sp.Pow)):
            cases = [case for case in cases if case is not sp.nan]
        cases += [e.xreplace({x: stretch}) for stretch in ranges]
        cases = [case.replace(sp.log, lambda u: sp.log(sp.factor_terms(u))) for case in cases]
        plain = (chosen(sp.expand_log(case), partial(self.above, depth=0)) for case in cases)
        return all(self.above(case, strict, depth) for case in plain)

    def by_ranges(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """Forget all about each exponential or logarithm but its sign and its side of 1."""
        e = expanded(e, multinomial=False)
        ranges: dict[sp.Expr, sp.Expr] = {}
        families: dict[sp.Expr, dict[sp.Expr, sp.Rational]] = {}
        for part in _transcendentals(e):
            base, exponent = part.as_base_exp()
            multiple, unit = exponent.as_coeff_Mul(rational=True)
            if self.above(base, True, 0) and self.smooth(unit, 0):
                families.setdefault(base**unit, {})[part] = multiple
        for (common, powers), p in zip(families.items(), _new_symbols(e), strict=False):
            base, unit = common.as_base_exp()
            side = self.strict_sign(base - 1, 0) * self.strict_sign(unit, 0)
            side = side or self.strict_sign(sp.expand_log(sp.log(common)), 0)
            root, order = (1 + p) ** side if side else p, lcm(*(m.q for m in powers.values()))
            ranges |= {part: root ** (m * order) for part, m in powers.items()}
        plain = e.xreplace(ranges)
        return plain != e and not unwieldy(plain) and self.above(plain, strict, depth)

    def by_comparing(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """Set one awkward term against the rest, and compare their logarithms or squares."""
        if not e.is_Add:
            return False
        for part in _transcendentals(e):
            rest, held = e.as_independent(part, as_Add=True)
            if isinstance(part, sp.log):
                # Freed of its factor, a logarithm is gone after one derivative.
                factor = held.coeff(part)
                if factor.free_symbols and (s := self.strict_sign(factor, depth)):
                    alone = part + expanded(e - factor * part) / factor
                    if self.by_slope(s * alone, strict, depth):
                        return True
                continue
            larger, smaller = (rest, -held) if dips(held) else (held, -rest)
            if not (self.above(larger, True, depth) and self.above(smaller, True, depth)):
                continue
            if part.is_Pow and part.exp.is_Rational and part.exp.q <= 4:
                gap = expanded(larger**part.exp.q - smaller**part.exp.q)
            else:
                gap = sp.expand_log(sp.log(factored(larger)) - sp.log(factored(smaller)))
            if self.above(gap, strict, depth):
                return True
        return False

    def by_slope(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """What starts from 0 or more at one end of a symbol's range, and rises, stays above 0."""
        if not e.is_Add or not self.smooth(e, depth):
            return False
        for x, (end, s) in product(filter(_free, symbols_of(e)), [(sp.S.Zero, 1), (sp.oo, -1)]):
            slope = s * e.diff(x)
            sign = partial(self.strict_sign, depth=depth)
            start = None if dips(slope) else limit(e, x, end, sign)
            if start is None or start.is_infinite or not self.above(start, False, depth):
                continue
            if self.above(slope, strict, depth):
                return True
            if strict and self.above(start, True, depth) and self.above(slope, False, depth):
                return True
        return False

    def by_splitting(self, e: sp.Expr, strict: bool, depth: int) -> bool:
        """Cut a symbol's range where a factor or the slope turns, and take each side alone."""
        for x in filter(_free, symbols_of(e)):
            for cut in dict.fromkeys(turning_points(e, x)):
                sound = self.smooth(cut, 0) and self.above(cut, True, 0)
                sides = [cut * (1 + x), cut / (1 + x)]
                if sound and self.in_each_case(e, x, [cut], sides, strict, depth):
                    return True
        return False


def _free(x: sp.Symbol) -> bool:
    """Whether the symbol may be treated as any positive number."""
    return bool(x.is_positive) and x.is_integer is None and x.is_rational is None


def _new_symbols(e: sp.Expr) -> Iterator[sp.Symbol]:
    candidates = (sp.Symbol(f"p{number}", positive=True) for number in count())
    return (p for p in candidates if p not in e.free_symbols)


def _transcendentals(e: sp.Expr) -> list[sp.Expr]:
    parts = e.atoms(sp.exp, sp.log, sp.LambertW, sp.Pow)
    found = (p for p in parts if p.free_symbols and not (p.is_Pow and p.exp.is_Integer))
    return sorted(found, key=sp.default_sort_key)
