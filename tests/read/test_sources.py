"""Open files and DataFrames."""

import gzip
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from tests.read.samples import plain, refusal, xlsx
from vitalrates import read

TEXT = "year,catch,port\n2001,10,Güímar\n2002,12.5,Vigo\n"
EXPECTED = [[2001, 2002], [10, 12.5]]
KILLS = pd.DataFrame({"year": [2001, 2002], "catch": [10, 12.5]})
A = [[0, 2], [0.5, 0.8]]
NAMED = pd.DataFrame(A, index=["J", "A"], columns=["J", "A"])


@pytest.mark.parametrize("options", [{"mode": "rb"}, {"encoding": "utf-16"}])
def test_an_open_file_is_read_under_its_name_and_left_open(tmp_path, options):
    (tmp_path / "kills.csv").write_text(TEXT, "utf-16")
    with open(tmp_path / "kills.csv", **options) as stream:
        first, again = read.series(stream), read.series(stream)
        assert not stream.closed
    assert plain(first) == plain(again) == EXPECTED
    assert first.source == "kills.csv"


def test_streams_in_memory():
    written = io.StringIO()
    written.write(TEXT)
    zipped = gzip.open(io.BytesIO(gzip.compress(TEXT.encode())))  # noqa: SIM115
    workbook = io.BytesIO(xlsx([list(KILLS), *KILLS.to_numpy().tolist()]).content)
    for stream in (io.StringIO(TEXT), written, zipped, workbook):
        assert plain(read.series(stream, encoding="cp1252")) == EXPECTED


def test_a_file_in_memory_may_hold_text():
    assert plain(read.series(read.File("kills.csv", TEXT), encoding="utf-16")) == EXPECTED


def test_what_cannot_be_read_is_named():
    assert 'Open it with "rb"' in refusal(
        read.series, io.TextIOWrapper(io.BytesIO(xlsx([[1]]).content), "utf-8")
    )
    assert "the limit is 20 MB" in refusal(read.series, io.BytesIO(bytes(21 * 2**20)))
    assert "the file is empty" in refusal(read.series, io.StringIO())
    assert "DataFrame: this is no workbook" in refusal(read.series, KILLS, sheet="Kills")
    with pytest.raises(TypeError, match="path is a list"):
        read.series([2001, 10])


@pytest.mark.parametrize(
    "frame",
    [
        KILLS,
        KILLS.set_index("year"),
        KILLS.groupby("year")["catch"].sum(),
        KILLS.set_axis([7, 3]),
        pd.Series([10, 12.5], index=[2001, 2002]),
        KILLS.convert_dtypes(),
        KILLS.astype({"catch": "float32", "year": "category"}),
        KILLS.assign(year=pd.to_datetime(["2001-06-30", "2002-06-30"])),
        KILLS.assign(fleet="A").set_index(["fleet", "year"]),
        KILLS.set_axis([0, 1], axis=1),
        pd.read_csv(io.StringIO("2001,10\n2002,12.5")),
    ],
)
def test_a_dataframe_reads_like_its_file(frame):
    assert plain(read.series(frame)) == EXPECTED


@pytest.mark.parametrize("missing", [np.nan, None, pd.NA])
def test_a_missing_value_in_a_dataframe_is_an_empty_cell(missing):
    frame = KILLS.assign(catch=[10, missing])
    assert refusal(read.series, frame).startswith(
        'DataFrame, row 3, column B ("catch"): the cell is'
    )
    assert read.series(frame, missing_as_zero=True).values.tolist() == [10, 0]


@pytest.mark.parametrize(
    ("frame", "stages"),
    [
        (NAMED, ["J", "A"]),
        (NAMED.loc[["A", "J"]], ["J", "A"]),
        (NAMED[["A", "J"]], ["J", "A"]),
        (NAMED.reset_index(), ["J", "A"]),
        (NAMED.reset_index(drop=True), ["J", "A"]),
        (NAMED.set_axis([0, 1], axis=1), ["J", "A"]),
        (pd.DataFrame(A), ["1", "2"]),
        (pd.DataFrame(A).iloc[::-1], ["0", "1"]),
        (pd.DataFrame(A, columns=[1, 2]), ["1", "2"]),
        (pd.DataFrame(A, index=[5, 1], columns=[5, 1]).loc[[1, 5]], ["5", "1"]),
    ],
)
def test_a_dataframes_labels_place_a_matrixs_entries(frame, stages):
    assert plain(read.matrix(frame)) == [A, stages]


def test_the_readers_never_import_pandas():
    code = "import sys; from vitalrates import read; read.series(read.example('kills.csv'))"
    subprocess.run(
        [sys.executable, "-c", f"{code}; assert 'pandas' not in sys.modules"], check=True
    )
