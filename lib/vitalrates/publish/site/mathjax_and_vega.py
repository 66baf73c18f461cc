"""Copies MathJax and Vega into the site, which asks nothing of any other host."""

import base64
import gzip
import shutil
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import vl_convert
from sphinx.application import Sphinx

from vitalrates.publish import registries

# The whole of MathJax is 24 MB. This much typesets the book and serves all that its menu offers.
_MATHJAX_PARTS = (
    *("tex-chtml.js", "input/tex/extensions", "input/mml.js", "input/mml"),
    *("output/chtml.js", "output/chtml", "output/svg.js", "output/svg", "a11y"),
)


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("config-inited", _configure)
    app.connect("build-finished", _write_mathjax)
    app.connect("build-finished", _write_vega)


def _configure(app: Sphinx, config: Any) -> None:
    config.mathjax_path = "mathjax/tex-chtml.js"


def _write_mathjax(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    static = Path(app.outdir, "_static")
    package = find_spec("sphinx-mathjax-offline")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the site needs the package sphinx-mathjax-offline")
    mathjax = Path(package.origin).parent / "static" / "mathjax"
    for part in _MATHJAX_PARTS:
        source, copy = mathjax / part, static / "mathjax" / part
        copy.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, copy, dirs_exist_ok=True)
        else:
            shutil.copyfile(source, copy)
    # maths-menu.js says why these become scripts.
    for source in mathjax.glob("sre/mathmaps/*.json"):
        copy = static / "mathjax" / source.relative_to(mathjax).with_suffix(".js")
        copy.parent.mkdir(parents=True, exist_ok=True)
        rules = base64.b64encode(gzip.compress(source.read_bytes(), mtime=0)).decode()
        copy.write_text(f'document.currentScript.rules = "{rules}";', "utf-8")


def _write_vega(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    try:
        # Making it takes seconds.
        bundle = registries.cached("vega", version("vl-convert-python"), lambda _: _vega_bundle())
    except registries.Unavailable:
        bundle = _vega_bundle()
    # The bundle's top-level names would collide with the theme's.
    Path(app.outdir, "_static/vega.js").write_bytes(b"(() => {%s\n})();" % bundle)


def _vega_bundle() -> bytes:
    return vl_convert.javascript_bundle().encode()  # type: ignore[call-arg]
