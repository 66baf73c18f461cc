"""Judges each claim of a derivation by itself, under the hypotheses that bear on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import sympy as sp

from vitalrates.checks._advice import Wording
from vitalrates.checks._deciding import Evidence, decided
from vitalrates.checks._derivation._formulas import Formulas, symbol
from vitalrates.checks._derivation._printing import Printer
from vitalrates.checks._derivation._reading import Chain, DerivationError, Step
from vitalrates.checks._domain import Condition, follows, require_no_corner, unsettled
from vitalrates.checks._names import held_fixed, spelled_out
from vitalrates.checks._problems import Contradiction, witnesses
from vitalrates.checks._statement import Fact, Refuted, Statement, Undecided
from vitalrates.checks._terms import Valueless
from vitalrates.checks._work import FAILURES, Spent, allowance

_WORDING = Wording(
    "add a hypothesis, with “given” or “if”",
    "name it with “let”",
    quotes_the_claim=False,
)
_NO_VALUE = "A side has no finite value: something in it divides by 0, or does not converge."
_TOO_MUCH = "This takes more work than one line is allowed. Try smaller steps, or smaller numbers."


@dataclass(frozen=True)
class Line:
    """The verdict on one claim.

    Attributes
    ----------
    line
        Its number in the text, from 1.
    verdict
        ``"proved"``, ``"refuted"`` or ``"undecided"``.
    text, understood
        The line as it was typed, and its claim with every product and left side written out.
    hypotheses
        Those that bear on its symbols.
    provided
        What a proof also assumes, such as that a divisor is not 0.
    by, points
        The provers that a proof took, and at how many points it was then tested with numbers.
    counterexample
        The value of each symbol at which the claim fails.
    message
        The verdict's grounds in a sentence, or what to try.
    """

    line: int
    verdict: Literal["proved", "refuted", "undecided"]
    text: str
    understood: str
    hypotheses: list[str]
    message: str
    provided: list[str] = field(default_factory=list)
    by: list[str] = field(default_factory=list)
    points: int = 0
    counterexample: dict[str, str] = field(default_factory=dict)


class Judged(NamedTuple):
    """A step, and for a claim its verdict with what that rests on, ready to be typeset."""

    step: Step
    line: Line | None = None
    hypotheses: Sequence[Chain] = ()
    provided: Sequence[Chain | str] = ()


class _Hypothesis(NamedTuple):
    chain: Chain
    facts: list[Fact]


class Judge:
    """Takes the steps in order, and keeps their hypotheses and names."""

    def __init__(self) -> None:
        self.formulas = Formulas(self._side)
        self.printer = Printer(self.formulas.sides)
        self._given: list[_Hypothesis] = []
        self._own: list[_Hypothesis] = []
        self._names: dict[str, Chain] = {}
        self._doubt = ""

    def judged(self, step: Step) -> Judged:
        self._own, doubt = [], self._doubt
        try:
            for chain in step.hypotheses:
                doubt = self._assume(chain, step.number) or doubt
            if step.chain:
                self.formulas.facts(step.chain)
        except DerivationError:
            raise
        except (Spent, *FAILURES):
            raise DerivationError("this has no real value, or is too large", step.number) from None
        if step.kind == "given":
            self._given, self._doubt = [*self._given, *self._own], doubt
        elif step.kind == "let" and step.chain:
            self._names[step.chain.sides[0].text] = step.chain
        elif step.chain:
            return self._claim(step, step.chain, doubt)
        return Judged(step)

    def _assume(self, chain: Chain, number: int) -> str:
        """Add a hypothesis, and say if it may be impossible. Raise an error if it surely is."""
        facts = self.formulas.facts(chain)
        with allowance():
            # To hold, it must have a value.
            needs = (c for fact in facts for c in unsettled(self._statement(fact, chain)))
            implied = [need.fact for need in needs if need.necessary and not need.inner]
            self._own.append(_Hypothesis(chain, [*facts, *implied]))
        try:
            with allowance():
                require_no_corner(self._statement(facts[0], chain))
            if _possible(self._statement(facts[0], chain)):
                return ""
        except Undecided as reason:
            return f"Line {number}: {reason}"
        except Contradiction:
            others = [self.printer.plain(h.chain) for h in self._bearing(chain.symbols)[:-1]]
            cause = f"{self.printer.plain(chain)} cannot hold"
            cause += f" together with {', '.join(others)}" if others else ""
            raise DerivationError(cause, number, chain.sides[0].column) from None
        return (
            f"We found no values at which the hypotheses up to line {number} all hold, so a proof "
            "might be empty. Try solving an equation among them for one of its symbols."
        )

    def _bearing(self, symbols: frozenset[str]) -> list[_Hypothesis]:
        """Return the hypotheses that are linked to these symbols. The others cannot matter."""
        every = [*self._given, *self._own]
        while True:
            found = [h for h in every if h.chain.symbols & symbols or h in self._own]
            if (wider := symbols.union(*(h.chain.symbols for h in found))) == symbols:
                return found
            symbols = wider

    def _statement(self, claim: Fact, chain: Chain) -> Statement:
        bearing = self._bearing(chain.symbols)
        names = sorted(chain.names.union(*(h.chain.names for h in bearing)))
        where = {symbol(name): self.formulas.of(self._names[name].sides[1]) for name in names}
        return Statement(claim, tuple(fact for h in bearing for fact in h.facts), where)

    def _side(self, x: sp.Symbol, end: sp.Expr) -> str:
        """A limit is one-sided if the hypotheses keep its variable on one side of its end."""
        symbols = frozenset(s.name for s in sp.Tuple(x, end).free_symbols)
        about = Chain((), (), symbols, symbols.intersection(self._names))
        names = about.names.union(*(self._names[name].names for name in about.names))
        _, given, where = self._statement(Fact(x, "real"), about._replace(names=names))
        with allowance():
            known = tuple(fact.mapped(lambda e: spelled_out(e, where)) for fact in given)
            end = spelled_out(end, where)
        sides = [s for s, sign in (("+", ">="), ("-", "<=")) if follows(Fact(x, sign, end), known)]
        return sides[0] if len(sides) == 1 else "+-"

    def _claim(self, step: Step, chain: Chain, doubt: str) -> Judged:
        hypotheses = [h.chain for h in self._bearing(chain.symbols)]
        about = (step.text, self.printer.plain(chain), [*map(self.printer.plain, hypotheses)])
        inherits = step.continues and step.continues.hypotheses and not step.hypotheses
        hint = f" The “if” of line {step.continues.number} does not carry over." if inherits else ""  # type: ignore[union-attr]
        proofs = []
        provided: dict[str, Chain | str] = {}
        for place, fact in enumerate(self.formulas.facts(chain) if not doubt else ()):
            link = Chain(chain.sides[place : place + 2], (fact.relation,), *chain[2:])
            which = f"In {self.printer.plain(link)}: " if chain.relations[1:] else ""
            try:
                evidence, provisos = self._link(self._statement(fact, chain))
                proofs.append(evidence)
                provided |= {
                    p if isinstance(p, str) else self.printer.plain(p): p for p in provisos
                }
            except Refuted as found:
                message, values = which + _in_words(found) + hint, dict(found.values)
                line = Line(step.number, "refuted", *about, message, counterexample=values)
                return Judged(step, line, hypotheses)
            except Undecided as reason:
                doubt = doubt or f"{which}{reason}{hint}"
            except Valueless:
                doubt = doubt or which + _NO_VALUE
            except (Spent, *FAILURES):
                doubt = doubt or which + _TOO_MUCH
        if doubt:
            return Judged(step, Line(step.number, "undecided", *about, doubt), hypotheses)
        by = list(dict.fromkeys(name for proof in proofs for name in proof.provers))
        points = min(proof.points for proof in proofs)
        tested = (
            f"tested at {points} point{'s' * (points > 1)}"
            if points
            else "beyond our numerical test"
        )
        message = f"By {' and '.join(by)}, and {tested}."
        line = Line(step.number, "proved", *about, message, list(provided), by, points)
        return Judged(step, line, hypotheses, list(provided.values()))

    def _link(self, statement: Statement) -> tuple[Evidence, list[Chain | str]]:
        """Judge one relation where it has a real value, then ask whether that is everywhere."""
        with allowance():
            needs, held = unsettled(statement), self._held_fixed(statement)
        outer = [need for need in needs if not need.inner]
        assumed = (
            *statement.given,
            *(need.fact for need in outer if need.about in ("real", "count")),
        )
        try:
            _possible(statement._replace(given=(*statement.given, *(n.fact for n in outer))))
        except Contradiction:
            lacking = " and ".join(self.printer.plain(self.formulas.chain(n.fact)) for n in outer)
            raise Undecided(f"It has no value: that needs {lacking}, which cannot be.") from None
        evidence = _proof(statement.claim, assumed, tuple(statement.where.items()))
        provisos: list[Chain | str] = list(self._provisos(statement, needs))
        provisos += ["that the other symbols stay fixed in the calculus"] if held else []
        provisos += ["that each endless sum, integral and limit exists"] if evidence.open else []
        return evidence, provisos

    def _held_fixed(self, statement: Statement) -> bool:
        """An equation on the line says where to look. A standing one may be meant as a name."""
        own = [fact for hypothesis in self._own for fact in hypothesis.facts]
        standing = tuple(fact for fact in statement.given if fact not in own)
        for x, y in held_fixed(statement._replace(given=standing)):
            raise Undecided(
                f"It is not clear whether {y} varies with {x}. If it does, name it with “let”. If "
                "it is held fixed, move the equation from “given” to an “if” on this line."
            )
        subjects = [fact.left for fact in own if fact.relation == "="]
        return any(x not in subjects for x, _ in held_fixed(statement))

    def _provisos(self, statement: Statement, needs: list[Condition]) -> list[Chain]:
        """Return what the proof assumed. To have no real value somewhere is more than a proviso."""
        provisos, lacking, place = [], [], ""
        for need in needs:
            chain = self.formulas.chain(need.fact)
            if need.about != "real":
                provisos.append(chain)
                continue
            if need.inner:
                raise Undecided(
                    f"It has a real value only if {self.printer.plain(chain)} throughout its sum, "
                    "integral or limit, which we could not show. Try adding a hypothesis."
                )
            try:
                decided(statement._replace(claim=need.fact), _WORDING)
            except Refuted as outside:
                lacking.append(self.printer.plain(chain))
                place = _at(outside)
            except (Undecided, Valueless):
                provisos.append(chain)
        if lacking:
            raise Undecided(
                f"It holds where it has a real value, but it has none{place}. Try a hypothesis "
                f"that makes {' and '.join(lacking)}."
            )
        return provisos


@lru_cache(maxsize=2000)
def _proof(claim: Fact, given: tuple[Fact, ...], names: tuple[Any, ...]) -> Evidence:
    """Proofs are kept, since a writer changes one line and then checks the whole text again."""
    return decided(Statement(claim, given, dict(names)), _WORDING)


def _possible(statement: Statement) -> bool:
    """Whether the hypotheses are seen to hold together. Raise `Contradiction` if they cannot."""
    facts = statement.given
    try:
        with allowance():
            spelled = (fact.mapped(lambda e: spelled_out(e, statement.where)) for fact in facts)
            return bool(witnesses(tuple(spelled)))
    except Contradiction:
        raise
    except (Spent, *FAILURES):
        return False


def _at(found: Refuted) -> str:
    return f" at {', '.join(f'{name} = {value}' for name, value in found.values)}" * bool(
        found.values
    )


def _in_words(found: Refuted) -> str:
    left, right = (_short(side) for side in found.sides or ())
    sides = (
        f"both sides are {left}"
        if left == right
        else f"the left side is {left} and the right side is {right}"
    )
    return f"A{_at(found)[2:]}, {sides}." if found.values else f"{sides.capitalize()}."


def _short(number: str) -> str:
    digits, e, power = number.partition("e")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + e + power
