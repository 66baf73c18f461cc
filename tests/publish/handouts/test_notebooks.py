"""Notebooks that leave the book, as nbconvert's renderer shows them."""

import json
import re
from functools import cache

import nbformat
import pytest
from bs4 import BeautifulSoup, SoupStrainer
from nbconvert.filters import markdown2html

from tests.support.chapters import NAMES, ROOT
from vitalrates.publish import sources
from vitalrates.publish.handouts import notebooks
from vitalrates.publish.handouts.plain_markdown import Page
from vitalrates.publish.handouts.student_edition import for_students
from vitalrates.publish.questions import SOLUTION_HEADING

ADDRESS = "https://example.org/book/"
MATHS = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.DOTALL)
EXERCISE = r"""
````{exercise} A *hard* one
:label: hard
Show that

\begin{equation*}
a > % A remark.
b_1 * c_2 \tag{3}
\end{equation*}
holds.

```{hint}
:class: dropdown
Try $x_1 < y_2$.
```
````
After.
"""
# Most cells are the same in every edition.
as_html = cache(markdown2html)
edition = cache(notebooks.files)


def rendered(markdown):
    return BeautifulSoup(as_html(markdown), "html.parser")


def files(student=False, address="", together=True):
    return edition(ROOT, address, student=student, together=together)


def shown_page(name, content, only=None):
    if name.endswith(".ipynb"):
        cells = json.loads(content)["cells"]
        html = "".join(as_html(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    else:
        html = as_html(content.decode())
    return BeautifulSoup(html, "html.parser", parse_only=only)


@cache
def anchors_by_page():
    return {
        name: {place["id"] for place in shown_page(name, content).select("[id]")}
        for name, content in files().items()
    }


def code(notebook):
    return [sources.text(cell) for cell in notebook["cells"] if cell["cell_type"] == "code"]


def test_an_exercise_keeps_its_number_its_maths_and_its_folded_hint():
    page = Page("made-up", chapter=5)
    page.plain("```{exercise}\nOne.\n```\n\n:::{prf:theorem}\nTrue.\n:::")
    shown = rendered(page.plain(EXERCISE))
    assert shown.select_one("#hard")
    assert shown.blockquote.strong.text == "Exercise 5.2 (A hard one)"
    assert r"$$\begin{equation*} a > b_1 * c_2 \tag{3} \end{equation*}$$" in shown.blockquote.text
    assert "holds." in shown.blockquote.text
    assert shown.blockquote.details.text.split() == ["Hint", "Try", "$x_1", "<", "y_2$."]
    assert "After." in shown.text and "After." not in shown.blockquote.text


def test_headings_labels_and_definitions_are_rewritten_but_code_is_not():
    listing = "```text\n(label)=\n## Not a heading\n```"
    myst = f"# T\n\n(a)=\n## A\n\n### B\n\n## C\n\n{listing}\n\nOne\n: 1\n\nTwo\n: 2"
    plain = Page("made-up", chapter=2).plain(myst)
    shown = rendered(plain)
    assert [h.contents[0] for h in shown.select("h1, h2, h3")] == [
        "2. T",
        "2.1. A",
        "2.1.1. B",
        "2.2. C",
    ]
    assert listing in plain
    assert shown.select_one("a#a")
    assert [p.text.split() for p in shown.select("p:has(strong)")] == [["One", "1"], ["Two", "2"]]


@pytest.mark.parametrize(
    ("myst", "cause"),
    [
        ("```{margin}\nAside.\n```", "directive {margin}"),
        ("````{note}\n:::{card}\nInner.\n:::\n````", "directive {card}"),
        ("See {eq}`one`.", "role {eq}"),
    ],
)
def test_what_has_no_plain_form_is_refused_by_name(myst, cause):
    with pytest.raises(ValueError, match=f"made-up: the {cause}"):
        Page("made-up").plain(myst)


@pytest.mark.parametrize("student", [False, True])
def test_no_myst_or_loose_tex_is_left_on_any_page(student):
    for name, content in files(student=student).items():
        page = shown_page(name, content)
        listings = "".join(pre.text for pre in page.select("pre"))
        assert not re.search(r"\\begin|:label:|:class:", listings), name
        for listing in page.select("pre, code"):
            listing.decompose()
        markup = re.compile(r"\\[a-z]|\)=|```|:::|\*\*|\]\(|\$|\{[a-z:]+\}|^:|^>")
        assert list(filter(markup.search, MATHS.sub("x", page.text).split("\n"))) == [], name


@pytest.mark.parametrize("address", ["", ADDRESS])
@pytest.mark.parametrize("together", [True, False])
def test_every_link_leads_to_a_file_and_its_anchor_or_to_the_site(address, together):
    site = {f"{ADDRESS}chapters/{p.stem}.html": None for p in sources.pages(ROOT)}
    targets = anchors_by_page() | site
    for name, content in files(address=address, together=together).items():
        links = shown_page(name, content, only=SoupStrainer("a"))
        for link in links.select("a[href]:not(.anchor-link)"):
            file, _, label = link["href"].partition("#")
            if not file.startswith("http") or file.startswith(ADDRESS):
                anchors = targets[file or name]
                assert not label or anchors is None or label in anchors, (name, label)
                if address and file and not together:
                    assert file.startswith(ADDRESS)


@pytest.mark.parametrize("name", NAMES)
def test_solutions_are_folded_and_the_same_code_runs_in_the_same_order(name):
    written = sources.load(ROOT / f"chapters/{name}.ipynb")
    full, student = (json.loads(files(student=s)[f"{name}.ipynb"]) for s in (False, True))
    for notebook, source in ((full, written), (student, for_students(written))):
        nbformat.validate(notebook)
        assert len({cell["id"] for cell in notebook["cells"]}) == len(notebook["cells"])
        assert "_get_vitalrates(" in notebook["cells"][0]["source"]
        title = r"^# (Figure|Explorer)[ .\d]*:"
        ours, theirs = ([re.sub(title, "", text) for text in code(n)] for n in (notebook, source))
        assert ours[1:] == theirs
    solutions = [cell for cell in full["cells"] if sources.tagged(cell, "solution")]
    folds = [rendered(cell["source"]) for cell in solutions if cell["cell_type"] == "markdown"]
    assert len(folds) == sources.prose(written).count(SOLUTION_HEADING)
    assert all(fold.text.strip() == fold.details.text.strip() for fold in folds)
    names = [cell["id"] for cell in full["cells"]]
    for cell in solutions:
        assert cell["cell_type"] != "code" or names.index(cell["id"]) > names.index(
            "solutions-code"
        )
    assert "Solution to" not in sources.prose(student)


def test_the_contents_come_first_and_list_the_chapters_in_order():
    first = shown_page(*min(files().items()))
    rows = [row.select("td") for row in first.select("tbody tr")]
    assert [title.a["href"] for _, title, _ in rows][: len(NAMES)] == [f"{n}.ipynb" for n in NAMES]
    assert [(number.text, file.text) for number, _, file in rows[:2]] == [
        ("", "index.ipynb"),
        ("1", "primer.ipynb"),
    ]
