"""What a year of fishing takes, in numbers and in weight."""

from __future__ import annotations

from numpy.typing import ArrayLike

from vitalrates._arguments import Array, Real, real
from vitalrates.models._one_year import share_caught
from vitalrates.models._rules import AMOUNT
from vitalrates.models.fishery._inputs import ARGUMENTS, by_age, refusing_overflow


def baranov_catch(numbers: ArrayLike, fishing: ArrayLike, natural: ArrayLike) -> Real:
    r"""Return the number caught in a year when fishing and natural deaths run side by side.

    .. math:: C = \frac{F}{Z} \left(1 - e^{-Z}\right) N, \qquad Z = F + M

    This is the Baranov catch equation: the integral of :math:`F N e^{-Zs}` over the year.

    Parameters
    ----------
    numbers
        :math:`N`, the number alive at the start of the year. Give 1 for the fraction caught.
    fishing, natural
        :math:`F` and :math:`M`, instantaneous rates a year, at least 0.

    Examples
    --------
    >>> round(baranov_catch(1000, fishing=0.5, natural=0.2), 1)
    359.6
    """
    numbers, fishing, natural = ARGUMENTS.but(numbers=AMOUNT).together(
        numbers=numbers, fishing=fishing, natural=natural
    )
    with refusing_overflow("fishing + natural"):
        return real(numbers * share_caught(fishing, natural))


def annual_yield(numbers: ArrayLike, weights: ArrayLike, caught: ArrayLike) -> Real:
    r"""Return the weight landed in a year.

    .. math:: Y = \sum_x H_x W_x n_x

    These are equations 8, 9, 14 and 15 of Jensen (1974).

    Parameters
    ----------
    numbers, weights : shape (..., ages)
        The number at the start of the year, and the weight of one fish.
    caught : shape (..., ages)
        :math:`H_x`, the fraction of each age that is caught. An instantaneous rate here overstates
        the yield; convert it with ``baranov_catch(1, fishing, natural)``. Values above 1 are
        allowed so that the overstatement can be measured.

    Examples
    --------
    >>> annual_yield([100, 40], weights=[1, 3], caught=[0.25, 0.5])
    85.0
    """
    return landed(*by_age(**ARGUMENTS.each(numbers=numbers, weights=weights, caught=caught)))


def landed(numbers: Array, weights: Array, caught: Array) -> Real:
    """Do the work of :func:`annual_yield`, on arguments that have been checked."""
    with refusing_overflow("the yield"):
        return real((caught * weights * numbers).sum(axis=-1))
