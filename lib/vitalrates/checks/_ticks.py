"""A proved claim as its author wrote it, with all that it rests on, in TeX or in plain text."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from vitalrates.checks._advice import text
from vitalrates.checks._cases import declared
from vitalrates.checks._domain import unsettled
from vitalrates.checks._names import equations_in, held_fixed, reached, spelled_out
from vitalrates.checks._statement import Fact, Statement, sides_of
from vitalrates.checks._terms import Weight
from vitalrates.checks._typesetting import typeset, unweighted

# The letters that fit across a phone, and the most operations in a definition worth repeating.
_WIDTH, _SHORT = 36, 7
_TEX = {">=": r"\geq", "<=": r"\leq", "!=": r"\neq"}


class _Sign(str):
    """A relation, as against a word."""


class Tick(NamedTuple):
    """Each phrase is a list of formulas, signs and words."""

    claim: list[Any]
    phrases: list[list[Any]]

    @classmethod
    def bare(cls, claim: Fact) -> "Tick":
        return cls(_claim(claim), [])

    def latex(self) -> str:
        claim = rf"\checkmark \quad {_written(self.claim, _as_tex)}"
        if not self.phrases:
            return rf"$\displaystyle {claim}$"
        lines: list[list[Any]] = []
        for phrase in self.phrases:
            if lines and _width([*lines[-1], *phrase]) <= _WIDTH:
                lines[-1] += ["; ", *phrase]
            else:
                lines.append(list(phrase))
        small = "".join(rf" \\ \qquad {{\small {_written(line, _as_tex)}}}" for line in lines)
        return rf"$\displaystyle \begin{{array}}{{l}} \displaystyle {claim}{small} \end{{array}}$"

    def plain(self) -> str:
        claim, *phrases = (_written(phrase, _as_text) for phrase in (self.claim, *self.phrases))
        return f"{claim}, {'; '.join(phrases)}" if phrases else claim


def tick(statement: Statement, still_open: bool = False) -> Tick:
    claim, given, where = statement
    keys = reached(sides_of([claim, *given]), where)
    whole = sp.Tuple(sides_of([claim, *given]), *(where[key] for key in keys))
    names = _quantities(whole)

    def show(fact: Fact) -> Fact:
        return fact.mapped(lambda side: unweighted(side, names))

    spelled = sp.Tuple(
        *(spelled_out(side, where) for f in (*claim.entries(), *given) for side in f.sides)
    )
    free = (sides_of([claim, *given]).free_symbols | spelled.free_symbols) - {*where}
    free |= {x for weight in names for x in sp.Tuple(weight.low, weight.high).free_symbols}
    bounded = sides_of(given).free_symbols
    # What a name's formula is, the code shows. Repeating a long one would bury the hypotheses.
    long = {where[key]: key for key in keys if where[key].count_ops() > _SHORT}
    stated = (
        f._replace(left=long.get(f.left, f.left)) for f in given if f not in equations_in(where)
    )
    hypotheses = [
        *_declarations((free | whole.atoms(AppliedUndef)) - {*names, *where}, bounded),
        *(_range(show(Fact(w.low, "<", w.high)), x) for w, x in names.items()),
        *(_fact(show(fact)) for fact in stated),
    ]
    above = [key for key in keys if where[key] in long or Fact(key, "=", where[key]) == claim]
    definitions = [_fact(show(Fact(key, "=", where[key]))) for key in keys if key not in above]
    definitions += (
        [[*_listed([unweighted(key, names) for key in above]), " as above"]] if above else []
    )
    held = list(dict.fromkeys(y for _, y in held_fixed(statement)))
    entries = (statement._replace(claim=entry) for entry in claim.entries())
    partial = still_open or any(c.about != "count" for e in entries for c in unsettled(e))
    return Tick(
        _claim(show(claim)),
        [
            *_opened("for ", hypotheses),
            *_opened("with ", definitions),
            *([["holding ", *_listed(held), " fixed"]] if held else []),
            *([["where defined"]] if partial else []),
        ],
    )


def _quantities(whole: sp.Tuple) -> dict[Weight, sp.Symbol]:
    """Return a symbol for each range, primed if its name is taken. One at an end comes later."""
    weights = list(sp.ordered(whole.atoms(Weight)))
    for weight in weights:
        ends = sp.ordered(sp.Tuple(weight.low, weight.high).atoms(Weight))
        weights += list(ends)
    taken = {x.name for x in whole.atoms(sp.Symbol) if not isinstance(x, Weight)}
    names = {}
    for weight in reversed(dict.fromkeys(reversed(weights))):
        name = weight.name
        while name in taken:
            name += "'"
        taken.add(name)
        names[weight] = sp.Symbol(
            name, positive=(weight.low.is_nonnegative and weight.high.is_nonnegative) or None
        )
    return names


def _declarations(symbols: set[Any], bounded: set[Any]) -> Iterator[list[Any]]:
    """Yield what was declared, with like symbols together, as in "r, K > 0"."""
    labels = {x.base.label for x in symbols if isinstance(x, sp.Indexed)}
    groups: dict[tuple[str, ...], list[sp.Expr]] = {}
    for x in sorted(symbols - labels, key=lambda x: (str(x).lower(), str(x))):
        whole = "odd" if x.is_odd else "even" if x.is_even else "whole"
        kinds = tuple(fact.relation.replace("whole", whole) for fact in declared(x, x))
        # A hypothesis makes its symbols real, which is news only if they were not declared so.
        if x in bounded and kinds in ((), ("real",)):
            kinds = () if kinds else ("real",)
        groups.setdefault(kinds, []).append(x)
    groups.pop((), None)
    for kinds, alike in groups.items():
        words = [f"{kind} " for kind in kinds if kind.isalpha()]
        signs = [part for kind in kinds if not kind.isalpha() for part in (_Sign(kind), sp.S.Zero)]
        for start in range(0, len(alike), 6):
            yield [*words, *_listed(alike[start : start + 6]), *signs]


def _range(ends: Fact, x: sp.Symbol) -> list[Any]:
    low, high = ends.left, ends.right
    if low.is_infinite and high.is_infinite:
        return ["real ", x]
    if low.is_infinite or high.is_infinite:
        return _fact(Fact(x, "<", high) if low.is_infinite else Fact(x, ">", low))
    if (high - low).is_nonnegative:
        return [low, _Sign("<"), x, _Sign("<"), high]
    return [x, " between ", low, " and ", high]


def _claim(claim: Fact) -> list[Any]:
    same = claim.relation == "=" and typeset(claim.left) == typeset(claim.right)
    return ["both sides are ", claim.right] if same else _fact(claim)


def _fact(fact: Fact) -> list[Any]:
    if fact.relation.isalpha():
        return [fact.left, f" {fact.relation}"]
    return [fact.left, _Sign(fact.relation), fact.right]


def _listed(items: list[Any]) -> list[Any]:
    return [part for item in items for part in (", ", item)][1:]


def _opened(word: str, phrases: list[list[Any]]) -> list[list[Any]]:
    return [[word, *phrase] for phrase in phrases[:1]] + phrases[1:]


def _written(phrase: list[Any], write: Callable[[Any], str]) -> str:
    return "".join(map(write, phrase))


def _width(phrase: list[Any]) -> int:
    """Count letters and spaces, with one letter for a command such as a Greek one."""
    words = sum(len(part) + 2 * isinstance(part, _Sign) for part in phrase if isinstance(part, str))
    formulas = "".join(typeset(part) for part in phrase if not isinstance(part, str))
    return words + len(re.sub(r"\\[a-zA-Z]+", "x", re.sub(r"\\left|\\right|[ _^{}]", "", formulas)))


def _as_tex(part: Any) -> str:
    if isinstance(part, _Sign):
        return f" {_TEX.get(part, part)} "
    return rf"\text{{{part}}}" if isinstance(part, str) else typeset(part)


def _as_text(part: Any) -> str:
    if isinstance(part, str):
        return f" {part} " if isinstance(part, _Sign) else part
    return text(part) if isinstance(part, sp.Basic) else str(part)
