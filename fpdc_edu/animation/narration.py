"""The words beside a frame: its pseudocode, the lines that are lit, and its caption."""

from __future__ import annotations

import numpy as np

from ..drawing.style import figures
from ..experiments.scores import rises
from ..method import FPDCState, PDCState
from ..method.states import State
from .pseudocode import lit_lines, pseudocode
from .timeline import Moment, Run
from .trace import objective

__all__ = ["caption", "lit_lines", "pseudocode"]


def caption(run: Run, moment: Moment) -> str:
    """One sentence on what has just happened, from the run's own numbers."""
    if moment.phase == "drag":
        return f"With the centres here, {_the_objective(run)} is {_value(moment)}."
    if isinstance(moment.state, FPDCState):
        sentence = f"Pass {moment.state.iteration}, {_fpdc_phase(run, moment, moment.state)}"
    elif moment.index == 0:
        when = f"Step {moment.state.iteration}" if moment.state.iteration else "Start"
        centres = "one centre" if run.K == 1 else f"{run.K} centres"
        sentence = f"{when}: with {centres} placed, {_the_objective(run)} is {_value(moment)}"
    else:
        sentence = f"Step {moment.state.iteration}: {_update(run, moment)}"
    return sentence + (_ending(moment.state) if run.ends_at(moment) else "") + "."


def _fpdc_phase(run: Run, moment: Moment, state: FPDCState) -> str:
    if moment.phase == "whiten":
        return "whiten: the data is measured anew, in units of its spread within the clusters"
    if moment.phase == "tensor":
        return _tensor(run, moment, state)
    if moment.phase == "tucker":
        return _subspace(moment, state)
    if moment.phase == "project":
        where = f"where {_the_objective(run)} is {_value(moment)}"
        return f"project: points and centres go onto {_factors(state)}, {where}"
    if moment.phase == "cluster":
        assert isinstance(moment.step, PDCState)
        return f"{run.method} step {moment.step.iteration}: {_update(run, moment)}"
    still = state.shift <= 1e-6 * run.data.resolution  # but for rounding
    moved = "not moved" if still else f"moved up to {figures(state.shift, 2)}"
    lift = f"lift: back among the variables, the centres have {moved}"
    if moment.state_index == 0:
        return lift
    before = run.states[moment.state_index - 1].objective
    name = state.objective_name if run.whitened else _the_objective(run)
    return f"{lift}, and since the last pass {name} {_change(before, state.objective)}"


def _tensor(run: Run, moment: Moment, state: FPDCState) -> str:
    n, J = state.X.shape
    if not state.tucker and run.method == "k-means":
        return f"scatter: the {n:,} differences between a point and its own centre add up to W"
    if not state.tucker:
        return f"scatter: the {n:,} × {run.K} differences x − c, weighted by p², add up to W"
    filled = f"tensor: each point minus each centre fills G, {n:,} × {J:,} × {run.K}"
    if moment.whitening:
        return f"{filled}, in the new units"
    return filled + "; with no clusters to measure yet, it is not whitened" * run.whitened


def _subspace(moment: Moment, state: FPDCState) -> str:
    share, factors = f"{state.factors.explained:.1%}", _factors(state)
    if state.tucker:
        G = "the whitened G" if moment.whitening else "G"
        return f"Tucker3: ranks {state.tucker.core.shape} keep {share} of {G}, and give {factors}"
    best = "the best subspace"
    if state.factors.method == "factorial":
        best = "the subspace in which the clusters are thinnest"
    return f"factors: {best}, of {factors}, holds {share} of the variance"


def _factors(state: FPDCState) -> str:
    Q = state.loadings.shape[1]
    return "one factor" if Q == 1 else f"{Q} factors"


def _update(run: Run, moment: Moment) -> str:
    before, after = objective(run.moments[moment.index - 1]), objective(moment)
    assert before is not None and after is not None and isinstance(moment.step, PDCState)
    shift = moment.step.shift
    move = f"the centres move up to {figures(shift, 2)}" if shift else "no centre moves"
    refit = ", the ellipses are refitted" * (run.rule.shape != "round")
    return f"{move}{refit}, and {_the_objective(run)} {_change(before, after)}"


def _change(before: float, after: float) -> str:
    rose, fell = rises(np.array([before, after, before]))
    if rose:
        return f"rises by {figures(after - before, 2)} to {figures(after)}"
    if fell:
        return f"falls by {figures(before - after, 2)} to {figures(after)}"
    return f"stays at {figures(after)}"


def _the_objective(run: Run) -> str:
    return run.objective_name if "Σ" in run.objective_name else f"the {run.objective_name}"


def _value(moment: Moment) -> str:
    value = objective(moment)
    assert value is not None
    return figures(value)


def _ending(state: State) -> str:
    if state.collapsed:
        return "; the run ends collapsed, with centres that coincide"
    return {
        "converged": "; the run has converged",
        "jdf": "; that is no fall, so the run stops",
    }.get(state.stop_reason or "", "; the run has used all its iterations")
