"""How a large population's survival and reproduction vary together from year to year."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from vitalrates._arguments import Array, Index, Real, entry, first_true, real, with_plain_help
from vitalrates.models._rules import number, single
from vitalrates.models.trade_off._allocation import ARGUMENTS
from vitalrates.models.trade_off._optimum import LifeHistory
from vitalrates.models.trade_off._quadrature import Response

# Smaller growth, or a smaller standard deviation, is lost in the error of the quadrature.
_LEAST_GROWTH = 1e-6
_LEAST_SD = 1e-8

# The table of the optimum covers less than `allocate` does.
_ARGUMENTS = ARGUMENTS.but(
    ratio=number(at_least=0.001, at_most=1000),
    z=number(at_least=0.1, at_most=100),
    sd_individual=number(at_least=0, at_most=5),
    sd_year=number(above=0, at_most=5),
    level=number(at_most=0.9999),
)


@with_plain_help
class Variability(NamedTuple):
    """What the model predicts at a given mean net recruitment."""

    median_energy: Real
    """The median energy that gives that mean."""
    correlation: Real
    """The correlation over years between mean survival and mean reproduction."""
    sd_ratio: Real
    """The standard deviation of net recruitment over that of reproduction alone."""


@with_plain_help
class Moments(NamedTuple):
    """Means, standard deviations and correlation, over years, of the yearly means of S and R."""

    mean_survival: Real
    mean_reproduction: Real
    sd_survival: Real
    sd_reproduction: Real
    correlation: Real


def switch_points(max_survival: float, max_reproduction: float, ratio: float, z: float) -> Array:
    """Return the energies at which a female's best strategy jumps, in rising order.

    Above the last of them she always shares her energy with a calf. A change of strategy among
    rates that are all below 1e-23 is left out.

    The arguments are as for :func:`variability`, but single numbers: the count of jumps varies.

    Examples
    --------
    >>> switch_points(max_survival=0.99, max_reproduction=0.1, ratio=1, z=2).round(2)
    array([4.18])
    """
    life = _ARGUMENTS.each(**LifeHistory(max_survival, max_reproduction, ratio, z)._asdict())
    for name, value in life.items():
        single(name, value)
    return np.exp(Response(LifeHistory(**life), allow_all_in=True).jumps)


def moments(
    median_energy: ArrayLike,
    max_survival: ArrayLike,
    max_reproduction: ArrayLike,
    ratio: ArrayLike,
    z: ArrayLike,
    sd_individual: ArrayLike,
    sd_year: ArrayLike,
) -> Moments:
    """Return the moments of yearly survival and reproduction at a given median energy.

    They are what :func:`simulate` converges to with many females and many years.
    The median is above 0, in units of the mother's need. The rest are as for :func:`variability`.

    Examples
    --------
    >>> [round(part, 3) for part in moments(10, 0.99, 0.1, 1, 2, sd_individual=0, sd_year=0.5)]
    [0.961, 0.084, 0.025, 0.02, 0.832]
    """
    life = LifeHistory(max_survival, max_reproduction, ratio, z)
    median_energy, sd_individual, sd_year, *lives = _ARGUMENTS.together(
        median_energy=median_energy, sd_individual=sd_individual, sd_year=sd_year, **life._asdict()
    )
    results = np.empty((*sd_year.shape, len(Moments._fields)))
    for at, response in _responses(LifeHistory(*lives), allow_all_in=True):
        log_median = np.log(median_energy[at])
        results[at] = _moments(response, log_median, sd_individual[at], sd_year[at], at)
    return Moments(*map(real, np.moveaxis(results, -1, 0)))


def variability(
    max_survival: ArrayLike,
    max_reproduction: ArrayLike,
    ratio: ArrayLike,
    z: ArrayLike,
    sd_individual: ArrayLike,
    sd_year: ArrayLike,
    level: ArrayLike,
    *,
    allow_all_in: bool = True,
) -> Variability:
    r"""Return how survival and reproduction vary together, at a given mean net recruitment.

    Female :math:`i` has energy :math:`\tilde y \exp(\sigma_T \gamma_t + \sigma_I \eta_i)` in year
    :math:`t`, where :math:`\gamma` and :math:`\eta` are standard normal, and uses it as
    :func:`allocate` says. S and R are averaged over infinitely many females within each year. The
    median :math:`\tilde y` is set so that :math:`S + R - 1` averages
    ``level`` :math:`\times (S_{\max} + R_{\max} - 1)`, as in section 2.4 of Cooke (2011).

    The averages come from quadrature that is cut at each jump in the allocation, so they carry no
    sampling noise.

    Parameters
    ----------
    max_survival, max_reproduction
        The rates in times of plenty: each above 0 and at most 1, with a sum above 1.
    ratio
        The calf's need over the mother's; from 0.001 to 1000.
    z
        How abruptly both curves rise; from 0.1 to 100.
    sd_individual
        The standard deviation of log energy between females within a year; from 0 to 5. For both
        lasting and passing differences, give :math:`\sqrt{\sigma_I^2 + \sigma_{IT}^2}`.
    sd_year
        The standard deviation of log energy between years; above 0, at most 5.
    level
        Mean net recruitment as a share of its maximum, at most 0.9999. It is 0 at carrying
        capacity and negative in a decline.
    allow_all_in
        As for :func:`allocate`.

    Raises
    ------
    ValueError
        If no median energy reaches the target, as when ``max_survival + max_reproduction`` is 1,
        or if one of the rates does not vary, so that there is no correlation.

    Examples
    --------
    >>> result = variability(0.99, 0.1, ratio=1, z=2, sd_individual=0, sd_year=0.5, level=0.5)
    >>> [round(part, 2) for part in result]
    [10.02, 0.83, 2.16]
    """
    life = LifeHistory(max_survival, max_reproduction, ratio, z)
    level, sd_individual, sd_year, *lives = _ARGUMENTS.together(
        level=level, sd_individual=sd_individual, sd_year=sd_year, **life._asdict()
    )
    target = _target(lives[0] + lives[1], level)
    results = np.empty((*level.shape, len(Variability._fields)))
    for at, response in _responses(LifeHistory(*lives), allow_all_in):
        log_median = _calibrate(response, target[at], np.hypot(sd_individual[at], sd_year[at]))
        found = _moments(response, log_median, sd_individual[at], sd_year[at], at)
        relative = found.sd_survival / found.sd_reproduction
        sd_ratio = np.sqrt(1 + 2 * found.correlation * relative + relative**2)
        results[at] = np.exp(log_median), found.correlation, sd_ratio
    return Variability(*map(real, np.moveaxis(results, -1, 0)))


def _target(in_plenty: Array, level: Array) -> Array:
    """Return the mean of S + R that `level` asks for, if some median energy can give it."""
    if (at := first_true(in_plenty - 1 < _LEAST_GROWTH)) is not None:
        raise ValueError(
            f"{entry('max_survival', at)} + {entry('max_reproduction', at)} is "
            f"{in_plenty[at]:g}; it must be above 1 (by {_LEAST_GROWTH:g} or more). Otherwise "
            "r_max is not positive: the population declines at every finite energy, so no median "
            "energy reaches the target"
        )
    target = 1 + level * (in_plenty - 1)
    if (at := first_true(target < _LEAST_GROWTH)) is not None:
        raise ValueError(
            f"{entry('level', at)} is {level[at]:g}; it must be above "
            f"{-1 / (in_plenty[at] - 1):g}, at which every female dies without a calf"
        )
    return target


def _responses(life: LifeHistory, allow_all_in: bool) -> Iterator[tuple[Index, Response]]:
    """Yield every index of the broadcast arguments, tabulating each distinct life history once."""
    cases: dict[LifeHistory, list[Index]] = {}
    for at in np.ndindex(life.z.shape):
        cases.setdefault(LifeHistory(*(float(part[at]) for part in life)), []).append(at)
    for one_life, indices in cases.items():
        response = Response(one_life, allow_all_in)
        for at in indices:
            yield at, response


def _calibrate(response: Response, target: float, sd: float) -> float:
    """Return the log median at which S + R averages `target`. The optimum rises with energy."""
    return brentq(lambda x: response.mean(x, sd).sum() - target, *response.span(sd), xtol=1e-9)


def _moments(
    response: Response, log_median: float, sd_individual: float, sd_year: float, at: Index
) -> Moments:
    mean, covariance = response.over_years(log_median, sd_individual, sd_year)
    sd = np.sqrt(np.diag(covariance))
    if sd.min() < _LEAST_SD:
        raise ValueError(
            f"{('survival', 'reproduction')[sd.argmin()]} does not vary between years at a median "
            f"energy of {np.exp(log_median):.3g} when {entry('sd_year', at)} is {sd_year:g}, so "
            f"there is no correlation; its standard deviation must be at least {_LEAST_SD:g}"
        )
    return Moments(mean[0], mean[1], sd[0], sd[1], np.clip(covariance[0, 1] / sd.prod(), -1, 1))
