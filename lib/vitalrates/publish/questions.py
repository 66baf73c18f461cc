"""Finds a chapter's exercises, their solutions and the questions in their checks.

A chapter marks its cells with three tags. ``solution`` cells follow an exercise, a ``check`` cell
follows them, and ``hide-input`` folds code that only draws.
"""

import ast
import re
from itertools import groupby

from vitalrates import answers
from vitalrates.answers import Question
from vitalrates.publish.sources import Cell, Notebook, prose, tagged, text

# A folded cell shows its first line in JupyterLab, so every solution opens with this one.
SOLUTION_HEADING = "**Solution**"
LABEL = r"\{exercise\}.*\n:label: *(\S+)"
_STATEMENT = r"^(`{3,})\{exercise\}[^\n]*\n:label:.*?(?=^```\{hint\}|^\1$)"


def solutions_and_the_rest(cells: list[Cell]) -> list[tuple[bool, list[Cell]]]:
    """Return the cells in runs, each with whether it is a solution."""
    return [(key, list(run)) for key, run in groupby(cells, lambda c: tagged(c, "solution"))]


def last_label(cells: list[Cell]) -> str:
    """Return the label of the last exercise in these cells, if there is one."""
    found = (re.findall(LABEL, text(cell)) for cell in reversed(cells))
    return next(filter(None, found), [""])[-1]


def statements(notebook: Notebook) -> dict[str, str]:
    """Return each exercise by its label: its title, options and text, without its hint."""
    found = re.finditer(_STATEMENT, prose(notebook), re.DOTALL | re.MULTILINE)
    return {re.findall(LABEL, exercise[0])[0]: exercise[0] for exercise in found}


def questions(notebook: Notebook) -> dict[str, Question]:
    """Return the question of each checked exercise, by its label, without running the notebook."""
    cells, found = notebook["cells"], {}
    for index, cell in enumerate(cells):
        for node in ast.walk(ast.parse(text(cell))) if tagged(cell, "check") else ():
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "Question":
                found[last_label(cells[:index])] = eval(ast.unparse(node), dict(vars(answers)))
    return found
