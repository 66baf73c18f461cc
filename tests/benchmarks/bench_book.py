"""The build, the ledger, the weight of the site, and how fast a slider and a proof respond."""

import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.benchmarks import page_runs
from tests.benchmarks.harness import Result, seconds
from tests.support import driving
from tests.support.chapters import NAMES, ROOT
from vitalrates.publish import sources

BUILD = """import sys, pathlib, vitalrates.publish.site.build as build
site, book, cache = map(pathlib.Path, sys.argv[1:])
build.build_site(site, print, book, cache)"""
# From the input event until the browser has laid the new picture out.
SITE_REDRAWS = """async figure => {
  const inputs = figure.querySelectorAll('input'), [input] = inputs, times = [];
  for (let move = 0; move < 21; move++) {
    await new Promise(requestAnimationFrame);
    if (input.type === 'radio') inputs[move % 2].checked = true;
    else input.value = (+input.value + 1) % (+input.max + 1);
    const start = performance.now();
    input.dispatchEvent(new Event('input', {bubbles: true}));
    await figure.drawn;
    figure.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
}"""


def measure():
    verify = seconds(lambda: _vitalrates("verify"), repeats=1)
    yield Result("`vitalrates verify`", verify, "s", at_most=15)
    with tempfile.TemporaryDirectory() as folder, driving.chromium() as browser:
        site = Path(folder, "site")
        yield from _build(site)
        yield from _site(browser, site)
        yield from page_runs.runs(browser, site)


def _vitalrates(*arguments):
    command = [sys.executable, "-m", "vitalrates", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def _build(site):
    start = time.perf_counter()
    progress = _vitalrates("book", site, "--draft", "--cache", site.with_name("cache"))
    yield Result("Clean draft, once installed", time.perf_counter() - start, "s", at_most=150)
    took, name = max((float(s), n) for n, s in re.findall(r"\] (\S+) \(([\d.]+) s\)", progress))
    yield Result(f"Slowest notebook ({name})", took, "s", at_most=20)
    start = time.perf_counter()
    _vitalrates("book", site, "--complete", "--cache", site.with_name("cache"))
    yield Result("Then the PDF and the figures for slides", time.perf_counter() - start, "s")
    size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file())
    yield Result("The whole site", size / 1e6, "MB", at_most=70)
    yield from _rebuilds(site, name)


def _rebuilds(site, slowest):
    """Edit the slowest chapter in a copy of the book, and build as `make book` does."""
    book, cache = site.with_name("book"), site.with_name("edited-cache")
    shutil.copytree(ROOT / "chapters", book / "chapters")
    for name in ("_toc.yml", "_config.yml"):
        shutil.copy(ROOT / name, book)
    command = [sys.executable, "-c", BUILD, site.with_name("edited"), book, cache]
    build = partial(subprocess.run, command, check=True, capture_output=True)
    build()
    path = book / "chapters" / f"{slowest}.ipynb"
    for kind, what in (("markdown", "prose"), ("code", "code")):
        notebook = sources.load(path)
        cell = next(cell for cell in notebook["cells"] if cell["cell_type"] == kind)
        cell["source"] = sources.text(cell) + "\n\n'Edited.'"
        path.write_text(json.dumps(notebook), encoding="utf-8")
        took = seconds(build, repeats=1)
        yield Result(f"A draft after editing {what} ({slowest})", took, "s", at_most=30)


def _site(browser, site):
    loads, pages, redraws = [], [], []
    with driving.served(site) as base:
        for name in NAMES:
            with driving.visit(browser, base, f"chapters/{name}.html") as page:
                sizes = [int(r.headers.get("content-length", 0)) for r in page.responses]
                loads.append((sum(sizes) / 1e6, name))
                pages.append((sizes[0] / 1e6, name))
                for figure in page.locator(".vr-explorer").all():
                    figure.scroll_into_view_if_needed()
                    redraws.append((statistics.median(figure.evaluate(SITE_REDRAWS)), name))
    yield _worst("Heaviest first load, uncompressed", loads, "MB", 5)
    yield _worst("Heaviest page itself", pages, "MB", 1.5)
    yield _worst("Slowest explorer's redraw on the site", redraws, "ms", 16)


def _worst(what, measured, unit, limit):
    value, name = max(measured)
    return Result(f"{what} ({name})", value, unit, at_most=limit)
