"""Each sheet's problems, with its cells run as plain Python. `test_round.py` uses nbgrader."""

import re
from functools import cache

import numpy as np
import pytest

from tests.support.chapters import ROOT
from vitalrates.publish import sources
from vitalrates.publish.homework import sheets
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.notebook import source_notebook

SEEDS = range(200)
every_class = pytest.mark.parametrize("number", sheets.CLASSES)
drawn = cache(sheets.drawn)


def code_of(number, seed):
    cells = source_notebook(number, drawn(number, seed))["cells"]
    return {cell["id"]: cell["source"] for cell in cells if cell["cell_type"] == "code"}


def solved(code):
    variables = {}
    for source in code.values():
        exec(source, variables)
    return variables


def over_the_seeds(number, kind):
    columns = zip(*(drawn(number, seed).answers for seed in SEEDS), strict=True)
    return [column for column in columns if isinstance(column[0], kind)]


@every_class
def test_the_solutions_in_plain_numpy_pass_the_tests_made_from_the_library(number):
    for seed in SEEDS:
        variables = solved(code_of(number, seed))
        for answer in drawn(number, seed).answers:
            if isinstance(answer, Number):
                # The two routes agree so well that a student has the tolerance for rounding.
                gap = abs(variables[answer.name] - answer.value)
                assert gap < answer.tolerance / 5, (seed, answer.name)


@every_class
def test_another_seeds_answers_are_seldom_right(number):
    carried = []
    for column in over_the_seeds(number, Number):
        values, tolerances = np.array([(a.value, a.tolerance) for a in column]).T
        right = (abs(values[:, None] - values) <= tolerances)[~np.eye(len(SEEDS), dtype=bool)]
        assert right.mean() < 0.03, column[0].name
        carried.append(right)
    assert not np.all(carried, axis=0).any()


@every_class
def test_the_decision_goes_both_ways_and_no_rounding_could_turn_it(number):
    (decisions,) = over_the_seeds(number, Decision)
    assert 0.3 < np.mean([decision.value for decision in decisions]) < 0.7
    for seed in SEEDS:
        *_, grounds, decision = drawn(number, seed).answers
        assert abs(decision.first - decision.second) > 4 * grounds.tolerance


def passes(check, variables, **changed):
    try:
        exec(check, variables | changed)
    except (AssertionError, NameError, NotImplementedError, TypeError):
        return False
    return True


def unwritten(*_):
    raise NotImplementedError


@every_class
def test_the_tests_take_an_answer_rounded_as_asked_and_refuse_nonsense(number):
    code = code_of(number, 0)
    variables = solved(code)
    for answer in drawn(number, 0).answers:
        (check,) = [source for name, source in code.items() if name.endswith(f"-{answer.name}")]
        right = variables[answer.name]
        wrong = [None, ..., np.nan, np.inf, [], "1", [right], np.array([right, right])]
        if isinstance(answer, Number):
            form = f".{answer.places}f" if answer.places else ".3g"
            assert passes(check, variables, **{answer.name: float(format(right, form))})
            wrong += [0, -right, *(right + side * 1.5 * answer.tolerance for side in (-1, 1))]
        elif isinstance(answer, Decision):
            wrong += [not right, int(right), str(right)]
        else:
            wrong += [unwritten, *wrong_functions(answer, right)]
        assert [value for value in wrong if passes(check, variables, **{answer.name: value})] == []
        assert not passes(check, {k: v for k, v in variables.items() if k != answer.name})


def wrong_functions(answer, right):
    """Each gets the visible example right, so that only the hidden cases can refuse it."""
    shown = answer.key(*map(as_passed, answer.example))
    constants = [shown, *(answer.key(*map(as_passed, case)) for case in answer.cases)]
    changes = [lambda _, constant=constant: constant for constant in constants]
    changes += [lambda x: None, lambda x: x * np.nan, lambda x: x[None], lambda x: x * 1.02]

    def spoilt(change):
        def function(*arguments):
            is_example = all(map(np.array_equal, arguments, answer.example))
            return shown if is_example else change(np.array(right(*arguments)))

        return function

    return map(spoilt, changes)


def as_passed(argument):
    return np.array(argument) if isinstance(argument, list) else argument


def test_a_guessed_decision_earns_nothing():
    code = code_of(5, 0)
    assert not passes(code["check-4-depleted"], solved(code), depletion=0.99)


def test_a_common_slip_is_named():
    code = code_of(2, 0)
    variables = solved(code)
    with pytest.raises(AssertionError, match="Some die naturally"):
        exec(code["check-1-caught"], variables | {"caught": 1 - np.exp(-variables["F"])})


@every_class
def test_a_sheet_has_the_shape_that_the_lecturers_page_promises(number):
    sheet = drawn(number, 0)
    assert (len(sheet.problems), len(sheet.written.scheme), sheet.marks) == (4, 4, 20)
    assert sum(isinstance(answer, Function) for answer in sheet.answers) == 1
    names = [part.name for part in (*sheet.givens, *sheet.answers)]
    assert len(set(names)) == len(names)
    assert "vitalrates" not in "".join(code_of(number, 0).values())


@every_class
def test_a_sheet_cites_its_own_classs_chapter_and_equations(number):
    sheet, file = drawn(number, 0), f"{sheets.CLASSES[number]}.ipynb"
    page = (ROOT / "chapters/lecturers.md").read_text(encoding="utf-8")
    assert f"| [{number}](#class-{number}) | [{sheet.chapter}]({file}) |" in page
    prose = sources.prose(source_notebook(number, sheet))
    citations = re.findall(r"[Ee]quations?\s+(\d+\.\d+)(?:\s+(?:and|to)\s+(\d+\.\d+))?", prose)
    chapter = sources.prose(sources.load(ROOT / "chapters" / file))
    tags = re.findall(r"\\tag\{(.*?)\}", chapter)
    assert {cited for pair in citations for cited in pair if cited} <= set(tags)


@every_class
def test_no_number_is_printed_with_the_noise_of_floating_point(number):
    for seed in SEEDS:
        sheet = drawn(number, seed)
        texts = [sheet.story, sheet.written, sheet.givens, *(p[:3] for p in sheet.problems)]
        texts += [answer.cases for answer in sheet.answers if isinstance(answer, Function)]
        assert not re.search(r"\d{9}|np\.(float|int)64|\bnan\b", str(texts)), seed
