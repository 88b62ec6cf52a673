"""What a Dataset remembers of its file, so that results can be written beside the same rows."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.tables.messages import Message


@dataclass(frozen=True, eq=False)
class Source:
    path: Path | None
    """Absolute, with links resolved. None for an upload."""
    cells: pd.DataFrame
    """Every row below the header as it was written, by its number in the file."""
    left_out: dict[int, str]
    """The reason for each row that is not in the Dataset."""
    separator: str | None
    decimal: str
    notices: tuple[Message, ...]
    filled: dict[int, str] | None = None
    """The columns that were filled in each row that had gaps. None unless filling was asked for."""

    def matches(self, n_rows: int) -> bool:
        """Whether a Dataset of so many rows can still be the one that was read."""
        return len(self.cells) - len(self.left_out) == n_rows

    def of_rows(self, rows: NDArray[np.intp], n_rows: int) -> "Source":
        """The source of these rows, out of a Dataset's `n_rows`."""
        used = self.cells.drop(index=list(self.left_out))
        cells = used.iloc[rows if self.matches(n_rows) else []]
        was = self.filled
        filled = was and {i: was[row] for i, row in enumerate(cells.index) if row in was}
        return replace(self, cells=cells.reset_index(drop=True), left_out={}, filled=filled)
