"""Check an answer to an exercise without showing it.

A :class:`Question` describes an answer once, for the notebook's check, the site's box and the
student's stub. Its seal keeps the answer out of sight, and is no defence against a student who sets
out to open it. :func:`check` and :func:`seal` serve the notebooks of the first release.

Nothing here needs NumPy, so it also runs in the reader's browser.
"""

from vitalrates.answers._first_seals import check, seal
from vitalrates.answers._formulas import Formula
from vitalrates.answers._given import Feedback
from vitalrates.answers._numbers import Number
from vitalrates.answers._question import Mistake, Question, conceal

__all__ = ["Feedback", "Formula", "Mistake", "Number", "Question", "check", "conceal", "seal"]
