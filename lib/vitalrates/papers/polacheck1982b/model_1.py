"""Model I, with one juvenile class: equations 1 to 3, the appendix, and the points on Table 1."""

from functools import cache

import sympy as sp

from vitalrates.checks import Finding, prove_equal, prove_positive, require
from vitalrates.models.gross_rate import rates
from vitalrates.papers.polacheck1982b.model import (
    G,
    S_a,
    S_j,
    counts,
    derivative,
    f,
    lam,
    next_year,
    paper,
    projection,
    recruits,
)

c = sp.Symbol("c", positive=True)
PRINTED_GROWTH = (S_a + sp.sqrt(S_a**2 + 4 * S_j * f)) / 2


def characteristic() -> sp.Expr:
    """Return the polynomial whose roots are the eigenvalues."""
    return sp.expand((lam * sp.eye(2) - projection(1)).det(method="laplace"))


@cache
def larger_root(quadratic: sp.Expr) -> sp.Expr:
    """Return the positive root in λ, having proved that the other is negative and smaller."""
    first, second = sp.roots(quadratic, lam, multiple=True)
    larger, smaller = (first, second) if first.is_positive else (second, first)
    prove_positive(larger)
    prove_positive(sp.expand(-larger * smaller))
    prove_positive(sp.expand(larger + smaller))
    return larger


def gross() -> sp.Expr:
    """Return births per female when the first class grows by λ, in terms of f and λ."""
    juveniles, adults = counts(1)
    births = next_year([juveniles, adults])[0]
    return sp.cancel((births / (juveniles + adults)).subs(juveniles, births / lam))


@cache
def gap() -> sp.Expr:
    """Return λ - G in terms of λ alone, which rises with fecundity and so can stand for it."""
    (needed,) = sp.roots(characteristic(), f)
    prove_positive(needed.diff(lam).subs(lam, S_a + recruits))
    return sp.factor((lam - gross()).subs(f, needed))


@paper.equation(
    "Equation 1",
    r"With one juvenile class, $\mathbf n_{t+1}=\mathbf A\mathbf n_t$, where $\mathbf A$ has the "
    "rows $(0,f)$ and $(S_j,S_a)$.",
    formula=sp.Matrix([[0, f], [S_j, S_a]]),
    section="gross-two-classes",
    basis="definition",
    note="Our copy leaves the year off the right-hand side.",
)
def _projection(formula: sp.Matrix) -> None:
    prove_equal(next_year(list(counts(1))), formula * counts(1))


@paper.equation(
    "Equation 2",
    r"The growth rate is $\lambda=\bigl(S_a+\sqrt{S_a^2+4S_jf}\bigr)/2$.",
    formula=PRINTED_GROWTH,
    section="gross-two-classes",
    basis="proved",
    note="The other eigenvalue is negative and smaller in size.",
)
def _growth(formula: sp.Expr) -> None:
    prove_equal(larger_root(characteristic()), formula)


@paper.statement(
    "Before equations 3 and 4",
    "With equal numbers of each sex, $G$ is the rate measured in the field if the pregnancy rate "
    "equals $f$.",
    formula=f,
    corrected=2 * f,
    recorded="differs",
    finding=Finding(
        "slip",
        "Fecundity is equated with the pregnancy rate, but counts only daughters: half of it.",
    ),
    section="gross-maturity",
    basis="proved",
    note="The matrix counts females, so the pregnancy rate must be $2f$. No other result changes.",
)
def _pregnancy(formula: sp.Expr) -> None:
    juveniles, adults = counts(1)
    mature, female = adults / (juveniles + adults), sp.Rational(1, 2)
    in_the_model = next_year([juveniles, adults])[0] / (juveniles + adults)
    prove_equal(in_the_model / (mature * female), formula)


@paper.equation(
    "Equation 3",
    r"At the stable structure, $G=\lambda f/(f+\lambda)$.",
    formula=lam * f / (f + lam),
    section="gross-two-classes",
    basis="proved",
)
def _gross(formula: sp.Expr) -> None:
    prove_equal(gross(), formula)


@paper.equation(
    "Appendix, first display",
    r"$-G=\lambda^2/(f+\lambda)$.",
    formula=[-G, lam**2 / (f + lam)],
    corrected=[lam - G, lam**2 / (f + lam)],
    recorded="differs",
    finding=Finding(
        "copy",
        "The appendix has lost the λ of λ − G.",
    ),
    section="gross-appendix",
    basis="proved",
    note=r"Our copy reads $-G$ throughout the appendix where $\lambda-G$ is meant.",
)
def _difference(formula: list[sp.Expr]) -> None:
    for side in formula:
        prove_equal(lam - gross(), side.subs(G, gross()))


@paper.equation(
    "Appendix, second display",
    r"If $\lambda-G=c$ then $\lambda^2-c\lambda-cf=0$.",
    formula=lam**2 - c * lam - c * f,
    section="gross-appendix",
    basis="proved",
)
def _quadratic(formula: sp.Expr) -> None:
    prove_equal((lam - gross() - c) * (f + lam), formula)


@paper.equation(
    "Equation 5",
    r"If $\lambda-G=c$ then $\lambda=\bigl(c+\sqrt{c^2+4cf}\bigr)/2$.",
    formula=(c + sp.sqrt(c**2 + 4 * c * f)) / 2,
    section="gross-appendix",
    basis="proved",
    note=r"The other root is negative, since $c=\lambda^2/(f+\lambda)$ is positive.",
)
def _growth_at_a_constant_gap(formula: sp.Expr) -> None:
    quadratic = sp.cancel((lam - gross() - c) * (f + lam))
    prove_equal(sp.expand(quadratic.subs(lam, formula)), 0)
    prove_equal(larger_root(quadratic), formula)


@paper.equation(
    "Equation 6",
    r"The appendix restates equation 2: $\lambda=\bigl(S_a+\sqrt{S_a^2+4S_jf}\bigr)/2$.",
    formula=PRINTED_GROWTH,
    section="gross-appendix",
    basis="proved",
    note="Checked here as an eigenvalue with a positive eigenvector. The next sentence of our copy "
    "calls equations 5 and 6 by the numbers 6 and 7.",
)
def _growth_again(formula: sp.Expr) -> None:
    stable = sp.Matrix([f, formula])
    prove_equal(next_year(list(stable)), formula * stable)
    prove_positive(formula)


@paper.statement(
    "Appendix, theorem",
    r"As $f$ changes, $\lambda-G$ is constant if and only if $S_j=S_a$.",
    formula=S_j * (S_j - S_a) / (lam - S_a + S_j) ** 2,
    section="gross-appendix",
    basis="proved",
    note=r"Its slope against $\lambda$ is $S_j(S_j-S_a)/(\lambda-S_a+S_j)^2$, which gives both "
    "directions.",
)
def _constant_gap(formula: sp.Expr) -> None:
    prove_equal(gap().diff(lam), formula)
    prove_equal(gap().subs(S_j, S_a), S_a)
    prove_positive((formula / (S_j - S_a)).subs(lam, S_a + recruits))


@paper.statement(
    "Table 1, point 1",
    r"The further $S_j$ is from $S_a$, the more $\Delta G$ and $\Delta\lambda$ disagree.",
    formula=1 + (S_a / S_j - 1) * (lam / (f + lam)) ** 2,
    section="gross-table-1",
    basis="proved",
    note="Proved for small changes in fecundity. With $S_a$ and $f$ held, as in the table's first "
    r"three blocks, $dG/d\lambda$ falls steadily through 1 as $S_j$ rises. It need not hold when "
    "$S_a$ changes too, or between stocks on opposite sides of $S_a$.",
)
def _wider_gap_more_bias(formula: sp.Expr) -> None:
    (needed,) = sp.roots(characteristic(), f)
    prove_equal(1 - gap().diff(lam), formula.subs(f, needed))
    growth_response = -characteristic().diff(S_j) / characteristic().diff(lam)
    response = derivative(formula, {S_j: sp.S.One, lam: growth_response})
    (survival,) = sp.roots(characteristic(), S_j)
    prove_positive(-sp.factor(response.subs(S_j, survival).subs(lam, S_a + recruits)))


@paper.extension(
    "The gap alone does not set the bias",
    r"A wider gap between $S_a$ and $S_j$ can bring $\Delta\lambda/\Delta G$ closer to 1.",
    section="gross-table-1",
    basis="computed",
)
def _gap_alone() -> str:
    def ratio(juvenile: float, adult: float) -> float:
        growth, gross = rates([0.25, 0.5], juvenile, adult)
        return (growth[1] - growth[0]) / (gross[1] - gross[0])

    narrow, wide = ratio(0.1, 0.3), ratio(0.6, 0.9)
    require(narrow < wide < 1, f"the ratios are {narrow:.2f} and {wide:.2f}")
    return (
        f"From $f=0.25$ to $0.5$ it is {narrow:.2f} for survivals of 0.3 and 0.1, and {wide:.2f} "
        "for 0.9 and 0.6."
    )


@paper.statement(
    "Table 1, point 2",
    r"A change in fecundity moves $G$ by more than $\lambda$ if $S_j<S_a$, and by less if "
    "$S_j>S_a$.",
    formula=1 + S_j * (S_a - S_j) / (lam - S_a + S_j) ** 2,
    section="gross-table-1",
    basis="proved",
)
def _direction_of_bias(formula: sp.Expr) -> None:
    prove_equal((lam - gap()).diff(lam), formula)
    prove_positive(((formula - 1) / (S_a - S_j)).subs(lam, S_a + recruits))
    prove_positive(formula.subs(lam, S_a + recruits))


@paper.statement(
    "Table 1, point 3",
    r"For given survival rates, the disagreement is greatest where $\lambda$ is small.",
    formula=-2 * S_j / (lam - S_a + S_j) ** 3,
    section="gross-table-1",
    basis="proved",
    note=r"$|dG/d\lambda-1|$ falls as $\lambda$ rises.",
)
def _bias_fades(formula: sp.Expr) -> None:
    prove_equal((gap().diff(lam) / (S_j - S_a)).diff(lam), formula)
    prove_positive(-formula.subs(lam, S_a + recruits))
