"""Help is readable, and the examples in it run."""

import doctest
import inspect
import pkgutil
from importlib import import_module

import vitalrates


def modules(*packages):
    return [
        import_module(found.name)
        for found in pkgutil.walk_packages(vitalrates.__path__, "vitalrates.")
        if found.name.split(".")[1] in packages
    ]


def public_calls():
    for module in modules("models", "read", "data", "display", "checks", "answers"):
        names = () if "._" in module.__name__ else getattr(module, "__all__", vars(module))
        for found in (getattr(module, name) for name in names if not name.startswith("_")):
            if getattr(found, "__module__", "").startswith("vitalrates") and callable(found):
                methods = inspect.getmembers(found, inspect.isfunction)
                yield from (method for name, method in methods if not name.startswith("_"))
                if not (inspect.isclass(found) and issubclass(found, Exception)):
                    yield found


def test_every_example_gives_what_it_shows():
    results = [doctest.testmod(module) for module in modules("models", "read", "data")]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 50


def test_help_names_an_array_type_and_does_not_spell_it_out():
    signatures = {call: str(inspect.signature(call)) for call in public_calls()}
    assert "r: 'ArrayLike'" in signatures[vitalrates.logistic.mnpl]
    spelled_out = [call for call, text in signatures.items() if "numpy." in text]
    assert not spelled_out, "their modules need `from __future__ import annotations`"
    wrapped = [call for call, text in signatures.items() if "ForwardRef" in text]
    assert not wrapped, "these named tuples need `@with_plain_help`"
