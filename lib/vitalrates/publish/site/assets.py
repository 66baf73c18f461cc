"""Gives each page the scripts and styles of ``static`` that it needs."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

_STATIC = Path(__file__).with_name("static")


def connect(app: Sphinx) -> None:
    """Connect the hooks for HTML."""
    app.connect("config-inited", _configure)
    app.connect("html-page-context", _choose_scripts, priority=900)
    app.add_css_file("vitalrates.css")
    app.add_js_file("reading.js", loading_method="defer")
    app.add_js_file("maths-menu.js", loading_method="defer")


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [*config.html_static_path, str(_STATIC)]
    config.html_favicon = config.html_favicon or str(_STATIC / "favicon.svg")
    config.html_logo = config.html_logo or str(_STATIC / "mark.svg")
    config.html_theme_options.setdefault("logo", {"text": config.html_title})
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
