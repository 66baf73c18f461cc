"""What the prover is handed: exact expressions, and quantities with a range."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

# A few roundings of a double, as in 1 - 0.95.
_FLOAT_NOISE = Fraction(1, 10**15)


class Valueless(ValueError):
    """What was handed in has no value, so that there is nothing to judge."""


class Pole(Valueless):
    """It has no value because it divides by 0."""


class Share(sp.Dummy):
    """Like a weight, but made by the prover for a range that a hypothesis gives."""


class Weight(sp.Symbol):
    """The positive symbol behind a range. It equals only a weight of the same name and range."""

    __slots__ = ("high", "low")

    def __new__(cls, name: str, low: sp.Expr, high: sp.Expr) -> Weight:
        weight = sp.Symbol.__xnew__(cls, name, positive=True)
        weight.low, weight.high = low, high
        return weight

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.low, self.high), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self.low, self.high)

    @property
    def quantity(self) -> sp.Expr:
        """The expression that runs through the range as the weight runs from 0 to infinity."""
        if self.high == sp.oo:
            return self - 1 / self if self.low == -sp.oo else self.low + self
        if self.low == -sp.oo:
            return self.high - 1 / self
        return (self.low + self.high * self) / (1 + self)


def between(low: Any, high: Any, name: str) -> sp.Expr:
    """Return an expression that takes every value strictly between `low` and `high`.

    It is a weighted mean of the two with a new positive symbol as the weight, which turns a range
    that SymPy cannot assume into one that it can. One name with one range is one variable. It is
    independent of the same name with another range, and of any symbol of your own.
    """
    low, high = (rational(exact(bound)) for bound in (low, high))
    if not all(isinstance(bound, sp.Expr) and not bound.is_Matrix for bound in (low, high)):
        raise ValueError(f"the ends of the range of {name} must be numbers or expressions")
    if low == high:
        raise ValueError(f"no value of {name} lies strictly between {low} and {high}")
    if (high - low).is_extended_negative:
        low, high = high, low
    return Weight(name, low, high).quantity


def exact(value: Any) -> Any:
    """Return an expression or a matrix, with each float as the decimal or fraction it stands for.

    A float that stands for neither, such as ``math.exp(-0.2)``, is left as it is.
    """
    if hasattr(value, "tolist") and not isinstance(value, sp.MatrixBase):
        value = value.tolist()
    if isinstance(value, list | tuple | sp.Tuple):
        if any(
            isinstance(entry, Boolean | bool) and not isinstance(entry, sp.Expr) for entry in value
        ):
            raise ValueError("a list must hold expressions; prove inequalities one at a time")
        if any(isinstance(x, list) for row in value if isinstance(row, list) for x in row):
            raise ValueError("an array must have one or two axes; prove one layer at a time")
        value = sp.Matrix(value)
    value = sp.sympify(value.as_expr() if isinstance(value, sp.Poly) else value)
    if isinstance(value, sp.Derivative) and isinstance(value.expr, sp.MatrixBase):
        counts = value.variable_count
        value = value.expr.applyfunc(lambda entry: sp.Derivative(entry, *counts))
    if isinstance(value, sp.MatrixExpr) and not sp.Tuple(*value.shape).free_symbols:
        value = value.as_explicit()
    if isinstance(value, bool) or value in (sp.true, sp.false):
        raise ValueError(
            f"the claim was reduced to {value} before it reached the prover; pass the two sides "
            "of an equation, or the difference between the sides of an inequality"
        )
    if isinstance(value, sp.MatrixBase):
        if 0 in value.shape:
            raise ValueError("the list or matrix is empty, so there is nothing to prove")
    elif not isinstance(value, sp.Expr):
        raise ValueError(f"{value} is not a number, an expression, a list or a matrix")
    require_defined(value)
    return value.xreplace({number: _meant(number) for number in value.atoms(sp.Float)})


def rational(value: Any) -> Any:
    """Take the floats that :func:`exact` left at their face value."""
    return value.xreplace({x: sp.Rational(repr(float(x))) for x in value.atoms(sp.Float)})


def require_defined(value: Any) -> None:
    """Refuse what has no value, which SymPy would find equal to itself."""
    if value.has(sp.nan):
        raise Pole(f"{value} is undefined (NaN), as 0/0 is; try sympy.limit")
    if value.has(sp.zoo):
        raise Pole(f"{value} is a pole: it divides by 0, or takes the logarithm of 0")


def _meant(number: sp.Float) -> sp.Number:
    printed = Fraction(str(number))
    if number._prec != 53 or not 1e-300 < abs(number) < 1e300:
        return sp.Rational(printed)
    held, short = Fraction(float(number)), Fraction(f"{float(number):.11e}")
    if held.denominator == 1 and abs(held) <= 2**53:
        return sp.Rational(held)
    if printed == short:
        return sp.Rational(short)
    simple = held.limit_denominator(10_000)
    return sp.Rational(simple) if abs(simple - held) <= _FLOAT_NOISE * abs(held) else number
