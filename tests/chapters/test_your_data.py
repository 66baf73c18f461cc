import csv
import html
import io
import re

import numpy as np
import pytest
from vitalrates.display.figures import Shown, saved

from tests.support.chapters import ROOT, Chapter
from vitalrates import logistic, read, surveys
from vitalrates.display import Explorer, Table
from vitalrates.display.saving import Download
from vitalrates.publish import sources

pytestmark = pytest.mark.notebook

EXAMPLES = {
    "life": "trout.csv",
    "matrix": "killer-whale.csv",
    "kill": "kills.csv",
    "survey": "surveys.csv",
}
NAMES = ["<script>alert(1)</script>", r"$\nonsense{$", "=1+1"]


@pytest.fixture(scope="module")
def book(chapter):
    return chapter("your-data")


def with_files(folder, after="", relative=None, option="", settings="", **texts):
    """The four analyses, once a reader has put in the paths of these files."""
    cells = []
    for cell in sources.load(ROOT / "chapters" / "your-data.ipynb")["cells"]:
        source = sources.text(cell)
        if "(data-saving)=" in source:
            break
        for kind, text in texts.items():
            (folder / kind).write_text(text)
            default = f'{kind}_upload.file or read.example("{EXAMPLES[kind]}")'
            source = source.replace(default, repr(str(folder / kind)))
        source = source.replace("relative = None", f"relative = {relative}")
        source = source.replace("read.survey(survey_file)", f"read.survey(survey_file, {option})")
        if source.startswith("abundance ="):
            source += f"\n{after}"
        if source.startswith("fixed_r ="):
            source += f"\n{settings}"
        cells.append(cell | {"source": source})
    book = Chapter({"cells": [c for c in cells if "one file, two" not in c["source"]]})
    for shown in book.shown(Shown):
        assert saved(shown.canvas, "png", dpi=30)
        assert "nan" not in shown.caption + shown.alt
    return book


def yearly(header, years, *columns):
    rows = zip(years, *columns, strict=True)
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def test_the_examples_results(book):
    book.quotes(
        "$R_0$ is {1.11}, and the population grows by {4.1}%", book.R0, 100 * np.expm1(book.r)
    )
    book.quotes(
        "make up {32}% of the population, yet their reproductive value is {0}",
        100 * book.w[3],
        book.v[3],
    )
    book.quotes("survival holds {96}%", 100 * book.of_survival.sum())
    book.quotes("{23} times as much", book.of_survival.sum() / book.of_births.sum())
    book.quotes("began at about {57,700} dolphins", round(book.capacity, -2))
    book.quotes(
        "stands at {52}% of that, against an MNPL at {60}%",
        100 * book.depletion[-1],
        100 * book.mnpl,
    )
    book.quotes("kill of {150} is under the limit of {244}", book.kills[-1], book.limit)
    cautious = book.limit / (book.r_max / 2 * book.recovery)
    book.quotes("into about {24,400}", round(cautious, -2))
    assert book.sizes[-1] > book.sizes[-2]
    assert book.matrix_T == pytest.approx(23.692, abs=5e-4)
    assert (book.lx[1:] / book.lx[:-1]).argmin() == 0
    assert all(note in book.life_results.csv().decode() for note in book.life.notes)
    assert book.share_of_births.sum() == pytest.approx(1)


def test_what_the_explorers_invite(book):
    column = 100 * book.A[:, 2]
    book.quotes("a {95}% chance of staying mature, has a {4.5}% chance", *column[2:])
    book.quotes("adds {0.11} yearling", book.A[0, 2])
    fewer_survive, fewer_born = 0.97 * book.U + book.F, book.U + 0.67 * book.F
    rates = [np.abs(np.linalg.eigvals(A)).max() for A in (book.A, fewer_survive, fewer_born)]
    book.quotes("from {1.025} to {0.996}, and", *rates[:2])
    book.quotes(r"at $\lambda = {1.010}$", rates[2])
    assert book.draw_fall(3, 0).readout["Growth rate λ"] == f"{rates[1]:.4f}"
    faster = book.draw_history(0.08, 1, 2.39).readout
    book.quotes("falls to about {45,800}", round(int(faster["Capacity"].replace(",", "")), -2))
    larger = book.draw_history(0.04, 1 + book.cv, 2.39).readout
    assert faster["Verdict"] == larger["Verdict"] == "not depleted"
    assert larger["Depletion now"] == "0.60"
    linear = book.draw_history(0.04, 1, 1)
    assert float(linear.readout["Depletion now"]) < book.depletion[-1] - 0.01
    assert linear.marks[-1].at == pytest.approx(0.5, abs=0.01)


def test_the_solutions(book):
    book.quotes("grows, by {2.3}% a year", 100 * (book.answer_1 - 1))
    book.quotes("at {93}% of its capacity", 100 * book.answer_2)
    book.quotes("is {1.0254} either way", book.answer_3[0])
    book.quotes("is {1.0254} either way", book.growth)
    book.quotes("puts {43}% of the whales", 100 * book.answer_3[1])
    assert book.false_shares == pytest.approx(book.value / book.value.sum())
    book.quotes("loses {65}% a year", 100 * (1 - book.plus_rates[0]))
    book.quotes("gains {2.2}% a year", 100 * (book.plus_rates[1] - 1))
    assert book.exact == pytest.approx(book.plus_rates[1])
    book.quotes(
        "about {49,000} animals, {2.6} standard errors",
        round(book.answer_5, -3),
        (book.answer_5 - 30_000) / 7_500,
    )
    assert book.with_unseen == pytest.approx(1.5 * book.answer_5)
    slow = logistic.back_calculate(30_000, book.recorded, 0.02, 2.39)
    assert 0.4 < slow[-1] / slow[0] < 0.5


def test_a_survey_of_half_the_stock(book):
    # An independent fit: a grid of r and K, with the MSY from a grid of sizes.
    r, capacity = np.meshgrid(np.linspace(0.02, 0.1, 801), np.linspace(40e3, 62e3, 881))
    sizes = [capacity]
    for kill in book.killed.values:
        growth = r * (1 - (sizes[-1] / capacity) ** 2.39)
        sizes.append(np.maximum((sizes[-1] - kill / 2) * (1 + growth) - kill / 2, 1))
    misses = np.log(book.seen / 2 / np.stack([sizes[t] for t in book.when - 1990], axis=-1))
    weight = 1 / np.log1p(book.error**2)
    scale = np.average(misses, axis=-1, weights=weight, keepdims=True)
    level = np.linspace(0, 1, 1001)
    for errors, answer in zip((misses, misses - scale), book.answer_6, strict=True):
        at = np.argmin(errors**2 @ weight)
        growth = r.flat[at] * (1 - level**2.39)
        msy = capacity.flat[at] * np.max(level * growth / (1 + growth / 2))
        assert answer == pytest.approx(msy, rel=0.005)

    counts, index = book.halved_fits
    book.quotes("gave an MSY of {876}", book.best.msy)
    book.quotes("MSY: {1,344}, which is {53}%", counts.msy, 100 * (counts.msy / book.best.msy - 1))
    book.quotes("the same numbers give {983}", index.msy)
    assert round(counts.r / book.best.r) == 2


def test_the_messy_files_do_what_the_prose_says(book):
    def file(text):
        return read.File("file.csv", text.encode())

    assert read.series(file(book.untidy)).values.tolist() == [1250, 980.5]
    with pytest.raises(read.ReadError, match="could be"):
        read.series(file(book.doubtful))


def test_the_opening_puzzle(book):
    book.quotes("never fewer than {12,000}", book.yours.min())
    assert book.theirs[-1] == pytest.approx(12_000)
    assert book.theirs.min() < 600


def test_the_fit_to_the_example_surveys(book):
    book.quotes("is {0.036}, close to", book.best.r)
    book.quotes("from {0.013} to {0.061} fits", *book.interval.r)
    book.quotes("from {0.36} to {0.66}.", *book.interval.depletion)
    book.quotes("the MNPL, at {60}% of capacity", 100 * book.mnpl)
    assert book.interval.depletion[0] < book.mnpl < book.interval.depletion[1]
    assert (book.counts.year.size, book.doubts) == (8, [])


def test_a_readers_surveys_are_fitted_to_their_own_kills_only(tmp_path):
    kills = [300] * 10 + [0] * 20
    sizes = logistic.project(4000, kills, 0.07, 2.39, 4000)
    kill = "year,catch\n" + "\n".join(f"{2000 + t},300" for t in range(10))
    survey = "year,N,cv\n" + "\n".join(f"{2000 + t},{sizes[t]},0.05" for t in (5, 10, 20, 30))
    best = with_files(tmp_path, after="survey_year = 2030", kill=kill, survey=survey).best
    assert (best.r, best.capacity) == pytest.approx((0.07, 4000), rel=1e-3)
    for files, doubt in (
        ({"survey": survey}, "one file is yours"),
        ({"survey": survey, "kill": kill}, "set survey_year = 2030"),
    ):
        book = with_files(tmp_path, **files)
        assert book.best is None
        assert doubt in book.doubts[0]


@pytest.mark.parametrize(
    ("header", "scale", "years", "relative", "doubt"),
    [
        ("cpue", 3, range(0, 31, 3), True, None),
        ("cpue", 3, range(0, 31, 3), None, "No fit: the header suggests an index"),
        ("N (thousands)", 0.001, range(0, 31, 3), False, "not be in the units of the kills"),
        ("biomass", 2, range(0, 31, 3), False, "not be in the units of the kills"),
        ("N (per km2)", 0.5, range(0, 31, 3), None, "set relative = False"),
        ("index", 1, range(0, 31, 3), False, None),
        ("index", 3, [5, 10, 20], True, "needs at least 4"),
        ("N", 0.001, range(0, 31, 3), False, "not be in the units of the kills"),
        ("N", 1, [5, 10, 20], None, None),
        ("N", 1, [5, 10], False, "No fit: surveys has too few years"),
        ("N", 1, [-5, 5, 10, 20], False, "No fit: surveys.year has 1995"),
    ],
)
def test_surveys_without_errors_are_fitted_or_doubted(
    tmp_path, header, scale, years, relative, doubt
):
    sizes = scale * logistic.project(4000, [300] * 10 + [0] * 20, 0.07, 2.39, 4000)
    rows = (f"{2000 + t},{sizes[max(t, 0)] * (1 + 0.002 * (-1) ** t):.4f}" for t in years)
    book = with_files(
        tmp_path,
        after="survey_year = 2030",
        relative=relative,
        kill="year,catch\n" + "\n".join(f"{2000 + t},300" for t in range(10)),
        survey="\n".join([f"year,{header}", *rows]),
    )
    if doubt:
        assert doubt in " ".join(book.doubts)
        assert doubt in book.survey_results.csv().decode()
    else:
        assert book.doubts == []
        assert (book.best.r, book.best.capacity) == pytest.approx((0.07, 4000), rel=0.02)


def test_good_and_bad_years_widen_the_examples_interval(book, tmp_path):
    varied = with_files(tmp_path, settings="process_sd = 0.04")
    book.quotes("`process_sd = 0.04`, it runs from {0.34} to {0.69}", *varied.interval.depletion)
    assert varied.best.process_sd == 0.04
    assert ["Setting process_sd", "0.04"] in map(list, varied.survey_results.rows)


def test_a_stock_fished_before_its_records_is_warned_of_once_and_then_fitted(tmp_path):
    kills, years = [100] * 5 + [20] * 5, range(2000, 2010)
    sizes = logistic.project(400, kills, 0.3, 1, 1000, before=0)
    files = {
        "kill": yearly("year,catch", years, kills),
        "survey": yearly("year,index,cv", years, sizes[:-1] / 400, [0.1] * 10),
        "after": "z, before, abundance = 1, 0, 450",
        "relative": True,
    }
    listen = "printed = []; say = lambda *sentences: printed.extend(sentences)"
    naive = with_files(tmp_path, settings=listen, **files)
    [table] = naive.shown(surveys.Fit)
    page = " ".join([*naive.printed, *repr(table).split()])
    assert "run in streaks" in page
    assert [page.count(doubt) for doubt in naive.doubts] == [1] * len(naive.doubts)
    assert naive.survey_results.csv().decode().count("run in streaks") == 1

    freed = with_files(tmp_path, settings="start, fixed_r = (0.1, 1), 0.3", **files)
    assert freed.best.r == 0.3
    assert (freed.best.start, freed.best.capacity) == pytest.approx((0.4, 1000), rel=0.01)
    name, found, low, high = freed.fit_summary[-1]
    assert name == "Depletion in 2000, start"
    assert low < found == freed.best.start < high


def test_extra_error_is_estimated_or_refused(tmp_path):
    kills, years = [300] * 10 + [0] * 20, range(2000, 2031, 2)
    sizes = logistic.project(4000, kills, 0.07, 2.39, 4000)[::2]
    seen = sizes * np.exp(0.2 * (-1) ** np.arange(16))
    files = {"kill": yearly("year,catch", range(2000, 2030), kills), "settings": "extra_cv = 0, 1"}
    book = with_files(tmp_path, survey=yearly("year,N,cv", years, seen, [0.05] * 16), **files)
    assert book.fit_summary[-1][:2] == ["Extra CV", pytest.approx(0.195, abs=0.01)]
    assert book.doubts == []
    book = with_files(tmp_path, survey=yearly("year,N", years, seen), **files)
    assert book.doubts[0].startswith("No fit: extra_cv joins stated CVs")
    assert not book.shown(surveys.Fit)


def test_surveys_part_way_through_a_year_go_from_the_file_to_the_fit(tmp_path):
    sizes = logistic.project(4000, [300] * 10 + [0] * 21, 0.07, 2.39, 4000)
    years = [2001.5, 2005.5, 2009.25, 2020, 2030.5]
    seen = np.interp(years, np.arange(2000, 2032), sizes)
    files = {
        "kill": yearly("year,catch", range(2000, 2010), [300] * 10),
        "survey": yearly("year,N,cv", years, seen, [0.05] * 5),
    }
    [doubt] = with_files(tmp_path, after="survey_year = 2030", **files).doubts
    assert "set survey_year = 2031" in doubt
    with pytest.raises(ValueError, match="Set survey_year = 2031"):
        with_files(tmp_path, after="survey_year = 2030.5", **files)
    book = with_files(tmp_path, after="survey_year = 2031", **files)
    assert book.doubts == []
    assert book.best.surveys[0].year.tolist() == years
    assert (book.best.r, book.best.capacity) == pytest.approx((0.07, 4000), rel=1e-3)
    assert np.abs(book.best.residuals[0]).max() < 0.01


def test_the_option_that_a_refusal_names_can_be_added_to_the_cell(tmp_path):
    survey = "year,N,se\n2000,-1,-1\n2005,3000,0.2\n2010,2000,0.2"
    with pytest.raises(read.ReadError, match=re.escape('missing=["-1"]')):
        with_files(tmp_path, survey=survey)
    book = with_files(tmp_path, survey=survey, option='missing=["-1"], log_error="se"')
    assert book.counts.cv == pytest.approx([0.202, 0.202], abs=5e-4)
    assert "errors of logarithms" in book.survey_results.csv().decode()


def test_an_assumption_left_from_the_example_is_pointed_out(book, tmp_path):
    def warned(chapter):
        return " ".join(t.caption for t in chapter.shown(Table) if "Warning" in t.caption)

    files = {"kill": "year,catch\n2000,900", "matrix": "0.3,2\n0.3,0.7"}
    said = warned(with_files(tmp_path, **files))
    assert "still the example's 30,000" in said
    assert "top left entry" in said
    assert "30,000" not in warned(with_files(tmp_path, after="abundance = 5000", **files))
    assert not warned(book)


def test_a_later_survey_carries_the_kills_on(tmp_path):
    book = with_files(tmp_path, after="survey_year = 2003", kill="year,catch\n2000,9000")
    assert book.kills.tolist() == [9000, 0, 0]
    assert (book.census[-1], book.sizes.argmin()) == (2003, 1)
    with pytest.raises(ValueError, match="survey_year is 2000, but the kills run to 2000"):
        with_files(tmp_path, after="survey_year = 2000", kill="year,catch\n2000,9000")


def test_a_readers_files_replace_the_examples_and_names_stay_text(tmp_path):
    book = with_files(
        tmp_path,
        life="age,lx,mx\n0,1,0\n1,.98,0\n2,.95,0\n3,.5,3\n4,.3,4\n5,0,0",
        matrix=",".join(NAMES) + "\n0,0,6\n0.5,0,0\n0,0.25,0",
        kill="year,catch\n2020,100",
    )
    assert book.r == pytest.approx(0.2913633, abs=5e-8)
    assert book.growth == pytest.approx(0.75 ** (1 / 3))
    assert book.sizes[-1] == pytest.approx(30_000)
    assert not any("Stylised" in shown.caption for shown in book.shown(Shown | Table | Explorer))
    [table] = [table for table in book.shown(Table) if table.headers[0] == "Stage"]
    assert [row[0] for row in table.rows] == NAMES
    assert html.escape(NAMES[0]) in table.html()
    assert not any(name in table.myst() for name in NAMES)
    rows = list(csv.reader(io.StringIO(book.matrix_results.csv().decode())))
    assert [row[0] for row in rows[-3:]] == [*NAMES[:2], "'=1+1"]


def test_every_result_says_whose_file_it_is(tmp_path):
    book = with_files(tmp_path, matrix="0,2\n0.5,0.8")
    said = [shown.caption for shown in book.shown(Shown | Table | Explorer)]
    said += [download.csv().decode() for download in book.shown(Download)]
    owners = [re.search(r"From (your file|the book's example), ([a-z]+)", s).groups() for s in said]
    life, kills = ("the book's example", "trout"), ("the book's example", "kills")
    mine = ("your file", "matrix")
    counts = ("the book's example", "surveys")
    parts = [life] * 2 + [mine] * 5 + [kills] * 3 + [counts] * 3
    assert owners == [*parts, life, mine, kills, counts]


def test_an_undefined_quantity_leaves_the_rest(tmp_path):
    book = with_files(
        tmp_path,
        after="r_max = 0.9",
        life="age,lx,mx\n0,1,0\n1,0.5,0",
        matrix="0.9,0\n0,0.9",
        kill="year,catch\n2020,100\n2021,0",
    )
    life, _, whole, _, stock, _ = ([row[1] for row in table.rows] for table in book.shown(Table))
    assert life == ["0", *["undefined"] * 4]
    assert whole[0] == "0.9"
    assert np.isnan(book.w).all()
    assert stock[:2] == ["100", "undefined"]
    assert book.limit > 0
    assert book.shown(Explorer)[1].frame().readout["Verdict"] == "undefined"
    assert all(results.xlsx() for results in book.shown(Download))


def test_large_files_keep_the_page_short(tmp_path):
    leslie = np.diag(np.full(59, 0.9), -1)
    leslie[0, 5:] = 0.2
    book = with_files(
        tmp_path,
        life="age,lx,mx\n" + "\n".join(f"{x},{0.99**x},0.02" for x in range(500)),
        matrix="\n".join(",".join(map(str, row)) for row in leslie),
        kill="year,catch\n" + "\n".join(f"{year},0" for year in range(1700, 2000)),
    )
    assert max(len(table.rows) for table in book.shown(Table)) == 30
    assert book.matrix_results.rows[-1][0] == "60"
    assert book.depletion == pytest.approx(1)


def test_running_writes_no_file(tmp_path, monkeypatch):
    monkeypatch.setattr(Download, "save", lambda *_, **__: pytest.fail("the chapter saved a file"))
    monkeypatch.chdir(tmp_path)
    book = with_files(tmp_path)
    assert all("download=" in d._repr_mimebundle_()["text/html"] for d in book.shown(Download))
    assert not list(tmp_path.iterdir())
