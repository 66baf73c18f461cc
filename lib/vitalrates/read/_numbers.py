"""Stage 5, numbers: the value of each needed cell, under one decimal mark for the whole table."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from vitalrates.read._cells import BLANK, MARKS, Cell, ReadError, fault, is_missing, parse, quoted
from vitalrates.read._columns import Columns
from vitalrates.read._groups import Where, how_to_choose

Array = NDArray[np.float64]
Cells = list[list[Cell]]
AS_ZERO = ". If it means none, pass missing_as_zero=True"


class Noted:
    """A result that also names its file, and lists what was skipped or converted."""

    source: str = ""
    notes: tuple[str, ...] = ()


Result = TypeVar("Result", bound=Noted)


@dataclass
class Numbers(Columns):
    """The columns with their `values`, of shape (columns, rows), and their decimal `mark`.

    A missing value is NaN until :meth:`require` has judged whether it matters.
    """

    values: Array
    mark: str

    def require(self, which: int, needed: Any = True, remedy: str = "") -> Array:
        """Return a column, with 0 for a missing value in a row where it is not `needed`."""
        for place in np.flatnonzero(np.isnan(self.values[which]) & needed)[:1]:
            cell = self.cells(which)[place]
            cause = fault(cell, self.mark, self.grid.missing)
            raise self.error(place, which, cause + (remedy if BLANK.fullmatch(str(cell)) else ""))
        return np.nan_to_num(self.values[which])

    def in_order(self, what: str, where: Where | None, add_up: str = "", once: bool = True) -> Self:
        """Sort the rows by their age or year, which should come only `once`."""
        keys, order = self.values[0], np.argsort(self.values[0], kind="stable")
        for place in np.flatnonzero(once & (np.diff(keys[order]) == 0))[:1]:
            first, second = order[place : place + 2]
            cause = f"{keys[first]:.15g} is repeated; it is also in row {self.rows[first].number}"
            copy = f"If this row is a copy, pass {self.leave_out(second)}"
            advice = how_to_choose(self.grid, self.rows, self.indices, where or {}, add_up)
            raise self.error(second, 0, f"{what} {cause}. {advice or copy + add_up}")
        if (np.diff(order) < 0).any():
            self.grid.notes.append(f"Sorted the rows by {what}.")
        return replace(self, rows=[self.rows[i] for i in order], values=self.values.take(order, 1))


def read_numbers(
    columns: Columns, cells: Cells, decimal: str | None, build: Callable[[Numbers], Result]
) -> Result:
    """Return what `build` makes of the cells, which are given column by column.

    Where "1,234" leaves the decimal mark open, the file is ambiguous unless `build` refuses
    exactly one of the two readings.
    """
    if decimal not in (None, *MARKS):
        raise ValueError(f'decimal is {decimal!r}; it must be "." or ","')
    distinct = list(dict.fromkeys(chain.from_iterable(zip(*cells, strict=True))))
    marks, doubtful = (decimal, "") if decimal else _marks(distinct, columns.grid.delimiter)

    def error(cell: Cell, cause: str) -> ReadError:
        place, which = min((c.index(cell), i) for i, c in enumerate(cells) if cell in c)
        return columns.error(place, which, cause)

    def reading(mark: str) -> Numbers:
        known = {cell: parse(cell, mark) for cell in distinct}
        for cell, value in known.items():
            if value is None and is_missing(cell):
                known[cell] = math.nan
            elif value is None or not 0 <= value < math.inf:
                raise error(cell, fault(cell, mark, columns.grid.missing))
        values = np.fromiter(map(known.get, chain(*cells)), float).reshape(len(cells), -1)
        grid = replace(columns.grid, notes=list(columns.grid.notes))
        if doubtful:
            grid.notes.append(f"Read {quoted(doubtful)} as {known[doubtful]:g}, which alone fits.")
        return Numbers(grid, columns.rows, columns.indices, columns.totals, values, mark)

    results = []
    for numbers in map(reading, marks):
        try:
            result = build(numbers)
        except ReadError:
            if doubtful:
                continue
            raise
        result.source, result.notes = numbers.grid.name, tuple(dict.fromkeys(numbers.grid.notes))
        results.append(result)
    if len(results) != 1:
        both = " or ".join(f"{parse(doubtful, mark):g}" for mark in marks)
        remedy = 'Pass decimal="." for the first or decimal="," for the second'
        raise error(doubtful, f"{quoted(doubtful)} could be {both}. {remedy}")
    return results[0]


def _marks(cells: list[Cell], delimiter: str | None) -> tuple[str, str]:
    """Return the first decimal mark that a cell needs, or else both and a cell that fits both."""
    doubtful = ""
    for cell in cells:
        if isinstance(cell, str) and not cell.isdigit():
            point, comma = parse(cell, "."), parse(cell, ",")
            if (point is None) != (comma is None):
                return "." if comma is None else ",", ""
            # A program that puts commas between cells writes 1.234 with a decimal point.
            if point != comma and ("," in cell or delimiter != ","):
                doubtful = doubtful or cell
    return ".," if doubtful else ".", doubtful
