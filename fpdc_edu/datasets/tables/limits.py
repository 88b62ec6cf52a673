"""How large a table may be. Past these, it would not fit in the memory of a Binder session."""

from collections.abc import Iterable

from fpdc_edu.datasets.tables.messages import TableError

MAX_BYTES = 100_000_000
MAX_CELLS = 5_000_000
MAX_COLUMNS = 20_000
MAX_CODED_CELLS = 25_000_000


def check_bytes(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise _too_large(f"{what} is larger than the limit of {MAX_BYTES / 1e6:g} MB")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise _too_large(f"The table is larger than the limit of {MAX_CELLS:,} cells")


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise _too_large(f"The table is wider than the limit of {MAX_COLUMNS:,} columns")


def rows_within_limits(rows: Iterable[list[str]]) -> list[list[str]]:
    """Collect the rows, and stop as soon as their rectangle is too large."""
    collected = []
    width = 1
    for row in rows:
        collected.append(row)
        width = max(width, len(row))
        check_columns(width)
        check_cells(width * len(collected))
    return collected


def _too_large(fact: str) -> TableError:
    return TableError(
        f"{fact}: save a part of it, or give its numbers straight to fe.FPDC as a DataFrame"
    )
