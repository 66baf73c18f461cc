import itertools
from collections import Counter

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

from vitalrates.checks import Refuted, prove_equal
from vitalrates.display import Explorer
from vitalrates.models.gross_rate import rates
from vitalrates.papers.polacheck1982b import paper
from vitalrates.papers.polacheck1982b.tables import growth_rates_matched, range_of_ratios


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("gross-reproductive-rate")


def column(table, name):
    return [cell for cell in paper.tables[table].cells() if cell.column == name]


def computed(table, name):
    return np.array([cell.computed for cell in column(table, name)])


def test_the_shortcut(book):
    fished, unfished = book.fished.gross, book.unfished.gross
    book.quotes("{1,281} calves for every 10,000 dolphins, so $G = {0.1281}$", 1e4 * fished, fished)
    book.quotes("only {855} calves", 1e4 * unfished)
    book.quotes("$G_0 = {0.0855}$", unfished)
    promised = fished - unfished
    book.quotes("other {426} calves are pure gain: {4.3}%", 1e4 * promised, 100 * promised)


def test_the_pictured_year_adds_up_in_whole_animals(book):
    survivors, calves = book.alive.round().sum(), round(book.calves)
    assert book.now.sum() == 10_000
    assert survivors + calves == round(1e4 * book.fished.growth)
    book.quotes(r"becomes $\lambda = {1.0293}$", (survivors + calves) / 1e4)
    book.quotes("The survivors become {0.9012}", survivors / 1e4)
    book.quotes("$p$, here {0.512}", book.fished.gross / 0.25)


def test_the_plain_method_agrees_with_the_library(book):
    for stock in ((0.25, 0.85, 0.95, 6), (0.5, 0.5, 0.9, 1), (0.1, 0.95, 0.8, 9)):
        assert_allclose(book.growth_and_gross(*stock), rates(*stock), rtol=1e-10)


def test_the_younger_stock(book):
    fished, unfished = book.fished, book.unfished
    shares = np.array([unfished.gross / book.replacement, fished.gross / 0.25])
    before, after = 0.95 * shares + 0.85 * (1 - shares)
    promised, actual = fished.gross - unfished.gross, fished.growth - 1
    book.quotes("$f$ is {0.133} in the unfished", book.replacement)
    book.quotes("falls from {64}% to {51}%", *(100 * shares))
    book.quotes("{0.9012} against {0.9145}", after, before)
    book.quotes("It loses {988}.", 1e4 * (1 - after))
    book.quotes(
        "promised {4.3}% a year, and the stock delivers {2.9}%", 100 * promised, 100 * actual
    )
    book.quotes(
        "about {4,300} a year, while the stock replaces only {2,900}",
        round(100_000 * promised, -2),
        round(100_000 * actual, -2),
    )
    book.quotes(
        r"adult shares are {0.6450} and {0.5123}. So the error is $0.1 \times {0.1327}$, "
        "which is the {133} extra deaths",
        *shares,
        10 * (promised - actual),
        1e4 * (before - after),
    )
    book.quotes("{293}/{426}, or {69}%", 1e4 * actual, 1e4 * promised, 100 * actual / promised)


def test_counting_backwards_reaches_the_calves(book):
    fished, unfished = book.per_adult["Fished"], book.per_adult["Unfished"]
    book.quotes("${0.0793}/0.85$, or {0.093} for each", book.fished.growth - 0.95, fished[-1])
    assert_allclose([fished[0], unfished[0]], [0.25 / book.fished.growth, book.replacement])
    assert (fished > unfished).all()


def test_the_females_for_each_birth(book):
    growth, ages = book.fished.growth, np.arange(6)
    assert_allclose(1 / 0.25 + (0.85**ages / growth ** (ages + 1)).sum(), 1 / book.fished.gross)


def test_the_suggested_change_to_the_root_is_refuted(book):
    with pytest.raises(Refuted):
        wrong = (book.S_a + sp.sqrt(book.S_a**2 + 3 * book.S_j * book.f)) / 2
        prove_equal(book.lam, wrong, where={book.lam: book.root})


def test_what_is_said_of_table_1(book):
    ratios = computed("Table 1", "Δλ/ΔG")
    book.quotes("drops from {100}% to {69}% to {42}%", *(100 * ratios[[0, 2, 5]]))
    assert (np.diff(abs(ratios[2:].reshape(3, 3) - 1)) < 0).all()


def test_what_is_said_of_table_2(book):
    percent = 100 * computed("Table 2", "Δλ/ΔG")[:10]
    book.quotes("between {49}% and {85}%", percent.min(), percent.max())
    seven = 100 * range_of_ratios(7)[0]
    book.quotes("With seven classes, as little as {44}% does", seven)
    book.quotes(
        "reach down to {49}% with six juvenile classes, or {44}% with seven", percent.min(), seven
    )
    assert all((np.diff(line) > 0).all() for line in np.split(percent, [3, 6]))


def test_which_matrix_made_table_2(book):
    printed = [float(cell.printed) for cell in column("Table 2", "λ")]
    book.quotes(
        r"$\lambda = {0.9986}$, where the paper prints {1.0049}",
        book.growth_and_gross(0.15, 0.85, 0.95, 7)[0],
        printed[0],
    )
    book.quotes("give {17} of its {18} growth rates", growth_rates_matched(6), len(printed))
    book.quotes(r"{1.0049}$ at $f = 0.15$, and $\lambda = {1.0396}$", printed[0], printed[3])


def test_trying_the_explorer_of_rates(book):
    for juvenile in book.shown(Explorer)[0].sliders["juvenile"].values:
        actual, shortcut, _ = book.draw_rates(juvenile).marks
        too_high = (shortcut.y - actual.y).round(9)
        assert (np.sign(too_high) == np.sign(round(0.95 - juvenile, 9) * actual.y)).all()


def test_trying_the_explorer_of_bias(book):
    one, ten = (book.delivered(0.15, 0.8, classes) for classes in (1, 10))
    book.quotes("one juvenile class, {88}% of", one)
    book.quotes("falls from {88}% to {36}%", one, ten)


def test_trying_the_explorer_of_juvenile_survival(book):
    frames = [book.draw_opposite(classes) for classes in range(1, 10)]
    growth, gross = (np.array([frame.marks[line].y for frame in frames]) for line in (0, 1))
    assert (np.diff(growth) > 0).all()
    assert (np.diff(gross[0]) > 0).all() and (np.diff(gross[1:]) < 0).all()
    assert (np.diff(gross[:, -1]) < 0).all()


def test_no_explorer_leaves_its_axes(book):
    draws = book.draw_rates, book.draw_bias, book.draw_opposite
    for explorer, draw in zip(book.shown(Explorer), draws, strict=True):
        low, high = explorer.y.limits
        for setting in itertools.product(*(slider.values for slider in explorer.sliders.values())):
            for line in (mark for mark in draw(*setting).marks if mark.kind == "line"):
                assert low < line.y.min() and line.y.max() < high, setting


def test_what_is_said_of_table_3(book):
    for ratio in computed("Table 3", "Δλ/ΔG"):
        book.quotes("about {23} times", ratio)
    book.quotes("more than {6} percentage points", np.floor(100 * computed("Table 3", "Δλ")[-1]))
    change, gross = computed("Table 3", "ΔG")[-1], computed("Table 3", "G")[-1]
    book.quotes("moves by {0.003}", change)
    assert change < np.sqrt(gross * (1 - gross) / 5000)


def test_the_wrong_way(book):
    growth, gross = rates(0.15, [0.8, 0.9], 0.95, 6)
    book.quotes("shrinking by {0.9}% a year now grows by {2.1}%", *(100 * abs(growth - 1)))
    book.quotes("from {0.0957} to {0.0904}", *gross)
    assert growth[0] < 1 < growth[1]
    ages, growth = np.arange(6), book.centre.growth
    book.quotes(
        "the left side is {2.0} and the right is {0.33}",
        np.average(ages, weights=(0.85 / growth) ** ages),
        6 * (1 - 0.95 / growth),
    )


def test_the_verdict(book):
    causes = [claim.finding.cause for claim in paper.claims if claim.finding]
    assert causes.count("substance") == 2 and "Two things of substance" in book.prose
    tally = Counter(cell.judge()[0] for table in paper.tables.values() for cell in table.cells())
    book.quotes(
        "Of the {158} computed cells in its tables, {107} recompute as printed, {27} are explained "
        "by rounding, and {24} differ. Those trace back to {10} slips",
        tally.total(),
        *(tally[verdict] for verdict in ("holds", "rounding", "differs")),
        len({v for table in paper.tables.values() for v in table.recorded.values()} - {"rounding"}),
    )


def test_the_solutions(book):
    book.quotes("{0.11} for the fished stock and {0.0868} for", 0.55 * 0.40 / 2, 0.62 * 0.28 / 2)
    book.quotes("their difference, {2.3}% a year", 100 * book.answer_1)
    book.quotes("$S_a = {0.946}$", book.adult_survival)
    book.quotes("a net growth of {1.7}%", 100 * book.answer_2)
    prove_equal(book.answer_3, (1 + book.lam / book.f) ** 2)
    book.quotes("that is {23}.", float(book.answer_3.subs({book.f: 0.3, book.lam: 1.14})))
    book.quotes("or {1.67}.", book.answer_4)
    assert book.answer_4 == pytest.approx(1 + (0.95 - 0.85) / 0.15)
    book.quotes("need {0.8705} and {0.8748}", *book.answer_5)
    assert_allclose(rates([0.15, 0.3], book.answer_5, 0.95, 7).growth, [1.0049, 1.0396])
    for survival in book.survival_needed(6):
        book.quotes("both give {0.850}", survival)
    book.quotes("growth of {1.8}% a year", 100 * book.answer_6)
    book.quotes("settles at {88.5}% of", 100 * book.remaining[30])
    assert book.remaining[0] < book.remaining[2] < book.remaining[5]
    book.quotes("the ratio is {1.22}.", book.old_age[25])
    assert book.old_age[20] > book.old_age[40] > book.old_age[80] > 1
