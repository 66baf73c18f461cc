"""The stochastic growth rate, by simulating many independent runs side by side."""

from __future__ import annotations

from itertools import islice
from math import gcd, hypot
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, generator, warn, with_plain_help
from vitalrates.models import matrix
from vitalrates.models.random_years._life_cycle import DIES_OUT, cycle, lasting_parts
from vitalrates.models.random_years._years import ARGUMENTS, Years, years_of

_RUNS, _PILOT_RUNS = 512, 16
_YEARS_BETWEEN_CHECKS = 20
_LONGEST_BURN_IN, _LONGEST_RUN = 20_000, 100_000
_FORGOTTEN = 1e-7
_ENOUGH_CHANGES = 100


@with_plain_help
class LogGrowth(NamedTuple):
    r"""An estimate of :math:`\ln \lambda_s`, and the standard error that simulation leaves in it.

    The error is 0 if the rate is exact. It holds no doubt about the matrices or their chances.
    """

    rate: float
    standard_error: float


def log_growth(
    matrices: ArrayLike,
    chances: ArrayLike | None = None,
    *,
    rng: np.random.Generator | int,
    precision: float = 1e-4,
) -> LogGrowth:
    r"""Return the logarithm of the stochastic growth rate, at which almost every future grows.

    .. math:: \ln \lambda_s = \lim_{t \to \infty} \frac{1}{t} \ln \frac{N_t}{N_0}

    Every stage is taken to be present at the start. The standard error comes from the spread of
    independent runs, so it allows for any memory in the years or in the population's structure.

    Parameters
    ----------
    matrices, chances
        The kinds of year and how they are drawn; see :mod:`~vitalrates.models.random_years`.
    rng
        A generator or a seed.
    precision
        The standard error at which to stop. A warning says if 50 million years do not reach it.

    Raises
    ------
    ValueError
        If the population is certain to die out, or never forgets its starting structure.

    Examples
    --------
    >>> good, bad = [[0, 3], [0.5, 0.5]], [[0, 1], [0.3, 0.4]]
    >>> round(log_growth([good, bad], rng=1).rate, 2)
    0.09

    Here a good year is followed by a bad one with chance 0.1, and a bad by a good with chance 0.4:

    >>> round(log_growth([good, bad], [[0.9, 0.4], [0.1, 0.6]], rng=1).rate, 2)
    0.28
    """
    years, rng = years_of(matrices, chances), generator(rng)
    wanted = float(ARGUMENTS.each(precision=precision)["precision"])
    found = max(_of_part(part, wanted, rng) for part in lasting_parts(years))
    if found.standard_error > wanted:
        warn(f"the standard error is still {found.standard_error:.2g}, above precision={wanted:g}")
    return found


def _of_part(part: Years, precision: float, rng: np.random.Generator) -> LogGrowth:
    if part.alike():
        return LogGrowth(float(np.log(matrix.growth_rate(part.matrices[0]))), 0.0)
    if part.matrices.shape[-1] == 1:
        return LogGrowth(float(part.frequency @ np.log(part.matrices[:, 0, 0])), 0.0)
    mean = part.mean()
    value = matrix.reproductive_value(mean)
    likely = _likely_growth(part, value, matrix.stable_structure(mean))
    # Counted by reproductive value, a million eggs do not swamp the adults that laid them.
    part = part._replace(matrices=part.matrices * (value[:, None] / value))

    # The cohorts of a periodic life cycle never mix. Their total follows whichever has been
    # luckiest, which biases any finite run, so follow one. Years that cycle too can favour one.
    period, in_step = cycle(mean)
    if part.transition is not None and gcd(period, cycle(part.transition)[0]) > 1:
        in_step[:] = True
    start = in_step.astype(float)
    burn_in = _years_to_forget(part, start, rng)
    steps = islice(part.project(start, part.draw(_RUNS, rng)), burn_in, None)

    block = period * -(-_YEARS_BETWEEN_CHECKS // period)
    staying = part.frequency if part.transition is None else np.diag(part.transition)
    changes = part.frequency @ (1 - staying)
    excess, unseen = np.zeros(_RUNS), part.frequency.copy()
    for length in range(block, _LONGEST_RUN + block, block):
        for kinds, growth, _ in islice(steps, block):
            excess += growth - likely[kinds]
            unseen[kinds] = 0
        if not np.isfinite(excess).all():
            raise ValueError(DIES_OUT)
        # The runs' spread misses what is too rare to have been sampled, a kind of year or a change
        # of kind, and that could shift the rate by about its frequency.
        missed = unseen.sum() + changes * (changes * length * _RUNS < _ENOUGH_CHANGES)
        error = hypot(excess.std(ddof=1) / length / _RUNS**0.5, missed, _FORGOTTEN / length)
        if error <= precision:
            break
    return LogGrowth(float(part.frequency @ likely + excess.mean() / length), error)


def _likely_growth(part: Years, value: Array, structure: Array) -> Array:
    """Guess each kind of year's log growth, as a control variate: any guess leaves no bias."""
    growth = value @ part.matrices @ structure
    if part.transition is not None:
        # In a long run of one kind of year, growth approaches that matrix's own rate.
        staying = (np.diag(part.transition) - part.frequency).clip(min=0)
        weight = 0.999 * (staying / (1 - part.frequency).clip(min=1e-12)).clip(max=1) ** 2
        # The extra axis keeps this stack of our own from being doubted for the order of its axes.
        growth += weight * (matrix.growth_rate(part.matrices[:, None])[:, 0] - growth)
    return np.log(growth)


def _years_to_forget(part: Years, start: Array, rng: np.random.Generator) -> int:
    """Multiply years together until every starting stage leads to the same structure."""
    product = np.diag(start)
    for length, kinds in enumerate(islice(part.draw(_PILOT_RUNS, rng), _LONGEST_BURN_IN), 1):
        product = part.matrices[kinds] @ product
        if not (total := product.sum(axis=(1, 2), keepdims=True)).all():
            raise ValueError(DIES_OUT)
        product /= total
        if length % 5 == 0:
            forgetful = product.sum(axis=2, keepdims=True) * product.sum(axis=1, keepdims=True)
            if np.abs(product - forgetful).sum(axis=(1, 2)).max() < _FORGOTTEN:
                return length
    raise ValueError(
        f"under these matrices a population still remembers its starting structure after "
        f"{_LONGEST_BURN_IN:,} years, so simulation would give a biased rate; "
        "parts of the life cycle hardly mix, and should be studied separately"
    )
