"""Which of a table's rows are clustered."""

from collections.abc import Collection, Sequence
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.tables.columns import Column
from fpdc_edu.datasets.tables.layout import Table
from fpdc_edu.datasets.tables.losses import check_losses
from fpdc_edu.datasets.tables.messages import Message, TableError, listed, quoted
from fpdc_edu.datasets.tables.rows import (
    gaps_in,
    incomplete_rows,
    left_out_notices,
    stray_words,
    unmarked_total,
    wordy_rows,
)
from fpdc_edu.datasets.tables.selection import has_label


def observations(table: Table, with_categories: bool) -> pd.DataFrame:
    """The rows that have a say in what a column is, which units and footnotes must not."""
    wordy = wordy_rows(table, with_categories)
    cells = table.cells.drop(index=[*wordy.index, *table.not_data])
    if not cells.empty:
        return cells
    if wordy.empty:
        raise TableError(f"No row can be used: the first has {next(iter(table.not_data.values()))}")
    first = listed([quoted(cell) for cell in wordy.iloc[0]], most=5)
    fact = f"The file has no rows of numbers: its first row was read as {first}"
    if with_categories:
        raise TableError(fact)
    raise TableError(fact, "categories", True, purpose="if it holds categories")


def sift(
    table: Table,
    rows: Sequence[int],
    features: Sequence[Column],
    label: Column | None,
    missing: str | None,
    kept: Collection[str],
) -> tuple[NDArray[np.bool_], dict[int, str], list[Message]]:
    """Which of `rows` are used, why each other row of the table is not, and notices of those."""
    gaps = gaps_in(features)
    # An empty row has no box ticked either, and is empty all the same.
    blank = np.column_stack([column.cells == "" for column in features])
    gappy = np.asarray(gaps.any(axis=1))
    empty = gappy & (gaps | blank).all(axis=1)
    incomplete = incomplete_rows(rows, features, label, empty if missing == "fill" else gappy)
    wordy = table.cells.drop(index=[*rows, *table.not_data])
    left_out = incomplete | unmarked_total(rows, features)
    left_out |= stray_words(wordy, features) | table.not_data

    could_fill = gappy & ~empty & (label is None or has_label(label))
    fillable = set() if missing == "fill" else set(compress(rows, could_fill))
    # Whoever keeps a column that was set aside for its gaps knows what that costs.
    accepted = missing == "drop" or any(
        column.name in kept and np.isnan(column.values).mean() > 0.5 for column in features
    )
    check_losses(
        table, left_out, incomplete, features, label, fillable=bool(fillable), accepted=accepted
    )
    used = np.array([row not in left_out for row in rows])
    return used, left_out, left_out_notices(left_out, fillable)
