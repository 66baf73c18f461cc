"""Stacks of matrices that have the year as their last axis, as R holds them.

With as many years as stages the shape gives no sign, so the two orders are compared by their
oddities: things that a life cycle seldom has.
"""

from collections.abc import Callable

import numpy as np

from vitalrates._arguments import Array, warn

_TIMES_AS_ODD = 2


def reordering(name: str, stack: Array) -> str:
    """Return advice to end an error with, if the matrices would be square with the year last."""
    square = stack.ndim > 2 and stack.shape[-3] == stack.shape[-2] > 0
    return f". If the year is its last axis, {_remedy(name)}" if square else ""


def year_comes_first(name: str, stack: Array) -> None:
    """Warn if projection or survival matrices look far more like life cycles in the other order."""
    # One disastrous year, in which nobody enters some stage, makes this many oddities.
    _compare(name, stack, _oddities, allowed=stack.shape[-1] + 1)


def year_of_births_comes_first(name: str, stack: Array) -> None:
    """Do the same for fertility matrices, whose oddity is a birth below the top row."""
    _compare(name, stack, lambda births: int(np.count_nonzero(births[..., 1:, :])), allowed=1)


def _compare(name: str, stack: Array, oddities: Callable[[Array], int], allowed: int) -> None:
    if stack.ndim < 3 or len(set(stack.shape[-3:])) > 1:
        return
    if oddities(stack) > _TIMES_AS_ODD * oddities(np.moveaxis(stack, -1, -3)) + allowed:
        warn(
            f"{name} is read as (year, row, column), but looks far more like life cycles with the "
            f"year as its last axis; if it is, {_remedy(name)}"
        )


def _oddities(stack: Array) -> int:
    arrows, size = stack > 0, stack.shape[-1]
    years_with = arrows.sum(axis=-3)
    come_and_go = np.minimum(years_with, size - years_with)
    never_entered = ~(arrows & ~np.eye(size, dtype=bool))[..., 1:, :].any(axis=-1)
    survival_above_1 = stack[..., 1:, :] > 1
    return int(come_and_go.sum() + never_entered.sum() + survival_above_1.sum())


def _remedy(name: str) -> str:
    return f"pass np.moveaxis({name}, -1, -3)"
