"""Plausible wrong answers to lesson 2 get the hint that fits."""

import numpy as np
import pytest
from verdicts import verdict

from fpdc_edu.method.formulas import point_jdf, probabilities, squared_distances

HARMLESS = {
    "cheapest_probabilities": {"closeness = (2 / d) ** (1 / (m - 1))": "the 2 cancels in a row"}
}


def choosing(pick, by=point_jdf):
    return lambda X, centers, count: pick(by(squared_distances(X, centers)), count)


def smallest(values, count):
    return np.argsort(values)[:count]


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("strangest_rows", choosing(smallest), "the smallest F"),
        ("strangest_rows", choosing(lambda F, n: np.argsort(F)[-n:]), "largest F first"),
        ("strangest_rows", choosing(lambda F, n: np.sort(F)[::-1][:n]), "values of F"),
        ("strangest_rows", choosing(smallest, lambda d: probabilities(d).max(1)), "doubtful"),
        ("strangest_rows", choosing(smallest, lambda d: -d.min(axis=1)), "joint_distance"),
        ("hard_score", lambda d: d.min(axis=0).sum(), "axis=1"),
        ("hard_score", lambda d: (d.min(axis=1) ** 2).sum(), "squared already"),
        ("hard_score", lambda d: d.min(axis=1).mean(), "is the sum"),
        ("hard_score", lambda d: d.argmin(axis=1).sum(), "how near"),
        ("hard_score", lambda d: d.min(axis=1), "one number"),
        ("cheapest_probabilities", lambda d, m: probabilities(d), "m = 2 only"),
        ("cheapest_probabilities", lambda d, m: probabilities(d ** (m - 1)), "undo the power"),
        ("cheapest_probabilities", lambda d, m: probabilities(d ** (1 / m)), "m − 1, not m"),
        ("cheapest_probabilities", lambda d, m: d ** (-1 / (m - 1)), "add up to 1"),
        ("cheapest_probabilities", lambda d, m: probabilities(d ** (2 / (m - 1))), "squared"),
        ("cheapest_probabilities", lambda d, m: probabilities(np.sqrt(d)), "Which power"),
    ],
)
def test_a_slip_in_the_jdf_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message
