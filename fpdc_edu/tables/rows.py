"""Which rows are clustered, and why the others are not."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.messages import Message, listed, named, notice, quoted
from fpdc_edu.tables.cells import as_text, each, is_missing, is_number, is_word, tidy
from fpdc_edu.tables.columns import Column
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.layout import HEADER_AGAIN, MORE_HEADINGS, SUMMARY
from fpdc_edu.tables.selection import has_label
from fpdc_edu.tables.table import Table, arrays_of
from fpdc_edu.tables.values import gap_marks_of

Mask = NDArray[np.bool_]
Rows = NDArray[np.intp]
"""Their numbers in the file."""
Reasons = dict[int, str]

_MOST_NOTICES = 10


def observations(table: Table, with_categories: bool) -> pd.DataFrame:
    """The rows that have a say in what a column is, which units and footnotes must not."""
    body = table.cells.drop(index=[*table.not_data]) if table.not_data else table.cells
    columns, wordy = arrays_of(body), np.ones(len(body), bool)
    for column in sorted(columns, key=lambda column: column.dtype == object):
        if len(cells := column[wordy]):
            numbers = each(is_number, cells) if cells.dtype == object else np.isfinite(cells)
            wordy[wordy] = ~numbers
    if with_categories and wordy.any():
        marks = [gap_marks_of(table.kinds.get(name)) for name in body.columns]
        wordy[wordy] = ~_are_answers(columns, wordy, marks)
    if not wordy.all():
        return body[~wordy] if wordy.any() else body
    if body.empty:
        raise TableError(f"No row can be used: the first has {next(iter(table.not_data.values()))}")
    first = named(as_text(body.iloc[0].to_numpy()).tolist(), most=5)
    fact = f"The file has no rows of numbers: its first row was read as {first}"
    cure = None if with_categories else "categories"
    raise TableError(fact, cure, True, purpose="if it holds categories")


def _are_answers(columns: list[NDArray[Any]], wordy: Mask, marks: list[frozenset[str]]) -> Mask:
    """Whether each row shares a word with another, or has several and none in place of numbers."""
    familiar, misplaced = np.zeros((2, wordy.sum()), dtype=bool)
    filled = np.zeros(wordy.sum(), dtype=int)
    for column, gaps in zip(columns, marks, strict=True):
        own, rest = as_text(column[wordy]), as_text(column[~wordy][:100])
        is_filled = ~each(is_missing, own)
        filled += is_filled
        if each(is_number, rest).sum() > min(len(column), 100) / 2:
            misplaced |= is_filled
        else:
            usual = {c for c, n in Counter(as_text(column)).items() if n > 1}
            usual = {cell for cell in usual if tidy(cell).casefold() not in gaps}
            familiar |= each(usual.__contains__, own)
    return np.asarray(familiar | (~misplaced & (filled >= min(2, len(columns)))))


def choose_rows(
    table: Table,
    rows: Rows,
    features: list[Column],
    label: Column | None,
    missing: str | None,
    kept: Collection[Column],
) -> tuple[Mask, Reasons, list[Message]]:
    """Which of `rows` are used, why each other row of the table is not, and notices of those."""
    gaps = np.array([np.isnan(column.values) for column in features])
    gappy = np.asarray(gaps.any(axis=0))
    # An empty row has no box ticked either, and is empty all the same.
    blank = [c.text == "" if c.as_ticks else own for c, own in zip(features, gaps, strict=True)]
    empty = gappy & np.all(blank, axis=0)
    labelled = np.ones(len(rows), bool) if label is None else has_label(label)
    incomplete = _incomplete(rows, features, label, empty if missing == "fill" else gappy)
    left_out = incomplete | _unmarked_total(rows, features)
    left_out |= _wordy(table, rows, features) | table.not_data

    fillable = set() if missing == "fill" else set(rows[gappy & ~empty & labelled].tolist())
    # Whoever keeps a column that was set aside for its gaps knows what that costs.
    accepted = missing == "drop" or any(np.isnan(c.values).mean() > 0.5 for c in kept)
    if fault := _too_few(table, left_out, incomplete, accepted):
        raise _for_gaps(fault, features, label, bool(fillable), len(left_out) < len(table.cells))
    return ~np.isin(rows, [*left_out]), left_out, _left_out_notices(left_out, fillable)


def _wordy(table: Table, rows: Rows, features: list[Column]) -> Reasons:
    """The reason for each row without numbers: what stands where they should be."""
    names = [column.name for column in features if not column.as_categories]
    otherwise = "no numbers" if len(names) == len(features) else "nothing to cluster"
    if len(rows) == len(table.cells):
        return {}
    wordy = table.cells.drop(index=[*rows, *table.not_data])[names]
    reasons = {}
    for row, cells in zip(wordy.index, map(as_text, wordy.to_numpy(object)), strict=True):
        words = [_stray(c, name) for c, name in zip(cells, names, strict=True) if is_word(c)]
        reasons[row] = listed(words, most=2) or otherwise
    return reasons


def _incomplete(rows: Rows, features: list[Column], label: Column | None, wanted: Mask) -> Reasons:
    """What each of the `wanted` rows lacks: a number, a category or its label."""
    empty: defaultdict[int, list[str]] = defaultdict(list)
    faults: defaultdict[int, list[str]] = defaultdict(list)
    for column in features:
        name = quoted(column.name)
        for i in np.flatnonzero(np.isnan(column.values) & wanted).tolist():
            if column.as_categories or column.missing[i]:
                empty[rows[i]].append(name)
            else:
                faults[rows[i]].append(_stray(column.text[i], column.name))
    if label is not None:
        for i in np.flatnonzero(~has_label(label)).tolist():
            empty[rows[i]].append(quoted(label.name))
    for row, names in empty.items():
        faults[row].append(f"no value for {listed(names, most=3)}")
    return {int(row): listed(found, most=3) for row, found in faults.items()}


def _unmarked_total(rows: Rows, features: list[Column]) -> Reasons:
    """The last row, if it adds up every column, whatever it is called."""
    columns = [column.numbers for column in features if not column.as_categories]
    # Against chance, as in a table of 0s and 1s, a total must be a new number.
    adds_up = (
        x[-1] not in x[:-1] and np.isclose(np.nansum(x[:-1]), x[-1], rtol=1e-4, atol=0)
        for x in columns
    )
    enough = len(rows) >= 4 and len(rows) * len(columns) >= 8
    return {int(rows[-1]): SUMMARY} if enough and all(adds_up) else {}


def _left_out_notices(reasons: Reasons, fillable: Collection[int]) -> list[Message]:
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
        cure = "missing" if any(row in fillable for row in rows) else None
        purpose = "to keep it" if len(rows) == 1 else "to keep them"
        notices.append(notice(fact, cure, "fill", purpose=purpose, warns=True))
    return notices


def _stray(cell: str, name: str) -> str:
    like = " like the others" * is_number(cell)
    return f"{quoted(tidy(cell))} in column {quoted(name)} is not a number{like}"


def _too_few(table: Table, left_out: Reasons, incomplete: Reasons, accepted: bool) -> str | None:
    """Refuse to lose most rows, or say so if gaps are the cause and that is not `accepted`."""
    kept = len(table.cells) - len(left_out)
    no_loss = (SUMMARY, HEADER_AGAIN, MORE_HEADINGS)
    others = [row for row, why in left_out.items() if row not in incomplete and why not in no_loss]
    cells = (as_text(row).tolist() for row in table.cells.loc[others].to_numpy(object))
    unread = [left_out[row] for row in compress(others, (_is_row(c, table) for c in cells))]
    above = sum(map(_is_mostly_numbers, table.skipped))
    lost = len(incomplete) + len(unread) + above
    if kept and lost - accepted * len(incomplete) <= kept + accepted * len(incomplete):
        return None
    fact = f"Only {kept:,} of {kept + lost:,} rows could be used" if kept else "No row is complete"
    if above > max(len(incomplete), len(unread)):
        fact += f": {above:,} rows of numbers stand above the table that was found"
        purpose = "or wherever the table that you mean begins"
        raise TableError(fact, "header_row", 1, purpose=purpose)
    if len(unread) > len(incomplete) or not incomplete:
        why, count = Counter(unread or left_out.values()).most_common(1)[0]
        fact += f": {count:,} {'has' if count == 1 else 'have'} {why}"
        raise TableError(f"{fact}. Keep one table in the file, with the same cells in each row")
    return fact


def _for_gaps(
    fact: str, features: list[Column], label: Column | None, fillable: bool, some_kept: bool
) -> TableError:
    gaps = Counter({column.name: int(np.isnan(column.values).sum()) for column in features})
    if label and (count := (~has_label(label)).sum()) > max(gaps.values()):
        fact += f": {count:,} have no known group in {quoted(label.name)}"
        return TableError(fact, "drop", [label.name], purpose="instead of making it the label")
    worst = [f"{quoted(name)} in {count:,}" for name, count in (+gaps).most_common()]
    fact += f". The rows lack a value for {listed(worst, most=6)}"
    if not fillable:
        return TableError(fact, "missing", "drop", purpose="to go on with the other rows")
    purpose = " or to go on without those rows" if some_kept else ", or drop those columns"
    cures = ["fill", "drop"][: 1 + some_kept]
    return TableError(fact, "missing", *cures, purpose=f"to fill the gaps{purpose}")


def _is_row(cells: Sequence[str], table: Table) -> bool:
    """Whether it has the cells of a row, unlike a footnote. Blanks split a footnote too."""
    is_full = sum(bool(cell.strip()) for cell in cells) > max(len(cells) / 2, 1)
    return (is_full and table.separator != " ") or _is_mostly_numbers(cells)


def _is_mostly_numbers(row: Sequence[str]) -> bool:
    """Whether it would be a row of numbers under some separator, unlike "Year, 2024"."""
    parts = re.findall(r"[^\s,;|]+", " ".join(row[:100]))
    numbers = sum(map(is_number, parts))
    return numbers >= 2 and numbers > len(parts) / 2
