"""The known classes by their names, and which of them each cluster has found."""

from __future__ import annotations

from collections import Counter
from numbers import Integral
from typing import Any

import numpy as np

from ..method.data import Data, Labels

ARBITRARY = "a cluster's number is arbitrary"


def label_name(data: Data, label: Any) -> str | None:
    """What a known label stands for; None if it is a bare number."""
    names = data.class_names or ()
    if isinstance(label, Integral) and 0 <= int(label) < len(names):
        return names[int(label)]
    return label if isinstance(label, str) else None


def class_name(data: Data, row: int) -> str | None:
    """The name of a row's known class, if it has one."""
    return None if data.known_labels is None else label_name(data, data.known_labels[row])


def makeup(data: Data, clusters: Labels, K: int, rows: Labels | None = None) -> list[str]:
    """For each cluster, "mostly setosa", "mixed" or "empty". No list if classes are not named."""
    if data.known_labels is None or class_name(data, 0) is None:
        return []
    known = np.asarray(data.known_labels, object)[slice(None) if rows is None else rows]
    whole = len(known) == len(data.X)
    return [_makeup(data, known[clusters == k].tolist(), whole) for k in range(K)]


def _makeup(data: Data, members: list[Any], whole: bool) -> str:
    if not members:
        return "empty"
    label, count = Counter(members).most_common(1)[0]
    if 2 * count <= len(members):
        return "mixed"
    how_many = "only" if whole and count == len(members) else "mostly"
    return f"{how_many} {label_name(data, label) or label}"
