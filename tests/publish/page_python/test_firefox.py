"""A chapter in another browser, from another server."""

import json
import shutil
import subprocess

import pytest

from tests.support.chapters import ROOT
from tests.support.driving import need_python
from tests.support.needs import missing
from tests.support.servers import nginx

SUPPORT = ROOT / "tests/support"
ANSWERS = {"mnpl-ex-year": ["5884", "5852"], "mnpl-ex-share": ["1 - z*(r_max - p)"]}


@pytest.mark.browser
def test_sliders_run_and_answers_work_in_firefox_from_stock_nginx(site, tmp_path):
    need_python(site)
    firefox = shutil.which("firefox-esr") or shutil.which("firefox") or missing("Firefox")
    if not (SUPPORT / "node_modules/puppeteer-core").exists():
        missing("Puppeteer: npm install --prefix tests/support --no-package-lock")
    with nginx(site, tmp_path) as base:
        address = f"{base}/chapters/stability-and-mnpl.html"
        task = json.dumps({"executablePath": firefox, "address": address, "answers": ANSWERS})
        command = ["node", SUPPORT / "read_in_firefox.mjs", task]
        seen = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    assert len(set(seen.pop("charts"))) == 2
    assert seen == {"proof": "Proved.", "verdicts": ["Right.", "Right."], "faults": []}
