"""From an .xlsx workbook to the cells of the sheet that holds the table."""

import datetime
import warnings
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

import openpyxl

from fpdc_edu.messages import Message, named, notice, quoted
from fpdc_edu.tables.cells import StoredNumber, is_number, tidy
from fpdc_edu.tables.errors import TableError, check_size
from fpdc_edu.tables.table import Grid


def read_sheet(content: bytes, sheet: str | None) -> tuple[Grid, list[Message]]:
    """The sheet's cells, and a notice if it was chosen from several."""
    try:
        with ZipFile(BytesIO(content)) as archive:
            size = sum(part.file_size for part in archive.infolist())
        check_size(size=size, of="Unpacked, the workbook")
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it would lose on saving. We never save.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
            with closing(book):
                chosen = _named(book.worksheets, sheet) if sheet else _with_table(book.worksheets)
                grid = Grid.of(_rows(chosen), None)
    except TableError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib, XML or openpyxl.
        fact = "The file is damaged, or is not an .xlsx workbook: save it again as .xlsx or CSV"
        raise TableError(fact) from error
    guessed = not sheet and len(book.worksheets) > 1
    return grid, [notice(f"Read the sheet {quoted(chosen.title)}")] * guessed


def _named(sheets: list[Any], name: str) -> Any:
    for sheet in sheets:
        if tidy(sheet.title).casefold() == tidy(name).casefold():
            return sheet
    titles = named([sheet.title for sheet in sheets])
    raise TableError(f"There is no sheet {quoted(name)}: the workbook has {titles}")


def _with_table(sheets: list[Any]) -> Any:
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    numeric_rows = {
        sheet: sum(any(map(is_number, filter(None, row))) for row in islice(_rows(sheet), 100))
        for sheet in visible
    }
    tables = [sheet.title for sheet, count in numeric_rows.items() if count > 2]
    if len(tables) > 1:
        fact = f"The sheets {named(tables)} each hold numbers"
        raise TableError(fact, "sheet", *tables[:2], purpose="to choose one")
    return max(visible, key=numeric_rows.__getitem__)


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
    for values in sheet.iter_rows(values_only=True):
        row = list(map(_text, values))
        while row and not row[-1]:  # Formatting alone makes a cell exist.
            row.pop()
        yield row


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return StoredNumber(value)
        case datetime.datetime():
            return str(value).removesuffix(" 00:00:00")
    return str(value)
