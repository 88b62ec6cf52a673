"""What changes along a run, as numbers: the objective, the points' clusters and the factors."""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np
from scipy.linalg import subspace_angles

from ..drawing.rises import change
from ..experiments.baselines import principal_axes
from ..method import FPDCState, PDCState
from ..method.rules import Rule
from ..method.states import Placement, State, final_step
from .timeline import Moment, Run

_residuals: WeakKeyDictionary[FPDCState, float] = WeakKeyDictionary()


def takes_residual(states: Sequence[State]) -> bool:
    """Whether adding what the factors leave out makes these passes' objectives comparable.

    The objective must be a sum of plain squared distances, and the loadings orthonormal.
    Factorial k-means is left as it is, since it minimises the sum within its subspace alone.
    """
    if not isinstance(first := states[0], FPDCState):
        return False
    if first.factors.method in ("joint", "whitened", "factorial"):
        return first.factors.method == "joint"
    spaces = [final_step(state).space for state in states]
    return _adds_squares(first.inner[0].rule) and all(s.directions is None for s in spaces)


def _adds_squares(rule: Rule) -> bool:
    plain = rule.shape == "round" and not rule.adjust_sizes and rule.principle != "exponential"
    return plain and rule.metric == "squared"


def has_residual(run: Run) -> bool:
    """A control on principal components has one too, beside a run that it can be compared with."""
    if run.passes or run.beside is None:
        return takes_residual(run.states)
    return bool(run.left_out) and _adds_squares(run.rule) and takes_residual(run.beside.states)


def _residual_at(run: Run, moment: Moment) -> float:
    if isinstance(moment.state, FPDCState) and moment.step.space.B is not None:
        return run.left_out + residual_of(moment.state)
    return run.left_out


def residual_of(state: FPDCState) -> float:
    """Σ ‖x − BBᵀx‖² over the centred data: what the factors leave out."""
    if state.factors.method == "joint":
        return state.factors.residual
    if state not in _residuals:
        R, B = state.inner[0].space.data.r_factor, state.loadings
        _residuals[state] = float(np.sum((R - R @ B @ B.T) ** 2))
    return _residuals[state]


def switched(before: Placement, after: Placement) -> int:
    """How many of all the points changed cluster."""
    return int(np.count_nonzero(before.labels != after.labels))


def turn(run: Run, moment: Moment) -> float:
    """The largest angle, in degrees, from the last pass's factors or the principal components."""
    t, B = moment.state_index, run.passes[moment.state_index].loadings
    before = run.passes[t - 1].loadings if t else principal_axes(run.data, B.shape[1])
    return float(np.degrees(subspace_angles(before, B).max()))


def value_at(run: Run, moment: Moment) -> float | None:
    """What the chart shows for this moment, if it has a value of its own."""
    state, step = moment.state, moment.step
    if run.whitened:  # each pass has its own units, so only the passes' scores can be compared
        return state.objective if moment.phase == "lift" else None
    if not isinstance(step, PDCState) or moment.phase in ("tensor", "tucker"):
        return None
    return step.objective + (_residual_at(run, moment) if has_residual(run) else 0)


def value_name(run: Run) -> str:
    if run.whitened:
        return run.states[0].objective_name
    step = run.moments[-1].step
    assert isinstance(step, PDCState)
    return step.objective_name + " + residual" * has_residual(run)


class Trace:
    """The chart's values: one for each PDC state of a run or, if it is whitened, for each pass."""

    def __init__(self, run: Run) -> None:
        phases = ("lift",) if run.whitened else ("start", "project", "cluster")
        steps = [m for m in run.moments if m.phase in phases]
        self.name, self.frames = value_name(run), np.array([m.index for m in steps])
        by_pass = run.whitened or not run.passes
        self.x = np.arange(len(steps), dtype=float) + run.states[0].iteration * by_pass
        self.residuals = None
        """Under each value, the part of it that the factors leave out."""
        if has_residual(run):
            self.residuals = np.array([_residual_at(run, m) for m in steps])
        own = [m.state if run.whitened else m.step for m in steps]
        self.y = np.array([getattr(each, "objective", np.nan) for each in own])
        self.y += 0 if self.residuals is None else self.residuals
        self.new_pass = np.array([m.phase == "project" for m in steps])
        lengths = [1 if run.whitened else len(state.inner) for state in run.passes]
        self.pass_ends = np.cumsum(lengths, dtype=int) - 1

        # A PDC step is held against the step before it, and a pass's end against the last pass's.
        self.before = np.where(self.new_pass, self.y, np.append(self.y[:1], self.y[:-1]))
        ends = self.pass_ends
        self.before[ends[1:]] = np.minimum(self.before[ends[1:]], self.y[ends[:-1]])
        self.rises = change(self.before, self.y) > 0

    def known_at(self, moment: Moment) -> int:
        """How many of the values have been reached."""
        return int(np.searchsorted(self.frames, moment.index, side="right"))
