"""A build that can reach no registry."""

import pytest

from tests.support.driving import parsed, served, visit
from tests.support.made_up_book import no_registry, write_book
from vitalrates.publish.site.build import build_site

pytestmark = pytest.mark.notebook
EXERCISES = """
```{exercise}
:label: by-hand
Add.
```

```{exercise}
:label: by-numpy
:class: needs-notebook
Simulate.
```"""


@pytest.fixture(scope="module")
def offline(tmp_path_factory):
    """The site, and the last thing that its build said."""
    folder, said = tmp_path_factory.mktemp("offline"), []
    with no_registry(folder):
        book = write_book(folder, a=(EXERCISES, "import sympy\nsympy.pi"))
        build_site(folder / "site", said.append, book)
    return folder / "site", said[-1]


def test_offline_the_book_has_no_run_buttons_and_says_so(offline, browser):
    site, said = offline
    assert "Warning: the site has no Run buttons" in said
    assert "THIRD-PARTY.txt lacks" in said
    with served(site) as base, visit(browser, base, "chapters/a.html") as page:
        page.locator("#by-hand").get_by_text("Scratch cell").click()
        for place in ("#by-hand", ".vr-runnable"):
            assert page.locator(place).get_by_text("built without Pyodide").is_visible()
        assert page.locator("textarea, .vr-run").count() == 0
        assert page.faults == []


def test_only_an_exercise_that_needs_a_notebook_says_so_and_links_to_it(offline):
    site, _ = offline
    (line,) = parsed(site / "chapters/a.html").select(".vr-needs-notebook")
    assert line.find_parent(id="by-numpy")
    notebook, how = (link["href"] for link in line.select("a"))
    assert (notebook, how) == ("../downloads/student/a.ipynb", "running.html")
    assert "scratch" not in (site / "chapters" / notebook).read_text(encoding="utf-8").lower()
