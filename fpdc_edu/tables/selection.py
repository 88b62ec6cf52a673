"""Which columns to cluster, which one holds the known groups, and which one names the rows."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.datasets.original import Original
from fpdc_edu.messages import Message, listed, named, notice, quoted
from fpdc_edu.tables.cells import EMPTY_MARKS, each, tidy
from fpdc_edu.tables.columns import NAME_WORDS, Column
from fpdc_edu.tables.errors import TableError
from fpdc_edu.tables.table import Kind

Names = str | int | Iterable[str | int]
Gaps = float | str | Iterable[float | str]
NaValues = Gaps | Mapping[Any, Gaps] | None

_PADDED = re.compile(r"\s*0\d")


def find_column(columns: Sequence[Column], wanted: str | int) -> Column:
    """The column of that name in any letter case or, failing that, at that place from 1."""
    name = tidy(str(wanted))
    for fold in (str, str.casefold, str.upper):
        for column in columns:
            if fold(column.name) == fold(name):
                return column
    if name.isdecimal() and 1 <= int(name) <= len(columns):
        return columns[int(name) - 1]
    names = [column.name for column in columns]
    close = difflib.get_close_matches(name, names, n=1)
    hint = f"the nearest is {quoted(close[0])}" if close else f"the table has {named(names)}"
    raise TableError(f"There is no column {quoted(name)}: {hint}")


def gap_codes(columns: Sequence[Column], given: NaValues) -> dict[str, tuple[float | str, ...]]:
    """What `na_values` says for each column."""
    codes: dict[str, tuple[float | str, ...]] = {}
    for name, gaps in given.items() if isinstance(given, Mapping) else [(None, given)]:
        values = [] if gaps is None else _items(gaps)
        if not all(isinstance(v, str | Real) and not isinstance(v, bool) for v in values):
            fact = f"{gaps!r} is no number or word that could stand for a gap"
            raise TableError(fact, "na_values", [99], {"age": [-1]}, purpose="or the like")
        for column in columns if name is None else [find_column(columns, name)]:
            codes[column.name] = (*codes.get(column.name, ()), *values)
    return {name: values for name, values in codes.items() if values}


def checked_categories(categories: object) -> bool | list[str | int]:
    if categories is None or isinstance(categories, bool | np.bool_):
        return bool(categories)
    if not isinstance(categories, Iterable | int):
        fact = f"{categories!r} names no columns"
        raise TableError(fact, "categories", True, purpose="or a list of names")
    return _items(categories)


def _items(given: Any) -> list[Any]:
    return [*given] if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def choose_features(
    columns: Sequence[Column],
    label: Column | None,
    only: Names | None,
    keep: Names,
    drop: Names,
    categories: bool | Names,
) -> tuple[list[Column], list[Message]]:
    """The columns to cluster, and notices of those that were set aside unasked."""
    coded = {} if isinstance(categories, bool) else find_all(columns, categories)
    asked = find_all(columns, keep if only is None else only) | find_all(columns, keep) | coded
    dropped = find_all(columns, drop)
    for column in asked.values():
        if column is label or column.name in dropped:
            other = "be the label" if column is label else "be dropped"
            fact = f"The column {quoted(column.name)} cannot both be clustered and {other}"
            raise TableError(fact)
    offered = [c for c in columns if c is not label and c.name not in dropped]
    features, aside = [], []
    for column in offered if only is None else asked.values():
        is_asked = column.name in asked
        only_words = is_asked and not len(column.present)
        is_worded = categories is not False and (column.holds_categories or only_words)
        if column.name in coded or is_worded:
            if not column.categories.common_share:
                fact = f"No value in the column {quoted(column.name)} recurs often enough"
                raise TableError(f"{fact} to be a category, so it cannot be clustered")
            features.append(replace(column, as_categories=True))
        elif only_words:
            fact = f"The column {quoted(column.name)} has no numbers to cluster"
            raise TableError(fact, "categories", True, purpose="if it holds categories")
        elif is_asked or column.kind is Kind.MEASUREMENT:
            features.append(column)
        else:
            aside.append(column)
    if not features:
        raise _nothing_to_cluster(aside)
    return features, _aside_notices(aside)


def features_like(columns: Sequence[Column], fitted: Original) -> list[Column]:
    """The columns that the fitted table had, in its order and with its categories and gaps."""
    found = []
    for name, column in zip(fitted.names, _each(columns, fitted.names), strict=True):
        known = fitted.categories.get(name, ())
        column = column.without(fitted.na_values.get(name, ()))
        found.append(replace(column, name=name, as_categories=bool(known), known=known))
    return found


def values_of(features: Sequence[Column]) -> NDArray[np.float64]:
    return np.array([column.values for column in features]).T.copy()


def has_label(column: Column) -> NDArray[np.bool_]:
    if column.cells.dtype != object:
        return ~column.missing
    return each(lambda cell: tidy(cell).casefold() not in EMPTY_MARKS, column.cells)


def read_labels(column: Column, used: NDArray[np.bool_]) -> NDArray[Any]:
    """Integers if the groups are numbered; otherwise their names."""
    numbers = column.numbers[used]
    padded = column.cells.dtype == object and each(_PADDED.match, column.cells[used]).any()
    if (numbers == np.floor(numbers)).all() and (abs(numbers) < 2**53).all() and not padded:
        return numbers.astype(np.int64)
    return each(tidy, column.text[used], str)


def name_rows(
    columns: Sequence[Column], used: NDArray[np.bool_], numbers: Sequence[int], prefix: str
) -> tuple[str, ...]:
    """A name for each row, from the column of names or IDs that best tells the rows apart."""

    @cache
    def distinct(column: Column) -> float:
        cells = column.cells[used].tolist()
        return len({cell for cell in cells if cell == cell != ""}) / len(cells)

    worded = (Kind.TEXT, Kind.MOSTLY_TEXT, Kind.CATEGORIES, Kind.CODES)
    texts = [c for c in columns if c.kind in worded]
    names = [c for c in texts if NAME_WORDS & set(c.words) and distinct(c) > 0.5]
    keys = [c for c in columns if c.kind is Kind.SURVEY_TOOL and "id" in c.words]
    ids = [c for c in columns if c.kind is Kind.ID or c in keys]
    ids = [c for c in ids if distinct(c) > min(0.5, 2 / len(numbers))]
    best = max(names + ids, key=lambda column: min(distinct(column), 0.9), default=None)
    best = best or next((column for column in texts if distinct(column) > 0.9), None)
    if best is None:
        return tuple([f"{prefix} {number}" for number in numbers])
    pairs = zip(best.text[used], numbers, strict=True)
    return tuple(tidy(cell) or f"{prefix} {number}" for cell, number in pairs)


def find_all(columns: Sequence[Column], names: Names) -> dict[str, Column]:
    return {column.name: column for column in _each(columns, _items(names))}


def _each(columns: Sequence[Column], names: Iterable[str | int]) -> list[Column]:
    exact: dict[str | int, Column] = {column.name: column for column in columns}
    return [exact.get(name) or find_column(columns, name) for name in names]


def _described(columns: Sequence[Column]) -> str:
    mixed = (Kind.MOSTLY_TEXT, Kind.CODES)
    such = {c: f", such as {quoted(c.strays()[0])}" for c in columns if c.kind in mixed}
    return listed([f"{quoted(c.name)} ({c.kind.value}{such.get(c, '')})" for c in columns], 20)


def _aside_notices(aside: list[Column]) -> list[Message]:
    """One notice for each way to bring columns back."""
    others, unsure, tool, coded, numeric = groups = [list[Column]() for _ in range(5)]
    for c in aside:
        wordy = unsure if c.could_be_categories else others
        own = coded if c.holds_categories else numeric if len(c.present) else wordy
        (tool if c.kind is Kind.SURVEY_TOOL else own).append(c)
    notices = []
    for group in filter(None, groups):
        fact, first = f"Set aside {_described(group)}", [group[0].name]
        purpose = "to cluster it" if len(group) == 1 else "or the like to cluster one"
        if group is others:
            notices.append(notice(fact))
        elif group is unsure:
            notices.append(notice(fact, "categories", first, purpose=purpose))
        elif group is tool:
            fact = f"Set aside the survey tool's own columns, {named([c.name for c in tool], 20)}"
            cure = [[c.name] for c in tool if len(c.present) and len(set(c.text)) > 1][:1]
            purpose = "or the like to use one"
            notices.append(notice(fact, "keep" if cure else None, *cure, purpose=purpose))
        elif group is coded:
            kinds = {column.kind for column in coded}
            purpose = "to cluster it" if len(coded) == 1 else "to cluster them"
            purpose += ", with an empty box as not ticked" * (Kind.TICKS in kinds)
            doubtful = bool(kinds & {Kind.TICKS, Kind.MOSTLY_TEXT})
            notices.append(notice(fact, "categories", True, purpose=purpose, warns=doubtful))
        else:
            # A column called "id" needs no alarm. A judgement from the values alone does.
            unclear = (Kind.MOSTLY_TEXT, Kind.MOSTLY_EMPTY)
            doubtful = any(c.kind in unclear or not c.is_named_for_its_kind for c in numeric)
            notices.append(notice(fact, "keep", first, purpose=purpose, warns=doubtful))
    return notices


def _nothing_to_cluster(aside: list[Column]) -> TableError:
    fact = "There is no column of measurements to cluster"
    fact += f", only {_described(aside)}" if aside else ""
    if any(column.holds_categories for column in aside):
        return TableError(fact, "categories", True, purpose="to cluster the categories")
    if numeric := [column for column in aside if len(column.present)]:
        return TableError(fact, "keep", [numeric[0].name], purpose="to cluster that one anyway")
    return TableError(fact)
