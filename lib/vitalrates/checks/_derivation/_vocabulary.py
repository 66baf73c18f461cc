"""The names that a derivation has introduced, and what each word on a line then means."""

import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import groupby, pairwise

from vitalrates._algebra import RELATIONS, Mistake, Token, products, spelling

# Each function's arguments, as the error for a wrong number of them gives them.
FUNCTIONS = {
    **{name: [f"{name}(x)"] for name in ("exp", "ln", "log", "sqrt", "abs")},
    **{name: [f"{name}(a, b)"] for name in ("min", "max")},
    "diff": ["diff(f, x)", "diff(f, x, 2)"],
    "sum": ["sum(f, k, from, to)"],
    "integral": ["integral(f, x, from, to)"],
    "limit": ["limit(f, x, to)"],
}
BINDING = ("sum", "integral", "limit")
KEYWORDS = ("given", "let", "if", "then", "real", "whole")
CONSTANTS = ("e", "pi", "inf")
GREEK = {spelling(letter): letter for letter in "αβγδεζηθικλμνξπρστυφχψω"}
# Words that people reach for, and what the format has in their place.
_INSTEAD = {
    **dict.fromkeys(("integer", "int", "natural"), "“n whole”, and “n >= 0” if you mean that too"),
    **dict.fromkeys(("oo", "infinity", "infty"), "inf"),
    **dict.fromkeys(("and", "where", "for"), "a comma between hypotheses"),
    **dict.fromkeys(("positive", "negative", "in"), "a range, as in “0 < x < 1”"),
}
# These would let two symbols look like one.
_LOOK_LATIN = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο"


class Vocabulary:
    """Maps each spelling to the name as it was first typed."""

    def __init__(self) -> None:
        self.names: dict[str, str] = {}

    def add(self, token: Token) -> str:
        """Introduce a name, and return it."""
        if token.kind != "word":
            raise Mistake("a name was expected here", token.column)
        name = _checked(token)
        if spelling(name) in (*FUNCTIONS, *KEYWORDS, "inf"):
            raise Mistake(f"{name} has a meaning of its own, so choose another name", token.column)
        return self.names.setdefault(spelling(name), name)

    def resolved(self, line: list[Token], declaring: bool) -> list[Token]:
        """Return the tokens with each word as names. If `declaring`, a new word is introduced."""
        indices, edge, found = Vocabulary(), Token("sign", "", 0), []
        for token in _indices(line):
            indices.add(token)
        for token in _constants_as_symbols(line, self.names) if declaring else ():
            self.add(token)
        for before, token, after in zip([edge, *line], line, [*line[1:], edge], strict=False):
            known = indices.names | self.names
            if token.kind == "number":
                _check_number(token, known)
            if token.kind != "word" or token.text in KEYWORDS:
                found.append(token._replace(kind="keyword") if token.kind == "word" else token)
                continue
            if token.text in _INSTEAD and spelling(token.text) not in known:
                cause = f"“{token.text}” is no word of the format. Write {_INSTEAD[token.text]}"
                raise Mistake(cause, token.column)
            if declaring and _is_new(token, before, after, known):
                known[spelling(token.text)] = self.add(token)
            for word in _words(token, after, known):
                kind = "constant" if word in CONSTANTS and word not in known else "word"
                found.append(token._replace(kind=kind, text=known.get(word, word)))
                token = token._replace(joined=True)
        _refuse_functions(found)
        _refuse_loose_powers(found)
        return found


def _readings(token: Token, after: Token, known: dict[str, str]) -> list[list[str]]:
    name = _checked(token)
    word = spelling(name)
    if word in (*known, *FUNCTIONS, *CONSTANTS):
        return [[word]]
    # A word may end in a function or in e only if it goes on as they would, as Ne^(-M) does.
    endings = {"(": [*FUNCTIONS], "^": ["e"]}.get(after.text, [])
    ways = [] if "_" in name or word in GREEK else products(word, {*known, *endings})
    return [way for way in ways if all(piece in known for piece in way[:-1])]


def _words(token: Token, after: Token, known: dict[str, str]) -> list[str]:
    """Return the spelling of each name in a word, which may be a product such as rN."""
    ways = _readings(token, after, known)
    if not ways:
        raise Mistake(_unknown(_checked(token), after, known), token.column)
    if ways[1:]:
        one, other = (" ".join(known.get(word, word) for word in way) for way in ways)
        cause = f"{token.text} can be read as “{one}” or “{other}”, so add a space"
        raise Mistake(cause, token.column)
    return ways[0]


def _is_new(token: Token, before: Token, after: Token, known: dict[str, str]) -> bool:
    """Whether a word in a hypothesis is a new symbol. Refuse one that may be something else."""
    ways, name = _readings(token, after, known), token.text
    first = f"write “{name} real” first"
    if ways and not ways[0][1:]:
        return False
    if after.text in ("real", "whole"):
        return True
    if ways:
        product = " ".join(known.get(word, word) for word in ways[0])
        cause = f"for a product write “{product}”, and for a new symbol {first}"
        raise Mistake(f"{name} can be read in two ways: {cause}", token.column)
    # Otherwise “x > 0 and y > 0” would be about a symbol called “and”.
    in_product = {before.kind, after.kind} & {"word", "number"} or after.text == "("
    if in_product and name.isalpha() and len(name) > 1 and spelling(name) not in GREEK:
        cause = (
            f"{name} is no word of the format, and commas part hypotheses. For a symbol, {first}"
        )
        raise Mistake(cause, token.column)
    return True


def _constants_as_symbols(line: list[Token], known: dict[str, str]) -> Iterator[Token]:
    """Yield e or pi where a hypothesis is about it alone, as “0 < e < 1” is."""
    for _, run in groupby(line, lambda token: token.text == ","):
        part = list(run)
        words = [token for token in part if token.kind == "word" and token.text not in KEYWORDS]
        for before, token, after in zip([None, *part], part, [*part[1:], None], strict=False):
            if spelling(token.text) not in CONSTANTS[:2] or spelling(token.text) in known:
                continue
            if not all(t is None or t.text in (*RELATIONS, *KEYWORDS) for t in (before, after)):
                continue
            if words == [token]:
                yield token
            elif after:
                cause = f"if {token.text} is a symbol, write “{token.text} real” first"
                raise Mistake(f"{cause}; if it is the constant, put it last", token.column)


def _check_number(token: Token, known: dict[str, str]) -> None:
    if re.match(r"0[0-9]", token.text):
        cause = f"{token.text} opens with a 0; write it with no commas or spaces"
        raise Mistake(cause, token.column)
    for letter in {"e", "E"} & {*token.text} & known.keys():
        cause = f"{token.text} could be a power of ten or hold your {letter}; use * or 10^"
        raise Mistake(cause, token.column)


def _checked(token: Token) -> str:
    name = re.sub(r"[\\{}]", "", token.text)
    for letter in name:
        script = unicodedata.name(letter, "").split(" ")[0]
        if not letter.isascii() and (script not in ("LATIN", "GREEK") or letter in _LOOK_LATIN):
            about = unicodedata.name(letter, "this letter").lower()
            raise Mistake(
                f"a name cannot hold {letter} ({about}); use a Latin letter", token.column
            )
    if name.startswith("_") or name.endswith("_"):
        raise Mistake("a subscript must be letters or digits, as in N_t or N_next", token.column)
    return name


def _unknown(name: str, after: Token, known: dict[str, str]) -> str:
    if after.text == "(" and after.joined and len(name) > 2:
        return f"{name} is not a function here. The functions are {', '.join(FUNCTIONS)}"
    if name[0] in "d∂" and spelling(name[1:]) in known:
        return f"no given or let has named {name}. For a derivative, write diff(f, x)"
    alike = [known[word] for word in known if word.lower() == spelling(name).lower()]
    alike = alike or [known[word] for word in get_close_matches(spelling(name), known, 1)]
    guess = f" Did you mean {alike[0]}?" if alike else ""
    return f"no given or let has named {name}.{guess} To name it, write “given {name} real”"


def _indices(line: list[Token]) -> Iterator[Token]:
    """Yield the variable of each sum, integral and limit. It is used before it is named."""
    # For each open bracket: whether its next comma comes before such a variable.
    waiting: list[bool] = []
    for before, token, after in zip([line[0], *line], line, line[1:], strict=False) if line else ():
        if token.text == "(":
            waiting.append(before.text.endswith(BINDING))
        elif token.text == ")" and waiting:
            waiting.pop()
        elif token.text == "," and waiting and waiting[-1]:
            waiting[-1] = False
            yield after


def _refuse_loose_powers(line: list[Token]) -> None:
    """Some would read e^-Mt as exp(-M t), and the rules of algebra as t exp(-M)."""
    for place in (place for place, token in enumerate(line) if token.text == "^"):
        signed = any(token.text in "+-" for token in line[place + 1 : place + 2])
        for power, after in pairwise(line[place + 1 + signed :][:2]):
            factor = after.kind in ("word", "constant") or (
                after.text == "(" and power.kind == "word"
            )
            if (
                factor
                and power.kind != "sign"
                and power.text not in FUNCTIONS
                and (signed or after.joined)
            ):
                cause = "it is not clear where this power ends, so put it in brackets or add a *"
                raise Mistake(cause, after.column)


def _refuse_functions(line: list[Token]) -> None:
    """N(t) would be read as N times t, which is seldom what is meant."""
    for name, opening, inside, closing in zip(line, line[1:], line[2:], line[3:], strict=False):
        called = name.kind == "word" and name.text not in FUNCTIONS and opening.joined
        if called and (opening.text, closing.text) == ("(", ")"):
            raise Mistake(
                f"{name.text} is not a function. Write {name.text}*{inside.text} for a product. "
                "Name a formula with “let”, and fix a symbol's value with “if”",
                name.column,
            )
