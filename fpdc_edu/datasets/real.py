"""Real, labelled data. It ships inside scikit-learn, so nothing is downloaded."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .dataset import Dataset

_CLASS_NAMES = {
    "iris": ("setosa", "versicolor", "virginica"),
    "wine": ("cultivar A", "cultivar B", "cultivar C"),
    "digits": tuple(f"digit {digit}" for digit in range(10)),
}


def iris() -> Dataset:
    """Anderson's irises, as Fisher published them: 150 flowers of 3 species, in centimetres."""
    return _load("iris")


def wine() -> Dataset:
    """Forina's wines: 178 of 3 cultivars, 13 measurements in very different units.

    Use `wine().standardized()`, or proline alone decides the clusters.
    """
    return _load("wine")


def digits(classes: Iterable[int] = range(5)) -> Dataset:
    """Alpaydin and Kaynak's handwritten digits, 8 × 8 pixels each: by default the 901 of 0–4."""
    wanted = list(classes) if isinstance(classes, Iterable) else []
    if not wanted or not set(wanted) <= set(range(10)):
        raise ValueError(f"classes must list digits from 0 to 9, as in [3, 8]; got {classes!r}.")
    return _load("digits", wanted)


def _load(name: str, classes: list[int] | None = None) -> Dataset:
    import sklearn.datasets

    bunch = getattr(sklearn.datasets, f"load_{name}")()
    rows = slice(None) if classes is None else np.isin(bunch.target, classes)
    return Dataset(
        bunch.data[rows],
        bunch.target[rows],
        tuple(bunch.feature_names),
        name,
        class_names=_CLASS_NAMES[name],
        image_shape=(8, 8) if name == "digits" else None,
    )
