"""Our own results: the cohort equation, and the three things the paper lists as further work."""

import numpy as np
import sympy as sp

from vitalrates.checks import prove_equal, require
from vitalrates.data import yellowtail
from vitalrates.models import cohort, condition
from vitalrates.papers._any_size import i, j, prove_always, total
from vitalrates.papers.obrien2014.citation import paper
from vitalrates.papers.obrien2014.method import (  # noqa: F401 (released names)
    AGES,
    EULER_LOTKA,
    LOG_FECUNDITY,
    LOTKA_TERM,
    beta,
    count,
    kappa,
    l_at,
    m_at,
    r,
)
from vitalrates.papers.obrien2014.method import lx as survivorship  # noqa: F401
from vitalrates.papers.obrien2014.method import mx as fecundity  # noqa: F401
from vitalrates.papers.obrien2014.results import RECONSTRUCTED

F, M, T = sp.symbols("F M T", positive=True)
CATCH_PER_SURVIVOR = F / (F + M) * (sp.exp(F + M) - 1)


@paper.extension(
    "Cohort analysis",
    r"A year's catch from a cohort, per fish that survives the year, is "
    r"$\frac{F}{F+M}(e^{F+M} - 1)$.",
    formula=CATCH_PER_SURVIVOR,
    section="yellowtail-cohorts",
    basis="proved",
)
def _catch_per_survivor(formula: sp.Expr) -> None:
    time, Z = sp.symbols("s Z", positive=True)
    alive = sp.exp(-Z * time)
    caught = sp.integrate(F * alive, (time, 0, 1))
    prove_equal((caught / alive.subs(time, 1)).subs(Z, F + M), formula)


@paper.extension(
    "Constant factors cancel",
    r"A factor common to every fish's eggs in every year leaves $\lambda$ and $R_0$ unchanged, "
    "since egg survival is estimated from the same eggs. A constant sex ratio, the regression's "
    "intercept and its egg-diameter term are all such factors.",
    section="yellowtail-sex-ratio",
    basis="proved",
    note="For any numbers of ages and years, the factor multiplies each year's eggs and so divides "
    "their typical survival. Each fish's recruits are unchanged.",
)
def _factors_cancel() -> None:
    factor = sp.Symbol("c", positive=True)
    numbers, per_fish, eggs = (sp.Function(name, positive=True) for name in "NmE")
    laid = total(numbers(i, j) * factor * per_fish(i, j), 1, count)
    prove_always(laid, factor * laid.subs(factor, 1))
    years = sp.Symbol("years", positive=True, integer=True)
    mean_mortality = total(-sp.log(numbers(1, i + 1) / (factor * eggs(i))), 1, years) / years
    log_recruits = sp.log(factor * per_fish(i, j)) - mean_mortality
    prove_always(log_recruits, log_recruits.subs(factor, 1))


def _prove_response(term: sp.Expr, variable: sp.Symbol, claimed: sp.Expr) -> None:
    """Prove dr/d(variable) by implicit differentiation of the Euler-Lotka sum of this term."""
    slope = -total(term.diff(variable), 1, count) / total(term.diff(r), 1, count)
    mean_age = total(i * term, 1, count) / total(term, 1, count)
    prove_always(slope, claimed.subs(T, mean_age))


@paper.extension(
    "Elasticity to egg survival",
    r"The elasticity of $\lambda$ to egg survival is $1/T$, where $T$ is the parents' mean age.",
    formula=1 / T,
    section="yellowtail-elasticity",
    basis="proved",
    note="By differentiating the Euler-Lotka sum term by term, for any number of ages.",
)
def _egg_elasticity(formula: sp.Expr) -> None:
    egg_survival = sp.Symbol("S_0", positive=True)
    from_the_egg = LOTKA_TERM.subs(l_at(i), egg_survival * l_at(i))
    _prove_response(from_the_egg, egg_survival, formula / egg_survival)


@paper.extension(
    "Sensitivity to condition",
    r"At a given egg survival, $dr/d\kappa = \beta_3/T$: condition's coefficient in the fecundity "
    "regression, over the parents' mean age.",
    formula=beta[3] / T,
    section="yellowtail-elasticity",
    basis="proved",
    note="By differentiating the Euler-Lotka sum term by term, for any number of ages, with one "
    "condition for all of them.",
)
def _condition_sensitivity(formula: sp.Expr) -> None:
    gain = sp.exp(LOG_FECUNDITY - LOG_FECUNDITY.subs(kappa, 1))
    _prove_response(LOTKA_TERM.subs(m_at(i), gain * m_at(i)), kappa, formula)


@paper.extension(
    "Dimorphic growth",
    r"Letting females outgrow and outlive males raises the unfished $\lambda$ of 2011, but hardly "
    "alters its trend since 1998.",
    section="yellowtail-sex-ratio",
    basis="computed",
    note=f"{RECONSTRUCTED} In a stylised case: from age 2 to 6, females rise from "
    "50% to 80% of the fish and from the mean length to 10% above it.",
)
def _dimorphism() -> str:
    stock = yellowtail.load()
    maturing = np.interp(stock.age, [2, 6], [0, 1])
    longer = stock._replace(length=stock.length * (1 + 0.1 * maturing))
    alike = yellowtail.life_tables(stock, fishing=0).growth
    unlike = yellowtail.life_tables(longer, fishing=0, female=0.5 + 0.3 * maturing).growth
    before, after = (yellowtail.trend(stock.year, growth).slope for growth in (alike, unlike))
    found = (
        rf"$\lambda$ goes from {alike[-1]:.2f} to {unlike[-1]:.2f}, and its slope from "
        f"${before:.4f}$ to ${after:.4f}$"
    )
    require(unlike[-1] > alike[-1] and abs(after / before - 1) < 0.05, found)
    return f"{found}."


@paper.extension(
    "Uncertainty of the regression",
    "Whatever its covariances, the error of the fecundity regression is too small to explain the "
    r"decline in the unfished $\lambda$ since 1998.",
    section="yellowtail-uncertainty",
    basis="computed",
    note=f"{RECONSTRUCTED} To first order in the errors.",
)
def _uncertainty() -> str:
    stock = yellowtail.load()

    def slope(regression: condition.Regression) -> float:
        tables = yellowtail.life_tables(stock, fishing=0, regression=regression)
        return yellowtail.trend(stock.year, tables.growth).slope

    estimate, (least, most) = slope(yellowtail.ESTIMATES), yellowtail.standard_error_range(slope)
    found = f"${estimate:.4f}$ a year, with a standard error between {least:.4f} and {most:.4f}"
    require(estimate + 2 * most < 0, f"the slope is {found}")
    return f"The slope is {found}."


@paper.extension(
    "Projection of spawning biomass",
    "At 2011's fishing mortality, the median spawning biomass in 2021 is more than twice as large "
    "with egg survival drawn from all years as from the last ten.",
    section="yellowtail-suspects",
    basis="sampled",
    note=f"{RECONSTRUCTED} From 2,000 simulated futures each, with no density dependence.",
)
def _projection() -> str:
    stock, rng = yellowtail.load(), np.random.default_rng(2011)
    tables = yellowtail.life_tables(stock, fishing=1)
    mortality = stock.natural + stock.fishing[-1]
    weight, eggs = stock.weight(stock.length[-5:]).mean(axis=0), tables.mx[-5:].mean(axis=0)

    def median_tonnes(egg_mortality: np.ndarray) -> float:
        survival = np.exp(-rng.choice(egg_mortality, (2000, 10)))
        numbers = cohort.project(stock.numbers[-1], eggs, mortality, survival)[:, -1]
        kg = cohort.spawning_biomass(
            numbers, weight, stock.maturity, mortality, stock.spawning_time
        )
        return float(np.median(kg)) / 1000

    ratio = median_tonnes(tables.egg_mortality) / median_tonnes(tables.egg_mortality[-10:])
    require(ratio > 2, f"the ratio is {ratio:.1f}")
    return f"The ratio is {ratio:.1f}."
