"""The standard results behind a fishery's reference points, which the chapter on yield teaches."""

import sympy as sp

from vitalrates.checks import Paper, between, prove_equal, prove_nonnegative, prove_positive

paper = Paper(
    "reference_points",
    "Reference points",
    "Standard results on yield, recruitment and steepness",
    "yield",
    thesis="No one paper stands behind these results. Assessments rely on them, so we check them.",
)

x, k, M, B, alpha, beta, phi, R0, h, spr = sp.symbols(
    "x k M B alpha beta phi R_0 h SPR", positive=True
)
BEVERTON_HOLT = alpha * B / (1 + beta * B)
RICKER = alpha * B * sp.exp(-beta * B)

_STANDARD = "A standard result, not ours."


def settled(curve: sp.Expr, per_recruit: sp.Expr) -> sp.Expr:
    """Return the spawning biomass at which the curve crosses the replacement line."""
    (biomass,) = sp.solve(per_recruit * curve / B - 1, B)
    return biomass


def steepness(curve: sp.Expr) -> sp.Expr:
    """Return the share of unfished recruitment at a fifth of unfished biomass, in terms of R0."""
    unfished = settled(curve, R0 / alpha)
    return sp.simplify(curve.subs(B, unfished / 5) / curve.subs(B, unfished))


@paper.extension(
    "The age of greatest biomass",
    r"An unfished cohort with a constant mortality $M$, whose fish weigh "
    r"$W_\infty (1 - e^{-kx})^3$ at age $x$, is heaviest at age $\ln(1 + 3k/M)/k$.",
    formula=sp.log(1 + 3 * k / M) / k,
    section="yield-growth",
    basis="proved",
    note=f"{_STANDARD} The slope of its logarithm falls with age, so there is no other peak.",
)
def _heaviest_age(formula: sp.Expr) -> None:
    slope = sp.diff(-M * x + 3 * sp.log(1 - sp.exp(-k * x)), x)
    prove_positive(-sp.factor(sp.diff(slope, x)))
    (age,) = sp.solve(slope, x)
    prove_equal(age, formula)


@paper.extension(
    "The greatest yield comes before Fmax",
    r"Under the Beverton-Holt curve, equilibrium recruitment rises with the spawning biomass per "
    r"recruit $\phi$, at the slope $1/(\beta\phi^2)$, wherever the stock persists. So if it can "
    r"bear some fishing, $d\phi/dF < 0$, and yield per recruit is greatest at a smooth peak "
    r"$F_{\max}$, then $F_{\text{MSY}}$ is below $F_{\max}$.",
    formula=1 / (beta * phi**2),
    section="yield-msy",
    basis="proved",
    note=rf"{_STANDARD} The yield is already falling at $F_{{\max}}$, and is lower at every higher "
    "rate. If the stock has collapsed by then, no rate from there on yields anything.",
)
def _recruits_rise(formula: sp.Expr) -> None:
    recruits = settled(BEVERTON_HOLT, phi) / phi
    prove_equal(recruits.diff(phi), formula)
    prove_positive(formula)

    # The stock persists exactly when φ is above 1/α.
    fall, best, spare = sp.symbols("fall y_max spare", positive=True)
    short, loss = sp.symbols("short loss", nonnegative=True)
    persisting = (1 + spare) / alpha
    prove_positive(recruits.subs(phi, persisting))
    prove_nonnegative(-recruits.subs(phi, 1 / (alpha * (1 + short))))

    # At Fmax, φ is falling and yield per recruit is flat, so a little less fishing yields more.
    per_recruit = sp.Symbol("y", positive=True)
    catch = recruits * per_recruit
    along_fishing = {phi: -fall, per_recruit: 0}
    slope = sp.Add(*(catch.diff(name) * rate for name, rate in along_fishing.items()))
    prove_positive(-slope)

    # Any higher rate that the stock survives has a lower φ, and no more yield per recruit.
    at_the_peak = catch.subs({phi: persisting + fall, per_recruit: best})
    beyond = catch.subs({phi: persisting, per_recruit: best / (1 + loss)})
    prove_positive(sp.factor(at_the_peak - beyond))


@paper.extension(
    "Steepness",
    r"A stock whose unfished net reproductive rate is $R_0$ has a steepness of $R_0/(R_0 + 4)$ "
    r"under the Beverton-Holt curve, and $R_0^{4/5}/5$ under Ricker's.",
    formula=[R0 / (R0 + 4), R0 ** sp.Rational(4, 5) / 5],
    section="yield-steepness",
    basis="proved",
    note=_STANDARD,
)
def _steepness(formula: list[sp.Expr]) -> None:
    prove_equal([steepness(BEVERTON_HOLT), steepness(RICKER)], formula)


@paper.extension(
    "The spawning potential ratio at collapse",
    "Under a Beverton-Holt curve of steepness $h$, the equilibrium reaches 0 when the spawning "
    "potential ratio falls to $(1 - h)/(4h)$.",
    formula=(1 - h) / (4 * h),
    section="yield-steepness",
    basis="proved",
    note=_STANDARD,
)
def _collapse(formula: sp.Expr) -> None:
    (unfished,) = sp.solve(steepness(BEVERTON_HOLT) - h, R0)
    biomass = settled(BEVERTON_HOLT, spr * unfished / alpha)
    (ratio,) = sp.solve(biomass, spr)
    allowed = {h: between(sp.Rational(1, 5), 1, "u")}
    prove_equal(ratio.subs(allowed), formula.subs(allowed))
