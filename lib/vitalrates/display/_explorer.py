"""One definition of an interactive figure, for JupyterLab, the static site and print."""

from __future__ import annotations

from typing import Any

from vitalrates.display._explorer_site import embed
from vitalrates.display._explorer_still import Still
from vitalrates.display._figures import Shown, captioned
from vitalrates.display._sliders import Definition, Slider
from vitalrates.display._widgets import as_output
from vitalrates.display.target import LIVE, PRINT, bundle, target

__all__ = ["Explorer", "Slider"]


class Explorer(Definition):
    """A figure with sliders. Make it the last line of its cell.

    In JupyterLab each move calls `draw`. The site has no kernel, so it holds the frame of every
    setting, computed when the book is built: keep to three sliders and a few hundred settings.

    Parameters
    ----------
    draw
        Takes one keyword argument for each slider and returns a :class:`Frame`.
    sliders
        The sliders, under the names of those arguments.
    caption
        Markdown, with ``$maths$``.
    alt
        Plain text that states the finding, for a reader who cannot see the figure.
    height
        Of the chart on the site, in pixels.
    """

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if target() == LIVE:
            from vitalrates.display._explorer_live import widget

            return as_output(widget(self), self.alt)
        frame = self.frame()
        settings = [f"{s.label}: {s.texts[s.start]}" for s in self.sliders.values()]
        readout = [f"{name}: {value}" for name, value in frame.readout.items()]
        state = f"Shown at {'; '.join(settings)}." + (f" {'; '.join(readout)}." if readout else "")
        canvas = Still(frame, self.x, self.y).canvas
        if target() == PRINT:
            still = Shown(canvas, f"{self.caption} {state}", self.alt)
            return bundle("text/markdown", still.for_print(), self.alt)
        images = Shown(canvas, self.caption, self.alt).images()
        fallback = f'<div class="vr-still">\n\n{images}\n\n{state}\n\n</div>'
        body = f"{embed(self)}\n\n{fallback}"
        return bundle("text/markdown", captioned(body, self.caption, "vr-explorer"), self.alt)
