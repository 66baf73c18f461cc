"""The opening page."""

from tests.support.chapters import ROOT
from vitalrates.publish import sources


def test_the_invitation_to_raise_the_quota_is_true(chapter):
    future = chapter("index").future
    assert future(1000, 0.04).readout["The stock"].startswith("recovers")
    assert future(1200, 0.04).readout["The stock"].startswith("extinct")


def test_the_chapters_are_listed_as_the_sidebar_names_them(chapter):
    for name, number in sources.chapter_numbers(ROOT).items():
        title = sources.prose(sources.load(ROOT / f"chapters/{name}.ipynb")).splitlines()[0]
        assert f"{number}. [{title.removeprefix('# ')}]({name}.ipynb)" in chapter("index").prose
