"""A build with a cache runs only what has changed, and is never stale."""

import json
import os
import re

import pytest

from tests.support.made_up_book import write_book
from vitalrates.publish import sources
from vitalrates.publish.cache import Cache
from vitalrates.publish.site.build import build_site

PRINTED = {"output_type": "stream", "name": "stdout", "text": "42"}
FILES = {
    "lib/model.py": "RESULT = 'before'",
    "lib/data/inputs.json": "[1]",
    "lib/static/page.css": "p {}",
    "installed/other.dist-info/METADATA": "Name: other\nVersion: 1.0\n",
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A folder with a made-up library, which stands in for the real one."""
    for name, content in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    monkeypatch.setattr(sources, "PACKAGE", tmp_path / "lib")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "lib"), prepend=os.pathsep)
    monkeypatch.syspath_prepend(tmp_path / "installed")
    write_book(tmp_path / "book", only=("Some prose.", "print(6 * 7)"))
    return tmp_path


def opened(home, target="site"):
    return Cache(home / "cache", target, home / "book")


def keep(home, cache, output=PRINTED):
    written, ran = (sources.load(home / "book/chapters/only.ipynb") for _ in range(2))
    ran["cells"][1]["outputs"] = [output]
    (home / "only.ipynb").write_text(json.dumps(ran))
    cache.keep(home / "only.ipynb", written)


def restored(home, target="site"):
    return opened(home, target).restore(home / "book/chapters/only.ipynb")


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_new_prose_keeps_its_outputs(home):
    keep(home, opened(home))
    edit(home / "book/chapters/only.ipynb", "Some prose", "Better prose")
    (home / "lib/__pycache__").mkdir()
    (home / "lib/__pycache__/model.pyc").write_text("compiled")
    assert not restored(home, "print")
    assert restored(home)
    prose, code = sources.load(home / "book/chapters/only.ipynb")["cells"]
    assert "Better prose" in sources.text(prose)
    assert code["outputs"] == [PRINTED]


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("book/chapters/only.ipynb", "6 * 7", "6 * 8"),
        ("book/chapters/only.ipynb", '"metadata": {}', '"metadata": {"tags": ["skip-execution"]}'),
        ("book/chapters/only.ipynb", '"python3"', '"another"'),
        ("book/_toc.yml", "jb-book", "jb-article"),
        ("book/_config.yml", "Vital", "Fatal"),
        ("lib/model.py", "before", "beyond"),
        ("lib/data/inputs.json", "1", "2"),
        ("lib/static/page.css", "p", "a"),
        ("installed/other.dist-info/METADATA", "1.0", "1.1"),
        ("cache/only.site-outputs", '"42"', '"43"'),
    ],
)
def test_an_edit_is_a_miss(home, file, old, new):
    keep(home, opened(home))
    edit(home / file, old, new)
    assert not restored(home)


def test_a_renamed_module_is_a_miss(home):
    keep(home, opened(home))
    (home / "lib/model.py").rename(home / "lib/models.py")
    assert not restored(home)


@pytest.mark.parametrize("left", [0, 64, 80, -1])
def test_a_file_cut_short_is_a_miss(home, left):
    keep(home, opened(home))
    (file,) = (home / "cache").iterdir()
    file.write_bytes(file.read_bytes()[:left])
    assert not restored(home)


def test_outputs_with_a_warning_are_not_kept(home):
    keep(home, opened(home), PRINTED | {"name": "stderr"})
    assert not restored(home)


def test_outputs_are_not_kept_if_the_library_changed_while_they_were_made(home):
    cache = opened(home)
    edit(home / "lib/model.py", "before", "during")
    keep(home, cache)
    edit(home / "lib/model.py", "during", "before")
    assert not restored(home)


def build(home):
    """Build the site, and return the names of the chapters that ran."""
    progress = []
    build_site(home / "site", progress.append, home / "book", home / "cache")
    return set(re.findall(r"\] (\S+) \(", "\n".join(progress)))


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.notebook
def test_a_day_of_edits(home):
    site, uses_model = home / "site", "import model\nprint('computed', model.RESULT)"
    front = ("[](#part)", uses_model)

    def page(name):
        return (site / f"chapters/{name}.html").read_text(encoding="utf-8")

    write_book(home / "book", front=front, back=("(part)=\n## Old title", "6 * 7"))
    assert build(home) == {"front", "back"}
    (site / "CNAME").write_text("mine")

    write_book(home / "book", front=front, back=("(part)=\n## New title", "111 * 111"))
    assert build(home) == {"back"}
    assert "12321" in page("back")
    assert "computed before" in page("front")
    assert "New title" in page("front")

    before = files(site)
    write_book(home / "book", front=front, back=("## No label", "111 * 111"))
    with pytest.raises(ValueError, match="part"):
        build(home)
    assert files(site) == before

    edit(home / "lib/model.py", "before", "afterwards")
    write_book(home / "book", front=front, renamed=("(part)=\n## New title", "111 * 111"))
    assert build(home) == {"front", "renamed"}
    assert "computed afterwards" in page("front")
    assert list(site.rglob("back.*")) == []
    assert (site / "CNAME").read_text() == "mine"


@pytest.mark.notebook
def test_a_cache_that_cannot_be_written_does_not_stop_the_build(home):
    (home / "cache").write_text("mine")
    assert build(home) == {"only"}
    assert (home / "site/chapters/only.html").exists()
    assert (home / "cache").read_text() == "mine"
