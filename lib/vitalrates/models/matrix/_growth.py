"""What one projection matrix says about the future."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, count, entry, first_true, real, representable
from vitalrates.models.matrix._eigenvalues import dominant_root, sorted_moduli
from vitalrates.models.matrix._inputs import (
    ARGUMENTS,
    ROUNDING,
    TIE,
    populations,
    projection_matrix,
)
from vitalrates.models.matrix._vectors import DIES_OUT, long_run, structure


def project(A: ArrayLike, start: ArrayLike, steps: int) -> Array:
    r"""Project a population forward, by :math:`\mathbf n_{t+1} = \mathbf A \mathbf n_t`.

    Parameters
    ----------
    A : array_like, shape (..., n, n)
        The projection matrix. A stack holds separate populations, not successive years.
    start : array_like, shape (..., n)
        The number in each stage at time 0.
    steps : int
        How many steps to take.

    Returns
    -------
    ndarray, shape (..., steps + 1, n)
        One row for each time, beginning with `start`.

    Examples
    --------
    >>> project([[0, 2], [0.5, 0.5]], [10, 0], 2).tolist()
    [[10.0, 0.0], [0.0, 5.0], [10.0, 2.5]]
    """
    A, start = ARGUMENTS.each(A=A, start=start).values()
    steps = count("steps", steps)
    numbers = np.empty((*populations(A, start), steps + 1, A.shape[-1]))
    numbers[..., 0, :] = start
    with np.errstate(over="ignore", invalid="ignore"):
        for t in range(steps):
            numbers[..., t + 1, :] = (A @ numbers[..., t, :, None])[..., 0]
    return representable(f"the population after {steps} steps", numbers)


def growth_rate(A: ArrayLike) -> Real:
    r"""Return :math:`\lambda`, the factor by which the population grows each step in the long run.

    It is the largest real eigenvalue of :math:`\mathbf A`. For a periodic life cycle it is the
    average growth over a cycle, and it is 0 if no stage ever leads back to itself.

    Examples
    --------
    >>> round(growth_rate([[0, 3], [0.5, 0.5]]), 6)
    1.5
    """
    return real(representable("the growth rate of A", dominant_root(projection_matrix(A))))


def stable_structure(A: ArrayLike) -> Array:
    r"""Return the shares :math:`\mathbf w` of the stages that stay the same from step to step.

    They solve :math:`\mathbf A \mathbf w = \lambda \mathbf w` and add up to 1. A periodic
    population has such shares too, but circles round them and does not settle.

    Raises
    ------
    ValueError
        If the growth rate is 0, or two separate parts of the life cycle share it (to 1 part in
        :math:`10^{10}`), so that the outcome depends on the start.

    Examples
    --------
    >>> stable_structure([[0, 3], [0.5, 0.5]]).round(4).tolist()
    [0.6667, 0.3333]
    """
    return structure("A", projection_matrix(A))


def reproductive_value(A: ArrayLike) -> Array:
    r"""Return :math:`\mathbf v`, what one animal in each stage adds to the distant future.

    It solves :math:`\mathbf v^\top \mathbf A = \lambda \mathbf v^\top`, and is scaled so that the
    average animal of the stable population has value 1: :math:`\mathbf v \cdot \mathbf w = 1`.

    Raises
    ------
    ValueError
        If the growth rate is 0, or two parts of the life cycle share it.

    Examples
    --------
    >>> reproductive_value([[0, 3], [0.5, 0.5]]).round(4).tolist()
    [0.6, 1.8]
    """
    return _from_logarithms(
        "the reproductive value of A", long_run("A", projection_matrix(A)).log_v
    )


def sensitivity(A: ArrayLike) -> Array:
    r"""Return the slope of the growth rate with respect to each entry, including those that are 0.

    .. math:: \frac{\partial \lambda}{\partial a_{ij}} = v_i w_j

    `A` must have a :func:`reproductive_value`.

    Examples
    --------
    >>> sensitivity([[0, 3], [0.5, 0.5]]).round(4).tolist()
    [[0.4, 0.2], [1.2, 0.6]]
    """
    return _from_logarithms(
        "the sensitivity of A", long_run("A", projection_matrix(A)).log_slopes()
    )


def elasticity(A: ArrayLike) -> Array:
    r"""Return the percentage change in the growth rate for a change of 1% in each entry.

    .. math:: e_{ij} = \frac{a_{ij}}{\lambda} \frac{\partial \lambda}{\partial a_{ij}}

    The elasticities add up to 1. `A` must have a :func:`reproductive_value`.

    Examples
    --------
    >>> elasticity([[0, 3], [0.5, 0.5]]).round(4).tolist()
    [[0.0, 0.4], [0.4, 0.2]]
    """
    A = projection_matrix(A)
    return long_run("A", A).elasticity_to(A)


def damping_ratio(A: ArrayLike) -> Real:
    r"""Return :math:`\lambda / |\lambda_2|`, the factor by which a disturbance fades each step.

    :math:`\lambda_2` is the eigenvalue next in size to the growth rate. The ratio is 1 for a
    periodic life cycle, whose waves never fade.

    Raises
    ------
    ValueError
        If the growth rate is 0, or every other eigenvalue is, which makes the ratio infinite.

    Examples
    --------
    >>> round(damping_ratio([[0, 3], [0.5, 0.5]]), 6)
    1.5
    """
    moduli = representable("the growth rate of A", sorted_moduli(projection_matrix(A)))
    first, second = moduli[..., -1], moduli[..., :-1].max(axis=-1, initial=0)
    if (at := first_true(first == 0)) is not None:
        raise ValueError(f"{entry('A', at)} {DIES_OUT}")
    if (at := first_true(second <= ROUNDING * first)) is not None:
        raise ValueError(
            f"{entry('A', at)} has no second eigenvalue other than 0, so its "
            "damping ratio is infinite: the structure becomes exactly stable"
        )
    return real(np.where(first - second <= TIE * first, 1, first / second))


def _from_logarithms(what: str, logs: Array) -> Array:
    with np.errstate(over="ignore"):
        return representable(what, np.exp(logs))
