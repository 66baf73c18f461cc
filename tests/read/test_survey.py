import contextlib
import io

import numpy as np
import openpyxl
import pytest
from scipy.stats import lognorm

from tests.read.samples import edited, ods, refusal, xls, xlsx
from vitalrates import read


def survey(text, **options):
    return read.survey(read.File("counts.csv", text.encode()), **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("year,estimate,cv\n2001,800,0.25\n2005,1500,0.1", {}),
        ("Counts\n\nYear;Abundance;CV (%)\n2005;1.500;10\n2001;800;25,0\nSource: made up", {}),
        ("year,N,CV\n2001,800,25%\n2002,,\n2003,NA,NA\n2005,1500,10%", {}),
        ("season,CPUE,SE,catch\n2001/02,800,200,7\n2005/06,1500,150,9", {}),
        ("year,count,SE,CV\n2001,800,1,0.25\n2005,1500,1,0.1", {}),
        ("yr,a,b\n2001,800,200\n2005,1500,150", {"estimate": "a", "standard_error": "b"}),
        ("year,N,CV (percent)\n2001,800,25\n2005,1500,10", {"cv": "CV (percent)"}),
        ("index,year,N,cv\n1,2001,800,.25\n2,2005,1500,.1", {"estimate": "N"}),
        ("year,catch,catch_cv,index,index_cv\n2001,7,.9,800,.25\n2005,9,.8,1500,.1", {}),
        ("year,estimate,n,cv,lower,upper\n2001,800,7,.25,1,2\n2005,1500,9,.1,3,4", {}),
        ("year,depth,CPUE,effort,C.V.\n2001,5,800,7,.25\n2005,6,1500,9,.1", {}),
        ("year,Nbest,Nmin,CV(Nbest)\n2001,800,650,.25\n2005,1500,1380,.1", {}),
        ("year,A,CV,B,CV\n2001,9,.5,800,.25\n2005,8,.6,1500,.1", {"estimate": "B"}),
        ("year,N,SE\n2001,800,25\n2005,1500,10", {"cv_in_per_cent": True}),
        ("year,N,cv\n2001,800,25%\n2005,1500,10", {"cv_in_per_cent": True}),
        ("year,N,CV (%)\n2001,800,.25\n2005,1500,.1", {"cv_in_per_cent": False}),
        ("year,2001,2005\nN,800,1500\ncv,.25,.1", {"transposed": True}),
        ("by,year,N,cv\nA,2001,800,.25\nB,2001,9,.5\nA,2005,1500,.1", {"where": {"by": "A"}}),
    ],
)
def test_the_usual_layouts_read_alike(text, options):
    found = survey(text, **options)
    assert (found.year.tolist(), found.estimate.tolist()) == ([2001, 2005], [800, 1500])
    assert found.cv == pytest.approx([0.25, 0.1])


def test_a_file_without_errors_has_no_cv_and_says_what_it_left():
    found = survey("year,index,lower\n2001,8,7\n2002,,\n2005,15,12")
    assert found.cv is None
    assert "no estimate" in " ".join(found.notes)
    assert "lower" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("column", "doubted"),
    [("cv\n2001,8,2", True), ("cv\n2001,8,0.2", False), ("se\n2001,8,9", False)],
)
def test_cvs_that_may_be_small_percentages_are_pointed_out(column, doubted):
    assert ("over 100%" in " ".join(survey(f"year,N,{column}").notes)) == doubted


@pytest.mark.parametrize("header", ["Biomass", "Biomass (t)"])
def test_a_biomass_does_not_pass_for_animals(header):
    assert " ".join(survey(f"year,{header}\n2001,8").notes).count("own units") == 1


@pytest.mark.parametrize(
    ("header", "index"),
    [
        *((header, True) for header in ["CPUE (kg)", "Index", "N (per km2)", "N/km2", "Density"]),
        *((header, False) for header in ["N", "Sperm whales"]),
    ],
)
def test_an_index_is_pointed_out(header, index):
    notes = survey(f"year,{header}\n2001,8", estimate=header).notes
    assert ("relative=True" in " ".join(notes)) == index


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,N,cv\n2001,800,25", "row 2.*gives a CV of 25"),
        ("year,N,cv\n2001,800,0.2\n2002,700,", "row 3, column C.*needs an error above 0"),
        ("year,N,cv\n2001,800,0", "needs an error above 0"),
        ("year,N,cv\n2001,800,25%\n2002,700,0.2", "row 3.*no % sign"),
        ("year,N,CV (%)\n2001,800,0.25", "a fraction or a percentage"),
        ("year,index (%),SE (%)\n2001,50,5", "points or a share"),
        ("year,N,SE\n2001,8000,0.2", "errors of the estimates' logarithms"),
        ("year,N,SE\n2001,8000,2", "a CV of 0.00025"),
        ("index,year,N\n1,2001,800", "could each be estimate"),
        ("year,count,CPUE\n2001,800,3", "could each be estimate"),
        ("year,N\n2001,0", "must be above 0"),
        ("year,N\n2001,-4", "row 2, column B"),
        ("year,N\n2001,5\n2001,6", "2001 is repeated"),
        ("year,N\nNov-Feb 2001,5", "is not a number"),
        ("year,estimate,corrected estimate\n2001,5,6", "could each be estimate"),
        ("year,N,Fish/1000 hooks\n2001,5,6", "could each be estimate"),
        ("year,N,ln(CPUE)\n2001,5,6", "could each be estimate"),
        ("year,index,dolphins\n2001,5,6", "could each be estimate"),
        ("year,catch,cv,index\n2001,5,0.1,6", "may hold errors"),
        ("year,N,cv,cv\n2001,5,0.1,0.2", 'cv="column C" or cv="column D"'),
        ("year,N,note\n2001,,none", "no estimates"),
        ("year,kill\n2001,5", 'no column is headed "estimate"'),
        ("2001,5,0.1\n2002,6,0.2", 'estimate="column B"'),
    ],
)
def test_a_doubtful_file_is_refused(text, cause):
    with pytest.raises(read.ReadError, match=cause):
        survey(text)


@pytest.mark.parametrize("header", ["logSE", "se_log", "SE(ln)", "SD_log", "se.log.index", "SElog"])
@pytest.mark.parametrize("option", [None, "log_error", "standard_error"])
def test_an_error_of_the_logarithm_gives_the_cv_of_a_lognormal(header, option):
    found = survey(f"year,index,{header}\n2001,6,0.8", **({option: header} if option else {}))
    assert found.cv == pytest.approx(lognorm(0.8).std() / lognorm(0.8).mean())


def test_small_errors_are_in_the_estimates_units_only_if_they_follow_them():
    rows = "\n2001,0.8,0.16,-0.2\n2002,0.4,0.09,-0.9\n2003,0.2,0.04,-1.6"
    assert survey("year,cpue,se,depth" + rows).cv == pytest.approx([0.2, 0.225, 0.2])
    assert 'log_error="se"' in refusal(read.survey, "year,cpue,se,log_cpue" + rows)


def test_errors_of_logarithms_seldom_pass_for_plain_ones():
    rng, passed = np.random.default_rng(1), 0
    for _ in range(200):
        index, error = rng.lognormal(0, 0.4, 6), rng.lognormal(-1.5, 0.3, 6)
        rows = "".join(f"\n{2001 + t},{index[t]:.4f},{error[t]:.4f}" for t in range(6))
        with contextlib.suppress(read.ReadError):
            passed += bool(survey("year,index,se" + rows))
    assert passed <= 2


def test_a_workbooks_per_cent_cells_are_divided_only_once():
    book = openpyxl.Workbook()
    for row in [["year", "N", "CV (%)"], [2001, 800, 0.085], [2005, 900, 1.2]]:
        book.active.append(row)
    book.active["C2"].number_format = book.active["C3"].number_format = "0.0%"
    book.save(saved := io.BytesIO())
    rows = [["year", "N", "CV (%)"], [2001, 800, 0.085]]
    plain = b'office:value-type="float" office:value="0.085"'
    opened = edited(ods(rows), plain, plain.replace(b"float", b"percentage"), "content.xml")
    for options in {}, {"cv_in_per_cent": True}:
        assert read.survey(saved, **options).cv.tolist() == [0.085, 1.2]
        assert read.survey(opened, **options).cv.tolist() == [0.085]
    for file in xls(rows), xlsx(rows):
        assert '"0.085" could be a fraction' in refusal(read.survey, file)
        assert read.survey(file, cv_in_per_cent=False).cv.tolist() == [0.085]


@pytest.mark.parametrize(
    ("when", "time"),
    [
        ("2001.75", 2001.75),
        ("August 2006", 2006 + 7.5 / 12),
        ("Jun–Sept. 2016", 2016 + 7 / 12),
        ("Dec 2005 to Feb 2006", 2006 + 0.5 / 12),
    ],
)
def test_a_survey_may_fall_part_way_through_its_year(when, time):
    assert survey(f"year,N\n1990,5\n{when},6").year == pytest.approx([1990, time], abs=1e-9)


def test_whole_years_stay_integers():
    assert survey("year,N\n1990.0,5\n1995/96,6\n1999-08-15,7").year.dtype == np.int64


def test_the_published_tables_read(shared):
    gray = read.survey(shared / "data/gray_whale/gray_whale_abundance.csv")
    assert (gray.year[0], gray.estimate[0], gray.cv[0]) == (1968, 13426, 0.094)
    path = shared / "data/humpback/humpback_abundance.csv"
    assert read.survey(path, where={"kind": "absolute"}).year.tolist() == [2005, 2008, 2012]
