"""Read the four public CSV files, naming the file, the row and the cause of any fault.

Rows are numbered as in a spreadsheet: the header is row 1.
"""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array, checked

Key = tuple[int, ...]


class Row(NamedTuple):
    """A row's cells under their headers, and its place for messages."""

    place: str
    cells: Mapping[str, str]

    def number(self, column: str, **limits: float) -> float:
        """Return a cell as a number within the limits, which are those of `checked`."""
        text = self.cells[column]
        try:
            value = float(text)
        except ValueError:
            found = repr(text) if text else "empty"
            raise ValueError(f"{self.place}: {column} is {found}; it must be a number") from None
        return float(checked(f"{self.place}: {column}", value, **limits))

    def whole(self, column: str) -> int:
        """Return a cell as a whole number."""
        value = self.number(column, at_least=0)
        if not value.is_integer():
            raise ValueError(f"{self.place}: {column} is {value:g}; it must be a whole number")
        return int(value)


class Source:
    """The rows of one file, under their year, or year and age.

    Parameters
    ----------
    keys
        The columns that identify a row.
    columns
        The other columns that must be present.
    only
        A column, and the text that it holds in the rows to keep.
    """

    def __init__(
        self,
        path: Path,
        keys: Sequence[str],
        columns: Sequence[str],
        only: tuple[str, str] | None = None,
    ) -> None:
        self.path, self.keys = path, keys
        self.kept = f"{only[0]} {only[1]}, " if only else ""
        self.rows: dict[Key, Row] = {}
        for row in _rows(path, [*keys, *columns, *(only[:1] if only else ())]):
            if only and row.cells[only[0]].lower() != only[1]:
                continue
            key = tuple(map(row.whole, keys))
            if key in self.rows:
                earlier = self.rows[key].place.rpartition(", ")[2]
                raise ValueError(f"{row.place}: {self._name(key)} is already in {earlier}")
            self.rows[key] = row

    def row(self, *key: int) -> Row:
        """Return a row that must be there."""
        if key not in self.rows:
            raise ValueError(f"{self.path}: there is no row for {self._name(key)}")
        return self.rows[key]

    def grid(
        self, column: str, years: Iterable[int], ages: Sequence[int], **limits: float
    ) -> Array:
        """Return a column as an array of shape (years, ages)."""
        return np.array([[self.row(y, a).number(column, **limits) for a in ages] for y in years])

    def _name(self, key: Key) -> str:
        return self.kept + ", ".join(f"{k} {v}" for k, v in zip(self.keys, key, strict=True))


def _rows(path: Path, columns: Sequence[str]) -> Iterator[Row]:
    try:
        text = path.read_bytes().decode("utf-8-sig")
    except FileNotFoundError:
        raise FileNotFoundError(f"{path}: there is no such file") from None
    except UnicodeDecodeError as error:
        number = error.object.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{path}, row {number}: the text is not UTF-8") from None
    reader = csv.reader(io.StringIO(text, newline=""), strict=True)
    try:
        header = [name.strip() for name in next(reader, [])]
        for column in columns:
            if header.count(column) != 1:
                fault = "more than one" if column in header else "no"
                raise ValueError(f"{path}, row 1: there is {fault} column {column!r}")
        for cells in reader:
            place = f"{path}, row {reader.line_num}"
            if not "".join(cells).strip():
                continue
            if len(cells) != len(header):
                raise ValueError(f"{place}: {len(cells)} cells, but the header has {len(header)}")
            yield Row(place, dict(zip(header, map(str.strip, cells), strict=True)))
    except csv.Error as error:
        raise ValueError(f"{path}, row {reader.line_num}: {error}") from None
