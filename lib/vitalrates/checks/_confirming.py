"""Has Z3 go over the steps that SymPy proved for an entry of the ledger."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from vitalrates.checks._deciding import Evidence
from vitalrates.checks._names import UNEVALUATED
from vitalrates.checks._second_prover import ask_z3, is_algebraic
from vitalrates.checks._statement import Fact, sides_of
from vitalrates.checks._terms import rational

_steps: ContextVar[list[Evidence] | None] = ContextVar("steps", default=None)


@contextmanager
def recording() -> Iterator[list[Evidence]]:
    """Collect the evidence for each step that is proved inside."""
    steps: list[Evidence] = []
    token = _steps.set(steps)
    try:
        yield steps
    finally:
        _steps.reset(token)


def record(evidence: Evidence) -> None:
    if (steps := _steps.get()) is not None:
        steps.append(evidence)


def provers_of(steps: list[Evidence]) -> tuple[str, ...] | None:
    """Return each prover that proves every one of the steps by itself."""
    each = {
        "SymPy": all(step.provers == ("SymPy",) for step in steps),
        "Z3": all(map(confirmed, steps)),
    }
    return tuple(name for name in each if each[name] and steps) or None


def confirmed(step: Evidence) -> bool:
    """Whether Z3 proves the step, once SymPy has carried out its calculus."""
    for claim, case in step.problems:
        claim = claim.mapped(rational)
        if sides_of([claim, *case.facts]).has(*UNEVALUATED):
            return False
        # An identity is claimed only where both sides have values.
        valued = [Fact(side, "real") for side in claim.sides if claim.kind == "="]
        work = 1 if is_algebraic(claim.sides) else 0.02
        if ask_z3([*case.facts, *valued], claim, work).exists is not False:
            return False
    return True
