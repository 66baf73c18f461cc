"""What ages do to a crowded stock's most productive level. No one paper stands behind it."""

from functools import cache

import sympy as sp
from scipy.optimize import brentq

from vitalrates.checks import Cell, Paper, between, prove_equal, prove_positive
from vitalrates.models import age_density

paper = Paper(
    "age_density",
    "Age and crowding",
    "Results for a stock with ages in which crowding lowers births",
    "age-and-density",
    thesis="The model is that of the R package mmrefpoints, which credits Punt (1999). We have not "
    "read Punt's paper, and judge only our own results and three figures in the package's manual.",
)

S0, S, E, m, r, z, lam = sp.symbols("S_0 S E m r z lambda", positive=True)
a, wait = sp.symbols("a n", integer=True, positive=True)
_FIRST_BIRTHS = (1, 2, 4)


def life_cycle(first_birth: int, survival: sp.Expr = S) -> sp.Matrix:
    """Return the matrix for ages 1 to `first_birth`, counted just before the births."""
    A = sp.Matrix(first_birth, first_birth, lambda to, of: survival if to == of + 1 else 0)
    A[0, -1] += S0 * m
    A[-1, -1] += survival
    return A


def fecundity(first_birth: int, growth: sp.Expr, survival: sp.Expr = S) -> sp.Expr:
    """Return the fecundity at which `growth` is an eigenvalue. The determinant is linear in it."""
    gap = (life_cycle(first_birth, survival) - growth * sp.eye(first_birth)).det("berkowitz")
    return -gap.subs(m, 0) / gap.diff(m)


@cache
def _fecundity_at_any_age() -> sp.Expr:
    """Return the fecundity that gives growth λ, by solving the matrix's rows for a symbolic a."""
    # Induction on age: for each yearling there are this many females of exactly age a.
    aged = S ** (a - 1) / lam ** (a - 1)
    prove_equal(aged.subs(a, 1), 1)
    prove_equal(lam * aged.subs(a, a + 1), S * aged)
    # Next year's breeders are the survivors and the newcomers, and its yearlings are their calves.
    breeders = sp.Symbol("b", positive=True)
    (stable,) = sp.roots(S * breeders + lam * aged - lam * breeders, breeders)
    return lam / (S0 * stable)


def needed() -> sp.Expr:
    """Return m / m_K: the fecundity of a steady stock under the kill, over that without it."""
    steady = _fecundity_at_any_age().subs(lam, 1)
    return sp.powsimp(sp.expand_power_base(steady.subs(S, S * (1 - E))) / steady)


@paper.extension(
    "The fecundity for a growth rate",
    r"A stock that first gives birth at age $a$ grows by the factor $\lambda$ when "
    r"$m = (\lambda - S)\lambda^{a-1}/(S_0 S^{a-1})$.",
    formula=(lam - S) * lam ** (a - 1) / (S0 * S ** (a - 1)),
    section="age-model",
    basis="proved",
    note="The Euler-Lotka equation, not ours. Proved row by row for every $a$, and checked against "
    "the determinant for $a$ = 1, 2 and 4.",
)
def _for_growth(formula: sp.Expr) -> None:
    prove_equal(_fecundity_at_any_age(), formula)
    for age in _FIRST_BIRTHS:
        prove_equal(fecundity(age, lam), formula.subs(a, age))


@paper.extension(
    "The fecundity that a kill calls for",
    r"If a share $E$ of ages 1 and over is killed each year, a steady stock's fecundity is "
    r"$[1 - S(1 - E)]/[(1 - S)(1 - E)^{a-1}]$ times that at capacity, whatever $S_0$ is.",
    formula=(1 - S * (1 - E)) / ((1 - S) * (1 - E) ** (a - 1)),
    section="age-equilibrium",
    basis="proved",
    note="The same equilibrium as in mmrefpoints. It follows from the entry above for every $a$, "
    "and agrees with the determinant for $a$ = 1, 2 and 4.",
)
def _for_a_kill(formula: sp.Expr) -> None:
    prove_equal(needed(), formula)
    for age in _FIRST_BIRTHS:
        prove_equal(fecundity(age, 1, S * (1 - E)) / fecundity(age, 1), formula.subs(a, age))


@paper.extension(
    "A wait before breeding raises the MNPL",
    r"For $a \ge 2$ that fecundity is convex in $E$. So when all ages from 1 are killed alike, the "
    r"MNPL is above the logistic model's $(1 + z)^{-1/z}$.",
    formula=(a - 1) * (a - (a - 2) * S * (1 - E)) / ((1 - S) * (1 - E) ** (a + 1)),
    section="age-theorem",
    basis="proved",
    note="The catch peaks between no kill and the kill that empties the stock. Wherever its slope "
    "is 0, the crowding exceeds $1/(1 + z)$, because the tangent to a convex curve is steeper than "
    "the chord that ends there.",
)
def _convex(formula: sp.Expr) -> None:
    def allowed(expression: sp.Expr) -> sp.Expr:
        return expression.subs(a, wait + 1).subs({S: between(0, 1, "u"), E: between(0, 1, "v")})

    rise = needed()
    prove_equal(sp.factor(rise.diff(E, 2) / formula), 1)

    # Between no kill and E, the tangent at E climbs by E times its slope, and the chord by
    # rise - 1. The tangent's lead starts at 0 and grows, so it is positive.
    lead = E * rise.diff(E) - (rise - 1)
    prove_equal(lead.subs(E, 0), 0)
    prove_equal(sp.factor(lead.diff(E) / formula), E)
    prove_positive(allowed(formula))

    # The need has no bound as E nears 1, so some smaller kill empties the stock. The catch is 0
    # there and at E = 0, and peaks in between.
    prove_equal((1 / rise).subs(a, wait + 1).subs(E, 1), 0)

    # At the peak the log of the catch has slope 0. Q stands for the need, and dQ for its slope.
    Q, dQ, room, ahead = sp.symbols("Q Q' room lead", positive=True)
    crowding = (1 + room - Q) / room  # females can raise their births by the factor 1 + room
    log_catch = sp.log(E) + sp.log(crowding) / z
    slope = log_catch.diff(E) + log_catch.diff(Q) * dQ
    (at_peak,) = sp.solve(slope.subs(dQ, (ahead + Q - 1) / E), Q)
    prove_positive(sp.factor(crowding.subs(Q, at_peak)) ** (1 / z) - (1 + z) ** (-1 / z))


@paper.extension(
    "With no wait, the logistic peak returns",
    r"For $a = 1$ the catch peaks at a crowding of $1/(1 + z)$, where "
    r"$E = r_{\max} z/[S(1 + z)]$, so long as that share is below 1.",
    formula=[1 / (1 + z), r * z / (S * (1 + z))],
    section="age-theorem",
    basis="proved",
)
def _no_wait(formula: list[sp.Expr]) -> None:
    least, most = fecundity(1, 1), fecundity(1, 1 + r)
    crowding = sp.cancel((most - fecundity(1, 1, S * (1 - E))) / (most - least))
    slope = sp.cancel((sp.log(E) + sp.log(crowding) / z).diff(E))
    (best,) = sp.solve(sp.numer(slope), E)
    prove_equal([crowding.subs(E, best), best], formula)
    prove_positive(-sp.factor(slope.diff(E).subs(E, best)))


@paper.extension(
    "Reproductive value rises until the first birth",
    r"Each year of age up to the first birth multiplies reproductive value by $\lambda/S$.",
    formula=lam / S,
    section="age-inertia",
    basis="proved",
    note="A standard result, not ours. Proved column by column for every $a$, and checked against "
    "the whole matrix for $a$ = 4.",
)
def _values(formula: sp.Expr) -> None:
    # A young female leaves her older self. A breeder leaves herself, and yearlings worth 1 each.
    prove_equal(S * formula**wait, lam * formula ** (wait - 1))
    breeder = formula ** (a - 1)
    prove_equal(S * breeder + S0 * _fecundity_at_any_age(), lam * breeder)
    values = sp.Matrix([[formula**years for years in range(4)]])
    prove_equal(list(values * life_cycle(4).subs(m, fecundity(4, lam))), list(lam * values))


def realised_growth(survival: float, first_birth: int, stated: float = 0.04) -> float:
    """Return the net growth that a fecundity meant for a first birth one year earlier gives."""

    def births(net: float, age: int) -> float:
        return (1 + net - survival) * ((1 + net) / survival) ** (age - 1)

    meant = births(stated, first_birth - 1)
    return brentq(lambda net: births(net, first_birth) - meant, 0, stated, xtol=1e-15)


@paper.table(
    "The manual of mmrefpoints",
    "Three examples that state a largest growth of 4%. As we read the package's code, their "
    "largest fecundity assumes a first birth one year earlier than their breeders have, so we "
    "recompute them at the slower growth that it gives.",
    section="age-checking",
    rows="Example",
)
def _manual() -> list[Cell]:
    bowhead = 0.944, 0.99, 18, realised_growth(0.99, 18)
    other = 0.5, 0.944, 19, realised_growth(0.944, 19)
    return [
        Cell("MNPL", "Result", "0.6671078", age_density.peak(*bowhead, 2.39).level),
        Cell("z for 50%", "Result", "0.4327101", age_density.shape_for_mnpl(0.5, *bowhead)),
        Cell("MSYR", "Result", "0.02668265", age_density.peak(*other, 2.39).rate),
    ]
