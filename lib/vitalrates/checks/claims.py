"""A claim: something that a paper or this book asserts, with the check that judges it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from vitalrates.checks._confirming import provers_of, recording
from vitalrates.checks.ledger import Basis, Entry, Finding, Kind, Verdict
from vitalrates.checks.proofs import Refuted, Undecided


@dataclass(frozen=True)
class Claim:
    """An equation, a statement or one of our extensions.

    Attributes
    ----------
    where
        Its place in the paper, such as ``"Equation 3"``; for an extension, a short name.
    says
        The claim in our words, as Markdown.
    section
        The label of the chapter section that discusses it.
    check
        Returns if the claim is true and raises :class:`Refuted` if it is false. It is given
        `formula`, if there is one, and must derive its own side from the model. A string that it
        returns joins the note. Without a check, the claim is unchecked.
    formula
        The SymPy form under test, kept apart from `check` so that tests can corrupt it.
    corrected
        For a formula that differs, the right form. It must pass the same check.
    recorded
        The verdict that the book reports.
    finding
        For a claim that differs, what is wrong and why. Repeats of one slip share a finding.
    chapter
        The notebook that holds `section`, if it is not the paper's own.
    """

    kind: Kind
    where: str
    says: str
    section: str
    check: Callable[..., object] | None
    basis: Basis
    formula: Any = None
    corrected: Any = None
    recorded: Verdict = "holds"
    note: str = ""
    finding: Finding | None = None
    chapter: str | None = None

    def judge(self, paper: str, chapter: str) -> Entry:
        """Run the check afresh."""
        failure, provers = "", None
        try:
            with recording() as steps:
                verdict, evidence = self._outcome(self.formula)
            if self.corrected is not None and self._outcome(self.corrected)[0] != "holds":
                failure = "the corrected form is false too"
            provers = provers_of(steps) if verdict == "holds" else None
        except Undecided as error:
            verdict, evidence, failure = "unchecked", "", str(error)
        cause, finding = self.finding if self.finding and verdict == "differs" else (None, None)
        return Entry(
            paper=paper,
            where=self.where,
            kind=self.kind,
            verdict=verdict,
            recorded=self.recorded,
            basis=self.basis,
            says=self.says,
            note=" ".join(filter(None, [self.note, evidence])),
            chapter=self.chapter or chapter,
            section=self.section,
            failure=failure,
            cause=cause,
            finding=finding,
            provers=provers,
        )

    def _outcome(self, formula: Any) -> tuple[Verdict, str]:
        if self.check is None:
            return "unchecked", ""
        try:
            result = self.check() if formula is None else self.check(formula)
        except Refuted as counterexample:
            return "differs", f"Counterexample: {str(counterexample).rstrip('.')}."
        return "holds", result if isinstance(result, str) else ""
