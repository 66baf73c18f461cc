"""A kill history: one number for each year."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vitalrates._arguments import with_plain_help
from vitalrates.read._bytes import Source
from vitalrates.read._cells import DATE, listed, parse, text
from vitalrates.read._columns import Codes, select_columns
from vitalrates.read._grid import MAX_ROWS, Grid
from vitalrates.read._groups import Where, check_addable, check_joinable, totals_among
from vitalrates.read._numbers import AS_ZERO, Array, Noted, Numbers, read_numbers
from vitalrates.read._rivals import TOTAL, quantities, sole_column, spaced
from vitalrates.read._table import Table, load_table
from vitalrates.read._words import SUM, VALUES, YEAR

LAST_YEAR = 10**9
_SEASON = re.compile(r"(\d{4}) ?[-–—/_] ?(\d{1,4})")
_ADD_UP = ". If each row is a separate part of one stock's kill, pass sum_by_year=True"


@with_plain_help
class _Fields(NamedTuple):
    year: NDArray[np.int64]
    values: Array


class Series(_Fields, Noted):
    """``year`` and ``values``, earliest first. It also has a ``source`` and ``notes``."""


def series(
    path: Source,
    *,
    year: str | None = None,
    values: str | Sequence[str] | None = None,
    where: Where | None = None,
    sum_by_year: bool = False,
    missing_as_zero: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    encoding: str | None = None,
    missing: Codes = (),
    fill_down: bool | None = None,
    transposed: bool = False,
) -> Series:
    """Read a history of kills or catches from a file or a DataFrame.

    Parameters
    ----------
    path
        The table. It has a column of years, seasons such as 1930/31 or dates, and one of kills.
    year, values
        The headers of those columns, if they are not the usual ones. Several `values` are added.
    sum_by_year
        Add up the rows of each year, which otherwise may have only one.
    missing_as_zero
        Take a year that has no row, an empty cell, a dash or NA as a year with no kill.
    where, decimal, sheet, cells, encoding, missing, fill_down, transposed
        See :mod:`vitalrates.read`.

    Returns
    -------
    Series
        ``year``, consecutive integers, and ``values``, both of shape (years,).

    Examples
    --------
    >>> from vitalrates import read
    >>> year, kills = read.series(read.File("kills.csv", b"Year;Catch\\n1961;2,5\\n1960;1.200"))
    >>> year.tolist(), kills.tolist()
    ([1960, 1961], [1200.0, 2.5])
    """
    parts: list[Any] = np.atleast_1d(np.array(values, object)).tolist()
    if not parts:
        raise ValueError("values is empty; it must name at least one column")
    roles = [YEAR._replace(chosen=year), *(VALUES._replace(chosen=part) for part in parts)]
    table = load_table(path, roles, sheet, cells, encoding, transposed)
    indices = [table.column(roles[0])]
    indices += [sole_column(table, role, quantities(table, indices)) for role in roles[1:]]
    columns = select_columns(table, indices, where, missing, fill_down)

    needed = [columns.keys(partial(year_of, table.grid))]
    for which in range(1, len(roles)):
        columns.note_units(which)
        needed.append(columns.cells(which, missing_as_zero))
        columns.refuse(columns.signed(which), which, "{cell} is a percentage, not a kill")

    def build(numbers: Numbers) -> Series:
        years = numbers.values[0]
        numbers.refuse((years % 1 > 0) | (years > LAST_YEAR), 0, "{cell} is not a whole year")
        # Groups come first, since a missing kill may belong to one that is not wanted.
        numbers = numbers.in_order("year", where, _ADD_UP, once=not sum_by_year)
        if not sum_by_year:
            check_joinable(numbers.grid, numbers.rows, numbers.indices, where or {})
        _require_kills(numbers)
        if len(parts) > 1:
            _check_parts(numbers, table)
        if sum_by_year:
            _zero_totals(numbers)
        result = _by_year(numbers, missing_as_zero)
        for which in range(1, len(roles)):
            _check_total(numbers, which)
        return result

    return read_numbers(columns, needed, decimal, build)


def year_of(grid: Grid, cell: str) -> float | None:
    """Return the year of a date or a season."""
    if date := DATE.fullmatch(cell):
        grid.notes.append("Took the year of each date.")
        return float(date[1] or date[4])
    if (season := _SEASON.fullmatch(cell)) and str(int(season[1]) + 1).endswith(season[2]):
        grid.notes.append("Took each season as the year in which it starts.")
        return float(season[1])
    return None


def _require_kills(numbers: Numbers) -> None:
    lacking, rows = np.isnan(numbers.values[1:].sum(axis=0)), [row.number for row in numbers.rows]
    first, years, remedy = int(lacking.argmax()), numbers.values[0], AS_ZERO
    if first and lacking[first:].all() and years[first - 1] < years[first] and rows == sorted(rows):
        remedy = f". If it is not yet known, pass {numbers.grid.without(rows[first])}{remedy}"
    for which in range(1, len(numbers.indices)):
        numbers.require(which, remedy=remedy)


def _check_parts(numbers: Numbers, table: Table) -> None:
    """Refuse to add a column that is the sum of all the others, or of a run of its neighbours."""
    grid, columns = numbers.grid, sorted(numbers.indices[1:])
    parts = numbers.values[1:][np.argsort(numbers.indices[1:])]
    for place, (column, part) in enumerate(zip(columns, parts, strict=True)):
        before, after = parts[:place][::-1].cumsum(axis=0), parts[place + 1 :].cumsum(axis=0)
        sums = np.vstack([before, after, parts.sum(axis=0) - part])
        # Unless its header says so, a copy or a few small numbers are no sign of a total.
        telling = np.count_nonzero(part) > 2 and np.isclose(parts, part, 0.01).all(axis=1).sum() < 2
        telling = telling or part.any() and TOTAL.search(spaced(grid.headers.get(column, "")))
        if telling and np.isclose(sums, part, 0.002).all(axis=1).any():
            rest = ", ".join(table.name(other) for other in columns if other != column)
            raise grid.error(f"this is the total of others. Pass values=[{rest}]", column=column)
    grid.notes.append(f"Added up {listed(map(grid.column, columns))}.")


def _zero_totals(numbers: Numbers) -> None:
    """Ready the rows of each year to be added, by counting as 0 any that is the others' total."""
    grid, rows, kills = numbers.grid, numbers.rows, numbers.values[1:].sum(axis=0)
    check_addable(grid, rows, numbers.indices)
    totals = []
    for start, end in pairwise([0, *np.flatnonzero(np.diff(numbers.values[0])) + 1, len(rows)]):
        found = totals_among(grid, rows[start:end], numbers.indices, kills[start:end].tolist())
        totals += [start + place for place in found]
    numbers.values[1:, totals] = 0
    grid.skipped([rows[place] for place in totals], "a total of the year's other rows")
    grid.notes.append(f"Added up the rows of each year, {len(rows) - len(totals):,} in all.")
    if copies := len(rows) - len({tuple(row.cells) for row in rows}):
        grid.notes.append(f"Rows that are exactly like another, and were counted too: {copies:,}.")


def _by_year(numbers: Numbers, missing_as_zero: bool) -> Series:
    grid, years = numbers.grid, numbers.values[0].astype(np.int64)
    gaps = np.flatnonzero(np.diff(years) > 1)
    if gaps.size and not missing_as_zero:
        first, last = years[gaps[0]] + 1, years[gaps[0] + 1] - 1
        absent = f"year {first} is" if first == last else f"years {first} to {last} are"
        cause = f"{absent} missing before {last + 1}. If nothing was taken then"
        later = max(gaps[0], gaps[0] + 1, key=lambda place: numbers.rows[place].number)
        raise numbers.error(later, 0, f"{cause}, pass missing_as_zero=True")
    if years[-1] - years[0] >= MAX_ROWS:
        raise grid.error(f"the years run from {years[0]} to {years[-1]}; the limit is {MAX_ROWS:,}")
    values = np.bincount(years - years[0], numbers.values[1:].sum(axis=0)).astype(float)
    if gaps.size:
        grid.notes.append(f"Years with no row, taken as 0: {values.size - len({*years})}.")
    return Series(np.arange(years[0], years[-1] + 1), values)


def _check_total(numbers: Numbers, which: int) -> None:
    """Refuse a total below the table that its rows do not add up to: one of them may be lost."""
    sums = [row for row in numbers.totals if any(SUM.match(text(cell)) for cell in row.cells)]
    # Subtotals cover only some of the rows.
    if len(sums) != 1 or sums[0].number < max(numbers.rows).number:
        return
    column, found = numbers.indices[which], sum(numbers.values[which].tolist())
    stated, years = parse(sums[0].at(column), numbers.mark), np.ptp(numbers.values[0]) + 1
    # Each row may have been rounded after the total was taken.
    if stated is not None and abs(stated - found) > max(0.001 * found, 0.5 * years):
        cause = f"the total is {stated:.12g}, but the rows add up to {found:.12g}"
        remedy = f"If no row is lost or mistyped, pass {numbers.grid.without(sums[0].number)}"
        raise numbers.grid.error(f"{cause}. {remedy}", sums[0].number, column)
