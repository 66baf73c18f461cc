"""The lasting mark that a population's first structure leaves on its size."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Real, entry, first_true, real
from vitalrates.models.matrix._growth import reproductive_value
from vitalrates.models.matrix._inputs import ARGUMENTS, populations


def inertia(A: ArrayLike, start: ArrayLike) -> Real:
    r"""Return the long-run size, relative to as large a population that starts out stable.

    It is the mean :func:`reproductive_value` of the animals in `start`:

    .. math:: \frac{N_t}{\lambda^t N_0} \to \frac{\mathbf v \cdot \mathbf n_0}{N_0}

    When :math:`\lambda = 1` it is called population momentum. For a periodic life cycle the ratio
    never settles, and this is its average over a cycle.

    Parameters
    ----------
    A : array_like, shape (..., n, n)
        The projection matrix, which must have a :func:`reproductive_value`.
    start : array_like, shape (..., n)
        The number or share in each stage, not all 0.

    Examples
    --------
    >>> inertia([[0, 3], [0.5, 0.5]], [[10, 0], [20, 10], [0, 10]]).round(4).tolist()
    [0.6, 1.0, 1.8]
    """
    A, start = ARGUMENTS.each(A=A, start=start).values()
    populations(A, start)
    largest = start.max(axis=-1, keepdims=True)
    if (at := first_true(largest[..., 0] == 0)) is not None:
        raise ValueError(f"{entry('start', at)} is 0 in every stage; it must hold some animals")
    # Scaled first, so that the total cannot overflow.
    shares = start / largest
    shares /= shares.sum(axis=-1, keepdims=True)
    return real(np.vecdot(reproductive_value(A), shares))
