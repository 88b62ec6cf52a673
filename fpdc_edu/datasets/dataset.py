"""A table of numbers, with its names and, if known, its true groups."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from fpdc_edu.datasets.markup import html_table, tagged, untypeset
from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.spread import spreads
from fpdc_edu.messages import Advice, Either, Message, Option, Spelling, worded
from fpdc_edu.method.validation import numbered_names

if TYPE_CHECKING:
    from fpdc_edu.datasets.profiles import Profiles
    from fpdc_edu.datasets.source import Source

_PREVIEW_ROWS = 5
_PREVIEW_COLUMNS = 8


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Data ready to cluster. The generators, estimators and figures all accept one.

    To NumPy and scikit-learn it is the array `X`, so it can go into a Pipeline or a grid search.
    `data[rows]` is a Dataset of those rows, with their names and labels.

    Parameters
    ----------
    X : array, n × J
        The numbers that are clustered.
    labels : array of n, or None
        Each row's true group, if known. No method ever uses it.
    feature_names : tuple of str
        A name for each column.
    name : str
        What to call the data.
    row_names : tuple of str, optional
        A name for each row.
    _source : Source, optional
        The file's own rows, which `read_table` keeps for `write_results`.
    class_names : tuple of str, optional
        What the labels 0, 1, … stand for, where they are codes.
    image_shape : (int, int), optional
        The height and width, if each row is a picture read line by line.
    original : Original, optional
        The table in its own units and words, with the fitted preprocessing that turns it into `X`.
        `read_table` and `standardized` set it.

    Attributes
    ----------
    shape : (int, int)
        That of `X`.
    notices : tuple of str
        What `read_table` left out, set aside or assumed, one sentence each.
    scale_warning : str or None
        Which columns would decide the distances by their scale alone.

    Examples
    --------
    >>> people = np.array([[31.0, 52000.0], [45.0, 18000.0], [27.0, 34000.0]])
    >>> data = Dataset(people, None, ("age", "income"))
    >>> data.scale_warning
    "'income' holds 100% of the variance, so the other columns will hardly count"
    >>> data.standardized().scale_warning is None
    True
    """

    X: NDArray[np.float64]
    labels: NDArray[Any] | None
    feature_names: tuple[str, ...]
    name: str = "data"
    row_names: tuple[str, ...] | None = None
    _source: Source | None = None
    class_names: tuple[str, ...] | None = field(default=None, kw_only=True)
    image_shape: tuple[int, int] | None = field(default=None, kw_only=True)
    original: Original | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        # No error, since replace(digits, X=fewer_columns) has always been allowed.
        if self.image_shape and (pixels := math.prod(self.image_shape)) != self.X.shape[1]:
            warnings.warn(
                f"image_shape={self.image_shape} needs {pixels} variables, but X has "
                f"{self.X.shape[1]}, so the rows will not be drawn as pictures.",
                stacklevel=3,
            )
            object.__setattr__(self, "image_shape", None)

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and columns of `X`."""
        return self.X.shape

    def __len__(self) -> int:
        return len(self.X)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        # A copy unless refused: a step such as StandardScaler(copy=False) writes on what it gets.
        return np.array(self.X, dtype=dtype, copy=copy is not False)

    def __getitem__(self, key: Any) -> Any:
        """Several whole rows as a Dataset; anything else as from the array `X`."""
        if isinstance(key, tuple) and key[1:] and key[1] is Ellipsis:
            key = key[0]
        if isinstance(key, tuple) or np.ndim(rows := np.arange(len(self))[key]) != 1:
            return self.X[key]
        return replace(
            self,
            X=self.X[rows],
            labels=None if self.labels is None else np.asarray(self.labels)[rows],
            row_names=self.row_names and tuple(self.row_names[i] for i in rows),
            _source=self._source and self._source.of_rows(rows, len(self)),
            original=self._as_read().of_rows(rows) if self.original else None,
        )

    @property
    def notices(self) -> tuple[str, ...]:
        """What `read_table` left out, set aside or assumed, one sentence each."""
        return () if self._source is None else tuple(map(str, self._source.notices))

    @property
    def scale_warning(self) -> str | None:
        """Which columns would decide the distances by their scale alone; None if none would."""
        return self._dominant()[0]

    def _dominant(self) -> tuple[str | None, list[str]]:
        if self._as_read().categories:
            return None, []
        spread = spreads(np.asfortranarray(self.X))
        order = np.argsort(-spread)[: np.count_nonzero(spread)]
        variance = (spread[order] / spread.max()) ** 2
        for count in range(1, min(4, len(order))):
            share = variance[:count].sum() / variance.sum()
            if share >= 0.9 and variance[count - 1] >= 25 * variance[count]:
                names = [self.feature_names[j] for j in order[:count]]
                fact = f"{' and '.join(map(repr, names))} hold{'s' * (count == 1)} {share:.0%}"
                return f"{fact} of the variance, so the other columns will hardly count", names
        return None, []

    def _messages(self) -> list[Message]:
        """The notices, and what to do about a column that dominates."""
        notices = list(self._source.notices) if self._source else []
        # A code for a gap or a long tail is the cause, and standardising would only hide it.
        if any(notice.advises("na_values", "unskew") for notice in notices):
            return notices
        fact, names = self._dominant()
        if fact is None:
            return notices
        cures: list[str | Option] = [
            Advice("standardize", True),
            " to give every column the same scale",
        ]
        if self._source:
            doubt = "it is a code or a total" if len(names) == 1 else "they are codes or totals"
            cures += [", or ", Advice("drop", names), f" if {doubt} and no measurement"]
        return [*notices, Message(fact, "; ", *cures, ".", warns=True)]

    def standardized(self) -> Dataset:
        """Give each column mean 0 and standard deviation 1. A constant column becomes 0.

        A table with categories stays as it is: their coding has already set every scale.

        Returns
        -------
        Dataset
            A copy that remembers the scaling, so that a model of it scales new rows alike.

        Examples
        --------
        >>> Dataset(np.array([[150.0], [170.0]]), None, ("height",)).standardized().X.tolist()
        [[-1.0], [1.0]]
        """
        table = self._as_read()
        if table.categories:
            return replace(self, X=self.X.copy())
        so_far = table.preprocessing
        if so_far is None or len(table.names) != self.X.shape[1]:
            J = self.X.shape[1]  # A Dataset made by hand need not name its columns.
            names = self.feature_names if len(self.feature_names) == J else numbered_names(J)
            table = Original(names, self.X, na_values=table.na_values)
            so_far = table.unfitted().fit(self.X)
        fitted, X = so_far.then_standardized(self.X)
        return replace(self, X=X, original=replace(table, preprocessing=fitted))

    def profiles(self, clusters: Any = None) -> Profiles:
        """Describe each cluster by its means and commonest categories, in the original units.

        Parameters
        ----------
        clusters : a fitted model, a state, or a label for each row
            A model predicts these rows. By default, the known groups.

        Returns
        -------
        Profiles
            It prints as a table, and holds `sizes`, `means`, `shares` and `separation`.

        Examples
        --------
        >>> data = Dataset(np.array([[150.0], [160.0], [185.0]]), None, ("height",))
        >>> data.standardized().profiles([0, 0, 1])
        cluster    0    1  all
        rows       2    1    3
        height   155  185  165
        """
        from fpdc_edu.datasets.profiles import predicted, profiles_of  # needs pandas

        if hasattr(clusters, "fit"):
            clusters = predicted(clusters, self, self._as_read())
        return profiles_of(self._as_read(), self.labels if clusters is None else clusters)

    def _as_read(self) -> Original:
        """`original`, unless there is none or `X` has been replaced by other rows."""
        if self.original is not None and len(self.original.values) == len(self.X):
            return self.original
        return Original(self.feature_names, self.X)

    def __repr__(self) -> str:
        return "\n".join([self._headline(), *self.notices])

    def _repr_html_(self) -> str:
        return self._html(_after_reading)

    def _html(self, spell: Spelling) -> str:
        notes = [worded(message, spell) for message in self._messages()]
        headline = f"<p>{tagged('strong', [self._headline()])}</p>"
        listing = f"<ul>{tagged('li', notes)}</ul>" if notes else ""
        return untypeset(headline + self._preview() + listing)

    def _headline(self) -> str:
        groups = "" if self.labels is None else f", {len(set(self.labels.tolist()))} known groups"
        return f"Dataset {self.name!r}: {len(self)} rows × {self._variables()}{groups}"

    def _variables(self) -> str:
        table, J = self._as_read(), self.X.shape[1]
        count = len(table.names) if table.categories else J
        return f"{count} variable{'s' * (count != 1)}" + f" in {J} columns" * bool(table.categories)

    def _preview(self) -> str:
        """The first rows. Categories are shown as words, and not as the numbers that code them."""
        table = self._as_read()
        if not table.categories:
            table = Original(self.feature_names, self.X)
        more = ["…"] * (len(table.names) > _PREVIEW_COLUMNS)
        header = ["", *table.names[:_PREVIEW_COLUMNS], *more]
        header += ["known group"] * (self.labels is not None)
        rows: list[list[object]] = []
        for i, values in enumerate(table.values[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]):
            name = i if self.row_names is None else self.row_names[i]
            label = [] if self.labels is None else [self.labels[i]]
            cells = map(_written, values, map(table.categories.get, table.names))
            rows.append([name, *cells, *more, *label])
        if len(self) > _PREVIEW_ROWS:
            rows.append(["⋮"] * len(header))
        return html_table(header, rows)


def _written(value: float, categories: tuple[str, ...] | None) -> str:
    if np.isnan(value):
        return "(filled)"
    if categories:
        return categories[int(value)]
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:g}"


def _after_reading(part: Option | Either) -> str | None:
    is_scaling = isinstance(part, Option) and part.name == "standardize"
    return "call .standardized()" if is_scaling else None
