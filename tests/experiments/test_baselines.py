"""The controls and rivals: each is what it says, and none is stopped early."""

import numpy as np
import pandas as pd
import pytest
from helpers import run
from numpy.testing import assert_allclose
from scipy.cluster.hierarchy import fcluster, ward

import fpdc_edu as fe
from fpdc_edu.experiments import ari, baselines, restarts, tandem_steps

WINE = fe.datasets.wine().standardized()
ANIMALS = fe.datasets.size_and_shape(random_state=11)
OTHERS = [name for name in [*baselines._GENERATORS, *baselines._FITS] if "FPDC" not in name]


@pytest.mark.parametrize("data", [WINE, ANIMALS], ids=["wine", "animals"])
@pytest.mark.parametrize("name", [name for name in OTHERS if name != "Ward"])
def test_no_result_moves_when_a_tolerance_is_tightened(name, data):
    usual = restarts(name, data, 3, 2)
    tight = restarts(name, data, 3, 2, tol=1e-12, max_iter=20_000)
    for ours, theirs in zip(usual.runs, tight.runs, strict=True):
        assert ours.settled and ari(ours.labels, theirs.labels) == 1


def test_the_tied_mixture_finds_long_groups_only_if_it_is_not_stopped_early():
    draws = [fe.datasets.size_and_shape(random_state=seed) for seed in range(6, 12)]
    converged, stopped = (
        np.mean([restarts("tied mixture", data, 3, 1, **options).aris for data in draws])
        for options in ({}, {"tol": 1e-3})
    )
    assert converged > stopped + 0.25


def test_low_fuzziness_pdc_takes_the_advice_of_the_warning():
    data = fe.datasets.hidden_in_noise()
    best = restarts("low-fuzziness PDC", data, 3, 3).best
    with pytest.warns(fe.CollapseWarning, match=f"fuzziness={best.states[0].rule.fuzziness:g},"):
        fe.PDC(3, n_init=1, random_state=0).fit(data)
    assert not best.collapsed and ari(data.labels, best.labels) > 0.95


def test_ward_is_scipys():
    best = restarts("Ward", WINE, 3, 1).best
    merges = ward(WINE.X)
    assert ari(best.labels, fcluster(merges, 3, "maxclust")) == 1
    assert best.objective == pytest.approx((merges[:-2, 2] ** 2).sum() / 2)


def test_ward_samples_a_long_table(monkeypatch):
    monkeypatch.setattr(baselines, "WARD_ROWS", 60)
    assert restarts("Ward", fe.datasets.four_groups(), 4, 2).aris.min() > 0.95


@pytest.mark.parametrize("columns", [13, 2])
def test_the_control_takes_a_start_in_the_original_variables(columns):
    X, rows = WINE.X[:, :columns] + 5, [0, 70, 140]
    first = run(tandem_steps, X, 3, then=fe.pdc_steps, init=X[rows])[0]
    assert_allclose(first.centers, first.X[rows], atol=1e-12)
    again = run(tandem_steps, X, 3, then=fe.pdc_steps, init=first.centers)[0]
    assert_allclose(again.centers, first.centers)


def test_the_control_reads_a_named_start_by_its_names():
    frame = pd.DataFrame(WINE.X[:, :2] + 5, columns=["a", "b"])
    first = run(tandem_steps, frame, 2, init=frame.groupby(frame.index // 89).mean()[["b", "a"]])[0]
    assert_allclose(first.centers, [half.mean(axis=0) for half in np.split(first.X, 2)])


def test_forgys_start_takes_no_row_twice():
    X = WINE.X[:6]
    for one in restarts("k-means", X, 6, n_starts=5).runs:
        assert len(set(one.labels)) == 6
    start = restarts("k-means", X, 6, n_starts=1).best.states[0]
    assert_allclose(np.unique(start.centers, axis=0), np.unique(X, axis=0))
