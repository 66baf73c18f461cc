"""Start, extra error, fixed r, surveys within the year, priors and process error."""

import math
import warnings
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from tests.plain_fits import fished_stock, plain_log_likelihood, plain_sizes
from vitalrates import logistic
from vitalrates.data.albacore import CATCH, CATCH_RATE, YEAR
from vitalrates.surveys import Survey, fit, posterior, profile_intervals

pytestmark = pytest.mark.filterwarnings("error")
doubts_aside = pytest.mark.usefixtures("without_doubts")

ALBACORE = YEAR, CATCH, Survey(YEAR, CATCH_RATE, relative=True)
KILLS = [70] * 7 + [5] * 13


@pytest.fixture
def without_doubts():
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        yield


@pytest.fixture(scope="module")
def albacore_intervals():
    return profile_intervals(*ALBACORE, 1, 0)


def simulated(z, before, seed=0):
    """Three series of different kinds, two of them timed within the year and one out of order."""
    rng, sizes = np.random.default_rng(seed), plain_sizes(KILLS, 0.2 / z, 1000, 0.7, z, before)
    kinds = [
        (np.array([0, 4.5, 9, 9, 15.25, 20]), np.linspace(0.05, 0.1, 6), False),
        (np.arange(19.75, 0, -2), np.full(10, 0.06), True),
        (np.arange(1, 20, 2), None, True),
    ]
    series = []
    for year, cv, relative in kinds:
        seen = np.interp(year, range(21), sizes) * rng.lognormal(0, 0.12, year.size)
        series.append(Survey(year, seen / (50 if relative else 1), cv, relative))
    return series


@doubts_aside
@pytest.mark.parametrize(("z", "before"), [(1, 0), (2.39, 0.5), (0.188, 1)])
@pytest.mark.parametrize("free", list(product((False, True), repeat=3)))
def test_any_mix_of_fixed_and_estimated_finds_the_top_of_the_plain_likelihood(z, before, free):
    series, fixed = simulated(z, before), (0.2 / z, 0.7, 0.1)
    ranges = (0, 1 / z), (0.1, 1.2), (0, 1)
    r, start, extra_cv = (pair if f else x for f, x, pair in zip(free, fixed, ranges, strict=True))
    best = fit(range(20), KILLS, series, z, before, r=r, start=start, extra_cv=extra_cv)

    def cost(p):
        return -plain_log_likelihood(KILLS, series, p[0], 1000 * p[3], p[1], p[2], z, before)

    ours = best.r, best.start, best.extra_cv, best.capacity / 1000
    assert best.log_likelihood == pytest.approx(-cost(ours))
    bounds = [pair if f else (x, x) for f, x, pair in zip(free, fixed, ranges, strict=True)]
    assert all(low <= x <= high for x, (low, high) in zip(ours, bounds, strict=False))
    rival = optimize.minimize(cost, [*fixed, 1], method="L-BFGS-B", bounds=[*bounds, (0.7, 5)])
    assert best.log_likelihood > -rival.fun - 1e-6
    assert_allclose(best.sizes, plain_sizes(KILLS, best.r, best.capacity, best.start, z, before))
    assert best.depletion == pytest.approx(best.sizes[-1] / best.capacity)


def test_a_stock_that_was_fished_before_its_records_is_doubted_and_then_found():
    index = Survey(range(10), [1, 0.93, 0.86, 0.77, 0.68, 0.58, 0.67, 0.76, 0.87, 0.99], 0.1, True)
    given = range(10), [100] * 5 + [20] * 5, index, 1, 0
    prior = {"r": (0, 0.8), "draws": 5000, "rng": 0}
    for call, more in (fit, {}), (profile_intervals, {}), (posterior, prior):
        with pytest.warns(UserWarning, match="streaks .* start"):
            call(*given, **more)
    known, found = fit(*given, start=0.4), fit(*given, start=(0.1, 1))
    assert_allclose([known.r, known.capacity, known.depletion], [0.3, 1000, 0.45], rtol=0.01)
    assert_allclose([found.r, found.start, found.depletion], [0.3, 0.4, 0.45], rtol=0.05)


@pytest.mark.parametrize("start", [0.2, (0.05, 1)])
def test_a_recovery_without_any_kill_can_be_fitted(start):
    sizes = plain_sizes([0] * 30, 0.15, 5000, 0.2, 2.39, 0.5)
    best = fit(range(30), [0] * 30, Survey(range(31), sizes, 0.1), 2.39, start=start)
    assert_allclose([best.r, best.capacity, best.start], [0.15, 5000, 0.2], rtol=1e-4)
    with pytest.raises(ValueError, match="nothing shows the size"):
        fit(range(30), [0] * 30, Survey(range(31), sizes, 0.1, True), 2.39, start=start)


def test_a_thin_ridge_is_climbed_with_more_unknowns():
    kills, at = [400] * 10 + [5] * 80, [0, 60, 70, 80, 90]
    sizes = logistic.back_calculate(900, kills, 0.11, 2.39, first_depletion=0.8)
    best = fit(range(90), kills, Survey(at, sizes[at], 0.1), 2.39, start=(0.2, 1), extra_cv=(0, 1))
    assert_allclose([best.r, best.start, best.extra_cv], [0.11, 0.8, 0], atol=2e-3)
    assert_allclose(best.sizes[at], sizes[at], rtol=1e-3)


def test_with_r_fixed_one_count_gives_the_back_calculation_and_its_interval():
    given, z = (range(20), KILLS, Survey(20, 600, 0.1), 2.39), 2.39
    spread = np.exp(np.array([0, -1, 1]) * stats.norm.ppf(0.975) * math.sqrt(math.log1p(0.01)))
    capacity = logistic.back_calculate(600 * spread, KILLS, 0.04, z)[:, 0]
    found = profile_intervals(*given, r=0.04)
    assert_allclose([fit(*given, r=0.04).capacity, *found.capacity], capacity, rtol=1e-5)
    assert found.r == (0.04, 0.04)


def test_an_extra_cv_that_is_estimated_makes_up_the_cv_that_the_series_shows(albacore_intervals):
    year, catch, index = ALBACORE
    free = fit(*ALBACORE, 1, 0)
    extra = fit(year, catch, index._replace(cv=0.05), 1, 0, extra_cv=(0, 1))
    assert_allclose([extra.r, *extra.cvs], [free.r, *free.cvs], rtol=1e-4)
    assert (1 + extra.extra_cv**2) * (1 + 0.05**2) == pytest.approx(1 + free.cvs[0] ** 2, rel=1e-5)
    # The two intervals come from different searches.
    wide = profile_intervals(year, catch, index._replace(cv=0.05), 1, 0, extra_cv=(0, 1))
    assert_allclose(wide, albacore_intervals, rtol=2e-3)


@doubts_aside
def test_each_interval_with_four_unknowns_ends_where_the_plain_profile_says():
    kills, series, z, before = fished_stock(5, years=40)
    series = [(year, estimate, cv / 2, relative) for year, estimate, cv, relative in series]
    given = range(40), kills, [Survey(*one) for one in series], z, before
    options = {"start": (0.05, 1.3), "extra_cv": (0, 1)}
    best, found = fit(*given, **options), profile_intervals(*given, **options)
    summit = np.array([best.r, best.capacity, best.start, best.extra_cv])

    def cost(others, at, value):
        model = np.insert(np.exp(others), at, value).tolist()
        return -plain_log_likelihood(kills, series, *model, z, before)

    for at, ends in enumerate([found.r, found.capacity, found.start, found.extra_cv]):
        for end in ends:
            others = np.log(np.delete(summit, at))
            # Rough steps follow the ridge out to the end, where the search is exact.
            for value in np.linspace(summit[at], end, 8)[1:-1]:
                others = optimize.minimize(cost, others, (at, value), "Nelder-Mead", tol=0.1).x
            least = optimize.minimize(cost, others, (at, end), "Nelder-Mead")
            fall = best.log_likelihood + least.fun
            # The range of start cuts its interval short.
            assert fall < found.drop if end == 1.3 else fall == pytest.approx(found.drop, abs=0.01)


def test_fox_is_the_limit_of_a_small_z():
    def cost(p):
        sizes = [p[1]]
        for catch in CATCH[:-1]:
            sizes.append(max(sizes[-1] * (1 + p[0] * math.log(p[1] / sizes[-1])) - catch, 1e-9))
        return np.log(CATCH_RATE / sizes).var()

    fox = optimize.minimize(cost, [0.25, 240], method="Nelder-Mead", tol=1e-9).x
    best = fit(*ALBACORE, 1e-4, 0)
    assert_allclose([best.r * 1e-4, best.capacity, best.msy], [*fox, fox.prod() / np.e], rtol=1e-3)


def test_r_is_judged_by_r_times_z():
    posterior(*ALBACORE, 0.188, 0, r=(0.53, 4.78), abundance=(10, 300), draws=10_000, rng=0)
    logistic.project(100, [5], 4.78, 0.188, 200)
    with pytest.warns(UserWarning, match="r is 6, unusually large"):
        logistic.project(100, [5], 6, 0.188, 200)
    with pytest.raises(ValueError, match="Fox"):
        logistic.mnpl(0.2, 0)


@pytest.mark.parametrize(("first", "r"), [(0.3, 0.1), (1.3, 0.2), (0.6, 0.5), (1, 0.1)])
def test_back_calculation_may_begin_away_from_capacity(first, r):
    capacity = np.linspace(2000, 4000, 600 if r < 0.5 else 3)
    sizes = np.array([plain_sizes(KILLS, r, K, first, 2.39, 0.5) for K in capacity])
    found = logistic.back_calculate(sizes[:, -1], KILLS, r, 2.39, first_depletion=first)
    assert_allclose(found, sizes, rtol=1e-7)


def test_a_start_from_which_every_stock_crashes_is_refused():
    with pytest.raises(ValueError, match="dies out in a year"):
        logistic.back_calculate(500, KILLS, 0.4, 2.39, first_depletion=2)
    for more in {}, {"extra_cv": (0, 1)}, {"process_sd": 0.1}:
        with pytest.raises(ValueError, match="no stock that was tried outlasts"):
            fit(range(20), KILLS, simulated(2.39, 0), 2.39, r=0.4, start=2, **more)


class TestPosterior:
    @pytest.mark.parametrize(("z", "before", "uncertain"), [(1, 0, False), (2.39, 0.5, True)])
    def test_it_is_the_integral_over_priors_that_are_not_flat(self, z, before, uncertain):
        series = [
            one._replace(year=one.year[:5], estimate=one.estimate[:5], cv=cv)
            for one, cv in zip(simulated(z, before), (0.1, 0.1, None), strict=True)
        ]
        priors = {
            "r": stats.gamma(12, scale=0.2 / z / 12),
            "start": stats.beta(14, 6),
            "extra_cv": stats.halfnorm(scale=0.2),
            "abundance": stats.lognorm(0.15, scale=600),
        }
        rng, draws = np.random.default_rng(1), 20_000

        def histories():
            return np.outer(rng.uniform(0.8, 1.2, draws) if uncertain else np.ones(draws), KILLS)

        kills = histories() if uncertain else KILLS
        options = {"abundance_year": 3, "draws": draws, "rng": 0}
        found = posterior(range(20), kills, series, z, before, **priors, **options)

        # Plain random draws, with bisection for the capacity and a sum over each scale and CV.
        r, start, extra, size = (one.rvs(draws, random_state=rng) for one in priors.values())
        kills, low, high = histories(), np.full(draws, 100.0), np.full(draws, 1e4)
        for years in [3] * 30 + [20]:
            K = (low + high) / 2
            sizes = [start * K]
            for kill in kills.T[:years]:
                grown = (sizes[-1] - before * kill) * (1 + r * (1 - (sizes[-1] / K) ** z))
                sizes.append(np.maximum(grown - (1 - before) * kill, 1e-9))
            low, high = np.where(sizes[3] > size, [low, K], [K, high])
        weight = np.ones(draws)
        for year, estimate, cv, relative in series:
            between = np.array([np.interp(year, range(21), row) for row in np.eye(21)])
            errors = np.log(estimate / (np.transpose(sizes) @ between))
            scales = (
                errors.mean(axis=1) + np.linspace(-1, 1, 41)[:, None]
                if relative
                else np.zeros((1, 1))
            )
            squares = ((errors - scales[..., None]) ** 2).sum(axis=-1)
            variances = [np.log1p(cv**2) + np.log1p(extra**2)] if cv else np.geomspace(1e-3, 1, 12)
            weight *= sum(np.exp(-squares / 2 / v).sum(axis=0) / v**2.5 for v in variances)

        ours = found.r, found.start, found.extra_cv, found.capacity, found.depletion
        for drawn, plain in zip(ours, (r, start, extra, K, sizes[-1] / K), strict=True):
            mean = np.average(plain, weights=weight)
            sd = np.average((plain - mean) ** 2, weights=weight) ** 0.5
            assert drawn.mean() == pytest.approx(mean, abs=0.07 * sd)
            assert drawn.std() == pytest.approx(sd, rel=0.07)
        assert_allclose(found.sizes[:, 0], found.start * found.capacity)

    def test_an_unknown_scale_and_cv_give_students_t(self):
        """With r = 0 and tiny kills, an index is a straight line whose slope is 1 / K."""
        year = np.arange(5)
        log_index = -1e-3 * year + 2e-5 * np.array([1, -2, 0, 2, -1])
        index = Survey(year, np.exp(log_index), relative=True)
        options = {"abundance": (900, 1100), "abundance_year": 0, "draws": 20_000, "rng": 0}
        found = posterior(range(4), [1] * 4, index, 1, r=0, **options)
        line = stats.linregress(year, log_index)
        expected = line.stderr * 2 * stats.t.ppf(0.9, 3)
        assert np.ptp(np.quantile(1 / found.capacity, [0.1, 0.9])) == pytest.approx(expected, 0.03)

    def test_numbers_fix_and_a_fixed_extra_cv_is_a_larger_cv(self):
        given = {"r": 0.1, "start": 0.6, "draws": 2000, "rng": 0}
        found = posterior(range(20), KILLS, Survey(12.5, 500, 0.1), 1, extra_cv=0.2, **given)
        same = posterior(range(20), KILLS, Survey(12.5, 500, (1.01 * 1.04 - 1) ** 0.5), 1, **given)
        assert_allclose(np.sort(found.capacity), np.sort(same.capacity), rtol=1e-3)
        assert_allclose(found.sizes[0], plain_sizes(KILLS, 0.1, found.capacity[0], 0.6, 1, 0.5))

    def test_a_distribution_is_cut_to_what_is_possible_or_refused(self):
        def sample(r):
            return posterior(range(20), KILLS, Survey(20, 500, 0.1), 1, r=r, draws=4000, rng=0)

        for normal in stats.norm(0, 0.1), stats.Normal(mu=0, sigma=0.1):
            with pytest.warns(UserWarning, match="50% of the prior on r is cut off"):
                assert sample(normal).r.mean() == pytest.approx(0.1 * (2 / np.pi) ** 0.5, rel=0.02)
        with pytest.raises(ValueError, match="no chance to its possible values, from 0 to 2"):
            sample(stats.uniform(3, 5))
        for bad in stats.lognorm, stats.poisson(1), stats.norm([0.1, 0.2], 0.01):
            with pytest.raises(ValueError, match="one continuous distribution"):
                sample(bad)
        with pytest.raises(ValueError, match="Only posterior takes priors"):
            fit(*ALBACORE, 1, r=stats.norm(0.3, 0.1))


class TestProcessError:
    @staticmethod
    def plain_filter(best, series, z, before, model=None):
        """An extended Kalman filter whose state is the whole history, with numerical slopes."""
        r, capacity = model or (best.r, best.capacity)

        def step(x, kill, shock=0):
            return math.log(
                plain_sizes([kill], r, capacity, math.exp(x) / capacity, z, before, [shock])[1]
            )

        due = []
        for (year, estimate, cv, _), scale, own in zip(series, best.scales, best.cvs, strict=True):
            noise = (
                np.log1p(own**2 + 0 * year)
                if cv is None
                else np.log1p(cv**2) + np.log1p(best.extra_cv**2)
            )
            due += zip(year, np.log(estimate / scale), noise, strict=True)
        due.sort(key=lambda one: one[0])
        mean, cov, total, h = np.zeros(21), np.zeros((21, 21)), 0, 1e-6
        mean[0] = math.log(best.start * capacity)
        for t, kill in enumerate(KILLS):
            move = np.eye(21)
            move[t + 1, t] = (step(mean[t] + h, kill) - step(mean[t] - h, kill)) / (2 * h)
            push = (step(mean[t], kill, h) - step(mean[t], kill, -h)) / (2 * h)
            mean[t + 1], cov = step(mean[t], kill), move @ cov @ move.T
            cov[t + 1, t + 1] += (best.process_sd * push) ** 2
            while due and due[0][0] <= t + 1:
                when, seen, noise = due.pop(0)
                parts = np.maximum(1 - np.abs(np.arange(21) - when), 0) * np.exp(mean)
                row, forecast = parts / parts.sum(), math.log(parts.sum())
                spread = row @ cov @ row + noise
                total += stats.norm.logpdf(seen, forecast, spread**0.5)
                gain = cov @ row / spread
                mean, cov = mean + gain * (seen - forecast), cov - np.outer(gain, row @ cov)
        return total, np.exp(mean), cov[-1, -1] ** 0.5

    @doubts_aside
    @pytest.mark.parametrize(
        ("z", "before", "options"),
        [
            (1, 0, {"start": 0.7, "process_sd": 0.05}),
            (2.39, 0.5, {"start": (0.2, 1), "extra_cv": (0, 1), "process_sd": 0.05}),
            (0.188, 1, {"r": 1, "start": 0.7, "extra_cv": 0.1, "process_sd": (0.02, 0.3)}),
        ],
    )
    def test_the_filter_is_the_plain_one_at_its_top(self, z, before, options):
        series = simulated(z, before)
        best = fit(range(20), KILLS, series, z, before, **options)
        value, sizes, _ = self.plain_filter(best, series, z, before)
        assert best.log_likelihood == pytest.approx(value, abs=1e-5)
        assert_allclose(best.sizes, sizes, rtol=1e-4)
        nudges = [(1, 0.995), (1, 1.005)] + [(0.99, 1), (1.01, 1)] * ("r" not in options)
        for model in np.multiply(nudges, best[:2]):
            assert self.plain_filter(best, series, z, before, tuple(model))[0] < value

    def test_the_filter_is_close_to_a_cloud_of_particles(self):
        counts = simulated(1, 0)[0]
        counts = Survey(counts.year.round(), counts.estimate, 0.12)
        best = fit(range(20), KILLS, counts, 1, 0, r=0.2, start=0.7, process_sd=0.05)
        rng = np.random.default_rng(0)
        sizes = [np.full(100_000, best.sizes[0])]
        for kill in KILLS:
            growth = 0.2 * (1 - sizes[-1] / best.capacity) + rng.normal(0, 0.05, 100_000)
            sizes.append(np.maximum(sizes[-1] * (1 + growth) - kill, 1e-9))
        errors = np.log(counts.estimate / np.transpose(sizes)[:, counts.year.astype(int)])
        weight = stats.norm.pdf(errors, 0, math.log1p(0.12**2) ** 0.5).prod(axis=1)
        assert best.log_likelihood == pytest.approx(math.log(weight.mean()), abs=0.1)
        assert best.sizes[-1] == pytest.approx(np.average(sizes[-1], weights=weight), rel=0.02)

    def test_a_tiny_process_error_changes_nothing(self, albacore_intervals):
        with_it = profile_intervals(*ALBACORE, 1, 0, process_sd=1e-6)
        assert_allclose(with_it, albacore_intervals, rtol=3e-3)

    @doubts_aside
    def test_the_depletions_interval_allows_for_the_years_since_the_last_survey(self):
        counts = [Survey(np.arange(4.0), np.array([1000, 930, 875, 825]), np.full(4, 0.001))]
        given, options = (range(20), KILLS, counts, 1, 0), {"r": 0.2, "process_sd": 0.05}
        best = fit(*given, **options)
        spread = np.exp(np.array([-1.96, 1.96]) * self.plain_filter(best, counts, 1, 0)[2])
        found = profile_intervals(*given, **options)
        assert_allclose(found.depletion, best.depletion * spread, rtol=2e-3)

    def test_estimating_it_and_a_rough_filter_are_doubted(self):
        counts = simulated(1, 0)[0]._replace(cv=0.15)
        with pytest.warns(UserWarning, match="from other data, such as calf counts"):
            profile_intervals(range(20), KILLS, counts, 1, 0, r=0.2, start=0.7, process_sd=(0, 1))
        late = Survey([60, 70, 80, 90], [40, 110, 310, 900], 0.1)
        with pytest.warns(UserWarning, match="Kalman filter is then rough"):
            fit(range(90), [400] * 10 + [0] * 80, late, 2.39, r=0.11, process_sd=0.04)
