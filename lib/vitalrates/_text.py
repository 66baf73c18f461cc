"""What files and pages need of a user's text. It imports nothing that a browser lacks."""

import codecs
import html
import re

SAMPLE = 65536
# UTF-32 first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


def marked_encoding(content: bytes) -> str | None:
    """Return UTF-16 or UTF-32 if the bytes show it."""
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside every digit.
    start = content[:SAMPLE]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def literal_html(text: str) -> str:
    """Escape text so that neither the browser nor MathJax interprets it."""
    # MathJax pairs delimiters only within one element.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))
