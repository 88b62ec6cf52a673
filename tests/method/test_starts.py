"""Starting from k-means, and adaptive FPDC's second start from sphered data."""

import numpy as np
import pytest
from helpers import any_ending, run
from numpy.testing import assert_allclose
from sklearn import cluster

import fpdc_edu as fe
from fpdc_edu.experiments import adaptive_steps, ari
from fpdc_edu.method import starts
from fpdc_edu.method.variants.sphered_start import log_likelihoods, sphered

WINE = fe.datasets.wine().standardized()


@pytest.fixture
def kmeans_fits(monkeypatch):
    """The rows and the starts of each k-means that is fitted."""
    fits = []

    class Watched(cluster.KMeans):
        def fit(self, X, y=None, sample_weight=None):
            fits.append((len(X), self.n_init))
            return super().fit(X)

    monkeypatch.setattr(cluster, "KMeans", Watched)
    return fits


def test_every_generator_can_start_where_kmeans_ends():
    best = cluster.KMeans(3, n_init=50, random_state=0).fit(WINE.X)
    first = run(fe.kmeans_steps, WINE, 3, init="k-means")[0]
    assert first.objective == pytest.approx(best.inertia_)
    assert_allclose(run(fe.pdc_steps, WINE, 3, init="k-means")[0].centers, first.centers)
    for steps in fe.fpdc_steps, adaptive_steps, fe.experiments.reduced_kmeans_steps:
        assert_allclose(run(steps, WINE, 3, init="k-means")[0].start_centers, first.centers)


@pytest.mark.parametrize("Model", [fe.PDC, fe.FPDC])
def test_an_estimator_gives_its_starts_to_kmeans_and_runs_once(Model, kmeans_fits):
    model = Model(3, init="k-means", n_init=4, random_state=0).fit(WINE)
    assert kmeans_fits == [(178, 4)] and model.init == "k-means"
    assert ari(WINE.labels, model.labels_) > 0.85


def test_a_long_table_is_sampled_for_the_start_and_clustered_whole(kmeans_fits):
    data = fe.datasets.four_groups(sizes=(3000, 1000, 1000, 200))
    model = fe.AdaptiveFPDC(4, n_init=3, random_state=0).fit(data)
    assert kmeans_fits == [(starts.SAMPLE_ROWS, 3), (starts.SAMPLE_ROWS, 9)]
    assert ari(data.labels, model.labels_) > 0.95


@pytest.mark.parametrize("steps", [fe.pdc_steps, adaptive_steps])
def test_a_sample_may_hold_fewer_distinct_rows_than_clusters(steps):
    X = np.vstack([np.zeros((30_000, 2)), [[5, 0], [0, 5]]])
    assert len(set(run(steps, X, 3, init="k-means")[-1].labels)) == 3


def test_the_start_does_not_depend_on_when_the_run_is_stopped():
    data = fe.datasets.size_and_shape(random_state=100)
    with any_ending():
        short, whole = (run(adaptive_steps, data, 3, max_iter=passes) for passes in (1, 100))
    assert_allclose(short[0].start_centers, whole[0].start_centers)


def test_the_sphered_start_finds_groups_that_the_plain_one_misses():
    gains = []
    for seed in range(100, 106):
        data = fe.datasets.size_and_shape(random_state=seed)
        plain = run(fe.kmeans_steps, data, 3, init="k-means")[0].centers
        ours, theirs = (run(adaptive_steps, data, 3, init=i)[-1] for i in ("k-means", plain))
        gains.append(ari(data.labels, ours.labels) - ari(data.labels, theirs.labels))
    assert min(gains) > -0.02 and np.mean(gains) > 0.15


def test_a_random_category_does_not_become_the_answer():
    for seed in range(4):
        rng = np.random.default_rng(seed)
        groups, port = rng.integers(3, size=(2, 300))
        X = np.hstack([np.repeat(2 * np.eye(3), 3, axis=1)[groups], np.eye(3)[port]])
        X[:, :9] += rng.normal(size=(300, 9))
        assert ari(groups, fe.AdaptiveFPDC(3, random_state=seed).fit_predict(X)) > 0.85


def test_sphering_leaves_out_categories_copies_and_wide_tables():
    X = np.column_stack([WINE.X[:, :3], 2 * WINE.X[:, 0], WINE.labels, np.ones(178)])
    assert_allclose(sphered(X).T @ sphered(X), np.eye(3), atol=1e-12)
    assert sphered(WINE.X[:13]).size == sphered(X[:, 4:]).size == 0


def test_the_likelihoods_prefer_the_true_groups_whatever_the_units():
    data = fe.datasets.size_and_shape()
    by_size = np.argsort(np.argsort(data.X.sum(axis=1))) // 80
    true = log_likelihoods(data.X, data.labels)
    assert (true > log_likelihoods(data.X, by_size)).all()
    assert_allclose(log_likelihoods(data.X * np.logspace(-3, 3, 6) + 5, data.labels), true)
