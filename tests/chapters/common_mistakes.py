"""Makes each checked exercise's commonest mistakes, from its chapter's variables.

Each function has its exercise's label for a name, and yields one whole answer for each `Mistake` in
the check, in the same order. A part that the mistake does not touch is None.
"""

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import brentq

from vitalrates import age_density, fishery, logistic, matrix, read, removals, surveys, trade_off
from vitalrates.data import whale_fits, yellowtail


def primer_ex_shortcut(book):
    yield None, None, brentq(book.two_broods, 1, 2)
    yield None, np.log10(book.R0) / book.mean_age, np.log10(brentq(book.two_broods, 1, 2))


def primer_ex_cycle(book):
    yield None, book.mix[0] / np.linalg.norm(book.mix), None


def primer_ex_replacement(book):
    yield sp.solve(book.S0 * book.m / (1 - book.Sa) - 1, book.m)


def primer_ex_whale(book):
    def survival_only(killed):
        return matrix.growth_rate(book.F + book.U * [1, 1 - killed, 1, 1]) - 1

    yield 1 / matrix.net_reproductive_rate(book.U, book.F), None
    yield None, brentq(survival_only, 0, 0.5)


def primer_ex_season(book):
    def all_ages(caught, first_row):
        fished = book.trout.copy()
        fished[first_row:] *= 1 - caught
        return matrix.growth_rate(fished) - 1

    yield [brentq(all_ages, 0, 0.9, args=(row,)) for row in (0, 1)]


def leslie_ex_year(book):
    yield None, book.survival[1] * book.total_eggs


def leslie_ex_forecast(book):
    for counts in (700, 200), (500, 360):
        yield np.dot(counts, [2000, 5000]) / 4000, None
    yield None, 0.4 * 900


def leslie_ex_catch(book):
    yield 4500 / 10_000, (10_000 - 4000 - 4500) / 10_000, None
    yield None, None, 4000 + 4500


def euler_lotka(births, exponents):
    return brentq(lambda growth: births @ growth ** -np.array(exponents, float) - 1, 0.1, 99)


def leslie_ex_decline(book):
    yield [euler_lotka(book.eggs[1:] * book.silted, lag + np.arange(3)) for lag in (2, 1)]


def leslie_ex_missed(book):
    births = book.eggs[2:] * book.from_age_3
    yield births.sum(), euler_lotka(births, [3, 4])
    yield None, matrix.growth_rate(fishery.companion_matrix(book.eggs[2:], book.from_age_3, 2))


def yellowtail_ex_one_fish(book):
    yield book.condition.fulton(700, 42), book.fecundity(42, book.hers)
    yield None, np.log(book.her_eggs)


def yellowtail_ex_trade(book):
    yield [sp.log(book.answer_2).expand()]


def yellowtail_ex_replacement(book):
    yield np.multiply(book.answer_3, book.stock.fishing[-1, -1])


def yellowtail_ex_subscript(book):
    def back(step, catches, M):
        alive = 500
        for catch in catches:
            alive = step(alive, catch, M)
        return alive

    yield [back(book.year_before, (100, 900, 600), M) for M in (0.2, 0.6)]
    yield [back(lambda n, c, M: (n + c) * np.exp(M), (600, 900, 100), M) for M in (0.2, 0.6)]


def yellowtail_ex_missing(book):
    yield [book.own.growth[book.recent][:-1].mean()]
    yield [np.exp(yellowtail.life_tables(book.stock, fishing=1).r[book.recent][:-1].mean())]


def gross_ex_sample(book):
    yield [0.55 * 0.40 - 0.62 * 0.28]


def gross_ex_mend(book):
    yield [0.11 + 0.62 * book.adult_survival + 0.38 * 0.86 - 1]


def gross_ex_slope(book):
    yield [sp.diff(book.lam * book.f / (book.f + book.lam), book.lam)]


def gross_ex_sooner(book):
    yield [(book.early.gross - book.late.gross) / (book.early.growth - book.late.growth)]


def gross_ex_misprint(book):
    yield ((np.array([1.0049, 1.0396]) - 0.95) / [0.15, 0.30]) ** (1 / 7)


def gross_ex_transient(book):
    yield [book.replacement / book.after.sum()]


def mnpl_ex_year(book):
    yield None, logistic.project(6000 - 500, [0], 0.1, 2, 10_000)[1]
    yield logistic.project(6000, [500], 0.1, 1, 10_000, before=[0, 1])[:, 1]


def mnpl_ex_half_life(book):
    yield np.log(2) / (1 - book.slopes)
    g = 0.04 * (1 - 0.65**2.39)
    yield None, np.log(0.5) / np.log(1 + g - 0.04 * 2.39 * 0.65**2.39)


def mnpl_ex_msy(book):
    yield [book.quota.subs({book.z: 1, book.theta: 1}).subs(book.N, book.K / 2).simplify()]


def mnpl_ex_share(book):
    slope = book.next_year.subs(book.theta, 0).diff(book.N)
    yield [slope.subs(book.at_equilibrium).expand()]


def mnpl_ex_kills(book):
    capacity = logistic.back_calculate(640_000, book.kills, 0.04, 2.39)[0]
    yield logistic.project(capacity, book.variants, 0.04, 2.39, capacity)[:, -1] / capacity


def mnpl_ex_recovery(book):
    def years(kill):
        sizes, capacity = [640_000], 3_221_424
        while sizes[-1] <= capacity * logistic.mnpl(0.04, 2.39):
            sizes.append(logistic.project(sizes[-1], [kill(sizes[-1])], 0.04, 2.39, capacity)[1])
        return len(sizes) - 1

    pbr = logistic.potential_biological_removal
    yield None, years(lambda size: pbr(640_000, 0.17, 0.04, 0.5))
    yield None, years(lambda size: pbr(size, 0, 0.04, 0.5))


def trade_ex_factor(book):
    yield [(book.sd_R**2 + book.sd_S**2 + 2 * 0.6 * book.sd_S * book.sd_R) / book.sd_R**2]
    yield [np.hypot(book.sd_R, book.sd_S) / book.sd_R]


def trade_ex_threshold(book):
    def steepest_gain(energy):
        invested = np.linspace(0.2, energy / 2, 20_001)
        total = book.survival(energy - invested) + book.reproduction(invested) / 2
        return np.diff(total).max()

    yield brentq(steepest_gain, 2.5, 6), None


def trade_ex_plenty(book):
    yield [book.R_max * book.alpha_R**book.zeta / book.S_max]


def trade_ex_swings(book):
    typical = trade_off.allocate(book.median, **book.whale)
    yield [typical.survival + typical.reproduction - 1]


def trade_ex_short_study(book):
    lived, bred = book.record
    yield [(lived + bred).std() / bred.std()]


def yield_ex_report(book):
    yield 61_218 / 11_868, 0.20 / 1.14


def yield_ex_hand(book):
    yield 0.5 * book.reaching @ [2, 3], None
    yield None, np.exp(-2 * 0.5)


def leslie_ex_collapse(book):
    yield [brentq(lambda F: 0.8 * book.per_recruit(F)[1] - 1, 0, 1)]


def yield_ex_age(book):
    k, M, x = sp.symbols("k M x", positive=True)
    yield sp.solve(sp.diff(-M * x + sp.log(1 - sp.exp(-k * x)), x), x)


def leslie_ex_slope(book):
    B, c, R0, beta = book.B, book.c, book.R0, book.beta
    one_term = R0 * B * sp.diff(1 / (1 + (beta * B) ** c), B)
    yield [one_term.subs((beta * B) ** c, R0 - 1)]


def age_ex_rest(book):
    longer = age_density.equilibrium(0.03, 1, 0.9, 5, r=0.05, z=2)
    yield (1 - 0.9 * 0.97) / (0.1 * 0.97**4), longer.depletion
    yield None, book.rest.depletion**2


def age_ex_seal(book):
    yield age_density.peak(0.8, 0.95, 7, 0.12, z=2.39).level, None
    yield book.seal_peak.level**2.39, None


def age_ex_colony(book):
    values = (1.04 / 0.95) ** np.array([0, 9])
    unscaled = np.average(values, weights=[30, 10])
    yield unscaled, -np.log(unscaled) / np.log(1.04)


def age_ex_no_wait(book):
    yield sp.solve(1 - book.line - 1 / (1 + book.z), book.E)


def age_ex_orphans(book):
    later = age_density.peak(book.calf_survival, book.survival, 11, 0.04, z=2.39)
    yield later.rate, 10_000 * later.catch


def years_ex_die_off(book):
    yield book.often @ [1.05, 0.4], np.exp(book.often @ np.log([1.05, 0.4]))
    yield np.mean([1.05, 0.6]), np.sqrt(1.05 * 0.6)


def years_ex_share(book):
    yield sp.solve((1 - book.q) * book.G + book.q * book.B - 1, book.q)


def years_ex_together(book):
    shocks = matrix.sensitivity(book.seal) * book.together
    yield [-np.sum(shocks**2) / 2]


def years_ex_blame(book):
    yield ((book.hard - book.seal) * matrix.sensitivity(book.seal))[0, 1], None


def years_ex_order(book):
    yield [matrix.growth_rate(book.nursery @ book.spawning)]
    yield [matrix.growth_rate((book.nursery + book.spawning) / 2)]


def surveys_ex_scale(book):
    yield np.exp(book.logs).mean(), None
    yield None, book.logs.std(ddof=1)


def surveys_ex_weights(book):
    misfit = (book.a - book.u) ** 2 * book.v + (book.b - book.u) ** 2 * book.w
    yield sp.solve(misfit.diff(book.u), book.u)


def surveys_ex_shape(book):
    yield None, book.bent.r * book.bent.capacity / 4


def surveys_ex_count(book):
    yield book.ranges.r


def surveys_ex_wait(book):
    yield [
        book.apart[0.1**2 / book.apart**2 + sd**2 / book.apart < 0.006**2][0] for sd in (0, 0.03)
    ]


def surveys_ex_humpback(book):
    records = whale_fits.fetch("humpback")
    yield surveys.fit(records.year, records.kills, records.counts, z=2.39, before=0)[:2]


def surveys_ex_gray(book):
    records = whale_fits.fetch("gray_whale")
    with pytest.warns(UserWarning, match="residuals"):
        fit = surveys.fit(records.year, records.kills, records.counts, z=2.39, before=0)
    sizes = fit.sizes[np.searchsorted(fit.year, records.counts.year)]
    yield None, np.sum(np.log(records.counts.estimate / sizes) ** 2)


def limits_ex_survey(book):
    yield 85_765 * book.caution(0.2) * 0.046 * 0.5, None


def limits_ex_aim(book):
    factor = 2 * (1 - 0.9)
    yield factor, None
    yield None, 1 - (1 - book.answer_2[0]) ** 2


def limits_ex_bias(book):
    yield sp.solve(1 - book.b * book.c * book.F_r - 1 / (1 + book.z), book.b)


def limits_ex_floor(book):
    of_positive = book.hidden / book.normal.cdf(1 / 1.2)
    yield of_positive, 1 - of_positive * book.caution(0.2) / 2


def limits_ex_slow(book):
    told = removals.trial([0.04, 0.02], 0.2, recovery=0.5, years=300, **book.exact)
    yield np.argmax(told[:, 0] > 0.5, axis=-1)


def stock_ex_rule(book):
    yield [(1 / 0.85 - 1) / 18.5]


def stock_ex_census(book):
    adults_only = book.slipped.copy()
    adults_only[0, -2] = 0
    yield [book.assess(matrix.growth_rate(adults_only) - 1)["limit"]]
    yield [book.assess(book.no_calf_deaths)["limit"]]


def stock_ex_cancel(book):
    yield sp.solve(book.raised - book.raised * book.S / book.calf, book.calf)


def stock_ex_pregnancies(book):
    undivided = book.assess(0.10488 - 0.06530)
    yield undivided["depletion"], undivided["limit"]


def stock_ex_shape(book):
    kept = book.careful["model"].r
    yield [book.size / logistic.back_calculate(book.size, book.kills, kept, z)[0] for z in (1, 5)]


def data_ex_headers(book):
    _, lx, mx = read.life_table(book.sent, age="Alter", lx="Lebende", mx="Töchter")
    yield [lx @ mx]


def data_ex_thousands(book):
    sizes = logistic.back_calculate(30_000, book.true_kills / 1000, 0.04, 2.39)
    yield [sizes[-1] / sizes[0]]


def data_ex_transpose(book):
    yield None, book.true_shares[2]


def data_ex_plus(book):
    yield [root for root in book.roots if root != book.answer_4]


def data_ex_tipping(book):
    capacity = logistic.back_calculate(30_000, book.recorded, 0.02, 2.39)[0]
    yield [capacity * logistic.mnpl(0.02, 2.39)]


def data_ex_half(book):
    year, kills = book.killed
    halved = [
        surveys.Survey(book.when, book.seen / 2, book.error, index) for index in (False, True)
    ]
    yield [surveys.fit(year, kills / 2, half, z=2.39).msy for half in halved]
