import re
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from vitalrates.display.figures import Shown, saved

from tests.data.whale_files import supply
from tests.humpbacks import humpback_kills
from tests.support.chapters import ROOT
from vitalrates import logistic, surveys
from vitalrates.data import albacore
from vitalrates.display import Folded
from vitalrates.publish import sources
from vitalrates.publish.questions import questions

NOTEBOOK = sources.load(ROOT / "chapters/surveys.ipynb")


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("surveys")


def test_the_opening(book):
    assert_array_equal(
        [book.year, book.catch, book.catch_rate],
        [albacore.YEAR, albacore.CATCH, albacore.CATCH_RATE],
    )
    book.quotes("averaged {24} thousand", book.catch.mean())
    book.quotes("1989 catch, {25.3} thousand", book.catch[-1])
    assert 0.6 < 1 - book.catch_rate[-1] / book.catch_rate[0] < 2 / 3
    book.quotes("$e^3$, or {20}, times", np.exp(3))
    book.quotes("$1.96^2/2 = {1.92}$", 1.96**2 / 2)


def test_fitting_by_hand(book):
    def top(r):
        return max((float(book.log_likelihood(book.path(r, K))), K) for K in range(165, 426, 10))

    book.quotes("$K = {245}$, which scores {50.6}", *top(0.32)[::-1])
    book.quotes("$K = {395}$ scores {48.8}", *top(0.16)[::-1])


def test_the_steady_years_give_a_rough_msy(book):
    steady = (book.year >= 1975) & (book.year <= 1984)
    catch, depletion = (
        book.catch[steady].mean(),
        book.catch_rate[steady].mean() / book.catch_rate[0],
    )
    assert depletion == pytest.approx(0.5, abs=0.1)
    book.quotes("the catch averaged {21} thousand", catch)
    book.quotes("the MSY is roughly {21}", catch / (4 * depletion * (1 - depletion)))


def test_the_plain_methods_agree_with_the_library(book):
    assert_allclose(book.path(0.32, 250), logistic.project(250, book.catch, 0.32, 1, 250, before=0))
    constant = len(book.year) / 2 * (1 + np.log(2 * np.pi))
    assert book.log_likelihood(book.best.sizes) - constant == pytest.approx(
        book.best.log_likelihood
    )
    assert_allclose([book.rates[book.row], book.capacities[book.column]], book.best[:2], rtol=0.003)
    assert_allclose(book.plausible[[0, -1]], book.ranges.r, atol=0.005)
    ours, theirs = (np.percentile(r, book.POINTS) for r in (book.tried[book.kept], book.sample.r))
    assert_allclose(ours, theirs, atol=0.01)
    assert 1 / np.sum(book.weight**2) == pytest.approx(book.sample.effective_draws, rel=0.05)


def test_the_albacores_answer(book):
    low, high = book.ranges.r
    assert 3 < high / low < 4
    book.quotes(r"$\nu = {20}$ and $t = {2.09}$", len(book.year) - 3, stats.t.ppf(0.975, 20))
    book.quotes("It is {2.26} here", book.ranges.drop)
    book.quotes("The pairs within {2.26} of the best", book.cut)
    # With three counts and two parameters, the fall is 3/2 ln(1 + F) for F(1, 1).
    book.quotes("about one time in three")
    assert round(1 / stats.f.sf(np.expm1(1.92 / 1.5), 1, 1)) == 3
    book.quotes("between {14.8} and {21.3} thousand", *book.ranges.msy)
    assert np.percentile(book.sample.r, 2.5) < low - 0.03
    slow, fast = (
        book.sample.sizes[np.abs(book.sample.r - r) < 0.02, -1].std() for r in (low, high)
    )
    assert slow > 2 * fast
    theirs = book.log_likelihood(book.path(0.328, 239.6))
    book.quotes("where we have {0.3197} and {243.37}", book.best.r, book.best.capacity)
    book.quotes("scores only {0.05} less", book.log_likelihood(book.best.sizes) - theirs)


def test_the_humpback(book):
    held = book.humpback
    book.quotes("once about {28},000", held["capacity"][1] / 1000)
    book.quotes("fell to about {37}0", held["lowest"][1] / 10)
    book.quotes("back to {91}% of capacity", 100 * held["depletion"][1])
    narrow, wide = (held["trials"][f"all {highest}"]["r"] for highest in (0.118, 0.2))
    book.quotes("top from {0.117} to {0.171}", narrow[2], wide[2])
    book.quotes("by at least {5}% a year", 100 * narrow[0])
    assert 0 < wide[0] - narrow[0] < 0.005
    assert_allclose(held["trials"]["one 0.2"]["shares"], 0.05, atol=0.001)


def test_the_humpbacks_ridge_is_thin(book, shared):
    kills = humpback_kills(shared)
    book.quotes("what can {178} years", len(kills))
    larger = 1.001 * logistic.back_calculate(14_979, kills, 0.094, 2.39, 0)[0]
    assert 1.7 < logistic.project(larger, kills, 0.094, 2.39, larger, 0)[-1] / 14_979 < 2


def test_the_counts_that_the_text_cites(book, shared):
    humpbacks = pd.read_csv(shared / "data/humpback/humpback_abundance.csv", index_col="year")
    counts = humpbacks.query("kind == 'absolute'")["estimate"]
    book.quotes("of {14,264} whales in 2008 and {20,389} in 2012", counts[2008], counts[2012])
    gray = pd.read_csv(shared / "data/gray_whale/gray_whale_abundance.csv", index_col="year")
    assert gray.loc[1993:2007, "estimate"].max() < gray.loc[1985:1988, "estimate"].min()


def test_the_gray_whale(book):
    held, recorded = book.gray, book.gray["fits"]["1"]
    book.quotes("rose by {3.4}% a year", 100 * held["trend"])
    book.quotes("= {0.017}$ and $K$ near {26},000", recorded["r"], recorded["capacity"] / 1000)
    counts = held["counts"]
    book.quotes(
        "{16} counts should give about {14}. They give {138}",
        counts,
        counts - 2,
        recorded["misfit"],
    )
    book.quotes(
        "becomes {0.23}, where the surveyors report {0.08}", held["free_cv"], held["stated_cv"]
    )
    book.quotes("the {138} falls to {28}", recorded["misfit"], held["fits"]["5"]["misfit"])
    assert round(held["fits"]["5"]["misfit"] / (counts - 2)) == 2
    when, mean, _ = held["means"]
    above = mean > np.interp(when, held["year"], recorded["sizes"])
    assert above.tolist() == sorted(above) != [above[0]] * 4


def test_good_and_bad_years(book):
    level = logistic.mnpl(0.06, 2.39, 0)
    book.quotes("or {4.2}%", 100 * logistic.production(level, 0.06, 2.39, 0) / level)
    book.quotes("leave {760} animals", logistic.project(1e4, book.whaling, 0.06, 2.39, 1e4, 0)[10])
    none, independent, runs = (
        100 * book.covers[key].mean() for key in [(0, 0), (0.04, 0), (0.04, 0.7)]
    )
    book.quotes("the coverage is {95}%, as promised", none)
    book.quotes("it is {52}%, and if the years come in runs, {26}%", independent, runs)
    book.quotes("at most {1.1} percentage points", 100 * np.sqrt(0.25 / book.REPLICATES))
    steady, varied = (book.to_msyr * book.trials[key][0] for key in [(0, 0), (0.04, 0.7)])
    book.quotes("their mean is {4.3}%", varied.mean())
    ends = np.percentile([varied, steady], [2.5, 97.5], axis=1).T.ravel()
    book.quotes("from {1.6}% to {7.8}%, where survey error alone gave {3.7}% to {4.7}%", *ends)
    for _, low, high in book.trials.values():
        book.quotes("about {1} percentage point wide", book.to_msyr * np.median(high - low))


def test_the_experiments_grid_gives_the_librarys_intervals(book):
    counts = np.exp(book.log_counts(0.04, 0.7)[:3])
    for replicate, (_, *ends) in zip(counts, np.transpose(book.trials[0.04, 0.7]), strict=False):
        survey = surveys.Survey(book.surveyed, replicate, 0.1)
        found = surveys.profile_intervals(range(50), book.whaling, survey, 2.39, 0)
        assert_allclose(ends, found.r, atol=0.0015)


def test_a_stock_that_was_fished_before_its_records(book):
    truth = logistic.project(400, book.taken, 0.3, 1, 1000, before=0)
    assert_allclose(book.seen, truth[:-1] / 400, atol=0.005)
    book.quotes("It ends at {45}% of capacity", truth[-1] / 10)
    book.quotes("at {86}% of capacity", 100 * book.naive.depletion)
    assert np.abs(book.naive.residuals[0]).max() < 1.96
    assert "run in streaks" in repr(book.naive)
    assert (book.freed.start, book.freed.depletion) == pytest.approx((0.4, 0.45), abs=0.025)
    with pytest.warns(UserWarning, match="start down to 0.1"):
        found = surveys.profile_intervals(
            book.ten_years, book.taken, book.late, 1, 0, start=(0.1, 1)
        )
    book.quotes("now runs from {0.09} to {0.90}", *found.depletion)


def test_the_filters_coverage(book):
    told, half, estimated, runs, allowed = book.filter_covers.values()
    ignored = 100 * book.covers[0.04, 0].mean()
    book.quotes("rises from {52}% to {95}%", ignored, told)
    book.quotes("the filter covers only {76}%", half)
    # That study is too long to repeat here, so the chapter is held to the manual's record of it.
    manual = (ROOT / "docs/fits.md").read_text(encoding="utf-8")
    row = manual.partition("| Independent, for fished stocks |")[2].split("|")[1:5]
    book.quotes("covered only {86}% to {90}% even", min(map(float, row)), max(map(float, row)))
    book.quotes("the coverage is only {63}%", estimated)
    assert np.mean(book.by_sd[0].max(0) == book.best_sd.max(0)) > 0.9
    book.quotes("it covers {65}%", runs)
    book.quotes(
        "into {0.095}, and with this the filter covers {96}%", 0.04 * (1.7 / 0.3) ** 0.5, allowed
    )


def test_the_filters_picture(book):
    book.quotes(r"In the figure $P = \sigma^2$, so $w$ is a half")
    (_, forecast, P, _), (_, count, variance, _), (_, new, after, _) = book.steps[1:]
    assert (P, new, after) == pytest.approx((variance, (forecast + count) / 2, variance / 2))


def test_the_plain_filter_is_the_librarys(book):
    best = surveys.fit(*book.story, 2.39, 0, process_sd=0.04)
    counts = dict(zip(book.surveyed, np.log(book.counted), strict=True))
    score = book.filter_score(counts, best.r, best.capacity, 0.04)
    assert score - 16 / 2 * np.log(2 * np.pi) == pytest.approx(best.log_likelihood)
    profile = book.by_sd[0.04][:, 0]
    assert_allclose(
        book.some_rates[profile > profile.max() - 1.92][[0, -1]], book.found.r, atol=0.005
    )
    assert np.ptp(book.found.r) > 2 * np.ptp(surveys.profile_intervals(*book.story, 2.39, 0).r)


def test_the_solutions(book):
    book.quotes("$q = {0.288}$", book.answer_1[0])
    book.quotes(r"$\sigma = {0.105}$", book.answer_1[1])
    best, bent, refit = book.best, book.bent, book.refit
    book.quotes(
        "to {0.161}, but the MSY moves only from {19.5} to {18.5}", bent.r, best.msy, bent.msy
    )
    book.quotes("score falls by {1.6}", book.fall)
    book.quotes("becomes {0.22} to {0.41}", *book.answer_4)
    assert np.ptp(book.answer_4) / np.ptp(book.ranges.r) == pytest.approx(0.5, abs=0.05)
    book.quotes("takes {24} years without process error, and {40} with", *book.answer_5)
    book.quotes("would need more than {25} years", (0.03 / 0.006) ** 2)
    book.quotes("depletion is {0.17} in place of {0.27}", refit.depletion, best.depletion)
    book.quotes("MSY is {15.7} in place of {19.5}", refit.msy, best.msy)
    book.quotes("CV of {0.11} against {0.14}", best.cvs[0], refit.cvs[0])


@pytest.fixture
def paste(book, shared, tmp_path, monkeypatch):
    """Runs the listing in a whale's solution, as a student would in an empty notebook."""
    supply(shared, tmp_path, monkeypatch)
    monkeypatch.chdir(tmp_path)

    def run(whale):
        texts = [sources.text(c) for c in NOTEBOOK["cells"] if sources.tagged(c, "solution")]
        listings = re.findall(r"(?s)```python\n(.*?)```", "\n".join(texts))
        [code] = [one for one in listings if f'fetch("{whale}")' in one]
        shown = []
        names = {"display": lambda *outputs: shown.extend(outputs)}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            exec(code, names)
        figures = [one for one in shown if isinstance(one, Shown)]
        assert all(saved(one.canvas, "png", dpi=30) for one in figures)
        # Pasted into the chapter, it must leave alone what the other exercises use.
        theirs = book.before_solutions
        changed = {name for name in names if name in theirs and names[name] is not theirs[name]}
        assert changed <= {"display", "fig", "ax", "top", "bottom", "__warningregistry__"}
        return SimpleNamespace(**names, figures=figures, warned=[str(w.message) for w in caught])

    return run


def test_no_cell_that_the_build_runs_fetches():
    code = [sources.text(cell) for cell in NOTEBOOK["cells"] if cell["cell_type"] == "code"]
    assert not [text for text in code if "fetch" in text]


def test_the_humpbacks_raw_counts(book, paste, shared):
    ran = paste("humpback")
    best, (year, kills, *_) = ran.whale_fit, ran.records
    assert questions(NOTEBOOK)["surveys-ex-humpback"].judge(best[:2]).right
    assert book.answer_7 == (round(best.r, 3), round(best.capacity))
    assert (len(ran.figures), ran.warned) == (2, [])
    assert np.abs(np.concatenate(best.residuals)).max() < 1.96

    book.quotes("peak in {1910}, at nearly {7},000", year[kills.argmax()], kills.max() / 1000)
    assert kills.max() < 7000
    surveyed = np.concatenate([one.year for one in ran.series])
    book.quotes("only {8} estimates, and the first is from {1982}", surveyed.size, surveyed.min())
    assert best.year[best.sizes.argmin()] < surveyed.min()
    thousands, units = divmod(best.capacity, 1000)
    book.quotes("= {0.101}$ and $K = {26}{,}{929}$", best.r, thousands, units)
    book.quotes("runs from {0.055} to {0.166}", *ran.whale_ranges.r)

    [fold] = book.shown(Folded)
    assert "0.094 (0.054 to 0.117)" in fold.table.html()
    assert "27,726 (" in fold.table.html()
    book.quotes("published medians of 0.094 and 27,726")
    book.quotes("(#surveys-published), 0.054 to 0.117?")
    counts = pd.read_csv(shared / "data/humpback/humpback_abundance.csv")
    for name, index in zip(ran.names[1:], ran.records.indices, strict=True):
        rows = counts[counts["series"] == name.removesuffix("'s index")]
        assert_array_equal(rows["estimate"], index.estimate)


def test_the_gray_whales_raw_counts(book, paste):
    ran = paste("gray_whale")
    plain, wider, recent = ran.plain, ran.wider, ran.recent
    [residuals] = plain.residuals
    found = plain.capacity, np.sum(residuals**2)
    assert questions(NOTEBOOK)["surveys-ex-gray"].judge(found).right
    assert book.answer_8 == tuple(map(round, found))
    assert len(ran.figures) == 3

    at = ran.shore.year.tolist().index(1988)
    fall = 100 * (1 - ran.shore.estimate[at + 1] / ran.shore.estimate[at])
    book.quotes("next count, in {1993}, they fall by {41}%", ran.shore.year[at + 1], fall)
    book.quotes("$K = {18}{,}{617}$", *divmod(plain.capacity, 1000))
    book.quotes(
        "is {0.10}, where the counts up to 1988 gave {0.017}", plain.r, book.gray["fits"]["1"]["r"]
    )
    book.quotes(
        "add up to {163}, where {23} counts should give about {21}",
        found[1],
        residuals.size,
        residuals.size - 2,
    )
    book.quotes("the first {9} counts all lie below", np.argmax(residuals > 0))
    for level in plain, wider:
        sizes = level.sizes[level.year >= 1968]
        assert np.ptp(sizes) < 0.05 * sizes.mean()
    book.quotes("An extra CV, estimated at {0.18}", wider.extra_cv)
    book.quotes(
        "begins at {61}% of a capacity of {20,325}, rises and levels off, with an extra CV of "
        "{0.13}",
        100 * recent.start,
        recent.capacity,
        recent.extra_cv,
    )
    assert recent.year[0] == ran.shore.year[0] == 1968
    assert recent.depletion > 0.95
    said = [re.findall("add up|streaks", repr(one)) for one in (plain, wider, recent)]
    assert said == [["add up", "streaks"], ["streaks"], []]
    assert len(ran.warned) == 3
