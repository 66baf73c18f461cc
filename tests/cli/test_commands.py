import json
import shutil
import subprocess
import sys

import pytest
import sympy as sp

import vitalrates
from tests.support.chapters import ROOT
from vitalrates import papers
from vitalrates.checks import Paper, prove_equal
from vitalrates.cli import main


def test_json_has_the_promised_fields(capsys):
    assert main(["verify", "polacheck1982a", "--json"]) == 0
    entries = json.loads(capsys.readouterr().out)
    assert all({"paper", "where", "kind", "verdict", "note"} <= set(entry) for entry in entries)
    assert {entry["kind"] for entry in entries} == {"equation", "statement", "cell", "extension"}
    cells = [entry for entry in entries if entry["kind"] == "cell"]
    assert len(cells) == 76
    (misprint,) = [cell for cell in cells if cell["verdict"] == "differs"]
    assert (misprint["printed"], round(misprint["computed"], 3)) == (".745", 0.735)


def test_the_summary_counts_verdicts_and_lists_what_differs(capsys):
    assert main(["verify", "polacheck1982a"]) == 0
    said = capsys.readouterr().out
    assert said.startswith("Polacheck (1982a). Its conclusions stand.\n  No finding of substance.")
    assert "differs (copy)" in said
    assert "Our copy reads .745; it is 0.735." in said
    assert "verdicts are the recorded ones" in said


def test_an_unknown_paper_is_an_error_that_lists_the_papers(capsys):
    assert main(["verify", "darwin1859"]) == 2
    assert "jensen1974" in capsys.readouterr().err


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_changed_verdict_fails_the_command(monkeypatch, capsys, flags):
    x = sp.Symbol("x", positive=True)
    paper = Paper("made-up", "Made up", "A test", "none")
    paper.equation("Equation 1", "", formula=3 * x, section="", basis="proved")(
        lambda formula: prove_equal(sp.diff(x**2, x), formula)
    )
    monkeypatch.setattr(papers, "load", lambda key: paper)
    assert main(["verify", "made-up", *flags]) == 1
    assert "Equation 1: recorded as holds, now differs" in capsys.readouterr().err


def test_the_models_load_neither_sympy_nor_matplotlib():
    script = "from vitalrates import *; import sys; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert {f"vitalrates.models.{name}" for name in vitalrates.MODELS} <= loaded
    assert not loaded & {"sympy", "matplotlib", "ipywidgets", "vitalrates.checks"}


def test_only_lab_passes_unknown_options_on(monkeypatch, tmp_path, capsys):
    calls = []
    monkeypatch.setattr(subprocess, "call", lambda command: calls.append(command) or 0)
    assert main(["lab", str(tmp_path), "--port=9000"]) == 0
    assert calls[0][2:] == ["jupyterlab", str(tmp_path.resolve()), "--port=9000"]
    with pytest.raises(SystemExit):
        main(["verify", "--port=9000"])
    assert "unrecognized arguments: --port=9000" in capsys.readouterr().err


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
