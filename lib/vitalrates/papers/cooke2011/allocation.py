"""Section 2.1: the two curves, and one female's choice between them."""

import sympy as sp

from vitalrates.checks import Finding, prove_equal, prove_positive, require
from vitalrates.models import trade_off
from vitalrates.papers.cooke2011.model import (
    ALL_IN,
    NO_CALF,
    REPRODUCTION,
    SURVIVAL,
    SURVIVAL_ON_KEPT,
    R_max,
    S_max,
    alpha_R,
    alpha_S,
    kept,
    paper,
    u,
    y,
    zeta,
)

odds = sp.Symbol("o", positive=True)

# A life history of Table 1, at an energy too low for either mother or calf to do well.
_STARVING = {S_max: 0.95, R_max: 0.1, alpha_S: 1, alpha_R: 0.5, zeta: 2, y: 0.5}
_WHEN_STARVING = r"at $y = 0.5$, $S_{\max} = 0.95$, $R_{\max} = 0.1$, $\alpha_R = 0.5$, $\zeta = 2$"
_THIRD_CHOICE = Finding(
    "slip",
    "The rule for the best investment misses one case: a starving female whose calf needs less "
    "than she does should give it everything. The conclusion is the same either way.",
)
_DEFINITION = (
    "We check its shape: it rises with energy from 0 to its maximum, reaches "
    r"$1/e$ of that when the energy equals $\alpha$, and has a steepness set by $\zeta$."
)


def _prove_shape(curve: sp.Expr, energy: sp.Symbol, ceiling: sp.Symbol, need: sp.Symbol) -> None:
    # A wrong sign would make the general power complex, and so undecided; 1 refutes it.
    for exponent in (1, zeta):
        prove_equal(curve.subs({energy: need, zeta: exponent}), ceiling / sp.E)
    shortfall = -sp.expand_log(sp.log(curve / ceiling))
    prove_equal(energy * sp.diff(shortfall, energy) / shortfall, -zeta)
    prove_positive(sp.diff(curve, energy))
    prove_equal(curve.subs(energy, sp.oo), ceiling)
    prove_equal(curve.subs(energy, 1 / odds).subs(odds, sp.oo), 0)


@paper.equation(
    "Equation 1",
    r"A mother survives with probability $S = S_{\max} \exp[-(\alpha_S/(y-u))^\zeta]$.",
    formula=SURVIVAL,
    section="trade-curves",
    basis="definition",
    note=_DEFINITION,
)
def _survival(formula: sp.Expr) -> None:
    _prove_shape(formula.subs(y, u + kept), kept, S_max, alpha_S)


@paper.equation(
    "Equation 2",
    r"She raises a daughter with probability $R = R_{\max} \exp[-(\alpha_R/u)^\zeta]$.",
    formula=REPRODUCTION,
    section="trade-curves",
    basis="definition",
    note=_DEFINITION,
)
def _reproduction(formula: sp.Expr) -> None:
    _prove_shape(formula, u, R_max, alpha_R)


@paper.statement(
    "Section 2.1, the shape of Figure 1",
    "The curves fall away below a critical energy and give diminishing returns above it.",
    formula=alpha_R * (zeta / (zeta + 1)) ** (1 / zeta),
    section="trade-curves",
    basis="proved",
    note=(
        r"The turn is at the energy $\alpha\,(\zeta/(\zeta+1))^{1/\zeta}$. The curve is S-shaped "
        r'even at $\zeta = 1$, which Table 1 calls "linear". Our copy lacks the figure itself.'
    ),
)
def _inflection(formula: sp.Expr) -> None:
    bend = sp.diff(sp.expand_log(sp.log(sp.diff(REPRODUCTION, u))), u)
    half = {zeta: sp.S.Half}
    prove_equal(sp.solve(bend.subs(half), u), [formula.subs(half)])
    prove_equal(u * bend, (zeta + 1) * ((formula / u) ** zeta - 1))
    # That is 0 at the turn and falls, so the curve bends up before it and down after it.
    prove_positive(-sp.diff((formula / u) ** zeta, u))
    prove_equal(REPRODUCTION.subs({u: kept, R_max: S_max, alpha_R: alpha_S}), SURVIVAL_ON_KEPT)


@paper.statement(
    "Section 2.1, maximum net recruitment",
    r"Net recruitment $S + R - 1$ has the upper limit $r_{\max} = R_{\max} + S_{\max} - 1$.",
    formula=R_max + S_max - 1,
    section="trade-design",
    basis="proved",
    note="It is approached as energy grows, and never reached.",
)
def _maximum(formula: sp.Expr) -> None:
    net = SURVIVAL_ON_KEPT + REPRODUCTION - 1
    prove_equal(net.subs({u: sp.oo, kept: sp.oo}), formula)
    prove_positive(sp.diff(net, u))
    prove_positive(sp.diff(net, kept))


@paper.equation(
    "Equation 3",
    r"At an interior optimum $dR/du + dS/du = 0$, that is, "
    r"$\zeta R \alpha_R^\zeta / u^{\zeta+1} - \zeta S \alpha_S^\zeta / (y-u)^{\zeta+1} = 0$.",
    formula=zeta * REPRODUCTION * alpha_R**zeta / u ** (zeta + 1)
    - zeta * SURVIVAL_ON_KEPT * alpha_S**zeta / kept ** (zeta + 1),
    section="trade-optimum",
    basis="proved",
    note="The condition also holds at the minima on either side of that optimum.",
)
def _first_order_condition(formula: sp.Expr) -> None:
    prove_equal(sp.diff(SURVIVAL + REPRODUCTION - 1, u).subs(y, u + kept), formula)


@paper.statement(
    "Section 2.1, high energy",
    "With enough energy, the best choice is an interior maximum.",
    section="trade-optimum",
    basis="proved",
    note="As energy grows, an even split comes to beat giving the calf nothing or everything.",
)
def _high_energy() -> None:
    even_split = (SURVIVAL + REPRODUCTION).subs(u, y / 2)
    for extreme in (NO_CALF, ALL_IN):
        prove_positive((even_split - extreme).subs(y, sp.oo))


@paper.statement(
    "Section 2.1, low energy",
    "With little energy, the best choice is not to breed.",
    section="trade-all-in",
    basis="computed",
    recorded="differs",
    finding=_THIRD_CHOICE,
    note=r"With $\alpha_R < \alpha_S$ a starving female does best to give the calf everything.",
)
def _low_energy() -> None:
    idle = float(NO_CALF.subs(_STARVING))
    devoted = float((SURVIVAL + REPRODUCTION).subs(u, 0.99 * y).subs(_STARVING))
    require(
        idle >= devoted,
        f"{_WHEN_STARVING}, $S + R$ is {idle:.4f} with no calf and {devoted:.4f} with 99% invested",
    )


@paper.statement(
    "Section 2.1, steps (i) to (iii)",
    "The global optimum is the better of the interior maximum and not breeding.",
    section="trade-all-in",
    basis="computed",
    recorded="differs",
    finding=_THIRD_CHOICE,
    note=(
        r"There is a third candidate, $u \to y$. The steps are right whenever "
        r"$\alpha_R \ge \alpha_S$ and $R_{\max} \le S_{\max}$."
    ),
)
def _three_steps() -> None:
    arguments = [_STARVING[symbol] for symbol in (y, S_max, R_max, alpha_R, zeta)]
    chosen = trade_off.allocate(*arguments, allow_all_in=False)
    found, missed = chosen.survival + chosen.reproduction, float(ALL_IN.subs(_STARVING))
    require(found >= missed, f"{_WHEN_STARVING}, they give {found:.4f}, not {missed:.4f}")


@paper.extension(
    "Everything to the calf",
    r"If $\alpha_R < \alpha_S$ and $R_{\max} < S_{\max}$, giving the calf everything beats not "
    r"breeding exactly when $y^\zeta < (\alpha_S^\zeta - \alpha_R^\zeta)/\ln(S_{\max}/R_{\max})$.",
    formula=(alpha_S**zeta - alpha_R**zeta) / (sp.log(S_max) - sp.log(R_max)),
    section="trade-all-in",
    basis="proved",
)
def _all_in(formula: sp.Expr) -> None:
    advantage = sp.expand_log(sp.log(ALL_IN) - sp.log(NO_CALF))
    prove_equal(advantage, (sp.log(S_max) - sp.log(R_max)) * (formula / y**zeta - 1))


@paper.extension(
    "At most one interior maximum",
    "For all parameters, $S + R$ has at most one local maximum with $0 < u < y$.",
    formula=odds ** (zeta + 1) * (1 + zeta * odds) / (odds + zeta),
    section="trade-hilltops",
    basis="argued",
    note=(
        r"SymPy checks that, against $\ln[u/(y-u)]$, the log of the calf's marginal gain over the "
        "mother's marginal loss is concave and then convex. The chapter argues that such a curve "
        "can fall through 0 only once."
    ),
)
def _one_maximum(formula: sp.Expr) -> None:
    gain, loss = sp.diff(REPRODUCTION, u), sp.diff(SURVIVAL_ON_KEPT, kept)
    balance = sp.expand_log(sp.log(gain) - sp.log(loss))

    # At fixed y, a unit of ln(odds) moves u * k / y of energy from mother to calf.
    def along_log_odds(expression: sp.Expr) -> sp.Expr:
        return (sp.diff(expression, u) - sp.diff(expression, kept)) * u * kept / (u + kept)

    curvature = along_log_odds(along_log_odds(balance)).subs(u, odds * kept)
    positive = zeta * (odds + zeta) / (1 + odds) ** 2 * (alpha_S / (odds * kept)) ** zeta
    prove_equal(curvature, positive * (formula - (alpha_R / alpha_S) ** zeta))
    prove_positive(sp.diff(sp.expand_log(sp.log(formula)), odds))


@paper.statement(
    "Section 1, manipulating reproduction",
    "Changing the investment at a fixed energy moves survival and reproduction in opposite ways.",
    formula=-(SURVIVAL_ON_KEPT / REPRODUCTION)
    * (alpha_S / alpha_R) ** zeta
    * (u / kept) ** (zeta + 1),
    section="trade-causation",
    basis="proved",
    note="Proved for the model: $dS/dR < 0$. The experiments that the paper cites are not checked.",
)
def _manipulation(formula: sp.Expr) -> None:
    slope = (sp.diff(SURVIVAL, u) / sp.diff(REPRODUCTION, u)).subs(y, u + kept)
    prove_equal(slope, formula)
    prove_positive(-slope)


@paper.statement(
    "Section 2.4, the unit of energy",
    r"Only the ratio $\alpha_R/\alpha_S$ matters, so $\alpha_S$ can be set to 1.",
    section="trade-curves",
    basis="proved",
)
def _unit_of_energy() -> None:
    in_new_units = {name: name / alpha_S for name in (u, kept, alpha_R, alpha_S)}
    for curve in (SURVIVAL_ON_KEPT, REPRODUCTION):
        prove_equal(curve.subs(in_new_units, simultaneous=True), curve)
