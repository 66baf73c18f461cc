"""Writes a formula out as it was understood, in plain text or in MathML, which needs no script."""

import re
from collections.abc import Iterator, Mapping
from html import escape
from string import digits

from vitalrates._algebra import Node, spelling
from vitalrates.checks._derivation._reading import Chain
from vitalrates.checks._derivation._vocabulary import GREEK

_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_CONSTANTS = {"e": '<mi mathvariant="normal">e</mi>', "pi": "<mi>π</mi>", "inf": "<mi>∞</mi>"}
_TALL = ("diff", "sum", "integral", "limit")


class Printer:
    """`sides` says from which side each one-sided limit is taken."""

    def __init__(self, sides: Mapping[Node, str]) -> None:
        self.sides = sides

    def plain(self, chain: Chain) -> str:
        first, *others = map(self._text, chain.sides)
        pairs = zip(chain.relations, others or [""], strict=True)
        return " ".join([first, *(part for pair in pairs for part in pair)]).strip()

    def _text(self, node: Node) -> str:
        parts = [self._text(part) for part in node.parts]
        if node.kind == "sum":
            return " + ".join(parts[:1]) + "".join(
                f" - {text[1:]}" if part.kind == "minus" else f" + {text}"
                for part, text in zip(node.parts[1:], parts[1:], strict=True)
            )
        if node.kind in ("call", "group"):
            return f"{node.text}({', '.join(parts)}{self.sides.get(node, '')})"
        if node.kind == "minus":
            return f"-{parts[0]}"
        return {"product": "*", "ratio": "/", "power": "^"}.get(node.kind, "").join(
            parts
        ) or node.text

    def mathml(self, chain: Chain, continued: bool = False) -> str:
        """A browser cannot break a formula, so each term is one of its own."""
        pieces = [] if continued else list(self._terms(chain.sides[0], ""))
        if chain.relations[0].isalpha():
            return f"{_math(''.join(pieces))}&nbsp;{chain.relations[0]}"
        for relation, side in zip(chain.relations, chain.sides[1:], strict=True):
            pieces += self._terms(side, _infix(escape(_SIGNS.get(relation, relation))))
        return "<wbr>".join(map(_math, pieces))

    def _terms(self, node: Node, sign: str) -> Iterator[str]:
        for place, term in enumerate(node.parts if node.kind == "sum" else [node]):
            if place:
                sign = _infix("−" if term.kind == "minus" else "+")
                term = term.parts[0] if term.kind == "minus" else term
            yield sign + (self._enclosed(term) if place and _signed(term) else self._row(term))

    def _row(self, node: Node) -> str:
        return f"<mrow>{getattr(self, f'_{node.kind}')(node)}</mrow>"

    def _bare(self, node: Node) -> str:
        """Where the layout shows the grouping, brackets are left out."""
        return self._bare(node.parts[0]) if node.kind == "group" else self._row(node)

    def _enclosed(self, node: Node, ends: str = "()") -> str:
        return _fenced(self._bare(node), ends)

    def _number(self, node: Node) -> str:
        figures, _, power = node.text.lower().partition("e")
        ten = f"<mo>×</mo><msup><mn>10</mn><mn>{power.lstrip('+').replace('-', '−')}</mn></msup>"
        return f"<mn>{figures}</mn>{ten if power else ''}"

    def _constant(self, node: Node) -> str:
        return _CONSTANTS[node.text]

    def _name(self, node: Node) -> str:
        base, _, below = node.text.partition("_")
        if not below:
            base, below = base.rstrip(digits), base[len(base.rstrip(digits)) :]
        return f"<msub>{_letters(base)}{_letters(below)}</msub>" if below else _letters(base)

    def _sum(self, node: Node) -> str:
        return "".join(self._terms(node, ""))

    def _minus(self, node: Node) -> str:
        (part,) = node.parts
        return '<mo form="prefix">−</mo>' + (
            self._enclosed(part) if _signed(part) else self._row(part)
        )

    def _group(self, node: Node) -> str:
        return self._enclosed(node)

    def _product(self, node: Node) -> str:
        written = ""
        for place, factor in enumerate(node.parts):
            # A derivative or a sum would seem to reach over the factors that follow it.
            reaches = (
                factor.text in _TALL and factor.kind == "call" and factor is not node.parts[-1]
            )
            if place:
                written += _times(node.parts[place - 1], factor)
            written += (
                self._enclosed(factor)
                if reaches or (place and _signed(factor))
                else self._row(factor)
            )
        return written

    def _ratio(self, node: Node) -> str:
        return f"<mfrac>{''.join(map(self._bare, node.parts))}</mfrac>"

    def _power(self, node: Node) -> str:
        base, power = node.parts
        plain = base.kind in ("name", "constant", "group") or (
            base.kind == "number" and "e" not in base.text.lower()
        )
        return (
            f"<msup>{self._row(base) if plain else self._enclosed(base)}{self._bare(power)}</msup>"
        )

    def _call(self, node: Node) -> str:
        body, *others = node.parts
        if node.text == "sqrt":
            return f"<msqrt>{self._bare(body)}</msqrt>"
        if node.text == "abs":
            return self._enclosed(body, "||")
        if node.text not in _TALL:
            inside = "<mo>,</mo>".join(map(self._bare, node.parts))
            return f"<mi>{node.text.replace('log', 'ln')}</mi>{_fenced(inside, '()')}"
        x, *ends = map(self._bare, others)
        term = self._enclosed(body) if body.kind == "sum" or _signed(body) else self._row(body)
        if node.text == "sum":
            first = f"<mrow>{x}<mo>=</mo>{ends[0]}</mrow>"
            return f"<munderover><mo>∑</mo>{first}{ends[1]}</munderover>{term}"
        if node.text == "integral":
            step = f'<mspace width="0.17em"></mspace><mi mathvariant="normal">d</mi>{x}'
            return f"<msubsup><mo>∫</mo>{''.join(ends)}</msubsup>{term}{step}"
        if node.text == "limit":
            side = self.sides.get(node, "").replace("-", "−")
            end = f"<msup>{ends[0]}<mo>{side}</mo></msup>" if side else ends[0]
            towards = f"<mrow>{x}<mo>→</mo>{end}</mrow>"
            return f'<munder><mo rspace="0.17em">lim</mo>{towards}</munder>{term}'
        d = '<mi mathvariant="normal">∂</mi>'
        top, bottom = (f"<msup>{part}{ends[0]}</msup>" if ends else part for part in (d, x))
        if body.kind == "name":
            return f"<mfrac><mrow>{top}{term}</mrow><mrow>{d}{bottom}</mrow></mfrac>"
        return f"<mfrac>{top}<mrow>{d}{bottom}</mrow></mfrac>{self._enclosed(body)}"


def _times(left: Node, right: Node) -> str:
    """A dot shows a product that might be taken for a longer number, or for a function."""
    right = right.parts[0] if right.kind == "power" else right
    called = (
        left.kind == "name"
        and right.kind == "group"
        and right.column == left.column + len(left.text)
    )
    return "<mo>·</mo>" if called or right.kind == "number" else '<mspace width="0.17em"></mspace>'


def _letters(name: str) -> str:
    tag = "mn" if name.isdigit() else "mi"
    return f"<{tag}>{escape(GREEK.get(spelling(name), name))}</{tag}>"


def _signed(node: Node) -> bool:
    return node.kind == "minus" or (node.kind == "product" and _signed(node.parts[0]))


def _infix(sign: str) -> str:
    return f'<mo form="infix" lspace="0.25em" rspace="0.25em">{sign}</mo>'


def _fenced(inside: str, ends: str) -> str:
    stretchy = ' stretchy="false"' * (not re.search("<mfrac|<munder|<msubsup", inside))
    return f"<mrow><mo{stretchy}>{ends[0]}</mo>{inside}<mo{stretchy}>{ends[1]}</mo></mrow>"


def _math(inside: str) -> str:
    return f'<math displaystyle="true">{inside}</math>'
