"""What the site bundles: MathJax's menu finds its files, and each file has its notice."""

from fnmatch import fnmatch

import pytest

from tests.support.driving import SETTLED, parsed, visit
from tests.support.needs import missing
from vitalrates.publish import sources
from vitalrates.publish.site import licences

OURS = ["built-files.txt", "python/*/worker.js", "python/*/library.zip"]
OURS += [path.name for path in sources.PACKAGE.glob("publish/*/static/*")]


@pytest.mark.parametrize(
    ("route", "sign"),
    [
        (("Accessibility", "Activate"), "mjx-container [data-semantic-speech]"),
        (("Math Settings", "Math Renderer", "SVG"), "mjx-container[jax=SVG]"),
    ],
)
@pytest.mark.parametrize("through", ["http", "file"])
def test_a_choice_in_mathjaxs_menu_lasts(browser, site, base, through, route, sign):
    base = base if through == "http" else site.as_uri()
    with visit(browser, base, "chapters/notation.html") as page:
        page.locator("article mjx-container").first.click(button="right")
        for item in route:
            page.locator(".CtxtMenu_MenuItem:visible", has_text=item).last.hover()
        page.keyboard.press("Enter")
        page.locator(sign).first.wait_for(state="attached")
        page.goto(f"{base}/chapters/glossary.html")
        page.evaluate(SETTLED)
        assert page.locator(f".math:has({sign})").count() == page.locator(".math").count() > 0
        # A redraw or a new page may cancel a font that is on its way.
        assert [fault for fault in page.faults if not fnmatch(fault, "failed: *.woff")] == []


def test_every_bundled_file_is_ours_or_has_a_notice(site):
    static = site / "_static"
    patterns = OURS + [name for part in licences.parts(static) for name in part.files.split()]
    names = [path.relative_to(static).as_posix() for path in static.rglob("*") if path.is_file()]
    names += [f"../_images/{path.name}" for path in site.glob("_images/*")]
    assert "vega.js" in names
    assert [name for name in names if not any(fnmatch(name, known) for known in patterns)] == []
    assets = {".js", ".mjs", ".css", ".wasm", ".bin", ".woff", ".woff2", ".ttf"}
    elsewhere = [p for p in site.rglob("*") if p.suffix in assets and static not in p.parents]
    assert elsewhere == [site / "searchindex.js"]


def test_the_footer_leads_to_the_licence_texts(site):
    link = parsed(site / "chapters/primer.html").select_one("footer a[href*=THIRD-PARTY]")
    notices = (site / "chapters" / link["href"]).read_text(encoding="utf-8")
    if "could not be fetched" in notices:
        missing("a site that was built with npm's licence texts")
    for words in (
        "University of Washington Interactive Data Lab",
        "Mike Bostock",
        "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION",
        "SIL OPEN FONT LICENSE",
        "PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2",
        "SymPy Development Team",
        "Fredrik Johansson",
        "The Bootstrap Authors",
        "Zeno Rocha",
        "Bitstream",
        *("Emscripten authors", "Rich Felker", "Anthony Green", "Permission is hereby granted"),
    ):
        assert words in " ".join(notices.split())
