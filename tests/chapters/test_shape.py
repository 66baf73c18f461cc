"""Every teaching chapter has the shape that docs/contributing.md describes."""

import re
from itertools import pairwise

import pytest

from tests.support.chapters import ROOT
from vitalrates import papers
from vitalrates.publish import sources

NUMBERS = sources.chapter_numbers(ROOT)
BOOKS = {name: sources.load(ROOT / f"chapters/{name}.ipynb") for name in NUMBERS}
ON_A_PAPER = [paper.chapter for paper in papers.in_book_order()[:5]]


def taught(name):
    return [cell for cell in BOOKS[name]["cells"] if not sources.tagged(cell, "solution")]


def words(name):
    """Solutions, hints, sources and displayed equations are left out. A formula is one word."""
    text = sources.prose({"cells": taught(name)}).partition("\n## Sources\n")[0]
    text = re.sub(r"(?s)```\{hint\}.*?```|\\begin\{equation\*\}.*?\\end\{equation\*\}", "", text)
    text = re.sub(r"\$[^$]+\$", "x", text)
    text = re.sub(r"\]\([^)]*\)|(?m:^(?::\w+:.*|\(\S+\)=)$)|`{3,}\{\S+\}", "", text)
    return sum(bool(re.search(r"\w", word)) for word in text.split())


@pytest.mark.parametrize("name", BOOKS)
def test_a_chapter_is_more_than_a_sketch(name):
    assert words(name) >= 2500


@pytest.mark.parametrize("name", BOOKS)
def test_equations_are_numbered_in_order_and_each_one_cited_exists(name):
    prose = sources.prose(BOOKS[name])
    tags = re.findall(r"\\tag\{(.*?)\}", prose)
    assert tags == [f"{NUMBERS[name]}.{count}" for count in range(1, len(tags) + 1)]
    assert set(re.findall(r"[Ee]quations? (\d+\.\d+)", prose)) <= set(tags)
    assert not re.search(r"(?<!\w)@\w", prose)


@pytest.mark.parametrize("name", BOOKS)
def test_each_explorer_has_a_question_above_and_a_folded_answer_below(name):
    texts = [sources.text(cell) for cell in taught(name)]
    places = [at for at, text in enumerate(texts) if text.startswith("# Explorer:")]
    assert len(places) >= 2
    for at in places:
        assert ":class: try" in texts[at - 1].rpartition("```{")[2], texts[at][:60]
        assert texts[at + 1].startswith("```{admonition} Answer\n:class: dropdown answer")


@pytest.mark.parametrize("name", BOOKS)
def test_a_cell_that_draws_says_so_in_its_first_line(name):
    """The handed-out notebooks number their figures by it."""
    for text in (sources.text(cell) for cell in taught(name) if cell["cell_type"] == "code"):
        draws = len(re.findall(r"\b(?:show|show_fit|Explorer)\(", text))
        assert draws == text.startswith(("# Figure:", "# Explorer:")), text[:80]


@pytest.mark.parametrize("name", ON_A_PAPER)
def test_the_audit_comes_last(name):
    prose = sources.prose(BOOKS[name])
    assert ("Checking the paper", "Exercises") in pairwise(re.findall(r"(?m)^## (.*)", prose))
    assert "our copy reads" not in prose.lower()
    teaching = "".join(map(sources.text, taught(name))).partition("## Checking the paper")[0]
    assert "beside_printed(" not in teaching


@pytest.mark.parametrize("name", BOOKS)
def test_a_chapter_links_to_the_glossary(name):
    terms = re.findall(r"glossary\.md#([\w-]+)", sources.prose(BOOKS[name]))
    assert terms or name == "primer"
