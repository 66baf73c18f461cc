"""What a projection matrix must look like, and how errors speak of its parts."""

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, entry, first_true
from vitalrates.models._rules import AMOUNT, Arguments, not_in_per_cent
from vitalrates.models._stacks import reordering, year_comes_first, year_of_births_comes_first

ROUNDING = 1e-12
"""Survival within this distance of 1 is 1: shares such as 0.33, 0.56 and 0.11 add up to more."""

TIE = 1e-10
"""Eigenvalues that differ by less than this share are equal."""

_STAGES_NAMED = 6


def _square(name: str, array: Array) -> None:
    if array.ndim < 2 or array.shape[-1] != array.shape[-2] or array.shape[-1] == 0:
        raise ValueError(
            f"{name} has shape {array.shape}; it must be a square matrix, or a stack of them "
            f"with shape (..., n, n){reordering(name, array)}"
        )


def _only_survival(name: str, U: Array) -> None:
    with np.errstate(over="ignore"):
        survival = U.sum(axis=-2)
    if (at := first_true(survival > 1 + ROUNDING)) is not None:
        raise ValueError(
            f"column {at[-1]} of {entry(name, at[:-1])} adds up to {survival[at]:.13g}; "
            "it is the survival of that stage, and must be at most 1"
        )


_MATRIX = AMOUNT.per("stage", "stage").also(_square)
ARGUMENTS = Arguments(
    A=_MATRIX.also(year_comes_first).also(not_in_per_cent),
    reference=_MATRIX.also(year_comes_first).also(not_in_per_cent),
    U=_MATRIX.also(year_comes_first).also(_only_survival),
    F=_MATRIX.also(year_of_births_comes_first),
    start=AMOUNT.per("stage"),
)


def projection_matrix(A: ArrayLike) -> Array:
    """Return a matrix, or a stack of them, with no negative entry."""
    return ARGUMENTS.each(A=A)["A"]


def populations(A: Array, start: Array) -> tuple[int, ...]:
    """Return the shape of the stack of populations, or refuse a start that does not fit `A`."""
    misfit = ValueError(
        f"start has shape {start.shape}, which does not fit A, of shape {A.shape}; "
        f"it must hold one number for each of the {A.shape[-1]} stages"
    )
    if start.shape[-1:] != A.shape[-1:]:
        raise misfit
    try:
        return np.broadcast_shapes(A.shape[:-2], start.shape[:-1])
    except ValueError:
        raise misfit from None


def name_matrix(name: str, array: Array, position: int) -> str:
    """Spell the matrix at this position of the flattened stack: ``A`` or ``A[2, 0]``."""
    return entry(name, tuple(int(i) for i in np.unravel_index(position, array.shape[:-2])))


def name_stages(stages: ArrayLike) -> str:
    """Spell out a few stages: ``stage 3`` or ``stages 0, 1, 2``."""
    numbers = [str(stage) for stage in np.asarray(stages)]
    if len(numbers) > _STAGES_NAMED:
        numbers[_STAGES_NAMED - 1 : -1] = ["..."]
    return f"stage{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
