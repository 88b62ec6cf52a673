"""The playground's settings, as a run and as the Python that makes the same run."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from inspect import signature
from typing import Any

import numpy as np

from ... import datasets
from ...datasets import Dataset
from ...experiments import (
    adaptive_steps,
    factorial_kmeans_steps,
    kmeans_steps,
    reduced_kmeans_steps,
)
from ...method import fpdc_steps, pdc_steps
from ...method.data import Array
from ...method.states import State
from ...method.variants.adaptive import DEFAULTS, safe_fuzziness

DATA: dict[str, Callable[..., Dataset]] = {
    "four groups": datasets.four_groups,
    "contaminated": datasets.contaminated,
    "hidden in noise": datasets.hidden_in_noise,
    "size and shape": datasets.size_and_shape,
    "iris": datasets.iris,
    "wine": datasets.wine,
    "digits": datasets.digits,
    "zoo": datasets.zoo,
}
METHODS: dict[str, Callable[..., Iterator[State]]] = {
    "PDC": pdc_steps,
    "FPDC": fpdc_steps,
    "adaptive FPDC": adaptive_steps,
    "k-means": kmeans_steps,
    "factorial k-means": factorial_kmeans_steps,
    "reduced k-means": reduced_kmeans_steps,
}
DATA_KNOBS = ("correlation", "contamination", "n_noise", "size_spread")
_PAPERS = {"fuzziness": 2.0, "shape": "round", "whiten": False, "adjust_sizes": False}


@dataclass(frozen=True, eq=False)
class Recipe:
    settings: Mapping[str, Any]
    """The controls' values. Those that the data set or the method does not take are ignored."""
    own: Mapping[str, tuple[Dataset, str]]
    """A user's data by menu name, each with the Python that gives it."""
    points: Mapping[int, list[float]] = field(default_factory=dict)
    """The rows moved or, past the last row, added by hand."""
    centers: list[list[float]] | None = None
    """The start, if it was placed by hand."""

    @property
    def relevant(self) -> set[str]:
        """The settings that have any effect."""
        return {"data", "standardize", "method", *self._knobs, *self._takes}

    @property
    def usual(self) -> dict[str, Any]:
        """What the controls say at first, for the settings in which adaptive FPDC differs.

        The other methods start from poor centres. Adaptive FPDC's start is part of the method.
        """
        if self._steps is not adaptive_steps:
            return _PAPERS | {"init": "random"}
        Q = self.settings["n_factors"] or self.settings["n_clusters"]
        fuzziness = safe_fuzziness(min(Q, *self.original.shape))
        return _PAPERS | DEFAULTS | {"fuzziness": fuzziness, "init": "k-means"}

    @cached_property
    def original(self) -> Dataset:
        name = self.settings["data"]
        data = self.own[name][0] if name in self.own else DATA[name](**self._knobs)
        return data.standardized() if self.settings["standardize"] else data

    def states(self) -> Iterator[State]:
        data = self.original
        if self.points:
            extra = max(max(self.points) + 1 - len(data.X), 0)
            X = np.pad(data.X, [(0, extra), (0, 0)])
            X[list(self.points)] = list(self.points.values())
            labels = data.labels
            if labels is not None and extra:  # as objects, so that codes do not turn into names
                labels = np.array([*labels.tolist(), *["added"] * extra], dtype=object)
            names = data.row_names and (*data.row_names, *["added"] * extra)
            data = replace(
                data,
                X=X,
                labels=labels,
                row_names=names,
                original=data.original and data.original.with_empty_rows(extra),
            )
        return self._steps(data, **self._options)

    def code(self) -> str:
        name, n = self.settings["data"], len(self.original.X)
        source = (
            self.own[name][1] if name in self.own else _call(DATA[name], self._knobs, "datasets.")
        )
        lines = ["import numpy as np"] * ("(np." in source or any(row >= n for row in self.points))
        lines += ["import fpdc_edu as fe", ""]
        lines.append(f"data = {source}" + ".standardized()" * self.settings["standardize"])
        if self.points:
            lines.append("X = data.X.copy()")
        for row, point in sorted(self.points.items()):
            lines.append(f"X[{row}] = {point}" if row < n else f"X = np.vstack([X, {point}])")
        home = "" if self._steps in (pdc_steps, fpdc_steps, kmeans_steps) else "experiments."
        call = _call(self._steps, self._options, home, first="X" if self.points else "data")
        run = textwrap.fill(
            f"states = {call}", 96, subsequent_indent="    ", break_on_hyphens=False
        )
        return "\n".join([*lines, run, "fe.play(states)"])

    def edited(self, centers: Array, row: int | None, point: Array | None) -> Recipe:
        """The same recipe from these centres, and with one row placed at `point`."""
        points = dict(self.points)
        if row is not None and point is not None:
            points[row] = self._rounded(point)
        return replace(self, points=points, centers=[self._rounded(c) for c in centers])

    def _rounded(self, point: Array) -> list[float]:
        """To about a thousandth of each variable's range: short to print, and too fine to see."""
        ranges = np.ptp(self.original.X, axis=0)
        digits = 3 - np.floor(np.log10(np.where(ranges > 0, ranges, 1e-3))).astype(int)
        return [
            round(float(value), int(places)) for value, places in zip(point, digits, strict=True)
        ]

    @property
    def _knobs(self) -> dict[str, Any]:
        maker = DATA.get(self.settings["data"])
        takes = signature(maker).parameters if maker else {}
        return {name: self.settings[name] for name in DATA_KNOBS if name in takes}

    @property
    def _steps(self) -> Callable[..., Iterator[State]]:
        return METHODS[self.settings["method"]]

    @property
    def _takes(self) -> list[str]:
        if self._steps is adaptive_steps:
            return ["n_clusters", "n_factors", *_PAPERS, "init", "random_state"]
        return [name for name in signature(self._steps).parameters if name in self.settings]

    @property
    def _options(self) -> dict[str, Any]:
        usual = [(name, value) for name, value in self.usual.items() if name in _PAPERS]
        options = {n: self.settings[n] for n in self._takes if (n, self.settings[n]) not in usual}
        if self.centers is not None:
            options["init"] = self.centers
            del options["random_state"]
        return options


def _call(
    function: Callable[..., Any], options: Mapping[str, Any], home: str = "", first: str = ""
) -> str:
    """The call as Python, without the arguments that are at their defaults."""
    own = signature(function).parameters
    defaults = {name: own[name].default if name in own else None for name in options}
    given = [f"{name}={v!r}" for name, v in options.items() if v != defaults[name]]
    return f"fe.{home}{function.__name__}({', '.join([first] * bool(first) + given)})"
