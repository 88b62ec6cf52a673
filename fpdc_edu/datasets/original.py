"""A table as its owner knows it, before it was filled, coded or standardised."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from fpdc_edu.datasets.preprocessing import Preprocessing


@dataclass(frozen=True, eq=False, repr=False)
class Original:
    """The variables in their own units and words, and the way from them to the clustered X."""

    names: tuple[str, ...]
    values: NDArray[np.float64]
    """A column for each name. A category is its place in `categories`, and a gap is NaN."""
    categories: dict[str, tuple[str, ...]] = field(default_factory=dict)
    preprocessing: Preprocessing | None = None
    """What turns `values` into X. None if they are the same."""
    na_values: dict[str, tuple[float | str, ...]] = field(default_factory=dict)
    """What the user said stands for a gap in each variable, and so does in new rows too."""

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

    def unfitted(self, *, standardize: bool = False, unskew: bool = False) -> Preprocessing:
        """A preprocessing for tables with these variables."""
        from fpdc_edu.datasets.preprocessing import Preprocessing  # needs scikit-learn

        return Preprocessing(self.names, self.categories, standardize=standardize, unskew=unskew)

    def gives(self, X: NDArray[np.float64]) -> bool:
        """Whether X is still what these values become, and has not been replaced or edited."""
        if len(X) != len(self.values):
            return False
        complete = ~np.isnan(self.values).any(axis=1)
        made = self.values[complete]
        if self.preprocessing is not None and len(made):
            made = self.preprocessing.transform(made)
        return not len(made) or (made.shape[1] == X.shape[1] and np.allclose(made, X[complete]))

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "coding" in state:  # The second release kept the coding and the scalings apart.
            fitted = state["coding"] or state["scalings"]
            made = Original(state["names"], state["values"], state["categories"])
            state = vars(made) | {
                "preprocessing": made.unfitted().restore(state) if fitted else None
            }
        vars(self).update(state)
