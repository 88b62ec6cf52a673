"""Checks on tables and arguments. Each error names the argument and the cure."""

from __future__ import annotations

import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date, time, timedelta
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..messages import Either, Message
from .data import Array, Data, read_only

# Squared distances, their reciprocals and their sums must all fit a float.
_LARGEST, _SMALLEST = 1e120, 1e-120
_NOT_NUMBERS = str, bytes, date, time, timedelta, np.datetime64, np.timedelta64


class CellTypeError(ValueError, TypeError):
    """A cell holds an object of the wrong kind. scikit-learn expects a TypeError for that."""


def as_data(X: Any) -> Data:
    """A checked, private copy of an array, a data frame or a Dataset."""
    if isinstance(X, Data):
        return X
    values = check_table(X, "X")
    low, high = values.min(axis=0), values.max(axis=0)
    if 0 < (high - low).max() < _SMALLEST:
        fault = f" varies by less than {_SMALLEST:g}, too little to square: rescale it."
        raise ValueError(Message(Either("X", command="The table"), fault))
    mean = values.mean(axis=0).clip(low, high)  # exact for a constant column
    names = column_names(X) or numbered_names(values.shape[1])
    return Data(read_only(values), read_only(mean), tuple(map(str, names)), **_about_rows(X))


def numbered_names(J: int) -> tuple[str, ...]:
    return tuple(f"x{j + 1}" for j in range(J))


def column_names(table: Any) -> list[Any] | None:
    """Those of a Dataset, a pandas, polars or Arrow frame, or a structured array."""
    if isinstance(table, Data) or _is_dataset(table):
        return list(table.feature_names)
    if hasattr(type(table), "collect"):
        return None  # asking a lazy frame would set it to work
    for names in ("column_names", "columns"):
        if hasattr(type(table), names):
            return list(getattr(table, names))
    return list(getattr(getattr(table, "dtype", None), "names", None) or ()) or None


def in_order_of(names: Sequence[str], table: Any, argument: str) -> Array:
    """`table`, checked. If its columns are the `names` in another order, they are put in theirs.

    Columns that share no name with them are taken by position, as an array's are.
    """
    values, own = check_table(table, argument), [str(name) for name in column_names(table) or ()]
    if own == list(names) or set(own).isdisjoint(names):
        return values
    if sorted(own) == sorted(set(names)) and len(own) == len(names):
        place = {name: j for j, name in enumerate(own)}
        return values[:, [place[name] for name in names]]
    raise ValueError(f"{argument} must have the data's columns, but {mismatch(own, names)}.")


def mismatch(own: Sequence[str], names: Sequence[str]) -> str:
    def some(listed: Sequence[str], absent_from: set[str]) -> str:
        odd = [repr(name) for name in listed if name not in absent_from]
        return ", ".join(odd[:5] + ["…"] * (len(odd) > 5))

    lacks, extra = some(names, set(own)), some(own, set(names))
    faults = [f"lacks {lacks}"] * bool(lacks) + [f"has the unknown {extra}"] * bool(extra)
    return "it " + " and ".join(faults) if faults else "repeated names cannot be matched"


def check_table(table: Any, argument: str) -> Array:
    """A copy of `table` as a two-way array of finite floats."""
    names = column_names(table)
    cells = _cells(table.X if isinstance(table, Data) or _is_dataset(table) else table, argument)
    _check_shape(cells.shape, argument)

    def where(i: int, j: int) -> str:
        return f"row {i}, column {j}" + (f" ({names[j]!r})" if names else "")

    if cells.dtype.kind not in "biuf":
        cells = cells.astype(object)
        for (i, j), cell in np.ndenumerate(cells):
            try:
                cells[i, j] = _number(cell)
            except TypeError as fault:
                raise CellTypeError(
                    f"{argument} must hold real numbers, not text or dates, but {where(i, j)} is "
                    f"{cell!r}. {fault}"
                ) from None
    numbers = np.array(cells, dtype=np.float64, order="C")
    if not -_LARGEST <= numbers.min() <= numbers.max() <= _LARGEST:
        bad = np.argwhere(~(np.abs(numbers) <= _LARGEST))
        i, j = bad[0]
        if np.isfinite(numbers[i, j]):
            huge = f" has {numbers[i, j]:g} at {where(i, j)}, too large to square: rescale."
            raise ValueError(Message(Either(argument, command="The table"), huge))
        raise ValueError(
            f"{argument} has {'NaN' if np.isnan(numbers[i, j]) else 'infinity'} at {where(i, j)}, "
            f"counting from 0 ({len(bad)} bad in all). Drop those rows, or fill them in, "
            "as fe.read_table does with missing='fill'."
        )
    return numbers


def _is_dataset(table: Any) -> bool:
    # By its class, so that a frame with a column of this name is not taken for one.
    return hasattr(type(table), "standardized")


def _about_rows(table: Any) -> dict[str, Any]:
    if _is_dataset(table):
        return {
            "row_names": None if table.row_names is None else tuple(map(str, table.row_names)),
            "known_labels": None
            if table.labels is None
            else tuple(np.asarray(table.labels).tolist()),
            "class_names": table.class_names,
            "image_shape": table.image_shape,
            "original": table.original,
        }
    named = hasattr(table, "iloc") and table.index.dtype.kind not in "iu"
    return {"row_names": tuple(map(str, table.index))} if named else {}


def _cells(table: Any, argument: str) -> NDArray[Any]:
    """The table as an array in which words are still words, dates are dates, and gaps are NaN."""
    if hasattr(type(table), "toarray"):
        raise ValueError(f"{argument} is a sparse matrix: pass {argument}.toarray().")
    if isinstance(table, str) or hasattr(table, "__fspath__"):
        raise ValueError(f"{argument} is text, not a table. To read a file, use fe.read_table.")
    if hasattr(type(table), "collect"):
        raise ValueError(f"{argument} is a lazy frame: pass {argument}.collect().")
    if (names := column_names(table)) and not hasattr(table, "iloc"):
        # Column by column, since polars would turn dates beside numbers into numbers.
        return np.column_stack([_cells(table[name], argument) for name in names])
    try:
        cells = np.asarray(table)
    except ValueError:
        raise ValueError(f"{argument} has rows of different lengths: make them equal.") from None
    if cells.dtype.kind in "mM":  # as objects, some dates would turn into integers
        cells = cells.astype(str).astype(object)
    elif cells.dtype.kind in "USO" and not hasattr(table, "iloc"):
        # As objects, or NumPy makes text of any numbers beside the text.
        cells = np.vectorize(_spelled_number, otypes=[object])(np.array(table, dtype=object))
    rows = table if isinstance(table, list | tuple) else [table]
    if any(isinstance(row, np.ma.MaskedArray) for row in rows):
        return np.where(np.ma.getmaskarray(np.ma.asarray(table)), np.nan, cells)
    return cells


def _spelled_number(cell: Any) -> Any:
    """The text "1.5" as 1.5, since rows from `csv.reader` are all text. pandas reads its own."""
    try:
        return float(cell) if isinstance(cell, str | bytes) else cell
    except ValueError:
        return cell


def _check_shape(shape: tuple[int, ...], argument: str) -> None:
    # scikit-learn's checks look for the wording after "empty", and for "Reshape your data".
    if 0 in shape:
        raise ValueError(
            f"{argument} is empty: it has 0 {'feature' if shape[0] else 'sample'}(s) "
            f"(shape={shape}) while a minimum of 1 is required."
        )
    if len(shape) != 2:
        cure = f" Reshape your data: for one variable, pass np.reshape({argument}, (-1, 1))."
        raise ValueError(
            f"{argument} must be 2-D, with a column for each variable, but is {len(shape)}-D "
            f"with the shape {shape}.{cure * (len(shape) == 1)}"
        )


def _number(cell: Any) -> float:
    """Raises TypeError with what is wrong with the cell."""
    if cell is None or type(cell).__name__ == "NAType":
        return np.nan
    if isinstance(cell, _NOT_NUMBERS):
        raise TypeError("Drop or convert that column, or use fe.read_table with categories=True.")
    if isinstance(cell, complex | np.complexfloating):
        raise TypeError("Complex data not supported.")
    return float(cell)


RandomState: TypeAlias = int | np.random.Generator | np.random.RandomState | None
Choice = TypeVar("Choice", bound=str)


def check_n_clusters(n_clusters: Any, X: Array) -> int:
    K = check_whole("n_clusters", n_clusters, minimum=1)
    distinct: set[bytes] = set()
    for row in X:
        distinct.add((row + 0.0).tobytes())  # adding 0 turns −0 into 0
        if len(distinct) >= K:
            return K
    raise ValueError(
        Message(
            Either(f"n_clusters={K}, but X", command=f"-k {K}, but the table"),
            f" has only {len(distinct)} distinct points",
            Either(f" (n_samples={len(X)})", command=""),
            f". Ask for {len(distinct)} or fewer.",
        )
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


def check_flag(argument: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{argument} must be True or False; got {value!r}.")
    return bool(value)


def check_fuzziness(value: Any) -> float:
    if not (isinstance(value, Real) and 1 < float(value) < np.inf):
        raise ValueError(
            f"fuzziness must be a number above 1, such as 1.5 or the paper's 2; got {value!r}. "
            "At 1 the method would be k-means."
        )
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


_ALWAYS_FITS = 50e6
# A container such as Binder's may use far less than the machine has.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> int:
    """The bytes that this process can still take."""
    if sys.platform == "emscripten":  # a browser says nothing, and gives a page about this much
        return 2**31
    import psutil

    available = [int(psutil.virtual_memory().available)]
    for limit in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            available.append(int(Path(limit).read_bytes()) - psutil.Process().memory_info().rss)
    return min(available)


def require_memory(n_bytes: float, what: str, *cure: str | Either) -> None:
    """Refuse work that cannot fit, before it begins and takes the kernel down."""
    if n_bytes > _ALWAYS_FITS and n_bytes > (available := available_memory()):
        need = f"{what} needs about {n_bytes / 1e9:,.1f} GB of memory"
        raise ValueError(Message(f"{need}, and {available / 1e9:,.1f} GB is free. ", *cure))
