import math
from statistics import NormalDist

import numpy as np
import pytest
import sympy as sp

from tests.humpbacks import humpback_kills
from vitalrates import logistic
from vitalrates.checks import Refuted, prove_equal, prove_positive
from vitalrates.papers.polacheck1982a import paper

DOLPHIN = {"r": 0.04, "z": 2.39}


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("stability-and-mnpl")


def test_every_claim_points_at_a_section(book):
    for part in [*paper.claims, *paper.tables.values()]:
        assert f"({part.section})= ##" in book.prose


def test_the_plain_loops_agree_with_the_library(book):
    for kill in 0, 75, 200:
        expected = logistic.project(6000, [kill] * 150, 0.04, 1, 10_000, before=0)
        np.testing.assert_allclose(book.simulate(6000, kill, 150), expected)
    for before in 0, 0.5, 1:
        for capacity in 2.5e6, 3.5e6:
            model = (capacity, book.kills, 0.04, 2.39, capacity, before)
            np.testing.assert_allclose(book.project(*model), logistic.project(*model))
    assert book.guess == pytest.approx(book.history[0], abs=0.01)


def test_the_hump(book):
    def surplus(size):
        return book.growth(size) * size

    book.quotes("1,000 grows by {3.6}%, a surplus of {36}.", 100 * book.growth(1000), surplus(1000))
    book.quotes("only {0.4}%, which is {36} again", 100 * book.growth(9000), surplus(9000))
    sizes = np.arange(10_001)
    level, msy = surplus(sizes).argmax(), surplus(sizes).max()
    book.quotes("Its height, {100} a year", msy)
    book.quotes("Its position, {5,000} animals", level)
    book.quotes("Their ratio, {2}% a year", 100 * msy / level)
    book.quotes("at two sizes, {2,500} and {7,500}.", *sizes[abs(surplus(sizes) - 75) < 1e-6])
    assert book.unhunted[np.diff(book.unhunted).argmax()] == pytest.approx(level, abs=msy)


def test_the_collapse(book):
    assert book.cautious[-1] == pytest.approx(7500, abs=20)
    assert round(book.greedy.argmin(), -2) == 200
    assert book.greedy[-1] == 0
    too_high = book.simulate(10_000, 110, 500)
    book.quotes("extinct in year {400}", too_high.argmin())
    assert book.under_quota(110, 10_000).readout["Outcome"] in book.prose
    assert (np.diff(too_high[:101], 2) > 0).all()
    assert book.under_quota(75, 2000).readout["Outcome"].startswith("extinct")
    for kill in 25, 90, 100:
        for line in book.under_quota(kill, 10_000).marks[:2]:
            assert book.growth(line.at) * line.at == pytest.approx(kill)


def test_the_worked_year(book):
    after = logistic.project(5000, [100], 0.04, 1, 10_000)[1]
    book.quotes("grow to {5,049}, and removes 50 more to leave {4,999}", after + 50, after)


def test_back_calculation(book):
    capacity = book.history[0]
    book.quotes("an estimated {3.0} million", sum(book.kills[:14]) / 1e6)
    book.quotes("you get {4.4} million", (sum(book.kills) + 640_000) / 1e6)
    book.quotes("Too high: about {3.2} million", capacity / 1e6)
    book.quotes("there were about {3.2} million", capacity / 1e6)
    book.quotes("a capacity of {3,221,424}", capacity)
    book.quotes("stood at {20}% of that", 100 * 640_000 / capacity)
    msy = capacity * logistic.production(book.level, **DOLPHIN)
    book.quotes("about {54},000 dolphins a year", msy / 1000)
    book.quotes("took {4} times as many", book.kills[0] / msy)
    low, high = (book.by_hand(millions, 0.04).marks[0].y[-1] for millions in (3.2, 3.25))
    assert low < 0.64 < high
    assert capacity < logistic.back_calculate(640_000, book.kills, 0.01, 2.39)[0] < 4.4e6


def test_the_interval(book):
    capacities, depletions = book.histories[:, 0], book.depletions[:, -1]
    tails = [2.5, 97.5]
    book.quotes("between {2.9} and {4.0} million", *np.percentile(capacities / 1e6, tails))
    book.quotes("between {13}% and {27}% of it", *np.percentile(100 * depletions, tails))
    assert depletions.max() < 0.4
    by_shape = logistic.back_calculate(640_000, book.kills, 0.04, [1, 20])
    book.quotes("only from {18}% to {22}%", *(100 * by_shape[:, -1] / by_shape[:, 0]))


def test_the_humpbacks(book, shared):
    sizes = logistic.back_calculate(14_979, humpback_kills(shared), 0.094, 2.39, before=0)
    book.quotes("a capacity of {27,497} and a low of {370}", sizes[0], sizes.min())


def test_the_production_curve(book):
    official = logistic.mnpl(before=0, **DOLPHIN)
    book.quotes("For $z = 2.39$ it is {60}%", 100 * official)
    book.quotes("gives {0.600} of capacity in place of {0.602}", official, book.level)
    book.quotes("travels from {0.50} to {0.86}", *logistic.mnpl(0.04, [1, 20]))
    peaks = [book.production_curve(1, 2.39, share).marks[3] for share in (0, 0.5, 1)]
    assert peaks[0].x < peaks[1].x < peaks[2].x
    assert peaks[0].y > peaks[1].y > peaks[2].y
    late, _, early, _ = book.production_curve(0.04, 2.39, 1).marks
    np.testing.assert_allclose(early.y, late.y, rtol=0.04)


def test_the_worked_root(book):
    b = 1 + 2.39 + 1
    level, official = logistic.mnpl(1, 2.39, [0.5, 0])
    book.quotes("$b = {4.39}$, $D = {16.27}$ and $h = {0.356}$", b, b**2 - 3, level**2.39)
    book.quotes("{0.649} of capacity, where the official formula says {0.600}", level, official)


def test_the_digits_that_equation_13_loses(book):
    r, z = 1e-12, 2
    as_printed = ((r + z + 1 - math.sqrt((r + z + 1) ** 2 - 2 * r - r**2)) / r) ** (1 / z)
    book.quotes("at {0.57750} of capacity, in place of {0.57735}", as_printed, logistic.mnpl(r, z))


def test_the_steps_that_have_no_cell(book):
    N, C, r, z, theta = book.N, book.C, book.r, book.z, book.theta
    g, h, mu = book.g, book.h, book.mu

    def proved(left, right, names):
        return prove_equal(left, right, where=book.short | names)

    marginal = g / (1 + theta * g) - r * z * h / (1 + theta * g) ** 2
    assert proved(book.dC_dN, marginal, {book.dC_dN: book.quota.diff(N)})
    b = 1 + z + 2 * theta * r
    assert sp.expand(book.quadratic - (theta * r * h**2 - b * h + 1 + theta * r)) == 0
    assert proved(mu, 1 + g - r * z * h * (1 - theta * C / N), {mu: book.slope})
    late = (1 + z) * h - 1
    for before, effective in (0, late), (1, late - z * h * C / N):
        assert proved(mu, 1 - r * effective, {mu: book.slope.subs(theta, before)})
    at_rest = effective.subs(C, N * g / (1 + g))
    assert proved(at_rest, -book.quadratic.subs(theta, 1) / (1 + g), {})


def test_a_false_claim_gets_no_tick(book):
    with pytest.raises(Refuted):
        wrong = book.g * book.N / (1 - book.theta * book.g)
        prove_equal(book.C, wrong, where=book.short | {book.C: book.quota})
    with pytest.raises(Refuted):
        prove_positive(book.mu > 1, where=book.at_rest, given=[book.N < book.K])


def test_the_slopes(book):
    assert round(1 - logistic.eigenvalue(1, **DOLPHIN), 1) == 0.1
    book.quotes("the product is below {0.8}", 0.04 * 20)
    upper, lower = (book.simulate(size + 1, 75, 1)[1] - size for size in (7500, 2500))
    book.quotes(r"${-0.02}$ at 7,500 animals, so $\mu = {0.98}$", upper - 1, upper)
    book.quotes(r"$+{0.02}$, so $\mu = {1.02}$", lower - 1, lower)


def test_the_cobweb_shows_each_regime(book):
    def path(r):
        return np.asarray(book.cobweb(r, years=60).marks[1].y)[::2]

    assert (np.diff(path(0.2)) > -1e-15).all()
    gaps = path(0.45)[3:] - 1
    assert (gaps[1:] / gaps[:-1] < 0).all()
    assert abs(gaps[-1]) < 1e-6
    cycle = path(0.55)[-3:]
    assert cycle[0] == pytest.approx(cycle[2])
    assert abs(cycle[0] - cycle[1]) > 0.1
    # Chaos: on average, a year stretches the distance between neighbouring paths.
    sizes = logistic.project(0.45, np.zeros(3000), 0.7, 4, 1)
    assert np.log(np.abs(1.7 - 3.5 * sizes**4)).mean() > 0.2


def test_the_limit(book):
    book.quotes("N e^{-{0.842}", NormalDist().inv_cdf(4 / 5))
    assert round(book.our_limit) == round(book.limit)
    book.quotes("every {10} days", 365 * book.limit / book.kills[0])
    for recovery in 0.5, 1:
        size = 1000
        for _ in range(2000):
            size = book.project(size, [0.02 * recovery * size], 0.04, 2.39, 10_000, before=0)[1]
        assert (size / 10_000) ** 2.39 == pytest.approx(1 - recovery / 2)


def test_the_verdict(book):
    cells = [cell for table in paper.tables.values() for cell in table.cells()]
    held = sum(cell.judge()[0] == "holds" for cell in cells)
    book.quotes("Of the {76} table cells, {74} recompute", len(cells), held)

    def gap(z):
        return logistic.mnpl(0.1, z) - logistic.mnpl(0.1, z, 0)

    shapes = np.linspace(0.1, 20, 2000)
    (entry,) = (claim for claim in book.paper.claims if claim.where.endswith("the gap and z"))
    assert f"peaks near $z = {shapes[gap(shapes).argmax()]:.1f}$" in entry.note


def test_the_solutions(book):
    late, early = book.answer_1
    book.quotes("- 500 = {5884}$", late)
    book.quotes("1.064 = {5852}$. The difference of {32}", early, late - early)
    book.quotes("{6.9} years at capacity and {86} years", *book.answer_2)
    msy = float(book.answer_3.subs({book.r: 0.04, book.K: 1}))
    assert msy == pytest.approx(logistic.production(logistic.mnpl(0.04, 1, 1), 0.04, 1, 1))
    book.quotes("which is {2}% for dolphins", 100 * (1 - msy / 0.01))
    assert sp.expand(book.answer_4 - 1 + book.z * (book.r - book.p)) == 0
    book.quotes("from {0.199} to {0.208}", book.history[-1] / book.history[0], book.answer_5[0])
    book.quotes("moves it to {0.327}", book.answer_5[1])
    book.quotes("takes {32} years with no kill and {43} under", *book.answer_6)
    book.quotes("an MNPL of {0.602} and {0.608}", book.level, book.rebuilt)
