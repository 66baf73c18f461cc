"""Fetches Z3 when it is first imported, so that a reader who never needs it never waits for it."""

import io
import sys
import zipfile
from collections.abc import Callable
from typing import Any

_FOLDER = "/z3-solver"


class _Fetcher:
    """A finder that only puts the package in place, for the finders after it."""

    def __init__(self, fetch: Callable[[], Any]) -> None:
        self._fetch = fetch

    def find_spec(self, name: str, *_: object) -> None:
        if name == "z3" and _FOLDER not in sys.path:
            if not (archive := self._fetch()):
                raise ImportError("it could not be fetched from this site", name=name)
            zipfile.ZipFile(io.BytesIO(archive.to_bytes())).extractall(_FOLDER)
            sys.path.append(_FOLDER)


def offer_z3(fetch: Callable[[], Any]) -> None:
    """`fetch` is a JavaScript function that returns the zip's bytes, or nothing."""
    sys.meta_path.insert(0, _Fetcher(fetch))
