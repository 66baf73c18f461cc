"""The commands that hand out, open and build the book."""

import argparse
import os
import subprocess
import sys
from importlib.util import find_spec

from vitalrates.cli._console import say

_EXTRAS = {
    "book": ("jupyter_book", "sphinx_exercise", "sphinx_proof", "vl_convert"),
    "homework": ("nbgrader",),
    "lab": ("jupyterlab", "jupyterlab_myst"),
}
_LONG_SEED = 10**9


def notebooks(options: argparse.Namespace) -> int:
    from vitalrates.publish.handouts.folder import write_notebooks
    from vitalrates.publish.handouts.navigation import CONTENTS

    kept = write_notebooks(options.folder, student=options.student, address=options.address)
    for path in kept:
        say(f"Kept {path}, which has been changed. Move it away to get a fresh copy.")
    edition = "without their solutions " if options.student else ""
    say(f"The {'other ' if kept else ''}chapters are {edition}in {options.folder}.")
    say(f'Open them with: vitalrates lab "{options.folder}"')
    say(f"{CONTENTS} lists them in order.")
    return 0


def homework(options: argparse.Namespace) -> int:
    from vitalrates.publish.homework.course import write_course

    for path in write_course(options.folder, options.seed):
        say(f"Kept {path}, which differs from ours. Move it away to get a fresh copy.")
    say(f"The course is in {options.folder}. It holds the answers, so keep it to yourself.")
    if abs(options.seed) < _LONG_SEED:
        say("A seed of under ten digits can be found from a sheet, by trying each in turn.")
    say("In that folder, make the first sheet for students with:")
    say("nbgrader generate_assignment class-01")
    if advice := _how_to_get("homework"):
        say(f"That {advice}")
    return 0


def lab(options: argparse.Namespace) -> int:
    _require_extra("lab")
    if not options.folder.is_dir():
        raise ValueError(f"{options.folder} is not a folder; `vitalrates notebooks` writes one")
    from vitalrates.publish.handouts import notebooks as handed_out

    if handed_out.found_in(options.folder):
        # Plain notebooks do not need jupyterlab-myst, which leaves the maths in a fold as TeX.
        paths = [str(handed_out.WITHOUT_MYST), os.getenv("JUPYTER_CONFIG_PATH")]
        os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    command = [sys.executable, "-m", "jupyterlab", str(options.folder.resolve())]
    try:
        return subprocess.call([*command, *options.for_jupyter])
    except KeyboardInterrupt:
        return 0


def book(options: argparse.Namespace) -> int:
    _require_extra("book")
    from vitalrates.publish.site.build import build_site

    build_site(
        options.folder,
        say,
        cache=options.cache,
        address=options.address,
        repository=options.repository,
        draft=options.draft,
        complete=options.complete,
    )
    say(f"Open {(options.folder / 'index.html').resolve().as_uri()}")
    return 0


def pdf(options: argparse.Namespace) -> int:
    _require_extra("book")
    from vitalrates.publish.pdf.build import build_pdf

    build_pdf(options.file, say, options.cache)
    say(f"Open {options.file.resolve()}")
    return 0


def _require_extra(extra: str) -> None:
    if advice := _how_to_get(extra):
        raise ValueError(f"this command {advice}")


def _how_to_get(extra: str) -> str:
    """Return the advice for an extra that is missing, or else nothing."""
    if all(map(find_spec, _EXTRAS[extra])):
        return ""
    from vitalrates.publish.handouts.wheel import requirements

    # Each by its own name, since the name vitalrates is not ours on PyPI.
    needs = " ".join(f'"{need}"' for need in requirements(extra))
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return (
        f"needs the packages of vitalrates[{extra}]. Install them with:\n"
        f"{python} -m pip install {needs}"
    )
