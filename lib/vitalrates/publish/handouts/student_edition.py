"""A chapter without its solutions, and with cells to answer in."""

import re

from vitalrates.answers import Formula, Question
from vitalrates.publish.questions import (
    last_label,
    questions,
    solutions_and_the_rest,
    statements,
)
from vitalrates.publish.sources import Cell, Notebook, code_cell, markdown_cell, tagged

_ASKS_FOR_WORDS = r"(?i)\b(why|explain|what went wrong|sentences|open-ended)\b"
_IN_WORDS = "*Your answer in words: double-click this cell, and write it here.*"


def for_students(notebook: Notebook) -> Notebook:
    """Replace each solution with a stub of its answer, or an empty cell if it has no check.

    An exercise that asks for reasons also gets a Markdown cell, below its check.
    """
    cells: list[Cell] = []
    in_words: list[Cell] = []
    asked, stated = questions(notebook), statements(notebook)
    for is_solution, run in solutions_and_the_rest(notebook["cells"]):
        if is_solution:
            label, name = last_label(cells), run[0]["id"]
            cells.append(code_cell(f"{name}-yours", stub(asked[label]) if label in asked else ""))
            if re.search(_ASKS_FOR_WORDS, stated.get(label, "")):
                in_words = [markdown_cell(f"{name}-words-yours", _IN_WORDS)]
        else:
            checks = int(tagged(run[0], "check"))
            cells += [*run[:checks], *in_words, *run[checks:]]
            in_words = []
    return notebook | {"cells": cells + in_words}


def stub(question: Question) -> str:
    """Return the cell in which a student answers."""
    wanted = question.wanted()
    if len(wanted) == 1:
        lines = [f"# {wanted[0]}"]
    else:
        lines = [f"# Give {len(wanted)} values in this order, with commas between them:"]
        lines += [f"#   {part}" for part in wanted]
    for part in question.parts:
        if isinstance(part, Formula):
            lines += _declarations(part, question)
    return "\n".join([*lines, f"{question.name} = ..."])


def _declarations(part: Formula, question: Question) -> list[str]:
    """SymPy drops the abs from a positive symbol, so one that may be negative must be only real."""
    positive = part.positive(question.given)
    groups: dict[str, dict[str, str]] = {}
    for variable, symbol in part.variables().items():
        groups.setdefault("positive" if symbol in positive else "real", {})[variable] = symbol
    return [
        f'{", ".join(group)} = sp.symbols("{" ".join(group.values())}", {kind}=True)'
        for kind, group in groups.items()
    ]
