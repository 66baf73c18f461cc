"""The command ``verify``."""

from __future__ import annotations

import argparse
import json
import multiprocessing
import os
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TYPE_CHECKING

from vitalrates.cli._console import say

if TYPE_CHECKING:
    from vitalrates.checks import Entry, Paper


def verify(options: argparse.Namespace) -> int:
    from vitalrates import papers

    chosen = [papers.load(options.paper)] if options.paper else papers.in_book_order()
    judged = list(zip(chosen, _side_by_side(chosen), strict=True))
    entries = [entry for _, its_entries in judged for entry in its_entries]
    if not options.json:
        for lines in (_summary_lines, _detail_lines):
            for paper, its_entries in judged:
                for line in lines(paper, its_entries):
                    say(line)
    changed = [entry for entry in entries if not entry.as_recorded]
    if options.json:
        print(json.dumps([entry.to_json() for entry in entries], indent=1, allow_nan=False))
    elif not changed:
        both = sum(entry.provers == ("SymPy", "Z3") for entry in entries)
        say(f"SymPy and Z3 each prove every algebraic step of {both} of the entries.")
        say(f"All {len(entries)} verdicts are the recorded ones.")
    for entry in changed:
        found = entry.failure or f"recorded as {entry.recorded}, now {entry.verdict}. {entry.note}"
        print(f"FAILED {entry.paper}, {entry.where}: {found}", file=sys.stderr)
    return 1 if changed else 0


def _side_by_side(chosen: Sequence[Paper]) -> list[list[Entry]]:
    """Judge the papers on every core, where a process can be copied with all that it has loaded."""
    if len(chosen) == 1 or sys.platform != "linux":
        return [paper.judge() for paper in chosen]
    workers = min(len(chosen), os.cpu_count() or 1)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) as pool:
        return list(pool.map(_judged, [paper.key for paper in chosen]))


def _judged(key: str) -> list[Entry]:
    from vitalrates import papers

    return papers.load(key).judge()


def _summary_lines(paper: Paper, entries: Sequence[Entry]) -> Iterator[str]:
    from vitalrates.checks import summarise

    summary = summarise(paper, entries)
    if summary.standing or summary.of_substance or summary.minor:
        yield textwrap.fill(f"{paper.label}. {summary.standing}", 96, subsequent_indent="    ")
        for finding in summary.of_substance:
            yield textwrap.fill(
                finding, 96, initial_indent="  Of substance: ", subsequent_indent="    "
            )
        if not summary.of_substance:
            yield "  No finding of substance."
        if summary.minor:
            yield f"  {summary.minor_in_words}."
        yield ""


def _detail_lines(paper: Paper, entries: Sequence[Entry]) -> Iterator[str]:
    tally = Counter(entry.verdict for entry in entries).most_common()
    yield f"{paper.key}: " + ", ".join(f"{n} {verdict}" for verdict, n in tally)
    for entry in entries:
        if entry.verdict in ("differs", "unchecked"):
            verdict = f"differs ({entry.cause})" if entry.cause else entry.verdict
            yield f"  {verdict:<19}  {entry.where}: {entry.note}"
