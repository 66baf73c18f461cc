"""The SymPy cells, run in the page under the real Pyodide."""

import ast
import re

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import add_axe
from tests.support.chapters import NAMES, ROOT
from tests.support.driving import need_python, parsed, ran, unfold, visit
from vitalrates.publish import sources

LEDGER, MNPL = "chapters/ledger.html", "chapters/stability-and-mnpl.html"
WRAPPING = re.compile(r"^\\\[(\\begin{split})?|(\\end{split})?\\\]$")
SHOWN = """result => [...result.children].map(part => part.matches('pre')
  ? part.textContent : MathJax.startup.document.getMathItemsWithin(part)[0].math)"""


def sympy_cells(name):
    """Told by their words, and not by the build's own analysis."""
    cells = sources.load(ROOT / f"chapters/{name}.ipynb")["cells"]
    return [
        sources.text(cell).rstrip()
        for cell in cells
        if cell["cell_type"] == "code" and re.search(r"\bsp\.|\bprove_", sources.text(cell))
        if not any(sources.tagged(cell, tag) for tag in ("hide-input", "check"))
    ]


def with_a_sign_changed(codes):
    """Return the number and new code of the first cell that ends by claiming a formula."""
    for number, code in enumerate(codes):
        tree = ast.parse(code)
        call = getattr(tree.body[-1], "value", None)
        proves = call and ast.unparse(call).startswith("prove_equal(")
        if proves and (call.keywords or isinstance(call.args[1], ast.BinOp)):
            call.args[1] = ast.UnaryOp(ast.USub(), call.args[1])
            return number, ast.unparse(tree)
    *steps, last = codes[-1].splitlines()
    claim = ["from vitalrates.checks import prove_equal", f"prove_equal({last}, -{last})"]
    return len(codes) - 1, "\n".join(steps + claim)


@pytest.fixture(scope="module", autouse=True)
def pyodide(site):
    need_python(site)


@pytest.fixture(scope="module")
def ledger(browser, base):
    with visit(browser, base, LEDGER) as page:
        yield page


@pytest.fixture
def scratch(ledger):
    ledger.get_by_role("button", name="Reset").click()
    yield ledger.locator(".vr-runnable")
    assert ledger.faults == []


@pytest.mark.parametrize("name", [name for name in NAMES if sympy_cells(name)])
def test_each_cell_gives_its_built_output_and_a_changed_sign_is_refuted(browser, site, base, name):
    built = [
        [WRAPPING.sub("", o.text.strip()) for o in cell.select(".cell_output .output")]
        for cell in parsed(site / f"chapters/{name}.html").select(".vr-runnable")
    ]
    with visit(browser, base, f"chapters/{name}.html", maths=False) as page:
        unfold(page)
        cells = page.locator(".vr-runnable").all()
        codes = [cell.locator("textarea").input_value() for cell in cells]
        assert [code for code in sympy_cells(name) if code not in codes] == []
        assert [r.url for r in page.responses if "/python/" in r.url] == []
        # From the last to the first, so that none can lean on an earlier run.
        for cell, outputs in reversed(list(zip(cells, built, strict=True))):
            assert ran(cell) in ("ran", "proved"), cell.inner_text()
            assert cell.locator(".vr-result").evaluate(SHOWN) == outputs
        number, broken = with_a_sign_changed(codes)
        assert ran(cells[number], broken) == "refuted"
        expect(cells[number].locator(".vr-error")).to_contain_text("the derived value is")
        expect(cells[number].locator(".math:visible")).to_have_count(0)
        notes = page.locator(".cell > p.vr-note")
        assert notes.count() == min(page.locator(".vr-numerical").count(), 1)
        assert page.faults == []


def test_an_edit_to_an_earlier_cell_applies_until_it_is_reset(browser, base):
    with visit(browser, base, MNPL, maths=False) as page:
        model, slope = page.locator(".vr-runnable").all()[:2]
        code = model.locator("textarea").input_value()
        model.locator("textarea").fill(code.replace("(1 + r *", "(1 - r *"))
        assert ran(slope) == "refuted"
        model.locator("textarea").fill(code.replace("theta * C", "theta * Q"))
        assert ran(slope) == "error"
        expect(slope).to_contain_text("In an earlier cell, line 4: breeders = N - theta * Q")
        slope.get_by_role("button", name="Go to that cell").click()
        expect(model.locator("textarea")).to_be_focused()
        model.get_by_role("button", name="Reset").click()
        assert ran(slope) == "proved"


def test_the_keyboard_runs_stops_and_leaves_a_cell(ledger, scratch):
    scratch.locator("textarea").fill("while True: pass")
    ledger.keyboard.press("Shift+Enter")
    expect(scratch.get_by_role("status")).to_have_text("Running…", timeout=120_000)
    for key in ("Tab", "Tab", "Tab", "Enter"):
        ledger.keyboard.press(key)
    expect(scratch.get_by_role("status")).to_have_text("Stopped.")
    expect(scratch.get_by_role("button", name="Run")).to_be_focused()
    assert ran(scratch, "6 * 7") == "ran"
    expect(scratch.locator(".vr-result")).to_have_text("42")


@pytest.mark.parametrize(
    "typed",
    [
        r"\href{javascript:void(0)}{x}",
        r"\style{position:fixed}{x}",
        r"\mmlToken{mi}[href='#top']{x}",
        r"\class{vr-bar}{x}",
        r"\def\checkmark{x}",
        r"<img src=x> \(x\)",
    ],
)
def test_what_a_reader_types_stays_text(scratch, typed):
    code = f"import sympy\nname = {typed!r}\nprint(name)\ndisplay(sympy.Symbol(name))\nint(name)"
    assert ran(scratch, code) == "error"
    result = scratch.locator(".vr-result")
    assert result.locator("pre").all_text_contents()[:2] == [typed, typed]
    assert result.locator(":not(pre)").count() == 0


def test_a_run_has_a_fresh_namespace_a_value_and_the_answers(ledger):
    codes = ["import vitalrates.answers; kept = 'yes'; kept", "kept", "1"]
    codes.append("from vitalrates import logistic")
    runs = ledger.evaluate("codes => Promise.all(codes.map(c => vitalratesPython.run(c)))", codes)
    assert [run["value"] for run in runs] == ["yes", None, None, None]
    assert [run["status"] for run in runs] == ["ran", "error", "ran", "error"]
    assert "the rest of vitalrates, which the page does not have" in runs[-1]["error"]


def test_python_holds_no_package_without_a_notice(ledger):
    code = """import sys, zipfile
archives = [zipfile.ZipFile(path) for path in sys.path if path.endswith(".zip")]
found = {n.split("/")[0] for a in archives for n in a.namelist() if "/__init__.pyc" in n}
" ".join(sorted(n for n in found - sys.stdlib_module_names if not n.startswith("_")))"""
    ended = ledger.evaluate("code => vitalratesPython.run(code)", code)
    assert ended["value"] == "mpmath pyodide sympy"


def test_parts_that_no_chapter_uses_can_be_imported(scratch):
    code = """import csv, sympy.crypto, sympy.physics.units
from sympy.stats import Die, variance
print(variance(Die("throw")), "é".encode("cp1252"))"""
    assert ran(scratch, code) == "ran"
    expect(scratch.locator(".vr-result")).to_have_text(r"35/12 b'\xe9'")


def test_a_failed_download_says_so_and_can_be_tried_again(browser, base):
    with visit(browser, base, MNPL, maths=False) as page:
        cell = page.locator(".vr-runnable").nth(1)
        page.context.route("**/pyodide-wasm.bin", lambda route: route.fulfill(status=404), times=1)
        assert ran(cell) == "error"
        expect(cell).to_contain_text("Python could not be loaded")
        assert ran(cell) == "proved"


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_passes_a_cell_that_has_run(ledger, scratch, theme):
    ledger.add_style_tag(content="* { transition: none !important }")
    ledger.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    add_axe(ledger)
    code = scratch.locator("textarea").input_value()
    for text, state in ((code, "proved"), (code.replace("/ 4", "/ 2"), "refuted")):
        assert ran(scratch, text) == state
        assert ledger.evaluate("axe.run('.vr-runnable')")["violations"] == []


def test_print_shows_the_built_cell_whatever_was_run(ledger, scratch):
    ledger.emulate_media(media="print")
    before = scratch.inner_text()
    ledger.emulate_media(media="screen")
    ran(scratch, "1 / 0")
    ledger.emulate_media(media="print")
    assert scratch.inner_text() == before
    assert "prove_equal" in before
    assert "Run" not in before
    ledger.emulate_media(media="screen")


def test_a_page_opened_as_a_file_says_how_to_serve_it(browser, site):
    with visit(browser, site.as_uri(), MNPL, maths=False) as page:
        expect(page.locator(".vr-runnable").first.get_by_text("make serve")).to_be_visible()
        assert page.locator(".vr-runnable :is(textarea, .vr-run)").count() == 0
