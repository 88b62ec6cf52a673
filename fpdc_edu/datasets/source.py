"""What a Dataset remembers of its file, so that results can be written beside the same rows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.messages import Message, notice


@dataclass(frozen=True, eq=False, repr=False)
class Lines:
    """The rows of a long text file. As one string for each cell they would be slow and large."""

    content: bytes
    separator: str
    first_row: int

    def parsed(self, **options: Any) -> pd.DataFrame:
        options |= {"sep": self.separator, "skipinitialspace": True, "skip_blank_lines": False}
        if [*map(int, pd.__version__.split(".")[:2])] < [3, 1]:  # Its default lost the last digit.
            options["float_precision"] = "round_trip"
        cells: pd.DataFrame = pd.read_csv(BytesIO(self.content), header=None, **options)
        return cells.set_axis(cells.index + self.first_row)

    def as_written(self, columns: list[int] | None = None) -> pd.DataFrame:
        return self.parsed(usecols=columns, dtype=object, na_filter=False)


@dataclass(frozen=True, eq=False, repr=False)
class Source:
    path: Path | None
    """Absolute, with links resolved. None for an upload."""
    cells: pd.DataFrame
    """Every row below the header, by its number in the file. A column holds text or numbers."""
    left_out: dict[int, str]
    """The reason for each row that is not in the Dataset."""
    separator: str | None
    decimal: str
    notices: tuple[Message, ...]
    filled: dict[int, str] | None = None
    """The columns that were filled in each row that had gaps. None unless filling was asked for."""
    lines: Lines | None = None

    @cached_property
    def written(self) -> pd.DataFrame:
        """The cells, with a file's numbers as the file has them: 1.50 and not 1.5."""
        if self.lines is None:
            return self.cells
        return self.lines.as_written().loc[self.cells.index].set_axis(self.cells.columns, axis=1)

    def matches(self, n_rows: int) -> bool:
        """Whether a Dataset of so many rows can still be the one that was read."""
        return len(self.cells) - len(self.left_out) == n_rows

    def of_rows(self, rows: NDArray[np.intp], n_rows: int) -> Source:
        """The source of these rows, out of a Dataset's `n_rows`."""
        cells = self.written.drop(index=[*self.left_out]).iloc[rows if self.matches(n_rows) else []]
        was = self.filled
        filled = was and {i: was[row] for i, row in enumerate(cells.index) if row in was}
        cells = cells.reset_index(drop=True)
        return replace(self, cells=cells, left_out={}, filled=filled, lines=None)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first two releases stored a notice as a record of its parts.
        notices = tuple(
            old
            if isinstance(old, Message)
            else notice(old.fact, old.argument, *old.values, purpose=old.purpose, warns=old.warns)
            for old in state["notices"]
        )
        vars(self).update(state, notices=notices)
