"""What the proofs for every number of classes need to know about 1 + q + ... + q^(n-1)."""

import sympy as sp

from vitalrates.checks import prove_equal, prove_nonnegative
from vitalrates.papers.polacheck1982b.model import geometric, k, n, paper

q = sp.Symbol("q", positive=True)

# The sum and its first two derivatives, for steps that need only their signs.
B = sp.Symbol("B", positive=True)
dB, ddB = sp.symbols("B' B''", nonnegative=True)  # both are 0 for one class
ALONG_Q = {q: sp.S.One, B: dB, dB: ddB}

_later = sp.Symbol("later", integer=True, nonnegative=True)


def prove_each_term_nonnegative(weight: sp.Expr) -> None:
    """Prove that a weight is at least 0 for every k from 0 to n - 1."""
    prove_nonnegative(weight.subs(n, k + 1 + _later))


def weighted(weight: sp.Expr, total: sp.Expr, first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """Sum a quadratic weight times q^k, given the plain sum and its two derivatives."""
    moments = [total, q * first, q * first + q**2 * second]
    return sp.Add(*(factor * moments[power] for (power,), factor in sp.Poly(weight, k).terms()))


@paper.extension(
    "Three inequalities",
    r"For every $n$ and $q>0$, $B=1+q+\dots+q^{n-1}$ obeys $B^2\geq B'$, $B^2\geq B+qB'$ and "
    r"$2B'^2\geq BB''$.",
    formula=[n - k, n - 1 - k, n * k * (n - k)],
    section="gross-table-1",
    basis="proved",
    note="Each difference is a polynomial in $q$ with no negative coefficient. The proofs for "
    "model II use them.",
)
def _inequalities(formula: list[sp.Expr]) -> None:
    prove_equal(geometric(q, 0), 0)
    prove_equal(geometric(q, n + 1) - geometric(q, n), q**n)

    total = geometric(q)
    first = sp.together(total.diff(q))
    second = sp.together(first.diff(q))
    differences = [
        (total**2 - first, q ** (n - 1)),
        (total**2 - total - q * first, q**n),
        (2 * first**2 - total * second, q ** (n - 3)),
    ]
    for (difference, factor), weight in zip(differences, formula, strict=True):
        prove_equal(difference, factor * weighted(weight, total, first, second))
        prove_each_term_nonnegative(weight)
