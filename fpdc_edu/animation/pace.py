"""How long play stays on each frame, and how the timeline is divided."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from ..method import PDCState
from .timeline import Moment, Run

# Milliseconds. A frame with 0 is passed over by play, and reached by stepping.
_FIRST_TIME = {"whiten": 2800, "tensor": 1600, "tucker": 3000, "project": 1600, "lift": 1800}
_AGAIN, _EACH_DEGREE, _LONGEST_TURN = 450, 25, 2200
_FIRST_STEPS, _STEP = (700, 600, 500, 400, 300), 200
_QUIET_STEP, _QUIET_PASS, _MOST_QUIET = 50, 250, 8
_PARTING = 1500

_VISIBLE_MOVE, _VISIBLE_CHANGE, _VISIBLE_DEGREES = 0.015, 0.002, 3


def pace(runs: Sequence[Run], frames: Sequence[Sequence[Moment]], parting: int | None) -> list[int]:
    """Milliseconds for each frame: what its slowest run needs, of those that have moved on."""
    each = [_durations(run) for run in runs]
    times = [
        max(
            own[moment.index] * (moment is not earlier)
            for own, moment, earlier in zip(each, moments, before, strict=True)
        )
        for moments, before in zip(frames, [[None] * len(runs), *frames], strict=False)
    ]
    if parting is not None:  # where two runs first differ
        times[parting] = max(times[parting], _PARTING)
    return times


def thinned(pace: Sequence[int], kept: Sequence[int]) -> list[int]:
    """The pace of some of the frames: each takes the longest of those left out before it."""
    return [max(pace[before + 1 : i + 1]) for before, i in zip([-1, *kept], kept, strict=False)]


def sections(runs: Sequence[Run], frames: Sequence[Sequence[Moment]]) -> list[dict[str, Any]]:
    """The timeline: each phase of each pass, or each step of PDC, with its first frame."""
    r = max(range(len(runs)), key=lambda r: (bool(runs[r].passes), len(runs[r].moments)))
    moments = [frame[r] for frame in frames]
    keys = [(m.state.iteration, m.phase) for m in moments]
    firsts = [i for i, key in enumerate(keys) if not i or key != keys[i - 1]]
    return [
        {"first": i, "number": keys[i][0], "name": _name(runs[r], moments[i]), "phase": keys[i][1]}
        for i in firsts
    ]


def first_frame(sections: Sequence[dict[str, Any]], number: int, phase: str | None) -> int:
    """Of a pass or a step, or of one phase of it. The timeline's name for the phase will do."""
    unit, units = ("pass", "passes") if sections[0]["name"] else ("step", "steps")
    own = [section for section in sections if section["number"] == number]
    if not own:
        reach = f"{sections[0]['number']} to {sections[-1]['number']}"
        raise ValueError(f"There is no {unit} {number}: this run has {units} {reach}.")
    for section in own:
        if phase in (None, section["phase"], section["name"]):
            return int(section["first"])
    if unit == "step":
        raise ValueError(f"A step of PDC has no phases: use go({number}).")
    phases = ", ".join(repr(section["phase"]) for section in own)
    raise ValueError(f"Pass {number} has no phase {phase!r}. It has {phases}.")


def _name(run: Run, moment: Moment) -> str:
    """Of a phase of FPDC. A step of PDC has only its number."""
    if not run.passes:
        return ""
    names = {"tucker": "Tucker3"} if run.passes[0].tucker else {"tensor": "scatter"}
    return ({"tucker": "factors"} | names).get(moment.phase, moment.phase)


def _durations(run: Run) -> list[int]:
    """Dwell on a phase the first time that it comes, and hurry where nothing can be seen."""
    visible = list(_visible(run))
    durations, quiet = [0] * len(run.moments), [False] * len(run.moments)
    met, first_steps = set[str](), iter(_FIRST_STEPS)
    for t, group in groupby(run.moments, lambda m: m.state_index if run.passes else 0):
        moments, degrees = list(group), _degrees(run, t)
        eventful = degrees > _VISIBLE_DEGREES or any(visible[m.index] for m in moments)
        eventful |= any(m.phase not in met for m in moments if m.phase != "cluster")
        for moment in moments:
            i, phase = moment.index, moment.phase
            if not eventful:
                durations[i], quiet[i] = _QUIET_PASS * (phase == "lift"), True
            elif phase not in _FIRST_TIME:
                durations[i] = next(first_steps, _STEP) if visible[i] else _QUIET_STEP
                quiet[i] = not visible[i]
            elif phase not in met:
                durations[i] = _FIRST_TIME[phase]
            else:
                turning = _EACH_DEGREE * degrees * (phase == "tucker")
                durations[i] = int(min(_AGAIN + turning, _LONGEST_TURN))
            met.add(phase)
    for is_quiet, stretch in groupby(range(len(quiet)), quiet.__getitem__):
        shown = [i for i in stretch if durations[i]]
        if is_quiet and len(shown) > _MOST_QUIET:
            kept = np.linspace(0, len(shown) - 1, _MOST_QUIET).round().astype(int)
            for i in np.delete(shown, kept):
                durations[i] = 0
    return durations


def _visible(run: Run) -> Iterator[bool]:
    """For each moment, whether it is a step that moves a centre or the objective enough to see."""
    yield True
    for before, moment in zip(run.moments, run.moments[1:], strict=False):
        a, b = before.step, moment.step
        if moment.phase == "cluster" and isinstance(a, PDCState) and isinstance(b, PDCState):
            move = np.linalg.norm(moment.centers - before.centers, axis=1).max()
            change = abs(b.objective - a.objective) > _VISIBLE_CHANGE * abs(a.objective)
            yield bool(move > _VISIBLE_MOVE * run.data.spread or change)
        else:
            yield False


def _degrees(run: Run, t: int) -> float:
    """How far the first two factors turn in the pass numbered t from 0."""
    if not t:
        return 0.0
    A, Z = (np.linalg.qr(B[:, :2]).Q for B in run.loadings[t - 1 : t + 1])
    return float(np.degrees(np.arccos(min(np.linalg.svd(A.T @ Z).S.min(), 1))))
