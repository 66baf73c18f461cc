"""What the workflow publishes: a complete site or none, and the notebooks for Colab."""

import io
import re
import shutil
import subprocess
import zipfile

import pytest
import yaml
from PIL import Image

from tests.support.chapters import ROOT
from tests.support.driving import parsed
from tests.support.made_up_book import FIGURES, no_registry, write_book
from tests.support.needs import missing
from vitalrates.cli import main
from vitalrates.publish.address import checked_repository
from vitalrates.publish.site import slides
from vitalrates.publish.site.build import build_site

SITE = "https://example.org/book/"
PAGES = ["running", "lecturers"]


def git(folder, *arguments):
    command = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments]
    return subprocess.check_output(command, cwd=folder, encoding="utf-8")


@pytest.fixture(scope="module")
def deployed(tmp_path_factory):
    """A made-up book, built as the workflow builds the real one."""
    if not all(map(shutil.which, ("latexmk", "xelatex", "pdftotext"))):
        missing("latexmk, xelatex and pdftotext")
    book = write_book(tmp_path_factory.mktemp("book"), front=("Welcome.", "1"), only=("", FIGURES))
    for name, part in zip(PAGES, ["downloads", "teaching"], strict=True):
        (book / f"chapters/{name}.md").write_text(f"# {name}\n\n<!-- gathered: {part} -->\n")
    chapters = "".join(f"  - file: chapters/{name}\n" for name in ["only", *PAGES])
    (book / "_toc.yml").write_text(
        "format: jb-book\nroot: chapters/front\n"
        f"parts:\n- caption: All\n  numbered: true\n  chapters:\n{chapters}"
    )
    options = {"address": SITE, "draft": False, "complete": True}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VITALRATES_REPOSITORY", "owner/name")
        build_site(book / "site", print, book, **options)
    return book / "site"


@pytest.mark.pdf
def test_the_lecturers_page_offers_the_pdf_and_the_figures(deployed):
    links = parsed(deployed / "chapters/lecturers.html").select("article a[download]")
    pdf, figures = (deployed / "chapters" / link["href"] for link in links)
    cover = subprocess.check_output(["pdftotext", "-l", "1", pdf, "-"], encoding="utf-8")
    assert all(words in cover for words in ("Vital Rates", "five papers", "Gray whale", "Version"))
    assert parsed(deployed / "chapters/running.html").select("a[href$='vital-rates.pdf']")

    with zipfile.ZipFile(figures) as files:
        assert set(files.namelist()) == {"captions.txt"} | {
            f"{kind}/figure-01-0{number}.{kind}" for kind in ("png", "svg") for number in (1, 2)
        }
        captions = files.read("captions.txt").decode("utf-8-sig").split("\n\n")
        assert captions[0] == "Figure 1.1. A line."
        assert captions[1].startswith("Figure 1.2. A slope. Shown at Slope: ")
        assert b"var(" not in files.read("svg/figure-01-01.svg")
        picture = Image.open(io.BytesIO(files.read("png/figure-01-01.png"))).convert("L")
    assert picture.width > 1200
    assert picture.getpixel((3, 3)) > 245 and picture.getextrema()[0] < 100


@pytest.mark.pdf
def test_the_link_to_colab_names_a_notebook_that_the_workflow_publishes(deployed, tmp_path):
    origin, checkout = tmp_path / "origin", tmp_path / "checkout"
    git(tmp_path, "init", "--bare", origin)
    git(tmp_path, "clone", origin, checkout)
    git(checkout, "commit", "--allow-empty", "-m", "Start")
    link = parsed(deployed / "chapters/only.html").find("a", string="Open in Colab")["href"]
    start = "https://colab.research.google.com/github/owner/name/blob/"
    branch, path = re.fullmatch(f"{start}([^/]+)/(.+)", link).groups()

    def publish(site):
        subprocess.run([ROOT / ".github/publish-notebooks", site], cwd=checkout, check=True)
        assert git(checkout, "status", "--short") == ""
        return git(origin, "show", f"{branch}:{path}"), len(git(origin, "rev-list", branch).split())

    notebook, commits = publish(deployed)
    assert f'site=\\"{SITE}' in notebook and "```{" not in notebook
    assert publish(deployed) == (notebook, commits) == (notebook, 1)

    later = tmp_path / "later"
    for folder in ("downloads/student", "_sources/chapters"):
        (later / folder).mkdir(parents=True)
        (later / folder / "only.ipynb").write_text("changed")
    assert publish(later) == ("changed", 2)
    assert "student/front.ipynb" in git(origin, "ls-tree", "-r", "--name-only", branch)


def test_every_figure_of_the_book_is_among_the_slides(site):
    listed = slides.figures(site)
    pages = site.glob("chapters/*.html")
    numbers = {link.text for page in pages for link in parsed(page).select("a.vr-number")}
    assert {f"Figure {one.chapter}.{one.number}." for one in listed} == numbers
    assert len(listed) == len(numbers) > 100
    assert [one.name for one in listed] == sorted(one.name for one in listed)
    assert all(one.image.is_file() for one in listed)


@pytest.mark.notebook
def test_a_site_without_run_does_not_replace_a_good_one(tmp_path):
    mark = tmp_path / "site/_static/vitalrates.css"
    mark.parent.mkdir(parents=True)
    mark.write_text("good")
    book = write_book(tmp_path / "book", only=("", "1"))
    with no_registry(tmp_path), pytest.raises(ValueError, match="(?s)incomplete.*no Run buttons"):
        build_site(tmp_path / "site", print, book, complete=True)
    assert [path.read_text() for path in (tmp_path / "site").rglob("*.*")] == ["good"]


@pytest.mark.notebook
def test_without_latex_the_site_has_no_pdf_and_no_link_to_one(tmp_path, monkeypatch, capsys):
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda tool: None if tool == "xelatex" else which(tool))
    assert main(["book", str(tmp_path / "site"), "--complete"]) == 2
    assert "no PDF, because the PDF needs xelatex" in capsys.readouterr().err

    book, said = write_book(tmp_path / "book", only=("", "1"), b=("", "1")), []
    (book / "chapters/b.ipynb").unlink()
    (book / "chapters/b.md").write_text("# B\n\n<!-- gathered: teaching -->\n")
    build_site(tmp_path / "site", said.append, book, draft=False)
    assert said[0].startswith("Warning: the site has no PDF")
    assert parsed(tmp_path / "site/chapters/b.html").select("a[href$='.pdf']") == []


def test_the_workflow_asks_for_a_complete_site():
    jobs = yaml.safe_load((ROOT / ".github/workflows/pages.yml").read_text())["jobs"]
    (build,) = [step for step in jobs["build"]["steps"] if "make book" in step.get("run", "")]
    assert "--complete" in build["run"]
    assert set(build["env"]) == {"VITALRATES_ADDRESS", "VITALRATES_REPOSITORY"}


@pytest.mark.parametrize("given", ["a-b/c.d", "https://github.com/a-b/c.d.git", "a-b/c.d/"])
def test_a_repository_is_taken_as_people_write_it(given):
    assert checked_repository(given, SITE) == "a-b/c.d"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--repository", "owner/name"], "give the site's address too"),
        *(
            (["--address", SITE, "--repository", bad], "give its OWNER/NAME")
            for bad in ("name", 'a/b"c', "a/..", "https://example.org/a/b", "a/b/tree/main")
        ),
    ],
)
def test_a_repository_that_cannot_work_is_refused_at_once(tmp_path, capsys, flags, cause):
    assert main(["book", str(tmp_path / "site"), *flags]) == 2
    assert cause in capsys.readouterr().err
