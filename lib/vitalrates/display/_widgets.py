"""What differs between ipywidgets 8 and 7.7, which Colab has."""

from typing import Any

from vitalrates.read import File


def as_output(widget: Any, summary: str) -> dict[str, Any]:
    """Return a widget as a notebook output. Version 7 has no method that does."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view, "text/plain": summary}


def names_and_sizes(button: Any) -> tuple[Any, str]:
    """Return the trait in which the browser describes the files chosen, as one end of a link."""
    return button, "metadata" if button.has_trait("metadata") else "value"


def uploaded(button: Any) -> list[File]:
    """Return the files that an upload button has received."""
    if isinstance(button.value, dict):
        return [File(name, bytes(file["content"])) for name, file in button.value.items()]
    return [File(file["name"], bytes(file["content"])) for file in button.value]
