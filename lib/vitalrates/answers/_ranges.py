"""The ranges of a formula's symbols, and the points in them at which formulas are compared."""

import math
import random
import re
from collections.abc import Mapping

from vitalrates._algebra import spelling
from vitalrates.answers._given import Unreadable, listed
from vitalrates.answers._values import Values, read

_COUNT = 40
# On an open side, a symbol lies from a hundredth to a hundred away from its bound.
_REACH = 100


def points(given: str, names: Mapping[str, str]) -> list[Values]:
    """Return fixed points that spread over ranges such as ``"r > 0, 0 < p < r, x real"``.

    `names` maps each spelling to its symbol. With no ranges, each symbol is from 0.1 to 0.9.
    """
    symbols = list(dict.fromkeys(names.values()))
    clauses = given.split(",") if given else [f"0.1 < {symbol} < 0.9" for symbol in symbols]
    found: list[dict[str, float]] = [{} for _ in range(_COUNT)]
    known: dict[str, str] = {}
    for clause in clauses:
        low, name, high = _sides(clause)
        symbol = names.get(spelling(name), name)
        try:
            bounds = [read(side, known)[1] if side else None for side in (low, high)]
        except Unreadable as reason:
            raise ValueError(f"in the range “{clause.strip()}”, {reason}") from None
        for point, share in zip(found, _shares(symbol), strict=True):
            least, most = (bound(point).real if bound else None for bound in bounds)
            point[symbol] = _between(least, most, share)
        known |= {spelt: same for spelt, same in names.items() if same == symbol}
    if missing := [symbol for symbol in symbols if symbol not in found[0]]:
        raise ValueError(f"given has no range for {listed(missing)}")
    return [*found]


def _sides(clause: str) -> tuple[str, str, str]:
    """Return a range's lower bound, symbol and upper bound. A bound that it lacks is empty."""
    match [piece.strip() for piece in re.split(r"([<>])=?| (?=real *$)", clause) if piece]:
        case [name, "real"]:
            return "", name, ""
        case [name, ">", low] if name.isidentifier():
            return low, name, ""
        case [name, "<", high] if name.isidentifier():
            return "", name, high
        case [low, "<", name, "<", high]:
            return low, name, high
    raise ValueError(f"write “{clause.strip()}” as x > a, x < b, a < x < b or x real")


def _shares(symbol: str) -> list[float]:
    """Return one share from each of equal steps between 0 and 1, in the symbol's own order."""
    draw = random.Random(symbol).random
    steps = sorted(range(_COUNT), key=lambda _: draw())
    return [(step + 0.1 + 0.8 * draw()) / _COUNT for step in steps]


def _between(low: float | None, high: float | None, share: float) -> float:
    away = _REACH ** (2 * share - 1)
    if low is None:
        return 2 * math.sinh(math.log(away)) if high is None else high - away
    if high is None:
        return low + away
    if low >= high:
        raise ValueError(f"a range from {low:g} to {high:g} is empty")
    return low + share * (high - low)
