"""The objective along a run, as numbers ready to draw."""

from __future__ import annotations

import numpy as np

from ..experiments.scores import rises
from ..method import FPDCState, PDCState
from .timeline import Moment, Run


def objective(moment: Moment) -> float | None:
    """The objective at this moment; None before FPDC has projected anything."""
    if not isinstance(moment.step, PDCState):
        return None
    if isinstance(moment.state, FPDCState) and moment.step.space.B is not None:
        if moment.phase in ("whiten", "tensor", "tucker"):
            return None
        return moment.step.objective + moment.state.factors.residual
    return moment.step.objective


class Trace:
    """One value for each PDC state of a run, in order."""

    def __init__(self, run: Run) -> None:
        steps = [m for m in run.moments if m.phase in ("start", "project", "cluster")]
        self.frames = np.array([m.index for m in steps])
        self.y = np.array([objective(m) for m in steps], dtype=float)
        self.x = np.arange(len(steps)) + (0 if run.passes else run.states[0].iteration)
        self.new_pass = np.array([m.phase == "project" for m in steps])
        self.pass_ends = np.cumsum([len(state.inner) for state in run.passes], dtype=int) - 1

        # A rise is a PDC step above the step before it, or a pass's end above the last pass's.
        self.rises = np.append(False, rises(self.y)) & ~self.new_pass
        self.heights = self.y
        """As drawn. Whitened passes differ in units, so each is a percentage of its own start."""
        if run.whitened:
            starts = self.y[self.new_pass][np.cumsum(self.new_pass) - 1]
            self.heights = 100 * self.y / np.where(starts == 0, 1, np.abs(starts))
        else:
            self.rises[self.pass_ends[1:]] |= rises(self.y[self.pass_ends])

    def known_at(self, moment: Moment) -> int:
        """How many of the values have been reached."""
        return int(np.searchsorted(self.frames, moment.index, side="right"))
