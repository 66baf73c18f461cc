"""A chapter without its solutions, and with cells to answer in."""

from vitalrates.answers import Formula, Question
from vitalrates.publish.questions import last_label, questions, solutions_and_the_rest
from vitalrates.publish.sources import Cell, Notebook, code_cell


def for_students(notebook: Notebook) -> Notebook:
    """Replace each solution with a stub of its answer, or an empty cell if it has no check."""
    cells: list[Cell] = []
    asked = questions(notebook)
    for is_solution, run in solutions_and_the_rest(notebook["cells"]):
        if is_solution:
            question = asked.get(last_label(cells))
            cells.append(code_cell(f"{run[0]['id']}-yours", stub(question) if question else ""))
        else:
            cells += run
    return notebook | {"cells": cells}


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
            variables, symbols = ", ".join(part.variables()), " ".join(part.variables().values())
            lines.append(f'{variables} = sp.symbols("{symbols}", positive=True)')
    return "\n".join([*lines, f"{question.name} = ..."])
