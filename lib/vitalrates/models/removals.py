r"""Trials of a rule that limits the kill, on a simulated stock that is seen only by surveys.

The stock is that of :mod:`~vitalrates.models.logistic`, with the whole kill after reproduction. The
design is Wade's (1998), as NMFS Instruction 02-204-01 and the programs PBR-Tier-System and
mmrefpoints describe it. They do not say when the kill falls, so that choice is ours.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, as_floats, count, first_true, generator, representable
from vitalrates.models._one_year import net_growth
from vitalrates.models._rules import AMOUNT, POSITIVE, SHARE, Arguments, number, single

__all__ = ["trial"]

ControlRule = Callable[[Array, float, float], ArrayLike]

_GUIDELINE_PERCENTILE = 20
_ARGUMENTS = Arguments(
    r=AMOUNT.doubted_above(0.5, "growth"),
    survey_cv=AMOUNT.doubted_above(1.5),
    z=POSITIVE,
    start=SHARE,
    recovery=SHARE,
    kill_bias=AMOUNT,
    # The lower limit refuses 0.2 written for the 20th.
    percentile=number(at_least=1, at_most=99),
    survey_bias=AMOUNT,
    r_bias=AMOUNT,
    true_survey_cv=AMOUNT.doubted_above(3),
    kill_cv=AMOUNT.doubted_above(3),
    capacity=POSITIVE.also(single),
)


def trial(
    r: ArrayLike,
    survey_cv: ArrayLike,
    *,
    z: ArrayLike = 1,
    start: ArrayLike = 0.3,
    years: int = 100,
    interval: int = 4,
    recovery: ArrayLike = 1,
    kill_bias: ArrayLike = 1,
    runs: int,
    rng: np.random.Generator | int,
    percentile: ArrayLike = _GUIDELINE_PERCENTILE,
    survey_bias: ArrayLike = 1,
    r_bias: ArrayLike = 1,
    true_survey_cv: ArrayLike | None = None,
    kill_cv: ArrayLike = 0.3,
    rule: ControlRule | None = None,
    vectorised: bool = False,
    capacity: float = 10_000,
) -> Array:
    """Simulate stocks whose kill is limited by potential biological removal (PBR), or by `rule`.

    The result is their true depletion, with shape ``(runs, years + 1)``.

    A survey in year 0, and every `interval` years, is lognormal with the true size as its mean.
    It sets a limit, which stands until the next. Each year's kill is normal about the limit, and
    never below 0. A stock that reaches 0 stays there.

    Arrays of settings broadcast, and add their axes in front. One seed gives the same random
    deviates to every setting and every rule, so long as `runs` and `interval` are the same.

    Parameters
    ----------
    r, z, start
        The stock's true largest net growth a year, its shape, and its first depletion (0 to 1).
    survey_cv
        The coefficient of variation that each survey reports (0.2 for 20%).
    years, interval, runs, rng
        The years in a run and between surveys, the number of runs, and a generator or a seed.
    recovery
        The recovery factor, from 0 to 1. It multiplies the limit of a `rule` too.
    percentile
        That of the estimate which PBR takes for its cautious count, from 1 to 99. Its normal
        deviate is rounded to three decimals, like the guideline's 0.842.
    kill_bias, survey_bias, r_bias
        At 2, the true kill is double the limit; the surveys read double the true size; the manager
        assumes double the true `r`. These are trials 1, 2 and 3.
    true_survey_cv, kill_cv
        How much the surveys really vary, if not by `survey_cv` (trial 4), and how much the kill
        does (trial 5). Trials 6 to 8 change `interval` and `z`.
    rule
        A function ``rule(estimates, cv, r)`` to use in place of PBR. It is called after each survey
        of each run with all that the manager knows: that run's estimates so far, in animals and
        oldest first; the reported CV; and the assumed `r`. It returns one number, the limit in
        animals a year. Write it for one run, with ``if`` as you please.
    vectorised
        For speed, call `rule` once for all the runs. `estimates` then has shape (runs, surveys),
        and the rule must return shape (runs,).
    capacity
        In animals. It matters only to a `rule` that names a number of animals.

    Examples
    --------
    >>> depletion = trial(0.04, 0.2, runs=2000, rng=1)
    >>> depletion.shape
    (2000, 101)
    >>> round(float(np.percentile(depletion[:, -1], 5)), 2)
    0.49
    >>> def one_per_cent(estimates, cv, r):
    ...     return 0.01 * estimates[-1] if estimates[-1] > 1000 else 0
    >>> round(float(trial(0.04, 0.2, rule=one_per_cent, runs=200, rng=1)[:, -1].mean()), 1)
    0.7
    """
    given = _ARGUMENTS.each(
        r=r,
        survey_cv=survey_cv,
        z=z,
        start=start,
        recovery=recovery,
        kill_bias=kill_bias,
        percentile=percentile,
        survey_bias=survey_bias,
        r_bias=r_bias,
        kill_cv=kill_cv,
        capacity=capacity,
        **({} if true_survey_cv is None else {"true_survey_cv": true_survey_cv}),
    )
    shape = _ARGUMENTS.aligned(given)[0].shape
    years, interval = count("years", years), count("interval", interval, at_least=1)
    runs = count("runs", runs, at_least=1)
    if rule is not None and not callable(rule):
        raise ValueError(f"rule is {rule!r:.60}; it must be a function rule(estimates, cv, r)")
    if rule is not None and (given["percentile"] != _GUIDELINE_PERCENTILE).any():
        raise ValueError("percentile belongs to PBR; a rule must make its own cautious count")
    rng = generator(rng)

    # Imported here because it takes longer to load than all the models together.
    from scipy.special import ndtri

    # A single number stays one, which NumPy handles faster. Arrays gain an axis for the runs.
    of = {name: array[..., None] if array.ndim else array[()] for name, array in given.items()}
    cv, assumed_r = of["survey_cv"], of["r"] * of["r_bias"]
    log_sd = _log_sd(of.get("true_survey_cv", cv))
    caution = np.exp(ndtri(of["percentile"] / 100).round(3) * _log_sd(cv))
    share = caution * assumed_r / 2 * of["recovery"]

    depletion = np.empty((years + 1, *shape, runs))
    depletion[0] = of["start"]
    estimates = np.empty((*shape, runs, -(-years // interval) if rule else 0))
    for year in range(years):
        now = depletion[year]
        if year % interval == 0:
            error = np.exp(log_sd * rng.standard_normal(runs) - log_sd**2 / 2)
            estimate = of["survey_bias"] * now * error
            if rule is None:
                limit = share * estimate
            else:
                seen = estimates[..., : year // interval + 1]
                seen[..., -1] = of["capacity"] * estimate
                limit = _limits(rule, seen, cv, assumed_r, vectorised, year)
                limit *= of["recovery"] / of["capacity"]
            mean_kill = of["kill_bias"] * limit
        kill = mean_kill * np.maximum(1 + of["kill_cv"] * rng.standard_normal(runs), 0)
        grown = now * (1 + net_growth(now, np.ones(()), of["r"], of["z"]))
        np.maximum(grown - kill, 0, out=depletion[year + 1])
    representable("the stock", depletion[-1])
    return np.moveaxis(depletion, 0, -1)


def _log_sd(cv: Array) -> Array:
    """Return the standard deviation of the logarithm of a lognormal number with this CV."""
    return np.sqrt(np.log1p(cv**2))


def _limits(
    rule: ControlRule, seen: Array, cv: Array, r: Array, vectorised: bool, year: int
) -> Array:
    """Return the rule's limit for each setting and run, or say what is wrong with the rule."""
    limits = np.empty(seen.shape[:-1])
    cv, r = (np.broadcast_to(array, limits.shape)[..., 0] for array in (cv, r))
    for setting in np.ndindex(cv.shape):
        # A copy, so that a rule which sorts or scales its estimates cannot rewrite history.
        estimates, known = seen[setting].copy(), (float(cv[setting]), float(r[setting]))
        calls = [estimates] if vectorised else estimates
        try:
            answers = [rule(each, *known) for each in calls]
        except Exception as error:
            error.add_note(
                f"In year {year}, rule(estimates, cv, r) had estimates of shape {calls[0].shape}."
                + vectorised * " If it is written for one run, leave out vectorised=True."
            )
            raise
        limits[setting] = _numbers(answers, calls[0].shape[:-1], year)
    if (at := first_true(~(np.isfinite(limits) & (limits >= 0)))) is not None:
        raise ValueError(
            f"rule returned {limits[at]:g} in year {year} of run {at[-1]}, after an estimate of "
            f"{seen[at][-1]:g}; a limit must be a finite number at least 0"
        )
    return limits


def _numbers(answers: list[ArrayLike], wanted: tuple[int, ...], year: int) -> Array:
    """Return what a rule's calls gave as one array, if each is of the shape wanted."""
    for answer in answers:
        if not wanted and isinstance(answer, float | int):
            continue
        if answer is None:
            raise ValueError(f"rule returned None in year {year}; each branch must return a limit")
        if (shape := as_floats("the rule's limit", answer).shape) != wanted:
            mend = f"{wanted}, a limit for each run" if wanted else "one number"
            raise ValueError(
                f"rule returned shape {shape} in year {year}; it must return {mend}. "
                f"The latest estimate is estimates[{':, -1' if wanted else '-1'}]"
            )
    return np.ravel(np.array(answers, dtype=float))
