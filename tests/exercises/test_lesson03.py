"""Plausible wrong answers to lesson 3 get the hint that fits."""

from itertools import islice, pairwise

import numpy as np
import pytest
from verdicts import verdict

import fpdc_edu as fe
from fpdc_edu.method.formulas import probabilities, squared_distances


def means(X, u):
    return u.T @ X / u.sum(axis=0)[:, None]


def settling(of_moves=np.max, keep=1, norm=2, axis=1):
    def settled(steps, tol):
        for pair in pairwise(steps):
            if of_moves(np.linalg.norm(pair[1] - pair[0], norm, axis=axis)) <= tol:
                return pair[keep]

    return settled


def measured_from_the_start(steps, tol):
    start = next(steps)
    for centers in steps:
        if np.linalg.norm(centers - start, axis=1).max() <= tol:
            return centers


def updating(weights):
    return lambda X, centers: means(X, weights(np.sqrt(squared_distances(X, centers))))


def fuzzy(weights=lambda d, m: probabilities(d ** (1 / (m - 1))) ** m, stale=False):
    def steps(X, centers, m):
        start = centers
        while True:
            yield centers
            centers = means(X, weights(squared_distances(X, start if stale else centers), m))

    return steps


def stepping(first=0, extra=1, **slips):
    return lambda X, centers, n: islice(fuzzy(**slips)(X, centers, 2), first, first + n + extra)


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("my_pdc", lambda *given: list(stepping()(*given)), "yield, not return"),
        ("my_pdc", stepping(extra=0), "yield 4 times"),
        ("my_pdc", stepping(extra=10**9), "yield 4 times"),
        ("my_pdc", stepping(first=1), "starting centres first"),
        ("my_pdc", stepping(stale=True), "did not move in step 2"),
        ("my_pdc", stepping(weights=lambda d, m: probabilities(d)), "p**2, not p"),
        ("settled_centers", settling(keep=0), "One step early"),
        ("settled_centers", settling(np.min), "largest move"),
        ("settled_centers", settling(lambda moves: moves.max() ** 2), "np.linalg.norm"),
        ("settled_centers", lambda steps, tol: list(steps)[-1], "ran to the end"),
        ("settled_centers", measured_from_the_start, "the one just before"),
        ("settled_centers", settling(norm=np.inf), "by the ruler"),
        ("settled_centers", settling(np.linalg.norm), "lumps"),
        ("settled_centers", settling(axis=0), "A centre is a row"),
        ("friends_update", updating(lambda d: probabilities(d**2)), "p², not p"),
        ("friends_update", lambda X, centers: 0.5 * centers, "moved by 50"),
        ("failing_start", lambda: [[4.5, 0], [4.6, 2]], "found the two squares"),
        ("failing_start", lambda: [[0, 0], [2, 2]], "found the two squares"),
        ("failing_start", lambda: [[1, 1], [900, 1]], "found the two squares"),
        ("failing_start", lambda: [[3, 1], [3, 1]], "at least 1 apart"),
        ("failing_start", lambda: [[3, 1], [1e200, 1]], "so far away"),
        ("euclidean_update", updating(lambda d: probabilities(d**2) ** 2 / d**2), "square root"),
        ("euclidean_update", updating(lambda d: probabilities(d**2) ** 2 / d), "distances too"),
        ("euclidean_update", updating(lambda d: probabilities(d) ** 2), "divide it by d"),
        ("euclidean_update", updating(lambda d: probabilities(d) / d), "Square the prob"),
        ("euclidean_update", updating(lambda d: probabilities(d**2) ** 2), "unchanged"),
        ("fuzzy_steps", lambda X, centers, m: centers, "yield, not return"),
        ("fuzzy_steps", lambda *given: islice(fuzzy()(*given), 1), "while True"),
        ("fuzzy_steps", lambda *given: islice(fuzzy()(*given), 1, None), "starting centres"),
        ("fuzzy_steps", fuzzy(stale=True), "inside the loop"),
        ("fuzzy_steps", fuzzy(lambda d, m: probabilities(d) ** m), "depend on m"),
        ("fuzzy_steps", fuzzy(lambda d, m: probabilities(d ** (1 / (m - 1))) ** 2), "not p**2"),
    ],
)
def test_a_slip_in_the_loop_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


def test_the_euclidean_update_is_a_step_of_the_package():
    def one_step(X, centers):
        _, after = islice(fe.pdc_steps(X, len(centers), init=centers, distance="euclidean"), 2)
        return after.centers

    assert verdict("euclidean_update", one_step).status == "passed"


def test_a_generator_may_update_its_centres_in_place():
    def in_place(X, centers, m):
        for latest in fuzzy()(X, centers.copy(), m):
            centers[:] = latest
            yield centers

    assert verdict("fuzzy_steps", in_place).status == "passed"


@pytest.mark.parametrize("heights", [(0, 2), (1, 2), (-30, 7), (100, 101)])
def test_any_start_on_the_line_between_the_squares_fails(heights):
    assert verdict("failing_start", lambda: [[4.5, y] for y in heights]).status == "passed"


def test_so_do_mirror_images_but_hardly_a_random_start():
    assert verdict("failing_start", lambda: [[0, 0], [0, 2]]).status == "passed"
    starts = np.random.default_rng(0).uniform([0, 0], [9, 2], (200, 2, 2))
    assert sum(verdict("failing_start", start.copy).status == "passed" for start in starts) <= 2
