"""A sheet as nbgrader's source notebook, with its solutions, hidden tests and marking scheme."""

from collections.abc import Iterator
from inspect import cleandoc
from textwrap import fill, indent
from typing import Any

from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written
from vitalrates.publish.sources import Cell, Notebook, code_cell, markdown_cell

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_INSTRUCTIONS = """
- Run the cell of numbers below. Then replace each `raise NotImplementedError()` with your own
  code, which must set the names in the problem's table. You need only NumPy and SciPy.
- Give at least the precision asked for. It is best not to round at all, because later problems
  build on earlier ones.
- The checks under a problem test the *form* of your answers, and one example of a function. The
  values are marked after you hand in. A decision counts only if the number before it is right.
- You may add cells, but do not delete or copy ours, or rename the file. Before you hand it in,
  restart and run all the cells. None may take more than 30 seconds.
"""
_OPENING = '''import numpy as np
from scipy.optimize import brentq


def is_number(value):
    """The checks use this."""
    return np.shape(value) == () and hasattr(value, "__float__") and np.isfinite(complex(value))
'''


def source_notebook(number: int, sheet: Sheet) -> Notebook:
    """Return the lecturer's version of the sheet for this class."""
    heading = (
        f"# Homework {number}: {sheet.title}\n\n"
        f"For the chapter “{sheet.chapter}” of *Vital Rates*, whose notation and equation numbers "
        f"it uses. It is out of {sheet.marks} marks.\n{_INSTRUCTIONS}\n"
        f"## The stock\n\n**This stock is made up, and so is every number about it.**\n\n"
        f"{cleandoc(sheet.story)}"
    )
    numbers = "\n".join([_OPENING, "", "# A made-up stock.", *map(_assignment, sheet.givens)])
    cells = [_locked(markdown_cell("heading", heading)), _locked(code_cell("stock", numbers))]
    for place, problem in enumerate(sheet.problems, 1):
        cells += _problem_cells(place, problem)
    cells += _written_cells(len(sheet.problems) + 1, sheet.written)
    return {"cells": cells, "metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}


def _assignment(given: Given) -> str:
    name, value, meaning = given
    if not isinstance(value, list):
        return f"{name} = {value}  # {meaning}"
    if isinstance(value[0], list):
        value = "[\n" + "".join(f"    {row},\n" for row in value) + "]"
        return f"# {meaning}\n{name} = np.array({value})"
    opening = f"{name} = np.array("
    wrapped = fill(f"{opening}{value})", 80, subsequent_indent=" " * (len(opening) + 1))
    return f"# {meaning}\n{wrapped}"


def _problem_cells(place: int, problem: Problem) -> Iterator[Cell]:
    # The feedback page gives a table's cells no padding, so each ends with a wide space.
    rows = [
        f"| `{answer.name}`&emsp;| {'&emsp;| '.join(answer.asked())}&emsp;| {answer.marks} |"
        for answer in problem.answers
    ]
    table = "\n".join(["| Name | What it is | Give | Marks |", "|:--|:--|:--|--:|", *rows])
    statement = f"## {place}. {problem.title}\n\n{cleandoc(problem.text)}\n\n{table}"
    yield _locked(markdown_cell(f"problem-{place}", statement))

    solution = f"### BEGIN SOLUTION\n{cleandoc(problem.solution)}\n### END SOLUTION"
    first = problem.answers[0]
    if isinstance(first, Function):
        work = f"def {first.call}:\n{indent(solution, '    ')}"
    else:
        work = f"# Set {', '.join(answer.name for answer in problem.answers)}.\n{solution}"
    yield _for_nbgrader(code_cell(f"answer-{place}", work), solution=True)

    for before, answer in zip([None, *problem.answers], problem.answers, strict=False):
        if isinstance(answer, Decision):
            assert isinstance(before, Number)
            hidden = answer.hidden(before)
        else:
            hidden = answer.hidden()
        test = f"{answer.visible()}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
        cell = code_cell(f"check-{place}-{answer.name}", test)
        yield _locked(cell, grade=True, points=answer.marks)


def _written_cells(place: int, written: Written) -> list[Cell]:
    # Only from a task cell does nbgrader hide a scheme, and put it back for the marker.
    marks = len(written.scheme)
    points = "\n".join(f"- {' '.join(point.split())}" for point in written.scheme)
    question = (
        f"## {place}. In your own words\n\n{cleandoc(written.text)}\n\n"
        f"Write at most 150 words, in the next cell. ({marks} marks)\n\n"
        f"=== BEGIN MARK SCHEME ===\n\nOne mark for each point, in any words.\n\n{points}\n\n"
        "=== END MARK SCHEME ==="
    )
    return [
        _locked(markdown_cell("written", question), task=True, points=marks),
        markdown_cell("written-answer", "*Double-click here, and write your answer.*"),
    ]


def _locked(cell: Cell, **roles: Any) -> Cell:
    return _for_nbgrader(cell, locked=True, **roles)


def _for_nbgrader(cell: Cell, **roles: Any) -> Cell:
    plain = dict.fromkeys(["grade", "solution", "locked", "task"], False)
    return cell | {
        "metadata": {"nbgrader": plain | roles | {"grade_id": cell["id"], "schema_version": 3}}
    }
