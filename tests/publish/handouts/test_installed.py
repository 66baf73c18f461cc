"""The package as a lecturer gets it: in a new environment, with no checkout at hand."""

import ast
import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from urllib.request import urlopen

import pytest

from tests.support.chapters import NAMES, ROOT
from tests.support.driving import served
from tests.support.made_up_book import FIGURES
from vitalrates.publish import sources
from vitalrates.publish.handouts import wheel
from vitalrates.publish.site import downloads

pytestmark = pytest.mark.install

PACKAGED = ["lib", "chapters", "_config.yml", "_toc.yml", "pyproject.toml", "README.md"]
COMMANDS = "Scripts" if sys.platform == "win32" else "bin"
NOT_NEEDED = ("__future__", "pandas", "vitalrates.publish.site", "vitalrates.publish.pdf")


def run(*command, cwd, code=0):
    alone = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    # Most of what pip would compile is never imported, so leave that to the first import.
    alone |= {"PIP_COMPILE": "0", "PYTHONDONTWRITEBYTECODE": ""}
    result = subprocess.run(command, cwd=cwd, env=alone, capture_output=True, encoding="utf-8")
    assert result.returncode == code, result.stdout + result.stderr
    return result


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lecturer")
    venv.create(folder / "env", with_pip=True)
    pins = (ROOT / "requirements.txt").read_text().replace("-e .\n", "")
    (folder / "pins.txt").write_text(pins)
    return folder


def test_a_notebook_from_a_served_site_installs_the_library_and_runs(home, tmp_path, monkeypatch):
    """It comes first, so that the site's wheel is what fills the new environment."""
    python = home / "env" / COMMANDS / "python"
    run(python, "-m", "pip", "uninstall", "--yes", "vitalrates", cwd=home)
    monkeypatch.setenv("PIP_CONSTRAINT", (home / "pins.txt").as_uri())
    site, desk = tmp_path / "served/book", tmp_path / "desk"
    desk.mkdir()

    def download_and_run(address, code):
        for name, content in downloads.files(ROOT, address).items():
            (site / name).parent.mkdir(parents=True, exist_ok=True)
            (site / name).write_bytes(content)
        with urlopen(f"{base}/_sources/chapters/index.ipynb") as response:
            cells = [c["source"] for c in json.load(response)["cells"] if c["cell_type"] == "code"]
        script = "\n".join([*map("".join, cells), "print(logistic.__file__)"])
        (desk / "cells.py").write_text(script, encoding="utf-8")
        return run(python, "cells.py", cwd=desk, code=code)

    with served(site) as base:
        assert "Download its .whl file" in download_and_run("", code=1).stderr.splitlines()[-1]
        said = download_and_run(f"{base}/", code=0).stdout.splitlines()
    assert said[-2].startswith("Installed.")
    assert Path(said[-1]).is_relative_to(home / "env")
    assert "Install" not in run(python, "cells.py", cwd=desk).stdout
    assert run(python.with_name("vitalrates"), "--version", cwd=desk).stdout.strip() in wheel.NAME


@pytest.fixture(scope="module")
def tools(home):
    """The environment's folder of commands, after installing the bare package from its wheel."""
    commands = home / "env" / COMMANDS
    run(sys.executable, "-m", "build", "--outdir", "dist", ROOT, cwd=home)
    (package,) = home.glob("dist/*.whl")
    run(commands / "pip", "uninstall", "--yes", "vitalrates", cwd=home)
    run(commands / "pip", "install", "--constraint", "pins.txt", package, cwd=home)
    shutil.rmtree(home / "dist")
    return commands


def test_the_bare_package_verifies_without_sphinx_or_jupyter(tools, tmp_path):
    listed = json.loads(run(tools / "pip", "list", "--format", "json", cwd=tmp_path).stdout)
    names = {package["name"].lower().replace("_", "-") for package in listed}
    assert not names & {"sphinx", "jupyter-book", "jupyterlab", "jupyter-core", "ipykernel"}
    entries = json.loads(run(tools / "vitalrates", "verify", "--json", cwd=tmp_path).stdout)
    assert sum(entry["kind"] == "cell" for entry in entries) >= 76 + 158


def files(package):
    found = (path for path in package.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(package): path.read_bytes() for path in found if path.is_file()}


@pytest.fixture(scope="module")
def installed(tools, home):
    script = "import vitalrates; print(*vitalrates.__path__)"
    folder = Path(run(tools / "python", "-c", script, cwd=home).stdout.strip())
    assert folder.is_relative_to(tools.parent)
    return folder


def test_the_package_holds_every_file_of_the_library(installed):
    ours, theirs = files(ROOT / "lib/vitalrates"), files(installed)
    assert [name for name in ours if theirs.get(name) != ours[name]] == []


def test_a_git_url_installs_just_what_the_wheel_does(tools, installed, tmp_path):
    source, target = tmp_path / "source", tmp_path / "target"
    source.mkdir()
    for name in PACKAGED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        run("git", *step, cwd=source)
    address = f"git+{source.as_uri()}"
    run(tools / "pip", "install", "--no-deps", "--target", target, address, cwd=tmp_path)
    assert files(target / "vitalrates") == files(installed)
    for name in ("METADATA", "entry_points.txt"):
        from_git, from_wheel = (
            next(top.glob(f"vitalrates-*/{name}")) for top in (target, installed.parent)
        )
        assert from_git.read_bytes() == from_wheel.read_bytes()


def builds(path):
    """Whether the module serves only the builds, which need the extra `book`."""
    parts = path.relative_to(ROOT / "lib/vitalrates").parts
    return parts[0] == "publish" and parts[1] != "handouts"


def test_it_brings_all_that_the_chapters_and_the_library_import(tools, tmp_path):
    """Imports within functions too, which running a chapter might not reach."""
    run(tools / "vitalrates", "notebooks", "class", cwd=tmp_path)
    assert (tmp_path / "class" / wheel.NAME).read_bytes() == wheel.packed(ROOT)
    chapters = list((tmp_path / "class").glob("*.ipynb"))
    assert {path.stem for path in chapters} == {*NAMES, "00-contents"}
    cells = [cell for path in chapters for cell in sources.load(path)["cells"]]
    code = [sources.text(cell) for cell in cells if cell["cell_type"] == "code"]
    library = (ROOT / "lib/vitalrates").rglob("*.py")
    code += [path.read_text(encoding="utf-8") for path in library if not builds(path)]
    imports = {
        ast.unparse(node)
        for source in code
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    needed = [line for line in sorted(imports) if not line.split()[1].startswith(NOT_NEEDED)]
    assert "import numpy as np" in needed
    (tmp_path / "imports.py").write_text("\n".join([*needed, FIGURES]), encoding="utf-8")
    run(tools / "python", "imports.py", cwd=tmp_path)


@pytest.mark.parametrize(("command", "extra"), [("book", "book"), ("pdf", "book"), ("lab", "lab")])
def test_a_command_without_its_extra_names_it(tools, tmp_path, command, extra):
    said = run(tools / "vitalrates", command, "out", cwd=tmp_path, code=2).stderr
    assert f"vitalrates[{extra}]" in said
    asked = said.partition("pip install")[2]
    assert '"jupyter' in asked and "vitalrates" not in asked
    assert list(tmp_path.iterdir()) == []
