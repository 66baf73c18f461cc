"""Takes out of the theme's output what is unused, broken or hard on a screen reader."""

import re
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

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
    """Connect the hooks."""
    app.connect("html-page-context", _drop_extensions, priority=900)
    app.connect("build-finished", _drop_unwanted)


def _drop_extensions(
    app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    """Jupyter Book always loads these. Thebe's scripts throw errors when it is switched off."""
    unused = ["thebe"]
    if not re.search(r'class="[^"]*\bsd-', context.get("body", "")):
        unused += ["sphinx-design", "design-tabs"]
    for key in ("script_files", "css_files"):
        context[key][:] = [asset for asset in context[key] if not _belongs(asset, unused)]


def _belongs(asset: Any, extensions: list[str]) -> bool:
    text = f"{asset.filename} {asset.attributes.get('body', '')}".lower()
    return any(name in text for name in extensions)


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
