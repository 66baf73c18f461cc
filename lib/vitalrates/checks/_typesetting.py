"""Typesets a formula as the book's prose would, where SymPy's habits differ."""

import re
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from vitalrates.checks._terms import Weight


def typeset(value: Any) -> str:
    """Return the LaTeX for one side of a proved relation."""
    printer = _Printer({"ln_notation": True})
    # SymPy turns (a + b)/2 into a/2 + b/2 as soon as it is typed.
    below = {term.as_coeff_Mul()[0].as_numer_denom()[1] for term in _terms(value)}
    if len(below) == 1 and (shared := below.pop()) != 1:
        latex = rf"\frac{{{printer.doprint(value * shared)}}}{{{shared}}}"
    else:
        latex = printer.doprint(value)
    return re.sub(r"_\{(max|min)\}", r"_{\\\1}", latex)


def unweighted(value: Any, names: dict[Weight, sp.Symbol]) -> Any:
    """Write a formula in the quantities that `between` was asked for, and not in their weights."""
    for weight, x in names.items():
        low, high = weight.low, weight.high
        if not value.has(weight):
            continue
        if low.is_infinite and high.is_infinite:
            root = (x + sp.sqrt(x**2 + 4)) / 2
            value = value.xreplace({1 / weight: weight - x}).xreplace({weight: root})
        elif low.is_infinite or high.is_infinite:
            value = value.xreplace({weight: 1 / (high - x) if low.is_infinite else x - low})
        else:
            value = _within(value, weight, x)
    return value


def _within(value: Any, weight: Weight, x: sp.Symbol) -> Any:
    """The weight is (x - low)/(high - x). With that divisor as a symbol, it cancels of itself."""
    room, low, high = sp.Dummy(positive=True), weight.low, weight.high

    def put(e: Any) -> Any:
        if e == weight:
            return (x - low) / room
        if e.is_Add and e.has(weight) and e.is_polynomial(weight):
            fixed, slope = e.subs(weight, 0), e.diff(weight)
            if not slope.has(weight):
                return sp.factor(fixed * (high - x) + slope * (x - low)) / room
        return e.func(*map(put, e.args)) if e.has(weight) else e

    value = value.applyfunc(put) if isinstance(value, sp.MatrixBase) else put(value)
    return value.xreplace({room: high - x})


def _terms(value: Any) -> tuple[sp.Expr, ...]:
    """Return the terms of a sum, unless one of them has a symbol below the line."""
    if isinstance(value, sp.Add) and all(sp.denom(term).is_Integer for term in value.args):
        return value.args
    return ()


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        """Open with a positive term: 1 - x, and not -x + 1."""
        terms = super()._as_ordered_terms(expr, order)
        first = next((i for i, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
        return [terms[first], *terms[:first], *terms[first + 1 :]]

    def _print_Derivative(self, expr: sp.Derivative) -> str:
        if expr.expr.is_Symbol and expr.derivative_count == 1:
            return rf"\frac{{d{self._print(expr.expr)}}}{{d{self._print(expr.variables[0])}}}"
        return super()._print_Derivative(expr)
