"""What the other columns of an ordinary file do and do not say about the one that is read.

All the files are made up, and every expected value is worked by hand.
"""

import numpy as np
import pytest

from tests.read.samples import csv, plain, refusal, remedies
from vitalrates import read


@pytest.mark.parametrize(
    "header",
    [
        "N,CV,PBR",
        "N,CV,Area (km2)",
        "Count,CV,Observers",
        "Index,CV,Landings",
        "Abundance,CV,Mean group size",
        "Abundance,CV,Density",
        "Biomass,CV,Number of stations",
        "Biomass,CV,Mean depth (m)",
    ],
)
def test_a_column_that_is_no_estimate_is_no_rival(header):
    found = read.survey(csv(f"Year,{header}\n2001,800,0.2,3\n2005,900,0.3,4"))
    assert plain(found) == [[2001, 2005], [800, 900], [0.2, 0.3]]


@pytest.mark.parametrize(
    "header", ["N,Mean length,CV", "Abundance,Mean group size,CV", "Abundance,Mean count,CV"]
)
def test_a_sample_size_or_another_quantitys_error_is_still_asked_about(header):
    assert remedies(refusal(read.survey, f"Year,{header}\n2001,800,3,0.2\n2005,900,4,0.3"))


@pytest.mark.parametrize(
    "header",
    [
        *(f"Catch,{other}" for other in ("Catch quota", "Catch advice", "Catch value (USD)")),
        *(f"Catch,{other}" for other in ("% of total", "Running total", "Mean length of catch")),
        *(f"Catch,{other}" for other in ("Catch days", "Boats total")),
        "Estimated kill,Observed kill",
    ],
)
def test_a_column_that_is_no_kill_is_no_rival(header):
    assert read.series(csv(f"Year,{header}\n2001,15,3\n2002,25,4")).values.tolist() == [15, 25]


def test_a_catch_that_is_the_sum_of_its_rivals_is_taken():
    text = "Year,Trawl catch,Line catch,Catch\n2001,1.5,3.1,4.6\n2002,2.5,-,2.5"
    assert read.series(csv(text)).values.tolist() == [4.6, 2.5]
    assert "could each be" in refusal(read.series, text.replace("4.6", "0.6"))


@pytest.mark.parametrize(("weight", "money"), [("Tonnes", "Value"), ("Pounds", "Value ($)")])
def test_a_value_beside_a_weight_may_be_money(weight, money):
    message = refusal(read.series, f"Year,{weight},{money}\n2001,15,1200\n2002,25,2300")
    assert remedies(message) == [{"values": weight}, {"values": money}]


@pytest.mark.parametrize(("reader", "header"), [(read.series, "Catch"), (read.survey, "Biomass")])
@pytest.mark.parametrize(("group", "old", "new"), [("Stock", "A", "B"), ("Unit", "kg", "t")])
def test_groups_with_no_year_in_common_are_not_joined_unasked(reader, header, group, old, new):
    text = f"Year,{header},{group}\n2001,15,{old}\n2002,25,{old.upper()}\n2003,3,{new}"
    found = [reader(csv(text), **one)[1].tolist() for one in remedies(refusal(reader, text))]
    assert found == [[15, 25], [15, 25, 3]]


def test_a_stocks_size_is_no_group():
    found = read.series(csv("Year,Catch,Stock\n2001,15,900\n2002,25,NA\n2003,3,800"))
    assert found.values.tolist() == [15, 25, 3]
    assert "Joined" not in " ".join(found.notes)


def test_a_change_of_survey_is_noted():
    text = "Year,Survey,Index\n2001,Spring,3\n2002,Spring,4\n2003,Autumn,29\n2004,Autumn,31"
    (remedy,) = remedies(next(one for one in read.survey(csv(text)).notes if "Joined" in one))
    assert read.survey(csv(text), **remedy).estimate.tolist() == [3, 4]


def test_an_error_of_a_logarithm_to_base_10():
    found = read.survey(csv("Year,Index,SE log10\n2001,34,0.1"), log_error="SE log10")
    assert found.cv == pytest.approx([0.23334], abs=1e-5)


@pytest.mark.parametrize("name", ["Loggerhead", "Logbook"])
def test_a_word_that_begins_with_log_is_no_logarithm(name):
    text = f"Year,{name},{name} SE\n2001,2,0.5\n2002,4,0.8"
    found = read.survey(csv(text), estimate=name, standard_error=f"{name} SE")
    assert found.cv == pytest.approx([0.25, 0.2])


def test_estimates_headed_as_logarithms_are_noted():
    found = read.survey(csv("Year,log index\n2001,3.4"), estimate="log index")
    assert "holds logarithms" in " ".join(found.notes)


def test_an_error_is_divided_only_by_an_estimate_in_its_unit():
    text = "Year,Biomass (t),SE ({})\n2001,3400,17"
    message = refusal(read.survey, text.format("kt"), standard_error="SE (kt)")
    assert remedies(message) == [{"cv": False}]
    found = read.survey(csv(text.format("tonnes")), standard_error="SE (tonnes)")
    assert found.cv == pytest.approx([0.005])


def test_a_long_index_shows_whether_its_errors_are_in_its_units():
    index, cv = np.tile([0.6, 0.6, 1.4, 1.4], 5), np.tile([0.1, 0.2], 10)

    def text(errors):
        return "Year,Index,SE\n" + "\n".join(
            map("{},{},{}".format, range(1990, 2010), index, errors)
        )

    assert read.survey(csv(text(index * cv))).cv == pytest.approx(cv)
    assert "log_error=" in refusal(read.survey, text(cv))
