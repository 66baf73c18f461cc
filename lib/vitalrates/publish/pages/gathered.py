"""Parts of the reference pages that are gathered from the book, so that they cannot fall behind.

A page asks for one with a line such as ``<!-- gathered: symbols -->``.
"""

import re
from collections.abc import Collection
from pathlib import Path

import vitalrates
from vitalrates import papers
from vitalrates.publish import sources
from vitalrates.publish.handouts import wheel
from vitalrates.publish.page_python import derivation_form

ZIP, PDF, SLIDES = "vital-rates.zip", "vital-rates.pdf", "vital-rates-figures.zip"


def filled(page: str, root: Path, address: str = "", offered: Collection[str] = ()) -> str:
    """Return the page with each request replaced by its Markdown.

    `offered` has `PDF` and `SLIDES` if the site does.
    """
    parts = {
        "symbols": _symbols,
        "models": lambda: _models_without_a_page(root),
        "bibliography": lambda: _bibliography(root),
        "wheel": lambda: wheel.NAME,
        "downloads": lambda: _downloads(offered),
        "teaching": lambda: _for_teaching(offered),
        "prover": derivation_form.form,
        "fetching": lambda: _fetching(address),
    }
    return re.sub(r"<!-- gathered: (\w+) -->", lambda request: parts[request[1]](), page)


def cited_works(root: Path) -> list[str]:
    """Return every item that a chapter lists under its Sources heading, once and in order."""
    works = set()
    for path in sources.notebooks(root):
        listed = sources.prose(sources.load(path)).partition("\n## Sources\n")[2]
        for item in re.findall(r"^- (.+(?:\n  .+)*)", listed, flags=re.MULTILINE):
            works.add(" ".join(item.split()))
    return sorted(works, key=str.casefold)


def _bibliography(root: Path) -> str:
    return "\n\n".join(f"- {work}" for work in cited_works(root))


def _link(name: str) -> str:
    return f'<a href="../downloads/{name}" download>{Path(name).name}</a>'


def _for_teaching(offered: Collection[str]) -> str:
    pdf = f"The book is {_link(PDF)}" if PDF in offered else "`vitalrates pdf FILE` writes it"
    lines = [f"- **Set exercises from the PDF.** {pdf}. Its solutions are at the back."]
    if SLIDES in offered:
        lines.append(
            f"- **Put a figure on a slide.** {_link(SLIDES)} has each one as PNG and SVG, named by "
            "its number. Its list of captions says whose data each shows, and which are made up."
        )
    return "\n".join(lines)


def _downloads(offered: Collection[str]) -> str:
    examples = ", ".join(_link(f"examples/{path.name}") for path in sources.examples())
    return (
        f"- **Everything:** {_link(ZIP)} has every notebook, with and without solutions, "
        "and the files below.\n"
        f"- **The library alone:** {_link(wheel.NAME)}\n"
        f"- **Example data:** {examples}"
    ) + (f"\n- **The book, to print:** {_link(PDF)}" if PDF in offered else "")


def _fetching(address: str) -> str:
    if address:
        place = f"   ```text\n   {address}downloads/{wheel.NAME}\n   ```\n"
        return f"The first cell will fetch the library by itself, from:\n\n{place}"
    return (
        f"The first cell needs `{wheel.NAME}` beside the notebook, so download that too. In Colab, "
        "click the folder at the left and upload it there, once in each session."
    )


def _symbols() -> str:
    lines = []
    for paper in map(papers.load, papers.KEYS):
        if paper.symbols:
            lines += [f"### {paper.label}", "", f"See [its chapter]({paper.chapter}.ipynb).", ""]
            lines += ["| The paper | This book | Meaning |", "|---|---|---|"]
            lines += [f"| {' | '.join(symbol)} |" for symbol in paper.symbols] + [""]
    return "\n".join(lines)


def _models_without_a_page(root: Path) -> str:
    pages = {page.stem.replace("-", "_") for page in sources.pages(root)}
    return "\n\n".join(
        f"## `{name}`\n\n```{{eval-rst}}\n.. automodule:: vitalrates.models.{name}\n"
        "   :members:\n```"
        for name in vitalrates.MODELS
        if f"api_{name}" not in pages
    )
