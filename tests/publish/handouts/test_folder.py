import json

from tests.support.chapters import NAMES
from vitalrates.cli import main
from vitalrates.publish import sources
from vitalrates.publish.handouts import wheel


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_it_writes_every_chapter_and_a_second_run_changes_nothing(tmp_path, capsys):
    folder = tmp_path / "new" / "class"
    assert main(["notebooks", str(folder)]) == 0
    first = contents(folder)
    others = {"notation.md", "glossary.md", "00-contents.ipynb", wheel.NAME}
    assert set(first) == {f"{name}.ipynb" for name in NAMES} | others
    assert b"| The paper | This book |" in first["notation.md"]
    assert main(["notebooks", str(folder)]) == 0
    assert contents(folder) == first
    assert "Kept" not in capsys.readouterr().out


def test_a_changed_file_is_kept_and_named_while_the_rest_change_edition(tmp_path, capsys):
    main(["notebooks", str(tmp_path)])
    (tmp_path / "primer.ipynb").write_text("my work")
    main(["notebooks", "--student", str(tmp_path)])
    assert (tmp_path / "primer.ipynb").read_text() == "my work"
    assert f"Kept {tmp_path / 'primer.ipynb'}" in capsys.readouterr().out
    assert b"Solution to" not in (tmp_path / "trade-offs.ipynb").read_bytes()


def test_a_student_gets_a_cell_to_work_in_after_each_exercise(tmp_path):
    main(["notebooks", "--student", str(tmp_path)])
    cells = json.loads((tmp_path / "primer.ipynb").read_bytes())["cells"]
    after = [
        cells[i + 1] for i, cell in enumerate(cells) if "**Exercise 1." in "".join(cell["source"])
    ]
    assert len(after) >= 5
    assert {cell["cell_type"] for cell in after} == {"code"}
    assert after[2]["source"].endswith("answer_3 = ...")


def test_it_refuses_a_file_and_the_books_own_sources(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["notebooks", str(tmp_path / "notes")]) == 2
    assert "is a file" in capsys.readouterr().err
    assert main(["notebooks", "--student", str(sources.book_root() / "chapters")]) == 2
    assert "the book's own sources" in capsys.readouterr().err
