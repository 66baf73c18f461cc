"""The three kinds of answer: how each is asked for, and the tests that nbgrader runs on it.

A released sheet keeps the `visible` test, which checks only an answer's form. The `hidden` test
stands alone, so it relies on no helper that a student's cell might replace.
"""

import inspect
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

Arguments = tuple[Any, ...]

# Rounding to three significant figures moves a number by less than this share of itself.
_THREE_FIGURES = 0.005
_CLEAR_MARGIN = 0.04


@dataclass(frozen=True)
class Number:
    """One number, to three significant figures unless it has decimal `places`.

    A `slip` is what a common mistake gives, and the words that name that mistake in the feedback.
    """

    name: str
    meaning: str
    value: Any
    places: int | None = None
    slip: tuple[Any, str] | None = None
    marks: ClassVar[int] = 2

    @property
    def tolerance(self) -> float:
        if self.places is None:
            return float(f"{_THREE_FIGURES * abs(self.value):.4g}")
        return 1 / 10**self.places

    @property
    def well_posed(self) -> bool:
        """Whether a student who makes the slip is clearly wrong."""
        apart = self.slip is None or abs(self.slip[0] - self.value) > 3 * self.tolerance
        return bool(np.isfinite(self.value) and apart)

    def asked(self) -> tuple[str, str]:
        form = f"{self.places} decimal places" if self.places else "3 significant figures"
        return self.meaning, form

    def visible(self) -> str:
        return f'assert is_number({self.name}), "{self.name} must be one finite number"'

    def hidden(self) -> str:
        should = f"{self.name} should be {_rounded(self.value)}"
        lines = [_assertion(self.is_right(), should)]
        if self.slip:
            wrong, mistake = self.slip
            condition = f"not abs({self.name} - {_rounded(wrong)}) <= {self.tolerance}"
            lines.insert(0, _assertion(condition, f"{should}. {mistake}"))
        return "\n".join(lines)

    def is_right(self) -> str:
        close = f"abs({self.name} - {_rounded(self.value)}) <= {self.tolerance}"
        return f"np.shape({self.name}) == () and {close}"


@dataclass(frozen=True)
class Decision:
    """A question whose answer is True when the first positive quantity exceeds the second."""

    name: str
    question: str
    first: Any
    second: Any
    marks: ClassVar[int] = 2

    @property
    def value(self) -> bool:
        return bool(self.first > self.second)

    @property
    def well_posed(self) -> bool:
        """Whether any numbers that are marked right lead to the same decision."""
        return bool(abs(self.first - self.second) > _CLEAR_MARGIN * max(self.first, self.second))

    def asked(self) -> tuple[str, str]:
        return self.question, "`True` or `False`"

    def visible(self) -> str:
        condition = f"isinstance({self.name}, (bool, np.bool_))"
        return f'assert {condition}, "{self.name} must be True or False"'

    def hidden(self, grounds: Number) -> str:
        """Return a test that a guess does not pass."""
        right = _assertion(f"{self.name} == {self.value}", f"{self.name} should be {self.value}")
        reason = f"{self.name} counts only if {grounds.name} is right"
        return f"{right}\n{_assertion(grounds.is_right(), reason)}"


@dataclass(frozen=True)
class Function:
    """A function with the name, parameters and results of `key`. Lists are passed as arrays.

    Students see the `example`, which is the same in every course, and are marked on the `cases`.
    """

    key: Callable[..., Any]
    returns: str
    example: Arguments
    cases: Sequence[Arguments]
    places: int | None = None
    marks: ClassVar[int] = 4
    well_posed: ClassVar[bool] = True

    @property
    def name(self) -> str:
        return self.key.__name__

    @property
    def call(self) -> str:
        return f"{self.name}({', '.join(inspect.signature(self.key).parameters)})"

    def asked(self) -> tuple[str, str]:
        form = f"{self.places} decimal places" if self.places else "Within 0.01%"
        return f"A function that returns {self.returns}", form

    def visible(self) -> str:
        return f"# An example, with other numbers than the stock's.\n{self._test(self.example)}"

    def hidden(self) -> str:
        return "\n".join(map(self._test, self.cases))

    def _test(self, arguments: Arguments) -> str:
        wanted = self.key(*(np.array(a) if isinstance(a, list) else a for a in arguments))
        listed = ", ".join(f"np.array({a})" if isinstance(a, list) else f"{a}" for a in arguments)
        within = f"rtol=0, atol={1 / 10**self.places}" if self.places else "rtol=0.0001"
        return (
            f"_got = {self.name}({listed})\n"
            f"_wanted = {_rounded(wanted)}\n"
            f"_right = np.shape(_got) == np.shape(_wanted) and np.allclose(_got, _wanted, {within})"
            f'\nassert _right, f"{self.name} gave {{_got}}, and should give {{_wanted}}"'
        )


Answer = Number | Decision | Function


def _rounded(value: Any) -> str:
    if np.ndim(value):
        return f"[{', '.join(map(_rounded, value))}]"
    return f"{value:.7g}" if np.isfinite(value) else f'float("{value}")'


def _assertion(condition: str, message: str) -> str:
    return f"assert {condition}, (\n    {json.dumps(message, ensure_ascii=False)}\n)"
