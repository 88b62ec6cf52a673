"""Plausible wrong answers to lesson 8 get the hint that fits."""

from operator import ge, gt, lt

import numpy as np
import pytest
from sklearn.mixture import GaussianMixture
from verdicts import verdict

FIT = "return GaussianMixture(3, covariance_type='tied', n_init={}, random_state={}, **settled)"
HARMLESS = {
    "rival_mixture": dict.fromkeys(
        [f"settled = {{'tol': 1e-10, 'max_iter': {steps}}}" for steps in (9999, 10_001)]
        + [FIT.format(*starts) + ".fit(X)" for starts in [(4, 0), (6, 0), (5, 1)]],
        "it still converges",
    )
}

GROUPS = np.repeat([0.0, 10.0], 20) + np.linspace(0, 1, 40)
MIXED = np.tile([0.0, 1.0, 2.0, 3.0], 10)


def mixture(kind="tied", **options):
    return lambda X: GaussianMixture(3, covariance_type=kind, random_state=0, **options).fit(X)


def first(test, jdfs, otherwise=None):
    return next((t + 1 for t in range(1, len(jdfs)) if test(jdfs[t], jdfs[t - 1])), otherwise)


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("stopping_pass", lambda jdfs: first(ge, jdfs, len(jdfs)) - 1, "count from 1"),
        ("stopping_pass", lambda jdfs: first(lt, jdfs, len(jdfs)), "first pass that improves"),
        ("stopping_pass", lambda jdfs: first(gt, jdfs, len(jdfs)), "stays the same"),
        ("stopping_pass", lambda jdfs: first(ge, jdfs), "falls every time"),
        ("stopping_pass", lambda jdfs: np.argmin(jdfs) + 1, "stops before it"),
        ("stopping_pass", lambda jdfs: first(ge, jdfs[:-2], len(jdfs)), "ends too early"),
        ("misleading_table", lambda: [GROUPS, MIXED], "40 rows and 2 columns"),
        ("misleading_table", lambda: np.c_[MIXED, GROUPS], "Column 0 gives an ARI"),
        ("misleading_table", lambda: np.c_[GROUPS, GROUPS / 100], "shows the groups too"),
        ("misleading_table", lambda: np.c_[GROUPS, 100 * MIXED], "still wins"),
        ("misleading_table", lambda: np.c_[GROUPS, 0 * MIXED], "two clusters from column 1"),
        ("rival_mixture", mixture(n_init=5, max_iter=10_000), "What tells it to stop?"),
        ("rival_mixture", mixture(tol=0, max_iter=20), "all of max_iter"),
        ("rival_mixture", mixture("full", tol=1e-10), "the same rival"),
        ("rival_mixture", lambda X: mixture()(X).predict(X), "the fitted mixture itself"),
        ("shift_gap", lambda f, X, s: abs(f(X + s) - f(X)).max(), "allow for the shift"),
        ("shift_gap", lambda f, X, s: (f(X + s) - f(X) - s).max(), "absolute values"),
        ("shift_gap", lambda f, X, s: abs(f(X + s) - f(X) + s).max(), "Check the sign"),
        ("shift_gap", lambda f, X, s: abs(f(X + s) - f(X) - s).mean(), "not the mean"),
    ],
)
def test_a_slip_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


@pytest.mark.parametrize("other", [MIXED / 100, np.tile([0, 50], 20)], ids=["quiet", "two-valued"])
def test_any_table_that_fools_the_jdf_passes(other):
    assert verdict("misleading_table", lambda: np.c_[GROUPS, other]).status == "passed"
