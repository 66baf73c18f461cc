"""A projection matrix, with the names of its stages if it has them."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import with_plain_help
from vitalrates.read._block import Block, count_numbers, find_block, stage_key
from vitalrates.read._bytes import Source
from vitalrates.read._cells import ReadError, counts_up, is_number, letters, listed, quoted, text
from vitalrates.read._columns import Codes, as_codes, mark_missing
from vitalrates.read._grid import MARGIN, Grid, Row, load_grid
from vitalrates.read._numbers import AS_ZERO, Array, Noted, Numbers, read_numbers
from vitalrates.read._words import key, symbol

_FROM_THEN_TO = re.compile(r"from\W+to", re.IGNORECASE)
_LIST_HEADERS = [{"from", "to"}, {"fromstage", "tostage"}, {"row", "col"}, {"row", "column"}]
_QUANTITY = re.compile(
    r"(age|year|yr|kill|rate|value|count)s?|[lmnpqsfb]x|survi(val|vorship)\w*|fecundity|fertility"
    r"|mortality|catch(es)?|landings"
)
_MOST_SURVIVAL = 1.01  # Above 1, because published entries are rounded.


@with_plain_help
class _Fields(NamedTuple):
    values: Array
    stages: list[str]


class Matrix(_Fields, Noted):
    """``values[to, from]`` and the ``stages``. It also has a ``source`` and ``notes``."""


def matrix(
    path: Source,
    *,
    names: str | None = None,
    from_stage: str | None = None,
    missing_as_zero: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    encoding: str | None = None,
    missing: Codes = (),
) -> Matrix:
    """Read a projection matrix from a file or a DataFrame.

    Parameters
    ----------
    path
        The table. Stage names may stand above the matrix, beside it, both or neither.
    names
        Where the names are, if the file leaves doubt: "top", "left", "both" or "none". With
        "both", rows and columns whose names differ are paired in their order.
    from_stage
        "columns" if each column holds what becomes of one stage, as in this book, or "rows" if the
        file is transposed. By default columns, but a matrix that looks transposed is refused.
    missing_as_zero
        Take an empty cell, a dash or NA as 0.
    decimal, sheet, cells, encoding, missing
        See :mod:`vitalrates.read`.

    Returns
    -------
    Matrix
        ``values``, of shape (stages, stages) and indexed [to, from], and ``stages``, their names.
        Stages without names are called "1", "2" and so on.

    Examples
    --------
    >>> from vitalrates import read
    >>> A, stages = read.matrix(read.example("killer-whale.csv"))
    >>> stages[0], stages[1], float(A[1, 0])
    ('Yearling', 'Juvenile', 0.9775)
    """
    if names not in (None, "top", "left", "both", "none"):
        raise ValueError(f'names is {names!r}; it must be "top", "left", "both" or "none"')
    if from_stage not in (None, "columns", "rows"):
        raise ValueError(f'from_stage is {from_stage!r}; it must be "columns" or "rows"')
    grid = load_grid(path, _holds_matrix, sheet, cells, encoding)
    if names != "both" and (quantities := _quantities(grid)):
        cause = f"the headers {listed(map(quoted, quantities))} name quantities, not stages"
        raise grid.error(f"{cause}. Read the file with read.life_table or read.series")
    # A word such as ND would hide a column of entries, but a number may also be a stage's name.
    words = [code for code in as_codes(missing) if not is_number(code)]
    mark_missing(grid, grid.rows, range(max(len(row.cells) for row in grid.rows)), words)
    block = find_block(grid, names or grid.names)
    mark_missing(grid, block.rows, block.indices, missing)
    _check_is_matrix(block, insist=names is not None)
    needed = [block.cells(which, missing_as_zero) for which in range(len(block.rows))]
    stages, order = _stages(block, by_position=names == "both")

    def build(numbers: Numbers) -> Matrix:
        for _, which in np.argwhere(np.isnan(numbers.values.T))[:1]:
            numbers.require(which, remedy=AS_ZERO)
        values, moved = numbers.values.T[order], np.argsort(order)
        values = values.T.copy() if from_stage == "rows" else values
        by_side = values[np.ix_(moved, moved)]
        # Names on the right, or stages that run oldest first, show that the columns were moved.
        upright = not from_stage and _looks_transposed(values) and _runs_down_columns(by_side)
        if upright or (block.labels or 0) > block.indices[0]:
            return Matrix(by_side, [stages[place] for place in moved])
        return Matrix(values, stages)

    result = read_numbers(block, needed, decimal, build)
    if from_stage is None and (sign := _sign_of_transposing(block, result.values)):
        remedy = 'Pass from_stage="rows" if each row holds what becomes of one stage, or '
        remedy += 'from_stage="columns" if each column does'
        raise block.error(0, 0, f"the matrix looks transposed: {sign}. {remedy}")
    survival = np.minimum(result.values[1:], 1e300).sum(axis=0)
    if survival.max() > _MOST_SURVIVAL:
        stage = f"{quoted(result.stages[survival.argmax()])} adds up to {survival.max():.3g}"
        doubt = "Unless births enter several stages, the matrix is in per cent or transposed"
        result.notes += (f"Survival exceeds 1: below the top row, the stage {stage}. {doubt}.",)
    return result


def _check_is_matrix(block: Block, *, insist: bool) -> None:
    """Refuse a block that is not square, or whose first row or column seems to hold no entries."""
    grid, rows, columns = block.grid, block.rows, block.indices
    if not rows or not columns:
        raise grid.error("there are no rows of numbers")
    first, edge = block.cells(0), [rows[0].at(column) for column in columns]
    bare = not insist and block.labels is None
    # Stage numbers in two columns of three could not be survival rates.
    pairs = [text(row.at(column)) for row in rows for column in columns[:2]]
    numbered = len(columns) == 3 <= len(rows) and all(re.fullmatch(r"[1-9]", n) for n in pairs)
    headed = any(pair <= set(map(key, grid.headers.values())) for pair in _LIST_HEADERS)
    if headed or numbered and bare and not counts_up(first):
        raise grid.error("this is a list of entries, one to a row, and not a square of them")
    if len(rows) != len(columns):
        raise _not_square(block)
    if bare and not block.header and first[1:] == edge[1:] and counts_up(edge[1:]):
        cause = "the first row and column could be entries or the numbers of the stages"
        raise block.error(0, 0, f'{cause}. Pass names="none" or names="both" to say which')
    if bare and counts_up(first) and (len(rows) > 2 or _QUANTITY.fullmatch(key(block.heading(0)))):
        raise block.error(0, 0, "this column counts up, as in a life table or a series")


def _quantities(grid: Grid) -> list[str]:
    """Return the headers of any row that names several quantities, as a life table's does."""
    for row in grid.rows[:MARGIN]:
        names = {key(symbol(cell)): cell for cell in row.cells if isinstance(cell, str)}
        if len(found := [names[name] for name in names if _QUANTITY.fullmatch(name)]) > 1:
            return found
    return []


def _holds_matrix(grid: Grid) -> bool:
    full_rows = sum(count_numbers(row.cells) > 1 for row in grid.rows[:MARGIN])
    return full_rows > 1 and not _quantities(grid)


def _not_square(block: Block) -> ReadError:
    grid, rows, columns = block.grid, block.rows, block.indices
    longest = [row for row in rows if row.at(columns[-1]) != ""]
    if len(longest) == 1 < len(rows) < len(columns):
        cause = "the matrix is not square, because this row is longer than the others"
        return grid.error(cause, longest[0].number, columns[-1])
    remedy = "Look for a lost row or column, or give the range of the matrix with cells="
    edge = [rows[0].at(column) for column in columns]
    if len(rows) == len(columns) + 1 and not block.header and counts_up(edge):
        remedy += '. If the first row numbers the stages, pass names="top"'
    if len(columns) == len(rows) + 1 and block.labels is None and counts_up(block.cells(0)):
        remedy += '. If the first column numbers the stages, pass names="left"'
    height = f"{len(rows)} rows ({rows[0].number} to {rows[-1].number})"
    width = f"{len(columns)} columns ({letters(columns[0])} to {letters(columns[-1])})"
    return grid.error(f"the matrix is not square: it has {height} and {width}. {remedy}")


def _stages(block: Block, *, by_position: bool) -> tuple[list[str], list[int]]:
    """Return the name of each column's stage, and the place of its row."""
    grid, header, labels, same = block.grid, block.header, block.labels, [*range(len(block.rows))]
    top = _names(grid, [(header, column) for column in block.indices]) if header else []
    side = _names(grid, [(row, labels) for row in block.rows]) if labels is not None else []
    numbered = [str(number) for number in range(len(same) + 1)]
    column_of, row_of = ({stage_key(n): i for i, n in enumerate(names)} for names in (top, side))
    strangers = [place for name, place in row_of.items() if name not in column_of]
    counted = strangers == same and side in (numbered[:-1], numbered[1:])
    if not top or labels is None or strangers and (by_position or counted):
        return top or side or numbered[1:], same
    if strangers:
        cause = f"the stage {quoted(side[strangers[0]])} is not among the columns"
        remedy = 'If they are in the order of the rows, pass names="both"'
        raise grid.error(f"{cause}. {remedy}", block.rows[strangers[0]].number, labels)
    if row_of != column_of:
        grid.notes.append("Paired the rows with the columns by name, as their orders differ.")
    return top, [row_of[name] for name in column_of]


def _names(grid: Grid, places: list[tuple[Row, int]]) -> list[str]:
    names: dict[str, str] = {}
    for row, column in places:
        name = text(row.at(column))
        if not name:
            raise grid.error("this stage has no name, though the others have", row.number, column)
        if stage_key(name) in names:
            raise grid.error(f"the stage {quoted(name)} is repeated", row.number, column)
        if grid.doubtful_encoding and not name.isascii():
            cause = f"this name may be {quoted(name)}, but the file does not give its encoding"
            remedy = f'If so, pass encoding="{grid.doubtful_encoding}"; if not, another code page'
            raise grid.error(f"{cause}. {remedy}", row.number, column)
        names[stage_key(name)] = name
    return list(names.values())


def _sign_of_transposing(block: Block, values: Array) -> str | None:
    side = [] if block.labels is None else [text(row.at(block.labels)) for row in block.rows]
    corner = "" if block.labels is None else block.grid.headers.get(block.labels, "")
    from_rows = key(corner) in ("from", "fromstage") and not _runs_down_columns(values)
    if from_rows or _FROM_THEN_TO.fullmatch(corner):
        return f"its corner reads {quoted(corner)}"
    for word, names in ("to ", [*map(block.heading, range(len(values)))]), ("from ", side):
        if names and all(name.casefold().startswith(word) for name in names):
            return f"its names begin as {quoted(names[0])} does"
    return "births seem to run down the first column" if _looks_transposed(values) else None


def _looks_transposed(values: Array) -> bool:
    return _runs_down_columns(values.T) and not _runs_down_columns(values)


def _runs_down_columns(values: Array) -> bool:
    """Say whether, below a top row of births, animals only stay, move on or die."""
    survival = np.minimum(values[1:], 2 * _MOST_SURVIVAL)
    return not np.triu(survival, 2).any() and bool((survival.sum(axis=0) <= _MOST_SURVIVAL).all())
