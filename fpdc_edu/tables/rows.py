"""Which rows are clustered, and why the others are not."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.messages import Message, listed, named, notice, quoted
from fpdc_edu.tables.categories import gap_marks_of
from fpdc_edu.tables.cells import as_text, each, is_missing, is_number, is_word, tidy
from fpdc_edu.tables.columns import Column
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.layout import NOT_OBSERVATIONS, SUMMARY
from fpdc_edu.tables.selection import has_label
from fpdc_edu.tables.table import Table, arrays_of

_MOST_NOTICES = 10


def observations(table: Table, with_categories: bool) -> pd.DataFrame:
    """The rows that have a say in what a column is, which units and footnotes must not."""
    body = table.cells.drop(index=[*table.not_data]) if table.not_data else table.cells
    columns, wordy = arrays_of(body), np.ones(len(body), bool)
    for column in sorted(columns, key=lambda column: column.dtype == object):
        if len(cells := column[wordy]):
            wordy[wordy] = ~(
                each(is_number, cells) if cells.dtype == object else np.isfinite(cells)
            )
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


def _are_answers(
    columns: Sequence[NDArray[np.generic]],
    wordy: NDArray[np.bool_],
    marks: Sequence[Collection[str]],
) -> NDArray[np.bool_]:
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
    rows: NDArray[np.intp],
    features: Sequence[Column],
    label: Column | None,
    missing: str | None,
    kept: Collection[str],
) -> tuple[NDArray[np.bool_], dict[int, str], list[Message]]:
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
    accepted = missing == "drop" or any(
        c.name in kept and own.mean() > 0.5 for c, own in zip(features, gaps, strict=True)
    )
    counts = {c.name: int(own.sum()) for c, own in zip(features, gaps, strict=True)}
    unlabelled = {label.name: int((~labelled).sum())} if label else {}
    _check_losses(table, left_out, incomplete, counts, unlabelled, bool(fillable), accepted)
    return ~np.isin(rows, [*left_out]), left_out, _left_out_notices(left_out, fillable)


def _wordy(table: Table, rows: NDArray[np.intp], features: Sequence[Column]) -> dict[int, str]:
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


def _incomplete(
    rows: NDArray[np.intp],
    features: Sequence[Column],
    label: Column | None,
    wanted: NDArray[np.bool_],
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
                faults[rows[i]].append(_stray(column.text[i], column.name))
    if label is not None:
        for i in np.flatnonzero(~has_label(label)).tolist():
            empty[rows[i]].append(quoted(label.name))
    for row, names in empty.items():
        faults[row].append(f"no value for {listed(names, most=3)}")
    return {int(row): listed(found, most=3) for row, found in faults.items()}


def _unmarked_total(rows: NDArray[np.intp], features: Sequence[Column]) -> dict[int, str]:
    """The last row, if it adds up every column, whatever it is called."""
    columns = [column.numbers for column in features if not column.as_categories]
    # Against chance, as in a table of 0s and 1s, a total must be a new number.
    adds_up = (
        x[-1] not in x[:-1] and np.isclose(np.nansum(x[:-1]), x[-1], rtol=1e-4, atol=0)
        for x in columns
    )
    enough = len(rows) >= 4 and len(rows) * len(columns) >= 8
    return {int(rows[-1]): SUMMARY} if enough and all(adds_up) else {}


def _left_out_notices(reasons: dict[int, str], fillable: Collection[int]) -> list[Message]:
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


def _check_losses(
    table: Table,
    left_out: dict[int, str],
    incomplete: Collection[int],
    gaps: dict[str, int],
    unlabelled: dict[str, int],
    fillable: bool,
    accepted: bool,
) -> None:
    """Refuse to lose most rows. If the user has `accepted` it, incomplete rows do not count."""
    kept = len(table.cells) - len(left_out)
    others = {row: why for row, why in left_out.items() if row not in incomplete}
    cells = [as_text(row).tolist() for row in table.cells.loc[[*others]].to_numpy(object)]
    unread = [
        why
        for why, row in zip(others.values(), cells, strict=True)
        if why not in NOT_OBSERVATIONS
        and (_is_full(row, table.separator) or _is_mostly_numbers(row))
    ]
    above = sum(map(_is_mostly_numbers, table.skipped))
    lost = len(incomplete) + len(unread) + above
    if kept and lost - accepted * len(incomplete) <= kept + accepted * len(incomplete):
        return
    fact = f"Only {kept:,} of {kept + lost:,} rows could be used" if kept else "No row is complete"
    if above > max(len(incomplete), len(unread)):
        fact += f": {above:,} rows of numbers stand above the table that was found"
        purpose = "or wherever the table that you mean begins"
        raise TableError(fact, "header_row", 1, purpose=purpose)
    if len(unread) > len(incomplete) or not incomplete:
        why, count = Counter(unread or left_out.values()).most_common(1)[0]
        fact += f": {count:,} {'has' if count == 1 else 'have'} {why}"
        raise TableError(f"{fact}. Keep one table in the file, with the same cells in each row")
    for name, count in unlabelled.items():
        if count > max(gaps.values()):
            fact += f": {count:,} have no known group in {quoted(name)}"
            raise TableError(fact, "drop", [name], purpose="instead of making it the label")
    worst = [f"{quoted(name)} in {count:,}" for name, count in Counter(gaps).most_common() if count]
    fact += f". The rows lack a value for {listed(worst, most=6)}"
    if not fillable:
        raise TableError(fact, "missing", "drop", purpose="to go on with the other rows")
    if not kept:
        raise TableError(fact, "missing", "fill", purpose="to fill the gaps, or drop those columns")
    purpose = "to fill the gaps or to go on without those rows"
    raise TableError(fact, "missing", "fill", "drop", purpose=purpose)


def _is_full(row: Sequence[str], separator: str | None) -> bool:
    """Whether it has the cells of a row, unlike a footnote. Blanks split a footnote too."""
    return separator != " " and sum(bool(cell.strip()) for cell in row) > max(len(row) / 2, 1)


def _is_mostly_numbers(row: Sequence[str]) -> bool:
    """Whether it would be a row of numbers under some separator, unlike "Year, 2024"."""
    parts = re.findall(r"[^\s,;|]+", " ".join(row[:100]))
    numbers = sum(map(is_number, parts))
    return numbers >= 2 and numbers > len(parts) / 2
