"""The words beside a frame: its pseudocode, the lines that are lit, and its caption."""

from __future__ import annotations

import numpy as np

from ..drawing.style import figures
from ..experiments.scores import rises
from ..method import FPDCState, PDCState
from ..method.distances import EUCLIDEAN, PRINTED, SQUARED
from ..method.rules import Rule
from ..method.states import State
from ..method.variants import Exponential, PrintedWeights, SizeAdjusted
from .timeline import Moment, Run
from .trace import objective

_FPDC_LINES = {"tensor": 2, "tucker": 3, "project": 4, "cluster": 5, "lift": 6, "drag": 0}


def pseudocode(run: Run) -> list[str]:
    rule = run.rule
    if not run.passes:
        distance = {SQUARED: "‖x − c‖²", PRINTED: "‖x − c‖²", EUCLIDEAN: "‖x − c‖"}
        body = [
            f"d ← {distance.get(rule.distance, 'your distance')}",
            rule.probability_formula,
            f"u ← {_weight_formula(rule)}",
            {
                Exponential: "C ← towards means under u",
                SizeAdjusted: "C ← means under u; new q",
            }.get(type(rule), "C ← means of X under u"),
        ]
    else:
        first = run.passes[0]
        G = "|x − c|" if first.tensor_kind == "absolute" else "x − c"
        body = [
            f"G ← {G}, for each centre" if first.tucker else "W ← Σ p²(x − c)(x − c)ᵀ",
            "B ← Tucker3(G)" if first.tucker else "B ← eigenvectors of T − W",
            "X* ← XB",
            "PDC on X*, from CB",
            "C ← means of X under u",
        ]
    until = "the JDF stops falling" if run.states[-1].stop_reason == "jdf" else "C stops moving"
    return ["choose K centres C", "repeat", *(f"   {line}" for line in body), f"until {until}"]


def lit_lines(run: Run, moment: Moment) -> list[int]:
    if run.passes:
        lines = [_FPDC_LINES[moment.phase]]
    else:
        lines = [2, 3, 4, 5] if moment.phase == "cluster" else [0]
    return [*lines, len(pseudocode(run)) - 1] if _is_the_end(run, moment) else lines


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
    return sentence + (_ending(moment.state) if _is_the_end(run, moment) else "") + "."


def _fpdc_phase(run: Run, moment: Moment, state: FPDCState) -> str:
    (n, J), Q, name = state.X.shape, state.loadings.shape[1], _the_objective(run)
    factors = "one factor" if Q == 1 else f"{Q} factors"
    if moment.phase == "tensor" and not state.tucker:
        return f"scatter: the {n:,} × {run.K} differences x − c, weighted by p², add up to W"
    if moment.phase == "tensor":
        return f"tensor: each point minus each centre fills G, {n:,} × {J:,} × {run.K}"
    if moment.phase == "tucker":
        share = f"{state.factors.explained:.1%}"
        if state.tucker:
            return f"Tucker3: ranks {state.tucker.core.shape} keep {share} of G, and give {factors}"
        return f"joint step: the best subspace, of {factors}, holds {share} of the variance"
    if moment.phase == "project":
        value = _value(moment)
        return f"project: points and centres go onto {factors}, where {name} is {value}"
    if moment.phase == "cluster":
        assert isinstance(moment.step, PDCState)
        return f"PDC step {moment.step.iteration}: {_update(run, moment)}"
    lift = f"lift: back among the variables, the centres have moved up to {figures(state.shift, 2)}"
    if moment.state_index == 0:
        return lift
    before = run.states[moment.state_index - 1].objective
    return f"{lift}, and since the last pass {name} {_change(before, state.objective)}"


def _update(run: Run, moment: Moment) -> str:
    before, after = objective(run.moments[moment.index - 1]), objective(moment)
    assert before is not None and after is not None and isinstance(moment.step, PDCState)
    shift = moment.step.shift
    move = f"the centres move up to {figures(shift, 2)}" if shift else "no centre moves"
    return f"{move}, and {_the_objective(run)} {_change(before, after)}"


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


def _is_the_end(run: Run, moment: Moment) -> bool:
    last = moment.index == len(run.moments) - 1 and moment.phase != "drag"
    return last and moment.state.stop_reason is not None


def _ending(state: State) -> str:
    if state.collapsed:
        return "; the run ends collapsed, with centres that coincide"
    return {
        "converged": "; the run has converged",
        "jdf": "; that is no fall, so the run stops",
    }.get(state.stop_reason or "", "; the run has used all its iterations")


def _weight_formula(rule: Rule) -> str:
    if isinstance(rule, PrintedWeights):
        return "p²/d"
    pull = "p²eᵈ" if isinstance(rule, Exponential) else "p²"
    return {SQUARED: pull, EUCLIDEAN: f"{pull}/d"}.get(rule.distance, "your weights")
