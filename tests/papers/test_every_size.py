"""Few entries rest on particular sizes, and the proofs for every size can fail by themselves."""

from dataclasses import replace

import pytest
import sympy as sp
from sympy.core.function import AppliedUndef

from tests.papers.corruptions import corruptions
from vitalrates import papers
from vitalrates.papers import primer
from vitalrates.papers.jensen1974 import egg_stage, extensions, general, model, recruited
from vitalrates.papers.obrien2014 import supplements

CLAIMS = {f"{key}: {c.where}": c for key in papers.KEYS for c in papers.load(key).claims}


def verdict(claim, **changes):
    return replace(claim, corrected=None, **changes).judge("", "").verdict


def right(claim):
    return claim.formula if claim.recorded == "holds" else claim.corrected


def parts(claim):
    return right(claim) if isinstance(right(claim), tuple) else (right(claim),)


# Whatever calls one of these, itself or through a helper of its module, proves for every size.
PROVERS = {"prove_always", "prove_by_induction"}
PROVERS |= {"_prove_matrix", "_prove_projection", "_prove_eigenvalues", "_prove_response"}
GENERAL = [
    name
    for name, claim in CLAIMS.items()
    if claim.formula is not None and PROVERS & set(claim.check.__code__.co_names)
]
WITH_RATES = [name for name in GENERAL if sp.Tuple(*parts(CLAIMS[name])).has(AppliedUndef)]


def test_jensens_equations_are_proved_for_every_size_or_are_definitions():
    names = {number: f"jensen1974: Equation {number}" for number in range(1, 16)}
    bases = {number: CLAIMS[name].basis for number, name in names.items()}
    assert bases == dict.fromkeys(names, "proved") | dict.fromkeys([3, 8, 14], "definition")
    assert set(names.values()) <= set(WITH_RATES)


def test_at_most_20_entries_rest_on_particular_sizes():
    assert len([name for name, claim in CLAIMS.items() if claim.basis == "sizes"]) <= 20


@pytest.fixture
def no_small_sizes(monkeypatch):
    for module in egg_stage, recruited, extensions:
        monkeypatch.setattr(module, "prove_each", lambda derived, claimed: None)
        for sizes in "OLDEST_AGES", "RECRUITMENTS", "PROJECTIONS", "LAGS":
            monkeypatch.setattr(module, sizes, (), raising=False)
    monkeypatch.setattr(primer, "_OLDEST_AGES", ())


@pytest.mark.parametrize("name", GENERAL)
def test_the_general_proof_alone_refutes_each_corruption(name, no_small_sizes):
    claim = CLAIMS[name]
    assert verdict(claim, formula=right(claim)) == "holds"
    for wrong in corruptions(right(claim)):
        assert verdict(claim, formula=wrong) == "differs", wrong


@pytest.mark.parametrize("name", WITH_RATES)
def test_a_formula_that_is_wrong_only_at_age_40_does_not_hold(name):
    claim = CLAIMS[name]
    for rate in {value.func for value in sp.Tuple(*parts(claim)).atoms(AppliedUndef)}:

        def spoiled(*place, rate=rate):
            return rate(*place) * (1 + sp.KroneckerDelta(place[0], 40))

        wrong = tuple(part.replace(rate, spoiled) for part in parts(claim))
        if wrong != parts(claim):
            assert verdict(claim, formula=wrong if wrong[1:] else wrong[0]) != "holds", rate


@pytest.mark.parametrize(
    "where",
    ["Section 3, why one matrix will not do", "Two ways of counting age", "Equation 13"],
)
def test_the_recruits_are_traced_through_the_model(where, monkeypatch, no_small_sizes):
    monkeypatch.setattr(general, "grow_older", lambda newcomers, fish: fish)
    assert verdict(CLAIMS[f"jensen1974: {where}"]) == "differs"


def test_a_factor_cancels_only_from_a_plain_total(monkeypatch):
    total = supplements.total
    monkeypatch.setattr(supplements, "total", lambda column, *ends: total(column**2, *ends))
    assert verdict(CLAIMS["obrien2014: Constant factors cancel"]) == "differs"


@pytest.mark.parametrize("step", ["leslie_year", "egg_year", "landed"])
@pytest.mark.parametrize("oldest", range(6))
def test_the_life_of_a_fish_is_the_same_at_any_size_and_at_one(step, oldest):
    written = general.written_out(getattr(general, step)(general.FISH), oldest)
    assert (written - getattr(model, step)(model.census(oldest))).expand().is_zero_matrix
