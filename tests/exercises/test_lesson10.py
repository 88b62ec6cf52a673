"""Plausible wrong answers to lesson 10 get the hint that fits."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from verdicts import verdict

import fpdc_edu as fe
from fpdc_edu.experiments import count_rises

HARMLESS = {
    "best_sizes": {"roots = np.sqrt((p ** 2 * d).mean(axis=0))": "the rescaling cancels 1/n"},
    "my_distance": {
        "return fe.Distance(between=lambda X, centers: np.sqrt(2 + squared(X, centers)) - 1, "
        "weights=lambda p, d: p ** 2 / (d + 1), name='rounded')": "another φ with the same weight"
    },
}


def shares(values, axis=1):
    return values / values.sum(axis=axis, keepdims=True)


def sizes(strengths):
    """An answer whose sizes are in proportion to `strengths(p, d)`."""
    return lambda p, d: len(p) * shares(strengths(p, d), axis=0)


def roots(p, d):
    return np.sqrt((p**2 * d).sum(axis=0))


def distance(phi, weights, metric="sqeuclidean"):
    return lambda: fe.Distance(lambda X, centers: phi(cdist(X, centers, metric)), weights)


def rounded(s):
    return np.sqrt(1 + s) - 1


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (lambda d: shares(np.exp(d)), "nearest centre"),
        (lambda d: shares(np.exp(-d), axis=0), "axis=1"),
        (lambda d: shares(np.exp(-d), axis=None), "its own sum"),
        (lambda d: shares(1 / d), "inverse principle"),
        (lambda d: shares(np.exp(-d)), "not in the thousands"),
        (lambda d: shares(np.exp(-d) + 1e-300), "not in the thousands"),
        (lambda d: shares(np.exp(d.min() - d)), "each row by its own"),
        (lambda d: shares(np.exp(d.max(axis=1, keepdims=True) - d)), "its smallest"),
    ],
)
def test_a_slip_in_the_probabilities_gets_its_hint(answer, hint):
    found = verdict("exponential_probabilities", answer)
    assert found.status == "failed" and hint in found.message


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (sizes(lambda p, d: roots(p, d) ** 2), "square root of a"),
        (sizes(lambda p, d: np.sqrt((p * d).sum(axis=0))), "Square the probabilities"),
        (sizes(lambda p, d: np.sqrt(p**2 * d).sum(axis=0)), "root afterwards"),
        (sizes(lambda p, d: np.sqrt((p**2 * d).sum(axis=1))), "Expected the shape (3,)"),
        (lambda p, d: p.sum(axis=0), "head counts"),
        (roots, "Rescale them"),
        (lambda p, d: shares(roots(p, d), axis=0), "add up to 1"),
    ],
)
def test_a_slip_in_the_sizes_gets_its_hint(answer, hint):
    found = verdict("best_sizes", answer)
    assert found.status == "failed" and hint in found.message


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (lambda: rounded, "Return fe.Distance"),
        (distance(rounded, lambda p, d: p**2), "belongs to squared"),
        (distance(rounded, lambda p, d: p**2 / d), "belongs to Euclidean"),
        (distance(rounded, lambda p, d: p / (d + 1)), "not by p"),
        (distance(rounded, lambda p, d: 1 / (d + 1)), "Now multiply"),
        (distance(rounded, lambda p, d: p**2 / np.sqrt(1 + d)), "not s"),
        (distance(rounded, lambda p, d: 0 * p), "must be p² φ′(s)"),
        (distance(rounded, lambda p: p**2), "raised TypeError"),
        (distance(np.square, lambda p, d: p**2 * np.sqrt(d)), "not concave"),
        (distance(lambda s: np.exp(-s), lambda p, d: p**2 * d), "must rise"),
        (distance(np.log, lambda p, d: p**2 * np.exp(-d)), "negative, infinite or NaN"),
        (distance(np.log1p, lambda p, d: p**2 * np.exp(-d)), "in the table already"),
        (distance(lambda s: 2 * s, lambda p, d: p**2), "in the table already"),
        (distance(np.transpose, lambda p, d: p**2), "a row for each point"),
        (distance(np.abs, lambda p, d: p**2 / d, "cityblock"), "on s alone"),
        (distance(lambda s: s**0.25, lambda p, d: p**2 / d**3), "add a small constant"),
    ],
)
def test_a_slip_in_the_distance_gets_its_hint(answer, hint):
    found = verdict("my_distance", answer)
    assert found.status == "failed" and hint in found.message


@pytest.mark.parametrize(
    "answer",
    [
        distance(rounded, lambda p, d: p**2 / (2 * (d + 1))),
        distance(lambda s: s / (s + 25), lambda p, d: p**2 * (1 - d) ** 2),
        distance(lambda s: 1 - np.exp(-s / 9), lambda p, d: p**2 * (1 - d)),
        distance(lambda s: (1 + s) ** 0.25, lambda p, d: p**2 / d**3),
    ],
)
def test_any_distance_that_follows_the_recipe_passes_and_descends(answer):
    assert verdict("my_distance", answer).status == "passed"
    run = fe.pdc_steps(fe.datasets.four_groups(), 4, distance=answer(), random_state=0)
    assert count_rises(run) == 0
