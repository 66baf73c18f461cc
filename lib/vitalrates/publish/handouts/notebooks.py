"""The chapters as notebooks that stand alone: plain Markdown, and a first cell that installs."""

import inspect
import json
import os
import re
from itertools import count
from pathlib import Path

from vitalrates import __version__
from vitalrates.publish import sources
from vitalrates.publish.handouts import install_cell, plain_markdown
from vitalrates.publish.handouts.navigation import COMPANIONS, CONTENTS, LABEL, Links, contents
from vitalrates.publish.handouts.student_edition import for_students
from vitalrates.publish.pages import gathered
from vitalrates.publish.questions import SOLUTION_HEADING, solutions_and_the_rest
from vitalrates.publish.sources import Cell, code_cell, markdown_cell

# Settings for JupyterLab.
WITHOUT_MYST = Path(__file__).with_name("without_myst")
_FIGURE = re.compile(r"# (Figure|Explorer):")
_OPENING = "# @title Run this first: it installs the book's library if you need it"
_FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form"}
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def files(root: Path, address: str, *, student: bool, together: bool = True) -> dict[str, bytes]:
    """Return one edition by file name. Unless `together`, each notebook is taken on its own."""
    pages, numbers = sources.pages(root), sources.chapter_numbers(root)
    links = Links(pages, address, together)
    made = {}
    for path in pages:
        page = plain_markdown.Page(path.name, numbers.get(path.stem))
        if path.suffix == ".ipynb":
            notebook = sources.load(path)
            notebook = for_students(notebook) if student else notebook
            cells = _with_figure_numbers(notebook["cells"], numbers.get(path.stem))
            cells = [_install_cell(address), *_plain_cells(cells, page)]
            if not (together or address):
                note = "*Links to other chapters need the book's zip, which has them all.*"
                cells.insert(1, markdown_cell("about-links", note))
            made[path.name] = _dumped(notebook | {"cells": [links.mend(c, path) for c in cells]})
        elif path.name in COMPANIONS and together:
            text = gathered.filled(path.read_text(encoding="utf-8"), root)
            made[path.name] = links.mended(page.plain(text), path) + "\n"
    if together:
        cells = [markdown_cell("contents", contents(pages, numbers, address))]
        blank = {"metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
        made[CONTENTS] = _dumped({"cells": cells} | blank)
    return {name: content.encode() for name, content in made.items()}


def found_in(folder: Path) -> bool:
    """Return whether the folder, or the unpacked zip, has such notebooks and none in MyST."""
    folders = [folder, *(path.parent for path in folder.glob(f"*/{CONTENTS}"))]
    paths = [path for each in folders for path in each.glob("*.ipynb")]
    texts = [path.read_bytes() for path in paths if path.is_file() and os.access(path, os.R_OK)]
    return any(_OPENING.encode() in t for t in texts) and not any(b"```{" in t for t in texts)


def _install_cell(address: str) -> Cell:
    source = (
        f"{_OPENING}\n{inspect.getsource(install_cell._get_vitalrates)}\n\n"
        f"_get_vitalrates({json.dumps(__version__)}, site={json.dumps(address)})"
    )
    return code_cell("install", source) | {"metadata": _FOLDED}


def _with_figure_numbers(cells: list[Cell], chapter: int | None) -> list[Cell]:
    """Put the site's number in each figure's first line, which is what a folded cell shows."""
    numbered, counted = [], count(1)
    for cell in cells:
        opening = _FIGURE.match(sources.text(cell)) if cell["cell_type"] == "code" else None
        if chapter and opening:
            title = f"# Figure {chapter}.{next(counted)}:"
            cell = cell | {"source": title + sources.text(cell)[opening.end() :]}
        numbered.append(cell)
    return numbered


def _plain_cells(cells: list[Cell], page: plain_markdown.Page) -> list[Cell]:
    """Not every front end folds code, so a solution is read in a fold and run at the end."""
    body: list[Cell] = []
    end: list[Cell] = []
    solved = False
    for is_solution, run in solutions_and_the_rest(cells):
        if is_solution:
            name, code = page.exercise, [cell for cell in run if cell["cell_type"] == "code"]
            parts = [_listed(cell, page) for cell in run]
            if code:
                parts.append(
                    "This code runs [at the end of the notebook](#cell-id=solutions-code)."
                )
                end += [markdown_cell(f"{run[0]['id']}-code", f"**{name}**"), *code]
            folded = plain_markdown.fold(f"Solution to {name}", "\n\n".join(parts))
            body.append(markdown_cell(run[0]["id"], folded) | {"metadata": {"tags": ["solution"]}})
            solved = bool(code)
            continue
        while solved and run and sources.tagged(run[0], "check"):
            end.append(run.pop(0))
        for cell in run:
            body += _sections(cell, page) if cell["cell_type"] == "markdown" else [cell]
    if end:
        heading = "## The solutions' code\n\nStop here if you have yet to try the exercises."
        body.append(
            markdown_cell(
                "solutions-code", f"{plain_markdown.anchor('cell-id=solutions-code')}\n\n{heading}"
            )
        )
    return body + end


def _sections(cell: Cell, page: plain_markdown.Page) -> list[Cell]:
    """Start a cell at each label: JupyterLab scrolls to a cell, and others to an anchor."""
    first, *rest = LABEL.split(sources.text(cell))
    parts = {cell["id"]: first} if first.strip() else {}
    for label, text in zip(rest[::2], rest[1::2], strict=True):
        parts[f"at-{label}"] = f"{plain_markdown.anchor(f'cell-id=at-{label}')}\n({label})={text}"
    return [cell | {"id": name, "source": page.plain(text)} for name, text in parts.items()]


def _listed(cell: Cell, page: plain_markdown.Page) -> str:
    if cell["cell_type"] == "code":
        return f"```python\n{sources.text(cell)}\n```"
    return page.plain(sources.text(cell).removeprefix(SOLUTION_HEADING))


def _dumped(notebook: sources.Notebook) -> str:
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
