"""The numbers and the answers to "Try it" in the chapter on age and crowding."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates import age_density, logistic, matrix
from vitalrates.display import Explorer
from vitalrates.papers.age_density import realised_growth

BOWHEAD = 0.944, 0.99, 18, 0.04


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("age-and-density")


def delay(inertia):
    return -np.log(inertia) / np.log(1.04)


def test_the_puzzle_and_its_answer(book):
    level = 100 * age_density.peak(*BOWHEAD, 2.39).level
    book.quotes("at a round {60}% of", 100 * logistic.mnpl(0.04, 2.39, before=0))
    book.quotes("prints an MNPL of {67}%", 100 * float(book.manual[0].printed))
    book.quotes("Give the bowhead 2.39, and its MNPL is {67}%", level)
    book.quotes("which takes hers to {67}%", level)
    book.quotes("Our stock needs $z = {1.74}$", book.shape)
    book.quotes("needs only {1.25}", age_density.shape_for_mnpl(0.6, *BOWHEAD))


def test_the_chapters_own_code_agrees_with_the_library(book):
    assert_allclose(book.numbers, book.path[-1])
    assert book.m_max == pytest.approx(book.best.max_fecundity)
    assert book.rates[book.top] == pytest.approx(book.best.rate, abs=1e-6)
    assert book.sizes[book.top] == pytest.approx(book.best.level, abs=2e-5)
    assert book.ratio == pytest.approx(matrix.inertia(book.uncrowded, book.left))


def test_the_equilibrium_and_its_peak(book):
    book.quotes(
        "every {5.4} years in a full sea, and every {2.1}", 0.5 / book.m_K, 0.5 / book.m_max
    )
    book.quotes("settles at {80}% of capacity", 100 * book.numbers.sum())
    book.quotes("which is {2.562} for our stock", book.m_max / book.m_K)
    book.quotes(
        "$Q = {1.655}$. That allows a crowding of $h = {0.581}$, and so $d = {0.796}$",
        book.factor[20_000],
        book.crowding[20_000],
        book.numbers.sum(),
    )
    book.quotes("the MNPL is {64}% of capacity", 100 * book.best.level)
    book.quotes("(MSYR), is {2.9}% a year", 100 * book.best.rate)


def test_the_peak_moves_right_with_the_wait(book):
    levels = age_density.peak(0.85, 0.95, book.waits, 0.04, [[1], [2.39], [5]]).level
    assert (np.diff(levels) > 0).all()
    book.quotes(
        "agree, at {60}%. With a first birth at 18 the peak is at {66}%",
        *100 * levels[1, [0, book.waits.index(18)]],
    )


def test_the_ages_taken(book):
    book.quotes("from {2.9}% to {5.2}%, but the catch falls", *100 * book.hunts.rate)
    book.quotes("smaller catch, {158} against {186}", *10_000 * book.hunts.catch[::-1])
    rates = np.linspace(0, 0.06, 6001)
    fatal = rates[age_density.equilibrium(rates, *book.life, 2.39).depletion.argmin()]
    book.quotes("pass the {4.0}% at which this stock dies out", 100 * fatal)
    book.quotes("A kill of {4.0}% a year reaches it", 100 * fatal)


def test_the_stock_after_the_hunt(book):
    book.quotes("*falling* for {3} years", book.ages[8:].sum(axis=1).argmin())
    book.quotes("worth only {89}% of their number", 100 * book.ratio)
    book.quotes("runs {2.9} years late", delay(book.ratio))
    least = matrix.reproductive_value(book.uncrowded).min()
    book.quotes("has $I = {0.56}$, a delay of {15} years", least, delay(least))


def test_the_hunts_that_leave_the_same_number(book):
    sliders = book.shown(Explorer)[-1].sliders.values()
    found = {
        hunt: float(book.after_a_hunt(*hunt).readout["Inertia"])
        for hunt in product(*(slider.values for slider in sliders))
    }
    book.quotes("its inertia is {1.01}, against {0.91}", found[10, 8], found[5, 8])
    assert all(abs(inertia - 1) < 0.03 for (_, years), inertia in found.items() if years == 40)
    assert delay(min(book.ratio, *found.values())) < 3


def test_the_slower_growth_of_the_manuals_examples(book):
    slower = 100 * realised_growth(0.99, 18), 100 * realised_growth(0.944, 19)
    book.quotes("by {3.87}% for the bowhead, and {3.65}% for the other", *slower)
    assert {cell.judge()[0] for cell in book.manual} == {"holds"}


def test_the_solutions(book):
    rise, depletion = book.answer_1
    book.quotes("0.97^3) = {1.39}$", rise)
    book.quotes("1.05^3 = {1.74}$", 1.5 * 1.05**3)
    book.quotes(
        "is {0.468}, and the depletion is its square root, {0.684}", depletion**2, depletion
    )
    book.quotes("The MNPL is {0.664}, and 60% needs $z = {1.34}$", *book.answer_2)
    book.quotes(
        "{36}% of its young are lost to the kill, against {23}%",
        100 - 100 * (1 - book.seal_peak.rate) ** 5,
        100 - 100 * (1 - book.best.rate) ** 9,
    )
    values = matrix.reproductive_value(book.uncrowded)[[0, -1]]
    book.quotes("worth {0.5622} and a breeder {1.2695}", *values)
    book.quotes("the average is {0.739}", book.answer_3[0])
    book.quotes("runs {7.71} years behind", book.answer_3[1])
    book.quotes("falls to {0.0278}, and the MSY from 186 to {178}", *book.answer_5)
    book.quotes("about {5}% too generous", 1e6 * book.best.catch / book.answer_5[1] - 100)
    book.quotes("The MNPL is back at {60}%", 100 * book.by_survival)
