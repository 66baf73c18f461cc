"""How a question judges. tests/support/test_answers.py gives the same tables to the site."""

import subprocess
import sys

import numpy as np
import pytest
import sympy as sp

from tests.answers.typed_answers import FORMULAS, NUMBERS, asked
from vitalrates.answers import Formula, Number, Question, conceal


@pytest.mark.parametrize(("label", "texts", "said"), NUMBERS + FORMULAS)
def test_what_is_said_of_a_typed_answer(label, texts, said):
    feedback = asked()[label].judge(texts)
    assert said in feedback.message
    assert feedback.right == (said == "Right.")


def test_a_symbol_may_have_any_of_its_usual_names():
    r, z, p = sp.symbols("r z p")
    assert asked()["mnpl-ex-share"].judge(1 - z * (r - p))
    for name in ("lambda", "lam", "λ", r"\lambda"):
        assert asked()["stock-ex-cancel"].judge(sp.Symbol("S_{a}") / sp.Symbol(name))
    assert "the symbol S_a" in asked()["stock-ex-cancel"].judge(0.95 / sp.Symbol("lam")).message
    assert "q was not expected" in asked()["mnpl-ex-share"].judge(r * sp.Symbol("q")).message


def test_values_may_be_nested_or_of_any_numerical_type():
    question = asked()["trade-ex-threshold"]
    assert question.judge((np.array([5.14]), 0.0243))
    assert question.judge(sp.Matrix([sp.Rational(257, 50), 0.0243]))
    assert question.judge(np.array([[5.14 + 0j], [0.0243]]))
    assert "should be 2 values" in question.judge(5.14).message
    assert "Drop in survival: not answered" in question.judge((5.14, ...)).message


@pytest.mark.parametrize("label", ["trade-ex-factor", "mnpl-ex-share"])
@pytest.mark.parametrize(
    "answer",
    [np.nan, {"a": 1}, 1j, 10**400, sp.Eq(sp.Symbol("r"), 1), print, list, "(" * 999, sp.zoo],
    ids=lambda answer: str(answer)[:9],
)
def test_nonsense_is_wrong_and_not_an_error(label, answer):
    assert asked()[label].judge(answer).message.startswith("Not yet")


@pytest.mark.parametrize(
    ("right", "places"), [(1.0254, "three"), (1.00254, "four"), (0.75, "two"), (1.1, "two")]
)
def test_a_growth_rate_nearer_to_1_needs_more_decimals(right, places):
    question = Question("a", conceal(right), Number("λ", figures=2, kind="growth"))
    assert question.forms() == [f"to {places} decimal places"]
    assert not question.judge(1 + 1.1 * (right - 1))


def test_an_author_is_told_of_a_question_that_cannot_work():
    with pytest.raises(ValueError, match="a has 1 parts, and its seal has 2"):
        Question("a", conceal([1, 2]), Number("x"))
    with pytest.raises(ValueError, match="not one that conceal gave"):
        Question("a", "3b46b0d4", Number("x"))
    with pytest.raises(ValueError, match="kind must be one of"):
        Question("a", conceal(1), Number("x", kind="rate")).judge(1)


def test_it_judges_without_numpy():
    question = Question("a", conceal(sp.Symbol("x") ** 2), Formula("The square", "x"))
    script = f"""import sys; sys.modules["numpy"] = None
from vitalrates.answers import *
assert eval({ascii(repr(question))}).judge("x x")"""
    subprocess.run([sys.executable, "-c", script], check=True)
