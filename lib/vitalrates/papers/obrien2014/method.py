"""The paper's formulas. Most are definitions, checked against the process that they describe."""

import math

import sympy as sp

from vitalrates.checks import Finding, prove_equal, prove_positive, require
from vitalrates.data.yellowtail import ESTIMATES
from vitalrates.models import condition
from vitalrates.papers._any_size import at_size, i, prove_always, prove_by_induction, total
from vitalrates.papers.obrien2014.citation import paper

W, L, D, kappa, X, p, b, N = sp.symbols("W L D kappa X p b N", positive=True)
r = sp.Symbol("r", real=True)
_year = sp.Symbol("t", integer=True)
beta = sp.symbols("beta_0:4", real=True)
fish_conditions = sp.symbols("kappa_1:4", positive=True)
eggs = sp.symbols("E_0:4", positive=True)
recruits = sp.symbols("recruits_0:4", positive=True)
AGES = range(1, 12)
lx, mx = (sp.symbols(f"{name}_1:12", positive=True) for name in "lm")
# The same quantities, for any number of fish, years or ages.
count = sp.Symbol("n", positive=True, integer=True)
_kappa, _eggs, _recruits, _survival, l_at, m_at = (
    sp.Function(name, positive=True) for name in ("kappa", "E", "recruits", "survival", "l", "m")
)

FULTON = 100_000 * W / L**3
LOG_FECUNDITY = beta[0] + beta[1] * sp.log(L) + beta[2] * D + beta[3] * kappa
EGG_PRODUCTION = N * X * p * b
_MEAN_MORTALITY = total(-sp.log(_recruits(i + 1) / _eggs(i)), 0, count - 1) / count
MEAN_EGG_MORTALITY = at_size(_MEAN_MORTALITY, {count: len(eggs) - 1})
LOTKA_TERM = sp.exp(-r * i) * l_at(i) * m_at(i)
EULER_LOTKA = at_size(total(LOTKA_TERM, 1, count), {count: len(AGES)})


@paper.equation(
    "Fulton's condition",
    r"$\kappa = 10^5\,W/L^3$, in grams and millimetres, measures plumpness whatever the size.",
    formula=FULTON,
    section="yellowtail-fecundity",
    basis="definition",
    note="It is the fish's weight as a percentage of that of a cube of water as long as the fish.",
)
def _fulton(formula: sp.Expr) -> None:
    percentage = sp.Symbol("percentage", positive=True)
    cube_of_water = (L / 10) ** 3  # a gram to the cubic centimetre
    prove_equal(formula.subs(W, percentage / 100 * cube_of_water), percentage)


@paper.equation(
    "Mean condition",
    r"The condition of an age is the mean of $\kappa$ over its fish.",
    formula=total(_kappa(i), 1, count) / count,
    section="yellowtail-fecundity",
    basis="definition",
    note="For any number of fish, it is the condition that gives their mean log fecundity.",
)
def _mean_condition(formula: sp.Expr) -> None:
    mean_log = total(LOG_FECUNDITY.subs(kappa, _kappa(i)), 1, count) / count
    prove_always(mean_log, LOG_FECUNDITY.subs(kappa, formula))


@paper.equation(
    "Fecundity regression",
    r"$\ln b = \beta_0 + \beta_1 \ln L + \beta_2 D + \beta_3 \kappa$: eggs follow a power of "
    "length, and each step in egg diameter or condition multiplies them by a fixed factor.",
    formula=LOG_FECUNDITY,
    section="yellowtail-fecundity",
    basis="definition",
    note="This checks the form of the equation, not its fit to fish.",
)
def _fecundity(formula: sp.Expr) -> None:
    laid = sp.exp(formula)
    relative_slopes = [sp.diff(laid, variable) / laid for variable in (L, D, kappa)]
    prove_equal(relative_slopes, [beta[1] / L, beta[2], beta[3]])
    prove_equal(laid.subs({L: 1, D: 0, kappa: 0}), sp.exp(beta[0]))


paper.unchecked(
    "Fecundity coefficients",
    "The four estimates of the fecundity regression, and their standard errors.",
    section="yellowtail-fecundity",
    note="We have neither the fish behind them nor the covariances. We use them as printed.",
)


@paper.statement(
    "Unit of length",
    "Length enters the fecundity regression in millimetres.",
    section="yellowtail-fecundity",
    basis="computed",
)
def _millimetres() -> str:
    laid = condition.fecundity(380, 1, ESTIMATES)
    grams_of_egg = math.pi / 6 * 0.045**3
    share = laid * grams_of_egg / (380**3 / 1e5)
    require(0.01 < share < 0.5, f"the eggs would be {share:.2%} of the fish's weight")
    return (
        f"A 380 mm fish then carries {laid / 1e6:.3f} million eggs. As 450 µm spheres of water "
        f"they are a plausible {share:.0%} of her weight."
    )


@paper.equation(
    "Total egg production",
    "The fish of one age lay $N_x X p_x b_x$ eggs: their number, times the share female, the "
    "share mature and a female's eggs.",
    formula=EGG_PRODUCTION,
    section="yellowtail-egg-survival",
    basis="definition",
    note="It is the expected total when each fish may be male, immature or a spawning female.",
)
def _egg_production(formula: sp.Expr) -> None:
    s = sp.Symbol("s", positive=True)
    generating_function = ((1 - X) + X * (1 - p) + X * p * s**b) ** N
    prove_equal(sp.diff(generating_function, s).subs(s, 1).expand(), formula)


def _hatched(year: sp.Expr) -> sp.Expr:
    """Return a year's recruits: the survivors of the eggs of the year before."""
    return _survival(year - 1) * _eggs(year - 1)


@paper.equation(
    "Recruitment survival",
    "Egg survival is the previous year's recruits over this year's eggs, $N_{1,t-1}/E_t$.",
    formula=_recruits(_year - 1) / _eggs(_year),
    corrected=_recruits(_year + 1) / _eggs(_year),
    recorded="differs",
    finding=Finding(
        "slip",
        "A subscript puts the recruits a year before their eggs.",
    ),
    section="yellowtail-egg-survival",
    basis="proved",
    note="So our copy reads. Recruits come a year **after** their eggs, so it is $N_{1,t+1}/E_t$; "
    "the subscript may have been meant to shift the series back by a year. Both forms are judged "
    "for every year, and any eggs and survivals.",
)
def _recruitment_survival(formula: sp.Expr) -> None:
    prove_always(_survival(_year), formula.replace(_recruits, _hatched))


@paper.equation(
    "Average recruit mortality",
    r"The typical egg mortality $\bar Z_0$ is the mean over years of $-\ln S_{0,t}$.",
    formula=_MEAN_MORTALITY,
    section="yellowtail-egg-survival",
    basis="definition",
    note="Over any number of years, it is the constant mortality that compounds to the same "
    "survival.",
)
def _mean_egg_mortality(formula: sp.Expr) -> None:
    mortality = formula.replace(_recruits, _hatched)
    prove_always(-count * mortality, total(sp.log(_survival(i)), 0, count - 1))


@paper.equation(
    "Euler-Lotka equation",
    r"Steady growth at the rate $r$ requires $\sum_x e^{-rx} l_x m_x = 1$.",
    formula=total(LOTKA_TERM, 1, count),
    section="yellowtail-euler-lotka",
    basis="proved",
    note="Term by term, for any number of ages, the sum is the eggs laid now over those that "
    "steady growth calls for.",
)
def _euler_lotka(formula: sp.Expr) -> None:
    t = sp.Symbol("t", real=True)
    laid = eggs[0] * sp.exp(r * t)
    alive = laid.subs(t, t - i) * l_at(i)
    prove_always(total(alive * m_at(i), 1, count) / laid, formula)


@paper.equation(
    "Net reproductive rate",
    r"An egg can expect to leave $R_0 = \sum_x l_x m_x$ eggs.",
    formula=total(l_at(i) * m_at(i), 1, count),
    section="yellowtail-euler-lotka",
    basis="proved",
    note="By induction on the oldest age, it is the mean of lifetime eggs over the age at death.",
)
def _net_reproductive_rate(formula: sp.Expr) -> None:
    lifetime_eggs = total(m_at(i), 1, i)
    die_sooner = total((l_at(i) - l_at(i + 1)) * lifetime_eggs, 1, count - 1)
    prove_by_induction(die_sooner + (l_at(i) * lifetime_eggs).subs(i, count), formula, count)


def _year_of_growth(rate: sp.Expr) -> sp.Expr:
    """Return the factor by which a year of dN/dt = rate * N multiplies N."""
    years = sp.integrate(1 / (rate * N), (N, 1, factor := sp.Symbol("factor", positive=True)))
    return sp.solve(years - 1, factor)[0]


@paper.equation(
    "Growth rate",
    r"A year at the intrinsic rate $r$ multiplies the stock by $\lambda = e^r$.",
    formula=sp.exp(r),
    section="yellowtail-euler-lotka",
    basis="proved",
)
def _growth_rate(formula: sp.Expr) -> None:
    prove_equal(_year_of_growth(r), formula)


@paper.statement(
    "Name of the growth rate",
    r"$\lambda$ is an instantaneous rate.",
    recorded="differs",
    finding=Finding(
        "slip",
        "The yearly factor λ is called an instantaneous rate.",
    ),
    section="yellowtail-euler-lotka",
    basis="proved",
    note=r"A slip of wording only: $r$ is instantaneous, and $\lambda$ is a factor per year. "
    r"A year at the instantaneous rate $\lambda$ would multiply a stock by $e^\lambda$, which is "
    r"more than $\lambda$ whatever $r$ is.",
)
def _instantaneous() -> None:
    lam = sp.Symbol("lambda", positive=True)
    as_a_rate = _year_of_growth(lam)
    prove_positive(as_a_rate - lam)
    growth = sp.exp(r).subs(r, 0)
    factor = as_a_rate.subs(lam, growth)
    require(
        factor == 1,
        f"a constant stock has λ = {growth}, which as an instantaneous rate would multiply it by "
        f"{float(factor):.2f} each year",
    )
