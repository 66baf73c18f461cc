"""Fitting Polacheck's model to surveys: the algebra, and three published assessments."""

from functools import cache

import numpy as np
import sympy as sp

from vitalrates.checks import Paper, prove_equal, prove_positive, require
from vitalrates.data import albacore, whale_fits
from vitalrates.models import logistic, surveys
from vitalrates.papers._any_size import at_size, i, prove_always, rows, total

paper = Paper(
    "surveys",
    "Fitting to surveys",
    "Likelihood, the ridge, and three published assessments",
    "surveys",
    thesis="We derive the method, and set our fits beside published figures. We have not read "
    "those papers in full, so the entries judge our arithmetic and not their texts.",
)

r, K, C, d, z, N = sp.symbols("r_max K C d z N", positive=True)
sigma, sigma_g, Q, n, T = sp.symbols("sigma sigma_g Q n T", positive=True)
u = sp.Symbol("u", real=True)
e, v = sp.symbols("e_1:4", real=True), sp.symbols("v_1:4", positive=True)
_count = sp.Symbol("count", positive=True, integer=True)
_e, _v = sp.Function("e", real=True)(i), sp.Function("v", positive=True)(i)

_WEIGHTED_MEAN = total(_e / _v, 1, _count) / total(1 / _v, 1, _count)
BEST_SCALE = at_size(_WEIGHTED_MEAN, {_count: len(e)})
BEST_ERROR = [Q / n, -n / 2 * sp.log(Q / n) - n / 2]
RIDGE = C / (4 * d * (1 - d))
MSY_RATE = r * z / (1 + z)
TREND_VARIANCE = 2 * sigma**2 / T**2 + sigma_g**2 / T


def _log_density(error: sp.Expr, variance: sp.Expr) -> sp.Expr:
    return -sp.log(variance) / 2 - error**2 / (2 * variance)


@paper.extension(
    "The best scale",
    r"The likeliest $\ln q$ is the mean of $\ln(I_t/N_t)$, each weighted by 1 over its variance.",
    formula=_WEIGHTED_MEAN,
    section="surveys-scale",
    basis="proved",
    note="A standard result, not ours. For any number of estimates, the slope of the log "
    "likelihood is the distance below that mean, times the sum of the weights.",
)
def _scale(formula: sp.Expr) -> None:
    slope = total(_log_density(_e - u, _v).diff(u), 1, _count)
    prove_always(slope, (formula - u) * total(1 / _v, 1, _count))
    prove_positive(1 / _v)


@paper.extension(
    "The best error",
    r"If $n$ residuals have squares that sum to $Q$, the likeliest variance is $Q/n$, and the log "
    r"likelihood there is $-\frac{n}{2}\ln(Q/n)$ plus a constant.",
    formula=BEST_ERROR,
    section="surveys-scale",
    basis="proved",
    note="A standard result, not ours.",
)
def _error(formula: list[sp.Expr]) -> None:
    score = sp.expand(n * _log_density(sp.sqrt(Q / n), v[0]))
    (best,) = sp.solve(score.diff(v[0]), v[0])
    prove_equal([best, score.subs(v[0], best)], formula)
    prove_positive(-score.diff(v[0], 2).subs(v[0], best))


@paper.extension(
    "The ridge",
    r"A Schaefer stock that a late catch $C$ holds at depletion $d$ has an MSY of $C / [4d(1-d)]$, "
    r"whatever $r_{\max}$ is.",
    formula=RIDGE,
    section="surveys-ridge",
    basis="proved",
    note="For $0 < d < 1$. The surplus is concave at every size, so it peaks where its slope is 0.",
)
def _ridge(formula: sp.Expr) -> None:
    surplus = r * N * (1 - N / K)
    prove_positive(-surplus.diff(N, 2))
    (peak,) = sp.solve(surplus.diff(N), N)
    (capacity,) = sp.solve(surplus.subs(N, d * K) - C, K)
    prove_equal(surplus.subs(N, peak).subs(K, capacity), formula)


@paper.extension(
    "The MSY rate",
    r"With a late kill, the MSY rate is $r_{\max} z / (1 + z)$.",
    formula=MSY_RATE,
    section="surveys-process",
    basis="proved",
    note="The surplus is concave at every size, for every $z > 0$, so it peaks where its slope "
    "is 0. That is between 0 and the capacity.",
)
def _msy_rate(formula: sp.Expr) -> None:
    growth, h = r * (1 - d**z), sp.Symbol("h", positive=True)
    (peak,) = sp.solve(sp.expand((d * growth).diff(d)).subs(d**z, h), h)
    prove_positive([-(d * growth).diff(d, 2), peak, 1 - peak])
    prove_equal(growth.subs(d**z, peak), formula)


@paper.extension(
    "The error of a trend",
    r"Log growth estimated from two counts $T$ years apart has variance "
    r"$2\sigma^2/T^2 + \sigma_g^2/T$, where $\sigma$ is the error of a log count and $\sigma_g$ is "
    "the standard deviation of a year's log growth.",
    formula=TREND_VARIANCE,
    section="surveys-process",
    basis="proved",
    note="For independent errors, with no crowding and no kill. Over any number of years the "
    "estimate is linear in the errors, so its variance is the sum of their squared coefficients.",
)
def _trend(formula: sp.Expr) -> None:
    first, last = sp.symbols("first last", real=True)
    shock = sp.Function("shock", real=True)
    log_size = sp.log(N) + total(r + sigma_g * shock(i), 1, _count)
    trend = (log_size + sigma * last - sp.log(N) - sigma * first) / _count
    nudged = trend.replace(shock, lambda year: shock(year) + u * sp.KroneckerDelta(year, i))
    per_shock = sigma_g / _count
    prove_always(nudged - trend, u * per_shock, rows(1, _count))
    variance = trend.diff(first) ** 2 + trend.diff(last) ** 2 + total(per_shock**2, 1, _count)
    prove_always(variance, formula.subs(T, _count))


@cache
def _albacore_fit() -> surveys.Fit:
    index = surveys.Survey(albacore.YEAR, albacore.CATCH_RATE, relative=True)
    return surveys.fit(albacore.YEAR, albacore.CATCH, index, z=1, before=0)


def _near(ours: list[float], published: list[sp.Expr], share: float) -> None:
    for one, other in zip(ours, published, strict=True):
        require(abs(one / float(other) - 1) <= share, f"we get {one:.4g}, not {float(other):g}")


@paper.extension(
    "Albacore",
    r"The published fit, $r_{\max} = 0.328$ and $K = 239.6$, is within 3% of ours, and within 0.1 "
    "of it in log likelihood.",
    formula=[sp.Rational("0.328"), sp.Rational("239.6")],
    section="surveys-published",
    basis="computed",
    note="The data and the fit are those of Polacheck, Hilborn and Punt (1993), as later users "
    "quote them. We use the biomass at the start of each year, and do not know what they used.",
)
def _albacore(published: list[sp.Expr]) -> str:
    best = _albacore_fit()
    _near([best.r, best.capacity], published, 0.03)
    rate, capacity = map(float, published)
    theirs = logistic.project(capacity, albacore.CATCH, rate, 1, capacity, 0)
    ours, other = (np.log(albacore.CATCH_RATE / sizes[:-1]).var() for sizes in (best.sizes, theirs))
    gap = albacore.YEAR.size / 2 * np.log(other / ours)
    require(0 <= gap < 0.1, f"the log likelihoods differ by {gap:.3g}")
    return f"We get {best.r:.4f} and {best.capacity:.2f}."


@paper.extension(
    "Humpback",
    r"Our posterior is within 2% of the published medians and 95% intervals: $r_{\max}$ 0.094 "
    "(0.054 to 0.117) and $K$ 27,726 (25,296 to 33,606).",
    formula=[sp.Rational(text) for text in ("0.054", "0.094", "0.117", 25296, 27726, 33606)],
    section="surveys-published",
    basis="sampled",
    note="The specification and the figures are those of the reference run, in the scripts and "
    "results that Zerbini et al. (2019) published. This check reads our stored summary, which the "
    "tests compute again from their data.",
)
def _humpback(published: list[sp.Expr]) -> None:
    held = whale_fits.load()["humpback"]
    _near(held["r"] + held["capacity"], published, 0.02)


@paper.extension(
    "Gray whale",
    "With the recorded catches, none of our trajectories through 21,113 whales in 1988 rises by 2% "
    "a year from 1968. With the early aboriginal catch tripled, the steepest does, to the nearest "
    "1%.",
    formula=sp.Rational("0.02"),
    section="surveys-published",
    basis="sampled",
    note="We know Butterworth, Korrubel and Punt's finding from their abstract. Their model has "
    r"ages and ours does not. We try $z = 2.39$ and 121 values of $r_{\max}$ from 0 to 0.12. "
    "This check reads our stored summary, which the tests compute again.",
)
def _gray_whale(published: sp.Expr) -> None:
    fits = whale_fits.load()["gray_whale"]["fits"]
    recorded, tripled = (fits[times]["steepest"] for times in "13")
    require(recorded < published <= tripled < published + 0.005, f"we get {recorded} and {tripled}")
