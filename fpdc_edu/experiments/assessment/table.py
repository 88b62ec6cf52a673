"""A table as the tests need it: which columns are categories, and which cells were filled in."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...method.data import Array, Data, Labels

MOST_ROWS = 2000
"""A longer table is sampled."""


@dataclass(frozen=True, eq=False)
class Table:
    X: Array
    filled: NDArray[np.bool_]
    """n × J: True where the file had a gap."""
    categories: dict[str, list[int]]
    """The columns of X that code each categorical variable."""

    @property
    def numeric(self) -> list[int]:
        coded = {j for columns in self.categories.values() for j in columns}
        return [j for j in range(self.X.shape[1]) if j not in coded]

    def sample(self, rng: np.random.Generator) -> tuple[Table, Labels]:
        """At most `MOST_ROWS` random rows, and their numbers."""
        rows = np.sort(rng.permutation(len(self.X))[:MOST_ROWS])
        return replace(self, X=self.X[rows], filled=self.filled[rows]), rows


def table_of(data: Data) -> Table:
    """A column with only two values counts as a category too, whoever coded it."""
    filled = np.zeros(data.X.shape, dtype=bool)
    declared = data.original.categories if data.original else {}
    categories: dict[str, list[int]] = {}
    chosen = np.ones(len(data.X), dtype=bool)  # the rows that the last variable has a level for
    last = ""
    for j, (name, column) in enumerate(zip(data.feature_names, data.X.T, strict=True)):
        variable = max((v for v in declared if name.startswith(f"{v} = ")), key=len, default=name)
        filled[:, j] = np.isnan(values_as_read(data, variable, column))
        known = column[~filled[:, j]]
        if variable in declared:
            categories.setdefault(variable, []).append(j)
        elif np.ptp(known) > 0 and np.isin(known, [known.min(), known.max()]).all():
            # Neighbours that are never both "yes" are one variable, as from pandas.get_dummies.
            yes = (column == known.max()) & ~filled[:, j]
            if (yes & chosen).any():
                last, chosen = name, np.zeros_like(chosen)
            categories.setdefault(last, []).append(j)
            chosen |= yes
            continue
        chosen = np.ones_like(chosen)
    return Table(data.X, filled, categories)


def values_as_read(data: Data, variable: str, otherwise: Array) -> Array:
    """A variable in the file's units, with NaN for its gaps, if the data remembers it."""
    original = data.original
    if original is None or len(original.values) != len(data.X) or variable not in original.names:
        return otherwise
    values: Array = original.values[:, original.names.index(variable)]
    return values
