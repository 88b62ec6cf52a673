"""Baselines, scores, restarts and comparisons."""

from functools import partial
from itertools import permutations

import numpy as np
import pytest
from helpers import run
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA

import fpdc_edu as fe
from fpdc_edu import experiments as ex


@pytest.mark.parametrize("data", [fe.datasets.iris(), fe.datasets.contaminated()], ids=repr)
@pytest.mark.parametrize("seed", range(3))
def test_kmeans_matches_scikit_learn_at_every_step(data, seed):
    X = data.X + np.random.default_rng(0).normal(0, 1e-4, data.X.shape)  # iris has exact ties
    states = run(fe.kmeans_steps, X, 4, random_state=seed)
    for state in states[1:]:
        theirs = KMeans(4, init=states[0].centers.copy(), max_iter=state.iteration, tol=0).fit(X)
        assert state.centers == pytest.approx(theirs.cluster_centers_)
        assert state.objective == pytest.approx(theirs.inertia_)
        assert (state.labels == theirs.labels_).all()
    assert states[-1].stop_reason == "converged"


@pytest.mark.parametrize("init", ["k-means++", "random"])
def test_kmeans_starts_where_pdc_does_and_reports_the_true_jdf(init):
    data = fe.datasets.four_groups()
    ours, pdc = (run(steps, data, 4, init=init)[0] for steps in (fe.kmeans_steps, fe.pdc_steps))
    assert (ours.centers == pdc.centers).all()
    assert ours.jdf == pytest.approx(pdc.jdf)
    assert (ours.probabilities == np.eye(4)[pdc.labels]).all()


def test_kmeans_leaves_an_unwanted_centre_in_place():
    last = run(fe.kmeans_steps, [[0.0], [1.0], [2.0]], 2, init=[[0.0], [50.0]])[-1]
    assert last.centers.tolist() == [[1.0], [50.0]]


def test_error_rate_is_the_least_over_all_renamings():
    rng = np.random.default_rng(0)
    for _ in range(20):
        groups, labels = rng.integers(4, size=(2, 30))
        least = min((np.array(names)[labels] != groups).mean() for names in permutations(range(4)))
        assert ex.error_rate(groups, labels) == pytest.approx(least)


def test_a_cluster_or_group_without_a_partner_is_wrong():
    assert ex.misclassified([0, 0, 0, 1, 1], [5, 5, 7, 9, 9]).tolist() == [0, 0, 1, 0, 0]
    assert ex.error_rate(["a", "a", "b", None], [0, 0, 0, 0]) == 0.5


@pytest.mark.parametrize("score", [ex.ari, ex.error_rate])
def test_scores_refuse_what_is_not_two_labellings(score):
    with pytest.raises(ValueError, match="have 2 and 3 entries"):
        score([0, 1], [0, 1, 1])
    with pytest.raises(ValueError, match="groups must hold one label for each point"):
        score(None, [0, 1])


def test_rises_are_counted_but_rounding_is_not():
    assert ex.count_rises([-3.0, -2.0, -2.0 + 1e-13, -4.0, 1.0]) == 2
    data = fe.datasets.iris()
    assert ex.count_rises(run(fe.pdc_steps, data, 3)) == 0
    assert ex.count_rises(run(fe.pdc_steps, data, 3, weights="printed")) > 0


def test_tandem_clusters_the_principal_components():
    data = fe.datasets.wine().standardized()
    last = run(ex.tandem_steps, data, 3, then=fe.pdc_steps, distance="euclidean")[-1]
    assert np.abs(last.X) == pytest.approx(np.abs(PCA(2).fit_transform(data.X)))
    assert last.rule.distance.name == "euclidean"
    assert ex.ari(data.labels, last.labels) > 0.8


def test_restarts_keep_the_run_that_the_estimator_keeps():
    data = fe.datasets.contaminated(random_state=1)
    found = ex.restarts("PDC", data, 5, n_starts=8, init="random", random_state=3)
    model = fe.PDC(5, init="random", n_init=8, random_state=3).fit(data)
    assert len(found.modal) < 8
    assert found.best.objective == model.jdf_
    assert (found.best.labels == model.labels_).all()


def test_the_commonest_ending_need_not_be_the_lowest():
    starts = iter([[[0.5], [15.5]], *[[[5.5], [20.5]]] * 2, [[0.5], [15.5]], [[5.5], [20.5]]])

    def scripted(X, n_clusters, random_state):
        return fe.kmeans_steps(X, n_clusters, init=next(starts))

    found = ex.restarts(scripted, [[0], [1], [10], [11], [20], [22]], 2, n_starts=5)
    assert found.objectives == pytest.approx([113.25, 103, 103, 113.25, 103])
    assert [found.runs.index(each) for each in found.modal] == [1, 2, 4]
    starts = iter([[[0.5], [15.5]], [[5.5], [20.5]], [[0.5], [15.5]]])
    found = ex.restarts(scripted, [[0], [1], [10], [11], [20], [22]], 2, n_starts=3)
    assert (found.best.objective, found.modal[0].objective) == pytest.approx((103, 113.25))
    assert "error" not in repr(found)
    with pytest.raises(ValueError, match="need known groups"):
        _ = found.errors


@pytest.mark.filterwarnings("error")
def test_restarts_count_bad_endings_instead_of_warning():
    assert "2 collapsed" in repr(ex.restarts("PDC", fe.datasets.hidden_in_noise(), 3, 2))
    assert "2 not settled" in repr(ex.restarts("FPDC", fe.datasets.iris(), 3, 2, max_iter=1))


def test_every_named_method_finds_plain_groups():
    names = ["FPDC", "PDC", "k-means", "k-means++", "tandem", "Gaussian mixture"]
    found = ex.compare(names, fe.datasets.four_groups(), n_starts=4)
    assert list(found) == names
    assert all(found.best_aris(name) > 0.97 for name in names)


def test_compare_gives_every_method_the_same_seeds_and_tabulates_them():
    draws = [fe.datasets.contaminated(random_state=seed) for seed in range(3)]
    random = partial(fe.kmeans_steps, init="random")
    found = ex.compare({"one": random, "two": random}, iter(draws), 4, good_error=0.1)
    errors = found.errors("one")
    assert errors.shape == (3, 4) and errors.min() < errors.max()
    assert (errors == found.errors("two")).all()
    assert errors[2, 1] == ex.error_rate(draws[2].labels, found["one"][2].runs[1].labels)
    cells = repr(found).splitlines()[2].split()
    assert cells[:2] == ["one", f"{100 * (errors <= 0.1).mean():.0f}"]
    assert cells[4] == f"{100 * errors.mean():.1f}"


IRIS = fe.datasets.iris()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ex.restarts("fpdc", IRIS, 3), "method must be one of 'FPDC'"),
        (lambda: ex.restarts("PDC", IRIS, 3, n_starts=0), "n_starts must be a whole number"),
        (lambda: ex.compare([fe.pdc_steps], IRIS), "a dict that names each function"),
        (lambda: ex.compare(["PDC"], IRIS.X), "Dataset with known labels"),
        (lambda: ex.tandem_steps(IRIS, 3, 0), "n_factors must be a whole number"),
        (lambda: fe.choose_clusters(IRIS, range(1, 4)), "each of n_clusters .* 2 or more"),
        (lambda: fe.choose_clusters(IRIS, []), "n_clusters is empty"),
        (lambda: fe.choose_clusters(IRIS, n_factors=0.9), "each of n_factors"),
        (lambda: fe.choose_clusters([[0.0], [1.0]]), "only 2 distinct points"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
