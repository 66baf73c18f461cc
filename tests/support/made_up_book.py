"""A small book with the real one's configuration."""

import shutil
from contextlib import contextmanager

import nbformat
import pytest

from tests.support.chapters import ROOT
from vitalrates.publish import registries

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
FIGURES = """
from IPython.display import display
from vitalrates.display import Axis, Explorer, Frame, Line, Slider, Table, figure, show

fig, ax = figure()
ax.plot([0, 1], [1, 3])
display(show(fig, "A line.", "It rises."), Table(["Age"], [[7]]))
print("drawn")
Explorer(
    lambda slope: Frame([Line([0, 1], [0, slope], "Size")]),
    {"slope": Slider("Slope", [1, 2, 3])},
    x=Axis("Time"), y=Axis("Size"), caption="A slope.", alt="It steepens.",
)
"""


def write_book(folder, **chapters):
    """Write or rewrite the book. Each chapter is its prose and its code; the first is the root."""
    shutil.rmtree(folder / "chapters", ignore_errors=True)
    (folder / "chapters").mkdir(parents=True)
    shutil.copy(ROOT / "_config.yml", folder)
    first, *others = chapters
    listed = "".join(f"- file: chapters/{name}\n" for name in others)
    contents = f"format: jb-book\nroot: chapters/{first}\n" + (listed and f"chapters:\n{listed}")
    (folder / "_toc.yml").write_text(contents)
    for name, (prose, code) in chapters.items():
        cells = [
            nbformat.v4.new_markdown_cell(f"# {name.title()}\n\n{prose}"),
            nbformat.v4.new_code_cell(code),
        ]
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
        nbformat.write(notebook, folder / f"chapters/{name}.ipynb")
    return folder


@contextmanager
def no_registry(folder):
    """A build inside this can reach neither npm nor PyPI, and has nothing kept from them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(registries.VARIABLE, str(folder / "cache"))
        patch.setenv("npm_config_cache", str(folder / "npm"))
        patch.setenv("npm_config_offline", "true")
        patch.setenv("PIP_NO_INDEX", "1")
        yield
