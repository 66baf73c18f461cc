"""The value of a formula that was typed, or given in SymPy."""

import cmath
import math
import re
from collections.abc import Callable, Mapping
from itertools import accumulate
from operator import truediv
from typing import Any

from vitalrates._algebra import Mistake, Node, Reader, Unclear, products, spelling, tokens
from vitalrates.answers._given import Unreadable, listed

Values = Mapping[str, float]

_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    "sqrt": cmath.sqrt,
    "exp": cmath.exp,
    "ln": cmath.log,
    "log": cmath.log,
    "log10": cmath.log10,
    "log2": lambda value: cmath.log(value, 2),
    "abs": abs,
}
_CONSTANTS = {"e": cmath.e, "E": cmath.e, "pi": cmath.pi}
_OPERATIONS: dict[str, Callable[..., complex]] = {
    "sum": lambda *terms: sum(terms),
    "product": lambda *factors: math.prod(factors),
    # Plain negation would put a root of -1 on the other side of the real line.
    "minus": lambda value: 0 - value,
    "ratio": truediv,
    "power": pow,
    "group": complex,
}
_UNREADABLE = "this could not be read, so check its brackets and signs"


def read(given: Any, names: Mapping[str, str]) -> tuple[set[str], Callable[[Values], complex]]:
    """Return the symbols that a formula uses, and its value as a function of theirs.

    `given` is text, a SymPy expression or a number. `names` maps each spelling to its symbol.
    """
    if not hasattr(given, "free_symbols"):
        used, formula = _typed(_without_tex(re.sub(r"^[^=]*=", "", str(given))), names)
        return used, lambda at: _value(formula, _CONSTANTS | {k: at[v] for k, v in names.items()})
    if unknown := sorted(str(s) for s in given.free_symbols if spelling(str(s)) not in names):
        raise _unexpected(unknown, names)
    symbols = {symbol: names[spelling(str(symbol))] for symbol in given.free_symbols}
    done = given.doit()
    return {*symbols.values()}, lambda at: complex(
        done.xreplace({symbol: at[name] for symbol, name in symbols.items()})
    )


def _unexpected(unknown: list[str], names: Mapping[str, str]) -> Unreadable:
    was = "was" if len(unknown) == 1 else "were"
    if names:
        advice = f"write it in {listed(dict.fromkeys(names.values()))} only"
    else:
        advice = f"use only numbers and {listed(_FUNCTIONS)}"
    return Unreadable(f"{listed(unknown)} {was} not expected, so {advice}")


def _without_tex(text: str) -> str:
    """Rewrite the TeX that the reader of formulas would not understand."""
    text = re.sub(r"\\(?:mathrm|text|operatorname)\{(\w+)\}", r"\1", re.sub(r"\\[,;:!]", " ", text))
    if re.search(r"\\sqrt *\[", text):
        raise Unreadable("write a root as a power, as in x^(1/3)")
    while found := re.search(r"\\[dt]?frac", text):
        top, rest = _argument(text[found.end() :])
        bottom, rest = _argument(rest)
        text = f"{text[: found.start()]}(({top})/({bottom})){rest}"
    return text


def _argument(text: str) -> tuple[str, str]:
    """Split off the start of the text: one digit, or whatever a pair of braces holds."""
    text = text.lstrip()
    if text[:1].isdigit():
        return text[0], text[1:]
    depths = accumulate((letter == "{") - (letter == "}") for letter in text)
    if end := next((at for at, depth in enumerate(depths) if depth <= 0), 0):
        return text[1:end], text[end + 1 :]
    raise Unreadable(r"write a fraction as \frac{a}{b} or as (a)/(b)")


def _typed(text: str, names: Mapping[str, str]) -> tuple[set[str], Node]:
    known, split, unknown = {*names, *_FUNCTIONS, *_CONSTANTS}, [], []
    for token in tokens(text):
        if token.kind != "word":
            split.append(token)
        elif ways := products(spelling(token.text), known):
            split += [token._replace(text=piece) for piece in ways[0]]
        else:
            unknown.append(token.text)
    if unknown:
        raise _unexpected(list(dict.fromkeys(unknown)), names)
    reader = Reader(split, _FUNCTIONS.keys() - names.keys(), len(text))
    try:
        formula = reader.formula()
        reader.finish()
    except Mistake as mistake:
        unreadable = "write abs(x) for |x|" if "|" in text else _UNREADABLE
        raise Unreadable(str(mistake) if isinstance(mistake, Unclear) else unreadable) from None
    return {names[token.text] for token in split if token.text in names}, formula


def _value(node: Node, at: Values) -> complex:
    if not node.parts:
        return complex(at[node.text] if node.kind == "name" else float(node.text))
    if node.kind == "call" and node.parts[1:]:
        raise Unreadable(f"give {node.text} one value" + ", or use log10" * (node.text == "log"))
    operation = _FUNCTIONS[node.text] if node.kind == "call" else _OPERATIONS[node.kind]
    return operation(*(_value(part, at) for part in node.parts))
