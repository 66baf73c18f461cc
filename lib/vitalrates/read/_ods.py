"""The sheets of an OpenDocument spreadsheet, which is one XML file in an archive."""

from collections.abc import Iterator
from typing import IO, Any

from vitalrates.read._cells import UNSAVED_FORMULA, Percentage

_NAMESPACE = "{{urn:oasis:names:tc:opendocument:xmlns:{}:1.0}}"
_OFFICE, _STYLE, _TABLE, _TEXT = map(_NAMESPACE.format, ["office", "style", "table", "text"])
_LAST_COLUMN = 16_384

Runs = list[tuple[Any, int]]
"""Cells or rows, each with the number of times that it is repeated."""


def ods_sheets(content: IO[bytes]) -> Iterator[tuple[str, bool, Iterator[list[Any]]]]:
    """Yield each sheet's title, whether it is visible, and its rows."""
    from defusedxml.ElementTree import iterparse

    hidden: set[str] = set()
    rows: Runs = []
    for _, node in iterparse(content):
        if node.tag == _STYLE + "style" and any(n.get(_TABLE + "display") == "false" for n in node):
            hidden.add(node.get(_STYLE + "name"))
        elif node.tag == _TABLE + "table-row":
            cells = [(_value(cell), _repeats(cell, "columns")) for cell in node]
            rows.append((_trimmed(cells) or None, _repeats(node, "rows")))
            node.clear()
        elif node.tag == _TABLE + "table":
            visible = node.get(_TABLE + "style-name") not in hidden
            yield node.get(_TABLE + "name", ""), visible, _expanded(_trimmed(rows))
            rows = []


def _repeats(node: Any, what: str) -> int:
    return max(int(node.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _trimmed(runs: Runs) -> Runs:
    """Drop the empty cells or rows with which a sheet is padded to its edge."""
    while runs and runs[-1][0] is None:
        runs.pop()
    return runs


def _expanded(rows: Runs) -> Iterator[list[Any]]:
    for cells, repeats in rows:
        if sum(times for _, times in cells or ()) > _LAST_COLUMN:
            raise OverflowError("a row is wider than any sheet")
        for _ in range(repeats):
            yield [value for value, times in cells or () for _ in range(times)]


def _value(cell: Any) -> str | float | None:
    lines = cell.findall(_TEXT + "p")
    for space in cell.iter(_TEXT + "s"):
        space.text = " "
    shown, kind = " ".join("".join(p.itertext()) for p in lines), cell.get(_OFFICE + "value-type")
    if cell.get(_TABLE + "formula"):
        # Some programs store 0 as the value of an error.
        if shown.startswith(("#", "Err:")) and shown.strip("#"):
            return shown
        if kind is None and not lines:
            return UNSAVED_FORMULA
    if kind in ("float", "percentage", "currency"):
        number = Percentage if kind == "percentage" else float
        return number(saved) if (saved := cell.get(_OFFICE + "value")) else shown or UNSAVED_FORMULA
    if kind == "date":
        return cell.get(_OFFICE + "date-value", shown)[:10]
    return shown or cell.get(_OFFICE + "string-value") or cell.get(_OFFICE + "boolean-value")
