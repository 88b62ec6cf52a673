"""The choice of K and Q."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from sklearn.metrics import calinski_harabasz_score, silhouette_score

import fpdc_edu as fe
from fpdc_edu.experiments import choosing

FOUR = fe.datasets.four_groups()


@pytest.mark.parametrize(
    ("data", "K", "Q"),
    [
        (fe.datasets.four_groups(), 4, 2),
        (fe.datasets.contaminated(), 4, 3),
        (fe.datasets.hidden_in_noise(n_noise=20), 3, 2),
        (fe.datasets.wine().standardized(), 3, 2),
    ],
    ids=repr,
)
def test_choose_clusters_finds_the_known_number(data, K, Q):
    choice = fe.choose_clusters(data, range(2, 6))
    assert (choice.n_clusters, choice.n_factors) == (K, Q)
    assert f"{K} clusters and {Q} factors" in repr(choice)


def test_choose_clusters_prefers_fewer_factors_when_more_add_nothing():
    on_a_line = np.random.default_rng(0).normal(size=(90, 4))
    on_a_line[:, 0] += np.repeat([0, 15, 30], 30)
    choice = fe.choose_clusters(on_a_line, [2, 3], [1, 2, 3])
    assert (choice.n_clusters, choice.n_factors) == (3, 1)
    assert "largest K tried" in repr(choice)


def test_choose_clusters_rules_out_collapsed_fits():
    data = fe.datasets.hidden_in_noise()
    choice = fe.choose_clusters(data, 3, [2, 50], n_init=1)
    assert choice.collapsed == ((3, 50),) and np.isnan(choice.table[0, 1])
    assert "collapsed" in repr(choice)
    with pytest.raises(ValueError, match="Every fit collapsed"):
        fe.choose_clusters(data, 3, 50, n_init=1)


def test_choose_clusters_tries_only_what_a_small_table_allows():
    choice = fe.choose_clusters([[0.0], [1.0], [9.0], [10.0]])
    assert (choice.clusters_tried, choice.factors_tried) == ((2, 3), (1,))


@pytest.mark.parametrize("method", ["FPDC", "adaptive FPDC", "PDC"])
@pytest.mark.parametrize("by", ["variance ratio", "silhouette", "stability"])
def test_every_method_and_yardstick_finds_plain_groups(method, by):
    assert fe.choose_clusters(FOUR, range(2, 7), method=method, by=by).n_clusters == 4


@pytest.mark.parametrize(
    ("by", "score", "decimals", "axis"),
    [
        ("variance ratio", calinski_harabasz_score, 1, "between ÷ within"),
        ("silhouette", silhouette_score, 2, "mean silhouette"),
        ("stability", lambda X, labels: 1, 2, "stability"),
    ],
)
def test_the_evidence_is_the_yardstick_that_was_asked_for(by, score, decimals, axis):
    groups = np.repeat([0, 1, 2], 20)
    X = 20 * np.eye(3)[groups] + np.random.default_rng(0).normal(size=(60, 3))
    choice = fe.choose_clusters(X, 3, method="PDC", by=by)
    assert choice.table[0, 0] == pytest.approx(score(X, groups))
    assert f"→ {score(X, groups):.{decimals}f}" in repr(choice)
    assert fe.plots.cluster_choice(choice, ax=Figure().subplots()).get_ylabel().startswith(axis)


def test_stability_suggests_the_largest_k_that_is_stable():
    places = np.repeat([0, 10, 200, 210], 25)[:, None]  # two pairs of groups
    X = places + np.random.default_rng(0).normal(size=(100, 2))
    choice = fe.choose_clusters(X, [2, 4], by="stability")
    assert choice.table[:, 0] == pytest.approx(1)
    assert choice.n_clusters == 4 and "K = 2 is about as stable" in repr(choice)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": "BIC"}, "by must be one of"),
        ({"method": "k-means"}, "method must be one of"),
        ({"method": "PDC", "n_factors": 2}, "PDC has no factors"),
    ],
)
def test_a_bad_method_or_yardstick_is_explained(options, message):
    with pytest.raises(ValueError, match=message):
        fe.choose_clusters(FOUR, **options)


def test_q_is_the_fewest_factors_within_one_percent_of_the_best(monkeypatch):
    scores = iter([98.9, 99.1, 100, 99.5])
    monkeypatch.setattr(choosing, "calinski_harabasz_score", lambda X, labels: next(scores))
    assert fe.choose_clusters(fe.datasets.iris(), 3, [1, 2, 3, 4], n_init=1).n_factors == 2


def test_k_is_the_largest_within_two_percent_of_the_most_stable(monkeypatch):
    stability = {2: 1.0, 3: 0.981, 4: 0.979}
    monkeypatch.setattr(choosing, "ari", lambda whole, part: stability[len(set(part))])
    assert fe.choose_clusters(FOUR, [2, 3, 4], by="stability", n_init=1).n_clusters == 3
