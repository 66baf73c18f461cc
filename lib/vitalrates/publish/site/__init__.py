"""The HTML, with its scripts and styles."""

from sphinx.application import Sphinx

from vitalrates.publish.page_python import packing, runnable_cells
from vitalrates.publish.site import (
    assets,
    downloads,
    figures,
    licences,
    mathjax_and_vega,
    moved_anchors,
    source_listings,
    theme_repairs,
)


def connect(app: Sphinx) -> None:
    """Connect the hooks for HTML."""
    for part in (
        moved_anchors,
        assets,
        figures,
        mathjax_and_vega,
        source_listings,
        theme_repairs,
        packing,
        runnable_cells,
        licences,
        downloads,
    ):
        part.connect(app)
