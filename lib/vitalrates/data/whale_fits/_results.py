"""The two assessments, and the summaries of them that the project holds."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vitalrates.data.whale_fits._files import (
    EARLY_LOSS,
    MODERN_LOSS,
    Humpbacks,
    read_gray_whale,
    read_humpback,
)
from vitalrates.models import logistic, surveys

_SHAPE, _BEFORE = 2.39, 0
_HIGHEST_R = 0.118  # In the reference run's prior.
_PERCENTILES = [2.5, 50, 97.5]


def humpback_posterior(
    inputs: Humpbacks, *, draws: int, rng: int, highest_r: float = _HIGHEST_R
) -> surveys.Posterior:
    """Repeat the reference run of Zerbini et al. (2019), as their scripts specify it."""
    generator, each = np.random.default_rng(rng), (draws, 1)
    early = inputs.early_least + generator.random(each) * (inputs.early_most - inputs.early_least)
    kills = generator.normal(*EARLY_LOSS, each) * early
    kills += generator.normal(*MODERN_LOSS, each) * inputs.modern
    return surveys.posterior(
        inputs.year,
        kills,
        inputs.surveys,
        _SHAPE,
        _BEFORE,
        r=(0, highest_r),
        draws=draws,
        rng=generator,
        abundance=(500, 40_000),
        abundance_year=2008,
    )


def humpback(path: str | Path, *, draws: int = 200_000, rng: int = 2019) -> dict[str, Any]:
    """Summarise the humpback's posterior, from the authors' file.

    Each quantity is its 2.5th, 50th and 97.5th percentiles; ``sizes`` has them for every fifth
    ``year``. ``trials`` has r under two priors and three sets of surveys, with its ``shares`` in
    bins of 0.01.
    """
    inputs = read_humpback(path)
    found = humpback_posterior(inputs, draws=draws, rng=rng)
    at = np.append(np.arange(0, inputs.year.size, 5), inputs.year.size)
    parts = {
        "r": found.r,
        "capacity": found.capacity,
        "lowest": found.sizes.min(axis=1),
        "depletion": found.depletion,
        "sizes": found.sizes[:, at],
    }
    results: dict[str, Any] = {"draws": draws, "effective_draws": round(found.effective_draws)}
    for name, values in parts.items():
        figures = 3 if name == "sizes" else 4
        results[name] = _rounded(np.percentile(values, _PERCENTILES, axis=0), figures)
    results["last_size"] = _rounded(np.percentile(found.sizes[:, -1], _PERCENTILES))
    results["year"], results["trials"] = (int(inputs.year[0]) + at).tolist(), {}
    counts = inputs.surveys[0]
    first = surveys.Survey(*np.array(counts[:3])[:, 0])
    for name, used in ("one", [first]), ("two", [counts]), ("all", inputs.surveys):
        for highest in _HIGHEST_R, 0.2:
            if (name, highest) == ("all", _HIGHEST_R):
                r = found.r
            else:
                some = inputs._replace(surveys=used)
                r = humpback_posterior(some, draws=draws, rng=rng, highest_r=highest).r
            shares = np.histogram(r, 20, (0, 0.2))[0] / draws
            results["trials"][f"{name} {highest}"] = {
                "r": _rounded(np.percentile(r, _PERCENTILES)),
                "shares": shares.round(3).tolist(),
            }
    return results


def gray_whale(path: str | Path) -> dict[str, Any]:
    """Summarise the fits to the gray whale counts of 1968 to 1988, from the authors' file.

    ``means`` has the year, geometric mean and standard error (on the log scale) of each four counts
    in turn, and ``trend`` is their slope on that scale. ``fits`` has the best model when the early
    aboriginal catch is multiplied by 1, 3 and 5. Its ``steepest`` is the fastest rise over those
    years that any r up to 0.12 gives, if there were 21,113 whales in 1988.
    ``free_cv`` is the CV estimated, with the recorded catches, if the stated ones are set aside.
    """
    inputs = read_gray_whale(path)
    counts = np.array(inputs.counts[:3])
    year, estimate, cv = counts[:, counts[0] <= 1988]
    variance, used = np.log1p(cv**2), inputs.year < 1988
    at = np.array([*range(1840, 1961, 10), 1968, 1978, 1988])
    fours = np.reshape([year, np.log(estimate), variance], (3, -1, 4)).mean(axis=-1)
    results: dict[str, Any] = {
        "counts": year.size,
        "trend": _rounded(np.polyfit(year, np.log(estimate), 1, w=variance**-0.5)[0]),
        "means": [
            fours[0].tolist(),
            _rounded(np.exp(fours[1]), 3),
            _rounded(fours[2] ** 0.5 / 2, 2),
        ],
        "year": at.tolist(),
        "fits": {},
    }

    def fit(kills: ArrayLike, stated: ArrayLike | None) -> surveys.Fit:
        with warnings.catch_warnings():
            # The misfit is the result.
            warnings.filterwarnings("ignore", "the squared residuals|the residuals of")
            series = surveys.Survey(year, estimate, stated)
            return surveys.fit(inputs.year[used], kills, series, _SHAPE, _BEFORE, r=(0, 0.12))

    results["stated_cv"] = _rounded(np.sqrt(np.mean(cv**2)), 3)
    results["free_cv"] = _rounded(fit(inputs.kills[used], None).cvs[0], 3)
    for times in 1, 3, 5:
        kills = (inputs.kills + (times - 1) * inputs.aboriginal)[used]
        best = fit(kills, cv)
        through = logistic.back_calculate(21_113, kills, np.linspace(0, 0.12, 121), _SHAPE, _BEFORE)
        results["fits"][str(times)] = {
            "r": _rounded(best.r),
            "capacity": _rounded(best.capacity),
            "misfit": _rounded(best.residuals[0] @ best.residuals[0]),
            "sizes": _rounded(best.sizes[at - int(inputs.year[0])], 3),
            "steepest": _rounded(np.log(through[:, -1] / through[:, -21]).max() / 20, 3),
        }
    return results


def _rounded(values: ArrayLike, figures: int = 4) -> Any:
    return np.vectorize(lambda value: float(f"{value:.{figures}g}"))(values).tolist()
