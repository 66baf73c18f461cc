"""The ledger's results as tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from vitalrates.checks import Cell, Entry, Paper, PrintedTable, summarise
from vitalrates.checks.ledger import VERDICTS
from vitalrates.display._folds import Folded, Text
from vitalrates.display._tables import Table
from vitalrates.display.target import PRINT, target


def beside_printed(table: PrintedTable, columns: Sequence[str] | None = None) -> Table:
    """Show a paper's table, with our value beside each printed one that it does not match.

    Parameters
    ----------
    columns
        The columns to show, if not all of them.
    """
    cells = [cell for cell in table.cells() if columns is None or cell.column in columns]
    by_place = {(cell.row, cell.column): _printed_and_ours(cell) for cell in cells}
    headers = list(columns or dict.fromkeys(cell.column for cell in cells))
    rows = [
        [row, *(by_place.get((row, column), "") for column in headers)]
        for row in dict.fromkeys(cell.row for cell in cells)
    ]
    tally = Counter(cell.judge()[0] for cell in cells)
    key = [f"{tally['holds']} of {len(cells)} cells recompute as printed (✓)."]
    if tally["rounding"]:
        key.append(f"Rounding explains {tally['rounding']} (printed ≈ ours).")
    if tally["differs"]:
        verb = "differs" if tally["differs"] == 1 else "differ"
        key.append(f"{tally['differs']} {verb} (**printed → ours**).")
    return Table([table.rows, *headers], rows, f"{table.where}. {table.says} {' '.join(key)}")


def paper_notation(paper: Paper) -> Folded:
    """Translate a paper's symbols into the book's, in a fold."""
    table = Table(["The paper", "This book", "Meaning"], paper.symbols, widths=(22, 22, 56))
    return Folded(f"The notation of {paper.label}", table)


def ledger_summary(results: Mapping[str, Sequence[Entry]]) -> Table:
    """Count the verdicts on each paper, given its entries under its label."""
    rows = []
    for label, entries in results.items():
        tally = Counter(entry.verdict for entry in entries)
        rows.append([label, *(tally[verdict] for verdict in VERDICTS)])
    return Table(["Paper", *VERDICTS], rows, "Verdicts on claims and table cells.")


def paper_ledger(paper: Paper, entries: Sequence[Entry]) -> Table:
    """List a paper's claims, then each table with the cells that do not simply hold."""
    # Without a paper of its own, a chapter's results are standard ones and not ours.
    ours = "Ours: " if any(entry.kind != "extension" for entry in entries) else ""
    rows = [(entry, _claim(entry, ours)) for entry in entries if entry.kind != "cell"]
    for where, table in paper.tables.items():
        cells = [e for e in entries if e.kind == "cell" and e.where.startswith(f"{where}, ")]
        held = [cell for cell in cells if cell.verdict == "holds"]
        if held:
            says = f"{table.says} {len(held)} of its {len(cells)} cells recompute as printed."
            rows.append((held[0], [_link(held[0], where), says]))
        rows += [(e, [_link(e, e.where), e.note]) for e in cells if e.verdict != "holds"]
    return _Entries(
        [[*words, _verdict(entry)] for entry, words in rows],
        [paper.source(entry) for entry, _ in rows],
    )


class _Entries(Table):
    """The ledger's rows. Where each check is gets added in the form that the target can use."""

    def __init__(self, rows: list[list[str]], sources: list[tuple[str, int] | None]) -> None:
        super().__init__(["Where", "Claim and finding", "Verdict"], rows, widths=(22, 60, 18))
        self.sources = sources

    def html(self) -> str:
        return self._pointing(" `{}`, line {}").html()

    def myst(self) -> str:
        link = ' <a class="vr-source" href="../checks/{}.html#line-{}">See the check</a>'
        return self._pointing("" if target() == PRINT else link).myst()

    def _pointing(self, form: str) -> Table:
        rows = [list(row) for row in self.rows]
        for row, source in zip(rows, self.sources, strict=True):
            if source:
                row[-1] += form.format(source[0].removeprefix("vitalrates.papers."), source[1])
        return Table(self.headers, rows, widths=self.widths)


def paper_summary(paper: Paper, entries: Sequence[Entry]) -> list[Text | Folded]:
    """Say whether a paper's conclusions stand, then give its findings, the lesser ones folded."""
    summary = summarise(paper, entries)
    blocks: list[Text | Folded] = [
        Text(f"*{paper.title}* ([its chapter]({paper.chapter}.ipynb))"),
        Text(f"**{summary.standing}** {paper.thesis}" if summary.standing else paper.thesis),
    ]
    if summary.of_substance:
        found = (f"- {says} ({_places(shown)})" for says, shown in summary.of_substance.items())
        blocks.append(Text("What changes:\n\n" + "\n".join(found)))
    else:
        blocks.append(Text("We found nothing that changes a result."))
    if summary.minor:
        rows = [[says, shown[0].cause, _places(shown)] for says, shown in summary.minor.items()]
        table = Table(["Finding", "Cause", "Where"], rows, widths=(60, 10, 30))
        blocks.append(Folded(summary.minor_in_words, table))
    return blocks


def _printed_and_ours(cell: Cell) -> str:
    ours = f"{cell.computed:.{cell.decimals}f}"
    if cell.printed.startswith("."):
        ours = ours.removeprefix("0")
    return {
        "holds": f"{cell.printed}\N{NO-BREAK SPACE}✓",
        "rounding": f"{cell.printed} ≈\N{NO-BREAK SPACE}{ours}",
        "differs": f"**{cell.printed} →\N{NO-BREAK SPACE}{ours}**",
    }[cell.judge()[0]]


def _claim(entry: Entry, ours: str) -> list[str]:
    where = ours + entry.where if entry.kind == "extension" else entry.where
    lead = "Finding" if entry.verdict == "differs" else "Note"
    note = f" **{lead}:** {entry.note}" if entry.note else ""
    return [_link(entry, where), entry.says + note]


def _verdict(entry: Entry) -> str:
    word: str = entry.verdict
    if entry.verdict == "differs":
        word = f"**differs: {entry.cause}**" if entry.cause else "**differs**"
    both = " by SymPy and Z3" if entry.provers == ("SymPy", "Z3") else ""
    return f"{word} ({entry.basis}){both}" if entry.basis != "none" else word


def _places(entries: Sequence[Entry]) -> str:
    """Link the claims that show a finding, or count its cells."""
    first = entries[0]
    if first.kind != "cell":
        return "; ".join(_link(entry, entry.where) for entry in entries)
    cells = f"{len(entries)} cells" if len(entries) > 1 else "1 cell"
    return _link(first, f"{first.where.partition(',')[0]}, {cells}")


def _link(entry: Entry, text: str) -> str:
    return f"[{text}]({entry.chapter}.ipynb#{entry.section})"
