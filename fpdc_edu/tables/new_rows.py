"""Rows for a model to predict, in whatever form and units they come, as the model's numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fpdc_edu.datasets import Dataset
from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.units import Values, need_scaling
from fpdc_edu.messages import notice
from fpdc_edu.tables import advice
from fpdc_edu.tables.columns import Column, read_columns
from fpdc_edu.tables.errors import warn
from fpdc_edu.tables.frames import is_frame, read_frame
from fpdc_edu.tables.selection import features_like, values_of
from fpdc_edu.tables.values import DecimalMarks


def in_model_units(rows: Any, table: Original, X: Values) -> Any:
    """The rows, for a model that was fitted on X, which was made from `table`.

    What cannot be the table's variables comes back as it is, for the model to check.
    """
    if not table.gives(X):
        return rows
    fitted = table.preprocessing
    own = rows.original if isinstance(rows, Dataset) else None
    if own and (own.preprocessing is fitted is not None or not own.gives(rows.X)):
        return rows
    expected = bool(is_frame(rows) or own or getattr(rows, "_source", None))
    names = rows.columns if is_frame(rows) else getattr(rows, "feature_names", ())
    if not own and fitted and {*names} & ({*fitted.names_} - {*table.names}):
        return rows  # Its categories are coded already.
    if not own and not any(isinstance(name, str) for name in names):
        if _width(rows) != len(table.names) or (table.categories and _width(rows) == X.shape[1]):
            return rows
        rows = pd.DataFrame(rows).set_axis(table.names, axis=1)

    features = features_like(columns_of(rows, table.names), table)
    values = values_of(features)
    gaps = np.isnan(values)
    warn([*advice.unseen(features), *([] if own else advice.filled(features, gaps))], stacklevel=4)
    if fitted is None:
        return table.unfitted().fit(X).transform(values) if gaps.any() else values
    made = fitted.transform(values)
    if own or table.categories or (expected and gaps.any()):
        return made
    needed, is_sure = need_scaling(values, made, table.values, X, expected)
    taken = "in the table's own units, and scaled" if needed else "scaled already"
    fact = f"The model was fitted on scaled columns, and these rows were taken to be {taken}. To "
    fact += "leave no doubt, give it fe.read_table(rows, like=data) for rows in the table's units"
    warn([notice(fact, warns=not is_sure)], stacklevel=4)
    return made if needed else values


def columns_of(rows: Any, wanted: Sequence[str] = ()) -> list[Column]:
    """The columns of every row of a data frame or a Dataset, in their own units and words."""
    table = read_frame(_frame_of(rows, wanted) if isinstance(rows, Dataset) else rows)
    return read_columns(table, table.cells, DecimalMarks(table, table.cells, None))


def _width(rows: Any) -> int | None:
    is_dense = isinstance(rows, np.ndarray | list | tuple | pd.DataFrame) and not np.ma.isMA(rows)
    shape = np.shape(rows if hasattr(rows, "shape") else np.array(rows, object)) if is_dense else ()
    return shape[1] if len(shape) == 2 and shape[0] else None


def _frame_of(data: Dataset, wanted: Sequence[str]) -> pd.DataFrame:
    table, source = data._as_read(), data._source
    # A few new rows, read alone, do not show that a column holds categories. Their cells still do.
    if source and source.matches(len(data)) and not set(wanted) <= set(table.names):
        return source.written.drop(index=list(source.left_out))
    frame = pd.DataFrame(table.values, columns=table.names)
    for name, words in table.categories.items():
        frame[name] = pd.Categorical.from_codes(frame[name].fillna(-1).astype(int), pd.Index(words))
    return frame
