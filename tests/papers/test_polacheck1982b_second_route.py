"""Our results on Polacheck (1982b), derived again without the paper's module."""

from fractions import Fraction

import numpy as np
import pytest
import sympy as sp


def projection(f, juvenile, adult, n):
    matrix = np.diag(np.broadcast_to(juvenile, n), k=-1).astype(float)
    matrix[0, n] = f
    matrix[n, n] = adult
    return matrix


def census(f, juvenile, adult, n):
    """Growth, gross rate and shares, counted after 2**40 years of projection."""
    matrix = projection(f, juvenile, adult, n)
    power = matrix
    for _ in range(40):
        power = power @ power
        power /= power.sum()
    shares = power.sum(axis=1)
    after = matrix @ shares
    return after.sum(), after[0], shares


def bias(low, high, juvenile, adult, n):
    before, after = (census(f, juvenile, adult, n) for f in (low, high))
    return (after[0] - before[0]) / (after[1] - before[1])


def life_histories(count=150):
    rng = np.random.default_rng(2)
    for _ in range(count):
        juvenile, adult = rng.uniform(0.3, 0.99, 2)
        yield 10 ** rng.uniform(-1.5, 1), juvenile, adult, int(rng.integers(1, 13))


def test_growth_rate_from_the_life_of_one_female():
    """Her daughters, discounted by lambda, must sum to 1. Every term falls with
    lambda and rises with f, so there is one root and it rises with f."""
    f, juvenile, adult, growth, n = sp.symbols("f S_j S_a lambda n", positive=True)
    k, ratio = sp.Symbol("k", integer=True), sp.Symbol("ratio")
    adult_years = sp.summation(ratio**k, (k, 0, sp.oo)).args[0].expr
    lifetime = f * juvenile**n / growth ** (n + 1) * adult_years
    (needed,) = sp.solve(lifetime.subs(ratio, adult / growth) - 1, f)
    assert sp.simplify(needed * juvenile**n - growth**n * (growth - adult)) == 0


@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_mean_survival_by_polynomial_division(n):
    """Take the structure from the resolvent of the survival matrix. What the identity
    leaves over is then a multiple of the characteristic polynomial."""
    f, juvenile, adult, growth = sp.symbols("f S_j S_a lambda")
    survival = sp.Matrix(n + 1, n + 1, lambda i, j: juvenile if i == j + 1 else 0)
    survival[n, n] = adult
    numbers = (growth * sp.eye(n + 1) - survival).lower_triangular_solve(sp.eye(n + 1)[:, 0])
    share = numbers[n] / sum(numbers)
    left_over = growth - f * share - share * adult - (1 - share) * juvenile
    characteristic = growth**n * (growth - adult) - f * juvenile**n
    assert sp.rem(sp.numer(sp.cancel(left_over)), characteristic, f) == 0


def test_higher_fecundity_means_fewer_adults():
    """Growth discounts age x by lambda**-x, so dp/d(ln lambda) is minus the covariance of
    age and adulthood: -p(1 - p) times the years by which adults are older than juveniles."""
    for f, juvenile, adult, n in life_histories():
        growth, _, shares = census(f, juvenile, adult, n)
        older_by = n + adult / (growth - adult) - np.average(np.arange(n), weights=shares[:n])
        assert older_by >= 1
        low, high = (census(f * step, juvenile, adult, n) for step in (0.999, 1.001))
        measured = (high[2][n] - low[2][n]) / np.log(high[0] / low[0])
        assert measured == pytest.approx(-shares[n] * (1 - shares[n]) * older_by, rel=1e-3)


def test_the_bias_has_the_sign_of_the_gap_and_fades_with_fecundity():
    """Compare projected stocks at three fecundities."""
    for f, juvenile, adult, n in life_histories():
        first = bias(f, 1.5 * f, juvenile, adult, n)
        second = bias(1.5 * f, 2 * f, juvenile, adult, n)
        assert first > 0
        assert (first < 1) == (juvenile < adult)
        assert abs(second - 1) < abs(first - 1)


@pytest.mark.parametrize("q", [Fraction(1, 9), Fraction(1), Fraction(7, 2)])
def test_three_inequalities_from_a_truncated_geometric_age(q):
    """Give age X < n the weight q**X. Its mean is qB'/B, and past any age its mean
    remainder is that of a shorter life, so E[X(X - 1)] <= 2 E[X]**2."""
    means = [Fraction(0)]
    for n in range(1, 25):
        weights = [q**x for x in range(n)]
        total = sum(weights)
        mean = sum(x * w for x, w in enumerate(weights)) / total
        pairs = sum(x * (x - 1) * w for x, w in enumerate(weights)) / total
        tails = [sum(weights[k:]) / total for k in range(n)]
        assert mean >= means[-1]
        means.append(mean)
        assert pairs == 2 * sum(tails[k] * means[n - k] for k in range(1, n))
        assert pairs <= 2 * mean**2
        # P(X >= k) <= q**k gives B**2 >= B + qB', and with it B**2 >= B'.
        assert all(tail <= q**k for k, tail in enumerate(tails))
        assert 1 + mean <= total
        assert mean / q <= total


def test_the_inequalities_need_a_positive_q():
    """With two classes and q = -1, B = 0 and B' = 1."""
    q = sp.Symbol("q")
    total = 1 + q
    assert (total**2 - total.diff(q)).subs(q, -1) < 0


def test_when_g_falls_as_growth_rises():
    """Perturb the matrix: solve the bordered linear system for the change in the
    eigenvalue and in the shares, with no formula for either."""
    seen = set()
    for f, juvenile, adult, n in life_histories(400):
        growth, _, shares = census(f, juvenile, adult, n)
        shifted = projection(f, juvenile, adult, n) - growth * np.eye(n + 1)
        bordered = np.block([[shifted, -shares[:, None]], [np.ones(n + 1), 0]])
        push = np.append(-np.eye(n + 1, k=-1) @ shares, 0)
        *_, adults_change, growth_change = np.linalg.solve(bordered, push)
        mean_age = np.average(np.arange(n), weights=shares[:n])
        assert growth_change > 0
        assert (adults_change < 0) == (mean_age > n * (1 - adult / growth))
        seen.add(bool(adults_change < 0))
    assert seen == {True, False}


def test_g_can_rise_while_a_dolphin_stock_turns_to_decline():
    """Project two stocks that differ only in juvenile survival."""
    good, poor = (census(0.15, juvenile, 0.95, 6) for juvenile in (0.9, 0.8))
    assert poor[1] > good[1]
    assert poor[0] < 1 < good[0]


def test_in_model_1_g_can_rise_as_growth_falls_if_two_rates_change():
    """Project two stocks of Table 1."""
    before, after = census(0.25, 0.9, 0.9, 1), census(0.5, 0.25, 0.9, 1)
    assert after[1] > before[1] and after[0] < before[0]


def test_g_can_move_further_than_growth():
    """With few juveniles surviving, the first class is nearly all of them."""
    poor, better = (census(0.3, juvenile, 0.95, 6) for juvenile in (0.3, 0.35))
    assert abs(better[1] - poor[1]) > better[0] - poor[0] > 0


def test_a_wider_gap_can_mean_less_bias():
    """Search a grid of survivals for such a pair."""
    grid = np.linspace(0.3, 0.95, 6)
    cases = [(a - j, bias(0.2, 0.3, j, a, 1)) for j in grid for a in grid if j < a]
    assert any(
        gap > other_gap + 0.01 and ratio > other_ratio
        for gap, ratio in cases
        for other_gap, other_ratio in cases
    )


def test_table_2_has_six_juvenile_classes():
    """Take logs of the characteristic equation and solve a printed row for n."""
    growth, f, juvenile, adult = 1.03598, 0.2, 0.9, 0.95
    classes = np.log(f / (growth - adult)) / np.log(growth / juvenile)
    assert classes == pytest.approx(6, abs=0.001)


@pytest.mark.parametrize(("n", "lowest"), [(6, 0.4930), (7, 0.4424)])
def test_the_ratio_goes_below_sixty_per_cent(n, lowest):
    """Project the stocks of Table 2's first three blocks, on either reading of its age."""
    steps = {0.85: (0.15, 0.2, 0.25), 0.9: (0.1, 0.15, 0.2), 0.8: (0.1, 0.15, 0.2, 0.25)}
    ratios = [bias(f, f + 0.05, juvenile, 0.95, n) for juvenile in steps for f in steps[juvenile]]
    assert min(ratios) == pytest.approx(lowest, abs=5e-5)


def test_with_a_survival_for_each_age_the_errors_can_cancel():
    """So "only if the survivals are equal" needs one juvenile survival, at least over one step."""

    def error(first_year):
        before, after = (census(f, [first_year, 0.99], 0.8, 2) for f in (0.2, 0.3))
        return (after[0] - before[0]) - (after[1] - before[1])

    assert error(0.3) < 0 < error(0.79)


def test_the_field_rate_needs_pregnancy_to_be_twice_fecundity():
    """Count calves per animal in a herd with as many males as females."""
    f = 0.25
    growth, gross, females = census(f, 0.5, 0.9, 1)
    herd = 2 * females.sum()
    assert 2 * f * females[1] / herd == pytest.approx(gross)
    assert growth**2 / (f + growth) == pytest.approx(growth - gross)
