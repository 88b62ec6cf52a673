"""Plausible wrong answers to lesson 7 get the hint that fits."""

import numpy as np
import pytest
from scipy.stats import sem
from verdicts import verdict

from fpdc_edu.experiments import error_rate


def by_majority(groups, labels, K):
    names = np.array([np.bincount(groups[labels == k], minlength=K).argmax() for k in range(K)])
    return np.mean(names[labels] != groups)


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("modal_share", lambda v, bins: np.histogram(v, bins)[0].max(), "That is a count"),
        ("modal_share", lambda v, bins: np.histogram(v, bins)[0][0] / len(v), "lowest bin"),
        ("modal_share", lambda v, bins: np.histogram(v)[0].max() / len(v), "Pass n_bins on"),
        ("least_error", lambda g, labels, K: np.mean(g != labels), "try every renaming"),
        ("least_error", lambda g, labels, K: 1 - error_rate(g, labels), "share that is right"),
        ("least_error", lambda g, labels, K: len(g) * error_rate(g, labels), "That is a count"),
        ("least_error", by_majority, "same group's name"),
        ("error_of_difference", lambda a, b: sem((a - b).ravel()), "independent"),
        ("error_of_difference", lambda a, b: sem((a - b).mean(0)), "A draw is a row"),
        ("error_of_difference", lambda a, b: sem((a - b).sum(1)), "not their sum"),
        ("error_of_difference", lambda a, b: sem((a - b)[:, 0]), "only one start"),
        ("error_of_difference", lambda a, b: sem((a - b).mean(1), ddof=0), "Keep ddof=1"),
        ("error_of_difference", lambda a, b: (a - b).std(ddof=1) / len(a) ** 0.5, "N is right"),
        ("error_of_difference", lambda a, b: np.hypot(sem(a.mean(1)), sem(b.mean(1))), "first"),
    ],
)
def test_a_slip_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


@pytest.mark.parametrize(
    "answer",
    [
        lambda a, b: sem(b.mean(axis=1) - a.mean(axis=1)),
        lambda a, b: (a - b).mean(axis=1).std() / np.sqrt(len(a) - 1),
    ],
)
def test_another_way_to_the_standard_error_passes(answer):
    assert verdict("error_of_difference", answer).status == "passed"
