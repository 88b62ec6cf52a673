"""Long tables are cut into batches, which several threads share. Neither changes a result."""

import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose, assert_array_equal
from threadpoolctl import threadpool_info, threadpool_limits

import fpdc_edu as fe
from fpdc_edu.method import formulas
from fpdc_edu.method.data import BATCH_ROWS
from fpdc_edu.method.rules import Rule

IRIS = fe.datasets.iris().X
START = IRIS[[0, 60, 120]]
COPIES = 6 * BATCH_ROWS // len(IRIS) + 1
LONG = np.repeat(IRIS, COPIES, axis=0)  # so that no two batches are alike
RULES = [
    {},
    {"distance": "euclidean"},
    {"weights": "printed"},
    {"principle": "exponential"},
    {"fuzziness": 1.5, "shape": "student", "adjust_sizes": True},
]


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


needs_blas = pytest.mark.skipif(not blas_threads(), reason="this BLAS has no setting for threads")


def last(X=LONG, steps=fe.pdc_steps, **options):
    return run(steps, X, 3, init=START, tol=0, max_iter=2, **options)[-1]


@pytest.fixture
def workers(monkeypatch):
    """The threads in which batches are added up."""
    seen, statistics = set(), Rule.statistics

    def spy(*arguments):
        seen.add(threading.current_thread())
        return statistics(*arguments)

    monkeypatch.setattr(Rule, "statistics", spy)
    return seen


@pytest.mark.parametrize(
    ("steps", "options"),
    [
        *((fe.pdc_steps, rule) for rule in RULES),
        (fe.fpdc_steps, {"subspace": "joint", "n_factors": 4, "fuzziness": 1.2}),
        (fe.fpdc_steps, {"shape": "gaussian", "n_factors": 1}),
    ],
)
def test_repeating_every_row_changes_no_centre(steps, options):
    short, long = last(IRIS, steps, **options), last(LONG, steps, **options)
    assert_allclose(long.centers, short.centers, rtol=1e-8)
    assert long.jdf == pytest.approx(COPIES * short.jdf)
    assert_allclose(long.probabilities[::COPIES], short.probabilities, atol=1e-7)


@pytest.mark.parametrize("options", RULES)
def test_the_number_of_threads_changes_no_digit(options):
    ends = []
    for threads in (1, 2, 3):
        with threadpool_limits(threads):
            ends.append(last(**options))
    for end in ends[1:]:
        assert_array_equal(end.centers, ends[0].centers)
        assert (end.jdf, end.objective) == (ends[0].jdf, ends[0].objective)


@needs_blas
def test_it_takes_the_threads_that_blas_is_allowed_and_leaves_none_behind(workers):
    with threadpool_limits(1):
        last()
    assert workers == {threading.current_thread()}
    workers.clear()
    with threadpool_limits(2):
        unfinished = fe.pdc_steps(LONG, 3, init=START)
        next(unfinished)
        assert blas_threads() == {2}
    assert 1 <= len(workers) <= 2 and not any(thread.is_alive() for thread in workers)


@pytest.mark.parametrize("why", ["a short table", "a distance of one's own", "Pyodide"])
def test_it_starts_no_thread_for(why, workers, monkeypatch):
    own = fe.Distance(formulas.squared_distances, lambda p, d: p**2)
    options = {"a short table": {"X": IRIS}, "a distance of one's own": {"distance": own}}
    with threadpool_limits(2), monkeypatch.context() as patch:
        if why == "Pyodide":
            patch.setattr(sys, "platform", "emscripten")
        last(**options.get(why, {}))
    assert workers == {threading.current_thread()}


@needs_blas
def test_runs_at_the_same_time_agree_and_restore_blas():
    with threadpool_limits(2), ThreadPoolExecutor(4) as pool:
        runs = [fe.pdc_steps(LONG, 3, init=START, tol=0, max_iter=8) for _ in range(4)]
        first, *others = (states[-1].centers for states in pool.map(list, runs))
        assert blas_threads() == {2}
    assert all(np.array_equal(first, other) for other in others)


@needs_blas
def test_an_error_in_a_thread_reaches_the_caller_and_restores_blas(monkeypatch):
    with threadpool_limits(2):
        monkeypatch.setattr(formulas, "probabilities", lambda d: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            last()
        assert blas_threads() == {2}


def test_distances_near_a_centre_keep_their_digits_far_from_the_origin():
    rng = np.random.default_rng(0)
    centers = 1e9 + np.array([[-1e5, 0], [1e5, 3e4]])
    X = np.repeat(centers, BATCH_ROWS, axis=0) + rng.normal(0, 1e-3, (2 * BATCH_ROWS, 2))
    state = next(fe.pdc_steps(X, 2, init=centers))
    exact = ((X[:, None] - centers) ** 2).sum(axis=2)
    assert_allclose(state.distances, exact, rtol=1e-9)
    assert state.jdf == pytest.approx((1 / (1 / exact).sum(axis=1)).sum(), rel=1e-9)


@pytest.mark.parametrize("steps", [fe.pdc_steps, fe.fpdc_steps])
def test_a_run_takes_less_than_three_times_the_memory_of_its_data(steps):
    X = np.random.default_rng(0).normal(size=(10 * BATCH_ROWS, 20))
    X[:, :8] += 20 * np.eye(8)[np.arange(len(X)) % 8]
    with threadpool_limits(2):
        tracemalloc.start()
        run(steps, X, 8, init=X[:8], max_iter=2)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert peak < 3 * X.nbytes
