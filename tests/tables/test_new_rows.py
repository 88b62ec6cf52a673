"""One preprocessing: a model predicts rows in the table's own units as it clustered them."""

import pickle
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import (
    check_transformer_get_feature_names_out,
    check_transformer_get_feature_names_out_pandas,
    parametrize_with_checks,
)

import fpdc_edu as fe

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")


def people(seed=0, n=60):
    rng = np.random.default_rng(seed)
    tall = rng.random(n) < 0.5
    height, weight = 150 + 30 * tall + rng.normal(size=n), 50 + 30 * tall + rng.normal(size=n)
    return pd.DataFrame({"height": height, "weight": weight})


def fitted(data):
    return fe.FPDC(2, n_init=1, random_state=0).fit(data)


def quietly(work, *arguments):
    with warnings.catch_warnings(action="error"):
        return work(*arguments)


@st.composite
def tables(draw):
    rng, n = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.integers(12, 40))
    makers = {
        "number": lambda: rng.normal(draw(st.sampled_from([0, 0.3, -4, 170])), 1, n),
        "wide": lambda: rng.normal(0, draw(st.sampled_from([0.001, 1.1, 1e5])), n),
        "income": lambda: rng.lognormal(8, 2, n),
        "rating": lambda: rng.choice([1.0, 2, 3, 4, 5, 99], n),
        "constant": lambda: np.full(n, 7.5),
        "pet": lambda: rng.choice(["cat", "Cat", "dog", "emu"], n).astype(object),
        "name": lambda: [f"person {i}" for i in range(n)],
    }
    kinds = ["number", *draw(st.lists(st.sampled_from([*makers]), min_size=1, max_size=4))]
    frame = pd.DataFrame({f"{kind} {j}": makers[kind]() for j, kind in enumerate(kinds)})
    return frame.mask(rng.random(frame.shape) < draw(st.sampled_from([0, 0.06])))


OPTIONS = st.fixed_dictionaries(
    {
        **dict.fromkeys(["categories", "standardize", "unskew"], st.booleans()),
        "missing": st.sampled_from(["fill", "drop"]),
        "na_values": st.sampled_from([None, [99]]),
    }
)


@pytest.mark.filterwarnings("ignore::fpdc_edu.CollapseWarning")
@settings(max_examples=40, deadline=None, derandomize=True)
@given(tables(), OPTIONS, st.randoms(use_true_random=False))
def test_the_training_rows_in_any_order_or_form_get_the_labels_of_the_fit(frame, options, random):
    data = fe.read_table(frame, **options)
    model = fe.PDC(2, n_init=1, max_iter=5, tol=0, random_state=0).fit(data)
    order = random.sample(range(len(data)), random.randint(1, len(data)))
    rows = frame.drop(index=[*data._source.left_out]).iloc[order]
    variables, text = rows[[*data._as_read().names]], rows.to_csv(index=False)
    forms = {
        "the Dataset": data[order],
        "its array": data.X[order],
        "its array with names": pd.DataFrame(data.X[order], columns=data.feature_names),
        "the frame": rows,
        "the frame, reversed": rows[rows.columns[::-1]],
        "polars": pl.DataFrame(rows.astype(object).where(rows.notna(), None).to_dict("list")),
        "the frame's array": variables.to_numpy(),
        "a file": fe.read_table(text.encode(), like=data, missing="fill", header_row=1),
    }
    for form, new in forms.items():
        found = pickle.loads(pickle.dumps(model)).predict_proba(new)
        assert_allclose(found, model.states_[-1].probabilities[order], atol=1e-6, err_msg=form)


def test_new_rows_are_scaled_once_and_without_a_warning():
    old, new = people(), people(seed=1)
    data = fe.read_table(old, standardize=True)
    model, scaled = fitted(data), ((new - old.mean()) / old.std(ddof=0)).to_numpy()
    expected = fitted(data.X)
    alone = [fe.read_table(new, standardize=flag) for flag in (False, True)]
    for rows in (new, scaled, fe.read_table(new, like=data), *alone):
        for method in ("predict_proba", "transform", "score"):
            assert_allclose(
                quietly(getattr(model, method), rows), getattr(expected, method)(scaled)
            )


def test_rows_that_are_plainly_in_the_other_units_are_put_right_with_a_warning():
    data, new = fe.read_table(people(), standardize=True), people(seed=1)
    model, scaled = fitted(data), fe.read_table(new, like=data).X
    with pytest.warns(fe.TableWarning, match="own units, and scaled"):
        assert_array_equal(model.predict(new.to_numpy()), model.predict(scaled))
    with pytest.warns(fe.TableWarning, match="scaled already"):
        found = model.predict(pd.DataFrame(scaled, columns=new.columns))
    assert_array_equal(found, model.predict(scaled))


def test_where_the_units_cannot_be_told_a_frame_is_scaled_and_an_array_is_not():
    old = people().apply(lambda x: 0.2 + (x - x.mean()) / x.std(ddof=0))
    model, row = fitted(fe.read_table(old, standardize=True)), old[:1] * 0 + 0.1
    for rows, taken in ((row, -0.1), (row.to_numpy(), 0.1)):
        with pytest.warns(fe.TableWarning, match="To leave no doubt"):
            assert_allclose(model.transform(rows), np.full((1, 2), taken) @ model.components_.T)


def test_a_gap_does_not_get_a_scaled_array_scaled_again():
    with pytest.raises(ValueError, match="X has NaN"):
        fitted(fe.read_table(people(), standardize=True)).predict([[np.nan, 1.0]])


def test_bundled_data_and_a_second_standardising():
    wine = fe.datasets.wine()
    model = fitted(wine.standardized()[:100].standardized())
    assert_array_equal(quietly(model.predict, wine[:100]), model.labels_)


def test_numbers_that_were_edited_after_reading_are_taken_as_they_are():
    data = fe.read_table(people(), standardize=True)
    edited = replace(data, X=-data.X)
    model = pickle.loads(pickle.dumps(fitted(data)))
    assert_array_equal(model.predict(edited), 1 - model.labels_)
    narrow = replace(data, X=data.X[:, :1], feature_names=("height",))
    assert_array_equal(fitted(narrow).predict(narrow.X), fitted(narrow).labels_)


@pytest.mark.parametrize("kind", ["read", "array", "k-means"])
def test_profiles_describe_the_rows_that_they_are_given(kind):
    old, new = fe.read_table(people()), fe.read_table(people(seed=1))
    model = KMeans(2, random_state=0).fit(old.X) if kind == "k-means" else None
    model = model or fitted(old if kind == "read" else old.X)
    means = quietly(new.profiles, model).means.loc["height", [0, 1]]
    assert_allclose(sorted(means), [150, 180], atol=1)


def test_profiles_still_take_a_model_of_the_same_rows_in_other_units():
    wine = fe.datasets.wine()
    for X in (wine.standardized().X, PCA(2).fit_transform(wine.standardized().X)):
        model = fitted(X)
        assert_allclose(wine.profiles(model).means, wine.profiles(model.labels_).means)


@parametrize_with_checks([fe.TableCoder()])
def test_the_coder_passes_scikit_learn_s_checks(estimator, check):
    check(estimator)


def test_the_coder_s_names():
    frame = people()
    for check in (
        check_transformer_get_feature_names_out,
        check_transformer_get_feature_names_out_pandas,
    ):
        check("TableCoder", fe.TableCoder())
    pipeline = make_pipeline(SimpleImputer(), fe.TableCoder()).fit(frame)
    assert pipeline.get_feature_names_out().tolist() == ["height", "weight"]
    assert pipeline[-1].get_feature_names_out().tolist() == ["x0", "x1"]
    named = frame.set_axis([f"person {i}" for i in frame.index])
    coder = fe.TableCoder().fit(named)
    assert (coder.feature_names_in_.tolist(), coder.n_features_in_) == (["height", "weight"], 2)


def test_the_coder_is_the_reader_s_preprocessing():
    frame = people().assign(pay=np.random.default_rng(0).lognormal(8, 2, 60))
    frame.loc[3, "height"] = -999
    options = {"unskew": True, "na_values": -999}
    data = fe.read_table(frame, missing="fill", **options)
    assert_allclose(fe.TableCoder(**options).fit_transform(frame), data.X)
