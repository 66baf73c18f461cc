"""Encodings, workbooks and limits, which every reader shares."""

import datetime
import re
import struct
from pathlib import Path

import pytest

from tests.read.samples import csv, edited, ods, plain, refusal, xls, xlsx
from vitalrates import read

ROWS = [["year", "catch"], [1959, 1200.5], [1960, 30]]
EXPECTED = [[1959, 1960], [1200.5, 30]]

EVERY_WORKBOOK = pytest.mark.parametrize("workbook", [xlsx, xls, ods])


def named(first, second):
    return f";{first};{second}\n{first};0;2\n{second};0,5;0,8\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, line_end):
    file = csv(named("Jährling", "Âgé – 2 €").replace("\n", line_end), encoding)
    assert plain(read.matrix(file)) == [[[0, 2], [0.5, 0.8]], ["Jährling", "Âgé – 2 €"]]


@pytest.mark.parametrize(
    ("encoding", "stages"),
    [
        ("cp1250", ["Młode", "Dorosłe"]),
        ("cp1251", ["Молодые", "Взрослые"]),
        ("cp1253", ["Νεαρά", "Ενήλικα"]),
        ("cp932", ["幼体", "成体"]),
        ("gbk", ["幼年", "成年"]),
    ],
)
def test_another_code_page_is_asked_for_only_where_it_matters(encoding, stages):
    file = csv(named(*stages), encoding)
    assert 'pass encoding="' in refusal(read.matrix, file)
    assert read.matrix(file, encoding=encoding).stages == stages
    text = f"{stages[0]}\nyear;catch;note\n1959;1200,5;{stages[1]}\n1960;30;"
    assert plain(read.series(csv(text, encoding))) == EXPECTED


def test_one_stray_byte_does_not_spoil_the_rest():
    content = "Jährling,Âgé,".encode() + "Bébé".encode("cp1252") + b"\n0,1,2\n1,0,0\n0,1,0"
    assert read.matrix(read.File("m.csv", content)).stages == ["Jährling", "Âgé", "Bébé"]


def test_a_wrong_encoding_is_named():
    file = csv("year,catch\n1959,1,é", "cp1252")
    assert "row 2: the text is not valid utf-8" in refusal(read.series, file, encoding="utf-8")
    with pytest.raises(ValueError, match="^encoding is 'klingon'"):
        read.series(file, encoding="klingon")


def test_the_content_decides_the_format_and_any_path_will_do(tmp_path):
    path = tmp_path / "kills (copy).CSV"
    path.write_bytes(xlsx(ROWS).content)
    assert plain(read.series(path)) == plain(read.series(str(path))) == EXPECTED
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        read.series(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match='"trout.csv"'):
        read.example("salmon.csv")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(50), "an old .xls workbook"),
        (b"PK\x03\x04 cut short", "a damaged workbook"),
        (bytes(range(256)) * 4, "not text"),
        (b'year,catch\n1959,"' + b"x" * 200_000, "row 2: a cell is far too long"),
    ],
    ids=["xls", "zip", "binary", "quote"],
)
def test_other_kinds_of_file_are_named(content, message):
    assert message in refusal(read.series, read.File("file", content))


@pytest.mark.parametrize(
    "rows",
    [
        [["year", "catch"], ["1959", " 1.200,5 "], ["1960", 30]],
        [ROWS[0], [datetime.date(1959, 1, 1), 1200.5], [datetime.datetime(1960, 12, 31, 9), 30]],
        [["Kills"], [], *([None, *row] for row in ROWS), [None, "Total", "=SUM(C4:C5)"]],
        [[*ROWS[0], "twice"], [*ROWS[1], "=2*B2"], [*ROWS[2], True, "a remark"]],
    ],
    ids=["text", "dates", "offset with a total", "other columns"],
)
@EVERY_WORKBOOK
def test_workbooks_as_people_save_them(workbook, rows):
    assert plain(read.series(workbook(rows))) == EXPECTED


@pytest.mark.parametrize("size", [b"A1:A1", b"A1:XFD1048576"])
def test_a_false_dimension_is_ignored(size):
    assert plain(read.series(edited(xlsx(ROWS), b"A1:B3", size))) == EXPECTED


def test_a_formula_needs_its_saved_result():
    unsaved = xlsx([*ROWS[:2], [1960, "=10*3"]])
    message = 'data.xlsx, sheet "Data", row 3, column B ("catch"): the cell holds a formula'
    assert refusal(read.series, unsaved, missing_as_zero=True).startswith(message)
    assert plain(read.series(edited(unsaved, b"<v />", b"<v>30</v>"))) == EXPECTED
    placeholder = edited(unsaved, b"<v />", b"<v>0</v>")
    assert refusal(read.series, placeholder).startswith(message)
    calculated = edited(placeholder, b'fullCalcOnLoad="1"', b"", part="xl/workbook.xml")
    assert read.series(calculated).values.tolist() == [1200.5, 0]
    assert "row 4" in refusal(read.series, xlsx([*ROWS, ["=A3+1", "=B3"]]))


@pytest.mark.parametrize(
    ("value", "message"),
    [(True, '"True" is not a number'), (datetime.date(2024, 5, 1), "is a date"), ("#N/A", "#N/A")],
)
@EVERY_WORKBOOK
def test_a_cell_of_another_type_is_not_a_number(workbook, value, message):
    assert message in refusal(read.series, workbook([*ROWS, [1961, value]]))


@EVERY_WORKBOOK
def test_an_error_in_a_cell_is_never_taken_as_zero(workbook):
    message = refusal(read.series, workbook([*ROWS, [1961, "#DIV/0!"]]), missing_as_zero=True)
    assert 'sheet "Data", row 4, column B ("catch"): "#DIV/0!" is not a number' in message


def test_an_ods_file_has_repeats_comments_and_limits():
    def changed(old, new):
        return edited(ods([[0.5], [None, "=1/2"]]), old, new, part="content.xml")

    twice = changed(b"<table:table-cell ", b'<table:table-cell table:number-columns-repeated="2" ')
    assert "row 2, column B: the cell holds a formula" in refusal(
        read.matrix, twice, missing_as_zero=True
    )
    comment = b"<office:annotation><text:p>ask Ann</text:p></office:annotation><text:p>catch"
    assert (
        plain(read.series(edited(ods(ROWS), b"<text:p>catch", comment, "content.xml"))) == EXPECTED
    )
    tall = changed(
        b"<table:table-row>", b'<table:table-row table:number-rows-repeated="999999999">'
    )
    assert "the limit is 100,000" in refusal(read.matrix, tall)
    wide = changed(
        b"<table:table-cell ", b'<table:table-cell table:number-columns-repeated="999999999" '
    )
    assert "damaged" in refusal(read.matrix, wide)


@EVERY_WORKBOOK
def test_each_reader_finds_its_own_sheet(workbook):
    book = workbook(
        About=[["Read me"]],
        Life=[["age", "lx", "mx"], [0, 1, 0], [1, 0.5, 3]],
        Matrix=[[0, 2], [0.5, 0]],
        Kills=ROWS,
        Old=ROWS[:2],
        hidden=["Old"],
    )
    assert read.life_table(book).mx.tolist() == [0, 3]
    assert read.matrix(book).values.tolist() == [[0, 2], [0.5, 0]]
    assert plain(read.series(book)) == EXPECTED
    assert read.series(book).notes == ('Used the sheet "Kills", by its contents.',)
    assert read.series(book, sheet="old").year.tolist() == [1959]


def test_a_choice_of_sheets_is_left_to_the_caller():
    book = xlsx(North=ROWS, South=ROWS)
    assert 'each of the sheets "North" and "South"' in refusal(read.series, book)
    assert "none of the sheets" in refusal(read.life_table, book)
    assert 'there is no sheet "East"' in refusal(read.series, book, sheet="East")
    assert "has no sheets" in refusal(read.series, "year,catch\n1959,1", sheet="North")


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as stream:
        stream.truncate(20 * 2**20 + 1)
    assert refusal(read.series, path) == "large.csv: the file is too large; the limit is 20 MB"


def test_the_row_limit_is_exact():
    text = "year,catch\n" + "".join(f"{year},1\n" for year in range(100_000))
    assert read.series(csv(text)).year.size == 100_000
    assert "the limit is 100,000" in refusal(read.series, text + "100000,1")
    gap = "year,catch\n1,1\n999999999,1"
    assert "the limit is 100,000" in refusal(read.series, gap, missing_as_zero=True)


@pytest.mark.parametrize(
    "text", ["0," * 2001, "0," * 9000, "0,0\n" * 2001, "0,0\n" * 9000], ids=len
)
def test_a_matrix_past_the_limit_is_refused(text):
    assert "the limit is 2,000" in refusal(read.matrix, text)


def test_a_small_workbook_that_unpacks_to_a_huge_one_is_refused():
    swollen = edited(xlsx(ROWS), b"<sheetData>", b" " * (101 * 2**20) + b"<sheetData>")
    assert len(swollen.content) < 2**20
    assert "unpacks to 101 MB; the limit is 100 MB" in refusal(read.series, swollen)
    # The same archive, with its directory understating the size.
    content = bytearray(swollen.content)
    size_field = content.rindex(b"xl/worksheets/sheet1.xml") - 22
    struct.pack_into("<I", content, size_field, 1000)
    assert "damaged" in refusal(read.series, swollen._replace(content=bytes(content)))


def test_cells_scattered_to_the_edge_of_a_sheet_are_refused():
    far = edited(xlsx(ROWS), b"</sheetData>", b'<row r="999999999"/></sheetData>')
    assert "spreads over too many cells" in refusal(read.series, far)


def test_xml_entities_are_not_expanded():
    doctype = b'<!DOCTYPE worksheet [<!ENTITY a "aaaa">]><worksheet'
    assert "damaged" in refusal(read.series, edited(xlsx(ROWS), b"<worksheet", doctype))


def test_a_stage_imports_no_later_one():
    order = ["cells", "bytes", "ods", "workbook", "grid", "words", "table"]
    order += ["groups", "spills", "columns", "numbers", "rivals"]
    for place, name in enumerate(order):
        source = Path(read.__file__).with_name(f"_{name}.py").read_text(encoding="utf-8")
        assert set(re.findall(r"vitalrates\.read(?:\.| import )_(\w+)", source)) <= {*order[:place]}
