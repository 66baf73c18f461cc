"""Jensen's matrices: with an egg stage, and for the recruited ages alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, count, entry, first_true, with_plain_help
from vitalrates.models.fishery._inputs import schedules


@with_plain_help
class Recruited(NamedTuple):
    """The recruited ages of a stock, as the other functions of this module take them."""

    eggs: Array
    """Eggs per fish, from the age at recruitment on."""
    survival: Array
    """Survival from egg to recruit, and then into each later age."""
    lag: int
    """The years from spawning to recruitment."""


def egg_matrix(eggs: ArrayLike, survival: ArrayLike) -> Array:
    r"""Return the projection matrix of a stock whose eggs hatch a step after spawning.

    .. math::

        \mathbf A = \begin{bmatrix}
            S_0 m_1 & S_0 m_2 & \cdots & S_0 m_\omega \\
            S_1 & 0 & \cdots & 0 \\
            & \ddots & & \vdots \\
            0 & & S_{\omega-1} & 0
        \end{bmatrix}

    This is equation 6 of Jensen (1974). The symbols count age from the egg. The arrays count as he
    does: their age 0 was spawned one step ago.

    Parameters
    ----------
    eggs : shape (..., ages)
        Eggs per fish at each age from 0: Jensen's :math:`h_0, \dots, h_v`.
    survival : shape (..., ages)
        Survival *into* each age, so that the first entry is :math:`S_0`, that of an egg:
        Jensen's :math:`S_0, \dots, S_v`.

    Examples
    --------
    >>> egg_matrix([0, 40, 100], [0.05, 0.4, 0.2]).tolist()
    [[0.0, 2.0, 5.0], [0.4, 0.0, 0.0], [0.0, 0.2, 0.0]]
    """
    return companion_matrix(eggs, survival, lag=1)


def recruited(eggs: ArrayLike, survival: ArrayLike, age: int) -> Recruited:
    r"""Drop the ages below `age`, without changing what happens to the others.

    The recruits were spawned :math:`a` years ago, which is ``age + 1``. That is the lag of equation
    13 of Jensen (1974), and their survival from the egg is :math:`l_a = S_0 S_1 \cdots S_{a-1}`.

    Parameters
    ----------
    eggs, survival : shape (..., ages)
        As for :func:`egg_matrix`.
    age
        The age at recruitment, counted from 0 as in the arrays.

    Raises
    ------
    ValueError
        If fish spawn before they recruit, since their eggs would be lost.

    Examples
    --------
    >>> recruited([0, 40, 100], [0.05, 0.4, 0.2], age=1)
    Recruited(eggs=array([ 40., 100.]), survival=array([0.02, 0.2 ]), lag=2)
    """
    eggs, survival = schedules(eggs, survival)
    age, oldest = count("age", age), eggs.shape[-1] - 1
    if age > oldest:
        raise ValueError(f"age is {age}; it must be at most the oldest age, {oldest}")
    if (at := first_true(eggs[..., :age] > 0)) is not None:
        raise ValueError(
            f"{entry('eggs', at)} is {eggs[at]:g}; it must be 0, because the recruited "
            f"model leaves out fish younger than {age}"
        )
    later = survival[..., age:].copy()
    later[..., 0] = survival[..., : age + 1].prod(axis=-1)
    return Recruited(eggs[..., age:].copy(), later, age + 1)


def companion_matrix(eggs: ArrayLike, survival: ArrayLike, lag: int) -> Array:
    r"""Return the matrix that projects a recruited stock together with its recent past.

    The model :math:`\mathbf n_t = \mathbf F \mathbf n_{t-k} + \mathbf U \mathbf n_{t-1}` (equation
    13 of Jensen 1974) is a plain matrix model for the last :math:`k` censuses, stacked with the
    newest first. For :math:`k = 3` the matrix is

    .. math::

        \begin{bmatrix}
            \mathbf U & \mathbf 0 & \mathbf F \\
            \mathbf I & \mathbf 0 & \mathbf 0 \\
            \mathbf 0 & \mathbf I & \mathbf 0
        \end{bmatrix}

    and its dominant eigenvalue is the stock's growth rate.

    Parameters
    ----------
    eggs, survival : shape (..., ages)
        For the recruited ages. The first survival is from egg to recruit.
    lag
        :math:`k`, the years from spawning to recruitment, at least 1.

    Examples
    --------
    >>> companion_matrix([40, 100], [0.02, 0.2], lag=2)
    array([[0. , 0. , 0.8, 2. ],
           [0.2, 0. , 0. , 0. ],
           [1. , 0. , 0. , 0. ],
           [0. , 1. , 0. , 0. ]])
    """
    eggs, survival = schedules(eggs, survival)
    ages = eggs.shape[-1]
    size = count("lag", lag, at_least=1) * ages
    result = np.tile(np.eye(size, k=-ages), (*eggs.shape[:-1], 1, 1))
    older = np.arange(1, ages)
    result[..., older, older - 1] = survival[..., 1:]
    result[..., 0, -ages:] = survival[..., :1] * eggs
    return result
