"""What a sheet holds. Its texts are Markdown, and may be indented like docstrings."""

from typing import Any, NamedTuple

from vitalrates.publish.homework.answers import Answer


class Given(NamedTuple):
    """A variable in the sheet's first cell. A list becomes an array, and a string is code."""

    name: str
    value: Any
    meaning: str


class Problem(NamedTuple):
    """A problem, whose `solution` is plain NumPy and SciPy, while the library gives its `answers`.

    If it asks for a function, that is its only answer, and the solution is the function's body.
    A decision comes straight after the number on which it rests.
    """

    title: str
    text: str
    solution: str
    answers: list[Answer]


class Written(NamedTuple):
    """A question for the lecturer to mark, with one mark for each point of its `scheme`."""

    text: str
    scheme: list[str]


class Sheet(NamedTuple):
    """One class's homework. `chapter` is the title of the chapter that it tests."""

    title: str
    chapter: str
    story: str
    givens: list[Given]
    problems: list[Problem]
    written: Written

    @property
    def answers(self) -> list[Answer]:
        return [answer for problem in self.problems for answer in problem.answers]

    @property
    def marks(self) -> int:
        return sum(answer.marks for answer in self.answers) + len(self.written.scheme)
