"""Population dynamics of whales, dolphins and fish.

Each module of :mod:`vitalrates.models` has a short name, such as ``vitalrates.logistic``, which the
``.pyi`` files show to editors. Modules are loaded on first use, so the models never pay for SymPy
or matplotlib, and the prover runs without NumPy.
"""

import sys
from typing import TYPE_CHECKING

from vitalrates import _aliases

if TYPE_CHECKING:
    from vitalrates import read
    from vitalrates.models import (
        age_density,
        assessment,
        cohort,
        condition,
        fishery,
        gross_rate,
        life_table,
        logistic,
        matrix,
        random_years,
        removals,
        reproductive_potential,
        surveys,
        trade_off,
    )

__version__ = "0.4.0"
__all__ = [
    "age_density",
    "assessment",
    "cohort",
    "condition",
    "fishery",
    "gross_rate",
    "life_table",
    "logistic",
    "matrix",
    "random_years",
    "read",
    "removals",
    "reproductive_potential",
    "surveys",
    "trade_off",
]
MODELS = _aliases.MODELS

sys.meta_path.append(_aliases.Importer())
_aliases.offer_as_attributes(__name__, "read")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
