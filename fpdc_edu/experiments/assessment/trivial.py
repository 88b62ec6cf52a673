"""Clusters that say nothing new: a code for no answer, a few extreme rows, or one column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from sklearn.metrics.cluster import contingency_matrix
from sklearn.tree import DecisionTreeClassifier

from ...datasets.spread import skewed_columns
from ...messages import Message, Option, listed, named, quoted
from ...method.data import Array, Data, Labels
from ..tables import counted
from .table import MOST_ROWS, Table, values_as_read

_EXTREME = 4
"""In standard deviations of the other rows."""
_COPY, _NO_COPY = 0.95, 0.75
"""One column must tell this much of the clusters, and no other column that much."""


def trivial_answers(data: Data, table: Table, labels: Labels) -> tuple[Message, ...]:
    """A warning for each way in which these clusters are trivial."""
    coded = [*_coded_rows(data, table, labels)]
    explained = {k for clusters, _ in coded for k in clusters}
    odd_rows = (*(said for _, said in coded), *_extreme_rows(data, table, labels, explained))
    return odd_rows or tuple(_copied_column(data, table, labels))


def _coded_rows(data: Data, table: Table, labels: Labels) -> Iterator[tuple[list[int], Message]]:
    """Clusters of the rows that share one value, such as 99, far outside a column's others."""
    codes: dict[float, dict[str, Labels]] = {}
    for j in table.numeric:
        name = data.feature_names[j]
        values = values_as_read(data, name, data.X[:, j])
        for code in float(np.nanmin(values)), float(np.nanmax(values)):
            others = values[(values != code) & ~np.isnan(values)]
            if 2 * len(others) > len(values) and 0 < 3 * np.ptp(others) < abs(others - code).min():
                codes.setdefault(code, {})[name] = np.flatnonzero(values == code)
    for code, columns in codes.items():
        coded = labels[np.unique(np.concatenate(list(columns.values())))]
        mostly = np.bincount(coded, minlength=labels.max() + 1) > 0.8 * np.bincount(labels)
        if len(coded) > 1 and mostly.any():
            where = [name for name, rows in columns.items() if mostly[labels[rows]].any()]
            clusters = np.flatnonzero(mostly).tolist()
            fact = f"The rows of {named_clusters(clusters)} are set apart by the value {code:.15g}"
            cure = Option("na_values", [int(code) if code.is_integer() else code])
            advice = f"in {named(where, 3)}. If that is a code for no answer, use "
            yield clusters, Message(f"{fact} {advice}", cure, ".")


def _extreme_rows(data: Data, table: Table, labels: Labels, skip: set[int]) -> Iterator[Message]:
    sizes, n = np.bincount(labels), len(labels)
    few = (sizes <= max(3, 0.02 * n)) & (sizes < n / len(sizes) / 3)
    for k in np.flatnonzero(few & (sizes > 0)):
        rows, others = np.flatnonzero(labels == k), data.X[~few[labels]]
        away = abs(data.X[rows].mean(axis=0) - others.mean(axis=0))
        extreme = away > _EXTREME * others.std(axis=0) + data.resolution
        if k in skip or not extreme.any():
            continue
        j = int((away * extreme).argmax())
        name = quoted(data.feature_names[j])
        names = [_row_name(data, i) for i in rows.tolist()]
        who = f"Cluster {k} is only {counted(len(rows), 'row')} ({listed(names, most=3)})"
        if j not in table.numeric:
            yield Message(f"{who}, set apart by the rare category {name}. Merge it with another.")
            continue
        values = values_as_read(data, data.feature_names[j], data.X[:, j])
        values = np.where(np.isnan(values), np.nanmedian(values), values)
        value = values[rows][abs(values[rows] - np.median(values)).argmax()]
        cure: list[str | Option] = ["leave out what does not belong"]
        if skewed_columns(values[:, None]):
            cure = ["use ", Option("unskew", True)]
        yield Message(
            f"{who}, extreme in {name}: {_figure(value)} where the median is "
            f"{_figure(np.median(values))}. Check for a typing error. If there is none, ",
            *cure,
            ".",
        )


def _copied_column(data: Data, table: Table, labels: Labels) -> Iterator[Message]:
    sample, rows = table.sample(np.random.default_rng(0))
    X, labels = sample.X, labels[rows]
    K = len(np.unique(labels))
    if K < 2 or len(rows) < min(10 * K, MOST_ROWS):
        return
    right: dict[bytes, tuple[float, str]] = {}  # by contents: "port" and "town" may be one column
    for name, columns in table.categories.items():
        yes = X[:, columns] > X[:, columns].min(axis=0) + np.ptp(X[:, columns], axis=0) / 2
        _, first, level = np.unique(yes, axis=0, return_index=True, return_inverse=True)
        levels = first[level.ravel()]
        share = contingency_matrix(levels, labels).max(axis=1).sum() / len(X)
        right.setdefault(levels.tobytes(), (share, name))
    # A tree with K leaves cuts one column into K ranges. Only the likeliest columns are tried.
    for j in sorted(table.numeric, key=lambda j: -_between_share(X[:, j], labels))[:5]:
        ranks = np.unique(X[:, j], return_inverse=True)[1].reshape(-1, 1)
        tree = DecisionTreeClassifier(max_leaf_nodes=K, random_state=0).fit(ranks, labels)
        right.setdefault(ranks.tobytes(), (tree.score(ranks, labels), data.feature_names[j]))
    if len(right) < 2:
        return
    (best, name), (second, _) = sorted(right.values(), reverse=True)[:2]
    guessed = np.bincount(labels).max() / len(labels)  # by always naming the largest cluster
    if best - guessed >= _COPY * (1 - guessed) and second - guessed < _NO_COPY * (1 - guessed):
        spreads, cure = np.sort(X.var(axis=0)), list[str | Option]()
        if not table.categories and spreads[-1] > 10 * spreads[-2]:
            cure = [", or put the columns on one scale with ", Option("standardize", True)]
        yield Message(
            f"The clusters copy one column: {quoted(name)} alone gives the cluster of {best:.0%} "
            "of the rows. If it should not decide them, leave it out",
            *cure,
            ".",
        )


def named_clusters(numbers: Sequence[int]) -> str:
    return f"cluster{'s' * (len(numbers) > 1)} {listed(numbers, most=20)}"


def _between_share(column: Array, labels: Labels) -> float:
    centered = column - column.mean()
    between = (np.bincount(labels, centered) ** 2 / np.bincount(labels).clip(min=1)).sum()
    return float(between / (centered @ centered)) if centered.any() else 0.0


def _row_name(data: Data, row: int) -> str:
    return f"index {row}" if data.row_names is None else quoted(str(data.row_names[row]))


def _figure(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.3g}"
