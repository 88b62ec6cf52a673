"""What each cluster is like, in the table's own units and words."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fpdc_edu.datasets.markup import html_table, untypeset
from fpdc_edu.datasets.original import Original

EVERYONE = "all"
_MOST_VARIABLES = 20
_MOST_CLUSTERS = 1000
_LINE_WIDTH, _NAME_WIDTH = 100, 24


class Profiles:
    """Each cluster's means and its shares of each category. Gaps are not counted, filled or not.

    Attributes
    ----------
    sizes : Series
        The number of rows in each cluster, and in "all".
    means : DataFrame
        A row for each numeric variable; a column for each cluster, and one for "all".
    shares : DataFrame
        The same, with a row for each (variable, category).
    separation : Series
        For each variable, the share of its variation that lies between the clusters, from 0 to 1.
    """

    def __init__(self, table: Original, codes: NDArray[np.intp], names: Sequence[object]) -> None:
        self._table = table
        columns = pd.Index([*names, EVERYONE], dtype=object)
        K = len(names)
        self.sizes = pd.Series([*np.bincount(codes, minlength=K), len(codes)], columns, name="rows")

        is_number = np.array([name not in table.categories for name in table.names])
        numeric = [name for name in table.names if name not in table.categories]
        means, self._spreads, separation = _numbers(table.values[:, is_number], codes, K)
        self.means = pd.DataFrame(means, numeric, columns)
        separations = dict(zip(numeric, separation, strict=True))

        shares, pairs = [np.empty((0, K + 1))], []
        for j in np.flatnonzero(~is_number).tolist():
            name = table.names[j]
            words = table.categories[name]
            share, separations[name] = _categories(table.values[:, j], len(words), codes, K)
            shares.append(share)
            pairs += [(name, word) for word in words]
        index = pd.MultiIndex.from_tuples(pairs, names=["variable", "category"])
        self.shares = pd.DataFrame(np.vstack(shares), index, columns)
        self.separation = pd.Series([separations[name] for name in table.names], table.names)

    def telling(self, most: int) -> list[str]:
        """The variables that best separate the clusters, in the table's order."""
        best = np.argsort(-self.separation.to_numpy(), stable=True)[:most]
        return [self._table.names[j] for j in np.sort(best)]

    def spread(self, name: str) -> float:
        """A numeric variable's standard deviation over all the rows."""
        return float(self._spreads[self.means.index.get_loc(name)])

    def written_means(self, name: str) -> list[str]:
        """With as many decimals as the variable's spread calls for."""
        means = self.means.loc[name].to_numpy(dtype=float)
        scale = self.spread(name) or abs(np.nan_to_num(means[-1])) or 100
        decimals = max(0, 1 - int(np.floor(np.log10(scale))))
        form = f"z,.{decimals}f" if decimals < 7 and scale < 1e12 else ".3g"
        return ["-" if np.isnan(mean) else format(mean, form) for mean in means]

    def lines(self, most: int = _MOST_VARIABLES) -> list[str]:
        """The table as text, folded so that it fits a terminal."""
        rows = [[_cut(row[0]), *map(_cut, row[1:])] for row in self._rows(most)]
        names, *columns = ([*column] for column in zip(*rows, strict=True))
        start = [name.ljust(max(map(len, names))) for name in names]
        blocks = [start]
        for column in columns:
            width = max(map(len, column)) + 2
            if len(blocks[-1][0]) + width > _LINE_WIDTH:
                blocks.append(start)
            blocks[-1] = [a + b.rjust(width) for a, b in zip(blocks[-1], column, strict=True)]
        lines = [line.rstrip() for block in blocks for line in ["", *filter(str.strip, block)]]
        return [*lines[1:], *filter(None, [self._footnote(most)])]

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def _repr_html_(self) -> str:
        header, *rows = self._rows(_MOST_VARIABLES)
        note = self._footnote(_MOST_VARIABLES)
        return untypeset(html_table(header, rows) + (f"<p>{note}</p>" if note else ""))

    def _rows(self, most: int) -> list[list[str]]:
        rows = [["cluster", *map(str, self.sizes.index)], ["rows", *map("{:,}".format, self.sizes)]]
        for name in self.telling(most):
            if name not in self._table.categories:
                rows.append([name, *self.written_means(name)])
                continue
            shares = self.shares.loc[[name]].to_numpy()
            cells = [_commonest(self._table.categories[name], column) for column in shares.T]
            first, second = zip(*cells, strict=True)
            rows += [[name, *first], ["", *second]][: 1 + any(second)]
        return rows

    def _footnote(self, most: int) -> str:
        J = len(self._table.names)
        return f"Showing the {most} of {J:,} variables that best separate the clusters." * (
            most < J
        )


def predicted(model: Any, rows: Any, table: Original) -> Any:
    """The cluster that a fitted estimator or Pipeline gives each of these rows."""
    last = model[-1] if hasattr(model, "steps") else model
    if not hasattr(last, "labels_") and not hasattr(last, "n_features_in_"):
        raise ValueError(f"This {type(last).__name__} has no labels yet: call fit first.")
    fitted = getattr(last, "labels_", ())
    if not hasattr(model, "predict"):
        return fitted
    if len(fitted) != len(rows) or getattr(model, "_table", None) is not None:
        return model.predict(rows)

    # A model of bare numbers may have been fitted on these very rows, in other units or as scores.
    # Then its own labels separate them far better than its predictions do.
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            labels = model.predict(rows)
    except ValueError:
        return fitted
    if np.array_equal(labels, fitted):
        return labels
    new, old = (profiles_of(table, each).separation.sum() for each in (labels, fitted))
    if old > 1.1 * new:
        return fitted
    if new < 1.1 * old:
        warnings.warn(
            "These rows were predicted. If they are the rows that the model was fitted on, but in "
            "other units, pass model.labels_ instead of the model.",
            stacklevel=3,
        )
    return labels


def profiles_of(table: Original, clusters: Any) -> Profiles:
    """From a label or a row of probabilities for each row, or from a state."""
    labels = np.asarray(getattr(clusters, "labels", clusters))
    if labels.ndim == 2:
        labels = labels.argmax(axis=1)
    if labels.shape != (len(table.values),):
        raise ValueError(
            f"clusters must give a cluster for each of the {len(table.values)} rows: pass a fitted "
            "model, a state, or labels such as model.predict(data)."
        )
    names, codes = np.unique(labels.astype(str) if labels.dtype == object else labels, False, True)
    if len(names) > _MOST_CLUSTERS:
        raise ValueError(f"There are {len(names):,} different labels: is that a measurement?")
    return Profiles(table, codes, names.tolist())


def _numbers(
    values: NDArray[np.float64], codes: NDArray[np.intp], K: int
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    """The means (J × K + 1), the standard deviations, and the correlation ratios η²."""
    size = np.fmax.reduce(np.abs(values), initial=1e-300)  # so that no square overflows
    frame = pd.DataFrame(values / size)
    groups = frame.groupby(codes)
    means, counts = (part.reindex(range(K)) for part in (groups.mean(), groups.count()))
    variance = frame.var(ddof=0)
    between = (counts * (means - frame.mean()) ** 2).sum() / frame.count()
    return (
        (np.vstack([means, frame.mean()]) * size).T,
        np.sqrt(variance.fillna(0).to_numpy()) * size,
        (between / variance.where(variance > 0)).fillna(0).to_numpy(),
    )


def _categories(
    values: NDArray[np.float64], n_categories: int, codes: NDArray[np.intp], K: int
) -> tuple[NDArray[np.float64], float]:
    """The shares (categories × K + 1), and Goodman and Kruskal's τ, which is η² for categories."""
    known = ~np.isnan(values)
    counts = np.zeros((n_categories, K))
    np.add.at(counts, (values[known].astype(int), codes[known]), 1)
    counts = np.column_stack([counts, counts.sum(axis=1)])
    totals = counts.sum(axis=0)
    shares = counts / np.where(totals > 0, totals, np.nan)
    variation = totals * (1 - np.nansum(shares**2, axis=0))
    return shares, float(1 - variation[:-1].sum() / variation[-1]) if variation[-1] else 0.0


def _commonest(words: Sequence[str], shares: NDArray[np.float64]) -> tuple[str, str]:
    """The commonest category and, if it is no clear winner among several, the next."""
    if np.isnan(shares).all():
        return "-", ""
    order = np.argsort(-shares, stable=True)
    first, second = [*(f"{_cut(words[c], 19)} {shares[c]:.0%}" for c in order[:2]), ""][:2]
    return first, second if len(words) > 2 and shares[order[0]] < 2 / 3 else ""


def _cut(text: str, width: int = _NAME_WIDTH) -> str:
    """Questions often begin alike, so it is the middle that goes."""
    half = (width - 3) // 2
    return text if len(text) <= width else f"{text[: width - 3 - half]}...{text[-half:]}"
