"""Read life tables, projection matrices, kill histories and surveys from text files and workbooks.

Each reader takes a path, an open file, a pandas DataFrame or a :class:`File`. The file may be CSV,
TSV, xlsx, xls or ods.

A file may have a title, notes, empty rows and other columns, in any usual encoding and style of
number. Each result's ``source`` names the file, and its ``notes`` list what was skipped or
converted. A file that is wrong or ambiguous raises :class:`ReadError`, a ``ValueError`` that names
the file, the row, the column, the cause and any option that settles it. Every reader has these
options:

``missing``
    The codes that stand for a missing value, such as ``["-1", "ND"]``. ``"-1"`` covers -1.0 too.
``decimal``
    ``"."`` or ``","``, for a file in which "1,234" could be either number.
``sheet``
    The title of a workbook's sheet, when several could hold the table.
``cells``
    The part to read, header included: a range such as ``"B3:F7"``, or rows, ``"3:7,9:12"``.
``encoding``
    A text file's encoding, such as ``"cp1251"``.

The readers of life tables, series and surveys name a column by its header or as ``"column C"``, and
keep the rows that match ``where={"stock": "cod", "fleet": ["A", "B"]}``. With ``fill_down=True`` an
empty label repeats the one above, and with ``transposed=True`` the headers run down the side.

The limits are 20 MB (100 MB for a workbook once unpacked), 100,000 rows and 2,000 stages.
"""

from vitalrates.read._bytes import File, example
from vitalrates.read._cells import ReadError
from vitalrates.read._life_table import LifeTable, life_table
from vitalrates.read._matrix import Matrix, matrix
from vitalrates.read._series import Series, series
from vitalrates.read._survey import Estimates, survey

__all__ = [
    "Estimates",
    "File",
    "LifeTable",
    "Matrix",
    "ReadError",
    "Series",
    "example",
    "life_table",
    "matrix",
    "series",
    "survey",
]
