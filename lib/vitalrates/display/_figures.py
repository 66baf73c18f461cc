"""Still figures, each with a caption and alt text."""

from __future__ import annotations

import base64
import html
import io
import re
import string
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from vitalrates.display._style import IN_THE_DARK, RC, WIDTH_INCHES
from vitalrates.display.markup import one_line, to_html
from vitalrates.display.target import LIVE, PRINT, bundle, target

_MIME_TYPES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def figure(rows: int = 1, columns: int = 1, height: float = 3.6, **options: Any) -> tuple[Any, Any]:
    """Return a figure in the book's style and its axes, as ``pyplot.subplots`` does."""
    mpl.rcParams.update(RC)
    canvas = Figure(figsize=(WIDTH_INCHES, height), layout="constrained")
    return canvas, canvas.subplots(rows, columns, **options)


@dataclass(frozen=True)
class Shown:
    """A figure as a notebook output."""

    canvas: Figure
    caption: str
    alt: str

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        if target() == LIVE:
            image = image_tag(data_uri(saved(self.canvas, "png"), "png"), self.alt)
            page = f"<figure>{image}<figcaption>{to_html(self.caption)}</figcaption></figure>"
            return bundle("text/html", page, self.alt)
        if target() == PRINT:
            return bundle("text/markdown", self.for_print(), self.alt)
        return bundle("text/markdown", captioned(self.images(), self.caption), self.alt)

    def for_print(self) -> str:
        """Return a MyST figure."""
        address = data_uri(saved(self.canvas, "pdf"), "pdf")
        return f"```{{figure}} {address}\n:width: 85%\n\n{self.caption}\n```"

    def images(self) -> str:
        """Return MyST images for the site's light and dark themes."""
        address = data_uri(_in_both_themes(_compact(saved(self.canvas, "svg"))), "svg")
        alt = self.alt.replace("\\", "\\\\").replace('"', '\\"')
        images = "\n\n".join(
            f'```{{image}} {address}\n:alt: "{alt}"\n:class: only-{theme}\n```'
            for theme in ("light", "dark")
        )
        # The theme hides a caption that is the sibling of a hidden image.
        return f"<div>\n\n{images}\n\n</div>"


def show(canvas: Figure, caption: str, alt: str) -> Shown:
    """Present a figure. Make this the last line of its cell.

    Parameters
    ----------
    caption
        Markdown, with ``$maths$``.
    alt
        Plain text that states the finding, for a reader who cannot see the figure.
    """
    return Shown(canvas, one_line(caption), one_line(alt))


def saved(canvas: Figure, kind: str, dpi: int = 170) -> bytes:
    """Return the figure as a file's bytes, the same on every run."""
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    canvas.savefig(buffer, format=kind, dpi=dpi, metadata=undated)
    return buffer.getvalue()


def _compact(svg: bytes) -> bytes:
    """Halve an SVG. Its coordinates are in points, so two decimals are more than a screen shows."""

    def shorten(outline: re.Match[bytes]) -> bytes:
        return re.sub(rb"(?<=\.\d\d)\d+|\s+(?=[A-Za-z])|(?<=[A-Za-z])\s+", b"", outline[0])

    svg = re.sub(rb'(?s)<!--.*?-->|<metadata>.*?</metadata>|(?<=<g) id="[^"]*"', b"", svg)
    return re.sub(rb">\s+<", b"><", re.sub(rb'(?<= [dxy]=")[^"]+', shorten, svg))


def _in_both_themes(svg: bytes) -> bytes:
    """Make an SVG that turns dark when its address ends in ``#dark``."""
    swaps = ""
    for name, (light, dark) in zip(string.ascii_lowercase, IN_THE_DARK.items(), strict=False):
        svg = svg.replace(f": {light}".encode(), f":var(--{name},{light})".encode())
        swaps += f"--{name}:{dark};"
    switch = f'<g id="dark"/><style>#dark:target~*{{{swaps}}}</style><defs>'
    return svg.replace(b"<defs>", switch.encode(), 1)


def data_uri(content: bytes, kind: str) -> str:
    """Return an image as an address that holds it."""
    return f"data:{_MIME_TYPES[kind]};base64,{base64.b64encode(content).decode()}"


def image_tag(address: str, alt: str, style: str = "") -> str:
    """Return an HTML image of the book's width."""
    style = f"width:640px;max-width:100%;{style}"
    return f'<img src="{address}" alt="{html.escape(alt)}" style="{style}">'


def captioned(body: str, caption: str, classes: str = "vr-figure") -> str:
    """Wrap MyST in an HTML figure."""
    return (
        f'<figure class="{classes}">\n\n{body}\n\n'
        f"<figcaption>\n\n{caption}\n\n</figcaption></figure>"
    )
