"""A stack with the year as its last axis is noticed by every call that takes a stack."""

from functools import partial

import numpy as np
import pytest

from vitalrates import matrix, random_years

pytestmark = pytest.mark.filterwarnings("error")

# Three years of a stylised mammal, whose entries could all be read as survival.
U = np.array([[[0, 0, 0], [s, 0, 0], [0, s + 0.01, s + 0.02]] for s in (0.25, 0.28, 0.3)])
F = np.array([[[0, f / 2, f], [0, 0, 0], [0, 0, 0]] for f in (0.3, 0.4, 0.5)])
A = U + F
FUTURES = {"start": [1, 1, 1], "years": 3, "runs": 2, "rng": 0}
PLAIN = "growth_rate stable_structure reproductive_value sensitivity elasticity damping_ratio"
CALLS = {name: ("A", A, getattr(matrix, name)) for name in PLAIN.split()} | {
    "project": ("A", A, lambda A: matrix.project(A, [1, 1, 1], 2)),
    "inertia": ("A", A, lambda A: matrix.inertia(A, [1, 1, 1])),
    "contributions": ("reference", A, partial(matrix.contributions, A[0])),
    "life_expectancy": ("U", U, matrix.life_expectancy),
    "net_reproductive_rate": ("F", F, partial(matrix.net_reproductive_rate, U[0])),
    "generation_time": ("U", U, lambda U: matrix.generation_time(U, F, "growth")),
    "log_growth": ("matrices", A, partial(random_years.log_growth, rng=0, precision=0.01)),
    "small_noise": ("matrices", A, random_years.small_noise),
    "simulate": ("matrices", A, partial(random_years.simulate, **FUTURES)),
    "quasi_extinction": (
        "matrices",
        A,
        partial(random_years.quasi_extinction, threshold=1, **FUTURES),
    ),
}


@pytest.mark.parametrize("call", [*matrix.__all__, *random_years.__all__[1:]])
def test_each_call_says_how_to_reorder_the_axes(call):
    name, stack, function = CALLS[call]
    advice = rf"last axis.* np\.moveaxis\({name}, -1, -3\)"
    with pytest.raises(UserWarning, match=advice):
        function(np.dstack(stack))
    with pytest.raises(ValueError, match=advice):
        function(np.dstack(stack[:2]))
    function(np.moveaxis(np.dstack(stack), -1, -3))


def test_there_may_be_other_axes_or_only_two_stages():
    two_stages = np.dstack([[[0, 3], [0.5, 0.5]], [[0, 2], [0.3, 0.4]]])
    for stack in [np.dstack(A), np.dstack(0.9 * A)], two_stages:
        with pytest.warns(UserWarning, match="last axis"):
            matrix.growth_rate(stack)


def test_years_in_runs_are_doubted_once():
    with pytest.warns(UserWarning, match="last axis") as said:
        random_years.log_growth(np.dstack(A + 3 * F), 0.1 + 0.7 * np.eye(3), rng=0, precision=0.1)
    assert len(said) == 1


@pytest.mark.parametrize("year", range(3))
@pytest.mark.parametrize("lost", [np.s_[0], np.s_[1], np.s_[1:], np.s_[:, 2], np.s_[:]])
def test_a_disastrous_year_is_no_sign(year, lost):
    years = A.copy()
    years[year][lost] = 0
    assert matrix.growth_rate(years)[year] < matrix.growth_rate(A)[year]
