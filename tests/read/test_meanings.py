"""Columns that are not what they seem, and remedies followed to the number that they give.

Every expected value is worked by hand from the file beside it.
"""

import contextlib

import numpy as np
import pytest

from tests.read.samples import csv, plain, refusal, remedies, xlsx
from vitalrates import read


def births(text, **options):
    """R0, summed here so that no model is involved."""
    table = read.life_table(csv(text), **options)
    return pytest.approx(table.lx @ table.mx)


def kills(text, **options):
    return read.series(csv(text), **options).values.tolist()


def entries(text, **options):
    return read.matrix(csv(text), **options).values.tolist()


def notes(reader, text, **options):
    return " ".join(reader(csv(text), **options).notes)


def table(header, *columns, first_age=0):
    rows = enumerate(zip(*columns, strict=True), start=first_age)
    return header + "\n" + "\n".join(",".join(map(str, [age, *row])) for age, row in rows)


# Survivorship 1, 0.4, 0.3 and fecundity 0, 1, 3 give R0 = 1.3.
LX, PX, QX, MX = [1, 0.4, 0.3], [0.4, 0.75, 0], [0.6, 0.25, 1], [0, 1, 3]
SITES = "site,age,lx,mx\nN,0,1,0\nN,1,0.4,3\nS,0,1,0\nS,1,0.25,2"
FLEETS = "year,fleet,catch\n2001,trawl,8\n2001,seine,30\n2002,trawl,6\n2002,seine,1\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table("age,px,mx", PX, MX), {}),
        (table("age,Sx,mx", PX, MX), {}),
        (table("age,survival,mx", PX, MX), {}),
        (table("age,Annual survival,mx", PX, MX), {}),
        (table("age,Survival (%),mx", [40, 75, 0], MX), {}),
        (table("age,px,mx", ["40%", "75%", ""], MX), {}),
        (table("age,qx,mx", QX, MX), {}),
        (table("age,Mortality rate (qx),mx", QX, MX), {}),
        (table("age,qx (per 1000),mx", [600, 250, 1000], MX), {}),
        (table("age,Sx,px,qx,mx", [50, 20, 15], PX, QX, MX), {}),
        (table("age,Sx,mx", [500, 200, 150], MX), {}),
        (table("age,phi,mx", PX, MX), {"survival": "phi"}),
        (table("age,dying,mx", QX, MX), {"mortality": "dying"}),
        (table("Age class (x),Share alive (lₓ),Young per female (m(x))", LX, MX), {}),
        (table("x,Survival (lx),Death rate (mx),Births (bx)", LX, QX, MX), {}),
        (table("age,qx,lx,mx", QX, LX, MX), {}),
        (table("x,lx,Fx", LX, MX), {}),
        (table("x,nx,Fx,mx", [50, 20, 15], [0, 20, 45], MX), {}),
        (table("x,ax,lx,eggs", [50, 20, 15], [1000, 400, 300], [0, 20, 45]), {"births": "eggs"}),
        (table("age,lx,mx", LX, ["-", 1, 3]), {"missing_as_zero": True}),
        (table("age,px,mx", [*PX, "NA"], [*MX, ""]), {}),
        (table("age,lx,mx", [*LX, 0, ""], [*MX, "", "-"]), {}),
        *((table("age,lx,mx", [*LX, 0], [*MX, gap]), {}) for gap in ("", "-", "NA", "#DIV/0!")),
    ],
)
def test_every_way_of_writing_one_life_table(text, options):
    assert births(text, **options) == 1.3


def test_survival_from_a_later_age_says_where_births_are_counted():
    text = table("age,Sx,mx", [0.9, 0.9, 0.6, 0], [0, 1, 1, 2], first_age=1)
    assert births(text) == 0.9 + 0.81 + 2 * 0.486
    assert "births are counted at the first age" in notes(read.life_table, text)
    assert 'pass survival="Sx"' in notes(read.life_table, text, lx="Sx")


def test_a_plus_group_takes_the_survival_in_its_row():
    text = "age,px,mx\n0,0.5,0\n1+,0.8,0.3"
    assert births(text) == 0.5 * 0.3 / (1 - 0.8)
    assert births(text, plus_survival=0) == 0.15
    assert "plus_survival=" in notes(read.life_table, text.replace("+", ""))
    assert "plus_survival" in refusal(read.life_table, text.replace("0.8", ""))


@pytest.mark.parametrize(
    ("labels", "ages"),
    [
        (["0-1", "1-2", "2-3"], [0, 1, 2]),
        (["0–4", "5–9", "10–14"], [0, 5, 10]),
        (["<1", "1 to 2 years", "2 to 3 years"], [0, 1, 2]),
    ],
)
def test_a_range_of_ages_is_its_first(labels, ages):
    text = "age,lx,mx\n" + "\n".join(map("{},{},{}".format, labels, LX, MX))
    assert plain(read.life_table(csv(text))) == [ages, LX, MX]
    assert "range of ages" in notes(read.life_table, text)


@pytest.mark.parametrize("years", ["1999/00 2000/01", "1999-2000 2000-2001", "1999–00 2000/1"])
def test_a_season_is_its_first_year(years):
    text = "season,catch\n{},4\n{},9".format(*years.split())
    assert plain(read.series(csv(text))) == [[1999, 2000], [4, 9]]
    assert "season" in notes(read.series, text)


@pytest.mark.parametrize(
    "text", ["1975,4\n1976,9", "Kills\n1975;4\n1976;9", "1975/76 4\n1976/77 9"]
)
def test_two_bare_columns_keep_their_first_year(text):
    assert plain(read.series(csv(text))) == [[1975, 1976], [4, 9]]
    assert "no header" in notes(read.series, text)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (FLEETS, {"where": {"Fleet": "SEINE"}}, [30, 1]),
        (FLEETS + "2001,line,?", {"where": {"fleet": "seine"}}, [30, 1]),
        (FLEETS + "Total,,45", {"where": {"fleet": "seine"}}, [30, 1]),
        (FLEETS + "Total,,45", {"sum_by_year": True}, [38, 7]),
        (
            FLEETS + "2001,All fleets,38\n2002,Total,7\n2003,All,5",
            {"sum_by_year": True},
            [38, 7, 5],
        ),
        (FLEETS + "2002,All other gear,7", {"sum_by_year": True}, [38, 14]),
        (FLEETS + "2002 Total,,7", {"sum_by_year": True}, [38, 7]),
        (
            FLEETS + "2001,line,2",
            {"where": {"fleet": ["line", "trawl"]}, "sum_by_year": True},
            [10, 6],
        ),
        ("date,kill\n2001-03-04,1\n2001-03-04,1\n2002-01-09,3", {"sum_by_year": True}, [2, 3]),
        ("year,area,catch\n2001,1,4\n2001,2.0,5", {"where": {"area": 2}}, [5]),
        ("year,area,catch\n2001,27.1,4\n2001,27.10,5", {"where": {"area": "27.1"}}, [4]),
        (
            "year,N,S\n2001,1,4\n2002,2,-\nTotal,3,4",
            {"values": ["N", "S"], "missing_as_zero": True},
            [5, 2],
        ),
        ("year,1,2\n2001,3,4", {"values": ("1", "2")}, [7]),
        ("year,catch,sets\n2001,12,5\n2002,10,7", {}, [12, 10]),
    ],
)
def test_groups_are_chosen_or_added(text, options, expected):
    assert kills(text, **options) == expected


TWO_WAYS = "year,sex,area,catch\n" + "\n".join(
    f"{year},{sex},{area},{n}"
    for n, (year, sex, area) in enumerate(
        (y, s, a) for y in (2001, 2002) for s in "FM" for a in "NS"
    )
)
LONG = 'Animals "landed" in the northern part of the area, by\\'
READER = {births: read.life_table, kills: read.series, entries: read.matrix}
A = [[0, 0, 3], [0.5, 0, 0], [0, 0.25, 0.9]]


@pytest.mark.parametrize(
    ("result", "text", "cause", "outcomes"),
    [
        (
            births,
            table("x,nx,Fx", [50, 20, 15], [0, 20, 45]),
            "beside counts",
            {"births": 1.3, "mx": 21.5},
        ),
        (
            births,
            table("x,ax,lx,Fx", [50, 20, 15], LX, [0, 20, 45]),
            "beside counts",
            {"births": 1.3, "mx": 21.5},
        ),
        (
            births,
            table("x,alive,daughters", [50, 20, 15], [0, 20, 45]),
            "beside counts",
            {"births": 1.3, "mx": 21.5},
        ),
        (births, table("x,lx,mx", LX, [0.857, 0.286, 2]), "death rates", {}),
        (births, table("x,qx,Mx", QX, [0.916, 0.288, 1]), "death rates", {}),
        (
            births,
            table("x,mx,qx,lx,bx", [0.857, 0.286, 2], QX, LX, MX),
            "could each be",
            {"mx": 1.3},
        ),
        (births, table("x,Sx,mx", LX, MX), "two meanings", {"survival": 2.2, "lx": 1.3}),
        (
            births,
            table("x,Sx,mx", [0.5, 0.2], [1, 2], first_age=1),
            "two meanings",
            {"survival": 2, "lx": 0.9},
        ),
        (births, table("x,Sx,mx", [50, 20, 15], MX), "two meanings", {"lx": 1.3}),
        (births, table("x,lx,mx", PX, MX), "lx rises", {"survival": 1.3}),
        (births, table("x,lx,mx", [1, 0.4, 0.5], MX), "lx rises", {}),
        (
            births,
            table("x,lx,mx", [0.8, 0.4], [0, 3]),
            "every newborn",
            {"survival": 2.4, "radix": 1.2},
        ),
        (births, table("x,lx,mx", [80, 40], [0, 3], first_age=1), "newborns is not given", {}),
        (births, table("x,px,mx", [40, 75, 0], MX), "per cent", {"radix": 1.3}),
        (
            births,
            table("x,px,mx", [0.4, "", 0], MX),
            'row 3, column B ("px"): the cell is empty',
            {},
        ),
        (births, table("x,lx,mx", LX, ["", 1, 3]), "the cell is empty", {"missing_as_zero": 1.3}),
        (births, table("x,lx,mx", LX, [0, 1, "#DIV/0!"]), "is not a number", {}),
        (births, "age,annual survival,mx\n0,0.5,0\n5,0.8,1", "the rates are yearly", {}),
        (
            births,
            "age,lx,mx\n0-1,1,0\n1-2,0.5,1\n2-9,0.2,1",
            "nor a range that fits",
            {"uneven_ages": 0.7},
        ),
        (births, "0,1,0\n1,0.5,3", "there is no header", {}),
        (births, SITES, 'differ in column A ("site")', {"where": 1.2}),
        (kills, FLEETS, 'differ in column B ("fleet")', {"where": [8, 6], "sum_by_year": [38, 7]}),
        (
            kills,
            TWO_WAYS,
            '("sex") and column C ("area")',
            {"where": [0, 4], "sum_by_year": [6, 22]},
        ),
        (kills, FLEETS + "2001,Total,38", "repeated", {"where": [8, 6], "sum_by_year": [38, 7]}),
        (
            kills,
            "year,catch\n2001,4\n2001,4\n2002,5",
            "is a copy",
            {"cells": [4, 5], "sum_by_year": [8, 5]},
        ),
        (
            kills,
            "year,catch\n2001,4\n2002,NA",
            "not yet known",
            {"missing_as_zero": [4, 0], "cells": [4]},
        ),
        (kills, "year,catch\n2001,4\n2002,#REF!", "is not a number", {}),
        (kills, "year,catch\n2001,4\n2002?,5", "looks like data", {"cells": [4]}),
        (kills, "year,catch\n2001,4\nTotal,9", "the total is 9", {"cells": [4]}),
        (kills, "year,catch\n2001-05,4\n2006-10,5", "is not a number", {}),
        (kills, "year,catch,note\n2001,12,5\n2002,10,", '"12,5" could be one', {"cells": [12, 10]}),
        (kills, "year,catch,cv\n2001,12,5\n2002,10", '"12,5" could be one', {"cells": [12, 10]}),
        (births, "age,lx,mx,note\n0,1,0\n1,0,5,3", '"0,5" could be one', {"cells": 0}),
        (entries, "from,to,p\n1,2,0.4\n2,1,3\n2,2,0.7", "a list of entries", {}),
        (entries, "row,col,value\n2,1,0.4\n1,2,3", "a list of entries", {}),
        (entries, table("age,survival,fecundity", PX, MX), "read.life_table", {}),
        (entries, "stage,survival,fecundity\nyoung,0.4,0\nold,0.7,3", "quantities", {}),
        (entries, "age,survival,fecundity\n0,0.4,0\n1,0.7,3", "read.life_table", {}),
        (entries, table("Alter,Rate,Junge", PX, MX), "counts up", {}),
        (entries, "2001,4,5\n2002,6,7\n2003,8,9", "counts up", {}),
        (entries, "i,j,a\n1,2,0.4\n2,1,3\n2,2,0.7", "a list of entries", {}),
        (births, table("x,survival rate,mx", LX, MX), "two meanings", {"survival": 2.2, "lx": 1.3}),
        (entries, "0.5,1,2\n0.5,0,0", "not square", {}),
        (entries, "1,0,0,3\n2,0.5,0,0\n3,0,0.25,0.9", "not square", {"names": A}),
        (entries, "0,-,3\n0.5,0,-\n-,0.25,0.9", "not a number", {"missing_as_zero": A}),
    ],
)
def test_each_remedy_gives_the_number_for_its_reading(result, text, cause, outcomes):
    message = refusal(READER[result], text)
    assert cause in message
    followed = {}
    for remedy in remedies(message):
        with contextlib.suppress(read.ReadError):
            followed[next(iter(remedy))] = result(text, **remedy)
    assert followed == outcomes


@pytest.mark.parametrize(
    ("reader", "text", "options", "cause"),
    [
        (read.life_table, table("x,qx,mx", QX, MX), {"survival": "qx"}, 'Pass mortality="qx"'),
        (read.life_table, table("x,px,mx", PX, MX), {"radix": 10}, "needs no radix="),
        (read.life_table, table("x,lx,Fx", LX, MX), {"births": "Fx"}, "the number of females"),
        (read.life_table, table("x,nx,Fx", [9, 0], [0, 4]), {"births": "Fx"}, "no female is alive"),
        (read.life_table, table("x,qx,mx", QX, [0.857, 0.286, 2]), {"mx": "mx"}, "death rates"),
        (read.life_table, SITES, {"where": {"site": "W"}}, 'only "N" and "S"'),
        (read.life_table, SITES, {"where": {"sex": "F"}}, 'no column is headed "sex"'),
        (read.life_table, SITES.replace("N,1", ",1"), {"where": {"site": "N"}}, "the group above"),
        (read.series, "1975,4\n1976,9", {"year": "1975", "values": "4"}, "numbers are never one"),
        (read.series, FLEETS + "2001,Total,50", {"sum_by_year": True}, "looks like a total"),
        (read.series, FLEETS + "2001,,38", {"sum_by_year": True}, "may be a total"),
        (read.series, FLEETS + "Total,,60", {"sum_by_year": True}, "the total is 60"),
        (read.series, FLEETS.replace("fleet", "unit"), {"sum_by_year": True}, "cannot be added"),
        (
            read.series,
            "year,N,S,Total\n2001,1,2,3",
            {"values": ["N", "S", "Total"]},
            "the total of",
        ),
        (read.series, "year,N\n2001,1", {"values": ["N", "n"]}, "cannot also be values"),
        (read.matrix, table("age,px,mx", PX, MX), {"names": "top"}, "quantities"),
    ],
)
def test_an_option_that_would_give_a_wrong_number_is_refused(reader, text, options, cause):
    assert cause in refusal(reader, text, **options)


def test_options_that_contradict_each_other_are_refused():
    for options in ({"lx": "a", "survival": "b"}, {"mx": "a", "births": "b"}, {"where": "F"}):
        with pytest.raises(ValueError, match=f"^{next(iter(options))}"):
            read.life_table(csv(SITES), **options)


@pytest.mark.parametrize("header", [LONG, "Fang\n(Stück)", "ab " * 200])
def test_a_header_in_a_message_can_be_pasted(header):
    file = xlsx([["year", LONG + "sea", header], [2001, 1, 2]])
    options = remedies(refusal(read.series, file))
    assert [read.series(file, **option).values.tolist() for option in options] == [[1], [2]]


def test_rival_columns_may_be_added_only_if_they_are_alike():
    text = "year,Catch (north),Catch (south)\n2001,3,4"
    assert [kills(text, **r) for r in remedies(refusal(read.series, text))] == [[3], [4], [7]]
    assert len(remedies(refusal(read.series, text.replace("south", "tonnes")))) == 2


def test_a_doubt_that_cannot_be_settled_is_noted():
    assert "in per cent" in notes(read.matrix, ",J,A\nJ,0,3\nA,40,70")
    assert notes(read.matrix, ",J,A\nJ,0,3\nA,0.4,0.7") == ""
    assert "death rates" in notes(read.life_table, table("x,lx,mx", [1, 0.9, 0.81], [0.1] * 3))
    assert '"12,5" in row 2' in notes(read.series, "year,catch,port\n2001,12,5\n2002,10,Vigo")
    assert 'births="fecundity"' in notes(
        read.life_table, table("x,nx,fecundity", [50, 20], [0, 60])
    )


@pytest.mark.parametrize(
    "text", [",to J,to A\nfrom J,0,0.4\nfrom A,0.9,0.7", "from,J,A\nJ,0,0.4\nA,3,0.7"]
)
def test_labels_show_that_a_matrix_is_transposed(text):
    assert "looks transposed" in refusal(read.matrix, text)
    assert entries(text, from_stage="rows")[1] == [0.4, 0.7]


def test_a_sheet_of_lx_is_preferred_to_one_of_rates():
    book = xlsx(Rates=[["x", "px", "mx"], [0, 0.5, 1]], Life=[["x", "lx", "mx"], [0, 1, 2]])
    assert read.life_table(book).mx.tolist() == [2]


def test_real_catches_by_sex_and_by_age_add_up_as_in_numpy(shared):
    path = shared / "data" / "gray_whale" / "gray_whale_catch.csv"
    whales = np.genfromtxt(path, delimiter=",", names=True)
    parts = ["main_male", "main_female", "early_aboriginal"]
    assert read.series(path, values=parts).values == pytest.approx(whales["total"])
    path = shared / "data" / "yellowtail" / "gb_catch_weight_maturity_at_age.csv"
    fish = np.genfromtxt(path, delimiter=",", names=True)
    year, catch = read.series(path, values="catch_thousands", sum_by_year=True)
    assert catch == pytest.approx([fish["catch_thousands"][fish["year"] == y].sum() for y in year])
