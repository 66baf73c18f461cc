"""The command ``prove``. Its report replaces nothing but an earlier one that nobody has changed."""

import argparse
import json
import sys
from contextlib import nullcontext
from pathlib import Path

from vitalrates.cli._console import say
from vitalrates.publish.sources import checksum


def prove(options: argparse.Namespace) -> int:
    from vitalrates.checks import DerivationError, derivation

    if options.html:
        _require_room(options.html)
    piped = str(options.file) == "-"
    with nullcontext(sys.stdin.buffer) if piped else options.file.open("rb") as file:
        # More than any derivation may have, so that a vast file is refused unread.
        content = file.read(1_000_000)
    try:
        result = derivation(content)
    except DerivationError as error:
        raise ValueError(f"{'standard input' if piped else options.file}: {error}") from None
    if options.html:
        _require_room(options.html)
        options.html.write_bytes(_sealed(result.html().encode()))
    say(json.dumps(result.to_json(), indent=1) if options.json else repr(result))
    return 0 if result.proved else 1


def _require_room(path: Path) -> None:
    """Refuse a path that cannot take a report, before the work of making one."""
    if not path.parent.is_dir():
        raise ValueError(f"{path.parent} is not a folder")
    if path.exists():
        content = path.read_bytes() if path.is_file() else b""
        if content != _sealed(content.rpartition(b"<!--")[0]):
            raise ValueError(
                f"{path} exists, and is not a report as we wrote it; choose another name"
            )


def _sealed(content: bytes) -> bytes:
    return content + f"<!-- {checksum(content)} -->\n".encode()
