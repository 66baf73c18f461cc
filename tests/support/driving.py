"""Chromium and a local server, for the browser tests and the benchmarks."""

import os
import re
import shutil
import threading
from contextlib import contextmanager
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

from tests.support.needs import missing

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SETTLED = """async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
}"""
ENDED = "cell => !cell.querySelector('.vr-stop').checkVisibility()"
SAVE_DATA = "Object.defineProperty(navigator, 'connection', {value: {saveData: true}})"
NO_TYPESETTING = """Object.defineProperty(window, 'MathJax', {configurable: true, set(settings) {
  const value = {...settings, startup: {...settings.startup, typeset: false}};
  Object.defineProperty(window, 'MathJax', {value, writable: true, configurable: true});
}})"""
UNFOLD = """() => {
  document.querySelectorAll('article details').forEach(fold => fold.open = true);
  document.querySelectorAll('article .toggle-hidden .toggle-button').forEach(b => b.click());
}"""


def find_chromium():
    # The shell is the same engine without a window, and opens a page in under half the time.
    names = [os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium"]
    names += ["chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*options):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=[*QUIET, *options])


class Silent(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def served(site, handler=Silent):
    """Serve the site's parent, so that the site itself sits under a sub-path."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(handler, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        finally:
            server.shutdown()


@contextmanager
def visit(browser, base, path, width=1280, theme="light", save_data=True, maths=True, **options):
    """Open a page with everything outside `base` blocked. Its `faults` list what went wrong.

    The browser asks to save data, so that a test does not start Python merely by scrolling.
    Without `maths`, the page's own formulas stay as TeX, which halves its loading.
    """
    context = browser.new_context(
        viewport={"width": width, "height": 800}, color_scheme=theme, **options
    )
    if save_data:
        context.add_init_script(SAVE_DATA)
    if not maths:
        context.add_init_script(NO_TYPESETTING)
    page = context.new_page()
    page.faults, page.responses = [], []
    context.route(re.compile(f"^(?!{re.escape(base)})"), lambda route: route.abort())
    page.on("console", lambda m: m.type == "error" and page.faults.append(m.text))
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("requestfailed", lambda request: page.faults.append(f"failed: {request.url}"))
    page.on("response", lambda r: r.status >= 400 and page.faults.append(f"{r.status}: {r.url}"))
    page.on("response", lambda response: page.responses.append(response))
    try:
        page.goto(f"{base}/{path}")
        if options.get("java_script_enabled", True):
            page.evaluate(SETTLED)
            page.wait_for_function("!document.querySelector('.vr-explorer:not(.vr-ready)')")
        yield page
    finally:
        context.close()


def unfold(page):
    """Open every fold, at once."""
    page.add_style_tag(content="* { transition: none !important; animation: none !important }")
    page.evaluate(UNFOLD)


def need_python(site):
    if not any(site.glob("_static/python/*/pyodide-wasm.bin")):
        missing("a site that was built with Pyodide")


@cache
def parsed(path):
    """A built page, without a browser."""
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def ran(cell, code=None):
    """Run a SymPy cell, with other code if that is given, and return how it ended."""
    if code is not None:
        cell.locator("textarea").fill(code)
    # Finding a role, and scrolling for a click, are slow on a long page.
    run = cell.locator(".vr-run")
    assert run.is_visible() and run.text_content() == "Run"
    run.press("Enter")
    cell.page.wait_for_function(ENDED, arg=cell.element_handle(), polling=20, timeout=180_000)
    return cell.get_attribute("data-state")
