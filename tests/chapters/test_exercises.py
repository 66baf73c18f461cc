"""Every exercise's statement, hint and stub agree with its question and its chapter."""

import dis
import re

import pytest
import sympy as sp

from tests.support.chapters import NAMES, ROOT
from vitalrates.answers import Number, conceal
from vitalrates.publish import sources
from vitalrates.publish.handouts.student_edition import for_students, stub
from vitalrates.publish.pages.chapters import for_reading
from vitalrates.publish.questions import last_label, questions

BOOKS = {name: sources.load(ROOT / f"chapters/{name}.ipynb") for name in NAMES}
TEACHING = [name for name, book in BOOKS.items() if "{exercise}" in sources.prose(book)]
EXERCISE = (
    r"````\{exercise\}[^\n]*\n:label: (\S+)(.*?)```\{hint\}\n:class: dropdown\n.+?\n```\n````"
)


@pytest.mark.parametrize("name", TEACHING)
def test_a_statement_has_a_hint_and_its_precision_and_names_no_variable(name):
    prose = sources.prose(BOOKS[name])
    statements = dict(re.findall(EXERCISE, prose, flags=re.DOTALL))
    assert len(statements) == prose.count("{exercise}")
    assert "answer_" not in prose
    for label, question in questions(BOOKS[name]).items():
        for part, form in zip(question.parts, question.forms(), strict=True):
            if isinstance(part, Number):
                precision = form.rpartition("to ")[2].removeprefix("the nearest ")
                assert precision in " ".join(statements[label].split()), label


@pytest.mark.parametrize("name", TEACHING)
def test_a_solution_rounded_as_its_question_asks_is_right(chapter, name):
    counts = {"two": 2, "three": 3, "four": 4, "the": 0}
    for question in questions(BOOKS[name]).values():
        solution = getattr(chapter(name), question.name)
        if isinstance(question.parts[0], Number):
            typed = []
            for value, form in zip(sp.flatten([solution]), question.forms(), strict=True):
                count, what = form.rpartition("to ")[2].split()[:2]
                typed.append(f"{value:.{counts[count]}{'g' if what == 'significant' else 'f'}}")
            assert question.judge(typed), (question.name, typed)
            units = [re.sub(r"^(in|as an? \w+) ?", "", part.unit) for part in question.parts]
            with_units = [f"{number} {unit}" for number, unit in zip(typed, units, strict=True)]
            assert question.judge(with_units), with_units
        assert not question.judge([1.2 * value for value in sp.flatten([solution])])


@pytest.mark.parametrize("name", TEACHING)
def test_a_stub_and_its_chapter_leave_each_others_variables_alone(chapter, name):
    students = for_students(BOOKS[name])["cells"]
    code = [cell for cell in students if cell["cell_type"] == "code"]
    stubs = [cell["source"] for cell in code if cell["id"].endswith("-yours") and cell["source"]]
    theirs = set().union(*(assigned(c) for c in code if not c["id"].endswith("-yours")))
    asked = questions(BOOKS[name]).values()
    for source, question in zip(stubs, asked, strict=True):
        declared = {}
        exec(source, {"sp": sp}, declared)
        assert declared.pop(question.name) is ...
        assert question.name not in theirs
        for variable in theirs & set(declared):
            assert chapter(name).before_solutions[variable] == declared[variable]


def test_a_question_that_asks_why_gets_a_cell_for_words_below_its_check():
    kinds = {}
    for book in BOOKS.values():
        cells = for_students(book)["cells"]
        for at, cell in enumerate(cells):
            if cell["id"].endswith("-yours"):
                kinds.setdefault(last_label(cells[:at]), []).append(cell["cell_type"])
                assert cell["cell_type"] == "code" or not sources.tagged(cells[at + 1], "check")
    prose = "".join(map(sources.prose, BOOKS.values()))
    for label, statement in re.findall(EXERCISE, prose, flags=re.DOTALL):
        if re.search(r"\b[Ww]hy\b|[Ee]xplain", statement):
            assert kinds[label] == ["code", "markdown"], label
    assert kinds["leslie-ex-missed"] == kinds["yield-ex-rule"] == ["code", "markdown"]
    assert kinds["leslie-ex-year"] == ["code"]


def test_a_stub_lets_a_symbol_be_negative_if_its_range_does():
    question, declared = questions(BOOKS["surveys"])["surveys-ex-weights"], {}
    exec(stub(question), {"sp": sp}, declared)
    assert question.judge(eval("(a * w + b * abs(v)) / (v + w)", declared))
    assert not question.judge(eval("(abs(a) * w + b * v) / (v + w)", declared))


def assigned(cell):
    """The names that a cell binds outside its functions and comprehensions."""
    code = compile(sources.text(cell), "<cell>", "exec")
    return {step.argval for step in dis.get_instructions(code) if step.opname == "STORE_NAME"}


def test_a_checked_exercise_without_a_hint_is_refused():
    def cell(source, *tags):
        return {"id": "a", "source": source, "metadata": {"tags": tags}}

    check = cell(f'Question("a", "{conceal(1)}", Number("One")).check()', "check")
    notebook = {"cells": [cell("```{exercise}\n:label: bare\nCount.\n```"), check]}
    with pytest.raises(ValueError, match="bare has a check, so it needs a .hint."):
        for_reading(notebook, in_print=False)
