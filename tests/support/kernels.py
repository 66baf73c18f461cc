"""One run of each chapter in a real kernel, which serves the site, the PDF and the live checks."""

import copy
import shutil
import sqlite3
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import nbformat

from tests.support.chapters import ROOT
from vitalrates.display.target import LIVE, PRINT, SITE
from vitalrates.publish import sources
from vitalrates.publish.cache import Cache
from vitalrates.publish.execute import execute

_FIRST_CELL = Path(__file__).with_name("every_target.py").read_text(encoding="utf-8")
_PATIENCE_SECONDS = 3600


class Kernels:
    """Keeps what it has run in `folder`, which all the workers of a test run share."""

    def __init__(self, folder, root=ROOT):
        self.folder, self._root = folder, root

    def live(self, name):
        """The chapter with the outputs that JupyterLab would show."""
        done = self.folder / f"{name}.live.ipynb"
        with self.alone(name):
            if not done.exists():
                self._run(self._root / "chapters" / f"{name}.ipynb").rename(done)
        return nbformat.read(done, 4)

    def cache(self):
        """A folder for ``--cache`` with every chapter's outputs, for the site and for print."""
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(self.live, [path.stem for path in sources.notebooks(self._root)]))
        return self.folder / "cache"

    @contextmanager
    def alone(self, task):
        """Wait until no other worker is at this task."""
        # SQLite has the only file lock in the standard library that works on every system.
        with closing(sqlite3.connect(self.folder / f"{task}.lock", _PATIENCE_SECONDS)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield

    def _run(self, source):
        written, path = sources.load(source), self.folder / source.name
        caches = {form: Cache(self.folder / "cache", form, self._root) for form in (SITE, PRINT)}
        ran = nbformat.read(source, 4)
        first, last = map(nbformat.v4.new_code_cell, (_FIRST_CELL, "print(any(_asked_early))"))
        ran.cells = [first, *ran.cells, last]
        nbformat.write(ran, path)
        execute(path, SITE)
        ran = nbformat.read(path, 4)
        _, *ran.cells, last = ran.cells
        ran.metadata.pop("widgets", None)
        asked_early = last.outputs[0].text.strip() == "True"
        for target in [SITE] if asked_early else [SITE, PRINT, LIVE]:
            nbformat.write(_for(target, ran), path)
            if target in caches:
                caches[target].keep(path, written)
        if asked_early:
            warnings.warn(
                f"{source.name} calls target() before rendering, so each target needs a run",
                stacklevel=1,
            )
            shutil.copyfile(source, path)
            execute(path, LIVE)
        return path


def _for(target, ran):
    notebook = copy.deepcopy(ran)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "forms" in output.get("metadata", ()):
                output.data, output.metadata = output.metadata.forms[target]
    return notebook
