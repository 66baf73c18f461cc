"""Lets Sphinx read the Markdown pages while the build is still running notebooks.

The build names the folder in which it runs them, and writes a line to Sphinx's standard input when
all have their outputs. Plain ``jupyter-book build`` names no folder, and nothing here affects it.
"""

import sys
from functools import cache
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.add_config_value("vitalrates_executed", "", "")
    app.connect("env-before-read-docs", _notebooks_last)
    app.connect("source-read", _with_outputs, priority=100)


def _executed(app: Sphinx, page: str) -> Path | None:
    name = Path(app.env.doc2path(page, base=False))
    folder = app.config.vitalrates_executed
    return Path(folder, name) if folder and name.suffix == ".ipynb" else None


def _notebooks_last(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    pages.sort(key=lambda page: _executed(app, page) is not None)


def _with_outputs(app: Sphinx, page: str, source: list[str]) -> None:
    if path := _executed(app, page):
        _wait()
        source[0] = path.read_text(encoding="utf-8")


@cache
def _wait() -> None:
    if not sys.stdin.readline():
        raise ExtensionError("the build ended before its notebooks had run")
