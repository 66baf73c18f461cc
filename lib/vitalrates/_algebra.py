"""Reads formulas as people type them, for answers and derivations. No text is run as Python."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

DEEPEST = 30
RELATIONS = ("=", "<", "<=", ">", ">=", "!=")
_SIGNS = {
    **dict(zip("−–‐‑×·⋅∙∗÷∕[]{}", "----*****//()()", strict=True)),
    **{"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "==": "="},
    **{"**": "^", r"\cdot": "*", r"\times": "*"},
}
_NAMED = ("word", "constant")
_WORDS = {"√": "sqrt", "∞": "inf"}
_TOKEN = re.compile(
    r"(?P<sign>\*\*|\\cdot|\\times|[<>=!]=)"
    r"|(?P<space>\\left|\\right|\b(?:sp|sympy|np|math)\.|[\s$\\\u200b\u2060\ufeff])"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    r"|(?P<word>[^\W\d]\w*(?:(?<=_)(?:\{\\?\w+\}|\\\w+))?|[√∞])"
    r"|(?P<other>.)",
    re.DOTALL,
)


class Mistake(ValueError):
    """Text cannot be read. `column` counts its characters from 1."""

    def __init__(self, cause: str, column: int) -> None:
        super().__init__(cause)
        self.column = column


class Unclear(Mistake):
    """Text could be read in more than one way."""


class Token(NamedTuple):
    """A number, a word or a sign. It is `joined` if no space parts it from the one before."""

    kind: str
    text: str
    column: int
    joined: bool = False


@dataclass(frozen=True, eq=False)
class Node:
    """A "number", "name", "constant" or "call", with its `text`, or an operation on `parts`.

    The operations are "sum", "minus", "product", "ratio", "power" and "group", for brackets.
    """

    kind: str
    parts: tuple["Node", ...] = ()
    text: str = ""
    column: int = 0


def spelling(name: str) -> str:
    """Return the one form that ``R_0``, ``R0`` and ``R₀`` share, or ``λ`` and ``lam``."""
    name = re.sub(r"[\\_{}]", "", unicodedata.normalize("NFKC", name))
    name = re.sub("[α-ω]", lambda letter: unicodedata.name(letter[0]).split()[-1].lower(), name)
    return re.sub("lambda|lamda|lmbda|lamb|lam", "lambda", name)


def tokens(text: str) -> list[Token]:
    """Cut the text into tokens, each with its column in the text as it was typed."""
    plain: list[tuple[str, int]] = []
    for raised, run in groupby(enumerate(text, 1), lambda pair: _is_raised(pair[1])):
        letters = [(c, at) for at, typed in run for c in unicodedata.normalize("NFKC", typed)]
        first, last = letters[0][1], letters[-1][1]
        plain += [("^", first), ("(", first), *letters, (")", last)] if raised else letters
    found, end = [], -1
    for match in _TOKEN.finditer("".join(letter for letter, _ in plain)):
        kind = "sign" if match.lastgroup == "other" else str(match.lastgroup)
        if kind != "space":
            meant = (_SIGNS | _WORDS).get(match[0], match[0]).replace("−", "-")
            found.append(Token(kind, meant, plain[match.start()][1], match.start() == end))
            end = match.end()
    return found


def _is_raised(letter: str) -> bool:
    return unicodedata.decomposition(letter).startswith("<super>")


def products(word: str, known: Collection[str]) -> list[list[str]]:
    """Return up to two ways to read a word such as ``lm`` as known names, longest names first."""
    longest = max(map(len, known), default=0)
    ways: dict[int, list[list[str]]] = {len(word): [[]]}
    for start in reversed(range(len(word))):
        ends = range(min(len(word), start + longest), start, -1)
        pieces = ((word[start:end], ways[end]) for end in ends if word[start:end] in known)
        ways[start] = [[piece, *rest] for piece, rests in pieces for rest in rests][:2]
    return ways[0] if word else []


class Reader:
    """Builds formulas from tokens, by the usual order of operations. Each word is one name."""

    def __init__(self, given: Sequence[Token], functions: Collection[str], length: int) -> None:
        self._left = [Token("end", "", length + 1), *reversed(given)]
        self._functions, self._depth = functions, 0

    @property
    def next(self) -> Token:
        return self._left[-1]

    def take(self, *wanted: str) -> Token | None:
        """Pass over the next token if it is one of these."""
        return self._left.pop() if self.next.text in wanted else None

    def finish(self) -> None:
        """Refuse whatever is left."""
        if self.next.kind != "end":
            raise self.unexpected()

    def unexpected(self) -> Mistake:
        kind, text, column, _ = self.next
        if kind == "end":
            return Mistake("the formula stops short", column)
        if kind == "number":
            return Mistake(f"put a sign, such as * or ^, before {text}", column)
        cause = (
            "this bracket was never opened" if text == ")" else f"“{text}” was not expected here"
        )
        return Mistake(cause + "; write abs(x) for |x|" * (text == "|"), column)

    def formula(self) -> Node:
        terms: list[Node] = []
        while (sign := self.take("+", "-")) or not terms:
            term = self._product()
            terms.append(
                Node("minus", (term,), "", sign.column) if sign and sign.text == "-" else term
            )
        return Node("sum", tuple(terms), "", terms[0].column) if terms[1:] else terms[0]

    def _product(self) -> Node:
        factors, divided, depth = [self._power()], False, self._depth
        while (sign := self.take("*", "/")) or self.next.kind in _NAMED or self.next.text == "(":
            if divided and not sign:
                cause = "a/b c can be read in two ways, so write a/(b c) or a/b * c"
                raise Unclear(cause, self.next.column)
            if divided := bool(sign and sign.text == "/"):
                self._deeper()
                factors = [Node("ratio", (_joined(factors), self._power()), "", factors[0].column)]
            else:
                factors.append(self._power())
        self._depth = depth
        return _joined(factors)

    def _power(self) -> Node:
        self._deeper()
        if sign := self.take("+", "-"):
            node = self._power()
            node = Node("minus", (node,), "", sign.column) if sign.text == "-" else node
        else:
            node = self._atom()
            node = Node("power", (node, self._power()), "", node.column) if self.take("^") else node
        self._depth -= 1
        return node

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > DEEPEST + 1:
            raise Mistake(f"this is nested more than {DEEPEST} deep", self.next.column)

    def _atom(self) -> Node:
        kind, text, column, _ = self.next
        if text == ")":
            raise Mistake("something is missing before this bracket", column)
        if kind not in (*_NAMED, "number") and text != "(":
            raise self.unexpected()
        self._left.pop()
        if text == "(":
            return Node("group", self._within(column, commas=False), "", column)
        if text not in self._functions:
            return Node("name" if kind == "word" else kind, (), text, column)
        if not (bracket := self.take("(")):
            raise Unclear(f"put brackets after {text}, as in {text}(2)", column)
        return Node("call", self._within(bracket.column, commas=True), text, column)

    def _within(self, opened: int, commas: bool) -> tuple[Node, ...]:
        parts = [self.formula()]
        while commas and self.take(","):
            parts.append(self.formula())
        if self.take(")"):
            return tuple(parts)
        if self.next.kind == "end" or (self.next.text in RELATIONS and not parts[1:]):
            raise Mistake("this bracket is never closed", opened)
        raise self.unexpected()


def _joined(factors: list[Node]) -> Node:
    return Node("product", tuple(factors), "", factors[0].column) if factors[1:] else factors[0]
