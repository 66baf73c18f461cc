"""Year-by-year projection when survival changes with time or with density."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, count
from vitalrates.models._rules import single
from vitalrates.models.fishery._density import share_kept
from vitalrates.models.fishery._inputs import refusing_overflow, schedules


def project(
    eggs: ArrayLike,
    survival: ArrayLike,
    start: ArrayLike,
    steps: int,
    *,
    lag: int = 1,
    density: str = "constant",
    competition: float | None = None,
) -> Array:
    r"""Project one stock, with all its ages or with the recruited ones alone.

    .. math:: \mathbf n_t = \mathbf F \mathbf n_{t-k} + \mathbf U \mathbf n_{t-1}

    This is equation 13 of Jensen (1974). With every age from 0 and a lag of 1 it is equation 7.

    Parameters
    ----------
    eggs, survival : shape (ages,) or (steps, ages)
        As for :func:`egg_matrix` or :func:`companion_matrix`. Row ``t`` makes row ``t + 1`` of the
        result, so its eggs and its first survival belong to the spawning `lag` years before that.
    start : shape (lag, ages)
        The last `lag` censuses, oldest first. With a lag of 1, shape (ages,) will do.
    lag
        :math:`k`, the years from spawning to the first age counted.
    density, competition
        How the first survival falls with the number of eggs; see :func:`egg_survival`.
        `competition` is needed unless `density` is ``"constant"``, when it has no effect.

    Returns
    -------
    ndarray, shape (steps + 1, ages)
        The first row is the last census of `start`.

    Examples
    --------
    >>> project([0, 40], [0.05, 0.4], start=[0, 10], steps=2).tolist()
    [[0.0, 10.0], [20.0, 0.0], [0.0, 8.0]]
    """
    steps, lag = count("steps", steps), count("lag", lag, at_least=1)
    kept = share_kept(density)
    if competition is None and density != "constant":
        raise ValueError(f"competition is missing; density {density!r} needs it")
    strength: ArrayLike = 0 if competition is None else competition
    eggs, survival, start, strength = schedules(eggs, survival, start=start, competition=strength)
    single("competition", strength)
    ages = eggs.shape[-1]
    if eggs.shape not in ((ages,), (steps, ages)):
        raise ValueError(
            f"eggs and survival have shape {eggs.shape}; it must be {(ages,)}, "
            f"or {(steps, ages)} to give a row for each step"
        )
    eggs, survival = np.broadcast_to(eggs, (steps, ages)), np.broadcast_to(survival, (steps, ages))
    if np.atleast_2d(start).shape != (lag, ages) or start.ndim == 0:
        raise ValueError(
            f"start has shape {start.shape}; it must be {(lag, ages)}: "
            "a census of every age for each year of the lag"
        )
    numbers = np.vstack([start, np.empty((steps, ages))])
    with refusing_overflow(f"within {steps} steps the stock"):
        for step, row in enumerate(numbers[lag:]):
            spawned = (eggs[step] * numbers[step]).sum()
            row[0] = survival[step, 0] * kept(strength * spawned) * spawned
            row[1:] = survival[step, 1:] * numbers[step + lag - 1, :-1]
    return numbers[lag - 1 :]
