"""Checks on arguments. Each error names the argument and the cure."""

from __future__ import annotations

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ..arrays import Array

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
