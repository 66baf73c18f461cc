"""Stage 2, grid: the cells of one text file or sheet, each under its spreadsheet address."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from vitalrates.read._bytes import Source, Text, decode, fetch
from vitalrates.read._cells import Cell, ReadError, is_number, letters, listed, named, text, tidy
from vitalrates.read._workbook import OLD_EXCEL, ZIP, as_cell, workbook_rows

MAX_ROWS, MAX_STAGES = 100_000, 2_000
MARGIN = 100  # Room for titles, notes and names around a table of the largest size.
TOO_MANY_ROWS = f"there are too many rows; the limit is {MAX_ROWS:,}"
COLUMNS = {letters(index): index for index in range(MAX_STAGES + MARGIN)}
_RANGE = re.compile(r"([A-Z]{0,3})(\d+):([A-Z]{0,3})(\d+)")
# In order of preference, because a comma or a space may also be part of a number.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_COMMENT = re.compile(r"(?m)^( *-?\d[-+.\deE \t]*+)(?<=\s)#[_ ][^\r\n]*")  # After a row's numbers.
_SAMPLE_CHARACTERS, _SAMPLE_ROWS, _SAMPLE_COLUMNS = 100_000, 200, 50


class Row(NamedTuple):
    """A row that is not empty, under the number that a spreadsheet shows beside it."""

    number: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell != ""]


@dataclass
class Grid:
    """A text file or one sheet, and notes on what reading it has involved."""

    name: str
    delimiter: str | None = None
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    headers: dict[int, str] = field(default_factory=dict)
    doubtful_encoding: str | None = None
    names: str | None = None  # The sides on which a DataFrame is known to have labels.
    ranges: list[tuple[str, int, str, int]] = field(default_factory=list)  # Those of cells=.
    missing: list[str] = field(default_factory=list)
    gap: int = 0  # The first empty or skipped row among the data, where the table may have ended.

    def add(self, number: int, cells: list[Cell]) -> None:
        filled = len(cells) - cells.count("")
        if filled > MAX_STAGES + MARGIN:
            raise self.error(f"the row is too long; the limit is {MAX_STAGES:,} columns", number)
        if filled:
            self.rows.append(Row(number, cells))
        if len(self.rows) > MAX_ROWS + MARGIN:
            raise self.error(TOO_MANY_ROWS)

    def error(self, cause: str, row: int | None = None, column: int | None = None) -> ReadError:
        """Return a refusal that begins with its place in the file."""
        place = self.name if row is None else f"{self.name}, row {row}"
        if row and 0 < self.gap < row:
            cause += f". If the table ends at row {self.gap - 1}, pass {self.without(self.gap)}"
        return ReadError(f"{place}{'' if column is None else f', {self.column(column)}'}: {cause}")

    def without(self, first: int, last: int | None = None, *, up_to: str = "") -> str:
        """Spell the cells= that also leaves out these rows, and any columns beyond `up_to`."""
        parts = [
            f"{left or up_to and 'A'}{top}:{up_to or right}{bottom}"
            for left, start, right, end in self.ranges or [("", 1, "", self.rows[-1].number)]
            for top, bottom in [(start, min(end, first - 1)), (max(start, (last or end) + 1), end)]
            if top <= bottom
        ]
        return f"cells={named(','.join(parts))}"

    def column(self, index: int) -> str:
        header = self.headers.get(index)
        return f"column {letters(index)}" + (f" ({named(header)})" if header else "")

    def skipped(self, rows: Sequence[Row], why: str) -> None:
        if rows:
            plural = "s" if len(rows) > 1 else ""
            self.notes.append(f"Skipped row{plural} {listed(r.number for r in rows)}: {why}.")

    def left_out(self, columns: Sequence[int]) -> None:
        if columns:
            self.notes.append(f"Did not use {listed(map(self.column, columns))}.")


Wanted = Callable[[Grid], int]
"""Says how clearly a grid shows the reader's kind of table, which settles sheet and delimiter."""


def load_grid(
    source: Source,
    wanted: Wanted,
    sheet: str | None,
    cells: str | None,
    encoding: str | None,
    transposed: bool = False,
) -> Grid:
    name, sheets = _sheets(source, wanted, sheet, encoding)
    for title, grid in sheets.items():
        grid = _transposed(grid) if transposed else _unjoined(grid, wanted)
        sheets[title] = grid if cells is None else _cropped(grid, cells)
    if filled := {title: grid for title, grid in sheets.items() if grid.rows}:
        return _choose(name, filled, wanted)
    raise ReadError(f"{name}: {f'cells {cells} are' if cells else 'the file is'} empty")


def _sheets(
    source: Source, wanted: Wanted, sheet: str | None, encoding: str | None
) -> tuple[str, dict[str, Grid]]:
    """Return the source's name, and its grids by title. Only a workbook has more than one."""
    no_sheets = "this is no workbook, so it has no sheets. Leave out sheet="
    if hasattr(source, "notna"):
        if sheet is not None:
            raise ReadError(f"DataFrame: {no_sheets}")
        return "DataFrame", {"": _from_frame(source)}
    file, opened_as = fetch(source)
    if not file.content.startswith((ZIP, OLD_EXCEL)):
        if sheet is not None:
            raise ReadError(f"{file.name}: {no_sheets}")
        return file.name, {"": _split(file.name, decode(file, opened_as or encoding), wanted)}
    sheets = {}
    for title, number, row in workbook_rows(file, sheet):
        if title not in sheets:
            sheets[title] = Grid(f"{file.name}, sheet {named(title)}")
        sheets[title].add(number, row)
    return file.name, sheets


def _from_frame(frame: Any) -> Grid:
    """Lay out a DataFrame as a spreadsheet would show it, without labels that only count rows."""
    if frame.ndim == 1:
        named_index = any(frame.index.names)
        frame = frame.to_frame() if named_index else frame.reset_index().set_axis([0, 1], axis=1)
    grid = Grid("DataFrame")
    index, top = frame.index, list(frame.columns)
    headed = top != list(range(len(top)))
    paired = index.nlevels == 1 and set(map(str, index)) == set(map(str, top))
    paired = paired and (headed or list(index) != top)
    labelled = paired or any(index.names) or index.dtype.kind not in "iu"
    corner = list(index.names) if labelled else []
    if headed or paired or any(corner):
        top = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in top]
        grid.add(1, [as_cell(name) for name in corner + top])
        numeric = all(kind.kind in "iuf" for kind in frame.dtypes)
        grid.names = "both" if paired else "top" if numeric and not labelled else None
    rows = frame.astype(object).where(frame.notna(), None).itertuples(name=None)
    for number, (label, *row) in enumerate(rows, start=len(grid.rows) + 1):
        labels = [*label] if index.nlevels > 1 else [label] if labelled else []
        grid.add(number, [as_cell(value) for value in labels + row])
    return grid


def _split(name: str, decoded: Text, wanted: Wanted) -> Grid:
    """Split text at the delimiter that best shows a table."""
    content = _COMMENT.sub(r"\1", decoded.content)
    start = content[:_SAMPLE_CHARACTERS]
    if len(re.findall("[\x01-\x08\x0e-\x19]", start)) > 2 + len(start) / 50:
        raise ReadError(f"{name}: this is not text or a workbook. Save it as CSV or xlsx")
    if declared := _DECLARED.match(content):
        delimiter, content = declared[1], content[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _merit(start, mark, wanted))
    grid = Grid(
        name, delimiter, notes=[*decoded.notes], doubtful_encoding=decoded.doubtful_encoding
    )
    number = 0
    try:
        for number, record in enumerate(_records(content, delimiter), start=1):
            grid.add(number, _cells(record, number, grid))
    except csv.Error:
        cause = "a cell is far too long. Look for a quotation mark that is never closed"
        raise grid.error(cause, number + 1) from None
    return grid


def _records(content: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(content, None), delimiter=delimiter, skipinitialspace=True)


def _cells(record: list[str], number: int, grid: Grid) -> list[Cell]:
    joined = "".join(record)
    if joined.isascii() and joined.isprintable() and " " not in joined:
        return list(record)
    for column, raw in enumerate(record):
        for line in raw.split("\n")[1:]:
            if sum(is_number(tidy(part)) for part in line.split(grid.delimiter)) > 1:
                cause = "a quotation mark is not closed, so the rows below it fall inside this cell"
                raise grid.error(cause, number, column)
    return [tidy(raw) for raw in record]


def _merit(start: str, delimiter: str, wanted: Wanted) -> tuple[int, float]:
    if delimiter not in start:
        return 0, 0
    sample = Grid("", delimiter)
    try:
        for number, record in enumerate(islice(_records(start, delimiter), _SAMPLE_ROWS)):
            sample.add(number, [tidy(raw) for raw in record[:_SAMPLE_COLUMNS]])
    except (csv.Error, ReadError):
        return 0, 0
    split = [row.cells for row in sample.rows if len(row.cells) > 1]
    if delimiter != " ":
        return wanted(sample), sum(is_number(cell) for cells in split for cell in cells)
    # Sentences have spaces too, so only rows of plain numbers speak for this one, and weakly.
    numbers = sum(len(cells) for cells in split if all(is_number(c) for c in cells[1:] if c))
    return numbers > 0 and wanted(sample), numbers / 2


def _unjoined(grid: Grid, wanted: Wanted) -> Grid:
    """Split a table that a spreadsheet has put, a whole line to a cell, in its first column."""
    if len(grid.rows) < 3 or any(row.filled() != [0] for row in grid.rows):
        return grid
    lines = {row.number: text(row.cells[0]) for row in grid.rows}
    content = "\n".join(lines.get(number + 1, "") for number in range(max(lines)))
    notes = (*grid.notes, "Split the lines in column A into cells.")
    try:
        split = _split(grid.name, Text(content, notes, grid.doubtful_encoding), wanted)
    except ReadError:
        return grid
    return split if wanted(split) else grid


def _transposed(grid: Grid) -> Grid:
    turned = Grid(f"{grid.name} (transposed)", notes=grid.notes)
    for column in sorted({column for row in grid.rows for column in row.filled()}):
        turned.add(column + 1, [row.at(column) for row in grid.rows])
    return turned


def _cropped(grid: Grid, cells: str) -> Grid:
    for part in re.sub(r"[$ ]", "", str(cells).upper()).split(","):
        match = _RANGE.fullmatch(part)
        if not match or not {match[1], match[3]} <= {"", *COLUMNS}:
            raise ValueError(f'cells is {cells!r}; it must be like "B3:F7", or rows, "3:7,9:12"')
        grid.ranges.append((match[1], int(match[2]), match[3], int(match[4])))
    rows, grid.rows = grid.rows, []
    for row in rows:
        for left, _, right, _ in [r for r in grid.ranges if r[1] <= row.number <= r[3]][:1]:
            start, stop = COLUMNS.get(left, 0), COLUMNS[right] + 1 if right else None
            grid.add(row.number, [""] * start + row.cells[start:stop])
    return grid


def _choose(name: str, sheets: dict[str, Grid], wanted: Wanted) -> Grid:
    if len(sheets) == 1:
        return next(iter(sheets.values()))
    merits = {title: wanted(grid) for title, grid in sheets.items()}
    fitting = [title for title, merit in merits.items() if 0 < merit == max(merits.values())]
    if len(fitting) != 1:
        titles, how_many = [*map(named, fitting or sheets)], "each" if fitting else "none"
        cause = f"{how_many} of the sheets {listed(titles)} seems to hold the table"
        raise ReadError(f"{name}: {cause}. Choose one with sheet={' or sheet='.join(titles)}")
    sheets[fitting[0]].notes.append(f"Used the sheet {named(fitting[0])}, by its contents.")
    return sheets[fitting[0]]
