"""The Bayesian answer, by importance sampling on r and a recent size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import count, generator, warn
from vitalrates.models.surveys._doubts import misfit, streaks, wrong_units
from vitalrates.models.surveys._draws import again, rows, through
from vitalrates.models.surveys._inputs import Range, Ranges, evidence, position, require_errors
from vitalrates.models.surveys._likelihood import Evidence, Survey, log_variance
from vitalrates.models.surveys._priors import Prior, flat, prior
from vitalrates.models.surveys._results import Posterior
from vitalrates.models.surveys._space import Model, Trial
from vitalrates.models.surveys._tables import Notes, assumptions

_BLOCK = 5_000
# On the log scale: a weight of two parts in a thousand million of the heaviest.
_NEGLIGIBLE = 20
_ENOUGH = 200
# Multiples of these fill the unit interval evenly, and none in step with another.
_GOLDEN, _SILVER, _BRONZE = (5**0.5 - 1) / 2, 2**0.5 - 1, (13**0.5 - 3) / 2


def posterior(
    year: ArrayLike,
    kills: ArrayLike,
    surveys: Survey | Sequence[Survey],
    z: float,
    before: float = 0.5,
    *,
    r: Any,
    draws: int,
    rng: np.random.Generator | int,
    abundance: Any = None,
    abundance_year: int | None = None,
    start: Any = 1,
    extra_cv: Any = 0,
) -> Posterior:
    """Sample the logistic model's posterior, from surveys and priors on `r` and a recent size.

    Each draw is back-calculated to its capacity and weighted by its likelihood, and the draws are
    then resampled. They cover the priors evenly, on a randomly shifted lattice. An unknown
    scale or CV is integrated out, under a prior that is flat in the logarithm of the scale or of σ.

    A prior is a pair ``(low, high)``, which is flat, or a frozen ``scipy.stats`` distribution,
    which is cut to the values that are possible. A number fixes `r`, `start` or `extra_cv`.

    Parameters
    ----------
    year, surveys, z, before
        As for :func:`fit`.
    kills
        The kill in each year. If it is uncertain, give a row for each draw: ``(draws, years)``.
    r
        Its prior, with ``r * z`` at most 2. Above 1, back-calculation is slower and may have
        several answers, which is an error.
    draws, rng
        How many draws to try and to return, and a generator or a seed.
    abundance
        The prior on the size. The default is flat, from the absolute estimate nearest to
        `abundance_year` down and up by four standard errors, or by a factor of 2 if that is more.
        With only relative series, it runs up to twice the total kill.
    abundance_year
        The year at whose start that size is taken. The default is that of the last absolute
        estimate, or failing that the last relative one.
    start, extra_cv
        Their priors. They mean what they do in :func:`fit`.

    Warns
    -----
    UserWarning
        If there are fewer than 200 effective draws; if the best draw's residuals would make
        :func:`fit` warn; if the default range of `abundance` cuts the posterior short, or the end
        of a thin tail of `r` at ``1 / z`` does; or if over 5% of a distribution is impossible.

    Examples
    --------
    >>> counts = Survey([2005, 2010, 2020], [540, 640, 840], cv=0.1)
    >>> kills = [100] * 5 + [0] * 15
    >>> found = posterior(range(2000, 2020), kills, counts, z=1, r=(0, 0.2), draws=5000, rng=1)
    >>> np.percentile(found.capacity, [5, 50, 95]).round(-1).tolist()
    [880.0, 960.0, 1080.0]
    """
    data = evidence(year, kills, surveys, z, before)
    given = {"r": r, "start": start, "extra_cv": extra_cv}
    priors = {name: prior(name, one, data.z) for name, one in given.items()}
    ranges = Ranges(**{name: one.limits for name, one in priors.items()}, process_sd=Range(0, 0))
    require_errors(data, ranges)
    draws = count("draws", draws, at_least=1)
    if data.kills.shape[:-1] not in ((), (draws,)):
        raise ValueError(
            f"kills has shape {data.kills.shape}; it must be one list, or a row for each of the "
            f"{draws} draws"
        )
    rng = generator(rng)
    typical_extra = log_variance(priors["extra_cv"].quantile(np.array(0.5)))
    at, on_size = _prior_on_size(data, abundance, abundance_year, typical_extra)

    # Shuffled, so that no order among the rows of kills can line up with r.
    rank = rng.permutation(draws)
    rates = priors["r"].quantile((rank + rng.random()) / draws)
    recent = on_size.quantile(1 - (rank * _GOLDEN + rng.random()) % 1)
    starts, extra_cvs = (
        one.quantile((rank * step + rng.random()) % 1)
        if one.limits.free
        else np.full(draws, one.limits.low)
        for one, step in ((priors["start"], _SILVER), (priors["extra_cv"], _BRONZE))
    )

    def extra(which: Any) -> Any:
        return log_variance(extra_cvs[which, np.newaxis]) if ranges.extra_cv.free else typical_extra

    capacity, log_weight = np.empty(draws), np.full(draws, -np.inf)
    ceiling = data.ceiling(at, recent, extra(slice(None)))
    # So far above capacity, a stock would die out in its first year.
    ceiling[1 + rates * (1 - starts**data.z) <= 0] = -np.inf
    for block in np.array_split(np.argsort(-ceiling), 1 + draws // _BLOCK):
        # A draw that its own year's survey has already ruled out needs no back-calculation.
        if (block := block[ceiling[block] > log_weight.max() - _NEGLIGIBLE]).size:
            sizes = through(
                data, rows(data.kills, block), rates[block], starts[block], at, recent[block]
            )
            capacity[block] = sizes[:, 0] / starts[block]
            log_weight[block] = data.log_likelihood(sizes, extra(block), averaged=True)
    if np.isneginf(log_weight.max()):
        raise ValueError(
            "no draw outlasts the kills; the ranges of r or abundance must go higher. "
            "If a series is an index, give its Survey relative=True"
        )
    weight = np.exp(log_weight - log_weight.max())
    effective = float(weight.sum() ** 2 / (weight @ weight))

    # Evenly spaced pointers into the weights, in order of r, add almost no noise of their own.
    by_rate = np.argsort(rank)
    running = np.cumsum(weight[by_rate])
    pointers = (np.arange(1, draws + 1) - rng.random()) / draws * running[-1]
    chosen = rng.permutation(by_rate[np.searchsorted(running, pointers)])
    kept, copies = np.unique(chosen, return_inverse=True)
    sizes = again(
        data, rows(data.kills, kept), rates[kept], starts[kept], at, recent[kept], capacity[kept]
    )
    sizes = np.ascontiguousarray(sizes)[copies]

    top = log_weight[chosen].argmax()
    drawn = rates[chosen], capacity[chosen], starts[chosen], extra_cvs[chosen]
    its_data = data._replace(kills=rows(data.kills, chosen[top]))
    model = Model._make([*(float(part[top]) for part in drawn), 0.0])
    doubts = _doubts(
        its_data, ranges, Trial.exact(its_data, model, 0, sizes[top]), effective, draws
    )
    smallest, largest = on_size.limits
    at_an_end = (recent[chosen] < smallest / 0.9) | (recent[chosen] > 0.9 * largest)
    if abundance is None and at_an_end.mean() > 0.01:
        doubts.append(
            f"the posterior reaches a bound of the default prior on the size, {smallest:.4g} to "
            f"{largest:.4g}, and so depends on it; choose your own with abundance=(low, high)"
        )
    if np.mean(rates[chosen] > 0.9 * priors["r"].trimmed) > 0.01:
        doubts.append(
            f"the posterior reaches r = 1 / z, which is {1 / data.z:.4g}, where the thin tail of "
            "its prior was cut off; r may be higher, so see profile_intervals"
        )
    for doubt in doubts:
        warn(doubt)
    options = {name: one.words for name, one in priors.items()}
    options |= {f"the size in {data.first_year + at}": on_size.words, "process_sd": 0}
    return Posterior(*drawn[:2], sizes, sizes[:, -1] / capacity[chosen], effective)._with(
        start=drawn[2],
        extra_cv=drawn[3],
        _notes=Notes(ranges.estimated, assumptions(data, options), doubts),
    )


def _doubts(data: Evidence, ranges: Ranges, best: Trial, effective: float, draws: int) -> list[str]:
    if units := wrong_units(data, best):
        return [f"{doubt}. Or else the priors rule it out" for doubt in units]
    if effective < _ENOUGH:
        return [
            f"only {effective:.0f} of the {draws} draws are effective, too few for an interval; "
            "use more draws or narrower priors, and see whether the model can fit at all"
            + ". An index needs relative=True"
            * bool(data.counts())
        ]
    suspects = "the model, the kills, the CVs or the priors"
    return misfit(data, ranges, best, suspects) + streaks(data, ranges, best)


def _prior_on_size(
    data: Evidence, abundance: Any, year: int | None, extra: float
) -> tuple[int, Prior]:
    """Return the years from the first kill to the size that has the prior, and that prior."""
    absolute = [one for one in data.series if not one.relative]
    at = max(int(one.at.max()) for one in absolute or data.series)
    if year is not None:
        at = int(position(data, "abundance_year", np.array(count("abundance_year", year))))
    if abundance is not None:
        return at, prior("abundance", abundance, data.z)
    if not absolute:
        if not (total := float(data.kills.sum(axis=-1).max())):
            raise ValueError("kills are all 0 and no series is absolute, so abundance is needed")
        return at, flat(Range(total / 500, 2 * total))
    one = min(absolute, key=lambda one: np.abs(one.time - at).min())
    nearest = np.abs(one.time - at).argmin()
    # A CV that is yet to be estimated is taken as a middling 0.25.
    error = 0.25 if one.variance is None else np.sqrt(one.variance[nearest] + extra)
    estimate, factor = np.exp(one.log_estimate[nearest]), max(2, np.exp(4 * error))
    return at, flat(Range(float(estimate / factor), float(estimate * factor)))
