"""An output's formula in real JupyterLab, before and after the notebook is trusted."""

import nbformat
from playwright.sync_api import expect

from tests.support import jupyterlab
from vitalrates.display import Table

PATIENCE = {"timeout": jupyterlab.PATIENCE_MS}


def test_a_formula_is_drawn_if_trusted_and_spelled_out_if_not(browser, tmp_path):
    table = Table(["Share"], [[r"$\frac{1}{2}$"]])
    saved = nbformat.v4.new_output("display_data", table._repr_mimebundle_())
    source = f"from IPython.display import HTML\nHTML({table.html()!r})"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source, outputs=[saved])])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "theirs.ipynb")
    with jupyterlab.chapter_open(browser, tmp_path / "theirs.ipynb") as page:
        cell = page.locator(".jp-OutputArea td")
        expect(cell).to_have_text("(1/2)", use_inner_text=True, **PATIENCE)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
        one, two = (cell.locator("mn", has_text=digit).bounding_box() for digit in "12")
        assert one["y"] < two["y"]
        expect(cell.locator("annotation:visible")).to_have_count(0)
