"""The prover never proves a planted falsehood, and never refutes a truth in disguise."""

import contextlib
import random

import pytest
import sympy as sp

from tests.checks import textbook
from vitalrates.checks import (
    Refuted,
    Undecided,
    between,
    prove_equal,
    prove_nonnegative,
    prove_positive,
)
from vitalrates.checks._second_prover import ask_z3
from vitalrates.checks._signs import thoroughly_shown
from vitalrates.checks._statement import Fact

x, y = sp.symbols("x y", positive=True)
share = between(0, 1, "u")
f, n, v = textbook.f, textbook.n, textbook.a
k, j = sp.Symbol("k", integer=True, positive=True), sp.Symbol("j", integer=True)
unknown, entry = textbook.births, textbook.weight
SEEDS = range(8)


def positive(rng, v):
    """An expression that is positive for every v > 0, though SymPy may not see it."""
    c = sp.Rational(rng.randint(1, 30), 10)
    return rng.choice(
        [
            1 - sp.exp(-c * v),
            v - sp.log(1 + v),
            sp.sqrt(v + c) - sp.sqrt(v),
            c * v / (1 + v),
            (1 + v) ** c - 1,
            sp.exp(v) - 1 - v,
            v * y * (1 - share),
        ]
    )


def planted(rng, kind):
    """A claim of positivity, and the value of x at which it is false by construction."""
    place = sp.Rational(rng.randint(11, 99), 10) * sp.Integer(10) ** rng.randint(-12, 12)
    width = sp.Integer(10) ** -rng.randint(3, 30)
    fault = [
        (x / place - 1) ** 2 - width,
        sp.log(x / place) ** 2 - width,
        sp.sqrt(x / place) + sp.sqrt(place / x) - 2 - width,
        x / place - 1 - sp.log(x / place) - width,
        1 - (1 + width) * sp.exp(-((x / place - 1) ** 2)),
        sp.Abs(x / place - 1) - width,
        1 - width - x / place,
        x / place - 1 - width,
    ][kind]
    assert fault.subs(x, place) == -width
    return fault, positive(rng, x)


def by_z3(e, strict):
    return ask_z3([], Fact(e, ">" if strict else ">="), work=0.02).exists is False


def zero_in_disguise(rng, v, kind):
    """Each loses many digits, or all of them, if it is evaluated as it is written."""
    n, big = rng.randint(20, 45), sp.Integer(10) ** rng.randint(20, 120)
    return [
        ((1 + v) ** n - 1) / v - sum((1 + v) ** i for i in range(n)),
        (big + v) ** 2 - big**2 - 2 * big * v - v**2,
        big * (sp.sqrt(v + big) - sp.sqrt(big) - v / (sp.sqrt(v + big) + sp.sqrt(big))),
        big * (sp.log(v**2 + 3 * v + 2) - sp.log(v + 1) - sp.log(v + 2)),
        sp.exp(n * v) * ((sp.exp(v) + 1) * (sp.exp(v) - 1) - sp.exp(2 * v) + 1),
        big * (sp.LambertW(v) * sp.exp(sp.LambertW(v)) - v),
        big * (sp.sin(v) ** 2 + sp.cos(v) ** 2 - 1),
    ][kind % 7]


@pytest.mark.parametrize("seed", SEEDS)
def test_an_inequality_that_fails_in_a_narrow_or_distant_range_is_not_proved(seed):
    rng = random.Random(seed)
    fault, factor = planted(rng, seed)
    claim = rng.choice([fault, fault * factor])
    with pytest.raises((Refuted, Undecided)):
        rng.choice([prove_positive, prove_nonnegative])(claim)
    # The rules of proof must be sound by themselves, where no counterexample is found first.
    assert not thoroughly_shown(fault, False, by_z3)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_an_identity_that_fails_in_a_narrow_or_distant_range_is_not_proved(seed):
    rng = random.Random(seed)
    fault, _ = planted(rng, seed)
    with pytest.raises((Refuted, Undecided)):
        prove_equal(rng.choice([sp.sqrt(fault**2), sp.Max(fault, 0)]), fault)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_truth_in_disguise_is_not_refuted(seed):
    rng = random.Random(seed)
    truth, zero = positive(rng, x), zero_in_disguise(rng, rng.choice([x, y]), seed)
    with contextlib.suppress(Undecided):
        prove_equal(truth + zero, truth) if seed % 2 else prove_positive(truth + zero)


@pytest.mark.parametrize(
    "claim",
    [
        pytest.param(1 - 1 / x + 1 / (x - 2) ** 2 - 1 / (x - 2), id="a slope across a pole"),
        pytest.param(1 + 1 / (10**9 - x), id="a distant pole"),
        pytest.param(1 / (x - 3) ** 2, id="infinite at one point"),
        pytest.param(sp.sqrt(10**9 - x), id="not real far away"),
        pytest.param(sp.exp(sp.sqrt(x - sp.Rational(1, 10**12))), id="not real near 0"),
        pytest.param((x - 7) ** 2, id="touches 0"),
        pytest.param(x - 1 - sp.log(x), id="touches 0 at a tangent"),
        pytest.param(1 - sp.exp(-textbook.f), id="0 at a closed end"),
        pytest.param(sp.Sum(x**textbook.k, (textbook.k, 2, textbook.n)), id="an empty sum"),
        pytest.param(10**12 * sp.log(1 + x) - x, id="overtaken far away"),
        pytest.param(1 - sp.exp(-x) - sp.Rational(1, 10**40), id="starts just below 0"),
        pytest.param(textbook.BARANOV - sp.Rational(1, 10**40), id="the same, in two symbols"),
        pytest.param(sp.Symbol("anything") ** 2 + 1, id="not declared real"),
    ],
)
def test_a_known_trap_is_not_proved(claim):
    with pytest.raises((Refuted, Undecided)):
        prove_positive(claim)


@pytest.mark.parametrize(
    "claim",
    [
        pytest.param(-sp.Integral((v - 1) ** -2, (v, 0, 1 + x)), id="an integral across a pole"),
        pytest.param(sp.Integral(unknown(v), (v, x, y)), id="an integral that runs backwards"),
        pytest.param(sp.Limit(f * x / (f * x + 1), x, sp.oo), id="a limit that is 0 at one value"),
        pytest.param(sp.Sum(k * unknown(k), (k, 0, n - 1)), id="a positive index that starts at 0"),
        pytest.param(sp.Sum(k * unknown(k), (k, -n, 0)), id="a positive index below 0"),
        pytest.param((-1) ** (sp.Symbol("e", even=True) / 2) * unknown(x), id="a negative base"),
        pytest.param(
            unknown(x) * sum(f ** (-i * sp.Symbol("b", negative=True)) for i in (1, 2)),
            id="a 0/0 that only factoring makes",
        ),
        pytest.param(sp.Piecewise((1, sp.sqrt(x - 1) > 1), (-1, True)), id="a complex condition"),
        pytest.param(sp.Min(1, sp.log(v + 2)), id="the lesser of 1 and a complex number"),
        pytest.param(sp.sin(x ** (x / 2)) + 1 - 1e-9, id="the sine of a vast number"),
    ],
)
def test_a_trap_that_sympy_falls_into_is_not_proved(claim):
    with pytest.raises((Refuted, Undecided)):
        prove_positive(claim)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sp.Integral(v**-2, (v, -x, y)), -1 / x - 1 / y),
        (sp.Integral(sp.cos(v) ** -2, (v, 0, x)), sp.tan(x)),
        (sp.Integral(v**-2, (v, -x, y), (y, 1, 2)), -1 / x - sp.log(2)),
        (sp.Integral(sp.exp(-v * x), (x, 0, sp.oo)), 1 / v),
        (sp.Integral(sp.sec(v) ** 2, (v, 0, 2)), sp.tan(2)),
        (sp.Sum(1 / (j * (j + 1)), (j, -n - 1, n)), -2 / (n + 1)),
        (sp.Limit(((y - 1) * x + 1) / ((y - 1) * x + 2), x, sp.oo), 1),
        (sp.Limit(sp.floor(x + y), x, 0, "-"), sp.floor(y)),
        (sp.Limit(sp.exp(-f * x), x, sp.oo), 0),
        (sp.Float("1e-400"), 0),
        (1e15 + 1, 10**15),
    ],
    ids=str,
)
def test_an_identity_that_sympy_would_accept_is_not_proved(left, right):
    with pytest.raises((Refuted, Undecided)):
        prove_equal(left, right)


@pytest.mark.parametrize(
    "claim",
    [
        pytest.param(sp.Sum(j - 1, (j, 1, x)) + 1e-9, id="a sum ends at a whole number"),
        pytest.param(between(0, f, "u"), id="an empty range holds no counterexample"),
        pytest.param(
            sp.Sum(entry[k], (k, 1, n)) - entry[1] + 1e-9, id="an entry is among a sum's terms"
        ),
        pytest.param(
            sp.KroneckerDelta(k, n) * (entry[k] - entry[n]) + 1e-9, id="two entries may be one"
        ),
    ],
)
def test_a_truth_is_not_refuted_at_an_impossible_point(claim):
    with contextlib.suppress(Undecided):
        prove_positive(claim)


def test_a_sum_is_not_closed_where_it_diverges():
    with pytest.raises(Undecided, match="between"):
        prove_equal(sp.Sum(x**textbook.k, (textbook.k, 0, sp.oo)), 1 / (1 - x))
