import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.chapters import ROOT
from tests.support.made_up_book import FIGURES, write_book
from vitalrates.cli import main
from vitalrates.publish.site.build import build_site


@pytest.mark.notebook
def test_without_a_cache_every_build_runs_afresh_and_writes_only_the_site(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.chdir(tmp_path)
    root = write_book(tmp_path / "book", only=("", "import model\nprint(model.RESULT)"))
    written = set(root.rglob("*"))
    progress = []
    for result in ("before", "afterwards"):
        (tmp_path / "model.py").write_text(f"RESULT = 'computed {result}'")
        build_site(tmp_path / "site", progress.append, root)
        assert f"computed {result}" in (tmp_path / "site/chapters/only.html").read_text("utf-8")
    assert any("[1/1] only" in line for line in progress)
    assert set(root.rglob("*")) == written
    assert {path.name for path in tmp_path.iterdir()} == {"book", "model.py", "site"}


@pytest.mark.notebook
def test_markdown_is_read_while_a_notebook_runs_and_its_page_waits(tmp_path, monkeypatch):
    """The notebook cannot end until Sphinx has read the page after it, which imports `sign`."""
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    sign = repr(str(tmp_path / "read"))
    (tmp_path / "sign.py").write_text(f"open({sign}, 'w').close()", encoding="utf-8")
    waits = (
        "import os, time\n"
        "for _ in range(1200):\n"
        f"    time.sleep(0 if os.path.exists({sign}) else 0.1)\n"
        f"print('read meanwhile:', os.path.exists({sign}))"
    )
    root = write_book(tmp_path / "book", a=("", waits), b=("", "1"))
    (root / "chapters/b.ipynb").unlink()
    (root / "chapters/b.md").write_text("# B\n\n```{eval-rst}\n.. automodule:: sign\n```\n")
    build_site(tmp_path / "site", print, root)
    assert "read meanwhile: True" in (tmp_path / "site/chapters/a.html").read_text("utf-8")


@pytest.mark.notebook
def test_plain_jupyter_book_builds_a_checkout(tmp_path, monkeypatch):
    """The real configuration among the checkout's other files, with made-up chapters."""
    link = "from vitalrates.display import Table\nTable(['Where'], [['[Here](only.ipynb#label)']])"
    write_book(tmp_path, only=("(label)=\n## A section", FIGURES), ledger=("", link))
    shutil.copy(ROOT / "chapters/running.md", tmp_path / "chapters")
    with (tmp_path / "_toc.yml").open("a") as contents:
        contents.write("- file: chapters/running\n- file: chapters/card\n")
    (tmp_path / "chapters/card.md").write_text("# Card\n\n```{card}\nText.\n```\n")
    monkeypatch.setenv("VITALRATES_ADDRESS", "https://example.org/book")
    shutil.copy(ROOT / "README.md", tmp_path)
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv/stray.md").write_text("[lost](#nowhere)")
    command = shutil.which("jupyter-book", path=os.path.dirname(sys.executable))
    subprocess.run([command, "build", ".", "--warningiserror"], cwd=tmp_path, check=True)
    site = tmp_path / "_build/html"
    assert not (site / "README.html").exists()
    assert 'href="only.html#label"' in (site / "chapters/ledger.html").read_text(encoding="utf-8")
    page = (site / "chapters/only.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("vr-figure", "vr-frames", "explorer.js", "_images/"))
    assert (site / "_static/vega.js").exists()
    assert "sphinx-design" not in page
    assert "sphinx-design" in (site / "chapters/card.html").read_text(encoding="utf-8")
    running = (site / "chapters/running.html").read_text(encoding="utf-8")
    offered = re.findall(r'href="([^"]+)" download', page + running)
    assert len(offered) >= 6 and all((site / "chapters" / link).is_file() for link in offered)
    assert (
        b'site=\\"https://example.org/book/' in (site / "_sources/chapters/only.ipynb").read_bytes()
    )


@pytest.mark.notebook
@pytest.mark.parametrize(
    ("prose", "code", "cause"),
    [
        ("[lost](#nowhere)", "1", "nowhere"),
        ("", "1 / 0", "ZeroDivisionError"),
        ("", "import warnings; warnings.warn('careful')", "stderr"),
    ],
)
def test_a_warning_or_an_error_stops_the_build_and_writes_nothing(tmp_path, prose, code, cause):
    with pytest.raises(ValueError, match=cause):
        build_site(tmp_path / "site", print, write_book(tmp_path / "book", only=(prose, code)))
    assert not (tmp_path / "site").exists()


def test_other_files_are_never_built_over(tmp_path, capsys):
    mine = tmp_path / "index.html"
    mine.write_text("mine")
    assert [main(["book", str(tmp_path)]), main(["book", str(mine)])] == [2, 2]
    assert main(["pdf", str(mine)]) == 2
    assert mine.read_text() == "mine"
    said = capsys.readouterr().err
    assert all(cause in said for cause in ("holds other files", "is a file", "exists already"))
