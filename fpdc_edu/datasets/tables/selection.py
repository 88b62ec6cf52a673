"""Which columns to cluster, which one holds the known groups, and which one names the rows."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.tables.cells import EMPTY_MARKS, tidy
from fpdc_edu.datasets.tables.columns import NAME_WORDS, Column, date_notices
from fpdc_edu.datasets.tables.kinds import Kind
from fpdc_edu.datasets.tables.messages import Message, TableError, listed, quoted

Names = str | int | Iterable[str | int]

_GROUP_NAMES = {"class", "label", "group", "cluster", "target", "species", "category"}
_DOUBTFUL = {Kind.MOSTLY_TEXT, Kind.MOSTLY_EMPTY}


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
    hint = f"the nearest is {quoted(close[0])}" if close else f"the table has {_named(names)}"
    raise TableError(f"There is no column {quoted(name)}: {hint}")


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
            raise TableError(
                f"The column {quoted(column.name)} cannot both be clustered and {other}"
            )
    offered = [c for c in columns if c is not label and c.name not in dropped]
    features, aside = [], []
    for column in offered if only is None else asked.values():
        is_asked, has_numbers = column.name in asked, not np.isnan(column.numbers).all()
        if column.name in coded or (
            categories is not False and (column.holds_categories or (is_asked and not has_numbers))
        ):
            features.append(_as_categories(column))
        elif is_asked and not has_numbers:
            fact = f"The column {quoted(column.name)} has no numbers to cluster"
            raise TableError(fact, "categories", True, purpose="if it holds categories")
        elif is_asked or column.kind is Kind.MEASUREMENT:
            features.append(column)
        else:
            aside.append(column)
    if not features:
        raise _nothing_to_cluster(aside)
    unasked = [column for column in features if column.name not in asked]
    doubts = date_notices([column for column in unasked if not column.as_categories])
    return features, _aside_notices(aside) + doubts + ([] if label else _forgotten_label(unasked))


def features_like(columns: Sequence[Column], fitted: Original) -> list[Column]:
    """The columns that the fitted table had, in its order and with its categories."""
    return [
        replace(column, name=name, as_categories=bool(known), known=known)
        for name, column in zip(fitted.names, _each(columns, fitted.names), strict=True)
        for known in [fitted.categories.get(name, ())]
    ]


def _as_categories(column: Column) -> Column:
    if not column.categories.common_share:
        raise TableError(
            f"No value in the column {quoted(column.name)} recurs often enough to be a category, "
            "so it cannot be clustered"
        )
    return replace(column, as_categories=True)


def has_label(column: Column) -> NDArray[np.bool_]:
    return np.array([tidy(cell).casefold() not in EMPTY_MARKS for cell in column.cells])


def read_labels(column: Column, used: NDArray[np.bool_]) -> NDArray[Any]:
    """Integers if the groups are numbered; otherwise their names."""
    numbers = column.numbers[used]
    names = [tidy(cell) for cell in column.cells[used]]
    whole = (numbers % 1 == 0).all() and (abs(numbers) < 2**53).all()
    if whole and not any(re.match(r"0\d", name) for name in names):
        return numbers.astype(np.int64)
    return np.array(names)


def name_rows(
    columns: Sequence[Column], used: NDArray[np.bool_], unnamed: Sequence[str]
) -> tuple[str, ...]:
    """A name for each row, from the column of names or IDs that best tells the rows apart."""

    def distinct(column: Column) -> float:
        return len(set(column.cells[used]) - {""}) / len(unnamed)

    texts = [c for c in columns if c.kind in (Kind.TEXT, Kind.MOSTLY_TEXT, Kind.CATEGORIES)]
    names = [c for c in texts if NAME_WORDS & set(c.words) and distinct(c) > 0.5]
    keys = [c for c in columns if c.kind is Kind.SURVEY_TOOL and "id" in c.words]
    ids = [c for c in columns if c.kind is Kind.ID or c in keys]
    ids = [c for c in ids if distinct(c) > min(0.5, 2 / len(unnamed))]
    best = max(names + ids, key=lambda column: min(distinct(column), 0.9), default=None)
    best = best or next((column for column in texts if distinct(column) > 0.9), None)
    cells = best.cells[used] if best else [""] * len(unnamed)
    return tuple(tidy(cell) or other for cell, other in zip(cells, unnamed, strict=True))


def find_all(columns: Sequence[Column], names: Names) -> dict[str, Column]:
    wanted = [names] if isinstance(names, str | int) else names
    return {column.name: column for column in _each(columns, wanted)}


def _each(columns: Sequence[Column], names: Iterable[str | int]) -> list[Column]:
    exact: dict[str | int, Column] = {column.name: column for column in columns}
    return [exact.get(name) or find_column(columns, name) for name in names]


def _named(names: Sequence[str], most: int = 10) -> str:
    return listed([quoted(name) for name in names], most)


def _described(columns: Sequence[Column]) -> str:
    return listed([_description(column) for column in columns], most=20)


def _description(column: Column) -> str:
    if column.kind is Kind.MOSTLY_TEXT:
        example = column.cells[np.isnan(column.numbers) & ~column.missing][0]
        return f"{quoted(column.name)} ({column.kind.value}, such as {quoted(example)})"
    return f"{quoted(column.name)} ({column.kind.value})"


def _with_numbers(columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if not np.isnan(column.numbers).all()]


def _aside_notices(aside: list[Column]) -> list[Message]:
    tool = [column for column in aside if column.kind is Kind.SURVEY_TOOL]
    coded = [column for column in aside if column.holds_categories]
    rest = [c for c in aside if c.kind is not Kind.SURVEY_TOOL and not c.holds_categories]
    numeric = _with_numbers(rest)
    wordy = [column for column in rest if np.isnan(column.numbers).all()]
    others = [column for column in wordy if not column.could_be_categories]
    notices = [Message(f"Set aside {_described(others)}")] if others else []
    if unsure := [column for column in wordy if column.could_be_categories]:
        fact, names = f"Set aside {_described(unsure)}", [unsure[0].name]
        notices.append(Message(fact, "categories", (names,), _to_cluster_one(unsure)))
    if tool:
        fact = f"Set aside the survey tool's own columns, {_named([c.name for c in tool], 20)}"
        cure = [[c.name] for c in _with_numbers(tool) if len(set(c.cells)) > 1][:1]
        notices.append(Message(fact, "keep" if cure else None, (*cure,), "or the like to use one"))
    if coded:
        purpose = "to cluster it" if len(coded) == 1 else "to cluster them"
        if any(column.kind is Kind.TICKS for column in coded):
            purpose += ", with an empty box as not ticked"
        doubtful = any(column.kind in (Kind.TICKS, Kind.MOSTLY_TEXT) for column in coded)
        fact = f"Set aside {_described(coded)}"
        notices.append(Message(fact, "categories", (True,), purpose, warns=doubtful))
    if numeric:
        # A column called "id" needs no alarm. A judgement from the values alone does.
        doubtful = any(
            column.kind in _DOUBTFUL or not column.is_named_for_its_kind for column in numeric
        )
        fact = f"Set aside {_described(numeric)}"
        purpose = _to_cluster_one(numeric)
        notices.append(Message(fact, "keep", ([numeric[0].name],), purpose, warns=doubtful))
    return notices


def _to_cluster_one(columns: Sequence[Column]) -> str:
    return "to cluster it" if len(columns) == 1 else "or the like to cluster one"


def _forgotten_label(features: list[Column]) -> list[Message]:
    return [
        Message(
            f"{quoted(column.name)} is clustered as a "
            + ("variable" if column.as_categories else "measurement"),
            "label",
            (column.name,),
            "if it holds the known groups",
            warns=True,
        )
        for column in features
        if column.name.casefold() in _GROUP_NAMES and not (column.numbers % 1 > 0).any()
    ]


def _nothing_to_cluster(aside: list[Column]) -> TableError:
    fact = "There is no column of measurements to cluster"
    if aside:
        fact += f", only {_described(aside)}"
    if any(column.holds_categories for column in aside):
        return TableError(fact, "categories", True, purpose="to cluster the categories")
    if numeric := _with_numbers(aside):
        return TableError(fact, "keep", [numeric[0].name], purpose="to cluster that one anyway")
    return TableError(fact)
