"""How well a partition agrees with known groups, and how often an objective went up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import linear_sum_assignment

from ..method.data import Array, Labels

_ROUNDING = 1e-10
"""A relative rise smaller than this is rounding error."""


def misclassified(groups: ArrayLike, labels: ArrayLike) -> NDArray[np.bool_]:
    """Which points are in the wrong cluster, once clusters and groups are paired off at best.

    A cluster's number means nothing, so each cluster is paired with a different group, in the way
    that leaves the fewest points wrong. A cluster or group left without a partner is all wrong.

    Parameters
    ----------
    groups, labels : n values each
        The known groups and the clusters found. Numbers or text.

    Returns
    -------
    array of n booleans
        True for each point that is wrong.

    Examples
    --------
    >>> misclassified(["a", "a", "b", "b", "b"], [1, 1, 0, 0, 1])
    array([False, False, False, False,  True])
    """
    group, cluster = _coded(groups, labels)
    shared = np.zeros((cluster.max() + 1, group.max() + 1))
    np.add.at(shared, (cluster, group), 1)
    paired_clusters, paired_groups = linear_sum_assignment(shared, maximize=True)
    partner = np.full(len(shared), -1)
    partner[paired_clusters] = paired_groups
    wrong: NDArray[np.bool_] = partner[cluster] != group
    return wrong


def error_rate(groups: ArrayLike, labels: ArrayLike) -> float:
    """The share of the points that are `misclassified`.

    Parameters
    ----------
    groups, labels : n values each
        The known groups and the clusters found. Numbers or text.

    Returns
    -------
    float
        From 0 to 1.

    Examples
    --------
    >>> error_rate([0, 0, 1, 1], [1, 1, 0, 1])
    0.25
    """
    return float(misclassified(groups, labels).mean())


def ari(groups: ArrayLike, labels: ArrayLike) -> float:
    """The adjusted Rand index: 1 for the same partition, about 0 for agreement by chance.

    Parameters
    ----------
    groups, labels : n values each
        The known groups and the clusters found. Numbers or text.

    Returns
    -------
    float
        At most 1. It is below 0 if the agreement is worse than chance.

    Examples
    --------
    >>> ari(["a", "a", "b", "b"], [1, 1, 0, 0])
    1.0
    """
    # scikit-learn's gives the same, but on a lesson's data its checks cost more than a whole run.
    group, cluster = _coded(groups, labels)
    in_group, in_cluster = _pairs_together(group), _pairs_together(cluster)
    in_both = _pairs_together(group.astype(np.int64) * len(group) + cluster)
    if in_both == in_group == in_cluster:
        return 1.0
    by_chance = Fraction(in_group * in_cluster, math.comb(len(group), 2))
    return float((in_both - by_chance) / (Fraction(in_group + in_cluster, 2) - by_chance))


def _pairs_together(labels: NDArray[Any]) -> int:
    """How many pairs of points have the same label."""
    return sum(math.comb(size, 2) for size in np.unique(labels, return_counts=True)[1].tolist())


def count_rises(run: Iterable[Any]) -> int:
    """How many steps of a run raised its objective by more than rounding error.

    Parameters
    ----------
    run : states, or numbers
        A state counts by its `objective`, which in plain PDC and FPDC is the JDF.

    Returns
    -------
    int
        The number of rises.

    Examples
    --------
    >>> count_rises([9.0, 5.0, 6.0, 4.0, 4.0])
    1
    """
    return int(rises(objectives_of(run)).sum())


def objectives_of(run: Iterable[Any]) -> Array:
    return np.array([getattr(step, "objective", step) for step in run], dtype=np.float64)


def rises(values: Array) -> NDArray[np.bool_]:
    """For each step from one value to the next, whether it went up."""
    return np.diff(values) > _ROUNDING * np.abs(values[:-1])


def coded(labels: ArrayLike, argument: str) -> tuple[NDArray[Any], Labels]:
    """The distinct labels in order, and each point's place among them."""
    values = np.asarray(labels)
    if values.ndim != 1 or values.size == 0:
        got = f"the shape {values.shape}" if values.ndim else type(labels).__name__
        raise ValueError(
            f"{argument} must hold one label for each point, such as data.labels or "
            f"state.labels; got {got}."
        )
    try:
        return np.unique(values, return_inverse=True)
    except TypeError:  # a mixture of text and numbers has no order
        return np.unique(values.astype(str), return_inverse=True)


def _coded(groups: ArrayLike, labels: ArrayLike) -> tuple[Labels, Labels]:
    (_, group), (_, cluster) = coded(groups, "groups"), coded(labels, "labels")
    if len(group) != len(cluster):
        raise ValueError(
            f"groups and labels must describe the same points, but have {len(group)} and "
            f"{len(cluster)} entries."
        )
    return group, cluster
