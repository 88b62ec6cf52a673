"""Plausible wrong answers to lesson 6 get the hint that fits."""

from itertools import chain, repeat

import numpy as np
import pytest
from verdicts import verdict

import fpdc_edu as fe
from fpdc_edu.method.formulas import euclidean_distances, probabilities, squared_distances


def yielding(part):
    """An answer that yields this part of each of the package's passes."""

    def answer(X, C, Q, n_passes):
        for state in fe.fpdc_steps(X, len(C), Q, init=C, max_iter=n_passes, tol=0):
            yield part(state)

    return answer


def means(X, u):
    return u.T @ X / u.sum(axis=0)[:, None]


lifted = yielding(lambda state: state.centers)


def as_dicts(loadings=lambda s: s.loadings, centers=lambda s: s.centers):
    passes = yielding(lambda state: {"loadings": loadings(state), "centers": centers(state)})
    return lambda X, C, *rest: chain([C], passes(X, C, *rest))


def from_the_start_each_time(X, C, Q, n_passes):
    return chain([C], repeat(next(fe.textbook.fpdc(X, C, Q)), n_passes))


def with_pdc_steps(X, C, Q, n_passes, refit=True):
    for number in range(n_passes):
        if refit or number == 0:
            B = fe.tucker3(X[:, :, None] - C.T, (Q + 1, Q, len(C))).B
        *_, last = fe.pdc_steps(X @ B, len(C), init=C @ B)
        C = means(X, last.weights)
        yield C


def soft(points, centers):
    return probabilities(squared_distances(points, centers))


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("my_fpdc", lambda X, C, Q, n: fe.textbook.fpdc(X, C, Q), "starting centres first"),
        ("my_fpdc", lambda X, C, Q, n: iter([]), "without yielding"),
        ("my_fpdc", lambda X, C, *rest: chain([C], lifted(X, C, *rest)), "Yield a dict"),
        ("my_fpdc", lambda *given: list(as_dicts()(*given)), "Make it a generator"),
        ("my_fpdc", lambda X, C, Q, n: as_dicts()(X, C, Q, 1), "yield 3 dicts"),
        ("my_fpdc", from_the_start_each_time, "loadings of pass 2"),
        ("my_fpdc", as_dicts(loadings=lambda s: s.loadings.T), "Got the shape"),
        ("my_fpdc", as_dicts(centers=lambda s: s.inner[-1].centers), "still in the factor space"),
        ("my_fpdc", as_dicts(centers=lambda s: means(s.X, s.probabilities)), "p², not p"),
        ("friends_lift", lambda X, B, p: means(X @ B, p**2) @ B.T, "exactly in the plane"),
        ("friends_lift", lambda X, B, p: means(X @ B, p**2), "only Q numbers"),
        ("friends_lift", lambda X, B, p: means(X, p), "p², not p"),
        ("fpdc_passes", lambda *given: list(lifted(*given)), "Make it a generator"),
        ("fpdc_passes", lambda X, C, *rest: chain([C], lifted(X, C, *rest)), "not for the start"),
        ("fpdc_passes", lambda X, C, Q, n: repeat(C), "yield 3 times"),
        (
            "fpdc_passes",
            lambda X, C, Q, n: repeat(*lifted(X, C, Q, 1), n),
            "from the lifted centres",
        ),
        ("fpdc_passes", yielding(lambda s: s.start_centers), "Yield after the lift"),
        ("fpdc_passes", yielding(lambda s: s.inner[-1].centers), "still in the factor space"),
        ("fpdc_passes", yielding(lambda s: s.inner[-1].centers @ s.loadings.T), "in the plane"),
        ("fpdc_passes", yielding(lambda s: means(s.X, s.probabilities)), "p², not p"),
        ("fpdc_passes", yielding(lambda s: s), "centres alone"),
        ("fpdc_passes", yielding(lambda s: (s.centers, s.loadings)), "centres alone"),
        ("fpdc_passes", lambda *given: with_pdc_steps(*given, refit=False), "Find new loadings"),
        ("new_probabilities", lambda X, B, C: soft(X, C), "all J variables"),
        ("new_probabilities", lambda X, B, C: soft(X @ B @ B.T, C), "Project them too"),
        ("new_probabilities", lambda X, B, C: soft(X @ B, C), "raised ValueError"),
        ("new_probabilities", lambda X, B, C: soft(X @ B, C @ B).argmax(axis=1), "are labels"),
        ("new_probabilities", lambda X, B, C: squared_distances(X @ B, C @ B), "the distances"),
        (
            "new_probabilities",
            lambda X, B, C: probabilities(euclidean_distances(X @ B, C @ B)),
            "Use squared",
        ),
        ("plane_change", lambda A, B: np.linalg.norm(A - B), "entry by entry"),
        ("plane_change", lambda A, B: np.linalg.norm(A.T @ A - B.T @ B), "always the identity"),
        ("plane_change", lambda A, B: np.sum((A @ A.T - B @ B.T) ** 2), "square root"),
        ("plane_change", lambda A, B: A @ A.T - B @ B.T, "whole difference"),
    ],
)
def test_a_slip_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


def test_the_loadings_may_have_any_sign_or_order():
    assert verdict("my_fpdc", as_dicts(lambda s: -s.loadings[:, ::-1])).status == "passed"


def test_the_inner_loop_may_be_the_packages_own():
    assert verdict("fpdc_passes", with_pdc_steps).status == "passed"


def test_a_plane_change_may_round_differently():
    def answer(A, B):
        return np.sqrt(max(0, 2 * A.shape[1] - 2 * np.sum((A.T @ B) ** 2)))

    assert verdict("plane_change", answer).status == "passed"
