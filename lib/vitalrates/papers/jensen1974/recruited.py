"""Section 3: the recruited population, tested against the full model of Section 2.

As in ``egg_stage``, ``prove_always`` covers every size, and ``prove_each`` writes out a few.
"""

from collections.abc import Callable

import sympy as sp

from vitalrates.checks import Finding, prove_equal, prove_positive, require
from vitalrates.papers._any_size import i, prove_always, times, total
from vitalrates.papers.jensen1974 import entries, general, printed
from vitalrates.papers.jensen1974.general import EVERY_AGE, FISH, RECRUITED_AGES, t, written_out
from vitalrates.papers.jensen1974.model import (  # noqa: F401 (released names)
    FOR_OLDEST_AGES,
    FOR_RECRUITMENTS,
    OLDEST_AGES,
    RECRUITMENTS,
    H,
    W,
    b,
    census,
    egg_year,
    history,
    landed,
    n,
    prove_each,
    same_step_year,
)
from vitalrates.papers.jensen1974.record import paper

_a, _omega = general.a, general.omega
# Some fish are too young to be caught only if they recruit at age 2 or later.
_LATE = {_a: 1 + sp.Symbol("unseen", positive=True, integer=True)}


def past(a: int, omega: int, years_ago: int) -> sp.Matrix:
    """Return symbols for the recruited ages at an earlier census."""
    names = [f"n_{x + 1},t-{years_ago}" for x in range(a, omega + 1)]
    return sp.Matrix([sp.Symbol(name, positive=True) for name in names])


def lagged(a: int, omega: int, lag: int) -> sp.Matrix:
    """Return the right side of equation 13, with any lag."""
    recruits = printed.newcomers(a, omega) * past(a, omega, lag)
    return recruits + printed.survivors(a, omega) * past(a, omega, 1)


def filled_in(formula: sp.Matrix, a: int, censuses: list[sp.Matrix]) -> sp.Matrix:
    """Evaluate a formula for the last of the full model's censuses, from those before it."""
    omega = len(censuses[0]) - 1
    known: dict[sp.Expr, sp.Expr] = {}
    for years_ago, fish in enumerate(reversed(censuses)):
        known |= zip(past(a, omega, years_ago), fish[a:], strict=True)
    return formula.xreplace(known)


def from_memory(lag: sp.Expr) -> sp.Expr:
    """Return the right side of equation 13, with any lag and at any size."""
    recruits = times(entries.NEWCOMERS, general.n(i, t - lag), _a, _omega)
    return recruits + times(entries.SURVIVAL, general.n(i, t - 1), _a, _omega)


def from_life(first_spawning: sp.Expr, hatching: int = 1) -> sp.Expr:
    """Return the full model's recruited ages in year t, if eggs take `hatching` years to hatch."""
    eggs = general.spawn(general.n(i, t - hatching), first_spawning)
    survivors = general.grow_older(0, general.n(i, t - 1))
    return sp.Piecewise((general.recruits(general.S(0) * eggs), sp.Eq(i, _a)), (survivors, True))


def _prove_from_past(
    formula: sp.Expr,
    year: Callable[..., sp.Matrix],
    measure: Callable[[sp.Matrix, int], sp.Matrix] = lambda fish, a: fish[a:, :],
) -> None:
    for a, omega in RECRUITMENTS:
        censuses = history(omega, a + 1, year, a)
        claimed = filled_in(written_out(formula, omega, a), a, censuses)
        prove_each([measure(censuses[-1], a)], [claimed])


def _prove_layout(matrix: sp.Expr, layout: Callable[[int, int], sp.Matrix]) -> None:
    for a, omega in RECRUITMENTS:
        prove_each([written_out(matrix, omega, a)], [layout(a, omega)])


@paper.statement(
    "Section 3, why one matrix will not do",
    "A Leslie matrix cannot be applied to the recruited ages alone.",
    section="leslie-recruited",
    basis="proved",
    note=r"For every $a \ge 2$, next year's recruits rise with the fish of age $a - 1$, which "
    "such a census leaves out.",
)
def _recruits_need_the_past() -> None:
    recruits = general.egg_year(FISH, _a).subs(i, _a).subs(_LATE)
    prove_positive(recruits.diff(general.n(_a - 1).subs(_LATE)))


@paper.equation(
    "Equation 10",
    r"The projection matrix is a sum, $\mathbf A = \mathbf F + \mathbf U$, of new members and "
    "survivors.",
    formula=(entries.NEWCOMERS.subs(_a, 1), entries.SURVIVAL),
    section="leslie-memory",
    basis="proved",
    note=r"Row by row, for any number of ages, $\mathbf U$ gives a year without eggs, and the sum "
    "gives the whole year.",
)
def _sum_of_two(formula: tuple[sp.Expr, sp.Expr]) -> None:
    newcomers, survivors = formula
    prove_always(general.grow_older(0, FISH), times(survivors, FISH, 1, _omega), EVERY_AGE)
    prove_always(general.egg_year(FISH), times(newcomers + survivors, FISH, 1, _omega), EVERY_AGE)


@paper.equation(
    "Equation 11",
    r"The top row of $\mathbf F$ holds the recruits that a fish of each age produces, "
    r"$l_a m_x$, where $l_a$ is survival from egg to recruit.",
    formula=entries.NEWCOMERS,
    section="leslie-memory",
    basis="proved",
    note=r"By induction on age, the share $l_a = S_0 \cdots S_{a-1}$ of any census's eggs recruit, "
    r"for every $a$ and $\omega$.",
)
def _recruits_per_fish(formula: sp.Expr) -> None:
    recruits = general.recruits(general.S(0) * general.spawn(FISH, _a))
    top, lower = RECRUITED_AGES
    prove_always(recruits, times(formula, FISH, _a, _omega), [top])
    prove_always(0, times(formula, FISH, _a, _omega), [lower])
    _prove_layout(formula, printed.newcomers)


@paper.equation(
    "Equation 12",
    r"$\mathbf U$ has the survivals of recruited fish below its diagonal.",
    formula=entries.SURVIVAL,
    section="leslie-memory",
    basis="proved",
    note=r"Row by row, for every $a$ and $\omega$, it gives what is left of the recruited fish a "
    "year later.",
)
def _recruited_survivors(formula: sp.Expr) -> None:
    unseen_removed = (1 - sp.KroneckerDelta(i, _a - 1)) * FISH
    left = general.grow_older(0, unseen_removed)
    prove_always(left, times(formula, FISH, _a, _omega), RECRUITED_AGES)
    _prove_layout(formula, printed.survivors)


@paper.statement(
    "Section 3, the range of the survivals",
    r"After recruiting at age $a$, a fish has survivals into ages $a + i$ for "
    r"$i = 1, \dots, \omega$.",
    formula=_omega,
    corrected=_omega - _a,
    recorded="differs",
    finding=Finding(
        "slip",
        "The index of the recruited survivals runs past the oldest age.",
    ),
    section="leslie-memory",
    basis="proved",
    note=r"So our copy reads. There is one survival into each age from $a + 1$ to $\omega$, so $i$ "
    r"stops at $\omega - a$, as in equation 12 itself. Nothing else is affected.",
)
def _number_of_survivals(formula: sp.Expr) -> None:
    for first, last in reversed(RECRUITMENTS):
        carried_over = egg_year(census(last), first)[first:, :].jacobian(census(last, first))
        needed = len(carried_over.free_symbols)
        a, omega = first + 1, last + 1
        claimed = formula.subs({_a: a, _omega: omega})
        require(needed == claimed, f"a fish recruited at {a} that lives to {omega} has {needed}")
    prove_always(total(1, _a + 1, _omega), formula, RECRUITED_AGES[:1])


@paper.equation(
    "Equation 13",
    r"If fish recruit $a$ years after they were spawned, the recruited ages follow "
    r"$\mathbf n_t = \mathbf F \mathbf n_{t-a} + \mathbf U \mathbf n_{t-1}$.",
    formula=from_memory(_a),
    section="leslie-memory",
    basis="proved",
    note="Section 3 states this convention: the recruits' age is the time since their eggs were "
    "laid. We check it on the fish of Section 2, which labels those recruits $a - 1$. No fish "
    r"may spawn before it recruits. For every $a$, $\omega$ and $t \ge a$, induction on age traces "
    "the top row back to its eggs, and each other row is one year's survival.",
)
def _recruited_model(formula: sp.Expr) -> None:
    prove_always(from_life(first_spawning=_a), formula, RECRUITED_AGES)
    _prove_from_past(formula, egg_year)


@paper.extension(
    "Two ways of counting age",
    "A reader who takes Section 2's label for the recruits, $a - 1$, as the lag of Section 3 "
    "brings them in a year early.",
    section="leslie-counting",
    basis="proved",
    note=r"From a start with spawners alone, for every $a \ge 2$, that lag gives a sum of positive "
    "terms for the recruits of year $a - 1$. The full model has none, since by induction on age "
    "they come from the start's empty age 1. It is a trap, and no error of the paper's.",
)
def _mixed_conventions() -> None:
    in_the_full_model = general.recruits(general.n(1, t)).subs(t, _a - 1)
    prove_equal(in_the_full_model.subs(general.n(1, 0), 0), 0)
    each_age = general.survivorship(_a) * general.m(i) * general.n(i, 0)
    too_soon = from_memory(_a - 1).subs(t, _a - 1)
    prove_always(too_soon, total(each_age, _a, _omega), RECRUITED_AGES[:1])
    prove_positive(each_age)


@paper.statement(
    "Section 2, eggs that hatch in the same step",
    "A similar model can be made for eggs that hatch in the year in which they are spawned.",
    formula=from_memory(_a - 1),
    section="leslie-counting",
    basis="proved",
    note="The two counts of age then agree, so Section 2's label for the recruits is the lag. "
    "Proved as equation 13 is, for every lag and any number of ages.",
)
def _same_step(formula: sp.Expr) -> None:
    prove_always(from_life(first_spawning=_a, hatching=0), formula, RECRUITED_AGES)
    _prove_from_past(formula, same_step_year)


@paper.equation(
    "Equation 14",
    "The year's yield is the sum of the yields of the recruited ages.",
    formula=total(general.H(i) * general.W(i) * FISH, _a, _omega),
    section="leslie-yield",
    basis="definition",
    note=r"It is the whole stock's yield for every $a$ and $\omega$, since younger fish escape the "
    "gear.",
)
def _recruited_yield(formula: sp.Expr) -> None:
    caught = general.landed(FISH)
    young = total(caught.subs(general.H(i), 0), 1, _a - 1)
    prove_always(young + total(caught, _a, _omega), formula)


@paper.equation(
    "Equation 15",
    r"The yields at age are $\mathbf H \mathbf W (\mathbf F \mathbf n_{t-a} + "
    r"\mathbf U \mathbf n_{t-1})$.",
    formula=times(entries.FISHING, times(entries.WEIGHT, from_memory(_a), _a, _omega), _a, _omega),
    section="leslie-yield",
    basis="proved",
    note="With the lag of equation 13. It is exact if $H_x$ is the fraction caught. For every $a$ "
    r"and $\omega$, each row is the catch from the fish that the proof of equation 13 finds there.",
)
def _recruited_yield_at_age(formula: sp.Expr) -> None:
    prove_always(general.landed(from_life(first_spawning=_a)), formula, RECRUITED_AGES)
    _prove_from_past(formula, egg_year, landed)
