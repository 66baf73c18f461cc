"""The population's yearly means: quadrature, calibration and simulation."""

import itertools

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from vitalrates import trade_off

WHALE = (0.99, 0.1, 1, 2)
STEP = 0.001
LOG_ENERGY = np.arange(-9, 15, STEP)


def searched_rates(max_survival, max_reproduction, ratio, z, shares=1001):
    """S and R at every LOG_ENERGY, by trying every share. It uses nothing of the library."""
    share = np.linspace(0, 1, shares)
    with np.errstate(divide="ignore"):
        mother, calf = (1 - share) ** -z, (ratio / share) ** z
    rates = []
    for log_energy in np.array_split(LOG_ENERGY, 1000):
        scarcity = np.exp(-z * log_energy)[:, None]
        # An exponential that underflows is slow.
        survival = max_survival * np.exp(np.maximum(-scarcity * mother, -600))
        reproduction = max_reproduction * np.exp(np.maximum(-scarcity * calf, -600))
        best = np.arange(len(scarcity)), (survival + reproduction).argmax(axis=1)
        rates.append([survival[best], reproduction[best]])
    return np.hstack(rates)


def summed_variability(yearly, growth, sd_year, level):
    """The same three results as plain sums over the fine grid, with no regard for the jumps."""

    def weights(log_median):
        return np.exp(-(((LOG_ENERGY - log_median) / sd_year) ** 2) / 2)

    net = np.sum(yearly, axis=0) - 1
    log_median = brentq(lambda x: np.average(net, weights=weights(x)) - level * growth, -1, 8)
    c = np.cov([*yearly, net], aweights=weights(log_median), ddof=0)
    return np.exp(log_median), c[0, 1] / np.sqrt(c[0, 0] * c[1, 1]), np.sqrt(c[2, 2] / c[1, 1])


def averaged_over_females(rates, sd):
    if not sd:
        return rates
    reach = round(6 * sd / STEP)
    bell = stats.norm.pdf(np.linspace(-6, 6, 2 * reach + 1))
    return [np.convolve(np.pad(one, reach, "edge"), bell / bell.sum(), "valid") for one in rates]


@pytest.mark.parametrize(
    "life",
    [(0.99, 0.1, 2, 5), (0.99, 0.05, 0.5, 5), (0.99, 0.05, 2, 1), (0.95, 0.1, 1, 20)],
    ids=["weakest correlation", "two jumps", "largest median", "steeper than the design"],
)
def test_quadrature_agrees_with_brute_force_at_the_hardest_corners(life):
    rates = searched_rates(*life)
    for sd_individual in (0, 0.03, 0.5):
        yearly = averaged_over_females(rates, sd_individual)
        for sd_year, level in itertools.product((0.5, 1), (0.8, 0.5, 0)):
            median, correlation, ratio = summed_variability(
                yearly, life[0] + life[1] - 1, sd_year, level
            )
            found = trade_off.variability(*life, sd_individual, sd_year, level)
            assert found.median_energy == pytest.approx(median, rel=1e-4)
            assert found.correlation == pytest.approx(correlation, abs=0.001)
            assert found.sd_ratio == pytest.approx(ratio, rel=0.002)


def test_a_small_variation_follows_the_slopes_of_the_allocation():
    _, survival, reproduction = trade_off.allocate(20 * np.exp([-1e-4, 0, 1e-4]), *WHALE)
    slopes = [(rate[2] - rate[0]) / 2e-4 for rate in (survival, reproduction)]
    found = trade_off.moments(20, *WHALE, 0, 0.01)
    assert found[:2] == pytest.approx((survival[1], reproduction[1]), abs=3e-6)
    assert found[2:] == pytest.approx((0.01 * slopes[0], 0.01 * slopes[1], 1), rel=1e-3)


def test_years_that_straddle_the_jump_are_perfectly_opposed():
    (start,) = trade_off.switch_points(*WHALE)
    jump = trade_off.allocate(start * 1.00001, *WHALE).reproduction
    found = trade_off.moments(start, *WHALE, 0, 1e-4)
    assert found[1:] == pytest.approx((jump / 2, jump / 2, jump / 2, -1), rel=1e-3)


def test_a_correlation_stays_within_its_bounds_despite_rounding():
    (start,) = trade_off.switch_points(*WHALE)
    rising = trade_off.moments(np.linspace(6, 9, 30), *WHALE, 0, 1e-6).correlation
    falling = trade_off.moments(start, *WHALE, 0, np.geomspace(1e-15, 1e-13, 30)).correlation
    assert rising.min() > 0.999 and rising.max() <= 1
    assert falling.min() >= -1 and falling.max() < -0.999


def test_the_least_growth_and_the_least_variation_that_are_allowed():
    assert trade_off.variability(0.9 + 1.5e-6, 0.1, 1, 2, 0, 2, -1000).median_energy > 1
    slope = np.diff(trade_off.allocate(20 * np.exp([0, 1e-4]), *WHALE).reproduction)[0] / 1e-4
    found = trade_off.moments(20, *WHALE, 0, 1.5e-8 / slope)
    assert found.sd_reproduction == pytest.approx(1.5e-8, rel=0.02)


@pytest.mark.parametrize("level", [-5, 0, 0.5, 0.9999])
@pytest.mark.parametrize("z", [0.1, 2, 100])
def test_the_median_gives_the_level_asked_for(z, level):
    case = (0.99, 0.1, 1, z, 0.5, 1)
    found = trade_off.moments(trade_off.variability(*case, level).median_energy, *case)
    net = found.mean_survival + found.mean_reproduction - 1
    assert net == pytest.approx(level * 0.09, abs=1e-5)


def test_the_papers_rule_matters_only_for_a_cheap_calf():
    case = (0.99, 0.1, [0.5, 1], 5, 0, 1, 0)
    best = trade_off.variability(*case).correlation
    papers = trade_off.variability(*case, allow_all_in=False).correlation
    assert papers[0] > best[0] + 0.1
    assert papers[1] == pytest.approx(best[1], rel=1e-8)


def test_results_do_not_depend_on_the_rest_of_the_batch():
    many = trade_off.variability(0.99, 0.1, 1, [5, 2, 5], 0.5, 1, [[0], [0.5]])
    one = trade_off.variability(*WHALE, 0.5, 1, 0.5)
    assert [part.shape for part in many] == [(2, 3)] * 3
    assert tuple(part[1, 1] for part in many) == pytest.approx(one, rel=1e-8)
    assert {type(part) for part in (*one, *trade_off.moments(9, *WHALE, 0, 1))} == {float}
    spread = trade_off.moments([9, 12], *WHALE, 0, 1)
    alone = trade_off.moments(12, *WHALE, 0, 1)
    assert tuple(part[1] for part in spread) == pytest.approx(alone, rel=1e-12)


def sample_moments(means):
    return np.array([*np.mean(means, axis=1), *np.std(means, axis=1), np.corrcoef(means)[0, 1]])


def test_the_simulation_converges_to_the_quadrature():
    case = (3.675, 0.99, 0.1, 2, 5, 0, 0.5)
    exact = np.array(trade_off.moments(*case))
    few, many = (
        np.abs(sample_moments(trade_off.simulate(*case, years=n, females=1, rng=1)) - exact)
        for n in (500, 500_000)
    )
    assert many.max() < 0.002
    assert many.max() < few.max() / 5


@pytest.mark.parametrize(("lasting", "passing"), [(0.5, 0), (0, 0.5), (0.3, 0.4)])
def test_lasting_and_passing_differences_give_the_same_years(lasting, passing):
    means = trade_off.simulate(
        8, *WHALE, lasting, 0.5, sd_individual_year=passing, years=4, females=60_000, rng=2
    )
    medians = 8 * np.exp(0.5 * np.random.default_rng(2).standard_normal(4))
    exact = trade_off.moments(medians, *WHALE, 0.5, 1e-3)
    assert means.survival == pytest.approx(exact.mean_survival, abs=0.002)
    assert means.reproduction == pytest.approx(exact.mean_reproduction, abs=0.0005)


def test_the_simulation_averages_each_females_own_allocation():
    rng = np.random.default_rng(3)
    year, female, both = (rng.standard_normal(shape) for shape in [(70, 1), 400, (70, 400)])
    life = (0.95, 0.1, 0.5, 2)
    each = trade_off.allocate(2 * np.exp(0.7 * year + 0.2 * female + 0.4 * both), *life)
    means = trade_off.simulate(
        [[5, 2]], *life, 0.2, 0.7, sd_individual_year=0.4, years=70, females=400, rng=3
    )
    assert means.survival.shape == (1, 2, 70)
    assert means.survival[0, 1] == pytest.approx(each.survival.mean(axis=1))
    assert means.reproduction[0, 1] == pytest.approx(each.reproduction.mean(axis=1))


def test_without_variation_every_year_is_the_allocation():
    means = trade_off.simulate(6, *WHALE, 0, 0, years=1, females=5, rng=np.random.default_rng(0))
    assert np.ravel(means) == pytest.approx(trade_off.allocate(6, *WHALE)[1:])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0.95, 0.05, 1, 2, 0, 0.5, 0), r"max_reproduction is 1; .*r_max.*no median energy"),
        (([0.99, 0.9], 0.05, 1, 2, 0, 0.5, 0), r"max_survival\[1\] \+ .* is 0.95; .* above 1"),
        ((*WHALE, 0, 0.5, 1), "level is 1.0; .* at most 0.9999$"),
        ((*WHALE, 0, 0.5, [0, -12]), r"level\[1\] is -12; it must be above -11.1111"),
        ((*WHALE, 0, 0, 0), "sd_year is 0.0; .* above 0 and at most 5$"),
        ((*WHALE, -1, 1, 0), "sd_individual is -1.0; .* at least 0 and at most 5$"),
        ((0.99, 0.1, 1e4, 2, 0, 1, 0), "ratio is 10000.0; .* at least 0.001 and at most 1000$"),
        ((0.99, 0.1, 1, 200, 0, 1, 0), "z is 200.0; .* at least 0.1 and at most 100$"),
        ((*WHALE, 0, 0.05, -5), "reproduction does not vary .* sd_year is 0.05"),
    ],
)
def test_variability_names_what_it_cannot_solve(arguments, message):
    with pytest.raises(ValueError, match=message):
        trade_off.variability(*arguments)


def test_moments_need_a_positive_median_and_rates_that_vary():
    with pytest.raises(ValueError, match=r"median_energy is 0.0; .* above 0$"):
        trade_off.moments(0, *WHALE, 0, 1)
    with pytest.raises(ValueError, match=r"survival does not vary .* energy of 0\.3 "):
        trade_off.moments(0.3, 0.95, 0.1, 0.5, 2, 0, 0.05)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"median_energy": 0}, "median_energy is 0.0; .* above 0$"),
        ({"rng": 0.5}, "rng is 0.5; it must be a generator or a seed"),
        ({"years": 0}, "years is 0.0; .* at least 1$"),
        ({"females": 0}, "females is 0.0; .* at least 1$"),
        ({"sd_individual_year": -1}, "sd_individual_year is -1.0; .* at least 0 and at most 100$"),
    ],
)
def test_simulate_names_bad_input(change, message):
    good = {"median_energy": 5, "sd_individual": 0, "sd_year": 1, "years": 2, "females": 2}
    with pytest.raises(ValueError, match=message):
        trade_off.simulate(
            max_survival=0.9, max_reproduction=0.2, ratio=1, z=2, **{"rng": 0} | good | change
        )


def test_the_association_of_series_without_memory_is_pearsons():
    # One series alternates and the other drifts, so neighbouring years take nothing away.
    year = np.arange(30)
    births, deaths = (-1) ** year + np.sin(year) / 3, np.sqrt(year) + np.cos(year)
    expected = stats.pearsonr(births, deaths)
    found = trade_off.association(year, births, deaths)
    assert found == pytest.approx((30, 30, expected.statistic, *expected.confidence_interval()))


def test_the_interval_covers_the_truth_for_series_with_memory():
    rng = np.random.default_rng(0)
    year = np.arange(28)
    memory = np.linalg.cholesky(0.55 ** np.abs(year[:, None] - year))
    found = [
        trade_off.association(year, *(memory @ rng.normal(size=(28, 2))).T) for _ in range(1500)
    ]
    assert np.mean([one.low < 0 < one.high for one in found]) == pytest.approx(0.95, abs=0.02)


@pytest.mark.parametrize(
    ("year", "deaths", "message"),
    [
        (range(6), [1, 2], "lists of the same length"),
        (range(0, 12, 2), [3, 1, 4, 1, 5, 9], "3 or more pairs of consecutive years"),
        (range(6), [2] * 6, "must vary"),
        (range(6), [1, 2, 3, 4, 5, 7], r"worth 0.\d independent years"),
    ],
)
def test_an_association_needs_enough_years(year, deaths, message):
    with pytest.raises(ValueError, match=message):
        trade_off.association(year, [1, 2, 3, 5, 6, 7], deaths)
