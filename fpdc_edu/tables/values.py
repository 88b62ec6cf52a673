"""A column's cells as numbers, under its decimal mark, or as categories, however spelled."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.spread import least_count
from fpdc_edu.messages import Message, notice, quoted
from fpdc_edu.tables.cells import EMPTY_MARKS, LARGEST, StoredNumber, each, tidy, to_number, unit_of
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.table import Kind, Table, arrays_of

NOT_TICKED = "(not ticked)"
_NEEDLESS_ZEROS = re.compile(r"^(-?\d+)[.,]0$")
_ONLY_DIGITS = {mark: re.compile(rf"[-+0-9eE |{mark}]*") for mark in ".,"}
_EITHER = "either"
_ENOUGH_EVIDENCE = 50
_COULD_BE_THOUSANDS = re.compile(r"\|[+-]?[1-9]\d{0,2}[.,]\d{3}(?=\|)")
_NO_PLAIN_NUMBER = re.compile(r"[.,](?!\d+(?:[eE][+-]?\d+)?\|)|[\d.,][-+]| ")


def read_numbers(cells: NDArray[Any], decimal: str) -> NDArray[np.float64]:
    """NaN for no number. Among "12%" and "15%", a bare 14 is none: it may be 0.14 or 14."""
    if cells.dtype == object and (text := _plain_text(cells.tolist(), decimal)):
        with suppress(ValueError):  # such as 2024-01-31
            cells = np.array([float(cell or "nan") for cell in text.replace(",", ".").split("|")])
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
    early = _votes(cells[:500]) if len(cells) > 500 else Counter()
    if max(early["."], early[","]) >= _ENOUGH_EVIDENCE:
        return early
    written = [cell for cell in cells if not isinstance(cell, StoredNumber)]
    for mark in ".,":
        if (text := _plain_text(written, mark)) and not _NO_PLAIN_NUMBER.search(f"|{text}|"):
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


def _plain_text(cells: Sequence[str], decimal: str) -> str | None:
    """The cells between bars, if they hold only digits, signs, exponents and this mark.

    Most columns do, and one long string is far quicker to work on than its cells.
    """
    text = "|".join(cells)
    plain = _ONLY_DIGITS[decimal].fullmatch(text) and text.count("|") == len(cells) - 1
    return text if plain else None


@dataclass(frozen=True, eq=False)
class Categories:
    names: tuple[str, ...]
    codes: NDArray[np.float64]
    """Each cell's place in `names`, or NaN for a gap."""
    respelled: dict[str, str]
    """The category of each cell that was written in another way."""

    @cached_property
    def counts(self) -> NDArray[np.intp]:
        return np.bincount(self.codes[self.codes >= 0].astype(int), minlength=len(self.names))

    @property
    def common_share(self) -> float:
        """The share of the filled cells whose category is not rare."""
        common = self.counts[self.counts >= least_count(len(self.codes))]
        return float(common.sum() / max(self.counts.sum(), 1))


def gap_marks_of(declared: Kind | None) -> frozenset[str]:
    """In words, "None" and "-" are answers. So is "NA", where the source lists the categories."""
    return frozenset({"", "?"}) if declared is Kind.CATEGORIES else EMPTY_MARKS | {"null"}


def read_categories(
    cells: Sequence[str], gap_marks: Collection[str], known: Sequence[str] = ()
) -> Categories:
    """The `known` categories first, then the others, each under its commonest spelling.

    >>> found = read_categories(["red", "Blue", "RED ", "", "red"], gap_marks={""})
    >>> found.names, found.codes.tolist(), found.respelled
    (('Blue', 'red'), [1.0, 0.0, 1.0, nan, 1.0], {'RED ': 'red'})
    """
    spellings = defaultdict(list)
    for cell, _ in Counter(cells).most_common():
        if tidy(cell).casefold() not in gap_marks:
            spellings[_key(cell)].append(cell)
    names = {_key(name): name for name in known}
    for key in sorted(spellings.keys() - names.keys(), key=_in_natural_order):
        names[key] = _plain(spellings[key][0])
    code_of = {cell: code for code, key in enumerate(names) for cell in spellings.get(key, ())}
    gap = known.index(NOT_TICKED) if NOT_TICKED in known else np.nan
    return Categories(
        tuple(names.values()),
        np.array([code_of.get(cell, gap) for cell in cells], dtype=np.float64),
        {
            cell: names[key]
            for key, written in spellings.items()
            for cell in written[_plain(written[0]) == names[key] :]
            if _NEEDLESS_ZEROS.sub(r"\1", cell) != names[key]
        },
    )


def _plain(cell: str) -> str:
    """A code is 3 whether it was saved as 3 or, because its column has a gap, as 3.0."""
    return _NEEDLESS_ZEROS.sub(r"\1", tidy(cell))


def _key(cell: str) -> str:
    key = unicodedata.normalize("NFKC", _plain(cell)).casefold().replace(" ", "")
    return key.removesuffix(".") or key


def _in_natural_order(key: str) -> tuple[str, str]:
    """So that "grade 2" comes before "grade 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), key), key
