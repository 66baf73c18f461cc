"""A real JupyterLab server, and the steps of running a chapter in it."""

import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

from vitalrates.publish.sources import PACKAGE

LOCAL = ["--no-browser", "--allow-root", "--ip=127.0.0.1"]
SETTINGS = [
    "--ServerApp.port_retries=0",
    "--LabApp.expose_app_in_browser=True",
    # These three would ask other hosts for news, updates and extensions.
    "--LabApp.news_url=",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
PATIENCE_MS = 180_000


@contextmanager
def running_chapter(browser, notebook, myst=True):
    """Open the notebook in JupyterLab, run every cell, and yield the page."""
    with chapter_open(browser, notebook, myst) as page:
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
        yield page


@contextmanager
def chapter_open(browser, notebook, myst=True):
    """Open the notebook in JupyterLab, and yield the page once its kernel is ready."""
    command = [sys.executable, "-m", "jupyterlab", *SETTINGS]
    plain = {"JUPYTER_CONFIG_PATH": str(PACKAGE / "publish/handouts/without_myst")}
    path = f"lab/tree/{notebook.name}"
    with opened(browser, command, notebook.parent, path, **({} if myst else plain)) as page:
        page.wait_for_function(
            """window.jupyterapp?.shell.currentWidget?.sessionContext
               ?.session?.kernel?.status === 'idle'"""
        )
        yield page


@contextmanager
def opened(browser, command, folder, path, **variables):
    """Start a Jupyter server of any kind in the folder, and yield one of its pages."""
    with _server(command, folder, variables) as (base, token):
        context = browser.new_context(viewport={"width": 1280, "height": 1000})
        context.route(lambda url: not url.startswith(base), lambda route: route.abort())
        page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        try:
            page.goto(f"{base}/{path}?token={token}")
            yield page
        finally:
            context.close()


def outputs(page):
    """Every output of the open notebook, as a saved file would hold it."""
    cells = page.evaluate("jupyterapp.shell.currentWidget.content.model.toJSON().cells")
    return [output for cell in cells for output in cell.get("outputs", [])]


def explorers(page):
    """Scroll to each explorer in turn and yield it."""
    cells = page.evaluate("jupyterapp.shell.currentWidget.content.model.toJSON().cells")
    for index, cell in enumerate(cells):
        if "Explorer(" in cell["source"] and "solution" not in cell["metadata"].get("tags", []):
            yield widget_at(page, index)


def widget_at(page, index):
    """Scroll to a cell, and return its widget once that has a picture."""
    page.evaluate("i => jupyterapp.shell.currentWidget.content.scrollToItem(i, 'start')", index)
    box = page.locator(f'.jp-Cell[data-windowed-list-index="{index}"] .widget-vbox')
    box.locator("img").wait_for()
    return box


@contextmanager
def _server(command, folder, variables):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    with tempfile.TemporaryDirectory() as home:
        private = {f"JUPYTER_{name}_DIR": home for name in ("CONFIG", "DATA", "RUNTIME")}
        server = subprocess.Popen(
            [*command, f"--port={port}", *LOCAL],
            cwd=folder,
            env=os.environ | private | variables | {"JUPYTER_TOKEN": token},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            _wait_for(port, server)
            yield f"http://127.0.0.1:{port}", token
        finally:
            server.terminate()
            server.wait(60)


def _wait_for(port, server):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as attempt:
            if attempt.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    raise RuntimeError("Jupyter did not start")
