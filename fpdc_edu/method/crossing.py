"""Taking the clusters down into a factor space, and back up."""

from __future__ import annotations

from functools import reduce
from operator import add

from .data import Space
from .rules import Clusters, Sums
from .states import Placement


def project(clusters: Clusters, scores: Space, last: Placement) -> Clusters:
    """The centres CB. Clusters with shapes take them from the points that they held `last`."""
    projected = clusters.carried_to(scores.project(clusters.centers))
    return last.rule.start(projected, scores, (shares for _, shares in last.shares()))


def lift(found: Placement, before: Clusters) -> Clusters:
    """K × J centres from the K × Q ones `found`.

    Along the factors they are the centres found. In every other direction they are the means of
    X under p². Means under u would do for squared distance, but under Euclidean distance one
    point can hold nearly all of u; the lift then jumps to that point, and the run cycles.
    A cluster that holds no point at all keeps its place from `before`.
    """
    scores, mean = found.space, found.space.data.mean
    sums: Sums = reduce(add, (Sums(w.T @ X, w.sum(axis=0)) for X, w in found.shares()))
    means = sums.anchored(before.centers - mean).means  # Σ p²·x / Σ p², less the data's mean
    gap = found.centers - scores.origin - scores.project(means)  # the centres found − means·B
    return found.clusters.carried_to(mean + (means + scores.unproject(gap)))
