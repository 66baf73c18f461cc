import numpy as np
import pytest
import sympy as sp

from vitalrates import trade_off
from vitalrates.papers.cooke2011 import design, model, paper

LIFE = (model.S_max, model.R_max, model.alpha_R, model.zeta)


def twin(where, *symbols):
    (claim,) = (claim for claim in paper.claims if claim.where == where)
    return sp.lambdify([*symbols, *LIFE], claim.formula.subs(model.alpha_S, 1))


@pytest.fixture(scope="module")
def lives():
    return np.random.default_rng(0).uniform([0.9, 0.05, 0.5, 1], [1, 0.1, 0.9, 5], (50, 4)).T


def test_the_library_has_the_papers_curves(lives):
    survival = twin("Equation 1", model.y, model.u)(3, 1.2, *lives)
    reproduction = twin("Equation 2", model.u)(1.2, *lives)
    assert trade_off.survival(1.8, lives[0], lives[3]) == pytest.approx(survival, rel=1e-12)
    assert trade_off.reproduction(1.2, *lives[1:]) == pytest.approx(reproduction, rel=1e-12)


def test_the_librarys_optimum_is_where_equation_3_falls_through_zero(lives):
    slope = twin("Equation 3", model.u, model.kept)
    invested = trade_off.allocate(40, *lives).invested
    assert np.all(slope(invested - 1e-9, 40 - invested + 1e-9, *lives) > 0)
    assert np.all(slope(invested + 1e-9, 40 - invested - 1e-9, *lives) < 0)


def test_the_library_gives_the_calf_everything_below_the_proved_energy(lives):
    limit = twin("Everything to the calf")(*lives) ** (1 / lives[3])
    assert trade_off.allocate(0.9999 * limit, *lives).invested == pytest.approx(0.9999 * limit)
    assert not trade_off.allocate(1.0001 * limit, *lives).invested.any()


def test_the_library_refuses_exactly_the_combinations_left_out():
    kept = set(map(tuple, design.solvable()))
    left_out = [row for row in design.combinations() if tuple(row) not in kept]
    assert (len(kept), len(left_out)) == (324, 108)
    for row in left_out:
        with pytest.raises(ValueError, match="no median energy reaches the target"):
            trade_off.variability(*row)


def test_the_missed_case_changes_no_conclusion():
    """That is why the starving mother is a slip, and not a finding of substance."""
    his = trade_off.variability(*design.solvable().T, allow_all_in=False)
    assert his.correlation.min() > 0 and his.sd_ratio.min() > 1
    assert np.median(his.sd_ratio) == pytest.approx(
        np.median(design.predictions().sd_ratio), abs=0.05
    )


def test_every_numbered_equation_has_an_entry():
    numbered = [claim.where for claim in paper.claims if claim.where.startswith("Equation")]
    assert numbered == ["Equation 1", "Equation 2", "Equation 3"]


def test_the_ratio_without_die_offs_agrees_with_random_years():
    """Simulate years and females at random, where the ledger uses a grid of quantiles."""
    rows, medians = design.solvable(), design.predictions().median_energy
    change = design.ratios_without_die_offs() / design.predictions().sd_ratio
    for row in np.argsort(change)[[0, 60, 160]]:
        years = trade_off.simulate(
            medians[row], *rows[row, :6], years=3000, females=40, rng=np.random.default_rng(1)
        )
        kept = years.survival > 0.8
        ratio = (years.survival + years.reproduction)[kept].std() / years.reproduction[kept].std()
        assert ratio == pytest.approx(design.ratios_without_die_offs()[row], rel=0.1)
