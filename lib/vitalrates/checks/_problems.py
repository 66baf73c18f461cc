"""A claim made ready for proof: one problem for each case of its hypotheses."""

from functools import lru_cache
from itertools import combinations, islice
from operator import methodcaller
from typing import NamedTuple

import sympy as sp
from sympy.core.assumptions import assumptions
from sympy.core.function import AppliedUndef

from vitalrates.checks._advice import text
from vitalrates.checks._cases import Case, cases
from vitalrates.checks._evident import evident
from vitalrates.checks._intervals import Point, enclose, sign
from vitalrates.checks._names import RANGED, UNEVALUATED, substituted
from vitalrates.checks._points import EXTREME, ORDINARY, holds, points
from vitalrates.checks._rewriting import settled, vanishes
from vitalrates.checks._second_prover import ask_z3
from vitalrates.checks._statement import Fact, sides_of
from vitalrates.checks._terms import Pole, Valueless, rational, require_defined


class Contradiction(Valueless):
    """The hypotheses cannot all hold."""


class Problem(NamedTuple):
    """A claim in one case of its hypotheses, with its calculus carried out."""

    claim: Fact
    case: Case

    @property
    def symbols(self) -> set[sp.Symbol]:
        return sp.Tuple(
            sides_of([self.claim, *self.case.facts]), *self.case.values.values()
        ).free_symbols

    def allows(self, point: Point) -> bool:
        return all(holds(fact, point) for fact in self.case.facts)

    def completed(self, point: Point) -> Point:
        """Return the point with an ordinary value for each symbol that it lacks."""
        return {**next(points(self.symbols, ORDINARY), {}), **point}

    def original(self, point: Point) -> Point:
        """Return the point in the user's own symbols."""
        ours = sp.Tuple(*self.case.values.values()).free_symbols - set(self.case.values)
        values = {x: value for x, value in point.items() if x not in ours or "[" in x.name}
        values |= {x: value.xreplace(point) for x, value in self.case.values.items()}
        return {x: values[x] for x in sorted(values, key=sp.default_sort_key)}


@lru_cache(maxsize=1000)
def witnesses(facts: tuple[Fact, ...]) -> tuple[Point, ...]:
    """Return some values at which the facts all hold. None may be found, though they exist."""
    whole, *parts = (
        separated(Problem(Fact(sp.S.Zero, "="), case)) for case in (Case({}, facts), *cases(facts))
    )
    found: list[Point] = []
    for part in parts:
        trials = points(part.symbols, [*ORDINARY, *EXTREME])
        found += map(part.original, islice(filter(part.allows, trials), 1))
    if found:
        return tuple(found)
    # Our substitutions raise the degree, so Z3 may do better with the facts as they were.
    for problems in (parts, [whole]):
        answers = [(problem, ask_z3(problem.case.facts)) for problem in problems]
        if all(answer.exists is False for _, answer in answers):
            raise Contradiction("the hypotheses cannot all hold")
        for problem, answer in answers:
            if answer.exists and problem.allows(point := problem.completed(answer.point)):
                return (problem.original(point),)
    return ()


def prepared(claim: Fact, case: Case) -> Problem:
    """Return the claim in one case, with its sums closed, having seen that it has a value."""
    closed = claim.mapped(lambda side: settled(substituted(side, case.values)))
    problem = separated(Problem(closed, case))
    for given, side in zip(claim.sides, problem.claim.sides, strict=True):
        require_defined(side)
        endless = given.has(*RANGED) and side.is_infinite and not {sp.oo, -sp.oo} & {*claim.sides}
        if endless or side.has(sp.AccumBounds):
            raise Valueless(f"{text(given)} does not converge")
        if claim.kind != "=" and side.is_infinite:
            raise Valueless(f"{text(given)} is not a finite number")
        divisors = [power.base for power in side.atoms(sp.Pow) if power.exp.is_negative]
        for part in [*divisors, *(log.args[0] for log in side.atoms(sp.log))]:
            if evident(part, True) or part.has(AppliedUndef):
                continue
            values = (enclose(part, point) for point in points(part.free_symbols, ORDINARY))
            if not any(map(sign, values)) and vanishes(rational(part)):
                raise Pole(f"{text(given)} is a pole everywhere, since {text(part)} is 0")
    return problem


def separated(problem: Problem) -> Problem:
    """Put a symbol for each entry such as N[1], if no two of them can be the same entry."""
    whole = sp.Tuple(sides_of([problem.claim, *problem.case.facts]), *problem.case.values.values())
    entries = [f for f in sp.ordered(whole.atoms(AppliedUndef)) if f.name.endswith("[]")]
    pairs = (
        zip(a.args, b.args, strict=False) for a, b in combinations(entries, 2) if a.name == b.name
    )
    apart = (any((i - j).is_nonzero for i, j in pair) for pair in pairs)
    if not entries or whole.has(*UNEVALUATED) or not all(apart):
        return problem
    names = {f: sp.Dummy(f"{f.name[:-2]}{list(f.args)}", **assumptions(f)) for f in entries}
    put = methodcaller("xreplace", names)
    return Problem(problem.claim.mapped(put), problem.case.mapped(put))
