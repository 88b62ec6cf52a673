"""The coding of categories and gaps, as a step for a scikit-learn Pipeline."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from fpdc_edu.datasets.coding import Coding
from fpdc_edu.datasets.dataset import Dataset
from fpdc_edu.datasets.tables.layout import distinct_names
from fpdc_edu.datasets.tables.matching import frame_columns, original_of, with_coding
from fpdc_edu.datasets.tables.messages import warn
from fpdc_edu.datasets.tables.reader import checked_categories
from fpdc_edu.datasets.tables.selection import Names, choose_features, features_like


class TableCoder(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Code categories, standardise numbers and fill gaps, as `read_table` does, keeping every row.

    It takes a data frame or a Dataset. Names, IDs, dates and free text are set aside. A category
    that `fit` did not see counts as none of those that it did.

    Parameters
    ----------
    categories : bool or list of str
        As in `read_table`: a list adds columns of numeric codes.

    Attributes
    ----------
    notices_ : tuple of str
        What was set aside.

    Examples
    --------
    >>> import pandas as pd
    >>> pets = pd.DataFrame({"pet": ["cat", "cat", "dog", "dog"], "kg": [3, 5, 20, 32]})
    >>> coder = TableCoder().fit(pets)
    >>> coder.get_feature_names_out().tolist()
    ['pet = cat', 'pet = dog', 'kg']
    >>> coder.transform(pd.DataFrame({"pet": ["Dog", "emu"], "kg": [15, 15]})).round(2).tolist()
    [[-0.71, 0.71, 0.0], [-0.71, -0.71, 0.0]]
    """

    def __init__(self, categories: bool | Names = True) -> None:
        self.categories = categories

    def fit(self, X: Any, y: Any = None) -> Self:
        """Learn the categories, their shares and the scales. `y` is ignored."""
        categories = checked_categories(self.categories)
        columns, only = frame_columns(X), None
        if isinstance(X, Dataset):  # Its variables have been chosen already.
            only = [column.name for column in columns]
            if categories is True:
                categories = list(X._as_read().categories)
        features, notices = choose_features(columns, None, only, (), (), categories)
        warn(notices, stacklevel=2)
        self.notices_ = tuple(map(str, notices))
        self._fitted = with_coding(original_of(features, slice(None))).of_rows(np.arange(0))
        self.n_features_in_ = X.shape[1] if isinstance(X, Dataset) else len(columns)
        self._names_in = [column.name for column in columns]
        return self

    def transform(self, X: Any) -> NDArray[np.float64]:
        """The rows as numbers, a column for each of `get_feature_names_out()`."""
        coding = self._coding()
        by_place = not isinstance(X, Dataset) and not hasattr(X, "columns")
        columns = frame_columns(X, self._names_in if by_place else self._fitted.names)
        table = original_of(features_like(columns, self._fitted), slice(None))
        return coding.scaled(table.values)

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """Such as "island = Dream" and "body mass"."""
        return np.array(distinct_names(self._coding().names), dtype=object)

    def _coding(self) -> Coding:
        check_is_fitted(self)
        assert self._fitted.coding is not None
        return self._fitted.coding

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        return tags
