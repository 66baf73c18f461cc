import math
import warnings
from decimal import Decimal, localcontext

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, stats

from tests.humpbacks import humpback_kills
from vitalrates import logistic, read
from vitalrates.data.albacore import CATCH, CATCH_RATE, YEAR
from vitalrates.surveys import Survey, fit, posterior, profile_intervals

pytestmark = pytest.mark.filterwarnings("error")

INDEX = Survey(YEAR, CATCH_RATE, relative=True)
ALBACORE = YEAR, CATCH, INDEX, 1, 0
YEARS, KILLS = range(2000, 2020), [100] * 5 + [0] * 15
COUNTS = Survey([2005, 2010, 2020], [540, 640, 840], [0.1, 0.2, 0.05])
PRIOR = {"r": (0, 0.2), "draws": 3000, "rng": 0}


@pytest.fixture(scope="module")
def albacore():
    return fit(*ALBACORE)


def albacore_by_hand(r, capacity):
    size, errors = capacity, []
    for catch, rate in zip(CATCH.tolist(), CATCH_RATE.tolist(), strict=True):
        errors.append(math.log(rate / size))
        size += r * size * (1 - size / capacity) - catch
        if size <= 0:
            return -1e3
    return -len(errors) / 2 * (math.log(2 * math.pi * np.var(errors)) + 1)


def test_the_albacore_fit_is_the_known_one(albacore):
    assert (round(albacore.r, 4), round(albacore.capacity, 2)) == (0.3197, 243.37)
    assert albacore.log_likelihood == pytest.approx(albacore_by_hand(*albacore[:2]))
    assert albacore.msy == pytest.approx(albacore.r * albacore.capacity / 4)
    assert albacore.msyr == pytest.approx(albacore.r / 2)
    errors = np.log(CATCH_RATE / albacore.scales[0] / albacore.sizes[:-1])
    assert errors.mean() == pytest.approx(0, abs=1e-12)
    assert np.log1p(albacore.cvs[0] ** 2) == pytest.approx(errors.var())
    assert_allclose(albacore.residuals[0], errors / errors.std())


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_units_do_not_matter(albacore, unit):
    found = fit(YEAR, CATCH * unit, INDEX._replace(estimate=CATCH_RATE / unit), 1, 0)
    assert_allclose([found.r, found.capacity / unit], albacore[:2], rtol=1e-5)


@pytest.mark.parametrize(("r", "z", "before"), [(0.003, 2.39, 1), (0.5, 2.39, 0.5), (1.3, 1, 0)])
def test_exact_counts_at_the_start_of_their_years_give_back_the_model(r, z, before):
    with warnings.catch_warnings(action="ignore"):
        sizes = logistic.project(1000, KILLS, r, z, 1000, before)
    at = np.array([0, 2, 5, 6, 9, 20])
    found = fit(YEARS, KILLS, Survey(2000 + at, sizes[at]), z, before)
    assert_allclose([found.r, found.capacity], [r, 1000], rtol=1e-4)
    assert_allclose(found.sizes, sizes, rtol=1e-4)


def test_a_ridge_as_thin_as_a_hair_is_found():
    kills = [400] * 10 + [5] * 80
    sizes = logistic.back_calculate(900, kills, 0.11, 2.39)
    assert logistic.project(1.0001 * sizes[0], kills, 0.11, 2.39, 1.0001 * sizes[0])[-1] > 1200
    index = Survey([70, 80, 90], 3 * sizes[[70, 80, 90]], 0.1, relative=True)
    found = fit(range(90), kills, [index, Survey(90, 900, 0.1)], 2.39)
    assert_allclose([found.r, found.capacity, *found.scales], [0.11, sizes[0], 3, 1], rtol=1e-4)


def test_the_likelihood_of_several_series_is_scipys():
    index = Survey([2003, 2003, 2012], [7, 8, 6], [0.1, 0.4, 0.2], relative=True)
    found = fit(YEARS, KILLS, [COUNTS, index], 2.39)

    def by_scipy(r, capacity, scale):
        sizes = logistic.project(capacity, KILLS, r, 2.39, capacity)
        return sum(
            stats.norm.logpdf(
                np.log(one.estimate),
                np.log(q * sizes[np.array(one.year) - 2000]),
                np.sqrt(np.log1p(np.square(one.cv))),
            ).sum()
            for one, q in [(COUNTS, 1), (index, scale)]
        )

    best = np.array([found.r, found.capacity, found.scales[1]])
    assert found.log_likelihood == pytest.approx(by_scipy(*best))
    for nudge in 1e-3 * np.vstack([np.eye(3), -np.eye(3)]):
        assert by_scipy(*best * (1 + nudge)) < found.log_likelihood


def test_each_interval_ends_where_its_profile_has_fallen_far_enough(albacore):
    found = profile_intervals(*ALBACORE, level=0.9)
    cut = albacore.log_likelihood - 23 / 2 * math.log1p(stats.f.ppf(0.9, 1, 20) / 20)

    def profile(model, free):
        start = max(free, key=lambda x: albacore_by_hand(*model(x)))
        near = 0.98 * start, 1.02 * start
        return -optimize.minimize_scalar(lambda x: -albacore_by_hand(*model(x)), bounds=near).fun

    rates, capacities = np.geomspace(0.1, 0.6, 120), np.geomspace(150, 500, 120)
    for r, K, msy in zip(found.r, found.capacity, found.msy, strict=True):
        assert profile(lambda x, r=r: (r, x), capacities) == pytest.approx(cut, abs=1e-3)
        assert profile(lambda x, K=K: (x, K), rates) == pytest.approx(cut, abs=5e-3)
        assert profile(lambda x, y=msy: (x, 4 * y / x), rates) == pytest.approx(cut, abs=5e-3)
    assert_allclose(found.msyr, np.array(found.r) / 2)
    assert found.depletion[0] < albacore.depletion < found.depletion[1]


def test_the_posterior_is_the_integral_over_its_priors():
    options = {"abundance": (300, 1100), "abundance_year": 2010, "draws": 20_000}
    found = posterior(YEARS, KILLS, COUNTS, 1, **PRIOR | options)
    middles = (np.arange(80) + 0.5) / 80
    r, size = np.meshgrid(0.2 * middles, 300 + 800 * middles)
    K = logistic.back_calculate(size, KILLS[:10], r, 1)[..., 0]
    sizes = logistic.project(K, KILLS, r, 1, K)
    spread = np.sqrt(np.log1p(np.square(COUNTS.cv)))
    weight = stats.lognorm.pdf(COUNTS.estimate, spread, scale=sizes[..., [5, 10, 20]]).prod(-1)
    for draws, grid in (found.r, r), (found.capacity, K), (found.depletion, sizes[..., -1] / K):
        mean = np.average(grid, weights=weight)
        assert draws.mean() == pytest.approx(mean, rel=2e-3)
        assert draws.var() == pytest.approx(
            np.average((grid - mean) ** 2, weights=weight), rel=0.02
        )
    share = weight.mean() ** 2 / np.mean(weight**2)
    assert found.effective_draws == pytest.approx(20_000 * share, rel=0.02)
    assert found.r[:2000].mean() == pytest.approx(found.r.mean(), rel=0.04)
    assert_allclose(
        found.sizes, logistic.project(found.capacity, KILLS, found.r, 1, found.capacity)
    )


def test_skipping_hopeless_draws_changes_nothing(monkeypatch):
    prior = PRIOR | {"abundance": (100, 3000), "draws": 20_000}
    quick = posterior(YEARS, KILLS, COUNTS, 1, **prior)
    monkeypatch.setattr("vitalrates.models.surveys._posterior._NEGLIGIBLE", np.inf)
    thorough = posterior(YEARS, KILLS, COUNTS, 1, **prior)
    assert quick.effective_draws == pytest.approx(thorough.effective_draws, rel=1e-6)
    assert quick.capacity.mean() == pytest.approx(thorough.capacity.mean(), rel=1e-5)


def test_each_draw_keeps_its_own_row_of_kills():
    rows = np.linspace(0.5, 1.5, 3000)[:, np.newaxis] * KILLS
    found = posterior(YEARS, rows, Survey(2020, 500, 0.1), 1, 0, **PRIOR)
    # One count says nothing of r or of the kills, so each keeps its prior, apart from the other.
    first_kill = found.sizes[:, 0] - found.sizes[:, 1]
    assert_allclose(np.percentile(first_kill, [25, 75]), [75, 125], rtol=0.04)
    assert_allclose(np.percentile(found.r, [25, 75]), [0.05, 0.15], rtol=0.02)
    assert abs(np.corrcoef(first_kill, found.r)[0, 1]) < 0.1


def test_a_seed_or_its_generator_repeats_the_draws_and_tables_serve_as_lists():
    table = pd.DataFrame(dict(zip(COUNTS._fields[:3], COUNTS, strict=False)), index=COUNTS.year)
    counts = Survey(table.index, table[["estimate"]], table["cv"])
    kills = pd.Series(KILLS, YEARS)
    again = posterior(kills.index, kills, (counts,), 1, **PRIOR | {"rng": np.random.default_rng(0)})
    assert_array_equal(again.sizes, posterior(YEARS, KILLS, COUNTS, 1, **PRIOR).sizes)


def test_the_prior_may_be_on_the_capacity_itself():
    found = posterior(YEARS, KILLS, COUNTS, 1, **PRIOR, abundance=(900, 950), abundance_year=2000)
    assert 900 < found.capacity.min() < found.capacity.max() < 950


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"surveys": COUNTS._replace(year=[1999, 2010, 2020])}, "has 1999; .* from 2000 to 2020"),
        ({"surveys": [COUNTS, Survey(2021, 5, 0.1)]}, r"surveys\[1\].year has 2021"),
        ({"surveys": COUNTS._replace(year=[2005, 2010, 2020.5])}, "has 2020.5; .* to 2020"),
        ({"surveys": COUNTS._replace(estimate=[1, np.nan, 2])}, r"estimate\[1\] is NaN"),
        ({"surveys": COUNTS._replace(estimate=[1, 0, 2])}, "above 0"),
        ({"surveys": COUNTS._replace(estimate=[1, 2])}, "each year needs one estimate"),
        ({"surveys": COUNTS._replace(cv=[0.1, 0.2])}, r"surveys.cv \(2,\)"),
        ({"surveys": COUNTS._replace(cv=0)}, "cv is 0.0"),
        ({"surveys": COUNTS._replace(relative="no")}, "True or False"),
        ({"surveys": COUNTS._replace(cv=None, relative=True)}, "without a CV needs at least 4"),
        ({"surveys": Survey(2010, 5, 0.1, True)}, "relative series needs at least 2"),
        ({"surveys": Survey([], [], 0.1)}, "too few years, 0"),
        ({"surveys": []}, "a Survey, or a list"),
        ({"surveys": tuple(COUNTS)}, "a Survey, or a list"),
        ({"surveys": read.survey(read.File("a.csv", b"year,N\n2005,9"))}, r"Survey\(\*result\)"),
        ({"year": range(2000, 2040, 2)}, "from 2000 to 2002"),
        ({"year": range(2000, 2021)}, "a kill for each"),
        ({"year": [], "kills": []}, "one or more years"),
        ({"kills": [KILLS] * 2}, r"kills has shape \(2, 20\)"),
        ({"z": [1, 2]}, "single number"),
        ({"r": (0.2, 0.1)}, "low < high"),
        ({"r": [0.1]}, "a number, or a pair"),
        ({"r": 0.5, "z": 5}, "r is 0.5; it must be at most 2 / z"),
        ({"z": 0}, r"Fox's model.* tiny z .* r \* z"),
        ({"start": 40}, "start is 40.0; .* at most 2"),
        ({"start": (0, 1)}, r"start\[0\] is 0.0; .* above 0"),
        ({"extra_cv": -0.1}, "extra_cv is -0.1"),
        ({"extra_cv": 0.1, "surveys": COUNTS._replace(cv=None)}, "no series has any"),
        ({"start": (0.1, 1), "surveys": COUNTS._replace(cv=None)}, "needs at least 4"),
        ({"r": (0, 0.5), "z": 5}, "at most 2"),
    ],
)
def test_bad_input_is_named(change, message):
    given = {"year": YEARS, "kills": KILLS, "surveys": COUNTS, "z": 1} | change
    for call, more in (fit, {}), (profile_intervals, {}), (posterior, PRIOR):
        with pytest.raises(ValueError, match=message):
            call(**more | given)


def test_what_cannot_be_fitted_or_sampled_is_refused():
    with pytest.raises(ValueError, match="too few estimates"):
        fit(YEARS, KILLS, Survey([2010, 2010], [600, 700], 0.1), 1)
    with pytest.raises(ValueError, match="kills are all 0"):
        fit(YEARS, [0] * 20, COUNTS, 1)
    with pytest.raises(ValueError, match="level is 95"):
        profile_intervals(*ALBACORE, level=95)
    with pytest.raises(ValueError, match="abundance_year has 2021"):
        posterior(YEARS, KILLS, COUNTS, 1, **PRIOR, abundance_year=2021)
    with pytest.raises(ValueError, match="rng is -1"):
        posterior(YEARS, KILLS, COUNTS, 1, **PRIOR | {"rng": -1})
    with pytest.raises(ValueError, match="no draw outlasts"):
        posterior(YEARS, KILLS, Survey(2001, 50, 0.1), 1, **PRIOR)
    with pytest.raises(ValueError, match=r"end the range of r at 1 / z, which is 0\.4,"):
        posterior(range(10), KILLS[:10], Survey(10, 500, 0.1), 2.5, **PRIOR | {"r": (0, 0.8)})


@pytest.mark.parametrize(("highest", "unit"), [(0.25, 1), (0.4, 1e-3)])
def test_a_wide_prior_serves_the_humpback(shared, highest, unit):
    kills = np.append(humpback_kills(shared), np.zeros(4))
    counts = Survey([2008, 2012], np.array([14_264, 20_389]), [0.084, 0.071])
    scaled = counts._replace(estimate=unit * counts.estimate)
    prior = {"r": (0, highest), "draws": 10_000, "rng": 0}
    found = posterior(range(1830, 2012), unit * kills, scaled, 2.39, 0, **prior)

    r, last = np.meshgrid((np.arange(100) + 0.5) / 100 * highest, np.linspace(12e3, 29e3, 40))
    low, high = np.full(r.shape, 1e3), np.full(r.shape, 1e5)
    for _ in range(55):
        sizes = [K := (low + high) / 2]
        for kill in kills:
            size = sizes[-1]
            sizes.append(np.maximum(size + r * size * (1 - (size / K) ** 2.39) - kill, 0))
        low, high = np.where(sizes[-1] > last, [low, K], [K, high])
    spread = np.sqrt(np.log1p(np.square(counts.cv)))
    ends = np.stack([sizes[-5], sizes[-1]], axis=-1) + 1e-9
    weight = stats.lognorm.pdf(counts.estimate, spread, scale=ends).prod(-1)
    mean = np.average(r, weights=weight)
    assert found.r.mean() == pytest.approx(mean, rel=0.01)
    assert found.r.var() == pytest.approx(np.average((r - mean) ** 2, weights=weight), rel=0.03)


def test_one_count_leaves_r_at_its_prior_however_fast_the_stock(shared):
    given = range(1830, 2008), humpback_kills(shared), Survey(2008, 14_264, 0.084), 2.39, 0
    found = posterior(*given, r=(0, 0.6), draws=1500, rng=0)
    assert_allclose(np.histogram(found.r, 6, (0, 0.6))[0], 250, rtol=0.03)
    # A flat prior on a lognormal's median leaves a lognormal, moved up by its variance.
    spread, levels = math.sqrt(math.log1p(0.084**2)), [0.1, 0.5, 0.9]
    exact = stats.lognorm.ppf(levels, spread, scale=14_264 * math.exp(spread**2))
    assert_allclose(np.quantile(found.sizes[found.r > 0.42, -1], levels), exact, rtol=0.01)


@pytest.mark.parametrize("shape", [(140,), (400, 140)])
def test_a_draw_too_fast_for_floating_point_has_the_trajectory_of_sixty_digits(shape):
    kills = np.broadcast_to([400] * 10 + [5] * 130, shape)
    prior = {"r": (0.5, 0.9), "abundance": (300, 600), "abundance_year": 138, "draws": 400}
    found = posterior(range(140), kills, Survey(138, 450, 0.5), 1, **prior, rng=0)
    assert 300 < found.sizes[:, 138].min() < found.sizes[:, 138].max() < 600

    for r, sizes in zip(map(Decimal, found.r[:3]), found.sizes, strict=False):
        with localcontext(prec=60):
            low, high = Decimal(300), Decimal(5000)
            for _ in range(190):
                exact = [K := (low + high) / 2]
                for half in [200] * 10 + [Decimal("2.5")] * 130:
                    size = exact[-1]
                    exact.append(max((size - half) * (1 + r * (1 - size / K)) - half, 0))
                low, high = (low, K) if exact[138] > sizes[138] else (K, high)
        assert_allclose(sizes, np.array(exact, dtype=float), rtol=2e-6)


def test_a_prior_above_1_is_doubted_only_once():
    with pytest.warns(UserWarning, match=r"r\[1\] is 1.5, unusually large") as caught:
        posterior(YEARS, KILLS, COUNTS, 1, r=(0, 1.5), draws=6000, rng=0)
    assert len(caught) == 1


def test_a_fit_on_a_bound_warns():
    with pytest.warns(UserWarning, match="r is at its upper bound, 0.2;"):
        assert fit(*ALBACORE, r=(0.1, 0.2)).r == 0.2
    with pytest.warns(UserWarning, match="r is at its lower bound, 0;"):
        fit(YEARS, KILLS, COUNTS._replace(estimate=[540, 520, 500]), 1)
    with pytest.warns(UserWarning, match="capacity is at its upper bound"):
        fit(YEARS, KILLS, Survey([2000, 2002, 2004], [5, 5.1, 5.2], 0.1, True), 1)
    with pytest.warns(UserWarning, match="r down to 0 and r up to 2 and any large capacity"):
        found = profile_intervals(YEARS, KILLS, Survey([2000, 2005, 2020], [6, 5, 6], 0.3, True), 1)
    assert found.capacity[1] == found.msy[1] == np.inf


def test_a_search_that_floating_point_cuts_short_warns():
    # No r below 0.6 can give this growth of 60% in a year.
    given = range(90), [400] * 10 + [5] * 80, Survey([89, 90], [500, 800], 0.05), 1
    with pytest.warns(UserWarning, match="floating point .* the best r may be higher"):
        assert fit(*given, r=(0, 1)).r < 0.6
    with pytest.warns(UserWarning, match="floating point .* values of r may be higher"):
        profile_intervals(*given, r=(0, 1))


def test_a_misfit_a_percentage_and_a_poor_sample_warn():
    with pytest.warns(UserWarning, match="the model, the kills or the CVs are wrong"):
        fit(YEAR, CATCH, INDEX._replace(cv=0.05), 1)
    zigzag = Survey([2005, 2010, 2020], [500, 1100, 500], 0.1)
    with pytest.warns(UserWarning, match="the CVs or the priors are wrong"):
        posterior(YEARS, KILLS, zigzag, 1, **PRIOR | {"draws": 20_000})
    with pytest.warns(UserWarning, match="cv is 10, unusually large"):
        posterior(YEARS, KILLS, COUNTS._replace(cv=10), 1, **PRIOR, abundance=(1, 900))
    with pytest.warns(UserWarning, match="of the 100 draws are effective"):
        posterior(YEARS, KILLS, COUNTS, 1, **PRIOR | {"draws": 100})
    with pytest.warns(UserWarning, match="bound of the default prior"):
        posterior(YEARS, KILLS, Survey([2000, 2020], [6, 5], 0.3, True), 1, **PRIOR)


def test_the_depletion_of_a_stock_that_overshoots_may_peak_inside_the_region():
    kills, index = [300] * 10 + [0] * 6, Survey(range(12, 17), [9, 12, 10, 11, 10], 0.2, True)
    with pytest.warns(UserWarning, match="bound"):
        found = profile_intervals(range(16), kills, index, 2.39, 0)

    r, K = np.meshgrid(np.linspace(0.3, 2 / 2.39, 60), np.geomspace(700, 3000, 3000))
    sizes = [K]
    for kill in kills:
        size = sizes[-1]
        sizes.append(np.maximum(size + r * size * (1 - (size / K) ** 2.39) - kill, 1e-99))
    errors = np.log(index.estimate) - np.log(np.stack(sizes[12:], axis=-1))
    misfit = 5 * errors.var(axis=-1) / math.log1p(0.2**2)
    plausible = (misfit < misfit.min() + stats.chi2.ppf(0.95, 1)) & (sizes[-1] > 1)
    assert found.depletion[1] == pytest.approx((sizes[-1] / K)[plausible].max(), abs=1e-3)


def test_an_interval_holds_the_best_fit_even_if_the_stock_overshoots():
    index = Survey(range(2016, 2021), [1.02, 0.95, 0.96, 0.78, 1.2], relative=True)
    given = range(2000, 2020), [300] * 10 + [0] * 10, index, 2.39
    with pytest.warns(UserWarning, match="bound"):
        best, (low, high) = fit(*given), profile_intervals(*given).depletion
    assert best.depletion > 1.01
    assert low <= best.depletion <= high
