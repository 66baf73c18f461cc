"""Every module, name and call that was released still works."""

import ast
import inspect
import pickle
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

import vitalrates


def released():
    modules = {}
    lists = sorted(Path(__file__).parent.glob("names-*.txt"))
    for line in "".join(path.read_text(encoding="utf-8") for path in lists).splitlines():
        if line.startswith("vitalrates"):
            entries = modules.setdefault(line, [])
        elif line.startswith(" "):
            entries += [line.strip()] if "(" in line else line.split()
    return modules


RELEASED = released()


def broken_calls(old, new):
    """Say how a call that suited the `old` parameters could fail, or change, under the `new`."""
    fields = ast.parse(f"def _{old}: pass").body[0].args
    positional = [argument.arg for argument in fields.args]
    keywords = [argument.arg for argument in fields.kwonlyargs]
    defaults = dict(zip(positional[::-1], fields.defaults[::-1], strict=False))
    defaults |= {name: d for name, d in zip(keywords, fields.kw_defaults, strict=True) if d}

    by_place = [p.name for p in new.parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    if by_place[: len(positional)] != positional:
        yield "the order of the arguments"
    every = dict.fromkeys(positional + keywords + ["any_other"] * bool(fields.kwarg))
    for names in (every, every.keys() - defaults.keys() - {"any_other"}):
        try:
            new.bind(**dict.fromkeys(names))
        except TypeError as error:
            yield str(error)
    for name in defaults.keys() & new.parameters.keys():
        if ast.literal_eval(defaults[name]) not in (..., new.parameters[name].default):
            yield f"the default of {name}"


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_module_keeps_its_names_and_calls(path):
    module = import_module(path)
    for entry in RELEASED[path]:
        name, bracket, parameters = entry.partition("(")
        found = attrgetter(name)(module)
        if bracket:
            assert not list(broken_calls(bracket + parameters, inspect.signature(found))), entry


@pytest.mark.parametrize(
    ("new", "keeps"),
    [
        (lambda a, b=1, d=0, *, c, e=0: 0, True),
        (lambda a=0, b=1, c=0: 0, True),
        (lambda a, d=0, b=1, *, c: 0, False),
        (lambda a, b=2, *, c: 0, False),
        (lambda a, b, *, c: 0, False),
        (lambda a, b=1, *, c, d: 0, False),
        (lambda a, b=1: 0, False),
    ],
)
def test_a_call_may_gain_only_optional_arguments(new, keeps):
    assert any(broken_calls("(a, b=1, *, c)", inspect.signature(new))) != keeps


def test_an_old_path_gives_the_same_objects():
    from vitalrates.data.yellowtail.analysis import life_tables
    from vitalrates.models.logistic.equilibrium import mnpl

    assert mnpl is vitalrates.logistic.mnpl
    assert life_tables is vitalrates.reproductive_potential.life_tables
    assert vitalrates.fishery.catch.baranov_catch is vitalrates.fishery.baranov_catch
    assert (
        pickle.loads(b"cvitalrates.models.fishery.sustained\nStock\n.") is vitalrates.fishery.Stock
    )
