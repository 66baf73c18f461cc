"""A number as people type it: in any country's style, with a unit, or as a small expression.

The site's answers.js takes the same steps, and hands over to Python only at an expression.
"""

import cmath
import re
from typing import Any

from vitalrates.answers._given import Unreadable
from vitalrates.answers._units import Units, units
from vitalrates.answers._values import read

NOT_A_NUMBER = "this should be a number, such as 1324.2, 1.3e3 or exp(-0.5)"
_NO_UNIT = units("")
_WITH_A_WORD = r"[-+]?[\d.,' ]*\d(?:e[-+]?\d+)? ?/? ?(?!(?:e|pi)\b|[ex] ?[-+]?\d)[a-z%][^(]*"
_WITH_A_SIGN = r"(?=.*\d)(?:√|.+[^\w.,' ]).*"


def as_number(given: Any, allowed: Units = _NO_UNIT) -> float:
    """Return the value of a number or of text, in the unit wanted."""
    try:
        value = complex(_typed(given, allowed) if isinstance(given, str) else given)
    except Unreadable:
        raise
    except (TypeError, ValueError, ArithmeticError):
        raise Unreadable(NOT_A_NUMBER) from None
    # NumPy gives a real eigenvalue as a complex number.
    if not cmath.isfinite(value) or abs(value.imag) > 1e-9 * abs(value.real):
        raise Unreadable(NOT_A_NUMBER)
    return value.real


def _typed(text: str, allowed: Units) -> complex:
    text = re.sub("[−–]", "-", " ".join(text.lower().split()))
    text = re.sub(r"([\d)]) x (?=[\d(.])", r"\1*", re.sub("^[^=≈]*[=≈] ?", "", text))
    amount, size = _without_unit(text, allowed)
    above, slash, below = amount.partition("/")
    top, bottom = _plain(above), _plain(below if slash else "1")
    # In 1/2*10^3 the power of ten is no part of the divisor.
    if top is not None and bottom is not None and not re.search("[x×*·]", below):
        return size * top / bottom
    if re.fullmatch(_WITH_A_WORD, amount, re.ASCII):
        raise Unreadable(allowed.refusal)
    if not re.fullmatch(_WITH_A_SIGN, amount, re.ASCII):
        raise ValueError(text)
    return size * _expression(amount)


def _without_unit(text: str, allowed: Units) -> tuple[str, float]:
    for unit, size in allowed.sizes:
        if found := re.fullmatch(rf"(.*?[\d.)}}]) ?{unit}", text, re.ASCII):
            return found[1], size
    return text, 1


def _plain(text: str) -> float | None:
    text = re.sub(r" ?([-+]) ?", r"\1", re.sub(r" ?[x×*·] ?10(\^|\*\*)", "e", text.strip()))
    if not (found := re.fullmatch(r"([-+]?)([\d.,' ]+)(e[-+]?\d+)?", text, re.ASCII)):
        return None
    sign, digits, power = found.groups("")
    # A comma that could separate thousands does so. Any other is a decimal mark.
    if re.fullmatch(r"[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?", digits):
        digits = re.sub("[, ']", "", digits)
    elif re.fullmatch(r"[1-9]\d{0,2}([. ']\d{3})+,\d+", digits):
        digits = re.sub("[. ']", "", digits)
    try:
        return float(sign + digits.replace(",", ".") + power)
    except ValueError:
        return None


def _expression(text: str) -> complex:
    thousands = r"(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])"
    text = re.sub(thousands, lambda found: found[0].replace(",", ""), text)
    if re.search(r"\d,\d", text):
        raise Unreadable("in an expression, write a decimal mark as a point")
    return read(text, {})[1]({})
