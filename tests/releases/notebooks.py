"""The notebooks of each release, with their checks, still run against today's library.

They come from git, which a copy of the project may lack, so only `make test-released` runs this.
"""

import subprocess
from pathlib import PurePosixPath

import nbformat
import pytest

from tests.support.chapters import ROOT
from vitalrates.display.target import LIVE
from vitalrates.publish import sources
from vitalrates.publish.execute import execute

RELEASES = ["d7b1fb2", "2633710"]

pytestmark = pytest.mark.notebook


def git(*arguments):
    result = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    assert result.returncode == 0, f"this needs a clone with the commits {RELEASES} in its history"
    return result.stdout


FILES = [
    (release, file)
    for release in RELEASES
    for file in git("ls-tree", "--name-only", release, "chapters/").decode().split()
    if file.endswith(".ipynb")
]


@pytest.mark.parametrize(("release", "file"), FILES)
def test_a_released_notebook_runs_and_its_solutions_pass_their_checks(release, file, tmp_path):
    path = tmp_path / PurePosixPath(file).name
    path.write_bytes(git("show", f"{release}:{file}"))
    execute(path, LIVE)
    checks = [cell for cell in nbformat.read(path, 4).cells if sources.tagged(cell, "check")]
    said = [cell.outputs[-1].data["text/plain"] for cell in checks]
    assert [message for message in said if not message.startswith("Right")] == []
