"""Stages 3 and 4 for a matrix, whose table is a block of numbers that may have no header."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import dropwhile, pairwise, zip_longest

from vitalrates.read._cells import Cell, counts_up, stands_for_number, text
from vitalrates.read._columns import Columns
from vitalrates.read._grid import MARGIN, MAX_STAGES, Grid, Row
from vitalrates.read._words import NOTES, is_dashes, is_remark, is_summary

_CORNER = re.compile(r"|(stage|age|class|size|name|to|from)(s|es)?\b\D*", re.IGNORECASE)
_numeric = lru_cache(maxsize=4096)(stands_for_number)


@dataclass
class Block(Columns):
    """The entries, with the row of names above them and the column of names beside them."""

    header: Row | None
    labels: int | None


def find_block(grid: Grid, names: str | None) -> Block:
    """Locate the matrix. `names` says on which sides its names are, or None to work that out."""
    header, labels = _numbered_stages(grid) if names in (None, "both") else (None, None)
    rows = [row for row in _rows_of_numbers(grid) if not header or row.number > header.number]
    columns, worded = _kinds_of_column(rows)
    if not columns:
        raise grid.error("there are no rows of numbers")
    above = [row for row in grid.rows if row.number < rows[0].number][:-4:-1]
    if labels is None and names not in ("top", "none"):
        # The words that are repeated above, or else the last words before the numbers.
        top = _keys(cell for row in above for cell in row.cells)
        echoes = {c: n for c in worded if (n := len(top & _keys(row.at(c) for row in rows)))}
        before = max((c for c in worded if c < columns[0]), default=columns[0] if names else None)
        labels = max(echoes, key=echoes.__getitem__, default=before)
    columns = [column for column in columns if column != labels]
    if header is None and names not in ("left", "none"):
        header = _header(above, rows, columns, labels)
        if names and (header is None or len(rows) > len(columns)):
            header, *rows = rows
    # R and pandas write 1, 2, 3 beside a table.
    wider = labels is None and names is None and len(columns) == len(rows) + 1
    corner = wider and header and _CORNER.fullmatch(text(header.at(columns[0])))
    if corner and counts_up([row.at(columns[0]) for row in rows]):
        labels = columns.pop(0)
    block = Block(grid, rows, columns, [], header, labels)
    if header:
        _complete(block, header, worded)
    if max(len(block.rows), len(block.indices)) > MAX_STAGES:
        raise grid.error(f"the matrix is too large; the limit is {MAX_STAGES:,} stages")
    used = {row.number for row in (*block.rows, header) if row}
    grid.skipped([row for row in grid.rows if row.number not in used], "not part of the matrix")
    grid.left_out(sorted({*columns, *worded} - {*block.indices, labels}))
    return block


def stage_key(cell: Cell) -> str:
    """Reduce a stage's name, so that "From calf" above agrees with "to Calf" beside."""
    name = re.sub(r"^(from|to) ", "", text(cell).casefold())
    # R writes "Young calf" as "Young.calf" in a header.
    return re.sub(r"_|(?<=[^\W\d])\.(?=\w)", " ", name)


def _keys(cells: Iterable[Cell]) -> set[str]:
    return set(map(stage_key, cells)) - {""}


def count_numbers(cells: Sequence[Cell]) -> int:
    return sum(map(_numeric, cells))


def _rows_of_numbers(grid: Grid) -> list[Row]:
    counts = {row.number: count_numbers(row.cells) for row in grid.rows}
    # A name such as "#1" or "Source pool" does not make a note of a full row.
    widest = max(2, *counts.values())
    rows = [r for r in grid.rows if (n := counts[r.number]) and (n == widest or not is_remark(r))]
    rows = list(dropwhile(is_dashes, rows))
    full = [row for row in rows if counts[row.number] > 1] or rows
    named = {row.number for row in rows if not _numeric(next(c for c in row.cells if c != ""))}
    # A line such as "Year, 2001" is a detail, unless it adjoins rows that have names too.
    reach = 2 * sum(row.number in named for row in full) > len(full)
    near = range(full[0].number - reach, full[-1].number + reach + 1) if full else ()
    rows = [row for row in rows if row.number in near or row.number not in named]
    while len(rows) > 1 and any(map(is_summary, rows[-1].cells)):
        rows.pop()
    return rows


def _numbered_stages(grid: Grid) -> tuple[Row | None, int | None]:
    """Find ages or stage numbers that run along both sides from a corner that is not a number."""
    for place, (row, below) in enumerate(pairwise(grid.rows[:MARGIN])):
        corner = below.filled()[0]
        top = [row.cells[column] for column in row.filled() if column > corner]
        top = top[: count_numbers(below.cells[corner + 1 :])]
        side = [later.at(corner) for later in grid.rows[place + 1 : place + 1 + len(top)]]
        mirrored = top == side and 1 < len(set(top)) == len(top) > count_numbers(top)
        if not _numeric(row.at(corner)) and (mirrored or counts_up(top) and counts_up(side)):
            return row, corner
    return None, None


def _kinds_of_column(rows: list[Row]) -> tuple[list[int], list[int]]:
    """Return the columns that hold mostly numbers, and those that hold mostly words."""
    columns = zip_longest(*(row.cells for row in rows), fillvalue="")
    tallies = [Counter(_numeric(cell) for cell in cells if cell != "") for cells in columns]
    numeric = [c for c, tally in enumerate(tallies) if tally and tally[True] >= tally[False]]
    return numeric, [c for c, tally in enumerate(tallies) if tally[True] < tally[False]]


def _header(above: list[Row], rows: list[Row], columns: list[int], side: int | None) -> Row | None:
    if side is not None:
        stages = _keys(row.at(side) for row in rows)
        for row in above:
            if 2 * len(stages & _keys(row.cells)) > len(stages):
                # R's write.table leaves out the corner, so the names start a column early.
                early = stage_key(row.at(side)) in stages and len(row.filled()) == len(columns)
                return Row(row.number, ["", *row.cells]) if early else row
    for row in above[:1]:
        unnamed = [column for column in columns if row.at(column) == ""]
        one_blank = len(unnamed) == 1 and len(columns) > 2 and len(row.cells) > unnamed[0]
        if (one_blank or not unnamed) and (len(columns) > 1 or side is not None):
            return row
    return None


def _complete(block: Block, header: Row, worded: list[int]) -> None:
    """Take in the named rows and columns that have no number, and leave out totals."""
    grid, columns, labels, stages = block.grid, block.indices, block.labels, set()
    grid.headers = {column: text(header.cells[column]) for column in header.filled()}
    if labels is not None:
        top = _keys(name for column, name in grid.headers.items() if column != labels)
        named = [row for row in grid.rows if stage_key(row.at(labels)) in top]
        named = [row for row in named if not is_summary(row.at(labels))]
        rows = {row.number: row for row in block.rows + named if row.number > header.number}
        block.rows = sorted(rows.values())
        stages = _keys(row.at(labels) for row in block.rows)

    def is_stage(column: int) -> bool:
        name = grid.headers.get(column, "")
        numeric = column in columns or column not in worded and column > min(columns, default=0)
        other = is_summary(name) or NOTES.fullmatch(name)
        return stage_key(name) in stages or numeric and not other

    block.indices = [c for c in sorted({*columns, *grid.headers}) if c != labels and is_stage(c)]
