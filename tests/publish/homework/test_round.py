"""A week with the real nbgrader, by the commands on the lecturers' page."""

import csv
import json
import os
import re
import subprocess
import sys
from contextlib import chdir
from importlib.util import find_spec
from pathlib import Path

import pytest
from nbformat import from_dict

from tests.support.chapters import ROOT
from tests.support.needs import missing
from vitalrates.cli import main
from vitalrates.publish import sources
from vitalrates.publish.homework import sheets
from vitalrates.publish.homework.answers import Number
from vitalrates.publish.homework.notebook import source_notebook

pytestmark = pytest.mark.notebook

SEED = 58203917746
PAGE = (ROOT / "chapters/lecturers.md").read_text(encoding="utf-8")
SHEET = "class-01/class-01.ipynb"
# As in conftest.py, this skips an unused part of jsonschema that takes seconds to load.
NBGRADER = """
import runpy, sys
sys.modules["rfc3987_syntax"] = None
runpy.run_module("nbgrader", run_name="__main__")
"""


def on_the_page(opening):
    (line,) = re.findall(rf"^ *({opening}.*)$", PAGE, flags=re.MULTILINE)
    return line.split()


def nbgrader(course, command):
    # nbgrader calls alembic by name, which is why the page has the lecturer activate .venv.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, "-c", NBGRADER, *command[1:]],
        cwd=course,
        env=os.environ | {"PATH": path},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()


def cells(path):
    return {cell["id"]: sources.text(cell) for cell in sources.load(path)["cells"]}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    if not find_spec("nbgrader"):
        missing("nbgrader")
    with chdir(tmp_path_factory.mktemp("lecturer")):
        _, *arguments = on_the_page("vitalrates homework")
        assert main([str(SEED) if word == "N" else word for word in arguments]) == 0
        folder = Path(on_the_page("cd ")[1]).resolve()
    nbgrader(folder, on_the_page("nbgrader generate_assignment"))
    return folder


def hand_in(course, student, work):
    """Submit the released sheet with these cells rewritten. None deletes a cell."""
    notebook = sources.load(course / "release" / SHEET)
    rewritten = [c | {"source": work.get(c["id"], c["source"])} for c in notebook["cells"]]
    notebook["cells"] = [cell for cell in rewritten if cell["source"] is not None]
    path = course / "submitted" / student / SHEET
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(notebook), encoding="utf-8")


@pytest.fixture(scope="module")
def marks(course):
    right = {k: v for k, v in cells(course / "source" / SHEET).items() if k.startswith("answer")}
    warns = "):\n    np.log(np.zeros(1))\n"
    hand_in(course, "right", right | {"answer-3": right["answer-3"].replace("):\n", warns, 1)})
    slips = {
        "answer-2": right["answer-2"] + "\nafter_spawning = 0",
        "answer-4": right["answer-4"] + "\nchoose_gravel = not choose_gravel",
    }
    hand_in(course, "partly", right | slips)
    hand_in(course, "blank", {})
    broken = {
        "stock": "survival = fecundity = None",
        "answer-2": "before_spawning = (",
        "check-2-before_spawning": "pass",
        "check-2-after_spawning": None,
        "answer-3": "def growth_rate(survival, fecundity):\n    return 1.280776",
    }
    hand_in(course, "broken", right | broken)
    for step in ("autograde", "generate_feedback", "export"):
        nbgrader(course, on_the_page(f"nbgrader {step}"))
    with open(course / "grades.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == "class-01"]
    return {row["student_id"]: (float(row["score"]), float(row["max_score"])) for row in rows}


def test_each_submission_gets_the_marks_that_it_should(marks):
    # The written answer's 4 marks wait for the lecturer. Of the broken sheet, problem 1 is right.
    assert marks == {"right": (16, 20), "partly": (12, 20), "blank": (0, 20), "broken": (2, 20)}


def test_feedback_names_the_slip_and_shows_the_scheme(course, marks):
    page = (course / "feedback/partly/class-01/class-01.html").read_text(encoding="utf-8")
    assert re.search(r"AssertionError</span>: after_spawning should be [\d.]+ She turns 2", page)
    assert "One mark for each point" in page
    assert str(SEED) not in page


def test_no_released_sheet_holds_an_answer_a_solution_a_scheme_or_the_seed(course):
    nbgrader(course, ["nbgrader", "generate_assignment", "class-*"])
    from nbgrader.utils import compute_checksum

    for number in sheets.CLASSES:
        (path,) = (course / f"release/class-{number:02}").iterdir()
        sheet, released = sheets.drawn(number, SEED), cells(path)
        text = "\n".join(released.values())
        secrets = [str(SEED), "HIDDEN", "SOLUTION", "SCHEME", "should be"]
        secrets += [f"{a.value:.7g}" for a in sheet.answers if isinstance(a, Number)]
        secrets += [problem.solution.splitlines()[0] for problem in sheet.problems]
        secrets += [" ".join(point.split()) for point in sheet.written.scheme]
        assert [secret for secret in secrets if secret in text] == []
        assert str(SEED) not in path.read_text(encoding="utf-8")
        assert "This stock is made up" in text

        # What is left of the checks is the same in any course, so it cannot reveal an answer.
        other = source_notebook(number, sheets.drawn(number, 1))["cells"]
        for cell in other:
            if cell["id"].startswith("check"):
                assert released[cell["id"]] == cell["source"].partition("\n### BEGIN")[0]
        # Nor is a checksum a seal on the hidden tests: it covers only what the student sees.
        for cell in sources.load(path)["cells"]:
            if "nbgrader" in cell["metadata"]:
                seen = from_dict(cell | {"source": sources.text(cell)})
                assert cell["metadata"]["nbgrader"]["checksum"] == compute_checksum(seen)
