"""Which rows cannot be clustered, and why."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.tables.categories import gap_marks_of
from fpdc_edu.datasets.tables.cells import is_missing, is_number, is_word, tidy
from fpdc_edu.datasets.tables.columns import Column
from fpdc_edu.datasets.tables.layout import SUMMARY_REASON, Table
from fpdc_edu.datasets.tables.messages import Message, listed, quoted
from fpdc_edu.datasets.tables.selection import has_label

_MOST_NOTICES = 10


def wordy_rows(table: Table, with_categories: bool) -> pd.DataFrame:
    """Units, subheadings and footnotes: rows without numbers that are no rows of categories."""
    body = table.cells.drop(index=list(table.not_data))
    cells = body.to_numpy()
    wordy = np.array([not any(map(is_number, row)) for row in cells], dtype=bool)
    if with_categories and wordy.any():
        marks = [gap_marks_of(table.kinds.get(name)) for name in body.columns]
        wordy[wordy] = ~_are_answers(cells[wordy], cells[~wordy], marks)
    return body.loc[wordy]


def _are_answers(
    wordy: NDArray[np.object_], others: NDArray[np.object_], gap_marks: Sequence[Collection[str]]
) -> NDArray[np.bool_]:
    """Whether each row shares a word with another, or has several and none in place of numbers."""
    familiar, misplaced = np.zeros((2, len(wordy)), dtype=bool)
    filled = np.zeros(len(wordy), dtype=int)
    for column, rest, marks in zip(wordy.T, others.T, gap_marks, strict=True):
        gaps = {cell for cell in set(column) if is_missing(cell)}
        is_filled = np.array([cell not in gaps for cell in column])
        filled += is_filled
        if sum(map(is_number, rest[:100])) > min(len(rest) + len(column), 100) / 2:
            misplaced |= is_filled
        else:
            counts = Counter([*column, *rest])
            usual = {c for c in set(column) if counts[c] > 1 and tidy(c).casefold() not in marks}
            familiar |= np.array([cell in usual for cell in column])
    return familiar | (~misplaced & (filled >= min(2, wordy.shape[1])))


def stray_words(wordy: pd.DataFrame, features: Sequence[Column]) -> dict[int, str]:
    """The reason for each row without numbers: what stands where they should be."""
    names = [column.name for column in features if not column.as_categories]
    otherwise = "no numbers" if len(names) == len(features) else "nothing to cluster"
    reasons = {}
    for row, cells in zip(wordy.index, wordy[names].to_numpy(), strict=True):
        words = [
            _stray(cell, name) for cell, name in zip(cells, names, strict=True) if is_word(cell)
        ]
        reasons[row] = listed(words, most=2) or otherwise
    return reasons


def incomplete_rows(
    rows: Sequence[int], features: Sequence[Column], label: Column | None, wanted: NDArray[np.bool_]
) -> dict[int, str]:
    """What each of the `wanted` rows lacks: a number, a category or its label."""
    empty: defaultdict[int, list[str]] = defaultdict(list)
    faults: defaultdict[int, list[str]] = defaultdict(list)
    for column in features:
        name = quoted(column.name)
        for i in np.flatnonzero(np.isnan(column.values) & wanted).tolist():
            if column.as_categories or column.missing[i]:
                empty[rows[i]].append(name)
            else:
                faults[rows[i]].append(_stray(column.cells[i], column.name))
    if label is not None:
        for i in np.flatnonzero(~has_label(label)).tolist():
            empty[rows[i]].append(quoted(label.name))
    for row, names in empty.items():
        faults[row].append(f"no value for {listed(names, most=3)}")
    return {row: listed(found, most=3) for row, found in faults.items()}


def gaps_in(features: Sequence[Column]) -> NDArray[np.bool_]:
    return np.column_stack([np.isnan(column.values) for column in features])


def filled_columns(
    rows: Sequence[int], features: Sequence[Column], used: NDArray[np.bool_]
) -> dict[int, str]:
    """For the results file: the columns that were filled in each row."""
    names, gaps = np.array([column.name for column in features], dtype=object), gaps_in(features)
    incomplete = np.flatnonzero(gaps.any(axis=1) & used).tolist()
    return {rows[i]: listed(names[gaps[i]].tolist(), most=20) for i in incomplete}


def filled_notices(features: Sequence[Column], used: NDArray[np.bool_]) -> list[Message]:
    gaps = gaps_in(features)[used]
    if not gaps.any():
        return []
    counts = gaps.sum(axis=0)
    worst = np.argsort(-counts, stable=True)[: np.count_nonzero(counts)]
    where = listed([f"{counts[j]:,} in {quoted(features[j].name)}" for j in worst], most=5)
    fact = (
        f"Filled {gaps.sum():,} of {gaps.size:,} cells ({100 * gaps.mean():.2g}%), in "
        f"{gaps.any(axis=1).sum():,} of {len(gaps):,} rows, from the most similar rows: {where}"
    )
    strays = {
        f"{quoted(tidy(cell))} in {quoted(column.name)}": None
        for column in features
        if not column.as_categories
        for cell in column.cells[np.isnan(column.numbers) & ~column.missing & used]
    }
    words = [Message(f"Took {listed([*strays], most=5)} for a gap", warns=True)] if strays else []
    return [Message(fact, warns=True), *words]


def unmarked_total(rows: Sequence[int], features: Sequence[Column]) -> dict[int, str]:
    """The last row, if it adds up every column, whatever it is called."""
    features = [column for column in features if not column.as_categories]
    if len(rows) < 4 or len(rows) * len(features) < 8:
        return {}
    for column in features:
        *above, last = column.numbers
        # Against chance, as in a table of 0s and 1s, a total must be a new number.
        if last in above or not np.isclose(np.nansum(above), last, rtol=1e-4, atol=0):
            return {}
    return {rows[-1]: SUMMARY_REASON}


def left_out_notices(reasons: dict[int, str], fillable: Collection[int]) -> list[Message]:
    """One notice for each reason, with its rows. Stray words come first: they can be mended."""
    rows_by_reason = defaultdict(list)
    for row in sorted(reasons):
        rows_by_reason[reasons[row]].append(row)
    groups = sorted(rows_by_reason.items(), key=lambda group: "is not a number" not in group[0])
    if rest := sorted(row for _, rows in groups[_MOST_NOTICES:] for row in rows):
        groups[_MOST_NOTICES:] = [("other faults, which the results file lists", rest)]
    notices = []
    for reason, rows in groups:
        fact = f"Left out row{'s' * (len(rows) > 1)} {listed(rows)}: {reason}"
        if any(row in fillable for row in rows):
            purpose = "to keep it" if len(rows) == 1 else "to keep them"
            notices.append(Message(fact, "missing", ("fill",), purpose, warns=True))
        else:
            notices.append(Message(fact, warns=True))
    return notices


def _stray(cell: str, name: str) -> str:
    like = " like the others" * is_number(cell)
    return f"{quoted(tidy(cell))} in column {quoted(name)} is not a number{like}"
