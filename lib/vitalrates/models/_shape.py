"""The rules for the logistic model's `r` and `z`, each of which is judged with the other."""

import numpy as np
from numpy.typing import ArrayLike

from vitalrates._arguments import Array, entry, first_true
from vitalrates.models._rules import NET_GROWTH, POSITIVE, Arguments, Rule


def _not_zero(name: str, z: Array) -> None:
    if (at := first_true(z == 0)) is not None:
        raise ValueError(
            f"{entry(name, at)} is 0.0; it must be a finite number above 0. For Fox's model, which "
            "is the limit at 0, use a tiny z such as 0.001. His r is then r * z"
        )


SHAPE = Rule((_not_zero, *POSITIVE.checks))


def doubt_growth(r: Array, z: Array) -> None:
    """Warn of an r above 1, unless r * z is not: a small z needs a large r for ordinary growth."""
    if r.max(initial=0) > 1:
        for check in NET_GROWTH.checks:
            check("r", np.where(r * z.max(initial=0) > 1, r, 0))


class WithShape(Arguments):
    """Rules under which `r` is doubted by :func:`doubt_growth`."""

    def each(self, **given: ArrayLike) -> dict[str, Array]:
        """Return the arguments as checked float arrays, each in its own shape."""
        arrays = super().each(**given)
        if "r" in arrays:
            doubt_growth(arrays["r"], arrays.get("z", np.ones(())))
        return arrays
