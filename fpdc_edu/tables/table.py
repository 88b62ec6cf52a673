"""What the stages hand on: a file's grid of cells, and the table that is found in it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.source import Lines
from fpdc_edu.messages import Message
from fpdc_edu.tables.errors import TableError, check_size


class Kind(Enum):
    """What a column can turn out to be. Each value is how a notice describes it."""

    MEASUREMENT = "measurements"
    CATEGORIES = "categories"
    TICKS = "tick boxes"
    ROW_NUMBERS = "row numbers"
    COUNTER = "a counter"
    ID = "an ID"
    CODES = "codes"
    DATES = "dates"
    SURVEY_TOOL = "from the survey tool"
    TEXT = "text"
    MOSTLY_TEXT = "more text than numbers"
    EMPTY = "empty"
    MOSTLY_EMPTY = "mostly empty"


@dataclass(frozen=True)
class Grid:
    cells: pd.DataFrame
    """The text of the rows and columns that hold anything, under the file's numbers, from 1."""
    lengths: dict[int, int]
    """How many cells each row was written with."""
    separator: str | None
    """None for a workbook."""
    comments: tuple[int, ...] = ()
    """The rows that were comment lines, and are not among the cells."""

    def row(self, number: int) -> list[str]:
        return [str(cell) for cell in self.cells.loc[number].to_numpy()]

    @classmethod
    def of(cls, rows: Iterable[list[str]], separator: str | None) -> "Grid":
        """Collect the rows, and stop as soon as their rectangle is too large."""
        filled, width = {}, 1
        for number, row in enumerate(rows, 1):
            if len(row) > width or number % 100 == 0:
                width = max(width, len(row))
                check_size(cells=width * number, columns=width)
            if "".join(row).strip():
                filled[number] = row
        if not filled:
            raise TableError("The file is empty")
        padded = [row + [""] * (width - len(row)) for row in filled.values()]
        cells = pd.DataFrame(padded, index=list(filled), columns=range(1, width + 1), dtype=object)
        lengths = {number: len(row) for number, row in filled.items()}
        return cls(without_empty_columns(cells), lengths, separator)


@dataclass(frozen=True)
class Table:
    cells: pd.DataFrame
    """Every row below the header, by its number in the file. A column holds text or numbers."""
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
    lines: Lines | None = None
    """The text of a long file, whose columns of numbers pandas has read."""
    votes: Counter[str] = field(default_factory=Counter)
    """How often those columns showed each decimal mark."""


def arrays_of(cells: pd.DataFrame) -> list[NDArray[Any]]:
    """Each column, with the dtype `object` if it holds text."""
    if len(set(cells.dtypes)) == 1:  # far quicker, if there are thousands
        return list(np.ascontiguousarray(cells.to_numpy().T))
    return [column.to_numpy() for _, column in cells.items()]


def without_empty_columns(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.loc[:, [any(map(str.strip, column)) for column in cells.to_numpy().T]]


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
