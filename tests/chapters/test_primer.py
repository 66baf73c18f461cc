"""The numbers in the primer's prose."""

import numpy as np
import pytest
from scipy.optimize import brentq

from vitalrates import life_table, matrix
from vitalrates.papers import primer


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("primer")


def typeset(rates, places):
    """A matrix's rows as the prose sets them, with each entry marked for `quotes`."""
    rows = (" & ".join(f"{{{a:{places(a)}}}}" if a else "0" for a in row) for row in rates)
    return r" \\ ".join(rows)


def test_the_chapter_and_the_ledger_use_the_same_animals(book):
    assert np.array_equal(book.alive, primer.TROUT_ALIVE)
    assert np.array_equal(book.mx, primer.TROUT_FECUNDITY)
    assert np.array_equal([book.U, book.F], [primer.WHALE_SURVIVAL, primer.WHALE_FERTILITY])


def test_the_plain_methods_agree_with_the_library(book):
    assert book.trout == pytest.approx(book.leslie)
    assert book.numbers == pytest.approx(matrix.project(book.leslie, [0, 100, 0, 0], 20))
    assert [book.growth, book.root] == pytest.approx([matrix.growth_rate(book.leslie)] * 2)
    assert np.log(book.root) == pytest.approx(life_table.intrinsic_rate(book.age, book.lx, book.mx))
    assert book.w == pytest.approx(matrix.stable_structure(book.leslie))
    assert book.v == pytest.approx(matrix.reproductive_value(book.leslie))
    assert book.shares == pytest.approx(matrix.elasticity(book.leslie))


def test_the_life_table(book):
    book.quotes("as {52,000} eggs. A year later, {2,118} were", *book.alive[:2])
    book.quotes("there were {13}.", book.alive[4])
    assert book.alive[0] == 4000 * book.alive[4]
    book.quotes("only {0.0407}. The later survivals are {0.368}, {0.204} and {0.082}", *book.Sx)
    book.quotes("{0.644} + {0.375} + {0.087} = {1.106}", *(book.lx * book.mx)[2:], book.trout_R0)
    book.quotes("generation is {10.6}% larger", 100 * (book.trout_R0 - 1))


def test_the_trouts_matrix(book):
    rows = typeset(book.trout, lambda a: "#.4g" if a > 1 else ".3f")
    book.quotes(rows, *book.trout[book.trout > 0])
    book.quotes("{43} eggs become {1.751} fish", book.mx[2], book.trout[0, 1])
    book.quotes("become {175.1} one-year-olds and {20.4} three", *book.numbers[1, [0, 2]])
    book.quotes("another {49.9} one-year-olds, and {0.8} of a", *10 * book.trout[[0, 3], 2])
    book.quotes(r"The trout have $\lambda = {1.041}$", book.growth)
    book.quotes("or about {4}% a year", 100 - 100 / book.growth)
    book.quotes("holds {4}% more trout", 100 * (book.growth - 1))
    book.quotes("The trout's is {2.13}", matrix.damping_ratio(book.trout))
    assert np.count_nonzero(abs(np.imag(book.roots)) > 0.1) == 2


def test_the_start_sets_the_size_and_not_the_growth(book):
    for age, value in enumerate(book.v, start=1):
        assert list(book.draw_start(age).readout.values()) == [f"{book.growth:.3f}", f"{value:.2f}"]


def test_the_two_class_fish(book):
    book.quotes(
        "$(50, 30)$ becomes $({60}, {36})$: the same mix, {1.2} times",
        *book.fish @ [50, 30],
        matrix.growth_rate(book.fish),
    )
    book.quotes(
        "$(-40, 10)$, which becomes $({20}, {-5})$. Its eigenvalue is ${-0.5}$",
        *book.fish @ [-40, 10],
        np.linalg.eigvals(book.fish).min(),
    )
    roots = sorted(np.roots([1, -0.7, -2 * 0.3]), reverse=True)
    book.quotes("our two eigenvalues, {1.2} and ${-0.5}$", *roots)
    t = np.arange(6)[:, None]
    assert book.path == pytest.approx(1.2**t * [50, 30] + (-0.5) ** t * [-40, 10])
    for juveniles in range(0, 81, 5):
        after = book.fish @ [juveniles, 80 - juveniles]
        side = np.sign(round(80 * after[0] / after.sum() - 50, 6))
        assert side == -np.sign(juveniles - 50)


def test_reproductive_value(book):
    book.quotes("left {7.80} times as many", book.v[3])
    book.quotes("left only {0.58} times", book.v[0])
    book.quotes("ratio, {7.80} to {0.58}", *book.v[[3, 0]])
    relative = book.v / book.v[0]
    book.quotes("${14.10}/{1.041} = {13.5}$", book.trout[0, 3], book.growth, relative[3])
    book.quotes("leaves {4.994} young and {0.082} of", book.trout[0, 2], book.Sx[3])
    book.quotes("comes to {5.9}.", relative[2])


def test_elasticity(book):
    book.quotes(
        r"${0.368} \times {1.63} \times {0.700}$, divided by {1.041}, or {0.40}",
        *(book.Sx[1], book.v[1], book.w[0], book.growth, book.shares[1, 0]),
    )
    raised = book.trout * [[1], [1.01], [1], [1]]
    book.quotes("rises by {0.4}%", 100 * (matrix.growth_rate(raised) / book.growth - 1))
    book.quotes("increase by {2.5}% a year", 100 * (matrix.growth_rate(book.whale) - 1))
    assert matrix.reproductive_value(book.whale)[3] == 0
    shares = book.whale_shares
    book.quotes("does {13} times as much", shares[1:, 2].sum() / shares[0].sum())
    book.quotes("0.9534 + 0.0452 = {0.9986}$", book.U[:, 2].sum())


def test_killing_whales(book):
    assert book.growth_after_loss(0, 20) > 1 > book.growth_after_loss(2, 5)
    for stage in range(4):
        exact = book.growth_after_loss(stage, 2)
        assert book.predicted_growth(stage, 2) == pytest.approx(exact, abs=1e-3)
    assert book.growth_after_loss(2, 9) > book.U[3, 3]
    for percent in (10, 20):
        book.quotes("exact curve is flat at {0.9804}", book.growth_after_loss(2, percent))


def test_generations(book):
    mothers = np.sum(book.age * book.lx * book.mx / book.growth**book.age)
    whales = matrix.generation_time(book.U, book.F, "parent_age")
    births = book.shares[0].sum(), book.whale_shares[0].sum()
    assert births == pytest.approx((1 / mothers, 1 / whales))
    book.quotes("is {0.403} for the trout, so $T$ is {2.5} years", births[0], mothers)
    book.quotes("it is {0.0422}, so $T$ is {23.7} years", births[1], whales)
    book.quotes("which is {2.5} again", mothers)
    assert round(whales / mothers) == 10
    book.quotes("that is {27.9} years", matrix.generation_time(book.U, book.F, "growth"))
    years = np.linalg.inv(np.eye(4) - book.U)
    book.quotes("in that stage, or {21.5}", years[2, 2])
    book.quotes("{11.0} years as a juvenile and {17.4} as", *years[1:3, 0])
    daughters = matrix.net_reproductive_rate(book.U, book.F)
    book.quotes("expect {2.01} daughters, and a trout egg only {1.106}", daughters, book.trout_R0)
    book.quotes("to get $R_0 = {2.01}$", (book.F @ years)[0, 0])
    book.quotes("its $R_0$ is {2.013}", daughters)


def test_the_mistakes(book):
    right, no_young, no_mother, late = book.believed
    assert late < right < no_mother < no_young
    book.quotes("kill of {12.1}% a year where the population can bear {3.0}%", *book.allowed[1::-1])
    book.quotes("halve its numbers in {7} years", np.log(0.5) / np.log(right / no_young))
    right, no_young, *others = map(matrix.growth_rate, book.versions(0.2, 0.9, 0.3).values())
    assert max(right, *others) < 1
    book.quotes("still shows {13.7}% growth", 100 * (no_young - 1))


def test_the_exercises_give_their_numbers(book):
    book.quotes(typeset(book.whale, lambda _: ".4f"), *book.whale[book.whale > 0])
    book.quotes("survivals {0.0407}, {0.368}, {0.204} and {0.082}", *book.Sx)
    given = [1.7514, 4.9936, 14.101, 0.36780, 0.20411, 0.08176]
    book.quotes(
        "{1.7514}, {4.9936}, {14.101} and survivals {0.36780}, {0.20411}, {0.08176}",
        *book.trout[book.trout > 0],
    )

    def replacement(caught, before_spawning):
        spared = 1 - caught
        reaching = np.cumprod(given[3:] * np.array([1, spared, spared]))
        return reaching @ given[:3] * spared**before_spawning - 1

    by_hand = [brentq(replacement, 0, 1, args=(before,)) for before in (1, 0)]
    assert by_hand == pytest.approx(book.answer_5, abs=5e-5)


def test_the_solutions(book):
    book.quotes("$R_0 = 1.5 + 1.2 = {2.7}$", book.R0)
    book.quotes("shortcut is {1}% too low", 100 * (1 - book.answer_1[1] / book.answer_1[2]))
    book.quotes("structure, {6} to {3} to {1}", *10 * book.mix)
    assert book.answer_2 == pytest.approx((1, 0.6, 1))
    book.quotes("Losing {50}% of the calves", 100 * book.lost)
    book.quotes("killing {8.3}% of the juveniles", 100 * book.killed)
    book.quotes("a loss of {59}%", 100 * book.predicted)
    stopped = [book.U + (1 - book.lost) * book.F, book.whale @ np.diag([1, 1 - book.killed, 1, 1])]
    assert matrix.growth_rate(stopped) == pytest.approx(1)
    book.quotes("from {6.5}% to {19.9}%", *100 * np.array(book.answer_5))
    book.quotes("between about {1.00} and {1.08}", book.low, book.high)
    assert 0.9 * book.trout_R0 < 1
