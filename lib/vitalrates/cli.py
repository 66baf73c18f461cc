"""The ``vitalrates`` command."""

from __future__ import annotations

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from vitalrates import __version__

if TYPE_CHECKING:
    from vitalrates.checks import Entry, Paper

_EXTRAS = {
    "book": ("jupyter_book", "sphinx_exercise", "sphinx_proof", "vl_convert"),
    "lab": ("jupyterlab", "jupyterlab_myst"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Return 0 on success, 1 if a check does not pass, and 2 on an error."""
    parser = _parser()
    options, unknown = parser.parse_known_args(arguments)
    if unknown and options.run is not _lab:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    options.for_jupyter = unknown
    try:
        return options.run(options)
    except (ValueError, OSError) as error:
        print(f"vitalrates: {error}", file=sys.stderr)
        return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vitalrates", description="Check, hand out and build the book Vital Rates."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    verify = commands.add_parser("verify", help="judge every claim and table cell afresh")
    verify.add_argument("paper", nargs="?", metavar="PAPER", help="one paper, such as jensen1974")
    verify.add_argument("--json", action="store_true", help="print every entry as JSON")
    verify.set_defaults(run=_verify)

    prove = commands.add_parser("prove", help="judge each line of a derivation")
    prove.add_argument("file", type=Path, metavar="FILE", help="plain text; - is standard input")
    prove.add_argument("--json", action="store_true", help="print each claim's verdict as JSON")
    prove.add_argument(
        "--html", type=Path, metavar="REPORT", help="also write a report to this file"
    )
    prove.set_defaults(run=_prove)

    notebooks = commands.add_parser("notebooks", help="write the chapters, ready to run")
    notebooks.add_argument("folder", type=Path, metavar="DIR")
    notebooks.add_argument("--student", action="store_true", help="leave out the solutions")
    notebooks.set_defaults(run=_notebooks)

    lab = commands.add_parser("lab", help="open a folder of chapters in JupyterLab")
    lab.add_argument("folder", type=Path, nargs="?", default=Path(), metavar="DIR")
    lab.set_defaults(run=_lab)

    book = commands.add_parser("book", help="run every chapter and build the site")
    book.add_argument("folder", type=Path, metavar="DIR")
    book.set_defaults(run=_book)

    pdf = commands.add_parser("pdf", help="run every chapter and typeset the book (needs XeLaTeX)")
    pdf.add_argument("file", type=Path, metavar="FILE")
    pdf.set_defaults(run=_pdf)

    for build in (book, pdf):
        build.add_argument(
            "--cache", type=Path, metavar="FOLDER", help="keep outputs here; run only what changed"
        )

    for command in (notebooks, book):
        command.add_argument(
            "--address",
            metavar="URL",
            help="where the site is served, for notebooks to install from and link to "
            "(default: the variable VITALRATES_ADDRESS)",
        )

    inputs = commands.add_parser(
        "yellowtail-inputs", help="compute the yellowtail chapter's inputs from the public data"
    )
    inputs.add_argument("folder", type=Path, metavar="FOLDER")
    inputs.add_argument("out", type=Path, metavar="OUT", help="the JSON file to write")
    inputs.set_defaults(run=_yellowtail_inputs)
    return parser


def _verify(options: argparse.Namespace) -> int:
    from vitalrates import papers

    chosen = [papers.load(options.paper)] if options.paper else papers.in_book_order()
    judged = list(zip(chosen, _side_by_side(chosen), strict=True))
    entries = [entry for _, its_entries in judged for entry in its_entries]
    if not options.json:
        for lines in (_summary_lines, _detail_lines):
            for paper, its_entries in judged:
                for line in lines(paper, its_entries):
                    _say(line)
    changed = [entry for entry in entries if not entry.as_recorded]
    if options.json:
        print(json.dumps([entry.to_json() for entry in entries], indent=1, allow_nan=False))
    elif not changed:
        both = sum(entry.provers == ("SymPy", "Z3") for entry in entries)
        _say(f"SymPy and Z3 each prove every algebraic step of {both} of the entries.")
        _say(f"All {len(entries)} verdicts are the recorded ones.")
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
        return list(pool.map(_judged, range(len(chosen))))


def _judged(place: int) -> list[Entry]:
    from vitalrates import papers

    return papers.in_book_order()[place].judge()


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


def _prove(options: argparse.Namespace) -> int:
    from vitalrates.checks import DerivationError, derivation
    from vitalrates.publish import reports

    if options.html:
        reports.require_room(options.html)
    piped = str(options.file) == "-"
    with nullcontext(sys.stdin.buffer) if piped else options.file.open("rb") as file:
        # More than any derivation may have, so that a vast file is refused unread.
        content = file.read(1_000_000)
    try:
        result = derivation(content)
    except DerivationError as error:
        raise ValueError(f"{'standard input' if piped else options.file}: {error}") from None
    if options.html:
        reports.write(options.html, result.html())
    _say(json.dumps(result.to_json(), indent=1) if options.json else repr(result))
    return 0 if result.proved else 1


def _notebooks(options: argparse.Namespace) -> int:
    from vitalrates.publish.handout import write_notebooks
    from vitalrates.publish.portable import CONTENTS

    kept = write_notebooks(options.folder, student=options.student, address=options.address)
    for path in kept:
        _say(f"Kept {path}, which has been changed. Move it away to get a fresh copy.")
    edition = "without their solutions " if options.student else ""
    _say(f"The {'other ' if kept else ''}chapters are {edition}in {options.folder}.")
    _say(f'Open them with: vitalrates lab "{options.folder}"')
    _say(f"{CONTENTS} lists them in order.")
    return 0


def _lab(options: argparse.Namespace) -> int:
    _require_extra("lab")
    if not options.folder.is_dir():
        raise ValueError(f"{options.folder} is not a folder; `vitalrates notebooks` writes one")
    from vitalrates.publish import portable, sources

    if portable.found_in(options.folder):
        # Plain notebooks do not need jupyterlab-myst, which leaves the maths in a fold as TeX.
        paths = [str(sources.PACKAGE / "publish/without_myst"), os.getenv("JUPYTER_CONFIG_PATH")]
        os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    command = [sys.executable, "-m", "jupyterlab", str(options.folder.resolve())]
    try:
        return subprocess.call([*command, *options.for_jupyter])
    except KeyboardInterrupt:
        return 0


def _book(options: argparse.Namespace) -> int:
    _require_extra("book")
    from vitalrates.publish.build import build_site

    build_site(options.folder, _say, cache=options.cache, address=options.address)
    _say(f"Open {(options.folder / 'index.html').resolve().as_uri()}")
    return 0


def _pdf(options: argparse.Namespace) -> int:
    _require_extra("book")
    from vitalrates.publish.build import build_pdf

    build_pdf(options.file, _say, options.cache)
    _say(f"Open {options.file.resolve()}")
    return 0


def _yellowtail_inputs(options: argparse.Namespace) -> int:
    from vitalrates.data.yellowtail.rebuild import write_inputs

    write_inputs(options.folder, options.out)
    _say(f"Wrote {options.out}")
    return 0


def _require_extra(extra: str) -> None:
    if not all(map(find_spec, _EXTRAS[extra])):
        from vitalrates.publish.wheel import requirements

        # Each by its own name, since the name vitalrates is not ours on PyPI.
        needs = " ".join(f'"{need}"' for need in requirements(extra))
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        raise ValueError(
            f"this command needs the packages of vitalrates[{extra}]. Install them with:\n"
            f"{python} -m pip install {needs}"
        )


def _say(line: str) -> None:
    # A Windows console or pipe may have no way to write λ.
    encoding = sys.stdout.encoding or "utf-8"
    print(line.encode(encoding, "replace").decode(encoding), flush=True)
