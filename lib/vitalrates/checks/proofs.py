"""Proof steps with three outcomes: proved, refuted by a counterexample, or undecided.

A step is proved only by exact algebra, and refuted only where bounds on the error leave no doubt.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from vitalrates.checks._confirming import record
from vitalrates.checks._deciding import decided
from vitalrates.checks._hypotheses import stated
from vitalrates.checks._statement import Fact, Refuted, Statement, Undecided
from vitalrates.checks._terms import between, exact
from vitalrates.checks._ticks import Tick, tick

__all__ = [
    "Proof",
    "Refuted",
    "Undecided",
    "between",
    "prove_equal",
    "prove_nonnegative",
    "prove_positive",
    "require",
]


@dataclass(frozen=True, repr=False)
class Proof:
    """A relation that has been proved. It shows as a ticked equation, above its hypotheses.

    Attributes
    ----------
    by
        The provers that it took: ``"SymPy"``, ``"Z3"`` or both.
    """

    left: Any
    relation: str
    right: Any
    by: tuple[str, ...] = field(default=("SymPy",), compare=False)
    _statement: Statement | None = field(default=None, compare=False)
    _open: bool = field(default=False, compare=False)

    def __repr__(self) -> str:
        return f"Proved: {self._tick().plain()}"

    def _repr_latex_(self) -> str:
        return self._tick().latex()

    def _tick(self) -> Tick:
        claim = Fact(self.left, self.relation.replace(r"\geq", ">="), self.right)
        return tick(self._statement, self._open) if self._statement else Tick.bare(claim)


def prove_equal(
    derived: Any, claimed: Any, *, where: Mapping[Any, Any] | None = None, given: Any = ()
) -> Proof:
    """Prove that two expressions, matrices or lists agree wherever both are defined.

    Each symbol ranges over all that its assumptions and `given` allow. A float stands for the short
    decimal or the simple fraction that it rounds, so ``0.1`` is 1/10 and ``1/3`` is a third. As in
    SymPy, a sum from 3 to 1 is minus the term at 2.

    Parameters
    ----------
    where
        The formula that each short name stands for, such as ``{Z: F + M}``. One formula may use
        another's name. Names are spelled out before a ``Derivative``, ``Sum``, ``Integral`` or
        ``Limit`` is carried out, and the tick keeps them.
    given
        Hypotheses, such as ``[N < K, sympy.Eq(r * z, 1)]``. Their symbols are taken to be real.

    Raises
    ------
    Refuted
        With values of the symbols at which the two differ.
    Undecided
        If neither a proof nor such values are found. The message says what to try.
    ValueError
        If a side is empty or has no value at all, if the hypotheses cannot all hold, or if `where`
        goes round in a circle.
    """
    if _same_statement(derived, claimed):
        return Proof(derived, "=", claimed)
    derived, claimed = exact(derived), exact(claimed)
    shapes = [side.shape if side.is_Matrix else () for side in (derived, claimed)]
    if shapes[0] != shapes[1]:
        raise Refuted(f"the two sides have shapes {shapes[0]} and {shapes[1]}")
    return _prove(Fact(derived, "=", claimed), given, where)


def prove_positive(
    expression: Any, *, where: Mapping[Any, Any] | None = None, given: Any = ()
) -> Proof:
    """Prove that an expression, or each entry of a matrix or list, is above 0.

    Declare symbols as positive, and state the rest as hypotheses, such as ``given=[S < 1]``. An
    inequality, such as ``a >= b``, is judged as it is written. It takes `where` and `given`, and
    raises, as :func:`prove_equal` does.
    """
    return _prove(_inequality(expression, ">"), given, where)


def prove_nonnegative(
    expression: Any, *, where: Mapping[Any, Any] | None = None, given: Any = ()
) -> Proof:
    """Prove that an expression is at least 0. See :func:`prove_positive`."""
    return _prove(_inequality(expression, ">="), given, where)


def require(condition: Any, counterexample: str) -> None:
    """Refute a claim, in the words of `counterexample`, unless `condition` is true."""
    if not condition:
        raise Refuted(counterexample)


def _same_statement(derived: Any, claimed: Any) -> bool:
    """Whether the sides are one and the same set, deep array, solution, equation or truth value."""
    kinds = (bool, dict, set, sp.Dict, sp.Set, sp.Rel, sp.logic.boolalg.BooleanAtom)
    if isinstance(derived, sp.NDimArray) and derived.rank() > 2:
        return bool(derived == claimed)
    return all(isinstance(side, kinds) for side in (derived, claimed)) and derived == claimed


def _inequality(claim: Any, relation: str) -> Fact:
    if isinstance(claim, sp.Gt | sp.Ge | sp.Lt | sp.Le):
        return Fact(exact(claim.lhs), claim.rel_op, exact(claim.rhs))
    return Fact(exact(claim), relation)


def _prove(claim: Fact, given: Any, where: Mapping[Any, Any] | None) -> Proof:
    statement, steps, doubts = stated(claim, given, where), [], []
    for entry in dict.fromkeys(claim.entries()):
        if (
            claim.left.is_Matrix
            and entry.kind == "="
            and entry.left == entry.right
            and entry.left.is_Atom
        ):
            continue
        try:
            steps.append(decided(statement._replace(claim=entry)))
        except Undecided as doubt:
            # An entry that is false matters more.
            doubts.append(doubt)
    if doubts:
        raise doubts[0]
    for step in steps:
        record(step)
    provers = tuple(dict.fromkeys(name for step in steps for name in step.provers)) or ("SymPy",)
    sides = (claim.right, claim.left) if "<" in claim.relation else (claim.left, claim.right)
    relation = claim.kind.replace(">=", r"\geq")
    return Proof(sides[0], relation, sides[1], provers, statement, any(s.open for s in steps))
