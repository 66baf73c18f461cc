"""How much of each series the fit has used up, and so how far an interval must reach."""

from statistics import NormalDist

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models.surveys._inputs import Ranges
from vitalrates.models.surveys._likelihood import Evidence
from vitalrates.models.surveys._space import Space, Trial

_STEP = 1e-4


def directions(data: Evidence, ranges: Ranges, best: Trial) -> list[Array]:
    """Return each series' rows of an orthonormal basis for the ways the fit can move residuals."""
    space = Space(data, ranges)
    point = space.point(best)
    here = space.trial(point)
    sds = np.concatenate([np.sqrt(one.variance) + 0 * one.errors for one in best.misses])
    owner = np.repeat(range(len(data.series)), [one.at.size for one in data.series])
    columns = []
    if not space.filters:
        columns = [(owner == at) / sds for at, one in enumerate(data.series) if one.relative]
    for at in space.shaping:
        near = point.copy()
        near[at] += _STEP if near[at] + _STEP < space.bounds[at][1] else -_STEP
        # A stock that dies out has no misses, and the direction is then left out.
        if here.misses and (moved := space.trial(near).misses):
            change = [new.errors - old.errors for new, old in zip(moved, here.misses, strict=True)]
            columns.append(np.concatenate(change) / sds)
    basis = np.linalg.qr(np.reshape(columns, (-1, sds.size)).T)[0]
    return [basis[owner == at] for at in range(len(data.series))]


def allowed_drop(data: Evidence, ranges: Ranges, best: Trial, level: float) -> float:
    """Return how far below the best the log likelihood may fall within an interval.

    With known variances it is half a chi-squared point. For n estimates that share an estimated
    variance and leave f degrees of freedom, it is n/2 ln(1 + t²/f), as in linear regression. With
    several variances, each adds its excess over the first, as far as its series decides the fit.
    """
    known = NormalDist().inv_cdf((1 + level) / 2) ** 2 / 2
    groups = [[at] for at, one in enumerate(data.series) if one.variance is None]
    if ranges.extra_cv.free or ranges.process_sd.free:
        groups.append([at for at, one in enumerate(data.series) if one.variance is not None])
    if not (groups := [group for group in groups if group]):
        return known
    # Imported here because it takes longer to load than all the models together.
    from scipy.special import stdtrit

    taken = [float(ranges.fitted)]
    scales = [sum(data.series[at].relative for at in group) for group in groups]
    if len(groups[0]) < len(data.series):
        rows = directions(data, ranges, best)
        leverage = [sum(np.sum(rows[at] ** 2) for at in group) for group in groups]
        taken = np.maximum(np.subtract(leverage, scales), 0).tolist()
    excess = []
    for group, shaping, scale in zip(groups, taken, scales, strict=True):
        count = sum(data.series[at].at.size for at in group)
        # A series whose variance is put too low also gains weight, so its leverage counts twice.
        left = max(count - scale - min(2 * shaping, ranges.fitted), 1)
        excess.append(count / 2 * np.log1p(stdtrit(left, (1 + level) / 2) ** 2 / left) - known)
    # No one quantity can rest on a series by more than its leverage, nor on all by more than 1.
    drop, unshared = known, 1.0
    for more, shaping in sorted(zip(excess, taken, strict=True), reverse=True):
        share = min(shaping, unshared)
        drop, unshared = drop + share * more, unshared - share
    return float(drop)
