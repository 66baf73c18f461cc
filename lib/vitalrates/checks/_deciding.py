"""The course of one judgement: look for a counterexample, then a proof, then test the proof."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from vitalrates.checks import _audit
from vitalrates.checks._advice import PYTHON, Wording, advice
from vitalrates.checks._cases import Case, cases
from vitalrates.checks._domain import require_no_corner
from vitalrates.checks._evident import evident
from vitalrates.checks._intervals import Point, enclose, middle, sign
from vitalrates.checks._names import (
    RANGED,
    UNEVALUATED,
    outermost,
    require_no_hidden_name,
    spelled_out,
    with_equations,
)
from vitalrates.checks._points import (
    EXTREME,
    ORDINARY,
    describe,
    holds,
    landmarks,
    named,
    obeys,
    points,
)
from vitalrates.checks._problems import Problem, prepared, separated, witnesses
from vitalrates.checks._rewriting import further_forms, plain_forms, vanishes
from vitalrates.checks._second_prover import ask_z3, is_algebraic
from vitalrates.checks._signs import shown, thoroughly_shown
from vitalrates.checks._statement import Fact, Refuted, Statement, Undecided, sides_of
from vitalrates.checks._steering import factored
from vitalrates.checks._terms import Pole, Valueless, rational
from vitalrates.checks._work import FAILURES, Spent, allowance, spend

_CALLS_TO_A_QUESTION = 30_000
# If the audit rejects this many counterexamples it will reject the rest, and each can be slow.
_MOST_DISPUTES = 5


class Evidence(NamedTuple):
    """Who proved a claim, in what cases, and at how many points it was then tested."""

    provers: tuple[str, ...]
    problems: list[Problem]
    points: int
    # Whether it holds an integral, a limit or an endless sum that was not shown to exist.
    open: bool


def decided(statement: Statement, wording: Wording = PYTHON) -> Evidence:
    """Return the evidence for a true claim, or raise `Refuted`, `Undecided` or `Valueless`."""
    judge, proved = _Judge(statement, wording), False
    try:
        with allowance():
            proved = judge.proves()
    except (Valueless, Undecided):
        raise
    except (Spent, *FAILURES):
        pass
    found = _audit.tested(statement, judge.starts or [{}])
    if found.failed_at is not None:
        at = {x: value for x, value in found.failed_at.items() if value.is_Rational}
        at = {x: at[x] for x in sp.ordered(judge.symbols & at.keys())}
        # With numbers for its parameters, a sum or limit that stayed open may close.
        there = (*statement.given, *(Fact(x, "=", value) for x, value in at.items()))
        if not sides_of([statement.claim]).has(AppliedUndef, sp.Indexed):
            with suppress(Spent, *FAILURES), allowance():
                _Judge(statement._replace(given=there), wording).prepare()
        raise Undecided(f"Numbers suggest that it is false {describe(at)}".strip() + ".")
    if found.valueless:
        raise Undecided(
            "As it is written, it had no value at any point that we tried. Look for a division "
            "by 0, or a derivative at a corner."
        )
    if not proved:
        raise Undecided(advice(statement.claim, judge.open or judge.problems, wording))
    still_open = any(map(_may_not_exist, [*judge.problems, *judge.lost]))
    return Evidence(tuple(sorted(judge.provers)), judge.problems, found.passed, still_open)


class _Judge:
    def __init__(self, statement: Statement, wording: Wording) -> None:
        self.statement, self.wording = statement, wording
        self.provers: set[str] = set()
        self.problems: list[Problem] = []
        self.open: list[Problem] = []
        self.lost: list[Problem] = []
        self.starts: list[Point] = []
        self.symbols: set[sp.Symbol] = set()
        self.disputes = 0

    def prepare(self) -> None:
        """Split the claim into cases, and try each at a few ordinary points."""
        claim, given, where = self.statement
        require_no_hidden_name(self.statement, self.wording.naming)
        require_no_corner(self.statement)
        claim = claim.mapped(lambda e: with_equations(e, where))
        facts = [fact.mapped(lambda e: spelled_out(e, where)) for fact in given]
        self.whole = Problem(claim, Case({}, tuple(facts)))
        self.symbols = {x for x in self.whole.symbols if x.is_Symbol}
        self.starts = list(witnesses(tuple(facts))) if facts else [{}]
        if not self.starts:
            raise Undecided(
                "We found no values at which the hypotheses all hold, so a proof might be empty. "
                "Try solving an equation among them for one of its symbols."
            )
        poles = []
        for case in cases(tuple(facts)):
            try:
                self.problems.append(prepared(claim, case))
            except Pole as pole:
                poles.append((pole, case))
        if not self.problems:
            raise poles[0][0]
        # A sum that cancels, or is differentiated away, must still have a value.
        steps = {spelled_out(s, where) for s in outermost(self.statement.claim.sides, where)}
        for step in sp.ordered(step for step in steps if not claim.sides.has(step)):
            self.lost += [prepared(Fact(step, "="), problem.case) for problem in self.problems]
        for problem in self.problems:
            trials = list(points(problem.symbols, ORDINARY[:2]))
            self.seek(problem, trials)
            if problem.case.values:
                self.starts += [problem.original(p) for p in trials if problem.allows(p)]
        if poles and claim.kind != "=":
            raise Undecided(
                "It divides by 0 at the closed end of a range. Try leaving that end out."
            )

    def proves(self) -> bool:
        self.prepare()
        self.open = self.problems
        # Most identities need none of their hypotheses, which would only make them longer.
        if self.whole.claim.kind == "=" and self.whole.case.facts and self.is_plain(self.whole):
            self.settle("SymPy", lambda problem: True)
        self.settle("SymPy", self.at_once)
        for problem in self.open:
            wider = points(problem.symbols, [*ORDINARY[2:], *EXTREME])
            self.seek(problem, chain(wider, map(problem.completed, landmarks(_gap(problem)))))
        # Z3 settles polynomial hypotheses outright, where our own search would be slow.
        facts = self.whole.case.facts
        early = facts and is_algebraic(sides_of([self.whole.claim, *facts]))
        if not early:
            self.settle("SymPy", self.by_search)
        if self.open and facts and self.by_z3_at_large():
            self.open, self.provers = [], {"Z3"}
        if early:
            self.settle("SymPy", self.by_search)
        self.settle("Z3", self.by_z3)
        self.settle("SymPy", self.by_long_search)
        return not self.open

    def settle(self, prover: str, method: Callable[[Problem], bool]) -> None:
        left = [problem for problem in self.open if not method(problem)]
        self.provers |= {prover} if len(left) < len(self.open) else set()
        self.open = left

    def is_plain(self, problem: Problem) -> bool:
        return not problem.claim.sides.has(*UNEVALUATED) and self.at_once(problem)

    @staticmethod
    def at_once(problem: Problem) -> bool:
        claim, gap = problem.claim, _gap(problem)
        if claim.kind != "=":
            forms = chain(plain_forms(gap), map(factored, [gap]))
            return any(evident(form, claim.kind == ">") for form in forms)
        return claim.left == claim.right or (0 in plain_forms(gap) and _finite(problem))

    @staticmethod
    def by_search(problem: Problem) -> bool:
        if problem.claim.kind != "=":
            return shown(_gap(problem), problem.claim.kind == ">")
        return _finite(problem) and vanishes(_gap(problem))

    def by_z3(self, problem: Problem) -> bool:
        claim, facts = problem.claim.mapped(rational), problem.case.facts
        if sides_of([claim, *facts]).has(*UNEVALUATED):
            return False
        answer = ask_z3(facts, but_not=claim)
        if answer.exists:
            self.seek(problem, [problem.completed(answer.point)])
        if answer.exists is False and facts and claim.kind == "=":
            # An identity that has a value nowhere fails nowhere.
            valued = [*facts, *(Fact(side, "real") for side in claim.sides)]
            return bool(ask_z3(valued).exists)
        return answer.exists is False

    def by_z3_at_large(self) -> bool:
        """Our ranges raise the degree, so Z3 first gets the inequalities as they were."""
        claim, (_, facts) = self.whole
        if self.by_z3(separated(self.whole)):
            return True
        with suppress(Valueless):
            solved = any(fact.relation == "=" for fact in facts)
            return solved and all(self.by_z3(prepared(claim, c)) for c in cases(facts, False))
        return False

    def by_long_search(self, problem: Problem) -> bool:
        if problem.claim.kind == "=":
            return False
        gap = simplest = _gap(problem)
        strict = problem.claim.kind == ">"
        for form in further_forms(gap):
            if evident(form, strict):
                return True
            if form == 0 and gap == problem.claim.gap:
                self.seek(problem, points(problem.symbols, ORDINARY), zero=True)
            simplest = min(simplest, form, key=sp.count_ops)
        # A much shorter form has shed terms that cancel. Otherwise start from the user's own.
        start = simplest if 2 * simplest.count_ops() < gap.count_ops() else gap
        if simplest != start and shown(simplest, strict):
            return True
        return thoroughly_shown(start, strict, self.step_by_z3)

    def step_by_z3(self, e: sp.Expr, strict: bool) -> bool:
        """Hand over a polynomial, such as the slope of a claim that is not one."""
        step = Fact(e, ">" if strict else ">=")
        spend(_CALLS_TO_A_QUESTION * is_algebraic(e))
        proved = is_algebraic(e) and ask_z3([], but_not=step, work=0.05).exists is False
        self.provers |= {"Z3"} if proved else set()
        return proved

    def seek(self, problem: Problem, trials: Iterable[Point], zero: bool = False) -> None:
        """Raise `Refuted` at the first point where the claim surely fails, as it was given too."""
        claim = problem.claim
        for point in trials if claim.left != claim.right or claim.kind == ">" else ():
            if self.disputes >= _MOST_DISPUTES:
                return
            sides: list[Any] = [enclose(side, point) for side in claim.sides]
            if None in sides:
                continue
            gap = sides[0] - sides[1] if claim.kind == "=" else enclose(claim.gap, point)
            if claim.kind == "=":
                false = bool(sign(gap))
            else:
                false = zero or (sign(gap) != 1 and holds(claim, point) is False)
            if not (false and problem.allows(point)) or not obeys(problem.original(point)):
                continue
            at = problem.original(point)
            if not _audit.disputes(self.statement, at, middle(gap) if sign(gap) else 0):
                raise _refuted(claim, at, sides, equal=not sign(gap))
            self.disputes += 1


def _may_not_exist(problem: Problem) -> bool:
    whole = problem.claim.sides
    return whole.has(sp.Limit, sp.Integral) or any(
        s.has(sp.oo, -sp.oo) for s in whole.atoms(*RANGED)
    )


def _gap(problem: Problem) -> sp.Expr:
    return problem.claim.mapped(rational).gap


def _finite(problem: Problem) -> bool:
    return not (_gap(problem).has(sp.nan) or any(side.is_infinite for side in problem.claim.sides))


def _refuted(claim: Fact, at: Point, sides: list[Any], equal: bool) -> Refuted:
    left, right = (middle(side) if sign(side) else sp.Float(0) for side in sides)
    digits = next((d for d in range(8, 70) if f"{left:.{d}g}" != f"{right:.{d}g}"), 8)
    left, right = (f"{side:.{8 if equal else digits}g}" for side in (left, right))
    if claim.kind == "=":
        found = f"the derived value is {left}, not {right}"
    elif claim.right == 0:
        found = "it equals 0" if equal else f"the value is {left}"
    else:
        found = "it equals 0" if equal else f"the left side is {left} and the right side is {right}"
    shared = sorted(name for name, count in Counter(x.name for x in at).items() if count > 1)
    found += f" (different variables share the name {', '.join(shared)})" if shared else ""
    error = Refuted(describe(at) + found)
    error.values, error.sides = named(at), (left, right)
    return error
