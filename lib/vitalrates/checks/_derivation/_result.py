"""A judged derivation, and the forms in which it is shown."""

from __future__ import annotations

import platform
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import mpmath
import sympy

from vitalrates import __version__
from vitalrates.checks._derivation import _report
from vitalrates.checks._derivation._reading import decoded, steps
from vitalrates.checks._derivation._verdicts import Judge, Line
from vitalrates.checks._second_prover import z3_version
from vitalrates.checks._work import watched

_MARKS = {"proved": "ok", "refuted": "NO", "undecided": "??"}


def derivation(text: str | bytes, *, progress: Callable[[int], Any] | None = None) -> Derivation:
    """Judge each line of a derivation. A notebook shows the result typeset, line by line.

    Parameters
    ----------
    text
        The derivation, or the bytes of a file that holds it. It is never run as Python.
    progress
        Is called with each line's number, before that line is judged.

    Raises
    ------
    DerivationError
        With the line and column of a mistake, or of a hypothesis that cannot hold.

    Examples
    --------
    >>> result = derivation('''given 0 < S < 1
    ... sum(S^k, k, 0, inf) = 1/(1 - S)
    ...                     < 2''')
    >>> [(line.line, line.verdict) for line in result.lines]
    [(2, 'proved'), (3, 'refuted')]
    """
    return Derivation(decoded(text), progress or (lambda line: None))


class Derivation:
    """What :func:`derivation` found.

    Attributes
    ----------
    source
        The text.
    lines
        A :class:`Line` for each claim.
    versions
        The version of each program that took part.
    """

    def __init__(self, source: str, progress: Callable[[int], Any]) -> None:
        self.source, judge, self._judged = source, Judge(), []
        with watched():
            for step in steps(source):
                progress(step.number)
                self._judged.append(judge.judged(step))
        self._printer = judge.printer
        self.lines: list[Line] = [judged.line for judged in self._judged if judged.line]
        self.versions = {
            "vitalrates": __version__,
            "SymPy": sympy.__version__,
            "mpmath": mpmath.__version__,
            **z3_version(),
            "Python": platform.python_version(),
        }

    @property
    def proved(self) -> bool:
        """Whether every claim is proved."""
        return all(line.verdict == "proved" for line in self.lines)

    @property
    def summary(self) -> str:
        """The count of verdicts, in a sentence or two."""
        count = len(self.lines)
        tally: Counter[str] = Counter(line.verdict for line in self.lines)
        if self.proved:
            words = f"All {count} claims are proved." if count > 1 else "The claim is proved."
        else:
            found = ", ".join(f"{tally[verdict]} {verdict}" for verdict in _MARKS if tally[verdict])
            words = f"Of {count} claim{'s' * (count > 1)}: {found}."
        if conditional := [str(line.line) for line in self.lines if line.provided]:
            some = "Lines {} have provisos." if conditional[1:] else "Line {} has a proviso."
            words += " " + some.format(", ".join(conditional))
        return words

    def __bool__(self) -> bool:
        return self.proved

    def to_json(self) -> list[dict[str, Any]]:
        """Return the verdicts as ``vitalrates prove --json`` prints them."""
        return [asdict(line) for line in self.lines]

    def html(self) -> str:
        """Return the report: one page that stands alone, with the source and the versions."""
        return _report.page(self._repr_html_(), self._judged, self.source, self.versions)

    def _repr_html_(self) -> str:
        return _report.table(self._judged, self._printer, self.summary)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        # Only a notebook needs this module, and the site's Python does not carry it.
        from vitalrates._mathml import safe_to_strip

        return {"text/html": safe_to_strip(self._repr_html_())}

    def __repr__(self) -> str:
        rows = []
        for step, line, *_ in self._judged:
            shown = line.understood if line else step.text
            rows.append(f"{step.number:>4}  {_MARKS[line.verdict] if line else '  '}  {shown}")
            if line:
                notes = [f"{line.verdict.capitalize()}. {line.message}"]
                notes += [f"For {', '.join(line.hypotheses)}."] if line.hypotheses else []
                notes += [f"Provided: {'; '.join(line.provided)}."] if line.provided else []
                rows += [f"{'':14}{note}" for note in notes]
        return "\n".join([*rows, "", self.summary])
