"""The exponential principle (Ben-Israel and Iyigun, 2008)."""

from __future__ import annotations

import sys

import numpy as np

from .. import formulas
from ..data import Array, Points
from ..rules import Batches, Clusters, Notes, Rule, Sums


class Exponential(Rule):
    """p·e^d is constant. e^d overflows at d = 710, so all of this works in logarithms."""

    principle = "exponential"
    batch_rows = sys.maxsize  # the weights are scaled by their largest, over all the rows
    constant_name = "log(p·eᵈ)"
    objective_name = "log Σ p²eᵈ"
    probability_formula = "p ∝ exp(−d)"

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        """p_ik = e^(−d_ik) / Σ_m e^(−d_im)"""
        closeness = np.exp(d.min(axis=1, keepdims=True) - d)
        p: Array = closeness / closeness.sum(axis=1, keepdims=True)
        return p

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """The distance's own weight with p² e^d in place of p², each cluster's largest made 1."""
        log_pull = 2 * _log_constant(d)[:, None] - d
        return super().weights(np.exp((log_pull - log_pull.max(axis=0)) / 2), d, clusters)

    def notes(self, points: Points, d: Array, p: Array, u: Array, clusters: Clusters) -> Notes:
        return super().notes(points, d, p, u, clusters) | {"log objective": _log_objective(d)}

    def jdf(self, p: Array, d: Array) -> float:
        return float(formulas.point_jdf(d).sum())

    def objective(self, notes: Notes, clusters: Clusters) -> float:
        return float(notes["log objective"])

    def move(self, clusters: Clusters, means: Array, sums: Sums, batches: Batches) -> Clusters:
        """Head for the weighted means, which overshoot: halve the move until it is downhill."""
        (points,) = batches.points
        step = super().move(clusters, means, sums, batches).centers - clusters.centers
        for halvings in range(40):
            trial = clusters.at(clusters.centers + step / 2**halvings)
            if _log_objective(self.distances(points, trial)) < sums.notes["log objective"]:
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
