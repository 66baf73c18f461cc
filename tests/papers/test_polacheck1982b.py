import re
from collections import Counter

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from vitalrates.models.gross_rate import fecundity_for_growth, rates
from vitalrates.papers.polacheck1982b import model, model_1, paper, tables
from vitalrates.papers.polacheck1982b.model import S_a, S_j, f, lam, n

CLAIMS = {claim.where: claim for claim in paper.claims}
CELLS = {
    (where, cell.row, cell.column): cell
    for where, table in paper.tables.items()
    for cell in table.cells()
}

fecundities = st.floats(0.02, 2)
survivals = st.floats(0.5, 0.98)
classes = st.integers(1, 12)


def at(expression, values):
    return float(expression.xreplace({key: sp.Float(value, 30) for key, value in values.items()}))


def slope(fecundity, juvenile, adult, size):
    """dG/dλ as fecundity changes, by central differences."""
    growth, gross = rates(fecundity * np.array([0.9999, 1.0001]), juvenile, adult, size)
    return np.diff(gross)[0] / np.diff(growth)[0]


def test_the_cells_are_those_of_the_papers_text(shared):
    (path,) = (shared / "papers").glob("polacheck1982b*.txt")
    _, *texts = re.split(r"^Table \d\. Comparison", path.read_text(encoding="utf-8"), flags=re.M)
    expected = {}
    for number, text in enumerate(texts, start=1):
        survival = []
        for line in re.findall(r"^[\d.]*\t[\d.\t]+$", text, flags=re.M):
            row = line.split("\t")
            survival = row[:2] if row[0] else survival
            for column, printed in zip(tables.COLUMNS, row[3:], strict=True):
                if printed:
                    expected[f"Table {number}", ", ".join([*survival, row[2]]), column] = printed
    assert [(place, cell.printed) for place, cell in CELLS.items()] == list(expected.items())


def test_every_computed_cell_and_numbered_equation_has_an_entry():
    assert Counter(where for where, _, _ in CELLS) == {"Table 1": 63, "Table 2": 78, "Table 3": 17}
    numbered = [where for where in CLAIMS if where.startswith("Equation")]
    assert sorted(numbered) == [f"Equation {number}" for number in range(1, 7)]
    assert len(CLAIMS) == len(paper.claims)


@pytest.mark.parametrize(
    ("place", "arithmetic"),
    [
        (("Table 2", ".95, .8, .20", "ΔG"), 0.11584 - 0.09571),
        (("Table 2", ".95, .8, .20", "Δλ/ΔG"), 0.0104 / 0.0201),
        (("Table 3", ".95, .80, .3", "Δλ"), 1.1578 - 1.1152),
    ],
)
def test_a_wrong_neighbour_excuses_nothing(place, arithmetic):
    cell = CELLS[place]
    assert round(arithmetic, cell.decimals) == float(cell.printed)
    assert cell.judge()[0] == "differs"


def test_only_six_juvenile_classes_give_table_2():
    # One row has λ = S_j, which makes the number of classes drop out.
    matched = {size: tables.growth_rates_matched(size) for size in range(1, 13)}
    assert matched == dict.fromkeys(range(1, 13), 1) | {6: 17}


def test_the_finding_quotes_the_lowest_ratio_for_both_counts_of_classes():
    says = CLAIMS["Model II, 60 to 100%"].finding.says
    six, seven = (tables.range_of_ratios(size)[0] for size in (6, 7))
    assert f"as little as {six:.0%}" in says and f"it is {seven:.0%}" in says


def test_each_result_for_any_number_of_classes_says_that_juveniles_share_one_survival():
    general = [c for c in paper.claims if "every $n$" in c.says + c.note]
    silent = [claim.where for claim in general if model.ONE_SURVIVAL not in claim.note]
    assert silent == ["Three inequalities"]  # which are about a sum, and not about the model


def test_a_rise_in_g_is_evidence_and_its_counterexample_is_shown():
    evidence, exception = (
        CLAIMS[where].judge(paper.key, paper.chapter)
        for where in ("Conclusion, a rise in G", "A rise in G is not proof")
    )
    assert evidence.verdict == exception.verdict == "holds"
    assert r"$G$ from 0.0904 to 0.0957 and $\lambda$ from 1.021 to 0.991" in exception.note


@given(fecundities, survivals, survivals)
def test_the_library_obeys_equations_2_and_3(fecundity, juvenile, adult):
    growth, gross = rates(fecundity, juvenile, adult)
    values = {f: fecundity, S_j: juvenile, S_a: adult, lam: growth}
    twins = [at(CLAIMS[f"Equation {number}"].formula, values) for number in (2, 3)]
    assert_allclose((growth, gross), twins, rtol=1e-12)
    assert growth - gross == pytest.approx(at(model_1.gap(), values), rel=1e-12)


@given(st.floats(1, 1.5), survivals, survivals, classes)
@pytest.mark.filterwarnings("ignore:fecundity .*unusually large")
def test_the_library_is_the_symbolic_model_2(growth, juvenile, adult, size):
    values = {lam: growth, S_j: juvenile, S_a: adult, n: size}
    fecundity = at(model.fecundity(), values)
    gross = at(f * model.adult_share(), values | {f: fecundity})
    assert fecundity_for_growth(growth, juvenile, adult, size) == pytest.approx(
        fecundity, rel=1e-12
    )
    assert_allclose(rates(fecundity, juvenile, adult, size), (growth, gross), rtol=1e-12)


@given(fecundities, survivals, survivals, classes)
def test_the_three_points_hold_numerically_too(fecundity, juvenile, adult, size):
    here = slope(fecundity, juvenile, adult, size)
    assert slope(fecundity, juvenile + 0.02, adult, size) < here
    assert here > 0 and (here - 1) * (adult - juvenile) >= -1e-12
    assert abs(slope(1.5 * fecundity, juvenile, adult, size) - 1) <= abs(here - 1) + 1e-9


@given(fecundities, survivals, survivals, classes)
def test_the_effects_of_survival_hold_numerically_too(fecundity, juvenile, adult, size):
    step = np.array([-1e-5, 1e-5])
    growth, gross = np.diff(rates(fecundity, juvenile, adult + step, size)).ravel()
    assert 0 < gross < growth

    growth, gross = np.diff(rates(fecundity, juvenile + step, adult, size)).ravel()
    assert growth > max(gross, 0)
    level, years = rates(fecundity, juvenile, adult, size).growth, np.arange(size)
    margin = size * (1 - adult / level) - np.average(years, weights=(juvenile / level) ** years)
    assert abs(margin) < 1e-6 or np.sign(gross) == np.sign(margin)
