"""The paper's own method: draw every female's energy in every year, and average."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, count, generator, with_plain_help
from vitalrates.models._rules import number
from vitalrates.models.trade_off._allocation import ARGUMENTS
from vitalrates.models.trade_off._optimum import LifeHistory, best_split, rates

# Whale-years solved at once: few enough for the solver's arrays to stay in the processor's cache.
_BLOCK = 20_000

_SPREAD = number(at_least=0, at_most=100).doubted_above(5)
_ARGUMENTS = ARGUMENTS.but(sd_individual=_SPREAD, sd_year=_SPREAD, sd_individual_year=_SPREAD)


@with_plain_help
class YearlyMeans(NamedTuple):
    """Each year's averages over the females. Year is the last axis."""

    survival: Array
    reproduction: Array


def simulate(
    median_energy: ArrayLike,
    max_survival: ArrayLike,
    max_reproduction: ArrayLike,
    ratio: ArrayLike,
    z: ArrayLike,
    sd_individual: ArrayLike,
    sd_year: ArrayLike,
    *,
    years: int,
    females: int,
    rng: np.random.Generator | int,
    sd_individual_year: ArrayLike = 0.0,
) -> YearlyMeans:
    r"""Simulate the yearly means of survival and reproduction (Cooke 2011, section 2.3).

    Female :math:`i` has energy
    :math:`\tilde y \exp(\sigma_T \gamma_t + \sigma_I \eta_i + \sigma_{IT} \varepsilon_{it})` in
    year :math:`t`, where the three deviates are independent and standard normal. She uses it as
    :func:`allocate` says. Her S and R are probabilities: nobody is removed or added.

    Parameters
    ----------
    median_energy
        :math:`\tilde y`; above 0. :func:`variability` finds it for a given mean net recruitment.
    max_survival, max_reproduction, ratio, z
        As for :func:`allocate`.
    sd_individual, sd_year, sd_individual_year
        :math:`\sigma_I`, :math:`\sigma_T` and :math:`\sigma_{IT}`; each from 0 to 100.
    years, females
        How many of each; at least 1.
    rng
        A generator or a seed. The years are drawn first, so a seed gives the same good and bad
        years whatever the number of females.

    Returns
    -------
    YearlyMeans
        Each part has the broadcast shape of the parameters, then an axis of years. All the
        parameter sets of one call share the same deviates.

    Examples
    --------
    >>> means = simulate(10, 0.99, 0.1, 1, 2, 0.5, 0.5, years=3, females=200, rng=1)
    >>> means.survival.round(3)
    array([0.968, 0.976, 0.968])
    """
    median, lasting, yearly, passing, *life = _ARGUMENTS.together(
        median_energy=median_energy,
        sd_individual=sd_individual,
        sd_year=sd_year,
        sd_individual_year=sd_individual_year,
        **LifeHistory(max_survival, max_reproduction, ratio, z)._asdict(),
    )
    years, females = count("years", years, at_least=1), count("females", females, at_least=1)
    rng = generator(rng)
    of_year, of_female = rng.standard_normal((years, 1)), rng.standard_normal(females)

    means = np.empty((2, *median.shape, years))
    years_at_once = max(_BLOCK // females, 1)
    for first in range(0, years, years_at_once):
        block = slice(first, first + years_at_once)
        of_both = rng.standard_normal((len(of_year[block]), females))
        for at in np.ndindex(median.shape):
            log_energy = np.log(median[at]) + yearly[at] * of_year[block]
            # When all females are alike, one stands for the rest.
            if lasting[at] or passing[at]:
                log_energy = log_energy + lasting[at] * of_female + passing[at] * of_both
            one_life = LifeHistory(*(part[at] for part in life))
            split = best_split(log_energy, one_life, allow_all_in=True)
            means[:, *at, block] = np.mean(rates(log_energy, split, one_life), axis=-1)
    return YearlyMeans(*means)
