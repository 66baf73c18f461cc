"""Judges the text on the page "Check a derivation"."""

import json
from collections.abc import Callable

from vitalrates.checks import DerivationError, derivation


def checked(text: str, say: Callable[[str], object]) -> str:
    """Return, as JSON, the verdicts and the report, or else a mistake and its place."""
    try:
        result = derivation(text, progress=lambda line: say(f"Judging line {line}…"))
    except DerivationError as error:
        return json.dumps({"mistake": str(error), "line": error.line, "column": error.column})
    shown = {"summary": result.summary, "table": result._repr_html_(), "report": result.html()}
    return json.dumps(shown | {"proved": result.proved})
