"""The Sphinx extension that ``_config.yml`` loads."""

import json
import os
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from vitalrates.display import target
from vitalrates.publish import site
from vitalrates.publish.pages import chapters, gathered, late_outputs, library_reference, links
from vitalrates.publish.pdf import layout
from vitalrates.publish.site import downloads


def setup(app: Sphinx) -> dict[str, Any]:
    """Connect the book's hooks."""
    app.connect("builder-inited", _tell_kernels_the_target)
    app.connect("env-get-outdated", _every_page)
    app.connect("source-read", _prepare_page)
    app.connect("doctree-read", _title_proofs, priority=100)
    for part in (library_reference, links, late_outputs, site, layout):
        part.connect(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _in_print(app: Sphinx) -> bool:
    return app.builder.format == "latex"


def _tell_kernels_the_target(app: Sphinx) -> None:
    os.environ[target.VARIABLE] = target.PRINT if _in_print(app) else target.SITE
    # Outputs carry their images inside them. This has Sphinx write each one to a file.
    app.builder.supported_data_uri_images = False


def _every_page(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
    """Sphinx cannot see that a page depends on the library, so no page is ever up to date."""
    return sorted(env.found_docs)


def _prepare_page(app: Sphinx, page: str, source: list[str]) -> None:
    if str(app.env.doc2path(page)).endswith(".ipynb"):
        source[0] = json.dumps(chapters.for_reading(json.loads(source[0]), in_print=_in_print(app)))
    else:
        address, offered = app.config.vitalrates_address, downloads.offered(app)
        source[0] = gathered.filled(source[0], Path(app.srcdir), address, offered)


def _title_proofs(app: Sphinx, doctree: nodes.document) -> None:
    """sphinx-proof gives every proof the same id and no title, which prints as an empty bar."""
    for box in doctree.findall(nodes.admonition):
        if box["ids"] == ["proof"]:
            opening = next(box.findall(nodes.Text))
            opening.parent.replace(opening, nodes.Text(opening.removeprefix("Proof. ")))
            box.insert(0, nodes.title("", "Proof"))
            box["ids"], box["classes"] = [], ["note"]
