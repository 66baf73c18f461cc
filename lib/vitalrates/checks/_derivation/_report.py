"""A derivation's verdicts as HTML. The writer's words are only ever text in it."""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from vitalrates._text import literal_html
from vitalrates.checks._derivation._printing import Printer
from vitalrates.checks._derivation._reading import Chain
from vitalrates.checks._derivation._verdicts import Judged

_MARKS = {"proved": "✓", "refuted": "✗", "undecided": "?"}
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>A checked derivation</title>
</head>
<body class="vr-report">
<main>
<h1>A checked derivation</h1>
{table}
<h2>What a verdict means</h2>
<p><b>Proved:</b> exact algebra shows the line for all real values that its hypotheses and provisos
allow. A separate numerical method then tested the line, as it was written, at sample points.
<b>Refuted:</b> it fails at the values given, by more than any rounding error. <b>Undecided:</b>
neither was found, which is no evidence either way.</p>
<p>Each line is judged by itself, so a line that is proved may follow one that is false. Nothing
here shows that the hypotheses, or the writer's prose, are true of any population. A whole number
may be negative unless a hypothesis says otherwise.</p>
<h2>Hypotheses and names</h2>
<ul>{assumed}</ul>
<h2>Source</h2>
<p>Anyone can edit a report. To check this one, save the text below and run
<code>vitalrates prove</code> on it, or paste it into “Check a derivation” in Vital Rates.</p>
<pre>{source}</pre>
<p class="vr-grounds">SHA-256 of the text, in UTF-8 with Unix line ends: <code>{checksum}</code></p>
<h2>Versions</h2>
<p>{versions}.</p>
</main>
</body>
</html>
"""


def page(verdicts: str, judged: Sequence[Judged], source: str, versions: Mapping[str, str]) -> str:
    """Return the whole report, around the :func:`table` of verdicts."""
    assumed = (
        f"<li>Line {step.number}: <code>{literal_html(step.text.partition('#')[0].strip())}</code>"
        f"{' (for this line alone)' * (step.kind == 'claim')}</li>"
        for step, *_ in judged
        if step.hypotheses or step.kind == "let"
    )
    return _PAGE.format(
        table=verdicts,
        assumed="".join(assumed) or "<li>None.</li>",
        source="\n".join(f"<samp>{literal_html(line)}</samp>" for line in source.splitlines()),
        checksum=hashlib.sha256(source.encode()).hexdigest(),
        versions=", ".join(f"{name} {version}" for name, version in versions.items()),
    )


def table(judged: Sequence[Judged], printer: Printer, summary: str) -> str:
    """Return a row for each line, with its own styles, for a notebook, the site or the report."""
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    rows = "\n".join(_row(one, printer) for one in judged)
    return (
        f'<div class="vr-derivation tex2jax_ignore mathjax_ignore"><style>{style}</style>\n'
        f'<p class="vr-summary">{summary}</p>\n{rows}\n</div>'
    )


def _row(judged: Judged, printer: Printer) -> str:
    step, line, hypotheses, provided = judged

    def listed(chains: Sequence[Chain | str]) -> str:
        written = (literal_html(c) if isinstance(c, str) else printer.mathml(c) for c in chains)
        return ", ".join(f'<span class="vr-piece">{one}</span>' for one in written)

    formula = ""
    if step.kind == "given":
        formula = f"<b>Given</b> {listed(step.hypotheses)}"
    elif step.chain:
        formula = "<b>Let</b> " if step.kind == "let" else ""
        formula += f"<b>If</b> {listed(step.hypotheses)} <b>then</b> " if step.hypotheses else ""
        formula += printer.mathml(
            step.chain, continued=bool(step.continues and not step.hypotheses)
        )
    indent = " vr-continued" * bool(step.continues)
    body = f'<div class="vr-formula{indent}">{formula}</div>' if formula else ""
    body += f'<p class="vr-prose" dir="auto">{literal_html(step.prose)}</p>' if step.prose else ""
    if line:
        grounds = f"<b>{line.verdict.capitalize()}.</b> {literal_html(line.message)}"
        grounds += f" For {listed(hypotheses)}." if hypotheses and line.verdict == "proved" else ""
        grounds += f" <b>Provided</b> {listed(provided)}." if provided else ""
        body += f'<p class="vr-grounds">{grounds}</p>'
    kind, mark = (line.verdict, _MARKS[line.verdict]) if line else (step.kind, "")
    return (
        f'<div class="vr-step vr-{kind}-step" data-line="{step.number}">'
        f'<span class="vr-place">{step.number}</span>'
        f'<span class="vr-mark" aria-hidden="true">{mark}</span><div>{body}</div></div>'
    )
