"""Z3 confirms each step of the ledger that it can express, and the ledger says where."""

import pytest
import sympy as sp

from tests.papers.judging import proved_steps
from vitalrates import papers
from vitalrates.checks import Paper, _confirming, prove_equal, prove_positive, require
from vitalrates.checks._deciding import _Judge


def is_expressible(step):
    """Whether it is rational, or has only roots. This asks nothing of the translation."""
    parts = sp.Tuple(*(problem.claim.sides for problem in step.problems))
    plain = (sp.Tuple, sp.Symbol, sp.Rational, sp.Add, sp.Mul, sp.Pow)
    powers = all(power.exp.is_Rational for power in parts.atoms(sp.Pow))
    return powers and all(isinstance(part, plain) for part in sp.preorder_traversal(parts))


@pytest.mark.parametrize("key", papers.KEYS)
def test_z3_confirms_every_step_that_it_can_express(key):
    steps = proved_steps(key)
    assert [step.problems for step in steps if step.provers != ("SymPy",)] == []
    expressible = list(filter(is_expressible, steps))
    assert expressible
    assert [step.problems for step in expressible if not _confirming.confirmed(step)] == []


def judged(check):
    paper = Paper("made-up", "Made up", "A test", "none")
    paper.statement("Summary", "", section="", basis="proved")(check)
    return paper.judge()[0]


def test_an_entry_names_each_prover_that_proves_all_of_its_steps():
    x, n = sp.Symbol("x", positive=True), sp.Symbol("n", integer=True)

    def square():
        prove_equal((x + 1) ** 2, x**2 + 2 * x + 1)

    assert judged(square).to_json()["provers"] == ("SymPy", "Z3")
    assert judged(lambda: [square(), prove_positive(x - sp.atan(x))]).provers == ("SymPy",)
    assert judged(lambda: prove_positive((n - 3) * (n - 4) + 1e-3)).provers == ("Z3",)
    assert "provers" not in judged(lambda: require(True, "")).to_json()


def test_z3_does_not_confirm_a_false_proof(monkeypatch):
    x = sp.Symbol("x", positive=True)
    monkeypatch.setattr(_Judge, "at_once", staticmethod(lambda problem: True))
    assert judged(lambda: prove_positive(10**9 - x)).provers == ("SymPy",)
