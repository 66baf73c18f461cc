"""Turns the book's MyST into Markdown that needs no extension to read."""

import re
from collections import Counter
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

_PARSER = (
    MarkdownIt()
    .enable("table")
    .use(amsmath_plugin)
    .use(colon_fence_plugin)
    .use(deflist_plugin)
    .use(dollarmath_plugin)
    .use(myst_block_plugin)
    .use(myst_role_plugin)
)
# A build converts each cell for two editions, alone and in the zip.
_tokens = cache(_PARSER.parse)
_NUMBERED = {"exercise", "prf:theorem", "prf:lemma", "prf:corollary", "prf:definition"}
_UNNUMBERED = {"admonition", "prf:proof", "hint", "note", "tip", "important", "warning"}


def fold(summary: str, body: str) -> str:
    """Return Markdown that shows only `summary` until it is clicked."""
    return f"<details>\n<summary>{_PARSER.renderInline(summary)}</summary>\n\n{body}\n\n</details>"


def anchor(label: str) -> str:
    """Return a place that a link can lead to."""
    return f'<a id="{label}" name="{label}"></a>'


class Page:
    """Converts one page, a piece at a time and in order, numbering it as the site does."""

    def __init__(self, name: str, chapter: int | None = None) -> None:
        self._name, self._chapter = name, chapter
        self._counts: Counter[str] = Counter()
        self._section: list[int] = []
        self.exercise = ""
        """The latest exercise's name, such as "Exercise 5.3"."""

    def plain(self, myst: str) -> str:
        """Return the next piece as plain Markdown."""
        lines, tokens = myst.split("\n"), _tokens(myst)
        edits = []
        for token, following in zip(tokens, [*tokens[1:], None], strict=False):
            for role in (part for part in token.children or () if part.type == "myst_role"):
                raise self._unknown(f"role {{{role.meta['name']}}}")
            if token.map:
                start, end = token.map
                # A heading, a term or a definition is rewritten in its first line alone.
                end = start + 1 if token.nesting else end
                # The parser of equations reports their last line, not the one after it.
                if token.type == "amsmath":
                    end = start + token.content.count("\n") + 1
                if (new := self._block(token, following, lines[start])) is not None:
                    margin = re.match(r"[ >]*", lines[start])
                    edits.append((start, end, _indented(new, margin[0] if margin else "")))
        for start, end, new in reversed(edits):
            lines[start:end] = [new]
        return "\n".join(lines).strip("\n")

    def _block(self, token: Token, following: Token | None, line: str) -> str | None:
        words = following.content if following else ""
        match token.type:
            case "myst_target":
                return anchor(token.content) + "\n"
            case "myst_line_comment":
                return ""
            case "amsmath":
                # On one line, since Jupyter would take a quotation's > for part of the formula.
                tex = " ".join(re.sub(r"(?<!\\)%.*", "", token.content).split())
                return f"\n$${tex}$$\n"
            case "heading_open" if self._chapter and not token.level:
                depth = int(token.tag[1]) - 1
                counts = [*self._section, *[0] * depth][:depth]
                self._section = [*counts[:-1], counts[-1] + 1] if depth else []
                number = ".".join(map(str, [self._chapter, *self._section]))
                return f"{token.markup} {number}. {words}"
            case "dt_open":
                return f"**{words}**  "
            case "paragraph_open" if token.level and line.startswith(": "):
                return line.removeprefix(": ")
            case "fence" | "colon_fence" if token.info.strip().startswith("{"):
                return self._directive(token)
        return None

    def _directive(self, token: Token) -> str:
        kind, _, title = token.info.strip()[1:].partition("}")
        if kind not in _NUMBERED | _UNNUMBERED:
            raise self._unknown(f"directive {{{kind}}}")
        options, body, title = {}, token.content, title.strip()
        while option := re.match(r":([\w-]+):(.*)\n?", body):
            options[option[1]], body = option[2].strip(), body[option.end() :]
        name = kind.removeprefix("prf:").capitalize()
        if kind in _NUMBERED:
            self._counts[kind] += 1
            name += f" {self._chapter}." if self._chapter else " "
            name += str(self._counts[kind])
            self.exercise = name if kind == "exercise" else self.exercise
            name += f" ({title})" if title else ""
        elif kind == "admonition":
            name = title
        elif title:
            body = f"{title}\n{body}"
        label = options.get("label") or options.get("name")
        place, body = f"{anchor(label)}\n\n" if label else "", self.plain(body)
        if "dropdown" in options.get("class", "").split():
            return f"\n{place}{fold(name, body)}\n"
        return f"\n{place}" + _indented(f"**{name}**\n\n{body}", "> ") + "\n"

    def _unknown(self, what: str) -> ValueError:
        return ValueError(
            f"{self._name}: the {what} has no plain form; add one to plain_markdown.py"
        )


def _indented(text: str, margin: str) -> str:
    return "\n".join(margin + line if line else margin.rstrip() for line in text.split("\n"))
