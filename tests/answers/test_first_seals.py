import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from vitalrates.answers import check, seal

x, y = sp.symbols("x y", positive=True)


def marked(answer, right, **options):
    names = {"check": check, "answer": answer, "sealed": seal(right, **options), "options": options}
    return eval("check('answer', sealed, 'the thing', **options)", names)


@given(st.floats(1e-9, 1e9), st.sampled_from([-1, 1]), st.sampled_from([1e-4, 0.005, 0.05]))
def test_a_number_passes_within_the_tolerance_and_fails_well_outside(size, sign, rtol):
    right = sign * size
    for error in (-0.99, 0, 0.99):
        assert marked(right * (1 + error * rtol), right, rtol=rtol)
    for error in (-2.2, 2.2):
        assert not marked(right * (1 + error * rtol), right, rtol=rtol)
    assert not marked(-right, right, rtol=rtol)


def test_any_kind_of_number_will_do():
    assert all(marked(a, 0.5) for a in (sp.Rational(1, 2), np.float32(0.5), np.array(0.5), [0.5]))
    assert marked(0, 0.0)
    assert not marked(1e-9, 0)


def test_a_formula_passes_in_any_equivalent_form():
    right = (x**2 - y**2) / (x + y)
    assert marked(sp.Symbol("x") - sp.Symbol("y"), right)
    assert not any(marked(wrong, right) for wrong in (y - x, x + y, x - 1.001 * y, 1))


def test_feedback_points_at_the_wrong_part_without_giving_it_away():
    assert repr(marked((1, 5, 3), (1, 2.71, 3))) == "Not yet: look again at value 2 of answer."
    assert "3 values" in marked((1, 2), (1, 2, 3)).message
    assert marked(None, 1).message.startswith("Not answered yet. Set answer to the thing")


@pytest.mark.parametrize("answer", ["many", float("nan"), {"a": 1}, 1j, [], sp.Eq(x, 1), print])
def test_nonsense_is_wrong_and_not_an_error(answer):
    assert marked(answer, 1.0).message.startswith("Not yet")


# Calls as the first release's notebooks have them.
SHARE = 'check("answer_4", "6c5809b0", "the slope, as a formula in r, z and p")'
CANCEL = 'check("answer_3", "c3ac2a79", "the calf survival, in terms of S_a and lambda")'
REPLACE = 'check("answer_3", "3b46b0d4", "a formula in S0 and Sa")'
PRIZE = 'check("answer_2", "cb1c25a8-0d5dda8a", "the pair (threshold, drop in survival)")'
GROWTH = 'check("answer_1", "da4526dc", "the growth rate λ", rtol=0.001)'
YEAR = 'check("answer_1", "d1738331-f8acde01", "the pair (kill after, kill before)", rtol=1e-4)'
KILLS = 'check("answer_5", "dd24a488-3e26a43a", "the two depletions (a, b), as fractions")'
SWINGS = 'check("answer_4", "7258354f", "mean net recruitment, as a rate per year")'
r, r_max, z, p, S0, Sa, lam = sp.symbols("r r_max z p S0 Sa lam")


@pytest.mark.parametrize(
    ("call", "answer", "said"),
    [
        (SHARE, 1 - z * (r_max - p), "Right."),
        (SHARE, 1 - z * (r - p), "Right."),
        (SHARE, "1 - z(r - p)", "Right."),
        (SHARE, 1 - z * (r - x), "x was not expected"),
        (SHARE, z * (r - p) - 1, "check the sign"),
        (SHARE, 1 - z * (r + p), "Not yet"),
        (CANCEL, Sa / lam, "Right."),
        (CANCEL, Sa / sp.Symbol("λ"), "Right."),
        (CANCEL, 0.95 / lam, "should depend on the symbol S_a"),
        (REPLACE, (1 - Sa) / (S0 * Sa), "Right."),
        (PRIZE, (np.array([5.14]), 0.0243), "Right."),
        (GROWTH, 1.023, "Right."),
        (GROWTH, 1.02, "close, but it must be within 0.1%"),
        (GROWTH, 0.023, "net growth"),
        (YEAR, (5852, 5884), "swapped"),
        (KILLS, (20.8, 32.7), "percentage"),
        (SWINGS, "−5.03%", "Right."),
        (SWINGS, 0.0503, "check the sign"),
    ],
)
def test_a_released_check_still_judges_and_explains_more(call, answer, said):
    feedback = eval(call, {"check": check, call.split('"')[1]: answer})
    assert said in feedback.message
    assert feedback.right == (said == "Right.")


def test_seals_are_those_of_the_first_release():
    assert seal((5884, 5852), rtol=1e-4) == "d1738331-f8acde01"
    assert seal(1 - z * (r_max - p)) == "6c5809b0"
