"""A table of results that a reader can take away, as CSV or xlsx."""

from __future__ import annotations

import base64
import csv
import html
import io
import math
import numbers
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from vitalrates.display.markup import literal_html
from vitalrates.display.target import LIVE, bundle, target

_MIME_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# Where a formula could begin. Some spreadsheets split at semicolons or tabs, despite the quotes.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]{0,100}[=+\-@])')
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Download:
    """Results to keep. As a notebook output it offers links, and writes no file unless asked.

    Numbers keep their full precision, NaN and None leave the cell empty, and text never becomes
    a spreadsheet's formula.

    Parameters
    ----------
    name
        The name that the links suggest for the file, without an extension.
    """

    def __init__(self, name: str, headers: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
        self.name = name
        self.rows = [[_value(cell) for cell in row] for row in [headers, *rows]]

    def csv(self) -> bytes:
        """Return a CSV file, with an apostrophe before any text that could be a formula."""
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(
            [_FORMULA_START.sub("'", cell) if isinstance(cell, str) else cell for cell in row]
            for row in self.rows
        )
        # Excel takes a file for UTF-8 only if it has the byte-order mark.
        return text.getvalue().encode("utf-8-sig")

    def xlsx(self) -> bytes:
        """Return a workbook, in which text is stored as text whatever it begins with."""
        import openpyxl

        workbook = openpyxl.Workbook()
        for number, row in enumerate(self.rows, start=1):
            for column, value in enumerate(row, start=1):
                cell = workbook.active.cell(number, column, value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    # This keeps it text even after someone edits the cell.
                    cell.quotePrefix = bool(_FORMULA_START.match(value))
        content = io.BytesIO()
        workbook.save(content)
        return content.getvalue()

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write a ``.csv`` or ``.xlsx`` file and return its full path."""
        path = Path(path).expanduser()
        if path.suffix.lower() not in _MIME_TYPES:
            raise ValueError(f"path is {str(path)!r}; it must end in .csv or .xlsx")
        content = self._content(path.suffix.lower())
        try:
            with path.open("wb" if overwrite else "xb") as stream:
                stream.write(content)
        except FileExistsError:
            raise FileExistsError(
                f"{path} already exists. Choose another name, or pass overwrite=True"
            ) from None
        return path.resolve()

    def _content(self, suffix: str) -> bytes:
        return self.csv() if suffix == ".csv" else self.xlsx()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        note = "In a running notebook, links here download these results as CSV or xlsx."
        if target() != LIVE:
            return bundle("text/markdown", f"*{note}*", note)
        links = [
            f'<a download="{html.escape(self.name + suffix)}" href="data:{mime_type};base64,'
            f'{base64.b64encode(self._content(suffix)).decode()}">'
            f"{literal_html(self.name + suffix)}</a>"
            for suffix, mime_type in _MIME_TYPES.items()
        ]
        return bundle("text/html", f"<p>Download {' or '.join(links)}</p>", note)


def _value(cell: Any) -> str | int | float | None:
    if isinstance(cell, numbers.Integral):
        return int(cell)
    if isinstance(cell, numbers.Real):
        return float(cell) if math.isfinite(cell) else None
    return None if cell is None else _NOT_IN_XML.sub("", str(cell))
