"""Reads a derivation's text into steps. Every mistake is found before anything is judged."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from vitalrates._algebra import RELATIONS, Mistake, Node, Reader, Token, spelling, tokens
from vitalrates._text import marked_encoding
from vitalrates.checks._derivation._sizes import Measure, measured
from vitalrates.checks._derivation._vocabulary import FUNCTIONS, Vocabulary

MOST_CHARACTERS, MOST_LINES, LONGEST_LINE = 100_000, 2000, 1000
# An editor shows a new line after each of these, so none may hide a claim inside prose.
_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_REORDERING = re.compile("[\u202a-\u202e\u2066-\u2069]")


class DerivationError(ValueError):
    """A derivation cannot be judged. `line` and `column` say where, counting from 1."""

    def __init__(self, cause: str, line: int = 0, column: int = 1) -> None:
        super().__init__(f"line {line}, column {column}: {cause}" if line else cause)
        self.line, self.column = line, column


class Chain(NamedTuple):
    """Formulas with a relation between each two, or one formula that is "real" or "whole"."""

    sides: tuple[Node, ...]
    relations: tuple[str, ...]
    symbols: frozenset[str]
    names: frozenset[str]


class Step(NamedTuple):
    """A line that is "prose", "given", "let" or a "claim". A claim may continue an earlier line."""

    number: int
    text: str
    kind: str
    prose: str = ""
    hypotheses: tuple[Chain, ...] = ()
    chain: Chain | None = None
    continues: "Step | None" = None


def decoded(source: str | bytes) -> str:
    """Return the text of a file as people save it, with plain line breaks."""
    if isinstance(source, bytes | bytearray):
        if len(source) > 4 * MOST_CHARACTERS + 4:
            raise DerivationError(f"a derivation may have at most {MOST_CHARACTERS:,} characters")
        content, marked = source, marked_encoding(bytes(source))
        try:
            source = content.decode(marked or "utf-8")
        except UnicodeDecodeError:
            source = content.decode(marked or "cp1252", "replace")
    if not isinstance(source, str):
        raise TypeError(f"text is a {type(source).__name__}; pass the derivation itself, as a str")
    if len(source) > MOST_CHARACTERS:
        raise DerivationError(f"a derivation may have at most {MOST_CHARACTERS:,} characters")
    return _BREAK.sub("\n", source.removeprefix("\ufeff"))


def steps(text: str) -> list[Step]:
    """Return each line that is not blank."""
    lines, reading = text.rstrip().split("\n"), _Reading()
    if len(lines) > MOST_LINES:
        raise DerivationError(f"a derivation may have at most {MOST_LINES:,} lines", MOST_LINES + 1)
    found: list[Step] = []
    for number, line in enumerate(lines, 1):
        try:
            found += reading.step(number, line)
        except Mistake as mistake:
            raise DerivationError(str(mistake), number, mistake.column) from None
    if not any(step.kind == "claim" for step in found):
        raise DerivationError("there is no claim to judge, such as “a = b” or “a < b”")
    return found


def _is_half(chain: Chain, place: int) -> bool:
    """Whether it is like “0 < a”, with the symbol in that place."""
    if chain.relations not in (("<",), ("<=",)):
        return False
    return chain.sides[place].kind == "name" and chain.sides[1 - place].kind == "number"


class _Reading:
    def __init__(self) -> None:
        self.vocabulary = Vocabulary()
        self.known: dict[str, Measure] = {}
        self.last: Step | None = None

    def step(self, number: int, line: str) -> Iterator[Step]:
        for column, letter in enumerate(line, 1):
            control = unicodedata.category(letter) in ("Cc", "Cs") and letter != "\t"
            if control or _REORDERING.match(letter):
                cause = f"this is the control character U+{ord(letter):04X}; save it as plain text"
                raise Mistake(cause, column)
        statement, marked, prose = line.partition("#")
        if len(statement) > LONGEST_LINE:
            raise Mistake(
                f"a statement may have at most {LONGEST_LINE:,} characters", LONGEST_LINE + 1
            )
        step = Step(number, line.strip(), "prose", prose.strip())
        if words := tokens(statement):
            step = self.statement(step, words, len(statement.rstrip()))
            self.last = step if step.chain else self.last
        if words or marked:
            yield step

    def statement(self, step: Step, words: list[Token], length: int) -> Step:
        # A phone puts a capital at the start of a line.
        opening = words[0].text.lower() if words[0].text[1:].islower() else ""
        if opening == "let":
            return self.let(step, words[1:], length)
        rest = words[1:] if opening in ("given", "if") else words
        reader = Reader(self.vocabulary.resolved(rest, opening == "given"), FUNCTIONS, length)
        for name in self.vocabulary.names.values():
            self.known.setdefault(name, Measure(frozenset({name})))
        hypotheses = self.hypotheses(reader) if opening in ("given", "if") else ()
        if opening == "given":
            reader.finish()
            return step._replace(kind="given", hypotheses=hypotheses)
        if opening == "if" and not reader.take("then"):
            raise Mistake("“then” was expected here", reader.next.column)
        continues = self.last if reader.next.text in RELATIONS else None
        if reader.next.text in RELATIONS and not self.last:
            raise Mistake("there is no earlier line for this one to continue", reader.next.column)
        first = continues.chain.sides[-1] if continues and continues.chain else reader.formula()
        column, chain = reader.next.column, self.chain(reader, first)
        reader.finish()
        if not chain.relations:
            raise Mistake("a claim needs =, <, <=, > or >=. Prose opens with #", column)
        if "!=" in chain.relations:
            raise Mistake("only a hypothesis can use !=. Claim < or > instead", column)
        return step._replace(kind="claim", hypotheses=hypotheses, chain=chain, continues=continues)

    def let(self, step: Step, words: list[Token], length: int) -> Step:
        if len(words) < 2 or words[0].kind != "word" or words[1].text != "=":
            column = words[min(1, len(words) - 1)].column if words else length + 1
            raise Mistake("write one name and its formula, as in “let Z = F + M”", column)
        if spelling(words[0].text) in self.vocabulary.names:
            cause = f"{words[0].text} already has a meaning. Choose a new name, or write “if”"
            raise Mistake(f"{cause} to fix its value for one line", words[0].column)
        reader = Reader(self.vocabulary.resolved(words[2:], False), FUNCTIONS, length)
        formula = reader.formula()
        reader.finish()
        measure, name = measured(formula, self.known), self.vocabulary.add(words[0])
        self.known[name] = measure._replace(names=measure.names | {name}, depth=measure.depth + 1)
        sides = (Node("name", (), name, words[0].column), formula)
        return step._replace(kind="let", chain=Chain(sides, ("=",), measure.symbols, measure.names))

    def hypotheses(self, reader: Reader) -> tuple[Chain, ...]:
        found: list[Chain] = []
        while not found or reader.take(","):
            chain = self.chain(reader, first := reader.formula())
            if not chain.relations and (word := reader.take("real", "whole")):
                chain = chain._replace(relations=(word.text,))
            if not chain.relations:
                cause = "say what holds of each symbol, as in “a > 0, x real, n whole”"
                raise Mistake(cause, first.column)
            if (
                found
                and _is_half(found[-1], 1)
                and _is_half(chain, 0)
                and chain.symbols.isdisjoint(found[-1].symbols)
            ):
                cause = "give each symbol both its ends, or write “a > 0, b < 1” for one end each"
                raise Mistake(f"“0 < a, b < 1” can be read in two ways: {cause}", first.column)
            found.append(chain)
        return tuple(found)

    def chain(self, reader: Reader, first: Node) -> Chain:
        sides, relations = [first], []
        while relation := reader.take(*RELATIONS):
            relations.append(relation.text)
            sides.append(reader.formula())
        measures = [measured(side, self.known, endless=True) for side in sides]
        symbols = frozenset().union(*(measure.symbols for measure in measures))
        names = frozenset().union(*(measure.names for measure in measures))
        return Chain(tuple(sides), tuple(relations), symbols, names)
