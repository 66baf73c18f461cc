"""Puts Python in the site: Pyodide with SymPy, Z3, and what of the library needs no NumPy."""

import shutil
from pathlib import Path

from sphinx.application import Sphinx

from vitalrates.publish import npm, pyodide, sources, wheel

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
    "publish/in_page/*.py",
)


def connect(app: Sphinx) -> None:
    """Connect the hook."""
    app.connect("builder-inited", _write)


def library() -> bytes:
    """Return a zip of the modules that a page can import, as they are now."""
    paths = sorted(path for part in _LIBRARY for path in sources.PACKAGE.glob(part))
    top = sources.PACKAGE.parent
    return wheel.zipped({path.relative_to(top).as_posix(): path.read_bytes() for path in paths})


def _write(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static", "python")
    shutil.rmtree(folder, ignore_errors=True)
    try:
        runtime = pyodide.runtime()
    except npm.Unavailable as reason:
        npm.report(app, f"the site has no Run buttons, because Pyodide could not be had. {reason}")
        app.add_js_file("python.js", priority=400, loading_method="defer")
        return
    worker = Path(__file__).with_name("worker.mjs").read_bytes()
    data = {
        "data-runtime": _store(folder, runtime),
        "data-book": _store(folder, {"worker.mjs": worker, "library.zip": library()}),
        # Scripts are imported, and the worker can count only what it fetches.
        "data-bytes": str(sum(len(v) for name, v in runtime.items() if not name.endswith(".mjs"))),
    }
    try:
        data["data-z3"] = _store(folder, {"z3.zip": pyodide.z3()})
    except npm.Unavailable as reason:
        npm.report(app, f"pages can decide less, because Z3 could not be had. {reason}")
    app.add_js_file("python.js", priority=400, loading_method="defer", **data)


def _store(folder: Path, files: dict[str, bytes]) -> str:
    """Write files under a name that their contents decide, so that no browser keeps old ones."""
    name = sources.checksum(b"".join(files.values()))[:12]
    (folder / name).mkdir(parents=True)
    for file, content in files.items():
        (folder / name / file).write_bytes(content)
    return name
