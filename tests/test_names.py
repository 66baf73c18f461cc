"""The public names are the same for Python, for a type checker and for an editor."""

import os
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import vitalrates

PACKAGE = Path(vitalrates.__file__).parent
WAYS_IN = [
    ("from vitalrates import {0}", "{0}"),
    ("from vitalrates.models import {0}", "{0}"),
    ("import vitalrates.{0}", "vitalrates.{0}"),
    ("import vitalrates", "vitalrates.{0}"),
]


@pytest.mark.parametrize("name", vitalrates.MODELS)
def test_a_model_has_a_short_name_that_is_written_out(name):
    model = import_module(f"vitalrates.models.{name}")
    assert import_module(f"vitalrates.{name}") is getattr(vitalrates, name) is model
    assert name in vitalrates.__all__
    assert f"from vitalrates.models.{name} import *" in (PACKAGE / f"{name}.pyi").read_text()


def test_an_unknown_name_is_an_error():
    assert not hasattr(vitalrates, "logistics")
    assert not hasattr(vitalrates.logistic, "mnpll")
    with pytest.raises(ModuleNotFoundError):
        import_module("vitalrates.logistics")


def test_the_version_is_the_projects():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    assert vitalrates.__version__ == project["project"]["version"]


@pytest.mark.parametrize(
    ("module", "unloaded"),
    [("vitalrates.checks", {"numpy"}), ("vitalrates.logistic", {"sympy", "matplotlib", "pandas"})],
)
def test_an_import_loads_only_what_it_needs(module, unloaded):
    script = f"import sys, {module}; print(*sys.modules)"
    assert not unloaded & set(
        subprocess.check_output([sys.executable, "-c", script]).decode().split()
    )


def test_mypy_accepts_every_public_name_and_no_misspelt_one(tmp_path):
    for number, (statement, prefix) in enumerate(WAYS_IN):
        lines = ["from vitalrates.logistic import mnpl", "mnpl(0.04, 2)"]
        for name in vitalrates.MODELS:
            lines.append(statement.format(name))
            lines += [f"{prefix.format(name)}.{part}" for part in getattr(vitalrates, name).__all__]
        lines.append(f"{prefix.format('logistic')}.mnpll")
        (tmp_path / f"way_{number}.py").write_text("\n".join(lines))
    # mypy finds an installed package by itself, and refuses to be shown it.
    path = "" if PACKAGE.parent.name == "site-packages" else str(PACKAGE.parent)
    said = subprocess.run(
        [sys.executable, "-m", "mypy", "--follow-imports=silent", "--no-error-summary", "."],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": path},
        capture_output=True,
        text=True,
    ).stdout.splitlines()
    assert ['no attribute "mnpll"' in line for line in said] == [True] * len(WAYS_IN), said


@pytest.mark.parametrize(("statement", "prefix"), WAYS_IN)
def test_an_editor_completes_a_models_names(statement, prefix):
    # IPython's completer, which comes with JupyterLab.
    import jedi

    script = jedi.Script(
        f"{statement}\n{prefix}.".format("logistic"),
        project=jedi.Project(PACKAGE.parent),
        environment=jedi.InterpreterEnvironment(),
    )
    assert set(vitalrates.logistic.__all__) <= {found.name for found in script.complete()}
