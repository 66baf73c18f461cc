import pytest
from bs4 import BeautifulSoup

from vitalrates.display.markup import to_html


def shown(markdown):
    return BeautifulSoup(to_html(markdown), "html.parser")


def test_maths_becomes_mathml_wherever_it_stands():
    page = shown(r"$\lambda$, **$a<b$** and [$c$](d.ipynb)")
    assert [(one.parent.name, one.text) for one in page("math")] == [
        ("[document]", "λ"),
        ("strong", "a<b"),
        ("a", "c"),
    ]


def test_text_within_maths_stays_text():
    page = shown(r"$\text{<b>x</b> \&lt;}$")
    assert page.b is None
    assert page.math.text.split() == ["<b>x</b>", "&lt;"]


@pytest.mark.parametrize("text", [r"$\nonesuch <b>$", r"$\frac{a$", "$x^$"])
def test_maths_that_cannot_be_read_is_shown_as_it_was_typed(text):
    assert shown(text).code.text == text
