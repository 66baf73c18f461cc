"""The words by which a reader knows its columns, and the rows that are not data."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from vitalrates.read._cells import Cell, is_number, named, stands_for_number, text, tidy
from vitalrates.read._grid import Row


class Role(NamedTuple):
    """A column that a reader needs: the one `chosen` through `option`, or else a known one.

    Each list in `names` is tried in turn. A name may also end a header, as in "Alive (lx)".
    """

    option: str
    names: tuple[str, ...] = ()
    chosen: str | None = None

    def columns(self, row: Row) -> list[int]:
        """Return the columns that have the best claim to this role."""
        headers = {c: text(row.cells[c]) for c in row.filled()}
        if self.chosen is not None:
            wanted = tidy(str(self.chosen))
            exact = [c for c, header in headers.items() if named(header) == named(wanted)]
            return exact or [c for c, header in headers.items() if key(header) == key(wanted)]
        headers, signs = _without_namesakes(headers), {*map(symbol, headers.values())}
        lists = [[c for c in headers if _spellings(headers[c]) & _keys(n)] for n in self.names]
        # Mx, or mx beside qx, may be a death rate. Fx is usually a cohort's total of young.
        doubtful = self.option == "mx" and ("Mx" in signs or {"mx", "qx"} <= signs)
        found = sorted(set().union(*lists)) if doubtful else next(filter(None, lists), [])
        return [column for column in found if symbol(headers[column]) != "Fx"] or found

    def fits(self, header: str) -> bool:
        return bool(_spellings(header) & _keys(", ".join(self.names[:2])))


_ALIVE = "nx, alive, number alive, survivors, number surviving"
_AGES = "age, ages, age class, age group, age in years, age years, age yrs, age yr"
_RATES = "px, survival rate, annual survival, yearly survival, survival probability"
AGE, PX = Role("age", (_AGES, "x")), Role("survival", (_RATES,))
QX, EITHER = Role("mortality", ("qx",)), Role("survival", ("sx, survival",))
LX = Role("lx", ("lx, survivorship", _ALIVE, *PX.names, *QX.names, *EITHER.names))
COUNTS = Role("lx", (_ALIVE + ", ax", "", "sx", LX.names[0]))
MX = Role("mx", ("mx, fecundity", "fertility, maternity, bx, fx, daughters"))
YEAR = Role("year", ("year, years, yr", "season, date, month year"))
_KILLS = (
    "catch, catches, kill, kills, killed, total catch, total kill, number killed",
    "removals, harvest, bycatch, take, landings, deaths, value, values, annual catch, annual kill, "
    "estimated catch, estimated kill, n killed, no killed, animals killed, dolphins killed, "
    "whales killed",
)
_ESTIMATES = (
    "estimate, estimates, abundance, abundance estimate, index, cpue, n, nhat, nbest, count, "
    "counts, obs, population, population size, biomass, catch rate",
)
VALUES, ESTIMATE = Role("values", _KILLS), Role("estimate", _ESTIMATES)

_QUALIFIER = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$|,? (?:[lm]_?\(?)?x\)?$")
_SYMBOL = re.compile(r"[(\[,] ?([A-Za-z]?)_?\(?([xX])\)?[)\]]?$")
_DEATHS = re.compile(r"death|dying|mortality", re.IGNORECASE)
# These make another quantity of a header, as in "Catch (CV)" or "Catch (per set)".
_ANOTHER_QUANTITY = re.compile(
    r"\b(cv|s\.?[ed]|ci|var|variance|error|lower|upper|log|log10|ln|cumulative|cpue"
    r"|per (set|unit|effort|day|trip|haul|tow|boat|vessel))\b",
    re.IGNORECASE,
)
UNIT = re.compile(
    r"[(\[].*(\b(thousands?|millions?|months?|weeks?|days?|t|mt|kg|lbs?|tons?|tonnes?)\b|000|%)"
    r"|^biomass$",
    re.IGNORECASE,
)
A_YEAR = re.compile(r"\b(1\d|20)\d\d\b")
NOTES = re.compile(r"(note|comment|remark|source|reference|description)s?", re.IGNORECASE)
SUM = re.compile(r"(grand |row |column )?(totals?|sum|Σ|all years|all ages)\b:?", re.IGNORECASE)
SUMMARY = re.compile(rf"{SUM.pattern}|(subtotal|mean|average|median)\b:?", re.IGNORECASE)
_TOTAL_ROW = re.compile(rf"{SUMMARY.pattern}|\d{{4}} total$", re.IGNORECASE)
_REMARK = re.compile(
    r"#|[*†‡©]+ ?[^\W\d]|(notes?|sources?|references?|comments?|n\.?b|data from|adapted from"
    r"|exported|generated|updated|downloaded|accessed|prepared|compiled|contact)\b",
    re.IGNORECASE,
)
# Such as 196O, 6+, ~500, 2020 (provisional), or a whole row with the wrong delimiter.
_MISTYPED = re.compile(r"[~<>≥≤]? ?\d[\d.]*(?:\S{0,6}$| ?\(.*\)$|[ ;,|]+\d)")
_RESULT = re.compile(
    r"(R_?[0o₀]|r|λ|lambda|[TG]c?|generation time|net reproductive rate|growth rate) ?[=:]?", re.I
)


def one_of(**options: str | None) -> tuple[str | None, str | None]:
    """Return the one of these options that was given, and its header."""
    given = [(option, header) for option, header in options.items() if header is not None]
    if len(given) > 1:
        raise ValueError(f"{given[0][0]}= and {given[1][0]}= are both given; pass only one")
    return given[0] if given else (None, None)


def _without_namesakes(headers: dict[int, str]) -> dict[int, str]:
    """Leave out R's row numbers X beside x, and a demographer's time lived, Lx, beside lx or Tx."""
    signs = {*map(symbol, headers.values())}
    timed = {"lx", "Tx"} & signs or any(map(COUNTS.fits, headers.values()))
    others = ["X"] * ("x" in signs) + ["Lx"] * bool(timed)
    return {column: header for column, header in headers.items() if symbol(header) not in others}


def _letters(header: str) -> str:
    """Keep a header's letters and digits, with subscripts as letters and without accents."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", header))


@lru_cache(maxsize=4096)
def symbol(header: str) -> str:
    """Return the "Fx" of "F(x)", of "Fx (eggs)" and of "Eggs laid (Fx)"."""
    header = unicodedata.normalize("NFKD", header[:200])
    if len(_letters(header)) <= 2:
        return _letters(header)
    bare, last = _letters(_QUALIFIER.sub("", header)), _SYMBOL.search(header)
    return bare if len(bare) <= 2 or not last else last[1] + last[2]


@lru_cache
def _keys(names: str) -> set[str]:
    return set(map(key, names.split(", "))) - {""}


@lru_cache(maxsize=4096)
def key(cell: Cell) -> str:
    """Reduce a header to its letters and digits, so that "l(x)" and "L_x" agree."""
    return _letters(text(cell)).casefold() or text(cell).casefold()


@lru_cache(maxsize=4096)
def _spellings(header: str) -> set[str]:
    """Return the header whole, without its unit or symbol, and as that symbol alone."""
    sign, bare = symbol(header), key(_QUALIFIER.sub("", header[:200]))
    if key(header) == "lxmx" or _ANOTHER_QUANTITY.search(header[:200]):
        return {key(header)}
    # Such as "Years lived (Lx)" and "Death rate (mx)".
    namesake = sign == "Lx" or key(sign) == "mx" and _DEATHS.search(header)
    return {key(header), bare} if namesake else {key(header), bare, key(sign)}


def is_summary(cell: Cell) -> bool:
    """Say whether the cell is a bare word such as "Total"."""
    return bool(SUMMARY.fullmatch(text(cell)))


def is_total(row: Row, key_column: int) -> bool:
    label = text(row.at(key_column))
    return bool(_TOTAL_ROW.match(label)) if label else any(map(is_summary, row.cells))


def is_remark(row: Row) -> bool:
    """Say whether the row is a note, even if a comma has split a number off from it."""
    first, *rest = (text(row.cells[column]) for column in row.filled())
    if stands_for_number(first):
        return False
    numbers = [cell.strip(".") for cell in rest if is_number(cell)]
    citation = first.count(" ") > 1 and len(numbers) == 1 and A_YEAR.fullmatch(numbers[0])
    return bool(_REMARK.match(first) or citation and not _MISTYPED.match(first))


def is_dashes(row: Row) -> bool:
    """Say whether the row has dashes and no number, as a rule or a row of units may."""
    return "-" in row.cells and not any(map(is_number, row.cells))


def is_data(row: Row, columns: list[int]) -> bool:
    needed = [row.at(column) for column in columns]
    if _MISTYPED.match(text(needed[0])):
        return True
    if is_remark(row) or is_dashes(row):
        return False
    label = next((text(cell) for cell in needed if cell != ""), "")
    if not label or _RESULT.fullmatch(label):
        # A result worked out below the table, such as "R0, 1.1", has too few numbers for a row.
        return sum(map(is_number, row.cells)) >= len(columns)
    numeric = any(is_number(cell) or _MISTYPED.match(text(cell)) for cell in needed)
    return numeric or all(map(stands_for_number, needed))
