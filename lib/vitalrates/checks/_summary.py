"""What an analyst came for: whether a paper's conclusions stand, and what is wrong in it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from vitalrates.checks.ledger import Entry
from vitalrates.checks.paper import Paper

Findings = dict[str, list[Entry]]


class Summary(NamedTuple):
    """Fresh verdicts on one paper, in brief. Each finding lists the entries that show it."""

    standing: str
    of_substance: Findings
    minor: Findings

    @property
    def minor_in_words(self) -> str:
        """How many slips and faults of our copy there are."""
        causes = Counter(str(entries[0].cause) for entries in self.minor.values())
        names = {"slip": "slip{} of no consequence", "copy": "probable fault{} of our copy"}
        return " and ".join(
            f"{causes[cause]} {name.format('s' * (causes[cause] > 1))}"
            for cause, name in names.items()
            if cause in causes
        )


def summarise(paper: Paper, entries: Sequence[Entry]) -> Summary:
    """Sum up a paper from its judged entries."""
    verdicts = {entry.where: entry.verdict for entry in entries}
    if unknown := [where for where in paper.conclusions if where not in verdicts]:
        raise ValueError(f"{paper.key} has no claim {unknown[0]!r} to count as a conclusion")
    tally = Counter(verdicts[where] for where in paper.conclusions)
    summary = Summary(_standing(tally, paper.proviso), {}, {})
    for entry in entries:
        if entry.verdict == "differs":
            # A difference that nobody has explained is taken seriously.
            findings = summary.minor if entry.cause in ("slip", "copy") else summary.of_substance
            findings.setdefault(entry.finding or entry.note, []).append(entry)
    return summary


def _standing(tally: Counter, proviso: str) -> str:
    checked = tally.total() - tally["unchecked"]
    if not checked:
        return ""
    if tally["differs"]:
        words = f"Conclusions that stand as written: {checked - tally['differs']} of {checked}"
    else:
        words = "Its conclusions stand"
    rest = f"apart from {tally['unchecked']} that we could not check" if tally["unchecked"] else ""
    return ", ".join(filter(None, [words, rest, proviso])) + "."
