"""The first cell's choice of what to install."""

import subprocess
import sys
from contextlib import nullcontext
from importlib.machinery import ModuleSpec
from importlib.metadata import Distribution
from types import ModuleType

import pytest

from vitalrates.publish.handouts import install_cell

SITE = "https://example.org/book/"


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


@pytest.mark.parametrize(
    ("written", "restart"),
    [
        ([], False),
        (["unloaded/__init__.py"], False),
        (["loaded/__init__.py"], True),
        (["loaded.py"], True),
    ],
)
def test_a_restart_is_asked_for_only_if_pip_replaced_a_loaded_module(
    tmp_path, monkeypatch, capsys, written, restart
):
    def install(version, files):
        about = tmp_path / f"other-{version}.dist-info"
        about.mkdir()
        (about / "METADATA").write_text(f"Name: other\nVersion: {version}\n")
        (about / "RECORD").write_text("".join(f"{file},,\n" for file in files))
        for file in files:
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).touch()

    def pip(command, **_):
        (tmp_path / "init.py").write_text('__version__ = "0.10.0"')
        install(2, written)
        return subprocess.CompletedProcess(command, 0)

    install(1, ["init.py", "loaded/__init__.py"])
    spec = ModuleSpec("vitalrates", None, origin=str(tmp_path / "init.py"))
    monkeypatch.setattr("importlib.util.find_spec", lambda name: spec)
    monkeypatch.setattr(
        "importlib.metadata.distributions",
        lambda: map(Distribution.at, tmp_path.glob("*.dist-info")),
    )
    monkeypatch.setattr(subprocess, "run", pip)
    monkeypatch.setitem(sys.modules, "loaded", ModuleType("loaded"))
    with pytest.raises(ImportError, match="restart the kernel") if restart else nullcontext():
        install_cell._get_vitalrates("0.10.0", SITE)
    assert ("Installed." in capsys.readouterr().out) != restart
