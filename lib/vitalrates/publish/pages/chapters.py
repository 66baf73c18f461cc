"""A chapter as the site and the PDF show it."""

from vitalrates.publish.pages.answer_boxes import with_box
from vitalrates.publish.questions import (
    SOLUTION_HEADING,
    last_label,
    questions,
    solutions_and_the_rest,
)
from vitalrates.publish.sources import Cell, Notebook, markdown_cell, tagged, text


def for_reading(notebook: Notebook, *, in_print: bool) -> Notebook:
    """Fold each solution under its exercise, and turn each check into the site's answer box."""
    cells: list[Cell] = []
    shown = [cell for cell in notebook["cells"] if not tagged(cell, "check")]
    asked = questions(notebook)
    shown = [_without_code(c) if in_print else with_box(c, asked) for c in shown]
    for is_solution, run in solutions_and_the_rest([_named_if_set_up(cell) for cell in shown]):
        if not is_solution:
            cells += run
            continue
        first, *rest = run
        if not (label := last_label(cells)):
            raise ValueError("a solution cell has no exercise with a :label: before it")
        opening = f"```{{solution-start}} {label}\n:class: dropdown\n```"
        cells += [
            markdown_cell(f"{first['id']}-start", opening),
            first | {"source": text(first).removeprefix(SOLUTION_HEADING)},
            *rest,
            markdown_cell(f"{first['id']}-end", "```{solution-end}\n```"),
        ]
    return notebook | {"cells": cells}


def _named_if_set_up(cell: Cell) -> Cell:
    """It has no output, so a bare "Show the code" would seem to belong to the next figure."""
    if not text(cell).startswith("# Set-up"):
        return cell
    prompt = {"mystnb": {"code_prompt_show": "Show the imports and set-up"}}
    return cell | {"metadata": cell["metadata"] | prompt}


def _without_code(cell: Cell) -> Cell:
    tags = ["remove-input" if t == "hide-input" else t for t in cell["metadata"].get("tags", ())]
    return cell | {"metadata": cell["metadata"] | {"tags": tags}}
