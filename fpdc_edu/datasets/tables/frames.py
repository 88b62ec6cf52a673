"""A data frame as the cells of a table, so that it is judged by the same rules as a file."""

from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from fpdc_edu.datasets.tables.cells import StoredNumber, tidy
from fpdc_edu.datasets.tables.kinds import Kind
from fpdc_edu.datasets.tables.layout import Table, distinct_names
from fpdc_edu.datasets.tables.limits import check_cells, check_columns
from fpdc_edu.datasets.tables.messages import TableError


def is_frame(source: object) -> bool:
    return hasattr(source, "columns") and hasattr(source, "shape")


def read_frame(frame: Any) -> Table:
    """Rows keep the numbers of the index. An index of anything else becomes the first column."""
    n, width = frame.shape
    if not n or not width:
        raise TableError("The data frame is empty")
    check_columns(width)
    check_cells(n * width)
    if not isinstance(frame, pd.DataFrame):
        frame = _as_pandas(frame)
    columns = [(_heading(name), column) for name, column in frame.items()]
    numbered = frame.index.dtype.kind in "iu" and frame.index.is_unique
    if has_index := not numbered or frame.index.name is not None:
        heading = _heading(tuple(filter(None, frame.index.names))) or "index"
        columns.insert(0, (heading, pd.Series(list(map(_heading, frame.index)), dtype=object)))
    names = distinct_names(name or f"column {j}" for j, (name, _) in enumerate(columns, 1))
    kinds = {
        name: kind
        for name, (_, column) in zip(names, columns, strict=True)
        if (kind := _declared(column))
    }
    if has_index:
        kinds[names[0]] = Kind.ID
    cells = np.array([_cells(column) for _, column in columns], dtype=object).T
    rows = frame.index.tolist() if numbered else range(n)
    return Table(pd.DataFrame(cells, rows, names, dtype=object), names, {}, [], None, kinds)


def _as_pandas(frame: Any) -> pd.DataFrame:
    """From polars or its like. Their own `to_pandas` needs pyarrow."""
    return pd.DataFrame(
        {
            name: pd.Series(
                frame[name].to_list(),
                dtype="category" if str(frame[name].dtype).startswith(("Cat", "Enum")) else None,
            )
            for name in frame.columns
        }
    )


def _heading(name: object) -> str:
    return tidy(" ".join(map(str, name)) if isinstance(name, tuple) else str(name))


def _declared(column: "pd.Series[Any]") -> Kind | None:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return Kind.CATEGORIES
    dated = column.dtype.kind in "mM" or isinstance(column.dtype, pd.PeriodDtype)
    return Kind.DATES if dated else None


def _cells(column: "pd.Series[Any]") -> list[str]:
    return [
        "" if gap else StoredNumber(value) if _is_stored_number(value) else str(value)
        for value, gap in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]


def _is_stored_number(value: object) -> bool:
    return type(value) in (float, int) or isinstance(value, np.integer | np.floating | Decimal)
