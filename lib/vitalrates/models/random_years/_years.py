"""The kinds of year, how often each comes, and how one follows another."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, warn
from vitalrates.models._groups import Indices, groups
from vitalrates.models._rules import AMOUNT, POSITIVE, SHARE, Arguments, not_in_per_cent, single
from vitalrates.models._stacks import reordering, year_comes_first

ARGUMENTS = Arguments(
    matrices=AMOUNT.per("stage", "stage"),
    chances=SHARE.per("kind", "kind"),
    start=AMOUNT.per("stage"),
    counted=AMOUNT.per("stage"),
    threshold=POSITIVE,
    precision=POSITIVE.also(single),
)
_ADDS_UP = 1e-6


class Years(NamedTuple):
    """The kinds of year that go on occurring. `transition` is None if years are independent."""

    matrices: Array
    frequency: Array
    transition: Array | None

    def mean(self) -> Array:
        """Return the mean matrix."""
        return np.tensordot(self.frequency, self.matrices, 1)

    def alike(self) -> bool:
        """Say whether every year has the same matrix."""
        return bool((self.matrices == self.matrices[0]).all())

    def draw(self, runs: int, rng: np.random.Generator) -> Iterator[Indices]:
        """Yield each run's kind of year, year after year without end."""
        size, edges = len(self.frequency), _edges(self.frequency)
        while self.transition is None:
            yield edges.searchsorted(rng.random(runs), "right")
        kinds = edges.searchsorted(rng.random(runs), "right")
        # Column j takes up the stretch from j to j + 1, so that one search serves all the runs.
        edges = (_edges(self.transition) + np.arange(size)).T.ravel()
        while True:
            yield kinds
            found = edges.searchsorted(kinds + rng.random(runs), "right") - size * kinds
            kinds = np.minimum(found, size - 1)

    def project(
        self, start: Array, draws: Iterator[Indices]
    ) -> Iterator[tuple[Indices, Array, Array]]:
        """Yield each year's kinds, each run's log growth, and a column of its stages' shares."""
        from scipy.sparse import csr_array

        to, source = np.nonzero(self.matrices.any(axis=0))
        rates = np.ascontiguousarray(self.matrices[:, to, source].T)
        arriving = csr_array(np.arange(len(start))[:, None] == to, dtype=float)
        shares = start[:, None] / start.sum()
        for kinds in draws:
            shares = arriving @ (rates.take(kinds, axis=1) * shares[source])
            total = shares.sum(axis=0)
            shares /= np.where(total > 0, total, 1)
            with np.errstate(divide="ignore"):
                growth = np.log(total)
            yield kinds, growth, shares


def years_of(matrices: ArrayLike, chances: ArrayLike | None) -> Years:
    """Check the two arguments, and leave out the kinds of year whose long-run frequency is 0."""
    stack = ARGUMENTS.each(matrices=matrices)["matrices"]
    if stack.ndim not in (2, 3) or stack.shape[-1] != stack.shape[-2] or not stack.size:
        raise ValueError(
            f"matrices has shape {stack.shape}; it must be one or more square matrices, "
            "with shape (kinds, n, n), so write plain yearly factors as [[[1.5]], [[0.6]]]"
            + reordering("matrices", stack)
        )
    year_comes_first("matrices", stack)
    not_in_per_cent("matrices", stack)
    stack = stack.reshape(-1, *stack.shape[-2:])
    size = len(stack)
    given = ARGUMENTS.each(chances=np.full(size, 1 / size) if chances is None else chances)
    odds = given["chances"]
    if odds.shape == (size,):
        if abs(odds.sum() - 1) > _ADDS_UP:
            raise ValueError(f"chances adds up to {odds.sum():.7g}; it must add up to 1")
        return Years(stack[odds > 0], odds[odds > 0] / odds.sum(), None)
    if odds.shape != (size, size):
        raise ValueError(
            f"chances has shape {odds.shape}; it must be ({size},), with a chance for each matrix, "
            f"or a transition matrix of shape ({size}, {size})"
        )
    transition = _from_column_to_row(odds)
    lasting = _lasting_kinds(transition)
    transition = transition[np.ix_(lasting, lasting)]
    return Years(stack[lasting], _stationary(transition), transition)


def _edges(chances: Array) -> Array:
    running = chances.cumsum(axis=0)
    return running / running[-1]


def _from_column_to_row(chances: Array) -> Array:
    columns, rows = (np.abs(chances.sum(axis) - 1) <= _ADDS_UP for axis in (0, 1))
    if not columns.all():
        if not rows.all():
            at = columns.argmin()
            raise ValueError(
                f"column {at} of chances adds up to {chances[:, at].sum():.7g}; it holds the "
                f"chances of what follows a year of kind {at}, and must add up to 1"
            )
        warn(
            "only the rows of chances add up to 1, so it is read from row to column; "
            "pass its transpose, which reads as a projection matrix does"
        )
        chances = chances.T
    elif rows.all() and np.abs(chances - chances.T).max() > _ADDS_UP:
        warn(
            "both the rows and the columns of chances add up to 1; it is read from column "
            "(this year) to row (next year), so transpose it if you meant the other way"
        )
    return chances / chances.sum(axis=0)


def _lasting_kinds(transition: Array) -> Indices:
    closed = [
        kinds
        for kinds in groups(transition > 0)
        if not np.delete(transition[:, kinds], kinds, 0).any()
    ]
    if len(closed) > 1:
        raise ValueError(
            f"chances has no single stationary distribution: years of kinds {closed[0][0]} and "
            f"{closed[1][0]} never lead to each other, so the long run depends on the first year"
        )
    return closed[0]


def _stationary(transition: Array) -> Array:
    # Built from the chances of leaving, which 1 minus the chance of staying would round away.
    flows = transition - np.diag(np.diag(transition))
    flows -= np.diag(flows.sum(axis=0))
    flows[0] = 1
    return np.linalg.solve(flows, np.eye(len(flows))[0]).clip(min=0)
