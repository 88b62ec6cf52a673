"""Whether some rows are in a table's own units, or have been scaled as its model's were."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Values = NDArray[np.float64]


def need_scaling(
    rows: Values, scaled: Values, raw: Values, X: Values, expected: bool
) -> tuple[bool, bool]:
    """Whether the rows are in the units of `raw` and not those of X, and whether that is sure.

    It is `expected` of a data frame and not of an array. The numbers can confirm or refute that.
    `scaled` is what the rows would become.
    """
    if np.allclose(rows, scaled, rtol=0, atol=0.01):
        return expected, True
    are_raw, are_scaled = _are_among(rows, raw), _are_among(rows, X)
    if are_raw != are_scaled:
        return are_raw, True
    # The log of the odds on the expected units, for each row, if the columns were normal.
    varies = np.nanmin(raw, axis=0) < np.nanmax(raw, axis=0)
    misfit_raw, misfit_scaled = (_misfit(rows[:, varies], known[:, varies]) for known in (raw, X))
    odds = (misfit_scaled - misfit_raw) * (1 if expected else -1)
    # A wild row fits neither, and is no reason to expect otherwise.
    otherwise = odds < -5 and np.abs(np.nan_to_num(rows if expected else scaled)).mean() < 3
    return expected != bool(otherwise), odds * min(len(rows), 10) > 2


def _are_among(rows: Values, known: Values) -> bool:
    def hashes(table: Values) -> "pd.Series[int]":
        return pd.util.hash_pandas_object(pd.DataFrame(table[:, :100] + 0.0), index=False)

    return bool(hashes(rows).isin(hashes(known)).all())


def _misfit(rows: Values, known: Values) -> float:
    """Minus the log likelihood of the average row, up to a constant."""
    size = np.nanmax(np.abs(known), axis=0)
    with np.errstate(over="ignore"):
        mean, spread = np.nanmean(known / size, axis=0), np.nanstd(known / size, axis=0)
        squares = ((rows / size - mean) / spread) ** 2
    return float(np.log(spread * size).sum() + np.nansum(squares) / len(rows) / 2)
