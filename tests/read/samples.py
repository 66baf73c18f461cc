"""Files made in memory."""

import ast
import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, style, table
from odf import text as odf_text

from vitalrates import read


def csv(text, encoding="utf-8"):
    return read.File("data.csv", text.encode(encoding))


def xlsx(rows=None, /, hidden=(), **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, content in (sheets or {"Data": rows}).items():
        sheet = workbook.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in content:
            sheet.append(row)
    saved = io.BytesIO()
    workbook.save(saved)
    return read.File("data.xlsx", saved.getvalue())


def edited(file, old, new, part="xl/worksheets/sheet1.xml"):
    """The workbook with one change to its XML, as another program might have written it."""
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(file.content)) as source,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            content = source.read(name)
            copy.writestr(name, content.replace(old, new, 1) if name == part else content)
    return file._replace(content=saved.getvalue())


def plain(result):
    return [part if isinstance(part, list) else part.tolist() for part in result]


def refusal(reader, file, **options):
    with pytest.raises(read.ReadError) as caught:
        reader(csv(file) if isinstance(file, str) else file, **options)
    return str(caught.value)


def remedies(message):
    """Each option that a message spells out, as a reader would paste it into the call."""
    value = r""""(?:[^"\\]|\\.)*"|\[".*?"\]|\{.*?\}|True|False|\d+"""
    found = re.findall(rf"\b([a-z_]+)=({value})", message)
    return [{name: ast.literal_eval(text)} for name, text in found if '"..."' not in text]


def followed(reader, file, options, steps=()):
    """Yield (remedies, result) for each chain of remedies that the messages offer and that ends."""
    try:
        yield steps, reader(file, **options)
    except read.ReadError as error:
        assert len(steps) < 8, f"the advice goes on and on: {steps}"
        for remedy in remedies(str(error)):
            assert options | remedy != options, f"{remedy} was passed already: {error}"
            yield from followed(reader, file, options | remedy, (*steps, remedy))


def xls(rows=None, /, hidden=(), **sheets):
    workbook = xlwt.Workbook()
    dated = xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for title, content in (sheets or {"Data": rows}).items():
        sheet = workbook.add_sheet(title)
        sheet.visibility = int(title in hidden)
        for number, row in enumerate(content):
            for column, value in enumerate(row):
                if value == "#DIV/0!":
                    sheet.row(number).set_cell_error(column, value)
                elif isinstance(value, datetime.date):
                    sheet.write(number, column, value, dated)
                elif value is not None:
                    sheet.write(number, column, value)
    saved = io.BytesIO()
    workbook.save(saved)
    return read.File("data.xls", saved.getvalue())


def ods(rows=None, /, hidden=(), **sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    unseen = style.Style(name="unseen", family="table")
    unseen.addElement(style.TableProperties(display="false"))
    document.automaticstyles.addElement(unseen)
    for title, content in (sheets or {"Data": rows}).items():
        sheet = table.Table(name=title, **({"stylename": unseen} if title in hidden else {}))
        for row in content:
            sheet.addElement(line := table.TableRow())
            for value in row:
                line.addElement(_ods_cell(value))
            line.addElement(table.TableCell(numbercolumnsrepeated=16_384 - len(row)))
        # LibreOffice pads a formatted sheet to its edge.
        sheet.addElement(line := table.TableRow(numberrowsrepeated=1_048_576 - len(content)))
        line.addElement(table.TableCell(numbercolumnsrepeated=16_384))
        document.spreadsheet.addElement(sheet)
    saved = io.BytesIO()
    document.write(saved)
    return read.File("data.ods", saved.getvalue())


def _ods_cell(value):
    if value is None or str(value).startswith("="):
        return table.TableCell(**({"formula": f"of:{value}"} if value else {}))
    if value == "#DIV/0!":
        cell = table.TableCell(formula="of:=1/0", valuetype="float", value=0)
    elif isinstance(value, datetime.date):
        cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif isinstance(value, bool):
        cell = table.TableCell(valuetype="boolean", booleanvalue=value)
    elif isinstance(value, str):
        cell = table.TableCell(valuetype="string")
    else:
        cell, value = table.TableCell(valuetype="float", value=value), f"{value:.0f}"
    cell.addElement(odf_text.P(text=str(value)))
    return cell
