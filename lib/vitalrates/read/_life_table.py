"""A life table: survivorship and fecundity at each age."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import checked, with_plain_help
from vitalrates.read import _rates as rates
from vitalrates.read._bytes import Source
from vitalrates.read._cells import quoted, text
from vitalrates.read._columns import Codes, select_columns
from vitalrates.read._groups import Where
from vitalrates.read._numbers import Array, Noted, Numbers, read_numbers
from vitalrates.read._table import load_table
from vitalrates.read._words import AGE, COUNTS, LX, MX, one_of

_PLUS_GROUP = re.compile(r"(\d+) ?(?:\+|plus|(?:and|or|&) (?:over|older|up))|(?:≥|>=) ?(\d+)", re.I)
_AGE_RANGE = re.compile(r"(\d+(?:\.\d+)?) ?(?:[-–—]|to) ?(\d+(?:\.\d+)?)(?: ?(?:years?|yrs?))?")
_FIRST_YEAR = re.compile(r"(< ?|under )1(?: ?(?:year|yr))?", re.IGNORECASE)
_IF_UNEVEN = "If it is meant, and each mx has the births of its whole step, pass uneven_ages=True"
_NEGLIGIBLE_SHARE = 1e-12
_HIGHEST_PLUS_SURVIVAL = 0.999


@with_plain_help
class _Fields(NamedTuple):
    age: Array
    lx: Array
    mx: Array


class LifeTable(_Fields, Noted):
    """``age``, ``lx`` and ``mx``, youngest first. It also has a ``source`` and ``notes``."""


def life_table(
    path: Source,
    *,
    age: str | None = None,
    lx: str | None = None,
    survival: str | None = None,
    mortality: str | None = None,
    mx: str | None = None,
    births: str | None = None,
    where: Where | None = None,
    radix: float | None = None,
    plus_survival: float | None = None,
    uneven_ages: bool = False,
    missing_as_zero: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    encoding: str | None = None,
    missing: Codes = (),
    fill_down: bool | None = None,
    transposed: bool = False,
) -> LifeTable:
    """Read a life table from a file or a DataFrame.

    Parameters
    ----------
    path
        The table. It has columns of age, of survival in one of three forms, and of births.
    age, lx, mx
        The headers of age, of survivorship from birth (shares or counts) and of the daughters of
        each female, if they are not the usual ones.
    survival, mortality
        In place of `lx`, the header of the share of each age that lives to the next (px or Sx),
        or that dies before it (qx). ``lx`` is then 1 at the first age.
    births
        In place of `mx`, the header of all the daughters born at each age. They are divided by
        the number of females alive.
    radix
        The number of newborns that `lx` counts from. By default, the count at age 0, or the
        number in a header such as "lx (per 1,000)". For `survival` or `mortality` in per cent, 100.
    plus_survival
        For a last age that means "6+", the share that survives each further year. With 0 the table
        ends at 6. Otherwise it goes on, at the same fecundity, until only one in
        :math:`10^{12}` of those that reached 6 is left. By default, that row's `survival`.
    uneven_ages
        Accept ages that are not evenly spaced, which otherwise suggest a lost row.
    missing_as_zero
        Take an empty fecundity, a dash or NA as no births.
    where, decimal, sheet, cells, encoding, missing, fill_down, transposed
        See :mod:`vitalrates.read`.

    Returns
    -------
    LifeTable
        ``age``, ``lx`` as a share of newborns, and ``mx``, each of shape (ages,).

    Examples
    --------
    >>> from vitalrates import read
    >>> age, lx, mx = read.life_table(read.example("trout.csv"))
    >>> lx.round(4).tolist()
    [1.0, 0.0407, 0.015, 0.0031, 0.0002]
    """
    if radix is not None:
        radix = float(checked("radix", radix, above=0))
    if plus_survival is not None:
        checked("plus_survival", plus_survival, at_least=0, at_most=_HIGHEST_PLUS_SURVIVAL)
    kind, alive = one_of(lx=lx, survival=survival, mortality=mortality)
    form, young = one_of(mx=mx, births=births)
    if kind in ("survival", "mortality") and births is not None:
        raise ValueError(f"births= needs counts of females, so it cannot go with {kind}=")
    roles = [
        AGE._replace(chosen=age),
        (LX if births is None else COUNTS)._replace(option=kind or "lx", chosen=alive),
        MX._replace(option=form or "mx", chosen=young),
    ]
    table = load_table(path, roles, sheet, cells, encoding, transposed)
    columns = select_columns(table, [*map(table.column, roles)], where, missing, fill_down)
    columns.note_units(0)
    columns.note_units(2)

    def build(numbers: Numbers) -> LifeTable:
        numbers = numbers.in_order("age", where)
        if not uneven_ages:
            _check_spacing(numbers)
        given = kind or ("lx" if births else rates.kind_of_survival(numbers))
        if given == "lx":
            shares, last = rates.survivorship(numbers, radix), math.nan
        else:
            *chances, last = rates.chances_of_surviving(numbers, given, radix)
            shares = np.cumprod(np.nan_to_num([1.0, *chances]))
        result = LifeTable(numbers.values[0], shares, rates.fecundity(numbers, shares, form))
        _check_ranges(numbers, last_matters=not uneven_ages and shares[-1] * result.mx[-1] > 0)
        return _with_plus_group(numbers, result, plus_survival, last)

    needed = [columns.keys(_first_age), columns.cells(1), columns.cells(2, missing_as_zero)]
    return read_numbers(columns, needed, decimal, build)


def _first_age(cell: str) -> float | None:
    if match := _PLUS_GROUP.fullmatch(cell) or _AGE_RANGE.fullmatch(cell):
        return float(match[1] or match[2])
    return 0.0 if _FIRST_YEAR.fullmatch(cell) else None


def _check_spacing(numbers: Numbers) -> None:
    ages, steps = numbers.values[0], np.diff(numbers.values[0])
    # An abridged table splits its first five years into 0 and 1-4.
    abridged = ages[:3].tolist() == [0, 1, 5] and _AGE_RANGE.fullmatch(text(numbers.cells(0)[1]))
    step = 5 if abridged else steps.min(initial=np.inf)
    # The slack allows for ages such as 0.33 and 0.67.
    for place in np.flatnonzero(steps > 1.15 * step)[:1]:
        cause = f"age {ages[place] + step:g} is missing before {ages[place + 1]:g}"
        raise numbers.error(place + 1, 0, f"{cause}. {_IF_UNEVEN}")


def _check_ranges(numbers: Numbers, *, last_matters: bool) -> None:
    """Refuse an age such as "3-5" that does not fill the step from one row to the next."""
    ages, labels = numbers.values[0], [text(label) for label in numbers.cells(0)]
    ends = {i: float(m[2]) for i, label in enumerate(labels) if (m := _AGE_RANGE.fullmatch(label))}
    steps, included = np.diff(ages), True
    # "0-1, 1-2" leaves out the end of each range, and "0-4, 5-9" includes it.
    for place, end in ends.items():
        included = end != ages[place + 1] if place < steps.size else included
        matters = place < steps.size or last_matters and steps.size
        width = end - ages[place] + included
        if matters and not math.isclose(width, steps[min(place, steps.size - 1)]):
            cause = f"{quoted(labels[place])} is not a number, nor a range that fits the steps"
            raise numbers.error(place, 0, cause if place < steps.size else f"{cause}. {_IF_UNEVEN}")
    if ends or _FIRST_YEAR.fullmatch(labels[0]):
        wide = " Each mx must count the births of its whole range." if (steps > 1).any() else ""
        numbers.grid.notes.append(f"Took each range of ages as the age at which it starts.{wide}")


def _with_plus_group(
    numbers: Numbers, table: LifeTable, survival: float | None, last: float
) -> LifeTable:
    """Carry on a last age such as "6+". `last` is the survival in its row, or NaN."""
    grid, (age, lx, mx), end = numbers.grid, table, table.age.size - 1
    *inner, plus = [bool(_PLUS_GROUP.fullmatch(text(label))) for label in numbers.cells(0)]
    label, step = quoted(numbers.cells(0)[end]), age[-1] - age[-2] if end else 1.0
    numbers.refuse(inner, 0, "{cell} includes ages that have rows of their own")
    if plus and survival is None and step == 1 and last <= _HIGHEST_PLUS_SURVIVAL:
        survival = last
    remedy = "pass their yearly survival as plus_survival=, or plus_survival=0 to end the table"
    if plus and survival is None and lx[-1] * mx[-1] > 0:
        raise numbers.error(end, 0, f"{label} includes older animals that still breed, so {remedy}")
    if not survival:
        if plus or survival is None and last * lx[-1] > 0:
            grid.notes.append(f"Counted no births after {label}. If older animals breed, {remedy}.")
        return table
    if step < 1:
        raise numbers.error(end, 0, f"{label} can be carried on only in steps of a year or more")
    later = step * np.arange(1, math.ceil(math.log(_NEGLIGIBLE_SHARE, survival) / step) + 1)
    grid.notes.append(f"Carried {label} on to age {age[-1] + later[-1]:g}.")
    tail = (age[-1] + later, lx[-1] * survival**later, np.full(later.size, mx[-1]))
    return LifeTable(*map(np.append, table, tail))
