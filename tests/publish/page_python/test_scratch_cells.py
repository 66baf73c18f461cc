"""The scratch cell in each exercise, as a student meets it."""

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import add_axe
from tests.support.chapters import NAMES
from tests.support.driving import need_python, parsed, ran, visit

PAGE = "chapters/stability-and-mnpl.html"
FIRST, LAST = "#mnpl-ex-year .vr-scratch", ".vr-scratch >> nth=-1"
REFUSE = """for (const use of ["getItem", "setItem"]) {
  const allowed = Storage.prototype[use];
  Storage.prototype[use] = function (key, value) {
    if (key.startsWith("vitalrates")) throw new DOMException("", "SecurityError");
    return allowed.call(this, key, value);
  };
}"""


@pytest.fixture(scope="module")
def page(browser, site, base):
    need_python(site)
    with visit(browser, base, PAGE, width=390) as page:
        page.add_style_tag(content="* { transition: none !important }")
        yield page
        assert page.faults == []


def opened(page, place):
    if not page.locator(place).locator("textarea").is_visible():
        page.locator(place).locator("summary").click()
    return page.locator(place).locator(".cell")


@pytest.mark.parametrize("name", NAMES)
def test_each_exercise_has_one_and_says_if_it_needs_a_notebook(site, name):
    for exercise in parsed(site / f"chapters/{name}.html").select(".exercise"):
        assert len(exercise.select(".vr-scratch")) == 1
        links = [site / "chapters" / a["href"] for a in exercise.select(".vr-needs-notebook a")]
        assert len(links) == (2 if "needs-notebook" in exercise["class"] else 0)
        assert all(link.exists() for link in links)


def test_it_opens_indents_and_runs_by_keyboard(page):
    scratch = page.locator(FIRST)
    expect(scratch.locator("textarea")).to_be_hidden()
    scratch.locator("summary").press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("import mpmath\nfor size in (2, 3):\nif size > 2:\nprint(mpmath.fac(size))")
    page.keyboard.press("Shift+Enter")
    expect(scratch.locator(".vr-result")).to_have_text("6.0", timeout=180_000)
    page.keyboard.press("Tab")
    expect(scratch.get_by_role("button", name="Run")).to_be_focused()


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("print(growth(5000), quota.subs({z: 1, theta: 0, K: 8, N: 4}))", "0.02 2*r_max"),
        ("answer_3", "name 'answer_3' is not defined"),
        ("unhunted", "The chapter's “unhunted” needs numpy"),
    ],
)
def test_it_sees_the_chapter_but_no_solution(page, code, shown):
    cell = opened(page, LAST)
    ran(cell, code)
    expect(cell.locator(".vr-result")).to_contain_text(shown)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_on_a_phone_it_shows_all_its_text_and_passes_axe(page, theme):
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    add_axe(page)
    cell = opened(page, FIRST)
    assert ran(cell, "1 + " * 60 + "1 / 0") == "error"
    assert ran(opened(page, LAST), "print(1)\nsp.sqrt(8)") == "ran"
    assert (
        page.evaluate("axe.run('.vr-scratch', {resultTypes: ['violations']})")["violations"] == []
    )
    whole = "e => e.scrollHeight <= e.clientHeight && e.scrollWidth <= e.clientWidth"
    assert cell.locator("textarea").evaluate(whole)


def test_it_is_not_printed(page):
    page.emulate_media(media="print")
    assert page.locator(".vr-scratch:visible").count() == 0
    page.emulate_media(media="screen")
    assert page.locator(".vr-scratch:visible").count() > 0


def test_its_text_is_kept_and_shared_between_tabs_unless_storage_is_refused(browser, base):
    text = "</textarea><b>λ</b>\n  2"
    with visit(browser, base, PAGE) as page:
        page.evaluate("localStorage['vitalrates-scratch:mnpl-ex-share'] = '{damaged'")
        opened(page, FIRST).locator("textarea").fill(text)
        other = page.context.new_page()
        other.goto(page.url)
        expect(other.locator(".vr-scratch textarea:visible")).to_have_value(text)
        other.locator(FIRST).locator("textarea").fill("3")
        expect(page.locator(FIRST).locator("textarea")).to_have_value("3")

        page.add_init_script(REFUSE)
        page.reload()
        opened(page, FIRST).locator("textarea").fill("4")
        expect(page.locator(FIRST)).to_contain_text("will not keep your text")
        assert [fault for fault in page.faults if "favicon" not in fault] == []
