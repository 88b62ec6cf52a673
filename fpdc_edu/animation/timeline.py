"""A run, cut into the moments that an animation shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, zip_longest
from typing import Literal, TypeAlias, get_args

import numpy as np

from ..drawing.projections import centers_of
from ..experiments.loops import Supplied
from ..method import FPDCState, PDCState
from ..method.data import Array, Labels, Space
from ..method.states import Placement, State, final_step
from ..method.tucker import nearest_orthonormal
from ..method.variants.whitening import Whitening

Phase: TypeAlias = Literal[
    "start", "whiten", "tensor", "tucker", "project", "cluster", "lift", "drag"
]

MOST_POINTS = 2000
"""Beyond this a sample is drawn. Every number shown still comes from all the rows."""


@dataclass(frozen=True, eq=False)
class Moment:
    """One frame of one run."""

    state: State
    """The generator's state that this frame belongs to."""
    phase: Phase
    step: Placement
    """The centres and probabilities on show. For FPDC, a state of the inner PDC."""
    index: int
    """The frame's place in the run."""
    state_index: int
    space_index: int
    """How many projections have been made: 0 until FPDC's first."""

    @property
    def centers(self) -> Array:
        """K × J. While they live in the factor space, they lie on it, through the data's mean."""
        if self.in_factor_space:
            return centers_of(self.step)
        if isinstance(self.state, FPDCState) and self.phase != "drag":
            return self.state.centers if self.phase == "lift" else self.state.start_centers
        return self.step.centers

    @property
    def in_factor_space(self) -> bool:
        """Whether the centres have only the factors' coordinates."""
        inside = self.phase in ("start", "project", "cluster", "drag")
        return inside and self.step.space.B is not None

    @property
    def has_formula(self) -> bool:
        """Whether `probabilities_of` holds. A learner's own p is known only at the points."""
        own = {"distances", "probabilities"}
        return not (isinstance(self.step, Supplied) and self.step.report.departures & own)

    def probabilities_of(self, offsets: Array, basis: Array | None = None) -> Array:
        """p for points at these offsets from the data's mean, along the variables or a basis."""
        space = self.step.space
        points = space.project(offsets) if basis is None else offsets @ space.project(basis)
        return self.step.evaluate(np.asfortranarray(points))[1]

    @property
    def whitening(self) -> Whitening | None:
        """This pass's change of units, if it makes one."""
        return _whitening(self.state)

    @property
    def loadings_index(self) -> int:
        """Which pass's loadings are the newest found; −1 before the first."""
        return self.space_index - (self.phase != "tucker")


class Run:
    """The states of one run, with what pictures of it need to know in advance."""

    def __init__(self, states: Sequence[State], name: str = "") -> None:
        self.states, self.name = tuple(states), name
        first = final_step(self.states[0])
        self.data, self.rule, self.K = first.space.data, first.rule, len(first.centers)
        self.passes = [state for state in self.states if isinstance(state, FPDCState)]
        self.beside: Run | None = None
        """The run at its side, if both are on one table."""
        self.left_out = 0.0
        """If its data are components of that run's: the sum of squares that they leave out."""
        self.moments = [
            Moment(state, phase, step, index, state_index, space_index)
            for index, (state_index, state, phase, step, space_index) in enumerate(self._phases())
        ]

    @cached_property
    def rows(self) -> Labels:
        """The rows that are drawn."""
        n = len(self.data.X)
        return np.sort(np.random.default_rng(0).choice(n, min(n, MOST_POINTS), replace=False))

    @cached_property
    def X(self) -> Array:
        """The points that are drawn."""
        return self.data.X[self.rows]

    @cached_property
    def final_labels(self) -> Labels:
        """The cluster in which each drawn point ends."""
        labels: Labels = self.probabilities(self.moments[-1]).argmax(axis=1)
        return labels

    def probabilities(self, moment: Moment) -> Array:
        """Of the drawn points. A learner's are as supplied, and need not sum to 1."""
        if isinstance(moment.step, Supplied) and moment.step.kept:
            return moment.step.probabilities[self.rows]
        data = moment.step.space.data
        return moment.probabilities_of(data.X[self.rows] - data.mean)

    @property
    def whitened(self) -> bool:
        """Whether each pass measures in units of its own."""
        return bool(self.passes) and self.passes[0].factors.method == "whitened"

    @property
    def magnified(self) -> bool:
        """Whether the factor spaces differ too much in size to be drawn on one scale."""
        return self.whitened or any(s.factors.method == "factorial" for s in self.passes)

    @property
    def method(self) -> str:
        """What does the clustering: in FPDC and its rivals, within the factor space."""
        return "k-means" if self.rule.principle == "nearest" else "PDC"

    @cached_property
    def loadings(self) -> list[Array]:
        """Each pass's B, turned within its subspace to lie as close as it can to the next one's.

        The last is the run's answer, untouched. Factors of nearly equal importance swap and
        swing from pass to pass, and without this the picture would too.
        """
        aligned = [self.passes[-1].loadings]
        for state in reversed(self.passes[:-1]):
            aligned.append(self.turned_towards(state.loadings, aligned[-1]))
        return aligned[::-1]

    def ends_at(self, moment: Moment) -> bool:
        return moment is self.moments[-1] and moment.state.stop_reason is not None

    def turned_towards(self, basis: Array, target: Array) -> Array:
        """The rotation of `basis` that is closest to `target` (Procrustes).

        Whitened loadings are in other units from pass to pass, so their scores are compared.
        """
        if not self.whitened:
            return basis @ nearest_orthonormal(basis.T @ target)
        X = self.X - self.data.mean
        return basis @ nearest_orthonormal((X @ basis).T @ (X @ target))

    def scaled_like(self, basis: Array, target: Array) -> Array:
        """If passes are `magnified`, `basis` scaled until its scores reach as far as `target`'s."""
        if not self.magnified:
            return basis
        own, wanted = (np.ptp(self.X @ B, axis=0).max() for B in (basis, target))
        return basis * float(wanted / own if own and wanted else 1)

    def _phases(self) -> Iterator[tuple[int, State, Phase, Placement, int]]:
        last: Placement | None = None
        for t, state in enumerate(self.states):
            if isinstance(state, PDCState):
                yield t, state, "cluster" if state.iteration else "start", state, 0
                continue
            first, *later = state.inner
            if last is None:
                whole, start = Space(self.data), first.clusters.carried_to(state.start_centers)
                last = Placement(whole, self.rule.start(start, whole), self.rule)
            if _whitening(state):
                yield t, state, "whiten", last, t
            yield t, state, "tensor", last, t
            yield t, state, "tucker", last, t
            yield t, state, "project", first, t + 1
            for step in later:
                yield t, state, "cluster", step, t + 1
            last = state.inner[-1]
            yield t, state, "lift", last, t + 1


def _whitening(state: State) -> Whitening | None:
    return getattr(state.factors, "whitening", None) if isinstance(state, FPDCState) else None


def named_runs(states: Mapping[str, Sequence[State]]) -> list[Run]:
    """One run or two. They are on one table if one's data are the other's, or components of it."""
    runs = [Run(own, name) for name, own in states.items()]
    if len(runs) == 2:
        narrow, wide = sorted(runs, key=lambda run: len(run.data.mean))
        if _is_projection(narrow, wide):
            narrow.beside, wide.beside = wide, narrow
            if len(narrow.data.mean) < len(wide.data.mean):
                narrow.left_out = max(wide.data.sum_of_squares - narrow.data.sum_of_squares, 0)
    return runs


def _is_projection(narrow: Run, wide: Run) -> bool:
    if len(narrow.data.X) != len(wide.data.X):
        return False
    if np.array_equal(narrow.X, wide.X):
        return True
    scores, X = narrow.X - narrow.data.mean, wide.X - wide.data.mean
    axes = np.linalg.lstsq(X, scores, rcond=1e-10)[0].astype(float)
    misfit = np.abs(X @ nearest_orthonormal(axes) - scores).max()
    return bool(misfit <= 1e-4 * wide.data.spread)


def side_by_side(runs: Sequence[Run]) -> list[tuple[Moment, ...]]:
    """One timeline for all the runs. FPDC runs keep in phase; a run that is ahead waits."""
    in_phase = all(run.passes for run in runs)

    def stretch(moment: Moment) -> tuple[int, int]:
        return (moment.state_index, get_args(Phase).index(moment.phase)) if in_phase else (0, 0)

    each = [{key: list(moments) for key, moments in groupby(run.moments, stretch)} for run in runs]
    frames, last = [], tuple(run.moments[0] for run in runs)
    for key in sorted({key for stretches in each for key in stretches}):
        for moments in zip_longest(*(stretches.get(key, []) for stretches in each)):
            last = tuple(new or old for new, old in zip(moments, last, strict=True))
            frames.append(last)
    return frames
