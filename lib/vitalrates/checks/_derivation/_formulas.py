"""Turns what was read into SymPy's terms, just as it was written: x/x is not yet 1."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from vitalrates._algebra import Node
from vitalrates.checks._derivation._reading import Chain
from vitalrates.checks._statement import Fact

_CONSTANTS = {"e": sp.E, "pi": sp.pi, "inf": sp.oo}
_power = partial(sp.Pow, evaluate=False)
_product = partial(sp.Mul, evaluate=False)
_BUILDERS: dict[str, Callable[..., sp.Expr]] = {
    "sum": partial(sp.Add, evaluate=False),
    "product": _product,
    "power": _power,
    "group": lambda inside: inside,
    "minus": lambda a: -a if a.is_Number else _product(-1, a),
    "ratio": lambda a, b: _product(a, _power(b, -1)),
}
_CALLS: dict[str, Callable[..., sp.Expr]] = {
    **{name: partial(sp.log, evaluate=False) for name in ("ln", "log")},
    "exp": partial(sp.exp, evaluate=False),
    "abs": partial(sp.Abs, evaluate=False),
    "min": partial(sp.Min, evaluate=False),
    "max": partial(sp.Max, evaluate=False),
    "sqrt": lambda a: _power(a, sp.S.Half),
    "diff": lambda f, x, order=1: sp.Derivative(f, (x, order)),
    "sum": lambda f, *limits: sp.Sum(f, limits),
    "integral": lambda f, *limits: sp.Integral(f, limits),
}


class Formulas:
    """`side` says from where a symbol can near a limit's end: "+", "-" or "+-"."""

    def __init__(self, side: Callable[[sp.Symbol, sp.Expr], str]) -> None:
        self.side = side
        self.sides: dict[Node, str] = {}
        self._built: dict[Node, sp.Expr] = {}
        self._nodes: dict[sp.Expr, Node] = {}

    def facts(self, chain: Chain) -> list[Fact]:
        sides = [self.of(side) for side in chain.sides]
        return list(map(Fact, sides, chain.relations, sides[1:] or [sp.S.Zero]))

    def chain(self, fact: Fact) -> Chain:
        """Return a fact about parts of what was written, in their written form."""
        sides = [fact.left] if fact.relation.isalpha() else [fact.left, fact.right]
        return Chain(tuple(map(self._node, sides)), (fact.relation,), frozenset(), frozenset())

    def of(self, node: Node) -> sp.Expr:
        if node not in self._built:
            self._built[node] = self._new(node)
            self._nodes.setdefault(self._built[node], node)
        return self._built[node]

    def _new(self, node: Node) -> sp.Expr:
        if node.kind == "number":
            return sp.Rational(node.text)
        if node.kind == "constant":
            return _CONSTANTS[node.text]
        if node.kind == "name":
            return symbol(node.text)
        parts = [self.of(part) for part in node.parts]
        if node.text != "limit":
            return (_CALLS[node.text] if node.kind == "call" else _BUILDERS[node.kind])(*parts)
        side = "+-" if parts[2].is_infinite else self.side(*parts[1:])
        self.sides |= {node: side} if side != "+-" else {}
        return sp.Limit(*parts, side)

    def _node(self, e: sp.Expr) -> Node:
        if e in self._nodes:
            return self._nodes[e]
        if e.is_Number:
            return Node("minus", (self._node(-e),)) if e < 0 else Node("number", (), str(e))
        return Node("sum", tuple(map(self._node, e.args)))


def symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name, real=True)
