"""The matrices of ``printed`` with their dots filled in: the entry in row `i` and column `j`.

Rows and columns are the book's ages, and 0 stands for the eggs. ``delta(i, j)`` is 1 where the two
are equal, and 0 elsewhere.
"""

from sympy import KroneckerDelta as delta

from vitalrates.papers._any_size import i, j
from vitalrates.papers.jensen1974.general import H, S, W, a, f, m, omega, survivorship

SURVIVAL = delta(i, j + 1) * S(j)
"""Equation 4 with columns from 0, and equation 12 with rows and columns from `a`."""
LESLIE = delta(i, 1) * f(j) + SURVIVAL
"""Equation 2."""
REPRODUCTION = delta(i, 0) * m(j) + delta(i, j) * (1 - delta(j, omega))
"""The second factor of equation 5, whose last row our copy gives as zeros."""
EGG_MATRIX = delta(i, 1) * S(0) * m(j) + SURVIVAL
"""Equation 6."""
NEWCOMERS = delta(i, a) * survivorship(a) * m(j)
"""Equation 11."""
FISHING, WEIGHT = delta(i, j) * H(j), delta(i, j) * W(j)
"""The diagonal matrices of equations 9 and 15."""
