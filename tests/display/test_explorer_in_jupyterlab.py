"""An explorer in real JupyterLab. Each chapter's own are moved in `test_every_chapter.py`."""

from playwright.sync_api import expect

from tests.support import jupyterlab
from tests.support.made_up_book import FIGURES, write_book


def test_moving_an_ipywidgets_slider_changes_the_figure(browser, tmp_path):
    write_book(tmp_path, only=("", FIGURES))
    with jupyterlab.running_chapter(browser, tmp_path / "chapters/only.ipynb") as page:
        assert [o for o in jupyterlab.outputs(page) if o["output_type"] == "error"] == []
        moved = 0
        for explorer in jupyterlab.explorers(page):
            before = explorer.locator("img").get_attribute("src")
            explorer.get_by_role("slider").first.press("ArrowRight")
            expect(explorer.locator("img")).not_to_have_attribute("src", before, timeout=60_000)
            moved += 1
        assert moved == 1
