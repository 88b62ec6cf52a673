"""Generators, `fit`, `predict` and `init` take the same tables, and refuse alike."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal

import fpdc_edu as fe

X = np.array([[0, 100], [1, 0], [1, 100], [8, 900], [9, 800], [9, 900.0]])
COLUMNS = {"a": X[:, 0], "b": X[:, 1]}
MODEL = fe.FPDC(2, n_init=1, random_state=0).fit(pd.DataFrame(COLUMNS))
DOORS = {
    "generator": lambda table: fe.pdc_steps(table, 2),
    "fit": lambda table: fe.AdaptiveFPDC(2).fit(table),
    "predict": MODEL.predict,
    "transform": MODEL.transform,
    "init": lambda table: fe.fpdc_steps(pd.DataFrame(COLUMNS), 6, init=table),
}
DAYS = [datetime.date(2020, 1, day) for day in range(1, 7)]
MASKED = np.ma.masked_equal(X, 800)


def structured(columns):
    return pd.DataFrame(columns).to_records(index=False)


frames = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, structured])


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize(
    ("table", "message"),
    [
        (MASKED, "NaN at row 4, column 1"),
        (list(MASKED), "NaN at row 4, column 1"),
        (pl.DataFrame(COLUMNS | {"b": [1, 2, None, 4, 5, 6]}), r"NaN at row 2, column 1 \('b'\)"),
        (pd.DataFrame(COLUMNS | {"b": [*"uvwuvw"]}), r"not text or dates.*\('b'\) is 'u'"),
        (pl.DataFrame(COLUMNS | {"b": [*"uvwuvw"]}), r"not text or dates.*\('b'\) is 'u'"),
        (pd.DataFrame(COLUMNS | {"b": pd.to_datetime(DAYS)}), r"not text or dates.*\('b'\)"),
        (pd.DataFrame(COLUMNS | {"b": pd.to_timedelta(range(6))}), r"or dates.*\('b'\)"),
        (pl.DataFrame(COLUMNS | {"b": DAYS}), r"not text or dates.*\('b'\) is '2020-01-01'"),
        (pl.LazyFrame(COLUMNS), r"\.collect\(\)"),
    ],
)
def test_every_door_names_the_bad_cell(door, table, message):
    with pytest.raises(ValueError, match=message):
        DOORS[door](table)


@frames
def test_any_frame_keeps_its_names(frame):
    assert next(fe.pdc_steps(frame(COLUMNS), 2)).space.data.feature_names == ("a", "b")
    model = fe.FPDC(2, n_init=1, random_state=0).fit(frame(COLUMNS))
    assert list(model.feature_names_in_) == ["a", "b"]
    assert model.states_[0].inner[0].space.data.feature_names == ("a", "b")
    assert_array_equal(model.cluster_centers_, MODEL.cluster_centers_)
    assert not hasattr(model.fit(X), "feature_names_in_")


@frames
def test_columns_in_another_order_are_matched_by_name(frame):
    swapped = frame({"b": X[:, 1], "a": X[:, 0]})
    assert_array_equal(MODEL.predict_proba(swapped), MODEL.predict_proba(X))
    assert_array_equal(next(fe.pdc_steps(frame(COLUMNS), 6, init=swapped)).centers, X)
    started = fe.PDC(6, init=swapped).fit(frame(COLUMNS))
    assert_array_equal(started.states_[0].centers, X)


@pytest.mark.parametrize("door", ["predict", "init"])
def test_other_columns_are_refused_by_name(door):
    with pytest.raises(ValueError, match="lacks 'b' and has the unknown 'c'"):
        DOORS[door](pd.DataFrame(X, columns=["a", "c"]))


def test_a_start_with_names_can_begin_data_without_them():
    assert_array_equal(next(fe.pdc_steps(X, 6, init=pd.DataFrame(COLUMNS))).centers, X)


def test_a_column_may_be_called_anything():
    names = ["collect", "toarray", "standardized", "column_names", "X"]
    frame = pd.DataFrame(np.eye(5), columns=names)
    assert next(fe.pdc_steps(frame, 2)).space.data.feature_names == tuple(names)


@pytest.mark.parametrize(
    "holder",
    [
        list,
        np.array,
        lambda rows: np.array(rows, dtype=object),
        lambda rows: np.array(rows, dtype=bytes),
        lambda rows: pl.DataFrame(rows, orient="row"),
    ],
    ids=["lists", "text array", "object array", "bytes array", "polars"],
)
def test_text_that_spells_numbers_is_read_as_numbers(holder):
    rows = holder([["0", "1"], ["1", " 0.5"], ["8", "9e0"], ["9", "-8"]])
    numbers = [[0, 1], [1, 0.5], [8, 9], [9, -8]]
    model = fe.PDC(2, random_state=0).fit(rows)
    assert model.states_[-1].X.tolist() == next(fe.pdc_steps(rows, 2)).X.tolist() == numbers
    assert (model.predict(rows) == model.labels_).all()


def test_years_as_dates_are_not_read_as_numbers():
    with pytest.raises(ValueError, match="not text or dates"):
        fe.pdc_steps(np.array([["2020"], ["2021"]], dtype="M8[Y]"), 2)
