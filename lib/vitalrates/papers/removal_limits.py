"""Where the PBR rule leads a stock, what it costs, and four published limits recomputed."""

from typing import NamedTuple

import sympy as sp

from vitalrates.checks import Cell, Paper, prove_equal, prove_positive, require
from vitalrates.models import logistic, removals
from vitalrates.papers._any_size import i, prove_always, total

paper = Paper(
    "removal_limits",
    "Removal limits",
    "Results on potential biological removal",
    "removal-limits",
    thesis="We have not read Wade (1998), who tested this rule, and give no verdict on his paper. "
    "These are our own results, and limits from NOAA's reports.",
)


class Stock(NamedTuple):
    """The inputs of a published limit, and the limit as printed."""

    abundance: int
    cv: float
    r: float
    recovery: float
    limit: str


# From the summary tables of NOAA's 2023 marine mammal stock assessment reports.
STOCKS = {
    "Gray whale": Stock(26_960, 0.05, 0.062, 1, "801"),
    "Harbour porpoise": Stock(85_765, 0.53, 0.046, 0.5, "649"),
    "Minke whale": Stock(21_968, 0.31, 0.04, 0.5, "170"),
    "Fin whale": Stock(6_802, 0.24, 0.04, 0.1, "11"),
}

d, r, z, b, c, F_r, cv, tau = sp.symbols("d r_max z b c F_r CV tau", positive=True)
SURPLUS = r * d * (1 - d**z)
SHARE = b * c * F_r * r / 2
_CONCAVE = "The surplus is concave at every size, so it peaks where its slope is 0."


def _resting_crowding() -> sp.Expr:
    (crowding,) = sp.solve(SURPLUS / d - SHARE, d**z)
    return crowding


def _peak_crowding() -> sp.Expr:
    """Return d**z at the greatest surplus, which is where a concave curve is level."""
    (crowding,) = sp.solve(sp.expand(SURPLUS.diff(d)), d**z)
    prove_positive([-SURPLUS.diff(d, 2), crowding, 1 - crowding])
    return crowding


@paper.extension(
    "Where the rule settles",
    r"If the kill is $b$ times the limit, and the cautious count is $c$ times the true size, a "
    r"stock that survives can rest only where $d^z = 1 - bcF_r/2$, whatever $r_{\max}$ is.",
    formula=1 - b * c * F_r / 2,
    section="limits-settles",
    basis="proved",
    note="The kill follows reproduction. With random errors this is only an approximation to the "
    "long-run mean.",
)
def _settles(formula: sp.Expr) -> None:
    prove_equal(_resting_crowding(), formula)


@paper.extension(
    "The largest bias that the rule can bear",
    r"That resting point is the MNPL when $b = 2z/[(1 + z)cF_r]$.",
    formula=2 * z / ((1 + z) * c * F_r),
    section="limits-exercises",
    basis="proved",
    note=_CONCAVE,
)
def _largest_bias(formula: sp.Expr) -> None:
    (bias,) = sp.solve(_resting_crowding() - _peak_crowding(), b)
    prove_equal(bias, formula)


@paper.extension(
    "The scatter that surveys cause",
    r"With $z = 1$ and a survey every $\tau$ years, small survey errors give depletion a long-run "
    r"variance of $\text{CV}^2 (1 - d)^2 \tau r_{\max} d/2$, to first order in $r_{\max}$.",
    formula=cv**2 * (1 - d) ** 2 * tau * r * d / 2,
    section="limits-scatter",
    basis="proved",
    note=r"Here $d$ is the resting point, and the kill has no error of its own. On the linearised "
    r"model, for every whole $\tau$, it is the leading term of the variance that is the same at "
    "one survey as at the next.",
)
def _scatter(formula: sp.Expr) -> None:
    surplus, years = SURPLUS.subs(z, 1), sp.Symbol("years", positive=True, integer=True)
    # A limit stands between surveys, so each year's slope is that under a quota.
    slope = 1 + surplus.diff(d)
    carried = total(slope**i, 0, years - 1)
    kept = slope**years - carried * surplus / d
    # The variance is (carried * surplus * cv)² / (1 - kept²). Both brackets start at r.
    added, lost = carried * surplus * cv, 1 - kept**2
    for part in added, lost:
        prove_always(part.subs(r, 0), 0)
    top, bottom = (part.diff(r).subs(r, 0) for part in (added, lost))
    prove_always(r * top**2 / bottom, formula.subs(tau, years))


@paper.extension(
    "The cost of caution",
    r"With $z = 1$, the kill at the resting point is $1 - (1 - bcF_r)^2$ of the MSY.",
    formula=1 - (1 - b * c * F_r) ** 2,
    section="limits-cost",
    basis="proved",
    note=f"The stock has a resting point above 0 only if $bcF_r < 2$. {_CONCAVE}",
)
def _cost(formula: sp.Expr) -> None:
    surplus, peak = SURPLUS.subs(z, 1), _peak_crowding().subs(z, 1)
    prove_equal(surplus.subs(d, _resting_crowding()) / surplus.subs(d, peak), formula)


@paper.extension(
    "The 20th percentile meets the aim only approximately",
    "In each of our four base cases, the 5th percentile of depletion in year 100 is above 0.47. "
    r"But with $r_{\max}$ = 0.04 and a CV of 0.2, fewer than 95% of replicates end above the MNPL.",
    section="limits-published",
    basis="sampled",
    note="The design is from NMFS Instruction 02-204-01, PBR-Tier-System and mmrefpoints.",
)
def _approximately() -> str:
    ends = removals.trial([[0.04], [0.12]], [0.2, 0.8], runs=20_000, rng=1)[..., -1]
    require(((ends > 0.47).mean(axis=-1) > 0.95).all(), "a 5th percentile is below 0.47")
    share = (ends[0, 0] > 0.5).mean()
    error = (share * (1 - share) / ends.shape[-1]) ** 0.5
    found = f"{share:.1%} do, with a standard error of {error:.1%}"
    require(share + 4 * error < 0.95, found)
    return f"{found}."


@paper.table(
    "NOAA's limits for 2023",
    "Animals a year, from each stock's published estimate, CV, growth and recovery factor.",
    section="limits-published",
    rows="Stock",
)
def _limits() -> list[Cell]:
    return [
        Cell(name, "PBR", stock.limit, logistic.potential_biological_removal(*stock[:4]))
        for name, stock in STOCKS.items()
    ]
