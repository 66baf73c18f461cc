"""The sheets of an xlsx, xls or ods workbook as rows of cells, for the grid stage.

python-calamine 0.11 reads all three, but gives an empty cell for an error or an uncalculated
formula, which ``missing_as_zero=True`` would turn into 0.
"""

import contextlib
import datetime
import io
import numbers
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from vitalrates.read._bytes import MEGABYTE, File
from vitalrates.read._cells import UNSAVED_FORMULA, Cell, Percentage, ReadError, listed, named, tidy
from vitalrates.read._ods import ods_sheets

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_MEGABYTES = 100  # Once unpacked.
_MAX_CELLS = 10_000_000
_LAST_ROW_OF_A_SHEET = 1_048_576
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_PERCENT_FORMAT = re.compile(r'[^"%]*(?<!\\)%')  # A quoted or escaped sign is only a label.
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_Sheet = tuple[str, bool, Iterator[list[Any]]]  # Its title, whether it is visible, and its rows.


def workbook_rows(file: File, wanted: str | None) -> Iterator[tuple[str, int, list[Cell]]]:
    """Yield (title, row number, cells) from the sheet that is wanted, or every visible one."""
    try:
        # openpyxl warns of the styles and extensions that it skips; none of them is a value.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            seen = 0
            for title, _, rows in _sheets(file, wanted):
                for number, values in enumerate(rows, start=1):
                    seen += len(values) or 1
                    if seen > _MAX_CELLS or number > _LAST_ROW_OF_A_SHEET:
                        cause = f"spreads over too many cells; the limit is {_MAX_CELLS:,}"
                        raise ReadError(f"{file.name}: the workbook {cause}. Save the table as CSV")
                    while values and values[-1] in (None, ""):
                        values.pop()
                    if values:
                        yield title, number, list(map(as_cell, values))
    except ReadError:
        raise
    except Exception as fault:  # A damaged file can fail anywhere in the zip and XML parsers.
        cause = "this is a damaged workbook, or has a password, or is an old .xls workbook"
        remedy = "Open it in a spreadsheet and save it as xlsx or CSV"
        raise ReadError(f"{file.name}: {cause} ({type(fault).__name__}). {remedy}") from fault


def _sheets(file: File, wanted: str | None) -> list[_Sheet]:
    if file.content.startswith(OLD_EXCEL):
        sheets = list(_xls(file.content))
    else:
        archive = zipfile.ZipFile(io.BytesIO(unpacked := _unpacked(file)))
        is_ods = "content.xml" in archive.namelist()
        sheets = list(ods_sheets(archive.open("content.xml")) if is_ods else _xlsx(unpacked))
    if wanted is None:
        return [(title, visible, rows) for title, visible, rows in sheets if visible]
    if found := [one for one in sheets if tidy(one[0]).casefold() == tidy(str(wanted)).casefold()]:
        return found[:1]
    titles = listed(named(title) for title, _, _ in sheets)
    raise ReadError(f"{file.name}: there is no sheet {named(str(wanted))}, only {titles}")


def _unpacked(file: File) -> bytes:
    """Return the archive uncompressed, never expanding a part beyond its declared size."""
    unpacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file.content)) as source, zipfile.ZipFile(unpacked, "w") as out:
        size = sum(part.file_size for part in source.infolist())
        if size > _MOST_MEGABYTES * MEGABYTE:
            cause = f"unpacks to {size / MEGABYTE:,.0f} MB; the limit is {_MOST_MEGABYTES} MB"
            raise ReadError(f"{file.name}: the workbook {cause}. Save the one sheet as CSV")
        for part in source.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("a workbook is stored or deflated")
            with source.open(part) as packed:
                out.writestr(part.filename, packed.read(part.file_size))
    return unpacked.getvalue()


def _xlsx(archive: bytes) -> Iterator[_Sheet]:
    from openpyxl import load_workbook

    def load(**options: bool) -> Any:
        return load_workbook(io.BytesIO(archive), read_only=True, keep_links=False, **options)

    def cells(sheet: Any) -> Any:
        # The size that a sheet declares is often false, and openpyxl would cut or pad to it.
        sheet.reset_dimensions()
        return sheet.iter_rows()

    def rows(sheet: Any) -> Iterator[list[Any]]:
        written = cells(formulas[sheet.title]) if formulas else ()
        for row, sources in zip_longest(cells(sheet), written, fillvalue=()):
            values = list(map(_shown, row))
            for i, source in enumerate(sources):
                if source.data_type == "f" and values[i] in unsaved and row[i].data_type != "str":
                    values[i] = UNSAVED_FORMULA
            yield values

    # openpyxl gives a formula or its saved result, never both at once.
    formulas = load(data_only=False) if _FORMULA.search(archive) else None
    # Some programs save 0 for every formula and ask the spreadsheet to work them out.
    unsaved = (None, 0) if _NEVER_CALCULATED.search(archive) else (None,)
    for sheet in load(data_only=True).worksheets:
        yield sheet.title, sheet.sheet_state == "visible", rows(sheet)


def _xls(content: bytes) -> Iterator[_Sheet]:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            with contextlib.suppress(OverflowError):
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            return "#VALUE!"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    book = xlrd.open_workbook(file_contents=content, ragged_rows=True, logfile=io.StringIO())
    for sheet in book.sheets():
        yield sheet.name, not sheet.visibility, (list(map(value, row)) for row in sheet.get_rows())


def _shown(cell: Any) -> Any:
    percent = type(cell.value) in (int, float) and _PERCENT_FORMAT.match(cell.number_format)
    return Percentage(cell.value) if percent else cell.value


def as_cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return value if isinstance(value, Percentage) else float(value)
    return tidy(str(value))
