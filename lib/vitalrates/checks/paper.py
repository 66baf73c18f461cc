"""A paper: its citation, its symbols, and the claims and tables registered against it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from vitalrates.checks.claims import Claim
from vitalrates.checks.ledger import Basis, Entry, Kind
from vitalrates.checks.tables import Cell, PrintedTable, Record

Check = TypeVar("Check", bound=Callable[..., object])
Cells = Callable[[], Sequence[Cell]]


class Symbol(NamedTuple):
    """A row of the notation page. Each part is Markdown."""

    theirs: str
    ours: str
    meaning: str


@dataclass
class Paper:
    """Everything that the ledger and the notation page know about one paper.

    The decorators register a check; :class:`Claim` describes their arguments.

    Attributes
    ----------
    key
        Its name on the command line, such as ``"jensen1974"``.
    label
        Author and year.
    chapter
        The name of its notebook. A claim that is discussed in another gives its own `chapter`.
    thesis
        What it concludes, in a plain sentence or two.
    conclusions
        The `where` of each claim that the thesis rests on.
    proviso
        What our verdict on those claims assumes, as a phrase of plain text that ends the paper's
        standing, such as ``"on our reconstruction"``.
    """

    key: str
    label: str
    title: str
    chapter: str
    symbols: Sequence[Symbol] = ()
    claims: list[Claim] = field(default_factory=list)
    tables: dict[str, PrintedTable] = field(default_factory=dict)
    thesis: str = ""
    conclusions: Sequence[str] = ()
    proviso: str = ""

    def equation(
        self, where: str, says: str, *, formula: Any, **rest: Any
    ) -> Callable[[Check], Check]:
        """Register a check of one of the paper's equations."""
        return self._claim("equation", where, says, formula=formula, **rest)

    def statement(self, where: str, says: str, **rest: Any) -> Callable[[Check], Check]:
        """Register a check of something that the paper says in words."""
        return self._claim("statement", where, says, **rest)

    def extension(self, where: str, says: str, **rest: Any) -> Callable[[Check], Check]:
        """Register a check of a result of our own."""
        return self._claim("extension", where, says, **rest)

    def unchecked(
        self, where: str, says: str, *, section: str, note: str, kind: Kind = "statement"
    ) -> None:
        """Record a claim whose source is missing. The note says what is missing."""
        self.claims.append(
            Claim(kind, where, says, section, None, "none", recorded="unchecked", note=note)
        )

    def table(
        self,
        where: str,
        says: str,
        *,
        section: str,
        rows: str,
        recorded: Record | None = None,
    ) -> Callable[[Cells], Cells]:
        """Register a function that returns a printed table's cells."""

        def register(cells: Cells) -> Cells:
            self.tables[where] = PrintedTable(where, says, section, rows, cells, recorded or {})
            return cells

        return register

    def judge(self) -> list[Entry]:
        """Judge every claim and every table cell afresh."""
        entries = [claim.judge(self.key, self.chapter) for claim in self.claims]
        for table in self.tables.values():
            entries += table.judge(self.key, self.chapter)
        return entries

    def source(self, entry: Entry) -> tuple[str, int] | None:
        """Return the module and the line at which an entry's check begins, if it has one."""
        checks = {claim.where: claim.check for claim in self.claims}
        check = checks.get(entry.where)
        for where, table in self.tables.items():
            if entry.kind == "cell" and entry.where.startswith(f"{where}, "):
                check = table.cells
        code = getattr(check, "__code__", None)
        return (check.__module__, code.co_firstlineno) if code else None

    def _claim(
        self, kind: Kind, where: str, says: str, *, section: str, basis: Basis, **rest: Any
    ) -> Callable[[Check], Check]:
        def register(check: Check) -> Check:
            self.claims.append(Claim(kind, where, says, section, check, basis, **rest))
            return check

        return register
