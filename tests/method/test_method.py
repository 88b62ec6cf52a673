"""The generators' behaviour: states, options, endings, and awkward or bad input."""

import dataclasses
import inspect
import pickle
import tracemalloc
import warnings
from itertools import islice, pairwise

import numpy as np
import pandas as pd
import pytest
from helpers import any_ending, run
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score

import fpdc_edu as fe
from fpdc_edu.method import validation
from fpdc_edu.method.formulas import squared_distances

IRIS = fe.datasets.iris()
X = IRIS.X
both = pytest.mark.parametrize("steps", [fe.pdc_steps, fe.fpdc_steps])


@both
def test_generators_are_lazy_and_only_the_last_state_has_a_reason(steps):
    endless = steps(X, 3, tol=0, max_iter=10**12)
    assert inspect.isgenerator(endless)
    first = 0 if steps is fe.pdc_steps else 1
    assert [state.iteration for state in islice(endless, 3)] == [first, first + 1, first + 2]
    *before, last = run(steps, X, 3)
    assert {state.stop_reason for state in before} == {None}
    assert last.stop_reason == "converged"


@both
def test_states_are_immutable_and_independent_of_the_callers_arrays(steps):
    mine, start = X.copy(), X[[0, 50, 100]].copy()
    states = steps(mine, 3, init=start)
    mine[:], start[:] = 0, 0
    state = next(states)
    assert_array_equal(state.probabilities, next(steps(X, 3, init=X[[0, 50, 100]])).probabilities)
    with pytest.raises(dataclasses.FrozenInstanceError):
        state.iteration = 5
    for array in (state.centers, state.X, state.probabilities):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


@both
def test_states_show_briefly_and_survive_pickling(steps):
    last = run(steps, IRIS, 3)[-1]
    assert "JDF" in repr(last) and "converged" in repr(last) and len(repr(last)) < 300
    assert_array_equal(pickle.loads(pickle.dumps(last)).probabilities, last.probabilities)


def test_a_kept_run_costs_about_one_copy_of_the_data():
    big = np.random.default_rng(0).normal(size=(30_000, 10))
    tracemalloc.start()
    states = run(fe.fpdc_steps, big, 3, init="random", tol=0, max_iter=4)
    assert all(state.probabilities.shape == (30_000, 3) for state in states)
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert kept < 1.5 * big.nbytes


@both
def test_arrays_frames_and_datasets_give_one_answer(steps):
    frame = pd.DataFrame(X, columns=["X", "b", "c", "feature_names"]).astype({"b": "Float64"})
    for table in (IRIS, frame, X.tolist(), np.asfortranarray(X)):
        assert_array_equal(run(steps, table, 3)[-1].centers, run(steps, X, 3)[-1].centers)


@pytest.mark.parametrize("distance", ["squared", "euclidean"])
def test_the_next_centres_are_the_weighted_means(distance):
    for state, after in pairwise(run(fe.pdc_steps, X, 3, init="random", distance=distance)):
        u = state.weights
        assert_allclose(after.centers, u.T @ X / u.sum(axis=0)[:, None], rtol=1e-12)
        assert after.shift == pytest.approx(
            np.linalg.norm(after.centers - state.centers, axis=1).max()
        )


@pytest.mark.parametrize("options", [{}, {"distance": "euclidean"}, {"tensor": "absolute"}])
def test_a_pass_of_fpdc_follows_its_five_steps(options):
    for before, state in pairwise(run(fe.fpdc_steps, X, 3, **options)):
        G, B, u = X[:, :, None] - before.centers.T, state.loadings, state.probabilities**2
        assert_allclose(state.tensor, np.abs(G) if "tensor" in options else G)
        assert_allclose(state.scores, X @ B)
        assert_allclose(state.inner[0].centers, before.centers @ B)
        outside = np.eye(4) - B @ B.T
        assert_allclose(state.centers @ outside, u.T @ X / u.sum(axis=0)[:, None] @ outside)
        assert_allclose(state.centers @ B, state.inner[-1].centers, rtol=1e-12)
        assert state.jdf == state.objective == state.inner[-1].jdf


def test_a_euclidean_centre_leaves_a_data_point_unless_that_is_the_median():
    line = np.array([[0.0], [1.0], [2.0], [3.0], [50.0]])
    options = {"distance": "euclidean"}
    assert run(fe.pdc_steps, line, 1, init=[[50]], **options)[-1].centers == pytest.approx(2, 1e-3)
    assert run(fe.pdc_steps, line, 1, init=[[2]], **options)[-1].centers == pytest.approx(2, 1e-12)
    inner = next(fe.fpdc_steps(X + 1e8, 3, random_state=0, **options)).inner
    assert np.linalg.norm(inner[1].centers - inner[0].centers, axis=1).min() > 1e-3


@pytest.mark.parametrize("init", ["k-means++", "random"])
def test_the_printed_weights_let_the_jdf_rise(init):
    runs = [
        run(fe.pdc_steps, X, 3, weights="printed", init=init, random_state=s) for s in range(10)
    ]
    rose = [any(b.jdf > a.jdf * 1.001 for a, b in pairwise(states)) for states in runs]
    assert sum(rose) > 5


def test_the_papers_rule_stops_at_the_first_pass_that_is_no_better():
    states = run(fe.fpdc_steps, fe.datasets.digits(), 5, stop="jdf")
    *falls, last = np.diff([state.jdf for state in states])
    assert all(fall < 0 for fall in falls) and last >= 0
    assert states[-1].stop_reason == "jdf"


@pytest.mark.parametrize(
    ("options", "K", "ranks"),
    [
        ({}, 3, (3, 2, 3)),
        ({}, 1, (2, 2, 1)),
        ({}, 8, (8, 4, 8)),
        ({"n_factors": 1}, 3, (2, 1, 2)),
        ({"ranks": (500, 2, 50)}, 3, (6, 2, 3)),
    ],
)
def test_ranks_are_clipped(options, K, ranks):
    fit = next(fe.fpdc_steps(X, K, random_state=0, **options)).tucker
    assert fit.core.shape == ranks
    assert (fit.U.shape[1], fit.B.shape[1], fit.V.shape[1]) == ranks


@pytest.mark.parametrize("share", [0.6, 0.8, 0.95])
def test_a_share_takes_the_fewest_factors_that_explain_it(share):
    wine = fe.datasets.wine().standardized()
    fit = next(fe.fpdc_steps(wine, 3, share, random_state=0)).tucker
    fewer = next(fe.fpdc_steps(wine, 3, fit.B.shape[1] - 1, random_state=0)).tucker
    assert fewer.explained < share <= fit.explained


def test_pdc_collapses_on_the_digits_with_one_warning_and_fpdc_recovers_them():
    digits = fe.datasets.digits()
    with pytest.warns(fe.CollapseWarning, match="5 of the 5 centres") as caught:
        *_, collapsed = fe.pdc_steps(digits, 5, random_state=0)
    assert len(caught) == 1
    assert collapsed.probabilities.max() < 0.21
    *_, last = fe.fpdc_steps(digits, 5, random_state=0)
    assert not last.collapsed and adjusted_rand_score(digits.labels, last.labels) > 0.7


def test_close_clusters_beside_a_far_one_have_not_collapsed():
    rng = np.random.default_rng(0)
    points = np.vstack([rng.normal(center, 0.1, (50, 2)) for center in (0, 1, 1e4)])
    assert not run(fe.pdc_steps, points, 3, init=points[[0, 50, 100]])[-1].collapsed


@both
def test_running_out_warns_once_unless_it_was_asked_for(steps):
    with pytest.warns(fe.ConvergenceWarning, match="max_iter=2") as caught:
        *_, last = steps(X, 3, max_iter=2, random_state=0)
    assert (len(caught), last.iteration, last.stop_reason) == (1, 2, "max_iter")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert list(steps(X, 3, max_iter=60, tol=0, random_state=0))[-1].iteration == 60


def test_the_exponential_principle_holds_and_is_finite_at_large_distances():
    state = run(fe.pdc_steps, X, 3, principle="exponential")[-1]
    p, d = state.probabilities, state.distances
    assert_allclose(np.ptp(np.log(p) + d, axis=1), 0, atol=1e-10)
    assert state.objective == pytest.approx(np.log((p**2 * np.exp(d)).sum()))
    assert_allclose(
        (p**2 * np.exp(d)).T @ X, (p**2 * np.exp(d)).sum(0)[:, None] * state.centers, 1e-3
    )
    far = run(fe.pdc_steps, X * 100, 3, principle="exponential")
    assert far[-1].distances.max() > 5000 and far[-1].objective < far[0].objective
    assert np.isfinite(far[-1].weights).all()


def test_exponential_fpdc_settles():
    noisy = fe.datasets.hidden_in_noise()
    last = run(fe.fpdc_steps, noisy, 3, principle="exponential")[-1]
    assert last.stop_reason == "converged"
    assert_allclose(last.centers @ last.loadings, last.inner[-1].centers, atol=1e-10)


@pytest.mark.parametrize("data", [fe.datasets.wine().standardized(), fe.datasets.hidden_in_noise()])
def test_euclidean_fpdc_settles(data):
    ends = [run(fe.fpdc_steps, data, 3, distance="euclidean", random_state=s)[-1] for s in range(3)]
    assert {end.stop_reason for end in ends} == {"converged"}


def test_the_joint_step_takes_the_top_eigenvectors_of_t_minus_w():
    for table in (X, np.random.default_rng(0).normal(size=(9, 40))):
        before, state = run(fe.fpdc_steps, table, 3, subspace="joint", tol=0, max_iter=2)
        centered, G = table - table.mean(axis=0), state.tensor
        W = np.einsum("ik,ijk,ilk->jl", before.probabilities**2, G, G)
        top = np.linalg.eigh(centered.T @ centered - W).eigenvectors[:, -2:]
        assert_allclose(state.loadings @ state.loadings.T, top @ top.T, atol=1e-9)


@both
def test_a_distance_of_ones_own_is_used_and_checked(steps):
    mine = fe.Distance(squared_distances, lambda p, d: p**2)
    assert_allclose(run(steps, X, 3, distance=mine)[-1].centers, run(steps, X, 3)[-1].centers)
    with pytest.raises(ValueError, match=r"`between` must return a row for each point"):
        steps(X, 3, distance=fe.Distance(lambda X, C: squared_distances(X, C).T, mine.weights))
    with pytest.raises(ValueError, match="add a small constant"):
        next(fe.pdc_steps(X, 3, distance=fe.Distance(mine.between, lambda p, d: p**2 / d)))


RNG = np.random.default_rng(0)
AWKWARD = {
    "duplicate rows": (np.repeat(X[:30], 3, axis=0), 3),
    "as many clusters as distinct points": (np.repeat(X[[0, 60, 120]], 4, axis=0), 3),
    "constant columns": (np.column_stack([X, np.zeros(150), np.full(150, 1e15)]), 3),
    "all rows alike": (np.full((5, 3), 0.1), 1),
    "no direction stands out": (np.vstack([np.eye(21), -np.eye(21)]), 6),
    "one row": (X[:1], 1),
    "one variable": (X[:, :1], 3),
    "one cluster": (X, 1),
    "fifty clusters": (X, 50),
    "wide": (RNG.normal(size=(8, 200)), 3),
    "integers": ((X * 10).astype(np.uint8), 3),
    "tiny": (X * 1e-100, 3),
    "huge": (X * 1e100, 3),
    "offset": (X + 1e8, 3),
}
RULES = [
    {},
    {"distance": "euclidean"},
    {"weights": "printed"},
    {"adjust_sizes": True},
    {"principle": "exponential"},
    {"principle": "exponential", "distance": "euclidean"},
    {"adjust_sizes": True, "distance": "euclidean"},
    {"fuzziness": 1.01, "shape": "gaussian", "adjust_sizes": True},
    {"fuzziness": 10, "shape": "student"},
]
METHODS = [
    *((steps, rule) for steps in (fe.pdc_steps, fe.fpdc_steps) for rule in RULES),
    (fe.fpdc_steps, {"tensor": "absolute"}),
    (fe.fpdc_steps, {"subspace": "joint"}),
    (fe.fpdc_steps, {"n_factors": 0.9}),
    (fe.fpdc_steps, {"whiten": True, "distance": "euclidean"}),
    (fe.fpdc_steps, {"whiten": True, "tensor": "absolute"}),
    (fe.experiments.adaptive_steps, {}),
    (fe.experiments.factorial_kmeans_steps, {}),
    (fe.experiments.reduced_kmeans_steps, {}),
    (fe.fpdc_steps, {"n_factors": 0.9, "subspace": "joint"}),
]


@pytest.mark.parametrize("case", AWKWARD)
@pytest.mark.parametrize(("steps", "options"), METHODS)
def test_awkward_data_gives_finite_states_and_no_numpy_warning(case, steps, options):
    with any_ending():
        for state in steps(*AWKWARD[case], max_iter=3, random_state=0, **options):
            step = state if steps is fe.pdc_steps else state.inner[-1]
            values = [state.centers, state.jdf, state.objective, state.shift, step.weights]
            values += [step.point_jdf, fe.dbs(state.probabilities)]
            if getattr(state, "tucker", None):
                values += [state.tucker.U, state.tucker.core, state.tucker.explained]
            assert all(np.isfinite(value).all() for value in values)
            assert_allclose(state.probabilities.sum(axis=1), 1)


@both
@pytest.mark.parametrize("distance", ["squared", "euclidean"])
@pytest.mark.parametrize("case", ["tiny", "huge", "offset", "integers", "constant columns"])
def test_units_and_offsets_change_nothing(steps, distance, case):
    awkward = run(steps, *AWKWARD[case], distance=distance)[-1]
    assert_array_equal(awkward.labels, run(steps, X, 3, distance=distance)[-1].labels)


def test_a_point_on_a_centre_is_certain_and_does_not_flatten_the_silhouette():
    state = next(fe.pdc_steps(X, 3, init=X[[0, 50, 50]]))
    assert_array_equal(state.probabilities[[0, 50]], [[1, 0, 0], [0, 0.5, 0.5]])
    assert_array_equal(state.point_jdf[[0, 50]], 0)
    silhouette = fe.dbs(next(fe.pdc_steps(X, 2, init=X[[0, 100]])).probabilities)
    assert silhouette[0] == 1 and np.median(silhouette) > 0.1


def with_cell(value):
    table = X.astype(object)
    table[7, 2] = value
    return table


@both
@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (with_cell(np.nan), {}, "X has NaN at row 7, column 2"),
        (with_cell(None), {}, "X has NaN at row 7, column 2"),
        (np.ma.masked_equal(with_cell(-9).astype(float), -9), {}, "NaN at row 7"),
        (pd.DataFrame(with_cell(np.inf), columns=[*"abcd"]), {}, r"infinity at row 7.*\('c'\)"),
        (with_cell("n/a"), {}, "not text.*row 7, column 2 is 'n/a'"),
        ([[1, 2], [3, "four"]], {}, "row 1, column 1 is 'four'"),
        (pd.DataFrame({"a": [1, 2], "day": pd.date_range("2020", periods=2)}), {}, "'day'"),
        (np.array([["2020-01-01"]], dtype="M8[ns]"), {}, "not text or dates"),
        (X + 1j, {}, "real numbers"),
        ("marks.csv", {}, "read_table"),
        (X[:, 0], {}, "must be 2-D.*reshape"),
        (X[:0], {}, "X is empty"),
        ([[1, 2], [3]], {}, "different lengths"),
        (X * 1e200, {}, "too large"),
        (X * 1e-200, {}, "too little"),
        (np.ones((9, 2)), {}, "only 1 distinct"),
        (X, {"n_clusters": 0}, "n_clusters must be a whole number"),
        (X, {"n_clusters": 2.5}, "n_clusters must be a whole number"),
        (X, {"init": X[:2]}, r"init must have.*\(3, 4\)"),
        (X, {"init": np.full((3, 4), np.nan)}, "init has NaN"),
        (X, {"init": "best"}, "init must be one of 'k-means\\+\\+', 'random'"),
        (X, {"distance": "manhattan"}, "distance must be one of"),
        (X, {"weights": "paper"}, "weights must be one of"),
        (X, {"principle": "log"}, "principle must be one of"),
        (X, {"adjust_sizes": "yes"}, "True or False"),
        (X, {"tol": -1}, "tol must be"),
        (X, {"max_iter": -1}, "max_iter must be"),
        (X, {"random_state": "seed"}, "random_state"),
        (X, {"principle": "exponential", "adjust_sizes": True}, "Choose one"),
        (X, {"weights": "printed", "adjust_sizes": True}, "their own weights"),
        (X, {"fuzziness": 1}, "fuzziness must be a number above 1"),
        (X, {"fuzziness": np.nan}, "fuzziness must be a number above 1"),
        (X, {"shape": "oval"}, "shape must be one of 'round', 'gaussian', 'student'"),
        (X, {"shape": "gaussian", "distance": "euclidean"}, "a distance of its own"),
        (X, {"shape": "student", "principle": "exponential"}, "shape='student' cannot go with"),
        (X, {"fuzziness": 1.5, "principle": "exponential"}, "fuzziness=1.5 cannot go with"),
        (X, {"fuzziness": 1.5, "weights": "printed"}, "their own weights"),
    ],
)
def test_bad_arguments_fail_at_the_call(steps, table, options, message):
    with pytest.raises(ValueError, match=message):
        steps(table, **{"n_clusters": 3, **options})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_factors": 0}, "n_factors must be"),
        ({"n_factors": 1.5}, "n_factors must be"),
        ({"n_factors": 2, "ranks": (3, 2, 3)}, "not both"),
        ({"ranks": (3, 2)}, "ranks must be three"),
        ({"tensor": "abs"}, "tensor must be one of"),
        ({"stop": "never"}, "stop must be one of"),
        ({"subspace": "joint", "distance": "euclidean"}, "squared residual"),
        ({"subspace": "joint", "adjust_sizes": True}, "squared residual"),
        ({"subspace": "joint", "tensor": "absolute"}, "no Tucker3"),
        ({"subspace": "joint", "whiten": True}, "no Tucker3"),
        ({"subspace": "joint", "shape": "gaussian"}, "squared residual"),
        ({"whiten": True, "stop": "jdf"}, "measured in new units"),
        ({"whiten": True, "weights": "printed"}, "does not whiten"),
        ({"whiten": "yes"}, "whiten must be True or False"),
    ],
)
def test_bad_fpdc_arguments_fail_at_the_call(options, message):
    with pytest.raises(ValueError, match=message):
        fe.fpdc_steps(X, 3, **options)


def test_an_absolute_tensor_that_cannot_fit_is_refused(monkeypatch):
    monkeypatch.setattr(validation, "available_memory", lambda: 10**8)
    big = np.random.default_rng(0).normal(size=(10_000, 50))
    with pytest.raises(ValueError, match=r"GB of memory.*tensor='signed'"):
        fe.fpdc_steps(big, 20, tensor="absolute")


@pytest.mark.parametrize(
    "options",
    [{}, {"tensor": "absolute"}, {"subspace": "joint"}, {"whiten": True, "shape": "gaussian"}],
)
def test_wide_data_makes_no_square_matrix_of_its_variables(options):
    wide = np.random.default_rng(0).normal(size=(10, 4000))
    tracemalloc.start()
    run(fe.fpdc_steps, wide, 3, init="random", max_iter=2, **options)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 0.1 * 8 * 4000**2
