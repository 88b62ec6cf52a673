"""A data frame as a table, so that it is judged by the same rules as a file."""

from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.tables.cells import StoredNumber, tidy
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.table import Kind, Table, distinct_names


def is_frame(source: object) -> bool:
    return hasattr(source, "columns") and hasattr(source, "shape")


def read_frame(frame: Any) -> Table:
    """Rows keep the numbers of the index. An index of anything else becomes the first column."""
    if 0 in frame.shape:
        raise TableError("The data frame is empty")
    if not isinstance(frame, pd.DataFrame):
        frame = pd.DataFrame({name: _as_pandas(frame[name]) for name in frame.columns})
    columns = [(_heading(name), _cells(column), _kind(column)) for name, column in frame.items()]
    numbered = frame.index.dtype.kind in "iu" and frame.index.is_unique
    if not numbered or frame.index.name is not None:
        heading = _heading(tuple(filter(None, frame.index.names))) or "index"
        columns.insert(0, (heading, np.array([*map(_heading, frame.index)], object), Kind.ID))
    headings, arrays, kinds = zip(*columns, strict=True)
    names = distinct_names(name or f"column {j}" for j, name in enumerate(headings, 1))
    rows = pd.Index(frame.index.to_numpy()) if numbered else pd.RangeIndex(len(frame))
    # Without its dtype, pandas would make plain text of a StoredNumber.
    series = (pd.Series(array, rows, array.dtype, copy=False) for array in arrays)
    cells = pd.DataFrame(dict(zip(names, series, strict=True)))
    declared = {name: kind for name, kind in zip(names, kinds, strict=True) if kind}
    return Table(cells, names, {}, [], None, declared)


def _as_pandas(column: Any) -> "pd.Series[Any]":
    """From polars or its like. Their own `to_pandas` needs pyarrow."""
    dtype = str(column.dtype)
    cells = column.to_numpy() if dtype.startswith(("Float", "Int")) else column.to_list()
    return pd.Series(cells, dtype="category" if dtype.startswith(("Cat", "Enum")) else None)


def _heading(name: object) -> str:
    return tidy(" ".join(map(str, name)) if isinstance(name, tuple) else str(name))


def _kind(column: "pd.Series[Any]") -> Kind | None:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return Kind.CATEGORIES
    dated = column.dtype.kind in "mM" or isinstance(column.dtype, pd.PeriodDtype)
    return Kind.DATES if dated else None


def _cells(column: "pd.Series[Any]") -> NDArray[Any]:
    if column.dtype.kind == "f":
        return column.to_numpy(np.float64)
    if column.dtype.kind in "iu" and not column.hasnans:
        return column.to_numpy()
    cells = [
        "" if gap else StoredNumber(value) if _is_stored_number(value) else str(value)
        for value, gap in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]
    return np.array(cells, dtype=object)


def _is_stored_number(value: object) -> bool:
    return type(value) in (float, int) or isinstance(value, np.integer | np.floating | Decimal)
