"""Each paper is judged once, however many tests read the result."""

from functools import cache
from unittest.mock import patch

from vitalrates import papers
from vitalrates.checks import proofs


@cache
def _judge(key):
    with patch.object(proofs, "record", wraps=proofs.record) as record:
        entries = papers.load(key).judge()
    by_place = {entry.where: entry for entry in entries}
    assert len(by_place) == len(entries)
    return by_place, [call.args[0] for call in record.call_args_list]


def judged(key):
    """The paper's entries, by their place in it."""
    return _judge(key)[0]


def proved_steps(key):
    """The evidence for each step that its checks proved, those of corrected formulas among them."""
    return _judge(key)[1]
