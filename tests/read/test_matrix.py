import numpy as np
import pytest

from tests.read.samples import csv, plain, refusal, xlsx
from vitalrates import matrix, read

A = [[0, 0.25, 12.5], [0.5, 0.1, 0], [0, 0.75, 0.9]]
BARE = "0,0.25,12.5\n0.5,0.1,0\n0,0.75,0.9\n"
TRANSPOSED = "0,0.5,0\n0.25,0.1,0.75\n12.5,0,0.9\n"
ABC, NUMBERED = ["a", "b", "c"], ["1", "2", "3"]


def beside(names, rows=BARE, after=""):
    return "".join(f"{n},{row}{after}\n" for n, row in zip(names, rows.split(), strict=True))


NAMED = ",a,b,c\n" + beside(ABC)

SAME = {
    "bare": (BARE, NUMBERED),
    "decimal commas": (BARE.replace(",", ";").replace(".", ","), NUMBERED),
    "spaces": (BARE.replace(",", "  "), NUMBERED),
    "title and notes": (f"Whales, 2001\nYear,2001\n\n{BARE}\nSource: Smith, 2019", NUMBERED),
    "padded title": (f"Whales,,\n{BARE}", NUMBERED),
    "names on top": ("a,b,c\n" + BARE, ABC),
    "names on the left": ("Whales\n" + beside(ABC), ABC),
    "names on both sides": (NAMED, ABC),
    "a corner": ("to \\ from" + NAMED, ABC),
    "no corner": (NAMED[1:], ABC),
    "offset": ("\n" + "".join(f",,{line}\n" for line in NAMED.split()), ABC),
    "another case": (",a,b,c\n" + beside("ABC"), ABC),
    "rows in another order": (",a,b,c\nc,0,0.75,0.9\na,0,0.25,12.5\nb,0.5,0.1,0", ABC),
    "columns reversed": ("c,b,a,stage\n12.5,0.25,0,a\n0,0.1,0.5,b\n0.9,0.75,0,c", ABC),
    "ages": (",0,1,2\n" + beside("012"), ["0", "1", "2"]),
    "a plus group": ("age,1,2,3+\n" + beside(["1", "2", "3+"]), ["1", "2", "3+"]),
    "ages and a word": (",0,1,adult\n" + beside(["0", "1", "adult"]), ["0", "1", "adult"]),
    "row numbers": (",a,b,c\n" + beside("123"), ABC),
    "a column of notes": (",a,b,c,method\n" + beside(ABC, after=",tags"), ABC),
    "an empty column of notes": (",a,b,c,Notes\n" + beside(ABC, after=","), ABC),
    "totals": (",a,b,c,Total\n" + beside(ABC, after=",9") + "Total,0.5,1.1,13.4,15", ABC),
    "units": (",a,b,c\n-,-,-,-\n" + beside(ABC), ABC),
    "R's dots": (",a.1,b,c\n" + beside(["a 1", "b", "c"]), ["a.1", "b", "c"]),
    "a result below": (NAMED + "\nlambda,2.1", ABC),
}


@pytest.mark.parametrize("name", SAME)
def test_a_messy_file_reads_like_the_clean_one(name):
    text, stages = SAME[name]
    assert plain(read.matrix(csv(text))) == [A, stages]


@pytest.mark.parametrize(
    "stages",
    [
        ["<script>alert(1)</script>", "$x^$", "=1+1"],
        ["#1", "Source pool", "Mean size"],
        ["Age 0", "Age 1", "Age 2+"],
        ["0-1", "2-5", "6+"],
    ],
)
def test_odd_names_stay_as_they_are(stages):
    top = ",".join(stages) + "\n"
    for text in (f",{top}{beside(stages)}", top + BARE, beside(stages)):
        assert plain(read.matrix(csv(text))) == [A, stages]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,2\n0.5,0,0", "not square: it has 2 rows (1 to 2) and 3 columns (A to C)"),
        (NAMED.replace("c,0,0.75,0.9\n", ""), "not square: it has 2 rows"),
        ("a,b,c\n0,2\n0.5,0", "not square"),
        ("0,1,2\n" + BARE, 'pass names="top"'),
        ("0,1,2,3\n" + beside("123"), "row 1, column A: the first row and column could be"),
        (beside("123"), 'pass names="left"'),
        (BARE + "0.5\n", "not square: it has 4 rows"),
        (BARE.replace("0.1,0", "0,1,0"), "row 2, column D: the matrix is not square"),
        (BARE.replace("0.1,0", "0.1"), "row 2, column C: the cell is empty"),
        (NAMED.replace("0.1", "O.1"), 'row 3, column C ("b"): "O.1" is not a number'),
        (NAMED.replace("0,0.75,0.9", "x,y,z"), 'row 4, column B ("a"): "x" is not a number'),
        (NAMED.replace("0.1", "-0.1"), '"-0.1" is negative'),
        ("0;1,234\n1;0", 'row 1, column B: "1,234" could be'),
        (",a,b,c\n" + beside("abd"), 'row 4, column A: the stage "d" is not among the columns'),
        ("a,b,A\n" + BARE, 'the stage "A" is repeated'),
        ("a,,c\n" + BARE, "row 1, column B: this stage has no name"),
        (TRANSPOSED, "row 1, column A: the matrix looks transposed"),
        ("From/To" + NAMED, 'looks transposed: its corner reads "From/To"'),
        ("age,lx,mx\n0,1,0\n1,0.5,1\n2,0.1,3", "Read the file with read.life_table"),
        ("only words\nhere", "there are no rows of numbers"),
    ],
)
def test_a_wrong_or_ambiguous_file_is_refused(text, message):
    assert message in refusal(read.matrix, text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TRANSPOSED, {"from_stage": "rows"}),
        ("From/To" + NAMED, {"from_stage": "columns"}),
        ("0,1,2\n" + BARE, {"names": "top"}),
        (beside("123"), {"names": "left"}),
        ("9,1,2,3\n" + beside("123"), {"names": "both"}),
        (",a,b,c\n" + beside("xyz"), {"names": "both"}),
        ("A,title,here\n" + BARE, {"names": "none"}),
        (",0.25,12.5\n0.5,0.1\n,0.75,0.9", {"missing_as_zero": True}),
        ("x,0.25,12.5\n0.5,0.1,x\nx,0.75,0.9", {"missing": ["x"], "missing_as_zero": True}),
        (",a,b,c,n\n" + beside(ABC, after=",40"), {"cells": "A1:D4"}),
    ],
)
def test_an_option_settles_the_doubt(text, options):
    assert read.matrix(csv(text), **options).values.tolist() == A


def test_a_sparse_matrix_keeps_its_empty_rows_and_columns():
    text = ",a,b,c\na,,6,\nb,0.5,,\nc,,,\n"
    values = read.matrix(csv(text), missing_as_zero=True).values
    assert values.tolist() == [[0, 6, 0], [0.5, 0, 0], [0, 0, 0]]


def test_the_smallest_matrices():
    assert plain(read.matrix(csv("1.05"))) == [[[1.05]], ["1"]]
    assert plain(read.matrix(csv(",all\nall,1.05"))) == [[[1.05]], ["all"]]
    assert plain(read.matrix(csv(",0,1+\n0,0,2\n1+,0.5,0.8"))) == [
        [[0, 2], [0.5, 0.8]],
        ["0", "1+"],
    ]


def test_ages_stored_as_numbers_name_the_stages():
    rows = [[None, 1, 2, 3], *([age, *row] for age, row in enumerate(A, start=1))]
    assert plain(read.matrix(xlsx(rows))) == [A, NUMBERED]


@pytest.mark.parametrize("option", ["names", "from_stage"])
def test_an_unknown_choice_is_refused(option):
    with pytest.raises(ValueError, match=f"^{option} is 'row'"):
        read.matrix(csv(BARE), **{option: "row"})


def test_the_killer_whale_gives_the_published_rate_and_is_noticed_when_transposed():
    values = read.matrix(read.example("killer-whale.csv")).values
    assert matrix.growth_rate(values) == pytest.approx(1.025441, abs=5e-7)
    assert "looks transposed" in refusal(read.matrix, xlsx(values.T.tolist()))


@pytest.mark.parametrize(("first", "second", "code"), [(0, 1, "0"), (8, 9, "9"), (1, 2, "ND")])
def test_a_stages_number_is_never_a_code_for_a_missing_entry(first, second, code):
    file = csv(f",{first},{second}\n{first},{code},3\n{second},0.5,0.8")
    found = read.matrix(file, missing=[code], missing_as_zero=True)
    assert plain(found) == [[[0, 3], [0.5, 0.8]], [str(first), str(second)]]


def test_published_matrices_are_read_exactly_and_most_transposes_are_noticed(shared):
    path = shared / "data" / "comadre" / "comadre_entries.csv"
    entries = np.genfromtxt(path, delimiter=",", skip_header=1, usecols=range(4))
    queried, noticed = [], []
    for identifier in np.unique(entries[:, 0]):
        row, column, value = entries[entries[:, 0] == identifier, 1:].T
        values = np.zeros((int(max(*row, *column)),) * 2)
        values[row.astype(int) - 1, column.astype(int) - 1] = value
        if np.isfinite(values).all():
            file = written(values)
            assert read.matrix(file, from_stage="columns").values.tolist() == values.tolist()
            queried.append(looks_transposed(file))
            noticed.append(looks_transposed(written(values.T)))
    assert len(queried) > 400
    assert np.mean(queried) < 0.01
    assert np.mean(noticed) > 0.9


def written(values):
    return csv("\n".join(",".join(map(repr, row)) for row in values.tolist()))


def looks_transposed(file):
    try:
        read.matrix(file)
    except read.ReadError as error:
        return "looks transposed" in str(error)
    return False
