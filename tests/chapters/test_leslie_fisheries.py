"""The numbers and the answers in the prose of the chapter on Jensen 1974."""

import re
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from tests.support.chapters import ROOT
from vitalrates import fishery, matrix
from vitalrates.checks import Refuted
from vitalrates.display import Explorer
from vitalrates.publish import sources

AGES = np.array([2, 3, 4])
LIFETIME_EGGS = np.array([779 * 43, 159 * 122.6, 13 * 346.2]) / 52_000


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("leslie-fisheries")


def euler_lotka(lifetime_eggs, delays):
    return brentq(lambda growth: lifetime_eggs @ growth**-delays - 1, 0.1, 2.0)


def test_the_two_creeks(book):
    assert_allclose(book.quiet[:2, 1:], book.quiet_past)
    assert_allclose(book.busy[:2, 1:], book.busy_past)
    book.quotes("each holds {951} trout", book.busy[1, 1:].sum())
    futures = [book.forecast(past, 1, 2)[0] for past in (book.quiet_past, book.busy_past)]
    assert_allclose(futures, [book.quiet[2, 1:], book.busy[2, 1:]])
    book.quotes("add up to {1,033} and {1,895}", *np.sum(futures, axis=1))
    book.quotes("next year's {1,723} recruits", book.busy[2, 1])
    book.quotes(
        "or {1.5}%, and Busy Creek's {114,982} eggs give {1,723} recruits",
        100 * book.l_2,
        book.eggs @ book.busy[0],
        futures[1][0],
    )
    book.quotes("Busy Creek {10.8} kg", book.landed)
    book.quotes(
        "yield {6.5} kg, and Busy Creek {10.8} kg",
        *fishery.annual_yield(futures, [0.05, 0.12, 0.25], [0.1] * 3),
    )


def test_the_full_model(book):
    book.quotes("Of {52,000} eggs, {2,118} lived to age 1, then {779}, {159} and {13}", *book.alive)
    book.quotes("lay {0}, {43}, {122.6} and {346.2} eggs.", *book.eggs)
    last_year = book.alive[1:]
    assert_allclose(book.one_year(last_year), book.A @ last_year)
    book.quotes(
        "laid {57,491} eggs, and {4.07}% of those became the {2,342} fish",
        book.eggs @ last_year,
        100 * book.survival[0],
        book.one_year(last_year)[0],
    )
    book.quotes("grow by {4.1}% a year", 100 * (book.growth - 1))


def test_the_plain_forecast_is_the_librarys_and_the_full_models(book):
    assert_allclose(book.ours, book.library[1:])
    assert_allclose(book.right, book.full)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("[S[0] * m[x]", "[S[1] * m[x]"), ("first_spawning = 3, 3", "first_spawning = 3, 2")],
)
def test_each_suggested_change_makes_its_proof_fail(book, right, wrong):
    cells = sources.load(ROOT / "chapters/leslie-fisheries.ipynb")["cells"]
    (proof,) = [text for text in map(sources.text, cells) if right in text]
    names = {name: getattr(book, name) for name in ("sp", "S", "m", "prove_equal")}
    with pytest.raises(Refuted):
        exec(proof.replace(right, wrong), names)


@pytest.mark.parametrize(("a", "last_spawning"), [(2, 2), (2, 4), (3, 3), (3, 4)])
def test_the_proofs_start_defeats_a_short_lag(book, a, last_spawning):
    ages = np.arange(1, 5)
    eggs = 100 * ((ages >= a) & (ages <= last_spawning))
    fish = fishery.project(eggs, book.survival, 1.0 * (ages == last_spawning), a)
    assert fish[a, a - 1] > 0
    assert eggs @ fish[1] == 0


def test_growth_with_each_lag(book):
    for lag, growth in book.by_lag.items():
        assert growth == pytest.approx(euler_lotka(LIFETIME_EGGS, AGES - 2.0 + lag))
    assert book.largest == pytest.approx(book.growth)
    book.quotes(
        "turns growth of {4.1}% a year into {7.0}%", *(100 * (book.by_lag[k] - 1) for k in (2, 1))
    )
    book.quotes("to leave {1.11} eggs", LIFETIME_EGGS.sum())
    assert book.trout.lag == 2


def test_a_lost_cohort_is_missed_when_it_should_recruit(book):
    book.quotes("and {67}% of the fish survive", 100 * book.sea_survival[1])
    assert matrix.growth_rate(fishery.egg_matrix(book.sea_eggs, book.sea_survival)) == (
        pytest.approx(1)
    )
    for a in range(1, 6):
        share = book.share_of_usual(a)
        assert_allclose(share[:a], 100)
        assert share[a:].max() < 95
        assert share[a] == pytest.approx(100 * 2 / 3, abs=0.5)
        assert np.flatnonzero(np.diff(share) < -0.1)[:2].tolist() == [a - 1, a + 4]


def test_the_catch_against_the_differential_equation(book):
    def rates(_, fates):
        return fates[0] * np.array([-0.7, 0.5])

    alive, caught = solve_ivp(rates, (0, 1), [1000, 0], rtol=1e-9).y[:, -1]
    assert_allclose(book.at_the_end, [alive, 1000 - alive - caught, caught], rtol=1e-6)
    book.quotes("{503} fish die, and five sevenths of them, or {360}", 1000 - alive, caught)
    book.quotes("{39}% too much", 100 * (500 / caught - 1))


def test_fishing_twice_as_hard(book):
    before, after = book.landings(0.2), book.landings(0.4)
    assert_allclose(before, before[0])
    book.quotes("rise by {82}% at once", 100 * (after[0] / before[0] - 1))
    book.quotes("From year {9} the fleet works", np.argmax(after < before))
    falls = -np.diff(after)
    book.quotes("In year {6} the young", 2 + np.argmax(np.diff(falls) > 0))
    assert (falls > 0).all()


def test_no_setting_leaves_the_picture(book):
    for explorer in book.shown(Explorer):
        for positions in product(*(range(len(s.values)) for s in explorer.sliders.values())):
            heights = [np.max(getattr(mark, "y", 0)) for mark in explorer.frame(positions).marks]
            assert max(heights) <= explorer.y.limits[1]


def test_each_of_the_papers_equations_maps_to_one_of_ours(book):
    theirs, ours, _ = zip(*book.in_the_paper, strict=True)
    assert theirs == tuple(range(1, 16))
    assert set(ours) <= set(re.findall(r"\\tag\{(.*?)\}", book.prose))


def test_the_solutions_by_hand(book):
    book.quotes("gives {32,922} eggs", book.answer_1[0])
    book.quotes("thins them to {1,341} fish", book.answer_1[1])
    assert 10 * book.eggs[3] / book.total_eggs == pytest.approx(0.1, abs=0.01)
    counts = [[900, 300], [500, 360], [700, 200]]
    recruits, older = fishery.project([2000, 5000], [1 / 4000, 0.4], counts, 1, lag=3)[1]
    assert_allclose(book.answer_2, [recruits, older])
    book.quotes("{3,300,000} eggs of 2021, so there are {825}", book.eggs_of_2021, recruits)
    book.quotes("recruits of 2023, or {280}", older)
    fishing, natural, unfished = book.answer_3
    assert fishery.baranov_catch(10_000, fishing, natural) == pytest.approx(4500)
    book.quotes(r"\ln 0.4 = {0.916}$", fishing + natural)
    book.quotes("$F = {0.687}$ and $M = {0.229}$", fishing, natural)
    book.quotes("or {7,953} fish", unfished)


def test_the_solutions_on_growth(book):
    true, short = (euler_lotka(LIFETIME_EGGS / 2, AGES - 2.0 + lag) for lag in (2, 1))
    assert_allclose(book.answer_4, [true, short])
    book.quotes("a loss of {31}% a year in place of {21}%", 100 * (1 - short), 100 * (1 - true))
    seen = LIFETIME_EGGS[1:]
    book.quotes(
        r"$R_0 = {0.461}$ and $\lambda = {0.786}$", seen.sum(), euler_lotka(seen, AGES[1:] * 1.0)
    )
    book.quotes("lay {58}% of a cohort's eggs", 100 * LIFETIME_EGGS[0] / LIFETIME_EGGS.sum())
    with pytest.raises(ValueError, match="leaves out fish"):
        fishery.recruited(book.eggs, book.survival, age=2)


def test_good_years_and_bad(book):
    (_, *trout), (_, steady, varying) = book.weather
    book.quotes("falls from {1.04} to about {0.96}", *trout)
    book.quotes("loses only about {1}% a year", 100 * (steady - varying))
    fished = book.sea_survival * np.exp(-1.0 * (book.sea_age > 5))
    constant = matrix.growth_rate(fishery.egg_matrix(book.sea_eggs, fished))
    assert book.growth_in_weather(book.sea_eggs, fished) / constant < varying / steady - 0.01
