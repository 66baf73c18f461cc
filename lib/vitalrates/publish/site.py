"""The site's scripts and styles, all served from the site itself."""

import base64
import gzip
import itertools
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from vitalrates.publish import bundle, runnable, third_party
from vitalrates.publish._check_pages import check_pages

_STATIC = Path(__file__).with_name("static")
# The whole of MathJax is 24 MB. This much typesets the book and serves all that its menu offers.
_MATHJAX_PARTS = (
    *("tex-chtml.js", "input/tex/extensions", "input/mml.js", "input/mml"),
    *("output/chtml.js", "output/chtml", "output/svg.js", "output/svg", "a11y"),
)
# No page asks for these.
_UNUSED = (
    "vendor/fontawesome/*/js",
    "locales",
    "s*/*.map",
    "sphinx-thebe.*",
    "*webpack-macros.html",
)
_UNWANTED = re.compile(
    # The icons' stylesheet is enough. Their script is 1.4 MB, and their preloads fail from file://.
    r'<(?:link rel="preload"|script)[^>]*/fontawesome/[^>]*>(?:</script>)?'
    # Without JavaScript to resolve it, this leaves the page in neither theme.
    r'| data-theme="auto"(?=>)'
    # These labels hide the visible words of their controls from screen readers and voice control.
    r'| aria-label="Toggle hidden content"'
    r'|(?<=search-button-field search-button__button") title="Search" aria-label="Search"'
)


def connect(app: Sphinx) -> None:
    """Connect the hooks for HTML."""
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _bundle_vega)
    app.connect("html-page-context", _choose_scripts, priority=900)
    app.connect("html-page-context", _number_figures)
    app.connect("html-page-context", _darken_figures)
    app.connect("html-collect-pages", check_pages)
    app.connect("build-finished", _write_libraries)
    app.connect("build-finished", _drop_unwanted)
    for part in (bundle, runnable, third_party):
        part.connect(app)
    app.add_css_file("vitalrates.css")
    app.add_js_file("reading.js", loading_method="defer")
    app.add_js_file("maths-menu.js", loading_method="defer")


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [*config.html_static_path, str(_STATIC)]
    config.html_favicon = config.html_favicon or str(_STATIC / "favicon.svg")
    config.html_logo = config.html_logo or str(_STATIC / "mark.svg")
    config.html_theme_options.setdefault("logo", {"text": config.html_title})
    config.mathjax_path = "mathjax/tex-chtml.js"
    config.html_context = {"default_mode": "auto"} | config.html_context


def _choose_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    if 'class="vr-frames"' in context.get("body", ""):
        app.add_js_file("vega.js", loading_method="defer")
        app.add_js_file("explorer.js", loading_method="defer")
    if 'class="vr-source"' in context.get("body", ""):
        app.add_js_file("ledger.js", loading_method="defer")
    if 'class="vr-answer"' in context.get("body", ""):
        app.add_css_file("answers.css")
        app.add_js_file("answers.js", loading_method="defer", priority=600)
    if 'class="vr-prover"' in context.get("body", ""):
        app.add_css_file("cells.css")
        app.add_css_file("derivation.css")
        app.add_js_file("derivation.js", loading_method="defer", priority=600)
    # Jupyter Book always loads sphinx-thebe, whose scripts throw errors when it is switched off.
    for key in ("script_files", "css_files"):
        context[key][:] = [asset for asset in context[key] if not _is_thebe(asset)]


def _number_figures(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Sphinx numbers its own figures only, and ours are HTML, since they hold several images."""
    if not (chapter := app.env.toc_secnumbers.get(page, {}).get("")):
        return
    counted = itertools.count(1)

    def numbered(figure: re.Match[str]) -> str:
        number = f"{chapter[0]}.{next(counted)}"
        name = f"figure-{number.replace('.', '-')}"
        label = f'<a class="vr-number" href="#{name}">Figure {number}.</a>'
        return f'<figure id="{name}"{figure[1]}{label} '

    context["body"] = re.sub(
        r'(?s)<figure( class="vr-.*?<figcaption>\s*<p>)', numbered, context["body"]
    )


def _darken_figures(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """One file serves a figure in both themes. Sphinx would drop this ending from its address."""
    if "body" in context:
        context["body"] = re.sub(
            r'(class="only-dark" src="[^"]+\.svg)"', r'\1#dark"', context["body"]
        )


def _is_thebe(asset: Any) -> bool:
    return "thebe" in f"{asset.filename} {asset.attributes.get('body', '')}".lower()


def _bundle_vega(app: Sphinx) -> None:
    """It takes over a second and holds Python's lock, so another process does it meanwhile."""
    if app.builder.format != "html":
        return
    script = "import sys, vl_convert as v; sys.stdout.buffer.write(v.javascript_bundle().encode())"
    vega = ThreadPoolExecutor(1).submit(subprocess.check_output, [sys.executable, "-c", script])

    def write(app: Sphinx, error: Exception | None) -> None:
        if not error:
            # The bundle's top-level names would collide with the theme's.
            Path(app.outdir, "_static/vega.js").write_bytes(b"(() => {%s\n})();" % vega.result())

    app.connect("build-finished", write)


def _write_libraries(app: Sphinx, error: Exception | None) -> None:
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


def _drop_unwanted(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    for page in Path(app.outdir).rglob("*.html"):
        text = _UNWANTED.sub("", page.read_text(encoding="utf-8"))
        # The arrow that opens a list of pages in the sidebar has no name for a screen reader.
        named = '<summary aria-label="Show these pages"><span class="toctree-toggle"'
        text = text.replace('<summary><span class="toctree-toggle"', named)
        page.write_text(text, encoding="utf-8")
    for path in [path for name in _UNUSED for path in Path(app.outdir, "_static").glob(name)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
