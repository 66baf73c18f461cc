"""Futures of a given length, and the share of them that fall too low."""

from __future__ import annotations

from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, count, generator, representable
from vitalrates.models.random_years._years import ARGUMENTS, years_of


def simulate(
    matrices: ArrayLike,
    chances: ArrayLike | None = None,
    *,
    start: ArrayLike,
    years: int,
    runs: int,
    rng: np.random.Generator | int,
) -> Array:
    """Return the total population in each run and year, with shape ``(runs, years + 1)``.

    Parameters
    ----------
    matrices, chances
        The kinds of year and how they are drawn; see :mod:`~vitalrates.models.random_years`.
    start
        The number in each stage in year 0.
    years, runs
        How many of each.
    rng
        A generator or a seed.

    Examples
    --------
    >>> simulate([[[2]], [[0.5]]], start=[8], years=3, runs=2, rng=1).round(6).tolist()
    [[8.0, 4.0, 8.0, 16.0], [8.0, 4.0, 2.0, 4.0]]
    """
    total, logs = _futures(matrices, chances, start, years, runs, rng)
    with np.errstate(over="ignore"):
        return representable(f"the population within {years} years", total * np.exp(logs))


def quasi_extinction(
    matrices: ArrayLike,
    chances: ArrayLike | None = None,
    *,
    start: ArrayLike,
    threshold: ArrayLike,
    years: int,
    runs: int,
    rng: np.random.Generator | int,
    counted: ArrayLike | None = None,
) -> Array:
    r"""Return the share of runs whose total has been below `threshold`, by each year from 0.

    A run counts even if it later recovers. `threshold` is in the units of `start`, and the other
    arguments are those of :func:`simulate`. The result has the shape of `threshold`, then an axis
    of ``years + 1``. A share :math:`p` has the standard error :math:`\sqrt{p(1-p)/\text{runs}}`.

    Parameters
    ----------
    counted
        A weight for each stage in the total: 0 to leave out seeds or eggs, or body weights for a
        biomass. `threshold` is then in the units of that total. By default every weight is 1.

    Examples
    --------
    >>> quasi_extinction([[0.5]], start=[8], threshold=3, years=3, runs=1, rng=1).tolist()
    [0.0, 0.0, 1.0, 1.0]

    A bank of seeds would hide the fall of these plants:

    >>> plants = dict(start=[500, 8], threshold=3, years=3, runs=1, rng=1)
    >>> quasi_extinction([[0.9, 10], [0.001, 0.5]], counted=[0, 1], **plants).tolist()
    [0.0, 0.0, 1.0, 1.0]
    """
    limits = ARGUMENTS.each(threshold=threshold)["threshold"]
    total, logs = _futures(matrices, chances, start, years, runs, rng, counted)
    # Landing on the threshold is not falling below it, however the logarithms round.
    floor = np.log(limits[..., None, None]) - np.log(total) - 1e-12
    return (np.minimum.accumulate(logs, axis=1) < floor).mean(axis=-2)


def _futures(
    matrices: ArrayLike,
    chances: ArrayLike | None,
    start: ArrayLike,
    years: int,
    runs: int,
    rng: np.random.Generator | int,
    counted: ArrayLike | None = None,
) -> tuple[float, Array]:
    """Return the first total of all stages, and the logarithm of each later count over it."""
    kinds = years_of(matrices, chances)
    given = ARGUMENTS.each(start=start, **({} if counted is None else {"counted": counted}))
    years, runs = count("years", years), count("runs", runs, at_least=1)
    for name, array in given.items():
        if array.shape != (stages := kinds.matrices.shape[-1],):
            raise ValueError(
                f"{name} has shape {array.shape}; "
                f"it must hold a number for each of the {stages} stages"
            )
        if not array.any():
            raise ValueError(f"{name} is 0 in every stage; one or more must be above 0")
    first, weights = given["start"], given.get("counted")

    def log_counted(shares: Array) -> Array | float:
        with np.errstate(divide="ignore"):
            return 0.0 if weights is None else np.log(weights @ shares)

    steps = islice(kinds.project(first, kinds.draw(runs, generator(rng))), years)
    grown, logs = np.zeros(runs), np.empty((years + 1, runs))
    logs[0] = log_counted(first / first.sum())
    for year, (_, growth, shares) in enumerate(steps, 1):
        grown += growth
        logs[year] = grown + log_counted(shares)
    return first.sum(), logs.T
