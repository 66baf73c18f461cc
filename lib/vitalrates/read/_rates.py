"""What a life table's columns mean: each way of giving survival and births, as lx and mx."""

import re
from typing import Any

import numpy as np

from vitalrates.read._cells import named
from vitalrates.read._numbers import AS_ZERO, Array, Numbers
from vitalrates.read._words import COUNTS, EITHER, LX, PX, QX, symbol

_IF_RATES = "If it is survival from each age to the next, instead pass survival="
_USUAL_RADIX = 1000
_STATED_RADIX = re.compile(r"%|per ?cent|(?:per|out of|/) ?(10*(?:[,. ]000)+|10+)\b", re.I)
_YEARLY = re.compile(r"annual|yearly|per year", re.IGNORECASE)
_TOTAL_YOUNG = re.compile(r"^daughters$|\btotal\b(?!.*\bper\b)", re.IGNORECASE)


def kind_of_survival(numbers: Numbers) -> str:
    """Return the option, "lx", "survival" or "mortality", that an unnamed column stands for."""
    header, values = numbers.heading(1), numbers.values[1][~np.isnan(numbers.values[1])]
    if LX.fits(header) or symbol(header) == "Lx" or not values.size:
        return "lx"
    if QX.fits(header):
        return "mortality"
    # "Sx" and "survival" are used for both. Only survivorship never rises, or starts with all.
    first, stated = values[0], _stated_radix(numbers)
    counts = first > (stated or 1)
    falls = numbers.values[0, 0] > 0 and (np.diff(values[values > 0]) < 0).all()
    like_lx = first in (1, stated or 100) or not PX.fits(header) and (counts or falls)
    if (np.diff(values) > 0).any() or not like_lx:
        return "survival"
    if first > 100 and not stated:
        return "lx"
    cause = 'no column is headed "lx" or "survivorship", and this header has two meanings'
    if_lx = f"If it is the share or number still alive since birth, pass lx={named(header)}"
    raise numbers.error(0, 1, f"{cause}. {_IF_RATES}{named(header)}. {if_lx}")


def chances_of_surviving(numbers: Numbers, kind: str, radix: float | None) -> Array:
    """Return survival from each age to the next. The last may be NaN, as it has no next age."""
    (ages, rates, _), header, notes = numbers.values, numbers.heading(1), numbers.grid.notes
    meant = "mortality" if QX.fits(header) else "survival" if PX.fits(header) else kind
    if meant != kind:
        raise numbers.error(0, 1, f"this is {meant}. Pass {meant}={named(header)}")
    if _YEARLY.search(header) and (np.diff(ages) != 1).any():
        raise numbers.error(0, 1, "the rates are yearly, but the ages are not")
    if radix and not (rates > 1).any():
        raise numbers.error(0, 1, f"this is {kind} as a share, which needs no radix=")
    scale = (rates > 1).any() and (radix or _stated_radix(numbers)) or 1
    remedy = ". If it is in per cent, pass radix=100, and likewise per 1,000" if scale == 1 else ""
    numbers.refuse(rates > scale, 1, f"{kind} must be from 0 to {scale:g}{remedy}")
    chances = rates / scale if kind == "survival" else 1 - rates / scale
    numbers.require(1, _up_to(chances == 0) & (ages < ages[-1]))
    notes.append(f"Took {numbers.label(1)} as {kind} from each age to the next, out of {scale:g}.")
    if ages[0] > 0:
        notes.append("As births are counted at the first age, mx must be daughters that reach it.")
    elif symbol(numbers.heading(2)) == "Fx":
        notes.append("If Fx is the top row of a Leslie matrix, its ages should start from 1.")
    return chances


def survivorship(numbers: Numbers, radix: float | None) -> Array:
    """Return shares or counts of survivors as a share of newborns."""
    age, header, notes = numbers.values[0, 0], numbers.heading(1), numbers.grid.notes
    alive = numbers.require(1, _up_to(numbers.values[1] == 0))
    first, rate_like = alive[0], PX.fits(header) or EITHER.fits(header) and alive[0] < 1
    for place in np.flatnonzero(np.diff(alive) > 0)[:1]:
        cause = f"lx rises from {alive[place]:.12g} to {alive[place + 1]:.12g}, as no cohort can"
        remedy = f". {_IF_RATES}{named(header)}" if first < 1 and alive.max() <= 1 else ""
        raise numbers.error(place + 1, 1, cause + remedy)
    newborns = _newborns(numbers, radix)
    if rate_like:
        notes.append(f"Took {named(header)} as survivorship. {_IF_RATES}{named(header)}.")
    if newborns != 1:
        notes.append(f"Divided lx by {newborns:,.12g}, taken as the number of newborns.")
    if first == newborns and age > 0:
        notes.append(f"lx is 1 at age {age:g}, as if no animal died before then.")
    return alive / newborns


def _newborns(numbers: Numbers, radix: float | None) -> float:
    """Return the number that lx is out of."""
    (age, first, _), stated = numbers.values[:, 0], _stated_radix(numbers)
    newborns = radix or (stated if age > 0 else None) or max(first, 1)
    if first == 0:
        doubt = "so no animal is ever alive"
    elif first > newborns:
        doubt = f"which is more than radix={newborns:.12g}"
    elif not radix and age == 0 and first < 1:
        remedy = f"{_IF_RATES}{named(numbers.heading(1))}. If it counts from birth, pass radix=1"
        doubt = f"but every newborn is alive at age 0. {remedy}"
    elif not radix and age > 0 and stated and first <= 1:
        doubt = f"and could be a share or a number out of {stated}. Use radix=1 or radix={stated}"
    elif not radix and age > 0 and not stated and 1 < first != _USUAL_RADIX:
        doubt = "and the number of newborns is not given. Pass it as radix="
    else:
        return newborns
    raise numbers.error(0, 1, f"lx starts at {first:.12g} at age {age:g}, {doubt}")


def fecundity(numbers: Numbers, lx: Array, option: str | None) -> Array:
    """Return births per female. `option` is "mx" or "births" if the caller named the column."""
    young, header = numbers.require(2, lx > 0, AS_ZERO), numbers.heading(2)
    alive, sign = np.nan_to_num(numbers.values[1]), symbol(header)
    if option == "births":
        if alive[0] <= 1:
            raise numbers.error(0, 1, "births= needs the number of females alive. Name it with lx=")
        numbers.refuse((alive == 0) & (young > 0), 2, "there are births, but no female is alive")
        numbers.grid.notes.append(f"Divided {numbers.label(2)} by {numbers.label(1)}.")
        return np.divide(young, alive, out=np.zeros_like(young), where=alive > 0)
    if sign.lower() == "mx":
        _check_not_deaths(numbers, lx, young, insist=option is not None)
    if option or not (alive[0] > 1 or any(map(COUNTS.fits, numbers.grid.headers.values()))):
        return young
    # R0 is lx @ young if these are per female, and their sum over the cohort if they are totals.
    likelier = alive[0] > 1 and float(lx @ young) * young.sum() / alive[0] > 1
    whole = young.any() and (young == young.round()).all()
    choice = f"Pass births={named(header)} if it is all the young of that age's females, or "
    choice += f"mx={named(header)} if it is the young of each"
    ambiguous = sign in ("fx", "FX", "Bx") or _TOTAL_YOUNG.search(header)
    if sign == "Fx" and young.any() or ambiguous and (likelier or whole and sign == "fx"):
        raise numbers.error(0, 2, f"beside counts, this has two meanings. {choice}")
    if likelier and whole and lx @ young > 10:
        numbers.grid.notes.append(f"R0 is {lx @ young:.3g}. {choice}.")
    return young


def _check_not_deaths(numbers: Numbers, lx: Array, mx: Array, *, insist: bool) -> None:
    """Refuse an mx that is, at nearly every age, the deaths per year lived before the next."""
    ages, rows = numbers.values[0], np.flatnonzero(lx[1:] > 0)
    beside_qx = any(map(QX.fits, numbers.grid.headers.values()))
    survival, deaths = lx[rows + 1] / lx[rows], mx[rows] * np.diff(ages)[rows]
    # Deaths may fall evenly through the interval, or at a constant hazard. Tables are rounded.
    low, high = 2 * (1 - survival) / (1 + survival), -np.log(survival)
    # The newborn die early in their interval, which raises their rate.
    high = np.where((ages[rows] == 0) & beside_qx, (1 - survival) / survival, high)
    close = (deaths > 0) & (0.9 * low - 0.005 <= deaths) & (deaths <= 1.1 * high + 0.005)
    if beside_qx and ages.size == 1:
        raise numbers.error(0, 2, "beside qx these may be death rates, and one age cannot tell")
    if rows.size < (1 if beside_qx else 2) or close.mean() < 0.75:
        return
    cause = "the death rates that the table's own survival implies (a demographer's mx, beside qx)"
    # A made-up table may well have constant births that balance its deaths.
    if beside_qx or not insist and np.ptp(mx[rows]) > 0:
        raise numbers.error(0, 2, f"these are {cause}, not fecundities")
    numbers.grid.notes.append(f"Took mx as births, though it equals {cause}.")


def _up_to(ended: Any) -> Any:
    """Mark the rows up to and including the first in which the cohort has died out."""
    return np.cumsum(ended) == ended


def _stated_radix(numbers: Numbers) -> int | None:
    """Return the number that a header such as "lx (per 1,000)" says that its column is out of."""
    match = _STATED_RADIX.search(numbers.heading(1)[:200])
    return int(re.sub(r"\D", "", match[1] or "100")) if match and not numbers.signed(1)[0] else None
