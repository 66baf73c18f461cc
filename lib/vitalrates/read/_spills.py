"""Rows of a text file whose cells may not stand under their own headers."""

import re
from itertools import product

from vitalrates.read._cells import is_number, letters, quoted, text
from vitalrates.read._grid import Grid, Row
from vitalrates.read._words import NOTES

_THOUSANDS = re.compile(r"[1-9]\d{0,2}[, ]\d{3}(\.\d+)?")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
_FOR_WORDS = re.compile(r"note|comment|remark|description", re.IGNORECASE)  # A source may be 5.


def check_widths(grid: Grid, width: int, rows: list[Row], columns: list[int]) -> None:
    """Refuse a row whose cells a stray or missing delimiter has moved out of their columns."""
    noted = {column for column, name in grid.headers.items() if NOTES.fullmatch(name)}
    last, last_named = max(columns), max(set(grid.headers) - noted | set(columns))
    widths, cropped = {len(row.cells) for row in rows}, grid.without(0, -1, up_to=letters(last))
    for row in rows:
        pushed = len(row.cells) > min(widths) and any(map(is_number, row.cells[last + 1 :]))
        if len(row.cells) > width > last and (pushed or any(row.cells[width:])):
            cause = f"the row has {len(row.cells)} cells, but the header has {width}"
            remedy = f"If no number has been split at a {grid.delimiter!r}, pass {cropped}"
            raise grid.error(f"{cause}. {remedy}", row.number, width)
        short = row.at(last_named) == "" and (row.at(last) != "" or max(widths) <= last)
        if grid.delimiter == " " and short:
            remedy = f". If all are full, pass {grid.without(1, rows[0].number - 1)}"
            cause = "the row has fewer cells than the header has words"
            raise grid.error(cause + (remedy if len(widths) == 1 else ""), row.number, last_named)

    # An unquoted 1,200 or 12,5 pushes a number into the first column that is not needed.
    suspects = [row for row in rows if len(row.cells) > last + 1 and is_number(row.at(last + 1))]
    points = suspects and any("." in text(row.at(c)) for row in rows for c in columns[1:])
    rare = 2 * len(suspects) <= len(rows) or _FOR_WORDS.match(grid.headers.get(last + 1, ""))
    for row, column in product(suspects, sorted({*range(last + 1)} - {columns[0]})):
        stray = last + 1 in noted or len(row.cells) > min(widths)
        joined = f"{row.at(column)}{grid.delimiter}{row.at(column + 1)}"
        decimal = rare and not points and _DECIMAL_COMMA.fullmatch(joined)
        if stray and (decimal or _THOUSANDS.fullmatch(joined)):
            cause = f"{quoted(joined)} could be one number or two cells. If two, pass {cropped}"
            raise grid.error(cause, row.number, column)
        if _DECIMAL_COMMA.fullmatch(joined) and (decimal or len(row.cells) > min(widths)):
            grid.notes.append(f"Took {quoted(joined)} in row {row.number} as two cells.")
            return
