"""From a path, an upload or a data frame to cells. Content decides the format, not the name."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from fpdc_edu.datasets.source import Lines
from fpdc_edu.tables.arff import is_arff, read_arff
from fpdc_edu.tables.decoding import decode
from fpdc_edu.tables.delimited import cleaned, split
from fpdc_edu.tables.errors import MAX_BYTES, TableError, check_size
from fpdc_edu.tables.frames import is_frame, read_frame
from fpdc_edu.tables.layout import MORE_HEADINGS, find_table, summaries_and_headers
from fpdc_edu.tables.table import Table, arrays_of
from fpdc_edu.tables.values import DecimalMarks
from fpdc_edu.tables.workbook import read_sheet

File = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO | pd.DataFrame

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "compressed",
    b"%PDF": "a PDF",
}
OPENING = 250
"""The lines that settle a long file's layout. The header is sought in the first 200."""
_GAPS = ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "?"]
# Numbers and gaps between bars. Zeros in front mark a code, which stays text.
_PLAIN = re.compile(rf"(?:(?:(?!0\d)[-+\d.,eE]+|{'|'.join(map(re.escape, _GAPS))})\|)*")


def path_of(file: File) -> Path | None:
    """Where the file lies on this machine, if anywhere."""
    if isinstance(file, str | os.PathLike):
        return Path(file).expanduser()
    name = None if is_frame(file) else getattr(file, "name", None)
    return Path(name) if isinstance(name, str) and Path(name).is_file() else None


def load(
    file: File,
    label: str | None,
    *,
    sheet: str | None,
    header_row: int | None,
    separator: str | None,
    decimal: str | None,
    encoding: str | None,
) -> Table:
    if is_frame(file):
        _refuse_for("A data frame", sheet=sheet, header_row=header_row, separator=separator)
        n, width = np.shape(file)  # type: ignore[arg-type]
        check_size(cells=n * width, columns=width)
        return read_frame(file)
    content = _content(file)
    check_size(size=len(content))
    for signature, kind in _UNREADABLE.items():
        if content.startswith(signature):
            raise TableError(f"The file is {kind}: save the table as a plain .xlsx or CSV file")
    if content.startswith(b"PK\x03\x04"):
        grid, notices = read_sheet(content, sheet)
        table = find_table(grid, header_row, label)
    elif sheet is not None:
        raise TableError(f"There is no sheet {sheet!r}: the file is text, not a workbook")
    else:
        text, notices = decode(content, encoding)
        if is_arff(text):
            _refuse_for("An ARFF file", header_row=header_row)
            table = read_arff(text)
        else:
            text, separator = cleaned(text, separator)
            long = _long_table(text, label, header_row, separator, decimal)
            table = long or find_table(split(text, separator, header_row), header_row, label)
    return replace(table, notices=notices + table.notices)


def _long_table(
    text: str, label: str | None, header_row: int | None, separator: str | None, decimal: str | None
) -> Table | None:
    """The table, with its layout from the opening lines and its numbers from pandas' parser.

    None unless the file is long and has one row on each line, with no comment or extra cell.
    """
    *head, rest = text.split("\n", OPENING)
    if len(head) < OPENING or not rest.strip() or "\x00" in rest:
        return None
    try:
        grid = split("\n".join(head), separator, header_row)
        opening = find_table(grid, header_row, label)
    except TableError:
        return None
    first, width = opening.cells.index[0], opening.cells.shape[1]
    body = "\n".join([*head[first - 1 :], rest]).encode(errors="replace")
    last = max(row for row, line in enumerate(head, 1) if line.strip(",;| \t"))
    is_even = max(grid.lengths) == last and {*opening.not_data.values()} <= {MORE_HEADINGS}
    is_marked = (b"#" in body or b"%" in body) and re.search(rb"\n[ \t]*[#%]", body)
    if grid.separator == " " or is_marked or not is_even:
        return None
    n_lines = body.count(b"\n") + (not body.endswith(b"\n"))
    check_size(cells=n_lines * width)

    marks, columns = DecimalMarks(opening, opening.cells, decimal), arrays_of(opening.cells)
    plain = {j for j, column in enumerate(columns) if _PLAIN.fullmatch("|".join([*column, ""]))}
    lines = Lines(body, str(grid.separator), first)
    try:
        cells = lines.parsed(
            dtype=dict.fromkeys({*range(width)} - plain, object),
            na_values={j: _GAPS if j in plain else [""] for j in range(width)},
            keep_default_na=False,
            low_memory=False,
            # While the mark is in doubt, a column that has one is left as text.
            decimal=marks.usual if marks.settled or grid.separator == "," else "\x01",
        )
    except ValueError:
        return None
    if cells.shape != (n_lines, width):
        return None
    # Empty rows go. A column of numbers in which a word turned up is read again, as text.
    cells = cells.dropna(how="all") if cells[0].hasnans else cells
    for j in (j for j in range(width) if cells[j].dtype.kind not in "if"):
        cells[j] = lines.as_written([j])[j] if j in plain else cells[j].fillna("")
    cells = cells.set_axis(opening.cells.columns, axis=1)
    not_data = opening.not_data | summaries_and_headers(cells, opening.headings)
    return replace(opening, cells=cells, not_data=not_data, lines=lines, votes=marks.total)


def _refuse_for(source: str, **options: object) -> None:
    for option, value in options.items():
        if value is not None:
            what = option.replace("_", " ")
            raise TableError(f"{source} names its own columns: there is no {what} to choose")


def _content(file: Any) -> bytes:
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file)
    if isinstance(file, str | os.PathLike):
        return _read_path(Path(file).expanduser())
    if not hasattr(file, "read"):
        kind = type(file).__name__
        raise TableError(f"Expected a path, bytes, a binary file or a data frame, not {kind}")
    if file.seekable():  # A notebook cell that is run twice reads the same upload twice.
        file.seek(0)
    content = file.read(MAX_BYTES + 1)
    if not isinstance(content, bytes):
        raise TableError("The file is open as text: open it with mode 'rb', or give its path")
    return content


def _read_path(path: Path) -> bytes:
    if path.is_dir():
        raise IsADirectoryError(f"{str(path)!r} is a folder: name a table inside it.")
    try:
        check_size(size=path.stat().st_size)
        with path.open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise FileNotFoundError(f"There is no file {str(path.absolute())!r}.") from None
    except OSError as error:
        raise type(error)(f"Cannot read {str(path)!r}: {error.strerror}.") from None
