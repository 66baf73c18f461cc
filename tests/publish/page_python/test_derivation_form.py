"""The page "Check a derivation"."""

from contextlib import contextmanager
from urllib.parse import urlencode

import pytest

from tests.support.driving import visit
from vitalrates.publish.page_python import derivation_form

PAGE = "chapters/derivations.html"
MINE = "# Mine: λ & co.\ngiven λ > 1\nλ² > λ\nλ > 2\n"


def editor(page):
    return page.get_by_label("Your derivation")


def status(page):
    return page.locator(".vr-prover [role=status]").inner_text()


def check(page, text=None):
    if text is not None:
        editor(page).fill(text)
    page.get_by_role("button", name="Check", exact=True).click()
    page.locator(".vr-prover .vr-stop").wait_for(state="hidden", timeout=180_000)
    return status(page)


def lines(page, verdict):
    return page.locator(f".vr-{verdict}-step").evaluate_all("all => all.map(e => +e.dataset.line)")


def saved(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_text(encoding="utf-8")


@contextmanager
def opened(browser, base, ending=""):
    with visit(browser, base, PAGE + ending) as page:
        yield page
        # A reload may cancel the icon on its way.
        assert [fault for fault in page.faults if "favicon" not in fault] == []


def test_a_readers_own_text_is_judged_saved_kept_and_linked(browser, base):
    with opened(browser, base) as page:
        fetched = []
        page.context.on("request", lambda request: fetched.append(request.url))
        assert lines(page, "refuted") == [8]
        assert check(page, MINE) == "Of 2 claims: 1 proved, 1 refuted."
        assert (lines(page, "proved"), lines(page, "refuted")) == ([3], [4])
        assert page.locator(".vr-proved-step msup").first.bounding_box()["height"] > 10
        report = saved(page, "Save the report")
        assert "Mine: λ &amp; co." in report and "SymPy 1." in report
        assert saved(page, "Save the text") == MINE

        assert not [url for url in fetched if url.endswith("z3.zip")]
        assert check(page, "given n whole\n(n - 3)(n - 4) >= 0") == "The claim is proved."
        assert "By Z3" in page.locator(".vr-proved-step").inner_text()
        assert [url for url in fetched if url.endswith("z3.zip")]

        assert check(page, "given x > 0\nx² + y > 0").startswith("Line 2, column 6: no given")
        assert editor(page).evaluate("e => e.value[e.selectionStart]") == "y"
        assert lines(page, "proved") == []

        editor(page).fill(MINE)
        assert page.get_by_role("button", name="Save the report").is_disabled()
        page.get_by_role("button", name="Make a link").click()
        link = page.get_by_label("A link that holds this text").input_value()
        page.reload()
        assert editor(page).input_value() == MINE
    with opened(browser, base, link[link.index("#") :]) as colleague:
        assert editor(colleague).input_value() == MINE


def test_a_strangers_link_stays_text_and_replaces_nothing(browser, base):
    prose = '<img src=x onerror="window.hit=1"></style><script>window.hit=1</script> \\(x\\) "\'\\'
    text = f"# {prose}\n1 < 2 # {prose}"
    with opened(browser, base) as page:
        editor(page).fill(MINE)
        page.goto(f"{base}/{PAGE}#{urlencode({'text': text})}&end")
        page.get_by_text("This text came from a link").wait_for()
        # No verdict is shown until this text has been judged.
        assert page.locator(".vr-step").count() == 0
        assert check(page) == "The claim is proved."
        page.evaluate("window.MathJax?.typesetPromise?.()")
        assert page.locator(".vr-step .vr-prose").all_text_contents() == [prose, prose]
        assert page.evaluate("window.hit") is None

        editor(page).fill(text + "\n2 < 3")
        page.reload()
        assert editor(page).input_value() == text + "\n2 < 3"
        page.locator(".vr-prover select").select_option(index=2)
        assert editor(page).input_value() == MINE


def test_a_link_that_was_cut_short_says_so(browser, base):
    with opened(browser, base, "#text=given+x+%3E+0%0Ax+%3E") as page:
        assert "cut short" in status(page)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_can_be_opened(browser, base, encoding):
    file = {"name": "a.txt", "mimeType": "text/plain"}
    with opened(browser, base) as page:
        content = MINE.replace("\n", "\r\n").encode(encoding)
        page.locator("input[type=file]").set_input_files([file | {"buffer": content}])
        page.wait_for_function("document.querySelector('textarea').value.startsWith('# Mine')")
        assert editor(page).input_value() == MINE


@pytest.mark.parametrize(
    ("chapter", "name"),
    [
        ("stability-and-mnpl", "mnpl-appendix-1"),
        ("stability-and-mnpl", "mnpl-appendix-2"),
        ("gross-reproductive-rate", "gross-rate-appendix"),
    ],
)
def test_each_appendix_is_one_click_from_its_chapter(browser, base, chapter, name):
    with visit(browser, base, f"chapters/{chapter}.html") as page:
        page.locator(f"article a[href='derivations.html#{name}']").click()
        page.wait_for_function(
            """() => {
              const top = document.querySelector('textarea')?.getBoundingClientRect().top;
              return document.readyState === 'complete' && top > 0 && top < innerHeight / 2;
            }"""
        )
        assert editor(page).input_value() == derivation_form.text(name)


def test_an_example_is_tried_with_one_click(browser, base):
    with opened(browser, base) as page:
        page.get_by_role("button", name="Try it").first.click()
        page.get_by_text("Of 2 claims: 1 proved, 1 refuted.").first.wait_for(timeout=180_000)
        assert lines(page, "refuted") == [4]


def test_from_a_file_the_page_says_why_it_cannot_check(browser, site):
    with opened(browser, site.as_uri()) as page:
        assert "opened as a file" in status(page)
        assert lines(page, "refuted") == [8]
