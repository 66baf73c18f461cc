"""The wheel, the zip and the site's address."""

import io
import json
import re
import zipfile

import pytest
from packaging.requirements import Requirement

from tests.support.chapters import NAMES, ROOT
from tests.support.made_up_book import write_book
from vitalrates.cli import main
from vitalrates.publish.address import VARIABLE, checked_address
from vitalrates.publish.handouts import wheel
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
    ("system", "machine", "held_back"),
    [
        ("darwin", "x86_64", {"argon2-cffi-bindings", "nbconvert"}),
        ("win32", "ARM64", {"nbconvert"}),
        ("darwin", "arm64", set()),
    ],
)
def test_the_wheel_and_the_pins_avoid_a_compiler(system, machine, held_back):
    packed = zipfile.ZipFile(io.BytesIO(wheel.packed(ROOT)))
    (metadata,) = [packed.read(name) for name in packed.namelist() if name.endswith("METADATA")]
    pins = re.findall(r"^\w.*", (ROOT / "requirements.txt").read_text(), re.MULTILINE)

    def chosen(lines):
        here = {"sys_platform": system, "platform_machine": machine, "extra": "lab"}
        needs = map(Requirement, lines)
        return {n.name: n.specifier for n in needs if not n.marker or n.marker.evaluate(here)}

    asked, pinned = chosen(re.findall("Requires-Dist: (.*)", metadata.decode())), chosen(pins)
    assert asked.keys() & {"argon2-cffi-bindings", "nbconvert"} == held_back
    assert all(str(pinned[name]).removeprefix("==") in asked[name] for name in held_back)
    assert ("turbohtml" in pinned) == (not held_back)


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
