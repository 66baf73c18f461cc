"""The two runs that each chapter gets stand for all its editions and targets."""

import re

import nbformat
import pytest

from tests.support.chapters import Chapter
from tests.support.kernels import Kernels
from tests.support.made_up_book import FIGURES, write_book
from vitalrates.display.target import LIVE, PRINT, SITE
from vitalrates.publish.cache import Cache
from vitalrates.publish.execute import execute


def run(*cells):
    made = [nbformat.v4.new_code_cell(code, metadata={"tags": tags}) for code, *tags in cells]
    return Chapter({"cells": made})


@pytest.mark.parametrize("earlier", ["", "rate = 1"])
def test_a_cell_that_leans_on_a_solution_fails(earlier):
    with pytest.raises(NameError, match="students have no solutions"):
        run([earlier], ["rate = 2", "solution"], ["rate + 1"])


def test_a_check_is_run_without_its_solution_and_then_with_it():
    book = run(["a = b = 1", "solution"], ["'a' in globals()", "check"], ["b = 2"], ["b"])
    assert (book.unanswered, book.outputs, book.a) == ([False], [None, True, None, 2], 1)


def test_a_quoted_number_may_be_neither_wrong_nor_a_tie():
    book = Chapter({"cells": [nbformat.v4.new_markdown_cell("It is 0.3.")]})
    book.quotes("is {0.3}", 0.251)
    for value, fault in [(0.249, "0.3 is 0.249"), (0.25, "either way"), (0.35, "either way")]:
        with pytest.raises(AssertionError, match=fault):
            book.quotes("is {0.3}", value)


def shown(notebook):
    """Each output, but for the widgets' random ids and the images' own bytes."""
    text = str([output.get("data") or output.text for output in notebook.cells[1].outputs])
    return re.sub(r"[0-9a-f]{32}|(?<=;base64,)[\w+/=]+", "", text)


@pytest.mark.notebook
@pytest.mark.parametrize("target", [LIVE, SITE, PRINT])
def test_one_run_gives_what_a_run_for_the_target_gives(tmp_path, target):
    path = write_book(tmp_path / "book", only=("", FIGURES)) / "chapters/only.ipynb"
    kernels = Kernels(tmp_path, tmp_path / "book")
    from_one_run = kernels.live("only")
    if target != LIVE:
        assert Cache(kernels.cache(), target, tmp_path / "book").restore(path)
        from_one_run = nbformat.read(path, 4)
    execute(path, target)
    assert shown(from_one_run) == shown(nbformat.read(path, 4))


@pytest.mark.notebook
def test_a_chapter_that_asks_early_for_its_target_is_run_for_each(tmp_path):
    code = "from vitalrates.display.target import target\nprint(target())"
    path = write_book(tmp_path / "book", only=("", code)) / "chapters/only.ipynb"
    kernels = Kernels(tmp_path, tmp_path / "book")
    with pytest.warns(UserWarning, match="each target needs a run"):
        assert kernels.live("only").cells[1].outputs[0].text == "live\n"
    assert not Cache(kernels.cache(), PRINT, tmp_path / "book").restore(path)
