"""The words beside a frame: its pseudocode, the lines that are lit, and its caption."""

from __future__ import annotations

from ..drawing.rises import change
from ..drawing.style import figures
from ..experiments.loops import Supplied
from ..experiments.tables import counted
from ..method import FPDCState, PDCState
from ..method.states import Placement, State
from .pseudocode import lit_lines, pseudocode
from .timeline import Moment, Run
from .trace import switched, turn, value_at, value_name

__all__ = ["caption", "lit_lines", "pseudocode"]


def caption(run: Run, moment: Moment) -> str:
    """One sentence on what has just changed, from the run's own numbers."""
    if moment.phase == "drag":
        return f"With the centres here, {_value(run, moment)}."
    if isinstance(moment.state, FPDCState):
        sentence = f"Pass {moment.state.iteration}, {_fpdc_phase(run, moment, moment.state)}"
    elif moment.index == 0:
        when = f"Step {moment.state.iteration}" if moment.state.iteration else "Start"
        centres = "one centre" if run.K == 1 else f"{run.K} centres"
        sentence = f"{when}: with {centres} placed, {_value(run, moment)}"
    else:
        sentence = f"Step {moment.state.iteration}: {_since(run, moment.index - 1, moment)}"
    return sentence + (_ending(moment.state) if moment is run.moments[-1] else "") + "."


def _fpdc_phase(run: Run, moment: Moment, state: FPDCState) -> str:
    if moment.phase == "whiten":
        return "whiten: the data is measured anew, in units of its spread within the clusters"
    if moment.phase == "tensor":
        return _tensor(run, moment, state)
    if moment.phase == "tucker":
        return f"{_subspace(moment, state)}; {_turn(run, moment)}"
    if moment.phase == "project":
        moved = _switched(run.moments[moment.index - 1].step, moment.step)
        value = "" if run.whitened else f"; {_value(run, moment)}"
        return f"project: measured on {_factors(state)} alone, {moved}{value}"
    if moment.phase == "cluster":
        assert isinstance(moment.step, PDCState)
        return f"{run.method} step {moment.step.iteration}: {_since(run, moment.index - 1, moment)}"
    began = next(m.index for m in run.moments if m.state is state)
    if not began:
        score = f"; {_value(run, moment)}" if run.whitened else ""
        return f"lift: the centres go back to all the variables{score}"
    return f"lift: since the last pass, {_since(run, began - 1, moment)}"


def _tensor(run: Run, moment: Moment, state: FPDCState) -> str:
    n, J = state.X.shape
    if run.method == "k-means":
        return f"scatter: the {n:,} differences between a point and its own centre add up to W"
    if state.factors.method == "joint":
        return f"scatter: the {n:,} × {run.K} differences x − c, weighted by p², add up to W"
    if isinstance(state, Supplied) and "tensor" in state.kept:
        return "tensor: the loop's G is shown as supplied; it is not each point minus each centre"
    filled = f"tensor: each point minus each centre fills G, {n:,} × {J:,} × {run.K}"
    if moment.whitening:
        return f"{filled}, in the new units"
    return filled + "; with no clusters to measure yet, it is not whitened" * run.whitened


def _subspace(moment: Moment, state: FPDCState) -> str:
    share = f"{state.factors.explained:.1%}"
    if state.tucker:
        G = "the whitened G" if moment.whitening else "G"
        return f"Tucker3: ranks {state.tucker.core.shape} keep {share} of {G}"
    subspace = {
        "factorial": "the subspace in which the clusters are thinnest",
        "supplied": "the loop's subspace",
    }.get(state.factors.method, "the best subspace")
    return f"factors: {subspace} holds {share} of the variance"


def _turn(run: Run, moment: Moment) -> str:
    degrees, Q = turn(run, moment), run.passes[0].loadings.shape[1]
    angle = "less than 0.1°" if degrees < 0.1 else f"{degrees:.{int(degrees < 9.95)}f}°"
    since = "" if moment.state_index else f" from the principal component{'s' * (Q > 1)}"
    return f"the factor{'s' * (Q > 1)} turned {angle}{since}"


def _factors(state: FPDCState) -> str:
    Q = state.loadings.shape[1]
    return "one factor" if Q == 1 else f"{Q} factors"


def _switched(before: Placement, after: Placement) -> str:
    count = switched(before, after)
    return f"{counted(count, 'point') if count else 'no point'} changed cluster"


def _since(run: Run, index: int, moment: Moment) -> str:
    """What has changed since an earlier moment: the points' clusters, and the chart's value."""
    earlier = run.moments[index]
    words = _switched(earlier.step, moment.step)
    if moment.phase == "cluster" and run.rule.shape != "round":
        words += ", and the ellipses were refitted"
    before, after = value_at(run, earlier), value_at(run, moment)
    if before is None or after is None:
        return words
    if not change(before, after):
        return f"{words}; {_the(value_name(run))} stayed at {figures(after)}"
    way = f"{'rose' if after > before else 'fell'} by {figures(abs(after - before), 2)}"
    return f"{words}; {_the(value_name(run))} {way} to {figures(after)}"


def _value(run: Run, moment: Moment) -> str:
    step, value = moment.step, value_at(run, moment)
    if value is not None and moment.phase == "lift":
        return f"{_the(value_name(run))} is {figures(value)}"
    assert isinstance(step, PDCState)
    own = f"{_the(step.objective_name)} is {figures(step.objective)}"
    if value is None or value == step.objective:
        return own
    left = "factors" if run.passes else "components"
    return f"{own}, or {figures(value)} with the residual that the {left} leave out"


def _the(name: str) -> str:
    return name if "Σ" in name or name.startswith("log") else f"the {name}"


def _ending(state: State) -> str:
    if isinstance(state, Supplied) and "end" in state.report.remarks:
        return "; this is the last step that can be shown"
    if state.stop_reason is None:
        return ""
    if state.collapsed:
        return "; the run ends collapsed, with centres that coincide"
    if isinstance(state, Supplied) and state.stop_reason == "max_iter":
        return "; the loop ends here"
    return {
        "converged": "; the run has converged",
        "jdf": f"; {_the(state.objective_name)} alone did not fall, so the run stops",
    }.get(state.stop_reason, "; the run has used all its iterations")
