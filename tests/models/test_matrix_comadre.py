"""Every COMADRE matrix gets matpopmod's answer, an answer checked another way, or a true error."""

import csv
import warnings
from functools import cache
from typing import NamedTuple

import matpopmod
import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates import matrix
from vitalrates.models.matrix._inputs import ARGUMENTS


class Model(NamedTuple):
    A: np.ndarray
    U: np.ndarray
    F: np.ndarray


@pytest.fixture(scope="module")
def models(shared):
    def rows(name):
        with (shared / "data" / "comadre" / name).open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    sizes = {row["MatrixID"]: int(row["MatrixDimension"]) for row in rows("comadre_index.csv")}
    found = {key: Model(*np.zeros((3, n, n))) for key, n in sizes.items()}
    for row in rows("comadre_entries.csv"):
        for name, values in found[row["MatrixID"]]._asdict().items():
            values[int(row["row"]) - 1, int(row["col"]) - 1] = float(row[name] or "nan")
    return found


@pytest.fixture(scope="module")
def from_matpopmod(models):
    """Gives its answer, or None where it refuses or gives NaN."""

    # One of its models finds its eigenvectors once, for every question.
    @cache
    def its_model(key, whole):
        A, U, F = models[key]
        return matpopmod.MPM(A=A) if whole else matpopmod.MPM(S=U, F=F)

    def ask(attribute, key, whole):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                answer = getattr(its_model(key, whole), attribute)
            except Exception:
                return None
        return answer if np.isfinite(answer).all() else None

    return ask


def radius(A):
    return np.abs(np.linalg.eigvals(A)).max()


def nth_largest_modulus(A, n):
    return np.sort(np.r_[0, np.abs(np.linalg.eigvals(A))])[-n]


def independent_eigenvectors(A):
    return len(A) - np.linalg.matrix_rank(A - radius(A) * np.eye(len(A)), tol=1e-9)


def assert_the_cause_is_real(error, A, U, F):
    causes = {
        "is NaN": lambda: np.isnan(A).any(),
        "adds up to": lambda: U.sum(axis=0).max() > 1,
        "never dies": lambda: radius(U) == pytest.approx(1),
        "its growth rate is 0": lambda: not np.linalg.matrix_power(A, len(A)).any(),
        "has no reproduction": lambda: radius(F @ np.linalg.inv(np.eye(len(U)) - U)) == 0,
        "no unique stable structure": lambda: independent_eigenvectors(A) > 1,
        "no second eigenvalue": lambda: nth_largest_modulus(A, 2) < 1e-12,
        "only the survival": lambda: radius(A) == pytest.approx(radius(U)),
    }
    named = [words for words in causes if words in str(error)]
    assert named and causes[named[0]](), error


def perron_vector(A):
    values, vectors = np.linalg.eig(A)
    vector = vectors[:, values.real.argmax()].real
    return vector / vector.sum()


def scaled_left_vector(model):
    v = perron_vector(model.A.T)
    return v / (v @ perron_vector(model.A))


def parent_age(model):
    """The reciprocal of the elasticity of the growth rate to all fertility at once."""
    up, down = (radius(model.U + model.F * np.exp(step)) for step in (1e-5, -1e-5))
    return 2e-5 / np.log(up / down)


def damping(model):
    return nth_largest_modulus(model.A, 1) / nth_largest_modulus(model.A, 2)


@pytest.mark.parametrize(
    ("ours", "takes", "theirs", "otherwise", "compared"),
    [
        (matrix.growth_rate, "A", "lmbd", None, 437),
        (matrix.stable_structure, "A", "w", lambda model: perron_vector(model.A), 354),
        (matrix.reproductive_value, "A", "v", scaled_left_vector, 354),
        (matrix.sensitivity, "A", "sensitivities", None, 426),
        (matrix.elasticity, "A", "elasticities", None, 426),
        (matrix.damping_ratio, "A", "damping_ratio", damping, 327),
        (matrix.life_expectancy, "U", "remaining_life_expectancy", None, 401),
        (matrix.net_reproductive_rate, "UF", "R0", None, 401),
        (lambda U, F: matrix.generation_time(U, F, "growth"), "UF", "T_R0", None, 358),
        (lambda U, F: matrix.generation_time(U, F, "parent_age"), "UF", "T_a", parent_age, 286),
    ],
)
def test_every_matrix(models, from_matpopmod, ours, takes, theirs, otherwise, compared):
    agreed = 0
    for key, model in models.items():
        A, U, F = model
        try:
            answer = ours(*(getattr(model, name) for name in takes))
        except ValueError as error:
            assert_the_cause_is_real(error, A if takes == "A" else U + F, U, F)
            continue
        expected = from_matpopmod(theirs, key, whole=takes == "A")
        # matpopmod passes over a second eigenvalue as large as the first, where our ratio is 1.
        if expected is None or (theirs == "damping_ratio" and answer == 1):
            assert_allclose(answer, otherwise(model), rtol=1e-7, atol=1e-11, err_msg=key)
        else:
            assert_allclose(answer, expected, rtol=1e-8, atol=1e-11, err_msg=key)
            agreed += 1
    assert (len(models), agreed) == (441, compared)


def test_stacks_with_the_year_last_are_told_from_those_with_it_first(models):
    def doubted(stack):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            ARGUMENTS.each(**stack)
        return any("last axis" in str(warning.message) for warning in said)

    rng, noticed = np.random.default_rng(0), []
    usable = [np.array(model) for model in models.values() if np.isfinite(model).all()]
    for model in usable:
        n = len(model[0])
        years = model * rng.uniform(0.7, 1, (n, 1, n, n))
        unrelated = rng.choice([other for other in usable if other.shape == model.shape], n)
        for A, U, F in years.swapaxes(0, 1), unrelated.swapaxes(0, 1):
            # Some published survival adds up to more than 1, which would be refused.
            assert not doubted({"A": A, "U": U / max(1, U.sum(axis=1).max()), "F": F})
        noticed.append(doubted({"A": np.dstack(years[:, 0])}))
    assert (sum(noticed), len(noticed)) == (434, 436)
