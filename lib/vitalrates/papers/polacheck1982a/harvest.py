"""Section II: stability under a fixed quota (equations 5 to 11)."""

import sympy as sp

from vitalrates.checks import Finding, prove_equal, prove_positive, require
from vitalrates.papers.polacheck1982a.model import (
    BELOW_CAPACITY,
    HALF,
    PORPOISES,
    SIGN_OF_THE_SLOPE,
    C,
    K,
    N,
    by_crowding,
    d,
    h,
    next_year,
    paper,
    peak_condition,
    prove_one_root_below_capacity,
    prove_same_roots,
    quota,
    r,
    slope,
    slope_at_capacity,
    z,
)


def _effective_shape(before: int) -> sp.Expr:
    """Whatever stands where z does in 1 - r z, at depletion d."""
    return ((1 - next_year(before).diff(N)) / r).subs(K, N / d)


@paper.equation(
    "Equation 5",
    r"With the quota after reproduction, $\Phi(N) = N(1 + g) - C$.",
    formula=N * (1 + r * (1 - (N / K) ** z)) - C,
    section="mnpl-quota",
    basis="definition",
    note="Checked against the year's events.",
)
def _kill_after(formula: sp.Expr) -> None:
    prove_equal(next_year(0), formula)


@paper.equation(
    "Equation 6",
    r"The slope of equation 5 is $1 + r_{\max}[1 - (1 + z)d^z]$.",
    formula=1 + r * (1 - d**z * (1 + z)),
    section="mnpl-quota",
    basis="proved",
)
def _slope_after(formula: sp.Expr) -> None:
    prove_equal(next_year(0).diff(N).subs(K, N / d), formula)


@paper.statement(
    "Section II, too large a quota",
    "A quota above the yield at the MNPL leaves no positive equilibrium.",
    section="mnpl-collapse",
    basis="proved",
    note="The yield has one peak below capacity, and is negative above capacity.",
)
def _too_large_a_quota() -> None:
    prove_one_root_below_capacity(peak_condition(0))
    prove_positive(-by_crowding(quota(0)).subs(h, 1 + sp.Symbol("u", positive=True)))


@paper.equation(
    "Equation 7",
    r"With the quota after reproduction, $z_{\mathrm{eff}} = (1 + z)d^z - 1$ replaces $z$ in "
    "equation 4.",
    formula=[-(1 - d**z * (1 + z)), d**z * (1 + z) - 1],
    section="mnpl-quota",
    basis="proved",
)
def _shape_after(both_lines: list[sp.Expr]) -> None:
    prove_equal([_effective_shape(0)] * 2, both_lines)


@paper.statement(
    "Section II, negative W",
    r"If $z_{\mathrm{eff}} < 0$ then $\mu < 0$, and the equilibrium is unstable.",
    section="mnpl-quota",
    basis="computed",
    recorded="differs",
    finding=SIGN_OF_THE_SLOPE,
    note=r"It is unstable, but because $\mu > 1$.",
)
def _negative_shape() -> None:
    setting = {r: sp.Rational(1, 10), z: 1, d: sp.Rational(1, 4)}
    shape, mu = _effective_shape(0).subs(setting), slope(0).subs(h, d**z).subs(setting)
    require(shape >= 0 or mu < 0, f"an effective shape of {float(shape)} has slope {float(mu)}")


@paper.equation(
    "Equation 8",
    r"$z_{\mathrm{eff}} < 0$ exactly when $d < (1 + z)^{-1/z}$.",
    formula=1 / (1 + z) ** (1 / z),
    section="mnpl-quota",
    basis="proved",
)
def _threshold(formula: sp.Expr) -> None:
    (crowding,) = sp.roots(_effective_shape(0).subs(d, h ** (1 / z)), h)
    prove_same_roots([crowding ** (1 / z)], [formula])
    prove_positive(_effective_shape(0).diff(d))


@paper.statement(
    "Section II, lowest equilibrium",
    "No positive equilibrium exists below the depletion of equation 8.",
    section="mnpl-collapse",
    basis="computed",
    recorded="differs",
    finding=Finding(
        "slip",
        "Where the text says that no equilibrium exists below the most productive level, it "
        "means no stable one.",
    ),
    note="No **stable** one does. Every quota below the largest yield has a second, unstable "
    "equilibrium there, and a stock below that one dies out.",
)
def _lowest_equilibrium() -> None:
    setting = {K: 1000, N: 250, r: sp.Rational(4, 100), z: 1}
    kill = quota(0).subs(setting)
    require(
        kill <= 0 or next_year(0, kill).subs(setting) != setting[N],
        f"with $K = 1000$, $r_{{\\max}} = 0.04$ and $z = 1$, a quota of {float(kill)} holds the "
        "stock at 250",
    )


@paper.equation(
    "Equation 9",
    r"With the quota before reproduction, $\Phi(N) = (N - C)(1 + g)$.",
    formula=(N - C) * (1 + r - r * (N / K) ** z),
    section="mnpl-quota",
    basis="definition",
    note="Checked against the year's events. Crowding is measured before the kill.",
)
def _kill_before(formula: sp.Expr) -> None:
    prove_equal(next_year(1), formula)


@paper.equation(
    "Equation 10",
    r"The slope of equation 9 is $1 + r_{\max}[1 - (z + 1 - zC/N)d^z]$.",
    formula=[
        1 + r * (1 - (z + 1) * d**z + C * z * N ** (z - 1) / K**z),
        1 + r * (1 - (z + 1 - C / N * z) * d**z),
    ],
    section="mnpl-quota",
    basis="proved",
)
def _slope_before(both_lines: list[sp.Expr]) -> None:
    prove_equal([next_year(1).diff(N)] * 2, [line.subs(d, N / K) for line in both_lines])


@paper.equation(
    "Equation 11",
    r"With the quota before reproduction, $z_{\mathrm{eff}} = (z + 1 - zC/N)d^z - 1$.",
    formula=[-(1 - (z + 1 - C / N * z) * d**z), (z + 1 - C / N * z) * d**z - 1],
    section="mnpl-quota",
    basis="proved",
)
def _shape_before(both_lines: list[sp.Expr]) -> None:
    prove_equal([_effective_shape(1)] * 2, both_lines)


@paper.statement(
    "Section II, a quota steadies the stock",
    r"With the quota wholly after or wholly before reproduction, $z_{\mathrm{eff}} < z$, so a "
    "stock above its MNPL is more stable than an unharvested one.",
    section="mnpl-quota",
    basis="proved",
    note="More stable means further from oscillating. A stock that does not oscillate recovers "
    "from a disturbance more slowly under a quota.",
)
def _quota_steadies() -> None:
    for before in (0, 1):
        prove_positive((slope(before) - slope_at_capacity()).subs(BELOW_CAPACITY))
        # Above the MNPL the yield is falling, and there the slope stays below 1.
        ratio = sp.cancel((slope(before) - 1) / peak_condition(before))
        prove_positive(ratio.subs(BELOW_CAPACITY))
        prove_one_root_below_capacity(peak_condition(before))


@paper.statement(
    "Section II, conclusion",
    r"With $r_{\max} < 0.04$ and $z < 20$, equation 1 nears a stable equilibrium monotonically.",
    section="mnpl-quota",
    basis="proved",
    note="The paper argues by analogy with the two pure timings; the check proves it directly.",
)
def _conclusion() -> None:
    prove_positive((slope(HALF) - slope_at_capacity()).subs(BELOW_CAPACITY))
    prove_positive(slope_at_capacity().subs(PORPOISES))
