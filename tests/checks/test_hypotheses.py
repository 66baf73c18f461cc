"""Claims with `given` and `where`, and what their ticks say."""

import subprocess
import sys

import pytest
import sympy as sp
from sympy import Derivative, Eq, Integral, Limit, Sum, exp, oo

from vitalrates.checks import (
    Refuted,
    Undecided,
    between,
    prove_equal,
    prove_nonnegative,
    prove_positive,
)

F, M, Z, S, N, K, k, r, a, t, z, lam = sp.symbols("F M Z S N K k r a t z lambda", positive=True)
x, y = sp.symbols("x y", real=True)
L = sp.IndexedBase("L", positive=True)
n, j = sp.symbols("n j", integer=True)
CAUGHT, TOTAL = F / Z * (1 - exp(-Z)), {Z: F + M}
SURPLUS = r * N * (1 - (N / K) ** z)


def test_a_name_varies_under_a_derivative():
    with pytest.raises(Refuted):
        prove_positive(Derivative(F / (Z * (Z + k)), F), where=TOTAL)
    with pytest.raises(Refuted):
        prove_equal(Derivative(CAUGHT, F), (1 - exp(-Z)) / Z, where=TOTAL)
    prove_equal(Derivative(CAUGHT, F), sp.diff(CAUGHT.subs(TOTAL), F), where=TOTAL)
    prove_positive(-Derivative(CAUGHT, F, 2), where=TOTAL)


@pytest.mark.parametrize(
    ("step", "formula", "right", "if_held_fixed"),
    [
        (Sum(Z, (j, 1, 3)), j**2 * M + F, 14 * M + 3 * F, 3 * Z),
        (Integral(Z, (t, 0, 1)), t * M, M / 2, Z),
        (Limit(1 / Z, t, oo), M + 1 / t, 1 / M, 1 / Z),
        (Derivative(Integral(Z, (t, 0, 1)), M), t * M, sp.S.Half, 0),
    ],
)
def test_a_name_varies_with_an_index(step, formula, right, if_held_fixed):
    prove_equal(step, right, where={Z: formula})
    with pytest.raises(Refuted):
        prove_equal(step, if_held_fixed, where={Z: formula})


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_key_for_one_entry_is_found_inside_a_sum():
    first = {L[1]: a}
    proof = prove_equal(Sum(L[j], (j, 1, 3)), a + L[2] + L[3], where=first)
    assert "with L[1] = a" in repr(proof)
    prove_equal(sp.Product(Z, (j, 1, 2)), 2 * a * L[2], where={Z: j * L[j], **first})
    prove_equal(Sum(L[j], (j, 1, n), (n, 1, 2)), 2 * a + L[2], where=first)
    prove_equal(Derivative(Sum(L[j], (j, 1, 3)), a), 1, where=first)
    prove_equal(L[1], a + L[2], where={L[1]: a + Sum(L[j], (j, 2, 2))})
    with pytest.raises(Refuted):
        prove_equal(Sum(L[j], (j, 1, 2)), a, where={L[2]: r, **first})
    with pytest.raises(Undecided, match="Numbers suggest that it is false"):
        prove_equal(Sum(L[j], (j, 1, 2)), 2 * a, where=first)


@pytest.mark.parametrize("place", [1, n])
def test_no_slope_is_proved_while_a_long_sum_hides_a_key(place):
    slope = Derivative(L[place] + Sum(L[j], (j, 1, n)), a)
    with pytest.raises(Undecided, match=rf"L\[{place}\] varies with a"):
        prove_equal(slope, 1, where={L[place]: a})
    prove_equal(Derivative(L[place] + L[place + 1], a), 1, where={L[place]: a})


def test_a_derivative_by_a_name_is_taken_at_its_value():
    proof = prove_equal(Derivative(r * N * (1 - N / K), N), 0, where={N: K / 2})
    assert "N = K/2; holding K fixed" in repr(proof)


def test_a_key_that_is_no_name_is_an_equation():
    prove_equal(exp(-2 * M), S**2, where={exp(-M): S})
    prove_equal(Derivative(a**z, a), z * (1 - F) / a, where={a**z: 1 - F})
    with pytest.raises(Refuted) as found:
        prove_equal(a**z, 1 + F, where={a**z: 1 - F})
    at = {name: float(sp.Rational(value)) for name, value in found.value.values}
    assert at["a"] ** at["z"] == pytest.approx(1 - at["F"])


def test_a_name_that_sympy_has_differentiated_away_brings_a_warning():
    with pytest.warns(UserWarning, match="where names nothing in the claim") as caught:
        prove_nonnegative(sp.diff(CAUGHT, M), where=TOTAL)
    assert caught[0].filename == __file__


def test_an_equation_that_may_be_meant_as_a_name_is_not_guessed_at():
    with pytest.raises(Undecided, match="whether Z varies with F.* where="):
        prove_equal(Derivative(F / Z, F), 1 / Z, given=[Eq(Z, F + M)])
    proof = prove_equal(Derivative(F / Z, F), 1 / Z, given=[Eq(Z - F - M, 0)])
    assert "holding Z fixed" in repr(proof)


@pytest.mark.parametrize(
    ("prove", "said"),
    [
        (lambda: prove_positive(1 - between(0, 1, "S")), "1 - S > 0, for 0 < S < 1"),
        (lambda: prove_positive(1 - S, given=[S < 1]), "1 - S > 0, for S > 0; S < 1"),
        (lambda: prove_positive(sp.log(between(1, oo, "R"))), "log(R) > 0, for R > 1"),
        (lambda: prove_positive(3 - between(-oo, 2, "T")), "3 - T > 0, for T < 2"),
        (
            lambda: prove_positive(1 - (between(0, K, "N") / K) ** 2),
            "1 - N**2/K**2 > 0, for K > 0; 0 < N < K",
        ),
        (
            lambda: prove_positive(5 * between(0.2, 1, "h") - 1),
            "5*h - 1 > 0, for 1/5 < h < 1",
        ),
        (lambda: prove_positive(sp.log(1 + a) < a), "log(a + 1) < a, for a > 0"),
        (
            lambda: prove_equal(sp.Abs(Z), Z, where={Z: r - F}),
            "both sides are Z, for F, r > 0; -F + r > 0; with Z = -F + r",
        ),
        (
            lambda: prove_positive(2 - F, where=TOTAL, given=[Eq(Z, 1)]),
            "2 - F > 0, for F, M > 0; Z = 1; with Z = F + M",
        ),
        (
            lambda: prove_equal(Sum(1, (j, 1, a)), a),
            "Sum(1, (j, 1, a)) = a, for a > 0; a whole",
        ),
        (
            lambda: prove_equal((x**2 - 1) / (x - 1), x + 1),
            "(x**2 - 1)/(x - 1) = x + 1, for real x; where defined",
        ),
    ],
)
def test_a_tick_states_the_claim_as_written_with_its_hypotheses(prove, said):
    assert repr(prove()) == f"Proved: {said}"


def test_the_typeset_tick_has_them_too():
    latex = prove_positive(1 - between(0, 1, "S"))._repr_latex_()
    assert r"\checkmark \quad 1 - S > 0" in latex and "0 < S < 1" in latex


def test_a_names_own_sign_limits_its_counterexamples():
    with pytest.raises(Refuted) as found:
        prove_positive(Z - 1, where={Z: r - F})
    values = {name: sp.Rational(value) for name, value in found.value.values}
    assert 0 < values["r"] - values["F"] <= 1


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        (SURPLUS > 0, [N < K]),
        (Derivative(SURPLUS, N) < 0, [N > K]),
        (lam > 1, [Eq(a / lam + k / lam**2, 1), a + k > 1]),
        (lam > 1, [Eq(a / lam + k / lam**2 + r / lam**3, 1), a + k + r > 1]),
        ((n - 3) * (n - 4) >= 0, []),
        (n**2 >= 9, [n > sp.Rational(5, 2)]),
        (x * (1 - x) >= 0, [x >= 0, x <= 1]),
        (x * y < 1, (x**2 + y**2 < 2,)),
        (x**2 > 0, sp.Ne(x, 0)),
        (exp(x) > 1 + x, sp.And(x > 0, x < 5)),
        (1 + sp.sqrt(2) > x, [Eq(x**2, 2)]),
        (Sum(S**j, (j, 0, oo)) > 1, [S < 1]),
        (sp.log(a) < 2, [a < exp(2)]),
    ],
    ids=str,
)
def test_hypotheses_prove_a_claim_and_refute_its_reverse(claim, given):
    prove_positive(claim, given=given)
    facts = given if isinstance(given, list | tuple) else [given]
    with pytest.raises(Refuted) as found:
        prove_positive(claim.negated, given=given)
    point = {
        s: sp.Rational(v)
        for s in sp.Tuple(*facts).free_symbols
        for name, v in found.value.values
        if name == s.name
    }
    for fact in facts:
        gap = (fact.lhs - fact.rhs).subs(point) if isinstance(fact, Eq) else 0
        assert abs(gap) < 1e-12 if isinstance(fact, Eq) else fact.subs(point)


@pytest.mark.parametrize(
    ("claim", "given", "at"),
    [
        (x * (1 - x) > 0, [x > 0, x <= 1], "x = 1 "),
        (x * (1 - x) > 0, [x >= 0, x < 1], "x = 0 "),
        ((n - 3) * (n - 4) > 0, [n >= 4], "n = 4 "),
        ((x**2 - 2) ** 2 > 0, [x > 0], "x = 1.41421356"),
    ],
    ids=str,
)
def test_a_claim_that_fails_at_one_point_is_refuted_there(claim, given, at):
    with pytest.raises(Refuted, match=f"at {at}"):
        prove_positive(claim, given=given)


def test_a_number_is_at_least_its_floor():
    assert prove_nonnegative(x - sp.floor(x)).by == ("Z3",)
    with pytest.raises(Refuted):
        prove_positive(x - sp.floor(x))


@pytest.mark.parametrize(
    "given",
    [
        [S < 1, S > 2],
        [S < 0],
        [N < K, a > K, a < N],
        [x**2 + y**2 < 1, x * y > 1],
        [n > 0, n < 1],
        [exp(x) < x],
    ],
    ids=str,
)
def test_hypotheses_that_cannot_hold_are_an_error(given):
    with pytest.raises(ValueError, match="cannot all hold"):
        prove_equal(x, x + 1, given=given)


def test_hypotheses_that_are_not_seen_to_hold_give_no_proof():
    with pytest.raises(Undecided, match="might be empty"):
        prove_positive(a, given=[exp(a) < 1 + a + a**2 / 2])


@pytest.mark.parametrize(
    ("given", "why"),
    [([x == 1], "sympy.Eq"), ([x != 1], "sympy.Ne"), ([x], "relation"), ("x > 0", "relation")],
)
def test_what_is_no_hypothesis_is_an_error(given, why):
    with pytest.raises(ValueError, match=why):
        prove_positive(x**2 + 1, given=given)


def test_a_corner_has_no_slope():
    with pytest.raises((ValueError, Undecided)):
        prove_equal(Derivative(sp.Abs(x), x), 0, given=[Eq(x, 0)])
    prove_equal(Derivative(sp.Abs(x), x), -1, given=[x < 0])


def test_a_hypothesis_does_not_bind_an_index():
    with pytest.raises(Refuted):
        prove_positive(Integral(x, (x, -2, 1)), given=[x > 0])
    prove_equal(Sum(y, (j, 1, 3)), 3 * y, given=[y > j])


def test_z3_is_loaded_only_when_it_is_needed():
    script = """if True:
        import sys, sympy as sp
        from vitalrates.checks import prove_nonnegative, prove_positive
        S, n = sp.Symbol("S", positive=True), sp.Symbol("n", integer=True)
        print(prove_positive(1 - S, given=[S < 1]).by, "z3" in sys.modules)
        print(prove_nonnegative((n - 3) * (n - 4)).by, "z3" in sys.modules)
    """
    said = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert said.splitlines() == ["('SymPy',) False", "('Z3',) True"]


def test_without_z3_less_is_decided_and_a_warning_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "vitalrates.checks._z3", None)
    with pytest.warns(UserWarning, match="Z3 could not be loaded"), pytest.raises(Undecided):
        prove_positive(x**4 - 3 * x**2 + x + 4)
