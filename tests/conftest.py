import gc
import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal import constants_ast
from hypothesis.internal.conjecture import providers

from tests.support import driving
from tests.support.chapters import run_chapter
from tests.support.needs import missing
from vitalrates.cli import main

# By default a sixth of the run goes on searching SymPy's and the parsers' objects for garbage.
gc.set_threshold(100_000)
# JupyterLab brings this optional part of jsonschema, which is slow to load and never called.
sys.modules.setdefault("rfc3987_syntax", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# Hypothesis also tries the constants in whichever of our modules are loaded, so that even seeded
# examples would depend on which tests a worker had run before.
providers._get_local_constants = constants_ast.Constants

# A test that uses one of these fixtures, however indirectly, gets its marker.
MARKERS = {"chapter": "notebook", "kernels": "notebook", "browser": "browser"}
SLOWEST_FIRST = ["pdf", "install", "browser", "notebook"]


def pytest_itemcollected(item):
    for fixture in MARKERS.keys() & item.fixturenames:
        item.add_marker(MARKERS[fixture])
    # A file's tests share work, and a chapter's variables live in one process, so one worker takes
    # each file, and one every test that reads those variables.
    group = "chapters" if "chapter" in item.fixturenames else item.nodeid.partition("::")[0]
    item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_modifyitems(items):
    """Start the slow files first, so that the quick ones keep both workers busy to the end."""
    rank = {}
    for item in items:
        marked = [i for i, name in enumerate(SLOWEST_FIRST) if item.get_closest_marker(name)]
        rank[item.path] = min([*marked, rank.get(item.path, len(SLOWEST_FIRST))])
    items.sort(key=lambda item: rank[item.path])


def pytest_collection_finish():
    # What has been imported lives to the end, so no search for garbage need look at it.
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder of papers and public data, which the project may not hold."""
    default = Path(__file__).resolve().parents[2] / "shared"
    folder = Path(os.environ.get("VITALRATES_SHARED", default))
    if not (folder / "data").is_dir():
        missing(f"the public data in {folder}")
    return folder


@pytest.fixture(scope="session")
def chapter():
    """Runs a chapter by name, once, and gives its variables and its prose."""
    return run_chapter


@pytest.fixture(scope="session")
def kernels(tmp_path_factory):
    """Runs chapters in real kernels, each once however many workers ask."""
    # Importing Jupyter takes seconds, which most runs of a few tests need not spend.
    from tests.support.kernels import Kernels

    own = tmp_path_factory.getbasetemp()
    return Kernels(own.parent if "PYTEST_XDIST_WORKER" in os.environ else own)


@pytest.fixture(scope="session")
def site(kernels):
    """The built site. Set VITALRATES_SITE to test one that is built already."""
    if built := os.environ.get("VITALRATES_SITE"):
        return Path(built).resolve()
    folder = kernels.folder / "served" / "a-sub-path"
    with kernels.alone("site"):
        if not folder.exists():
            assert main(["book", str(folder), "--draft", "--cache", str(kernels.cache())]) == 0
    return folder


@pytest.fixture(scope="session")
def base(site):
    with driving.served(site) as address:
        yield address


# Playwright keeps an event loop running, which would stop other modules from starting kernels.
@pytest.fixture(scope="module")
def browser():
    if not driving.find_chromium():
        missing("Chromium on the path, or named by the variable CHROMIUM")
    # A test runs Python too briefly to repay V8's second, optimising compilation of it.
    unoptimised = "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering"
    with driving.chromium(unoptimised, "--disable-gpu", "--disable-software-rasterizer") as browser:
        yield browser
