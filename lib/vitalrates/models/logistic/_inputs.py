"""The allowed ranges of the model's arguments, and their layout for many stocks at once."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vitalrates._arguments import Array, broadcast
from vitalrates.models._rules import AMOUNT, POSITIVE, SHARE, number
from vitalrates.models._shape import SHAPE, WithShape

# Stocks handled at once: few enough that a year's arithmetic stays in the processor's cache.
BLOCK = 5_000

Selection = slice | NDArray[np.bool_] | NDArray[np.intp]

ARGUMENTS = WithShape(
    r=AMOUNT,
    z=SHAPE,
    before=SHARE,
    capacity=POSITIVE,
    depletion=SHARE,
    mnpl=number(above=np.exp(-1), below=1),
    kills=AMOUNT.per("year"),
    start=AMOUNT,
    abundance=POSITIVE,
    first_depletion=number(above=0, at_most=2),
)


def with_kills(kills: ArrayLike, **others: ArrayLike) -> tuple[Array, ...]:
    """Return the kills, and the other arguments broadcast with their leading axes.

    The kills come back with a row a year and a column a stock, or one column if all share it.
    """
    arrays = ARGUMENTS.each(kills=kills, **others)
    history = arrays.pop("kills")
    if history.ndim == 0:
        raise ValueError("kills is a single number; it must be a sequence with one value a year")
    *leading, years = history.shape
    *spread, stocks = broadcast(**arrays, **{"kills without its last axis": np.empty(leading)})
    if not leading:
        return history[:, np.newaxis], *spread
    return np.broadcast_to(history, (*stocks.shape, years)).reshape(stocks.size, years).T, *spread


def kills_of(by_year: Array, which: Selection) -> Array:
    """Return some stocks' columns of the kills that :func:`with_kills` laid out."""
    if by_year.shape[1] == 1:
        return by_year
    if isinstance(which, slice):
        return by_year[:, which]
    # Indexing would return the columns contiguous, and the passes want the rows so.
    return by_year.take(np.flatnonzero(which) if which.dtype == bool else which, axis=1)


def blocks(stocks: int) -> Iterator[slice]:
    """Split this many stocks into blocks."""
    return (slice(first, first + BLOCK) for first in range(0, stocks, BLOCK))
