"""From variables with categories and gaps to numbers that have a distance."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.datasets.original import Original

RARE_SHARE = 0.01
POOL = "(rare)"
_NEIGHBOURS = 5
_COMPARISONS = 100_000_000
"""Filling compares each gap with each donor row. Past this many, a sample of rows donates."""


def least_count(n_rows: int) -> int:
    """A category with fewer rows than this is rare."""
    return max(2, math.ceil(RARE_SHARE * n_rows))


class Coding:
    """What was learnt from the fitted rows, so that any rows can be coded as those were.

    A category becomes (indicator − share) / √share, and a number (x − mean) / sd. Squared distance
    is then the chi-squared distance of correspondence analysis, up to a constant.
    """

    def __init__(self, table: Original) -> None:
        self._is_category = np.array([name in table.categories for name in table.names])
        self._encoder = _fitted_encoder(table.values[:, self._is_category])
        self.pooled: dict[str, list[str]] = {}
        """The rare categories that share one column, by variable."""
        columns = self._name_columns(table)
        self.names = [name for names in columns for name in names]
        self._variable = np.repeat(np.arange(len(columns)), [len(names) for names in columns])
        """The variable behind each column."""

    def fit(self, values: NDArray[np.float64]) -> Coding:
        """Learn each column's centre and scale, and keep the rows from which gaps are filled."""
        X = self._expanded(values)
        size = np.nanmax(np.abs(X), axis=0).clip(min=1e-300)  # so that no square overflows
        X /= size
        self._mean, spread = size * np.nanmean(X, axis=0), size * np.nanstd(X, axis=0)
        share = self._mean.clip(min=RARE_SHARE)  # The pool can itself be rare.
        is_indicator = self._is_category[self._variable]
        self._scale = np.where(is_indicator, np.sqrt(share), np.where(spread > 0, spread, 1))
        n_donors = np.clip(_COMPARISONS // max(np.isnan(X).sum(), 1), 200, 2000)
        self._donors = values[np.sort(np.random.default_rng(0).permutation(len(X))[:n_donors])]
        return self

    def scaled(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """The rows coded and standardised, with each gap filled from the nearest fitted rows."""
        Z = self._standardized(values)
        return _filled(Z, self._standardized(self._donors)) if np.isnan(Z).any() else Z

    def clustered(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """The same, but numbers keep their units if there are no categories to weigh them with."""
        Z = self.scaled(values)
        if self._is_category.any():
            return Z
        return np.where(np.isnan(values), Z * self._scale + self._mean, values)

    def _standardized(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        Z = self._expanded(values)
        Z -= self._mean
        Z /= self._scale
        return Z

    def _expanded(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """A 0/1 column for each category, all 0 for one not seen before and all NaN for a gap."""
        X = values[:, self._variable]
        if self._encoder is not None:
            is_indicator = self._is_category[self._variable]
            indicators = self._encoder.transform(_whole(values[:, self._is_category]))
            X[:, is_indicator] = np.where(np.isnan(X)[:, is_indicator], np.nan, indicators)
        return np.ascontiguousarray(X)

    def _name_columns(self, table: Original) -> list[list[str]]:
        columns = {name: [name] for name in table.names}
        if self._encoder is not None:
            variables = (name for name in table.names if name in table.categories)
            found = self._encoder.categories_, self._encoder.infrequent_categories_
            for name, seen, infrequent in zip(variables, *found, strict=True):
                words, rare = table.categories[name], [] if infrequent is None else infrequent
                kept = [words[code] for code in np.setdiff1d(seen, rare).astype(int)]
                last = [words[code] for code in rare]
                if len(last) > 1:
                    self.pooled[name], last = last, [POOL]
                columns[name] = [f"{name} = {word}" for word in kept + last]
        return list(columns.values())


def _whole(codes: NDArray[np.float64]) -> NDArray[np.int32]:
    return np.nan_to_num(codes, nan=-1).astype(np.int32)


def _fitted_encoder(codes: NDArray[np.float64]) -> Any:
    if not codes.size:
        return None
    from sklearn.preprocessing import OneHotEncoder

    whole = _whole(codes)
    encoder = OneHotEncoder(
        categories=[np.unique(column[column >= 0]) for column in whole.T],
        min_frequency=least_count(len(codes)),
        handle_unknown="ignore",
        sparse_output=False,
        dtype=np.int8,
    )
    return encoder.set_output(transform="default").fit(whole)


def _filled(Z: NDArray[np.float64], donors: NDArray[np.float64]) -> NDArray[np.float64]:
    from sklearn import config_context
    from sklearn.impute import KNNImputer

    imputer = KNNImputer(n_neighbors=_NEIGHBOURS, keep_empty_features=True, copy=False)
    with config_context(working_memory=16, transform_output="default"):  # MB; the default is 1,024
        filled: NDArray[np.float64] = imputer.fit(donors).transform(Z)
    return filled
