"""From a path, an upload or a data frame to cells. Content decides the format, not the name."""

import os
from pathlib import Path
from typing import Any, BinaryIO

import pandas as pd

from fpdc_edu.datasets.tables.arff import is_arff, read_arff
from fpdc_edu.datasets.tables.decoding import decode
from fpdc_edu.datasets.tables.delimited import split
from fpdc_edu.datasets.tables.frames import is_frame, read_frame
from fpdc_edu.datasets.tables.layout import Table, find_table
from fpdc_edu.datasets.tables.limits import MAX_BYTES, check_bytes
from fpdc_edu.datasets.tables.messages import Message, TableError
from fpdc_edu.datasets.tables.workbook import read_sheet

File = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO | pd.DataFrame

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "compressed",
    b"%PDF": "a PDF",
}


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
    encoding: str | None,
) -> tuple[Table, list[Message]]:
    if is_frame(file):
        _refuse_for("A data frame", sheet=sheet, header_row=header_row, separator=separator)
        return read_frame(file), []
    content = _content(file)
    check_bytes(len(content), "The file")
    for signature, kind in _UNREADABLE.items():
        if content.startswith(signature):
            raise TableError(f"The file is {kind}: save the table as a plain .xlsx or CSV file")
    if content.startswith(b"PK\x03\x04"):
        grid, notices = read_sheet(content, sheet)
        return find_table(grid, header_row, label), notices
    if sheet is not None:
        raise TableError(f"There is no sheet {sheet!r}: the file is text, not a workbook")
    text, notices = decode(content, encoding)
    if is_arff(text):
        _refuse_for("An ARFF file", header_row=header_row)
        return read_arff(text), notices
    return find_table(split(text, separator, header_row), header_row, label), notices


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
        raise TableError(
            f"Expected a path, bytes, a binary file or a data frame, not {type(file).__name__}"
        )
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
        check_bytes(path.stat().st_size, "The file")
        with path.open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise FileNotFoundError(f"There is no file {str(path.absolute())!r}.") from None
    except OSError as error:
        raise type(error)(f"Cannot read {str(path)!r}: {error.strerror}.") from None
