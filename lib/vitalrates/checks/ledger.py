"""One line of the ledger, and the words that it uses."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal["equation", "statement", "cell", "extension"]
Verdict = Literal["holds", "rounding", "differs", "unchecked"]
Basis = Literal["proved", "argued", "definition", "sizes", "sampled", "computed", "none"]
Cause = Literal["substance", "slip", "copy"]

VERDICTS: dict[Verdict, str] = {
    "holds": "Proved, or equal to the printed precision",
    "rounding": "Explained by truncation, or by arithmetic on rounded neighbours",
    "differs": "Wrong as our copy reads, under every reading that we could find",
    "unchecked": "The source is missing; the note says what",
}
BASES: dict[Basis, str] = {
    "proved": "exact algebra, for all allowed values",
    "argued": "exact algebra for the key step, and words for the rest",
    "definition": "nothing to prove; we check that it does what its words say",
    "sizes": "exact algebra, for particular sizes",
    "sampled": "a numerical sample",
    "computed": "direct calculation",
    "none": "no source to check",
}
CAUSES: dict[Cause, str] = {
    "substance": "A result changes",
    "slip": "Wording, a sign, an index, arithmetic or a missed case, with no consequence",
    "copy": "Probably damage in our transcription",
}


class Finding(NamedTuple):
    """One thing that is wrong, however many entries repeat it. `says` is plain text."""

    cause: Cause
    says: str


@dataclass(frozen=True)
class Entry:
    """A fresh verdict on one claim or table cell, beside the verdict on record."""

    paper: str
    where: str
    kind: Kind
    verdict: Verdict
    recorded: Verdict
    basis: Basis
    says: str
    note: str
    chapter: str
    section: str
    printed: str | None = None
    computed: float | None = None
    failure: str = ""
    cause: Cause | None = None
    finding: str | None = None
    provers: tuple[str, ...] | None = None

    @property
    def as_recorded(self) -> bool:
        """Whether the check ran to its end and gave the verdict on record."""
        return self.verdict == self.recorded and not self.failure

    def to_json(self) -> dict[str, object]:
        """Return the entry as ``vitalrates verify --json`` prints it."""
        return {name: value for name, value in vars(self).items() if value is not None}
