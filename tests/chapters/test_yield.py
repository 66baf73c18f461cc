"""The numbers and the answers to "Try it" in the chapter on yield."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates import fishery
from vitalrates.display import Explorer


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("yield")


def points(book, first_caught=4, **options):
    return fishery.reference_points(book.age >= first_caught, *book.life[1:], **options)


def test_the_cods_ratios_follow_from_its_table(book):
    book.quotes("| Rate of fishing, $F$ (per year) | {0.43} | {0.18} |", 0.43, 0.43 / book.cod[1])
    book.quotes("| {13,216} | {186,535} |", 13216, 13216 / book.cod[0])
    book.quotes("was {2.4} times its proxy", book.cod[1])
    book.quotes("stood at {7}% of", 100 * book.cod[0])


def test_the_unfished_cohort(book):
    book.quotes("recruits weigh {60} kg", book.cohort_kg[0])
    book.quotes(
        "only {301} are left, but together they weigh {1,288} kg",
        book.unfished[6],
        book.cohort_kg[6],
    )
    book.quotes("until age {7} growth adds", book.age[book.cohort_kg.argmax()])


def test_the_chapters_own_functions_agree_with_the_library(book):
    assert_allclose(book.per_recruit(book.rates), fishery.per_recruit(book.rates, *book.life))
    assert_allclose(1e6 * book.yields, fishery.equilibrium_yield(book.stock, book.rates, 3))
    assert book.points.f_msy == pytest.approx(book.rates[book.best], abs=1e-3)


def test_yield_per_recruit(book):
    def peak(first_caught):
        return book.per_recruit(points(book, first_caught).f_max, first_caught)[0]

    book.quotes("the average recruit gives {0.89} kg", book.per_recruit(0.2)[0])
    book.quotes("falls from {0.98} kg to {0.73} kg", peak(4), peak(2))
    finer = book.per_recruit(book.efforts, 2)[0] > book.per_recruit(book.efforts, 4)[0]
    assert 0 < book.efforts[finer].max() < 0.06
    right_hand_ends = [book.per_recruit(1, first)[0] for first in range(1, 11)]
    assert (np.diff(right_hand_ends[:6]) > 0).all() and (np.diff(right_hand_ends[6:]) < 0).all()
    book.quotes("for our mesh it is {0.44}", book.marks.f_max)
    book.quotes("= {0.21}$. It gives {92}% of", book.marks.f_01, 100 * book.y_01 / book.y_max)


def test_spawners_per_recruit(book):
    book.quotes("With no fishing it is {11.3} kg", book.per_recruit(0)[1])
    book.quotes("and here it is {0.20}", book.marks.f_spr)
    book.quotes("only {6}% is left", 100 * book.spr(1))


def test_the_flounders_two_curves_fit_alike(book):
    scatter = [np.std(fit.fun) for fit in book.fits.values()]
    assert_allclose(scatter, 0.6, atol=0.03)
    assert scatter[0] == pytest.approx(scatter[1], rel=0.02)


def test_the_replacement_line(book):
    def settled(F, density="beverton_holt"):
        return np.ravel([book.draw_replacement(F, density).marks[-1].coordinates()])

    before, after = settled(0), settled(0.2)
    book.quotes("spawners from {100} to {32} thousand", before[0], after[0])
    book.quotes("only from {8.9} to {7.2} million", before[1], after[1])
    assert settled(0.1, "ricker")[1] > settled(0, "ricker")[1]
    for density in book.rules.values():
        assert settled(0.65, density)[0] > settled(0.7, density)[0] == 0
    book.quotes(r"\times {11.3} = {9.0}$", book.points.b_0, 0.8 * book.points.b_0)
    book.quotes("settles at {100} thousand tonnes", book.biomasses[0])
    book.quotes("here {0.67}", book.points.f_crash)
    book.quotes("ceiling is then {10} million", book.recruitment(1e9, "beverton_holt"))


def test_the_summit(book):
    book.quotes("MSY: {6,445} tonnes a year", book.summit.weight / 1000)
    book.quotes("= {0.20}$. The spawning biomass", book.summit.fishing)
    book.quotes("which is {33}% of", 100 * book.points.b_msy / book.points.b_0)


def test_other_nets(book):
    best = fishery.maximum_yield(book.stock, [1, 5])
    book.quotes("{4,957} tonnes from age 2, and {7,821} from age 6", *best.weight / 1000)
    book.quotes("the true yield peaks at $F = {0.40}$", best.fishing[1])
    spawning = 0.8 * book.cohort_kg / 1000
    assert spawning[4] < 1 < spawning[4] + spawning[5]
    ricker = fishery.maximum_yield(book.stock._replace(density="ricker"), 3)
    book.quotes("moves from {0.20} to {0.31}", book.summit.fishing, ricker.fishing)
    assert (np.diff(fishery.equilibrium_yield(book.stock, book.efforts, 5, "rate")) > 0).all()


def test_the_yearly_step_is_jensens(book):
    def survival(F):
        return [book.stock.egg_survival, *np.exp(-book.natural - F * book.selected[:-1])]

    crowded = {"density": book.stock.density, "competition": book.stock.competition}
    before = fishery.equilibrium(book.stock.eggs, survival(0.43), **crowded)
    after = fishery.project(book.stock.eggs, survival(0.2), before, 30, **crowded)
    assert_allclose(1e6 * np.array(book.after), after)


def test_the_wait(book):
    change = 100 * (book.landings / book.old_landings - 1)
    book.quotes("drop by {48}% at once, and take {8} years", -change[0], (change > 0).argmax())
    book.quotes("are {54}% higher", 100 * (book.equilibrium(0.2)[0] / book.old_landings - 1))


def test_steepness(book):
    unfished = book.biomasses[0]
    fifth, whole = book.recruitment(np.array([unfished / 5, unfished]), "beverton_holt")
    book.quotes("$h = 9/13$, or {0.69}", fifth / whole)
    at = {h: book.share_of_msy(book.points.f_spr, h) for h in np.arange(7, 19) / 20}
    book.quotes("from {0.16} to {0.31}, yet", at[0.6][1], at[0.9][1])
    book.quotes("always gives {95}% of MSY", min(at[h][0] for h in at if h >= 0.6))
    book.quotes("gives only {22}%", at[0.4][0])
    assert at[0.35][0] == 0
    fatal, borne = fishery.equilibrium_recruits(0.4, [0.38, 0.39], "beverton_holt")
    assert "steepness is 0.38 or less" in book.prose and fatal == 0 < borne


def test_cycles(book):
    def fate(age, R0, density="ricker"):
        return fishery.stability(*book.short_lived(R0), age, density)

    book.quotes(r"e^2 \approx {7.4}", np.e**2)
    assert fate(2, 15).factor < 1 < fate(3, 15).factor
    generation = np.average(range(5, 11), weights=book.short_lived(15)[1].cumprod())
    book.quotes(
        "period is {11.4} years, about twice the generation time of {5.9} years",
        1 / fate(5, 15).frequency,
        generation,
    )
    assert all(fate(age, 7).factor < 1 for age in range(1, 8))
    assert all(fate(age, 30, "beverton_holt").factor < 1 for age in range(1, 8))


def test_a_rate_and_a_quota(book):
    book.quotes("term-quota) of {6,445} tonnes", book.summit.weight / 1000)
    assert book.by_rate[-1].min() > book.b_msy / 10
    book.quotes(
        "Under the quota, {160} end in collapse", (book.by_quota[-1] < book.b_msy / 10).sum()
    )
    assert (book.by_quota[-1, :10] < 1).sum() > 5


def test_the_kobe_plot(book):
    book.quotes(r"give $F_{40\%} = {0.31}$", book.proxies.f_spr)
    book.quotes("or {17} thousand tonnes", book.b_proxy / 1000)
    assert book.b_ratio[0] > 1 and book.f_ratio[0] > 2
    (b_1994, f_1994), (b_2002, f_2002), (_, f_2004) = book.route[1:4]
    assert b_2002 > 2 * b_1994 and f_2002 < min(f_1994, f_2004) / 2
    assert book.b_ratio[-1] < 0.5 and 1 < book.f_ratio[-1] < 1.1


def test_no_setting_leaves_the_picture(book):
    for explorer in book.shown(Explorer):
        for positions in product(*(range(len(s.values)) for s in explorer.sliders.values())):
            marks = explorer.frame(positions).marks
            heights = np.concatenate([np.ravel(getattr(mark, "y", 0)) for mark in marks])
            assert np.nanmax(heights) <= explorer.y.limits[1] * (1 + 1e-12)


def test_the_solutions(book):
    book.quotes("at {19}% of", 100 * book.answer_1[0])
    book.quotes("fished at {5.7} times", book.answer_1[1])
    catch, spawners = fishery.per_recruit([0.5, 0], [0, 1, 1], 0.2, [1, 2, 3], [0, 0, 1])
    assert_allclose(book.answer_2, [catch[0], spawners[0] / spawners[1]])
    book.quotes("= {0.819}$ and", book.reaching[0])
    book.quotes("= {0.407}$. At each", book.reaching[1])
    book.quotes("= {0.360}$. So", book.taken)
    book.quotes("gives {1.03} kg", catch[0])
    book.quotes("= {0.607}$", book.answer_2[1])
    book.quotes("down from {0.67} to {0.46}", book.points.f_crash, book.answer_3)
    edge = fishery.equilibrium_yield(book.stock, book.answer_3 * np.array([0.999, 1.001]), 2)
    assert edge[0] > edge[1] == 0
    book.quotes("is {6.9} years", float(book.answer_4.subs({book.k: 0.2, book.M: 0.2})))
    low, mean, spread = np.divide(book.trial[1], book.trial[0])
    book.quotes("percentile rises by {19}%", 100 * (low - 1))
    assert mean == pytest.approx(1, abs=0.02) and spread > 1.1
