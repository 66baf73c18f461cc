"""The ``vitalrates`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from vitalrates import __version__
from vitalrates.cli import _prove, _publish, _verify
from vitalrates.cli._console import say


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Return 0 on success, 1 if a check does not pass, and 2 on an error."""
    parser = _parser()
    options, unknown = parser.parse_known_args(arguments)
    if unknown and options.run is not _publish.lab:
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
    verify.set_defaults(run=_verify.verify)

    prove = commands.add_parser("prove", help="judge each line of a derivation")
    prove.add_argument("file", type=Path, metavar="FILE", help="plain text; - is standard input")
    prove.add_argument("--json", action="store_true", help="print each claim's verdict as JSON")
    prove.add_argument(
        "--html", type=Path, metavar="REPORT", help="also write a report to this file"
    )
    prove.set_defaults(run=_prove.prove)

    notebooks = commands.add_parser("notebooks", help="write the chapters, ready to run")
    notebooks.add_argument("folder", type=Path, metavar="DIR")
    notebooks.add_argument("--student", action="store_true", help="leave out the solutions")
    notebooks.set_defaults(run=_publish.notebooks)

    homework = commands.add_parser("homework", help="write a course of homework for nbgrader")
    homework.add_argument("folder", type=Path, metavar="DIR")
    homework.add_argument(
        "--seed",
        type=int,
        required=True,
        metavar="N",
        help="a long whole number of your own, which decides the numbers on every sheet",
    )
    homework.set_defaults(run=_publish.homework)

    lab = commands.add_parser("lab", help="open a folder of chapters in JupyterLab")
    lab.add_argument("folder", type=Path, nargs="?", default=Path(), metavar="DIR")
    lab.set_defaults(run=_publish.lab)

    book = commands.add_parser("book", help="run every chapter and build the site")
    book.add_argument("folder", type=Path, metavar="DIR")
    book.add_argument(
        "--repository",
        metavar="OWNER/NAME",
        help="where on GitHub the notebooks will be, for a link to Colab on each chapter "
        "(default: the variable VITALRATES_REPOSITORY)",
    )
    finish = book.add_mutually_exclusive_group()
    finish.add_argument(
        "--draft", action="store_true", help="leave out the PDF and the figures for slides"
    )
    finish.add_argument(
        "--complete", action="store_true", help="fail if any part, such as Run, cannot be had"
    )
    book.set_defaults(run=_publish.book)

    pdf = commands.add_parser("pdf", help="run every chapter and typeset the book (needs XeLaTeX)")
    pdf.add_argument("file", type=Path, metavar="FILE")
    pdf.set_defaults(run=_publish.pdf)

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


def _yellowtail_inputs(options: argparse.Namespace) -> int:
    from vitalrates.data.yellowtail.rebuild import write_inputs

    write_inputs(options.folder, options.out)
    say(f"Wrote {options.out}")
    return 0
