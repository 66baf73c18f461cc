"""The checks of the first release, whose seals are hashes of the answer on a logarithmic scale."""

from __future__ import annotations

import contextlib
import hashlib
import math
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import Any

from vitalrates._algebra import spelling
from vitalrates.answers._formulas import NO_VALUE, lacking
from vitalrates.answers._given import RIGHT, SIGN, WRONG, Feedback, Unreadable, flattened, is_blank
from vitalrates.answers._numbers import NET_GROWTH, PERCENTAGE
from vitalrates.answers._typed_numbers import as_number
from vitalrates.answers._values import Values, read

_FORMULA_TOLERANCE = 1e-9
_POINTS = range(1, 4)
# A seal depends on the names of its symbols, and some questions called these by others.
_SEALED_AS = {"r": "r_max", "lam": "lambda", "S0": "S_0", "Sa": "S_a"}


def check(name: str, sealed: str, expects: str, rtol: float = 0.005) -> Feedback:
    """Say whether the caller's variable `name` holds the right answer.

    Parameters
    ----------
    name
        The variable to look at: a number, a SymPy expression, or a sequence of either.
    sealed
        What :func:`seal` gave for the right answer.
    expects
        What the answer is, in words.
    rtol
        A number within this share of the right one passes; one twice as far away fails.
    """
    answer = sys._getframe(1).f_globals.get(name)
    if is_blank(answer):
        return Feedback(False, f"Not answered yet. Set {name} to {expects}, then run this cell.")
    wanted, parts = sealed.split("-"), flattened(answer)
    if len(parts) != len(wanted):
        size = "one number or formula" if len(wanted) == 1 else f"{len(wanted)} values"
        return Feedback(False, f"Not yet: {name} should be {expects} ({size}).")
    verdicts = [_verdict(*both, wanted, expects, rtol) for both in zip(parts, wanted, strict=True)]
    wrong = {position: said for position, said in enumerate(verdicts, start=1) if said != RIGHT}
    if not wrong:
        return Feedback(True, "Right.")
    if len(wanted) == 1:
        why = "" if wrong[1] == WRONG else f" {name}: {wrong[1]}."
        return Feedback(False, f"Not yet: {name} should be {expects}.{why}")
    why = "".join(f" Value {position}: {v}." for position, v in wrong.items() if v != WRONG)
    positions = ", ".join(map(str, wrong))
    return Feedback(False, f"Not yet: look again at value {positions} of {name}.{why}")


def seal(answer: Any, rtol: float = 0.005) -> str:
    """Return the text with which :func:`check` recognises this answer."""
    return "-".join(_digest(*_measure(part, rtol), 0) for part in flattened(answer))


def _verdict(part: Any, digest: str, digests: list[str], expects: str, rtol: float) -> str:
    # Whatever its symbols are called, what was right is right.
    with contextlib.suppress(TypeError, ValueError):
        if _matches(digest, *_measure(part, rtol)):
            return RIGHT
    symbols, symbolic = _named_in(expects), bool(getattr(part, "free_symbols", None))
    try:
        if symbols and (symbolic or isinstance(part, str)):
            return _formula_verdict(part, digest, symbols)
        if symbolic:
            return WRONG
        return _number_verdict(as_number(part), digest, digests, rtol)
    except Unreadable as reason:
        return str(reason)


def _named_in(expects: str) -> list[str]:
    """Return the symbols that end a phrase such as "a formula in r, z and p"."""
    named = re.search(r"\b(?:in|terms of|symbols) ((?:\w+, )*\w+ and \w+)$", expects)
    return re.split(", | and ", named[1]) if named else []


def _number_verdict(value: float, digest: str, digests: list[str], rtol: float) -> str:
    if _matches(digest, value, rtol):
        return RIGHT
    if any(_matches(other, value, rtol) for other in digests):
        return "this fits another place, so they may be swapped"
    if _matches(digest, value, rtol, steps=6):
        return f"close, but it must be within {100 * rtol:g}%, so keep more digits"
    slips = [(-value, SIGN), (value / 100, PERCENTAGE)]
    # Nearer to 0 than the tolerance, any number plus 1 would pass for a growth rate of 1.
    slips += [(1 + value, NET_GROWTH)] * (4 * rtol < abs(value) < 0.1)
    return next((said for meant, said in slips if _matches(digest, meant, rtol)), WRONG)


def _formula_verdict(part: Any, digest: str, symbols: list[str]) -> str:
    for names in _namings(symbols):
        used, formula = read(part, names)
        value = _fingerprint(formula, names.values())
        for sign, said in (1, RIGHT), (-1, SIGN):
            if math.isfinite(value) and _matches(digest, sign * value, _FORMULA_TOLERANCE):
                return said
    absent = [symbol for symbol in symbols if names[spelling(symbol)] not in used]
    return lacking(absent) if absent else WRONG


def _namings(symbols: list[str]) -> Iterator[dict[str, str]]:
    """Yield each way in which the seal may have named these symbols, the question's own first."""
    choices = [dict.fromkeys([symbol, _SEALED_AS.get(symbol, symbol)]) for symbol in symbols]
    for chosen in product(*choices):
        yield {spelling(n): name for ns, name in zip(choices, chosen, strict=True) for n in ns}


def _measure(part: Any, rtol: float) -> tuple[float, float]:
    """Return the number that stands for a part in its seal, and the tolerance on that."""
    if symbols := getattr(part, "free_symbols", None):
        names, done = [str(symbol) for symbol in symbols], part.doit()
        value = _fingerprint(
            lambda at: complex(done.xreplace({s: at[str(s)] for s in symbols})), names
        )
        return value, _FORMULA_TOLERANCE
    return float(part), rtol


def _fingerprint(formula: Callable[[Values], complex], symbols: Iterable[str]) -> float:
    """Combine a formula's values at the seals' three points, where symbols are between 0 and 1."""
    try:
        values = [
            formula({s: 0.1 + 0.8 * zlib.crc32(f"{s} {point}".encode()) / 2**32 for s in symbols})
            for point in _POINTS
        ]
    except Unreadable:
        raise
    except (TypeError, ValueError, ArithmeticError, RecursionError):
        raise Unreadable(NO_VALUE) from None
    return sum(point * (v.real + v.imag) for point, v in zip(_POINTS, values, strict=True))


def _matches(digest: str, value: float, rtol: float, steps: int = 1) -> bool:
    return any(_digest(value, rtol, shift) == digest for shift in range(-steps, steps + 1))


def _digest(value: float, rtol: float, shift: int) -> str:
    if not math.isfinite(value):
        raise ValueError(f"an answer must be finite, not {value}")
    step = math.floor(math.log(abs(value)) / -math.log1p(-rtol)) + shift if value else 0
    return hashlib.sha256(f"{(value > 0) - (value < 0)} {step}".encode()).hexdigest()[:8]
