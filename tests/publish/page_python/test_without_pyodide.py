"""A build that can reach no registry."""

import pytest

from tests.support.driving import served, visit
from tests.support.made_up_book import write_book
from vitalrates.publish import registries
from vitalrates.publish.site.build import build_site


@pytest.mark.notebook
def test_offline_the_book_has_no_run_buttons_and_says_so(browser, tmp_path, monkeypatch):
    for name, value in {
        registries.VARIABLE: tmp_path / "cache",
        "npm_config_cache": tmp_path / "npm",
        "npm_config_offline": "true",
        "PIP_NO_INDEX": 1,
    }.items():
        monkeypatch.setenv(name, str(value))
    said, site = [], tmp_path / "site"
    build_site(site, said.append, write_book(tmp_path, a=("", "import sympy\nsympy.pi")))
    assert "Warning: the site has no Run buttons" in said[-1]
    assert "THIRD-PARTY.txt lacks" in said[-1]
    with served(site) as base, visit(browser, base, "chapters/a.html") as page:
        assert page.get_by_text("built without Pyodide").is_visible()
        assert page.locator("textarea, .vr-run").count() == 0
        assert page.faults == []
