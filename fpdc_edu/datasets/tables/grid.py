"""A file's cells as text, before anything is known about what they mean."""

from dataclasses import dataclass

import pandas as pd

from fpdc_edu.datasets.tables.messages import TableError


@dataclass(frozen=True)
class Grid:
    cells: pd.DataFrame
    """The rows and columns that hold anything, under the file's own numbers, counted from 1."""
    lengths: dict[int, int]
    """How many cells each row was written with."""
    separator: str | None
    """None for a workbook."""
    comments: tuple[int, ...] = ()
    """The rows that were comment lines, and are not among the cells."""

    def row(self, number: int) -> list[str]:
        return [str(cell) for cell in self.cells.loc[number].to_numpy()]

    @classmethod
    def of(cls, rows: list[list[str]], separator: str | None) -> "Grid":
        filled = {number: row for number, row in enumerate(rows, 1) if "".join(row).strip()}
        if not filled:
            raise TableError("The file is empty")
        width = max(map(len, filled.values()))
        padded = [row + [""] * (width - len(row)) for row in filled.values()]
        cells = pd.DataFrame(padded, index=list(filled), columns=range(1, width + 1), dtype=object)
        lengths = {number: len(row) for number, row in filled.items()}
        return cls(without_empty_columns(cells), lengths, separator)


def without_empty_columns(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.loc[:, [any(map(str.strip, column)) for column in cells.to_numpy().T]]
