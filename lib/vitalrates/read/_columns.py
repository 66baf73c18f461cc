"""Stage 4, columns: the cells that a reader needs, without the notes and totals among them.

A row that shows any sign of being data is data, so that a mistyped one is reported, not skipped.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from vitalrates.read import _words as words
from vitalrates.read._cells import BLANK, CODED, Cell, ReadError, is_number, parse, quoted, text
from vitalrates.read._grid import MAX_ROWS, TOO_MANY_ROWS, Grid, Row
from vitalrates.read._groups import Where, filled_down, kept, matches
from vitalrates.read._spills import check_widths
from vitalrates.read._table import Table, is_header

Codes = Sequence[str | float] | str | float


@dataclass
class Columns:
    """Rows of data, and the grid's columns that are needed from them. The first names the row."""

    grid: Grid
    rows: list[Row]
    indices: list[int]
    totals: list[Row]

    def error(self, place: int, which: int, cause: str) -> ReadError:
        return self.grid.error(cause, self.rows[place].number, self.indices[which])

    def refuse(self, faulty: ArrayLike, which: int, cause: str) -> None:
        """Refuse the first of the rows that are `faulty`, with its cell in place of "{cell}"."""
        for place in np.flatnonzero(faulty)[:1]:
            cell = quoted(self.cells(which)[place])
            raise self.error(place, which, cause.replace("{cell}", cell))

    def signed(self, which: int) -> list[bool]:
        return [text(cell).endswith("%") for cell in self.cells(which)]

    def heading(self, which: int) -> str:
        return self.grid.headers.get(self.indices[which], "")

    def label(self, which: int) -> str:
        return self.grid.column(self.indices[which])

    def leave_out(self, place: int) -> str:
        return self.grid.without(self.rows[place].number, self.rows[place].number)

    def cells(self, which: int, missing_as_zero: bool = False) -> list[Cell]:
        column = self.indices[which]
        cells = [row.at(column) for row in self.rows]
        blanks = {cell for cell in set(cells) if missing_as_zero and BLANK.fullmatch(text(cell))}
        for blank in sorted(map(text, blanks)):
            self.grid.notes.append(f"Took {quoted(blank) if blank else 'empty cells'} as 0.")
        return [0.0 if cell in blanks else cell for cell in cells] if blanks else cells

    def note_units(self, which: int) -> None:
        """Say so if the header gives a unit that is not years or animals."""
        if words.UNIT.search(self.heading(which)[:200]):
            self.grid.notes.append(f"Left {self.label(which)} in its own units.")

    def keys(self, meaning: Callable[[str], float | None]) -> list[Cell]:
        """Return the ages or years, with the `meaning` of each that is written in another way."""
        keys = self.cells(0)
        # Such as the -9999 that ends a table, or the 30 of a setting below the years.
        stray = re.compile(r"-|\d\d?([.,]\d\d?)?$" if words.A_YEAR.match(text(keys[0])) else "-")
        for place, cell in enumerate(keys):
            value = cell if is_number(cell) else meaning(text(cell))
            if value is None or stray.match(text(cell)):
                problem = "is not a number" if value is None else "is no year or age of this table"
                cause = f"{quoted(cell)} {problem}, yet the row looks like data"
                if cell == "" and place:
                    cause = "the cell is empty. If it repeats the one above, pass fill_down=True"
                raise self.error(place, 0, f"{cause}. To skip it, pass {self.leave_out(place)}")
            keys[place] = value
        return keys


def as_codes(missing: Codes) -> list[str]:
    return [str(code) for code in np.atleast_1d(np.array(missing, object))]


def mark_missing(grid: Grid, rows: list[Row], columns: Iterable[int], missing: Codes) -> None:
    """Replace the codes in these cells. "-1" also stands for -1.0 and -1,0."""
    grid.missing = as_codes(missing)
    for code, row, column in product(grid.missing, rows, columns):
        cell, value = row.at(column), parse(code, ".")
        same = value is not None and value in (parse(cell, "."), parse(cell, ","))
        if cell != "" and (same or matches(cell, code)):
            row.cells[column] = CODED
            grid.notes.append(f"Took {quoted(code)} as missing.")


def select_columns(
    table: Table, columns: list[int], where: Where | None, missing: Codes, fill_down: bool | None
) -> Columns:
    grid, roles, above, header, below = table
    for place, column in enumerate(columns):
        if column in columns[:place]:
            option = roles[place].option if place < len(roles) else "the error"
            raise grid.error(f"this cannot also be {option}", header.number, column)
    for row in above:
        if all(is_number(row.at(column)) for column in columns):
            cause = f"these numbers lie above the header in row {header.number}. To skip them"
            raise grid.error(f"{cause}, pass {grid.without(1, header.number - 1)}", row.number)
    mark_missing(grid, below, columns[1:], missing)
    rows, totals, notes = _sorted_out(table, columns)
    if grid.delimiter:
        check_widths(grid, len(header.cells or rows[0].cells), rows, columns)
    wanted = chosen_groups(table, where)
    if fill_down:
        worded = {*grid.headers} - {*table.numeric(grid.headers), *columns}
        rows = filled_down(rows, {columns[0], *wanted, *worded})
    if wanted:
        rows = kept(grid, rows, wanted, ask=fill_down is None)
    grid.skipped(above, "above the header")
    grid.skipped(notes, "text, not data")
    grid.skipped(totals, "a total or an average")
    grid.left_out(sorted({*grid.headers, *rows[0].filled()} - {*columns, *wanted}))
    totals = [row for row in totals if all(matches(row.at(c), wanted[c]) for c in wanted)]
    return Columns(grid, rows, columns, totals)


def chosen_groups(table: Table, where: Where | None) -> dict[int, object]:
    if not isinstance(where, Mapping | None):
        raise ValueError(f'where is {where!r}; it must be a dict such as {{"sex": "F"}}')
    return {table.column(words.Role("where", (), name)): v for name, v in (where or {}).items()}


def _sorted_out(table: Table, columns: list[int]) -> tuple[list[Row], list[Row], list[Row]]:
    """Return the rows of data, the totals and the notes."""
    grid, rows, totals, notes = table.grid, list[Row](), list[Row](), list[Row]()
    for row in table.below:
        if is_number(row.at(columns[0])):
            rows.append(row)
        elif rows and is_header(row, table.roles):
            first, both = grid.without(row.number), grid.without(row.number, row.number)
            remedy = f"Read the first with {first}, or if it only goes on, pass {both}"
            raise grid.error(f"a second table starts here. {remedy}", row.number)
        elif words.is_total(row, columns[0]):
            totals.append(row)
        else:
            (rows if words.is_data(row, columns) else notes).append(row)
    if not rows:
        raise grid.error("there are no rows of numbers below this header", table.header.number)
    if _is_unlabelled_total(rows[-1], rows[:-1], columns):
        totals.append(rows.pop())
    if len(rows) > MAX_ROWS:
        raise grid.error(TOO_MANY_ROWS)
    # Words in every needed cell, between two rows of data, stand where a row was lost.
    inside = [row for row in notes if rows[0].number < row.number < rows[-1].number]
    lost = [row for row in inside if "" not in map(row.at, columns) and not words.is_remark(row)]
    numbers = [row.number for row in rows[1:]]
    grid.gap = next((one + 1 for one, following in pairwise(numbers) if following > one + 1), 0)
    return sorted(rows + lost), totals, notes


def _is_unlabelled_total(row: Row, rows: list[Row], columns: list[int]) -> bool:
    """Say whether a row with no age or year holds exactly the sums of the rows above it."""

    def adds_up(column: int, mark: str) -> bool:
        terms = [part for earlier in rows if (part := parse(earlier.at(column), mark))]
        return len(terms) > 2 and math.isclose(parse(row.at(column), mark) or 0, sum(terms))

    filled = [column for column in columns if row.at(column) != ""]
    unlabelled = bool(filled) and columns[0] not in filled
    return unlabelled and any(all(adds_up(column, mark) for column in filled) for mark in ".,")
