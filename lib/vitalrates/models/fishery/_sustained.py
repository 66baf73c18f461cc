"""The yield that a stock can give year after year, and the most that it can give."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import (
    Array,
    Real,
    broadcast,
    checked,
    real,
    require_one_of,
    whole_numbers,
    with_plain_help,
)
from vitalrates.models._grids import peak_up_to
from vitalrates.models._one_year import share_caught
from vitalrates.models._rules import AMOUNT, MORTALITY, POSITIVE, SHARE, single
from vitalrates.models.fishery._catch import landed
from vitalrates.models.fishery._density import equilibrium
from vitalrates.models.fishery._inputs import ARGUMENTS, by_age

# Rates times ages in one block. Its working arrays stay in the cache, so time grows in proportion.
_BLOCK = 2**13

_ARGUMENTS = ARGUMENTS.but(
    natural=MORTALITY.per("age", or_one=True),
    egg_survival=SHARE.also(single),
    competition=POSITIVE.also(single),
    age=AMOUNT.also(whole_numbers),
    up_to=POSITIVE.doubted_above(5, "mortality"),
)


@with_plain_help
class Stock(NamedTuple):
    """The biology of one stock. Ages run from 0, and fish spawn just after the census."""

    eggs: ArrayLike
    """Eggs per fish at each age."""
    weights: ArrayLike
    """The weight of a fish of each age, taken to hold for the whole year."""
    natural: ArrayLike
    """Instantaneous natural mortality: one rate, or one for each age."""
    egg_survival: float
    """Survival from egg to age 0 when eggs are scarce."""
    density: str
    """``"beverton_holt"`` or ``"ricker"``; see :func:`egg_survival`."""
    competition: float
    """The strength of density dependence, per egg."""


@with_plain_help
class MaximumYield(NamedTuple):
    """The top of the curve of equilibrium yield."""

    fishing: Real
    """The fishing mortality that gives it."""
    weight: Real
    """The weight landed each year."""


def equilibrium_yield(
    stock: Stock, fishing: ArrayLike, age: ArrayLike, catch: str = "baranov"
) -> Real:
    r"""Return the weight landed each year once the stock has come to its :func:`equilibrium`.

    Fish of `age` and older survive a year with probability :math:`e^{-(F + M)}`. Every age is
    modelled, so fish may spawn before they recruit. The equilibrium need not be stable; see
    :func:`stability`.

    Parameters
    ----------
    fishing
        :math:`F`, the instantaneous fishing mortality of recruited fish.
    age
        The age at recruitment. It broadcasts with `fishing`.
    catch
        ``"baranov"`` for the true catch. ``"rate"`` multiplies :math:`F` by the numbers at the
        start of the year, as equation 9 of Jensen (1974) does if its rates are instantaneous.

    Examples
    --------
    >>> stock = Stock([0, 50, 90], [1, 2, 3], 0.2, 0.1, "beverton_holt", 1e-4)
    >>> equilibrium_yield(stock, fishing=[0, 0.5], age=1).round().tolist()
    [0.0, 895.0]
    """
    return real(_yield(*_checked(stock, fishing=fishing, age=age), catch))


def maximum_yield(
    stock: Stock, age: ArrayLike, catch: str = "baranov", *, up_to: ArrayLike = 2.0
) -> MaximumYield:
    """Return the largest :func:`equilibrium_yield` for fishing mortality from 0 to `up_to`.

    If fish recruit late, the yield may rise without end, and `up_to` itself is returned. A stock
    that cannot replace itself gives 0 for both parts.

    Parameters
    ----------
    age, catch
        As for :func:`equilibrium_yield`.
    up_to
        The greatest fishing mortality to consider. It broadcasts with `age`.

    Examples
    --------
    >>> stock = Stock([0, 50, 90], [1, 2, 3], 0.2, 0.1, "beverton_holt", 1e-4)
    >>> best = maximum_yield(stock, age=0)
    >>> round(best.fishing, 2), round(best.weight)
    (0.57, 781)
    """
    stock, high, ages = _checked(stock, up_to=up_to, age=age)
    best, weight = peak_up_to(lambda rates: _yield(stock, rates, ages[..., None], catch), high)
    return MaximumYield(real(best), real(weight))


def _checked(stock: Stock, **given: ArrayLike) -> tuple[Any, Array, Array]:
    """Return the stock with arrays for its numbers, then the fishing and the age at recruitment."""
    parts = {f"stock.{name}": getattr(stock, name) for name in Stock._fields if name != "density"}
    arrays = _ARGUMENTS.each(**parts, **given)
    eggs, weights, natural, egg_survival, competition = (arrays.pop(name) for name in parts)
    natural = natural if natural.ndim else np.full(eggs.shape, natural)
    schedules = {"stock.eggs": eggs, "stock.weights": weights, "stock.natural": natural}
    for name, array in schedules.items():
        if array.ndim != 1:
            raise ValueError(f"{name} has shape {array.shape}; it must be one entry an age")
    by_age(**schedules)
    checked("age", arrays["age"], at_most=len(eggs) - 1)
    fishing, age = broadcast(**arrays)
    stock = Stock(eggs, weights, natural, float(egg_survival), stock.density, float(competition))
    return stock, fishing, age


def _yield(stock: Any, fishing: Array, age: Array, catch: str) -> Array:
    require_one_of("catch", catch, ["baranov", "rate"])
    fishing, age = np.broadcast_arrays(fishing, age)
    count = 1 + fishing.size * len(stock.eggs) // _BLOCK
    blocks = zip(*(np.array_split(part.ravel(), count) for part in (fishing, age)), strict=True)
    yields = [_block_yield(stock, rates, ages, catch) for rates, ages in blocks]
    return np.concatenate(yields).reshape(fishing.shape)


def _block_yield(stock: Any, fishing: Array, age: Array, catch: str) -> Real:
    rates = fishing[..., None] * (np.arange(len(stock.eggs)) >= age[..., None])
    # The oldest fish's survival is not used, so the egg's takes its place at the front.
    survival = np.roll(np.exp(-rates) * np.exp(-stock.natural), 1, axis=-1)
    survival[..., 0] = stock.egg_survival
    numbers = equilibrium(stock.eggs, survival, stock.density, stock.competition)
    caught = rates if catch == "rate" else share_caught(rates, stock.natural)
    return landed(numbers, stock.weights, caught)
