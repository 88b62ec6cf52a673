"""From columns to the numbers that are clustered: coded afresh, or as earlier rows were."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.coding import RARE_SHARE, Coding
from fpdc_edu.datasets.dataset import Dataset
from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.tables.columns import Column, read_columns
from fpdc_edu.datasets.tables.decimals import DecimalMarks
from fpdc_edu.datasets.tables.frames import is_frame, read_frame
from fpdc_edu.datasets.tables.layout import distinct_names
from fpdc_edu.datasets.tables.limits import MAX_CODED_CELLS
from fpdc_edu.datasets.tables.messages import Message, TableError, listed, quoted, warn
from fpdc_edu.datasets.tables.rows import filled_notices
from fpdc_edu.datasets.tables.selection import features_like


def original_of(features: Sequence[Column], used: NDArray[np.bool_] | slice) -> Original:
    return Original(
        tuple(column.name for column in features),
        np.column_stack([column.values[used] for column in features]),
        {column.name: column.categories.names for column in features if column.as_categories},
    )


def with_coding(table: Original) -> Original:
    """The table, with a coding fitted to its rows."""
    for j in np.flatnonzero(np.isnan(table.values).all(axis=0)).tolist():
        fact = f"The column {quoted(table.names[j])} has no values in the rows that are used"
        raise TableError(fact, "drop", [table.names[j]], purpose="to do without it")
    coding = Coding(table)
    if len(table.values) * len(coding.names) > MAX_CODED_CELLS:
        widest = max(table.categories, key=lambda name: len(table.categories[name]))
        raise TableError(
            f"With a column for each category, the table would have {len(coding.names):,} columns "
            f"and pass the limit of {MAX_CODED_CELLS:,} cells",
            "drop",
            [widest],
            purpose="and others with many categories, or use fewer rows",
        )
    return replace(table, coding=coding.fit(table.values))


def coded_like(table: Original, fitted: Original) -> Original:
    """The table, with the coding and the scalings of the fitted one."""
    if fitted.coding is None and np.isnan(table.values).any():
        fitted = with_coding(fitted)
    return replace(table, coding=fitted.coding, scalings=fitted.scalings)


def dataset_of(table: Original) -> Dataset:
    if table.coding is None and not table.scalings:
        return Dataset(table.values, None, table.names)
    X = table.values if table.coding is None else table.coding.clustered(table.values)
    for mean, scale in table.scalings:
        X = (X - mean) / scale
    names = table.names if table.coding is None else distinct_names(table.coding.names)
    return Dataset(X, None, tuple(names), original=table)


def frame_columns(rows: Any, wanted: Sequence[str] = ()) -> list[Column]:
    """The columns of every row of a data frame, a Dataset or an array."""
    if isinstance(rows, Dataset):
        rows = _frame_of(rows, wanted)
    elif not is_frame(rows):
        rows = pd.DataFrame(rows)
        by_place = wanted and len(wanted) == rows.shape[1]
        rows.columns = list(wanted) if by_place else [f"x{j + 1}" for j in range(rows.shape[1])]
    table = read_frame(rows)
    return read_columns(table, table.cells, DecimalMarks(table.cells, None, None))


def recoded(rows: Any, fitted: Original) -> Any:
    """What `predict` should see: rows in the user's own words get the fitted coding."""
    if isinstance(rows, Dataset):
        own = rows._as_read()
        if own.coding is fitted.coding or not (own.categories or rows._source):
            return rows
    elif not (is_frame(rows) and _lacks_indicators(rows, fitted)):
        return rows
    features = features_like(frame_columns(rows, fitted.names), fitted)
    everything = np.ones(len(features[0].cells), bool)
    warn([*unseen_notices(features), *filled_notices(features, everything)], stacklevel=4)
    return dataset_of(coded_like(original_of(features, everything), fitted))


def coding_notices(features: Sequence[Column], table: Original) -> list[Message]:
    if not table.categories or table.coding is None:
        return []
    fact = f"Coded the categories of {listed([quoted(name) for name in table.categories])}"
    mixed = len(table.names) > len(table.categories)
    notices = [Message(fact + ", and standardised the numbers" * mixed)]
    respelled = [
        f"{quoted(cell)} as {quoted(name)} in {quoted(column.name)}"
        for column in features
        if column.as_categories
        for cell, name in column.categories.respelled.items()
    ]
    if respelled:
        notices.append(
            Message(f"Read {listed(respelled)}: they differ only in case, spaces or a full stop")
        )
    if ticks := [quoted(column.name) for column in features if column.as_ticks]:
        notices.append(Message(f"Read an empty cell in {listed(ticks)} as a box not ticked"))
    if pools := _by_variable(table.coding.pooled):
        rule = f"one row, or under {RARE_SHARE:.0%} of them"
        notices.append(Message(f"Pooled the rare categories ({rule}): {pools}"))
    return notices


def unseen_notices(features: Sequence[Column]) -> list[Message]:
    unseen = {
        column.name: new
        for column in features
        if column.as_categories and (new := column.categories.names[len(column.known) :])
    }
    fact = f"Counted as none of the fitted categories: {_by_variable(unseen)}"
    return [Message(fact, warns=True)] if unseen else []


def _by_variable(categories: dict[str, Any]) -> str:
    parts = [
        f"{listed([quoted(word) for word in words], most=3)} in {quoted(name)}"
        for name, words in categories.items()
    ]
    return "; ".join(parts[:5]) + f"; others in {len(parts) - 5} more columns" * (len(parts) > 5)


def _lacks_indicators(frame: Any, fitted: Original) -> bool:
    """Whether a frame holds the variables themselves, and not columns that are coded already."""
    coded = set(fitted.coding.names if fitted.coding else ()) - set(fitted.names)
    return coded.isdisjoint(frame.columns)


def _frame_of(data: Dataset, wanted: Sequence[str]) -> pd.DataFrame:
    table, source = data._as_read(), data._source
    # A few new rows, read alone, do not show that a column holds categories. Their cells still do.
    if source and source.matches(len(data)) and not set(wanted) <= set(table.names):
        return source.cells.drop(index=list(source.left_out))
    return pd.DataFrame(
        {
            name: pd.Categorical.from_codes(
                np.nan_to_num(values, nan=-1).astype(int), pd.Index(table.categories[name])
            )
            if name in table.categories
            else values
            for name, values in zip(table.names, table.values.T, strict=True)
        }
    )
