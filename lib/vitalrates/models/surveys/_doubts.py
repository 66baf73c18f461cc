"""What a fit's own residuals say against it."""

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models.surveys._freedom import directions
from vitalrates.models.surveys._inputs import Ranges, series_name
from vitalrates.models.surveys._likelihood import Evidence
from vitalrates.models.surveys._space import Trial

_IMPLAUSIBLE_MISFIT, _IMPLAUSIBLE_STREAKS = 1e-3, 0.01
_FEWEST_FOR_STREAKS, _SIMULATED = 6, 2000
# Errors below this are those of rounding and of the search, which are smooth.
_EXACT = 1e-4
_LEAP = 10


def wrong_units(data: Evidence, best: Trial) -> list[str]:
    """Name absolute series that lie far to one side of the fit, as an index would."""
    found = []
    for at, (one, misses) in enumerate(zip(data.series, best.misses, strict=True)):
        if one.relative:
            continue
        offset = np.median(misses.errors)
        if best.model.process_sd:
            # A filter soon follows the series wherever it lies, so look for the leap to it.
            offset = max([offset, *misses.errors[np.abs(misses.residuals) > _LEAP]], key=abs)
        stated = 0 if one.variance is None else np.sqrt(np.mean(best.noise[at]))
        if abs(offset) > max(np.log(2), min(3 * stated, 2)):
            found.append(
                f"{series_name(data, at)} is {'above' if offset > 0 else 'below'} the fitted stock "
                f"by a factor of about {np.exp(abs(offset)):.2g}; if it is an index, give its "
                "Survey relative=True, and otherwise put it in the units of the kills"
            )
    return found


def misfit(data: Evidence, ranges: Ranges, best: Trial, suspects: str) -> list[str]:
    """Say if the estimates are missed by more than their stated CVs allow."""
    stated = [at for at, one in enumerate(data.series) if one.variance is not None]
    total = sum(float(np.sum(best.misses[at].residuals ** 2)) for at in stated)
    count = sum(data.series[at].at.size - data.series[at].relative for at in stated)
    if total <= (freedom := max(count - ranges.fitted, 1)):
        return []
    # Imported here because it takes longer to load than all the models together.
    from scipy.special import chdtrc

    if chdtrc(freedom, total) >= _IMPLAUSIBLE_MISFIT:
        return []
    advice = "If the CVs are too small, estimate what they lack with extra_cv=(0, 1)"
    if ranges.extra_cv.free:
        advice = "The range of extra_cv may end too low"
    if data.counts():
        advice += ". An index needs relative=True"
    return [
        f"the squared residuals add up to {total:.0f}, where the CVs allow about {freedom}; "
        f"{suspects} are wrong. {advice}"
    ]


def streaks(data: Evidence, ranges: Ranges, best: Trial) -> list[str]:
    """Name series whose successive residuals are too alike, by Durbin and Watson's test."""
    orders = {
        at: np.argsort(one.time, kind="stable")
        for at, one in enumerate(data.series)
        if one.at.size >= _FEWEST_FOR_STREAKS and np.abs(best.misses[at].errors).max() > _EXACT
    }
    seen = {at: _likeness(best.misses[at].residuals[order]) for at, order in orders.items()}
    if not (suspect := [at for at in seen if seen[at] > 0.2]):
        return []
    # Fitting makes residuals alternate, so compare with independent errors that are fitted alike.
    rows = directions(data, ranges, best)
    rng = np.random.default_rng(0)
    errors = [rng.standard_normal((_SIMULATED, len(one))) for one in rows]
    absorbed = sum(error @ one for error, one in zip(errors, rows, strict=True))
    found = []
    for at in suspect:
        by_chance = _likeness((errors[at] - absorbed @ rows[at].T)[:, orders[at]])
        if np.mean(by_chance >= seen[at]) < _IMPLAUSIBLE_STREAKS / len(seen):
            found.append(
                f"the residuals of {series_name(data, at)} run in streaks (serial correlation "
                f"{seen[at]:.2f}), so the fit may be biased and its intervals too narrow. Likely "
                f"causes: {_causes(data, ranges, at)}"
            )
    return found


def _likeness(residuals: Array) -> Array:
    """Return 1 - d/2, for Durbin and Watson's d: about the correlation of neighbours."""
    return 1 - np.sum(np.diff(residuals) ** 2, axis=-1) / np.sum(residuals**2, axis=-1) / 2


def _causes(data: Evidence, ranges: Ranges, at: int) -> str:
    relative = data.series[at].relative
    causes = {
        "the stock did not begin where start says (try start=(0.1, 1))": not ranges.start.free,
        "r is fixed at the wrong value": not ranges.r.free,
        "good and bad years (fit takes process_sd)": not ranges.process_sd.high,
        "good and bad years that come in runs, or exceed process_sd": ranges.process_sd.high,
        "the series is an index (give it relative=True)": not relative,
        "the index's scale has drifted": relative,
        "kills are missing from the record": True,
        "z is wrong, or the capacity has changed": True,
    }
    return "; ".join(words for words, applies in causes.items() if applies)
