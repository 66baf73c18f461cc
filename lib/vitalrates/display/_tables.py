"""Tables of results."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Sequence
from typing import Any

from vitalrates.display.markup import literal_html, literal_markdown, one_line, to_html
from vitalrates.display.target import LIVE, bundle, target


class Table:
    """A table as a notebook output.

    Parameters
    ----------
    headers, rows
        Text is Markdown, with ``$maths$``. A float shows four significant digits; format it
        yourself for any other precision.
    caption
        Markdown.
    literal
        Show headers and cells exactly as they are. Use it for text from a user's file.
    widths
        Relative widths of the columns, for tables that hold sentences.
    """

    def __init__(
        self,
        headers: Sequence[str],
        rows: Iterable[Iterable[Any]],
        caption: str = "",
        *,
        literal: bool = False,
        widths: Sequence[int] | None = None,
    ) -> None:
        self.headers = [_text(header) for header in headers]
        self.rows = [[_text(value) for value in row] for row in rows]
        self.caption, self.literal, self.widths = one_line(caption), literal, widths
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(headers):
                raise ValueError(f"row {number} has {len(row)} cells for {len(headers)} headers")

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        summary = "\n".join("\t".join(row) for row in [self.headers, *self.rows])
        if target() == LIVE:
            return bundle("text/html", self.html(), summary)
        return bundle("text/markdown", self.myst(), summary)

    def html(self) -> str:
        """Return the table for a live notebook."""
        render = literal_html if self.literal else to_html

        def line(tag: str, row: Sequence[str]) -> str:
            cells = (f'<{tag} style="text-align:left">{render(text)}</{tag}>' for text in row)
            return f"<tr>{''.join(cells)}</tr>"

        caption = f'<caption style="text-align:left">{to_html(self.caption)}</caption>'
        body = "".join(line("td", row) for row in self.rows)
        return (
            f'<table style="table-layout:auto">{caption if self.caption else ""}'
            f"<thead>{line('th', self.headers)}</thead><tbody>{body}</tbody></table>"
        )

    def myst(self) -> str:
        """Return the table for the site and for print."""
        lines = [f"````{{list-table}} {self.caption}", ":header-rows: 1"]
        if self.widths:
            lines += [f":widths: {' '.join(map(str, self.widths))}", ":class: vr-prose longtable"]
        else:
            lines += [":class: vr-numbers"]
        lines.append("")
        for row in [self.headers, *self.rows]:
            for column, text in enumerate(row):
                lines.append(f"{'  -' if column else '* -'} {self._myst_cell(text)}")
        return "\n".join([*lines, "````"])

    def _myst_cell(self, text: str) -> str:
        if self.literal:
            return literal_markdown(text)
        # A cell is parsed as a block, in which these would start a list, a heading or a quotation.
        return "\\" + text if text[:1] in ("-", "+", ">", "#") else text


def _text(value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        number = float(value)
        text = f"{number:,.0f}" if 1000 <= abs(number) < 1e12 else f"{number:.4g}"
        return text.replace("-", "\N{MINUS SIGN}", 1) if number < 0 else text
    return one_line(str(value))
