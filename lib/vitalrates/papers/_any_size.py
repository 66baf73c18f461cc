"""Proofs about sums, columns and matrices whose size is a symbol.

A column is a formula in its row, `i`, and a matrix is a formula in `i` and its column, `j`. A rate
that may take any value at each age is an undefined function, such as ``m(i)``.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from vitalrates.checks import Refuted, Undecided, prove_equal

Sizes = Mapping[sp.Symbol, Any]

i, j = sp.symbols("i j", integer=True)
_before, _after = sp.symbols("before after", integer=True, nonnegative=True)
# The entries of a paper build and reduce the same few sums again and again.
_remembered = lru_cache(maxsize=5000, typed=True)


@_remembered
def total(column: Any, first: Any, last: Any) -> sp.Expr:
    """Return the sum of a column's rows from `first` to `last`."""
    row = sp.Dummy("k", integer=True)
    return sp.Sum(sp.sympify(column).subs(i, row), (row, first, last))


@_remembered
def times(matrix: sp.Expr, column: sp.Expr, first: Any, last: Any) -> sp.Expr:
    """Return a matrix times a column whose rows run from `first` to `last`."""
    row = sp.Dummy("k", integer=True)
    return sp.Sum(matrix.subs(j, row) * column.subs(i, row), (row, first, last))


def rows(first: Any, last: sp.Symbol) -> list[Sizes]:
    """Return two cases that cover every row at every size: the first row, and any later one."""
    return [{i: row, last: row + _after} for row in (first, first + 1 + _before)]


def rows_from_the_end(first: Any, last: sp.Symbol) -> list[Sizes]:
    """Return two cases that cover every row at every size: the last row, and any earlier one."""
    row = first + _before
    return [{i: row, last: end} for end in (row, row + 1 + _after)]


def prove_always(derived: Any, claimed: Any, cases: Iterable[Sizes] = ({},)) -> None:
    """Prove an identity in each case, for all sizes and all values of its undefined functions."""
    sides = sp.Tuple(derived, claimed)
    for case in cases:
        general = sp.Tuple(*(_closed(_sized(side, *case.items())) for side in sides))
        try:
            prove_equal(*_with_symbols(general, sp.Dummy))
        except Refuted:
            # Values that were taken to be independent may not be, so only a real size can refute.
            _seek_counterexample(sides, case)
            raise Undecided(f"{derived} and {claimed} agree only as far as we tried") from None


def prove_by_induction(derived: sp.Expr, claimed: sp.Expr, size: sp.Symbol) -> None:
    """Prove that two sides agree at size 1, and gain the same from each size to the next."""
    prove_always(derived, claimed, [{size: 1}])
    prove_always(*(side.subs(size, size + 1) - side for side in (derived, claimed)))


def at_size(formula: Any, sizes: Sizes) -> Any:
    """Write a formula out term by term, with a symbol such as ``m_3`` for each ``m(3)``."""
    return _with_symbols(_term_by_term(_sized(formula, *sizes.items())), sp.Symbol)


@_remembered
def _sized(side: sp.Expr, *sizes: tuple[sp.Symbol, Any]) -> sp.Expr:
    return side.subs(dict(sizes))


def _seek_counterexample(sides: sp.Tuple, case: Sizes) -> None:
    counts = [x for side in sides for x in _sized(side, *case.items()).free_symbols if x.is_integer]
    for value in 1, 2, 3:
        small = dict.fromkeys(counts, value)
        sizes = small | {name: sp.sympify(size).subs(small) for name, size in case.items()}
        try:
            prove_equal(*(at_size(side, sizes) for side in sides))
        except Refuted as found:
            named = sorted(f"{name} = {sizes[name]}" for name in sides.free_symbols & sizes.keys())
            raise Refuted(", ".join([*named, str(found)])) from None


def _with_symbols(e: sp.Basic, symbol: Callable[..., sp.Symbol]) -> sp.Basic:
    return e.xreplace({value: _named(value, symbol) for value in e.atoms(AppliedUndef)})


@_remembered
def _named(value: sp.Expr, symbol: Callable[..., sp.Symbol]) -> sp.Symbol:
    place = ",".join(map(str, value.args)).replace(" ", "") if symbol is sp.Symbol else ""
    facts = {"positive": True} if value.is_positive else {"real": True} if value.is_real else {}
    return symbol(f"{value.name}_{place}", **facts)


def _each_range(e: sp.Basic, rewrite: Callable[..., sp.Expr]) -> sp.Basic:
    """Rewrite each outermost sum or product, given its kind, term, index and two ends."""
    if isinstance(e, sp.Sum | sp.Product):
        *inner, limits = e.limits
        return rewrite(e.func, e.func(e.function, *inner) if inner else e.function, *limits)
    if not e.has(sp.Sum, sp.Product):
        return e
    return e.func(*(_each_range(part, rewrite) for part in e.args))


@_remembered
def _term_by_term(e: sp.Basic) -> sp.Basic:
    def written(kind: type, term: sp.Expr, k: sp.Symbol, first: int, last: int) -> sp.Expr:
        if last < first - 1:
            raise Undecided(f"the range from {first} to {last} runs backward")
        terms = (_term_by_term(term.subs(k, row)) for row in range(first, last + 1))
        return sp.Add(*terms) if kind is sp.Sum else sp.Mul(*terms)

    return _each_range(e, written)


@_remembered
def _closed(e: sp.Basic) -> sp.Basic:
    """Write each sum as a difference of running totals, and each product as a ratio of them."""

    def by_ends(kind: type, body: sp.Expr, k: sp.Symbol, first: sp.Expr, last: sp.Expr) -> sp.Expr:
        if kind is sp.Product:
            if not body.is_positive:
                raise Undecided(f"the factor {body} may not be positive")
            return _running(kind, body, k, last) / _running(kind, body, k, first - 1)
        return sp.Add(*(_summed(term, k, first, last) for term in sp.Add.make_args(body.expand())))

    return _each_range(e, by_ends)


def _summed(term: sp.Expr, k: sp.Symbol, first: sp.Expr, last: sp.Expr) -> sp.Expr:
    """Sum one term. If it has a Kronecker delta, only the row that the delta picks can count."""
    for factor in sp.Mul.make_args(term):
        gap = factor.args[0] - factor.args[1] if isinstance(factor, sp.KroneckerDelta) else 0 * k
        if (slope := gap.diff(k)) in (1, -1) and (row := k - slope * gap).is_integer:
            margins = row - first, last - row
            if all(margin.is_nonnegative for margin in margins):
                return _at(term, k, row)
            if any(margin.is_negative for margin in margins) and (last - first + 1).is_nonnegative:
                return sp.S.Zero
            raise Undecided(f"row {row} may or may not lie between {first} and {last}")
    return _running(sp.Sum, term, k, last) - _running(sp.Sum, term, k, first - 1)


def _running(kind: type, term: sp.Expr, k: sp.Symbol, end: sp.Expr) -> sp.Expr:
    """Return the total up to `end`: an unknown, but the total to n + 1 is that to n and a term."""
    if shift := end.as_coeff_Add()[0]:
        step = 1 if shift > 0 else -1
        rest, extra = _running(kind, term, k, end - step), _at(term, k, end + int(step < 0))
        return rest + step * extra if kind is sp.Sum else rest * extra**step
    term = _closed(term)
    if kind is sp.Product:
        return sp.Function("product to", positive=True)(_renamed(term, k), end)
    parts = (part.as_independent(k, as_Add=False) for part in sp.Add.make_args(term.expand()))
    to = sp.Function("sum to")
    return sp.Add(*(c * (end if f == 1 else to(_renamed(f, k), end)) for c, f in parts))


def _renamed(term: sp.Expr, k: sp.Symbol) -> sp.Expr:
    """Name an index for the number of those inside it, so that like terms meet."""
    depth = sum(symbol.name.startswith("#") for symbol in term.free_symbols)
    return term.xreplace({k: sp.Symbol(f"#{depth}")})


def _at(term: sp.Expr, k: sp.Symbol, row: sp.Expr) -> sp.Expr:
    inner = {index for part in term.atoms(sp.Sum, sp.Product) for index in part.variables}
    if inner & row.free_symbols:
        raise Undecided(f"{row} would be mistaken for an index of {term}")
    return _closed(term.subs(k, row))
