"""What a column holds, and whether it is a measurement."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.coding import least_count
from fpdc_edu.datasets.tables.categories import (
    NOT_TICKED,
    Categories,
    gap_marks_of,
    read_categories,
)
from fpdc_edu.datasets.tables.cells import (
    LARGEST,
    is_accounting_negative,
    is_missing,
    plain_text,
    tidy,
    to_number,
    unit_of,
)
from fpdc_edu.datasets.tables.decimals import DecimalMarks
from fpdc_edu.datasets.tables.kinds import Kind
from fpdc_edu.datasets.tables.layout import Table
from fpdc_edu.datasets.tables.messages import Message, quoted
from fpdc_edu.datasets.tables.surveys import tool_headings

NAME_WORDS = {"name", "names", "surname", "nom", "nome", "nombre", "naam"}
_PERSON_WORDS = {"first", "last", "full", "given", "family", "user", "your", "pupil", "customer"}
_CYCLE_WORDS = {"hour", "day", "week", "month", "year", "age", "minute", "quarter", "time"}
_ID_WORDS = {"id", "uuid", "identifier", "identifiant", "zip", "zipcode", "postcode", "phone"}
_ROW_WORDS = {"#", "n°", "№", "no", "nr", "number", "index", "idx", "row", "rownames", "obs"}
_UNIT_WORDS = {"subject", "student", "participant", "patient", "respondent", "sample", "case"}
_CODE_WORDS = {"no", "nr", "number", "code", "key", "matricola", "matrikelnummer"}
_DATE_WORDS = {"date", "datum", "fecha", "born", "dob", "birthday", "birthdate", "timestamp"}
_EVENT_WORDS = {"joined", "start", "started", "end", "ended", "created", "updated", "hired", "when"}
_AMOUNT_WORDS = {"income", "salary", "pay", "wage", "price", "cost", "revenue", "sales", "count"}
_DATE = re.compile(r"\d{1,4}([-/. ])(\d{1,2}|[^\W\d]{3,9})\1\d{1,4}\b.*|\d{1,2}:\d\d.*")
_OPEN_ENDED = re.compile(r"\d ?\+|[<>≤≥] ?\d|more|less|over|under", re.IGNORECASE)
_SAMPLE = 5000
_PLACEHOLDER = re.compile(r"Unnamed: 0(\.\d+)?|\.\.\.1")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: NDArray[np.object_]
    numbers: NDArray[np.float64]
    """NaN wherever the cell is not a number."""
    is_index: bool
    """Whether it is the unnamed first column that R and pandas write."""
    is_first_of_unnamed: bool
    """Whether it comes first in a table with no header."""
    declared: Kind | None = None
    as_categories: bool = False
    """Whether it is to be clustered by its categories, and not by its numbers."""
    known: tuple[str, ...] = ()
    """The categories that earlier rows had."""

    @property
    def values(self) -> NDArray[np.float64]:
        """What is clustered: numbers, or the codes of categories. NaN for a gap."""
        return self.categories.codes if self.as_categories else self.numbers

    @cached_property
    def categories(self) -> Categories:
        marks = gap_marks_of(self.declared) - {name.casefold() for name in self.known}
        known = self.known or ((NOT_TICKED,) if self.kind is Kind.TICKS else ())
        return read_categories(self.cells.tolist(), marks, known)

    @property
    def as_ticks(self) -> bool:
        return self.as_categories and NOT_TICKED in self.categories.names

    @cached_property
    def holds_categories(self) -> bool:
        """Whether a few words recur in it, as they do not in names, IDs and free text."""
        if self.kind is Kind.MEASUREMENT:  # as in 2, 3, 4, "5 or more"
            words = self.cells[np.isnan(self.numbers) & ~self.missing]
            open_ended = sum(bool(_OPEN_ENDED.search(word)) for word in words)
            if open_ended < least_count(len(self.cells)) or len(set(self.cells)) > 12:
                return False
        elif self.kind not in (Kind.CATEGORIES, Kind.TICKS, Kind.TEXT, Kind.MOSTLY_TEXT):
            return False
        if NAME_WORDS & {*self.words} and {*self.words} <= NAME_WORDS | _PERSON_WORDS | _UNIT_WORDS:
            return False
        if self._hardly_recurs:
            return False
        found = self.categories
        answered = found.counts.sum() >= len(self.cells) / 2
        return bool(len(found.names) > 1 and answered and found.common_share >= 0.5)

    @property
    def could_be_categories(self) -> bool:
        """Whether words recur enough for it to be worth asking for by name."""
        if self.kind not in (Kind.TEXT, Kind.CATEGORIES) or self._hardly_recurs:
            return False
        return len(self.categories.names) > 1 and self.categories.common_share >= 0.25

    @cached_property
    def _hardly_recurs(self) -> bool:
        """Whether a sample rules categories out, which saves respelling 100,000 names."""
        if len(self.cells) <= _SAMPLE:
            return False
        sample = np.random.default_rng(0).choice(self.cells, _SAMPLE, replace=False)
        return read_categories(sample.tolist(), {""}).common_share < 0.02

    @cached_property
    def missing(self) -> NDArray[np.bool_]:
        missing = np.isnan(self.numbers)
        missing[missing] = [is_missing(cell) for cell in self.cells[missing]]
        return missing

    @cached_property
    def words(self) -> list[str]:
        """The words of the name, so that "StudentID" ends in "id" and "humid" does not."""
        return re.findall(r"[^\W_]+°?|[#№]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name).lower())

    @cached_property
    def kind(self) -> Kind:
        if self.declared:
            return self.declared
        values = self.numbers[~np.isnan(self.numbers)]
        texts = self.cells[np.isnan(self.numbers) & ~self.missing]
        if not len(values) and not len(texts):
            return Kind.EMPTY
        if self._are_ticks():
            return Kind.TICKS
        if len(texts) > len(values):
            if self._is_called_id():
                return Kind.ID
            if all(_DATE.fullmatch(tidy(text)) for text in texts[:20]):
                return Kind.DATES
            return Kind.MOSTLY_TEXT if len(values) else Kind.TEXT
        if self.is_index or _PLACEHOLDER.fullmatch(self.name):
            return Kind.ROW_NUMBERS
        if self._are_dates(values):
            return Kind.DATES
        if not (values % 1).any():
            if self._is_called_id() or self._are_codes(values):
                return Kind.ID
            if self._count_rows(values):
                return Kind.ROW_NUMBERS
            if self._count_and_restart(values):
                return Kind.COUNTER
        return Kind.MOSTLY_EMPTY if self.missing.mean() > 0.5 else Kind.MEASUREMENT

    @property
    def is_named_for_its_kind(self) -> bool:
        """Whether the header itself says that this is no measurement."""
        telling = _ID_WORDS | _ROW_WORDS | _DATE_WORDS
        return self.is_index or bool(telling & set(self.words) or _PLACEHOLDER.fullmatch(self.name))

    @property
    def possible_date(self) -> str | None:
        """The first number as a date, if all could be a spreadsheet's days or a clock's seconds."""
        low, high = np.fmin.reduce(self.numbers), np.fmax.reduce(self.numbers)
        if not 10_000 < low < high or _AMOUNT_WORDS & {*self.words}:
            return None
        first = self.numbers[~np.isnan(self.numbers)][0]
        named = bool(_EVENT_WORDS & {*self.words})
        recent = low >= 36_526 and high < 49_310 and not (self.numbers % 1 > 0).any()  # 2000–2034
        if recent or (named and high < 60_000):
            return str(np.datetime64("1899-12-30") + int(first))
        for per_second in (1, 1000):
            if low / per_second >= 1e9 and high / per_second < 2e9:  # 2001–2033
                return str(np.datetime64(int(first / per_second), "s").astype("datetime64[D]"))
        return None

    def _is_called_id(self) -> bool:
        return bool(_ID_WORDS & {*self.words[:1], *self.words[-1:]})

    def _are_ticks(self) -> bool:
        """One and the same mark, and otherwise nothing at all."""
        if np.fmin.reduce(self.numbers) < np.fmax.reduce(self.numbers):
            return False
        blanks = self.cells.tolist().count("")
        if not max(2, len(self.cells) / 20) <= blanks <= len(self.cells) - 2:
            return False
        marks = {tidy(cell).casefold() for cell in set(self.cells)} - {""}
        return len(marks) == 1 and not (self.numbers % 1 > 0).any()

    def _count_and_restart(self, values: NDArray[np.float64]) -> bool:
        """1, 2, 3, … within each group. Months and hours do that too, but mean something."""
        *before, last = self.words or [""]
        if len(before) == 1 and before[0] in _UNIT_WORDS and last in _ROW_WORDS:
            return True
        steps = np.diff(values)
        restarts = values[1:][steps <= 0]
        if _CYCLE_WORDS & {*self.words} or not 0 < len(restarts) < len(steps):
            return False
        named = last in _ROW_WORDS | _UNIT_WORDS | {"trial", "replicate", "rep", "run", "seq"}
        long_enough = len(values) / (len(restarts) + 1) >= (3 if named else 10)
        from_the_start = values[0] in (0, 1) and (restarts == values[0]).mean() > 0.5
        return bool(long_enough and from_the_start and (steps[steps > 0] == 1).mean() > 0.9)

    def _are_codes(self, values: NDArray[np.float64]) -> bool:
        """Being distinct is not enough, for incomes are too: the name or the form must agree."""
        if len(np.unique(values)) < len(values):
            return False
        widths = {len(cell.strip()) for cell in self.cells[~np.isnan(self.numbers)]}
        same_width = len(widths) == 1 and min(widths) >= 4
        zero_padded = any(cell.strip().startswith("0") for cell in self.cells)
        return " ".join(self.words) in _UNIT_WORDS or (
            same_width and (zero_padded or bool(_CODE_WORDS & set(self.words[-1:])))
        )

    def _count_rows(self, values: NDArray[np.float64]) -> bool:
        steps = np.diff(values)
        if " ".join(self.words) in _ROW_WORDS:
            return bool((steps > 0).all() or np.ptp(values) + 1 == len(set(values)) == len(values))
        # Ages and years can run on too, but seldom from 0, from 1 or from a serial number.
        likely_start = values[0] in (0, 1) or (values[0] >= 100 and not 1800 <= values[0] <= 2100)
        long_enough = len(values) >= (5 if self.is_first_of_unnamed else 10)
        return bool(
            long_enough and likely_start and (steps > 0).all() and (steps == 1).mean() > 0.9
        )

    def _are_dates(self, values: NDArray[np.float64]) -> bool:
        """Dates stored as numbers: 20240131, or a count of days or seconds under a telling name."""
        if (
            _DATE_WORDS & set(self.words)
            and values.min() > 10_000
            and np.ptp(values) < values.min()
        ):
            return True
        if values.min() < 19_000_101 or values.max() > 21_001_231 or (values % 1).any():
            return False
        days = pd.to_datetime(values.astype(int).astype(str), format="%Y%m%d", errors="coerce")
        return bool(days.notna().all())


def read_columns(table: Table, cells: pd.DataFrame, marks: DecimalMarks) -> list[Column]:
    has_header = any(table.headings)
    kinds = table.kinds | dict.fromkeys(tool_headings(cells.columns), Kind.SURVEY_TOOL)
    return [
        Column(
            name,
            column,
            read_numbers(column, marks.of(name)),
            is_index=j == 0 and has_header and not table.headings[0],
            is_first_of_unnamed=j == 0 and not has_header,
            declared=kinds.get(name),
        )
        for j, (name, column) in enumerate(zip(cells.columns, cells.to_numpy().T, strict=True))
    ]


def read_numbers(cells: NDArray[np.object_], decimal: str) -> NDArray[np.float64]:
    """The cells as numbers. Among "12%" and "15%", a bare 14 is not one: it may be 0.14 or 14."""
    if text := plain_text(cells.tolist(), decimal):
        with suppress(ValueError):  # such as 2024-01-31
            plain = np.array([float(cell or "nan") for cell in text.replace(",", ".").split("|")])
            return np.where(np.abs(plain) < LARGEST, plain, np.nan)
    numbers = np.array([to_number(cell, decimal) for cell in cells], dtype=np.float64)
    if unit_of("".join(cells)):
        units = np.array([unit_of(cell) for cell in cells])
        counted = ~np.isnan(numbers) & (numbers != 0)
        for usual, _ in Counter(units[counted]).most_common(1):
            numbers[counted & (units != usual)] = np.nan
    return numbers


def sign_notices(features: list[Column]) -> list[Message]:
    """In accounts "7-" and "(7)" are negative, but in a mark book they are about 7."""
    notices = []
    for column in features:
        negatives = (cell for cell in column.cells[column.numbers < 0] if cell[0] != "-")
        if cell := next(filter(is_accounting_negative, negatives), None):
            where = f"{quoted(cell)} and its like in column {quoted(column.name)}"
            notices.append(Message(f"Read {where} as negative, as in accounts", warns=True))
    return notices


def date_notices(features: list[Column]) -> list[Message]:
    return [
        Message(
            f"{quoted(column.name)} is clustered as a measurement, but may be dates stored as "
            f"numbers (the first would be {date})",
            "drop",
            ([column.name],),
            "if so",
            warns=True,
        )
        for column in features
        if (date := column.possible_date)
    ][:3]
