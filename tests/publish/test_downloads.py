"""The wheel, the zip, the site's address, and the first cell's choice of what to install."""

import io
import json
import shutil
import subprocess
import sys
import zipfile
from importlib.machinery import ModuleSpec

import pytest

from tests.book.running import NAMES, ROOT
from tests.publish.made_up import write_book
from vitalrates.cli import main
from vitalrates.publish.address import VARIABLE, checked_address
from vitalrates.publish.handouts import install_cell, wheel
from vitalrates.publish.pages import gathered
from vitalrates.publish.site import downloads

SITE = "https://example.org/book/"


def test_the_zip_has_both_editions_the_wheel_and_the_examples():
    files = downloads.files(ROOT, "")
    archive = zipfile.ZipFile(io.BytesIO(files["downloads/vital-rates.zip"]))
    notebooks = {f"{part}/{name}.ipynb" for part in ("student", "with-solutions") for name in NAMES}
    assert notebooks < set(archive.namelist())
    assert b"Solution to" in archive.read("with-solutions/primer.ipynb")
    assert b"Solution to" not in archive.read("student/primer.ipynb")
    for name in (wheel.NAME, "examples/trout.csv"):
        assert archive.read(name) == files[f"downloads/{name}"]


def test_the_wheel_has_the_pages_as_they_are_now_and_not_the_authors_other_files(tmp_path):
    for prose in ("Before.", "Afterwards."):
        write_book(tmp_path, only=(prose, "1"))
        (tmp_path / "chapters/private.csv").write_text("mine")
        packed = zipfile.ZipFile(io.BytesIO(wheel.packed(tmp_path)))
        assert prose.encode() in packed.read("vitalrates/book/chapters/only.ipynb")
    assert [name for name in packed.namelist() if "private" in name or ".pyc" in name] == []
    (metadata,) = [packed.read(name) for name in packed.namelist() if name.endswith("METADATA")]
    assert b"Requires-Dist: jupyterlab>=" in metadata
    assert b"Requires-Dist: vitalrates" not in metadata


@pytest.mark.parametrize(
    "address",
    [
        "example.org/book",
        "file:///srv/book",
        "https://",
        "https://example.org/my book",
        "https://example.org/?page=1",
        "https://me:secret@example.org",
        "https://example.org/index.html",
        'https://example.org/"',
    ],
)
def test_a_bad_address_is_refused_before_anything_is_written(tmp_path, capsys, address):
    for command in ("book", "notebooks"):
        assert main([command, str(tmp_path / "out"), "--address", address]) == 2
        assert "give the folder that the site is served from" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_the_flag_outranks_the_variable_and_reaches_the_notebooks_and_the_page(
    tmp_path, monkeypatch
):
    monkeypatch.setenv(VARIABLE, "http://localhost:8000")
    assert checked_address() == "http://localhost:8000/"
    assert main(["notebooks", str(tmp_path), "--address", SITE.rstrip("/")]) == 0
    first = json.loads((tmp_path / "primer.ipynb").read_bytes())["cells"][0]
    assert first["source"].endswith(f'site="{SITE}")')
    page = (ROOT / "chapters/running.md").read_text(encoding="utf-8")
    assert f"{SITE}downloads/{wheel.NAME}" in gathered.filled(page, ROOT, SITE)


@pytest.mark.parametrize(
    ("installed", "wheels", "site", "asked"),
    [
        ("0.10.0", ["0.11.0"], SITE, None),
        ("0.9.0", ["0.9.0", "0.11.0", "0.10.0"], SITE, "vitalrates-0.11.0-py3-none-any.whl"),
        ("the first release has no version", ["0.9.0"], SITE, f"-r {SITE}downloads/library.txt"),
        ("0.9.0", ["0.9.0"], "", None),
    ],
)
def test_the_first_cell_takes_a_wheel_that_is_new_enough(
    tmp_path, monkeypatch, installed, wheels, site, asked
):
    (tmp_path / "student").mkdir()
    monkeypatch.chdir(tmp_path / "student")
    (tmp_path / "init.py").write_text(f'__version__ = "{installed}"')
    for version in wheels:
        (tmp_path / f"vitalrates-{version}-py3-none-any.whl").touch()
    spec, calls = ModuleSpec("vitalrates", None, origin=str(tmp_path / "init.py")), []
    monkeypatch.setattr("importlib.util.find_spec", lambda name: spec)
    failed = subprocess.CompletedProcess([], 1, "", "No network")
    monkeypatch.setattr(subprocess, "run", lambda command, **_: calls.append(command) or failed)
    if installed == "0.10.0":
        install_cell._get_vitalrates("0.10.0", site)
    else:
        with pytest.raises(ImportError, match="0.10.0 or later. Download its .whl") as error:
            install_cell._get_vitalrates("0.10.0", site)
        assert ("No network" in str(error.value)) == bool(asked)
    assert [" ".join(call).endswith(asked) for call in calls] == [True] * bool(asked)
    assert all(call[0] == sys.executable for call in calls)


def test_lab_switches_myst_off_only_for_plain_notebooks(tmp_path, monkeypatch):
    from jupyterlab_server.config import get_static_page_config

    seen = []
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", "")
    monkeypatch.setattr(subprocess, "call", lambda _: seen.append(get_static_page_config()) or 0)
    main(["notebooks", str(tmp_path / "new")])
    mixed = shutil.copytree(tmp_path / "new", tmp_path / "elsewhere/mixed")
    shutil.copy(ROOT / "chapters/primer.ipynb", mixed)
    for folder in (ROOT / "chapters", mixed, tmp_path):
        assert main(["lab", str(folder)]) == 0
    off = ["jupyterlab-myst" in config.get("disabledExtensions", ()) for config in seen]
    assert off == [False, False, True]
