"""Our own results, most of them for any share of the kill before reproduction."""

import sympy as sp

from vitalrates.checks import prove_equal, prove_nonnegative, prove_positive
from vitalrates.papers.polacheck1982a.model import (
    BELOW_CAPACITY,
    C,
    K,
    N,
    by_crowding,
    g,
    h,
    marginal_yield,
    next_year,
    paper,
    peak_condition,
    prove_one_root_below_capacity,
    quota,
    r,
    slope,
    slope_at_capacity,
    theta,
    z,
)

_recovery = sp.Symbol("F_r", positive=True)


@paper.extension(
    "Yield for any timing",
    r"If a share $\theta$ of the kill comes before reproduction, the quota that holds a stock "
    r"at $N$ is $C = Ng/(1 + \theta g)$.",
    formula=N * g / (1 + theta * g),
    section="mnpl-quadratic",
    basis="proved",
)
def _yield(formula: sp.Expr) -> None:
    prove_equal(by_crowding(next_year()).subs(C, formula), N)


@paper.extension(
    "One quadratic for every timing",
    r"The yield has one peak, where $\theta r_{\max}(1 - h)^2 + 1 - (1 + z)h = 0$. Equation 12, "
    r"equation 13 and Appendix 1 are the cases $\theta = 0$, $\tfrac12$ and $1$.",
    formula=theta * r * (1 - h) ** 2 + 1 - (1 + z) * h,
    section="mnpl-quadratic",
    basis="proved",
)
def _quadratic(formula: sp.Expr) -> None:
    prove_equal(peak_condition(), formula)
    prove_one_root_below_capacity(formula)


@paper.extension(
    "The MNPL without cancellation",
    r"At the MNPL, $h = 2(1 + \theta r_{\max})/[1 + z + 2\theta r_{\max} + "
    r"\sqrt{(1 + z)^2 + 4\theta r_{\max} z}]$, a form that subtracts nothing.",
    formula=2
    * (1 + theta * r)
    / (1 + z + 2 * theta * r + sp.sqrt((1 + z) ** 2 + 4 * theta * r * z)),
    section="mnpl-root",
    basis="proved",
)
def _conjugate_root(formula: sp.Expr) -> None:
    prove_equal(peak_condition().subs(h, formula), 0)
    # Of the two roots, the one below capacity is the one at which the parabola is falling.
    root = sp.sqrt(sp.expand(sp.discriminant(peak_condition(), h)))
    prove_equal(peak_condition().diff(h).subs(h, formula), -root)
    prove_one_root_below_capacity(peak_condition())


@paper.extension(
    "An earlier kill raises the MNPL",
    r"The MNPL rises with $\theta$.",
    section="mnpl-root",
    basis="proved",
)
def _earlier_is_higher() -> None:
    condition = peak_condition()
    prove_positive((-condition.diff(theta) / condition.diff(h)).subs(BELOW_CAPACITY))


@paper.extension(
    "A quota never brings oscillation nearer",
    r"For every timing, the slope at an equilibrium below capacity is "
    r"$\mu = 1 + g - r_{\max} z h/(1 + \theta g)$, which exceeds $1 - r_{\max} z$.",
    formula=1 + g - r * z * h / (1 + theta * g),
    section="mnpl-quota",
    basis="proved",
)
def _at_least_as_stable(formula: sp.Expr) -> None:
    prove_equal(slope(), formula)
    prove_positive((formula - slope_at_capacity()).subs(BELOW_CAPACITY))


@paper.extension(
    "Stability ends at the MNPL",
    r"For every timing, $\mu - 1 = (1 + \theta g)\,dC/dN$. So $\mu$ is below 1 above the MNPL, "
    "exactly 1 at it, and above 1 below it.",
    formula=1 + theta * g,
    section="mnpl-theorems",
    basis="proved",
    note=r"Stability also needs $\mu > -1$, which is certain if $r_{\max} z \le 2$.",
)
def _stability_ends_at_mnpl(factor: sp.Expr) -> None:
    prove_equal(slope() - 1, factor * marginal_yield())
    prove_positive(factor.subs(BELOW_CAPACITY))
    prove_one_root_below_capacity(peak_condition())


@paper.extension(
    "Back-calculation has one answer",
    r"If $r_{\max} z \le 1$, and a stock that starts at capacity survives a history of kills, a "
    "larger capacity leaves a larger stock.",
    section="mnpl-back",
    basis="argued",
    note="SymPy checks one year: while the stock survives and is at most $K$, next year's size "
    "rises with $K$ and does not fall as this year's rises, and a stock of $K$ does not grow. The "
    "rest is argued. No stock can then pass its capacity, so the same holds in every year, and the "
    "stock with the larger capacity starts ahead and stays ahead.",
)
def _one_answer() -> None:
    spare, room, early = sp.symbols("s t v", nonnegative=True)
    breeders = sp.Symbol("w", positive=True)
    allowed = {z: 1 / (r * (1 + spare)), h: 1 / (1 + room), N: breeders + early}
    by_size, by_capacity = (
        sp.expand(by_crowding(change)).subs(C * theta, early).subs(allowed)
        for change in (next_year().diff(N), K * next_year().diff(K))
    )
    prove_nonnegative(by_size)
    prove_positive(by_capacity)
    prove_equal(next_year().subs(N, K), K - C)


@paper.extension(
    "Where PBR leads",
    r"Killing a share $F_r\,r_{\max}/2$ of the true size after reproduction holds a stock at "
    r"$h = 1 - F_r/2$. For $F_r \le 1$ and $z \ge 1$ that is at or above the MNPL.",
    formula=1 - _recovery / 2,
    section="mnpl-pbr",
    basis="proved",
)
def _where_pbr_leads(formula: sp.Expr) -> None:
    (crowding,) = sp.roots(by_crowding(quota(0)) - N * _recovery * r / 2, h)
    prove_equal(crowding, formula)
    caution, excess = sp.symbols("s t", nonnegative=True)
    allowed = {_recovery: 1 / (1 + caution), z: 1 + excess}
    prove_nonnegative(-peak_condition(0).subs(h, crowding).subs(allowed))
    prove_one_root_below_capacity(peak_condition(0))
