"""The ledger's verdicts are the recorded ones, say why they differ, and sum each paper up."""

import re
from dataclasses import replace
from functools import partial

import pytest

from tests.papers.judging import judged
from tests.support.chapters import ROOT
from vitalrates import papers
from vitalrates.checks import Entry, Finding, Paper, require, summarise
from vitalrates.checks.ledger import BASES, CAUSES
from vitalrates.cli import main
from vitalrates.display import paper_summary


@pytest.mark.parametrize("key", papers.KEYS)
def test_fresh_verdicts_are_the_recorded_ones(key):
    assert [entry for entry in judged(key).values() if not entry.as_recorded] == []


@pytest.mark.parametrize("key", papers.KEYS)
def test_what_differs_has_a_cause_and_nothing_else_has(key):
    for entry in judged(key).values():
        assert (entry.to_json().get("cause") in CAUSES) == (entry.verdict == "differs"), entry.where


def test_the_papers_come_in_the_books_order():
    chapters = re.findall(r"file: chapters/(\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
    places = [chapters.index(paper.chapter) for paper in papers.in_book_order()[:5]]
    assert places == sorted(places)
    assert sorted(paper.key for paper in papers.in_book_order()) == papers.KEYS


def test_one_damaged_digit_is_one_finding():
    row = {w: e for w, e in judged("polacheck1982b").items() if ".25, .90, 1.00" in w}
    assert [(e.printed, e.cause) for e in row.values() if e.verdict == "differs"] == [
        ("1.0519", "copy")
    ]


def test_repeats_of_one_slip_are_one_finding():
    summary = summarise(papers.load("polacheck1982a"), list(judged("polacheck1982a").values()))
    (sign,) = (shown for says, shown in summary.minor.items() if "wrong sign" in says)
    assert len(sign) == 3 and not summary.of_substance


def test_a_definition_is_not_called_a_proof():
    counts = {k: [c.basis for c in papers.load(k).claims].count("definition") for k in papers.KEYS}
    wanted = {"cooke2011": 3, "jensen1974": 3, "obrien2014": 5, "polacheck1982a": 4}
    wanted |= {"polacheck1982b": 1}
    assert {key: count for key, count in counts.items() if count} == wanted


@pytest.mark.parametrize("key", papers.KEYS)
def test_each_checked_entry_leads_to_the_line_that_registers_it(key):
    paper = papers.load(key)
    for entry in judged(key).values():
        if entry.verdict == "unchecked":
            assert paper.source(entry) is None
            continue
        module, line = paper.source(entry)
        lines = (ROOT / "lib" / f"{module.replace('.', '/')}.py").read_text("utf-8").splitlines()
        assert lines[line - 1].startswith("@paper.")
        assert entry.where.startswith(lines[line].strip(' ",'))


@pytest.mark.parametrize(
    ("second", "standing"),
    [
        ("true", "Its conclusions stand."),
        ("false", "Conclusions that stand as written: 1 of 2."),
        ("missing", "Its conclusions stand, apart from 1 that we could not check."),
    ],
)
def test_the_standing_follows_from_the_fresh_verdicts(second, standing):
    paper = Paper("key", "Label", "Title", "chapter", conclusions=("first", second))
    register = partial(paper.statement, says="", section="", basis="computed")
    register("first")(lambda: None)
    register("true")(lambda: None)
    register("false")(lambda: require(False, "it fell"))
    register("aside", finding=Finding("slip", "A typo."))(lambda: require(False, "no"))
    paper.unchecked("missing", "", section="", note="")
    summary = summarise(paper, paper.judge())
    assert summary.standing == standing
    assert list(summary.of_substance) == ["Counterexample: it fell."]
    assert summary.minor_in_words == "1 slip of no consequence"
    hedged = summarise(replace(paper, proviso="on our data"), paper.judge())
    assert hedged.standing == f"{standing[:-1]}, on our data."


def test_a_proviso_alone_is_no_standing():
    assert (
        summarise(Paper("key", "Label", "Title", "own", proviso="on our data"), []).standing == ""
    )


def test_the_command_and_the_page_say_that_the_flounder_is_reconstructed(capsys):
    standing = "Its conclusions stand, on our reconstruction, with constant fishing."
    assert main(["verify", "obrien2014"]) == 0
    assert capsys.readouterr().out.splitlines()[0].endswith(standing)
    blocks = paper_summary(papers.load("obrien2014"), list(judged("obrien2014").values()))
    assert f"**{standing}**" in blocks[1].markdown


def test_only_what_changes_a_result_is_of_substance():
    found = [
        (k, e.where) for k in papers.KEYS for e in judged(k).values() if e.cause == "substance"
    ]
    assert found == [
        ("polacheck1982b", "Caption of Table 2"),
        ("polacheck1982b", "Model II, 60 to 100%"),
    ]


@pytest.mark.parametrize("key", papers.KEYS)
def test_an_argued_entry_has_a_note(key):
    for claim in papers.load(key).claims:
        assert claim.basis != "argued" or claim.note, claim.where


def test_the_manual_and_the_filter_list_every_basis():
    manual = (ROOT / "docs/ledger.md").read_text(encoding="utf-8")
    script = (ROOT / "lib/vitalrates/publish/site/static/ledger.js").read_text(encoding="utf-8")
    (offered,) = re.findall(r"const bases = (.*)", script)
    assert [basis for basis in BASES if f"\n| `{basis}` |" not in manual] == []
    assert re.findall(r"\w+", offered) == [basis for basis in BASES if basis != "none"]


def test_a_claim_leads_to_its_papers_chapter_unless_it_names_another():
    paper = Paper("key", "Label", "Title", "own")
    register = partial(paper.extension, says="", section="", basis="computed")
    register("at home")(lambda: None)
    register("away", chapter="other")(lambda: None)
    assert [entry.chapter for entry in paper.judge()] == ["own", "other"]


def test_an_entry_saved_before_causes_existed_still_opens():
    saved = {
        "paper": "key",
        "where": "Table 1, a, x",
        "kind": "cell",
        "verdict": "differs",
        "recorded": "differs",
        "basis": "computed",
        "says": "Says.",
        "note": "Our copy reads 1.5; it is 1.0.",
        "chapter": "chapter",
        "section": "here",
        "printed": "1.5",
        "computed": 1.0,
        "failure": "",
    }
    assert Entry(**saved).to_json() == saved
