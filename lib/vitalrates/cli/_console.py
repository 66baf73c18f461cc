"""Writing to the terminal."""

import sys


def say(line: str) -> None:
    # A Windows console or pipe may have no way to write λ.
    encoding = sys.stdout.encoding or "utf-8"
    print(line.encode(encoding, "replace").decode(encoding), flush=True)
