"""The likelihoods of ``surveys`` written out plainly, and stocks to try them on.

Nothing here calls the library.
"""

import math

import numpy as np

DEAD = -1e9


def plain_sizes(kills, r, capacity, start, z, before, shocks=None):
    """The trajectory, or None if the stock dies out."""
    sizes = [start * capacity]
    for year, kill in enumerate(kills):
        growth = r * (1 - (sizes[-1] / capacity) ** z) + (0 if shocks is None else shocks[year])
        sizes.append((sizes[-1] - before * kill) * (1 + growth) - (1 - before) * kill)
        if sizes[-1] <= 0 or growth <= -1:
            return None
    return sizes


def plain_log_likelihood(kills, series, r, capacity, start, extra_cv, z, before):
    """Each series is (years from 0, estimates, CVs or None, whether relative)."""
    if (sizes := plain_sizes(kills, r, capacity, start, z, before)) is None:
        return DEAD
    total = 0
    for year, estimate, cv, relative in series:
        errors = np.log(estimate / np.interp(year, np.arange(len(sizes)), sizes))
        variance = np.ones(len(year))
        if cv is not None:
            variance *= np.log1p(np.square(cv)) + math.log1p(extra_cv**2)
        if relative:
            errors -= (errors / variance).sum() / (1 / variance).sum()
        if cv is None:
            variance *= (errors**2).mean()
        total -= (errors**2 / variance + np.log(2 * math.pi * variance)).sum() / 2
    return total


def fished_stock(seed, years=50):
    """A simulated stock that was fished before its records began, and whose CVs are too small.

    Returns its kills, series, z and before. The fishing rises, and in most stocks falls again.
    """
    rng = np.random.default_rng(seed)
    z, before = rng.choice([1, 2.39]).item(), rng.choice([0, 0.5, 1]).item()
    r, start = rng.uniform(0.05, 0.6) / z, rng.uniform(0.25, 1)
    effort = np.interp(range(years), [0, rng.uniform(0.3, 1) * years, years], [0.2, 1, 0.1])
    effort *= rng.uniform(0.6, 1.3) * r / (1 + r) * rng.lognormal(0, 0.15, years)
    sizes, kills = [1000 * start], []
    for share in effort.tolist():
        kills.append(share * sizes[-1])
        sizes.append(plain_sizes(kills[-1:], r, 1000, sizes[-1] / 1000, z, before)[-1])
    series = []
    for relative in [[True], [False], [True, False]][seed % 3]:
        year = np.arange(rng.integers(0, 15), years, 1 if relative else 4)
        cv = rng.uniform(0.05, 0.2, year.size)
        errors = rng.normal(0, np.hypot(cv, rng.uniform(0, 0.25)))
        estimate = (0.01 if relative else 1) * np.array(sizes)[year] * np.exp(errors)
        series.append((year, estimate, cv, relative))
    return kills, series, z, before
