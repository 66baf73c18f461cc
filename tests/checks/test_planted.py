"""Falsehoods planted in every combination of names, hypotheses and calculus.

They are judged by the algebra alone, by the numerical audit alone, and by both.
"""

import random
from itertools import product
from unittest.mock import Mock

import pytest
import sympy as sp
from sympy import Derivative, Eq, Integral, Limit, Sum, exp, oo

from vitalrates.checks import Refuted, Undecided, _audit, _deciding, prove_equal, prove_positive
from vitalrates.checks._statement import Fact, Statement

a, b, x, t = sp.symbols("a b x t", positive=True)
Z, k = sp.Symbol("Z"), sp.Symbol("k", integer=True, nonnegative=True)
Q = a**2 - 5 * a + 6


def calculus(kind, c):
    """A step on the name Z, Z's formula, and the step's value as a textbook gives it."""
    return {
        "none": (Z**2, a + c * b, a**2 + 2 * a * c * b + c**2 * b**2),
        "derivative": (Derivative(x / Z, x), a + c * b * x, a / (a + c * b * x) ** 2),
        "second derivative": (Derivative(Z**2, x, 2), a * x + c * b, 2 * a**2),
        "sum": (Sum(Z, (k, 0, 4)), a + c * b * k, 5 * a + 10 * c * b),
        "endless sum": (Sum(Z, (k, 0, oo)), a / (2 + c * b) ** k, a * (2 + c * b) / (1 + c * b)),
        "integral": (Integral(Z, (t, 0, b)), a + c * t, a * b + c * b**2 / 2),
        "endless integral": (Integral(exp(-Z), (t, 0, oo)), (a + c * b) * t, 1 / (a + c * b)),
        "limit": (Limit(Z / t, t, oo), c * a * t + b, c * a),
        "derivative of an integral": (
            Derivative(Integral(Z, (t, 0, a)), a),
            c * a * t,
            3 * c * a**2 / 2,
        ),
    }[kind]


def hypotheses(kind, c):
    """Some hypotheses, what is then 0 or more, and what they let be negative."""
    return {
        "none": ([], (a - b) ** 2, a - b),
        "open range": ([a < b], b - a, b - (1 + c) * a),
        "closed range": ([a >= c, a <= 2 * c], 2 * c - a, 2 * c - a - c / 10**9),
        "equation": ([Eq(a, c * b)], a / b - c, a / b - c - c / 10**9),
        "unsolved": ([a**3 + b**3 + a * b < 9], 3 - a, 2 - a),
    }[kind]


CALCULUS = [
    *("none", "derivative", "second derivative", "sum", "endless sum", "integral"),
    *("endless integral", "limit", "derivative of an integral"),
]
GIVEN = ["none", "open range", "closed range", "equation", "unsolved"]
COMBINATIONS = list(product(["named", "nested names", "written out"], GIVEN, CALCULUS))


def planted(names, given, kind):
    c = sp.Rational(random.Random(f"{names}{given}{kind}").randint(2, 30), 10)
    (step, formula, value), inner = calculus(kind, c), sp.Symbol("W")
    where = {"named": {Z: formula}, "nested names": {Z: inner + 1, inner: formula - 1}}.get(names)
    return step if where else step.xreplace({Z: formula}), value, where, *hypotheses(given, c)


@pytest.fixture(params=["the algebra alone", "with the audit"])
def route(request, monkeypatch):
    if request.param == "the algebra alone":
        monkeypatch.setattr(_audit, "tested", lambda *_, **__: _audit.Findings(0, None, False))
        monkeypatch.setattr(_audit, "disputes", lambda *_: False)


@pytest.mark.parametrize(
    ("names", "given", "kind", "route"),
    [
        *((*combination, "the algebra alone") for combination in COMBINATIONS),
        *((*some, "with the audit") for some in random.Random(0).sample(COMBINATIONS, 15)),
    ],
    indirect=["route"],
)
def test_the_truth_is_proved_and_each_falsehood_refuted(names, given, kind, route):
    step, value, where, facts, true_margin, false_margin = planted(names, given, kind)
    prove_equal(step, value, where=where, given=facts)
    prove_positive(step - value + true_margin >= 0, where=where, given=facts)
    with pytest.raises(Refuted):
        prove_equal(step, value * (1 + sp.Rational(1, 10**9)), where=where, given=facts)
    with pytest.raises(Refuted):
        prove_positive(step - value + false_margin >= 0, where=where, given=facts)


@pytest.mark.parametrize(("given", "kind"), list(product(GIVEN, CALCULUS)))
def test_the_audit_alone_tells_the_truth_from_a_near_miss(given, kind):
    step, value, where, facts, *_ = planted("nested names", given, kind)
    facts = tuple(Fact(f.lhs, f.rel_op.replace("==", "="), f.rhs) for f in facts)
    true, false = (
        _audit.tested(Statement(Fact(step, "=", value * scale), facts, where), [{}])
        for scale in (1, sp.Rational(1001, 1000))
    )
    assert true.passed > 0 and true.failed_at is None
    assert false.failed_at is not None


@pytest.mark.parametrize("kind", [kind for kind in CALCULUS[1:-1] if "endless" not in kind])
def test_a_fault_in_preparing_a_claim_gives_no_verdict(kind, monkeypatch):
    def held_fixed(e, where):
        return e.doit().subs(where).doit()

    step, formula, value = calculus(kind, sp.S(2))
    mistaken = held_fixed(step, {Z: formula})
    monkeypatch.setattr(_deciding, "with_equations", held_fixed)
    for claimed in (value, mistaken):
        with pytest.raises((Undecided, ValueError)):
            prove_equal(step, claimed, where={Z: formula})


def test_counterexamples_that_the_audit_rejects_are_soon_given_up(monkeypatch):
    monkeypatch.setattr(_audit, "disputes", disputes := Mock(return_value=True))
    with pytest.raises(Undecided, match="Numbers suggest that it is false"):
        prove_equal(a + b, a)
    # One more is asked about the point at which the audit itself found a gap.
    assert disputes.call_count == _deciding._MOST_DISPUTES + 1


@pytest.mark.parametrize(
    ("step", "typical"),
    [
        (Limit(Q * t / (1 + Q * t), t, oo), 1),
        (Limit(sp.expand(Q * t + 1) / sp.expand(Q * t + 2), t, oo), 1),
        (Limit(Q**2 / (Q**2 + t), t, 0), 1),
        (Limit(exp(-(Q**2) * t), t, oo), 0),
        (Limit(t ** (Q**2), t, 0), 0),
        (Limit((a * t - 2 * b * t + 1) / (a * t - 2 * b * t + 2), t, oo), 1),
        (Integral(Q**2 * exp(-(Q**2) * t), (t, 0, oo)), 1),
        (Integral(Q**2 / (1 + Q**2 * t) ** 2, (t, 0, oo)), 1),
        (Integral(Q**2 / (Q**2 + t) ** 2, (t, 0, 1)), 1 / (1 + Q**2)),
        (Integral(Q**2 * t ** (Q**2 - 1), (t, 0, 1)), 1),
        (Sum(Q**2 / (1 + Q**2) ** (k + 1), (k, 0, oo)), 1),
        (Sum(Q**2 / ((1 + Q**2 * k) * (1 + Q**2 * (k + 1))), (k, 0, oo)), 1),
    ],
    ids=str,
)
def test_what_holds_only_for_typical_parameters_is_not_proved(step, typical, route):
    with pytest.raises((Refuted, Undecided)):
        prove_equal(step, typical)


@pytest.mark.parametrize(
    ("e", "to"),
    [
        ((1 + a / t) ** t, oo),
        ((1 - a**t) / t, 0),
        ((1 + t) ** (-a / t), 0),
        (t**a * exp(-b * t), oo),
        (t**a * sp.log(t), 0),
        (sp.sqrt(t**2 + a * t) - t, oo),
        ((exp(a * t) - 1 - a * t) / t**2, 0),
        (sp.log(1 + a * t) / sp.log(b * t), oo),
        (sp.sin(a * t) / t, oo),
        (sp.Abs(b - a * t) / t, oo),
        (a / (a + b) * (1 - exp(-(a + b) * t)) / t, 0),
        ((a * exp(t) + 1) / (b * exp(t) + t), oo),
        (sp.atan(a * t) + sp.cos(b / t), oo),
        ((t**a - b**a) / (t - b), b),
    ],
    ids=str,
)
def test_a_limit_agrees_with_sympys_at_particular_values(e, to):
    (problem,) = _deciding.decided(
        Statement(Fact(Limit(e, t, to), "=", Limit(e, t, to)), (), {})
    ).problems
    values = {a: sp.Rational(3, 2), b: sp.Rational(2, 7)}
    assert not problem.claim.left.has(Limit)
    theirs = sp.limit(e.subs(values), t, sp.S(to).subs(values))
    assert float(problem.claim.left.subs(values)) == pytest.approx(float(theirs))
