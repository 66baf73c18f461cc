"""A formula's text, which is all that a sanitiser leaves, still says what the formula does."""

import pytest
from bs4 import BeautifulSoup

from vitalrates.checks import derivation
from vitalrates.display.markup import to_html


def stripped(page):
    return "".join(one.text for one in BeautifulSoup(page, "html.parser")("math"))


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\tfrac12", "(1/2)"),
        (r"\frac{a+b}{2c}", "((a+b)/(2c))"),
        ("10^2 3", "10^2 3"),
        (r"l_x \lambda^{a-1}", "l_x λ^(a−1)"),
        (r"x^{y^2}", "x^(y^2 )"),
        (r"\sigma_R^2", "σ_R^2"),
        (r"\sum_{x=1}^n x", "∑_(x=1)^n x"),
        (r"\sqrt{1+x}+1", "√(1+x)+1"),
        (r"\sqrt[3]{1+x}", "((1+x)^(1/3))"),
        (r"\binom{n}{k}", "(n, k)"),
        (r"\bar{y}", "y¯"),
        (r"2\,3", "2 3"),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}", "(1, 2; 3, 4; )"),
    ],
)
def test_a_captions_formula(tex, text):
    assert stripped(to_html(f"${tex}$")).strip() == text


def test_a_derivation_in_a_notebook_but_not_in_its_report():
    result = derivation("2^3 = 16/2")
    assert stripped(result._repr_mimebundle_()["text/html"]) == "2^3 =(16/2)"
    assert "<annotation" not in result.html()
