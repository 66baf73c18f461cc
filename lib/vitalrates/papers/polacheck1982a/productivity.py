"""Section III and both appendices: the maximum net productivity level."""

import numpy as np
import sympy as sp

from vitalrates.checks import Finding, prove_equal, prove_positive, require
from vitalrates.models import logistic
from vitalrates.papers.polacheck1982a.model import (
    BELOW_CAPACITY,
    HALF,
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
    prove_same_roots,
    quota,
    r,
    roots,
    slope,
    z,
)
from vitalrates.papers.polacheck1982a.tables import RATES, SHAPES

_APPENDIX_1_ROOTS = [
    (1 + z + 2 * r + sign * sp.sqrt((1 + z + 2 * r) ** 2 - 4 * r * (1 + r))) / (2 * r)
    for sign in (-1, 1)
]
_APPENDIX_2_ROOTS = [
    (r + z + 1 + sign * sp.sqrt((r + z + 1) ** 2 - 2 * r - r**2)) / r for sign in (-1, 1)
]


def _gap(rate: np.ndarray | float, shape: np.ndarray) -> np.ndarray:
    """Equation 13 less equation 12, as a fraction of capacity."""
    return logistic.mnpl(rate, shape) - logistic.mnpl(rate, shape, before=0)


def _marginal_yield_with(exponent: sp.Expr) -> sp.Expr:
    return (r - r * (z + 1) * h) / (1 + g / 2) + g * r * z * h / 2 / (1 + g / 2) ** exponent


@paper.equation(
    "Equation 12",
    r"With the kill after reproduction, the MNPL is $K(1 + z)^{-1/z}$.",
    formula=K * (1 / (1 + z)) ** (1 / z),
    section="mnpl-shape",
    basis="proved",
)
def _mnpl_after(formula: sp.Expr) -> None:
    (crowding,) = sp.roots(peak_condition(0), h)
    prove_equal(K * crowding ** (1 / z), formula)
    prove_one_root_below_capacity(peak_condition(0))


@paper.equation(
    "Equation 13",
    r"For equation 1 the MNPL is $K h^{1/z}$, where $r_{\max} h = r_{\max} + z + 1 - "
    r"\sqrt{(r_{\max} + z + 1)^2 - 2r_{\max} - r_{\max}^2}$.",
    formula=K * _APPENDIX_2_ROOTS[0] ** (1 / z),
    section="mnpl-root",
    basis="proved",
    note=r"In floating point this form loses digits when $r_{\max}$ is tiny.",
)
def _mnpl_half_and_half(formula: sp.Expr) -> None:
    smaller, _ = roots(peak_condition(HALF))
    prove_same_roots([K * smaller ** (1 / z)], [formula])
    prove_one_root_below_capacity(peak_condition(HALF))


@paper.statement(
    "Section III, lower bound",
    "Equation 12 is not the MNPL of equation 1, but a lower bound for it.",
    section="mnpl-tables",
    basis="proved",
    note="The yield of equation 1 is still rising at the level of equation 12.",
)
def _lower_bound() -> None:
    (crowding,) = sp.roots(peak_condition(0), h)
    prove_positive(peak_condition(HALF).subs(h, crowding))
    prove_one_root_below_capacity(peak_condition(HALF))


@paper.statement(
    "Section III, z dominates",
    r"The MNPL of equation 1 depends mainly on $z$.",
    section="mnpl-tables",
    basis="sampled",
    note=r"Over Table 2, any step in $z$ moves it further than the whole range of $r_{\max}$ does.",
)
def _shape_dominates() -> None:
    levels = logistic.mnpl(np.array(RATES, float), np.array(SHAPES, float)[:, np.newaxis])
    by_shape, by_rate = np.diff(levels, axis=0).min(), np.ptp(levels, axis=1).max()
    require(by_shape > by_rate, f"z moves it by {by_shape:.3f} and the rate by {by_rate:.3f}")


@paper.statement(
    "Section III, the gap and r",
    r"The gap between equations 12 and 13 grows with $r_{\max}$.",
    section="mnpl-tables",
    basis="proved",
)
def _gap_grows_with_rate() -> None:
    condition = peak_condition(HALF)
    prove_equal(peak_condition(0).diff(r), 0)
    prove_positive((-condition.diff(r) / condition.diff(h)).subs(BELOW_CAPACITY))


@paper.statement(
    "Section III, the gap and z",
    "The gap between equations 12 and 13 grows as $z$ falls.",
    section="mnpl-tables",
    basis="sampled",
    note="Over Table 2 it does so at every step, relative to equation 12. As a fraction of "
    "capacity it peaks near $z = 1.5$, but from $z = 2$ to $z = 1$ it shrinks by less than the "
    "table's last digit.",
)
def _gap_grows_as_shape_falls() -> None:
    rates, shapes = np.array(RATES, float), np.array(SHAPES, float)[:, np.newaxis]
    gap = _gap(rates, shapes)
    relative = gap / logistic.mnpl(rates, shapes, before=0)
    require((np.diff(relative, axis=0) < 0).all(), "the relative gap does not fall as z rises")
    reversal = np.diff(gap, axis=0).max()
    require(reversal < 0.001, f"one step up in z widens it by {reversal:.4f} of capacity")


@paper.statement(
    "Section III, conclusion",
    r"For $r_{\max} < 0.1$ and $z > 1$, equation 12 is a close approximation to equation 13.",
    section="mnpl-tables",
    basis="sampled",
    note="We take close to mean within 0.01 of capacity.",
)
def _close_approximation() -> str:
    # The gap grows with the rate, so the largest rate is the worst case.
    widest = _gap(0.1, np.geomspace(1, 1e4, 2000)).max()
    require(widest < 0.01, f"the gap reaches {widest:.4f}")
    return f"The widest gap is {widest:.4f}."


@paper.statement(
    "Appendix 1, title",
    "Appendix 1 treats a kill after reproduction.",
    section="mnpl-root",
    basis="proved",
    recorded="differs",
    finding=Finding(
        "slip",
        "The title of Appendix 1 has “after” for “before”.",
    ),
    note="Its model is equation 9, in which the kill comes before reproduction.",
)
def _appendix_1_title() -> None:
    difference = sp.factor(by_crowding(next_year(0)) - (N - C) * (1 + g))
    require(difference == 0, f"the two maps differ by ${sp.latex(difference)}$")


@paper.equation(
    "Appendix 1, the quota",
    "With the kill before reproduction, the quota at equilibrium is $C = Ng/(1 + g)$.",
    formula=N * g / (1 + g),
    section="mnpl-quadratic",
    basis="proved",
)
def _quota_before(formula: sp.Expr) -> None:
    prove_equal(by_crowding(quota(1)), formula)


@paper.equation(
    "Appendix 1, the quadratic",
    r"That quota peaks where $r_{\max} h^2 - (1 + z + 2r_{\max})h + 1 + r_{\max} = 0$.",
    formula=r * h**2 - (1 + z + 2 * r) * h + 1 + r,
    section="mnpl-quadratic",
    basis="proved",
)
def _quadratic_before(formula: sp.Expr) -> None:
    prove_equal(peak_condition(1), formula)


@paper.equation(
    "Appendix 1, equation 1",
    r"Its roots are $2r_{\max} h = 1 + z + 2r_{\max} \pm \sqrt{(1 + z + 2r_{\max})^2 - "
    r"4r_{\max}(1 + r_{\max})}$, and only the negative root is below 1.",
    formula=_APPENDIX_1_ROOTS,
    section="mnpl-root",
    basis="proved",
)
def _roots_before(formula: list[sp.Expr]) -> None:
    prove_same_roots(roots(peak_condition(1)), formula)
    prove_one_root_below_capacity(peak_condition(1))


@paper.equation(
    "Appendix 1, Y restated",
    r"Equation 11 is $z_{\mathrm{eff}} = (z + 1 - C/N)h - 1$.",
    formula=(z + 1 - C / N) * h - 1,
    corrected=(z + 1 - z * C / N) * h - 1,
    section="mnpl-quota",
    basis="proved",
    recorded="differs",
    finding=Finding("copy", "Appendix 1 drops a z where it restates equation 11."),
    note="Our copy restores the $z$ later on the same line.",
)
def _shape_restated(formula: sp.Expr) -> None:
    prove_equal(by_crowding((1 - next_year(1).diff(N)) / r), formula)


@paper.equation(
    "Appendix 1, Y at equilibrium",
    r"At equilibrium, equation 11 is $z_{\mathrm{eff}} = [z + 1 - zg/(1 + g)]h - 1$.",
    formula=(z + 1 - (r * z - r * h * z) / (1 + r - r * h)) * h - 1,
    section="mnpl-quota",
    basis="proved",
)
def _shape_at_equilibrium(formula: sp.Expr) -> None:
    prove_equal((1 - slope(1)) / r, formula)


@paper.equation(
    "Appendix 1, equation 2",
    r"$z_{\mathrm{eff}} = 0$ where $2r_{\max} h = 1 + z + 2r_{\max} \pm "
    r"\sqrt{(1 + z + 2r_{\max})^2 - 4zr_{\max}(1 + r_{\max})}$.",
    formula=[
        (1 + z + 2 * r + sign * sp.sqrt((1 + z + 2 * r) ** 2 - 4 * z * r * (1 + r))) / (2 * r)
        for sign in (-1, 1)
    ],
    corrected=_APPENDIX_1_ROOTS,
    section="mnpl-quota",
    basis="proved",
    recorded="differs",
    finding=Finding(
        "copy",
        "Appendix 1 has a stray z under one square root.",
    ),
    note=r"Our copy has a stray $z$: the last term is $4r_{\max}(1 + r_{\max})$, as in the "
    "appendix's equation 1.",
)
def _edge_of_stability(formula: list[sp.Expr]) -> None:
    prove_same_roots(roots(sp.cancel((slope(1) - 1) * (1 + g) / r)), formula)


@paper.statement(
    "Appendix 1, conclusion",
    "With the kill before reproduction, stability is lost exactly at the MNPL.",
    section="mnpl-theorems",
    basis="proved",
    note=r"That is where $\mu$ passes 1. Stability also needs $\mu > -1$, which is certain if "
    r"$r_{\max} z \le 2$.",
)
def _stability_ends_at_mnpl() -> None:
    prove_positive(sp.cancel((slope(1) - 1) / marginal_yield(1)).subs(BELOW_CAPACITY))
    prove_one_root_below_capacity(peak_condition(1))


@paper.equation(
    "Appendix 2, the quota",
    "For equation 1, the quota at equilibrium is $C = Ng/(1 + g/2)$.",
    formula=N * g / (1 + g / 2),
    section="mnpl-quadratic",
    basis="proved",
)
def _quota_half_and_half(formula: sp.Expr) -> None:
    prove_equal(by_crowding(quota(HALF)), formula)


@paper.equation(
    "Appendix 2, the derivative",
    r"$dC/dN = r_{\max}[1 - (z + 1)h]/(1 + g/2) + \tfrac12 g r_{\max} z h/(1 + g/2)^z$.",
    formula=_marginal_yield_with(exponent=z),
    corrected=_marginal_yield_with(exponent=2),
    section="mnpl-quadratic",
    basis="proved",
    recorded="differs",
    finding=Finding(
        "copy",
        "Appendix 2 has a z for the 2 of a square.",
    ),
    note="The last exponent is 2, as the next line of our copy has it. The factor that then clears "
    "the fractions needs the same square.",
)
def _derivative_half_and_half(formula: sp.Expr) -> None:
    prove_equal(marginal_yield(HALF), formula)


@paper.equation(
    "Appendix 2, the quadratic",
    r"That quota peaks where $\tfrac12 r_{\max} h^2 - (r_{\max} + z + 1)h + 1 + "
    r"\tfrac12 r_{\max} = 0$.",
    formula=[
        (1 - (z + 1) * h) * (1 + g / 2) + g * z * h / 2,
        1 + r / 2 - h * (r + z + 1) + h**2 * r / 2,
    ],
    section="mnpl-quadratic",
    basis="proved",
)
def _quadratic_half_and_half(both_lines: list[sp.Expr]) -> None:
    prove_equal([peak_condition(HALF)] * 2, both_lines)


@paper.equation(
    "Appendix 2, the roots",
    r"Its roots are $r_{\max} h = r_{\max} + z + 1 \pm \sqrt{(r_{\max} + z + 1)^2 - 2r_{\max} - "
    r"r_{\max}^2}$, and only the negative root is below 1.",
    formula=_APPENDIX_2_ROOTS,
    section="mnpl-root",
    basis="proved",
)
def _roots_half_and_half(formula: list[sp.Expr]) -> None:
    prove_same_roots(roots(peak_condition(HALF)), formula)
    prove_one_root_below_capacity(peak_condition(HALF))
