"""Checks on arguments. Each error names the argument and the cure."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ..arrays import Array, read_only
from ..data import Data

RandomState: TypeAlias = int | np.random.Generator | np.random.RandomState | None
Choice = TypeVar("Choice", bound=str)

# Squared distances, their reciprocals and their sums must all fit a float.
_LARGEST, _SMALLEST = 1e120, 1e-120


def as_data(X: Any) -> Data:
    """A checked, private copy of an array, a DataFrame or a Dataset."""
    if isinstance(X, Data):
        return X
    names = rows = labels = class_names = image_shape = None
    if hasattr(X, "columns"):
        names = X.columns
        rows = None if getattr(X.index, "dtype", np.dtype(int)).kind in "iu" else X.index
    elif hasattr(X, "feature_names") and hasattr(X, "X"):
        class_names, image_shape = X.class_names, X.image_shape
        X, names, rows, labels = X.X, X.feature_names, X.row_names, X.labels
    values = check_table(X, "X", None if names is None else list(names))
    low, high = values.min(axis=0), values.max(axis=0)
    if 0 < (high - low).max() < _SMALLEST:
        raise ValueError(f"X varies by less than {_SMALLEST:g}, too little to square: rescale it.")
    if names is None:
        names = [f"x{j + 1}" for j in range(values.shape[1])]
    return Data(
        read_only(values),
        read_only(values.mean(axis=0).clip(low, high)),  # exact for a constant column
        tuple(map(str, names)),
        None if rows is None else tuple(map(str, rows)),
        None if labels is None else tuple(np.asarray(labels).tolist()),
        class_names,
        image_shape,
    )


def check_table(table: Any, argument: str, names: Sequence[Any] | None = None) -> Array:
    """A copy of `table` as a two-way array of finite floats."""
    if hasattr(table, "toarray"):
        raise ValueError(f"{argument} is a sparse matrix: pass {argument}.toarray().")
    if isinstance(table, str) or hasattr(table, "__fspath__"):
        raise ValueError(f"{argument} is text, not a table. To read a file, use fe.read_table.")
    try:
        values = np.asarray(table)
    except ValueError:
        raise ValueError(f"{argument} has rows of different lengths: make them equal.") from None
    if values.size == 0:
        raise ValueError(f"{argument} is empty: it needs at least one row and one column.")
    if values.ndim != 2:
        cure = f" For one variable, pass np.reshape({argument}, (-1, 1))." * (values.ndim == 1)
        raise ValueError(
            f"{argument} must be 2-D, with a column for each variable, but is {values.ndim}-D "
            f"with the shape {values.shape}.{cure}"
        )

    def where(i: int, j: int) -> str:
        return f"row {i}, column {j}" + (f" ({names[j]!r})" if names else "")

    if values.dtype.kind in "mM":
        values = table = values.astype(str)  # as objects, some dates would turn into integers
    if values.dtype.kind not in "biuf":
        values = np.array(table if values.dtype.kind in "US" else values, dtype=object)
        for (i, j), cell in np.ndenumerate(values):
            if cell is None or type(cell).__name__ == "NAType":
                values[i, j] = np.nan
            elif isinstance(cell, str | bytes | np.complexfloating) or not hasattr(
                cell, "__float__"
            ):
                raise ValueError(
                    f"{argument} must hold real numbers, not text or dates, but {where(i, j)} is "
                    f"{cell!r}. Drop or convert that column, or load it with fe.read_table."
                )
    numbers = np.array(values, dtype=np.float64, order="C")
    if np.ma.isMaskedArray(table):
        numbers[np.ma.getmaskarray(table)] = np.nan
    if not -_LARGEST <= numbers.min() <= numbers.max() <= _LARGEST:
        bad = np.argwhere(~(np.abs(numbers) <= _LARGEST))
        i, j = bad[0]
        if np.isfinite(numbers[i, j]):
            raise ValueError(
                f"{argument} has {numbers[i, j]:g} at {where(i, j)}, too large to square: rescale."
            )
        raise ValueError(
            f"{argument} has {'NaN' if np.isnan(numbers[i, j]) else 'infinity'} at {where(i, j)}, "
            f"counting from 0 ({len(bad)} bad in all). Drop those rows or fill the values in."
        )
    return numbers


def check_n_clusters(n_clusters: Any, X: Array) -> int:
    K = check_whole("n_clusters", n_clusters, minimum=1)
    distinct: set[bytes] = set()
    for row in X:
        distinct.add((row + 0.0).tobytes())  # adding 0 turns −0 into 0
        if len(distinct) >= K:
            return K
    raise ValueError(
        f"n_clusters={K}, but X has only {len(distinct)} distinct points (n_samples={len(X)}). "
        f"Ask for {len(distinct)} or fewer."
    )


def check_whole(argument: str, value: Any, minimum: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise ValueError(f"{argument} must be a whole number, {minimum} or more; got {value!r}.")
    return int(value)


def check_number(argument: str, value: Any, low: float = 0, high: float = np.inf) -> float:
    if not (isinstance(value, Real) and np.isfinite(float(value)) and low <= float(value) <= high):
        bounds = f"{low:g} or more" if high == np.inf else f"from {low:g} to {high:g}"
        raise ValueError(f"{argument} must be a number, {bounds}; got {value!r}.")
    return float(value)


def check_choice(argument: str, value: Any, choices: Collection[Choice], also: str = "") -> Choice:
    for choice in choices:
        if isinstance(value, str) and value == choice:
            return choice
    allowed = " ".join([", ".join(map(repr, choices)), also]).strip()
    raise ValueError(f"{argument} must be one of {allowed}; got {value!r}.")


def check_ranks(ranks: Any) -> tuple[int, int, int]:
    if not isinstance(ranks, tuple | list | np.ndarray) or len(ranks) != 3:
        raise ValueError(f"ranks must be three whole numbers (R, Q, S); got {ranks!r}.")
    R, Q, S = (check_whole("each of ranks", rank, minimum=1) for rank in ranks)
    return R, Q, S


def check_n_factors(n_factors: Any, J: int) -> int | float:
    if isinstance(n_factors, float | np.floating) and 0 < n_factors < 1:
        return float(n_factors)
    if isinstance(n_factors, bool) or not isinstance(n_factors, Integral) or int(n_factors) < 1:
        raise ValueError(
            f"n_factors must be a whole number from 1 to {J}, or a share to explain between "
            f"0 and 1, such as 0.9; got {n_factors!r}."
        )
    return int(n_factors)


def check_random_state(random_state: Any) -> np.random.Generator:
    if isinstance(random_state, np.random.RandomState):
        random_state = random_state.randint(2**31)
    if random_state is not None and not isinstance(random_state, np.random.Generator):
        check_whole("random_state, unless None or a NumPy generator,", random_state, minimum=0)
    return np.random.default_rng(random_state)
