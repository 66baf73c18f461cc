"""axe-core's findings on a page."""

from pathlib import Path

from tests.support.needs import missing

_AXE = Path(__file__).with_name("node_modules") / "axe-core" / "axe.min.js"
# Contrast is slow to measure, and is the same for every token of one kind on one background.
_ONE_TOKEN_OF_EACH_KIND = """() => {
  const seen = new Set(), repeats = [];
  for (const block of document.querySelectorAll('.highlight pre')) {
    if (!block.checkVisibility()) continue;
    const behind = [];
    for (let box = block; box; box = box.parentElement) {
      behind.push(getComputedStyle(box).backgroundColor);
    }
    for (const token of block.querySelectorAll(':scope > span[class]:not(:has(*))')) {
      // axe passes over a token that is only punctuation or one letter.
      const kind = `${token.className} ${/\\w.*\\w/.test(token.textContent)} ${behind}`;
      seen.has(kind) ? repeats.push(token) : seen.add(kind);
    }
  }
  repeats.forEach(token => token.replaceWith(token.textContent));
  document.body.normalize();
}"""
# A drawn formula is hidden from screen readers and holds no text, but is most of a page.
_HOLLOW_FORMULAS = """() => {
  const drawn = [...document.querySelectorAll('mjx-math[aria-hidden=true]')];
  const sizes = drawn.map(e => ({width: `${e.offsetWidth}px`, height: `${e.offsetHeight}px`}));
  drawn.forEach((formula, i) => {
    Object.assign(formula.style, sizes[i]);
    formula.replaceChildren(formula.textContent);
  });
}"""


def add_axe(page):
    if not _AXE.exists():
        missing("axe-core: npm install --prefix tests/support --no-package-lock")
    page.add_script_tag(path=_AXE)


def serious_violations(page, theme):
    """Each rule that is seriously broken, with a place and the reason. It alters the page."""
    assert page.evaluate("document.documentElement.dataset.theme") == theme
    page.evaluate(_ONE_TOKEN_OF_EACH_KIND)
    page.evaluate(_HOLLOW_FORMULAS)
    add_axe(page)
    violations = page.evaluate("axe.run({resultTypes: ['violations']}).then(r => r.violations)")
    return [
        (found["id"], node["html"][:200], node["failureSummary"])
        for found in violations
        if found["impact"] in ("serious", "critical")
        for node in found["nodes"][:3]
    ]
