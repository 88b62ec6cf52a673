"""A column's cells as numbers, and whether 1,234 is about one or about a thousand."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.messages import Message, notice, quoted
from fpdc_edu.tables.cells import LARGEST, StoredNumber, each, plain_text, to_number, unit_of
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.table import Table, arrays_of

_EITHER = "either"
_ENOUGH_EVIDENCE = 50
_COULD_BE_THOUSANDS = re.compile(r"\|[+-]?[1-9]\d{0,2}[.,]\d{3}(?=\|)")
_NO_PLAIN_NUMBER = re.compile(r"[.,](?!\d+(?:[eE][+-]?\d+)?\|)|[\d.,][-+]| ")


def read_numbers(cells: NDArray[Any], decimal: str) -> NDArray[np.float64]:
    """NaN for no number. Among "12%" and "15%", a bare 14 is none: it may be 0.14 or 14."""
    if cells.dtype == object and (text := plain_text(cells.tolist(), decimal)):
        with suppress(ValueError):  # such as 2024-01-31
            cells = np.array([cell or "nan" for cell in text.replace(",", ".").split("|")], float)
    if cells.dtype != object:
        return np.where(np.abs(cells) < LARGEST, cells, np.nan)
    numbers = each(lambda cell: to_number(cell, decimal), cells, float)
    if unit_of("".join(cells)):
        units, counted = each(unit_of, cells, object), ~np.isnan(numbers) & (numbers != 0)
        for usual, _ in Counter(units[counted]).most_common(1):
            numbers[counted & (units != usual)] = np.nan
    return numbers


class DecimalMarks:
    """The decimal mark of each column, from the cells that can be read in one way only."""

    def __init__(self, table: Table, cells: pd.DataFrame, given: str | None) -> None:
        self._cells, self._separator = cells, table.separator
        columns = () if given else zip(cells.columns, arrays_of(cells), strict=True)
        self._votes = {name: _votes(c.tolist()) for name, c in columns if c.dtype == object}
        self.total = table.votes.copy()
        for votes in self._votes.values():
            self.total.update(votes)
        self.settled = bool(given) or self.total["."] != self.total[","]
        self.usual = given or ("," if self.total[","] > self.total["."] else ".")

    def of(self, name: str) -> str:
        """The file's mark, unless this column plainly uses the other."""
        votes = self._votes.get(name, Counter())
        other = "," if self.usual == "." else "."
        if self.settled:
            return other if votes[other] > votes[self.usual] + votes[_EITHER] / 2 else self.usual
        return other if votes[other] > votes[self.usual] else self.usual

    def check(self, names: Iterable[str]) -> list[Message]:
        """Refuse if nothing tells how to read these columns; give notice if only custom does."""
        if self.settled:
            return []
        notices = []
        for name in names:
            votes = self._votes.get(name, Counter())
            if not votes[_EITHER] or votes["."] != votes[","]:
                continue
            column = self._cells[name]
            row, cell = next((row, cell) for row, cell in column.items() if _vote(cell) == _EITHER)
            if "." in cell and self._separator in (",", " "):
                continue
            where = f"{quoted(cell.strip())} (row {row}, column {quoted(name)})"
            has_whole_numbers = any(cell.strip().lstrip("-").isdigit() for cell in column)
            if "," in cell or self._separator == ";" or has_whole_numbers:
                fact = f"{where} could be {to_number(cell, '.'):g} or {to_number(cell, ','):g}"
                raise TableError(fact, "decimal", ".", ",", purpose="for the first or the second")
            fact, purpose = f"Took the point in {where} as a decimal point", "if it marks thousands"
            notices.append(notice(fact, "decimal", ",", purpose=purpose, warns=True))
        return notices[:1]


def _votes(cells: list[str]) -> Counter[str]:
    written = [cell for cell in cells if not isinstance(cell, StoredNumber)]
    for mark in ".,":
        if (text := plain_text(written, mark)) and not _NO_PLAIN_NUMBER.search(f"|{text}|"):
            either = len(_COULD_BE_THOUSANDS.findall(f"|{text}|"))
            sure = text.count(mark) - either
            scale = min(1, _ENOUGH_EVIDENCE / max(sure, 1))
            return Counter({mark: round(sure * scale), _EITHER: round(either * scale)})
    votes: Counter[str] = Counter()
    for cell in written:
        if "." in cell or "," in cell:
            votes[_vote(cell)] += 1
            if max(votes["."], votes[","]) >= _ENOUGH_EVIDENCE:
                break
    # A column of text, such as version numbers or lists, has no say.
    return Counter() if votes[""] > votes.total() / 2 else votes


def _vote(cell: str) -> str:
    """The one mark under which the cell is a number, "either" if they disagree, or else ""."""
    point, comma = to_number(cell, "."), to_number(cell, ",")
    if math.isnan(point):
        return "" if math.isnan(comma) else ","
    if math.isnan(comma):
        return "."
    return "" if point == comma else _EITHER
