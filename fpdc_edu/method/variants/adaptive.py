"""Adaptive FPDC: the variants that work well together, with one set of defaults."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from numbers import Integral
from typing import Any

from ..fpdc import fpdc_steps
from ..starts import Init, KMeansStart
from ..states import FPDCState
from ..stopping import FPDC_MAX_ITER
from ..validation import RandomState, as_data, check_n_clusters, check_number, check_random_state
from .sphered_start import better_of_two_starts

ADAPTIVE_TOL = 1e-3
"""Looser than FPDC's. A factor that the clusters do not need wanders, and nudges the centres."""
DEFAULTS: dict[str, Any] = {"whiten": True, "shape": "gaussian", "adjust_sizes": True}


def safe_fuzziness(Q: int) -> float:
    """1 + 2/Q, and at most 1.5.

    In Q dimensions λ is at least 1/Q, and this m puts the threshold of collapse at 1/(Q + 2).
    """
    return min(1.5, 1 + 2 / Q)


def adaptive_steps(
    X: Any,
    n_clusters: int,
    n_factors: int | float | None = None,
    *,
    init: Init = "k-means",
    fuzziness: float | None = None,
    tol: float = ADAPTIVE_TOL,
    random_state: RandomState = None,
    **options: Any,
) -> Iterator[FPDCState]:
    """Run adaptive FPDC: `fpdc_steps` with whitening, Gaussian shapes and sizes.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The data.
    n_clusters : int
        K.
    n_factors : int, float or None
        Q, by default K, and at least 2.
    init : "k-means", "k-means++", "random" or a K × J array
        "k-means" is the start of `AdaptiveFPDC`, which describes it. It already holds a search
        among many starts, so one run is enough.
    fuzziness : float or None
        The exponent m, by default 1 + 2/Q and at most 1.5.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    random_state : int, NumPy generator or None
        Seeds the start.
    **options
        Any other argument of `fpdc_steps`, such as `whiten=False`.

    Yields
    ------
    FPDCState
        The state after each pass.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> *_, last = adaptive_steps(fe.datasets.iris(), 3, random_state=0)
    >>> last.covariances.shape
    (3, 3, 3)
    """
    data = as_data(X)
    K, rng = check_n_clusters(n_clusters, data.X), check_random_state(random_state)
    if n_factors is None and options.get("ranks") is None:
        n_factors = max(K, 2)
    if fuzziness is None:
        Q = int(n_factors) if isinstance(n_factors, Integral) and int(n_factors) > 0 else K
        fuzziness = safe_fuzziness(min(Q, *data.X.shape))
    options = DEFAULTS | options | {"n_factors": n_factors, "fuzziness": fuzziness}
    if isinstance(init, str) and init == "k-means":
        init = KMeansStart()
    if isinstance(init, KMeansStart):
        # The trials always settle, so that the start does not depend on when the run is stopped.
        # Only a rough fit, as `fe.assess` makes by the dozen, gets rough trials.
        trial_tol = max(check_number("tol", tol), ADAPTIVE_TOL)
        settled: dict[str, Any] = {"tol": trial_tol, "max_iter": FPDC_MAX_ITER}
        trial = partial(fpdc_steps, n_clusters=K, **options | settled)
        init = better_of_two_starts(data, K, trial, rng, init.n_starts)
    return fpdc_steps(data, K, init=init, tol=tol, random_state=rng, **options)
