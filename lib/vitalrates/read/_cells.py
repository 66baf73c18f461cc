"""What every stage shares: how a cell is recognised, and how a message shows it."""

import json
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

Cell = str | float
"""Trimmed text, which is empty for an empty cell, or a number that a workbook stores as one."""

UNSAVED_FORMULA, CODED = "#FORMULA!", "(missing)"
MARKS = {".": "point", ",": "comma"}
DATE = re.compile(
    r"(?:(\d{4})([-/.])\d\d?\2\d\d?|\d\d?([-/. ])(?:\d\d?|[^\W\d]{3,9})\3(\d{4}))"
    r"(?:[ T]\d\d?:[\d:.]+Z?)?"
)
BLANK = re.compile(r"|n/?a|n\.[ad]\.|nan|null|none|\(missing\)|[-–—.]", re.IGNORECASE)
"""An empty cell, or a sign that stands for one. A spreadsheet's error is not among them."""
_MISSING = re.compile(rf"{BLANK.pattern}|[-+]?inf(inity)?|\?|#\S+[!?]|#n/a|Err:\d+", re.I)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\ufeff\ufffe\uffff]")
# Only full-width forms: NFKC would also turn a footnote's superscript into a digit.
_PLAIN = str.maketrans({chr(ord("！") + i): chr(ord("!") + i) for i in range(94)} | {"−": "-"})
_LISTED = 8


class ReadError(ValueError):
    """A file is wrong or ambiguous. The message says where, why and what to do."""


class Percentage(float):
    """The 0.25 of a workbook's cell that shows 25%."""


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{thousands} '’])\d{{3}}(?:(?P=gap)\d{{3}})*"
    digits = rf"(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)"
    return re.compile(rf"(?P<digits>[-+]?{digits})(?P<power>[eE][-+]?\d+| ?%)? ?[*†‡]*", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def parse(cell: Cell, decimal: str) -> float | None:
    """Return the cell's value under this decimal mark, less any footnote's star, or None."""
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.replace(decimal, "", 1).isdigit():
        return float(cell.replace(decimal, "."))
    match = _PATTERNS[decimal].fullmatch(cell.translate(_PLAIN))
    if not match or match["gap"] and "e" in (match["power"] or "").lower():
        return None
    digits = match["digits"].replace(match["gap"] or " ", "").replace(decimal, ".")
    return float(digits + (match["power"] or "").strip().replace("%", "e-2"))


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell.isascii() and cell.isdigit():
        return True
    return any(pattern.fullmatch(cell.translate(_PLAIN)) for pattern in _PATTERNS.values())


def is_missing(cell: Cell) -> bool:
    """Say whether the cell is empty, or a sign such as NA or #REF! that a number is missing."""
    return bool(_MISSING.fullmatch(str(cell)))


def stands_for_number(cell: Cell) -> bool:
    return is_number(cell) or cell != "" and is_missing(cell)


def counts_up(cells: Sequence[Cell]) -> bool:
    found = [re.fullmatch(r"(\d{1,9})(\.0|\+)?", text(cell)) for cell in cells]
    values = [int(match[1]) for match in found if match]
    return len(values) == len(cells) > 1 and all(a < b for a, b in pairwise(values))


def fault(cell: Cell, mark: str, missing: list[str]) -> str:
    """Say why the cell is no number of animals. `missing` has the codes that were declared."""
    if cell == "":
        return "the cell is empty"
    if cell == UNSAVED_FORMULA:
        return "the cell holds a formula with no saved result. Recalculate the workbook and save it"
    if DATE.fullmatch(text(cell)):
        return f"{quoted(cell)} is a date, not a number. A spreadsheet may have converted it"
    code = f". If it marks a missing value, pass missing={spelled([*missing, text(cell)])}"
    if (value := parse(cell, mark)) is not None:
        return f"{quoted(cell)} is {f'negative{code}' if value < 0 else 'too large'}"
    if is_number(cell):
        return f"{quoted(cell)} is not a number with the table's decimal {MARKS[mark]}"
    # A mistyped number or a spreadsheet's error is no code, and NA is known already.
    no_code = re.search(r"\d|!$", text(cell)) or BLANK.fullmatch(text(cell))
    return f"{quoted(cell)} is not a number{'' if no_code else code}"


def tidy(raw: str) -> str:
    """Trim a cell, fold its spaces and drop the characters that cannot be seen."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", raw)).split())


def text(cell: Cell) -> str:
    if isinstance(cell, Percentage):
        return f"{100 * cell:.13g}%"
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    shown = text(cell)
    return f'"{shown}"' if len(shown) <= 40 else f'"{shown[:37]}..."'


def named(cell: Cell) -> str:
    """Quote a header, title or label so that it can be pasted into an option."""
    shown = text(cell)
    return json.dumps(shown if len(shown) <= 300 else f"{shown[:297]}...", ensure_ascii=False)


def spelled(value: object) -> str:
    """Write an option's value as Python."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{spelled(name)}: {spelled(value[name])}' for name in value)}}}"
    if isinstance(value, Iterable) and not isinstance(value, str | range):
        return f"[{', '.join(map(spelled, value))}]"
    return named(value) if isinstance(value, str) else str(value)


def listed(items: Iterable[object]) -> str:
    words = [str(item) for item in items]
    if len(words) > _LISTED:
        words[_LISTED - 1 :] = [f"{len(words) - _LISTED + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def letters(index: int) -> str:
    """Name a column, counted from 0, as a spreadsheet does."""
    earlier, last = divmod(index, 26)
    return (letters(earlier - 1) if earlier else "") + chr(ord("A") + last)
