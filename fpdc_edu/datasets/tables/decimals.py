"""Whether 1,234 is about one or about a thousand."""

import math
import re
from collections import Counter
from collections.abc import Iterable

import pandas as pd

from fpdc_edu.datasets.tables.cells import StoredNumber, plain_text, to_number
from fpdc_edu.datasets.tables.messages import Message, TableError, quoted

_EITHER = "either"
_ENOUGH_EVIDENCE = 50
_COULD_BE_THOUSANDS = re.compile(r"\|[+-]?[1-9]\d{0,2}[.,]\d{3}(?=\|)")
_NO_PLAIN_NUMBER = re.compile(r"[.,](?!\d+(?:[eE][+-]?\d+)?\|)|[\d.,][-+]| ")


class DecimalMarks:
    """The decimal mark of each column, from the cells that can be read in one way only."""

    def __init__(self, cells: pd.DataFrame, separator: str | None, given: str | None) -> None:
        self._cells, self._separator = cells, separator
        columns = {} if given else dict(zip(cells.columns, cells.to_numpy().T, strict=True))
        self._votes = {name: _votes(column.tolist()) for name, column in columns.items()}
        total: Counter[str] = Counter()
        for votes in self._votes.values():
            total.update(votes)
        self._settled = bool(given) or total["."] != total[","]
        self.usual = given or ("," if total[","] > total["."] else ".")

    def of(self, name: str) -> str:
        """The file's mark, unless this column plainly uses the other."""
        votes = self._votes.get(name, Counter())
        other = "," if self.usual == "." else "."
        if self._settled:
            return other if votes[other] > votes[self.usual] + votes[_EITHER] / 2 else self.usual
        return other if votes[other] > votes[self.usual] else self.usual

    def check(self, names: Iterable[str]) -> list[Message]:
        """Refuse if nothing tells how to read these columns; give notice if only custom does."""
        if self._settled:
            return []
        notices = []
        for name in names:
            votes = self._votes[name]
            if not votes[_EITHER] or votes["."] != votes[","]:
                continue
            column = self._cells[name]
            row, cell = next((row, cell) for row, cell in column.items() if _vote(cell) == _EITHER)
            if "." in cell and self._separator in (",", " "):
                continue
            where = f"{quoted(cell.strip())} (row {row}, column {quoted(name)})"
            has_whole_numbers = any(cell.strip().lstrip("-").isdigit() for cell in column)
            if "," in cell or self._separator == ";" or has_whole_numbers:
                raise TableError(
                    f"{where} could be {to_number(cell, '.'):g} or {to_number(cell, ','):g}",
                    "decimal",
                    ".",
                    ",",
                    purpose="for the first or the second",
                )
            fact = f"Took the point in {where} as a decimal point"
            notices.append(Message(fact, "decimal", (",",), "if it marks thousands", warns=True))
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
