"""From "See the check", links lead to the source of everything that the check calls."""

import inspect
import re
import sys
from functools import cache

import pytest

from vitalrates import papers
from vitalrates.publish.site.source_listings import listings


@cache
def pages():
    return {name: body for name, _, body in listings()}


def links(name):
    return set(re.findall(r'href="([\w.]+)\.html"', pages()[name]))


def test_every_link_has_its_page_and_every_page_its_link():
    assert set().union(*map(links, pages())) == pages().keys()


@pytest.mark.parametrize("key", papers.KEYS)
def test_each_function_that_a_check_can_name_is_within_two_links(key):
    for module in {claim.check.__module__ for claim in papers.load(key).claims if claim.check}:
        near = links(module.removeprefix("vitalrates.papers."))
        shown = "".join(pages()[name] for name in near.union(*map(links, near)))
        values = list(vars(sys.modules[module]).values())
        for imported in filter(inspect.ismodule, values.copy()):
            values += [vars(imported).get(name) for name in getattr(imported, "__all__", ())]
        for function in filter(inspect.isfunction, values):
            if function.__module__.startswith("vitalrates.") and function.__name__ != "<lambda>":
                assert f'<span class="nf">{function.__name__}</span>' in shown, function


def test_what_the_models_call_is_shown_too():
    assert "vitalrates.models._rules" in links("vitalrates.models.logistic")
    assert "vitalrates._arguments" in links("vitalrates.models._rules")
