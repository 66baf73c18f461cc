"""How long a reader waits for a proof to run in the page. `bench_book` builds the site."""

import statistics

from tests.benchmarks.harness import Result
from tests.support import driving
from tests.support.chapters import NAMES
from tests.support.servers import Line, served_over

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
SCROLL = """(cell, screens) => {
  const top = cell.getBoundingClientRect().top - (1 + screens) * innerHeight;
  scrollBy({top, behavior: 'instant'});
}"""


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
    yield from throttled(browser, site, max(first)[1])


def throttled(browser, site, name):
    """The server does the throttling, since a worker's fetches may escape the browser's."""
    for compresses, server in ((False, "compresses nothing"), (True, "gzips everything")):
        line = Line(compresses=compresses)
        _first_run(browser, site, name, line)
        what = f"Fetched by the first Run, from a server that {server}"
        yield Result(what, line.python_megabytes(), "MB", at_most=12)
    took = _first_run(browser, site, name, Line(megabits=10))
    yield Result(f"First Run at 10 Mbit, from cold ({name})", took, "s", at_most=15)
    took = _first_run(browser, site, name, Line(megabits=10), reading=30)
    yield Result(f"The same, after half a minute's reading ({name})", took, "s", at_most=3)


def _first_run(browser, site, name, line, reading=0):
    """The reader scrolls steadily through the two screens above the chapter's first cell."""
    with (
        served_over(line, site) as base,
        driving.visit(browser, base, f"chapters/{name}.html", save_data=not reading) as page,
    ):
        cell = page.locator(".vr-runnable").first
        for second in range(reading):
            cell.evaluate(SCROLL, 2 * (1 - second / reading))
            page.wait_for_timeout(1000)
        return cell.evaluate(RUN)
