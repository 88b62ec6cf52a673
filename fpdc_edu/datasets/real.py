"""Real, labelled data. It ships in this package or in scikit-learn, so nothing is downloaded."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from importlib.resources import files

import numpy as np

from .dataset import Dataset
from .original import Original

_CLASS_NAMES = {
    "iris": ("setosa", "versicolor", "virginica"),
    "wine": ("cultivar A", "cultivar B", "cultivar C"),
    "digits": tuple(f"digit {digit}" for digit in range(10)),
}


def iris() -> Dataset:
    """Anderson's irises, as Fisher published them: 150 flowers of 3 species, in centimetres.

    Returns
    -------
    Dataset
        150 × 4, with the species as labels.

    Examples
    --------
    >>> iris().class_names
    ('setosa', 'versicolor', 'virginica')
    """
    return _load("iris")


def wine() -> Dataset:
    """Forina's wines: 178 of 3 cultivars, 13 measurements in very different units.

    Use `wine().standardized()`, or proline alone decides the clusters.

    Returns
    -------
    Dataset
        178 × 13, with the cultivars as labels.

    Examples
    --------
    >>> wine().scale_warning
    "'proline' holds 100% of the variance, so the other columns will hardly count"
    """
    return _load("wine")


def digits(classes: Iterable[int] = range(5)) -> Dataset:
    """Alpaydin and Kaynak's handwritten digits, 8 × 8 pixels each.

    Parameters
    ----------
    classes : list of int
        The digits to keep. By default 0 to 4, of which there are 901.

    Returns
    -------
    Dataset
        A row of 64 grey levels for each picture, with the digits as labels.

    Examples
    --------
    >>> digits([3, 8]).shape
    (357, 64)
    """
    wanted = list(classes) if isinstance(classes, Iterable) else []
    if not wanted or not set(wanted) <= set(range(10)):
        raise ValueError(f"classes must list digits from 0 to 9, as in [3, 8]; got {classes!r}.")
    return _load("digits", wanted)


def zoo() -> Dataset:
    """Forsyth's zoo: 101 animals of 7 types, by 15 yes-or-no questions and the number of legs.

    From Forsyth, R. (1990), Zoo, UCI Machine Learning Repository, doi:10.24432/C5R59V, under the
    licence CC BY 4.0.

    Returns
    -------
    Dataset
        All 16 variables coded as categories, in 36 columns, with the types as labels.

    Examples
    --------
    >>> zoo().feature_names[:3]
    ('hair = no', 'hair = yes', 'feathers = no')
    """
    import pandas as pd

    from .source import Source

    with files(__package__).joinpath("files", "zoo.csv").open("rb") as file:
        cells = pd.read_csv(file, dtype=object)
    answers = cells.drop(columns=["name", "type"]).astype("category")
    table = Original(
        tuple(answers.columns),
        np.column_stack([answers[name].cat.codes for name in answers]).astype(float),
        {name: tuple(answers[name].cat.categories) for name in answers.columns},
    )
    X = (fitted := table.unfitted()).fit_transform(table.values)
    return Dataset(
        X,
        cells["type"].to_numpy(str),
        tuple(fitted.names_),
        "zoo",
        tuple(cells["name"]),
        Source(None, cells, {}, ",", ".", ()),
        original=replace(table, preprocessing=fitted),
    )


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
