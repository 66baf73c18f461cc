"""An explorer as ipywidgets, for a notebook with a kernel."""

import io
from typing import Any

import ipywidgets as widgets
import numpy as np
from PIL import Image

from vitalrates.display._explorer_still import Still
from vitalrates.display._figures import data_uri, image_tag
from vitalrates.display._marks import Frame
from vitalrates.display._sliders import Definition, Slider
from vitalrates.display.markup import literal_html, to_html

_DPI = 125
# On a projector the picture shrinks, so that it stays in view together with its sliders.
_FITTED = "max-height:max(200px,100vh - 330px);object-fit:contain;object-position:left"


def widget(explorer: Definition) -> widgets.VBox:
    """Return sliders, a picture that follows them, the read-out and the caption."""
    controls = [_control(slider) for slider in explorer.sliders.values()]
    picture = widgets.HTML()
    first = explorer.frame()
    still = Still(first, explorer.x, explorer.y)
    still.canvas.set_dpi(_DPI)

    def paint(frame: Frame) -> None:
        png = io.BytesIO()
        # With a palette the picture is a third of the size, and sending it is most of the wait.
        Image.fromarray(np.asarray(still.pixels(frame))).quantize().save(png, "png")
        readout = " &emsp; ".join(
            f"{literal_html(name)}: <strong>{literal_html(value)}</strong>"
            for name, value in frame.readout.items()
        )
        image = image_tag(data_uri(png.getvalue(), "png"), explorer.alt, _FITTED)
        picture.value = f'{image}<div style="max-width:640px">{readout}</div>'

    def move(_: Any) -> None:
        paint(explorer.frame(control.index for control in controls))

    paint(first)
    for control in controls:
        control.observe(move, names="index")
    caption = widgets.HTML(
        f'<div style="max-width:640px;line-height:1.4">{to_html(explorer.caption)}</div>'
    )
    return widgets.VBox([*controls, picture, caption])


def _control(slider: Slider) -> widgets.Widget:
    if slider.buttons:
        kind, style = widgets.ToggleButtons, {"button_width": "auto", "description_width": "auto"}
    else:
        kind, style = widgets.SelectionSlider, {}
    return kind(
        description=slider.label,
        options=slider.texts,
        index=slider.start,
        style={"description_width": "270px"} | style,
        layout={"width": "640px", "max_width": "100%", "display": "flex"},
    )
