"""A result from a minority of the rows would mislead, so it is refused with its cause."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from fpdc_edu.datasets.tables.cells import is_number
from fpdc_edu.datasets.tables.columns import Column
from fpdc_edu.datasets.tables.layout import HEADER_REASON, SUMMARY_REASON, SURVEY_REASON, Table
from fpdc_edu.datasets.tables.messages import TableError, listed, quoted
from fpdc_edu.datasets.tables.selection import has_label

_NO_LOSS = {HEADER_REASON, SUMMARY_REASON, SURVEY_REASON}


def check_losses(
    table: Table,
    left_out: dict[int, str],
    incomplete: Collection[int],
    features: Sequence[Column],
    label: Column | None,
    *,
    fillable: bool,
    accepted: bool,
) -> None:
    """Refuse to lose most rows. If the user has `accepted` it, incomplete rows do not count."""
    kept = len(table.cells) - len(left_out)
    others = {row: why for row, why in left_out.items() if row not in incomplete}
    cells = table.cells.loc[list(others)].to_numpy().tolist()
    unread = [
        why
        for why, row in zip(others.values(), cells, strict=True)
        if why not in _NO_LOSS and (_is_full(row, table.separator) or _is_mostly_numbers(row))
    ]
    above = sum(map(_is_mostly_numbers, table.skipped))
    lost = len(incomplete) + len(unread) + above
    if kept and lost - accepted * len(incomplete) <= kept + accepted * len(incomplete):
        return
    fact = f"Only {kept:,} of {kept + lost:,} rows could be used" if kept else "No row is complete"
    if above > max(len(incomplete), len(unread)):
        fact += f": {above:,} rows of numbers stand above the table that was found"
        raise TableError(
            fact, "header_row", 1, purpose="or wherever the table that you mean begins"
        )
    if len(unread) > len(incomplete) or not incomplete:
        why, count = Counter(unread or left_out.values()).most_common(1)[0]
        fact += f": {count:,} {'has' if count == 1 else 'have'} {why}"
        raise TableError(f"{fact}. Keep one table in the file, with the same cells in each row")
    gaps = {column.name: np.isnan(column.values).sum() for column in features}
    if label is not None and (unknown := (~has_label(label)).sum()) > max(gaps.values()):
        fact += f": {unknown:,} have no known group in {quoted(label.name)}"
        raise TableError(fact, "drop", [label.name], purpose="instead of making it the label")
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
