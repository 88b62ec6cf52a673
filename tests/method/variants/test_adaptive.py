"""Adaptive FPDC: its defaults, and the kinds of data that it is for."""

import numpy as np
import pytest
from helpers import any_ending, run
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.experiments import adaptive_steps, ari, restarts
from fpdc_edu.method.variants.adaptive import safe_fuzziness

WINE = fe.datasets.wine()


def test_it_is_fpdc_with_other_defaults():
    options = {"whiten": True, "shape": "gaussian", "adjust_sizes": True, "fuzziness": 1.5}
    spelled_out = run(fe.fpdc_steps, WINE, 3, 3, tol=1e-3, **options)
    short = run(adaptive_steps, WINE, 3, init="k-means++")
    assert_allclose(short[-1].centers, spelled_out[-1].centers, rtol=0)


def test_the_estimator_keeps_the_best_start_and_predicts_as_it_ended():
    blind = fe.AdaptiveFPDC(3, init="k-means++", random_state=0).fit(WINE)
    assert blind.objective_ == restarts(adaptive_steps, WINE, 3, 10, init=blind.init).best.objective
    model = fe.AdaptiveFPDC(3, random_state=0).fit(WINE)
    assert model.objective_ == restarts("adaptive FPDC", WINE, 3, 1).best.objective
    assert_allclose(model.predict_proba(WINE.X), model.states_[-1].probabilities, atol=1e-10)
    assert_allclose(model.transform(WINE.X), model.states_[-1].scores)
    assert model.covariances_.shape == (3, 3, 3)


@pytest.mark.parametrize("Q", [1, 2, 4, 5, 10, 100])
def test_its_fuzziness_is_short_of_collapse_for_any_data(Q):
    m = safe_fuzziness(Q)
    assert (m - 1) / (2 * m) < 1 / Q  # and λ is at least 1/Q


@pytest.mark.parametrize(
    "draw",
    [
        fe.datasets.size_and_shape,
        lambda **seed: fe.datasets.hidden_in_noise(n_noise=20, **seed).standardized(),
    ],
    ids=["size and shape", "standardised noise"],
)
def test_it_finds_groups_that_are_no_louder_than_the_rest(draw):
    draws = [draw(random_state=seed) for seed in range(5)]
    with any_ending():
        adaptive, plain = (
            np.mean([ari(d.labels, Model(3, random_state=0).fit_predict(d)) for d in draws])
            for Model in (fe.AdaptiveFPDC, fe.FPDC)
        )
    assert adaptive > 0.9 and plain < 0.3


@pytest.mark.parametrize(("K", "Q", "m"), [(1, 2, 1.5), (3, 3, 1.5), (8, 8, 1.25)])
def test_it_has_k_factors_and_a_fuzziness_of_1_plus_2_over_q(K, Q, m):
    step = next(adaptive_steps(WINE, K, init="random", random_state=0)).inner[0]
    assert (step.centers.shape[1], step.rule.fuzziness) == (Q, m)


def test_it_does_not_collapse_on_all_ten_digits():
    digits = fe.datasets.digits(range(10))
    last = run(adaptive_steps, digits, 10)[-1]
    assert not last.collapsed and last.stop_reason == "converged"
    assert ari(digits.labels, last.labels) > 0.55
