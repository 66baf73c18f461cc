"""Every page of the built site, as a reader meets it."""

import io
import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from PIL import Image

import vitalrates
from tests.support.accessibility import serious_violations
from tests.support.chapters import NAMES, ROOT
from tests.support.driving import parsed, unfold, visit
from vitalrates import papers
from vitalrates.checks import Finding
from vitalrates.publish import sources

PAGES = [f"chapters/{page.stem}.html" for page in sources.pages(ROOT)]
# Addresses that readers may have linked to. They must keep working.
RELEASED = """index primer leslie-fisheries yellowtail gross-reproductive-rate stability-and-mnpl
trade-offs one-stock your-data ledger notation glossary lecturers api references"""
PROSE = """() => {
  const copy = document.querySelector('article').cloneNode(true);
  copy.querySelectorAll('pre, code, .sig, script, mjx-container').forEach(part => part.remove());
  return copy.textContent;
}"""


def in_solution(tag):
    return tag.find_parent(class_="solution") is not None


def assert_loaded_with_its_maths(page, path):
    formulas = page.locator("article .math").count()
    assert page.locator("article .math:has(mjx-container)").count() == formulas
    assert formulas > 0 or Path(path).stem not in set(NAMES) - {"index"}
    assert page.locator("mjx-merror, mjx-mtext[style*=red]").all_text_contents() == []
    raw_markup = r".{0,30}(?:\\[a-z(]|\*\*|```|\]\(|\$\S).{0,30}"
    assert re.findall(raw_markup, page.evaluate(PROSE)) == []
    assert page.faults == []


def assert_nothing_scrolls_sideways(page, width):
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    scrolling = "blocks => blocks.filter(b => b.scrollWidth > b.clientWidth + 1).length"
    assert page.locator("article :is(pre, textarea)").evaluate_all(scrolling) == 0


@pytest.mark.parametrize("path", PAGES)
def test_a_page_is_whole_when_opened_as_a_file(browser, site, path):
    with visit(browser, site.as_uri(), path) as page:
        assert_loaded_with_its_maths(page, path)


# Loading is the slow part, so each load answers several questions.
@pytest.mark.parametrize("path", PAGES)
def test_a_page_is_whole_and_accessible_on_a_desktop(browser, base, path):
    with visit(browser, base, path) as page:
        assert_loaded_with_its_maths(page, path)
        unfold(page)
        assert serious_violations(page, "light") == []


@pytest.mark.parametrize("path", PAGES)
def test_a_page_is_whole_and_accessible_on_a_phone_in_the_dark(browser, base, path):
    with visit(browser, base, path, width=390, theme="dark") as page:
        assert_loaded_with_its_maths(page, path)
        unfold(page)
        assert_nothing_scrolls_sideways(page, 390)
        assert serious_violations(page, "dark") == []


@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 390)])
def test_the_search_page_is_accessible(browser, base, theme, width):
    with visit(browser, base, "search.html", width=width, theme=theme) as page:
        assert serious_violations(page, theme) == []


def test_a_faint_token_among_its_repeats_is_still_found(browser, base):
    with visit(browser, base, "chapters/api-logistic.html") as page:
        page.add_style_tag(content=".highlight .mf { color: #eee !important }")
        assert {found[0] for found in serious_violations(page, "light")} == {"color-contrast"}


def test_an_equation_is_fitted_when_its_fold_opens(browser, base):
    with visit(browser, base, "chapters/leslie-fisheries.html", width=390) as page:
        fold = page.locator(".admonition", has_text="The same forecast in matrices")
        fold.locator(".admonition-title").click()
        fit = """fold => !fold.matches('.toggle-hidden') && [...fold.querySelectorAll('div.math')]
            .every(equation => equation.scrollWidth <= equation.clientWidth + 1)"""
        page.wait_for_function(fit, arg=fold.element_handle())


def test_a_click_on_a_solutions_title_opens_it_in_place(browser, base):
    with visit(browser, base, "chapters/primer.html") as page:
        solution = page.locator(".solution").first
        solution.get_by_text("Exercise 1.1").first.click()
        assert "toggle-hidden" not in solution.get_attribute("class")
        assert "#" not in page.url


def test_the_phone_menu_opens(browser, base):
    with visit(browser, base, "chapters/primer.html", width=390) as page:
        link = page.locator(".bd-sidebar-primary a[href='ledger.html']")
        assert not link.is_visible()
        page.locator(".primary-toggle:visible").click()
        link.click()
        page.wait_for_url("**/ledger.html")


def test_a_search_for_mnpl_finds_its_chapter(browser, base):
    with visit(browser, base, "search.html?q=MNPL") as page:
        page.locator("#search-results a[href*='stability-and-mnpl.html']").first.wait_for()
        assert page.faults == []


def test_the_front_door_leads_to_the_findings_and_an_explorer_within_one_screen(browser, base):
    with visit(browser, base, "chapters/index.html") as page:
        chart = page.locator(".vr-chart").first.bounding_box()
        assert chart["y"] + chart["height"] <= 800
        findings = page.locator("article li a[href*='.html#']").all()
        assert len(findings) >= 5
        assert all(link.bounding_box()["y"] < chart["y"] for link in findings)
        page.goto(f"{base}/index.html")
        page.wait_for_url("**/chapters/index.html")


@pytest.mark.parametrize("path", PAGES)
def test_every_figure_has_real_alt_text(site, path):
    for image in parsed(site / path).select("article img"):
        assert len(image.get("alt", "").split()) >= 8, image


class Attributes(HTMLParser):
    """A page's ids and links. A tree of the source listings would take several times as long."""

    def __init__(self, path):
        super().__init__()
        self.ids, self.links = set(), set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.ids.update(value for name, value in attributes if name == "id")
        self.links.update(value or "" for name, value in attributes if name in ("href", "src"))


def test_no_internal_link_is_broken(site):
    paths = [*(site / page for page in PAGES), *site.glob("checks/*.html")]
    pages = {path.resolve(): Attributes(path) for path in paths}
    anchors = {path: page.ids for path, page in pages.items()}
    for figure in site.glob("_images/*.svg"):
        anchors[figure.resolve()] = set(re.findall(r' id="([^"]+)"', figure.read_text("utf-8")))
    assert sum(len(page.links) for page in pages.values()) > 1000
    broken = []
    for path, page in pages.items():
        for link in map(urlsplit, page.links):
            if link.scheme:
                continue
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            lost = link.fragment and unquote(link.fragment) not in anchors.get(target, ())
            if lost or not target.exists():
                broken.append((path.name, link.geturl()))
    assert broken == []


def test_every_public_function_has_its_place_and_the_table_of_tasks_links_to_it(site):
    for name in [*vitalrates.MODELS, "read"]:
        module = getattr(vitalrates, name)
        page = parsed(site / f"chapters/api-{name.replace('_', '-')}.html")
        calls = [call for call in module.__all__ if callable(getattr(module, call))]
        assert [call for call in calls if not page.find(id=f"{module.__name__}.{call}")] == []
    named = parsed(site / "chapters/api.html").select("article table code")
    assert len(named) > 30
    assert [code.text for code in named if not code.find_parent("a")] == []


def test_released_addresses_still_exist(site):
    assert [n for n in RELEASED.split() if not (site / f"chapters/{n}.html").exists()] == []


def test_released_anchors_still_exist(site):
    released = [
        line.split("#") for line in (ROOT / "tests/releases/anchors.txt").read_text().split()
    ]
    pages = {name: parsed(site / "chapters" / name) for name in dict(released)}
    anchors = {name: {tag["id"] for tag in page.select("[id]")} for name, page in pages.items()}
    assert [(name, anchor) for name, anchor in released if anchor not in anchors[name]] == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("leslie-fisheries.html#leslie-cycles", "yield.html#leslie-cycles"),
        ("api.html#vitalrates.read.series", "api-read.html#vitalrates.read.series"),
    ],
)
def test_an_address_follows_its_subject_to_another_page(browser, base, old, new):
    with visit(browser, base, f"chapters/{old}", java_script_enabled=False) as page:
        assert page.locator(".vr-moved:visible a").get_attribute("href") == new
    with visit(browser, base, "chapters/references.html") as page:
        page.goto(f"{base}/chapters/{old}", wait_until="commit")
        page.wait_for_url(f"**/{new}")


@pytest.mark.parametrize(("theme", "paper"), [("light", 0xFE), ("dark", 0x12)])
def test_a_figure_takes_the_pages_theme(browser, base, theme, paper):
    with visit(browser, base, "chapters/your-data.html", theme=theme) as page:
        picture = Image.open(io.BytesIO(page.locator(".vr-figure img:visible").first.screenshot()))
    assert picture.convert("L").getpixel((3, 3)) == paper


@pytest.mark.parametrize("name", NAMES)
def test_a_chapter_offers_its_notebook_with_the_pages_numbers(site, name):
    page = parsed(site / f"chapters/{name}.html")
    assert page.select_one(".vr-downloads a[href='running.html']")
    link = page.select_one("a.btn-download-source-button")["href"]
    assert link == f"../_sources/chapters/{name}.ipynb"
    notebook = sources.load(site / "chapters" / link)
    assert [cell for cell in notebook["cells"] if cell.get("outputs")] == []
    prose = sources.prose(notebook)
    sections = [number.text for number in page.select("article .section-number")]
    assert re.findall(r"^#+ ([\d.]+ )", prose, re.MULTILINE) == sections
    figures = [n.text.rstrip(".") for n in page.select("a.vr-number") if not in_solution(n)]
    code = "\n".join(sources.text(cell) for cell in notebook["cells"])
    assert re.findall(r"^# (Figure \d+\.\d+):", code, re.MULTILINE) == figures
    boxes = [n.text.strip() for n in page.select(".admonition-title > .caption-number")]
    assert re.findall(r"^> \*\*(\w+ \d+\.\d+)", prose, re.MULTILINE) == boxes


@pytest.mark.parametrize("key", papers.KEYS)
def test_the_ledger_page_shows_each_verdict_and_links_to_its_place(site, key):
    paper = papers.load(key)
    shown = [
        (row.select_one("a")["href"], row.select("td")[-1].text.split()[0].rstrip(":"))
        for row in parsed(site / "chapters/ledger.html").select("#the-entries tbody tr")
    ]
    claims = [(f"{c.chapter or paper.chapter}.html#{c.section}", c.recorded) for c in paper.claims]
    for table in paper.tables.values():
        verdicts = ["differs" if isinstance(v, Finding) else v for v in table.recorded.values()]
        claims += [(f"{paper.chapter}.html#{table.section}", verdict) for verdict in verdicts]
    assert [claim for claim in claims if shown.count(claim) < claims.count(claim)] == []
