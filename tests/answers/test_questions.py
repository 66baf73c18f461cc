"""How a question judges. test_answer_boxes.py gives the same tables to the site."""

import subprocess
import sys

import numpy as np
import pytest
import sympy as sp

from tests.answers.typed_answers import EXPRESSIONS, FORMULAS, NUMBERS, asked
from vitalrates.answers import Formula, Mistake, Number, Question, conceal


@pytest.mark.parametrize(("label", "texts", "said"), NUMBERS + EXPRESSIONS + FORMULAS)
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


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("x > 0", "no range for y"),
        ("x > y, y > 0", "y was not expected"),
        ("x > 0, y = 1", "as x > a"),
        ("0 < x, y > 0", "as x > a"),
        ("x > 0, 2 < y < 1", "is empty"),
    ],
)
def test_an_author_is_told_of_a_range_that_cannot_work(given, cause):
    with pytest.raises(ValueError, match=cause):
        Question("a", conceal(sp.Symbol("x")), Formula("It", "x y"), given=given)


@pytest.mark.parametrize(
    ("given", "same", "different"),
    [
        ("x > 0", "abs(x)", "1 - abs(1 - x)"),
        ("x >= 1", "1 + abs(1 - x)", "20 - abs(20 - x)"),
        ("x < 0", "-abs(x)", "abs(x + 5) - 5"),
        ("x real", "ln(exp(x))", "sqrt(x^2)"),
        ("-1 < x <= 1", "1 - abs(1 - x)", "abs(x + 0.9) - 0.9"),
        ("x > 0", "ln(exp(20 x))/20", "ln(exp(2000 x))/2000 + 1"),
    ],
)
def test_a_formula_is_compared_over_all_of_its_range_and_nowhere_else(given, same, different):
    question = Question("a", conceal(sp.Symbol("x")), Formula("It", "x"), given=given)
    assert question.judge(same)
    assert not question.judge(different)


def test_a_check_that_was_handed_out_without_ranges_or_mistakes_still_judges():
    share = Question("a", "QKpcEKn9GbgsCIpIEKn9GbtgyLpcEKn9Gb", Formula("The share", "G B"))
    assert share.judge("ln(G)/ln(G/B)")
    assert not share.judge("(G - 1)/(G - B)")
    hand = Question("a", "3AzM1YDM24CM7cDOzcjMw4SM", Number("Yield", "in kg"), Number("SPR"))
    assert hand.judge(["1.03 kg", "exp(-0.5)"])
    assert (len(hand.parts[0]), len(share.parts[0])) == (4, 2)


@pytest.mark.parametrize(
    ("unit", "right", "wrong"),
    [
        ("in hectares", "2.5 hectare", "2.5 acres"),
        ("in grams per litre", "2.5 grams/litre", "2.5 grams a year"),
        ("m (at low tide)", "2.5 m (at low tide)", "2.5 m at low tide"),
        ("in m/s", "2.5 m/s", "2.5 m"),
        ("in ms", "2.5 ms", "2.5 m"),
        ("in units of energy", "2.5 units", "2.5 energy"),
        ("as a multiple of the limit", "2.5 times the limit", "2.5 thousand"),
    ],
)
def test_a_unit_that_the_book_lacks_is_matched_by_its_words(unit, right, wrong):
    question = Question("a", conceal(2.5), Number("It", unit))
    assert question.judge(right)
    assert not question.judge(wrong)


def test_it_judges_without_numpy():
    x = sp.Symbol("x")
    options = {"given": "x real", "mistakes": [Mistake(conceal(2 * x), "the double")]}
    question = Question("a", conceal(x**2), Formula("The square", "x"), **options)
    script = f"""import sys; sys.modules["numpy"] = None
from vitalrates.answers import *
question = eval({ascii(repr(question))})
assert question.judge("x x") and not question.judge("x abs(x)")
assert "looks like the double" in question.judge("x + x").message"""
    subprocess.run([sys.executable, "-c", script], check=True)
