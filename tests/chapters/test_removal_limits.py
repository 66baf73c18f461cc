import math
from statistics import NormalDist

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, stats

from vitalrates import logistic, removals
from vitalrates.checks import Refuted, prove_equal
from vitalrates.papers.removal_limits import STOCKS


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("removal-limits")


def last_points(frame):
    return np.array([line.y[-1] for line in frame.marks[1:]])


def number(frame, name):
    return float(frame.readout[name].split()[0].rstrip("%"))


def test_the_opening(book):
    porpoise = STOCKS["Harbour porpoise"]
    book.quotes("**{649} porpoises a year**", book.cuts[2])
    book.quotes("estimated {85,765} porpoises", porpoise.abundance)
    book.quotes("at most {4.6}% a year", 100 * porpoise.r)
    book.quotes("The porpoise's is {0.53}.", porpoise.cv)
    book.quotes("falls below ${-0.842}$", NormalDist().inv_cdf(0.2))
    assert book.cuts.round().tolist() == [1973, 1297, 649]


def test_the_plain_code_agrees_with_the_library(book):
    np.testing.assert_allclose(book.sizes, 10_000 * book.again)
    assert book.pbr([9, 500], 0.3, 0.04) == pytest.approx(
        logistic.potential_biological_removal(500, 0.3, 0.04, 1)
    )
    assert book.score(book.again[None])[1] == pytest.approx(book.kills[:-1].mean())
    assert (book.kills / book.sizes).mean() < 0.02


def test_no_caution_fails(book):
    assert book.recovered < 0.5
    book.quotes("that is {0.5} of a percentage point", 100 * stats.binom.std(2000, 0.95) / 2000)


def test_the_reader_finds_the_percentile(book):
    ends = {level: last_points(book.four_cases(percentile=level)) for level in (15, 20, 25, 50)}
    assert "within 0.03 of the MNPL" in book.prose
    assert (abs(ends[20] - 0.5) < 0.03).tolist() == [True, False, True, True]
    assert ends[20][1] > 0.5
    assert ends[50].max() < 0.5 < ends[15].min()
    assert ends[25].min() < 0.47 and ends[20].min() < 0.5
    frame = book.four_cases(percentile=20)
    assert min(book.CASES, key=lambda name: number(frame, name)) == "Whale, good surveys"


def test_the_reader_finds_the_factor(book):
    tuned = last_points(book.four_cases())
    np.testing.assert_allclose(last_points(book.kill_doubled(0.5)), tuned, atol=0.001)
    assert last_points(book.kill_doubled(1)).max() < 0.3
    c = book.caution(0.2)
    book.quotes("$1 - {0.846}$, or {15}% of capacity", c, 100 * (1 - c))


def test_where_the_rule_settles(book):
    good, poor = book.caution(0.2), book.caution(0.8)
    book.quotes("$c = {0.846}$, which moves the resting point only to {0.58}", good, 1 - good / 2)
    book.quotes("$c = {0.553}$ and a resting point of {0.72}", poor, 1 - poor / 2)
    ends = removals.trial(0.04, 0.2, runs=4000, rng=2)[:, -1]
    book.quotes("its median depletion is {0.53}", np.median(ends))
    whale = {book.tau: 4, book.r: 0.04, book.d: 1 - good / 2, book.CV: 0.2}
    book.quotes("$\\sqrt V$ is {0.018}", math.sqrt(book.variance.subs(whale)))
    assert book.long_run["Whale"][1].var() == pytest.approx(book.variance.subs(whale), rel=0.1)
    book.quotes("lies ${1.645}", NormalDist().inv_cdf(0.95))
    assert np.percentile(book.long_run["Seal"][-1], 5) < 0.5


def test_a_tick_can_fail(book):
    with pytest.raises(Refuted):
        wrong = 1 - book.b * book.c * book.F_r / 3
        prove_equal(book.d**book.z, wrong, where={book.d**book.z: book.resting})


def test_the_eight_trials(book):
    book.quotes("to {0.45} and {0.70} of capacity", *logistic.mnpl(0.04, [0.53, 5.04], before=0))
    margins = book.fifths - book.aims[:, None]
    assert ((margins[:, 1:, 0] < 0).sum(axis=0) >= 3).all()
    assert (margins[:, 4:, 1] > 0).all()
    assert margins[0, 7, 0] < 0 < margins[0, 7, 1]
    assert len(book.troubles) == len(book.settings) == 8
    for row in 1, 2, 3:
        np.testing.assert_allclose(book.fifths[:, row, 1], book.fifths[:, 0, 0])
    seal = removals.trial(0.12, 0.8, true_survey_cv=1.6, recovery=0.5, runs=4000, rng=1)
    assert abs((seal[:, -1] > 0.5).mean() - 0.95) < 2 * math.sqrt(0.95 * 0.05 / 4000)
    twice = removals.trial(0.04, 0.2, kill_bias=2, survey_bias=2, recovery=0.5, runs=200, rng=1)
    assert twice[:, -1].max() < 0.5


def test_the_cost(book):
    def per_cent_of_msy(product):
        return 100 * logistic.production(1 - product / 2, 0.04, 1, before=0) / 0.01

    good, porpoise = book.caution(0.2), book.cuts[2] / book.cuts[0]
    book.quotes(
        "limit by {15}% and the long-run kill by only {2}%",
        100 * (1 - good),
        100 - per_cent_of_msy(good),
    )
    book.quotes("leave {33}% of the limit", 100 * porpoise)
    book.quotes(
        "at {84}% of capacity, which allows {55}%", 100 - 50 * porpoise, per_cent_of_msy(porpoise)
    )
    assert round(per_cent_of_msy(good / 2)) == 67


def test_the_nervous_rule(book):
    limits = []

    def watched(*known):
        limits.append(book.stop_on_a_fall(*known))
        return limits[-1]

    nervous = book.score(removals.trial(0.04, 0.2, rule=watched, runs=2000, rng=1))
    usual = book.score(removals.trial(0.04, 0.2, runs=2000, rng=1))
    assert nervous[0] > usual[0]
    book.quotes("allows {26}% less kill", 100 * (1 - nervous[1] / usual[1]))
    book.quotes("after {43}% of surveys", 100 * np.mean(np.equal(limits, 0)))


def test_the_four_rules(book):
    honest, doubled = ({name: book.under_rule(name, b) for name in book.RULES} for b in (1, 2))
    by_kill = sorted(honest, key=lambda name: number(honest[name], "Mean kill"))
    assert (by_kill[0], by_kill[-1]) == ("First survey only", "Mean of three")
    book.quotes("about {4}% die out", number(honest["First survey only"], "Extinct"))
    assert max(honest, key=lambda name: last_points(honest[name])[1]) == "First survey only"
    assert min(honest, key=lambda name: last_points(honest[name])[2]) == "First survey only"
    assert number(honest["Mean of three"], "Recover") < 96 < number(honest["PBR"], "Recover")
    best = max(doubled, key=lambda name: number(doubled[name], "Recover"))
    assert best == "Stop on a fall" and number(doubled[best], "Recover") < 94


def test_beside_the_published_figures(book):
    assert [f"{ours:.0f}" for ours in book.published.values()] == [s.limit for s in STOCKS.values()]
    safe, percentiles, factors, errors = np.transpose(list(book.needs.values()))
    book.quotes("only {91}% recover", safe[0])
    np.testing.assert_allclose(percentiles, [17, 27, 20, 19], atol=1)
    np.testing.assert_allclose(factors, [0.49, 0.59, 0.50, 0.49], atol=0.01)
    assert errors.max() < 0.005
    sigmas = np.sqrt(np.log1p(np.array([0.2, 0.8, 0.2, 0.8]) ** 2))
    slopes = 100 * stats.norm.pdf(stats.norm.ppf(percentiles / 100)) / (factors * sigmas)
    assert (slopes * errors).max() < 0.5
    assert np.sqrt(safe * (100 - safe) / 20_000).max() < 0.25
    # The table turns a factor into a percentile by algebra, so try each percentile itself.
    for (r, cv), percentile in zip(book.CASES.values(), percentiles, strict=True):
        ends = removals.trial(r, cv, percentile=percentile, runs=20_000, rng=1)[:, -1]
        assert np.percentile(ends, 5) == pytest.approx(0.5, abs=0.004)
    book.quotes("of depletion is {0.49}, against", book.fifths[0, 0, 0])
    graded = [book.tuned(0.04, 0.2, [0.38, 0.43, 0.48], kill_cv=cv)[0] for cv in (0.6, 0.8, 1.2)]
    book.quotes("factors: {0.47}, {0.45} and {0.40}", *graded)


def test_the_solutions(book):
    limit, cv = book.answer_1
    assert logistic.potential_biological_removal(85_765, cv, 0.046, 0.5) == pytest.approx(900)
    book.quotes("would be {986}.", book.uncut)
    book.quotes("a limit of {835}.", limit)
    book.quotes("a CV of {0.109}.", cv)
    book.quotes("gains {186} porpoises", limit - book.cuts[2])
    book.quotes("only {65} more", 900 - limit)
    book.quotes("$c = {0.658}$, the factor is {0.304}", book.caution(0.53), book.answer_2[0])
    book.quotes("or {0.360} of the MSY", logistic.production(0.9, 0.04, 1, before=0) / 0.01)
    trial_7 = {book.z: 0.53, book.c: book.caution(0.2), book.F_r: 1}
    book.quotes("In trial 7 that is {0.82}", float(sp.N(book.answer_3.subs(trial_7))))
    mean, _ = integrate.quad(lambda e: (1 + 1.2 * e) * stats.norm.pdf(e), -1 / 1.2, 9)
    assert book.answer_4[0] == pytest.approx(mean)
    book.quotes("comes to {1.14}", mean)
    book.quotes("from {0.577} to {0.519}", 1 - book.caution(0.2) / 2, book.answer_4[1])
    book.quotes("{154} years in place of {76}", *book.answer_5[::-1])
    for r, expected in zip([0.04, 0.02], book.answer_5, strict=True):
        size, year = 0.3, 0
        while size <= 0.5:
            if year % 4 == 0:
                kill = logistic.potential_biological_removal(size, 0.2, 2 * r, 0.5)
            size, year = size + r * size * (1 - size) - kill, year + 1
        assert year == expected
    for kill in book.allowed.mean(axis=0):
        book.quotes("Both allow about {64} animals", kill)
    assert set(book.allowed.argmax(axis=1)) == {0, 1}
