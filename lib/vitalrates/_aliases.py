"""The other names by which a module can be imported.

Each gives the module itself, not a copy. One that was split gives the names of its parts.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from pkgutil import iter_modules
from types import ModuleType

from vitalrates import models

MODELS = sorted(m.name for m in iter_modules(models.__path__) if not m.name.startswith("_"))

# Released submodules whose names have since gained an underscore.
_MADE_PRIVATE = {
    "models.logistic": "back_calculation equilibrium projection removal_limit",
    "models.fishery": "catch density matrices projection sustained",
    "display": "explorer explorer_live explorer_site explorer_still figures marks style tables",
    "data.yellowtail": "sources stock",
}
# Released modules of `publish`, and where their names now are.
_PUBLISH = {
    "build": "jupyter_book site.build pdf.build",
    "bundle": "page_python.packing",
    "downloads": "site.downloads",
    "editions": "pages.chapters handouts.student_edition",
    "exercises": "questions pages.answer_boxes handouts.student_edition",
    "first_cell": "handouts.install_cell",
    "gathered": "pages.gathered",
    "handout": "handouts.folder",
    "in_page": "",
    "in_page.running": "page_python.worker.run_cell",
    "in_page.statements": "page_python.worker.needed_statements",
    "latex": "pdf.layout",
    "npm": "registries",
    "plain": "handouts.plain_markdown",
    "portable": "handouts.notebooks",
    "pyodide": "page_python.runtime",
    "runnable": "page_python.runnable_cells",
    "third_party": "site.licences",
    "wheel": "handouts.wheel",
}
_REAL_NAMES = {
    **{name: f"models.{name}" for name in MODELS},
    **{f"{at}.{n}": f"{at}._{n}" for at, names in _MADE_PRIVATE.items() for n in names.split()},
    "data.yellowtail.analysis": "models.reproductive_potential",
    "models._arguments": "_arguments",
}
_ALIASES = {f"vitalrates.{alias}": f"vitalrates.{real}" for alias, real in _REAL_NAMES.items()}
_MOVED = {alias: [real] for alias, real in _ALIASES.items()} | {
    f"vitalrates.publish.{old}": [f"vitalrates.publish.{name}" for name in new.split()]
    for old, new in _PUBLISH.items()
}


class Importer:
    """Serves the aliases to Python's import system, as both finder and loader."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if name not in _MOVED:
            return None
        return ModuleSpec(name, self, is_package=not _MOVED[name])  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        parts = [import_module(name) for name in _MOVED[module.__name__]]
        if len(parts) == 1:
            sys.modules[module.__name__] = parts[0]
            return
        for part in parts:
            vars(module).update({k: v for k, v in vars(part).items() if not k.startswith("_")})


def offer_as_attributes(package: str, *submodules: str) -> None:
    """Have a package import its aliases, and these submodules, when they are first used."""

    def load(name: str) -> ModuleType:
        if name in submodules or f"{package}.{name}" in _ALIASES:
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    # A type checker that saw a __getattr__ in the package would accept any misspelt name.
    vars(sys.modules[package])["__getattr__"] = load
