"""Adaptive FPDC: the variants that work well together, with one set of defaults."""

from __future__ import annotations

from collections.abc import Iterator
from numbers import Integral
from typing import Any

from ..fpdc import fpdc_steps
from ..states import FPDCState
from ..validation import as_data, check_whole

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
    fuzziness: float | None = None,
    tol: float = ADAPTIVE_TOL,
    **options: Any,
) -> Iterator[FPDCState]:
    """`fpdc_steps` with whitening, Gaussian shapes and sizes: one start of `AdaptiveFPDC`.

    By default Q is K, and the fuzziness is 1 + 2/Q, at most 1.5. Any option can be overridden.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> *_, last = adaptive_steps(fe.datasets.iris(), 3, random_state=0)
    >>> last.covariances.shape
    (3, 3, 3)
    """
    data, K = as_data(X), check_whole("n_clusters", n_clusters, minimum=1)
    if n_factors is None and options.get("ranks") is None:
        n_factors = max(K, 2)
    if fuzziness is None:
        Q = int(n_factors) if isinstance(n_factors, Integral) and int(n_factors) > 0 else K
        fuzziness = safe_fuzziness(min(Q, *data.X.shape))
    return fpdc_steps(data, K, n_factors, fuzziness=fuzziness, tol=tol, **DEFAULTS | options)
