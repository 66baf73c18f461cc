"""Typesets the book, and reports what LaTeX lost or could not fit."""

import re
import shutil
from pathlib import Path

from vitalrates.display import target
from vitalrates.publish import sources
from vitalrates.publish.jupyter_book import Report, built, finish, started


def build_pdf(
    file: Path, report: Report, cache: Path | None = None, root: Path | None = None
) -> None:
    """Typeset the book as `file`, which must not exist yet."""
    if file.exists():
        raise ValueError(f"{file} exists already; move it or name another file")
    if absent := [tool for tool in ("latexmk", "xelatex") if not shutil.which(tool)]:
        raise ValueError(f"the PDF needs {' and '.join(absent)}, from TeX Live or MiKTeX")
    file.parent.mkdir(parents=True, exist_ok=True)
    # Print has no links to Colab, so a repository in the environment must not ask for an address.
    with built(root or sources.book_root(), target.PRINT, report, cache, repository="") as latex:
        command = ["latexmk", "-pdfxe", "-halt-on-error", "-interaction=nonstopmode"]
        with started(command, latex) as latexmk:
            finish(latexmk, "LaTeX")
        log = (latex / "vital-rates.log").read_text(encoding="utf-8", errors="replace")
        for fault in typesetting_faults(log):
            report(f"Warning: {fault}")
        shutil.copyfile(latex / "vital-rates.pdf", file)


def typesetting_faults(log: str) -> list[str]:
    """Return what a LaTeX log says is missing from the page or sticks out of it."""
    missing = sorted(set(re.findall(r"^Missing character: .*", log, flags=re.MULTILINE)))
    overfull = re.finditer(r"^Overfull \\[hv]box \(([\d.]+)pt too.*\n.*", log, flags=re.MULTILINE)
    return missing + [box[0].replace("\n", " ") for box in overfull if float(box[1]) > 5]
