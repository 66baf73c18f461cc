"""Imports point one way, and a new paper needs no edit to the code that is there."""

import ast
import os
import re
import shutil
import subprocess
import sys
import textwrap
from graphlib import TopologicalSorter

import nbformat
import pytest

from tests.support.chapters import ROOT
from vitalrates._aliases import _ALIASES

MAY_IMPORT = {
    "models": set(),
    "checks": set(),
    "papers": {"checks", "models", "data"},
    "display": {"checks", "read"},
    "read": {"models"},
    "data": {"models"},
}


def imports():
    """Map each module of the library to those that it imports, wherever in the file it does so."""
    paths = {
        ".".join(path.relative_to(ROOT / "lib").with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in (ROOT / "lib/vitalrates").rglob("*.py")
    }

    def module_of(name):
        name = _ALIASES.get(name, name)
        return name if name in paths else module_of(name.rpartition(".")[0])

    graph = {}
    for module, path in paths.items():
        names = []
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                names += [f"{node.module}.{alias.name}" for alias in node.names]
        graph[module] = {module_of(name) for name in names if name.split(".")[0] == "vitalrates"}
    return graph


def inside(module, package):
    return f"{module}.".startswith(f"{package}.")


IMPORTS = imports()


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_is_beneath_it(layer):
    used = {
        other.partition(".")[2].split(".")[0]
        for module, others in IMPORTS.items()
        for other in others
        if inside(module, f"vitalrates.{layer}")
    }
    common = {"", "_algebra", "_aliases", "_arguments", "_mathml", "_text"}
    assert used - {layer, *common} <= MAY_IMPORT[layer]


def test_no_modules_import_each_other_in_a_circle():
    # It raises CycleError, which names the circle.
    order = list(TopologicalSorter(IMPORTS).static_order())
    assert order.index("vitalrates._arguments") < order.index("vitalrates.models.logistic")


def test_a_private_module_is_imported_only_within_its_package():
    assert not [
        (module, other)
        for module, others in IMPORTS.items()
        for other in others
        if "._" in other and not inside(module, other.rpartition("._")[0])
    ]


def test_a_sixth_paper_is_added_as_the_guide_says(tmp_path):
    for folder in ("lib", "chapters"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file in ("_config.yml", "pyproject.toml"):
        shutil.copy(ROOT / file, tmp_path)
    guide = (ROOT / "docs/contributing.md").read_text(encoding="utf-8")
    section = guide.partition("## Adding a paper")[2].partition("\n## ")[0]
    blocks = re.findall(r"```python\n(.*?)```", section, flags=re.DOTALL)
    for path, block in zip(
        ["models/ricker.py", "ricker.pyi", "papers/example.py"], blocks, strict=True
    ):
        assert f"lib/vitalrates/{path}".replace("example", "KEY") in section
        (tmp_path / "lib/vitalrates" / path).write_text(textwrap.dedent(block), encoding="utf-8")
    prose = "# Example\n\n## Sources\n\n- A made-up source, for this test.\n"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(prose)])
    nbformat.write(notebook, tmp_path / "chapters/example.ipynb")
    contents = (ROOT / "_toc.yml").read_text() + "      - file: chapters/example\n"
    (tmp_path / "_toc.yml").write_text(contents)

    script = """
        import vitalrates.ricker
        from vitalrates import cli, ricker
        from vitalrates.publish import sources
        from vitalrates.publish.pages import gathered
        assert round(ricker.growth(0.5, r=0.21), 9) == 1.1
        assert cli.main(["verify", "example"]) == cli.main(["notebooks", "class"]) == 0
        for part in ("symbols", "models", "bibliography"):
            print(gathered.filled(f"<!-- gathered: {part} -->", sources.book_root()))
    """
    said = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", textwrap.dedent(script)],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "lib")},
        encoding="utf-8",
    )
    for sign in ("example: 1 holds", "### An example", "models.ricker", "A made-up source"):
        assert sign in said
    assert (tmp_path / "class/example.ipynb").exists()
