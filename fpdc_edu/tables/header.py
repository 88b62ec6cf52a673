"""Which row names the columns, among titles, notes, units and data."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.tables.cells import is_date, is_missing, is_number, is_word, tidy, to_number
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.table import Grid

_TOP_ROWS, _LEFT_COLUMNS = 200, 1000
# For each tool: the headings that give it away, and the others that it adds. "Status" and
# "Progress" are ordinary names in any other table.
_TOOLS = {
    "Qualtrics": (
        "responseid startdate",
        "enddate status ipaddress progress durationinseconds finished recordeddate userlanguage "
        "recipientlastname recipientfirstname recipientemail externalreference distributionchannel "
        "externaldatareference locationlatitude locationlongitude responsetype qrecaptchascore",
    ),
    "SurveyMonkey": (
        "respondentid collectorid",
        "startdate enddate ipaddress emailaddress firstname lastname customdata1",
    ),
    "LimeSurvey": (
        "submitdate lastpage",
        "startlanguage seed token startdate datestamp ipaddr refurl interviewtime",
    ),
    "Microsoft Forms": ("id starttime completiontime email", "name lastmodifiedtime"),
}


def find_header(grid: Grid, label: str | None) -> tuple[list[int], int]:
    """The rows with names, the header itself first, and the row at which the data begin."""
    if tool_headings(grid.row(first := min(grid.lengths))):
        return [first], first + 1
    top = grid.cells.iloc[: max(20, min(_TOP_ROWS, 50_000 // grid.cells.shape[1])), :_LEFT_COLUMNS]
    numbers, words = top.map(is_number), top.map(is_word)
    # The lower half is data even under a long preamble.
    half = len(top) // 2
    numeric = numbers.iloc[half:].sum() >= words.iloc[half:].sum().clip(lower=1)
    if not numeric.any():
        numeric = numbers.any()
    if not numeric.any():
        return _header_over_words(top)
    under = top.loc[:, numeric]
    n_numbers, n_words = (kind.loc[:, numeric].sum(axis=1) for kind in (numbers, words))
    first = _first_data_row(grid, top, n_numbers > n_words)

    above = [row for row in top.index if row < first and _could_name(grid, row, first, under)]
    header = max(above, key=lambda row: _merit(top, under, row, above), default=None)
    complete = header is not None and _distinct(under.loc[header]) == under.shape[1]
    if not complete and _numbers_are_names(top.loc[first:], under.loc[first:], label):
        return [first], first + 1
    if header is not None:
        return [header, *(row for row in above if row == header - 1)], header + 1
    if n_words[first]:
        raise _could_be_either(first)
    # With no header, a first row with a gap in it is still data.
    while n_numbers.get(first - 1, 0):
        first -= 1
    return [], first


def _header_over_words(top: pd.DataFrame) -> tuple[list[int], int]:
    """In a table of words: the first row that is no title, unless its words recur below it."""
    words = top.map(lambda cell: tidy(cell).casefold())
    filled = words.ne("").sum(axis=1)
    first = int(filled.index[filled >= min(filled.median(), max(2, 0.75 * filled.max()))][0])
    names, below = words.loc[first].to_numpy(), words.loc[first + 1 :].to_numpy()
    again = (below == names).all(axis=1)
    if again.sum() <= max(1, len(below) / 15):  # A header may be printed again, now and then.
        below = below[~again]
    recurs = ((below == names) & (below != "")).any(axis=0)
    repeats = sum(len(set(column)) < len(column) for column in below.T)
    if recurs.sum() > repeats / 2:
        return [], first
    has_repeats = len(set(names)) < len(names) and filled.get(first - 1, 0) > 1
    return [first, *[first - 1] * int(has_repeats)], first + 1


def more_header_rows(headings: list[str], body: pd.DataFrame) -> list[int]:
    """The first rows, if they hold question texts, units or the like, and not what is below."""
    found: list[int] = []
    if sum(map(is_number, body.iloc[0, :200])) > min(body.shape[1], 200) / 2:
        return found
    top = body.iloc[:100, :200].map(tidy).to_numpy()
    for i in range(min(2, len(top) - 2)):
        # An observation has the name or ID that all the others have.
        telling = bool(found) or (not top[i, 0] and all(top[i + 1 :, 0]))
        usual, odd, odd_words = 0, 0, Counter[str]()
        for heading, cell, below in zip(headings, top[i], top[i + 1 :].T, strict=False):
            counts = Counter(other for other in below if not is_missing(other))
            if is_missing(cell) or (len(counts) <= 1 and counts.total() < len(below) - 1):
                continue  # A tick box is headed by the very word that ticks it.
            if sum(n for c, n in counts.items() if _is_figure(c)) > counts.total() / 2:
                usual, odd = usual + _is_figure(cell), odd + (not _is_figure(cell))
                telling |= not heading or _letters(cell) == _letters(heading)
            elif sum(n for n in counts.values() if n > 1) >= 0.8 * counts.total():
                is_usual = _letters(cell) in map(_letters, counts)
                usual, odd = usual + is_usual, odd + (not is_usual)
                odd_words[cell] += not is_usual
        # One respondent can give a rare answer or two, but seldom the same one twice.
        telling = (telling and odd > 0) or odd_words.total() >= 3 or 2 in odd_words.values()
        if not telling or usual > odd / 4:
            break
        found.append(body.index[i])
    return found


def tool_headings(headings: Iterable[str]) -> set[str]:
    """The columns that a survey tool added. Only their names tell them from the answers."""
    keys = {heading: _letters(heading) for heading in headings}
    for telling, others in _TOOLS.values():
        if {*keys.values()}.issuperset(telling.split()):
            return {name for name, key in keys.items() if key in f"{telling} {others}".split()}
    return set()


def _is_figure(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def _letters(cell: str) -> str:
    return "".join(filter(str.isalnum, cell.casefold()))


def _first_data_row(grid: Grid, top: pd.DataFrame, mostly_numbers: "pd.Series[bool]") -> int:
    """The first row of numbers that is not a line such as "Year, 2024" above the table."""
    rows: list[int] = list(top.index[mostly_numbers]) or [top.index[-1]]
    filled = top.map(str.strip).ne("").sum(axis=1)
    usual = filled[rows].median()
    for row in rows:
        below = top.index[top.index > row][:3]
        later_header = any(not mostly_numbers[r] and filled[r] >= usual for r in below)
        apart = row + 1 not in top.index or filled[row] < usual
        named_above = any(filled[r] >= usual for r in top.index[top.index < row] if r not in rows)
        if grid.separator == " " and filled[row] != usual and not named_above:
            continue
        if named_above or not (later_header and apart):
            return row
    return rows[0]


def _could_name(grid: Grid, row: int, first: int, under: pd.DataFrame) -> bool:
    if grid.separator == " ":  # Blanks split a title into cells too, but seldom the right number.
        return grid.lengths[first] - grid.lengths[row] in (0, 1)
    cells = grid.row(row)
    is_title = len(cells) > 1 and not any(map(str.strip, cells[1:]))
    return bool(_distinct_words(under, row)) and not is_title


def _merit(top: pd.DataFrame, under: pd.DataFrame, row: int, above: list[int]) -> tuple[int, ...]:
    """The fullest row wins. Of equals, a title stands apart above and units come just below."""
    opening = tidy(top.loc[row].to_numpy()[0])
    is_note = opening.startswith("# ") or opening.endswith(":")
    block = row
    while block - 1 in above:
        block -= 1
    return _distinct_words(under, row), _distinct(top.loc[row]), not is_note, block, -row


def _distinct_words(under: pd.DataFrame, row: int) -> int:
    return len({tidy(cell) for cell in map(str, under.loc[row].to_numpy()) if is_word(cell)})


def _distinct(cells: "pd.Series[str] | pd.DataFrame") -> int:
    return len({tidy(cell) for cell in cells.to_numpy()} - {""})


def _numbers_are_names(rows: pd.DataFrame, under: pd.DataFrame, label: str | None) -> bool:
    """Whether the first row's numbers head their columns: years, wavelengths or 0, 1, 2."""
    if len(rows) < 2:
        return False
    if label and is_word(label):
        holds_label = rows.map(lambda cell: tidy(cell).casefold() == tidy(label).casefold())
        if holds_label.iloc[0].any() and not holds_label.iloc[1:].any(axis=None):
            return True
    values = under.map(lambda cell: np.fmax(to_number(cell, "."), to_number(cell, ","))).to_numpy()
    values = values[:, ~np.isnan(values[0])]
    names, data = values[0], values[1:]
    if not _is_series(names):
        if _is_far_from(names, data):
            raise _could_be_either(rows.index[0])
        return False
    if np.mean([_is_series(row) for row in data]) > 0.5:
        return False
    outside = ~((data <= names).any(axis=0) & (data >= names).any(axis=0))
    whole_over_fractions = (names % 1 == 0) & ((data % 1 > 0).mean(axis=0) > 0.5)
    corner_empty = not rows.iloc[0, 0] and all(rows.iloc[1:, 0])
    if corner_empty or whole_over_fractions.all() or (names.min() >= 100 and outside.all()):
        return True
    if len(names) > 2 and (names[0] == 0 or names.min() >= 100 or len(names) > 3):
        raise _could_be_either(rows.index[0])
    return False


def _is_far_from(first: NDArray[np.float64], rest: NDArray[np.float64]) -> bool:
    """Whether every number of the first row lies many times the range away from its column."""
    low, high = np.fmin.reduce(rest), np.fmax.reduce(rest)
    gap = np.maximum(first - high, low - first)
    return len(rest) >= 3 and len(first) > 0 and bool((gap > 20 * (high - low)).all())


def _is_series(values: NDArray[np.float64]) -> bool:
    steps = np.diff(values)
    if not len(steps) or not (steps > 0).all():
        return False
    years = values[0] >= 1800 and values[-1] <= 2100 and not (values % 1).any()
    if len(steps) == 1:
        return bool(years or values.tolist() == [0, 1])
    return bool(years or np.allclose(steps, steps[0]))


def _could_be_either(row: int) -> TableError:
    purpose = "to say that it is the header or that there is none"
    fact = f"Row {row} could be the header or data"
    return TableError(fact, "header_row", int(row), 0, purpose=purpose)
