"""How fast the polar bears of the southern Beaufort Sea grow, as years of poor ice become common.

The five yearly matrices are those of Hunter et al. (2010), *Ecology* 91: 2883-2897, from the R
package popdemo (``cran/popdemo`` at commit ea7ad45). They are not ours to distribute, so this
module holds only our results from them, and :func:`compute`, which makes the results again.

The ice was good in 2001 to 2003, and poor in 2004 and 2005. We draw years independently, and give
the years of one sort equal chances.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array, with_plain_help
from vitalrates.models import matrix, random_years

__all__ = ["PUBLISHED", "RESULTS", "Growth", "chances", "compute", "matrices"]


@with_plain_help
class Growth(NamedTuple):
    """The log growth rate: simulated, by Tuljapurkar's approximation, and of the mean matrix."""

    simulated: float
    small_noise: float
    mean_matrix: float


PUBLISHED = -0.01
"""The abstract's approximate log growth rate, at the frequency of poor years since 1979."""

RESULTS = {
    0.0: Growth(0.0514, 0.0514, 0.0515),
    0.1: Growth(0.0201, 0.0207, 0.0242),
    0.2: Growth(-0.0110, -0.0101, -0.0037),
    0.3: Growth(-0.0417, -0.0409, -0.0322),
    0.4: Growth(-0.0721, -0.0716, -0.0612),
}
"""Our results, under the share of years that are poor."""


def matrices(folder: Path) -> Array:
    """Read the five matrices from ``polar_bear_matrices.csv`` (matrix, row, col, value)."""
    rows = np.genfromtxt(folder / "polar_bear_matrices.csv", None, delimiter=",", names=True)
    _, year = np.unique(rows["matrix"], return_inverse=True)
    stack = np.zeros((5, 6, 6))
    stack[year, rows["row"] - 1, rows["col"] - 1] = rows["value"]
    return stack


def chances(poor: float) -> Array:
    """Return the chance of each of the five years, when this share of years is poor."""
    return np.repeat([(1 - poor) / 3, poor / 2], [3, 2])


def compute(folder: Path) -> dict[float, Growth]:
    """Compute :data:`RESULTS`, before its rounding, from the matrices in `folder`."""
    stack = matrices(folder)
    return {
        poor: Growth(
            random_years.log_growth(stack, chances(poor), rng=2010, precision=1e-5).rate,
            random_years.small_noise(stack, chances(poor)),
            float(np.log(matrix.growth_rate(np.tensordot(chances(poor), stack, 1)))),
        )
        for poor in (0.0, 0.1, 0.2, 0.3, 0.4)
    }
