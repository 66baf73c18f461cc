"""A plus group against a long padded range of ages, and the spawners' own weights."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates import fishery

pytestmark = pytest.mark.filterwarnings("error")

LIFE = {
    "selectivity": np.array([0.1, 0.6, 1, 0.7]),
    "natural": np.array([0.5, 0.3, 0.2, 0.15]),
    "weights": np.array([0.2, 0.9, 2, 4.5]),
    "maturity": np.array([0, 0.3, 0.9, 1]),
}
LEANER = np.array([0.1, 0.6, 1.7, 4.4])


def padded(life):
    return {
        name: np.pad(values, [(0, 0)] * (np.ndim(values) - 1) + [(0, 400)], mode="edge")
        for name, values in life.items()
    }


def test_the_unfished_spawners_are_a_geometric_series():
    life = fishery.per_recruit(0, [0, 1, 1], 0.2, [1, 2, 3], [0, 1, 1], plus_group=True)
    assert life == pytest.approx((0, 12.7312), abs=5e-5)
    alone = fishery.per_recruit(0.3, [1], 0.2, [2], [1], plus_group=True)
    assert alone == pytest.approx((2 * 0.3 / 0.5, 2 / (1 - math.exp(-0.5))))


@pytest.mark.parametrize("own", [{}, {"spawning_weights": np.array([[LEANER], [2 * LEANER]])}])
def test_a_plus_group_is_many_like_ages(own):
    options = {"fishing": [0, 0.05, 0.4, 3], "spawning_time": [[[0]], [[0.4]], [[1]]]}
    short = fishery.per_recruit(**LIFE, **own, **options, plus_group=True)
    assert_allclose(short, fishery.per_recruit(**padded(LIFE | own), **options), rtol=1e-12)


@pytest.mark.parametrize(("density", "steepness"), [("beverton_holt", 0.7), ("ricker", 0.9)])
@pytest.mark.parametrize("own", [{}, {"spawning_weights": LEANER}])
def test_so_are_its_reference_points(density, steepness, own):
    life = LIFE | own | {"natural": LIFE["natural"] * [[1], [1.3]]}
    options = {"steepness": [[0.4], [steepness]], "density": density, "spawning_time": 0.3}
    options |= {"unfished_recruits": 50, "spr": 0.35, "up_to": 3}
    short = fishery.reference_points(**life, **options, plus_group=True)
    assert np.isfinite(short).all()
    assert_allclose(short, fishery.reference_points(**padded(life), **options), rtol=1e-6)


@pytest.mark.parametrize("plus_group", [False, True])
def test_each_weight_serves_its_own_total(plus_group):
    options = {"fishing": 0.3, "spawning_time": 0.4, "plus_group": plus_group}
    both = fishery.per_recruit(**LIFE, **options, spawning_weights=LEANER)
    lean = fishery.per_recruit(**LIFE | {"weights": LEANER}, **options)
    assert both == pytest.approx((fishery.per_recruit(**LIFE, **options).catch, lean.spawners))


def test_a_stock_fished_year_by_year_settles_at_the_msy():
    selectivity, natural, weights, maturity = LIFE.values()
    points = fishery.reference_points(
        **LIFE, steepness=0.7, spawning_time=0.4, plus_group=True, spawning_weights=LEANER
    )

    def settled(fishing, recruits):
        numbers, total = np.ones(4), natural + fishing * selectivity
        for _ in range(600):
            spawners = numbers * np.exp(-0.4 * total) @ (maturity * LEANER)
            left = numbers * np.exp(-total)
            catch = (numbers - left) * fishing * selectivity / total @ weights
            numbers = np.array([recruits(spawners), *left[:2], left[2:].sum()])
        return catch, spawners

    b_0 = settled(0, lambda _: 1)[1]
    below, at, above = (
        settled(share * points.f_msy, lambda b: 2.8 * b / (0.3 * b_0 + 2.5 * b))
        for share in (0.99, 1, 1.01)
    )
    assert (points.msy, points.b_msy, points.b_0) == pytest.approx((*at, b_0))
    assert below[0] < at[0] > above[0]


def test_a_plus_group_must_die_of_something():
    ageless = LIFE | {"natural": np.array([0.5, 0.3, 0.2, 0])}
    fished = fishery.per_recruit(0.4, **ageless, plus_group=True)
    assert_allclose(fished, fishery.per_recruit(0.4, **padded(ageless)), rtol=1e-12)
    with pytest.raises(ValueError, match=r"natural is 0 in the plus group of case \[1\]"):
        fishery.per_recruit([0.4, 0], **ageless, plus_group=True)
    with pytest.raises(ValueError, match="never die"):
        fishery.per_recruit(0.4, **ageless | {"selectivity": [0, 1, 1, 0]}, plus_group=True)
    with pytest.raises(ValueError, match="never die"):
        fishery.reference_points(**ageless, plus_group=True)
    with pytest.raises(ValueError, match="too large"):
        fishery.per_recruit(0, **LIFE | {"natural": 1e-320}, plus_group=True)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"plus_group": 4}, "plus_group is 4; it must be True or False"),
        ({"plus_group": "no"}, "plus_group is 'no'"),
        ({"spawning_weights": [1, 2, 3]}, "spawning_weights 3"),
        ({"spawning_weights": 2}, "spawning_weights has shape"),
        ({"spawning_weights": [1, -2, 3, 4]}, r"spawning_weights\[1\] is -2"),
    ],
)
def test_a_bad_option_is_named(bad, cause):
    with pytest.raises(ValueError, match=cause):
        fishery.per_recruit(0.2, **LIFE, **bad)
    with pytest.raises(ValueError, match=cause):
        fishery.reference_points(**LIFE, **bad)


def test_weightless_spawners_have_no_reference_points():
    with pytest.raises(ValueError, match="spawning_weights is 0 at every age"):
        fishery.reference_points(**LIFE, spawning_weights=[0] * 4)
