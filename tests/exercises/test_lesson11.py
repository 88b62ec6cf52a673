"""Right answers to lesson 11 pass, and plausible wrong ones get the hint that fits."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from verdicts import verdict


def two_groups(loud, gap, degrees=0):
    rng, angle = np.random.default_rng(1), np.radians(degrees)
    X = np.column_stack([rng.normal(0, loud, 200), rng.normal(np.repeat([0, gap], 100))])
    return X @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]


def within(X, labels):
    return X - np.array([X[labels == k].mean(axis=0) for k in labels])


def whitened(X, steps):
    return X @ np.linalg.cholesky(np.linalg.inv(np.cov(steps.T, bias=True)))


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("ellipse_distances", lambda X, c, M: cdist(X, [c], "mahalanobis", VI=M)[:, 0] ** 2),
        ("ellipse_distances", lambda X, c, M: [(x - c) @ M @ (x - c) for x in X]),
        ("friends_whitening", lambda X, y: whitened(X, within(X, y))),
        ("friends_whitening", lambda X, y: whitened(X - X.mean(axis=0), within(X, y))),
        ("factors_win", lambda: two_groups(10, 8)),
        ("factors_win", lambda: two_groups(15, 10, degrees=45)),
    ],
)
def test_other_right_answers_pass(name, answer):
    found = verdict(name, answer)
    assert found.status == "passed", found


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("ellipse_distances", lambda X, c, M: (X @ M * X).sum(1), "Subtract the centre"),
        ("ellipse_distances", lambda X, c, M: (X - c) @ M @ (X - c).T, "its diagonal"),
        ("ellipse_distances", lambda X, c, M: (((X - c) @ M) ** 2).sum(1), "M twice"),
        ("friends_whitening", lambda X, y: whitened(X, X), "should be 1"),
        ("friends_whitening", lambda X, y: X / within(X, y).std(axis=0), "should be 1"),
        ("friends_whitening", lambda X, y: whitened(within(X, y), within(X, y)), "gaps between"),
        ("factors_win", lambda: two_groups(1, 8), "Hide the groups"),
        ("factors_win", lambda: two_groups(10, 1), "must lie far"),
        ("factors_win", lambda: two_groups(10, 8).T, "200 rows"),
        ("factors_win", lambda: np.zeros((200, 2)), "cannot be clustered"),
    ],
)
def test_a_wrong_answer_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message, found
