import subprocess
import sys

import nbformat
import pytest

from vitalrates.cli import _publish, main

SEED = "58203917746"


def write(folder, seed=SEED):
    return main(["homework", str(folder), "--seed", seed])


def contents(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_another_process_writes_the_same_course_without_sphinx_or_nbgrader(tmp_path):
    assert write(tmp_path / "here") == 0
    script = "import sys; from vitalrates.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "homework", tmp_path / "there", "--seed", SEED]
    loaded = set(subprocess.check_output(command, text=True).splitlines()[-1].split())
    assert not loaded & {"sphinx", "nbgrader", "nbformat", "sympy"}
    assert contents(tmp_path / "here") == contents(tmp_path / "there")
    notebooks = list(tmp_path.glob("here/source/*/*.ipynb"))
    assert len(notebooks) == 12
    for path in notebooks:
        nbformat.validate(nbformat.read(path, nbformat.NO_CONVERT))


def test_a_lecturers_changes_are_kept_and_named_and_a_lost_sheet_comes_back(tmp_path, capsys):
    write(tmp_path)
    (tmp_path / "nbgrader_config.py").write_text("# Mine")
    (tmp_path / "source/class-03/class-03.ipynb").write_text("{}")
    before = contents(tmp_path)
    (tmp_path / "source/class-04/class-04.ipynb").unlink()
    assert write(tmp_path) == 0
    assert contents(tmp_path) == before
    kept = [line for line in capsys.readouterr().out.splitlines() if line.startswith("Kept")]
    assert len(kept) == 2 and "nbgrader_config.py" in kept[0] and "class-03" in kept[1]


def test_a_course_is_not_mixed_with_another_seeds(tmp_path, capsys):
    (tmp_path / "seed.txt").write_text("7\n")
    assert write(tmp_path) == 2
    assert "another seed" in capsys.readouterr().err
    assert list(contents(tmp_path)) == ["seed.txt"]


def test_a_file_is_no_folder(tmp_path, capsys):
    (tmp_path / "course").write_text("Mine")
    assert write(tmp_path / "course") == 2
    assert "is a file" in capsys.readouterr().err


@pytest.mark.parametrize("seed", [[], ["--seed", "autumn"]])
def test_there_is_no_default_seed(tmp_path, seed):
    with pytest.raises(SystemExit, match="2"):
        main(["homework", str(tmp_path), *seed])


def test_it_says_when_the_seed_is_short_or_nbgrader_is_missing(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(_publish, "find_spec", lambda name: None)
    assert write(tmp_path, "2027") == 0
    said = capsys.readouterr().out
    assert "under ten digits" in said
    assert "vitalrates[homework]" in said and 'pip install "nbgrader>=' in said
