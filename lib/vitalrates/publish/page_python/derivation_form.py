"""The page "Check a derivation": its form, with the shipped derivations and a first result."""

import html
import json

from vitalrates.checks import derivation
from vitalrates.publish.sources import PACKAGE

SHIPPED = {
    "first-steps": "Where the surplus peaks",
    "mnpl-appendix-1": "Polacheck (1982a), Appendix 1",
    "mnpl-appendix-2": "Polacheck (1982a), Appendix 2",
    "gross-rate-appendix": "Polacheck (1982b), the appendix",
}


def text(name: str) -> str:
    """Return a shipped derivation."""
    return (PACKAGE / "data" / "derivations" / f"{name}.txt").read_text(encoding="utf-8")


def form() -> str:
    """Return the Markdown for the place that ``derivation.js`` fills."""
    shipped = {name: {"title": title, "text": text(name)} for name, title in SHIPPED.items()}
    first = text(next(iter(SHIPPED)))
    return (
        "```{raw} html\n"
        f'<div class="vr-prover" data-shipped="{html.escape(json.dumps(shipped))}">\n'
        f"<noscript><pre>{html.escape(first)}</pre>"
        "<p>Checking a derivation of your own needs JavaScript.</p></noscript>\n"
        f'<div class="vr-verdicts">{derivation(first)._repr_html_()}</div>\n</div>\n```'
    )
