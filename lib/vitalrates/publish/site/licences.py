"""Writes ``THIRD-PARTY.txt``: whose work the site bundles, and the licences that come with it."""

import json
import re
import sys
import sysconfig
import textwrap
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from typing import Any, NamedTuple

import vl_convert
from sphinx.application import Sphinx

from vitalrates.publish import registries
from vitalrates.publish.page_python import runtime

FILE = "THIRD-PARTY.txt"
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


class Part(NamedTuple):
    """Someone else's work. Its `files` are patterns within ``_static``, parted by spaces."""

    about: str
    files: str
    pypi: str = ""
    npm: str = ""
    texts: tuple[Path, ...] = ()


def parts(static: Path) -> list[Part]:
    """Return all that is bundled in this ``_static`` folder."""
    python = (Path(top, "LICENSE.txt") for top in (sysconfig.get_path("stdlib"), sys.base_prefix))
    fonts = Path(str(distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")))
    return [
        Part(
            "Vega, Vega-Lite and Vega-Embed (BSD-3-Clause), with the packages that they depend on, "
            "as bundled by vl-convert",
            "vega.js",
            "vl-convert-python",
            f"vega@{vl_convert.get_vega_version()} "
            f"vega-lite@{vl_convert.get_vegalite_versions()[-1]} "
            f"vega-embed@{vl_convert.get_vega_embed_version()}",
        ),
        Part(
            "MathJax, with its menu, its mhchem parser and the Speech Rule Engine (Apache-2.0)",
            "mathjax/*.js mathjax/*.json",
            npm="mathjax@3.2.2 mj-context-menu@0.6.1 mhchemparser@4.1.1 speech-rule-engine@4.0.6",
        ),
        Part(
            "MathJax's fonts. Copyright (c) 2009-2010 Design Science, Inc., with the reserved font "
            "names that each file states. They are under the SIL Open Font License 1.1, whose text "
            "is given below with Font Awesome",
            "mathjax/output/*/fonts/*",
        ),
        Part(
            f"Pyodide {runtime.VERSION} (MPL-2.0, https://mozilla.org/MPL/2.0/), whose package has "
            "no licence file. Its source is at https://github.com/pyodide/pyodide",
            "python/*/pyodide*",
        ),
        Part(
            "Within Pyodide and Z3: Emscripten, Copyright (c) 2010-2014 Emscripten authors; and "
            "musl, Copyright (c) 2005-2020 Rich Felker, et al. Within Pyodide: libffi, Copyright "
            "(c) 1996-2022 Anthony Green, Red Hat, Inc and others. Each is under the MIT licence, "
            "whose permission notice and disclaimer are given in full below, with Bootstrap",
            "python/*/pyodide* python/*/z3.zip",
        ),
        Part(
            "CPython (PSF-2.0), within Pyodide. We compile its library to bytecode and leave out "
            "the docstrings. It is linked with bzip2, Expat, HACL*, libffi, mpdecimal, SQLite, XZ, "
            "zlib and Zstandard, for which see https://docs.python.org/3.14/license.html and "
            "Pyodide's source. The text below comes from the Python that built the site",
            "python/*/pyodide-wasm.bin python/*/python-*.bin",
            texts=tuple(filter(Path.exists, python))[:1],
        ),
        Part(
            "SymPy and mpmath (BSD-3-Clause), likewise compiled",
            "python/*/python-rest.bin",
            "sympy mpmath",
        ),
        Part(
            f"Z3 {runtime.Z3_VERSION} (MIT), from its wheel for Pyodide. That has no licence file, "
            "so the text comes from its package for npm",
            "python/*/z3.zip",
            npm="z3-solver@5.2.0",
        ),
        Part(
            "Sphinx's scripts and styles (BSD-2-Clause)",
            "basic.css doctools.js documentation_options.js language_data.js searchtools.js "
            "sphinx_highlight.js file.png minus.png plus.png",
            "sphinx",
        ),
        Part(
            "The Sphinx Book Theme and the PyData Sphinx Theme (BSD-3-Clause). The logos that come "
            "with them are their owners' marks",
            "s*/sphinx-book-theme.* s*/pydata-sphinx-theme.* styles/theme.css images/logo_*",
            "sphinx-book-theme pydata-sphinx-theme",
            "compare-versions@6.1.0",
        ),
        Part(
            "Bootstrap and Popper (MIT)",
            "s*/bootstrap.*",
            npm="bootstrap@5.3.3 @popperjs/core@2.11.8",
        ),
        Part(
            "Font Awesome Free (icons CC-BY-4.0, fonts OFL-1.1, code MIT)",
            "vendor/fontawesome/* play-solid.svg",
            texts=tuple(static.glob("vendor/fontawesome/*/LICENSE.txt")),
        ),
        Part(
            "Sphinx's copy and toggle buttons, with clipboard.js and icons from Tabler (MIT)",
            "copybutton* togglebutton.* clipboard.min.js copy-button.svg check-solid.svg",
            "sphinx-copybutton sphinx-togglebutton",
            "clipboard@2.0.8 tabler-icons@1.35.0",
        ),
        Part(
            "The styles of notebooks, exercises, proofs, tabs and coloured code (BSD and MIT)",
            "mystnb.*.css exercise.css proof.css sphinx-design.min.css design-tabs.js pygments.css",
            "myst-nb sphinx-exercise sphinx-proof sphinx-design pygments accessible-pygments",
        ),
        Part(
            "The DejaVu fonts, whose outlines matplotlib draws in the figures",
            "../_images/*.svg",
            texts=(fonts / "LICENSE_DEJAVU",),
        ),
    ]


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("html-page-context", _link)
    app.connect("build-finished", _write)


def _link(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    link = f'<p><a href="{context["pathto"](FILE, 1)}">Third-party licences</a></p>'
    context["theme_extra_footer"] = (context.get("theme_extra_footer") or "") + link


def _write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    bundled = parts(Path(app.outdir, "_static"))
    wanted = [package for part in bundled for package in part.npm.split()]
    try:
        fetched = json.loads(
            registries.cached("licences", str(wanted), lambda at: _fetch(at, wanted))
        )
    except registries.Unavailable as reason:
        registries.report(app, f"{FILE} lacks the licence texts that come from npm. {reason}")
        fetched = {}
    lines = ["This site bundles the work of others. Paths are within its folder _static."]
    for part in bundled:
        lines += ["=" * 80, _wrapped(f"{part.about}."), _wrapped(f"Files: {part.files}")]
        owners: dict[str, list[str]] = {}
        for name, text in _texts(part, fetched):
            owners.setdefault(text.strip("\n"), []).append(name)
        for text, names in owners.items():
            lines += [_wrapped(f"--- {', '.join(dict.fromkeys(names))} ---"), text]
    # The mark tells a browser the encoding, which a static host may not.
    Path(app.outdir, FILE).write_text("\n\n".join(lines) + "\n", encoding="utf-8-sig")


def _texts(part: Part, fetched: dict[str, list[tuple[str, str]]]) -> Iterator[tuple[str, str]]:
    for package in part.npm.split():
        absent = (
            f"Its text could not be fetched. See https://www.npmjs.com/package/{_name(package)}"
        )
        yield from fetched.get(package, [(package, absent)])
    for name in part.pypi.split():
        for file in distribution(name).files or ():
            if file.parts[0].endswith(".dist-info") and _LICENCE.match(file.name):
                yield name, _read(Path(file.locate()))
    yield from ((path.name, _read(path)) for path in part.texts)


def _fetch(work: Path, wanted: list[str]) -> bytes:
    """The wheels that bring these scripts leave their licences out, and npm has them."""
    registries.npm(work, "install", "--prefix", ".", "--legacy-peer-deps", *wanted)
    found: dict[str, list[tuple[str, str]]] = {}
    for package in wanted:
        names = [_name(package)]
        for name in names:
            folder = work / "node_modules" / name
            about = json.loads(_read(folder / "package.json"))
            names += [other for other in about.get("dependencies", ()) if other not in names]
            texts = [_read(path) for path in sorted(folder.iterdir()) if _LICENCE.match(path.name)]
            declared = f"It has no licence file, and declares {about.get('license')}."
            found.setdefault(package, []).extend((name, text) for text in texts or [declared])
    return json.dumps(found).encode()


def _name(package: str) -> str:
    return package.rpartition("@")[0]


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 80, break_long_words=False, break_on_hyphens=False)
