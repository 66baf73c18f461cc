"""A handed-out chapter's first run, among Colab's versions of the packages.

Colab's own front end cannot be had, so Notebook 6, which also speaks ipywidgets 7, stands in.
The environment is for this file alone, so only `make test-colab` runs it.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

from tests.support import jupyterlab
from tests.support.chapters import ROOT
from vitalrates.publish.handouts import notebooks, wheel

VERSIONS = Path(__file__).with_name("versions.txt")
# Colab's, and then the nearest.
PYTHONS = ["3.12", "3.13", "3.11"]
CHAPTER = "your-data.ipynb"
ALREADY_LOADED = "import ipywidgets, matplotlib, numpy, PIL"
CELLS = "Jupyter.notebook.get_cells()"
PATIENCE = {"timeout": jupyterlab.PATIENCE_MS}


def nearest_python():
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for version in PYTHONS:
        found = [shutil.which(f"python{version}"), *pyenv.glob(f"versions/{version}.*/bin/python")]
        for python in filter(None, found):
            if not subprocess.run(
                [python, "-c", "import ensurepip"], capture_output=True
            ).returncode:
                return python
    return sys.executable


def pip(python, *arguments):
    return subprocess.check_output([python, "-m", "pip", *arguments], text=True)


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("colab")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        subprocess.run([nearest_python(), "-m", "venv", folder], check=True)
        python = folder / "bin/python"
        pip(python, "install", "--no-compile", "--prefer-binary", "-r", VERSIONS)
        yield python


@pytest.fixture(scope="module")
def before(python):
    return set(pip(python, "freeze", "--all").splitlines())


@pytest.fixture(scope="module")
def page(browser, python, before, tmp_path_factory):
    """The chapter after "Run all", in a kernel that had loaded what Colab's has."""
    folder = tmp_path_factory.mktemp("content")
    (folder / wheel.NAME).write_bytes(wheel.packed(ROOT))
    chapter = nbformat.reads(notebooks.files(ROOT, "", student=True)[CHAPTER].decode(), 4)
    chapter.cells.insert(0, nbformat.v4.new_code_cell(ALREADY_LOADED))
    nbformat.write(chapter, folder / CHAPTER)
    command = [python, "-m", "notebook", "--NotebookApp.port_retries=0"]
    with jupyterlab.opened(browser, command, folder, f"notebooks/{CHAPTER}") as page:
        page.wait_for_function(
            """window.Jupyter?.notebook?.kernel?.info_reply.status === 'ok'
               && Jupyter.notebook.kernel.widget_manager"""
        )
        run_from(page, ALREADY_LOADED)
        yield page


def cell(page, text):
    return page.locator(".cell").nth(index(page, text))


def index(page, text):
    found = page.evaluate(f"text => {CELLS}.findIndex(c => c.get_text().includes(text))", text)
    assert found >= 0, text
    return found


def run_from(page, text, last=None):
    """Run from the first cell with this text to the first with `last`, or else to the end."""
    end = index(page, last) + 1 if last else page.evaluate(f"{CELLS}.length")
    page.evaluate("ends => Jupyter.notebook.execute_cell_range(...ends)", [index(page, text), end])
    page.wait_for_function(f"{CELLS}.every(cell => cell.input_prompt_number !== '*')")


def upload(page, file):
    button = cell(page, "life_upload = ")
    with page.expect_file_chooser() as chooser:
        button.get_by_text("Upload a life table (").click()
    chooser.value.set_files(file)
    return button


def test_the_versions_cover_every_dependency_that_colab_has(before):
    there = {line.partition("==")[0].lower().replace("_", "-") for line in before}
    needed = {Requirement(need).name for need in wheel.project()["dependencies"]}
    assert needed - there == {"z3-solver", "math-core"}


def test_the_first_cell_changes_no_package_and_asks_for_no_restart(page, python, before):
    said = cell(page, "_get_vitalrates(").locator(".output")
    expect(said).to_contain_text("Installed.")
    expect(said).not_to_contain_text("restart")
    after = set(pip(python, "freeze", "--all").splitlines())
    assert before < after
    assert "ipywidgets==7.7.1" in after


def test_the_chapter_runs_to_its_end_without_a_complaint(page):
    cells = page.evaluate("Jupyter.notebook.toJSON().cells")
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    assert [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"] == []
    assert code[-1]["execution_count"] == len(code)


def test_every_slider_changes_its_picture(page):
    expect(page.locator(".widget-vbox img").first).to_be_visible(**PATIENCE)
    moved = 0
    for explorer in page.locator(".widget-vbox").all():
        for handle in explorer.locator(".ui-slider-handle").all():
            picture = explorer.locator("img").get_attribute("src")
            at_the_end = "100%" in handle.get_attribute("style")
            handle.press("Home" if at_the_end else "End")
            expect(explorer.locator("img")).not_to_have_attribute("src", picture, **PATIENCE)
            moved += 1
    assert moved >= 2


def test_an_upload_is_analysed_and_one_that_is_dropped_stops_the_analysis(page, tmp_path):
    small, large = tmp_path / "small.csv", tmp_path / "large.csv"
    small.write_text("age,lx,mx\n0,1,0\n1,0.5,3\n")
    large.write_text(small.read_text() + "\n" * 11 * 2**20)
    reading = "life_file = life_upload"

    upload(page, small).get_by_text("Received small.csv").wait_for()
    run_from(page, reading, reading)
    expect(cell(page, reading)).to_contain_text("small.csv. Ages 0 to 1", **PATIENCE)

    # The server hangs up on the large file. A request sent before then is lost with it.
    page.evaluate("void Jupyter.notebook.events.one('kernel_ready.Kernel', () => window.back = 1)")
    upload(page, large).get_by_text("large.csv has not arrived: it is 11.0 MB").wait_for()
    page.wait_for_function("window.back")
    run_from(page, reading, reading)
    expect(cell(page, reading)).to_contain_text("ReadError: large.csv has not arrived", **PATIENCE)
