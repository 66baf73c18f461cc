"""Runs the notebooks, and Jupyter Book on their outputs.

Every build makes all its pages from a fresh copy of the sources; a cache spares it only the
running of notebooks.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import yaml

from vitalrates.display import target
from vitalrates.publish import sources
from vitalrates.publish.cache import Cache

Report = Callable[[str], None]

_JUPYTER_BOOK = (
    # Sphinx's large trees live to the end, so a search for garbage, even on exit, is time lost.
    "import atexit, gc, sys; gc.disable(); atexit.register(gc.freeze); "
    # JupyterLab brings this optional part of jsonschema, which is slow to load and never called.
    "sys.modules['rfc3987_syntax'] = None; "
    "import jupyter_book.cli.main as m; m.main()"
)
_BUILDERS = {target.SITE: ("html", "Building the pages"), target.PRINT: ("latex", "Typesetting")}


@contextmanager
def built(
    root: Path, destination: str, report: Report, cache: Path | None, **settings: object
) -> Iterator[Path]:
    """Yield the temporary folder that holds Sphinx's output. The `settings` are our extension's."""
    builder, step = _BUILDERS[destination]
    settings["root"] = str(root.resolve())
    ours = {f"vitalrates_{name}": value for name, value in settings.items()}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # Sphinx starts on one copy while notebooks run in the other; see pages/late_outputs.py.
        copy, executed = Path(folder, "book"), Path(folder, "executed")
        for each in (copy, executed):
            shutil.copytree(root / "chapters", each / "chapters")
            shutil.copyfile(root / "_toc.yml", each / "_toc.yml")
        config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
        config["execute"]["execute_notebooks"] = "off"
        config["sphinx"]["config"] |= ours | {"vitalrates_executed": str(executed)}
        (copy / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
        command = [sys.executable, "-X", "utf8", "-c", _JUPYTER_BOOK, "build", "."]
        # Not in parallel: Sphinx 7.4 then misses a label that two pages share, and can drop a
        # worker's error, and its pages, without failing.
        options = ["--builder", builder, "--warningiserror", "--keep-going", "--quiet"]
        with started([*command, *options], copy) as sphinx:
            kept = Cache(cache, destination, root) if cache else None
            _fill(sources.notebooks(executed), destination, report, kept)
            report(step)
            finish(sphinx, "Jupyter Book", told="ready\n")
        yield copy / "_build" / builder


def _fill(notebooks: list[Path], destination: str, report: Report, cache: Cache | None) -> None:
    """Give each notebook its outputs, from the cache or by running it."""
    due = {path: sources.load(path) for path in notebooks if not (cache and cache.restore(path))}
    count = f"{len(due)} of {len(notebooks)}" if cache else len(due)
    report(f"Running {count} notebooks{' for the PDF' if destination == target.PRINT else ''}")
    if not due:
        return
    # Importing Jupyter takes seconds.
    from vitalrates.publish.execute import execute_all

    for done, (path, seconds) in enumerate(execute_all(list(due), destination), start=1):
        report(f"  [{done}/{len(due)}] {path.stem} ({seconds:.1f} s)")
        try:
            if cache:
                cache.keep(path, due[path])
        except OSError as error:
            report(f"Warning: its outputs could not be kept: {error}")


@contextmanager
def started(command: Sequence[str], folder: Path) -> Iterator[subprocess.Popen[str]]:
    """Yield a running command, and kill it on the way out."""
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def finish(process: subprocess.Popen[str], name: str, told: str = "") -> None:
    """Wait for a command, and raise ValueError with its last words if it fails."""
    said, _ = process.communicate(told)
    if process.returncode:
        raise ValueError(f"{name} failed.\n" + "\n".join(said.splitlines()[-80:]))
