import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.read.samples import csv, plain, refusal, xlsx
from vitalrates import read

HEAD = "year,catch\n"
CLEAN = HEAD + "1959,1200.5\n1960,23400\n1961,0\n"
EXPECTED = [[1959, 1960, 1961], [1200.5, 23400, 0]]

SAME = {
    "semicolons": "year;catch\n1959;1200,5\n1960;23400\n1961;0",
    "thousands points": "year;catch\n1959;1.200,5\n1960;23.400\n1961;0",
    "thousands commas": HEAD + '1959,"1,200.5"\n1960,"23,400"\n1961,0',
    "thousands spaces": "year;catch\n1959;1\u202f200,5\n1960;23\xa0400\n1961;0",
    "apostrophes": "year;catch\n1959;1'200.5\n1960;23’400\n1961;0",
    "quoted decimal commas": HEAD + '1959,"1200,5"\n1960,23400\n1961,0',
    "tabs": CLEAN.replace(",", "\t"),
    "aligned with spaces": "  year   catch\n  1959  1200.5\n  1960   23400\n  1961       0\n",
    "padding": CLEAN.replace(",", " ,  "),
    "declared delimiter": "sep=|\n" + CLEAN.replace(",", "|"),
    "exponents": HEAD + "1959.0,1.2005E+03\n1960.0,2.34e4\n1961.0,0.0",
    "full-width digits": CLEAN.replace("23400", "２３４００"),
    "empty rows": "\n,\n" + CLEAN.replace("\n", "\n \n,,\n"),
    "title": "Kills, by year; all fleets\nExported,2024\n\n" + CLEAN,
    "notes": CLEAN
    + "\nSource: Smith, 2019\n* provisional\n2020 figures are not in yet\n1) Revised",
    "citation": CLEAN + "After Smith et al., 2019\n",
    "note between rows": CLEAN.replace("1961", "New logbooks from here\n1961"),
    "units": CLEAN.replace(HEAD, HEAD + "-,animals\n"),
    "total": CLEAN + "Total,24600.5\nMean,8200.2\n",
    "rounded total": CLEAN + "TOTAL,24600\n",
    "subtotals": HEAD + "1959,1200.5\nTotal,1200.5\n1960,23400\n1961,0\nTotal,23400\n",
    "other columns": "Port,KILL (animals),Effort,Year\nA,0,?,1961\nB,1200.5,,1959\nC,23400,2,1960",
    "a note of two lines": 'year,catch,note\n1959,1200.5,"one,\ntwo"\n1960,23400\n1961,0,total ban',
    "trailing commas": HEAD + "1959,1200.5,\n1960,23400,\n1961,0,",
    "dates": HEAD + "1959-12-31,1200.5\n31/12/1960,23400\n31 Dec 1961,0",
    "all years": CLEAN + "All years,24600.5",
    "a sum under another column": "year,catch,sets\n1959,1200.5,1\n1960,23400,2\n1961,0,3\n,,6",
    "a title split by spaces": "Dolphin kill by year\n" + CLEAN.replace(",", " "),
    "spaces and some notes": "year catch notes\n1959 1200.5\n1960 23400 revised\n1961 0",
    "R's row names": "year\tcatch\n1\t1959\t1200.5\n2\t1960\t23400\n3\t1961\t0",
    "NumPy's header": "# " + CLEAN.replace(",", " "),
    "a Markdown table": "|year|catch|\n|---|---|\n|1959|1200.5|\n|1960|23400|\n|1961|0|",
    "whole lines in quotes": "".join(f'"{line}"\n' for line in CLEAN.split()),
    "footnotes": HEAD + "1959,1200.5\n1960*,23400 †\n1961**,0",
    "comments after the numbers": "#_yr catch\n1959 1200.5 #_ A\n1960 23400 # 2\n1961 0",
    "no header above the years": CLEAN.removeprefix("year"),
    "the parts of a catch": "Year,Landings,Catch\n1959,1,1200.5\n1960,2,23400\n1961,0,0",
    "a CV beside it": "Year,Kill (CV),Dolphins killed\n1959,1,1200.5\n1960,2,23400\n1961,3,0",
}


@pytest.mark.parametrize("name", SAME)
def test_a_messy_file_reads_like_the_clean_one(name):
    assert plain(read.series(csv(SAME[name]))) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + '1959,"1,234"', 'row 2, column B ("catch"): "1,234" could be 1234 or 1.234'),
        ("year;catch\n1959;1.234", '"1.234" could be 1.234 or 1234'),
        ("year;catch\n1959;1,5\n1960;2.5", "not a number with the table's decimal comma"),
        (HEAD + "1959,1,234\n1960,5", "row 2, column C: the row has 3 cells, but the header has 2"),
        ("year,catch,note\n1959,1,234,\n1960,5,", "row 2, column D: the row has 4 cells"),
        ("year,catch,cv\n1959,1,234\n1960,5", 'column B ("catch"): "1,234" could be one number'),
        ("year,sets,catch,note\n1959,1,234,7", 'column B ("sets"): "1,234" could be one number'),
        ("year sets catch cv\n1959 5 90 .2\n1960   85 .3", 'row 3, column D ("cv"): the row has f'),
        ("year annual catch cv\n1959 90 .2", "fewer cells than the header has words"),
        ("year\tcatch\n1\t40\t7\n2\t90\t8", "row 2, column C: the row has 3 cells"),
        ("year,catch (per set)\n1959,1", 'no column is headed "catch"'),
        ("year,1959,1960\ncatch,1,2", "the headers run down the side"),
        ("port,year,catch\nT,1959,1\nT,,2", 'row 3, column B ("year"): the cell is empty'),
        (CLEAN + ",,1962,5", "row 5, column C: the row has 4 cells"),
        (CLEAN + "1962,-", "If it means none, pass missing_as_zero=True"),
        (CLEAN + "1963,5", 'row 5, column A ("year"): year 1962 is missing'),
        (CLEAN + "1970,5", "years 1962 to 1969 are missing"),
        (CLEAN + "1959,5", 'row 5, column A ("year"): year 1959 is repeated; it is also in row 2'),
        (CLEAN + "1962,", 'row 5, column B ("catch"): the cell is empty'),
        (CLEAN + "\n1962", 'row 6, column B ("catch"): the cell is empty'),
        (CLEAN + ",5", 'row 5, column A ("year"): the cell is empty'),
        (CLEAN + "1962,n/a", '"n/a" is not a number'),
        (CLEAN + "1962,inf", '"inf" is not a number'),
        (CLEAN + "1962,1_000", '"1_000" is not a number'),
        (CLEAN + "1962,12²", '"12²" is not a number'),
        (CLEAN + "1962,1e999", '"1e999" is too large'),
        (CLEAN + "1962,−5", '"−5" is negative'),
        (CLEAN + "1962,5%", "is a percentage"),
        (CLEAN + "1962.5,5", '"1962.5" is not a whole year'),
        (CLEAN + "l962,5", 'row 5, column A ("year"): "l962" is not a number, yet the row looks'),
        (CLEAN + "1962*,unknown", '"unknown" is not a number'),
        (CLEAN + "1962 (provisional),", "row 5"),
        (CLEAN + "1962;5;North", "row 5"),
        (CLEAN + "#REF!,#REF!", "row 5"),
        (CLEAN + "Unknown year,5", "row 5"),
        (CLEAN.replace("1960,23400", "lost,lost"), 'row 3, column A ("year"): "lost" is not a'),
        (CLEAN.replace("1960,23400", "logbook lost"), "year 1960 is missing"),
        (CLEAN + "Total,30000", "the total is 30000, but the rows add up to 24600.5"),
        ("1958,7\n" + CLEAN, "row 1: these numbers lie above the header in row 2"),
        (CLEAN + "\n" + CLEAN, "row 6: a second table starts here"),
        ('year,catch,note\n1959,1,"oops\n1960,2,\n', "row 2, column C: a quotation mark is not"),
        ("year,catch,kill\n1959,1,2", 'Choose one with values="catch" or values="kill"'),
        ("year,catch,catch\n1959,1,2", 'values="column B" or values="column C"'),
        ("year,effort\n1959,1", 'row 1: no column is headed "catch"'),
        ("1959,1,5\n1960,2,6", "row 1: there is no header, and numbers are never one"),
        (HEAD, "row 1: there are no rows of numbers"),
        (" \n", "the file is empty"),
    ],
)
def test_a_wrong_or_ambiguous_file_is_refused_with_the_place_and_cause(text, message):
    found = refusal(read.series, text)
    assert found.startswith("data.csv")
    assert message in found


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        (HEAD + '1959,"1,234"', {"decimal": "."}, [1234]),
        (HEAD + '1959,"1,234"', {"decimal": ","}, [1.234]),
        (HEAD + "1959,1.234", {}, [1.234]),
        (HEAD + '1959,"1,234"\n1960,"1,234,567"', {}, [1234, 1234567]),
        (HEAD + '"1,959","1,234"', {}, [1234]),
        (HEAD + "1962,4\n1959,1\n1960,", {"missing_as_zero": True}, [1, 0, 0, 4]),
        ("year,catch,kill\n1959,1,2", {"values": "Kill"}, [2]),
        ("Jahr;Fang\n1959;3", {"year": "Jahr", "values": "Fang"}, [3]),
        ("year,catch,sets\n1959,1,234\n1960,5", {"cells": "A1:B3"}, [1, 5]),
        ("year,catch,sets\n1959,1,234\n1960,5,678", {}, [1, 5]),
        (HEAD + "1959,1\n1960,2\n1961,4\n,7", {}, [1, 2, 4]),
        (CLEAN + "Total,30000", {"cells": "1:4"}, EXPECTED[1]),
        ("year,catch,year,catch\n1959,1,1959,2", {"cells": "C1:D2"}, [2]),
    ],
)
def test_an_option_or_another_cell_settles_the_doubt(text, options, values):
    assert read.series(csv(text), **options).values.tolist() == values


def test_equal_parts_are_not_taken_for_a_total():
    text = "year,males,females,unsexed\n2001,4,4,0\n2002,7,7,0\n2003,5,5,0"
    found = read.series(csv(text), values=["males", "females", "unsexed"])
    assert found.values.tolist() == [8, 14, 10]


@pytest.mark.parametrize("missing", [["-1"], "-1", -1, [-1.0, "ND"]])
def test_a_code_for_a_missing_value_is_known_however_it_is_written(missing):
    for file in (
        csv("year;catch\n2001;-1,0\n2002;2,5"),
        xlsx([["year", "catch"], [2001, -1], [2002, 2.5]]),
    ):
        assert "missing_as_zero=True" in refusal(read.series, file, missing=missing)
        assert read.series(file, missing=missing, missing_as_zero=True).values.tolist() == [0, 2.5]


def test_the_notes_say_what_was_skipped_or_changed():
    text = "Title\nyear,port,catch\n1960,A,2\n1959,B,1\nTotal,,3\nA remark\n"
    assert read.series(csv(text)).notes == (
        "Skipped row 1: above the header.",
        "Skipped row 6: text, not data.",
        "Skipped row 5: a total or an average.",
        'Did not use column B ("port").',
        "Sorted the rows by year.",
    )
    assert read.series(csv(CLEAN)).notes == ()
    assert read.series(csv("year,catch (t)\n1959,1")).notes == (
        'Left column B ("catch (t)") in its own units.',
    )


def test_lines_left_whole_in_a_workbook_are_split_and_keep_their_row_numbers():
    rows = [["Kills"], [], *([line] for line in CLEAN.split())]
    assert plain(read.series(xlsx(rows))) == EXPECTED
    assert 'row 7, column B ("catch")' in refusal(read.series, xlsx([*rows, ["1962,?"]]))


@given(
    st.lists(st.integers(0, 10**9), min_size=1, max_size=8),
    st.sampled_from([";", "\t"]),
    st.sampled_from([",.", ".,", " ,", "'."]),
)
def test_any_style_of_number_comes_back_exactly(hundredths, delimiter, marks):
    values = [n / 100 for n in hundredths]
    style = str.maketrans(",.", marks)
    rows = [f"{1900 + i}{delimiter}{f'{v:,.2f}'.translate(style)}" for i, v in enumerate(values)]
    text = "\n".join([f"year{delimiter}catch", *reversed(rows)])
    assert read.series(csv(text)).values.tolist() == values


def test_a_real_catch_history_agrees_with_numpy(shared):
    path = shared / "data" / "humpback" / "humpback_catch.csv"
    expected = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1)).T
    assert plain(read.series(path, values="modern_core")) == expected.tolist()
