"""Model II, with any number of juvenile classes, as fecundity changes."""

from functools import cache

import sympy as sp

from vitalrates.checks import Undecided, prove_equal, prove_positive
from vitalrates.papers.polacheck1982b.model import (
    ONE_SURVIVAL,
    S_a,
    S_j,
    adult_share,
    counts,
    derivative,
    f,
    fecundity,
    geometric,
    k,
    lam,
    n,
    next_year,
    paper,
    projection,
    recruits,
    stable_class,
)
from vitalrates.papers.polacheck1982b.sums import (
    ALONG_Q,
    B,
    dB,
    ddB,
    prove_each_term_nonnegative,
    q,
    weighted,
)

N = sp.IndexedBase("N")
S_1, S_2, S_3, p, phi = sp.symbols("S_1:4 p phi", positive=True)
_slack = sp.symbols("slack_1:3", nonnegative=True)


@paper.equation(
    "Model II matrix",
    "The matrix has $f$ at the top right, the juvenile survivals below the diagonal, and $S_a$ at "
    "the bottom right.",
    formula=sp.Matrix([[0, 0, 0, f], [S_1, 0, 0, 0], [0, S_2, 0, 0], [0, 0, S_3, S_a]]),
    section="gross-maturity",
    basis="sizes",
    note="Checked for three juvenile classes.",
)
def _projection(formula: sp.Matrix) -> None:
    prove_equal(projection(3, [S_1, S_2, S_3]), formula)


@paper.equation(
    "Equation 4",
    r"$G=fN_{n+1}/\sum_{i=1}^{n+1}N_i$.",
    formula=f * N[n + 1] / sp.Sum(N[k], (k, 1, n + 1)),
    section="gross-maturity",
    basis="sizes",
    note="A definition, checked against a year's births for 1, 6 and 7 juvenile classes.",
)
def _gross(formula: sp.Expr) -> None:
    for classes in (1, 6, 7):
        females = list(counts(classes))
        named = {N[place]: number for place, number in enumerate(females, start=1)}
        written_out = formula.subs(n, classes).doit().xreplace(named)
        prove_equal(next_year(females)[0] / sum(females), written_out)


@paper.extension(
    "Growth rate for every age of maturity",
    r"With $f$ and $S_j$ positive, $\lambda$ is the one root above $S_a$ of "
    r"$\lambda^n(\lambda-S_a)=fS_j^n$, and it rises with $f$.",
    formula=lam**n * (lam - S_a) - f * S_j**n,
    section="gross-every-age",
    basis="proved",
    note="Its eigenvector is positive, so by the Perron–Frobenius theorem it is the dominant root. "
    f"{ONE_SURVIVAL}",
)
def _characteristic(formula: sp.Expr) -> None:
    prove_equal(lam * stable_class(0), f)
    prove_equal(lam * stable_class(k + 1), S_j * stable_class(k))
    prove_equal(lam**n * (lam - S_j * stable_class(n - 1) - S_a), formula)
    prove_equal(formula.subs(f, fecundity()), 0)
    prove_positive(fecundity().diff(lam).subs(lam, S_a + recruits))


@paper.statement(
    "Model II, no explicit growth rate",
    r"There is no explicit expression for $\lambda$ in model II.",
    section="gross-every-age",
    basis="sizes",
    note="For the first row of Table 2 the polynomial has degree 7 and the full symmetric Galois "
    "group, so no formula in radicals solves it. Up to three juvenile classes, one does.",
)
def _no_formula() -> None:
    first_row = {f: sp.Rational("0.15"), S_j: sp.Rational("0.85"), S_a: sp.Rational("0.95")}
    _, polynomial = projection(6).subs(first_row).charpoly().clear_denoms(convert=True)
    # Dedekind: factors modulo a prime give a cycle type in the group. A 7-cycle and a swap (the
    # fifth power of type 2, 5) generate every permutation of the seven roots.
    missing = {(7,), (2, 5)}
    for prime in sp.primerange(7, 300):
        _, factors = sp.Poly(polynomial.all_coeffs(), lam, modulus=prime).factor_list()
        if all(repeats == 1 for _, repeats in factors):
            missing.discard(tuple(sorted(factor.degree() for factor, _ in factors)))
        if not missing:
            return
    raise Undecided(f"no prime below 300 gives the cycle types {missing}")


@paper.extension(
    "Mean survival",
    r"For every $n$, $\lambda-G=pS_a+(1-p)S_j$, where $p$ is the share of females that are adult.",
    formula=p * S_a + (1 - p) * S_j,
    section="gross-mean-survival",
    basis="proved",
    note=ONE_SURVIVAL,
)
def _mean_survival(formula: sp.Expr) -> None:
    remainder = lam - f * adult_share()
    prove_equal(
        *(side.subs(f, fecundity()) for side in (remainder, formula.subs(p, adult_share())))
    )


@paper.extension(
    "Higher fecundity, fewer adults",
    "For every $n$, the adult share $p$ falls as $f$ rises.",
    formula=(lam - S_a) / S_j * (lam / S_j) ** k,
    section="gross-every-age",
    basis="proved",
    note=r"The class $k$ years before the last holds $(\lambda-S_a)\lambda^k/S_j^{k+1}$ juveniles "
    r"per adult, which rises with $\lambda$. "
    f"{ONE_SURVIVAL}",
)
def _younger(formula: sp.Expr) -> None:
    prove_equal(stable_class(n - 1 - k).subs(f, fecundity()), formula)
    prove_positive(formula.diff(lam).subs(lam, S_a + recruits))


@paper.statement(
    "Model II, equal changes",
    r"It appears numerically that $\Delta G=\Delta\lambda$ if and only if $S_j=S_a$.",
    formula=S_a - S_j,
    section="gross-every-age",
    basis="proved",
    note=r"True for every $n$: $\Delta G-\Delta\lambda=-(S_a-S_j)\,\Delta p$, and $p$ falls "
    f"strictly as $f$ rises. {ONE_SURVIVAL} If some ages survived better than adults and some "
    "worse, their effects could cancel over a given step.",
)
def _equal_changes(formula: sp.Expr) -> None:
    share = adult_share().subs(f, fecundity())
    # Up to a constant, G - λ is a fixed multiple of p. So are the changes in them.
    prove_equal(fecundity() * share - lam, -formula * share - S_j)
    # And p does change: every juvenile class grows relative to the adults as λ rises.
    per_adult = stable_class(n - 1 - k).subs(f, fecundity())
    prove_positive(per_adult.diff(lam).subs(lam, S_a + recruits))


@paper.statement(
    "Model II, point 1",
    r"In model II too, the further $S_j$ is from $S_a$, the more $\Delta G$ and $\Delta\lambda$ "
    "disagree.",
    formula=(q**-n + (n + 2) * phi + phi**2 * (B + q * dB)) / (1 + phi * B) ** 2,
    section="gross-table-1",
    basis="proved",
    note="Proved for small changes in fecundity. For every $n$, with $S_a$ and $f$ held, "
    rf"$dG/d\lambda$ falls steadily through 1 as $S_j$ rises. {ONE_SURVIVAL}",
)
def _wider_gap_more_bias(formula: sp.Expr) -> None:
    """The formula is dG/dλ, with q = S_j/λ, φ = f/S_a and B = 1 + q + ... + q^n."""
    growth = S_a * (1 + phi * q**n)
    by_q = {S_j: q * growth, lam: growth}
    prove_equal(fecundity().xreplace(by_q), phi * S_a)
    prove_positive(by_q[S_j].diff(q))

    # G = 1 / (1/f + (B - q^n)/λ). With S_j fixed, q falls in proportion as λ rises.
    gross = 1 / (1 / f + (B - q**n) / lam)
    along_growth = {
        lam: sp.S.One,
        f: f * (1 / (lam - S_a) + n / lam),
        q: -q / lam,
        B: -dB * q / lam,
    }
    prove_equal(fecundity().diff(lam), along_growth[f].subs(f, fecundity()))
    slope = derivative(gross, along_growth).xreplace({lam: growth, f: phi * S_a})
    total = geometric(q, n + 1)
    summed = {B: total, dB: total.diff(q)}
    prove_equal(slope.xreplace(summed), formula.xreplace(summed))

    def fall(bounded: sp.Expr, convex: sp.Expr) -> sp.Expr:
        plain = q**-n * (n * (1 + phi * B) / q + 2 * phi * dB)
        return (plain + phi**2 * bounded + phi**3 * q * convex) / (1 + phi * B) ** 3

    bounded, convex = 2 * (n + 1) * dB - q * ddB, 2 * dB**2 - B * ddB
    prove_equal(-derivative(formula, ALONG_Q), fall(bounded, convex))
    # The first is at least 0 term by term (this B has one term more), the second by the third
    # of the three inequalities.
    weight = 2 * n * k - k * (k - 1)
    prove_equal(q * bounded, weighted(weight.subs(n, n + 1), B, dB, ddB))
    prove_each_term_nonnegative(weight)
    prove_positive(fall(*_slack))


@paper.statement(
    "Model II, point 2",
    r"In model II too, $\Delta G$ overstates a change in $\lambda$ that "
    "comes from fecundity if $S_j<S_a$, and understates it if $S_j>S_a$.",
    formula=1 + (S_a - S_j) * p**2 * (B + (q - S_a / S_j) * dB) / S_j,
    section="gross-every-age",
    basis="proved",
    note=f"True for every $n$. The paper's closing sentence repeats it. {ONE_SURVIVAL}",
)
def _direction_of_bias(formula: sp.Expr) -> None:
    """The formula is dG/dλ, with q = λ/S_j and B = 1 + q + ... + q^(n-1)."""
    share = _share_by_sum()
    gross = q * S_j - share * S_a - (1 - share) * S_j
    prove_equal(derivative(gross, ALONG_Q) / S_j, formula.subs(p, share))
    prove_positive(((formula - 1) / (S_a - S_j)).subs(q, (S_a + recruits) / S_j))


@paper.statement(
    "Model II, point 3",
    r"In model II too, $\Delta G$ and $\Delta\lambda$ disagree most where $\lambda$ is small.",
    formula=[2, q - S_a / S_j, (q - S_a / S_j) ** 2],
    section="gross-table-1",
    basis="proved",
    note=r"For every $n$, the adult share is convex in $\lambda$, so $|dG/d\lambda-1|$ falls as "
    rf"$\lambda$ rises. {ONE_SURVIVAL}",
)
def _bias_fades(formula: list[sp.Expr]) -> None:
    """The formula weighs three terms whose signs the three inequalities give."""
    share = _share_by_sum()
    curvature = derivative(derivative(share, ALONG_Q), ALONG_Q)
    terms = [B**2 - dB, derivative(B**2 - dB, ALONG_Q), 2 * dB**2 - B * ddB]
    prove_equal(curvature / share**3, sp.Matrix(formula).dot(terms))
    signs = [sp.Symbol("strict", positive=True), *_slack]
    prove_positive(sp.Matrix(formula).dot(signs).subs(q, (S_a + recruits) / S_j))


@paper.statement(
    "Model II, direction",
    r"When only fecundity changes, $G$ and $\lambda$ move the same way.",
    formula=S_j**k / lam ** (k + 1),
    section="gross-every-age",
    basis="proved",
    note=r"For every $n$, $1/G=1/f+\sum_{k<n}S_j^k/\lambda^{k+1}$, and each term falls. "
    f"{ONE_SURVIVAL}",
)
def _same_direction(formula: sp.Expr) -> None:
    prove_equal(stable_class(k) / f, formula)
    prove_positive(-formula.diff(lam))
    prove_positive(-(1 / fecundity()).diff(lam).subs(lam, S_a + recruits))


@cache
def _share_by_sum() -> sp.Expr:
    """Return p in terms of q = λ/S_j and the sum B, having proved that it is the model's."""
    share = 1 / (1 + (q - S_a / S_j) * B)
    in_the_model = adult_share().subs(f, fecundity()).subs(lam, q * S_j)
    prove_equal(in_the_model, share.subs(B, geometric(q)))
    return share
