"""The numbers and the claims in the prose of the chapter on trade-offs."""

import numpy as np
import pytest
from scipy import stats

from vitalrates import trade_off
from vitalrates.data.gray_whale import AVERAGES, RESULTS
from vitalrates.papers.cooke2011.design import ratios_without_die_offs


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("trade-offs")


def test_the_opening(book):
    book.quotes("About {900} calves go by", AVERAGES["All years"].calves)
    book.quotes("averages just {38} a year", AVERAGES["All years"].strandings)
    assert book.actual.min() < book.inferred.min() < 0
    assert book.shown_S == pytest.approx(book.run.survival[:40])


def test_the_variance_of_a_sum(book):
    def factor(rho, sd_survival=0.01):
        assert rho in book.summed.sliders["rho"].values
        return float(book.draw_sum(rho, sd_survival).readout["Understatement factor"])

    book.quotes("the population grows by {4}% a year", 100 * (0.96 + 0.08 - 1))
    book.quotes("and the factor is {2}.", factor(1))
    book.quotes("they cancel and the factor is {0}.", factor(-1))
    book.quotes("the factor is still {1.22}", factor(-0.25))
    assert factor(-0.5) == factor(-0.25, 0.005) == factor(-1, 0.02) == 1
    low, high = book.summed.y.limits
    for rho in book.summed.sliders["rho"].values:
        widest = book.draw_sum(rho, 0.02).marks[0].y
        assert low < widest.min() and widest.max() < high


def test_the_worked_split(book):
    book.quotes("or {37}%, of the ceiling", 100 * trade_off.survival(1, 1, 2))
    book.quotes("has $S + R = {0.988}$", book.survival(5) + book.reproduction(1))
    book.quotes("invest about {1.8} units", book.chosen.invested)
    assert 1 < book.chosen.survival + book.chosen.reproduction < 1.01
    assert book.totals[:100].min() < book.totals[0]


def test_the_marginal_curves_cross_at_the_dip_and_the_hilltop(book):
    dip, hilltop = book.tried[book.crossings]
    assert dip == pytest.approx(book.tried[book.totals[:100].argmin()], abs=0.01)
    assert hilltop == pytest.approx(book.chosen.invested, abs=0.01)
    u, S, R = book.chosen
    assert R / u**3 == pytest.approx(S / (6 - u) ** 3)


@pytest.mark.parametrize("energy", [2, 4, 4.3, 6, 20])
def test_the_plain_search_agrees_with_the_library(book, energy):
    invested, *rates = book.best_split(energy)
    best = trade_off.allocate(energy, **book.whale)
    assert invested == pytest.approx(best.invested, abs=0.0011 * energy)
    assert rates == pytest.approx(best[1:], abs=5e-4)


def test_the_threshold(book):
    book.quotes("whale it is $y = {4.18}$", book.threshold)
    drop = book.below.survival[-1] - book.above.survival[0]
    book.quotes("her survival drops by {0.046}", drop)
    assert drop == pytest.approx(book.above.reproduction[0], abs=1e-5)
    assert np.all(np.diff(book.above[1:]) > 0)


def test_what_to_try_with_one_female(book):
    def share(energy):
        assert energy in book.choice.sliders["energy"].values
        return book.draw_choice(energy, 2, 1).marks[-1].x[0]

    assert share(4) == 0 and share(4.3) > 0.25
    net = book.draw_choice(4, 2, 1).marks[3].y
    hilltops = net[1:-1][(net[1:-1] > net[:-2]) & (net[1:-1] >= net[2:])]
    assert len(hilltops) == 1 and hilltops[0] < 0


def test_the_two_studies_have_opposite_signs(book):
    assert np.corrcoef(book.experiment)[0, 1] < -0.8
    assert np.all(np.diff(book.observation) > 0)


def test_the_plain_simulation_agrees_with_the_library(book):
    book.quotes("one year in six has less than {61}% of the median", 100 * np.exp(-0.5))
    assert round(1 / stats.norm.cdf(-1)) == 6
    S, R = book.yearly_S, book.yearly_R
    assert np.array([S, R]) == pytest.approx(np.array(book.run), abs=1e-3)
    assert np.corrcoef(S, R)[0, 1] > 0.95
    assert np.ptp(S) > 2 * np.ptp(R)
    book.quotes("growth varies {2.5} times as much", np.std(S + R) / np.std(R))


def test_the_correlations_over_the_design(book):
    design, correlation = book.design, book.results.correlation
    assert book.found.sd_ratio == pytest.approx(np.std(sum(book.run)) / np.std(book.run[1]), 0.05)
    book.quotes("which is {0.09} for the example whale", sum(list(book.whale.values())[:2]) - 1)
    means = trade_off.moments(book.found.median_energy, **book.case)
    book.quotes("growth averages {0.045} a year", means.mean_survival + means.mean_reproduction - 1)
    book.quotes("whose correlation was {0.17}", correlation.min())
    book.quotes("They make {432} combinations. In {108} of", len(book.grid), sum(~book.can_grow))
    book.quotes("We run the other {324},", len(design))
    book.quotes("the weakest was {0.17}", correlation.min())
    book.quotes("{81} fall below 0.7", np.sum(correlation < 0.7))
    assert np.mean(correlation < 0.7) == 0.25
    assert correlation[(design[:, 3] == 5) & (design[:, 4] == 0)].max() < 0.6
    assert correlation[design[:, 3] == 1].min() > 0.9


def test_the_main_effects_by_least_squares(book):
    for column in (3, 4):
        groups = book.design[:, [column]] == np.unique(book.design[:, column])
        _, (unexplained,), *_ = np.linalg.lstsq(1.0 * groups, book.results.correlation)
        share = 1 - unexplained / len(groups) / book.results.correlation.var()
        assert book.effects[book.PARAMETERS[column]] == pytest.approx(share)


def test_the_understatement_factor(book):
    design, results = book.design, book.results
    book.quotes(
        "varies {1.2} to {10.8} times as much as reproduction, with **a median of {3.8}**",
        *np.quantile(results.sd_ratio, [0, 1, 0.5]),
    )
    book.quotes("**the median is {2.9}**", np.median(ratios_without_die_offs()))
    moments = trade_off.moments(results.median_energy, *design.T[:6])
    relative = moments.sd_survival / moments.sd_reproduction
    assert np.mean(relative**2 > np.maximum(1, 2 * moments.correlation * relative)) > 0.75
    book.quotes("would fall only to {3.1}", np.median(np.hypot(1, relative)))


def test_what_the_factor_does_to_a_recovery(book):
    error = 100 * 0.01 / np.sqrt(25)
    book.quotes("or {0.2} percentage points", error)
    book.quotes("between {3.6} and {4.4}%", 4 - 2 * error, 4 + 2 * error)
    book.quotes("the range is {2.8} to {5.2}%", 4 - 6 * error, 4 + 6 * error)


def test_when_the_rates_part_company(book):
    correlation = {setting: row[1] for setting, row in book.long_run.items()}
    book.quotes("the correlation falls to {0.32}", correlation[5, 0, 0.5])
    book.quotes("to 0.1, and it is {−0.82}", correlation[5, 0, 0.1])
    *life, sd_year, level = book.design[book.results.correlation.argmin()]
    steady = trade_off.variability(*life, sd_year / 2, level)
    book.quotes(
        "to {0.25}. The correlation becomes {−0.52} and the factor {0.87}", sd_year / 2, *steady[1:]
    )


def test_the_gray_whales_by_their_strandings(book):
    *ordinary, worst = book.bands.values()
    assert worst.years == 3 and worst.calves < 0.45 * book.overall.calves
    book.quotes("calves averaged {380}", worst.calves)
    book.quotes("Among the other {25} years", sum(band.years for band in ordinary))
    assert abs(RESULTS["Without the three worst years"].correlation) < 0.05
    assert any("910, 940 and 1,020" in getattr(output, "alt", "") for output in book.outputs)
    assert [band.calves for band in ordinary] == [910, 940, 1020]


def test_the_gray_whales_correlation(book):
    main = RESULTS["1994 to 2022"]
    book.quotes("both counts for {28} years", main.years)
    book.quotes("of the counts is {−0.28}", main.correlation)
    book.quotes("about {18} independent ones", main.effective_years)
    book.quotes("runs from {−0.66} to {0.21}", main.low, main.high)
    book.quotes("*before* gives {−0.54}", RESULTS["Strandings of the year before"].correlation)
    clear_of_zero = [name for name, one in RESULTS.items() if not one.low < 0 < one.high]
    assert clear_of_zero == ["Strandings of the year before"]


def test_the_starving_mother(book):
    book.quotes("means below $y = {0.58}$", trade_off.switch_points(0.95, 0.1, 0.5, 2)[0])
    book.quotes("the median factor is still {3.8}", np.median(book.papers_rule.sd_ratio))


def test_the_solutions(book):
    book.quotes("the factor is {2.72}", book.answer_1)
    book.quotes(
        "rises from {4.18} to {5.14}, and the drop in survival shrinks to {0.024}",
        book.threshold,
        *book.answer_2,
    )
    book.quotes("it gets {47}% as much energy", 100 * book.limit)
    assert book.spent / (1000 - book.spent) == pytest.approx(book.limit, rel=1e-4)
    book.quotes("declines by {5.0}% a year", -100 * book.answer_4)
    book.quotes(
        "about {1.8}, against a long-run value of {3.5}", book.answer_5, book.exact.sd_ratio
    )
    plain, relieved = book.predation["no relief"], book.predation["full relief"]
    assert 0 < relieved[0] < plain[0] < book.found.correlation
    assert plain[1] < book.found.sd_ratio
