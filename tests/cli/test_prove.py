"""``vitalrates prove``, its JSON and its report."""

import hashlib
import json
import os
import subprocess
import sys

import pytest
import sympy
from bs4 import BeautifulSoup

import vitalrates
from vitalrates.cli import main

TRUE = "# Survival\ngiven 0 < S < 1\nS² < S\n"
MIXED = TRUE + "S > 1/2\nsum(1/k, k, 1, inf) = S\n"


@pytest.fixture
def prove(tmp_path):
    def run(text, *flags):
        (tmp_path / "working.txt").write_text(text, encoding="utf-8")
        return main(["prove", str(tmp_path / "working.txt"), *map(str, flags)])

    return run


def test_the_exit_code_says_whether_all_is_proved(prove, capsys):
    assert prove(TRUE) == 0
    assert "The claim is proved." in capsys.readouterr().out
    assert prove(TRUE + "S > 1/2") == prove(TRUE + "sum(1/k, k, 1, inf) = S") == 1
    assert prove(TRUE + "S > T") == 2
    assert "working.txt: line 4, column 5: no given or let has named T" in capsys.readouterr().err


def test_a_missing_file_or_a_folder_is_an_error(tmp_path):
    assert main(["prove", str(tmp_path / "none.txt")]) == main(["prove", str(tmp_path)]) == 2


def test_the_json_has_an_object_for_each_claim(prove, capsys):
    assert prove(MIXED, "--json") == 1
    lines = json.loads(capsys.readouterr().out)
    found = [(line["line"], line["verdict"]) for line in lines]
    assert found == [(3, "proved"), (4, "refuted"), (5, "undecided")]
    assert (lines[0]["by"], lines[0]["hypotheses"]) == (["SymPy"], ["0 < S < 1"])
    assert 0 < float(lines[1]["counterexample"]["S"]) <= 0.5


def test_a_pipe_that_cannot_write_greek():
    done = subprocess.run(
        [sys.executable, "-m", "vitalrates", "prove", "-", "--json"],
        input="given λ > 1\nλ > 2".encode("utf-16"),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert done.returncode == 1
    assert list(json.loads(done.stdout)[0]["counterexample"]) == ["λ"]


def test_the_report_stands_alone_and_keeps_prose_as_text(prove, tmp_path):
    prose = '</style></pre><script>alert(1)</script><img src="x"> $\\href{y}{z}$ &amp; {table}'
    text = f"# {prose}\n{MIXED}S = S # {prose}\n"
    assert prove(text, "--html", tmp_path / "report.html") == 1
    page = BeautifulSoup((tmp_path / "report.html").read_text(encoding="utf-8"), "html.parser")
    assert not page.select("script, img, link, iframe, [src], [href]")
    assert "url(" not in page.style.string
    assert [p.get_text() for p in page.select(".vr-prose")] == [prose, "Survival", prose]
    assert page.pre.get_text() + "\n" == text
    words = page.main.get_text()
    for sign in (hashlib.sha256(text.encode()).hexdigest(), "Line 3: given 0 < S < 1"):
        assert sign in words
    assert f"vitalrates {vitalrates.__version__}, SymPy {sympy.__version__}" in words
    assert len(page.select(".vr-proved-step")) == 2 and page.select(".vr-refuted-step mfrac")


def test_a_report_replaces_only_an_untouched_report(prove, tmp_path, capsys):
    report = tmp_path / "report.html"
    assert prove(MIXED, "--html", report) == 1
    assert prove(TRUE, "--html", report) == 0
    assert 'refuted-step"' not in report.read_text(encoding="utf-8")
    signed = report.read_bytes().replace(b"<h1>", b"<p>Seen by the committee</p><h1>")
    report.write_bytes(signed)
    for path in (report, tmp_path / "working.txt", tmp_path, tmp_path / "none" / "report.html"):
        assert prove(TRUE, "--html", path) == 2
    assert report.read_bytes() == signed
    assert (tmp_path / "working.txt").read_text(encoding="utf-8") == TRUE
    assert "choose another name" in capsys.readouterr().err
