"""What good and bad years cost. We have not read the papers, so each result is derived afresh."""

from functools import cache
from itertools import pairwise, product

import sympy as sp

from vitalrates.checks import Paper, between, prove_equal, prove_positive

paper = Paper(
    "random_years",
    "Good years and bad",
    "Standard results on growth in a random environment",
    "random-years",
    thesis="Variation between independent years lowers long-run growth, and a positive correlation "
    "between survival and reproduction lowers it further. We derive these standard results afresh.",
)

lam, sigma, sd_R, sd_S = sp.symbols("lambda sigma sigma_R sigma_S", positive=True)
rho, phi, mu, small = sp.symbols("rho phi mu epsilon", real=True)
h_11, h_12, h_21, h_22 = sp.symbols("h_11 h_12 h_21 h_22", real=True)

_POPBIO = "as the R package popbio gives it"


def _second_order(expression: sp.Expr) -> sp.Expr:
    """Return the coefficient of the square of `small`."""
    return expression.diff(small).diff(small).subs(small, 0) / 2


@paper.extension(
    "Geometric mean",
    r"If good and bad years multiply a population by $\lambda \pm \sigma > 0$, and the share of "
    r"good years tends to a half, in the long run it grows by $\sqrt{\lambda^2 - \sigma^2}$ a "
    r"year, which is less than $\lambda$.",
    formula=lam**2 - sigma**2,
    section="years-geometric",
    basis="proved",
    note="A standard result, not ours. Proved by induction on the years, for any order of them. If "
    "a fair coin picks each year, the law of large numbers gives that share with probability 1.",
)
def _geometric(formula: sp.Expr) -> None:
    good, bad, start, years = sp.symbols("G B N_0 t", positive=True)
    lucky, unlucky = sp.symbols("i j", integer=True, nonnegative=True)
    share = sp.Symbol("q", real=True)

    # Induction: whichever kind of year comes next, the size depends only on the two counts.
    size = start * good**lucky * bad**unlucky
    prove_equal(size.subs({lucky: 0, unlucky: 0}), start)
    prove_equal(size.subs(lucky, lucky + 1), good * size)
    prove_equal(size.subs(unlucky, unlucky + 1), bad * size)

    # So the steady factor that does the same depends only on the share of good years.
    counts = {lucky: share * years, unlucky: (1 - share) * years}
    log_factor = sp.expand(sp.expand_log(sp.log(size / start)).subs(counts) / years)
    prove_equal(log_factor.diff(years), 0)
    long_run = sp.exp(sp.limit(log_factor, share, sp.S.Half))
    prove_equal((long_run**2).subs({good: lam + sigma, bad: lam - sigma}), formula)
    prove_positive(lam - sp.sqrt(formula).subs(sigma, between(0, lam, "u")))


@paper.extension(
    "The cost of variance",
    r"To second order, that variation changes the log growth rate by $-\sigma^2/(2\lambda^2)$.",
    formula=-(sigma**2) / (2 * lam**2),
    section="years-variance",
    basis="proved",
    note="A standard result, not ours.",
)
def _variance(formula: sp.Expr) -> None:
    mean_log = (sp.log(lam + small * sigma) + sp.log(lam - small * sigma)) / 2
    prove_equal(mean_log.diff(small).subs(small, 0), 0)
    prove_equal(_second_order(mean_log), formula)


@paper.extension(
    "What Cooke's correlation costs",
    r"When a female leaves $S + R$ females, the second-order cost is "
    r"$(\sigma_R^2 + \sigma_S^2 + 2\rho\,\sigma_S\sigma_R)/(2\lambda^2)$.",
    formula=(sd_R**2 + sd_S**2 + 2 * rho * sd_S * sd_R) / (2 * lam**2),
    section="years-cooke",
    basis="proved",
    note="For any number of kinds of year. To second order, a year's log growth is a quadratic in "
    "the two rates, so its mean depends only on their means, variances and correlation.",
)
def _correlation(formula: sp.Expr) -> None:
    # A year's rates are x and y standard deviations from their means.
    x, y = sp.symbols("x y", real=True)
    means = {x: 0, y: 0, x**2: 1, y**2: 1, x * y: rho}

    def mean(polynomial: sp.Expr) -> sp.Expr:
        terms = sp.Poly(polynomial, x, y).terms()
        return sp.Add(*(factor * means[x**i * y**j] for (i, j), factor in terms))

    log_growth = sp.log(lam + small * (x * sd_R + y * sd_S))
    prove_equal(mean(log_growth.diff(small).subs(small, 0)), 0)
    prove_equal(-mean(_second_order(log_growth)), formula)


@cache
def _yearly_change() -> sp.Expr:
    """Return the second-order part of the mean log growth in year 3, from a stable start.

    In the basis of the mean matrix's eigenvectors, v and w both pick out the first entry.
    """
    mean, shock = sp.diag(lam, mu), sp.Matrix([[h_11, h_12], [h_21, h_22]])
    change = sp.Integer(0)
    for signs in product((1, -1), repeat=3):
        chance = sp.prod((1 + phi * one * other) / 2 for one, other in pairwise(signs)) / 2
        numbers, logs = sp.Matrix([1, 0]), []
        for sign in signs:
            numbers = ((mean + sign * small * shock) @ numbers).expand()
            a, b, c = (numbers[0].coeff(small, power) for power in range(3))
            logs.append(c / a - (b / a) ** 2 / 2)
        change += chance * sp.expand(logs[-1] - logs[-2])
    return sp.expand(change)


@paper.extension(
    "Tuljapurkar's approximation",
    r"With independent years, variation changes the log growth rate by about "
    r"$-\tau^2/(2\lambda^2)$, where $\tau^2$ is the variance of "
    r"$\mathbf v^\top \mathbf H \mathbf w$.",
    formula=-(h_11**2) / (2 * lam**2),
    section="years-small-noise",
    basis="sizes",
    note=f"Tuljapurkar's result, {_POPBIO}. Checked for two stages, two kinds of year and every "
    "future of three years.",
)
def _small_noise(formula: sp.Expr) -> None:
    prove_equal(_yearly_change().subs(phi, 0), formula)


@paper.extension(
    "Runs of years",
    r"With two stages and two kinds of year, autocorrelation $\phi$ adds a second-order term for "
    r"each lag $k$, in proportion to $\phi^k (\lambda_2/\lambda)^{k-1}$. It acts only through the "
    "population's structure, and can have either sign.",
    formula=h_12 * h_21 * (phi + phi**2 * mu / lam) / lam**2,
    section="years-runs",
    basis="sizes",
    note="Checked for the first two lags, with the two kinds equally common.",
)
def _serial(formula: sp.Expr) -> None:
    prove_equal(_yearly_change() - _yearly_change().subs(phi, 0), formula)


@paper.extension(
    "Contributions",
    "Contributions taken at the midpoint add up to the difference between two growth rates, with "
    "no error of second order.",
    formula=sp.Rational(1, 2),
    section="years-ltre",
    basis="proved",
    note=f"The fixed design of Caswell (2001), {_POPBIO}. For any number of stages, if "
    r"$\lambda$ is not a repeated eigenvalue. It is then smooth along the line between the two "
    "matrices, and by the chain rule the contributions add up to its slope times the step. We "
    "prove the claim for any smooth curve, and confirm that sum for two stages.",
)
def _midpoint(share_of_the_way: sp.Expr) -> None:
    # Up to second order, any smooth curve is its Taylor polynomial.
    height, slope, bend, along = sp.symbols("c_0:3 s", real=True)
    curve = height + slope * along + bend * along**2
    estimate = small * curve.diff(along).subs(along, share_of_the_way * small)
    prove_equal(curve.subs(along, small) - curve.subs(along, 0), estimate)

    reference, change = sp.symbols("a:d", positive=True), (h_11, h_12, h_21, h_22)

    def root(step: sp.Expr) -> sp.Expr:
        a, b, c, d = (entry + step * h for entry, h in zip(reference, change, strict=True))
        return (a + d + sp.sqrt((a - d) ** 2 + 4 * b * c)) / 2

    there = root(along)
    total = sum(h * there.diff(entry) for entry, h in zip(reference, change, strict=True))
    prove_equal(total, there.diff(along))


paper.unchecked(
    "Polar bears",
    "At the frequency of poor ice seen since 1979, the log stochastic growth rate is about −0.01 "
    "(Hunter et al. 2010).",
    section="years-published",
    note="We have read only the abstract, which does not give that frequency. From their matrices "
    "we get −0.011 if one year in five is poor; the project may not hold the matrices, so that is "
    "computed in its tests.",
)
