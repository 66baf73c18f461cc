"""A printed table, and how each of its cells is judged against a recomputed value."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from vitalrates.checks.ledger import Entry, Finding, Verdict

Record = Mapping[tuple[str, str, str], Verdict | Finding]

# In units of the last printed digit: enough to absorb binary floating point, and nothing more.
_SLACK = 1e-6


@dataclass(frozen=True)
class Cell:
    """One number of a printed table.

    Attributes
    ----------
    printed
        The text as printed. Its last digit sets the precision.
    computed
        The value from the model.
    from_neighbours
        What the same arithmetic gives on rounded neighbouring values, for a difference or a ratio.
    """

    row: str
    column: str
    printed: str
    computed: float
    from_neighbours: Sequence[float] = ()

    @property
    def decimals(self) -> int:
        """How many decimal places were printed."""
        return -int(Decimal(self.printed).as_tuple().exponent)

    def judge(self) -> tuple[Verdict, str]:
        """Return the verdict and its reason."""
        if self._rounds_to_printed(self.computed):
            return "holds", ""
        shown = f"{self.computed:.{self.decimals + 1}f}"
        if self._truncates_to_printed(self.computed):
            return "rounding", f"A truncation of {shown}."
        if any(map(self._rounds_to_printed, self.from_neighbours)):
            return "rounding", f"Follows from rounded neighbours; unrounded it is {shown}."
        return "differs", f"Our copy reads {self.printed}; it is {self.computed:.{self.decimals}f}."

    def _excess(self, value: float) -> float:
        return (value - float(self.printed)) * 10**self.decimals

    def _rounds_to_printed(self, value: float) -> bool:
        return abs(self._excess(value)) <= 0.5 + _SLACK

    def _truncates_to_printed(self, value: float) -> bool:
        return 0 <= self._excess(value) * (1 if value >= 0 else -1) < 1 - _SLACK


@dataclass(frozen=True)
class PrintedTable:
    """A paper's table with the code that recomputes it.

    Attributes
    ----------
    rows
        What the labels of the rows are, as the heading of the first column.
    cells
        Returns every computed cell, in reading order.
    recorded
        The cells that do not simply hold, as ``(row, column, printed text): verdict``, or with a
        :class:`Finding` in place of "differs". The text is part of the key so that a changed digit
        is caught even in a cell that already differs.
    """

    where: str
    says: str
    section: str
    rows: str
    cells: Callable[[], Sequence[Cell]]
    recorded: Record = field(default_factory=dict)

    def judge(self, paper: str, chapter: str) -> list[Entry]:
        """Recompute and judge every cell."""
        noted = {(row, column): printed for row, column, printed in self.recorded}
        entries = []
        for cell in self.cells():
            verdict, note = cell.judge()
            on_record = noted.get((cell.row, cell.column), cell.printed)
            recorded = self.recorded.get((cell.row, cell.column, on_record), "holds")
            found = recorded if isinstance(recorded, Finding) and verdict == "differs" else None
            entries.append(
                Entry(
                    paper=paper,
                    where=f"{self.where}, {cell.row}, {cell.column}",
                    kind="cell",
                    verdict=verdict,
                    recorded="differs" if isinstance(recorded, Finding) else recorded,
                    basis="computed",
                    says=self.says,
                    note=note,
                    chapter=chapter,
                    section=self.section,
                    printed=cell.printed,
                    computed=float(cell.computed),
                    failure="" if on_record == cell.printed else f"the record reads {on_record}",
                    cause=found.cause if found else None,
                    finding=found.says if found else None,
                )
            )
        return entries
