"""How long a reader waits for a proof to run in the page. `bench_book` builds the site."""

import statistics

from tests.benchmarks.harness import Result
from tests.support import driving
from tests.support.chapters import NAMES

# From the click until the result is typeset and laid out.
RUN = """cell => new Promise((done, failed) => {
  const start = performance.now();
  document.addEventListener('vr-changed', () => {
    cell.getBoundingClientRect();
    const seconds = (performance.now() - start) / 1000;
    ['ran', 'proved'].includes(cell.dataset.state) ? done(seconds) : failed(cell.textContent);
  }, {once: true});
  cell.querySelector('.vr-run').click();
})"""


def runs(browser, site):
    """Each chapter has a new browser profile, and each of its cells is run once, in order."""
    first, later = [], []
    with driving.served(site) as base:
        for name in NAMES:
            with driving.visit(browser, base, f"chapters/{name}.html") as page:
                times = [(cell.evaluate(RUN), name) for cell in page.locator(".vr-runnable").all()]
            first += times[:1]
            later += times[1:]
    took, name = max(first)
    yield Result(f"Slowest first Run, with an empty cache ({name})", took, "s", at_most=8)
    typical = statistics.median(took for took, _ in later)
    yield Result(f"A later run, median of {len(later)} cells", typical, "s", at_most=0.5)
    took, name = max(later)
    yield Result(f"Slowest later run ({name})", took, "s")
