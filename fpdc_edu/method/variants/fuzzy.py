"""Any fuzziness m > 1: the objective is Σ p^m d. The paper's m is 2, and m → 1 is k-means."""

from __future__ import annotations

import numpy as np

from .. import formulas
from ..data import Array, Space
from ..rules import SQUARED, Clusters, Rule, Statistics


class Fuzzy(Rule):
    """p^(m−1)·d is constant. With squared distance this is fuzzy c-means."""

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        p = self.closeness(d, clusters)
        p /= p.sum(axis=1, keepdims=True)
        return p

    def closeness(self, d: Array, clusters: Clusters) -> Array:
        """d^(−1/(m−1)), over its largest in the row, so that the power cannot overflow."""
        nearest = d.min(axis=1, keepdims=True)
        with np.errstate(invalid="ignore"):
            ratio: Array = nearest / d
        if not nearest.all():  # a point belongs to the centre, or centres, under it
            ratio[d == 0] = 1
        ratio **= 1 / (self.fuzziness - 1)
        return ratio

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """The distance's own weight, with p^m in place of p²."""
        return super().weights(p ** (self.fuzziness / 2), d, clusters)

    def statistics(self, X: Array, d: Array, p: Array, u: Array, clusters: Clusters) -> Statistics:
        # Powers are slow, and under plain squared distance u is p^m already.
        powered = u if self.distance is SQUARED and self.shape != "student" else self.shares(p)
        costs = np.einsum("ik,ik->k", powered, d)  # Σ_i p_ik^m d_ik
        return super().statistics(X, d, p, u, clusters)._replace(costs=costs)

    def jdf(self, p: Array, d: Array) -> float:
        return float(formulas.point_jdf(d).sum())

    def constant(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """p^(m−1)·d. It is taken at the likeliest cluster, since another's p can underflow."""
        return _at_likeliest(p ** (self.fuzziness - 1) * d, p)

    @property
    def objective_name(self) -> str:
        return f"Σ p{power(self.fuzziness)}·d"


def power(exponent: float) -> str:
    """An exponent, as a formula in plain text writes it."""
    text = f"{exponent:.3g}"
    return {"1": "", "2": "²", "3": "³", "4": "⁴"}.get(text, f"^{text}")


def _at_likeliest(values: Array, p: Array) -> Array:
    return np.broadcast_to(np.take_along_axis(values, p.argmax(axis=1)[:, None], 1), p.shape)


def directionality(space: Space) -> float:
    """λ: the largest eigenvalue of the mean of v vᵀ, v being the unit vector from mean to point.

    With every centre near the mean, a step multiplies their distances from each other by up to
    2mλ / (m − 1). So they fall together when λ < (m − 1) / 2m, which for m = 2 is ¼.

    >>> from fpdc_edu.method.validation import as_data
    >>> round(directionality(Space(as_data([[1, 0], [-1, 0], [0, 9], [0, -9]]))), 2)
    0.5
    """
    n = len(space.data.X)
    if n >= len(space.origin):
        products = sum(v.T @ v for v in map(_unit_vectors, space.batches()))
    else:  # the same eigenvalues, from the smaller matrix
        (v,) = map(_unit_vectors, space.batches(n))
        products = v @ v.T
    return float(np.linalg.eigvalsh(products)[-1] / n)


def _unit_vectors(X: Array) -> Array:
    lengths = np.sqrt(formulas.squared_lengths(X))
    return X / np.where(lengths > 0, lengths, 1)[:, None]


def collapsing_fuzziness(directionality: float) -> float:
    """The m above which the mean attracts every centre: 1 / (1 − 2λ)."""
    return 1 / (1 - 2 * directionality) if directionality < 0.5 else np.inf
