"""The ledger page opens with the summaries, and the rest can be filtered or unfolded."""

import pytest

from tests.support.driving import visit

ROWS = "#the-entries tbody tr:visible"


@pytest.fixture
def page(browser, base):
    with visit(browser, base, "chapters/ledger.html", maths=False) as page:
        yield page
        assert page.faults == []


def test_it_opens_with_each_papers_standing_and_no_entry(page):
    assert page.locator("article h3").first.inner_text().startswith("Jensen (1974)")
    assert page.locator("strong", has_text="Its conclusions stand").count() == 4
    assert page.locator(ROWS).count() == 0


def test_entries_are_filtered_by_cause_and_by_words(page):
    page.get_by_label("Verdict").select_option("differs: substance")
    assert page.locator(ROWS).count() == 2
    page.get_by_label("Verdict").select_option("differs: slip")
    page.get_by_label("Words").fill("cooke")
    assert page.get_by_role("status").filter(has_text="3 entries match").is_visible()
    page.get_by_label("Basis").select_option("proved")
    assert page.locator(ROWS).count() == 0


def test_argued_entries_can_be_picked_out(page):
    page.get_by_label("Basis").select_option("argued")
    assert page.locator(ROWS).filter(has_text="At most one interior maximum").count() == 1
    assert page.locator(ROWS).filter(has_not_text="(argued)").count() == 0


def test_an_entry_links_to_its_check(page):
    page.get_by_label("Words").fill("Caption of Table 2")
    page.locator(ROWS).get_by_role("link", name="See the check").click()
    assert page.locator(":target").inner_text().startswith("@paper.statement")
    assert "Caption of Table 2" in page.locator(":target + span").inner_text()
