"""`read_table`: from a file as someone saved it to a Dataset."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.datasets import Dataset
from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.source import Source
from fpdc_edu.datasets.spread import least_count
from fpdc_edu.messages import Message, listed, notice, quoted
from fpdc_edu.tables import advice, errors, selection
from fpdc_edu.tables.columns import Column, read_columns
from fpdc_edu.tables.errors import TableError, warn
from fpdc_edu.tables.frames import is_frame
from fpdc_edu.tables.loading import File, load, path_of
from fpdc_edu.tables.rows import choose_rows, observations
from fpdc_edu.tables.selection import Names, NaValues
from fpdc_edu.tables.table import distinct_names
from fpdc_edu.tables.values import DecimalMarks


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
    na_values: NaValues = None,
    standardize: bool = False,
    unskew: bool = False,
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
    na_values : list or dict, optional
        More numbers or words that stand for a gap, such as ``[99, "refused"]``. A dict gives them
        for some columns only: ``{"age": [-1]}``.
    standardize : bool
        Give every column mean 0 and standard deviation 1.
    unskew : bool
        Put the strongly skewed columns on a log scale, and then standardise.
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
        It remembers its preprocessing, so a model of it predicts rows in the table's own units.

    Raises
    ------
    TableError
        A ValueError: the file holds no table, is too large or ambiguous, or would lose most rows.
    OSError
        The file cannot be opened.

    Warns
    -----
    TableWarning
        Rows were left out or filled, a doubtful guess was made, or a column may mislead.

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
    categories = selection.checked_categories(categories)
    fitted = _fitted(like, columns, keep, drop, categories, standardize, unskew)

    # Source, layout and values.
    reading = {"sheet": sheet, "separator": separator, "decimal": decimal, "encoding": encoding}
    table = load(path, label if isinstance(label, str) else None, header_row=header_row, **reading)
    cells = observations(table, bool(fitted.categories) if fitted else categories is not False)
    marks = DecimalMarks(table, cells, decimal)
    written = read_columns(table, cells, marks)
    codes = selection.gap_codes(written, na_values)
    found = [column.without(codes.get(column.name, ())) for column in written]
    notices = list(table.notices)
    if codes:
        count = sum((a.missing > b.missing).sum() for a, b in zip(found, written, strict=True))
        notices.append(notice(f"Read {count:,} cell{'s' * int(count != 1)} as gaps, as asked"))

    # Columns.
    groups = None if label is None else selection.find_column(found, label)
    asked = selection.find_all(found, keep)
    if fitted:
        features, aside = selection.features_like(found, fitted), list[Message]()
    else:
        features, aside = selection.choose_features(found, groups, columns, keep, drop, categories)
        coded = selection.find_all(found, () if isinstance(categories, bool) else categories)
        unasked = [c for c in features if c.name not in (*asked, *coded) and columns is None]
        aside += advice.doubts(unasked, groups is not None)
    numeric = [column for column in features if not column.as_categories]
    suspect = advice.no_answers(numeric, codes)
    notices += [*marks.check(c.name for c in numeric), *aside, *advice.signs(numeric), *suspect]

    # Rows.
    kept = [column for column in features if column.name in asked]
    index = cells.index.to_numpy()
    used, left_out, lost = choose_rows(table, index, features, groups, missing, kept)
    values, rows = selection.values_of(features), cells.index[used].tolist()
    values = values if used.all() else values[used]
    gaps = np.isnan(values)

    data = preprocess(features, values, codes, fitted, standardize=standardize, unskew=unskew)
    notices += advice.unseen(features) if fitted else advice.preprocessed(features, data._as_read())
    notices += [*lost, *advice.filled(features, gaps, used)]
    location, others = path_of(path), [column for column in found if column is not groups]
    data = replace(
        data,
        labels=None if groups is None else selection.read_labels(groups, used),
        name=name or (location or Path("table")).name,
        row_names=selection.name_rows(others, used, rows, "row" if is_frame(path) else "file row"),
    )
    notices += [] if fitted or unskew or suspect else advice.long_tails(data)
    names = np.array([column.name for column in features], dtype=object)
    filled = {rows[i]: listed([*names[gaps[i]]], 20) for i in np.flatnonzero(gaps.any(axis=1))}
    told = tuple(notices), filled if missing == "fill" else None
    where = location and location.resolve()
    source = Source(where, table.cells, left_out, table.separator, marks.usual, *told, table.lines)
    data = replace(data, _source=source)
    warn(notices if fitted else data._messages(), stacklevel=2)
    return data


def preprocess(
    features: Sequence[Column],
    values: NDArray[np.float64],
    na_values: dict[str, tuple[float | str, ...]],
    like: Original | None = None,
    **options: bool,
) -> Dataset:
    """The values as numbers to cluster: by the preprocessing of `like`, or by one fitted here."""
    names, gaps = tuple(column.name for column in features), np.isnan(values)
    categories = {c.name: c.categories.names for c in features if c.as_categories}
    na_values = {name: na_values[name] for name in names if name in na_values}
    na_values |= like.na_values if like else {}
    table = Original(names, values, categories, na_values=na_values)
    if like and (like.preprocessing or gaps.any()):
        fitted = like.preprocessing or like.unfitted().fit(like.values)
        X = fitted.transform(values)
    elif categories or gaps.any() or any(options.values()):
        _check_codable(features, gaps)
        X = (fitted := table.unfitted(**options)).fit_transform(values)
    else:
        return Dataset(values, None, names, original=table if na_values else None)
    table = replace(table, preprocessing=fitted)
    return Dataset(X, None, tuple(distinct_names(fitted.names_)), original=table)


def _check_codable(features: Sequence[Column], gaps: NDArray[np.bool_]) -> None:
    for j in np.flatnonzero(gaps.all(axis=0)).tolist():
        fact = f"The column {quoted(features[j].name)} has no values in the rows that are used"
        raise TableError(fact, "drop", [features[j].name], purpose="to do without it")
    widths = {column.name: 1 for column in features}
    for column in (column for column in features if column.as_categories):
        common = column.categories.counts >= least_count(len(gaps))
        widths[column.name] = int(common.sum() + (not common.all()))
    if len(gaps) * (width := sum(widths.values())) > errors.MAX_CODED_CELLS and width > len(widths):
        fact = f"With a column for each category, the table would have {width:,} columns and pass "
        fact += f"the limit of {errors.MAX_CODED_CELLS:,} cells"
        purpose = "and others with many categories, or use fewer rows"
        raise TableError(fact, "drop", [max(widths, key=widths.__getitem__)], purpose=purpose)


def _fitted(like: Dataset | None, *other_choices: Any) -> Original | None:
    if like is None:
        return None
    if not isinstance(like, Dataset):
        raise TableError(f"like must be the Dataset that was fitted, not {type(like).__name__}")
    if any(other_choices):
        others = "columns, keep, drop, categories, standardize and unskew"
        raise TableError(f"like settles the columns and their scales: leave out {others}")
    return like._as_read()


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
