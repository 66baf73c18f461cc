"""The numbers and claims in the prose of the chapter on one simulated stock."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates import assessment, fishery, logistic, matrix


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("one-stock")


def rise_in_limit(book, answers):
    return 100 * (answers["limit"] / book.careful["limit"] - 1)


def level(answers):
    return 100 * answers["target"] / answers["model"].capacity


def chance(book, quota):
    return 100 * book.outlook(book.actual_futures(quota), book.actual_target)[1]


def largest_promised_safe(book, report):
    readouts = {quota: book.draw_quota(quota, report).readout for quota in book.quotas}
    return max(q for q, shown in readouts.items() if float(shown["Chance promised"][:-1]) >= 95)


def test_the_operating_model(book):
    assert matrix.growth_rate(book.projection(book.f_unfished)) == pytest.approx(1)
    assert book.growth == pytest.approx(0.04 * (1 - (book.size / 100_000) ** 2.39))
    book.quotes("from {5,000} a year to {1,500}", book.kills[0], book.kills[-1])
    book.quotes("most dolphins at {60}% of capacity", book.actual_target / 1000)
    assert book.size / 100_000 == pytest.approx(0.5, abs=0.02)
    assert 0 < book.past[-1] / book.past[15] - 1 < 0.03


def test_the_plain_code_agrees_with_the_library(book):
    assert book.n.sum() == pytest.approx(book.size)
    assert_allclose([book.r_max, book.capacity], book.model, rtol=1e-5)
    limit = logistic.potential_biological_removal(book.size, 0.2, book.r_max, 0.5)
    assert book.limit == pytest.approx(limit, rel=1e-4)
    assert_allclose(book.futures, book.same, rtol=1e-5)
    for part in ("target", "limit", "years"):
        assert book.careful[part] == pytest.approx(getattr(book, part), rel=1e-4)


@pytest.mark.parametrize("lag", [6, 7])
def test_the_equation_for_growth_is_jensens_model(book, lag):
    age = np.arange(1, 201)
    survival_into = np.select([age == 1, age <= 7], [book.S_0, book.S_j], book.S_a)
    calves, survival, _ = fishery.recruited(np.where(age > 6, book.m, 0), survival_into, age=6)
    counts = fishery.project(calves, survival, np.ones((lag, len(calves))), 400, lag=lag)
    growth = counts[-1].sum() / counts[-2].sum() - 1
    assert book.growth_from(book.R, lag) == pytest.approx(growth, rel=1e-5)
    assert {6: book.short_lag, 7: book.growth}[lag] == pytest.approx(growth, rel=1e-5)


def test_the_first_order_approximation_agrees_with_the_matrix(book):
    A = book.projection(book.f)
    F = np.zeros_like(A)
    F[0] = A[0]
    generation = matrix.generation_time(A - F, F, "parent_age")
    book.quotes("which is {18.5} years", generation)
    book.quotes("by $0.01/{18.5}$, or {0.0005}", generation, 0.01 / generation)
    book.quotes("here {11.5} times", generation - 7)
    book.quotes("counts {11.5} times over", generation - 7)
    effect = (1 + book.growth) * matrix.elasticity(A)
    assert_allclose(book.from_births, effect[0, -1] * (book.births - 1))
    assert_allclose(book.from_survival, effect[-1, -1] * (book.survival - 1))


def test_the_careful_answers(book):
    book.quotes("grow by {3.3}% a year", 100 * book.growth)
    book.quotes(
        "at {47}% of capacity, against an MNPL of {60}%",
        100 * book.careful["depletion"],
        level(book.careful),
    )
    book.quotes("That {47}%, the share", 100 * book.careful["depletion"])
    book.quotes("capacity is {4}% too high", book.capacity / 1000 - 100)
    without_ages = logistic.project(100_000, book.kills, 0.04, book.z, 100_000)
    assert (book.past[2:] > without_ages[2:]).all()
    book.quotes("Second answer: {408} dolphins", book.limit)
    assert 0.25 < book.limit / book.kills[-1] < 0.3
    default = logistic.potential_biological_removal(book.size, 0.2, 0.04, 0.5)
    book.quotes("makes the limit {416}", default)
    book.quotes("a limit of {416} with any", default)


def test_the_forecast(book):
    book.quotes("run of {40} years", book.errors.shape[1])
    book.quotes("draw {4,000} replicates", len(book.errors))
    book.quotes("Third answer: about {20} years", book.years)
    assert round(assessment.recovery_time(np.median(book.futures, axis=0), book.target)) == 10
    fifth = np.percentile(book.actual_futures(book.limit), 5, axis=0)
    assert round(book.years - assessment.recovery_time(fifth, book.actual_target)) == 1


def test_what_each_shortcut_gets_wrong(book):
    book.quotes("by $S_0$. Growth becomes {4.2}%", 100 * book.no_calf_deaths)
    book.quotes("the wait. Growth becomes {2.8}%", 100 * book.year_late)
    book.quotes("breed too soon. Growth becomes {3.5}%", 100 * book.short_lag)
    book.quotes(
        "{15}% too many calves, and growth becomes {4.1}%",
        100 * np.expm1(2.85 * 0.05),
        100 * book.no_condition,
    )
    book.quotes("Growth still becomes {4.0}%", 100 * book.change_in_G)
    familiar = 100 * (1 + book.z) ** (-1 / book.z)
    assert level(book.hurried["Kill timing ignored"]) == pytest.approx(familiar)
    book.quotes("from {60.2}% of capacity to {60.0}%", level(book.careful), familiar)
    book.quotes("varies {2.5} times as much", book.errors.std() / book.from_births.std())
    assert book.survival.std() < book.births.std() / 5
    book.quotes("would grow by {6.1}%", 100 * book.straight["model"].r)


def test_what_each_shortcut_does_to_the_advice(book):
    book.quotes("from {408} to {630}", book.limit, book.straight["limit"])
    fixed = book.hurried["Survival held fixed"]
    assert fixed["limit"] == book.careful["limit"]
    book.quotes("recovery {6} years too soon", book.years - fixed["years"])
    calves = book.hurried["Calf deaths left out"]
    assert 0 < book.no_calf_deaths - book.growth < 0.01
    book.quotes("overstates it by {29}%", 100 * (book.no_calf_deaths / book.growth - 1))
    book.quotes("raises the limit by {37}%", rise_in_limit(book, calves))
    assert calves["years"] / book.years == pytest.approx(0.5, abs=0.04)
    assert calves["depletion"] > book.careful["depletion"]
    assert calves["limit"] / book.limit > book.no_calf_deaths / book.growth


def test_the_ranking(book):
    assert book.ranked == [
        "Shape z = 1 assumed",
        "Calf deaths left out",
        "Condition left out",
        "Births taken for growth",
        "Breeding a year late",
        "Lag a year short",
        "Survival held fixed",
        "Kill timing ignored",
    ]
    book.quotes("raises the limit by {55}%", rise_in_limit(book, book.straight))
    book.quotes("would lower it by {14}%", -rise_in_limit(book, book.assess(z=5)))
    years = book.bars[:8, 1]
    assert set(np.argsort(-abs(years))[:4]) == {1, 2, 3, 4}
    assert (abs(book.bars[1]) > abs(book.bars[8])).all()
    assert (years < 0).sum() == 7
    assert abs(years[7]) < 0.5
    assert all(book.size < answers["target"] for answers in book.hurried.values())


def test_the_other_stocks(book):
    # Shortcuts that reach the ceiling give one limit, so they share first place.
    worst = np.isclose(abs(book.moved), abs(book.moved).max(axis=0))
    shape, calves, *_, lag = (worst / worst.sum(axis=0)).mean(axis=1)
    assert [shape, calves] == pytest.approx([0.25, 0.5], abs=0.05)
    assert lag == 0
    assert (book.moved[:4].max(axis=1) > 100).all()
    passed = 100 * (~book.depleted[1:, book.depleted[0]]).mean(axis=1)
    book.quotes("makes {32}% of the depleted stocks", passed[1])
    book.quotes("does so for {31}%", passed[0])


def test_the_decision(book):
    careful, hurried = (largest_promised_safe(book, name) for name in book.reports)
    book.quotes("calls {1,400} safe", hurried)
    book.quotes("operating model is {20}%", chance(book, hurried))
    book.quotes("just allows {600}, where the chance is {96}%", careful, chance(book, careful))
    book.quotes("at most {600}", careful)
    assert "bear about 660" in book.prose
    assert chance(book, 650) > 95 > chance(book, 670)
    assert chance(book, 1500) < 15
    assert round(100 / chance(book, hurried)) == 5
    assert list(book.advice.values())[:2] == [careful, hurried]


def test_the_margin(book):
    book.quotes("would have been {515}", book.hurried_report["limit"])
    first = max(answers["limit"] for answers in book.hurried.values())
    assert [share >= 0.95 for share in book.chances] == [True, False, True, True, True, False]
    assert book.limit < book.size * book.growth / 2
    book.quotes("gives {630}, with a {96}% chance", first, chance(book, first))
    both = book.assess(book.no_calf_deaths, z=1)["limit"]
    book.quotes("the limit is {908}", both)
    assert chance(book, both) == pytest.approx(80, abs=3)


def test_the_exercises_state_the_chapters_numbers(book):
    book.quotes("from {1.03268} to {1.04210}", 1 + book.growth, 1 + book.no_calf_deaths)
    book.quotes("$m = {0.22197}$", book.m)
    book.quotes(r"$\lambda = {1.0327}$", matrix.growth_rate(book.after_births))
    book.quotes("is {0.10488} today and {0.06530} when", book.G_today, book.G_unfished)
    book.quotes("= {0.0495}$, a CV", book.hurried_report["model"].r)
    book.quotes("MNPL of {60,248}", book.actual_target)


def test_the_solutions(book):
    assert book.answer_1 < book.exact_change < 1.05 * book.answer_1
    assert book.limit < book.answer_2 < book.hurried["Calf deaths left out"]["limit"]
    book.quotes("needs $S_0 = {0.92}$", book.S_a / (1 + book.growth))
    book.quotes(
        "at {55.5}% of capacity, and the limit is {57}% too high",
        100 * book.pregnancies["depletion"],
        rise_in_limit(book, book.pregnancies),
    )
    assert book.size < book.pregnancies["target"]
    assert book.pregnancies["limit"] > book.straight["limit"]
    early, late = book.by_shape.values()
    book.quotes("from {50}% to {70}% of capacity", level(early), level(late))
    book.quotes("only {4} points short", level(early) - 100 * early["depletion"])
    assert early["depletion"] < late["depletion"]
    book.quotes(
        "the chance is {97}%, and with $F_r = 1$ it is only {57}%",
        *(100 * share for share in book.learning.values()),
    )
