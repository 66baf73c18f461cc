"""Every remedy that a refusal offers is followed, and so is every one that the next offers.

Each chain must end in the right answer or in a refusal. Where a message asks what the file means,
`other` has the answers that are untrue of this file, and what each should then give. All the files
are made up, and every expected value is worked by hand.
"""

from typing import NamedTuple

import pytest

from tests.read.samples import csv, followed, refusal, remedies, xlsx
from vitalrates import read

REFUSED = None
S2, S3 = 0.2020, 0.3069  # The CVs of errors of 0.2 and 0.3 in the logarithm.


class Sample(NamedTuple):
    reader: object
    right: list | None
    other: list = []
    options: dict = {}
    text: str = ""


def check(sample, file):
    reached = []
    for steps, result in followed(sample.reader, file, sample.options):
        untrue = [(remedy, gives) for remedy, gives in sample.other if remedy in steps]
        remedy, expected = untrue[0] if untrue else (None, sample.right)
        assert expected is not REFUSED, steps
        # An untrue answer states only the parts that it changes.
        for part, values in expected.items() if untrue else enumerate(expected):
            assert result[part] == (values and pytest.approx(values, abs=5e-4)), steps
        reached.append(remedy)
    assert (None in reached) == (sample.right is not REFUSED)
    assert all(remedy in reached for remedy, _ in sample.other)


EVERY_FOURTH = [*range(1992, 2021, 4)]
CPUE = [6.1, 5.0, 3.1, 2.0, 2.4, 2.6, 2.5, 3.0]
LOGGED = [[1992, 1996, 2000], CPUE[:3], [S2, S3, 0.1003]]
SHARED = {
    "index-is-fleet": Sample(read.survey, [EVERY_FOURTH[:6], CPUE[:6], [S2] * 6]),
    "n-is-sample-size": Sample(
        read.survey,
        [EVERY_FOURTH, CPUE, [0.2] * 8],
        [({"estimate": "N"}, {1: [44, 47, 41, 38, 42, 45, 46, 47]})],
    ),
    "se-of-log": Sample(
        read.survey,
        [EVERY_FOURTH, [rate / 10 for rate in CPUE], [S2] * 8],
        [({"standard_error": "se"}, {2: [2 / rate for rate in CPUE]})],
    ),
    "log-se-named": Sample(read.survey, LOGGED),
    "log-se-named, by name": Sample(read.survey, LOGGED, options={"standard_error": "logSE"}),
    "cv-of-other-series": Sample(
        read.survey,
        [[2001, 2002], [100, 120], [0.5, 0.6]],
        [({"estimate": "North"}, {1: [4800, 5200], 2: [0.15, 0.16]})],
    ),
    "subtotal": Sample(
        read.series,
        [[2001, 2002, 2003], [17, 30, 43]],
        options={"values": ["trawl", "line", "Commercial total", "sport"]},
    ),
    "death-rates-by-year": Sample(read.life_table, REFUSED),
    "stock-and-na": Sample(
        read.series, [[2001, 2002], [10, 12]], [({"missing_as_zero": True}, {1: [10, 12, 0]})]
    ),
    "cv-in-per-cent": Sample(
        read.survey, [[2001, 2003, 2005], [1300, 1500, 900], [0.085, 0.046, 0.102]]
    ),
    "minus-one": Sample(read.survey, [[2002, 2004], [900, 950], [0.1, 0.2]]),
    "blank-year-header": Sample(
        read.series,
        [[2001, 2002, 2003], [30, 40, 30]],
        [({"values": "Q1"}, {1: [10, 15, 12]}), ({"values": "Q2"}, {1: [20, 25, 18]})],
    ),
    "mid-year": Sample(read.survey, [[2001.5, 2002.5, 2003.5], [10, 8, 6], None]),
    "month-year": Sample(read.survey, [[2006.625, 2011.5833], [890, 790], [0.47, 0.32]]),
    "abridged": Sample(read.life_table, [[0, 1, 5, 10], [1, 0.9, 0.8, 0.7], [0, 0, 0.5, 1]]),
    "table-then-settings": Sample(read.series, [[2001, 2002, 2003], [100, 120, 90]]),
    "two-groups-long-label": Sample(read.survey, [[2018], [280], [0.3]]),
}

STOCK_SYNTHESIS = """#C made up
2001 #_styr
1 -1 1 1 0 FISHERY # 1
#_year season fleet catch catch_se
-999 1 1 0 0.01
2001 1 1 120.5 0.01
2002 1 1 340 0.01
-9999 0 0 0 0
#_Fleet Units Errtype SD_Report
1 1 0 0 # FISHERY
#_yr month fleet obs stderr
2001 7 1 4 0.3 #_ FISHERY
2002 7 1 10 0.2 #_ FISHERY
2001 7 2 33968 0.3 #_ SURVEY
2003 7 2 19335 0.2 #_ SURVEY
-9999 1 1 1 1 # terminator
"""
YEARS = [2001, 2002]
OWN = {
    "Stock Synthesis, catches": Sample(read.series, [YEARS, [120.5, 340]], text=STOCK_SYNTHESIS),
    "Stock Synthesis, an index": Sample(
        read.survey,
        [YEARS, [4, 10], [S3, S2]],
        [({"standard_error": "stderr"}, {2: [0.075, 0.02]})],
        text=STOCK_SYNTHESIS,
    ),
    "JABBA": Sample(
        read.survey,
        [YEARS, [1.2, 0.9], None],
        [({"estimate": "BRA_LL"}, {0: [2002, 2003], 1: [0.4, 0.3]})],
        text="Yr,JPN_LL,BRA_LL\n2001,1.2,NA\n2002,0.9,0.4\n2003,NA,0.3",
    ),
    "SPiCT": Sample(
        read.survey,
        [[2001.75, 2002.75], [5, 4], None],
        [({"year": "timeC"}, {0: YEARS})],
        {"estimate": "obsI"},
        "timeC,obsC,timeI,obsI\n2001,10,2001.75,5\n2002,12,2002.75,4\n2003,9,,",
    ),
    "ICES": Sample(
        read.series,
        [YEARS, [30, 20]],
        [({"missing_as_zero": True}, {1: [30, 20, 0]})],
        text="Year,SSB,Catches,Landings,Discards\n2001,99,30,25,5\n2002,90,20,18,2\n2003*,80,,,",
    ),
    "landings and discards": Sample(
        read.series,
        [YEARS, [30, 20]],
        [({"values": "Landings"}, {1: [25, 18]}), ({"values": "Discards"}, {1: [5, 2]})],
        text="Year,Landings,Discards\n2001,25,5\n2002,18,2",
    ),
    "NOAA": Sample(
        read.survey,
        [[2011.5417, 2016.5833], [1600, 2400], [0.33, 0.38]],
        text="Month/Year,Area,Nbest,CV\nJun-Aug 2011,North,1600,0.33\nJun-Aug 2011,South,23,0.87\n"
        "Jun-Sep 2016,North,2400,0.38",
    ),
    "an index with two errors": Sample(
        read.survey,
        [YEARS, [2000, 4000], [S2, S3]],
        text="Year,Fleet,Estimate_tons,SD_log,SD_mt\n2001,1,2000,0.2,400\n2002,1,4000,0.3,1200",
    ),
    "a standard deviation": Sample(
        read.survey,
        [YEARS, [2, 4], [0.1, 0.075]],
        [({"log_error": "SD"}, {2: [S2, S3]}), ({"cv": False}, {2: None})],
        text="Year,Index,SD\n2001,2,0.2\n2002,4,0.3",
    ),
    "no survey, and no error": Sample(
        read.survey,
        [[2001, 2003], [500, 600], None],
        [({"cells": "1:3"}, {0: [2001], 2: [0.2]})],
        text="year,N,CV\n2001,500,0.2\n2002,0,0\n2003,600,NA",
    ),
    "two codes": Sample(
        read.survey,
        [[2001, 2004], [5, 3], None],
        text="year,N\n2001,5\n2002,ND\n2003,-99\n2004,3",
    ),
    "codes in a life table": Sample(
        read.life_table, [[0, 1], [1, 0.5], [0, 3]], text="age,lx,mx\n0,1,-9\n1,0.5,3"
    ),
    "years along the top": Sample(
        read.series,
        [[*YEARS, 2003], [5, 6, 7]],
        [({"values": "Line"}, {1: [1, 2, 3]})],
        text="Fleet,2001,2002,2003\nTrawl,5,6,7\nLine,1,2,3",
    ),
    "merged labels": Sample(
        read.series,
        [YEARS, [6, 8]],
        [({"where": {"fleet": "trawl"}}, {})],
        text="fleet,year,catch\ntrawl,2001,5\n,2002,6\nline,2001,1\n,2002,2\nTotal,2001,6\n,2002,8",
    ),
    "one merged group": Sample(
        read.life_table,
        [[0, 1, 2], [1, 0.5, 0.2], [0, 1, 3]],
        [({"fill_down": False}, {0: [0]})],
        text="sex,age,lx,mx\nF,0,1,0\n,1,.5,1\n,2,.2,3\nM,0,1,0\n,1,.4,0\n,2,.1,0",
    ),
    "merged years": Sample(
        read.series,
        [YEARS, [6, 6]],
        [({"cells": "1:2,4:4"}, {1: [5, 6]})],
        {"sum_by_year": True},
        "year,fleet,catch\n2001,trawl,5\n,line,1\n2002,trawl,6",
    ),
    "a subtotal with no such header": Sample(
        read.series,
        [[*YEARS, 2003], [17, 30, 43]],
        options={"values": ["sport", "boats", "line", "trawl"]},
        text="year,boats,trawl,line,sport\n2001,15,10,5,2\n2002,27,20,7,3\n2003,39,30,9,4",
    ),
    "numbers as settings": Sample(
        read.survey,
        [YEARS, [5, 6], None],
        text="year,N\n2001,5\n2002,6\n\nSettings\n30,12\n5,1",
    ),
    "a header on each page": Sample(
        read.series,
        [[*YEARS, 2003], [5, 6, 7]],
        [({"cells": "1:3"}, {1: [5, 6]})],
        text="year,catch\n2001,5\n2002,6\nyear,catch\n2003,7",
    ),
    "a comma in a note": Sample(
        read.series, [YEARS, [5, 6]], text="year,catch,note\n2001,5,first, rough\n2002,6,"
    ),
    "headers of two words between spaces": Sample(
        read.series, [YEARS, [5, 6]], text="Year Annual catch\n2001 5\n2002 6"
    ),
    "survival in per cent": Sample(
        read.life_table, [[0, 1, 2], [1, 0.4, 0.3]], text="x,px,mx\n0,40,0\n1,75,1\n2,0,3"
    ),
}


@pytest.mark.parametrize("name", SHARED)
def test_the_advice_on_the_shared_samples(shared, name):
    check(SHARED[name], shared / "inputs" / f"{name.split(',')[0]}.csv")


@pytest.mark.parametrize("name", OWN)
def test_the_advice_on_files_laid_out_as_assessments_are(name):
    check(OWN[name], csv(OWN[name].text))


def test_a_group_is_chosen_before_a_kill_is_missed_and_stocks_are_not_added():
    text = "Stock,year,catch\nA,2001,NA\nA,2002,3\nB,2001,5\nB,2002,6"
    assert remedies(refusal(read.series, text)) == [{"where": {"Stock": "A"}}]


def test_each_sheet_that_could_be_meant_is_offered():
    book = xlsx(North=[["year", "N"], [2001, 5]], South=[["year", "N"], [2001, 7]])
    assert [found.estimate.tolist() for _, found in followed(read.survey, book, {})] == [[5], [7]]
