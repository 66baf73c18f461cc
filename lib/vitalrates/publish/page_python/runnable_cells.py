"""Marks the cells that a page can run, which it works out from their code."""

import ast
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from vitalrates.publish.page_python.scratch_cells import SCRATCH
from vitalrates.publish.page_python.worker.needed_statements import Statement, needed

RUNNABLE, NUMERICAL = "vr-runnable", "vr-numerical"
_ALGEBRA = ("sympy.", "vitalrates.checks.")
_IN_PAGE = (*_ALGEBRA, "mpmath.", *(f"{name}." for name in sys.stdlib_module_names))


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("doctree-read", _mark)
    app.connect("html-page-context", _add_script)


def kind(cells: Sequence[str]) -> str | None:
    """Return the class of the last of these cells. Raise ValueError if it is SymPy in vain."""
    try:
        statements = needed(cells)
    except SyntaxError as error:
        raise ValueError(f"a page cannot read this line as Python: {error.text!r}") from None
    imports = _imports(statements)
    absent = [module for module, _ in imports if not module.startswith(_IN_PAGE)]
    algebra = {name for module, name in imports if module.startswith(_ALGEBRA)}
    if not absent:
        return RUNNABLE if algebra else None
    if any(isinstance(n, ast.Name) and n.id in algebra for n in ast.walk(ast.parse(cells[-1]))):
        raise ValueError(
            f"this SymPy cell cannot run in the page: it, or a line that it builds on, needs "
            f"{absent[0].rstrip('.')}. Move the numerical part to a cell of its own.\n{cells[-1]}"
        )
    return NUMERICAL


def _imports(statements: Iterable[Statement]) -> list[tuple[str, str]]:
    """Return the full name of each thing imported, with a closing dot, and the name it is given."""
    found = []
    for node in (node for statement in statements for node in ast.walk(statement.node)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            origin = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            found += [(f"{origin}{a.name}.", a.asname or a.name) for a in node.names]
    return found


def _mark(app: Sphinx, doctree: nodes.document) -> None:
    if app.builder.format != "html":
        return
    cells = []
    for box in doctree.findall(nodes.container):
        if box.get("nb_element") == "cell_code_source":
            cells.append(box.astext())
            if (
                box.parent.get("nb_element") != "cell_code"
                or "tag_hide-input" in box.parent["classes"]
            ):
                continue
            try:
                box.parent["classes"] += filter(None, [kind(cells)])
            except ValueError as fault:
                logging.getLogger(__name__).warning(str(fault), location=app.env.docname)


def _add_script(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    if any(name in context.get("body", "") for name in (RUNNABLE, NUMERICAL, SCRATCH)):
        app.add_js_file("cells.js", loading_method="defer")
        app.add_css_file("cells.css")
