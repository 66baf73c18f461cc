"""The life cycle as a graph: which stages lead to which."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from vitalrates._arguments import Array
from vitalrates.models._groups import Indices, groups

Mask = NDArray[np.bool_]


class LifeCycle:
    """The arrows of a matrix, and its **groups**: sets of stages that all lead to one another.

    The eigenvalues of a matrix are those of its groups taken separately.
    """

    def __init__(self, arrows: Mask) -> None:
        # Imported here because it takes longer to load than all the models together.
        from scipy.sparse import csgraph, csr_array

        # Given booleans, each search would first copy the graph as floats.
        self._graph = csr_array(arrows.T, dtype=float)
        self._search = csgraph.breadth_first_order
        self.groups = groups(self._graph)

    def reached_from(self, group: int) -> Indices:
        """Return the stages of a group, and all those that it leads to."""
        return np.sort(self._search(self._graph, self.groups[group][0])[0])

    def leading_to(self, group: int) -> Indices:
        """Return the stages of a group, and all those that lead to it."""
        return np.sort(self._search(self._graph.T, self.groups[group][0])[0])


def life_cycles(stack: Array) -> Iterator[tuple[Indices, LifeCycle]]:
    """Yield each life cycle in a stack, after the positions of the matrices that share it."""
    arrows = stack > 0
    for members in alike(arrows.reshape(len(stack), stack.shape[-1] ** 2)):
        yield members, LifeCycle(arrows[members[0]])


def alike(rows: Mask) -> list[Indices]:
    """Return the positions of the rows, with equal rows together, in order of first appearance."""
    positions: dict[bytes, list[int]] = {}
    for position, row in enumerate(np.packbits(rows, axis=-1)):
        positions.setdefault(row.tobytes(), []).append(position)
    return [np.array(members) for members in positions.values()]


def block(stack: Array, members: Indices, stages: Indices) -> Array:
    """Return the rates among some stages, in some matrices of a stack."""
    return stack[np.ix_(members, stages, stages)]
