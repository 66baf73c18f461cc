"""Numbers the figures of a page, and gives each its dark form."""

import itertools
import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("html-page-context", _number_figures)
    app.connect("html-page-context", _darken_figures)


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
