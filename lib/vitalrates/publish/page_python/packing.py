"""Puts Python in the site: Pyodide with SymPy, Z3, and what of the library needs no NumPy."""

import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from vitalrates.publish import registries, sources
from vitalrates.publish.handouts import wheel
from vitalrates.publish.page_python import runtime, scratch_cells

_HERE = Path(__file__).parent
_LIBRARY = (
    "__init__.py",
    "_algebra.py",
    "_aliases.py",
    "_text.py",
    "models/__init__.py",
    "checks/**/*.py",
    "checks/**/*.css",
    "answers/**/*.py",
    "publish/__init__.py",
    "publish/page_python/__init__.py",
    "publish/page_python/worker/*.py",
)


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("config-inited", _configure)
    app.connect("html-page-context", _add_derivation_script, priority=900)
    app.connect("builder-inited", _write)
    scratch_cells.connect(app)


def library() -> bytes:
    """Return a zip of the modules that a page can import, as they are now."""
    paths = sorted(path for part in _LIBRARY for path in sources.PACKAGE.glob(part))
    top = sources.PACKAGE.parent
    return wheel.zipped({path.relative_to(top).as_posix(): path.read_bytes() for path in paths})


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [*config.html_static_path, str(_HERE / "static")]


def _add_derivation_script(
    app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    if 'class="vr-prover"' in context.get("body", ""):
        app.add_css_file("cells.css")
        app.add_css_file("derivation.css")
        app.add_js_file("derivation.js", loading_method="defer", priority=600)


def _write(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static", "python")
    shutil.rmtree(folder, ignore_errors=True)
    try:
        pyodide = runtime.runtime()
    except registries.Unavailable as reason:
        registries.report(
            app, f"the site has no Run buttons, because Pyodide could not be had. {reason}"
        )
        app.add_js_file("python.js", priority=400, loading_method="defer")
        return
    worker, modules = (_HERE / "worker/worker.js").read_bytes(), library()
    data = {
        "data-runtime": _store(folder, pyodide),
        "data-book": _store(folder, {"worker.js": worker, "library.zip": modules}),
        "data-bytes": str(sum(map(len, [*pyodide.values(), modules]))),
    }
    try:
        data["data-z3"] = _store(folder, {"z3.zip": runtime.z3()})
    except registries.Unavailable as reason:
        registries.report(app, f"pages can decide less, because Z3 could not be had. {reason}")
    app.add_js_file("python.js", priority=400, loading_method="defer", **data)


def _store(folder: Path, files: dict[str, bytes]) -> str:
    """Write files under a name that their contents decide, so that no browser keeps old ones."""
    name = sources.checksum(b"".join(files.values()))[:12]
    (folder / name).mkdir(parents=True)
    for file, content in files.items():
        (folder / name / file).write_bytes(content)
    return name
