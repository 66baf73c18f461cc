"""How wide a fit's intervals are, what it warns of, and how it shows itself."""

import copy
import math
import pickle
import warnings

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from numpy.testing import assert_allclose
from scipy import stats

from tests.plain_fits import plain_sizes
from vitalrates.surveys import Fit, Survey, fit, posterior, profile_intervals

pytestmark = pytest.mark.filterwarnings("error")

KILLS = [100] * 8 + [0] * 12
SIZES = np.array(plain_sizes(KILLS, 0.17, 1000, 1, 1, 0))
COUNTS = Survey([2, 11, 20], [800, 560, 850])


def drop(count, left, level=0.95):
    return count / 2 * math.log1p(stats.f.ppf(level, 1, left) / left)


def intervals(series, **options):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return profile_intervals(range(20), KILLS, series, 1, 0, **options)


def noisy(year, seed, cv=None, relative=False, sd=0.1):
    errors = np.random.default_rng(seed).lognormal(0, sd, len(year))
    return Survey(year, SIZES[year] * errors, cv, relative)


@pytest.fixture(scope="module")
def three_counts():
    given = range(20), KILLS, COUNTS, 1, 0
    return fit(*given), profile_intervals(*given)


def test_three_counts_without_a_cv_give_a_wide_interval(three_counts):
    _, found = three_counts
    assert_allclose(found.r, [0.103, 0.284], atol=5e-4)


@pytest.mark.parametrize(
    ("cv", "relative", "options", "expected"),
    [
        (0.1, True, {}, stats.chi2.ppf(0.95, 1) / 2),
        (None, False, {"level": 0.8}, drop(7, 5, 0.8)),
        (None, True, {}, drop(7, 4)),
        (None, True, {"r": 0.17}, drop(7, 5)),
        (None, False, {"start": (0.5, 1)}, drop(7, 4)),
        (0.05, False, {"extra_cv": (0, 1)}, drop(7, 5)),
    ],
)
def test_the_cut_off_counts_what_was_fitted(cv, relative, options, expected):
    series = noisy(range(1, 20, 3), 0, cv, relative)
    assert intervals(series, **options).drop == pytest.approx(expected)


def test_a_series_without_a_cv_widens_the_cut_off_as_far_as_it_decides_the_fit():
    index = noisy(range(0, 21, 4), 1, relative=True)
    sharp, vague = noisy(range(21), 2, 0.01, sd=0.01), noisy([5, 15], 2, 1.4)
    assert intervals([sharp, index]).drop == pytest.approx(1.92, abs=0.02)
    assert intervals([vague, index]).drop == pytest.approx(drop(6, 3), rel=0.03)
    # Either of two equal series might decide the fit, so each is charged for all the parameters.
    assert intervals([index, index]).drop == pytest.approx(drop(6, 3), rel=1e-3)


def streaky(series):
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit(range(20), KILLS, series, 1, 0, r=0.17)
    return [str(one.message) for one in caught if "streaks" in str(one.message)]


def test_independent_errors_are_seldom_called_streaks():
    assert sum(bool(streaky(noisy(range(21), seed, relative=True))) for seed in range(150)) <= 5


def test_streaks_are_sought_in_order_of_time_and_their_series_is_named():
    year = np.random.default_rng(0).permutation(21)
    waving = Survey(year, SIZES[year] * np.exp(0.2 * np.sin(year / 2)), relative=True)
    (said,) = streaky([noisy(range(21), 0, 0.1), waving])
    assert "of surveys[1] run in streaks" in said
    assert "r is fixed" in said
    assert streaky(waving)[0].startswith("the residuals of the series run in streaks")


@pytest.mark.parametrize("cv", [None, 0.1])
@pytest.mark.parametrize("options", [{}, {"start": (0.2, 1)}, {"process_sd": 0.05}])
def test_an_index_taken_for_counts_names_relative(cv, options):
    index = noisy(range(0, 21, 2), 0, cv)
    index = index._replace(estimate=index.estimate / 1e4)
    with pytest.warns(UserWarning, match="give its Survey relative=True") as caught:
        fit(range(20), KILLS, index, 1, 0, **options)
    assert len(caught) == 1


def test_the_other_calls_name_relative_too():
    index = Survey([2, 8, 14, 20], [0.8, 0.4, 0.6, 0.8], 0.1)
    with pytest.warns(UserWarning, match="relative=True"):
        profile_intervals(range(20), KILLS, index, 1, 0)
    with pytest.warns(UserWarning, match="relative=True"):
        posterior(range(20), KILLS, index, 1, 0, r=(0, 0.3), abundance=(0.1, 2), draws=2000, rng=0)


def test_an_index_that_kills_every_filtered_stock_names_relative():
    index = Survey([2, 4, 6, 20], [0.8, 0.6, 0.5, 0.8], 0.1)
    with pytest.raises(ValueError, match="relative=True"):
        fit(range(20), KILLS, index, 1, 0, r=0.17, process_sd=0.3)


def test_a_misfit_advises_the_extra_cv_that_mends_it():
    given = range(20), KILLS, noisy(range(21), 0, 0.02), 1, 0
    with pytest.warns(UserWarning, match=r"extra_cv=\(0, 1\)"):
        fit(*given)
    assert fit(*given, extra_cv=(0, 1)).extra_cv == pytest.approx(0.1, abs=0.03)
    with pytest.warns(UserWarning, match="extra_cv is at its upper bound, 0.07;"):
        fit(*given, extra_cv=(0, 0.07))


def shown(result):
    formats, _ = DisplayFormatter().format(result)
    assert set(formats) == {"text/plain", "text/html"}
    assert formats["text/plain"] == repr(result)
    for text in formats.values():
        assert not any(sign in text for sign in ("array(", "np.", "$", "\\"))
    return [" ".join(text.split()) for text in formats.values()]


def test_results_show_as_tables_with_what_they_assumed():
    given = range(20), KILLS, [COUNTS._replace(cv=0.1), noisy(range(21), 1, relative=True)], 1, 0
    best = fit(*given)
    assert "\n\nAssumed: " in repr(best)
    for text in shown(best):
        assert f"{best.capacity:,.0f}" in text
        assert "at capacity in year 0 (start = 1); no good or bad years" in text
        assert "surveys[1] is relative" in text
    for text in shown(profile_intervals(*given, level=0.9, start=0.95, extra_cv=0.1)):
        assert "90% interval" in text
        assert "at 0.95 of capacity in year 0; an extra CV of 0.1" in text
    for text in shown(posterior(*given, r=0.17, start=(0.8, 1), draws=20_000, rng=0)):
        assert "First depletion" in text
        assert "r = 0.17; start has a flat prior from 0.8 to 1" in text
    with pytest.warns(UserWarning, match="upper bound|streaks"):
        best = fit(*given, r=(0, 0.1))
    assert all("Warning: r is at its upper bound" in text for text in shown(best))


def test_results_are_the_released_tuples_and_keep_their_other_attributes():
    given = range(20), KILLS, COUNTS._replace(cv=0.1), 1, 0
    best, found = fit(*given, start=0.9), profile_intervals(*given)
    drawn = posterior(*given, r=(0, 0.3), draws=5000, rng=0)
    assert (len(best), len(found), len(drawn)) == (10, 5, 5)
    for same in pickle.loads(pickle.dumps(best)), copy.deepcopy(best), best._replace(r=best.r):
        assert (same.start, repr(same)) == (0.9, repr(best))
    assert "Capacity" in repr(Fit(**best._asdict()))


@pytest.mark.parametrize("option", ["r", "start", "extra_cv", "process_sd"])
def test_true_is_not_taken_for_a_value_of_one(option):
    with pytest.raises(ValueError, match=f"^{option} is True; to have it estimated"):
        fit(range(20), KILLS, COUNTS._replace(cv=0.1), 1, 0, **{option: True})


def test_a_prior_on_the_extra_cv_in_per_cent_is_doubted():
    counts, on_cv = COUNTS._replace(cv=0.1), stats.norm(20, 2)
    with pytest.raises(UserWarning, match="extra_cv is 20, unusually large"):
        posterior(range(20), KILLS, counts, 1, r=(0, 0.5), extra_cv=on_cv, draws=10, rng=1)


@pytest.mark.parametrize("value", [None, np.array([1.0, 2.0]), "<unknown>"])
def test_a_result_with_a_part_replaced_by_no_number_shows_as_a_tuple(three_counts, value):
    for result in three_counts:
        changed = result._replace(r=[value])
        assert repr(changed).startswith(f"{type(result).__name__}(r=[{value!r}], capacity=")
        assert changed._repr_html_() is None


def sampled(counts, z, **priors):
    return posterior(range(20), KILLS, counts._replace(cv=0.2), z, 0, draws=8000, rng=1, **priors)


def test_a_thin_tail_of_r_does_not_stop_the_posterior():
    on_r = stats.lognorm(0.6, scale=0.15)
    found = sampled(COUNTS, 2.39, r=on_r)
    # The same posterior, by weighting draws from a flat prior.
    flat = sampled(COUNTS, 2.39, r=(0, 1 / 2.39)).r
    assert found.r.mean() == pytest.approx(np.average(flat, weights=on_r.pdf(flat)), rel=0.03)
    assert "cut off at 1 / z" in " ".join(repr(found).split())


def test_a_posterior_that_reaches_the_cut_in_its_prior_warns():
    with pytest.warns(UserWarning, match="reaches r = 1 / z"):
        sampled(Survey([2, 11, 20], [800, 900, 900]), 2.39, r=stats.norm(0.3, 0.07))


def test_a_start_that_would_kill_the_stock_has_no_weight():
    found = sampled(COUNTS, 2.39, r=0.4, start=(0.5, 2), extra_cv=0.3)
    assert found.start.max() < (1 + 1 / 0.4) ** (1 / 2.39)
