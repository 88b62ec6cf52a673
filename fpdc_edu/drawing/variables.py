"""Which variables to draw: those that a user names, or those that have most to show."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from ..datasets import Dataset
from ..method.data import Array, Data, Labels

_MOST_CANDIDATES = 40


def columns(data: Data, variables: Any, argument: str) -> list[int]:
    """The positions of variables that are given by name, or by number from 0."""
    names = data.feature_names
    several = isinstance(variables, Iterable) and not isinstance(variables, str)
    found = []
    for variable in variables if several else [variables]:
        if isinstance(variable, str) and variable in names:
            found.append(names.index(variable))
        elif isinstance(variable, Integral) and 0 <= int(variable) < len(names):
            found.append(int(variable))
        else:
            some = ", ".join(map(repr, names[:8])) + ", …" * (len(names) > 8)
            raise ValueError(
                f"{argument} has {variable!r}, which is no variable. Use the names {some} or "
                f"numbers from 0 to {len(names) - 1}."
            )
    if not found:
        raise ValueError(f"{argument} is empty: name at least one variable.")
    return found


def standardized(X: Array) -> Array:
    return Dataset(X, None, ()).standardized().X


def highest(scores: Array, most: int) -> Labels:
    """The positions of the `most` highest scores, in their own order."""
    return np.sort(np.argsort(-scores, kind="stable")[:most])


def separation(X: Array, groups: Labels) -> Array:
    """The share of each variable's variance that lies between the groups; −1 for a constant."""
    shares = (_weighted_means(standardized(X), groups) ** 2).sum(axis=0)
    return np.where(np.ptp(X, axis=0) > 0, shares, -1.0)


def separating_pair(X: Array, groups: Labels) -> tuple[int, int]:
    """The two variables with the highest Pillai's trace: each must add what the other lacks."""
    alone = separation(X, groups)
    chosen = highest(alone, max(min(_MOST_CANDIDATES, int((alone >= 0).sum())), 2))
    if len(chosen) <= 2:
        return int(chosen[0]), int(chosen[-1])
    Z = standardized(X[:, chosen])
    means = _weighted_means(Z, groups)
    r, between = Z.T @ Z / len(Z), means.T @ means
    own = np.diag(between)
    trace = (own[:, None] + own - 2 * r * between) / np.maximum(1 - r**2, 1e-6)
    first, second = np.triu_indices(len(chosen), 1)
    best = trace[first, second].argmax()
    return int(chosen[first[best]]), int(chosen[second[best]])


def _weighted_means(Z: Array, groups: Labels) -> Array:
    """Each group's mean, times the root of its share of the rows."""
    members = [groups == k for k in np.unique(groups)]
    return np.array([Z[own].mean(axis=0) * np.sqrt(own.mean()) for own in members])
