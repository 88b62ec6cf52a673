"""A mean with its standard error, and the paired difference of two methods."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..method.data import Array
from .tables import counted


class Score(NamedTuple):
    title: str
    decimals: int
    percent: bool = False
    lower_is_better: bool = False


SCORES = {
    "good": Score("share of good runs", 0, percent=True),
    "error": Score("mean error", 1, percent=True, lower_is_better=True),
    "ari": Score("mean ARI", 3),
    "best_ari": Score("best start's ARI", 3),
}

_TIE = 1e-12
"""Two scores closer than this differ only by rounding."""


@dataclass(frozen=True, eq=False, repr=False)
class Trials:
    """One score from each of several independent trials."""

    values: Array
    unit: str
    """What one trial is: "data set" or "start"."""
    score: str

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def standard_error(self) -> float:
        """The sample standard deviation over √N. It is NaN when there is only one trial."""
        n = len(self.values)
        return float(self.values.std(ddof=1)) / math.sqrt(n) if n > 1 else math.nan

    def _written(self, sign: str, percent_unit: str) -> str:
        score = SCORES[self.score]
        scale, unit = (100, percent_unit) if score.percent else (1, "")
        mean = f"{scale * self.mean:{sign}z.{score.decimals}f}"
        if len(self.values) == 1:
            return mean + unit
        return f"{mean} ± {scale * self.standard_error:.{score.decimals}f}{unit}"

    def __repr__(self) -> str:
        return self._written("", "%")


@dataclass(frozen=True, eq=False, repr=False)
class Difference(Trials):
    """The first method's score minus the second's, in each trial. It shows as one line."""

    first: str
    second: str

    @property
    def wins(self) -> int:
        """The trials in which the first method was better, however slightly."""
        return int(np.count_nonzero(self._gains > _TIE))

    @property
    def losses(self) -> int:
        return int(np.count_nonzero(self._gains < -_TIE))

    @property
    def ties(self) -> int:
        return len(self.values) - self.wins - self.losses

    @property
    def _gains(self) -> Array:
        return -self.values if SCORES[self.score].lower_is_better else self.values

    def __repr__(self) -> str:
        trials = counted(len(self.values), self.unit) + " on one data set" * (self.unit == "start")
        return (
            f"{self.first} minus {self.second}, {SCORES[self.score].title}: "
            f"{self._written('+', ' points')} "
            f"({trials}: {self.wins} won, {self.losses} lost, {self.ties} tied)"
        )
