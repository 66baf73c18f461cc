"""The paper's entry in the ledger, and its model in SymPy, built from the steps of a year."""

from collections.abc import Mapping, Sequence

import sympy as sp

from vitalrates.checks import Paper, Symbol

paper = Paper(
    key="polacheck1982b",
    label="Polacheck (1982b)",
    title=(
        "The relationship between changes in gross reproductive rate and the current rate of "
        "increase for some simple age structured models"
    ),
    chapter="gross-reproductive-rate",
    thesis="Its central warning is that a change in the birth rate is not a change in growth: it "
    "overstates a gain from fecundity when the young survive less well than adults, and barely "
    "shows one from survival. It calls a rise in the birth rate evidence of faster growth. That is "
    "fair, but it is not proof: in its own Table 2, worse juvenile survival raises the birth rate. "
    "Our results for model II give all juveniles one survival, as that table does, where the "
    "paper's matrix has one for each age.",
    conclusions=(
        "Appendix, theorem",
        "Model II, equal changes",
        "Model II, point 2",
        "Model II, 60 to 100%",
        "Survival, effect on G",
        "Conclusion, no change in G",
        "Conclusion, a rise in G",
    ),
    proviso="taking more births as evidence of growth, not proof",
    symbols=[
        Symbol(r"$\tilde Q$", r"$\mathbf A$", "projection matrix"),
        Symbol(r"$\vec N$", r"$\mathbf n_t$", "numbers of females in each class"),
        Symbol("$F$", "$f$", "fertility, there called fecundity: daughters per adult a year"),
        Symbol("$S_j$", "$S_j$", "juvenile survival"),
        Symbol("$S_1$ to $S_M$", "$S_j$", "model II's survival at each juvenile age; we use one"),
        Symbol("$S_M$, $S_A$", "$S_a$", "adult survival (in model II, $S_M$ is a juvenile rate)"),
        Symbol("$N_j$, $N_M$", "$N_j$, $N_a$", "numbers of juvenile and adult females"),
        Symbol("$N_1$ to $N_M$", "ages 0 to $n-1$", "the juvenile classes of model II"),
        Symbol("$M$", "$n$ or $n+1$", "age of maturity: $n$ in the text, $n+1$ in Table 2"),
        Symbol(r"$\lambda$", r"$\lambda$", "growth rate, there called the net rate of increase"),
        Symbol("$G$, G.A.R.", "$G$", "gross reproductive rate"),
        Symbol("$C$", "$c$", r"a constant value of $\lambda-G$"),
    ],
)

ONE_SURVIVAL = (
    "We give all juveniles one survival, as Table 2 does; the paper's model II has one for each "
    "age."
)

f, S_j, S_a, lam, G = sp.symbols("f S_j S_a lambda G", positive=True)
n = sp.Symbol("n", integer=True, positive=True)
k = sp.Symbol("k", integer=True, nonnegative=True)

# λ exceeds S_a by the new adults a year per adult. Putting S_a + recruits for λ tells SymPy so.
recruits = sp.Symbol("recruits", positive=True)


def next_year(females: Sequence[sp.Expr], survival: Sequence[sp.Expr] = ()) -> sp.Matrix:
    """Adults breed, surviving juveniles move up a class, and surviving adults stay.

    `survival` gives each juvenile class its own rate, in place of S_j.
    """
    *juveniles, adults = females
    rates = survival or [S_j] * len(juveniles)
    *moving_up, maturing = (rate * number for rate, number in zip(rates, juveniles, strict=True))
    return sp.Matrix([f * adults, *moving_up, maturing + S_a * adults])


def counts(classes: int) -> sp.Matrix:
    """Return a symbol for each juvenile class and, last, one for the adults."""
    return sp.Matrix(sp.symbols(f"N_1:{classes + 2}", positive=True))


def projection(classes: int, survival: Sequence[sp.Expr] = ()) -> sp.Matrix:
    """Return the matrix that carries out :func:`next_year`."""
    females = counts(classes)
    return next_year(list(females), survival).jacobian(females)


def stable_class(older: sp.Expr) -> sp.Expr:
    """Return the juveniles per adult in the class that is `older` years past the first."""
    return f / lam * (S_j / lam) ** older


def fecundity(classes: sp.Expr = n) -> sp.Expr:
    """Return the fecundity that gives growth λ: the adults' row, solved for f."""
    return (lam - S_a) / (S_j * stable_class(classes - 1) / f)


def geometric(ratio: sp.Expr, terms: sp.Expr = n) -> sp.Expr:
    """Return 1 + ratio + ... in closed form. What it proves holds at ratio 1 by continuity."""
    return (1 - ratio**terms) / (1 - ratio)


def adult_share(classes: sp.Expr = n) -> sp.Expr:
    """Return the share of females that are adult at the stable structure, in terms of f and λ."""
    return 1 / (1 + stable_class(0) * geometric(S_j / lam, classes))


def derivative(expression: sp.Expr, rates: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Differentiate by the chain rule, given how fast each symbol changes."""
    return sp.Add(*(expression.diff(symbol) * rate for symbol, rate in rates.items()))
