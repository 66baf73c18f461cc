"""The twelve sheets, each in a file that is named for its chapter.

A file's ``sheet(draw)`` returns None if the numbers that it drew make a poor problem.
"""

from importlib import import_module

from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Sheet

CLASSES = {
    1: "primer",
    2: "leslie-fisheries",
    3: "yellowtail",
    4: "gross-reproductive-rate",
    5: "stability-and-mnpl",
    6: "trade-offs",
    7: "yield",
    8: "age-and-density",
    9: "random-years",
    10: "surveys",
    11: "removal-limits",
    12: "one-stock",
}
_TRIES = 200


def drawn(number: int, seed: int) -> Sheet:
    """Return this class's sheet, from the first draw in which every problem is well posed."""
    chapter = CLASSES[number]
    module = import_module(f"{__name__}.class_{number:02}_{chapter.replace('-', '_')}")
    draw = Draw(seed, chapter)
    for _ in range(_TRIES):
        sheet = module.sheet(draw)
        if sheet and all(answer.well_posed for answer in sheet.answers):
            return sheet
    raise ValueError(f"the seed {seed} gives no good sheet for class {number}; try another")
