"""Keeps a released address working when its heading is reworded or its subject changes page."""

import html
import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

# For each page, the released anchors that it has lost, and the label where each subject now is.
MOVED: dict[str, dict[str, str]] = json.loads(
    Path(__file__).with_name("moved.json").read_text(encoding="utf-8")
)


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("doctree-resolved", _keep_anchors)
    app.connect("html-page-context", _forward)


def _keep_anchors(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """A heading's address is made from its words, so a reworded heading keeps the old one too."""
    places = {name: node for node in doctree.findall(nodes.Element) for name in node["ids"]}
    for anchor, label in MOVED.get(Path(page).name, {}).items():
        if app.builder.format == "html" and label in places and anchor not in places:
            places[label]["ids"].append(anchor)


def _forward(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    """Leave a note at each address whose subject is now on another page."""
    domains: Any = app.env.domains
    labels = domains["std"].anonlabels
    moved = {old: labels.get(new) for old, new in MOVED.get(Path(page).name, {}).items()}
    if page == "chapters/api":
        moved |= {o.node_id: (o.docname, o.node_id) for o in domains["py"].objects.values()}
    for anchor, place in moved.items():
        if place and place[0] != page:
            address = html.escape(f"{app.builder.get_relative_uri(page, place[0])}#{place[1]}")
            link = f'<a href="{address}">Go to its new page.</a>'
            context["body"] += f'<p class="vr-moved" id="{anchor}">This has moved. {link}</p>'
