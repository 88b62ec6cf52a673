"""One variable, drawn as points that fill the area under its density."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..method.data import Array

_CELLS = 1024


def density(x: Array) -> tuple[Array, Array]:
    """A grid, and a kernel estimate of the density on it, scaled so that its peak is 1."""
    quartiles = float(np.ptp(np.percentile(x, [25, 75]))) / 1.34
    width = 0.9 * min(x.std(), quartiles or np.inf) * len(x) ** -0.2  # Silverman's rule
    width = max(width, np.ptp(x) / 200, 1e-9 * np.abs(x).max()) or 1.0
    edges = np.linspace(x.min() - 3 * width, x.max() + 3 * width, _CELLS + 1)
    counts = np.histogram(x, edges)[0].astype(float)
    smooth = gaussian_filter1d(counts, width / (edges[1] - edges[0]), mode="constant")
    return (edges[:-1] + edges[1:]) / 2, smooth / smooth.max()


def heights(x: Array, order: Array | None = None) -> Array:
    """From 0 to the density at each point. Points keep their shares of it for the same `order`."""
    ranks = (x if order is None else order).argsort(kind="stable").argsort()
    shares = (0.5 + 0.618034 * ranks) % 1  # the golden ratio spreads neighbours evenly
    return np.asarray(shares * np.interp(x, *density(x)))
