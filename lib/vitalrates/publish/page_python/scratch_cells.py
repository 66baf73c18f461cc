"""Gives each exercise on the site a place for a scratch cell, and says if it needs a notebook."""

from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx
from sphinx_exercise.nodes import exercise_enumerable_node, exercise_node

SCRATCH = "vr-scratch"
NEEDS_NOTEBOOK = "needs-notebook"


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("doctree-read", _place)
    app.connect("html-page-context", _add_script, priority=900)


def _place(app: Sphinx, doctree: nodes.document) -> None:
    if app.builder.format != "html":
        return
    for exercise in doctree.findall(
        lambda n: isinstance(n, exercise_node | exercise_enumerable_node)
    ):
        markup = _notebook_line(app.env.docname) if NEEDS_NOTEBOOK in exercise["classes"] else ""
        markup += f'<div class="{SCRATCH}"></div>'
        body = exercise[-1]
        end = next((at for at, part in enumerate(body) if _follows_the_work(part)), len(body))
        body.insert(end, nodes.raw("", markup, format="html"))


def _follows_the_work(part: nodes.Node) -> bool:
    is_answer_box = isinstance(part, nodes.raw) and 'class="vr-answer"' in part.astext()
    return is_answer_box or isinstance(part, nodes.hint)


def _notebook_line(page: str) -> str:
    notebook = f"../downloads/student/{quote(Path(page).name)}.ipynb"
    return (
        '<p class="vr-needs-notebook"><strong>This exercise needs a notebook.</strong> '
        f'<a href="{notebook}" download>Download the chapter without solutions</a>, '
        'and see <a href="running.html">how to run it</a>.</p>'
    )


def _add_script(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    if f'class="{SCRATCH}"' in context.get("body", ""):
        app.add_js_file("scratch.js", loading_method="defer", priority=600)
