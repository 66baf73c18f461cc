"""MathML that still reads rightly when its tags are gone.

In a notebook that it does not trust, JupyterLab strips the tags and keeps their text, so a half
would read 12. Hidden marks, which appear only then, make that (1/2).
"""

import html
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

# The marks before and after each of an element's last children.
_BELOW, _ABOVE, _BOTH = [("_", " ")], [("^", " ")], [("_", ""), ("^", " ")]
_PARTS = {
    "msub": _BELOW,
    "munder": _BELOW,
    "msup": _ABOVE,
    "mover": _ABOVE,
    "msubsup": _BOTH,
    "munderover": _BOTH,
    "mfrac": [("(", "/"), ("", ")")],
    "mroot": [("(", ""), ("^(1/", "))")],
}
# A fraction without its bar, as in a binomial coefficient.
_STACKED = [("", ", "), ("", "")]
_ACCENTED = [("", ""), ("", "")]
_NAMED_CHARACTER = re.compile(r"&(?!lt;|gt;|amp;)\w+;")


def safe_to_strip(page: str) -> str:
    """Add the hidden marks to each formula in some HTML."""

    def marked(formula: re.Match[str]) -> str:
        xml = _NAMED_CHARACTER.sub(lambda name: html.unescape(name[0]), formula[0])
        return ElementTree.tostring(_marked(ElementTree.fromstring(xml)), "unicode", method="html")

    return re.sub(r"(?s)<math\b.*?</math>", marked, page)


def _marked(element: Element) -> Element:
    marks = _STACKED if element.get("linethickness") == "0" else _PARTS.get(element.tag, [])
    if element.get("accent") == "true":
        marks = _ACCENTED
    grouped = [_needs_brackets(child) for child in element]
    element[:] = [_marked(child) for child in element]
    for place, (before, after) in enumerate(marks, start=len(element) - len(marks)):
        if grouped[place]:
            before, after = f"{before}(", f"){after}"
        element[place] = _between(before, element[place], after)
    if element.tag == "mtd":
        element.append(_hidden(", "))
    if element.tag == "mtr" and len(element):
        element[-1][-1] = _hidden("; ")
    if element.tag == "msqrt":
        return _between("√(", element, ")")
    if element.tag == "mspace" and element.get("width"):
        return _between("", element, " ")
    return element


def _needs_brackets(element: Element) -> bool:
    return sum(bool(text.strip()) for text in element.itertext()) > 1


def _between(before: str, element: Element, after: str) -> Element:
    if not (before or after):
        return element
    row = Element("mrow")
    row.extend([_hidden(before)] * bool(before) + [element] + [_hidden(after)] * bool(after))
    return row


def _hidden(text: str) -> Element:
    # Not a style, which MathJax 2 ignores when it redraws a formula.
    mark = Element("semantics")
    SubElement(mark, "mrow")
    SubElement(mark, "annotation").text = text
    return mark
