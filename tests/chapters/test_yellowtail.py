import csv

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from vitalrates import cohort, condition
from vitalrates.data import yellowtail
from vitalrates.data.yellowtail.rebuild import ASSESSMENTS


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("yellowtail")


@pytest.fixture
def published(shared):
    """Look up one figure by its column, its year and the year of its assessment."""
    with (shared / "data" / "yellowtail" / ASSESSMENTS).open() as file:
        rows = {(int(r["year"]), int(r["assessment_year"])): r for r in csv.DictReader(file)}
    return lambda column, year, assessment=2025: float(rows[year, assessment][column])


def at(year, values):
    return values[year - 1973]


def median_in_2021(book, natural=0.2, share=1):
    return book.draw_futures(natural, share).marks[0].y[-1]


def test_the_reader_is_told_whose_numbers_these_are(book):
    for notice in (
        "preliminary working paper",
        "not be cited without the authors' permission",
        "Our numbers are reconstructed",
        "The forecast is ours",
    ):
        assert notice in book.prose


def test_what_happened(book, published):
    start, end = published("ssb_t", 2011), published("ssb_t", 2021)
    assert book.happened == pytest.approx(end / start)
    captions = " ".join(getattr(output, "caption", "") for output in book.outputs)
    assert f"{start:,.0f} tonnes in 2011 and {end:.0f} in 2021" in captions
    assert round(1 / book.happened) == 20
    ours = book.stock.spawning_biomass()[-1]
    assert 3.5 < start / ours < 4
    book.quotes("for 2021 would be {0.19}", end / ours)
    assert np.percentile(book.suspects["All three"], 5) < end / ours
    assert end / ours < book.futures(book.drawn).min()
    catch = published("catch_t", 2021) / published("catch_t", 2011)
    book.quotes("catch fell by {96}%", 100 * (1 - catch))
    book.quotes("below our {0.31} throughout", book.stock.fishing[-1, -1])
    assert max(published("f", year) for year in range(2011, 2022)) < book.stock.fishing[-1, -1]


def test_the_steps_shown_are_the_librarys(book):
    assert book.alive == pytest.approx(book.rebuilt.numbers[0, 0])
    np.testing.assert_allclose(
        book.fitted, condition.fit_lengths(book.sampled, book.means, book.age)
    )
    assert book.beta == list(yellowtail.ESTIMATES)
    np.testing.assert_allclose(book.egg_mortality, book.seen.egg_mortality)
    assert book.r_2011 == pytest.approx(book.seen.r[-1])
    first = cohort.project(book.stock.numbers[-1], book.late_mx, book.Z_2011, book.drawn[0])
    np.testing.assert_allclose(book.fish, first[-1])


def test_the_forecast_that_is_built_is_the_one_that_opens_the_chapter(book):
    low, median, high = np.percentile(book.futures(book.drawn), [5, 50, 95])
    np.testing.assert_allclose([low, median, high], book.opening[:, -1])
    np.testing.assert_allclose(book.draw_futures(0.2, 1).marks[0].y, book.opening[1])
    assert round(median) == 3 and book.futures(book.drawn).min() > 10 * book.happened
    book.quotes("from {1.6} to {6.2}", low, high)
    assert book.paths[:, -1].min() > 1


def test_the_marked_cohort_run_forward_gives_its_catches(book):
    catches, alive = np.diag(book.grid), book.alive
    for catch, fishing in zip(catches, np.diag(book.rebuilt.fishing), strict=True):
        year = solve_ivp(
            lambda _, y, f=fishing: [-(f + 0.2) * y[0], f * y[0]], (0, 1), [alive, 0], rtol=1e-9
        )
        alive, caught = year.y[:, -1]
        assert caught == pytest.approx(catch)
    book.quotes("gave {4,640} thousand", catches.sum())
    book.quotes("with {9.4} million recruits, about twice", book.alive / 1000)
    assert book.alive / catches.sum() == pytest.approx(2, abs=0.1)


def test_the_stock(book):
    millions, fishing = book.stock.numbers.sum(axis=1) / 1e6, book.stock.fishing[:, 3]
    book.quotes("from {54} million fish to {15} million", at(1998, millions), millions[-1])
    peak, surviving = fishing.max(), 100 * np.exp(-fishing.max() - 0.2)
    book.quotes(
        "the {2004} peak of $F = {1.9}$, only {12}%", 1973 + fishing.argmax(), peak, surviving
    )
    book.quotes("eased, to {0.31}", fishing[-1])
    book.quotes("none at age 1, {46}% at age 2", 100 * book.stock.maturity[1])
    book.quotes("the {38} values", len(book.egg_survival))


def test_condition_and_eggs(book):
    book.quotes(
        r"640 g has $\kappa = {1}$; at 576 g it has $\kappa = {0.9}$",
        *condition.fulton([640, 576], 400),
    )
    plump, thin = at(1999, book.stock.condition), book.stock.condition[-1]
    loss = 100 * (1 - thin / plump)
    book.quotes("from {1.11} in 1999 to {0.91} in 2011, a loss of {18}%", plump, thin, loss)
    many, few = condition.fecundity(380, [plump, thin], yellowtail.ESTIMATES)
    book.quotes("The eggs fall by {43}%", 100 * (1 - few / many))
    book.quotes(r"\beta_3} = {0.75}$", np.exp(-0.1 * book.beta[3]))
    mean = book.egg_mortality.mean()
    book.quotes("= {13.72}$, leaves {1.1} recruits", mean, 1e6 * np.exp(-mean))
    book.quotes("did {12} times as well", np.exp(np.ptp(book.egg_mortality)))
    assert (book.egg_mortality[-10:] > mean).sum() == 7


def test_growth_with_and_without_condition(book):
    seen, flat = book.seen.growth[book.recent], book.ignored.growth[book.recent]
    book.quotes("shrinking by {10}% a year", 100 * (1 - seen[-1]))
    book.quotes("slides from {1.07} in 1998 to {0.90} in 2011", seen[0], seen[-1])
    assert {1998, 1999} <= set(book.year[book.seen.growth.argsort()[-5:]])
    assert seen.mean() == pytest.approx(1, abs=0.02)
    book.quotes("stays between {0.97} and {1.03}", flat.min(), flat.max())
    first, *_, last = book.stock.numbers[book.recent].sum(axis=1)
    book.quotes("numbers fell by {71}%", 100 * (1 - last / first))


def test_a_constant_mortality_sets_the_level_and_not_the_trend(book):
    seen, flat = (line.y[book.recent] for line in book.draw_series(0).marks[:2])
    book.quotes("slides, from {1.37} to {1.22}", seen[0], seen[-1])
    book.quotes("flat at about {1.31}", flat.mean())
    assert flat.mean() ** 3 > 2
    unfished, fished = (
        yellowtail.trend(book.year, book.draw_series(fishing).marks[0].y) for fishing in (0, 1)
    )
    assert unfished.slope == pytest.approx(fished.slope, rel=0.1)


def test_errors_in_the_eggs(book):
    def unfished(stock=book.stock, **changes):
        return yellowtail.life_tables(stock, fishing=0, **changes).growth

    def slope(growth):
        return yellowtail.trend(book.year, growth).slope

    np.testing.assert_allclose(unfished(female=0.7), unfished())
    maturing = np.interp(book.age, [2, 6], [0, 1])
    longer = book.stock._replace(length=book.stock.length * (1 + 0.1 * maturing))
    unlike = unfished(longer, female=0.5 + 0.3 * maturing)
    book.quotes("goes from {1.22} to {1.27}", unfished()[-1], unlike[-1])
    assert slope(unlike) == pytest.approx(slope(unfished()), rel=0.05)
    _, most = yellowtail.standard_error_range(lambda beta: slope(unfished(regression=beta)))
    assert most < abs(slope(unfished())) / 10
    book.quotes("falls by about {0.011} a year", -slope(unfished()))
    book.quotes("uncertain by about {0.001}", most)


def test_elasticities(book):
    mean_age = book.age @ (np.exp(-book.r_2011 * book.age) * book.lx * book.mx[-1])
    assert book.by_age[:2] == pytest.approx(1 / mean_age)
    book.quotes("$T$ is {3.7} years", mean_age)
    book.quotes("takes about {0.08} from", 0.1 * book.beta[3] / mean_age)
    book.quotes("only {0.27}%", book.by_age[0])
    book.quotes("costs {0.73}%", book.by_age[1:].sum())


def test_each_years_own_fishing(book):
    own = book.fished.growth[book.recent]
    book.quotes(
        "drops to {0.84} in {2005}, and climbs back to {1.07}",
        own.min(),
        1998 + own.argmin(),
        own[-1],
    )
    assert own.mean() == pytest.approx(1, abs=0.02)
    to_2007 = book.year <= 2007
    with_it, without = (
        yellowtail.trend(book.year[to_2007], book.runs["Each year's", effect].growth[to_2007])
        for effect in (1, 0)
    )
    assert without.slope / with_it.slope == pytest.approx(0.5, abs=0.05)


def test_the_last_guess_moves_only_the_last_years(book):
    reruns = [book.draw_guess(multiple).marks[0].y for multiple in (0.5, 1, 3)]
    np.testing.assert_allclose(reruns[1], book.stock.fishing[book.recent, 3], atol=0.002)
    spread, years = np.ptp(reruns, axis=0), book.year[book.recent]
    assert spread[years <= 2005].max() < 0.03 and spread[years > 2007].min() > 0.15


def test_the_retrospective_bias(book, published):
    looks = [published("f", 2008, assessment) for assessment in (2010, 2011, 2012)]
    book.quotes("at {0.15}, then {0.28}, then {0.51}", *looks)
    book.quotes("2008 back at {0.14}", published("f", 2008))


def test_the_suspects(book):
    ours, thin, _, _, together = (np.median(ends) for ends in book.suspects.values())
    book.quotes("from {3.3} to {2.3}", ours, thin)
    book.quotes("a fall, to {0.3}", together)
    assert round(together / book.happened) == 6


def test_what_it_would_take(book):
    book.quotes(
        "gives {0.7}, and halving egg survival {0.8}",
        median_in_2021(book, natural=0.4),
        median_in_2021(book, share=0.5),
    )
    book.quotes("takes only {18}% off", 100 * (1 - np.exp(-0.2)))
    for change in ({"natural": 0.75}, {"share": 1 / 16}, {"natural": 0.4, "share": 1 / 4}):
        assert median_in_2021(book, **change) == pytest.approx(book.happened, rel=0.1)
    assert book.stock.condition[-5:].mean() - np.log(16) / book.beta[3] < 0.05


def test_the_solutions(book):
    book.quotes("about {1.9} million eggs", book.answer_1[1] / 1e6)
    stated = condition.Regression(-3.38168, 2.68751, -0.0023884, 2.85129)
    book.quotes("as {−3.38168}, {2.68751}, {−0.0023884} and {2.85129}", *book.beta)
    assert condition.fecundity(420, book.hers, stated) == pytest.approx(book.her_eggs, rel=1e-4)
    factor = np.exp(0.1 * book.beta[3] / book.beta[1])
    book.quotes("be {11}% longer", 100 * (factor - 1))
    assert factor > book.stock.length[:, 4].mean() / book.stock.length[:, 3].mean()
    book.quotes("can bear {1.6} times", book.answer_3[0])
    book.quotes("could bear {2.5} times", book.answer_3[1])
    book.quotes("the stock by {8}% a year", 100 * (1 - book.in_2011(book.answer_3[1], 1)))
    book.quotes("{3.2} million recruits, or with {7.9} million", *np.divide(book.answer_4, 1000))
    book.quotes("rate is {0.92}, close to the {0.91}", book.answer_5, book.realised)
    book.quotes("and the next is {0.50}", book.persistence)
    independent, in_runs = book.fans.values()
    assert in_runs[0] < independent[0] and in_runs[2] > independent[2]
    assert in_runs[1] == pytest.approx(independent[1], rel=0.05)
    assert book.futures(np.full((1, 10), book.egg_survival.min())) > 3 * book.happened
