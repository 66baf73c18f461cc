"""Runs a chapter in this process, so that tests can reach its variables and explorers.

One pass runs both editions. A cell that students have is run without the variables that solutions
have set, so it fails here if it would fail for a student, or give them another result.
"""

import ast
import contextlib
import io
import re
import sys
import tempfile
import types
from functools import cache
from pathlib import Path

from vitalrates.publish import sources

ROOT = Path(__file__).resolve().parents[2]
NAMES = [path.stem for path in sources.notebooks(ROOT)]


class Chapter:
    """A chapter after its last cell. Its variables are attributes.

    `outputs` has each code cell's output, and `unanswered` what each check tells a student who has
    not begun. `before_solutions` has the variables as the exercises find them.
    """

    def __init__(self, notebook):
        code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        self.unanswered, self._from_solutions = [], set()
        self.before_solutions = {}
        self.prose = " ".join(sources.prose(notebook).split())
        self._module = types.ModuleType("chapter")
        self._module.display = lambda *outputs: None
        sys.modules["chapter"] = self._module
        with (
            tempfile.TemporaryDirectory() as folder,
            contextlib.chdir(folder),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            self.outputs = [self._run_cell(cell) for cell in code]

    def __getattr__(self, name):
        return getattr(self._module, name)

    def shown(self, kind):
        """The cells' outputs of one type, in order."""
        return [output for output in self.outputs if isinstance(output, kind)]

    def quotes(self, phrase, *values):
        """Assert that the prose has this phrase, and that its numbers are these values, rounded.

        Mark each number with braces: ``quotes("falls to {20}% by {1972}", 19.8, 1972)``.
        """
        number = r"\{([-−]?(?:\d[\d,]*)?\.?\d+)\}"
        assert re.sub(number, r"\1", phrase) in self.prose, f"the prose does not say {phrase!r}"
        for printed, value in zip(re.findall(number, phrase), values, strict=True):
            digits = printed.replace(",", "").replace("−", "-")
            half_unit = 0.5 * 10 ** -len(digits.partition(".")[2])
            miss = abs(float(digits) - value) / half_unit
            assert miss < 1 + 1e-9, f"{printed} is {value}"
            assert miss < 1 - 1e-9, f"{value} could round either way; quote one more digit"

    def _run_cell(self, cell):
        source, variables = sources.text(cell), vars(self._module)
        if sources.tagged(cell, "solution"):
            before = dict(variables)
            self.before_solutions = self.before_solutions or before
            output = self._run(source)
            self._from_solutions |= {
                name
                for name in variables
                if name not in before or variables[name] is not before[name]
            }
            return output
        hidden = {name: variables.pop(name) for name in self._from_solutions & set(variables)}
        try:
            output = self._run(source)
        except NameError as error:
            if error.name in hidden:
                error.add_note(f"A solution set {error.name} last, and students have no solutions.")
            raise
        self._from_solutions -= set(variables)
        variables.update({name: hidden[name] for name in hidden if name not in variables})
        if sources.tagged(cell, "check"):
            self.unanswered.append(output)
            return self._run(source)
        return output

    def _run(self, source):
        tree = ast.parse(source)
        last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
        exec(compile(tree, "<cell>", "exec"), vars(self._module))
        if last is None:
            return None
        return eval(compile(ast.Expression(last.value), "<cell>", "eval"), vars(self._module))


@cache
def run_chapter(name):
    return Chapter(sources.load(ROOT / "chapters" / f"{name}.ipynb"))
