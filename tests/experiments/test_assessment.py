"""`fe.assess`, test by test and as a whole."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.covariance import ledoit_wolf

import fpdc_edu as fe
from fpdc_edu.experiments.assessment import table as table_module
from fpdc_edu.experiments.assessment.cloud import cloud_like
from fpdc_edu.experiments.assessment.evidence import stability
from fpdc_edu.experiments.assessment.table import table_of
from fpdc_edu.experiments.assessment.trivial import trivial_answers
from fpdc_edu.experiments.assessment.valleys import Pair, _over_covariance, valley_test
from fpdc_edu.method.validation import as_data

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def blobs(rng, sizes=(50, 50, 50), apart=8):
    groups = np.repeat(np.arange(len(sizes)), sizes)
    return rng.normal(size=(len(groups), 3)) + apart * groups[:, None] / np.sqrt(3), groups


def assess(data, K, estimator=fe.PDC):
    return fe.assess(data, estimator(K, n_init=2, random_state=0))


def words(found):
    return " ".join(str(found).split())


def valleys(data, K, rng):
    def refit(X):
        return KMeans(K, n_init=3, random_state=0).fit(X).labels_

    table = table_of(as_data(data))
    return valley_test(table, refit(table.X), K, refit, rng)


def trivial(data, labels):
    data = as_data(data)
    return trivial_answers(data, table_of(data), np.asarray(labels, dtype=int))


@pytest.mark.parametrize("estimator", [fe.PDC, fe.FPDC, fe.AdaptiveFPDC])
def test_plain_groups_are_separated_stable_and_found_by_all(estimator, rng):
    found = assess(blobs(rng)[0], 3, estimator)
    assert (found.verdict, found.groups, found.trivial) == ("separated", ((0,), (1,), (2,)), ())
    assert found.stability.min() > 0.95 and min(found.agreement.values()) > 0.95


def test_one_long_cloud_has_no_groups_however_stable_its_halves(rng):
    found = assess(rng.normal(size=(200, 1)) * 3 + rng.normal(size=(200, 4)), 2)
    assert found.verdict == "none" and found.stability.min() > 0.75
    assert "Slices of one cloud can be stable too" in words(found)


def test_a_flat_cloud_is_unclear(rng):
    assert assess(rng.random((500, 2)), 4).verdict == "unclear"


def test_a_group_cut_in_two_is_named_as_one(rng):
    X, groups = blobs(rng, (160, 60), apart=12)
    model = fe.PDC(3, random_state=0).fit(X)
    a, b = np.unique(model.labels_[groups == 0])
    found = fe.assess(X, model)
    assert found.verdict == "separated" and (a, b) in found.groups and len(found.groups) == 2
    assert f"No valley separates clusters {a} and {b}" in words(found)


@pytest.mark.parametrize(
    ("counts", "valley", "undecided"),
    [((5, 0, 5), True, False), ((4, 0, 50), False, True), ((90, 40, 30), False, False)],
)
def test_the_middle_must_be_emptier_than_both_ends(counts, valley, undecided):
    pair = Pair((0, 1), np.repeat([0, 0.5, 1], counts))
    assert (tuple(pair.counts), pair.has_valley, pair.undecided) == (counts, valley, undecided)


@pytest.mark.parametrize("shape", [(40, 5), (10, 30)])
def test_the_discriminant_uses_ledoit_and_wolf_s_covariance(shape, rng):
    within, rows = rng.normal(size=shape) * np.arange(1, shape[1] + 1), rng.random((2, shape[1]))
    spread = within.std(axis=0)
    within -= within.mean(axis=0)
    covariance = ledoit_wolf(within / spread)[0] * np.outer(spread, spread)
    assert _over_covariance(rows, within) == pytest.approx(rows @ np.linalg.inv(covariance))


def test_the_way_a_table_is_recorded_makes_no_valley(rng):
    ratings = rng.integers(1, 4, (600, 2)).astype(float)
    answers = pd.DataFrame(rng.choice(["a", "b", "c"], (600, 2)), columns=["p", "q"])
    gappy = pd.DataFrame(np.where(rng.random((600, 2)) < 0.1, np.nan, ratings), columns=["p", "q"])
    tables = {
        "ratings": ratings,
        "filled ratings": fe.read_table(gappy, missing="fill"),
        "categories": fe.read_table(answers, categories=True),
        "dummies": pd.get_dummies(answers),
        "yes or no": ratings > 2,
        "wide": rng.normal(size=(60, 200)),
    }
    assert [name for name, data in tables.items() if valleys(data, 3, rng).passed] == []


def test_categories_that_agree_are_separated_and_independent_ones_are_not(rng):
    party = np.where(rng.random((200, 10)) < 0.9, np.arange(200)[:, None] % 2, 2)
    answers = pd.DataFrame(np.array(["yes", "no", "maybe"])[party]).add_prefix("q")
    shuffled = answers.apply(rng.permutation)
    found = [assess(fe.read_table(one, categories=True), 2, fe.FPDC) for one in (answers, shuffled)]
    assert [one.verdict for one in found] == ["separated", "none"]
    assert "were shuffled" in words(found[0])


def test_a_tiny_cluster_does_not_join_the_others(rng):
    X = np.vstack([blobs(rng, (60, 60))[0], [[40, -40, 0], [41, -40, 0]]])
    found = valleys(X, 3, rng)
    assert len(found.groups) == 2 and len(found.too_small) == 1


def test_a_table_with_no_groups_keeps_the_covariance_the_shares_and_the_gaps(rng):
    frame = pd.DataFrame(blobs(rng, (500, 500))[0], columns=["a", "b", "c"])
    frame["side"] = np.where(frame["a"] > 2, "right", "left")
    frame.loc[:9, "b"] = np.nan
    table = table_of(as_data(fe.read_table(frame, categories=True, missing="fill")))
    assert table.categories == {"side": [3, 4]} and table.filled.sum() == 10
    cloud = cloud_like(table, rng)
    assert np.cov(cloud[:, :3].T) == pytest.approx(np.cov(table.X[:, :3].T), abs=0.15)
    assert np.sort(cloud[:, 3]) == pytest.approx(np.sort(table.X[:, 3]))
    assert abs(np.corrcoef(cloud[:, 0], cloud[:, 3])[0, 1]) < 0.1 and np.isfinite(cloud).all()


def test_stability_is_the_best_jaccard_overlap(rng):
    labels = np.repeat([0, 1, 2], 400)
    merged = stability(
        labels[:, None] + rng.random((1200, 1)), labels, 3, lambda X: (X[:, 0] >= 2) * 1, rng
    )
    assert merged == pytest.approx([0.5, 0.5, 1], abs=0.02)


def test_an_extreme_row_is_named_with_its_column_and_the_cure(rng):
    frame = pd.DataFrame({"town": [f"t{i}" for i in range(60)], "age": rng.normal(40, 5, 60)})
    frame["people"] = rng.lognormal(8, 0.5, 60).round()
    frame.loc[7, "people"] = 9_000_000
    (warning,) = trivial(fe.read_table(frame, standardize=True), frame.index == 7)
    assert all(part in warning for part in ("'t7'", "'people'", "9,000,000", "unskew=True"))
    assert trivial(frame[["age", "people"]].drop(7), np.arange(59) == 0) == ()


@pytest.mark.parametrize("code", [99, -999])
def test_rows_that_share_one_far_value_may_have_given_no_answer(code, rng):
    X = rng.integers(1, 6, (100, 3))
    X[:6, 1] = X[6:12, 2] = code
    (warning,) = trivial(X, np.arange(100) < 12)
    assert f"na_values=[{code}]" in warning and "cluster 1 " in warning
    assert "'x2' and 'x3'" in warning and trivial(X, np.arange(100) % 2) == ()


def test_a_copy_of_one_column_is_trivial_unless_others_agree(rng):
    frame = pd.DataFrame({"x": rng.normal(size=90), "port": rng.choice(["C", "Q", "S"], 90)})
    assert "'port' alone" in trivial(fe.read_table(frame, categories=True), frame.port == "Q")[0]
    twice = fe.read_table(frame.assign(town=frame.port + "ville"), categories=True)
    assert "'port' alone" in trivial(twice, frame.port == "Q")[0]
    X = rng.normal(size=(90, 3)) * [1, 100, 1]
    (warning,) = trivial(X, np.digitize(X[:, 1], [-40, 40]))
    assert "'x2' alone" in warning and "standardize=True" in warning
    assert trivial(*blobs(rng, apart=12)) == ()


def test_a_long_table_is_sampled_and_says_so(rng, monkeypatch):
    monkeypatch.setattr(table_module, "MOST_ROWS", 100)
    found = assess(blobs(rng, (150, 150))[0], 2)
    assert "sample of 100 of the 300 rows" in words(found)
    assert len(found.valleys.neighbours[0].positions) == 100


@pytest.mark.parametrize(
    "X",
    [
        [[0.0], [1.0], [9.0]],
        [[0, 0]] * 20 + [[1, 1]] * 20,
        np.c_[np.arange(30.0), np.ones(30)],
        np.arange(60.0).reshape(30, 2) ** 2 * 1e-60,
    ],
    ids=["three rows", "two points", "a constant column", "tiny units"],
)
def test_awkward_tables_get_an_answer_and_a_figure(X):
    found = assess(X, 2)
    assert found.verdict != "separated" and "nan" not in str(found)
    found.plot().canvas.draw()
    plt.close("all")


def test_it_repeats_and_leaves_the_model_alone(rng):
    X = rng.normal(size=(60, 2))
    model = fe.PDC(2, n_init=2, random_state=0).fit(X)
    settings, states = model.get_params(), model.states_
    assert str(fe.assess(X, model)) == str(pickle.loads(pickle.dumps(fe.assess(X, model))))
    assert model.get_params() == settings and model.states_ is states


def test_it_refuses_what_it_cannot_assess(rng):
    X = rng.normal(size=(30, 2))
    for model, message in [
        (KMeans(2), "needs a PDC, FPDC or AdaptiveFPDC"),
        (fe.PDC(1), "nothing to assess"),
        (fe.PDC(2).fit(X[:20]), "other rows"),
        (fe.PDC(2).fit(X * 3), "another scale"),
    ]:
        with pytest.raises(ValueError, match=message):
            fe.assess(X, model)


def test_the_figure_shows_the_rows_between_neighbours_only(rng):
    X, groups = blobs(rng)
    model = fe.PDC(3, init=[X[groups == k].mean(axis=0) for k in range(3)]).fit(X)
    figure = fe.assess(X, model).plot()
    titles = [ax.get_title() for ax in figure.axes]
    assert titles[:2] == ["Clusters 0 and 1: a valley", "Clusters 1 and 2: a valley"]
    assert sum(bar.get_height() for bar in figure.axes[0].containers[0]) == 100
    plt.close(figure)


def test_choose_clusters_says_when_no_k_is_supported(rng):
    noise = fe.choose_clusters(rng.normal(size=(150, 4)), range(2, 5), n_init=1)
    assert repr(noise).startswith("No K is supported") and "Suggested" not in repr(noise)
    assert "no evidence of groups" in fe.plots.cluster_choice(noise).texts[0].get_text()
    plt.close("all")
    assert "slices of one cloud" in repr(fe.choose_clusters(rng.random((500, 2)), 4, n_init=1))
    assert fe.choose_clusters(blobs(rng)[0], range(2, 5), n_init=1).verdict == "separated"
