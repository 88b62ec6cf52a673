"""The reader's preprocessing, as a step for a scikit-learn Pipeline."""

from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_array, check_is_fitted

from fpdc_edu.datasets import Dataset
from fpdc_edu.tables import advice, selection
from fpdc_edu.tables.errors import warn
from fpdc_edu.tables.frames import is_frame
from fpdc_edu.tables.new_rows import columns_of
from fpdc_edu.tables.reader import preprocess
from fpdc_edu.tables.selection import Names, NaValues
from fpdc_edu.tables.table import distinct_names


class TableCoder(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Code categories, standardise numbers and fill gaps, as `read_table` does, keeping every row.

    It takes a data frame, a Dataset or an array. Names, IDs, dates and free text are set aside.
    A category that `fit` did not see counts as none of those that it did.

    Parameters
    ----------
    categories : bool or list of str
        As in `read_table`: a list adds columns of numeric codes.
    na_values : list or dict, optional
        More numbers or words that stand for a gap.
    unskew : bool
        Put the strongly skewed columns on a log scale first.

    Attributes
    ----------
    notices_ : tuple of str
        What was set aside, and what could mislead.
    n_features_in_ : int
        The number of columns that `fit` was given.
    feature_names_in_ : array of str
        Their names, if they had names.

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

    na_values, unskew = None, False  # for coders that were stored before they had these

    def __init__(
        self, categories: bool | Names = True, *, na_values: NaValues = None, unskew: bool = False
    ) -> None:
        self.categories, self.na_values, self.unskew = categories, na_values, unskew

    def fit(self, X: Any, y: Any = None) -> Self:
        """Learn the categories, their shares and the scales.

        Parameters
        ----------
        X : DataFrame, Dataset or array
            The table.
        y : None
            Ignored.

        Returns
        -------
        self
            The coder, fitted.
        """
        categories, only = selection.checked_categories(self.categories), None
        names = _names(X)
        columns = columns_of(X if names else _numbered(X))
        self._names_in = [column.name for column in columns][-len(names) :]
        if isinstance(X, Dataset):  # Its variables have been chosen already.
            only = names
            categories = list(X._as_read().categories) if categories is True else categories
        codes = selection.gap_codes(columns, self.na_values)
        columns = [column.without(codes.get(column.name, ())) for column in columns]
        features, notices = selection.choose_features(columns, None, only, (), (), categories)
        notices += advice.doubts([] if only else features, has_label=False)
        notices += advice.no_answers([c for c in features if not c.as_categories], codes)
        warn(notices, stacklevel=2)
        values = selection.values_of(features)
        data = preprocess(features, values, codes, standardize=True, unskew=self.unskew)
        self._fitted = data._as_read().of_rows(np.arange(0))
        self.notices_, self.n_features_in_ = tuple(map(str, notices)), len(self._names_in)
        self.__dict__.pop("feature_names_in_", None)
        if names:
            self.feature_names_in_ = np.array(names, dtype=object)
        return self

    def transform(self, X: Any) -> NDArray[np.float64]:
        """Code rows as the fitted ones were.

        Parameters
        ----------
        X : DataFrame, Dataset or array
            Its columns are found by name, if they have names.

        Returns
        -------
        array
            A column for each of `get_feature_names_out()`.
        """
        check_is_fitted(self)
        if not _names(X):
            if (width := (X := _numbered(X)).shape[1]) != len(self._names_in):
                expected = f"{len(self._names_in)} features as input"
                raise ValueError(f"X has {width} features, but TableCoder is expecting {expected}.")
            X = X.set_axis(self._names_in, axis=1)
        features = selection.features_like(columns_of(X, self._fitted.names), self._fitted)
        assert self._fitted.preprocessing is not None
        return self._fitted.preprocessing.transform(selection.values_of(features))

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """Name the columns that `transform` gives.

        Parameters
        ----------
        input_features : list of str, optional
            Names for the columns of an array. By default x0, x1 and so on.

        Returns
        -------
        array of str
            Such as "island = Dream" and "mass".
        """
        input_features = OneToOneFeatureMixin.get_feature_names_out(self, input_features)
        fitted = self._fitted.preprocessing
        assert fitted is not None
        given = dict(zip(self._names_in, input_features, strict=True))
        variables = (fitted.names[j] for j in fitted.variable_of_)
        pairs = zip(variables, fitted.names_, strict=True)
        names = (f"{given.get(old, old)}{name.removeprefix(old)}" for old, name in pairs)
        return np.array(distinct_names(names), dtype=object)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "_fitted" in state and "unskew" not in state:  # as the second release stored it
            self.feature_names_in_ = np.array(self._names_in, dtype=object)
            state["_fitted"].preprocessing.keep_weighed()

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        return tags


def _names(X: Any) -> list[str]:
    """As in scikit-learn, columns have names only if all of them are text."""
    names = X._as_read().names if isinstance(X, Dataset) else X.columns if is_frame(X) else ()
    return list(names) if all(isinstance(name, str) for name in names) else []


def _numbered(X: Any) -> pd.DataFrame:
    if isinstance(X, pd.DataFrame):
        return X
    cells = np.array(X, dtype=object) if isinstance(X, list) else X
    frame = pd.DataFrame(check_array(cells, dtype=None, ensure_all_finite=False))
    return frame.set_axis([f"x{j + 1}" for j in range(frame.shape[1])], axis=1)
