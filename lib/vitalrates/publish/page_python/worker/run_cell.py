"""Runs a reader's cell, and says what it showed and how it ended."""

import ast
import io
import json
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from vitalrates.checks import Proof, Refuted, Undecided
from vitalrates.publish.page_python.worker.needed_statements import Statement, file_name, needed

_MOST_CHARACTERS = 20_000


class _Outputs(io.TextIOBase):
    """What a cell prints and displays, in order, cut short before it can swamp the page."""

    def __init__(self) -> None:
        self.parts: list[dict[str, str]] = []
        self.room = _MOST_CHARACTERS

    def write(self, text: str) -> int:
        if self.room >= 0 and text:
            if not self.parts or "latex" in self.parts[-1]:
                self.parts.append({"text": ""})
            cut = "\n… (the rest is not shown)" if len(text) > self.room else ""
            self.parts[-1]["text"] += text[: self.room] + cut
            self.room -= len(text)
        return len(text)

    def display(self, *values: Any) -> None:
        for value in values:
            typeset = not isinstance(value, type) and getattr(value, "_repr_latex_", None)
            latex = typeset() if typeset else None
            if isinstance(latex, str) and len(latex) < self.room:
                self.parts.append({"text": _plain(value), "latex": latex})
                self.room -= len(latex)
            else:
                self.write(_plain(value) + "\n")


def answer(request: str, say: Callable[[str], object] = print) -> str:
    """:func:`run`, from JSON to JSON."""
    return json.dumps(run(*json.loads(request), say=say))


def run(
    code: str,
    earlier: Sequence[str] = (),
    data: str | None = None,
    *,
    say: Callable[[str], object] = print,
) -> dict[str, Any]:
    """Run `code` after what it needs of the `earlier` cells. ``python.js`` describes the result."""
    cells, shown, value = [*earlier, code], _Outputs(), None
    names: dict[str, Any] = {"__name__": "__main__"}
    names |= {} if data is None else {"data": data, "say": say}
    at = len(earlier)
    # Each name that the earlier cells cannot make here, with the package that it needs.
    lacking: dict[str, str] = {}
    try:
        statements = needed(cells)
        for statement in statements:
            node, at = statement.node, statement.index
            outputs = shown if at == len(earlier) else _Outputs()
            names["display"] = outputs.display
            with redirect_stdout(outputs), redirect_stderr(outputs):
                if statement is statements[-1] and isinstance(node, ast.Expr):
                    value = eval(compile(ast.Expression(node.value), file_name(at), "eval"), names)
                elif at == len(earlier):
                    exec(statement.code, names)
                else:
                    _repeat(statement, names, lacking)
        if value is not None:
            shown.display(value)
    except BaseException as error:
        return {"outputs": shown.parts} | _explained(error, cells, at, lacking)
    return {
        "value": value if isinstance(value, str) else None,
        "outputs": shown.parts,
        "status": "proved" if isinstance(value, Proof) else "ran",
    }


def _repeat(statement: Statement, names: dict[str, Any], lacking: dict[str, str]) -> None:
    """Run an earlier statement. If it needs NumPy, say, only a cell that reads its names fails."""
    try:
        exec(statement.code, names)
    except (ImportError, NameError) as error:
        if not (absent := _absent(error, lacking)) or statement.imports_all:
            raise
        for name in filter(statement.changes, statement.code.co_names):
            names.pop(name, None)
            lacking[name] = absent


def _plain(value: Any) -> str:
    if isinstance(value, Proof):
        return f"✓ {repr(value).removeprefix('Proved: ')}".replace(">=", "≥").replace("<=", "≤")
    return repr(value)


def _absent(error: ImportError | NameError, lacking: dict[str, str]) -> str | None:
    if isinstance(error, NameError):
        return None if isinstance(error, UnboundLocalError) else lacking.get(error.name or "")
    if error.name == "vitalrates":
        return "the rest of vitalrates"
    return error.name if isinstance(error, ModuleNotFoundError) else None


def _explained(
    error: BaseException, cells: list[str], at: int, lacking: dict[str, str]
) -> dict[str, Any]:
    """Name the reader's own line, and none of ours or SymPy's."""
    files = [file_name(index) for index in range(len(cells))]
    places = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    status, message = "error", f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError) and error.filename in files:
        at, message = files.index(error.filename), f"{type(error).__name__}: {error.msg}"
        places = [(error.filename, error.lineno or 1)]
    elif isinstance(error, Refuted | Undecided):
        status = "refuted" if isinstance(error, Refuted) else "undecided"
    elif isinstance(error, ImportError | NameError) and (absent := _absent(error, lacking)):
        places = places if at == len(cells) - 1 else []
        what = f"The chapter's “{error.name}”" if isinstance(error, NameError) else "This"
        message = f"{what} needs {absent}, which the page does not have. It has SymPy, mpmath "
        message += "and the prover. For the rest, download the notebook."
        at = len(cells) - 1
    lines = cells[at].split("\n")
    where = "Line" if at == len(cells) - 1 else "In an earlier cell, line"
    own = [line for file, line in places if file == files[at] and 0 < line <= len(lines)]
    message = message[:_MOST_CHARACTERS]
    if own:
        message += f"\n{where} {own[-1]}: {lines[own[-1] - 1].strip()}"
    return {"status": status, "error": message, "cell": at if at < len(cells) - 1 else None}
