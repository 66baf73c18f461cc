"""Captions and table cells: the little Markdown that they use, and text that must stay text."""

import html
import re
import string

from math_core import LatexError, LatexToMathML

from vitalrates._mathml import safe_to_strip
from vitalrates._text import literal_html as literal_html

_INLINE = re.compile(
    r"\$(?P<math>[^$]+)\$|\*\*(?P<strong>.+?)\*\*|`(?P<code>[^`]+)`"
    r"|\[(?P<text>[^\]]+)\]\((?P<address>[^)\s]+)\)"
)


def to_html(markdown: str) -> str:
    """Render maths, bold, code and links for a live notebook, and escape the rest."""

    def render(match: re.Match[str]) -> str:
        if match["math"]:
            return _mathml(html.unescape(match["math"]))
        if match["strong"]:
            return f"<strong>{_INLINE.sub(render, match['strong'])}</strong>"
        if match["code"]:
            return f"<code>{match['code']}</code>"
        return f'<a href="{match["address"]}">{_INLINE.sub(render, match["text"])}</a>'

    return _INLINE.sub(render, html.escape(markdown))


def _mathml(tex: str) -> str:
    """Colab and VS Code typeset no TeX in an HTML output, but every browser draws MathML."""
    try:
        mathml = LatexToMathML().convert_with_local_state(tex, displaystyle=False)
    except LatexError:
        return f"<code>{literal_html(f'${tex}$')}</code>"
    return safe_to_strip(mathml).replace("<math>", '<math style="font-size:1.15em">')


def literal_markdown(text: str) -> str:
    """Escape text so that Markdown shows it as it is."""
    # Character references, because a backslash does not stop every extension from matching.
    return "".join(f"&#{ord(c)};" if c in string.punctuation else c for c in text)


def literal_label(text: str) -> str:
    """Escape text so that matplotlib does not read it as mathematics."""
    return text.replace("$", r"\$")


def one_line(text: str) -> str:
    """Fold line breaks and runs of spaces."""
    return re.sub(r"[ \t\r\n]+", " ", text).strip()
