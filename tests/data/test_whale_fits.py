"""The held results against a fresh run, on the shared tables in their authors' layout."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.data.whale_files import write_gray_whale, write_humpback
from vitalrates import surveys
from vitalrates.data import whale_fits

HELD = whale_fits.load()
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def humpback_file(shared, tmp_path_factory):
    return write_humpback(shared, tmp_path_factory.mktemp("humpback") / "inputs.R")


@pytest.fixture(scope="module")
def published(shared):
    table = pd.read_csv(shared / "data/humpback/humpback_authors_results.csv", index_col=0)
    return table[table["run"] == "reference"][["q025", "median", "q975"]].T


def test_the_held_humpback_is_a_fresh_one_within_monte_carlo_error(humpback_file, published):
    fresh, held = whale_fits.humpback(humpback_file, draws=30_000, rng=1), HELD["humpback"]
    assert fresh.keys() == held.keys()
    assert fresh["year"] == held["year"]
    for name, theirs in ("r", "r_max"), ("capacity", "K"), ("last_size", "N_2019"):
        assert_allclose(fresh[name], published[theirs], rtol=0.02)
        assert_allclose(held[name], published[theirs], rtol=0.02)
    assert_allclose(held["depletion"], published["Depletion in 2019"], rtol=0.02)
    for name in "r", "capacity", "depletion", "last_size":
        assert_allclose(fresh[name], held[name], rtol=0.015)
    for name in "lowest", "sizes":
        assert_allclose(fresh[name], held[name], rtol=0.05)
    share = held["effective_draws"] / held["draws"]
    assert fresh["effective_draws"] / 30_000 == pytest.approx(share, rel=0.03)
    for name, trial in held["trials"].items():
        assert_allclose(fresh["trials"][name]["r"], trial["r"], atol=0.002)
        assert_allclose(fresh["trials"][name]["shares"], trial["shares"], atol=0.01)


def test_the_default_prior_on_size_serves_the_humpback_too(humpback_file, published):
    year, modern, least, most, counts = whale_fits.read_humpback(humpback_file)
    kills = 1.0185 * modern + 1.71 * (least + most) / 2
    found = surveys.posterior(year, kills, counts, 2.39, 0, r=(0, 0.118), draws=10_000, rng=0)
    assert_allclose(np.percentile(found.r, [2.5, 50, 97.5]), published["r_max"], rtol=0.02)


def test_the_held_gray_whale_is_a_fresh_one(shared, tmp_path):
    fresh = whale_fits.gray_whale(write_gray_whale(shared, tmp_path / "CATCHG.DAT"))
    held = HELD["gray_whale"]
    assert fresh.keys() == held.keys()
    for name in held.keys() - {"fits"}:
        assert_allclose(fresh[name], held[name], rtol=1e-3)
    for times, fit in held["fits"].items():
        for name, value in fit.items():
            assert_allclose(fresh["fits"][times][name], value, rtol=0.01)


@pytest.mark.parametrize("read", [whale_fits.read_humpback, whale_fits.read_gray_whale])
def test_another_file_is_refused(read, tmp_path):
    (tmp_path / "page.html").write_text("<html>The page about the file, not the file</html>")
    with pytest.raises(ValueError, match=r"page\.html has no .*; it is not"):
        read(tmp_path / "page.html")
