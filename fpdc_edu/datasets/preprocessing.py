"""From a table in its own units, with categories and gaps, to the numbers that are clustered."""

from __future__ import annotations

from copy import copy
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sklearn import config_context
from sklearn.base import BaseEstimator
from sklearn.impute import KNNImputer
from sklearn.preprocessing import OneHotEncoder

from fpdc_edu.datasets.spread import RARE_SHARE, LogScale, least_count, skewed_columns, spreads

Values = NDArray[np.float64]

POOL = "(rare)"
_NEIGHBOURS = 5
_COMPARISONS = 100_000_000
"""Filling compares each gap with each donor row. Past this many, a sample of rows donates."""


class Preprocessing(BaseEstimator):  # type: ignore[misc]
    """Unskews, codes, fills and standardises any rows as it did the rows that it was fitted on.

    It takes the `values` of an `Original` with these `names` and `categories`. A category becomes
    (indicator − share) / √share, and a number beside it (x − mean) / sd. Squared distance is then
    the chi-squared distance of correspondence analysis, up to a constant.

    Attributes
    ----------
    names_ : list of str
        The columns that come out, such as "island = Dream".
    variable_of_ : array of int
        The place of the variable behind each of them.
    pooled_ : dict
        The rare categories that share one column, by variable.
    log_scales_ : dict
        The scale of each variable that was unskewed, by its place.
    """

    def __init__(
        self,
        names: tuple[str, ...],
        categories: dict[str, tuple[str, ...]],
        *,
        standardize: bool = False,
        unskew: bool = False,
    ) -> None:
        self.names, self.categories = names, categories
        self.standardize, self.unskew = standardize, unskew

    def fit(self, X: Values, y: Any = None) -> Self:
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Values, y: Any = None) -> Values:
        self._is_category = np.array([name in self.categories for name in self.names])
        skewed = skewed_columns(np.where(self._is_category, np.nan, X)) if self.unskew else {}
        self.log_scales_ = {j: LogScale.of(X[:, j], skewness) for j, skewness in skewed.items()}
        values = self._unskewed(X)
        self._fit_categories(values[:, self._is_category])
        self._fit_scales(values)
        self._shift: Values | float = 0.0
        self._divisor: Values | float = 1.0
        coded = self._coded(values)
        if (self.standardize or self.unskew) and not self.categories:
            return self._fit_standardizing(coded)
        return coded

    def transform(self, X: Values) -> Values:
        return (self._coded(self._unskewed(X)) - self._shift) / self._divisor

    def then_standardized(self, coded: Values) -> tuple[Self, Values]:
        """A copy that goes on to standardise these rows of its output, and the result."""
        longer = copy(self).set_params(standardize=True)
        return longer, longer._fit_standardizing(coded)

    def restore(self, stored: dict[str, Any]) -> Self:
        """Take the fit from the fields of an `Original` that the second release stored."""
        if stored["coding"] is None:
            self.fit(stored["values"] if len(stored["values"]) else stored["scalings"][0][0][None])
        else:
            old = dict(vars(stored["coding"]))
            self.names_, self.pooled_ = old.pop("names"), old.pop("pooled")
            self.variable_of_ = old.pop("_variable")
            self.__dict__.update(old, log_scales_={}, _shift=0.0, _divisor=1.0)
        for mean, spread in stored["scalings"]:
            self.standardize = True
            self._then_scale(mean, spread)
        return self

    def keep_weighed(self) -> None:
        """Standardise numbers as they are beside categories, as the second release's coder did."""
        if not self.categories:
            self._shift, self._divisor = self._mean, self._scale

    def _fit_standardizing(self, coded: Values) -> Values:
        mean, spread = coded.mean(axis=0), spreads(coded)
        spread[spread == 0] = np.inf  # A constant column becomes 0.
        self._then_scale(mean, spread)
        standardized: Values = (coded - mean) / spread
        return standardized

    def _then_scale(self, mean: Values, spread: Values) -> None:
        self._shift = self._shift + mean * np.nan_to_num(self._divisor, posinf=0)
        self._divisor = self._divisor * spread

    def _fit_categories(self, codes: Values) -> None:
        self._encoder = None
        self.pooled_ = {}
        columns = [[name] for name in self.names]
        if self.categories:
            seen = [np.unique(column[column >= 0]) for column in _whole(codes).T]
            encoder = OneHotEncoder(
                categories=seen,
                min_frequency=least_count(len(codes)),
                handle_unknown="ignore",
                sparse_output=False,
                dtype=np.int8,
            )
            self._encoder = encoder.set_output(transform="default").fit(_whole(codes))
            places = np.flatnonzero(self._is_category).tolist()
            for j, own, rare in zip(places, seen, encoder.infrequent_categories_, strict=True):
                name, rare = self.names[j], [] if rare is None else rare
                words = self.categories[name]
                kept = [words[code] for code in np.setdiff1d(own, rare).astype(int)]
                last = [words[code] for code in rare]
                if len(last) > 1:
                    self.pooled_[name], last = last, [POOL]
                columns[j] = [f"{name} = {word}" for word in kept + last]
        self.names_ = [name for names in columns for name in names]
        self.variable_of_ = np.repeat(np.arange(len(columns)), [len(names) for names in columns])

    def _fit_scales(self, values: Values) -> None:
        """Learn each column's centre and scale, and keep the rows from which gaps are filled."""
        X = self._expanded(values)
        size = np.nanmax(np.abs(X), axis=0).clip(min=1e-300)  # so that no square overflows
        X /= size
        self._mean, spread = size * np.nanmean(X, axis=0), size * np.nanstd(X, axis=0)
        share = self._mean.clip(min=RARE_SHARE)  # The pool can itself be rare.
        is_indicator = self._is_category[self.variable_of_]
        self._scale = np.where(is_indicator, np.sqrt(share), np.where(spread > 0, spread, 1))
        n_donors = np.clip(_COMPARISONS // max(np.isnan(X).sum(), 1), 200, 2000)
        self._donors = values[np.sort(np.random.default_rng(0).permutation(len(X))[:n_donors])]

    def _unskewed(self, X: Values) -> Values:
        values = np.array(X, dtype=np.float64)
        for j, scale in self.log_scales_.items():
            values[:, j] = scale(values[:, j])
        return values

    def _coded(self, values: Values) -> Values:
        """With gaps filled. Numbers keep their units unless categories are weighed against them."""
        gaps = np.isnan(values)
        if not (self.categories or gaps.any()):
            return values
        Z = self._weighed(values)
        if gaps.any():
            imputer = KNNImputer(n_neighbors=_NEIGHBOURS, keep_empty_features=True, copy=False)
            with config_context(working_memory=16, transform_output="default"):  # MB, not 1,024
                Z = imputer.fit(self._weighed(self._donors)).transform(Z)
        return Z if self.categories else np.where(gaps, Z * self._scale + self._mean, values)

    def _weighed(self, values: Values) -> Values:
        Z = self._expanded(values)
        Z -= self._mean
        Z /= self._scale
        return Z

    def _expanded(self, values: Values) -> Values:
        """A 0/1 column for each category, all 0 for one not seen before and all NaN for a gap."""
        X = values[:, self.variable_of_]
        if self._encoder is not None:
            is_indicator = self._is_category[self.variable_of_]
            indicators = self._encoder.transform(_whole(values[:, self._is_category]))
            X[:, is_indicator] = np.where(np.isnan(X)[:, is_indicator], np.nan, indicators)
        return np.ascontiguousarray(X)


def _whole(codes: Values) -> NDArray[np.int32]:
    return np.nan_to_num(codes, nan=-1).astype(np.int32)
