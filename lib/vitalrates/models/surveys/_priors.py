"""A number, a pair or a distribution as a prior, from which draws are made by their quantiles."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from vitalrates._arguments import Array, warn
from vitalrates.models.surveys._inputs import HIGHEST_START, Range, checked_range

_MUCH_CUT_OFF = 0.05


class Prior(NamedTuple):
    """`words` describes it, or is its value if it is fixed. Above `trimmed`, it was cut unasked."""

    limits: Range
    quantile: Callable[[Array], Array]
    words: float | str
    trimmed: float = np.inf


def flat(limits: Range) -> Prior:
    """Return the uniform prior over a range."""
    low, high = limits
    words = f"has a flat prior from {low:.6g} to {high:.6g}" if limits.free else low
    return Prior(limits, lambda share: low + (high - low) * share, words)


def prior(name: str, given: Any, z: float) -> Prior:
    """Check a prior. A distribution is cut to the values that the parameter can take."""
    if not hasattr(given, "cdf"):
        return flat(checked_range(name, given, z))
    most = {"r": 2 / z, "start": HIGHEST_START}.get(name, np.inf)
    # SciPy's newer distributions, such as Normal, call their quantile function icdf.
    inverse = getattr(given, "ppf", None) or getattr(given, "icdf", None)
    if callable(given) or inverse is None or not hasattr(given, "pdf") or np.ndim(given.cdf(0)):
        raise ValueError(
            f"{name} must be one continuous distribution with its parameters given, such as "
            "scipy.stats.lognorm(0.5, scale=0.04)"
        )
    # Above 1 / z a draw may have several capacities, and one in a thin tail would stop the call.
    trimmed = name == "r" and 0 < 1 - given.cdf(1 / z) < _MUCH_CUT_OFF
    most = 1 / z if trimmed else most
    below, within = float(given.cdf(0)), float(given.cdf(most) - given.cdf(0))
    allowed = "above 0" if np.isinf(most) else f"from 0 to {most:.4g}"
    if not within > 1e-6:
        raise ValueError(f"the prior on {name} gives no chance to its possible values, {allowed}")
    if within < 1 - _MUCH_CUT_OFF:
        warn(f"{1 - within:.0%} of the prior on {name} is cut off, since it must be {allowed}")

    def quantile(share: Array) -> Array:
        values = inverse(below + within * np.clip(share, 1e-9, 1 - 1e-9))
        return np.clip(values, 1e-12, most)

    low, median, high = quantile(np.array([0.025, 0.5, 0.975]))
    if name == "extra_cv":
        checked_range(name, median, z)  # Nothing cuts this prior off, so a percentage would pass.
    words = f"has a prior with median {median:.4g} and 95% from {low:.4g} to {high:.4g}"
    limits = Range(*quantile(np.array([0.0, 1.0])).tolist())
    if trimmed:
        return Prior(limits, quantile, f"{words}, cut off at 1 / z", most)
    return Prior(limits, quantile, words)
