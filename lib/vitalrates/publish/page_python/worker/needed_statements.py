"""Finds the earlier statements of a notebook that a cell needs, by following names back.

A statement counts if it binds the name, assigns into it, or is a bare call of one of its methods.
A change made through another name, or inside a function, is not seen.
"""

import ast
import dis
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from types import CodeType


class Statement:
    """One top-level statement of the cell with this `index`."""

    def __init__(self, node: ast.stmt, index: int) -> None:
        self.node, self.index = node, index
        self.code = compile(ast.Module([node], []), file_name(index), "exec", dont_inherit=True)
        self.imports_all = isinstance(node, ast.ImportFrom) and node.names[0].name == "*"

    @cached_property
    def names(self) -> tuple[set[str], set[str], set[str]]:
        """Those that it reads before binding them, that it binds, and that its functions read."""
        read, bound, inner = set(), set(), set()
        for step in dis.get_instructions(self.code):
            if step.opname in ("LOAD_NAME", "DELETE_NAME") and step.argval not in bound:
                read.add(step.argval)
            if step.opname in ("STORE_NAME", "DELETE_NAME"):
                bound.add(step.argval)
            if isinstance(step.argval, CodeType):
                inner |= set(_globals(step.argval)) - bound
        return read, bound, inner

    def has(self, *kinds: type) -> bool:
        """Return whether any part of it is of these kinds."""
        return any(isinstance(part, kinds) for part in ast.walk(self.node))

    def changes(self, name: str) -> bool:
        """Return whether it may give the name another value, or alter the one that it has."""
        if name not in self.code.co_names:
            return self.imports_all
        return name in self.names[1] or name in map(_altered, ast.walk(self.node))


def file_name(index: int) -> str:
    """Return what tracebacks call a cell."""
    return f"<cell {index}>"


@lru_cache(maxsize=512)
def parse(source: str, index: int) -> list[Statement]:
    """Return a cell's statements."""
    nodes = ast.parse(source, file_name(index)).body
    # The page has no IPython, and supplies its own `display`.
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module == "IPython.display":
            node.names = [alias for alias in node.names if alias.name != "display"]
    return [Statement(node, index) for node in nodes if getattr(node, "names", True)]


def needed(cells: Sequence[str]) -> list[Statement]:
    """Return, in order, the last cell's statements and the earlier ones that they depend on."""
    every = [statement for index, cell in enumerate(cells) for statement in parse(cell, index)]
    chosen: set[int] = set()
    followed: set[tuple[str, int, int]] = set()

    def choose(at: int) -> None:
        chosen.add(at)
        read, _, inner = every[at].names
        for name in read if isinstance(every[at].node, ast.FunctionDef) else read | inner:
            follow(name, at, at)

    def follow(name: str, before: int, used_at: int) -> None:
        if (name, before, used_at) in followed:
            return
        followed.add((name, before, used_at))
        for at in (at for at in reversed(range(before)) if every[at].changes(name)):
            choose(at)
            read, bound, inner = every[at].names
            # A function looks its names up when it is called, not when it is defined.
            for other in inner if every[at].has(ast.FunctionDef, ast.Lambda) else ():
                follow(other, used_at, used_at)
            # A statement that calls nothing may be passing a function on.
            for other in () if every[at].has(ast.Call) else read:
                follow(other, at, used_at)
            if name in bound and not every[at].has(ast.If, ast.Try, ast.While, ast.Match):
                return

    for at, statement in enumerate(every):
        if statement.index == len(cells) - 1:
            choose(at)
    return [every[at] for at in sorted(chosen)]


def _globals(code: CodeType) -> Iterator[str]:
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield step.argval
        elif isinstance(step.argval, CodeType):
            yield from _globals(step.argval)


def _altered(node: ast.AST) -> str | None:
    """Return the ``x`` of ``x[0] = 1``, ``x.size = 1`` or ``x.append(1)``."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        node = node.value.func
    elif isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
        return None
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
        if isinstance(node, ast.Name):
            return node.id
    return None
