"""The strongly connected components of a life cycle, or of a chain of kinds of year."""

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]


def groups(arrows: object) -> list[Indices]:
    """Return the sets that all lead to one another, in a dense or sparse matrix of 0s and 1s."""
    # Imported here because it takes longer to load than all the models together.
    from scipy.sparse import csgraph

    count, labels = csgraph.connected_components(arrows, connection="strong")
    return sorted((np.flatnonzero(labels == label) for label in range(count)), key=lambda at: at[0])
