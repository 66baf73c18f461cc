"""Where the book's own files are, in a checkout or in an installed package."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]
Cell = dict[str, Any]

PACKAGE = Path(__file__).resolve().parents[1]


def book_root() -> Path:
    """Return the folder that holds ``_toc.yml`` and ``chapters/``."""
    installed = PACKAGE / "book"
    return installed if installed.is_dir() else PACKAGE.parents[1]


def pages(root: Path) -> list[Path]:
    """Return the source of every page, in reading order."""
    # A pattern, because the bare package has no YAML parser.
    contents = (root / "_toc.yml").read_text(encoding="utf-8")
    found = []
    for name in re.findall(r"^[ -]*(?:root|file): *(\S+)", contents, flags=re.MULTILINE):
        notebook = (root / name).with_suffix(".ipynb")
        found.append(notebook if notebook.exists() else notebook.with_suffix(".md"))
    return found


def notebooks(root: Path) -> list[Path]:
    """Return the pages that are notebooks, in reading order."""
    return [page for page in pages(root) if page.suffix == ".ipynb"]


def chapter_numbers(root: Path) -> dict[str, int]:
    """Return the number that the site gives each numbered chapter, by its file's stem."""
    parts = (root / "_toc.yml").read_text(encoding="utf-8").split("- caption:")
    numbered = "".join(part for part in parts if re.search(r"numbered: *true", part))
    names = re.findall(r"^[ -]*file: *(\S+)", numbered, flags=re.MULTILINE)
    return {Path(name).stem: number for number, name in enumerate(names, start=1)}


def examples() -> list[Path]:
    """Return the example files."""
    return sorted((PACKAGE / "data" / "examples").glob("[!.]*.*"))


def checksum(content: bytes) -> str:
    """Return the SHA-256, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def load(path: Path) -> Notebook:
    """Read a notebook."""
    return json.loads(path.read_text(encoding="utf-8"))


def markdown_cell(identifier: str, source: str) -> Cell:
    """Return a new cell. Its id is cut to the length that a notebook allows."""
    return {"cell_type": "markdown", "id": identifier[-64:], "metadata": {}, "source": source}


def code_cell(identifier: str, source: str) -> Cell:
    """Return a new cell that has not been run."""
    unrun: Cell = {"cell_type": "code", "execution_count": None, "outputs": []}
    return markdown_cell(identifier, source) | unrun


def text(cell: Cell) -> str:
    """Return a cell's source, which a notebook stores as a string or as lines."""
    return "".join(cell["source"])


def tagged(cell: Cell, tag: str) -> bool:
    """Return whether the cell has this tag."""
    return tag in cell["metadata"].get("tags", ())


def prose(notebook: Notebook) -> str:
    """Return a notebook's Markdown cells as one text."""
    return "\n\n".join(text(cell) for cell in notebook["cells"] if cell["cell_type"] == "markdown")
