"""Tables that hold several groups, such as sexes, sites or fleets: keeping one, or adding them."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise, product
from typing import Any

from vitalrates.read._cells import BLANK, Cell, is_number, listed, named, parse, spelled, text, tidy
from vitalrates.read._grid import Grid, Row
from vitalrates.read._words import NOTES, SUMMARY, key

Where = Mapping[str, Any]

_EVERY_GROUP = r"(all(?! other)|both|combined|overall|(sub-?)?totals?)\b.*|.* total"
_TOTAL = re.compile(f"{_EVERY_GROUP}|{SUMMARY.pattern}", re.IGNORECASE)
_APART = re.compile(r"stock|species|assessment|scenario", re.IGNORECASE)
_NEVER_JOINED = re.compile(r"(stock|species)[ _.]?(id|code|name)?|units?", re.IGNORECASE)
_GROUP = re.compile(f"{_NEVER_JOINED.pattern}|survey|fleet|index|series|method|area|region", re.I)
_MEASURE = re.compile(r"(unit|measure|variable|statistic|parameter|metric|indicator)s?\b.*", re.I)


def matches(cell: Cell, wanted: Any) -> bool:
    """Say whether a cell is the value, or one of the values, that `where` asks for."""
    if isinstance(wanted, str | bool):
        return text(cell).casefold() == tidy(str(wanted)).casefold()
    if isinstance(wanted, Iterable):
        return any(matches(cell, one) for one in wanted)
    return parse(cell, ".") == wanted or text(cell) == str(wanted)


def filled_down(rows: list[Row], columns: Collection[int]) -> list[Row]:
    """Repeat each label that merged cells, or a typist, gave only in its first row."""
    rows = [Row(n, cells + [""] * (max(columns) + 1 - len(cells))) for n, cells in rows]
    for (above, row), column in product(pairwise(rows), columns):
        if row.cells[column] in ("", '"'):
            row.cells[column] = above.cells[column]
    return rows


def kept(grid: Grid, rows: list[Row], wanted: dict[int, Any], *, ask: bool) -> list[Row]:
    """Return the rows that have the wanted value in each of these columns."""
    for column, values in wanted.items():
        found = dict.fromkeys(row.at(column) for row in rows)
        for value in values if isinstance(values, list | tuple | set) else [values]:
            if not any(matches(cell, value) for cell in found):
                cause = f"no row has {spelled(value)}, only {listed(map(named, found))}"
                raise grid.error(cause, column=column)
    chosen = []
    for row, merged in zip(rows, filled_down(rows, wanted), strict=True):
        others = [column for column in wanted if not matches(row.at(column), wanted[column])]
        if not others:
            chosen.append(row)
        elif ask and all(matches(merged.at(column), wanted[column]) for column in others):
            cause = "the cell is empty, so the row may belong to the group above it"
            remedy = "If so, pass fill_down=True, and if not, fill_down=False"
            raise grid.error(f"{cause}. {remedy}", row.number, others[0])
    which = " and ".join(f"{grid.column(column)} is {spelled(wanted[column])}" for column in wanted)
    if not chosen:
        raise grid.error(f"there is no row in which {which}")
    grid.notes.append(f"Kept {len(chosen):,} of {len(rows):,} rows, in which {which}.")
    return chosen


def how_to_choose(grid: Grid, rows: list[Row], used: list[int], where: Where, add_up: str) -> str:
    """Suggest the `where` that leaves one row for each age or year, if columns of labels allow."""

    def distinct(*columns: int) -> int:
        return len({tuple(map(row.at, columns)) for row in rows})

    def rank(column: int) -> tuple[bool, bool, int]:
        numeric = all(is_number(row.at(column)) for row in rows)
        return numeric, bool(NOTES.fullmatch(grid.headers[column])), -distinct(used[0], column)

    choice, keys = {}, distinct(used[0])
    for column in sorted({*grid.headers} - {*used}, key=rank):
        label = rows[0].at(column)
        group = [row for row in filled_down(rows, [column]) if row.at(column) == label]
        # A column of measurements tells rows apart too, but seldom has one value for several.
        if distinct(used[0], column) > distinct(used[0]) and len(group) >= min(keys, 2):
            choice[column], rows = text(label), group
    if not choice:
        return ""
    differ = listed(map(grid.column, choice))
    example = spelled({**where, **{grid.headers[column]: choice[column] for column in choice}})
    advice = f"The rows differ in {differ}. To read one group, pass where={example}"
    return advice if _APART.search(differ) else advice + add_up


def check_joinable(grid: Grid, rows: list[Row], used: list[int], where: Where) -> None:
    """Doubt a series whose years belong to different groups, which no repeated year gives away."""
    for column, header in grid.headers.items():
        if column in used or not _GROUP.fullmatch(header) or key(header) in map(key, where):
            continue
        labels = dict.fromkeys(text(row.at(column)) for row in rows)
        kinds = [*{key(one): one for one in labels if not BLANK.fullmatch(one)}.values()]
        if len(kinds) < 2:
            continue
        first, every = (spelled({**where, header: chosen}) for chosen in (kinds[0], kinds))
        advice = f"To read one group, pass where={first}"
        # Numbers under "Stock" may be its size, and a name for each row is no group.
        if _NEVER_JOINED.fullmatch(header) and not any(map(is_number, kinds)):
            cause = f"the rows are of {listed(map(named, kinds))}. {advice}"
            raise grid.error(f"{cause}. If these mean the same, pass where={every}", column=column)
        if 2 * len(kinds) <= len(rows):
            grid.notes.append(f"Joined rows that differ in {grid.column(column)}. {advice}.")


def check_addable(grid: Grid, rows: list[Row], used: list[int]) -> None:
    for column in _varied_labels(grid, rows, used):
        for above, row in pairwise(sorted(rows)):
            if row.at(column) == "" and _TOTAL.fullmatch(text(above.at(column))):
                cause = "the cell is empty. If this row is a total too, pass fill_down=True"
                raise grid.error(cause, row.number, column)
        if _MEASURE.fullmatch(header := grid.headers[column]):
            kinds = [named(kind) for kind in dict.fromkeys(row.at(column) for row in rows)]
            remedy = f"Choose one, as in where={{{named(header)}: {kinds[0]}}}"
            raise grid.error(f"rows of {listed(kinds)} cannot be added. {remedy}", None, column)


def totals_among(grid: Grid, rows: list[Row], used: list[int], kills: Sequence[float]) -> list[int]:
    """Return the places of those of a year's rows that repeat the others, as "All fleets" does."""
    labels = [[text(row.at(c)) for row in rows] for c in _varied_labels(grid, rows, used)]
    marked = [i for i in range(len(rows)) if any(_TOTAL.fullmatch(names[i]) for names in labels)]
    stated, remedy = [kills[place] for place in marked], "List the groups to add with where="
    found = math.fsum(kills) - math.fsum(stated)
    slack = max(0.001 * found, 0.5 * (len(rows) - len(marked)))  # Each may have been rounded.
    if marked and min(abs(max(stated) - found), abs(sum(stated) - found)) > slack:
        cause = f"this looks like a total, but the year's other rows add up to {found:.12g}"
        raise grid.error(f"{cause}. {remedy}", rows[marked[0]].number)
    for names in labels if len(rows) > 2 else ():
        bare = [place for place, name in enumerate(names) if not name or is_number(name)]
        if len(bare) == 1 and 0 < 2 * kills[bare[0]] == found:
            raise grid.error(f"this may be a total of the others. {remedy}", rows[bare[0]].number)
    return marked


def _varied_labels(grid: Grid, rows: list[Row], used: list[int]) -> list[int]:
    labels = [c for c, name in grid.headers.items() if c not in used and not NOTES.fullmatch(name)]
    return [column for column in labels if len({row.at(column) for row in rows}) > 1]
