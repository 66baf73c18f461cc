"""The standard results of age-structured demography, which the five papers take for granted."""

import numpy as np
import sympy as sp

from vitalrates.checks import Paper, between, prove_equal, prove_positive, require
from vitalrates.models import life_table, matrix
from vitalrates.papers._any_size import (
    i,
    j,
    prove_always,
    prove_by_induction,
    rows,
    rows_from_the_end,
    times,
    total,
)

paper = Paper(
    "primer",
    "The primer",
    "Standard results on life tables and matrices",
    "primer",
    thesis="The five papers take these results for granted, so we check them too.",
)

lam, S0, Sa, m = sp.symbols("lambda S_0 S_a m", positive=True)
l_x, m_x, S_x, v_i, w_j, vw, a_ij = sp.symbols("l_x m_x S_x v_i w_j vw a_ij", positive=True)
x, k, omega = sp.symbols("x k omega", integer=True, positive=True)
r = sp.Symbol("r", real=True)
survivorship, fecundity = sp.Function("l"), sp.Function("m")

_STANDARD = "A standard result, not ours."
_OLDEST_AGES = (2, 3, 4)
_LESLIE = f"{_STANDARD} Checked with 2, 3 and 4 ages."
_ANY_MATRIX = f"{_STANDARD} Checked for every matrix of 2 or 3 stages with a simple eigenvalue."

TROUT_ALIVE = np.array([52000, 2118, 779, 159, 13])
TROUT_FECUNDITY = np.array([0, 0, 43, 122.6, 346.2])
WHALE_SURVIVAL = np.array(
    [[0, 0, 0, 0], [0.9775, 0.9111, 0, 0], [0, 0.0736, 0.9534, 0], [0, 0, 0.0452, 0.9804]]
)
WHALE_FERTILITY = np.array([[0, 0.0043, 0.1132, 0], *[[0, 0, 0, 0]] * 3])


def leslie(oldest: int, census: str = "pre") -> sp.Matrix:
    """Build the matrix in the symbols S_0, S_1, ... and m_1, m_2, ... from the events of a year."""
    survive, breed = sp.zeros(oldest + 1, oldest + 1), sp.eye(oldest + 1)
    for age in range(1, oldest + 1):
        survive[age, age - 1], breed[0, age] = _survival(age - 1), _fecundity(age)
    return (survive * breed)[1:, 1:] if census == "pre" else breed * survive


def written_out(formula: sp.Expr, oldest: int) -> sp.Expr:
    """Expand a formula's sums up to this age, in the symbols of :func:`leslie`."""
    return (
        formula.subs(omega, oldest)
        .doit()
        .replace(survivorship, lambda age: sp.prod(map(_survival, range(age))))
        .replace(fecundity, _fecundity)
    )


def _survival(age: int) -> sp.Symbol:
    return sp.Symbol(f"S_{age}", positive=True)


def _fecundity(age: int) -> sp.Symbol:
    return sp.Symbol(f"m_{age}", positive=True)


def _characteristic(A: sp.Matrix) -> sp.Expr:
    return sp.expand((lam * sp.eye(A.rows) - A).det(method="berkowitz"))


def _root(A: sp.Matrix, free: sp.Symbol) -> dict[sp.Symbol, sp.Expr]:
    """Return the value of `free` that makes lambda an eigenvalue."""
    constant, term = _characteristic(A).as_independent(free, as_Add=True)
    return {free: -constant / term.subs(free, 1)}


def _eigenvectors(A: sp.Matrix) -> tuple[sp.Matrix, sp.Matrix]:
    # At a simple eigenvalue, the adjugate's columns and rows are the two eigenvectors.
    adjugate = (lam * sp.eye(A.rows) - A).adjugate(method="berkowitz")
    return adjugate[:, 0], adjugate[0, :].T


def _fertility(A: sp.Matrix) -> sp.Matrix:
    return A[0, :].col_join(sp.zeros(A.rows - 1, A.cols))


def _any_matrix(n: int) -> sp.Matrix:
    return sp.Matrix(n, n, sp.symbols(f"a:{n}:{n}", positive=True))


LIFETIME_BIRTHS = sp.Sum(survivorship(x) * fecundity(x), (x, 1, omega))
EULER_LOTKA = sp.Sum(survivorship(x) * fecundity(x) * lam**-x, (x, 1, omega))
STABLE_NUMBERS = l_x * lam**-x
FUTURE_BIRTHS = sp.Sum(
    survivorship(x) / survivorship(k) * fecundity(x) * lam ** (k - x), (x, k, omega)
)
PARENT_AGE = sp.Sum(x * survivorship(x) * fecundity(x) * lam**-x, (x, 1, omega))

# The two parts of the matrix before the births, at any size: the entry in row i and column j.
_F = sp.KroneckerDelta(i, 1) * survivorship(1) * fecundity(j)
_U = sp.KroneckerDelta(i, j + 1) * survivorship(j + 1) / survivorship(j)
_STABLE = STABLE_NUMBERS.subs({l_x: survivorship(i), x: i})
_VALUE = FUTURE_BIRTHS.subs(k, i)


@paper.extension(
    "Stable age structure",
    r"In a population that grows by $\lambda$ a year at every age, there are $l_x\lambda^{-x}$ "
    "animals of age $x$ for each newborn.",
    formula=STABLE_NUMBERS,
    section="primer-euler-lotka",
    basis="proved",
    note=f"{_STANDARD} Proved by induction on age.",
)
def _stable_numbers(formula: sp.Expr) -> None:
    prove_equal(formula.subs({x: 0, l_x: 1}), 1)
    a_year_older = formula.subs({x: x + 1, l_x: l_x * S_x}, simultaneous=True)
    prove_equal(S_x * formula, lam * a_year_older)


@paper.extension(
    "Euler-Lotka equation",
    "The eigenvalues of a Leslie matrix, other than 0, are the roots of its characteristic "
    r"equation, $\sum_x l_x m_x \lambda^{-x} = 1$.",
    formula=EULER_LOTKA,
    section="primer-checks",
    basis="proved",
    note=f"{_STANDARD} For any number of ages, the lower rows make an eigenvector proportional to "
    r"$l_x \lambda^{-x}$, each age fixing the next, and the top row is then this equation.",
)
def _euler_lotka(formula: sp.Expr) -> None:
    # At each size this is rational in lambda, so it holds for complex eigenvalues too.
    misfit = lam * _STABLE - times(_F + _U, _STABLE, 1, omega)
    prove_always(misfit, sp.KroneckerDelta(i, 1) * survivorship(1) * (1 - formula), rows(1, omega))
    for oldest in _OLDEST_AGES:
        ages = range(1, oldest + 1)
        entries = [[(_F + _U).subs({i: row, j: column}) for column in ages] for row in ages]
        prove_equal(written_out(sp.Matrix(entries), oldest), leslie(oldest))
        prove_equal(_characteristic(leslie(oldest)) / lam**oldest, 1 - written_out(formula, oldest))


@paper.extension(
    "One real root",
    r"If some age breeds, and none at age 0, then $\sum_x l_x m_x e^{-rx}$ falls steadily from "
    "infinity to 0 as $r$ rises. So it is 1 exactly once, and $r > 0$ exactly when $R_0 > 1$.",
    formula=-x * l_x * m_x * sp.exp(-r * x),
    section="primer-euler-lotka",
    basis="proved",
    note=f"{_STANDARD} For any number of ages, the sum is $R_0$ at $r = 0$, and its slope is the "
    "sum of its terms' slopes. The term of an age that breeds falls from infinity to 0, and any "
    "other term is 0. The intermediate value theorem then gives the root.",
)
def _one_root(slope: sp.Expr) -> None:
    term = (STABLE_NUMBERS * m_x).subs(lam, sp.exp(r))
    at_each_age = {l_x: survivorship(i), m_x: fecundity(i), x: i}
    whole = total(term.subs(at_each_age), 1, omega)
    prove_always(whole.diff(r), total(slope.subs(at_each_age), 1, omega))
    prove_always(whole.subs(r, 0), LIFETIME_BIRTHS)
    prove_positive(-slope)
    prove_equal([term.subs(l_x, 0), term.subs(m_x, 0), term.subs(r, sp.oo)], [0, 0, 0])
    require(term.subs(r, -sp.oo) == sp.oo, "the term is bounded as r falls")


@paper.extension(
    "Reproductive value",
    "With a census just before the births, the left eigenvector counts the daughters still to "
    "come, discounted by growth: "
    r"$v_k \propto \sum_{x \ge k} (l_x / l_k)\, m_x \lambda^{k - x}$.",
    formula=FUTURE_BIRTHS,
    section="primer-value",
    basis="proved",
    note=f"{_STANDARD} Proved column by column, for any number of ages: the first term of the sum "
    "is an animal's young, and the rest is her older self.",
)
def _reproductive_value(formula: sp.Expr) -> None:
    value = formula.subs(k, i)
    # The Euler-Lotka sum is 1 at an eigenvalue, so dividing by it changes nothing there.
    transposed = (_F / EULER_LOTKA + _U).xreplace({i: j, j: i})
    prove_always(times(transposed, value, 1, omega), lam * value, rows_from_the_end(1, omega))
    prove_always(value.subs(i, omega), fecundity(omega))


@paper.extension(
    "Net reproductive rate",
    r"For a Leslie matrix, the one eigenvalue of $\mathbf F(\mathbf I - \mathbf U)^{-1}$ that is "
    r"not 0 is $R_0 = \sum_x l_x m_x$.",
    formula=LIFETIME_BIRTHS,
    section="primer-generations",
    basis="proved",
    note=f"{_STANDARD} For any number of ages, the product has only a top row, and its first entry "
    r"is $R_0$, because the first column of the inverse is $l_x / l_1$.",
)
def _net_reproductive_rate(formula: sp.Expr) -> None:
    top, lower = every_age = rows(1, omega)
    visits, anything = survivorship(i) / survivorship(1), sp.Function("n")(i)
    prove_always(visits - times(_U, visits, 1, omega), sp.KroneckerDelta(i, 1), every_age)
    prove_always(times(_F, anything, 1, omega), 0, [lower])
    prove_always(times(_F, visits, 1, omega), formula, [top])


@paper.extension(
    "Mean age of mothers",
    r"With $\mathbf v \cdot \mathbf w = 1$, the generation time "
    r"$\lambda / (\mathbf v^\top \mathbf F \mathbf w)$ of a Leslie matrix is "
    r"$\sum_x x\, l_x m_x \lambda^{-x}$, the mean age of the mothers of a year's newborns.",
    formula=PARENT_AGE,
    section="primer-generations",
    basis="proved",
    note=f"{_STANDARD} By induction on the number of ages, the product of the two eigenvectors "
    "counts the births at age $x$ once for each age up to $x$.",
)
def _parent_age(formula: sp.Expr) -> None:
    # The eigenvectors are those proved above. Scaled like this, v F w is lambda at an eigenvalue.
    births = times(_F, _STABLE, 1, omega)
    prove_always(_VALUE * births, sp.KroneckerDelta(i, 1) * lam * EULER_LOTKA**2, rows(1, omega))
    prove_by_induction(total(_VALUE * _STABLE, 1, omega), formula, omega)


@paper.extension(
    "Sensitivity",
    r"If $\lambda$ is not a repeated eigenvalue, its slope against an entry of the matrix is "
    r"$\partial\lambda / \partial a_{ij} = v_i w_j / (\mathbf v \cdot \mathbf w)$.",
    formula=v_i * w_j / vw,
    section="primer-elasticity",
    basis="sizes",
    note=_ANY_MATRIX,
)
def _sensitivity(formula: sp.Expr) -> None:
    for n in (2, 3):
        A = _any_matrix(n)
        root, (w, v) = _root(A, A[0, 0]), _eigenvectors(A)
        polynomial = _characteristic(A)
        # Renumbering the stages carries these two entries to all the others.
        for row, column in ((0, 0), (0, 1)):
            slope = -polynomial.diff(A[row, column]) / polynomial.diff(lam)
            claimed = formula.xreplace({v_i: v[row], w_j: w[column], vw: v.dot(w)})
            # Polynomial arithmetic clears the fractions far sooner than simplification does.
            _, (a, b) = sp.sfield([slope.xreplace(root), claimed])
            prove_equal((a - b).as_expr(), 0)


@paper.extension(
    "Elasticities add up to 1",
    r"If $\lambda$ is positive and not a repeated eigenvalue, "
    r"$\sum_{i,j} (a_{ij} / \lambda)\, \partial\lambda / \partial a_{ij} = 1$.",
    formula=a_ij / lam,
    section="primer-elasticity",
    basis="sizes",
    note=_ANY_MATRIX,
)
def _elasticities(weight: sp.Expr) -> None:
    for n in (2, 3):
        A = _any_matrix(n)
        polynomial = _characteristic(A)
        weighted = sp.Add(*(weight.subs(a_ij, a) * polynomial.diff(a) for a in A))
        # At an eigenvalue the right side is 0, so the elasticities, -weighted / slope, sum to 1.
        slope = polynomial.diff(lam)
        prove_equal(sp.expand(weighted + slope), sp.expand(n * polynomial / lam))


@paper.extension(
    "Either census",
    "Counting before the births or after them gives the same growth rate: the characteristic "
    r"polynomials differ only by a factor $\lambda$.",
    formula=lam,
    section="primer-census",
    basis="sizes",
    note=_LESLIE,
)
def _either_census(factor: sp.Expr) -> None:
    for oldest in _OLDEST_AGES:
        before, after = (_characteristic(leslie(oldest, census)) for census in ("pre", "post"))
        prove_equal(after, factor * before)


@paper.extension(
    "Two mistakes of timing",
    r"Leaving survival out of the top row overstates $\lambda$, and omitting the births of those "
    "about to mature understates it. This is for animals with first-year survival $S_0$ and later "
    "survival $S_a$, both below 1, that bear $m$ daughters a year from age 2.",
    formula=[S0 * Sa * m / (lam * (lam - Sa)), 1 / S0, 1 / Sa, Sa / lam],
    section="primer-mistakes",
    basis="proved",
    note=r"The right Euler-Lotka sum is $S_0 S_a m / (\lambda(\lambda - S_a))$. The first mistake "
    "divides it by $S_0$ (census before the births) or $S_a$ (after), and the second multiplies it "
    r"by $S_a / \lambda$. The mistakes are those described by Kendall et al. (2019).",
)
def _mistakes(formula: list[sp.Expr]) -> None:
    def euler_lotka_sum(entries: list[list[sp.Expr]]) -> sp.Expr:
        A = sp.Matrix(entries)
        return sp.factor(1 - _characteristic(A) / _characteristic(A - _fertility(A)))

    ageing = [[S0, 0, 0], [0, Sa, Sa]]
    right = euler_lotka_sum([[0, Sa * m, Sa * m], *ageing])
    wrong = [[[0, m], [Sa, Sa]], [[0, m, m], *ageing], [[0, 0, Sa * m], *ageing]]
    factors = [euler_lotka_sum(entries) / right for entries in wrong]
    prove_equal([right, *factors], formula)
    # Each sum falls as lambda rises above adult survival, so the larger sum has the larger root.
    allowed = {S0: between(0, 1, "p"), Sa: between(0, 1, "q")}
    above = {lam: Sa + sp.Symbol("excess", positive=True)}
    for factor, sign in zip([sp.S.One, *factors], (0, 1, 1, -1), strict=True):
        prove_positive(sp.factor(-(right * factor).diff(lam).subs(above)))
        if sign:
            prove_positive(sp.factor((sign * (factor - 1)).subs(above).subs(allowed)))


def _as_published(computed: list[float], published: list[sp.Expr], decimals: list[int]) -> None:
    for ours, theirs, places in zip(computed, published, decimals, strict=True):
        require(f"{ours:.{places}f}" == f"{float(theirs):.{places}f}", f"we get {ours:.8g}")


@paper.extension(
    "Brook trout",
    "The Hunt Creek cohort of 1954 has $R_0 = 1.105596$ and $r = 0.0403557$.",
    formula=[sp.Rational("1.105596"), sp.Rational("0.0403557")],
    section="primer-euler-lotka",
    basis="computed",
    note="The data are from McFadden, Alexander and Shetter (1967), and the results are Ogle's.",
)
def _trout(published: list[sp.Expr]) -> None:
    columns = TROUT_ALIVE / TROUT_ALIVE[0], TROUT_FECUNDITY
    rate = life_table.intrinsic_rate(np.arange(len(TROUT_ALIVE)), *columns)
    _as_published([life_table.net_reproductive_rate(*columns), rate], published, [6, 7])


@paper.extension(
    "Killer whale",
    r"The killer whale has $\lambda = 1.025441$, and a generation time of 23.692 years as the "
    r"mean age of mothers, or 27.851 as $\ln R_0 / \ln\lambda$.",
    formula=[sp.Rational("1.025441"), sp.Rational("23.692"), sp.Rational("27.851")],
    section="primer-generations",
    basis="computed",
    note="The matrix is from Caswell (2001), with results as documented by popbio and matpopmod.",
)
def _whale(published: list[sp.Expr]) -> None:
    U, F = WHALE_SURVIVAL, WHALE_FERTILITY
    times = matrix.generation_time(U, F, "parent_age"), matrix.generation_time(U, F, "growth")
    _as_published([matrix.growth_rate(U + F), *times], published, [6, 3, 3])
