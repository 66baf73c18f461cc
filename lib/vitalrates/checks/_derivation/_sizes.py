"""Checks a formula's names and arguments, and refuses at once one that is too large to judge."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple

from vitalrates._algebra import Mistake, Node
from vitalrates.checks._derivation._vocabulary import BINDING, FUNCTIONS

MOST_DIGITS, LARGEST, HIGHEST_POWER, HIGHEST_ORDER, LAST_TERM = 30, 1e100, 1000, 10, 10_000
MOST_PARTS, DEEPEST_IN_FULL = 5000, 100
_VALUES: dict[str, Callable[..., float]] = {
    "sum": lambda *terms: sum(terms),
    "product": lambda *factors: math.prod(factors),
    "minus": operator.neg,
    "ratio": operator.truediv,
    "power": math.pow,
    "group": float,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
}


class Measure(NamedTuple):
    """A formula with its names spelled out: its free symbols, its names, its size and any value."""

    symbols: frozenset[str] = frozenset()
    names: frozenset[str] = frozenset()
    parts: int = 1
    depth: int = 0
    value: float | None = None


def measured(node: Node, known: Mapping[str, Measure], endless: bool = False) -> Measure:
    """Measure a formula, given each name's measure. If `endless`, it may be inf or -inf."""
    if node.kind == "number":
        digits = node.text.lower().partition("e")[0].replace(".", "")
        if len(digits) > MOST_DIGITS:
            raise Mistake(f"a number may have at most {MOST_DIGITS} digits", node.column)
        # Even 0 may not have a vast power of ten, which would be worked out.
        _bounded(float(node.text) or float("1" + node.text.lstrip("0.")), True, node)
        return Measure(value=float(node.text))
    if node.kind in ("name", "constant"):
        return _name(node, known, endless)
    if node.kind == "call":
        _check_call(node, known)
    if node.text in BINDING:
        body, index, *ends = node.parts
        inside = measured(body, {**known, index.text: Measure(frozenset({index.text}))})
        parts = [inside._replace(symbols=inside.symbols - {index.text})]
        parts += [measured(end, known, endless=True) for end in ends]
        if node.text == "limit" and index.text in parts[1].symbols:
            raise Mistake(f"{index.text} cannot tend to a formula that holds it", ends[0].column)
    else:
        signed = endless and node.kind in ("minus", "group")
        parts = [measured(part, known, signed) for part in node.parts]
    if node.text in (*BINDING, "diff"):
        _refuse_subscripts(node.parts[1], parts[0])
    whole = Measure(
        frozenset().union(*(part.symbols for part in parts)),
        frozenset().union(*(part.names for part in parts)),
        1 + sum(part.parts for part in parts),
        (node.kind != "group") + max(part.depth for part in parts),
        _value(node, [part.value for part in parts]),
    )
    if whole.parts > MOST_PARTS or whole.depth > DEEPEST_IN_FULL:
        limits = f"over {MOST_PARTS:,} parts, or is nested over {DEEPEST_IN_FULL} deep"
        raise Mistake(f"with its names spelled out, this has {limits}", node.column)
    return whole


def _name(node: Node, known: Mapping[str, Measure], endless: bool) -> Measure:
    if node.kind == "name":
        if node.text not in known:
            cause = f"{node.text} has a meaning only inside its sum, integral or limit"
            raise Mistake(cause, node.column)
        return known[node.text]
    if node.text == "inf" and not endless:
        cause = "inf can only be an end of a sum, integral or limit, or a whole side"
        raise Mistake(cause, node.column)
    return Measure(value=None if node.text == "inf" else getattr(math, node.text))


def _check_call(node: Node, known: Mapping[str, Measure]) -> None:
    forms, count = FUNCTIONS[node.text], len(node.parts)
    several = node.text in ("min", "max") and count > 1
    if not several and count not in (form.count(",") + 1 for form in forms):
        raise Mistake(f"write {' or '.join(forms)}", node.column)
    if node.text in (*BINDING, "diff"):
        x, order = node.parts[1], node.parts[-1]
        free = node.text == "diff" and x.text not in known
        if x.kind != "name" or free:
            raise Mistake(f"{node.text} needs a symbol here, as in {forms[0]}", x.column)
        if x.text in known and known[x.text].names:
            cause = f"{x.text} is a short name for a formula, and {node.text} needs a symbol here"
            raise Mistake(cause, x.column)
        orders = [str(n) for n in range(1, HIGHEST_ORDER + 1)]
        if node.text == "diff" and count == 3 and order.text not in orders:
            raise Mistake(f"the order must be a number from 1 to {HIGHEST_ORDER}", order.column)


def _refuse_subscripts(x: Node, inside: Measure) -> None:
    for name in sorted(name for name in inside.symbols if name.partition("_")[2] == x.text):
        raise Mistake(
            f"{name} is one symbol, and does not vary with {x.text}. Give it a formula with “let”, "
            "or use another letter",
            x.column,
        )


def _value(node: Node, values: list[float | None]) -> float | None:
    if node.kind == "power" and abs(values[1] or 0) > HIGHEST_POWER:
        raise Mistake(f"a power may be at most {HIGHEST_POWER:,} in size", node.parts[1].column)
    if node.text == "sum" and any(abs(end or 0) > LAST_TERM for end in values[1:]):
        raise Mistake(f"a sum may run to {LAST_TERM:,}, to a symbol or to inf", node.column)
    if None in values or node.text in (*BINDING, "diff"):
        return None
    try:
        value = _VALUES[node.text or node.kind](*values)
    except OverflowError:
        value = math.inf
    except (ValueError, ZeroDivisionError):
        # Having no value is for the prover to report.
        return None
    scaled = node.text == "exp" or (node.kind in ("product", "ratio", "power") and all(values))
    return _bounded(value, scaled, node)


def _bounded(value: float, nonzero: bool, node: Node) -> float:
    if abs(value) > LARGEST * 1.001 or (nonzero and abs(value) * 1.001 < 1 / LARGEST):
        raise Mistake("a number must lie between 1e-100 and 1e100 in size, or be 0", node.column)
    return value
