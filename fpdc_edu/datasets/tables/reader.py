"""`read_table`: from a file as someone saved it to a Dataset."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fpdc_edu.datasets.dataset import Dataset
from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.tables.columns import read_columns, sign_notices
from fpdc_edu.datasets.tables.decimals import DecimalMarks
from fpdc_edu.datasets.tables.frames import is_frame
from fpdc_edu.datasets.tables.loading import File, load, path_of
from fpdc_edu.datasets.tables.matching import (
    coded_like,
    coding_notices,
    dataset_of,
    original_of,
    unseen_notices,
    with_coding,
)
from fpdc_edu.datasets.tables.messages import Message, TableError, warn
from fpdc_edu.datasets.tables.rows import filled_columns, filled_notices
from fpdc_edu.datasets.tables.selection import (
    Names,
    choose_features,
    features_like,
    find_all,
    find_column,
    name_rows,
    read_labels,
)
from fpdc_edu.datasets.tables.sifting import observations, sift
from fpdc_edu.datasets.tables.source import Source


def read_table(
    path: File,
    label: str | int | None = None,
    *,
    name: str | None = None,
    columns: Names | None = None,
    keep: Names = (),
    drop: Names = (),
    categories: bool | Names = False,
    missing: str | None = None,
    standardize: bool = False,
    like: Dataset | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Dataset:
    """Read a CSV, TSV, text, ARFF or .xlsx file, or a data frame, of up to 5 million cells.

    By default IDs, text and dates are set aside, and rows that lack a number are left out. The
    `notices` name them all. Rows and columns are counted from 1, as in a spreadsheet.

    Parameters
    ----------
    path : str, Path, bytes, binary file or DataFrame
        The file, the content of an upload, or a table that you already have.
    label : str or int, optional
        The column of known groups, by its name in any letter case or by its place.
    name : str, optional
        What to call the data. By default, the file's name.
    columns : list of str, optional
        Cluster these columns and no others.
    keep, drop : list of str, optional
        Cluster these columns although they would be set aside; do not cluster those.
    categories : bool or list of str
        Cluster text and true/false columns too, with a column for each category; the numbers are
        then standardised. A list adds the columns that it names, such as those of numeric codes.
    missing : "fill" or "drop", optional
        Fill each gap from the five most similar rows, or leave its row out. By default it is left
        out, unless most rows would be.
    standardize : bool
        Give every column mean 0 and standard deviation 1.
    like : Dataset, optional
        Take the columns, categories and scales of this one, so that a model of it can `predict`.
    sheet : str, optional
        The sheet of a workbook. Needed if several hold numbers.
    header_row : int, optional
        The row with the column names, or 0 if there is none. Detected by default.
    separator, decimal, encoding : str, optional
        Such as ";", "," and "cp1250". Detected by default.

    Returns
    -------
    Dataset

    Raises
    ------
    TableError
        A ValueError: the file holds no table, is too large or ambiguous, or would lose most rows.
    OSError
        The file cannot be opened.

    Warns
    -----
    TableWarning
        Rows were left out or filled, a doubtful guess was made, or one scale would dominate.

    Examples
    --------
    >>> upload = b"Name;Maths;Art;Class\\nAnn;12,5;14;A\\nBob;9;17,5;B\\nEve;15;11;A"
    >>> data = read_table(upload, label="class", name="marks.csv")
    >>> data
    Dataset 'marks.csv': 3 rows × 2 variables, 2 known groups
    Set aside 'Name' (text).
    >>> data.X[0].tolist(), data.row_names
    ([12.5, 14.0], ('Ann', 'Bob', 'Eve'))
    """
    _check_options(header_row, separator, decimal, missing)
    categories = checked_categories(categories)
    fitted = _fitted(like, columns, keep, drop, categories, standardize)
    table, notices = load(
        path,
        label if isinstance(label, str) else None,
        sheet=sheet,
        header_row=header_row,
        separator=separator,
        encoding=encoding,
    )
    cells = observations(table, bool(fitted.categories) if fitted else categories is not False)
    marks = DecimalMarks(cells, table.separator, decimal)
    found = read_columns(table, cells, marks)
    groups = None if label is None else find_column(found, label)
    if fitted:
        features, set_aside = features_like(found, fitted), list[Message]()
    else:
        features, set_aside = choose_features(found, groups, columns, keep, drop, categories)
    numeric = [column for column in features if not column.as_categories]
    notices += table.notices + marks.check(column.name for column in numeric) + set_aside
    notices += sign_notices(numeric)

    rows = cells.index.tolist()
    used, left_out, lost = sift(table, rows, features, groups, missing, find_all(found, keep))
    original = original_of(features, used)
    if fitted:
        original = coded_like(original, fitted)
        notices += unseen_notices(features)
    elif original.categories or np.isnan(original.values).any():
        original = with_coding(original)
        notices += coding_notices(features, original)
    notices += lost + filled_notices(features, used)

    location = path_of(path)
    unnamed = [f"{'row' if is_frame(path) else 'file row'} {row}" for row in cells.index[used]]
    data = replace(
        dataset_of(original),
        labels=None if groups is None else read_labels(groups, used),
        name=name or (location or Path("table")).name,
        row_names=name_rows([column for column in found if column is not groups], used, unnamed),
        _source=Source(
            location and location.resolve(),
            table.cells,
            left_out,
            table.separator,
            marks.usual,
            tuple(notices),
            filled_columns(rows, features, used) if missing == "fill" else None,
        ),
    )
    data = data.standardized() if standardize else data
    warn(notices if fitted else [*notices, *scale_notices(data)], stacklevel=2)
    return data


def checked_categories(categories: object) -> bool | list[str | int]:
    if categories is None or isinstance(categories, bool | np.bool_):
        return bool(categories)
    if isinstance(categories, str | int):
        return [categories]
    if not isinstance(categories, Iterable):
        fact = f"{categories!r} names no columns"
        raise TableError(fact, "categories", True, purpose="or a list of names")
    return list(categories)


def _fitted(like: Dataset | None, *other_choices: Any) -> Original | None:
    if like is None:
        return None
    if not isinstance(like, Dataset):
        raise TableError(f"like must be the Dataset that was fitted, not {type(like).__name__}")
    if any(other_choices):
        raise TableError(
            "like settles the columns and their scales: leave out columns, keep, drop, "
            "categories and standardize"
        )
    return like._as_read()


def scale_notices(data: Dataset) -> list[Message]:
    fact = data.scale_warning
    purpose = "to give every column the same scale"
    return [Message(fact, "standardize", (True,), purpose, warns=True)] if fact else []


def _check_options(
    header_row: int | None, separator: str | None, decimal: str | None, missing: str | None
) -> None:
    if missing not in (None, "fill", "drop"):
        fact = f"{missing!r} is no way to treat gaps"
        raise TableError(fact, "missing", "fill", "drop", purpose="to fill them or lose their rows")
    if decimal not in (None, ".", ","):
        raise TableError(f"{decimal!r} is no decimal mark", "decimal", ".", ",", purpose="instead")
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        fact = f"{separator!r} cannot separate cells"
        raise TableError(fact, "separator", ";", "\t", purpose="or another single character")
    if header_row is not None and (not isinstance(header_row, int | np.integer) or header_row < 0):
        fact = f"{header_row!r} is no row number"
        raise TableError(fact, "header_row", 1, 0, purpose="for the first row or for no header")
