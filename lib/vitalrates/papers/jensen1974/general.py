"""The life of a fish as ``model`` tells it, for any number of ages.

Ages here are the book's, from 1 to omega. A census is a formula in the age, `i`, and each rate is
an undefined function of age. ``prove_always`` takes one row at a time: ``rows`` gives it the
youngest age, and then any older one. It keeps every size a symbol, and uses only three facts about
a sum: it is linear, it splits into ranges, and a Kronecker delta picks out one of its terms.
"""

import sympy as sp

from vitalrates.papers._any_size import at_size, i, j, prove_always, rows, total

a, omega = sp.symbols("a omega", positive=True, integer=True)
t = sp.Symbol("t", nonnegative=True, integer=True)
S, m, f, n, H, W = (sp.Function(letter, positive=True) for letter in "SmfnHW")

FISH = n(i)
"""Any census. That of year t is ``n(i, t)``."""
EVERY_AGE, RECRUITED_AGES = rows(1, omega), rows(a, omega)

_age = sp.Dummy("age", integer=True)


def survivorship(age: sp.Expr) -> sp.Expr:
    """Return the survival from the egg to this age."""
    return sp.Product(S(_age), (_age, 0, age - 1))


def spawn(fish: sp.Expr, first_spawning: sp.Expr = 1) -> sp.Expr:
    """Return all the eggs that these fish lay."""
    return total(m(i) * fish, first_spawning, omega)


def grow_older(newcomers: sp.Expr, fish: sp.Expr) -> sp.Expr:
    """Return the next census: survivors move up an age."""
    return sp.Piecewise((newcomers, sp.Eq(i, 1)), ((S(i) * fish).subs(i, i - 1), True))


def leslie_year(fish: sp.Expr) -> sp.Expr:
    """Return the next census when only the young that live to be counted are tallied."""
    return grow_older(total(f(i) * fish, 1, omega), fish)


def egg_year(fish: sp.Expr, first_spawning: sp.Expr = 1) -> sp.Expr:
    """Return the next census when eggs hatch in the step after spawning."""
    return grow_older(S(0) * spawn(fish, first_spawning), fish)


def landed(fish: sp.Expr) -> sp.Expr:
    """Return the weight by which a catch of the fraction H lightens each age."""
    return W(i) * fish - W(i) * (1 - H(i)) * fish


def recruits(newcomers: sp.Expr) -> sp.Expr:
    """Return the fish of age `a` in year `t`, given those of age 1 in each year `t`."""
    fish = newcomers.subs(t, t - (i - 1)) * survivorship(i) / S(0)
    # By induction: it is right at age 1, and a year takes it from any age to the next.
    prove_always(fish.subs(i, 1), newcomers)
    prove_always(grow_older(0, fish).subs(i, a + 1), fish.subs(t, t + 1).subs(i, a + 1))
    return fish.subs(i, a)


def written_out(formula: sp.Expr, oldest: int, youngest: int = 0) -> sp.Matrix:
    """Return a number, column or square matrix at a size that is given as ``model`` gives it."""
    ages, sizes = range(youngest + 1, oldest + 2), {a: youngest + 1, omega: oldest + 1}
    down, across = (ages if index in formula.free_symbols else [0] for index in (i, j))
    return sp.Matrix([[at_size(formula, sizes | {i: x, j: y}) for y in across] for x in down])
