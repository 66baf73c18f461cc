"""A reader's own file in real JupyterLab: upload it, run the cells below, download the results."""

from itertools import takewhile

import nbformat
import pytest
from playwright.sync_api import expect

from tests.support import jupyterlab
from tests.support.chapters import ROOT

NOTEBOOK = "jupyterapp.shell.currentWidget.content"
KERNEL = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"


def go_to(page, text):
    """Select the first cell whose source has this text, and return it."""
    cells = page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")
    index = next(i for i, cell in enumerate(cells) if text in cell["source"])
    page.evaluate(f"i => {NOTEBOOK}.scrollToItem({NOTEBOOK}.activeCellIndex = i, 'start')", index)
    return page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    notebook = tmp_path_factory.mktemp("lab") / "your-data.ipynb"
    chapter = nbformat.read(ROOT / "chapters" / notebook.name, 4)
    # The life table and the matrix. The slower sections after them take their files alike.
    chapter.cells = list(takewhile(lambda cell: "(data-kills)=" not in cell.source, chapter.cells))
    nbformat.write(chapter, notebook)
    with jupyterlab.running_chapter(browser, notebook) as page:
        yield page


def upload(page, kind, label, file, answer):
    button = go_to(page, f"{kind}_upload = ")
    with page.expect_file_chooser() as chooser:
        button.get_by_text(f"Upload a {label} (").click()
    chooser.value.set_files(file)
    button.get_by_text(answer).wait_for()


def run_below(page, text):
    cell = go_to(page, text)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-below')")
    return cell


def wait_until_idle(page):
    page.wait_for_function(f"{NOTEBOOK}.widgets.every(c => c.model.executionState !== 'running')")


def test_an_uploaded_matrix_is_analysed_and_its_results_download(page, tmp_path):
    mine = tmp_path / "mine.csv"
    mine.write_text("<script>x()</script>;=$a$1\n0;2\n0,5;0,8\n")
    upload(page, "matrix", "projection matrix", mine, "Received mine.csv")
    run_below(page, "matrix_file = ")
    wait_until_idle(page)
    assert [o for o in jupyterlab.outputs(page) if o["output_type"] == "error"] == []
    names = go_to(page, "stage_headers = ").locator("tbody td:first-child")
    expect(names).to_have_text(["<script>x()</script>", "=$a$1"], timeout=60_000)
    with page.expect_download() as download:
        go_to(page, "matrix_results = ").get_by_role("link", name="results.csv").click()
    saved = download.value.path().read_text(encoding="utf-8-sig")
    # λ² − 0.8 λ − 1 = 0
    assert "1.47703296" in saved
    assert "'=$a$1" in saved


def test_an_upload_that_jupyter_drops_stops_the_analysis(page, tmp_path):
    large, small = tmp_path / "large.csv", tmp_path / "small.csv"
    small.write_text("age,lx,mx\n0,1,0\n1,0.5,3\n")
    large.write_text(small.read_text() + "\n" * 11 * 2**20)

    # The server hangs up on the large file, perhaps after the notice has appeared. A request sent
    # before then is lost with it, so wait for the new connection.
    noted = "(_, status) => (window.reconnected ||= status === 'connected')"
    page.evaluate(f"{KERNEL}.connectionStatusChanged.connect({noted})")
    upload(page, "life", "life table", large, "large.csv has not arrived: it is 11.0 MB")
    page.wait_for_function("window.reconnected")
    cell = run_below(page, "life_file = life_upload")
    expect(cell).to_contain_text("ReadError: large.csv has not arrived", timeout=60_000)
    expect(cell).not_to_contain_text("Ages 0 to 4")

    upload(page, "life", "life table", small, "Received small.csv")
    cell = run_below(page, "life_file = life_upload")
    expect(cell).to_contain_text("From your file, small.csv", timeout=60_000)
    caption = go_to(page, "life_summary = ").locator("caption")
    expect(caption).to_contain_text("From your file, small.csv", timeout=60_000)
