"""Links between pages: by label, and from code to its reference."""

import re
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx_exercise.nodes import solution_node

import vitalrates

_CALL = re.compile(r"((\w+)\.\w+)(\(.*\))?")


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("config-inited", _choose_domains)
    app.connect("doctree-read", _link_by_label, priority=100)
    app.connect("doctree-read", _link_calls, priority=100)
    app.connect("doctree-resolved", _unlink_solutions)


def _choose_domains(app: Sphinx, config: Any) -> None:
    """MyST would also try to parse each of the ledger's many links as C and as C++."""
    config.myst_ref_domains = config.myst_ref_domains or ["std", "py", "math", "prf"]


def _link_by_label(app: Sphinx, doctree: nodes.document) -> None:
    """JupyterLab follows a link into another page by its file, and Sphinx by its label alone."""
    for link in doctree.findall(pending_xref):
        if link.get("reftargetid"):
            link["refdomain"], link["reftarget"] = None, link["reftargetid"]


def _link_calls(app: Sphinx, doctree: nodes.document) -> None:
    """Make `logistic.mnpl` in prose a link. A name that the reference lacks stays as it is."""
    for code in list(doctree.findall(nodes.literal)):
        call = _CALL.fullmatch(code.astext())
        if call and not isinstance(code.parent, pending_xref | nodes.reference):
            package = "vitalrates.models" if call[2] in vitalrates.MODELS else "vitalrates"
            target = {"refdomain": "py", "reftype": "obj", "reftarget": f"{package}.{call[1]}"}
            code.parent.replace(code, pending_xref("", code.deepcopy(), **target))


def _unlink_solutions(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """On the site a solution's title opens it, and a link there would jump away instead."""
    for solution in doctree.findall(solution_node) if app.builder.format == "html" else ():
        solution.children[0][:] = [nodes.Text(solution["title"])]
