"""Keeps each notebook's outputs for as long as nothing that could change them has changed."""

import json
import sys
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from vitalrates.publish import sources
from vitalrates.publish.sources import checksum


class Cache:
    """The outputs, for one target, of the notebooks in the book at `root`."""

    def __init__(self, folder: Path, target: str, root: Path) -> None:
        self._folder, self._target, self._root = folder, target, root
        self._surroundings = _surroundings(root)

    def restore(self, path: Path) -> bool:
        """Put the kept outputs into the notebook at `path`, and return whether there were any."""
        notebook = sources.load(path)
        try:
            seal, _, kept = self._file(path).read_bytes().partition(b"\n")
        except OSError:
            return False
        if seal != self._seal(notebook, kept):
            return False
        notebook["metadata"], outputs = json.loads(kept)
        for cell, output in zip(_code(notebook), outputs, strict=True):
            cell["outputs"] = output
        path.write_text(json.dumps(notebook), encoding="utf-8")
        return True

    def keep(self, path: Path, written: sources.Notebook) -> None:
        """Keep the outputs in the notebook at `path`, which was `written` before it ran."""
        ran = sources.load(path)
        outputs = [cell["outputs"] for cell in _code(ran)]
        # A warning may not come again, and a library edited in mid-run is neither old nor new.
        warned = any(output.get("name") == "stderr" for cell in outputs for output in cell)
        if not warned and _surroundings(self._root) == self._surroundings:
            kept = json.dumps([ran["metadata"], outputs]).encode()
            self._folder.mkdir(parents=True, exist_ok=True)
            self._file(path).write_bytes(self._seal(written, kept) + b"\n" + kept)

    def _file(self, path: Path) -> Path:
        return self._folder / f"{path.stem}.{self._target}-outputs"

    def _seal(self, notebook: sources.Notebook, kept: bytes) -> bytes:
        """One hash of causes and outputs, so that a damaged file is no more than an old one."""
        code = [(sources.text(cell), cell["metadata"]) for cell in _code(notebook)]
        causes = json.dumps([self._surroundings, self._target, notebook["metadata"], code])
        return checksum(causes.encode() + kept).encode()


def _surroundings(root: Path) -> list[Any]:
    """What a notebook's outputs depend on, apart from its code."""
    library = [p for p in sources.PACKAGE.rglob("*") if "__pycache__" not in p.parts]
    files = [*sorted(filter(Path.is_file, library)), root / "_toc.yml", root / "_config.yml"]
    packages = (package.metadata for package in distributions())
    installed = {f"{package['Name']} {package['Version']}" for package in packages}
    return [sys.version, sorted(installed), [(str(p), checksum(p.read_bytes())) for p in files]]


def _code(notebook: sources.Notebook) -> list[sources.Cell]:
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
