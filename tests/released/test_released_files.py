"""What users stored with a release opens, whole. `scripts/record_release.py` made the files."""

import copy
import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest
from helpers import any_ending
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.exceptions import InconsistentVersionWarning

import fpdc_edu as fe
from fpdc_edu.cli import main

V1 = Path(__file__).parent / "v1"
with warnings.catch_warnings(action="ignore", category=InconsistentVersionWarning):
    STORED = pickle.loads((V1 / "stored.pickle").read_bytes())
DATA, VALUES = STORED["data"], STORED["values"]


@pytest.mark.parametrize("name", STORED["runs"])
def test_stored_states_give_their_numbers_and_play(name):
    states = STORED["runs"][name]
    last = pickle.loads(pickle.dumps(states[-1]))
    for field in ("probabilities", "centers", "jdf"):
        assert_allclose(getattr(last, field), VALUES[name][field], rtol=1e-9, atol=1e-12)
    step = getattr(last, "inner", [last])[-1]
    assert_allclose(step.weights, VALUES[name]["weights"], rtol=1e-7, atol=1e-12)
    assert "JDF" in repr(last)
    if getattr(last, "tucker", None):
        assert last.tucker.reconstruction.shape == last.tensor.shape
    player = fe.play(states)
    player.index, player.selected = -1, 3
    assert player.state is states[-1] and player.caption


@pytest.mark.parametrize("name", STORED["models"])
def test_stored_estimators_predict_and_can_be_fitted_again(name):
    model = STORED["models"][name]
    assert_allclose(model.predict_proba(DATA), VALUES[name]["probabilities"], atol=1e-9)
    assert_array_equal(model.predict(DATA.X), model.labels_)
    assert model.score(DATA) == pytest.approx(-VALUES[name]["jdf"])
    assert "max_iter=4" in repr(model)
    with any_ending():
        again = [clone(model).fit(DATA), copy.deepcopy(model).fit(DATA)]
    assert_array_equal(again[0].labels_, again[1].labels_)


@pytest.mark.parametrize("name", ["PDC default", "PDC euclidean", "PDC sizes", "FPDC default"])
def test_a_fit_today_gives_the_released_result(name):
    with any_ending():
        model = clone(STORED["models"][name]).fit(DATA)
    # These short runs have tol=0.01, which is how far the two may differ.
    assert_allclose(model.cluster_centers_, VALUES[name]["centers"], atol=0.02)
    assert_array_equal(model.labels_, STORED["models"][name].labels_)


def test_stored_results_of_experiments_open():
    assert_allclose(STORED["tucker"].reconstruction, VALUES["reconstruction"], atol=1e-9)
    assert (
        "2 starts" in repr(STORED["restarts"])
        and STORED["restarts"].best in STORED["restarts"].runs
    )
    assert STORED["comparison"].aris("k-means").shape == (1, 2)
    assert "k-means" in repr(STORED["comparison"])
    assert f"Suggested: {STORED['choice'].n_clusters} clusters" in repr(STORED["choice"])


def test_a_stored_table_keeps_its_notices_and_writes_the_same_results(tmp_path):
    table = STORED["table"]
    assert table.notices == tuple(VALUES["notices"])
    assert table.standardized().X.shape == (5, 2) and "height" in table._repr_html_()
    probabilities = np.array([[0.9, 0.1], [0.8, 0.2], [0.3, 0.7], [0.25, 0.75], [0.0, 1.0]])
    fe.write_results(tmp_path / "results.csv", table, probabilities)
    assert (tmp_path / "results.csv").read_bytes() == (V1 / "results.csv").read_bytes()


def test_the_results_file_keeps_its_columns(tmp_path):
    out = tmp_path / "results.csv"
    main(["run", str(V1 / "table.csv"), "-k", "2", "--label", "group", "--csv", str(out)])
    today, released = (path.read_bytes().splitlines() for path in (out, V1 / "results.csv"))
    assert today[0] == released[0] and len(today) == len(released)
