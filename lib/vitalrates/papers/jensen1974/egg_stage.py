"""Sections 1 and 2: Leslie's model, the egg stage and the yield.

``prove_always`` proves a step for any number of ages, from the life of a fish in ``general``.
``prove_each`` writes the same formula out for a few ages, and holds it to the printed layout or to
a stock that is followed year by year.
"""

from collections.abc import Callable

import sympy as sp

from vitalrates.checks import prove_equal, require
from vitalrates.papers._any_size import at_size, i, j, prove_always, rows_from_the_end, times, total
from vitalrates.papers.jensen1974 import entries, general, printed
from vitalrates.papers.jensen1974.general import EVERY_AGE, FISH, omega, t, written_out
from vitalrates.papers.jensen1974.model import (  # noqa: F401 (released names)
    FOR_OLDEST_AGES,
    OLDEST_AGES,
    E,
    H,
    S,
    S_e,
    W,
    b,
    census,
    egg_year,
    f,
    grow_older,
    history,
    landed,
    leslie_year,
    n,
    prove_each,
    spawn,
)
from vitalrates.papers.jensen1974.record import paper

PROJECTIONS = ((1, 1), (1, 3), (2, 2), (3, 2))
"""Pairs of the oldest age and the number of years."""

_BY_ROWS = "Proved row by row, for any census with any number of ages."
_BY_YEARS = (
    "By induction on $t$: row by row, for any number of ages, one more year multiplies any "
    r"census by $\mathbf A$."
)
_PRIME = r"Our copy reads $\mathbf A'$, which we take for the power $t$, as in equation 1."

lam = sp.Symbol("lambda", positive=True)
# The powers of one matrix commute, so they obey the algebra of a plain symbol.
_A = sp.Symbol("A")


def _power(matrix: sp.Matrix, years: int) -> sp.Matrix:
    return matrix.pow(years, method="multiply")


def _prove_matrix(matrix: sp.Expr, next_year: sp.Expr) -> None:
    """Prove that a matrix turns any census into the next, which fixes every entry."""
    prove_always(next_year, times(matrix, FISH, 1, omega), EVERY_AGE)


def _prove_layout(matrix: sp.Expr, layout: Callable[[int], sp.Matrix]) -> None:
    prove_each([written_out(matrix, w) for w in OLDEST_AGES], [*map(layout, OLDEST_AGES)])


def _prove_projection(power: sp.Expr, matrix: sp.Expr, next_year: sp.Expr) -> None:
    """Prove by induction that the census of year t is this power of the matrix times the first."""
    prove_equal(power.subs(t, 0), 1)
    prove_equal(power.subs(t, t + 1), _A * power)
    _prove_matrix(matrix, next_year)


def _projected(matrix: sp.Expr) -> list[sp.Matrix]:
    return [_power(written_out(matrix, w), years) * census(w) for w, years in PROJECTIONS]


def _followed(year: Callable[..., sp.Matrix]) -> list[sp.Matrix]:
    return [history(w, years, year)[-1] for w, years in PROJECTIONS]


@paper.equation(
    "Equation 1",
    r"Numbers at age after $t$ years are $\mathbf n_t = \mathbf A^t \mathbf n_0$.",
    formula=(_A**t, entries.LESLIE),
    section="leslie-projection",
    basis="proved",
    note=_BY_YEARS,
)
def _leslie_projection(formula: tuple[sp.Expr, sp.Expr]) -> None:
    power, matrix = formula
    _prove_projection(power, matrix, general.leslie_year(FISH))
    prove_each(_followed(leslie_year), _projected(matrix))


@paper.equation(
    "Equation 2",
    "Leslie's matrix has the $f_x$ in its top row and the $S_x$ below its diagonal.",
    formula=entries.LESLIE,
    section="leslie-projection",
    basis="proved",
    note=f"It turns each census into the next. {_BY_ROWS}",
)
def _leslie_matrix(formula: sp.Expr) -> None:
    _prove_matrix(formula, general.leslie_year(FISH))
    _prove_layout(formula, printed.leslie)


@paper.statement(
    "Section 1, exponential growth",
    "Equation 1 is like exponential growth.",
    formula=lam**t,
    section="leslie-projection",
    basis="proved",
    note=r"From the stable structure it is exactly $\lambda^t$. By induction on $t$: for any "
    r"number of ages, a year multiplies each row of that structure by $\lambda$.",
)
def _exponential_growth(formula: sp.Expr) -> None:
    stable = general.survivorship(i) / lam**i
    # This sum is 1 at the growth rate, so dividing the births by it changes nothing there.
    euler_lotka = total(general.f(i) * stable / general.S(0), 1, omega)
    fish = formula * stable
    next_year = general.grow_older(total(general.f(i) * fish, 1, omega) / euler_lotka, fish)
    prove_equal(formula.subs(t, 0), 1)
    prove_always(next_year, fish.subs(t, t + 1), EVERY_AGE)


@paper.statement(
    "Section 1, the sexes",
    "With equal numbers and equal rates in the two sexes, the model fits the whole stock or "
    "either sex alone.",
    formula=entries.EGG_MATRIX,
    section="leslie-eggs",
    basis="proved",
    note=f"Here $m_x$ is half the eggs of a female. {_BY_ROWS}",
)
def _either_sex(formula: sp.Expr) -> None:
    females = males = FISH
    hatched = general.S(0) * total(2 * general.m(i) * females, 1, omega)
    next_females, next_males = (general.grow_older(hatched / 2, sex) for sex in (females, males))
    prove_always(next_females, times(formula, females, 1, omega), EVERY_AGE)
    prove_always(next_females + next_males, times(formula, females + males, 1, omega), EVERY_AGE)


@paper.equation(
    "Equation 3",
    r"The stock lays $E_t = \sum_x m_x n_{x,t}$ eggs.",
    formula=total(general.m(i) * FISH, 1, omega),
    section="leslie-eggs",
    basis="definition",
    note="No fish lay no eggs, and a further fish of any age adds its own, for any number of ages.",
)
def _total_eggs(formula: sp.Expr) -> None:
    prove_always(formula.replace(general.n, lambda age: sp.S.Zero), 0)
    one_more = formula.replace(general.n, lambda age: general.n(age) + sp.KroneckerDelta(age, i))
    prove_always(one_more - formula, general.m(i), EVERY_AGE)


def _with_eggs(eggs: sp.Expr) -> sp.Expr:
    """Return any census with these eggs on top, in row 0."""
    return sp.KroneckerDelta(i, 0) * eggs + (1 - sp.KroneckerDelta(i, 0)) * FISH


@paper.equation(
    "Equation 4",
    "A survival matrix turns this year's eggs and fish into next year's fish.",
    formula=entries.SURVIVAL,
    section="leslie-eggs",
    basis="proved",
    note=_BY_ROWS,
)
def _survival_step(formula: sp.Expr) -> None:
    next_year = general.grow_older(general.S(0) * E, FISH)
    prove_always(next_year, times(formula, _with_eggs(E), 0, omega), EVERY_AGE)
    for w in OLDEST_AGES:
        layout = [[at_size(formula, {i: x + 1, j: y}) for y in range(w + 2)] for x in range(w + 1)]
        prove_each([sp.Matrix(layout)], [printed.survival(w)])


@paper.equation(
    "Equation 5",
    r"The projection matrix is an $\omega \times (\omega + 1)$ survival matrix times an "
    r"$(\omega + 1) \times \omega$ reproduction matrix.",
    formula=(entries.SURVIVAL, entries.REPRODUCTION),
    section="leslie-projection",
    basis="proved",
    note="Our copy ends the second factor with a row of zeros, where equation 4 keeps the oldest "
    f"fish. They die in any case, so the product is the same. {_BY_ROWS}",
)
def _factors(formula: tuple[sp.Expr, sp.Expr]) -> None:
    survival, reproduction = formula
    spawned = times(reproduction, FISH, 1, omega)
    prove_always(general.spawn(FISH), spawned, [{i: 0}])
    oldest, younger = rows_from_the_end(1, omega)
    prove_always(0, spawned, [oldest])
    prove_always(FISH, spawned, [younger])
    prove_always(general.egg_year(FISH), times(survival, spawned, 0, omega), EVERY_AGE)
    for w in OLDEST_AGES:
        top = written_out(reproduction.subs(i, 0), w)
        prove_each([top.col_join(written_out(reproduction, w))], [printed.reproduction(w)])


@paper.equation(
    "Equation 6",
    "The product is a Leslie matrix with $f_x = S_0 m_x$.",
    formula=entries.EGG_MATRIX,
    section="leslie-projection",
    basis="proved",
    note=f"It does what the two factors do in turn, which is a year of life. {_BY_ROWS}",
)
def _egg_matrix(formula: sp.Expr) -> None:
    spawned = times(entries.REPRODUCTION, FISH, 1, omega)
    _prove_matrix(formula, times(entries.SURVIVAL, spawned, 0, omega))
    _prove_matrix(formula, general.egg_year(FISH))
    _prove_layout(formula, printed.egg_matrix)


@paper.equation(
    "Equation 7",
    r"With the egg stage, too, $\mathbf n_t = \mathbf A^t \mathbf n_0$.",
    formula=(_A**t, entries.EGG_MATRIX),
    section="leslie-projection",
    basis="proved",
    note=f"{_PRIME} {_BY_YEARS}",
)
def _egg_projection(formula: tuple[sp.Expr, sp.Expr]) -> None:
    power, matrix = formula
    _prove_projection(power, matrix, general.egg_year(FISH))
    prove_each(_followed(egg_year), _projected(matrix))


def _in_year_t(formula: sp.Expr) -> sp.Expr:
    return formula.replace(general.S, lambda age: general.S(age, t))


@paper.statement(
    "Section 2, survival that varies",
    "Survival may change from year to year.",
    formula=_in_year_t(entries.EGG_MATRIX),
    section="leslie-density",
    basis="proved",
    note="Row by row, for any number of ages, each year multiplies the census by its own matrix. "
    "So the power in equation 7 must become a product of those, with the latest on the left.",
)
def _varying_survival(formula: sp.Expr) -> None:
    _prove_matrix(formula, _in_year_t(general.egg_year(FISH)))
    first, second = (written_out(formula.subs(t, year), 1) for year in (0, 1))
    require((second * first - first * first).expand() != 0 * first, "a power would do")


@paper.equation(
    "Equation 8",
    "The year's yield is the sum of the yields at each age.",
    formula=total(general.H(i) * general.W(i) * FISH, 1, omega),
    section="leslie-yield",
    basis="definition",
    note="It is the weight that the catch takes from the stock, for any number of ages.",
)
def _total_yield(formula: sp.Expr) -> None:
    prove_always(total(general.landed(FISH), 1, omega), formula)


@paper.equation(
    "Equation 9",
    r"The yields at age are $\mathbf H \mathbf W \mathbf A^t \mathbf n_0$.",
    formula=(entries.FISHING, entries.WEIGHT, _A**t, entries.EGG_MATRIX),
    section="leslie-yield",
    basis="proved",
    note="Exact if $H_x$ is the fraction caught. The paper says only that it is a mortality "
    f"rate, and an instantaneous rate would overstate the yield. {_PRIME} The induction of "
    "equation 7 gives the census, and the two diagonal matrices give the catch from any row of it.",
)
def _yield_at_age(formula: tuple[sp.Expr, ...]) -> None:
    fishing, weight, power, matrix = formula
    _prove_projection(power, matrix, general.egg_year(FISH))
    caught = times(fishing, times(weight, FISH, 1, omega), 1, omega)
    prove_always(general.landed(FISH), caught, EVERY_AGE)
    for w in OLDEST_AGES:
        both = written_out(fishing, w) * written_out(weight, w)
        prove_each(
            [both, written_out(caught, w)], [printed.fishing_and_weight(0, w), landed(census(w))]
        )
