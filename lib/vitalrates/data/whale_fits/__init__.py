"""The kills and counts of humpback and gray whales, and our fits of the logistic model to them.

The catches and counts are not ours to distribute. :func:`load` gives only summaries of our results,
too coarse to give back any one year's figure. :func:`fetch` gets the figures themselves from their
authors' repositories on GitHub: the inputs of Zerbini et al. (2019) for the humpback, and those of
the International Whaling Commission's trials for the gray whale. Give its ``path`` to
:func:`humpback` or :func:`gray_whale` to make our results again.
"""

import json
from importlib.resources import files
from typing import Any

from vitalrates.data.whale_fits._files import GrayWhales, Humpbacks, read_gray_whale, read_humpback
from vitalrates.data.whale_fits._records import Records, fetch
from vitalrates.data.whale_fits._results import gray_whale, humpback, humpback_posterior

__all__ = [
    "GrayWhales",
    "Humpbacks",
    "Records",
    "fetch",
    "gray_whale",
    "humpback",
    "humpback_posterior",
    "load",
    "read_gray_whale",
    "read_humpback",
]


def load() -> dict[str, Any]:
    """Return what :func:`humpback` and :func:`gray_whale` gave, under those two names."""
    results: dict[str, Any] = json.loads((files(__name__) / "results.json").read_bytes())
    return results
