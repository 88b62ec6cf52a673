"""Taking states from a generator a little at a time, however long it may go on."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import Any

from ..experiments.loops import as_states
from ..method.states import State, final_step

MOST_SECONDS = 30


class StateBuffer:
    """The states of one run, as far as they have been taken."""

    def __init__(self, run: Any, max_states: int, data: Any = None) -> None:
        states = as_states(run, data)
        self.states: list[State] = []
        self._exhausted = self._at_limit = False
        self._source: Iterator[Any] | None = iter(states)
        self._limit, self._seconds = max_states, 0.0
        if isinstance(states, Sequence):  # already computed, so there is nothing to wait for
            for state in self._source:
                self._add(state)

    @property
    def finished(self) -> bool:
        return self._source is None

    @property
    def note(self) -> str:
        """Why the states end before the run does, if they do."""
        if not self.finished or self._exhausted or self.states[-1].stop_reason:
            return ""
        if self._at_limit:
            return f"Only the first {len(self.states):,} states: the run goes on."
        return (
            f"Cut short after {len(self.states):,} states, by an interrupt or an error: "
            "run the cell again for the whole run."
        )

    def take(self, seconds: float) -> None:
        """Take states for about this long, and at least one."""
        deadline = time.perf_counter() + seconds
        while self._source is not None:
            source, self._source = self._source, None  # if it raises, it is finished
            started = time.perf_counter()
            state = next(source, None)
            self._seconds += time.perf_counter() - started
            if state is None:
                self._exhausted = True
                break
            self._add(state)
            if len(self.states) >= self._limit or self._seconds > MOST_SECONDS:
                self._at_limit = True
                break
            self._source = source
            if time.perf_counter() > deadline:
                break
        if not self.states:
            raise ValueError(
                "There are no states to play. A generator can be run through only once: call "
                "its function again, or keep the states in a list."
            )

    def _add(self, state: Any) -> None:
        if self.states and not (
            isinstance(state, State) and _shape(state) == _shape(self.states[0])
        ):
            raise ValueError(
                "These states come from different runs. To see two runs side by side, pass "
                "{'first': states, 'second': other_states}."
            )
        self.states.append(state)


def _shape(state: State) -> tuple[object, ...]:
    step = final_step(state)
    return type(state), step.space.data.X.shape, step.centers.shape
