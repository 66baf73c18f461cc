"""Each checked exercise recognises its commonest mistake, and does not give its answer away."""

import re

import pytest
import sympy as sp

from tests.answers.typed_answers import asked
from tests.chapters import common_mistakes
from tests.data.whale_files import supply
from tests.support.chapters import NAMES, ROOT
from vitalrates.answers import Number
from vitalrates.publish import sources
from vitalrates.publish.questions import questions

CHAPTER_OF = {
    label: name
    for name in NAMES
    for label in questions(sources.load(ROOT / f"chapters/{name}.ipynb"))
}
DOWNLOADED = ["surveys-ex-humpback", "surveys-ex-gray"]


@pytest.mark.parametrize("label", CHAPTER_OF)
def test_a_mistake_that_is_really_made_is_named(chapter, label, request, tmp_path, monkeypatch):
    if label in DOWNLOADED:
        supply(request.getfixturevalue("shared"), tmp_path, monkeypatch)
    question = asked()[label]
    made = getattr(common_mistakes, label.replace("-", "_"))(chapter(CHAPTER_OF[label]))
    for values, mistake in zip(made, question.mistakes, strict=True):
        typed = [as_asked(*each) for each in zip(values, question.forms(), strict=True)]
        for answer in values, typed:
            assert not question.judge(answer)
            for value, said in zip(values, question.verdicts(answer), strict=True):
                assert value is None or said.startswith(f"this looks like {mistake.looks_like}")


def as_asked(value, form):
    """Return a value as a student would type it, to the precision in its form."""
    if value is None or isinstance(value, sp.Basic):
        return value and str(value)
    count, what = form.rpartition("to ")[2].split()[:2]
    digits = ["the", "one", "two", "three", "four"].index(count)
    return f"{value:.{digits}{'g' if what == 'significant' else 'f'}}"


@pytest.mark.parametrize("label", CHAPTER_OF)
def test_a_question_has_a_mistake_and_none_is_within_reach_of_the_answer_or_another(label):
    question = asked()[label]
    assert question.mistakes
    for index, part in enumerate(question.parts):
        if isinstance(part, Number):
            right, *others = question.zones(index)
            named = tuple(f"this looks like {one.looks_like}" for one in question.mistakes)
            zones = [right, *(zone for zone in others if zone.verdict.startswith(named))]
            assert not any(a.meets(b) for i, a in enumerate(zones) for b in zones[:i])
        else:
            assert question.given


@pytest.mark.parametrize("label", CHAPTER_OF)
def test_no_explanation_holds_a_number_that_is_the_answer(label):
    question = asked()[label]
    words = " ".join(mistake.looks_like for mistake in question.mistakes)
    # A lone 1, as in "λ − 1", is in too many formulas to give anything away.
    for number in set(re.findall(r"\d+(?:\.\d+)?%?", words)) - {"1"}:
        assert "right" not in question.verdicts([number] * len(question.parts))
