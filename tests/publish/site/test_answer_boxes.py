"""The exercises' answer boxes, as a student meets them."""

import pytest
import sympy as sp

from tests.answers.typed_answers import EXPRESSIONS, FORMULAS, NUMBERS
from tests.support.chapters import NAMES, ROOT
from tests.support.driving import need_python, parsed, visit
from vitalrates.answers import Formula, Number
from vitalrates.publish import sources
from vitalrates.publish.questions import questions

ASKED = {n: questions(sources.load(ROOT / f"chapters/{n}.ipynb")) for n in NAMES}
PAGE = "chapters/stability-and-mnpl.html"
ANSWER = """async ([label, texts]) => {
  const box = document.querySelector(`#${label} .vr-answer`);
  box.querySelectorAll("input").forEach((input, i) => (input.value = texts[i]));
  box.querySelector("input").dispatchEvent(new Event("input", {bubbles: true}));
  box.querySelector("button").click();
  for (let i = 0; i < 6000 && !box.dataset.state; i++) await new Promise(go => setTimeout(go, 20));
  return box.querySelector("[role=status]").textContent;
}"""


@pytest.mark.parametrize("kind", [Number, Formula])
def test_every_box_says_what_the_notebook_says(browser, site, base, chapter, kind):
    need_python(site)
    asked, rows, boxes = {}, [], []
    for name in filter(ASKED.get, NAMES):
        built = parsed(site / f"chapters/{name}.html")
        assert built.select("script[src*='answers.js']")
        for label, question in ASKED[name].items():
            asked[label] = question
            boxes.append(str(built.find(id=label)))
            if isinstance(question.parts[0], kind):
                solution = sp.flatten([getattr(chapter(name), question.name)])
                rows.append((label, [str(part) for part in solution], "Right."))
    with visit(browser, base if kind is Formula else site.as_uri(), PAGE, maths=False) as page:
        # The whole book's boxes go on one page, so that Python starts only once.
        page.locator("article").first.evaluate("(a, html) => a.innerHTML = html", "".join(boxes))
        page.add_script_tag(url="../_static/answers.js")
        for label, texts, said in rows + (FORMULAS + EXPRESSIONS if kind is Formula else NUMBERS):
            shown = page.evaluate(ANSWER, [label, texts])
            assert shown == asked[label].judge(texts).message, texts
            assert said in shown
        assert page.locator(".vr-answer [role=status] *").count() == 0
        assert page.faults == []


def test_a_box_works_by_keyboard_without_python_and_is_remembered(browser, base):
    with visit(browser, base, PAGE, maths=False) as page:
        box = page.get_by_role("form", name="Your answer to Exercise 5.1")
        first, status = box.get_by_label("Size if the kill is after"), box.get_by_role("status")
        first.press("Enter")
        assert status.inner_text() == "Type your answer first."
        for key in [*"5884 animals", "Tab", *"585", "Enter"]:
            page.keyboard.press(key)
        assert status.inner_text().startswith("Not yet")
        assert box.locator("[aria-invalid=true]").input_value() == "585"
        page.keyboard.type("2")
        assert status.inner_text() == ""
        page.keyboard.press("Tab")
        page.keyboard.press("Space")
        page.reload()
        assert (first.input_value(), status.inner_text()) == ("5884 animals", "Right.")
        assert [r.url for r in page.responses if "/_static/python/" in r.url] == []


def test_an_answer_kept_from_an_earlier_edition_is_judged_afresh(browser, base):
    kept = {"key": "earlier", "result": {"wrong": [False], "message": "Right."}}
    answers = {"year": ["5884", "5852"], "half-life": ["7.25", "86.3"], "share": ["1 - z(r - p)"]}
    with visit(browser, base, PAGE, maths=False) as page:
        for name, texts in answers.items():
            entry = [f"vitalrates-answer:mnpl-ex-{name}", kept | {"texts": texts}]
            page.evaluate("([id, e]) => localStorage.setItem(id, JSON.stringify(e))", entry)
        page.reload()
        boxes = [page.locator(f"#mnpl-ex-{name} .vr-answer") for name in answers]
        assert [box.locator("input").first.input_value() for box in boxes] == [
            texts[0] for texts in answers.values()
        ]
        said = [box.get_by_role("status").inner_text()[:8] for box in boxes]
        assert said == ["Right.", "Not yet.", ""]


def test_a_box_works_when_storage_is_refused(browser, base):
    with visit(browser, base, PAGE, maths=False) as page:
        page.add_init_script("""for (const use of ["getItem", "setItem"]) {
          const allowed = Storage.prototype[use];
          Storage.prototype[use] = function (key, value) {
            if (key.startsWith("vitalrates")) throw new DOMException("", "SecurityError");
            return allowed.call(this, key, value);
          };
        }""")
        page.reload()
        assert page.evaluate(ANSWER, ["mnpl-ex-year", ["5884", "5852"]]) == "Right."
        assert page.faults == []


def test_no_control_is_shown_where_it_cannot_work(browser, site, base):
    with visit(browser, site.as_uri(), PAGE, maths=False) as page:
        assert "checked by Python" in page.locator("#mnpl-ex-share .vr-answer").inner_text()
        assert page.locator("#mnpl-ex-share form").count() == 0
        box = page.locator("#mnpl-ex-year .vr-answer")
        box.locator("input").first.fill("6000*1.064 - 500")
        box.get_by_role("button").click()
        box.get_by_text("Work it out, and type the number.").wait_for()
    with visit(browser, base, PAGE, java_script_enabled=False) as page:
        assert page.locator(".exercise :is(input, button)").count() == 0
        assert page.locator("#mnpl-ex-year .hint p").last.is_visible()
        assert page.locator("#mnpl-ex-year .hint p").last.bounding_box()["height"] > 10
