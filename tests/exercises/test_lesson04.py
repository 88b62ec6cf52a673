"""Plausible wrong answers to lesson 4 get the hint that fits."""

import numpy as np
import pytest
from verdicts import verdict

import fpdc_edu as fe


def scores(X, Q, order=-1, center=True, rows=False):
    directions = np.linalg.eigh(np.cov(X.T)).eigenvectors
    return (X - center * X.mean(axis=0)) @ (directions.T if rows else directions)[:, ::order][:, :Q]


def star(J):
    return np.vstack([np.eye(J), -np.eye(J)])


def lowest(judge):
    return lambda runs: np.argmin([judge([state.jdf for state in run]) for run in runs])


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("run_to_keep", lambda runs: np.argmax([r[-1].jdf for r in runs]), "Lower is better"),
        ("run_to_keep", lambda runs: min(r[-1].jdf for r in runs), "Return its position"),
        ("run_to_keep", lambda runs: np.argmin([r[0].jdf for r in runs]), "the best start"),
        ("run_to_keep", lambda runs: min(runs, key=lambda r: r[-1].jdf), "Return the position"),
        ("run_to_keep", lowest(np.mean), "mean JDF"),
        ("run_to_keep", lowest(lambda jdfs: jdfs[-2]), "before the end"),
        ("threshold_fuzziness", lambda share: 1 - 2 * share, "Turn it over"),
        ("threshold_fuzziness", lambda share: 1 / (1 - share), "lost the 2"),
        ("threshold_fuzziness", lambda share: 1 / (2 * share - 1), "signs"),
        ("collapsing_table", lambda: star(4), "Can they all"),
        ("collapsing_table", lambda: star(6), "fewer variables"),
        ("collapsing_table", lambda: np.vstack([star(5), star(5)[::5]]), "more equally"),
        ("collapsing_table", lambda: [[1], [-1], *[[0]] * 9], "no direction"),
        ("collapsing_table", lambda: np.zeros((9, 5)), "no direction"),
        ("collapsing_table", lambda: np.ones((1, 5)), "between 2 and"),
        ("sureness", lambda p: p.max(axis=1).mean(), "Now rescale"),
        ("sureness", lambda p: p.max(axis=1).mean() - 1 / p.shape[1], "divide by what is left"),
        ("sureness", lambda p: (3 * p.max(axis=0).mean() - 1) / 2, "axis=1"),
        ("sureness", lambda p: (3 * p.max(axis=1).mean() - 1) / 2, "K = 3 only"),
        ("principal_scores", lambda X, Q: scores(X, Q, order=1), "least variance"),
        ("principal_scores", lambda X, Q: scores(X, Q, center=False), "Subtract each column"),
        ("principal_scores", lambda X, Q: scores(X, Q, rows=True), "not its rows"),
        ("principal_scores", lambda X, Q: scores(X, Q)[:, ::-1], "largest first"),
        ("principal_scores", lambda X, Q: scores(X, Q).squeeze(), "even when Q is 1"),
    ],
)
def test_a_slip_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


def test_a_component_may_point_either_way():
    assert verdict("principal_scores", lambda X, Q: -scores(X, Q)).status == "passed"


def test_the_lowest_jdf_of_a_run_is_its_last():
    assert verdict("run_to_keep", lowest(min)).status == "passed"


@pytest.mark.parametrize(
    "X",
    [np.random.default_rng(0).normal(size=(500, 5)), star(5) * 1e200, star(5) + 50, np.eye(5)],
    ids=["random", "huge", "moved", "flat"],
)
def test_a_table_passes_if_it_collapses(X):
    flat = np.linalg.matrix_rank(X - X.mean(axis=0)) < 5
    assert verdict("collapsing_table", lambda: X).status == ("failed" if flat else "passed")


@pytest.mark.parametrize("K", [2, 3, 5])
@pytest.mark.parametrize("m", [1.2, 2, 3])
def test_the_lessons_growth_holds_for_any_number_of_centres(K, m):
    X = fe.datasets.hidden_in_noise(n_noise=6).X
    v = X - X.mean(axis=0)
    v /= np.linalg.norm(v, axis=1, keepdims=True)
    shares, lines = np.linalg.eigh(v.T @ v / len(v))
    start = X.mean(axis=0) + 1e-4 * np.outer(np.arange(K) ** 2, lines[:, -1])
    steps = fe.pdc_steps(X, K, init=start, fuzziness=m, tol=0)
    before, after = (np.diff(next(steps).centers, axis=0) @ lines[:, -1] for _ in range(2))
    assert after / before == pytest.approx(2 * m / (m - 1) * shares[-1], rel=0.01)
