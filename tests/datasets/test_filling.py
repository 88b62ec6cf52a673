"""Gaps are filled as docs/tables.md says."""

import numpy as np
import pandas as pd
import pytest

import fpdc_edu as fe


def test_a_gap_gets_the_mean_of_the_five_nearest_rows_in_standardised_columns():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(40, 3)) * [1, 1000, 1]
    known = values[:, :2] / values[:, :2].std(axis=0)
    nearest = np.linalg.norm(known - known[0], axis=1).argsort()[1:6]
    values[0, 2] = np.nan
    with pytest.warns(fe.TableWarning):
        data = fe.read_table(pd.DataFrame(values, columns=["a", "b", "c"]), missing="fill")
    assert data.X[0, 2] == pytest.approx(values[nearest, 2].mean())
