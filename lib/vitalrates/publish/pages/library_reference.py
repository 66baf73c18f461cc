"""Tidies what autodoc makes of a named tuple's fields."""

from typing import Any

from sphinx.application import Sphinx


def connect(app: Sphinx) -> None:
    """Connect the hooks."""
    app.connect("autodoc-process-docstring", _describe_field, priority=100)
    app.connect("autodoc-process-docstring", _drop_types, priority=900)


def _describe_field(
    app: Sphinx, what: str, name: str, member: Any, options: Any, lines: list[str]
) -> None:
    if what != "attribute" or not any(lines):
        return
    # Napoleon takes whatever comes before an attribute's first colon for its type.
    lines[0] = "" if lines[0].startswith("Alias for field number") else f": {lines[0]}"


def _drop_types(
    app: Sphinx, what: str, name: str, member: Any, options: Any, lines: list[str]
) -> None:
    """Napoleon spells out each attribute's annotation, which for an array runs to many lines."""
    lines[:] = [line for line in lines if not line.startswith(":vartype ")]
