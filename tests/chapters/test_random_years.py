"""The numbers and the claims in the prose of the chapter on good years and bad."""

from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates import matrix, random_years
from vitalrates.data import polar_bear


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("random-years")


def test_the_matrices_are_the_reconstruction(book):
    assert_allclose(book.A, book.opening)
    numbers = book.stock.numbers
    # Older ages were spread out of a plus group, and do not follow cohorts.
    assert_allclose((book.A @ numbers[:-1, :, None])[:, :5, 0], numbers[1:, :5], rtol=1e-2)
    book.quotes("lost {86}% of its fish", 100 * (1 - book.counted[-1] / book.counted[0]))
    assert book.averaged.min() > 110e6
    book.quotes("as {21} of the {38} are", book.bad.sum(), len(book.A))
    book.quotes(r"It has $\ln\lambda = {-0.003}$", np.log(book.lam_bar))
    book.quotes("which gives {−0.052}", np.log(book.growth).mean())


def test_one_factor(book):
    book.quotes(r"\times 0.6} = {0.949}$", np.sqrt(0.9))
    book.quotes("To a swing of {0.32}", np.sqrt(1.05**2 - 1))
    book.quotes("makes up {42}% of the cost", 100 * book.whale[2] / book.whale.sum())
    book.quotes("from 4% a year to about {3.8}%", 100 * (1.04 * np.exp(-book.whale.sum()) - 1))
    assert 8.5 < book.whale.sum() / book.whale[0] < 9


def test_the_growth_rate_and_its_parts(book):
    rate = book.found.rate
    assert np.mean(book.steps[100:]) == pytest.approx(rate, abs=3e-3)
    book.quotes("loses {2.1}% a year", -100 * np.expm1(rate))
    book.quotes("average year loses only {0.3}%", 100 * (1 - book.lam_bar))
    book.quotes("halve it every {33} years", np.log(0.5) / rate)
    book.quotes("close to the simulated {−0.021}", rate)
    assert book.by_hand == pytest.approx(random_years.small_noise(book.A))
    R, S = book.of_births.std(), book.of_survival.std()
    rho = np.corrcoef(book.of_births, book.of_survival)[0, 1]
    book.quotes(r"$\tau_R = {0.16}$ and $\tau_S = {0.11}$", R, S)
    book.quotes(r"correlation, $\rho = {-0.16}$", rho)
    costs = [(R**2 + S**2 + 2 * r * R * S) / (2 * book.lam_bar**2) for r in (0.9, rho)]
    book.quotes("would have been {0.034} instead of {0.016}", *costs)


def test_the_two_stages(book):
    usual = np.array(book.usual, dtype=float)
    assert matrix.growth_rate(usual) == pytest.approx(1)
    assert_allclose(matrix.sensitivity(usual)[:, 1], [1 / 3, 2 / 3])
    assert book.usual * book.w == book.w and book.v.T * book.usual == book.v.T


def test_the_blame(book):
    worse, better = matrix.growth_rate([book.in_bad, book.in_good])
    book.quotes(r"$\lambda = {0.86}$ and the second {1.14}", worse, better)
    assert_allclose(book.blame, book.library, atol=1e-12)
    assert book.blame.sum() == pytest.approx(worse - better, rel=0.02)
    book.quotes("{79}% of it comes from recruits", 100 * book.blame[0].sum() / book.blame.sum())

    def ratio(values):
        return values[:38][book.bad].mean(axis=0) / values[:38][~book.bad].mean(axis=0)

    book.quotes("only {48}% of that in", 100 * ratio(book.egg_survival))
    assert (np.abs(ratio(book.tables.mx[:, 1:]) - 1) < 0.06).all()
    assert 1 < ratio(book.stock.fishing[:, 3]) < 1.3


def test_runs(book):
    book.quotes("and the next's is {0.46}", np.corrcoef(book.bad[1:], book.bad[:-1])[0, 1])
    longest = random_years.log_growth(book.A, book.in_runs(0.9), rng=1).rate
    book.quotes("falls only from {−0.021} to {−0.031}", book.found.rate, longest)
    next_is_bad = book.in_runs(0.46)[book.bad].sum(axis=0)
    after = next_is_bad[book.bad].mean(), next_is_bad[~book.bad].mean()
    book.quotes("is {0.76} after a bad one, and only {0.30} after", *after)


def test_the_puzzle(book):
    average, real = np.log(book.lam_bar), np.log(book.counted[-1] / book.counted[0]) / 38
    book.quotes("gave {−0.003} a year, and the real stock managed {−0.052}", average, real)
    book.quotes("give {−0.021}, and runs {−0.026}", book.found.rate, book.clustered.rate)
    fours = [reduce(np.matmul, book.A[(t + np.arange(4)[::-1]) % 38]) for t in range(38)]
    assert_allclose(book.in_stretches(4), fours)
    book.quotes("four years, and the rate is {−0.036}", book.fours.rate / 4)
    assert (np.diff(list(book.ladder.values())) < 0).all()
    assert 0.4 < (book.clustered.rate - average) / (real - average) < 0.6
    in_order = reduce(np.matmul, book.A[::-1])
    assert book.whole == pytest.approx(matrix.growth_rate(in_order))
    book.quotes("and it is {−0.047}", np.log(book.whole) / 38)
    rng = np.random.default_rng(0)
    shuffled = [reduce(np.matmul, rng.permutation(book.A)) for _ in range(500)]
    assert np.mean(matrix.growth_rate(shuffled) < matrix.growth_rate(in_order)) < 0.01
    book.quotes("also gave {−0.052}", np.log(book.growth).mean())


def test_risk(book):
    assert book.risk[-1] == pytest.approx(0.13, abs=0.01)
    assert book.risk_in_runs[-1] / book.risk[-1] == pytest.approx(2, abs=0.15)
    frames = {cut: book.draw_cut(cut) for cut in book.cuts}

    def first(enough):
        return next(cut for cut, frame in frames.items() if enough(frame))

    grows = first(lambda frame: frame.readout["Average year, ln λ"][0] == "+")
    book.quotes("a cut of {2}% in fishing mortality", grows)
    book.quotes(
        "about {12}% to stop the decline, and about {18}% to bring",
        first(lambda frame: frame.readout["In runs, ln λs"][0] == "+"),
        first(lambda frame: frame.marks[0].y[-1] < 5),
    )


def test_polar_bears(book):
    assert round(100 / np.interp(-polar_bear.PUBLISHED, -book.simulated, book.poor)) == 5
    book.quotes(r"\approx {-0.01}$ for the frequency", polar_bear.PUBLISHED)
    assert np.abs(book.approximate - book.simulated).max() < 0.001
    assert round(100 / np.interp(0, -book.simulated, book.poor)) == 6


def test_solutions(book):
    book.quotes("is {1.0050}, and the geometric mean {0.9929}", *book.answer_1)
    book.quotes("that is {0.16}", float(book.answer_2.subs({book.G: 1.05, book.B: 0.78})))
    assert_allclose(matrix.sensitivity(book.seal)[:, 1], [5 / 12, 5 / 6])
    book.quotes(r"\approx {-0.0139}$", book.answer_3)
    assert book.cancelled == pytest.approx(0, abs=1e-12)
    book.quotes("contribute {−0.0943}", book.answer_4[0])
    book.quotes("contributes {−0.126}", book.answer_4[1])
    pair = np.array([book.spawning, book.nursery])
    assert_allclose(matrix.growth_rate(pair), 0.8)
    book.quotes("they give {1.814} a year", book.answer_5)
    book.quotes(r"whose $\lambda$ is {1.17}", matrix.growth_rate(pair.mean(axis=0)))


def test_the_bootstrap(book):
    book.quotes("standard deviation of about {0.03}", book.rates.std())
    assert round(book.rates.std() / book.found.standard_error, -2) == 300
    assert np.mean(book.rates > 0) == pytest.approx(0.25, abs=0.06)
    book.quotes("takes about {0.016} from", book.costs.mean())
    book.quotes("give or take {0.003}", book.costs.std())


def test_the_bears_of_the_exercise(book, shared):
    rates = matrix.growth_rate(polar_bear.matrices(shared / "data" / "polar_bear"))
    phrase = "growth rates near {1.05} and whose poor years near {0.78}"
    book.quotes(phrase, rates[:3].mean(), rates[3:].mean())
