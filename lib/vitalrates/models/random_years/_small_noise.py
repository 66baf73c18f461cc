"""The stochastic growth rate, to second order in the differences between years."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, warn
from vitalrates.models import matrix
from vitalrates.models.random_years._life_cycle import cycle, lasting_parts
from vitalrates.models.random_years._years import Years, years_of

_MOST_DOUBLINGS = 40
_LARGEST_SMALL_TERM = 0.1


def small_noise(matrices: ArrayLike, chances: ArrayLike | None = None) -> float:
    r"""Return Tuljapurkar's approximation to the log growth rate that :func:`log_growth` simulates.

    .. math:: \ln \lambda_s \approx \ln \lambda - \frac{\tau^2}{2\lambda^2}
        + \frac{\theta}{\lambda^2}

    :math:`\lambda`, :math:`\mathbf v` and :math:`\mathbf w` belong to the mean matrix
    :math:`\mathbf A`, from which year :math:`t` departs by :math:`\mathbf H_t`. The variance of
    :math:`\mathbf v^\top \mathbf H_t \mathbf w` is :math:`\tau^2`. The matrices are all the kinds
    of year and not a sample, so it has no factor n / (n - 1). The serial term is 0 unless `chances`
    is a transition matrix:

    .. math:: \theta = \sum_{k \ge 1} E\, \mathbf v^\top \mathbf H_{t+k}
        \left[(\mathbf A/\lambda)^{k-1} - \mathbf w \mathbf v^\top\right] \mathbf H_t \mathbf w

    A warning says if either term after the first exceeds 0.1, when the noise is far from small.
    Silence is no guarantee: a rare disaster can cost much more than its variance suggests.

    Raises
    ------
    ValueError
        If the population is certain to die out, or the life cycle is periodic and varies. The
        formula is wrong for cohorts that never mix.

    Examples
    --------
    >>> round(small_noise([[[1.2]], [[0.8]]]), 6)
    -0.02
    """
    return max(_of_part(part) for part in lasting_parts(years_of(matrices, chances)))


def _of_part(part: Years) -> float:
    mean = part.mean()
    growth = matrix.growth_rate(mean)
    if part.alike():
        return float(np.log(growth))
    if (period := cycle(mean)[0]) > 1:
        raise ValueError(
            f"the life cycle in matrices has period {period}, and the approximation needs one "
            "that settles to a stable structure; use log_growth"
        )
    v, w = matrix.reproductive_value(mean), matrix.stable_structure(mean)
    shocks = (part.matrices - mean) / growth
    cost, serial = part.frequency @ (v @ shocks @ w) ** 2 / 2, 0.0
    if part.transition is not None:
        settled = np.outer(w, v)
        left_behind = (np.eye(len(w)) - settled) @ (shocks @ w).T * part.frequency
        memory = (part.transition - part.frequency[:, None]).T
        met = _sum_over_lags(mean / growth - settled, left_behind @ memory, memory)
        serial = np.sum((v @ shocks).T * met)
    if (largest := max(cost, abs(serial))) > _LARGEST_SMALL_TERM:
        warn(
            f"the years in matrices differ too much for the approximation: it has a term of "
            f"{largest:.2g}, which should be well below {_LARGEST_SMALL_TERM}; use log_growth"
        )
    return float(np.log(growth) - cost + serial)


def _sum_over_lags(left: Array, total: Array, right: Array) -> Array:
    """Return the sum of left^k total right^k from k = 0, doubling the number of terms each pass."""
    for _ in range(_MOST_DOUBLINGS):
        if not (left.any() and right.any()):
            break
        total = total + left @ total @ right
        left, right = left @ left, right @ right
    return total
