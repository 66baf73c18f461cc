"""Stage 3, table: the header row of a life table or series, and the column for each role."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from vitalrates.read._bytes import Source
from vitalrates.read._cells import counts_up, is_number, letters, listed, named, text
from vitalrates.read._grid import COLUMNS, MARGIN, Grid, Row, load_grid
from vitalrates.read._words import A_YEAR, SUM, UNIT, YEAR, Role

_FIGURES = re.compile(r"[\d.][\d\W]*")
_NO_PART = re.compile(f"{UNIT.pattern}|{SUM.pattern}|value", re.IGNORECASE)
_OTHER_OPTIONS = {
    "lx": ". That is for survival from birth. For the share of each age that reaches the next, use "
    'survival="...", and for the share that does not, mortality="..."',
    "mx": '. That is for the young of each female. For those of them all, use births="..."',
    "values": '. To add several, use values=["...", "..."]',
}


class Table(NamedTuple):
    """The rows around a header. A table without one has a header with no cells."""

    grid: Grid
    roles: Sequence[Role]
    above: list[Row]
    header: Row
    below: list[Row]

    def numeric(self, columns: Iterable[int]) -> list[int]:
        """Return those of the columns that have a number below the header."""
        return [c for c in sorted(columns) if any(is_number(row.at(c)) for row in self.below)]

    def name(self, column: int) -> str:
        """Spell the column as an option takes it: by its header, if no other has the same."""
        header = self.grid.headers.get(column)
        unique = header and [*self.grid.headers.values()].count(header) == 1
        return named(header if header and unique else f"column {letters(column)}")

    def claimants(self, role: Role) -> list[int]:
        """Return the columns that have the role by their header, their letter or their place."""
        if (found := role.columns(self.header)) or not self.below:
            return found
        if role.chosen:
            word, _, letter = str(role.chosen).upper().partition(" ")
            return [COLUMNS[letter]] if word == "COLUMN" and letter in COLUMNS else []
        # R and pandas leave the header above a table's years empty.
        first, *rest = self.below[0].filled()
        if first in self.grid.headers or not A_YEAR.match(text(self.below[0].at(first))):
            return []
        if role.option == YEAR.option:
            self.grid.notes.append(f"Took {self.grid.column(first)}, with no header, as the years.")
            return [first]
        return rest if len(rest) == 1 and not self.grid.headers else []

    def column(self, role: Role, found: Sequence[int] = (), likely: Collection[int] = ()) -> int:
        """Return the only column `found` for the role, or refuse and offer each that is likely."""
        grid, option, found = self.grid, role.option, found or self.claimants(role)
        if len(found) == 1:
            return found[0]
        if found:
            cause = f"{listed(map(grid.column, found))} could each be {option}"
        elif grid.headers:
            wanted = role.names[0].split(", ")[:3] if role.chosen is None else [str(role.chosen)]
            headers = f"the likeliest header row has {listed(map(named, grid.headers.values()))}"
            cause = f"no column is headed {' or '.join(map(named, wanted))}; {headers}"
        else:
            cause = "there is no header, and numbers are never one"
        taken = [self.claimants(other) for other in self.roles if other.option != option]
        middle = self.below[len(self.below) // 2] if self.below else self.header
        if option == YEAR.option:
            likely = [c for c in middle.filled() if A_YEAR.search(text(middle.at(c)))]
        offered = found or [c for c in likely or self.numeric(middle.filled()) if [c] not in taken]
        if option == "where" or not offered:
            raise grid.error(cause, self.header.number)
        # A column that never changes is a label, such as a fleet's number.
        varied = [c for c in offered if len({row.at(c) for row in self.below}) > 1]
        names = [self.name(column) for column in varied or offered]
        calls = " or ".join(f"{option}={name}" for name in names)
        other = "" if found else _OTHER_OPTIONS.get(option, "")
        if found and option == "values" and not any(map(_NO_PART.search, names)):
            other = f", or add up separate parts of one kill with values=[{', '.join(names)}]"
        raise grid.error(f"{cause}. Choose one with {calls}{other}", self.header.number)


def _clarity(grid: Grid, roles: Sequence[Role]) -> int:
    """Return 2 if a row has the usual headers, 1 if it has less usual ones, and otherwise 0."""
    usual = [role._replace(names=role.names[:2]) for role in roles]
    return sum(any(is_header(row, kind) for row in grid.rows[:MARGIN]) for kind in (roles, usual))


def is_header(row: Row, roles: Sequence[Role]) -> bool:
    """Say whether the row heads a column for every role. An age or a year heads nothing."""
    if not all(role.columns(row) for role in roles):
        return False
    return not _FIGURES.fullmatch(text(row.at(roles[0].columns(row)[0])))


def load_table(
    path: Source,
    roles: Sequence[Role],
    sheet: str | None,
    cells: str | None,
    encoding: str | None,
    transposed: bool,
) -> Table:
    """Find the first row that heads a column for every role, or else the likeliest."""
    grid = load_grid(path, lambda grid: _clarity(grid, roles), sheet, cells, encoding, transposed)
    rows = grid.rows
    place = next((i for i, row in enumerate(rows[:MARGIN]) if is_header(row, roles)), None)
    if place is None and (place := _likeliest_header(grid, roles, turned=transposed)) is None:
        start = next((i for i, row in enumerate(rows) if len(row.filled()) > 1), 0)
        return Table(grid, roles, rows[:start], Row(rows[start].number, []), rows[start:])
    # Split at its spaces, a title such as "Kill by year" looks like a header too.
    while grid.delimiter == " " and place + 1 < len(rows) and is_header(rows[place + 1], roles):
        place += 1
    key = min(roles[0].columns(rows[place]), default=0)
    header = _aligned(grid, rows[place], rows[place + 1 :], key)
    grid.headers = {column: text(header.cells[column]) for column in header.filled()}
    return Table(grid, roles, rows[:place], header, rows[place + 1 :])


def _likeliest_header(grid: Grid, roles: Sequence[Role], *, turned: bool) -> int | None:
    """Return the place of the row of words that heads the most roles, and then the most columns."""
    rows = grid.rows[:MARGIN]
    top = next((row.cells for row in rows if len(row.filled()) > 2), [""])
    across = not is_number(top[0]) and counts_up(top[1:]) and A_YEAR.match(text(top[1]))
    if across or is_header(Row(0, [row.cells[row.filled()[0]] for row in rows]), roles):
        raise grid.error(f"the headers run down the side. Pass transposed={not turned}")
    end = max((i for i, row in enumerate(rows) if any(map(is_number, row.cells))), default=1)
    merits = {}
    for place, row in enumerate(rows[:end]):
        roles_headed = sum(is_header(row, [role]) for role in roles)
        if len(row.filled()) > 1 and (roles_headed or not any(map(is_number, row.cells))):
            merits[place] = roles_headed, len(row.filled())
    return max(merits, key=merits.__getitem__, default=None)


def _aligned(grid: Grid, header: Row, below: Sequence[Row], key: int) -> Row:
    """Return the header without NumPy's "#", or moved past the row numbers that R leaves bare."""
    rows = [row for row in below if is_number(row.at(0))] if grid.delimiter in ("\t", " ") else []
    surplus = {len(row.filled()) - len(header.filled()) for row in rows}
    if surplus == {-1} and header.at(0) == "#":
        return Row(header.number, header.cells[1:])
    numbered = [str(i) for i in range(1, len(rows) + 1)] == [row.at(0) for row in rows]
    # Without years or ages in the next column, 1, 2 and 3 may be data, and the last cell a stray.
    keys = [row.at(key + 1) for row in rows]
    if surplus == {1} and numbered and counts_up(keys) and re.match(r"\d\b|\d{4}", text(keys[0])):
        grid.notes.append("Took column A as row numbers, as it has no header.")
        return Row(header.number, ["", *header.cells])
    return header
