"""One pass over the years from a trial capacity, for many stocks side by side."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models.logistic._inputs import Selection, blocks, kills_of


class Stocks(NamedTuple):
    """Stocks side by side. `kills` has a row a year, and one column if they all share it."""

    abundance: Array
    r: Array
    z: Array
    before: Array
    kills: Array
    first_depletion: Array

    def only(self, which: Selection) -> "Stocks":
        """Return some of the stocks."""
        abundance, r, z, before = (part[which] for part in self[:4])
        kills = kills_of(self.kills, which)
        return Stocks(abundance, r, z, before, kills, self.first_depletion[which])

    def end(self, capacity: Array, *, rough: bool = False) -> tuple[Array, Array]:
        """Return the last size and its derivative with respect to `capacity`."""
        *_, last = self.years(capacity, rough=rough)
        return last

    def ends(self, capacity: Array, *, rough: bool = False) -> Array:
        """Do as :meth:`end` does, a block of stocks at a time."""
        parts = [self.only(b).end(capacity[b], rough=rough) for b in blocks(capacity.size)]
        return np.concatenate(parts, axis=1)

    def years(self, capacity: Array, *, rough: bool = False) -> Iterator[tuple[Array, Array]]:
        """Yield each size and its derivative, in two arrays that the next year overwrites.

        A stock that runs out goes into debt, which grows at the rate r. Unlike a size of 0, the
        debt tells Newton's method how far it has to go. If `rough`, crowding has seven digits:
        without AVX-512, NumPy's powers in double precision are most of the work.
        """
        size, slope = capacity * self.first_depletion, np.ones_like(capacity) * self.first_depletion
        per_capacity, uncrowded = 1 / capacity, 1 + self.r
        feedback, single_z = self.z * per_capacity, self.z.astype(np.float32)
        floor, zero = np.full_like(capacity, 1e-30), np.zeros_like(capacity)
        # A share that all have in common keeps a shared kill a single number.
        before = self.before[:1] if (self.before == self.before[:1]).all() else self.before
        yield size, slope
        for kill in self.kills:
            depletion = np.maximum(size * per_capacity, floor)
            if rough:
                lost = np.exp(single_z * np.log(depletion.astype(np.float32, copy=False)))
                lost = lost.astype(size.dtype, copy=False)
            else:
                lost = depletion**self.z
            lost *= self.r
            factor = uncrowded - lost
            early = before * kill
            size -= early
            lost *= np.maximum(size, zero)
            lost *= feedback
            lost *= slope / depletion - 1
            slope *= factor
            slope -= lost
            size *= factor
            size -= kill - early
            yield size, slope
