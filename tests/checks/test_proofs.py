import math
import pickle
import re
import subprocess
import sys

import pytest
import sympy as sp

from vitalrates.checks import (
    Proof,
    Refuted,
    Undecided,
    _calculus,
    _work,
    between,
    prove_equal,
    prove_nonnegative,
    prove_positive,
    require,
)

x, y = sp.symbols("x y", positive=True)
n = sp.Symbol("n", integer=True, positive=True)
anything = sp.Symbol("a", real=True)
ONE = sp.sin(x) ** 2 + sp.cos(x) ** 2


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ((x + y) ** 2, x**2 + 2 * x * y + y**2),
        (sp.sin(x) ** 2, 1 - sp.cos(x) ** 2),
        (0.1 * x + 0.2 * x, 3 * x / 10),
        (sp.Sum(sp.Symbol("i"), (sp.Symbol("i"), 1, n)), n * (n + 1) / 2),
        ([x * (x + 1), 2], sp.Matrix([x**2 + x, 2])),
        ((-1) ** (2 * n), 1),
        (ONE - 1, 0),
        (sp.oo, sp.oo),
        (sp.Sum(0, (n, 1, sp.oo)), 0),
        (sp.Integral(sp.tan(x), (x, 0, 1)), -sp.log(sp.cos(1))),
        (10**60 * ONE * (x + 1) ** 7, sp.expand(10**60 * (x + 1) ** 7)),
        (sp.log((x + 1) * (x**2 - x + 1)), ONE * sp.log(x**3 + 1)),
    ],
)
def test_identities_are_proved(left, right):
    assert prove_equal(left, right).relation == "="


@pytest.mark.parametrize(
    ("left", "right", "counterexample"),
    [
        (x + y, x - y, r"at x = [\d.]+, y = [\d.]+ the derived value is"),
        (x, x * (1 + sp.Rational(1, 10**15)), "at x = "),
        (2, 3, "^the derived value is 2.0+, not 3.0+$"),
        ([x, y], [x, 2 * y], "at y = "),
        ([x, y], [x], r"shapes \(2, 1\) and \(1, 1\)"),
        ([x], x, r"shapes \(1, 1\) and \(\)"),
        (sp.Abs(x - 1), 1 - x, "at x = [1-3]"),
    ],
)
def test_falsehoods_are_refuted_with_a_counterexample(left, right, counterexample):
    with pytest.raises(Refuted, match=counterexample):
        prove_equal(left, right)


def test_agreement_at_every_trial_point_is_not_a_proof():
    far = 100 - sp.log(1 + x)
    with pytest.raises(Undecided, match=r"could not reduce .* to 0. It may still be true. Try"):
        prove_equal(sp.Abs(far), far)
    with pytest.raises(Undecided, match="could not find the sign .* smaller steps"):
        prove_positive(far)


def test_a_polynomial_is_refuted_however_narrow_or_distant_its_fault():
    with pytest.raises(Refuted, match=r"at x = 7\.(29999|30000)\d+ the value is -"):
        prove_positive((x - sp.Rational(73, 10)) ** 2 - sp.Rational(1, 10**12))
    with pytest.raises(Refuted, match="the derived value is"):
        prove_equal(sp.Abs(x - 10**20), 10**20 - x)


@pytest.mark.parametrize(
    ("claim", "advice"),
    [
        (sp.Function("g")(x) ** 2, "a formula for g"),
        (sp.Symbol("c") ** 2 + 1, "declaring c with positive=True"),
        (sp.sqrt(x - 1), r"no finite real value at x = 0\.\d+: try to .* between"),
        (
            sp.sqrt(2) - math.sqrt(2) + (x - 1) ** 2,
            "float 1.41421356237310|float -1.41421356237310",
        ),
    ],
)
def test_undecided_says_what_to_try(claim, advice):
    with pytest.raises(Undecided, match=advice):
        prove_nonnegative(claim)


def test_one_name_with_one_range_is_one_variable():
    assert between(0, 9 / 10, "u") == between(0, sp.Rational(9, 10), "u") == between(0.9, 0, "u")
    assert pickle.loads(pickle.dumps(between(0, x, "u"))) == between(0, x, "u")
    prove_positive(between(0, x, "u") * (x - between(0, x, "u")))


@pytest.mark.parametrize(
    "claim",
    [
        between(0, 1, "u") - between(0, 9 / 10, "u"),
        sp.Symbol("u", positive=True) - between(0, 1, "u"),
        between(0, x + y, "u") - between(0, x, "u"),
    ],
)
def test_nothing_else_is_coupled(claim):
    with pytest.raises(Refuted, match="different variables share the name u"):
        prove_positive(claim)


def test_a_counterexample_gives_a_ranged_quantity_and_not_its_weight():
    with pytest.raises(Refuted) as error:
        prove_positive(between(20, 30, "age") - 30)
    age, value = map(
        float, re.match(r"at age = (\S+) the value is (\S+)", str(error.value)).groups()
    )
    assert 20 < age < 30 and value == pytest.approx(age - 30)


def test_a_range_may_be_endless_but_not_empty():
    prove_positive(sp.log(between(1, sp.oo, "R")))
    prove_positive(2 - between(-sp.oo, 2, "t"))
    with pytest.raises(Refuted):
        prove_positive(between(-sp.oo, sp.oo, "t") + 5)
    with pytest.raises(ValueError, match="no value of u lies strictly between 1 and 1"):
        between(1, 1.0, "u")


@pytest.mark.parametrize(
    ("side", "why"),
    [
        (sp.nan, "NaN"),
        (float("nan"), "NaN"),
        ([1, sp.nan], "NaN"),
        (x / sp.S.Zero, "pole"),
        (1 / ((x + 1) ** 2 - x**2 - 2 * x - 1), "pole everywhere"),
        (sp.log(ONE - 1), "pole everywhere"),
        (sp.Sum(1 / n, (n, 1, sp.oo)), "does not converge"),
        ([[[x]]], "two axes"),
        ([], "empty"),
        (sp.zeros(0, 3), "empty"),
        (None, "not a number"),
        ([x > y, 1], "one at a time"),
    ],
)
def test_what_has_no_value_is_an_error(side, why):
    with pytest.raises(ValueError, match=why):
        prove_equal(side, side)
    with pytest.raises(ValueError, match=why):
        prove_positive(side)


@pytest.mark.parametrize(
    ("side", "why"), [(x > 0, "reduced to True"), (sp.Eq(x, y), "not a number")]
)
def test_a_statement_is_not_a_quantity(side, why):
    with pytest.raises(ValueError, match=why):
        prove_equal(side, x)
    with pytest.raises(ValueError, match=why):
        prove_positive(side)


@pytest.mark.parametrize(
    "side", [True, {x: 1}, sp.FiniteSet(x, 1), sp.Eq(x, y), sp.Poly(x + 1), sp.Array([[[x]]])]
)
def test_a_solution_is_equal_to_itself(side):
    assert prove_equal(side, side).relation == "="


def test_a_sum_may_be_claimed_to_diverge():
    assert prove_equal(sp.Sum(1 / n, (n, 1, sp.oo)), sp.oo).right == sp.oo


def test_entries_that_must_differ_give_a_counterexample():
    w = sp.IndexedBase("w", positive=True)
    with pytest.raises(Refuted, match=r"^at w\[n \+ 1\] = [\d.]+, w\[n\] = [\d.]+ the"):
        prove_equal(w[n + 1], w[n])


def test_work_is_bounded_and_a_debugger_is_left_in_place(monkeypatch):
    tracer = sys.gettrace()
    integral = sp.Integral(x * sp.exp(-x * y) / y, (x, 0, 3))
    _calculus._by_sympy.cache_clear()
    with monkeypatch.context() as patch:
        patch.setattr(_work, "_STEP", 100)
        with pytest.raises(Undecided, match="no closed form"):
            prove_equal(integral, (1 - (3 * y + 1) * sp.exp(-3 * y)) / y**3)
        patch.setattr(_work, "_PROOF", 100)
        with pytest.raises(Undecided, match="smaller steps"):
            prove_positive(x - sp.log(1 + x))
    assert sys.gettrace() is tracer
    _calculus._by_sympy.cache_clear()
    prove_equal(integral, (1 - (3 * y + 1) * sp.exp(-3 * y)) / y**3)


def test_a_vast_power_is_not_multiplied_out():
    with pytest.raises(Refuted, match="the value is -"):
        prove_positive((1 + sum(sp.symbols("s:5", positive=True), x)) ** 40 - sp.exp(x))


def test_a_float_is_the_fraction_that_it_rounds():
    prove_equal(x / 3, (1 / 3) * x)
    prove_equal((0.12 + 3e-16) * x, 3 * x / 25)
    prove_equal((1 - 0.95) * x ** (1 / 3), sp.cbrt(x) / 20)
    with pytest.raises(Refuted):
        prove_equal(x / 3, 0.333333 * x)
    with pytest.raises(Undecided, match="may have been rounded"):
        prove_equal(sp.sqrt(2) * x, math.sqrt(2) * x)
    prove_positive(math.exp(-0.2) * x)


def test_a_counterexample_shows_enough_digits_to_differ():
    with pytest.raises(Refuted, match=r"is 1\.0{20}, not 1\.0{19}1$"):
        prove_equal(1, 1 + sp.Rational(1, 10**20))


def test_a_matrix_is_judged_entry_by_entry():
    assert prove_positive(sp.Matrix([[x, 1], [1 - sp.exp(-x), y]])).left.shape == (2, 2)
    prove_nonnegative([[0, x], [y, 0]])
    with pytest.raises(Refuted, match="it equals 0"):
        prove_positive([[0, x], [y, 0]])


def test_an_inequality_is_judged_as_written():
    assert prove_nonnegative(sp.log(1 + x) < x) == Proof(x, ">", sp.log(1 + x))
    assert prove_positive(x**2 + y**2 >= 2 * x * y).relation == r"\geq"
    with pytest.raises(Refuted, match="it equals 0"):
        prove_nonnegative(x**2 + y**2 > 2 * x * y)


def test_the_prover_needs_no_numpy():
    script = (
        "import sys; sys.modules['numpy'] = None; import sympy as sp; "
        "from vitalrates.checks import prove_positive; "
        "print(prove_positive(1 - sp.exp(-sp.Symbol('F', positive=True))).relation)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ">"


def test_assumptions_matter():
    prove_equal(sp.sqrt(x**2), x)
    with pytest.raises((Refuted, Undecided)):
        prove_equal(sp.sqrt(anything**2), anything)
    with pytest.raises(Refuted, match="at m = -"):
        prove_positive(sp.Symbol("m", negative=True))


def test_signs():
    share = between(0, 1, "u")
    assert prove_positive(share - share**2).relation == ">"
    assert prove_nonnegative(x**2 - 2 * x * y + y**2).relation == r"\geq"
    prove_nonnegative(0)
    with pytest.raises(Refuted, match="it equals 0"):
        prove_positive((x + 1) ** 2 - x**2 - 2 * x - 1)
    with pytest.raises(Refuted, match="at x = 1, y = 1 it equals 0"):
        prove_positive((x - y) ** 2)
    with pytest.raises(Refuted, match="the value is -"):
        prove_nonnegative(share**2 - share)


def test_between_spans_its_whole_range():
    value = between(2, 5, "u")
    (weight,) = value.free_symbols
    assert (str(weight), value.subs(weight, 0), sp.limit(value, weight, sp.oo)) == ("u", 2, 5)
    assert value.subs(weight, 1) == sp.Rational(7, 2)


def test_require():
    require(True, "unused")
    with pytest.raises(Refuted, match="^it fell$"):
        require(False, "it fell")


def test_a_proof_shows_as_a_ticked_relation():
    assert prove_equal(x * (x + 1), x**2 + x)._repr_latex_().count(r"\right) = x^{2} + x \\") == 1
    assert "both sides are" in prove_equal(x, x)._repr_latex_()


@pytest.mark.parametrize(
    "expression",
    [
        (x - y) ** 2 + ONE,
        ((x + 1) ** 2 - 2 * x) / ((x - y) ** 2 + 1),
        x / ((x + 1) ** 2 - 2 * x),
        ONE * (x + y + 1) ** 3 - x,
    ],
    ids=["as given", "numerator expanded", "both expanded", "expanded and simplified"],
)
def test_a_sign_is_shown_on_the_expression_as_it_was_given(expression):
    assert prove_nonnegative(expression) == Proof(expression, r"\geq", 0)


@pytest.mark.parametrize("name", "abcdef")
def test_a_counterexample_respects_the_parity_of_whole_numbers(name):
    others = sum(sp.symbols("b0 c0 d0 e0 f0", positive=True))
    for parity, remainder in [("even", 0), ("odd", 1)]:
        k = sp.Symbol(name, positive=True, **{parity: True})
        with pytest.raises(Refuted) as error:
            prove_equal(k + others, 0)
        value = int(re.search(rf"\b{name} = (\d+)", str(error.value))[1])
        assert value > 0 and value % 2 == remainder


def test_a_counterexample_is_sought_below_1_first():
    rates = sp.symbols("s:60", positive=True)
    with pytest.raises(Refuted) as error:
        prove_equal(sum(rates), 0)
    assert str(error.value).count(" = 0.") == 60


@pytest.mark.parametrize("opaque", [sp.Function("f")(x), sp.sqrt(-x), sp.oo])
def test_a_side_without_a_finite_real_value_refutes_nothing(opaque):
    with pytest.raises(Undecided):
        prove_equal(opaque, x)


def test_a_proof_cannot_be_altered():
    with pytest.raises(AttributeError):
        prove_equal(x, x).right = y
