"""Text to lead with, and a table that stays out of the way until the reader asks for it."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Any

from vitalrates.display._tables import Table
from vitalrates.display.target import LIVE, PRINT, bundle, target


@dataclass(frozen=True)
class Text:
    """Markdown as a notebook output."""

    markdown: str

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return bundle("text/markdown", self.markdown, self.markdown)


@dataclass(frozen=True)
class Folded:
    """A table under a line of plain text that opens it. In print it is always open."""

    title: str
    table: Table

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        if target() == PRINT:
            return bundle("text/markdown", f"{self.title}:\n\n{self.table.myst()}", self.title)
        opening = f'<details class="vr-fold"><summary>{html.escape(self.title)}</summary>'
        if target() == LIVE:
            return bundle("text/html", f"{opening}{self.table.html()}</details>", self.title)
        folded = f"{opening}\n\n{self.table.myst()}\n\n</details>"
        return bundle("text/markdown", folded, self.title)
