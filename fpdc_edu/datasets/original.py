"""A table as its owner knows it, before it was filled, coded or standardised."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from fpdc_edu.datasets.coding import Coding


@dataclass(frozen=True, eq=False, repr=False)
class Original:
    """The variables in their own units and words, and the way from them to the clustered X."""

    names: tuple[str, ...]
    values: NDArray[np.float64]
    """A column for each name. A category is its place in `categories`, and a gap is NaN."""
    categories: dict[str, tuple[str, ...]] = field(default_factory=dict)
    coding: Coding | None = None
    """None unless categories were coded or gaps could be filled."""
    scalings: tuple[tuple[NDArray[np.float64], NDArray[np.float64]], ...] = ()
    """What each call of `standardized` then subtracted, and divided by."""

    def categories_of(self, row: int) -> list[str]:
        """The row's categories, such as ["island = Dream", "sex = female"]."""
        return [
            f"{name} = {self.categories[name][int(value)]}"
            for name, value in zip(self.names, self.values[row], strict=True)
            if name in self.categories and not np.isnan(value)
        ]

    def of_rows(self, rows: NDArray[np.intp]) -> Original:
        return replace(self, values=self.values[rows])

    def with_empty_rows(self, count: int) -> Original:
        return replace(
            self, values=np.pad(self.values, [(0, count), (0, 0)], constant_values=np.nan)
        )

    def recoded(self, rows: Any) -> Any:
        """New rows with categories as a Dataset coded like this one; any other rows untouched."""
        if not self.categories:
            return rows
        from fpdc_edu.datasets.tables.matching import recoded  # needs pandas

        return recoded(rows, self)
