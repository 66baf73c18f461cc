"""Every slider on the site, moved by keyboard and compared with what Python computes."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.chapters import NAMES
from tests.support.driving import visit
from vitalrates.display import Explorer, Line
from vitalrates.display._marks import coordinates

WITH_EXPLORERS = [name for name in NAMES if name != "ledger"]
# The rows that Vega holds, and the pixels of each line taken back through its scales.
DRAWN = """async (figure, count) => {
  await figure.drawn;
  const {view} = figure;
  return Array.from({length: count}, (_, i) => {
    const path = figure.querySelector(`.layer_${i}_marks.mark-line path`)?.getAttribute('d') ?? '';
    const pixels = [...path.matchAll(/[ML]([^,]+),([^MLZ]+)/g)];
    return {
      rows: view.data(`mark${i}`).map(row => [row.x ?? NaN, row.y ?? NaN]),
      line: pixels.map(([, x, y]) => [view.scale('x').invert(+x), view.scale('y').invert(+y)]),
    };
  });
}"""


def assert_shows(figure, frame):
    drawn = figure.evaluate(DRAWN, len(frame.marks))
    for mark, seen in zip(frame.marks, drawn, strict=True):
        expected = np.column_stack(coordinates(mark))
        rows = np.reshape(seen["rows"], (-1, 2))
        finite = np.isfinite(expected)
        usable = finite.any(axis=1) if hasattr(mark, "at") else finite.all(axis=1)
        kept = rows[np.isfinite(rows).all(axis=1)] if isinstance(mark, Line) else rows
        np.testing.assert_allclose(kept, expected[usable], rtol=1e-4, atol=1e-12)
        if isinstance(mark, Line) and usable.sum() > 1:
            size = np.abs(expected[usable]).max()
            np.testing.assert_allclose(seen["line"], expected[usable], rtol=1e-3, atol=size * 1e-3)
    assert figure.locator(".vr-readout dd").all_text_contents() == list(frame.readout.values())


def picture(figure):
    figure.evaluate("figure => figure.drawn.then(() => {})")
    return figure.locator(".vr-chart svg").inner_html()


def move(figure, slider, position):
    text = slider.texts[position]
    if slider.buttons:
        group = figure.get_by_role("radiogroup", name=slider.label, exact=True)
        group.get_by_role("radio", name=text, exact=True).press("Space")
        return
    control = figure.get_by_role("slider", name=slider.label, exact=True)
    key = {0: "Home", len(slider.texts) - 1: "End"}.get(position)
    control.press(key) if key else control.fill(str(position))
    assert control.get_attribute("aria-valuetext") == text


@pytest.mark.parametrize("name", WITH_EXPLORERS)
def test_every_slider_redraws_with_the_librarys_numbers(browser, base, chapter, name):
    explorers = chapter(name).shown(Explorer)
    assert explorers
    with visit(browser, base, f"chapters/{name}.html", maths=False) as page:
        for figure, explorer in zip(page.locator(".vr-explorer").all(), explorers, strict=True):
            starts = [slider.start for slider in explorer.sliders.values()]
            assert_shows(figure, explorer.frame(starts))
            for which, slider in enumerate(explorer.sliders.values()):
                pictures = set()
                for position in 0, len(slider.values) - 1:
                    move(figure, slider, position)
                    positions = [*starts[:which], position, *starts[which + 1 :]]
                    assert_shows(figure, explorer.frame(positions))
                    pictures.add(picture(figure))
                assert len(pictures) == 2, f"{slider.label} does not change the picture"
                move(figure, slider, slider.start)
        assert page.faults == []


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (1920, 1080), (390, 800)])
def test_an_explorer_fills_the_screen_with_its_sliders_in_view(browser, base, width, height):
    with visit(browser, base, "chapters/stability-and-mnpl.html", width, maths=False) as page:
        page.set_viewport_size({"width": width, "height": height})
        figure = page.locator(".vr-explorer").first
        chart = figure.locator(".vr-chart svg")
        usual = chart.get_attribute("height")
        figure.get_by_role("button", name="Full screen").click()
        expect(chart).not_to_have_attribute("height", usual)
        assert figure.bounding_box() == {"x": 0, "y": 0, "width": width, "height": height}
        for part in figure.locator("input, .vr-chart svg, dd, button").all():
            expect(part).to_be_in_viewport(ratio=0.99)
        page.keyboard.press("Escape")
        expect(chart).to_have_attribute("height", usual)
        assert page.faults == []


def test_a_still_figure_stands_in_without_javascript_and_in_print(browser, base):
    path = "chapters/stability-and-mnpl.html"
    with visit(browser, base, path, java_script_enabled=False) as page:
        explorers = page.locator(".vr-explorer").count()
        assert page.locator(".vr-still img:visible").count() == explorers > 0
    with visit(browser, base, path, maths=False) as page:
        assert page.locator(".vr-still img:visible").count() == 0
        page.emulate_media(media="print")
        assert page.locator(".vr-still img:visible").count() == explorers
        assert page.locator(".vr-live:visible").count() == 0
