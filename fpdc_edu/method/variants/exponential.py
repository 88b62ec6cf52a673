"""The exponential principle (Ben-Israel and Iyigun, 2008)."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import numpy as np

from .. import formulas
from ..data import Array
from ..rules import Clusters, Rule, Statistics


class Exponential(Rule):
    """p·e^d is constant. e^d overflows at d = 710, so all of this works in logarithms."""

    principle = "exponential"
    batch_rows = sys.maxsize  # the weights are scaled by their largest, over all the rows
    objective_name = "log Σ p²eᵈ"

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        """p_ik = e^(−d_ik) / Σ_m e^(−d_im)"""
        closeness = np.exp(d.min(axis=1, keepdims=True) - d)
        p: Array = closeness / closeness.sum(axis=1, keepdims=True)
        return p

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """The distance's own weight with p² e^d in place of p², each cluster's largest made 1."""
        log_weights = 2 * _log_constant(d)[:, None] - d
        return super().weights(np.exp((log_weights - log_weights.max(axis=0)) / 2), d, clusters)

    def statistics(self, X: Array, d: Array, p: Array, u: Array, clusters: Clusters) -> Statistics:
        costs = np.array([_log_objective(d)])
        return super().statistics(X, d, p, u, clusters)._replace(costs=costs)

    def jdf(self, p: Array, d: Array) -> float:
        return float(formulas.point_jdf(d).sum())

    def update(
        self, statistics: Statistics, clusters: Clusters, batches: Sequence[Array]
    ) -> Clusters:
        """Head for the weighted means, which overshoot: halve the move until it is downhill."""
        (X,) = batches
        lengths, objective = formulas.squared_lengths(X), self.objective(statistics, clusters)
        step = super().update(statistics, clusters, batches).centers - clusters.centers
        for halvings in range(40):
            trial = clusters.shifted(step / 2**halvings)
            if _log_objective(self.distances(X, trial, lengths)) < objective:
                return trial
        return clusters

    def constant(self, p: Array, d: Array, clusters: Clusters) -> Array:
        return np.broadcast_to(_log_constant(d)[:, None], d.shape)


def _log_constant(d: Array) -> Array:
    """log E_i, where E_i = p_ik e^(d_ik) = 1 / Σ_m e^(−d_im)"""
    nearest = d.min(axis=1)
    log_E: Array = nearest - np.log(np.exp(nearest[:, None] - d).sum(axis=1))
    return log_E


def _log_objective(d: Array) -> float:
    """log Σ_ik p_ik² e^(d_ik) = log Σ_i E_i"""
    log_E = _log_constant(d)
    return float(log_E.max() + np.log(np.exp(log_E - log_E.max()).sum()))
