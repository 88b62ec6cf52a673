"""Plausible wrong answers to lesson 1 get the hint that fits."""

import numpy as np
import pytest
from verdicts import verdict

HARMLESS = {
    "safe_probabilities": {"closeness[~on_center] = 2 / d[~on_center]": "the 2 cancels in a row"}
}


def shares(closeness):
    return closeness / closeness.sum(axis=1, keepdims=True)


def first_zero_takes_all(d):
    nearest = np.eye(d.shape[1])[d.argmin(axis=1)]
    return np.where((d == 0).any(axis=1, keepdims=True), nearest, shares(1 / d))


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("first_probability", lambda d0, d1: d0 / (d0 + d1), "That is p1"),
        ("first_probability", lambda d0, d1: d1 / d0, "p0 + p1 = 1"),
        ("first_probability", lambda d0, d1: 1 / d0, "the closeness"),
        ("first_probability", lambda d0, d1: d1**2 / (d0**2 + d1**2), "do not square"),
        ("first_probability", lambda d0, d1: 0.8, "d0 = 45 and d1 = 9"),
        ("times_further", lambda p: p / (1 - p), "its square root"),
        ("times_further", lambda p: np.sqrt((1 - p) / p), "Upside down:"),
        ("times_further", lambda p: (1 - p) / p, "still squared"),
        ("times_further", lambda p: (p / (1 - p)) ** 2, "take a root"),
        ("safe_probabilities", lambda d: 1 / d, "add up to 1"),
        ("safe_probabilities", lambda d: 1 / d / (1 / d).sum(axis=0), "axis=1"),
        ("safe_probabilities", lambda d: 1 / d / (1 / d).sum(axis=1), "keepdims"),
        ("safe_probabilities", lambda d: shares(1 / d), "NaN"),
        ("safe_probabilities", lambda d: shares(np.where(d == 0, 0, 1 / d)), "1 there, not 0"),
        ("safe_probabilities", first_zero_takes_all, "one half each"),
        ("safe_probabilities", lambda d: shares(1 / (d + 0.1)), "must be tiny"),
        ("outnumbered", lambda: [[1, 0]], "only one centre"),
        ("outnumbered", lambda: [[0, 0]] * 3, "on the point"),
        ("outnumbered", lambda: [[1, 0], [3, 0], [1.5, 0]], "centre 2 is only 1.5 times"),
        ("outnumbered", lambda: [[1, 0]] + [[2, 0]] * 4, "gets 0.50"),
        ("outnumbered", lambda: [1, 2, 2], "a row [x, y]"),
    ],
)
def test_a_slip_in_the_probabilities_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


@pytest.mark.parametrize("tiny", [1e-12, 1e-9, 1e-6])
def test_a_tiny_constant_is_accepted_with_its_limit(tiny):
    for repair in np.maximum, np.add:
        found = verdict("safe_probabilities", lambda d, repair=repair: shares(1 / repair(d, tiny)))
        assert found.status == "passed" and "unless" in found.message


def test_rivals_on_a_circle_are_not_refused_over_rounding():
    ring = [[2 * np.cos(angle), 2 * np.sin(angle)] for angle in range(20)]
    assert verdict("outnumbered", lambda: [[1, 0], *ring]).status == "passed"
