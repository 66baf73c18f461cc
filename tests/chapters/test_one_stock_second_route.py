"""The central numbers of the chapter on one simulated stock, computed again without the library."""

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import brentq, fsolve, minimize_scalar
from scipy.stats import norm

K, R_MAX, Z, CALF, JUVENILE, ADULT = 100_000, 0.04, 2.39, 0.85, 0.90, 0.95
KILLS = [5000] * 15 + [1500] * 15
REPLICATES = 12_000


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("one-stock")


def leslie(fertility, juveniles=6, adult=ADULT):
    A = np.eye(juveniles + 1, k=-1) * JUVENILE
    A[0, -1], A[-1, -1] = fertility, adult
    return A


def dominant(A):
    values, vectors = np.linalg.eig(A)
    best = values.real.argmax()
    return values[best].real, (vectors[:, best] / vectors[:, best].sum()).real


def fertility_at(size):
    """Solve det(A - lambda I) = 0, which is linear in the fertility."""
    shift = np.multiply.outer(1 + R_MAX * (1 - (size / K) ** Z), np.eye(7))
    barren, fertile = (np.linalg.det(leslie(f) - shift) for f in (0, 1))
    return barren / (barren - fertile)


def operating_year(numbers, kill, survival=1, births=1):
    size = numbers.sum(axis=-1)
    left = numbers * (1 - kill / 2 / size)[..., None]
    numbers = left @ leslie(0, adult=0).T
    numbers[..., 0] += left[..., -1] * fertility_at(size) * births
    numbers[..., -1] += left[..., -1] * ADULT * survival
    return numbers * (1 - kill / 2 / numbers.sum(axis=-1))[..., None]


def logistic_year(size, kill, r, capacity, error=0, z=Z):
    return (size - kill / 2) * (1 + r * (1 - (size / capacity) ** z) + error) - kill / 2


def most_productive(r, z=Z):
    def kill_that_holds(d):
        return brentq(lambda kill: logistic_year(d, kill, r, 1, z=z) - d, 0, 1, xtol=1e-15)

    return minimize_scalar(lambda d: -kill_that_holds(d), bounds=(0.3, 0.9)).x


def years_to(target, sizes):
    line = np.quantile(sizes, 0.05, axis=1)
    year = np.flatnonzero(line >= target)[0]
    return np.interp(target, line[year - 1 : year + 1], [year - 1, year])


def assess(size, growth, errors, z=Z):
    """Solve for r and K together, where the chapter alternates between them."""

    def mismatch(guess):
        r, capacity = guess[0], K * guess[1]
        now = capacity
        for kill in KILLS:
            now = logistic_year(now, kill, r, capacity, z=z)
        return now / size - 1, r * (1 - (size / capacity) ** z) - growth

    r, capacity = fsolve(mismatch, [0.04, 1]) * [1, K]
    limit = size * np.exp(norm.ppf(0.2) * np.sqrt(np.log(1.04))) * r / 2 * 0.5
    sizes = [np.full(len(errors), size)]
    for year in range(35):
        sizes.append(logistic_year(sizes[-1], limit, r, capacity, errors[:, year], z))
    level = most_productive(r, z)
    return size / capacity, level * capacity, limit, years_to(level * capacity, sizes)


@pytest.fixture(scope="module")
def today():
    numbers = K * dominant(leslie(fertility_at(K)))[1]
    for kill in KILLS:
        numbers = operating_year(numbers, kill)
    return numbers


@pytest.fixture(scope="module")
def years():
    """Factors on survival and births in fresh replicates, from Cooke's model by brute force."""
    log_food = np.linspace(-2, 7, 451)
    food, share = np.exp(log_food)[:, None], np.linspace(1e-9, 1 - 1e-9, 501)
    rates = np.array(
        [0.99 * np.exp(-((food * (1 - share)) ** -2)), 0.1 * np.exp(-((food * share) ** -2))]
    )
    best = rates[:, np.arange(len(food)), rates.sum(axis=0).argmax(axis=1)]

    def mean(centre, sd):
        weights = norm.pdf(log_food[:, None], centre, sd)
        return best @ (weights / weights.sum(axis=0))

    centre = brentq(lambda c: mean(c, np.hypot(0.5, 0.5)).sum() - 1.045, 0, 5)
    drawn = np.random.default_rng(0).normal(centre, 0.5, (REPLICATES, 35))
    yearly = np.array([np.interp(drawn, log_food, rate) for rate in mean(log_food, 0.5)])
    return yearly / yearly.mean(axis=(1, 2), keepdims=True)


def errors_in(today, survival, births):
    """The first-order change in the eigenvalue, from the left and right eigenvectors."""
    A = leslie(fertility_at(today.sum()))
    w, v = dominant(A)[1], dominant(A.T)[1]
    effect = A * np.outer(v, w) / (v @ w)
    return effect[0, -1] * (births - 1) + effect[-1, -1] * (survival - 1)


def test_the_operating_models_history(book, today):
    """Step a full matrix through the 30 years, with fertility from a determinant."""
    assert today.sum() == pytest.approx(book.size)
    assert fertility_at(today.sum()) / CALF == pytest.approx(book.m)
    assert K * most_productive(R_MAX) == pytest.approx(book.actual_target, rel=1e-4)


def test_the_first_order_approximation():
    """Start from the Euler-Lotka sum over ages, where the chapter starts from a recurrence."""
    r, k, R, S = sp.symbols("r k R S", positive=True)
    q = sp.Symbol("q", positive=True)
    # Age k + j contributes R exp(-r k) q^j, with q = S exp(-r) < 1.
    total, mean_j = 1 / (1 - q), q * sp.diff(-sp.log(1 - q), q)
    log_sum = sp.log(R * sp.exp(-r * k) * total.subs(q, S * sp.exp(-r)))
    T = k + mean_j.subs(q, S * sp.exp(-r))
    assert sp.simplify(T - k - S / (sp.exp(r) - S)) == 0
    changes = [R * log_sum.diff(R), S * log_sum.diff(S), log_sum.diff(k)]
    for change, claimed in zip(changes, [1, T - k, -r], strict=True):
        assert sp.simplify(-change / log_sum.diff(r) - claimed / T) == 0


@pytest.mark.parametrize("fresh", [False, True])
def test_every_shortcut(book, today, years, fresh):
    """Take each growth rate from an eigenvalue. The chapter's replicates must give its very
    times, and fresh ones must come within a year."""
    years = years if fresh else (book.survival, book.births)
    size, f = today.sum(), fertility_at(today.sum())

    def growth(A):
        return dominant(A)[0] - 1

    def gross(f):
        return f * dominant(leslie(f))[1][-1]

    careful = growth(leslie(f))
    errors = errors_in(today, *years)
    routes = {
        "Careful": (careful, errors),
        "Calf deaths left out": (growth(leslie(f / CALF)), errors),
        "Breeding a year late": (growth(leslie(f * ADULT / JUVENILE, juveniles=7)), errors),
        "Lag a year short": (growth(leslie(f * JUVENILE, juveniles=5)), errors),
        "Condition left out": (growth(leslie(f * np.exp(2.85 * 0.05))), errors),
        "Births taken for growth": (gross(f) - gross(fertility_at(K)), errors),
        "Survival held fixed": (careful, errors_in(today, 1, years[1])),
        "Shape z = 1 assumed": (careful, errors, 1),
    }
    for name, route in routes.items():
        theirs = book.careful if name == "Careful" else book.hurried[name]
        *exact, wait = assess(size, *route)
        parts = [theirs[part] for part in ("depletion", "target", "limit")]
        assert exact == pytest.approx(parts, rel=2e-4), name
        assert wait == pytest.approx(theirs["years"], abs=1 if fresh else 0.005), name


@pytest.mark.parametrize("quota", [600, 630, 700, 908, 1400])
def test_the_chance_of_recovery(book, today, years, quota):
    """Step the matrix through the fresh replicates; allow three standard errors."""
    numbers = np.tile(today, (years.shape[1], 1))
    for year in range(25):
        numbers = operating_year(numbers, quota, *years[..., year])
    chance = np.mean(numbers.sum(axis=1) >= K * most_productive(R_MAX))
    theirs = book.outlook(book.actual_futures(quota), book.actual_target)[1]
    variance = chance * (1 - chance) * (1 / len(book.births) + 1 / REPLICATES)
    assert abs(theirs - chance) < 3 * np.sqrt(variance)
    assert (chance >= 0.95) == (quota <= 630)


@pytest.mark.parametrize("recovery", [0.5, 1])
def test_the_limit_reset_every_five_years(book, today, years, recovery):
    """Reset the kill while stepping, where the chapter reruns each history from the start."""
    numbers = np.tile(today, (REPLICATES, 1))
    share = np.exp(norm.ppf(0.2) * np.sqrt(np.log(1.04))) * 0.0495 / 2 * recovery
    for year in range(25):
        if year % 5 == 0:
            kill = share * numbers.sum(axis=1)
        numbers = operating_year(numbers, kill, *years[..., year])
    chance = np.mean(numbers.sum(axis=1) >= K * most_productive(R_MAX))
    variance = chance * (1 - chance) * (1 / len(book.births) + 1 / REPLICATES)
    assert abs(book.learning[recovery] - chance) < 3 * np.sqrt(variance)
