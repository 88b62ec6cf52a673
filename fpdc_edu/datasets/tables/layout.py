"""The table inside a grid: its column names, its rows, and which of those are not data."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import multimode

import pandas as pd

from fpdc_edu.datasets.tables.cells import is_number, is_word, tidy
from fpdc_edu.datasets.tables.grid import Grid, without_empty_columns
from fpdc_edu.datasets.tables.header import find_header
from fpdc_edu.datasets.tables.kinds import Kind
from fpdc_edu.datasets.tables.messages import Message, TableError, listed
from fpdc_edu.datasets.tables.surveys import more_header_rows, tool_headings

SUMMARY_REASON = "a summary of other rows"
HEADER_REASON, SURVEY_REASON = "the header again", "more headings from the survey tool"
_SUMMARY = re.compile(
    r"((grand |sub-?)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|итого|合計|合计|mean|median"
    r"|(class |overall )?average|avg|moyenne|mittelwert|durchschnitt|promedio|sd|std|stdev):?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    cells: pd.DataFrame
    """Every row below the header, by its number in the file, under distinct names."""
    headings: list[str]
    """The header as written: empty where a column has no name."""
    not_data: dict[int, str]
    """Why a row is no observation."""
    notices: list[Message]
    separator: str | None
    kinds: dict[str, Kind] = field(default_factory=dict)
    """What the source itself says that a column is."""
    skipped: list[list[str]] = field(default_factory=list)
    """The rows above a header that was guessed."""


def find_table(grid: Grid, header_row: int | None, label: str | None) -> Table:
    naming_rows, start = _header(grid, header_row, label)
    body = grid.cells.loc[start:]
    if body.empty:
        raise TableError("The file has no rows of numbers below its first line")
    cells = without_empty_columns(grid.cells.loc[sorted({*naming_rows, *body.index})])
    headings = [
        next(filter(None, map(tidy, column)), "") for column in cells.loc[naming_rows].to_numpy().T
    ]
    body = cells.loc[body.index]
    not_data = _summaries(body)
    if grid.separator is not None:
        width = max(multimode(grid.lengths[row] for row in body.index))
        if naming_rows and _header_is_short(grid, naming_rows[0], body, width):
            headings = ["", *headings[:-1]]
        width = max([width, *(grid.lengths[row] for row in naming_rows)])
        not_data |= _misaligned(grid, body, width)
    if naming_rows:
        again = (body.to_numpy() == cells.loc[naming_rows[0]].to_numpy()).all(axis=1)
        not_data |= dict.fromkeys(body.index[again], HEADER_REASON)
        not_data |= dict.fromkeys(more_header_rows(grid, naming_rows[0]), SURVEY_REASON)

    names = [name or f"column {j}" for name, j in zip(headings, body.columns, strict=True)]
    named = body.set_axis(distinct_names(names), axis=1)
    used = min(naming_rows, default=start)
    notices = _notices(grid, naming_rows, used, guessed=header_row is None)
    skipped = [grid.row(row) for row in grid.lengths if row < used and header_row is None]
    return Table(named, headings, not_data, notices, grid.separator, skipped=skipped)


def distinct_names(names: Iterable[str]) -> list[str]:
    """The names, with a number after each repeat.

    >>> distinct_names(["mark", "mark", "age"])
    ['mark', 'mark (2)', 'age']
    """
    copies: dict[str, int] = {}
    for name in names:
        distinct = name
        while distinct in copies:
            copies[name] += 1
            distinct = f"{name} ({copies[name]})"
        copies[distinct] = 1
    return list(copies)


def _header(grid: Grid, header_row: int | None, label: str | None) -> tuple[list[int], int]:
    top = min(grid.lengths)
    if header_row is None and tool_headings(grid.row(top)):
        # SurveyMonkey heads a question's first column alone, and names the others below.
        return [top, *more_header_rows(grid, top)[:1]], top + 1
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
    names_rows = len(set(first)) == len(first) and (
        all(map(is_word, first)) or all(map(str.isdigit, first))
    )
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
    slipped = [
        row
        for row, overflow in zip(body.index, overflows, strict=True)
        if overflow or (grid.separator == " " and grid.lengths[row] < width)
    ]
    return {row: f"{grid.lengths[row]} cells instead of {width}" for row in slipped}


def _summaries(body: pd.DataFrame) -> dict[int, str]:
    """The totals and averages at the foot of the table."""
    foot = body.tail(8)
    openings = {
        row: next(filter(None, map(tidy, cells)), "").casefold()
        for row, cells in zip(foot.index, foot.to_numpy(), strict=True)
        if any(map(is_number, cells))
    }
    # "Max" alone is a pupil, and an "average" that recurs is a grade.
    extremes = {"min", "max"} if {"min", "max"} <= set(openings.values()) else set()
    found = {}
    for row, opening in reversed(openings.items()):
        if not (_SUMMARY.fullmatch(opening) or opening in extremes):
            break
        column = next(name for name, cell in foot.loc[row].items() if tidy(cell))
        if "total" not in opening and (body[column] == body.loc[row, column]).sum() > 1:
            break
        found[row] = SUMMARY_REASON
    subtotals = body.iloc[:, 0].str.fullmatch(r"(?i)\s*sub-?total:?\s*")
    return found | dict.fromkeys(body.index[subtotals], SUMMARY_REASON)


def _notices(grid: Grid, naming_rows: list[int], used: int, guessed: bool) -> list[Message]:
    notices = []
    if comments := grid.comments:
        fact = f"Skipped the comment line{'s' * (len(comments) > 1)} {listed(comments)}"
        among_rows = comments[-1] > used
        fact += "; to keep one as a row, put its first cell in quotes" * among_rows
        notices.append(Message(fact, warns=among_rows))
    if skipped := [row for row in grid.lengths if row < used]:
        has_numbers = grid.cells.loc[skipped].map(is_number).any(axis=None)
        fact = f"Skipped row{'s' * (len(skipped) > 1)} {listed(skipped)} above the table"
        notices.append(Message(fact, warns=guessed and bool(has_numbers)))
    if guessed and not naming_rows:
        fact = "Found no header, so the columns are called 'column 1' and so on"
        notices.append(
            Message(fact, "header_row", (int(used),), "if the first row is one", warns=True)
        )
    elif guessed and any(map(is_number, grid.row(naming_rows[0]))):
        fact = f"Took row {naming_rows[0]} as the header, though it holds numbers"
        notices.append(Message(fact, "header_row", (0,), "if it is data", warns=True))
    return notices
