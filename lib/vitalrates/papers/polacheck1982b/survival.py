"""What G can show when survival changes, or when the age structure has not settled."""

from functools import cache

import sympy as sp

from vitalrates.checks import prove_equal, prove_nonnegative, prove_positive, require
from vitalrates.models.gross_rate import Rates, rates
from vitalrates.papers.polacheck1982b import model_1
from vitalrates.papers.polacheck1982b.model import (
    ONE_SURVIVAL,
    G,
    S_a,
    S_j,
    adult_share,
    counts,
    derivative,
    f,
    fecundity,
    geometric,
    lam,
    n,
    next_year,
    paper,
    recruits,
)
from vitalrates.papers.polacheck1982b.sums import B, dB, q
from vitalrates.papers.polacheck1982b.tables import TABLE_2

lam_0, lam_1, mean_age = sp.symbols("lambda_0 lambda_1 xbar", positive=True)


@cache
def _gross() -> sp.Expr:
    """Return G in terms of B = 1 + q + ... + q^(n-1) at q = S_j/λ, having proved it the model's."""
    gross = 1 / (1 / f + B / lam)
    prove_equal(f * adult_share(), gross.subs(B, geometric(S_j / lam)))
    return gross


def _gross_response(growth: sp.Expr, juvenile: sp.Expr) -> sp.Expr:
    """Return the change in G at fixed fecundity, given small changes in λ and S_j."""
    return derivative(_gross(), {lam: growth, B: dB * q * (juvenile / S_j - growth / lam)})


def _growth_response(survival: sp.Symbol) -> sp.Expr:
    """Return the derivative of λ with respect to a survival rate, at fixed fecundity."""
    return sp.factor(-fecundity().diff(survival) / fecundity().diff(lam))


@paper.statement(
    "Introduction, unstable structure",
    r"While the age structure is unstable, changes in $G$ need not be changes in $\lambda$.",
    formula=S_j - S_a,
    section="gross-stable",
    basis="proved",
    note=r"More juveniles lower $G$ and leave the eigenvalue $\lambda$ as it was. They change that "
    r"year's own growth by a different amount from $G$, unless $S_j=S_a$.",
)
def _unstable(formula: sp.Expr) -> None:
    juveniles, adults = counts(1)
    later, total = next_year([juveniles, adults]), juveniles + adults
    gross, this_year = later[0] / total, sum(later) / total
    growth = model_1.larger_root(later.jacobian(counts(1)).charpoly().as_expr(lam))
    prove_positive((growth - gross).diff(juveniles))
    prove_equal(growth.diff(juveniles), 0)
    prove_equal((this_year - gross).diff(juveniles), formula * adults / total**2)


def _prove_a_share_of_growth(response: sp.Expr) -> None:
    """Prove that dG/dλ, at fixed f and S_j, is `response` and lies between 0 and 1."""
    prove_equal(_gross_response(sp.S.One, sp.S.Zero), response)
    prove_positive(response)
    # B² exceeds B + qB' by some slack: the second of the three inequalities.
    slack = sp.Symbol("slack", nonnegative=True)
    prove_positive((1 - response).subs(dB, (B**2 - B - slack) / q))


_THROUGH_GROWTH = (B + q * dB) / (lam / f + B) ** 2


@paper.statement(
    "Survival, effect on G",
    r"A change in survival tends to move $G$ by less than it moves $\lambda$.",
    formula=[f**2 / (f + lam) ** 2, _THROUGH_GROWTH],
    section="gross-survival",
    basis="proved",
    note=r"We prove $0<dG/d\lambda<1$ for either survival in model I, which is the paper's "
    "illustration, and for adult survival with any number of classes. For juvenile survival in "
    f"model II it is only a tendency: see the next two entries. {ONE_SURVIVAL}",
)
def _survival_understated(formula: list[sp.Expr]) -> None:
    in_model_1, for_adults = formula
    # In model I, survival reaches G through λ alone.
    prove_equal([model_1.gross().diff(rate) for rate in (S_j, S_a, lam)], [0, 0, in_model_1])
    prove_positive([in_model_1, 1 - in_model_1])
    _prove_a_share_of_growth(for_adults)


@paper.statement(
    "Survival, effect on G in model II",
    r"A change in juvenile survival tends to move $G$ by less than it moves $\lambda$.",
    section="gross-survival",
    basis="sampled",
    note=f"{ONE_SURVIVAL} Checked in size, whatever the sign, for a gain of 0.01 at each row of "
    "that table.",
)
def _juvenile_survival_understated() -> str:
    shares = []
    for row in TABLE_2:
        stepped = rates(row.fecundity, [row.juvenile, row.juvenile + 0.01], row.adult, 6)
        growth, gross = (after - before for before, after in stepped)
        shares.append(abs(gross / growth))
    require(max(shares) < 1, rf"$G$ moves {max(shares):.2f} times as far as $\lambda$")
    return rf"$G$ moves at most {max(shares):.2f} times as far as $\lambda$."


@paper.extension(
    "Better survival adds less to G",
    r"For every $n$, a rise in $S_j$ or in $S_a$ gives $\Delta G<\Delta\lambda$, counting signs.",
    formula=_THROUGH_GROWTH,
    section="gross-survival",
    basis="proved",
    note=r"For juvenile survival $\Delta G$ can be negative, and where that survival is poor it "
    f"can be the larger in size. {ONE_SURVIVAL}",
)
def _signed_inequality(formula: sp.Expr) -> None:
    _prove_a_share_of_growth(formula)
    # Apart from its effect on λ, juvenile survival can only lower G, or in model I leave it be.
    prove_nonnegative(-_gross_response(sp.S.Zero, sp.S.One))
    for survival in (S_j, S_a):
        prove_positive(_growth_response(survival).subs(lam, S_a + recruits))


@paper.statement(
    "Survival, large changes",
    r"Survival can change $\lambda$ a great deal and $G$ only a little.",
    formula=(f + lam_0) * (f + lam_1) / f**2,
    section="gross-survival",
    basis="proved",
    note=r"In model I, $\Delta\lambda/\Delta G=(f+\lambda_0)(f+\lambda_1)/f^2$, which has no upper "
    "bound as $f$ falls.",
)
def _large_changes(formula: sp.Expr) -> None:
    before, after = (model_1.gross().subs(lam, growth) for growth in (lam_0, lam_1))
    prove_equal((lam_1 - lam_0) / (after - before), formula)
    prove_positive(formula - lam_0 * lam_1 / f**2)


@paper.statement(
    "Conclusion, a rise in G",
    r"At the stable structure, a rise in $G$ is evidence of a rise in $\lambda$.",
    section="gross-opposite",
    basis="argued",
    note=r"SymPy checks that $G$ and $\lambda$ move together when only fecundity or only survival "
    "changes in model I, and when only fecundity or only adult survival changes in model II. That "
    r"covers every $\Delta G$ in the paper's tables, so we argue that “evidence of” is fair. Read "
    f"as a guarantee it would be false: see the next entry. {ONE_SURVIVAL}",
)
def _rise_is_evidence() -> None:
    def prove_rising(response: sp.Expr) -> None:
        prove_positive(response.subs(lam, S_a + recruits))

    # Each of the three rates raises λ. Model I is the case n = 1.
    extra_births = fecundity().diff(lam)
    for response in (extra_births, _growth_response(S_j), _growth_response(S_a)):
        prove_rising(response)

    # Adult survival reaches G through λ alone, and fecundity both through λ and directly.
    through_growth = _gross_response(sp.S.One, sp.S.Zero)
    prove_equal(_gross().diff(S_a), 0)
    prove_positive([through_growth, _gross().diff(f)])

    # In model I, juvenile survival too reaches G through λ alone.
    prove_equal(model_1.gross().diff(S_j), 0)
    prove_positive(model_1.gross().diff(lam))


@paper.extension(
    "A rise in G is not proof",
    r"At the stable structure, $G$ can rise while $\lambda$ falls.",
    section="gross-opposite",
    basis="computed",
    note="This qualifies the paper's conclusion, which claims only evidence.",
)
def _rise_is_not_proof() -> str:
    def g_rises_as_growth_falls(before: Rates, after: Rates) -> str:
        found = (
            rf"takes $G$ from {before.gross:.4f} to {after.gross:.4f} and $\lambda$ from "
            f"{before.growth:.3f} to {after.growth:.3f}"
        )
        require(after.gross > before.gross and after.growth < before.growth, f"the change {found}")
        return found

    one_rate = g_rises_as_growth_falls(rates(0.15, 0.9, 0.95, 6), rates(0.15, 0.8, 0.95, 6))
    two_rates = g_rises_as_growth_falls(rates(0.25, 0.9, 0.9), rates(0.5, 0.25, 0.9))
    return (
        f"In Table 2 at $f=0.15$, lowering $S_j$ from 0.9 to 0.8 at every juvenile age {one_rate}. "
        "In model I, fecundity and survival must both change: in Table 1 at $S_a=0.9$, raising $f$ "
        f"from 0.25 to 0.5 while $S_j$ falls from 0.9 to 0.25 {two_rates}."
    )


@paper.statement(
    "Conclusion, no change in G",
    r"No change in $G$ need not mean no change in $\lambda$.",
    formula=[G * lam / (lam - G), lam - G, lam - G],
    section="gross-survival",
    basis="proved",
    note=r"Any $G$ goes with any larger $\lambda$ up to $1+G$: take $S_j=S_a=\lambda-G$ and "
    r"$f=G\lambda/(\lambda-G)$.",
)
def _no_change(formula: list[sp.Expr]) -> None:
    chosen = dict(zip((f, S_j, S_a), formula, strict=True))
    prove_equal(model_1.characteristic().xreplace(chosen), 0)
    prove_equal(model_1.gross().xreplace(chosen), G)


@paper.extension(
    "G can move further than growth",
    r"Where juvenile survival is poor, a change in it can move $G$ by more than $\lambda$.",
    section="gross-opposite",
    basis="computed",
    note=ONE_SURVIVAL,
)
def _larger_in_size() -> str:
    growth, gross = (after - before for before, after in rates(0.15, [0.4, 0.5], 0.95, 6))
    require(-gross > growth > 0, f"the changes are {growth:.4f} and {gross:.4f}")
    return (
        rf"With $f=0.15$, $S_a=0.95$ and $n=6$, raising $S_j$ from 0.4 to 0.5 raises $\lambda$ by "
        f"{growth:.4f} and lowers $G$ by {-gross:.4f}."
    )


@paper.extension(
    "When G falls as growth rises",
    r"Better juvenile survival always raises $\lambda$. A small gain lowers $G$ exactly when "
    r"$\bar x>n(1-S_a/\lambda)$, where $\bar x$ is the juveniles' mean age, counting the first "
    "class as age 0.",
    formula=n * (1 - S_a / lam) - mean_age,
    section="gross-opposite",
    basis="proved",
    note=ONE_SURVIVAL,
)
def _opposite_directions(formula: sp.Expr) -> None:
    # Numbers at age x are in proportion to q^x, so the mean age is qB'/B.
    response = _gross_response(_growth_response(S_j), sp.S.One).subs(dB, mean_age * B / q)
    scale = _gross() ** 2 * B / (S_j * (lam + n * (lam - S_a)))
    prove_equal(response, scale * formula)
    prove_positive(sp.Matrix([scale, _growth_response(S_j)]).subs(lam, S_a + recruits))
