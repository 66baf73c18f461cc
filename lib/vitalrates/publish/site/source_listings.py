"""Pages of source for the ledger to link to: the papers' modules, and all that they import."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer
from sphinx.application import Sphinx

from vitalrates import papers

_PAPERS = Path(papers.__file__).parent
_LIBRARY = _PAPERS.parent
# These folders hold unrelated things. Any other is one subject, and shares one page.
_SHELVES = {_LIBRARY, _PAPERS, _LIBRARY / "models", _LIBRARY / "data"}


def connect(app: Sphinx) -> None:
    """Connect the hook."""
    app.connect("html-collect-pages", _pages)


def _pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    if "chapters/ledger" not in app.env.found_docs:
        return
    # None of these pages is in the sidebar, so one sidebar serves them all.
    builder: Any = app.builder
    shared = {"toctree": cache(partial(builder._get_local_toctree, "checks/any"))}
    for name, title, body in listings():
        yield f"checks/{name}", shared | {"title": title, "body": body}, "page.html"


def listings() -> Iterator[tuple[str, str, str]]:
    """Yield the name, title and body of each page."""
    called: set[Path] = set()
    for key in papers.KEYS:
        files = sorted((_PAPERS / key).glob("[!_]*.py")) or [_PAPERS / f"{key}.py"]
        names = [_module(file).removeprefix("vitalrates.papers.") for file in files]
        links = ", ".join(f'<a href="{name}.html">{name.split(".")[-1]}</a>' for name in names)
        heading = f"<h1>The checks: {papers.load(key).label}</h1>"
        for file, name in zip(files, names, strict=True):
            called |= (imported := _imported([file]))
            body = f"{heading}{_preface(file, imported)}<p>All its parts: {links}.</p>"
            yield name, f"The checks: {name}", body + _listing(file, linespans="line")
    done: set[Path] = set()
    while waiting := called - done:
        done.add(subject := min(waiting))
        files = sorted(subject.glob("*.py")) or [subject]
        called |= (imported := _imported(files) - {subject})
        title = f"What the checks call: {_module(subject).removeprefix('vitalrates.')}"
        code = "".join(f"<h2>{file.name}</h2>{_listing(file)}" for file in files)
        yield _module(subject), title, f"<h1>{title}</h1>{_preface(subject, imported)}{code}"


def _imported(files: Iterable[Path]) -> set[Path]:
    """Return the library's modules and packages that these files import, other than papers."""
    names = []
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    found = set()
    for top, *parts in (name.split(".") for name in names):
        path = _LIBRARY
        while top == _LIBRARY.name and parts and path in _SHELVES:
            path /= parts.pop(0)
        if path not in _SHELVES and not (path.parent == _PAPERS and path.name in papers.KEYS):
            found |= {each for each in (path, path.with_suffix(".py")) if each.exists()}
    return found


def _module(path: Path) -> str:
    return ".".join(path.relative_to(_LIBRARY.parent).with_suffix("").parts)


def _preface(path: Path, imported: set[Path]) -> str:
    names = sorted(map(_module, imported))
    links = ", ".join(f'<a href="{name}.html">{name.partition(".")[2]}</a>' for name in names)
    return (
        f"<p>This is <code>{_module(path)}</code>, as it ran for "
        f'<a href="../chapters/ledger.html">the ledger</a>.{links and f" It uses {links}."}</p>'
    )


def _listing(file: Path, **options: Any) -> str:
    code = highlight(file.read_text(encoding="utf-8"), PythonLexer(), HtmlFormatter(**options))
    return f'<div class="vr-listing">{code}</div>'
