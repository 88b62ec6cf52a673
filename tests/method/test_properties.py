"""What must hold on any data."""

import numpy as np
from helpers import run
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import fpdc_edu as fe

distances = st.sampled_from(["squared", "euclidean"])
starts = st.sampled_from(["k-means++", "random"])
methods = st.sampled_from([fe.pdc_steps, fe.fpdc_steps])
variants = st.sampled_from([{}, {"adjust_sizes": True}, {"principle": "exponential"}])
fuzzinesses = st.sampled_from([1.01, 1.3, 2, 3.5, 10])
measures = st.sampled_from(
    [{}, {"distance": "euclidean"}, {"shape": "gaussian"}, {"shape": "student"}]
)


@st.composite
def problems(draw):
    """(X, K): lumpy data, tall or wide, tight or overlapping."""
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    n, J, K = draw(st.integers(6, 60)), draw(st.integers(1, 15)), draw(st.integers(1, 5))
    lumps = rng.normal(size=(4, J)) * draw(st.sampled_from([1, 5, 100]))
    return lumps[rng.integers(4, size=n)] + rng.normal(size=(n, J)), K


def assert_never_rises(values, slack=0):
    values = np.array(values)
    assert (np.diff(values) <= 1e-11 * np.abs(values[:-1]) + slack).all(), values


@given(problems(), distances, starts)
def test_every_state_obeys_the_formulas(problem, distance, init):
    X, K = problem
    for state in run(fe.pdc_steps, X, K, distance=distance, init=init, max_iter=5):
        p, d = state.probabilities, state.distances
        exact = ((X[:, None] - state.centers) ** 2).sum(axis=2)
        assert_allclose(d, exact if distance == "squared" else np.sqrt(exact), 1e-10, 1e-13)
        assert_allclose(p.sum(axis=1), 1, rtol=1e-12)
        assert_allclose(p * d, np.repeat(state.point_jdf[:, None], K, axis=1), rtol=1e-12)
        assert_allclose([state.point_jdf.sum(), (p**2 * d).sum()], state.jdf, rtol=1e-12)
        assert_array_equal(state.labels, p.argmax(axis=1))


@given(problems(), distances, starts, variants)
def test_the_objective_of_pdc_never_rises(problem, distance, init, variant):
    states = run(fe.pdc_steps, *problem, distance=distance, init=init, max_iter=40, **variant)
    assert_never_rises([state.objective for state in states])


@given(problems(), starts, fuzzinesses, st.booleans(), measures)
def test_the_relatives_never_rise(problem, init, m, sized, measure):
    options = {"init": init, "fuzziness": m, "adjust_sizes": sized, "max_iter": 40, **measure}
    assert_never_rises([state.objective for state in run(fe.pdc_steps, *problem, **options)])


@given(problems(), fuzzinesses, st.booleans(), measures, st.booleans())
def test_no_pdc_inside_fpdc_rises(problem, m, sized, measure, whiten):
    options = {"fuzziness": m, "adjust_sizes": sized, "whiten": whiten, "tol": 1e-3, **measure}
    for state in run(fe.fpdc_steps, *problem, max_iter=3, **options):
        assert_never_rises([step.objective for step in state.inner])
        assert_allclose(state.centers @ state.loadings, state.inner[-1].centers, 1e-7, 1e-7)


@given(problems(), starts, st.integers(1, 4), st.sampled_from([2, 1.4]))
def test_the_joint_objective_never_rises_at_any_step(problem, init, Q, m):
    X, K = problem
    values = []
    for state in run(fe.fpdc_steps, X, K, Q, subspace="joint", init=init, fuzziness=m, max_iter=15):
        centered, B = X - X.mean(axis=0), state.loadings
        residual = np.sum((centered - centered @ B @ B.T) ** 2)
        values += [step.objective + residual for step in state.inner]
        assert_allclose(state.objective, values[-1], rtol=1e-10, atol=1e-18)
    assert_never_rises(values, slack=1e-18)


@given(problems(), methods, distances, st.sampled_from([1e-6, 3.0, 1e9]), st.floats(-1e3, 1e3))
def test_shifting_and_scaling_change_no_label(problem, steps, distance, scale, shift):
    X, K = problem
    options = {"distance": distance, "init": "random", "max_iter": 4}
    plain = run(steps, X, K, **options)[-1]
    moved = run(steps, (X + shift) * scale, K, **options)[-1]
    decided = fe.dbs(plain.probabilities) > 1e-4
    assert plain.collapsed or (plain.labels == moved.labels)[decided].all()
    assert_allclose(moved.probabilities, plain.probabilities, atol=1e-3)


@given(problems(), st.sampled_from([{}, {"tensor": "absolute"}, {"subspace": "joint"}]), starts)
def test_the_loadings_are_orthonormal_and_never_flip(problem, options, init):
    states = run(fe.fpdc_steps, *problem, init=init, max_iter=4, **options)
    for before, state in zip([states[0], *states], states, strict=False):
        B = state.loadings
        assert_allclose(B.T @ B, np.eye(B.shape[1]), atol=1e-10)
        assert (np.diag(before.loadings.T @ B) >= -1e-12).all()
