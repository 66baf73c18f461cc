"""Quasi-extinction of some stages, against every possible future multiplied out."""

from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from vitalrates.random_years import quasi_extinction

pytestmark = pytest.mark.filterwarnings("error")

# A stylised plant: seeds, seedlings and adults.
GOOD = [[0.8, 0, 60], [0.004, 0.1, 0], [0, 0.6, 0.9]]
BAD = [[0.8, 0, 5], [0.0005, 0.1, 0], [0, 0.2, 0.5]]
YEARS = np.array([GOOD, BAD])
FUTURES = {"start": [5000, 12, 30], "years": 8, "runs": 20_000, "rng": 1}


def exact_risk(first, transition, counted, thresholds):
    risk = 0
    for kinds in product((0, 1), repeat=FUTURES["years"]):
        numbers = [FUTURES["start"]]
        for kind in kinds:
            numbers.append(YEARS[kind] @ numbers[-1])
        chance = first[kinds[0]] * np.prod([transition[to][now] for now, to in pairwise(kinds)])
        lowest = np.minimum.accumulate(np.dot(numbers, counted))
        risk = risk + chance * (lowest < np.array(thresholds)[:, None])
    return risk


@pytest.mark.parametrize("counted", [[0, 1, 1], [False, False, True], [0.001, 0.3, 1.2]])
@pytest.mark.parametrize(
    ("chances", "first", "transition"),
    [
        (None, [0.5, 0.5], [[0.5, 0.5], [0.5, 0.5]]),
        ([0.3, 0.7], [0.3, 0.7], [[0.3, 0.3], [0.7, 0.7]]),
        ([[0.9, 0.3], [0.1, 0.7]], [0.75, 0.25], [[0.9, 0.3], [0.1, 0.7]]),
    ],
)
def test_the_risk_is_that_of_the_weighted_total(counted, chances, first, transition):
    exact = exact_risk(first, transition, counted, [13.7, 24.1])
    found = quasi_extinction(YEARS, chances, threshold=[13.7, 24.1], counted=counted, **FUTURES)
    assert exact[-1, -1] > 0.1
    # Four standard errors.
    assert_allclose(found, exact, atol=2 / FUTURES["runs"] ** 0.5)
    assert not quasi_extinction(YEARS, chances, threshold=24.1, **FUTURES).any()


def test_weights_of_one_change_nothing():
    plain = quasi_extinction(YEARS, threshold=3000, **FUTURES)
    assert plain[-1] > 0
    assert_array_equal(quasi_extinction(YEARS, threshold=3000, counted=[1] * 3, **FUTURES), plain)


@pytest.mark.parametrize(
    ("matrix", "start", "risk"),
    [
        ([[0, 9], [0.5, 0]], [0, 10], [0, 1, 1]),  # A year with only seeds.
        ([[0, 9], [0.5, 0]], [90, 0], [1, 1, 1]),
        ([[0, 0], [0.5, 0]], [90, 10], [0, 0, 1]),  # Nobody at all.
        ([[0.5, 7], [0, 0.1]], [90, 30], [0, 0, 1]),  # On the threshold is not below it.
    ],
)
def test_counts_of_nothing_and_of_the_threshold(matrix, start, risk):
    found = quasi_extinction(
        matrix, start=start, threshold=3, years=2, runs=1, rng=0, counted=[0, 1]
    )
    assert found.tolist() == risk


@pytest.mark.parametrize(
    ("counted", "cause"),
    [
        ([1, 2], "counted has shape .* each of the 3 stages"),
        (1, "counted has shape"),
        ([0, 0, 0], "counted is 0 in every stage"),
        ([0, -1, 1], r"counted\[1\] is -1"),
        ([0, np.nan, 1], r"counted\[1\] is NaN"),
    ],
)
def test_bad_weights_are_named(counted, cause):
    with pytest.raises(ValueError, match=cause):
        quasi_extinction(YEARS, threshold=10, counted=counted, **FUTURES)


def test_stages_in_two_orders_are_refused():
    start = pd.Series({"seed": 5000, "seedling": 12, "adult": 30})
    counted = pd.Series({"adult": 1, "seedling": 1, "seed": 0})
    with pytest.raises(ValueError, match="different orders"):
        quasi_extinction(YEARS, threshold=10, counted=counted, **FUTURES | {"start": start})
