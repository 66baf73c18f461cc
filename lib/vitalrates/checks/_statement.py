"""A claim with its hypotheses and its short names, exactly as it was given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp

_MIRRORED = {"<": ">", "<=": ">="}


class Refuted(AssertionError):
    """The claim is false. The message holds the counterexample."""

    # Where the prover found it: each symbol's name and value, and the two sides there.
    values: Sequence[tuple[str, str]] = ()
    sides: tuple[str, str] | None = None


class Undecided(RuntimeError):
    """Neither a proof nor a counterexample was found. This never counts as a pass."""


class Fact(NamedTuple):
    """Two sides and a relation, or one side that is "whole" or "real".

    One of SymPy's own relations would turn into True as soon as its symbols' signs settled it.
    """

    left: Any
    relation: str
    right: Any = sp.S.Zero

    @property
    def kind(self) -> str:
        """The relation of the gap to 0."""
        return _MIRRORED.get(self.relation, self.relation)

    @property
    def gap(self) -> sp.Expr:
        """The greater side less the lesser."""
        return self.right - self.left if self.relation in _MIRRORED else self.left - self.right

    @property
    def sides(self) -> sp.Tuple:
        return sp.Tuple(self.left, self.right)

    def entries(self) -> list["Fact"]:
        """Return a fact for each entry, if it is about a matrix."""
        if not self.left.is_Matrix:
            return [self]
        rights = self.right if self.right.is_Matrix else [self.right] * len(self.left)
        return [Fact(a, self.relation, b) for a, b in zip(self.left, rights, strict=True)]

    def mapped(self, change: Callable[[Any], Any]) -> "Fact":
        return Fact(change(self.left), self.relation, change(self.right))


class Statement(NamedTuple):
    """What is to be judged. Nothing in it has been spelled out or simplified."""

    claim: Fact
    given: tuple[Fact, ...]
    where: Mapping[Any, Any]


class Answer(NamedTuple):
    """Whether there are such values, or None if Z3 cannot tell."""

    exists: bool | None
    point: Mapping[sp.Symbol, sp.Expr] = {}


def sides_of(facts: Iterable[Fact]) -> sp.Tuple:
    """Return every side, as one expression to search."""
    return sp.Tuple(*(side for fact in facts for side in fact.sides))
