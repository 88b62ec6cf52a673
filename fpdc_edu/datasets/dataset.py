"""A table of numbers, with its names and, if known, its true groups."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from fpdc_edu.datasets.tables.source import Source

_PREVIEW_ROWS = 5
_PREVIEW_COLUMNS = 8


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Data ready to cluster. The generators, estimators and figures all accept one.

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
    """The n × J table."""
    labels: NDArray[Any] | None
    """Each row's true group, if known. No method ever uses it."""
    feature_names: tuple[str, ...]
    name: str = "data"
    row_names: tuple[str, ...] | None = None
    _source: Source | None = None
    class_names: tuple[str, ...] | None = field(default=None, kw_only=True)
    """What the labels 0, 1, … stand for, where they are codes."""
    image_shape: tuple[int, int] | None = field(default=None, kw_only=True)
    """(height, width), if each row is a picture read line by line."""

    @property
    def notices(self) -> tuple[str, ...]:
        """What `read_table` left out, set aside or assumed, one sentence each."""
        return () if self._source is None else tuple(map(str, self._source.notices))

    @property
    def scale_warning(self) -> str | None:
        """Which columns would decide the distances by their scale alone; None if none would."""
        spread = _spreads(self.X)
        order = np.argsort(-spread)[: np.count_nonzero(spread)]
        variance = (spread[order] / spread.max()) ** 2
        for count in range(1, min(4, len(order))):
            share = variance[:count].sum() / variance.sum()
            if share >= 0.9 and variance[count - 1] >= 25 * variance[count]:
                names = " and ".join(repr(self.feature_names[j]) for j in order[:count])
                return (
                    f"{names} {'holds' if count == 1 else 'hold'} {share:.0%} of the variance, "
                    "so the other columns will hardly count"
                )
        return None

    def standardized(self) -> Dataset:
        """A copy whose columns have mean 0 and standard deviation 1; constant ones become 0."""
        spread = _spreads(self.X)
        scale = np.where(spread > 0, spread, np.inf)
        return replace(self, X=(self.X - self.X.mean(axis=0)) / scale)

    def __repr__(self) -> str:
        return "\n".join([self._headline(), *self.notices])

    def _repr_html_(self) -> str:
        notes = list(self.notices)
        if warning := self.scale_warning:
            notes.append(f"{warning}; .standardized() gives every column the same scale.")
        # The two classes stop MathJax from typesetting a name with dollar signs in it.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<p><strong>{escape(self._headline())}</strong></p>{self._preview()}"
            + (f"<ul>{_tagged('li', notes)}</ul>" if notes else "")
            + "</div>"
        )

    def _headline(self) -> str:
        n, J = self.X.shape
        groups = "" if self.labels is None else f", {len(set(self.labels.tolist()))} known groups"
        return f"Dataset {self.name!r}: {n} rows × {J} variable{'s' * (J != 1)}{groups}"

    def _preview(self) -> str:
        n, J = self.X.shape
        more = ["…"] * (J > _PREVIEW_COLUMNS)
        header = ["", *self.feature_names[:_PREVIEW_COLUMNS], *more]
        header += ["known group"] * (self.labels is not None)
        rows = []
        for i, values in enumerate(self.X[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]):
            name = i if self.row_names is None else self.row_names[i]
            label = [] if self.labels is None else [self.labels[i]]
            numbers = [
                f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:g}" for value in values
            ]
            rows.append(_tagged("th", [name]) + _tagged("td", [*numbers, *more, *label]))
        if n > _PREVIEW_ROWS:
            rows.append(_tagged("td", ["⋮"] * len(header)))
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return (
            '<table style="border-spacing: 1em 0">'
            f"<thead><tr>{_tagged('th', header)}</tr></thead><tbody>{body}</tbody></table>"
        )


def _spreads(X: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each column's standard deviation: exactly 0 if it is constant, and safe from overflow."""
    extent = np.ptp(X, axis=0)
    spreads: NDArray[np.float64] = extent * (X / np.where(extent > 0, extent, np.inf)).std(axis=0)
    return spreads


def _tagged(tag: str, items: Iterable[object]) -> str:
    return "".join(f"<{tag}>{escape(str(item))}</{tag}>" for item in items)
