"""Why two matrices give different growth rates."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, broadcast, representable
from vitalrates.models.matrix._inputs import ARGUMENTS
from vitalrates.models.matrix._vectors import long_run


def contributions(A: ArrayLike, reference: ArrayLike) -> Array:
    r"""Share out the difference between two growth rates among the entries that differ.

    This is a life table response experiment (LTRE) of fixed design. Each entry contributes its
    difference from `reference`, times the :func:`sensitivity` of the matrix midway between the two.
    The contributions add up to :math:`\lambda(\mathbf A) - \lambda(\text{reference})`, apart from
    an error of third order in the differences.

    Parameters
    ----------
    A, reference : array_like, shape (..., n, n)
        Matrices with the same stages. Their leading axes broadcast, so a stack of years can be
        compared with its mean. Each midway matrix must have a :func:`reproductive_value`.

    Examples
    --------
    >>> contributions([[0, 4], [0.4, 0.5]], [[0, 2], [0.6, 0.5]]).round(4).tolist()
    [[0.0, 0.4], [-0.24, 0.0]]
    """
    A, reference = ARGUMENTS.each(A=A, reference=reference).values()
    if A.shape[-1] != reference.shape[-1]:
        raise ValueError(
            f"A has {A.shape[-1]} stages and reference has {reference.shape[-1]}; "
            "they must have the same stages"
        )
    A, reference = broadcast(A=A, reference=reference)
    slopes = long_run("the midpoint of reference and A", A / 2 + reference / 2).log_slopes()
    change = A - reference
    with np.errstate(divide="ignore", over="ignore"):
        sizes = np.exp(np.log(np.abs(change)) + slopes)
    return representable("a contribution", np.sign(change) * sizes)
