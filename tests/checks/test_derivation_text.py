"""How a derivation's text is read, and what is refused."""

import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from vitalrates.checks import DerivationError, derivation
from vitalrates.checks._derivation._formulas import Formulas, symbol
from vitalrates.checks._derivation._printing import Printer
from vitalrates.checks._derivation._reading import decoded, steps

NAMED = "given a > 0, b > 0, r > 0, N > 0, x > 0, S_a > 0, R0 > 0, λ > 0\n"
PRINTER = Printer({})


def understood(line):
    return PRINTER.plain(steps(decoded(NAMED + line))[-1].chain)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("rN(1−a) ≥ 2·b×x", "r*N*(1 - a) >= 2*b*x"),
        ("x² + x⁻¹ + xᵃ ≤ √(a)", "x^(2) + x^(-1) + x^(a) <= sqrt(a)"),
        (r"$\lambda S_{a} \cdot R_0$ == lam Sa R₀", "λ*S_a*R0 = λ*S_a*R0"),
        ("a/b*x = a/(b x)", "a/b*x = a/(b*x)"),
        ("-x^2 = 2**-x", "-x^2 = 2^-x"),
        ("Ne^(-a) = Nexp(-a)  # a remark = 3", "N*e^(-a) = N*exp(-a)"),
        ("sum(ak, k, 0, ∞) = 1e−3", "sum(a*k, k, 0, inf) = 1e-3"),
        ("\ta\u00a0=\u200b[b]", "a = (b)"),
        ("If a > 1 then a > 0", "a > 0"),
    ],
)
def test_a_formula_is_read_as_people_type_it(typed, meant):
    assert understood(typed) == meant


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_file_is_taken_as_people_save_it(encoding, ending):
    text = ending.join(["given λ > 1", "", "λ² − 1 > 0", "λ > 2", ""])
    found = [(line.line, line.verdict) for line in derivation(text.encode(encoding)).lines]
    assert found == [(3, "proved"), (4, "refuted")]


def test_a_file_from_an_old_notepad():
    assert derivation("# Café\r\ngiven x > 1\r\nx² – 1 > 0 × x".encode("cp1252")).proved


def test_no_claim_hides_in_prose_behind_an_unusual_line_break():
    assert not derivation("1 = 1\n# prose\u20281 = 2").proved


def test_e_is_a_symbol_only_where_a_hypothesis_makes_it_one():
    assert derivation("given 0 < x < e\nln(x) < 1\nln(e) = 1").proved
    assert [line.verdict for line in derivation("given 0 < e < 1\ne < 1\ne > 2").lines] == [
        "proved",
        "refuted",
    ]


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("a + c = 1", 5, "no given or let has named c"),
        ("λ² + s_a = 1", 6, "Did you mean S_a"),
        ("a_b = 1", 1, "has named a_b"),
        ("Ne = 1", 1, "has named Ne"),
        ("E = 1", 1, "has named E"),
        ("if c > 0 then a > 0", 4, "has named c"),
        ("let Z = a + c", 13, "has named c"),
        ("sum(k, k, 1, 3) = k", 19, "only inside its sum"),
        ("sin(x) < 1", 1, "sin is not a function"),
        ("N(x) = 1", 1, "N is not a function"),
        ("a/b x = 1", 5, "two ways"),
        ("a (b + 1 = 2", 3, "never closed"),
        ("a + b) = 2", 6, "never opened"),
        ("a + = 2", 5, "not expected"),
        ("a =", 4, "stops short"),
        ("x 2 = 1", 3, "put a sign"),
        ("|x| = x", 1, r"abs\(x\)"),
        ("ln x = 1", 1, "put brackets after ln"),
        ("a + b", 6, "a claim needs ="),
        ("a != b", 3, "only a hypothesis"),
        ("= a", 1, "no earlier line"),
        ("if a > 1, a > 0", 16, "“then” was expected"),
        ("given c, d > 0", 7, "say what holds of each"),
        ("given c > 0 and d > 0", 13, "a comma between hypotheses"),
        ("given c positive", 9, "no word of the format"),
        ("given rN < 1", 7, "two ways"),
        ("given 0 < e < N", 11, "if e is a symbol"),
        ("given 0 < c, d < 1", 14, "two ways"),
        ("given n integer", 9, "n whole"),
        ("e^-a b = 1", 6, "where this power ends"),
        ("e^ab = 1", 3, "where this power ends"),
        ("diff(S_a, a) = 0", 11, "does not vary with a"),
        ("dN/dx = r", 1, "write diff"),
        ("sum(k, k=0, 3) = 6", 9, "not expected"),
        ("given c > 0,5", 13, "say what holds"),
        ("max(1,000, a) > 0", 7, "no commas"),
        ("let a = 2", 5, "already has a meaning"),
        ("let f(x) = x", 6, "one name and its formula"),
        ("let exp = 2", 5, "meaning of its own"),
        ("diff(a) = 0", 1, r"write diff\(f, x\)"),
        ("diff(a, 2x) = 0", 9, "needs a symbol"),
        ("diff(a, x, b) = 0", 12, "the order must be"),
        ("limit(x, x, 2x) = 0", 13, "cannot tend"),
        ("inf - inf = 0", 1, "inf can only be"),
        ("S_{a+1} = 1", 1, "a subscript must be"),
        ("given \u0430 < 0", 7, "cyrillic"),
        ("a = a # \x1b[2K", 9, "control character"),
        ("a = a # \u202e1", 9, "control character"),
        ("__import__('os').system('true') = 0", 1, "subscript"),
        ("a.real = a", 2, "not expected"),
    ],
)
def test_a_mistake_names_its_line_and_column(line, column, cause):
    with pytest.raises(DerivationError, match=f"^line 2, column {column}: .*{cause}"):
        derivation(NAMED + line)


def test_a_word_that_is_two_products_is_refused():
    with pytest.raises(DerivationError, match="“ab c” or “a bc”"):
        derivation("given a > 0, b > 0, c > 0, ab real, bc real\nabc = 1")


DOUBLING = "".join(f"let y{n + 1} = y{n} (y{n} + 1)\n" for n in range(40))


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * 100_001, "100,000 characters"),
        ("1 = 1\n" * 2001, "2,000 lines"),
        ("1" + " + 1" * 250 + " = 1", "1,000 characters"),
        ("(" * 31 + "1" + ")" * 31 + " = 1", "30 deep"),
        ("1" + "/1" * 40 + " = 1", "30 deep"),
        ("-" * 40 + "1 = 1", "30 deep"),
        ("1" * 31 + " = 1", "30 digits"),
        ("1e999999999 = 1", "between 1e-100 and 1e100"),
        ("1e-999999999 = 0", "between 1e-100 and 1e100"),
        ("0e999999999 = 0", "between 1e-100 and 1e100"),
        ("(9^9)^999 = 1", "between 1e-100 and 1e100"),
        ("9^9^9 = 1", "at most 1,000"),
        ("given x > 0\nlet n = 10^9\nx^n > 0", "at most 1,000"),
        ("sum(1/k, k, 1, 10^9) > 0", "10,000"),
        ("given x > 0\ndiff(x, x, 11) = 0", "1 to 10"),
        (f"given y0 > 0\n{DOUBLING}y40 > 0", "5,000 parts"),
        ("# Nothing but prose.\ngiven x > 0", "no claim"),
        ("", "no claim"),
    ],
    ids=lambda text: text[:20],
)
def test_a_limit_is_enforced_before_any_line_is_judged(text, limit):
    judged = []
    with pytest.raises(DerivationError, match=re.escape(limit)):
        derivation(text, progress=judged.append)
    assert judged == []


def test_what_is_at_a_limit_is_judged():
    assert derivation("(" * 30 + "1" + ")" * 30 + " = 1\n1e100 > 1e-100\n1^1000 = 1").proved


AT = {"a": 0.7, "b": 1.3, "x": 0.4}


def combined(inner):
    """Each is a formula as someone might type it, and as Python writes it."""
    forms = [
        *[("{} + {}", "{} + {}"), ("{} − ({})", "{} - ({})"), ("({})({})", "({})*({})")],
        *[("({})·{}", "({})*{}"), ("({})/(1 + ({})²)", "({})/(1 + ({})**2)")],
        *[("-({})^2 + {}", "-({})**2 + {}"), ("max({}, {})", "max({}, {})")],
        ("2^-abs({}) * {}", "2**-abs({}) * {}"),
    ]
    return st.tuples(st.sampled_from(forms), inner, inner).map(
        lambda three: tuple(three[0][n].format(three[1][n], three[2][n]) for n in (0, 1))
    )


LEAVES = [("a", "a"), ("2ab", "2*a*b"), ("0.25", "0.25"), ("x³", "x**3"), ("√(x)", "x**0.5")]


@given(st.recursive(st.sampled_from(LEAVES), combined, max_leaves=8))
def test_a_formula_has_the_value_that_python_gives_it_and_prints_as_itself(pair):
    typed, python = pair
    chain = steps(f"{NAMED}{typed} = 0")[-1].chain
    value = Formulas(None).of(chain.sides[0]).subs({symbol(name): AT[name] for name in AT})
    assert math.isclose(value, eval(python, dict(AT)), rel_tol=1e-9, abs_tol=1e-9)
    assert understood(PRINTER.plain(chain)) == PRINTER.plain(chain)
    ElementTree.fromstring(f"<p>{PRINTER.mathml(chain).replace('<wbr>', '')}</p>")


PIECES = [*"axke20(()),+-*/^=<²λ_#", ">=", "1e9", "if", "then", "let", "given", "real", "inf"]
PIECES += ["sum(", "diff(", "limit(", "ln(", "\n", " ", "\\", "{", "<b>", "½", "\ud800"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_is_read_or_refused_with_a_place_inside_it(text):
    lines = decoded(NAMED + text).split("\n")
    try:
        assert steps("\n".join(lines))
    except DerivationError as error:
        assert not error.line or 1 <= error.column <= len(lines[error.line - 1]) + 1
