"""The textbook is the specification: the generators take its steps, one for one."""

import ast
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import run
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu import textbook

SOURCE = Path(textbook.__file__).read_text("utf-8")


@st.composite
def problems(draw):
    """(X, centers): lumpy data, tall or wide, with a start on its points or among them."""
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    n, J, K = draw(st.integers(12, 60)), draw(st.integers(1, 15)), draw(st.integers(1, 5))
    lumps = rng.normal(size=(5, J)) * draw(st.sampled_from([1, 5, 30]))
    X = lumps[rng.integers(5, size=n)] + rng.normal(size=(n, J))
    return X, X[:K] + draw(st.sampled_from([0, 1])) * rng.normal(size=(K, J))


def spread(X):
    return np.sqrt(X.var(axis=0).sum())


@given(problems())
def test_pdc_takes_the_textbooks_steps_and_stops_with_it(problem):
    X, start = problem
    states = run(fe.pdc_steps, X, len(start), init=start)
    for step, state in zip(textbook.pdc(X, start), states, strict=True):
        assert set(step) == {"centers", "distances", "probabilities", "jdf"}
        for field, value in step.items():
            assert_allclose(getattr(state, field), value, rtol=1e-7, atol=1e-8, err_msg=field)


def assert_same_pass(X, step, state, atol):
    """Up to a rotation of the factors, which changes no distance."""
    B, size = step["loadings"], spread(X)
    assert_allclose(state.loadings @ state.loadings.T, B @ B.T, atol=atol)
    assert_allclose(state.tensor, step["tensor"], atol=atol * size)
    assert_allclose(state.centers, step["centers"], atol=atol * size)
    assert_allclose(state.probabilities, step["probabilities"], atol=atol)
    assert_allclose(state.jdf, step["jdf"], rtol=atol)
    for mine, theirs in zip(step["inner"], state.inner, strict=False):
        assert_allclose(theirs.centers @ state.loadings.T, mine["centers"] @ B.T, atol=atol * size)
        assert_allclose(theirs.probabilities, mine["probabilities"], atol=atol)


@given(problems(), st.integers(1, 4))
def test_fpdc_takes_the_textbooks_passes(problem, Q):
    X, start = problem
    for state in run(fe.fpdc_steps, X, len(start), Q, init=start, tol=1e-9, max_iter=4):
        # Each pass from the engine's own start, so that a slow run's rounding does not add up.
        step = next(textbook.fpdc(X, state.start_centers, Q, tol=1e-9))
        assert_same_pass(X, step, state, atol=1e-4)


@pytest.mark.parametrize(
    ("data", "K"), [(fe.datasets.wine().standardized(), 3), (fe.datasets.contaminated(), 4)]
)
def test_whole_runs_of_fpdc_agree(data, K):
    start = data.X[:: len(data) // K][:K]
    states = run(fe.fpdc_steps, data, K, K - 1, init=start, tol=1e-8)
    for step, state in zip(textbook.fpdc(data, start, K - 1, tol=1e-8), states, strict=True):
        assert_same_pass(data.X, step, state, atol=1e-6)


def test_points_on_centres_give_numbers():
    steps = list(textbook.pdc([[0], [0], [1]], [[0], [1], [5]], max_iter=3))
    assert_allclose(steps[0]["probabilities"], [[1, 0, 0], [1, 0, 0], [0, 1, 0]], atol=1e-12)
    assert all(np.isfinite(value).all() for step in steps for value in step.values())


def test_it_is_short_and_runs_when_pasted():
    tree = ast.parse(SOURCE)
    imported = {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    imported |= {a.name for n in ast.walk(tree) if isinstance(n, ast.Import) for a in n.names}
    libraries = {name.partition(".")[0] for name in imported} - sys.stdlib_module_names
    assert libraries == {"numpy", "tensorly"}
    assert len(SOURCE.splitlines()) <= 120
    use = "X = [[0, 0], [1, 1], [9, 0], [10, 1]]\n*_, last = fpdc(X, X[:2], 1)\n"
    use += "print(sorted(last['centers'][:, 0].round(1).tolist()))"
    printed = subprocess.check_output([sys.executable, "-"], input=(SOURCE + use).encode())
    assert printed.strip() == b"[0.5, 9.5]"
