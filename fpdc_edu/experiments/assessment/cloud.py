"""Does the table cluster more tightly than tables like it that have no groups?

For numbers this is SigClust (Liu, Hayes, Nobel and Marron, 2008), with the sample covariance.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.impute import KNNImputer

from ...method.data import Array
from ...progress import progress
from .table import Table

N_CLOUDS = 19
"""A table with no groups is the tightest of 20 one time in 20."""


@dataclass(frozen=True, eq=False)
class CloudTest:
    own: float
    """The share of the table's variance that k-means leaves within its clusters."""
    clouds: Array
    """The same for each of the tables with no groups."""

    @property
    def passed(self) -> bool:
        return bool(self.own < self.clouds.min())


def cloud_test(table: Table, Ks: Sequence[int], rng: np.random.Generator) -> CloudTest:
    """The test at the K in `Ks` at which any of the 20 tables stands out most from the rest.

    Choosing K in this way favours none of them, so trying many Ks brings no more false alarms.
    """
    clouds = (cloud_like(table, rng) for _ in progress(range(N_CLOUDS), "tables with no groups"))
    own = [within_share(table.X, K, rng) for K in Ks]
    shares = np.array([own, *([within_share(X, K, rng) for K in Ks] for X in clouds)])
    lead = (shares.mean(axis=0) - shares.min(axis=0)) / shares.std(axis=0).clip(min=1e-12)
    at_best_k = shares[:, lead.argmax()].round(12)  # so that rounding errors break no tie
    return CloudTest(float(at_best_k[0]), at_best_k[1:])


def cloud_like(table: Table, rng: np.random.Generator) -> Array:
    """A table with no groups: one normal cloud with the numbers' covariance, and each category
    shuffled. It has the table's gaps, filled in as those were, since filling draws rows together.
    """
    X: Array = table.X - table.X.mean(axis=0)
    gaps, n = table.filled.copy(), len(X)
    if numeric := table.numeric:
        R = np.linalg.qr(X[:, numeric], mode="r")  # RᵀR / (n − 1) is the covariance
        X[:, numeric] = rng.normal(size=(n, len(R))) @ R / np.sqrt(n - 1)
    for columns in table.categories.values():
        shuffled = rng.permutation(n)[:, None], columns
        X[:, columns], gaps[:, columns] = X[shuffled], gaps[shuffled]
    if gaps.any():
        scale = np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), 1)
        imputer = KNNImputer(keep_empty_features=True)
        X = np.asarray(imputer.fit_transform(np.where(gaps, np.nan, X / scale))) * scale
    return X


def within_share(X: Array, K: int, rng: np.random.Generator) -> float:
    """The sum of squares within k-means' clusters, as a share of the total."""
    total = ((X - X.mean(axis=0)) ** 2).sum()
    kmeans = KMeans(min(K, len(X)), n_init=3, tol=0, random_state=rng.integers(2**31))
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # repeated rows
        return float(kmeans.fit(X).inertia_ / total) if total else 0.0
