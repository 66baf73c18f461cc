import re
import shutil
import subprocess

import pytest

from tests.support.chapters import ROOT
from tests.support.needs import missing
from vitalrates.cli import main
from vitalrates.publish import sources
from vitalrates.publish.pdf.build import typesetting_faults


def test_faults_are_read_from_a_latex_log():
    log = (
        "Overfull \\hbox (0.4pt too wide) in paragraph\nslight\n"
        "Overfull \\hbox (40.0pt too wide) detected at line 7\nclipped\n"
        "Missing character: There is no ✓ in font FreeSerif!\n"
    )
    absent, clipped = typesetting_faults(log)
    assert "✓" in absent
    assert "line 7" in clipped


@pytest.mark.pdf
def test_the_pdf_holds_every_page_with_nothing_clipped(kernels, tmp_path, capsys):
    if not all(map(shutil.which, ("latexmk", "xelatex", "pdftotext"))):
        missing("latexmk, xelatex and pdftotext")
    assert main(["pdf", str(tmp_path / "book.pdf"), "--cache", str(kernels.cache())]) == 0
    assert [line for line in capsys.readouterr().out.splitlines() if "Warning" in line] == []
    extracted = subprocess.check_output(["pdftotext", tmp_path / "book.pdf", "-"], encoding="utf-8")
    text = " ".join(extracted.split())
    prose = [sources.prose(sources.load(path)) for path in sources.notebooks(ROOT)]
    exercises = sum(chapter.count("{exercise}") for chapter in prose)
    book, _, back = text.rpartition("Bibliography")
    assert "Solution to Exercise" not in book
    assert back.count("Solution to Exercise") == exercises
    assert len(re.findall(r"The solution is on page \d+", book)) == exercises
    assert text.count("Shown at") >= 20
