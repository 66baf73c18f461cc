"""The least capacity that outlasts the kills, for one r and start at a time."""

from functools import cache

from vitalrates.models.surveys._likelihood import Evidence
from vitalrates.models.surveys._slices import least_without_kills, surviving_range


class Cliff:
    """Remembers its answers, since an optimiser's next question is close to its last."""

    def __init__(self, data: Evidence, kills: list[float]) -> None:
        self._data, self._kills = data, kills
        self._halves = [(data.before * kill, (1 - data.before) * kill) for kill in kills]
        self._known: dict[tuple[float, float], float] = {}

    def least(self, r: float, start: float) -> float:
        if (r, start) not in self._known:
            self._known[r, start] = self._solved(r, start)
        return self._known[r, start]

    def _solved(self, r: float, start: float) -> float:
        # Imported here because it takes longer to load than all the models together.
        from scipy.optimize import brentq

        if not any(self._kills):
            return least_without_kills(self._data)
        reserve = cache(lambda capacity: self._reserve(r, start, capacity))
        low, high = surviving_range(self._kills, start)
        if self._known:
            (last_r, last_start), last = next(reversed(self._known.items()))
            # The capacity changes about in proportion to start, and by less than r does.
            reach = 1 + 2 * (abs(r - last_r) / (r + last_r + 1e-3) + abs(start / last_start - 1))
            if reserve(last) > 0:
                low, high = (last / reach, last) if reserve(last / reach) <= 0 else (low, last)
            else:
                low, high = (last, last * reach) if reserve(last * reach) > 0 else (last, high)
        if not reserve(high) > 0:
            return high
        if reserve(low) > 0:
            return low
        return float(brentq(reserve, low, high, xtol=1e-14 * low, maxiter=200, disp=False))

    def _reserve(self, r: float, start: float, capacity: float) -> float:
        """Return the last size or debt over all the growth that led to it, which is smooth."""
        size, grown, z, in_debt = start * capacity, 1.0, self._data.z, 1 + min(r, 2)
        for early, late in self._halves:
            factor = 1.0 + r * (1.0 - (size / capacity) ** z) if size > 0.0 else in_debt
            if factor <= 0.0:
                return -capacity
            size = (size - early) * factor - late
            grown *= factor
        return size / grown
