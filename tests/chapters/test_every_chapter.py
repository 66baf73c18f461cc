"""What all chapters have in common."""

import html
import re

import nbformat
import pytest
from ipywidgets import widget_serialization

from tests.support.chapters import NAMES, ROOT
from vitalrates import papers
from vitalrates.answers import Feedback
from vitalrates.display import Explorer
from vitalrates.publish import sources
from vitalrates.publish.handouts.student_edition import for_students
from vitalrates.publish.pages import gathered
from vitalrates.publish.questions import SOLUTION_HEADING

TEACHING = [name for name in NAMES if name not in ("index", "ledger")]


def notebook(name):
    return sources.load(ROOT / "chapters" / f"{name}.ipynb")


def live_widget(explorer):
    view = explorer._repr_mimebundle_()["application/vnd.jupyter.widget-view+json"]
    return widget_serialization["from_json"](f"IPY_MODEL_{view['model_id']}", None)


def tex_in(page):
    """A formula that could not be converted counts too, since it keeps its dollars."""
    return re.findall(r".{0,30}[$\\].{0,30}", html.unescape(re.sub("<[^>]*>", "", page)))


def test_every_chapter_is_in_the_table_of_contents():
    files = {path for path in (ROOT / "chapters").iterdir() if path.suffix in (".ipynb", ".md")}
    assert files == set(sources.pages(ROOT))


@pytest.mark.parametrize("name", NAMES)
def test_a_chapter_is_valid_and_has_no_stored_outputs(name):
    nbformat.validate(notebook(name))
    assert [cell["id"] for cell in notebook(name)["cells"] if cell.get("outputs")] == []


@pytest.mark.parametrize("name", NAMES)
def test_no_equation_is_written_so_that_jupyterlab_numbers_it(name):
    assert "$$" not in sources.prose(notebook(name))


@pytest.mark.parametrize("name", NAMES)
def test_a_chapter_runs_alone_in_a_real_kernel(kernels, name):
    outputs = [o for cell in kernels.live(name).cells for o in cell.get("outputs", [])]
    assert [o.text for o in outputs if o.get("name") == "stderr"] == []
    plain = [o.data["text/plain"] for o in outputs if list(o.get("data", ())) == ["text/plain"]]
    assert [text for text in plain if re.search(r"np\.float|array\(| at 0x|<Figure", text)] == []


@pytest.mark.parametrize("name", NAMES)
def test_no_html_output_holds_tex_which_colab_would_not_typeset(kernels, name):
    outputs = [o for cell in kernels.live(name).cells for o in cell.get("outputs", [])]
    assert tex_in(" ".join(o.get("data", {}).get("text/html", "") for o in outputs)) == []


@pytest.mark.parametrize("name", TEACHING)
def test_a_chapter_has_its_parts(chapter, name):
    book = chapter(name)
    assert book.shown(Explorer)
    assert book.prose.count("{exercise}") == book.prose.count(SOLUTION_HEADING) >= 5
    assert "## Summary" in book.prose
    assert "## Sources" in book.prose


@pytest.mark.parametrize("name", TEACHING)
def test_each_solution_passes_its_check(chapter, name):
    checks = [cell for cell in notebook(name)["cells"] if sources.tagged(cell, "check")]
    feedback = chapter(name).shown(Feedback)
    assert len(feedback) == len(checks) >= 3
    assert [said.message for said in feedback if not said.right] == []


@pytest.mark.parametrize("name", TEACHING)
def test_the_student_edition_runs_and_has_no_answers(chapter, name):
    edition = for_students(notebook(name))
    nbformat.validate(edition)
    assert SOLUTION_HEADING not in sources.prose(edition)
    run_as_a_student = [c for c in notebook(name)["cells"] if not sources.tagged(c, "solution")]
    assert [c for c in edition["cells"] if not c["id"].endswith("-yours")] == run_as_a_student
    told = {said.message.partition(".")[0] for said in chapter(name).unanswered}
    assert told == {"Not answered yet"}


@pytest.mark.parametrize("name", TEACHING)
def test_every_live_slider_changes_its_picture_and_no_explorer_holds_tex(chapter, name):
    for explorer in chapter(name).shown(Explorer):
        *sliders, picture, caption = live_widget(explorer).children
        labels = [text for slider in sliders for text in (slider.description, *slider.options)]
        assert tex_in(" ".join([*labels, picture.value, caption.value])) == []
        for slider in sliders:
            start, before = slider.index, picture.value
            slider.index = 0 if start else len(slider.options) - 1
            assert picture.value != before, slider.description
            slider.index = start


@pytest.mark.parametrize("key", papers.KEYS)
def test_every_ledger_entry_has_its_section(key):
    paper = papers.load(key)
    places = {(claim.chapter or paper.chapter, claim.section) for claim in paper.claims}
    places |= {(paper.chapter, table.section) for table in paper.tables.values()}
    lines = {name: sources.prose(notebook(name)).splitlines() for name in dict(places)}
    assert [(name, label) for name, label in places if f"({label})=" not in lines[name]] == []


def test_a_work_is_cited_in_one_form():
    openings = [work.partition(").")[0] for work in gathered.cited_works(ROOT)]
    assert [opening for opening in openings if openings.count(opening) > 1] == []
