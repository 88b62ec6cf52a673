"""The table inside a grid: its column names, its rows, and which of those are not data."""

import re
from collections import Counter
from statistics import multimode

import numpy as np
import pandas as pd

from fpdc_edu.messages import Message, listed, notice
from fpdc_edu.tables.cells import as_text, each, is_number, is_word, tidy, to_number
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.header import find_header, more_header_rows
from fpdc_edu.tables.table import Grid, Table, arrays_of, distinct_names, without_empty_columns

SUMMARY, HEADER_AGAIN = "a summary of other rows", "the header again"
MORE_HEADINGS = "more headings below the header"
_SUMMARY = re.compile(
    r"((grand |sub-?)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|итого|合計|合计|mean|median"
    r"|(class |overall )?average|avg|moyenne|mittelwert|durchschnitt|promedio|sd|std|stdev):?",
    re.IGNORECASE,
)
_SUBTOTAL = re.compile(r"\s*sub-?total:?\s*", re.IGNORECASE)


def find_table(grid: Grid, header_row: int | None, label: str | None) -> Table:
    naming_rows, start = _header(grid, header_row, label)
    body = grid.cells.loc[start:]
    if body.empty:
        raise TableError("The file has no rows of numbers below its first line")
    cells = without_empty_columns(grid.cells.loc[sorted({*naming_rows, *body.index})])
    headings, body = _headings(cells.loc[naming_rows]), cells.loc[body.index]
    misaligned = {}
    if grid.separator is not None:
        width = max(multimode(grid.lengths[row] for row in body.index))
        if naming_rows and _header_is_short(grid, naming_rows[0], body, width):
            headings = ["", *headings[:-1]]
        width = max([width, *(grid.lengths[row] for row in naming_rows)])
        misaligned = _misaligned(grid, body, width)
    below = more_header_rows(headings, body) if naming_rows else []
    not_data = dict.fromkeys(below, MORE_HEADINGS) | summaries_and_headers(body, headings)
    if below and not_data[below[0]] == MORE_HEADINGS:  # It names the columns that had no name.
        headings = [a or tidy(str(b)) for a, b in zip(headings, body.loc[below[0]], strict=True)]

    names = [name or f"column {j}" for name, j in zip(headings, body.columns, strict=True)]
    named = body.set_axis(distinct_names(names), axis=1)
    used = min(naming_rows, default=start)
    notices = _notices(grid, naming_rows, used, guessed=header_row is None)
    skipped = [grid.row(row) for row in grid.lengths if row < used and header_row is None]
    return Table(named, headings, not_data | misaligned, notices, grid.separator, skipped=skipped)


def summaries_and_headers(body: pd.DataFrame, headings: list[str]) -> dict[int, str]:
    """The totals and averages at the foot of the table, and the header if it is printed again."""
    columns, again = arrays_of(body), np.arange(len(body) * any(headings))
    pairs = zip(headings, columns, strict=True)
    for heading, column in sorted(pairs, key=lambda pair: pair[1].dtype == object):
        if heading and len(again) and column.dtype == object:
            again = again[each(tidy, column[again], object) == heading]
        elif heading and len(again):
            again = again[column[again] == to_number(heading, ".")]
    rows = body.index[again].tolist()

    foot = dict(zip(body.index[-8:], map(as_text, body.tail(8).to_numpy(object)), strict=True))
    openings = {
        row: next((j, tidy(cell).casefold()) for j, cell in enumerate(cells) if tidy(cell))
        for row, cells in foot.items()
        if any(map(is_number, cells))
    }
    # "Max" alone is a pupil, and an "average" that recurs is a grade.
    extremes = {"min", "max"} if {"min", "max"} <= {word for _, word in openings.values()} else ()
    summaries = []
    for row, (j, word) in reversed(openings.items()):
        recurs = "total" not in word and (columns[j] == foot[row][j]).sum() > 1
        if recurs or not (_SUMMARY.fullmatch(word) or word in extremes):
            break
        summaries.append(row)
    if columns[0].dtype == object and "total" in "".join(columns[0]).lower():
        summaries += body.index[each(_SUBTOTAL.fullmatch, columns[0])].tolist()
    return dict.fromkeys(summaries, SUMMARY) | dict.fromkeys(rows, HEADER_AGAIN)


def _headings(rows: pd.DataFrame) -> list[str]:
    """Each column's name from the header or, where that is empty, from the row above it."""
    names = [[*filter(None, map(tidy, column))] for column in rows.to_numpy().T]
    # A word that stands under several questions names none of them, and nor does "Response".
    under = Counter(["Response", *(own[0] for own in names if len(own) > 1)])
    alone = {own[0] for own in names if len(own) == 1}
    return [own[under[own[0]] > 1 and own[0] not in alone] if own else "" for own in names]


def _header(grid: Grid, header_row: int | None, label: str | None) -> tuple[list[int], int]:
    if header_row is None:
        return find_header(grid, label)
    if header_row == 0:
        return [], 1
    if header_row not in grid.lengths:
        fact = f"Row {header_row} is empty or past the end of the file"
        raise TableError(fact, "header_row", min(grid.lengths), purpose="or another filled row")
    return [header_row], header_row + 1


def _header_is_short(grid: Grid, header: int, body: pd.DataFrame, width: int) -> bool:
    """Whether the first column has no heading at all, as R's write.table leaves it."""
    beyond = body.loc[:, grid.lengths[header] + 1 :]
    if grid.lengths[header] >= width or beyond.ne("").any(axis=1).mean() <= 0.5:
        return False
    first = [cell.strip() for cell in body.iloc[:, 0]]
    counts_rows = first == [str(number) for number in range(1, len(first) + 1)]
    is_key = all(map(is_word, first)) or all(map(str.isdigit, first))
    names_rows = is_key and len(set(first)) == len(first)
    has_heading = re.search(r"(?i)(\b|_)(id|no|nr)$", grid.row(header)[0])
    # The extra cell could instead come from a decimal comma that nobody put in quotes.
    split_numbers = grid.separator == "," and all(
        re.search(r",-?\d+,\d+(,|$)", "," * (not counts_rows) + ",".join(row))
        for row in body.head(100).to_numpy()
    )
    if grid.lengths[header] == width - 1 and names_rows and not (has_heading or split_numbers):
        return True
    raise TableError(
        f"The header has {grid.lengths[header]} cells but the rows have {width}: name every "
        "column, and put in quotes any cell that contains the separator"
    )


def _misaligned(grid: Grid, body: pd.DataFrame, width: int) -> dict[int, str]:
    """Rows whose cells may have slipped into a neighbour's column."""
    overflows = body.loc[:, width + 1 :].ne("").any(axis=1)
    # With blanks as the separator, an empty cell leaves no trace.
    lengths = pd.Series(grid.lengths)[body.index]
    slipped = lengths[overflows | ((lengths < width) & (grid.separator == " "))]
    return {row: f"{grid.lengths[row]} cells instead of {width}" for row in slipped.index}


def _notices(grid: Grid, naming_rows: list[int], used: int, guessed: bool) -> list[Message]:
    notices = []
    if comments := grid.comments:
        fact = f"Skipped the comment line{'s' * (len(comments) > 1)} {listed(comments)}"
        among_rows = comments[-1] > used
        fact += "; to keep one as a row, put its first cell in quotes" * among_rows
        notices.append(notice(fact, warns=among_rows))
    if skipped := [row for row in grid.lengths if row < used]:
        has_numbers = grid.cells.loc[skipped].map(is_number).any(axis=None)
        fact = f"Skipped row{'s' * (len(skipped) > 1)} {listed(skipped)} above the table"
        notices.append(notice(fact, warns=guessed and bool(has_numbers)))
    if guessed and not naming_rows:
        fact = "Found no header, so the columns are called 'column 1' and so on"
        purpose = "if the first row is one"
        notices.append(notice(fact, "header_row", int(used), purpose=purpose, warns=True))
    elif guessed and any(map(is_number, grid.row(naming_rows[0]))):
        fact = f"Took row {naming_rows[0]} as the header, though it holds numbers"
        notices.append(notice(fact, "header_row", 0, purpose="if it is data", warns=True))
    return notices
