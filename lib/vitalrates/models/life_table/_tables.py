"""What a life table must look like, and what follows from it."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Index, Real, entry, first_true, real, representable
from vitalrates.models._rules import AMOUNT, SHARE, Arguments, number
from vitalrates.models.life_table._solve import solve

_ARGUMENTS = Arguments(age=AMOUNT.per("age"), lx=SHARE.per("age"), mx=AMOUNT.per("age"), r=number())


def net_reproductive_rate(lx: ArrayLike, mx: ArrayLike) -> Real:
    r"""Return :math:`R_0 = \sum_x l_x m_x`, the daughters that a newborn can expect in her life.

    Parameters
    ----------
    lx : array_like, shape (..., ages)
        Survivorship from birth, from 0 to 1 and never rising.
    mx : array_like, shape (..., ages)
        Daughters born to each female of that age.

    Examples
    --------
    >>> net_reproductive_rate([1, 0.5, 0.25], [0, 2, 8])
    3.0
    """
    lx, mx = _table(lx=lx, mx=mx)
    with np.errstate(over="ignore"):
        return real(representable("the sum of lx * mx", np.vecdot(lx, mx)))


def euler_lotka_sum(age: ArrayLike, lx: ArrayLike, mx: ArrayLike, r: ArrayLike) -> Real:
    r"""Return :math:`\sum_x l_x m_x e^{-rx}`, which is 1 when `r` is the intrinsic rate.

    Parameters
    ----------
    age, lx, mx : array_like, shape (..., ages)
        The life table, as for :func:`intrinsic_rate`.
    r : array_like, shape (...)
        Trial values of the rate.

    Examples
    --------
    >>> round(euler_lotka_sum([0, 1, 2], [1, 0.5, 0.25], [0, 2, 8], r=0), 6)
    3.0
    """
    age, lx, mx, r = _table(age=age, lx=lx, mx=mx, r=r)
    with np.errstate(all="ignore"):
        terms = np.exp(np.log(lx) + np.log(mx) - r[..., None] * age)
        return real(representable("the Euler-Lotka sum", terms.sum(axis=-1)))


def intrinsic_rate(age: ArrayLike, lx: ArrayLike, mx: ArrayLike) -> Real:
    r"""Return the intrinsic rate of increase :math:`r = \ln \lambda`, for each unit of `age`.

    It is the one real root of the Euler-Lotka equation, found to rounding error:

    .. math:: \sum_x l_x m_x e^{-rx} = 1

    Parameters
    ----------
    age : array_like, shape (..., ages)
        Time since birth, rising. Ages need not start at 0, be whole, or be evenly spaced.
    lx : array_like, shape (..., ages)
        Survivorship from birth, from 0 to 1 and never rising. Divide counts by the number born.
    mx : array_like, shape (..., ages)
        Daughters born to each female of that age. Nobody breeds after the last age.

    Raises
    ------
    ValueError
        If a table has no reproduction, or its newborns replace themselves at age 0.

    Examples
    --------
    >>> round(intrinsic_rate([0, 1, 2], [1, 0.5, 0.25], [0, 2, 8]), 6)  # doubling: ln 2
    0.693147
    """
    age, lx, mx = _table(age=age, lx=lx, mx=mx)
    rows = (-1, lx.shape[-1])
    shared = age.size == rows[1]
    ages = age.ravel() if shared else np.broadcast_to(age, lx.shape).reshape(rows)
    r = solve(ages, lx.reshape(rows), mx.reshape(rows)).reshape(lx.shape[:-1])
    age = np.broadcast_to(age, lx.shape)
    if (at := first_true(~np.isfinite(r))) is not None:
        raise ValueError(_why_no_root(at, age[at], lx[at], mx[at]))
    return real(r)


def leslie_matrix(
    age: ArrayLike, lx: ArrayLike, mx: ArrayLike, census: Literal["pre", "post"]
) -> Array:
    r"""Return the Leslie matrix of a population that breeds once a year.

    Survival :math:`S_x = l_{x+1} / l_x` lies below the diagonal. The top row :math:`f_x` always
    includes one year's survival, and the time of the census decides whose.

    Parameters
    ----------
    age : array_like, shape (ages,)
        Whole years, one apart, from 0 or 1 up to the oldest age :math:`\omega`.
    lx, mx : array_like, shape (..., ages)
        As for :func:`intrinsic_rate`. Nobody breeds at age 0.
    census : {"pre", "post"}
        ``"pre"`` counts just before the births. The classes are the ages 1 to :math:`\omega`, and
        :math:`f_x = l_1 m_x`. ``"post"`` counts just after them. The classes are the ages 0 to
        :math:`\omega`, and :math:`f_x = S_x m_{x+1}`. Both give the same growth rate.

    Returns
    -------
    ndarray, shape (..., classes, classes)
        The top row is the fertility matrix, and the rest is the survival matrix.

    Examples
    --------
    >>> table = [0, 1, 2], [1, 0.5, 0.125], [0, 2, 8]
    >>> leslie_matrix(*table, census="pre").tolist()
    [[1.0, 4.0], [0.25, 0.0]]
    >>> leslie_matrix(*table, census="post").tolist()
    [[1.0, 2.0, 0.0], [0.5, 0.0, 0.0], [0.0, 0.25, 0.0]]
    """
    if not isinstance(census, str) or census not in ("pre", "post"):
        raise ValueError(
            f"census is {census!r}; it must be 'pre' (before the births) or 'post' (after them)"
        )
    lx, mx = _yearly_from_birth(*_table(age=age, lx=lx, mx=mx))
    survival = np.divide(
        lx[..., 1:], lx[..., :-1], out=np.zeros_like(lx[..., 1:]), where=lx[..., :-1] > 0
    )
    if census == "pre":
        top_row, survival = lx[..., 1:2] * mx[..., 1:], survival[..., 1:]
    else:
        top_row = lx[..., :1] * survival * mx[..., 1:]
    below = np.arange(survival.shape[-1])
    A = np.zeros((*lx.shape[:-1], len(below) + 1, len(below) + 1))
    A[..., 0, : top_row.shape[-1]] = top_row
    A[..., below + 1, below] = survival
    return A


def _table(**given: ArrayLike) -> tuple[Array, ...]:
    """Return the ages in their own shape, and the other arguments in the shape of the whole."""
    own = _ARGUMENTS.each(**given)
    aligned = _ARGUMENTS.aligned(own)
    lx = own["lx"]
    _refuse_step("lx", lx, lx[..., 1:] > lx[..., :-1], "survivorship cannot rise with age")
    if "age" not in own:
        return aligned
    _refuse_step("age", own["age"], np.diff(own["age"]) <= 0, "ages must rise")
    return own["age"], *aligned[1:]


def _refuse_step(name: str, column: Array, wrong: ArrayLike, rule: str) -> None:
    def named(at: Index) -> str:
        return f"{entry(name, at)} is {float(column[at])}"

    if (at := first_true(wrong)) is not None:
        raise ValueError(f"{named((*at[:-1], at[-1] + 1))} after {named(at)}; {rule}")


def _why_no_root(index: Index, age: Array, lx: Array, mx: Array) -> str:
    table = entry("life table ", index) if index else "the life table"
    if age[0] == 0 and lx[0] * mx[0] >= 1:
        cause = f"lx * mx is {lx[0] * mx[0]:g} at age 0, where it must be below 1"
    elif ((age > 0) & (lx > 0) & (mx > 0)).any():
        cause = "its ages put r beyond the range of floating-point numbers"
    else:
        cause = "there is no reproduction, since lx * mx is 0 at every age above 0"
    return f"{table} has no intrinsic rate: {cause}"


def _yearly_from_birth(age: Array, lx: Array, mx: Array) -> tuple[Array, Array]:
    """Return lx and mx for the ages 0, 1, 2 and so on."""
    if age.ndim > 1:
        raise ValueError(f"age has shape {age.shape}; the tables must share one row of ages")
    if age[0] not in (0, 1) or age[-1] == 0:
        raise ValueError(
            f"age runs from {age[0]:g} to {age[-1]:g}; it must start at 0 or 1 and include 1"
        )
    _refuse_step("age", age, np.diff(age) != 1, "ages must be one year apart")
    if age[0] == 1:
        return np.insert(lx, 0, 1, axis=-1), np.insert(mx, 0, 0, axis=-1)
    if (at := first_true(mx[..., :1] > 0)) is not None:
        raise ValueError(
            f"{entry('mx', at)} is {mx[at]:g}; it must be 0, because a yearly matrix has no "
            "place for births at age 0"
        )
    return lx, mx
