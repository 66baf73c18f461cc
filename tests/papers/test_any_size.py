"""The proofs for every size accept what is true, and nothing that only looks so."""

import itertools

import pytest
import sympy as sp
from sympy import KroneckerDelta as delta

from vitalrates.checks import Refuted, Undecided
from vitalrates.papers._any_size import (
    at_size,
    i,
    j,
    prove_always,
    prove_by_induction,
    rows,
    rows_from_the_end,
    times,
    total,
)

n, x, y = sp.symbols("n x y", positive=True, integer=True)
f, g = sp.Function("f", positive=True), sp.Function("g", positive=True)
ALL = total(f(i), 1, n)
TAILS = total(total(f(i), i, n), 1, n)


@pytest.mark.parametrize("cases", [rows, rows_from_the_end])
def test_the_cases_cover_each_row_of_each_size_and_no_other(cases):
    reached = set()
    for case in cases(2, n):
        place = sp.Tuple(case[i], case[n])
        free = list(place.free_symbols)
        for values in itertools.product(range(6), repeat=len(free)):
            reached.add(tuple(place.subs(dict(zip(free, values, strict=True)))))
    wanted = {(row, size) for size in range(2, 7) for row in range(2, size + 1)}
    assert {(row, size) for row, size in reached if size < 7} == wanted


@pytest.mark.parametrize(("first", "last"), [*itertools.product(range(-1, 3), repeat=2)])
def test_only_the_right_ends_give_a_sum_or_a_product(first, last):
    middle = sp.Product(f(j), (j, 1, n + 3))
    for whole, wanted in [
        (total(f(i), first, n + 3 + last), total(f(i), 1, n + 2) + f(n + 3)),
        (sp.Product(f(j), (j, first, n + 3 + last)), middle),
    ]:
        if (first, last) == (1, 0):
            prove_always(whole, wanted)
        else:
            with pytest.raises(Refuted):
                prove_always(whole, wanted)


def test_a_delta_picks_a_row_only_within_the_range():
    lower, upper = (times(delta(i, j + step), f(i), 1, n) for step in (1, -1))
    (first, later), (last, earlier) = rows(1, n), rows_from_the_end(1, n)
    prove_always(lower, 0, [first])
    prove_always(lower, f(i - 1), [later])
    prove_always(upper, 0, [last])
    prove_always(upper, f(i + 1), [earlier])
    with pytest.raises(Refuted, match="i = 1, n = 2"):
        prove_always(lower, f(i - 1), rows(1, n))
    with pytest.raises(Undecided, match="may or may not"):
        prove_always(upper, f(i + 1), rows(1, n))


@pytest.mark.parametrize(
    "nearly",
    [
        total(f(i) * (1 + delta(i, 40)), 1, n),
        ALL + (n - 1) * (n - 2) * (n - 3),
        total(f(i) + (i - 1) * (i - 2) * (i - 3), 1, n),
    ],
)
def test_what_fails_only_at_a_large_size_is_not_proved(nearly):
    assert at_size(nearly - ALL, {n: 3}) == 0
    with pytest.raises(Undecided):
        prove_always(nearly, ALL)


def test_a_truth_that_is_out_of_reach_is_not_refuted():
    with pytest.raises(Undecided):
        prove_always(total(f(i + 1), 0, n - 1), ALL)


def test_the_indices_of_a_sum_of_sums_are_kept_apart():
    across, diagonal = (sp.Sum(g(x, column), (x, 1, n), (y, 1, n)) for column in (y, x))
    with pytest.raises(Refuted):
        prove_always(across, diagonal)
    with pytest.raises(Undecided, match="mistaken for an index"):
        prove_always(sp.Sum(delta(y, x) * sp.Product(g(x, y), (x, 1, n)), (y, 1, x)), 0)


def test_a_product_that_may_be_0_is_not_divided_by():
    with pytest.raises(Undecided, match="may not be positive"):
        prove_always(sp.Product(j - 5, (j, 1, n)), 1)


def test_induction_needs_its_base_and_its_step():
    prove_by_induction(TAILS, total(i * f(i), 1, n), n)
    for wrong in total(i * f(i), 1, n) + 1, total(i**2 * f(i), 1, n):
        with pytest.raises(Refuted):
            prove_by_induction(TAILS, wrong, n)


def test_a_formula_is_written_out_in_numbered_symbols():
    f_1, f_2 = sp.symbols("f_1 f_2", positive=True)
    assert at_size(TAILS, {n: 2}) == f_1 + 2 * f_2
    with pytest.raises(Undecided, match="backward"):
        at_size(total(f(i), 3, n), {n: 1})
