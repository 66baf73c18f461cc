import inspect
import re
import typing
from fractions import Fraction

import numpy as np
import pytest
from numpy.typing import ArrayLike

from vitalrates import assessment, condition, fishery, surveys
from vitalrates._arguments import broadcast, checked, count, probability, real, whole_numbers


@pytest.mark.parametrize(
    "value", [[1, 0], (True, False), np.uint8([1, 0]), [Fraction(1), 0], np.ma.array([1, 0])]
)
def test_any_real_numbers_become_floats(value):
    array = checked("x", value)
    assert (type(array), array.dtype, array.tolist()) == (np.ndarray, float, [1, 0])


@pytest.mark.parametrize(
    "value", [None, "1", 1j, [[1], [1, 2]], {}, 10**400], ids=lambda v: type(v).__name__
)
def test_anything_else_is_refused(value):
    with pytest.raises(ValueError, match="^x must be a real number or a rectangular array"):
        checked("x", value)


def test_the_ends_of_a_closed_range_and_an_empty_array_pass():
    assert probability("x", [0, 1]).tolist() == [0, 1]
    assert checked("x", [], above=0).shape == (0,)


def test_whole_numbers_become_integers():
    assert whole_numbers("n", [0.0, 2**53 - 1]).tolist() == [0, 2**53 - 1]
    assert (count("n", 0.0), type(count("n", 0.0))) == (0, int)


def test_only_a_scalar_result_becomes_a_float():
    assert type(real(np.int64(2))) is float
    assert (real([2]).shape, real([2]).dtype) == ((1,), float)


@pytest.mark.parametrize(
    "made", [surveys.Survey, fishery.Stock, assessment.Stock, assessment.Fit, condition.Regression]
)
def test_help_names_the_types_of_a_tuple_that_users_make(made):
    fields = inspect.signature(made).parameters.values()
    assert {type(field.annotation) for field in fields} == {str}


def test_the_types_of_such_a_tuple_can_still_be_looked_up():
    assert "year: 'ArrayLike'" in str(inspect.signature(surveys.Survey))
    assert typing.get_type_hints(surveys.Survey)["year"] == ArrayLike


REFUSALS = [
    (lambda: checked("x", [1, 0], above=0), "x[1] is 0.0; it must be a finite number above 0"),
    (lambda: checked("x", [[0, 1]], below=1), "x[0, 1] is 1.0; it must be a finite number below 1"),
    (lambda: checked("x", -np.inf), "x is -inf; it must be a finite number"),
    (lambda: checked("x", np.ma.array([1, 2], mask=[0, 1])), "x[1] is NaN; it must be a finite"),
    (lambda: probability("x", 1.5), "x is 1.5; it must be a finite number at least 0 and at most"),
    (lambda: whole_numbers("n", [1, 2.5]), "n[1] is 2.5; it must be a whole number"),
    (lambda: whole_numbers("n", -1), "n is -1.0; it must be a finite number at least 0"),
    (lambda: whole_numbers("n", 2**53), "n is 9007199254740992.0; it must be a finite number be"),
    (lambda: count("n", 1, at_least=2), "n is 1.0; it must be a finite number at least 2"),
    (lambda: count("n", [1]), "n has shape (1,); it must be a single whole number"),
    (lambda: broadcast(a=np.ones(2), b=np.ones(3)), "together: a (2,), b (3,)"),
]


@pytest.mark.parametrize(("call", "words"), REFUSALS, ids=[words for _, words in REFUSALS])
def test_the_first_bad_entry_and_the_range_are_named(call, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        call()
