"""What the player says of a learner's loop: what was filled in, its slips, and where it parts."""

from __future__ import annotations

from collections.abc import Sequence

from ..experiments.loops import Difference, Supplied, first_difference, notes_on
from .timeline import Moment, Run

_PHASES = {"tensor": "tensor", "loadings": "tucker"}


class Review:
    """Empty, unless a run is a learner's."""

    def __init__(self, runs: Sequence[Run], frames: Sequence[Sequence[Moment]]) -> None:
        self.notes: list[str] = []
        self.slips: list[str] = []
        """What the learner should look into."""
        self.parting: int | None = None
        """The frame at which two runs first differ."""
        for run in runs:
            filled, slips = notes_on(run.states)
            name = f"{run.name} · " * bool(run.name)
            self.notes += [name + filled] * bool(filled)
            self.slips += [name + slip for slip in slips]
        if len(runs) == 2 and any(isinstance(run.states[0], Supplied) for run in runs):
            self._compare(runs, frames)

    def _compare(self, runs: Sequence[Run], frames: Sequence[Sequence[Moment]]) -> None:
        a, b = runs
        # Bare centres may be those of FPDC. Any other run without loadings is another method.
        bare = any(getattr(run.states[0], "supplied", None) == {"centers"} for run in runs)
        if a.data.X.shape != b.data.X.shape or (bool(a.passes) != bool(b.passes) and not bare):
            return
        found = first_difference(a.states, b.states, names=(a.name, b.name))
        whole = all(run.states[-1].stop_reason for run in runs)
        if found is None:
            self.notes += ["The two runs agree at every step."] * whole
        elif whole or found.field != "length":
            self.slips.append(f"First difference · {found.sentence}")
            r = max((0, 1), key=lambda r: (bool(runs[r].passes), len(runs[r].states)))
            moment = _moment_of(found, runs[r])
            self.parting = next(i for i, frame in enumerate(frames) if frame[r] is moment)


def _moment_of(found: Difference, run: Run) -> Moment:
    own = [m for m in run.moments if m.state.iteration == found.step] or run.moments[-1:]
    if found.inner_step is not None:
        steps = [m for m in own if m.phase in ("project", "cluster")]
        return steps[min(found.inner_step, len(steps) - 1)]
    return next((m for m in own if m.phase == _PHASES.get(found.field)), own[-1])
