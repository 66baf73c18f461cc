"""Our own results: the lag, the growth rate, the catch and density dependence."""

import sympy as sp

from vitalrates.checks import prove_equal, prove_positive
from vitalrates.papers._any_size import i, prove_always, rows, total
from vitalrates.papers.jensen1974 import general, printed  # noqa: F401 (a released name)
from vitalrates.papers.jensen1974.general import (
    RECRUITED_AGES,
    survivorship,
    written_out,
)
from vitalrates.papers.jensen1974.model import (  # noqa: F401 (released names)
    FOR_OLDEST_AGES,
    FOR_RECRUITMENTS,
    OLDEST_AGES,
    RECRUITMENTS,
    E,
    S,
    S_e,
    b,
    census,
    egg_year,
    grow_older,
    history,
    n,
    prove_each,
    spawn,
)
from vitalrates.papers.jensen1974.record import paper
from vitalrates.papers.jensen1974.recruited import filled_in, from_life, from_memory, lagged, past

x, t = sp.symbols("x t", positive=True, integer=True)
lam, beta, R0, F, M, T, k = sp.symbols("lambda beta R_0 F M T k", positive=True)
r, mu = sp.symbols("r mu", real=True)

KEPT = {"beverton_holt": 1 / (1 + beta * E), "ricker": sp.exp(-beta * E)}
"""The share of its greatest survival that an egg keeps among E eggs."""
BALANCE = {"beverton_holt": (R0 - 1) / beta, "ricker": sp.log(R0) / beta}
SLOPE = {"beverton_holt": 1 / R0, "ricker": 1 - sp.log(R0)}
BARANOV = F / (F + M) * (1 - sp.exp(-(F + M)))

LAGS = ((1, 1, 1), (1, 3, 1), (1, 3, 2), (2, 3, 2), (2, 4, 3))
"""The age at recruitment, the oldest age and the lag."""


@paper.extension(
    "Years since spawning",
    "Fish that Section 2 labels $x$ in year $t$ are survivors of the eggs of year $t - x - 1$.",
    formula=x + 1,
    section="leslie-counting",
    basis="proved",
    note="By induction on age, for any run of eggs and any survivals, even ones that vary by year.",
)
def _years_since_spawning(formula: sp.Expr) -> None:
    eggs, survival = sp.Function("E"), sp.Function("l")

    def fish(age: sp.Expr, year: sp.Expr) -> sp.Expr:
        spawned = year - formula.subs(x, age)
        return survival(age, spawned) * eggs(spawned)

    # Each cohort has a survivorship of its own, and any positive survivals are ratios of these.
    hatching = survival(0, t - 1)
    one_year = survival(x, t - x - 1) / survival(x - 1, t - x - 1)
    prove_always(hatching * eggs(t - 1), fish(0, t))
    prove_always(one_year * fish(x - 1, t - 1), fish(x, t))


@paper.extension(
    "When the recruited model is exact",
    r"Given the same past and a lag of $a$, the recruited model misses only the young of "
    r"unrecruited parents, $l_a \sum_{x<a} m_x n_{x,t-a}$. So it agrees with the full model "
    "from every start if and only if no fish spawns before it recruits.",
    formula=survivorship(general.a)
    * total(general.m(i) * general.n(i, general.t - general.a), 1, general.a - 1),
    section="leslie-exact",
    basis="proved",
    note=r"Here $l_a > 0$ is survival from egg to recruit. For every $a$ and $\omega$, induction "
    "on age traces the recruits back to the eggs of all ages, and the older rows agree.",
)
def _shortfall(formula: sp.Expr) -> None:
    error = from_life(first_spawning=1) - from_memory(general.a)
    prove_always(error, sp.KroneckerDelta(i, general.a) * formula, RECRUITED_AGES)
    for a, omega in RECRUITMENTS:
        censuses = history(omega, a + 1, egg_year)
        missed = censuses[-1][a:, :] - filled_in(lagged(a, omega, a + 1), a, censuses)
        prove_each([missed[:1, :]], [filled_in(written_out(formula, omega, a), 0, censuses)])


def companion(a: int, omega: int, lag: int) -> sp.Matrix:
    """Return the matrix that moves the last `lag` censuses on by a year."""
    censuses = [past(a, omega, years_ago) for years_ago in range(1, lag + 1)]
    moved_on = sp.Matrix.vstack(lagged(a, omega, lag), *censuses[:-1])
    return moved_on.jacobian(sp.Matrix.vstack(*censuses))


def _steady(age: sp.Expr, year: sp.Expr) -> sp.Expr:
    """Return the one shape that can change by lambda a year: each age's row fixes the next age.

    At each size the identities about it are rational in lambda, so they hold for complex ones too.
    """
    return survivorship(age) * lam ** (year - age)


def _prove_eigenvalues(equation: sp.Expr, in_year_1: sp.Expr, youngest: sp.Expr) -> None:
    """Prove that a model keeps the steady shape exactly when `equation` is 0."""
    wanted = _steady(i, 1)
    misfit = sp.KroneckerDelta(i, youngest) * wanted * equation
    prove_always(wanted - in_year_1, misfit, rows(youngest, general.omega))


def _scaled_determinant(matrix: sp.Matrix) -> sp.Expr:
    polynomial = matrix.charpoly(simplify=sp.expand)
    return polynomial.as_expr().xreplace({polynomial.gen: lam}) / lam**matrix.rows


@paper.extension(
    "Growth rate with a lag",
    r"With a lag of $k$, the eigenvalues of the companion matrix, other than 0, solve "
    r"$\sum_{x \ge a} l_x m_x \lambda^{-(x - a + k)} = 1$. If $k = a$ and no fish "
    "spawns before it recruits, that is the full model's Euler-Lotka equation.",
    formula=1
    - total(survivorship(i) * general.m(i) / lam ** (i - general.a + k), general.a, general.omega),
    section="leslie-companion",
    basis="proved",
    note=r"Here $l_x$ is survival from egg to age $x$. An eigenvector is a past that changes by "
    r"$\lambda$ a year. For every $a$, $\omega$ and $k$, the lower rows then make age $x$ "
    r"proportional to $l_x \lambda^{-x}$, and the top row is this equation.",
)
def _characteristic_equation(formula: sp.Expr) -> None:
    remembered = from_memory(k).replace(general.n, _steady).subs(general.t, 1)
    _prove_eigenvalues(formula, remembered, general.a)
    _prove_eigenvalues(formula.subs(k, general.a), general.egg_year(_steady(i, 0), general.a), 1)
    for a, omega, lag in LAGS:
        claimed = written_out(formula.subs(k, lag), omega, a)
        prove_each([_scaled_determinant(companion(a, omega, lag))], claimed)


@paper.extension(
    "A short lag exaggerates change",
    r"The intrinsic rate responds to the lag $k$ as $dr/dk = -r/T$, where $T$ is the mean time "
    "from a recruit to its own recruits. Too short a lag overstates both growth and decline.",
    formula=-r / T,
    section="leslie-companion",
    basis="proved",
    note="For any number of ages, by implicit differentiation of the Euler-Lotka sum. That sum "
    "falls as $r$ rises and is free of $k$ at $r = 0$, so no lag changes the sign of $r$. And "
    "$r^2$ falls as $k$ rises, unless it is 0.",
)
def _effect_of_the_lag(formula: sp.Expr) -> None:
    # Row i holds the fish in their i-th year since recruiting.
    wait = i - 1 + k
    term = sp.Function("young", positive=True)(i) * sp.exp(-r * wait)
    whole, waits = (total(part, 1, general.omega) for part in (term, wait * term))
    prove_always(-whole.diff(k) / whole.diff(r), formula.subs(T, waits / whole))
    prove_always(whole.subs(r, 0).diff(k), 0)
    # So the sum's slope in r is negative, and T is a mean of positive times.
    prove_always(whole.diff(r), -waits)
    prove_positive(wait.subs(i, x))
    size = sp.Symbol("size", positive=True)
    prove_positive([-(2 * r * formula).subs(r, rate) for rate in (size, -size)])


@paper.extension(
    "Yield from instantaneous rates",
    r"With instantaneous rates the fraction caught is $(F/Z)(1 - e^{-Z})$, the Baranov catch. "
    "Putting $F$ itself into equation 9 or 15 gives more whenever $F > 0$.",
    formula=BARANOV,
    section="leslie-baranov",
    basis="proved",
)
def _baranov(formula: sp.Expr) -> None:
    s, Z = sp.symbols("s Z", positive=True)
    alive = sp.exp(-Z * s)
    prove_equal([alive.subs(s, 0), sp.diff(alive, s)], [1, -Z * alive])
    caught = sp.integrate(F * alive, (s, 0, 1))
    prove_equal(caught.subs(Z, F + M), formula)
    prove_positive(F - formula)


@paper.extension(
    "Equilibrium",
    r"A stock with $R_0 > 1$ when uncrowded has one equilibrium other than 0. Its eggs $E$ have "
    r"$\beta E = R_0 - 1$ under Beverton-Holt survival, $S_0/(1 + \beta E)$, and "
    r"$\beta E = \ln R_0$ under Ricker's, $S_0 e^{-\beta E}$.",
    formula=list(BALANCE.values()),
    chapter="yield",
    section="yield-replacement",
    basis="proved",
    note="Survival falls strictly with $E$, so an egg replaces itself at only one total. "
    "That total is positive when $R_0 > 1$. "
    "The chapter measures the eggs by the spawning biomass, $B$.",
)
def _equilibrium(formula: list[sp.Expr]) -> None:
    for kept, eggs in zip(KEPT.values(), formula, strict=True):
        prove_positive(-sp.diff(kept, E))
        prove_equal(R0 * kept.subs(E, eggs), 1)
        prove_positive(eggs.subs(R0, 1 + sp.Symbol("excess", positive=True)))


@paper.extension(
    "Slope at the equilibrium",
    r"One more egg at equilibrium leaves $\mu$ more eggs in its life: $1/R_0$ under Beverton-Holt "
    r"survival, and $1 - \ln R_0$ under Ricker's.",
    formula=list(SLOPE.values()),
    chapter="yield",
    section="leslie-cycles",
    basis="proved",
)
def _slope(formula: list[sp.Expr]) -> None:
    for (name, kept), slope in zip(KEPT.items(), formula, strict=True):
        prove_equal(sp.diff(R0 * kept * E, E).subs(E, BALANCE[name]), slope)


@paper.extension(
    "Stability of the equilibrium",
    "When only egg survival feels crowding, small disturbances change by yearly factors "
    r"$\lambda$ that solve "
    r"$\mu \sum_x q_x \lambda^{-x} = 1$, where $q_x$ is the share of lifetime eggs laid at age "
    r"$x$ and $\mu$ is the slope at the equilibrium. So they die away whenever $|\mu| < 1$.",
    formula=1 - mu * total(survivorship(i) * general.m(i) / R0 / lam**i, 1, general.omega),
    chapter="yield",
    section="leslie-cycles",
    basis="argued",
    note="The equation is proved for any number of ages, as the top row of a disturbance that "
    r"changes by $\lambda$ a year. The last sentence is argued: the $q_x$ add up to 1, so if "
    r"$|\lambda| \ge 1$ the left side is at most $|\mu|$ in size.",
)
def _linearised(formula: sp.Expr) -> None:
    def hatched(eggs: sp.Expr, survival: sp.Expr) -> sp.Expr:
        """Any rule for survival, to first order about its equilibrium at E eggs."""
        return survival / R0 * (E + mu * (eggs - E))

    disturbance, S0 = _steady(i, 0), general.S(0)
    extra = hatched(E + general.spawn(disturbance), S0) - hatched(E, S0)
    _prove_eigenvalues(formula, general.grow_older(extra, disturbance), 1)
    for omega in OLDEST_AGES:
        fish = census(omega)
        matrix = grow_older(hatched(spawn(fish), S_e), fish).jacobian(fish)
        prove_each([_scaled_determinant(matrix)], written_out(formula, omega))
