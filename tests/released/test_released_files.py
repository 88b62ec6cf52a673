"""What users stored with a release opens, whole. `scripts/record_release.py` made the files."""

import copy
import pickle
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import any_ending
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.exceptions import InconsistentVersionWarning

import fpdc_edu as fe
from fpdc_edu.cli import main

HERE = Path(__file__).parent
with warnings.catch_warnings(action="ignore", category=InconsistentVersionWarning):
    STORED = {v: pickle.loads((HERE / v / "stored.pickle").read_bytes()) for v in ("v1", "v2")}
each_release = pytest.mark.parametrize("release", STORED)


def each(kind):
    found = [(release, name) for release in STORED for name in STORED[release].get(kind, ())]
    return pytest.mark.parametrize(("release", "name"), found)


@each("runs")
def test_stored_states_give_their_numbers_and_play(release, name):
    states, values = STORED[release]["runs"][name], STORED[release]["values"]
    last = pickle.loads(pickle.dumps(states[-1]))
    for field in ("probabilities", "centers", "jdf"):
        assert_allclose(getattr(last, field), values[name][field], rtol=1e-9, atol=1e-12)
    step = getattr(last, "inner", [last])[-1]
    assert_allclose(step.weights, values[name]["weights"], rtol=1e-7, atol=1e-12)
    assert "JDF" in repr(last)
    if getattr(last, "tucker", None):
        assert last.tucker.reconstruction.shape == last.tensor.shape
    player = fe.play(states)
    player.index, player.selected = -1, 3
    assert player.state is states[-1] and player.caption


@each("models")
def test_stored_estimators_predict_and_can_be_fitted_again(release, name):
    stored = STORED[release]
    model, data, values = stored["models"][name], stored["data"], stored["values"]
    assert_allclose(model.predict_proba(data), values[name]["probabilities"], atol=1e-9)
    assert_array_equal(model.predict(data.X), model.labels_)
    assert model.score(data) == pytest.approx(-values[name]["jdf"])
    assert "max_iter=4" in repr(model)
    with any_ending():
        again = [clone(model).fit(data), copy.deepcopy(model).fit(data)]
    assert_array_equal(again[0].labels_, again[1].labels_)


@pytest.mark.parametrize("name", ["PDC default", "PDC euclidean", "PDC sizes", "FPDC default"])
def test_a_fit_today_gives_the_first_releases_result(name):
    stored = STORED["v1"]
    data, values = stored["data"], stored["values"]
    with any_ending():
        model = clone(stored["models"][name]).fit(data)
    # These short runs have tol=0.01, which is how far the two may differ.
    assert_allclose(model.cluster_centers_, values[name]["centers"], atol=0.02)
    assert_array_equal(model.labels_, stored["models"][name].labels_)


@pytest.mark.parametrize("name", STORED["v2"]["models"])
def test_a_fit_today_gives_the_second_releases_result(name):
    stored = STORED["v2"]
    with any_ending():
        model = clone(stored["models"][name]).fit(stored["data"])
    assert_allclose(model.cluster_centers_, stored["values"][name]["centers"], rtol=1e-6)
    assert model.jdf_ == pytest.approx(stored["values"][name]["jdf"])


@each("tables")
def test_stored_tables_code_new_rows_and_their_models_predict_them(release, name):
    stored = STORED[release]["tables"][name]
    data, model, new = stored["data"], stored["model"], pd.DataFrame(STORED[release]["new"])
    assert data.notices == stored["notices"]
    assert_allclose(model.predict_proba(data), stored["probabilities"], atol=1e-9)
    assert_allclose(data.profiles(model).means, stored["means"])
    assert_allclose(fe.read_table(new, like=data).X, stored["new X"], atol=1e-12)
    assert_allclose(
        model.predict_proba(fe.read_table(new, like=data)), stored["new probabilities"], atol=1e-9
    )
    if "coded" in name:
        assert_allclose(model.predict_proba(new), stored["new probabilities"], atol=1e-9)
    assert_array_equal(pickle.loads(pickle.dumps(model)).predict(data), model.labels_)


def test_a_stored_coder_codes_new_rows():
    stored = STORED["v2"]
    assert_allclose(stored["coder"].transform(pd.DataFrame(stored["new"])), stored["coded"]["X"])
    assert stored["coder"].get_feature_names_out().tolist() == stored["coded"]["names"]


@each_release
def test_stored_results_of_experiments_open(release):
    stored = STORED[release]
    values = stored["values"]
    assert_allclose(stored["tucker"].reconstruction, values["reconstruction"], atol=1e-9)
    assert (
        "2 starts" in repr(stored["restarts"])
        and stored["restarts"].best in stored["restarts"].runs
    )
    assert stored["comparison"].aris("k-means").shape == (1, 2)
    assert "k-means" in repr(stored["comparison"])
    assert f"Suggested: {stored['choice'].n_clusters} clusters" in repr(stored["choice"])


@each_release
def test_a_stored_table_keeps_its_notices_and_writes_the_same_results(release, tmp_path):
    table, values = STORED[release]["table"], STORED[release]["values"]
    assert table.notices == tuple(values["notices"])
    assert table.standardized().X.shape == (5, 2) and "height" in table._repr_html_()
    probabilities = np.array([[0.9, 0.1], [0.8, 0.2], [0.3, 0.7], [0.25, 0.75], [0.0, 1.0]])
    fe.write_results(tmp_path / "results.csv", table, probabilities)
    assert (tmp_path / "results.csv").read_bytes() == (HERE / release / "results.csv").read_bytes()


@each_release
def test_the_results_file_keeps_its_columns(release, tmp_path):
    out, folder = tmp_path / "results.csv", HERE / release
    main(["run", str(folder / "table.csv"), "-k", "2", "--label", "group", "--csv", str(out)])
    today, released = (path.read_bytes().splitlines() for path in (out, folder / "results.csv"))
    assert today[0] == released[0] and len(today) == len(released)
