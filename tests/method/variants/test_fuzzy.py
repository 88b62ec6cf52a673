"""Any fuzziness, and the threshold at which PDC collapses."""

import re

import numpy as np
import pytest
import skfuzzy
from helpers import run
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.method.variants.fuzzy import collapsing_fuzziness, directionality

IRIS = fe.datasets.iris().X


@pytest.mark.parametrize("m", [1.05, 1.5, 2.5, 4, 10])
def test_it_is_fuzzy_c_means_at_every_iteration(m):
    X = np.tile(IRIS, (30, 1)) + np.random.default_rng(0).normal(0, 0.1, (4500, 4))
    start, *states = run(fe.pdc_steps, X, 3, fuzziness=m, init="random", tol=0, max_iter=8)
    memberships = start.probabilities.T
    for state in states:
        centers, memberships, *_ = skfuzzy.cmeans(X.T, 3, m, 0, maxiter=1, init=memberships)
        assert_allclose(state.centers, centers, rtol=0, atol=1e-9)
        assert_allclose(state.probabilities, memberships.T, rtol=0, atol=1e-9)
        assert state.objective == pytest.approx((state.probabilities**m * state.distances).sum())


def test_near_1_it_is_k_means():
    start = IRIS[[0, 60, 120]]
    firm = run(fe.pdc_steps, IRIS, 3, init=start, fuzziness=1.001)[-1]
    assert_allclose(firm.centers, run(fe.kmeans_steps, IRIS, 3, init=start)[-1].centers, atol=1e-3)


@pytest.mark.parametrize("sized", [False, True])
def test_the_principle_and_the_sizes_follow_their_formulas(sized):
    m = 1.4
    before, state = run(fe.pdc_steps, IRIS, 3, fuzziness=m, adjust_sizes=sized, init="random")[2:4]
    p, d, q = state.probabilities, state.distances, state.sizes if sized else 1
    assert_allclose(state.rule.constant(p, d, state.clusters), (p / q) ** (m - 1) * d)
    assert state.objective == pytest.approx((p**m * d / q ** (m - 1)).sum())
    assert state.jdf == pytest.approx(state.point_jdf.sum())
    if sized:
        wanted = (before.probabilities**m * before.distances).sum(axis=0) ** (1 / m)
        assert_allclose(q, 150 * wanted / wanted.sum())


@pytest.mark.parametrize("data", [fe.datasets.digits(), fe.datasets.hidden_in_noise()], ids=str)
def test_the_mean_attracts_exactly_above_the_threshold(data):
    nudged = data.X.mean(axis=0) + 1e-4 * np.random.default_rng(0).normal(size=(2, data.shape[1]))
    critical = collapsing_fuzziness(directionality(next(fe.pdc_steps(data, 2)).space))
    for m, attracts in [(critical - 0.02, False), (critical + 0.02, True)]:
        states = run(fe.pdc_steps, data, 2, fuzziness=m, init=nudged, tol=0, max_iter=61)
        before, after = (np.linalg.norm(np.diff(state.centers, axis=0)) for state in states[-2:])
        assert (after < before) == attracts


@pytest.mark.parametrize(
    ("steps", "data", "K", "options"),
    [
        (fe.pdc_steps, fe.datasets.digits(), 5, {}),
        (fe.pdc_steps, fe.datasets.digits(), 5, {"distance": "euclidean"}),
        (fe.pdc_steps, fe.datasets.hidden_in_noise(), 3, {}),
        (fe.pdc_steps, fe.datasets.wine().standardized(), 3, {"shape": "student"}),
        (fe.fpdc_steps, fe.datasets.digits(range(10)), 10, {"tol": 1e-3}),
    ],
    ids=["digits", "euclidean", "noise", "student", "fpdc"],
)
def test_the_fuzziness_that_the_warning_suggests_ends_the_collapse(steps, data, K, options):
    with pytest.warns(fe.CollapseWarning) as caught:
        *_, collapsed = steps(data, K, random_state=0, **options)
    (message,) = [str(w.message) for w in caught if w.category is fe.CollapseWarning]
    m = float(re.search(r"fuzziness=([\d.]+)", message)[1])
    cured = run(steps, data, K, fuzziness=m, **options)[-1]
    assert not cured.collapsed
    before, after = (fe.experiments.ari(data.labels, end.labels) for end in (collapsed, cured))
    assert after > before


@pytest.mark.parametrize("shape", [(12_000, 3), (5, 40)], ids=["several batches", "wide"])
def test_directionality_is_the_top_eigenvalue_of_the_unit_vectors(shape):
    X = np.random.default_rng(0).exponential(size=shape) * np.arange(1, shape[1] + 1)
    v = X - X.mean(axis=0)
    v /= np.linalg.norm(v, axis=1, keepdims=True)
    space = next(fe.pdc_steps(X, 2, random_state=0)).space
    assert directionality(space) == pytest.approx(np.linalg.norm(v, 2) ** 2 / len(X))
