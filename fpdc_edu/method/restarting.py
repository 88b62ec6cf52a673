"""What every best-of-several-starts shares, so that all of them pick the same run."""

from __future__ import annotations

import numpy as np

from .arrays import Array
from .validation import RandomState, check_random_state, check_whole


def start_seeds(count: int, random_state: RandomState, argument: str = "n_starts") -> list[int]:
    size = check_whole(argument, count, minimum=1)
    seeds: list[int] = check_random_state(random_state).integers(2**31, size=size).tolist()
    return seeds


def best_start(objectives: Array) -> int:
    """The first with the lowest objective. Rounding must not choose among equal endings."""
    return int(np.isclose(objectives, objectives.min(), rtol=1e-9, atol=0).argmax())
