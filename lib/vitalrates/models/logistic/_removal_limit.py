"""The United States' limit on the number of marine mammals that people may kill."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Real, checked, real
from vitalrates.models._rules import AMOUNT, SHARE, Arguments

# A standard normal variable is below -0.842 one time in five. The guideline fixes these digits.
_TWENTIETH_PERCENTILE = -0.842

_ARGUMENTS = Arguments(
    abundance=AMOUNT,
    cv=AMOUNT.doubted_above(1.5),
    r=AMOUNT.doubted_above(0.5, "growth"),
    recovery=SHARE,
)


def potential_biological_removal(
    abundance: ArrayLike, cv: ArrayLike, r: ArrayLike, recovery: ArrayLike
) -> Real:
    r"""Return the potential biological removal, in animals a year.

    .. math::

        \mathrm{PBR} = N_{\min} \, \frac{r}{2} \, F_r, \qquad
        N_{\min} = N \exp\left(-0.842 \sqrt{\ln(1 + \mathrm{CV}^2)}\right).

    This is the United States guideline formula, as given in the R package mmrefpoints.
    :math:`N_{\min}` is the 20th percentile of a lognormal estimate of abundance.

    Parameters
    ----------
    abundance, cv
        The estimate of abundance and its coefficient of variation (0.2 for 20%), each at least 0.
    r
        The largest net growth a year, at least 0.
    recovery
        The recovery factor :math:`F_r`, from 0 to 1.

    Examples
    --------
    >>> round(potential_biological_removal(10_000, cv=0.2, r=0.04, recovery=0.5), 1)
    84.6
    """
    size, cv, r, recovery = _ARGUMENTS.together(abundance=abundance, cv=cv, r=r, recovery=recovery)
    with np.errstate(divide="ignore", over="ignore"):
        log_variance = np.logaddexp(0, 2 * np.log(cv))
        minimum = size * np.exp(_TWENTIETH_PERCENTILE * np.sqrt(log_variance))
        return real(checked("the removal", minimum * recovery * r / 2))
