"""A series of surveys: an estimate, and perhaps its error, for some years."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vitalrates._arguments import with_plain_help
from vitalrates.read import _rivals as rivals
from vitalrates.read._bytes import Source
from vitalrates.read._cells import BLANK, spelled, text
from vitalrates.read._columns import Codes, chosen_groups, select_columns
from vitalrates.read._grid import Grid
from vitalrates.read._groups import Where, check_joinable
from vitalrates.read._numbers import Array, Noted, Numbers, read_numbers
from vitalrates.read._series import LAST_YEAR, year_of
from vitalrates.read._table import load_table
from vitalrates.read._words import ESTIMATE, YEAR, Role, one_of

_LEAST_CV, _LARGEST_CV = 0.001, 3
_NAMES = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"({'|'.join(_NAMES)})[a-z]*\.?"
_MONTHS = re.compile(rf"{_MONTH}(?: ?(\d{{4}})? ?(?:[-–—/]|to) ?{_MONTH})?[-/, ]*(\d{{4}})")
_INDEX = re.compile(
    r"index|cpue|catch.rate|relative|density|\bper\b(?! ?cent)|/ ?(km|nmi?|ha|hour|hr?)", re.I
)


@with_plain_help
class _Fields(NamedTuple):
    year: NDArray[Any]
    estimate: Array
    cv: Array | None


class Estimates(_Fields, Noted):
    """``year``, ``estimate`` and ``cv``, earliest first. It also has a ``source`` and ``notes``."""


def survey(
    path: Source,
    *,
    year: str | None = None,
    estimate: str | None = None,
    cv: str | Literal[False] | None = None,
    standard_error: str | None = None,
    where: Where | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    encoding: str | None = None,
    log_error: str | None = None,
    cv_in_per_cent: bool | None = None,
    missing: Codes = (),
    fill_down: bool | None = None,
    transposed: bool = False,
) -> Estimates:
    """Read one series of surveys from a file or a DataFrame.

    Parameters
    ----------
    path
        The table. It has a column of years, one of estimates and perhaps one of their CVs or
        standard errors. A year without a survey may be left out, or have no estimate.
    year, estimate, cv, standard_error, log_error
        The headers of those columns, if the file leaves doubt. `log_error` is the standard error
        of the estimate's natural logarithm. ``cv=False`` reads no errors.
    cv_in_per_cent
        Whether an error of 8.5 is a CV of 8.5%. By default, only if it or its header says so.
    where, decimal, sheet, cells, encoding, missing, fill_down, transposed
        See :mod:`vitalrates.read`.

    Returns
    -------
    Estimates
        ``year``, ``estimate`` and ``cv``, which ``surveys.Survey(*result)`` takes. The CV is a
        fraction, or None if the file gives no errors. The years are integers, unless a survey
        falls part-way through one.

    Examples
    --------
    >>> from vitalrates import read
    >>> counts = read.survey(read.File("counts.csv", b"year,N,SE\\n2001,800,200\\n2005,500,50"))
    >>> counts.year.tolist(), counts.cv.tolist()
    ([2001, 2005], [0.25, 0.1])
    """
    kind, header = one_of(cv=cv or None, standard_error=standard_error, log_error=log_error)
    roles = [YEAR._replace(chosen=year), ESTIMATE._replace(chosen=estimate)]
    table = load_table(path, roles, sheet, cells, encoding, transposed)
    grid, indices = table.grid, [table.column(roles[0])]
    others = rivals.quantities(table, {*indices, *chosen_groups(table, where)})
    indices.append(rivals.sole_column(table, roles[1], others))
    if cv is not False and kind:
        indices.append(table.column(Role(kind, chosen=header)))
    elif cv is not False and (found := rivals.error_column(table, indices[1], others)):
        kind, indices = found[0], [*indices, found[1]]
    columns = select_columns(table, indices, where, missing, fill_down)
    columns.note_units(1)
    if _INDEX.search(columns.heading(1)):
        grid.notes.append(f"The header of {columns.label(1)} suggests relative=True in a fit.")
    if rivals.LOG.search(rivals.spaced(columns.heading(1))):
        grid.notes.append(f"If {columns.label(1)} holds logarithms, undo them before a fit.")

    empty = np.array([bool(BLANK.fullmatch(text(cell))) for cell in columns.cells(1)])
    if empty.all():
        raise grid.error("there are no estimates below this header", table.header.number)
    grid.skipped([*compress(columns.rows, empty)], "no estimate")
    columns = replace(columns, rows=[*compress(columns.rows, ~empty)])

    def build(numbers: Numbers) -> Estimates:
        numbers = numbers.in_order("year", where)
        check_joinable(numbers.grid, numbers.rows, numbers.indices, where or {})
        years, estimates = numbers.values[0], numbers.require(1)
        numbers.refuse(years > LAST_YEAR, 0, "{cell} is too large for a year")
        remedy = f"If there was no survey, pass missing={spelled([*grid.missing, '0'])}"
        numbers.refuse(estimates == 0, 1, f"an estimate must be above 0. {remedy}")
        if kind == "standard_error" and not header and cv_in_per_cent is None:
            _check_not_of_log(numbers, table.name(indices[2]))
        spread = _cv(numbers, kind, cv_in_per_cent) if kind and cv is not False else None
        return Estimates(years if (years % 1).any() else years.astype(np.int64), estimates, spread)

    needed = [columns.keys(partial(_time_of, grid)), *map(columns.cells, range(1, len(indices)))]
    return read_numbers(columns, needed, decimal, build)


def _time_of(grid: Grid, cell: str) -> float | None:
    """Return the middle of "Aug 2006" or "Dec 2005-Jan 2006", or the year of a date or season."""
    if not (match := _MONTHS.fullmatch(cell.casefold())):
        return year_of(grid, cell)
    start = int(match[2] or match[4]) + _NAMES.index(match[1]) / 12
    end = int(match[4]) + (_NAMES.index(match[3] or match[1]) + 1) / 12
    grid.notes.append("Placed each survey at the middle of its months, so July 2001 is 2001.54.")
    return (start + end) / 2 if start < end else None


def _check_not_of_log(numbers: Numbers, name: str) -> None:
    """Refuse standard errors small enough to be a logarithm's, unless they show otherwise."""
    _, estimates, errors = numbers.values
    if not (errors > 0).all() or np.median(errors) > 1 or _in_per_cent(numbers, 2).any():
        return
    logged = rivals.LOG.search(rivals.spaced(" ".join(numbers.grid.headers.values())))
    if logged or not _in_step(np.log(errors), np.log(estimates)):
        cause = f"these may be errors of the estimates' logarithms. If so, pass log_error={name}"
        raise numbers.error(0, 2, f"{cause}. If in their own units, pass standard_error={name}")


def _in_step(log_errors: Array, log_estimates: Array) -> bool:
    """Say whether errors rise and fall with the estimates, as they do in the same units."""
    count, spread, left = log_errors.size, log_errors.std(), (log_errors - log_estimates).std()
    # The more rows there are, the less of the spread can go by chance.
    return bool(count > 2 and left < spread * max(0.5, 1 - 3 / count) - 1e-9)


def _cv(numbers: Numbers, kind: str, per_cent: bool | None) -> Array:
    (_, estimates, errors), signed = numbers.values, np.array(numbers.signed(2))
    for place in np.flatnonzero(~(errors > 0))[:1]:
        remedy = f"Skip this survey with {numbers.leave_out(place)}, or every error with cv=False"
        raise numbers.error(place, 2, f"each estimate needs an error above 0. {remedy}")
    if per_cent is None and (marked := _in_per_cent(numbers, 2)).any():
        per_cent, ask = True, "Pass cv_in_per_cent=False or cv_in_per_cent=True to say which"
        points = kind == "standard_error" and _in_per_cent(numbers, 1)
        numbers.refuse(points, 2, f"beside percentages, this could be points or a share. {ask}")
        bare = ~signed & (~marked | (errors[~signed] < 1).all())
        numbers.refuse(
            bare, 2, "with no % sign, {cell} could be a fraction or a percentage. " + ask
        )
    remedy = "Check whether cv=, standard_error= or log_error= should name it"
    cv = np.where(signed, errors, errors / 100) if per_cent else errors
    if kind != "cv" and "log_error" in (kind, *rivals.error_options(numbers.heading(2))[:1]):
        meaning = "standard errors of logarithms"
        if re.search(r"\blog 10\b", rivals.spaced(numbers.heading(2))):
            cv, meaning = cv * np.log(10), f"{meaning} to base 10"
        cv = np.sqrt(np.expm1(np.minimum(cv, 10) ** 2))
    elif kind == "cv" or per_cent:
        meaning = "percentages of the estimates" if per_cent else "CVs"
    else:
        units = [rivals.unit(numbers.heading(which)) for which in (1, 2)]
        if all(units) and units[0].isdisjoint(units[1]):
            cause = f"its unit is not that of {numbers.label(1)}. To read no errors, pass cv=False"
            raise numbers.error(0, 2, cause)
        cv, meaning = cv / estimates, "standard errors, and divided each by its estimate"
    if kind == "cv" and per_cent is None:
        remedy = "If they are percentages, pass cv_in_per_cent=True"
        meaning += f", all over 100%. {remedy}" if (cv > 1).all() else ""
    numbers.grid.notes.append(f"Took {numbers.label(2)} as {meaning}.")
    least = _LEAST_CV if kind == "standard_error" else 0
    for place in np.flatnonzero((cv > _LARGEST_CV) | (cv < least))[:1]:
        raise numbers.error(place, 2, f"this gives a CV of {cv[place]:.3g}. {remedy}")
    return cv


def _in_per_cent(numbers: Numbers, which: int) -> NDArray[np.bool_]:
    """Mark the cells that have a % sign, or stand under one."""
    headed = rivals.PER_CENT.search(rivals.spaced(numbers.heading(which)))
    return np.logical_or(bool(headed), numbers.signed(which))
