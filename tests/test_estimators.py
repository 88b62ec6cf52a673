import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import any_ending
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import fpdc_edu as fe

IRIS = fe.datasets.iris()
both = pytest.mark.parametrize("Estimator", [fe.PDC, fe.FPDC])


@pytest.mark.filterwarnings("ignore::fpdc_edu.CollapseWarning")
@pytest.mark.filterwarnings("ignore::fpdc_edu.ConvergenceWarning")
@parametrize_with_checks([fe.PDC(n_init=2), fe.FPDC(n_init=2), fe.AdaptiveFPDC(n_init=2)])
def test_scikit_learn_conventions(estimator, check):
    check(estimator)


@both
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"adjust_sizes": True},
        {"principle": "exponential"},
        {"shape": "student", "fuzziness": 1.5},
    ],
)
def test_predictions_are_the_last_state(Estimator, options):
    model = Estimator(3, n_init=2, random_state=0, **options).fit(IRIS)
    last = model.states_[-1]
    for table in (IRIS, IRIS.X):
        assert_allclose(model.predict_proba(table), last.probabilities, atol=1e-12)
        assert_array_equal(model.predict(table), model.labels_)
    assert model.score(IRIS) == pytest.approx(-model.jdf_)
    assert (model.n_iter_, tuple(model.feature_names_in_)) == (last.iteration, IRIS.feature_names)
    assert_array_equal(pickle.loads(pickle.dumps(model)).predict(IRIS), model.labels_)


def test_transform_gives_the_scores_with_names():
    frame = pd.DataFrame(IRIS.X, columns=IRIS.feature_names)
    model = fe.FPDC(3, random_state=0).set_output(transform="pandas").fit(frame)
    assert_allclose(model.transform(frame), model.states_[-1].scores)
    assert list(model.transform(frame)) == ["fpdc0", "fpdc1"]


@both
def test_restarts_keep_the_best_and_do_not_depend_on_n_jobs(Estimator):
    data = fe.datasets.contaminated()
    options = {"n_clusters": 6, "init": "random", "random_state": 0}
    with any_ending():
        models = [Estimator(n_init=n_init, **options).fit(data) for n_init in (1, 4, 12)]
    objectives = [model.objective_ for model in models]
    assert objectives == sorted(objectives, reverse=True) and objectives[-1] < objectives[0]
    parallel = Estimator(n_init=12, n_jobs=2, **options).fit(data)
    assert_array_equal(parallel.cluster_centers_, models[-1].cluster_centers_)


def test_only_the_kept_run_warns():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fe.PDC(5, n_init=3, random_state=0).fit(fe.datasets.digits())
    assert [warning.category for warning in caught] == [fe.CollapseWarning]


def test_a_share_settles_q_for_all_starts():
    wine = fe.datasets.wine().standardized()
    model = fe.FPDC(3, n_factors=0.8, n_init=3, random_state=0).fit(wine)
    assert 2 < len(model.components_) < 13 and model.n_factors == 0.8


@both
def test_a_grid_search_over_a_pipeline_finds_the_three_cultivars(Estimator):
    wine = fe.datasets.wine()
    pipeline = make_pipeline(StandardScaler(), Estimator(n_init=2, random_state=0))
    key = f"{Estimator.__name__.lower()}__n_clusters"
    folds = KFold(3, shuffle=True, random_state=0)
    search = GridSearchCV(pipeline, {key: [2, 3]}, scoring="adjusted_rand_score", cv=folds)
    assert search.fit(wine.X, wine.labels).best_params_ == {key: 3}


@both
def test_a_missing_value_is_located(Estimator):
    X = IRIS.X.copy()
    X[4, 1] = np.nan
    with pytest.raises(ValueError, match="NaN at row 4, column 1"):
        Estimator().fit(X)
