"""Results that show themselves as a short table, with what they assumed."""

import html
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vitalrates.models.surveys._inputs import series_name
from vitalrates.models.surveys._likelihood import Evidence

LABELS = {
    "r": "Largest growth, r",
    "capacity": "Capacity",
    "depletion": "Last depletion",
    "msy": "MSY",
    "msyr": "MSY rate",
    "start": "First depletion, start",
    "extra_cv": "Extra CV",
    "process_sd": "Process error, process_sd",
}
_WIDTH = 64


class Notes(NamedTuple):
    """What a result's numbers do not say. `estimated` names the options that were not fixed."""

    estimated: Sequence[str] = ()
    assumed: Sequence[str] = ()
    doubts: Sequence[str] = ()


class Tabled:
    """A result whose `_rows` are its text and its notebook output."""

    _notes = Notes()

    def _rows(self) -> list[tuple[str, str]]:
        """Return a header, and then the rows."""
        raise NotImplementedError

    def _table(self) -> list[tuple[str, str]]:
        """Return the rows, or none if `_replace` has put something else in place of a number."""
        try:
            return self._rows()
        except (TypeError, ValueError, IndexError):
            return []

    def _remarks(self) -> list[str]:
        assumed = [f"Assumed: {'; '.join(self._notes.assumed)}."] if self._notes.assumed else []
        return assumed + [f"Warning: {doubt}." for doubt in self._notes.doubts]

    def __repr__(self) -> str:
        if not (rows := self._table()):
            return super().__repr__()
        width = max(len(label) for label, _ in rows)
        table = "\n".join(f"{label:<{width}}  {value}" for label, value in rows)
        return "\n\n".join([table, *(textwrap.fill(remark, _WIDTH) for remark in self._remarks())])

    def _repr_html_(self) -> str | None:
        def line(tag: str, row: tuple[str, str]) -> str:
            cells = (f'<{tag} style="text-align:left">{html.escape(text)}</{tag}>' for text in row)
            return f"<tr>{''.join(cells)}</tr>"

        if not (table := self._table()):
            return None
        header, *rows = table
        remarks = (f'<p style="margin-top:1em">{html.escape(one)}</p>' for one in self._remarks())
        return (
            f'<table style="table-layout:auto"><thead>{line("th", header)}</thead>'
            f"<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>" + "".join(remarks)
        )


def figures(value: float) -> str:
    """Return about three significant figures, and all of a large number's."""
    if np.isinf(value):
        return "no limit"
    return f"{value:,.0f}" if 99.95 <= abs(value) < 1e12 else f"{value:#.3g}" if value else "0"


def assumptions(data: Evidence, options: dict[str, float | str]) -> list[str]:
    """Put a model in words. An option is its fixed value, or words on how it was estimated."""
    year = data.first_year
    fixed = {
        "r": "r = {:g}",
        "start": f"the stock was at {{:g}} of capacity in year {year}",
        "extra_cv": "an extra CV of {:g}",
        "process_sd": "independent good and bad years, with process_sd = {:g}",
    }
    usual = {
        ("start", 1): f"the stock was at capacity in year {year} (start = 1)",
        ("extra_cv", 0): "",
        ("process_sd", 0): "no good or bad years",
    }
    words = [f"z = {data.z:g}", f"{100 * data.before:g}% of each kill comes before the births"]
    for name, option in options.items():
        if isinstance(option, str):
            words.append(f"{name} {option}")
        else:
            words.append(usual.get((name, option), fixed[name].format(option)))  # type: ignore[arg-type]
    for at, one in enumerate(data.series):
        words.append(
            f"{series_name(data, at)} is {'relative' if one.relative else 'absolute'}, is "
            f"{'timed within' if one.part_way else 'of the start of'} each year, and has "
            f"{'an estimated CV' if one.variance is None else 'stated CVs'}"
        )
    return [one for one in words if one]
