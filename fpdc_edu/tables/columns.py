"""What a column holds, and whether it is a measurement."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.spread import least_count
from fpdc_edu.tables.cells import as_text, each, is_date, is_missing, tidy, to_number
from fpdc_edu.tables.header import tool_headings
from fpdc_edu.tables.table import Kind, Table, arrays_of
from fpdc_edu.tables.values import (
    NOT_TICKED,
    Categories,
    DecimalMarks,
    gap_marks_of,
    read_categories,
    read_numbers,
)

NAME_WORDS = {"name", "names", "surname", "nom", "nome", "nombre", "naam"}
_PERSON_WORDS = {"first", "last", "full", "given", "family", "user", "your", "pupil", "customer"}
_CYCLE_WORDS = {"hour", "day", "week", "month", "year", "age", "minute", "quarter", "time"}
_ID_WORDS = {"id", "uuid", "identifier", "identifiant", "zip", "zipcode", "postcode", "phone"}
_ROW_WORDS = {"#", "n°", "№", "no", "nr", "number", "index", "idx", "row", "rownames", "obs"}
_UNIT_WORDS = {"subject", "student", "participant", "patient", "respondent", "sample", "case"}
_CODE_WORDS = {"no", "nr", "number", "code", "key", "matricola", "matrikelnummer"}
_DATE_WORDS = {"date", "datum", "fecha", "born", "dob", "birthday", "birthdate", "timestamp"}
# As in "PC 17599", "c85", "85123A" and "02134-1001", but not "12 kg", "about 12" or "10-15".
_CODE = re.compile(r"[A-Z][A-Z./ -]*\d[A-Z\d./ -]*|[a-z]{1,3}-?\d+|\d{4,}([A-JLN-Z]|-\d{4})")
_OPEN_ENDED = re.compile(r"\d ?\+|[<>≤≥] ?\d|more|less|over|under", re.IGNORECASE)
_SAMPLE = 5000
_PLACEHOLDER = re.compile(r"Unnamed: 0(\.\d+)?|\.\.\.1")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: NDArray[Any]
    """Text or, if the source has read them already, numbers."""
    numbers: NDArray[np.float64]
    """NaN wherever the cell is not a number."""
    written: Callable[[], NDArray[np.object_]]
    """Gives the cells as text, which for numbers is slow and seldom needed."""
    heading: str | None
    """As it was written, which may be empty. None if the table has no header."""
    is_first: bool
    declared: Kind | None = None
    as_categories: bool = False
    """Whether it is to be clustered by its categories, and not by its numbers."""
    known: tuple[str, ...] = ()
    """The categories that earlier rows had."""

    @cached_property
    def text(self) -> NDArray[np.object_]:
        return self.cells if self.cells.dtype == object else self.written()

    @cached_property
    def missing(self) -> NDArray[np.bool_]:
        missing = np.isnan(self.numbers)
        unread = self.cells[missing]
        missing[missing] = each(is_missing, unread) if unread.dtype == object else np.isnan(unread)
        return missing

    def strays(self, among: NDArray[np.bool_] | bool = True) -> NDArray[np.object_]:
        """The cells that hold something, but no number."""
        found = np.isnan(self.numbers) & ~self.missing & among
        return self.text[found] if found.any() else np.array([], dtype=object)

    @cached_property
    def present(self) -> NDArray[np.float64]:
        """The numbers without the gaps."""
        return self.numbers[~np.isnan(self.numbers)]

    @cached_property
    def is_whole(self) -> bool:
        return all((x == np.floor(x)).all() for x in (self.present[:20], self.present))

    def without(self, na_values: Collection[float | str]) -> "Column":
        """The column with a gap for each of these numbers or words."""
        if not na_values:
            return self
        words = {tidy(str(value)).casefold() for value in na_values}
        gone = np.isin(self.numbers, [to_number(word, ".") for word in words])
        if is_text := self.cells.dtype == object:
            gone |= each(lambda cell: tidy(cell).casefold() in words, self.cells)
        return replace(
            self,
            cells=np.where(gone, "" if is_text else np.nan, self.cells),
            numbers=np.where(gone, np.nan, self.numbers),
            written=lambda: np.where(gone, "", self.text),
        )

    @property
    def values(self) -> NDArray[np.float64]:
        """What is clustered: numbers, or the codes of categories. NaN for a gap."""
        return self.categories.codes if self.as_categories else self.numbers

    @cached_property
    def categories(self) -> Categories:
        marks = gap_marks_of(self.declared) - {name.casefold() for name in self.known}
        known = self.known or ((NOT_TICKED,) if self.kind is Kind.TICKS else ())
        return read_categories(self.text.tolist(), marks, known)

    @property
    def as_ticks(self) -> bool:
        return self.as_categories and NOT_TICKED in self.categories.names

    @cached_property
    def holds_categories(self) -> bool:
        """Whether a few words recur in it, as they do not in names, IDs and free text."""
        if self.kind is Kind.MEASUREMENT:  # as in 2, 3, 4, "5 or more"
            open_ended = each(_OPEN_ENDED.search, self.strays()).sum()
            if open_ended < least_count(len(self.cells)) or len(set(self.cells)) > 12:
                return False
        elif self.kind not in (Kind.CATEGORIES, Kind.TICKS, Kind.TEXT, Kind.MOSTLY_TEXT):
            return False
        if NAME_WORDS & {*self.words} and {*self.words} <= NAME_WORDS | _PERSON_WORDS | _UNIT_WORDS:
            return False
        return self._recurs(0.5) and bool(self.categories.counts.sum() >= len(self.cells) / 2)

    @property
    def could_be_categories(self) -> bool:
        """Whether words recur enough for it to be worth asking for by name."""
        return self.kind in (Kind.TEXT, Kind.CATEGORIES) and self._recurs(0.25)

    def _recurs(self, share: float) -> bool:
        if len(self.cells) > _SAMPLE:  # A sample saves respelling 100,000 names.
            sample = np.random.default_rng(0).choice(self.text, _SAMPLE, replace=False)
            if read_categories(sample.tolist(), {""}).common_share < 0.02:
                return False
        return len(self.categories.names) > 1 and self.categories.common_share >= share

    @cached_property
    def words(self) -> list[str]:
        """The words of the name, so that "StudentID" ends in "id" and "humid" does not."""
        return re.findall(r"[^\W_]+°?|[#№]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name).lower())

    @cached_property
    def kind(self) -> Kind:
        if self.declared:
            return self.declared
        values, texts = self.present, self.strays()
        if not len(values) and not len(texts):
            return Kind.EMPTY
        if self._are_ticks():
            return Kind.TICKS
        if len(texts) > len(values):
            if self._is_called_id():
                return Kind.ID
            if all(map(is_date, texts[:20])):
                return Kind.DATES
            return Kind.MOSTLY_TEXT if len(values) else Kind.TEXT
        if self._is_index():
            return Kind.ROW_NUMBERS
        if self._are_dates(values):
            return Kind.DATES
        if self.is_whole:
            if self._is_called_id() or self._are_ids(values):
                return Kind.ID
            if self._count_rows(values):
                return Kind.ROW_NUMBERS
            if self._count_and_restart(values):
                return Kind.COUNTER
            codes = texts[each(lambda text: _CODE.fullmatch(tidy(text)), texts)]
            if len(set(codes)) > 1 and len(codes) > max(len(texts) / 2, len(values) / 50):
                return Kind.CODES
        return Kind.MOSTLY_EMPTY if self.missing.mean() > 0.5 else Kind.MEASUREMENT

    @property
    def is_named_for_its_kind(self) -> bool:
        """Whether the header itself says that this is no measurement."""
        return self._is_index() or bool((_ID_WORDS | _ROW_WORDS | _DATE_WORDS) & {*self.words})

    def _is_index(self) -> bool:
        """Whether it is the unnamed first column that R and pandas write."""
        return (self.is_first and self.heading == "") or bool(_PLACEHOLDER.fullmatch(self.name))

    def _is_called_id(self) -> bool:
        return bool(_ID_WORDS & {*self.words[:1], *self.words[-1:]})

    def _are_ticks(self) -> bool:
        """One and the same mark, and otherwise nothing at all."""
        least = max(2, len(self.cells) / 20)
        if self.missing.sum() < least or (self.present != self.present[:1]).any():
            return False
        if not least <= (self.text == "").sum() <= len(self.cells) - 2:
            return False
        return len({tidy(cell).casefold() for cell in set(self.text)} - {""}) == 1 and self.is_whole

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

    @cached_property
    def _hardly_repeats(self) -> bool:
        """Whether the numbers all differ, but for the few repeats that slips would explain."""
        n = len(self.present)
        return len(pd.unique(self.present)) >= n - max(n >= 6, n // 10)

    def _are_ids(self, values: NDArray[np.float64]) -> bool:
        """Being distinct is not enough, for incomes are too: the name or the form must agree."""
        if " ".join(self.words) in _UNIT_WORDS:
            return self._hardly_repeats or bool((np.diff(values) >= 0).all() and np.ptp(values) > 2)
        named = bool(_CODE_WORDS & set(self.words[-1:]))
        if not ((named or self.cells.dtype == object) and self._hardly_repeats):
            return False
        cells = [cell.strip() for cell in self.text[~np.isnan(self.numbers)]]
        same_width = len({*map(len, cells)}) == 1 and len(cells[0]) >= 4
        return same_width and (named or any(cell.startswith("0") for cell in cells))

    def _count_rows(self, values: NDArray[np.float64]) -> bool:
        """1, 2, 3, … up or down, with a few repeats or gaps, or in a table that was then sorted."""
        n, low, steps = len(values), values.min(), np.diff(values)
        if np.ptp(values) + 1 < 0.8 * n:
            return False
        dense = np.ptp(values) + 1 <= 1.1 * n
        if " ".join(self.words) in _ROW_WORDS:
            rising = (steps <= 0).sum() <= max(n >= 6, n // 10)
            return bool((rising or dense) and self._hardly_repeats)
        # Ages and years can run on too, but seldom from 0, from 1 or from a serial number.
        if not (low in (0, 1) or (low >= 100 and not 1800 <= low <= 2100)):
            return False
        if n < 10:
            return bool(self.is_first and self.heading is None and n >= 5 and (steps == 1).all())
        in_order = max((steps == 1).mean(), (steps == -1).mean()) >= (0.5 if low < 2 else 0.7)
        shuffled = self.is_first and dense and n >= 20 and "rank" not in self.words
        return bool((in_order or shuffled) and self._hardly_repeats)

    def _are_dates(self, values: NDArray[np.float64]) -> bool:
        """Dates stored as numbers: 20240131, or a count of days or seconds under a telling name."""
        low = values.min()
        if _DATE_WORDS & set(self.words) and low > 10_000 and np.ptp(values) < low:
            return True
        if low < 19_000_101 or values.max() > 21_001_231 or not self.is_whole:
            return False
        days = pd.to_datetime(values.astype(int).astype(str), format="%Y%m%d", errors="coerce")
        return bool(days.notna().all())


def read_columns(table: Table, cells: pd.DataFrame, marks: DecimalMarks) -> list[Column]:
    """The columns of `cells`, which are some or all of the table's rows."""
    has_header = any(table.headings)
    kinds = table.kinds | dict.fromkeys(tool_headings(cells.columns), Kind.SURVEY_TOOL)

    def written(j: int, numbers: NDArray[Any]) -> NDArray[np.object_]:
        if table.lines is None:
            return as_text(numbers)
        return table.lines.as_written([j]).loc[cells.index].to_numpy()[:, 0]

    columns = []
    for j, (name, own) in enumerate(zip(cells.columns, arrays_of(cells), strict=True)):
        numbers, text = read_numbers(own, marks.of(name)), partial(written, j, own)
        heading = table.headings[j] if has_header else None
        columns.append(Column(name, own, numbers, text, heading, j == 0, kinds.get(name)))
    return columns
