"""Agreement with independent implementations.

The numbers are outputs of the R packages FPDclustering 2.3.5 (Tortora, Vidales, Palumbo and
Kalra) and ThreeWay, on Fisher's iris in centimetres.
"""

import numpy as np
import pytest
import skfuzzy
from helpers import run
from numpy.testing import assert_allclose
from tensorly.decomposition import tucker

import fpdc_edu as fe

IRIS = fe.datasets.iris().X
SPECIES_CENTERS = [[5, 3.4, 1.5, 0.25], [5.9, 2.8, 4.3, 1.35], [6.6, 3, 5.55, 2.05]]


def test_euclidean_pdc_and_dbs_match_r():
    start = [[0.1] * 4, [7.9] * 4]
    states = run(fe.pdc_steps, IRIS, 2, init=start, distance="euclidean", tol=0, max_iter=13)
    centers = [
        [5.02480572514902, 3.40315228476535, 1.5093589122246, 0.25337209731995],
        [6.26085298171327, 2.88899847140975, 4.92924070762441, 1.70737159824959],
    ]
    probabilities = [
        [0.9591448655755942, 0.0408551344244059],
        [0.1844997514600354, 0.8155002485399646],
        [0.2121412530883368, 0.7878587469116632],
    ]
    silhouettes = [0.751187529895872, 0.353731513628278, 0.312295618605999]
    p, rows = states[12].probabilities, [0, 50, 100]
    assert_allclose(states[13].centers, centers, rtol=0, atol=1e-9)
    assert_allclose(p[rows], probabilities, rtol=0, atol=1e-9)
    assert_allclose(fe.dbs(p)[rows], silhouettes, rtol=0, atol=1e-9)
    assert fe.dbs(p).mean() == pytest.approx(0.413279453582028, abs=1e-9)


TUCKER = {
    "signed": (
        0.987238316967794,
        [
            [0.524119995960484, 0.4472465799422114, 0.1922011947357163, 0.1115680208080455],
            [0.4472465799422114, 0.5763376103471843, -0.2035569600015697, -0.0520348922492954],
            [0.1922011947357163, -0.2035569600015697, 0.7644396638155553, 0.318896423589539],
            [0.1115680208080455, -0.0520348922492954, 0.318896423589539, 0.135102729876776],
        ],
    ),
    "absolute": (
        0.972059049877424,
        [
            [0.9279943488751402, -0.0876124188063351, -0.0581180469075715, 0.2361507866290038],
            [-0.0876124188063351, 0.0401417727318859, 0.172943564142731, 0.0307408280034875],
            [-0.0581180469075715, 0.172943564142731, 0.8835113105491779, 0.2638785533651994],
            [0.2361507866290038, 0.0307408280034875, 0.2638785533651994, 0.1483525678437957],
        ],
    ),
}


@pytest.mark.parametrize("tensor", TUCKER)
def test_tucker3_matches_r(tensor):
    explained, projector = TUCKER[tensor]
    state = next(fe.fpdc_steps(IRIS, 3, init=SPECIES_CENTERS, ranks=(3, 2, 3), tensor=tensor))
    assert state.tucker.explained == pytest.approx(explained, abs=1e-4)
    assert_allclose(state.loadings @ state.loadings.T, projector, rtol=0, atol=1e-4)


def test_size_adjusted_pdc_matches_r():
    options = {"init": SPECIES_CENTERS[:2], "distance": "euclidean", "adjust_sizes": True}
    last = run(fe.pdc_steps, IRIS[:120], 2, **options)[-1]
    centers = [
        [5.017978027952728, 3.409102238490642, 1.482480903201318, 0.239423033785478],
        [6.074956880650883, 2.859602198515324, 4.539992793453335, 1.453090215529075],
    ]
    assert_allclose(last.centers, centers, rtol=0, atol=0.001)
    assert_allclose(last.sizes, [46.3002203123401, 73.6997796876599], rtol=0, atol=0.02)


@pytest.mark.parametrize("n", [150, 22_000], ids=["one batch", "several batches"])
def test_squared_pdc_is_fuzzy_c_means_at_every_iteration(n):
    rng = np.random.default_rng(0)
    X = IRIS[rng.integers(150, size=n)] + rng.normal(0, 0.1, (n, 4))
    start, *states = run(fe.pdc_steps, X, 3, init="random", tol=0, max_iter=12)
    memberships = start.probabilities.T
    for state in states:
        centers, memberships, *_ = skfuzzy.cmeans(X.T, 3, 2, 0, maxiter=1, init=memberships)
        assert_allclose(state.centers, centers, rtol=0, atol=1e-10)
        assert_allclose(state.probabilities, memberships.T, rtol=0, atol=1e-10)


@pytest.mark.parametrize("tensor", ["signed", "absolute"])
@pytest.mark.parametrize("shape", [(60, 5), (11_000, 4), (12, 90), (12, 14)])
@pytest.mark.parametrize("ranks", [(3, 2, 3), (2, 2, 2)])
def test_the_shortcuts_give_the_decomposition_of_the_full_tensor(tensor, shape, ranks):
    rng = np.random.default_rng(1)
    X = rng.normal(size=shape) * np.geomspace(5, 0.2, shape[1]) + 7
    for state in run(fe.fpdc_steps, X, 3, init="random", ranks=ranks, tensor=tensor, max_iter=2):
        G, fit = state.tensor, state.tucker
        core, factors = tucker(G, ranks, tol=1e-13, n_iter_max=1000)
        assert fit.explained == pytest.approx(np.sum(core**2) / np.sum(G**2), abs=1e-9)
        assert_allclose(fit.B @ fit.B.T, factors[1] @ factors[1].T, atol=1e-4)
        full = np.einsum("rqs,ir,jq,ks->ijk", core, *factors, optimize=True)
        assert np.linalg.norm(fit.reconstruction - full) < 1e-4 * np.linalg.norm(G)
        assert_allclose(fit.U.T @ fit.U, np.eye(ranks[0]), atol=1e-10)
        projected = np.einsum("ijk,ir,jq,ks->rqs", G, fit.U, fit.B, fit.V, optimize=True)
        assert_allclose(fit.core, projected, atol=1e-8 * np.linalg.norm(G))
