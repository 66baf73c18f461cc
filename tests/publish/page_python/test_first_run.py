"""When Python is fetched, how much of it, and from what kind of server."""

import pytest

from tests.support.driving import SETTLED, need_python, ran, visit
from tests.support.servers import Line, served_over

PAGE = "chapters/stability-and-mnpl.html"
# Python's first file is noted, and never comes.
WATCH = """() => {
  const plain = fetch;
  window.asked = false;
  window.fetch = (address, ...rest) => {
    if (!String(address).includes('/_static/python/')) return plain(address, ...rest);
    window.asked = true;
    return new Promise(() => {});
  };
}"""
# Observers are told in order, so by now the page's own has seen whatever is near.
ASKED = """async () => {
  await new Promise(requestAnimationFrame);
  await new Promise(told => new IntersectionObserver(told).observe(document.body));
  return window.asked;
}"""
SCREENS_ABOVE = """(cell, screens) => {
  const top = cell.getBoundingClientRect().top - screens * innerHeight;
  scrollBy({top, behavior: 'instant'});
}"""


@pytest.fixture(scope="module", autouse=True)
def pyodide(site):
    need_python(site)


@pytest.mark.parametrize("save_data", [False, True])
def test_nearing_a_proof_starts_the_fetch_unless_data_is_to_be_saved(browser, base, save_data):
    with visit(browser, base, PAGE, save_data=save_data) as page:
        page.evaluate(WATCH)
        cell = page.locator(".vr-runnable").first
        cell.evaluate(SCREENS_ABOVE, 5)
        assert page.evaluate(ASKED) is False
        cell.evaluate(SCREENS_ABOVE, 2)
        if not save_data:
            page.wait_for_function("window.asked")
        assert page.evaluate(ASKED) is not save_data
        cell.locator("textarea").focus()
        page.get_by_text("Scratch cell").first.click()
        assert page.evaluate(ASKED) is not save_data


def test_a_page_that_opens_at_a_proof_fetches_nothing_until_the_reader_moves(browser, base):
    with visit(browser, base, "chapters/references.html", save_data=False) as page:
        page.add_init_script(f"({WATCH})()")
        page.goto(f"{base}/chapters/derivations.html#first-steps")
        page.evaluate(SETTLED)
        page.wait_for_function("scrollY > 0")
        assert page.evaluate(ASKED) is False
        page.keyboard.press("ArrowDown")
        page.wait_for_function("window.asked")


def test_at_most_12_mb_come_once_from_a_server_that_knows_no_types(browser, site):
    line = Line()
    with served_over(line, site) as base, visit(browser, base, PAGE, save_data=False) as page:
        cell = page.locator(".vr-runnable").nth(1)
        with page.context.expect_event("request", lambda r: r.url.endswith("python-rest.bin")):
            cell.scroll_into_view_if_needed()
        assert ran(cell) == "proved"
        assert page.faults == []
    paths = [path for path, _ in line.sent if "/python/" in path]
    assert len(paths) == len(set(paths))
    assert 5 < line.python_megabytes() <= 12
