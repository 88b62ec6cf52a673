"""The player, as Python sees it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import traitlets
from PIL import Image

from ..animation import export
from ..animation.buffer import MOST_SECONDS
from ..animation.pace import first_frame
from ..animation.timeline import Moment
from ..method.states import Placement, State
from ..method.validation import check_whole
from .frame_server import FrameServer
from .link import drawing
from .notebook import Displayed


def play(
    states: Any, *, data: Any = None, panels: Any = None, view: Any = None, max_states: int = 2000
) -> Player:
    """Watch a run: play, pause, step and scrub, and click a point to see its arithmetic.

    Parameters
    ----------
    states : iterable, fitted estimator, or a dict of two of them
        A run's states, or the steps of a loop of your own: K × J centres, or dicts like those of
        `fe.textbook`. `{"PDC": states, "FPDC": others}` plays two runs side by side.
    data : array, DataFrame or Dataset, optional
        The points that a loop of your own clusters. What the loop yields is shown as it is, and
        what it leaves out follows from plain PDC. A step that cannot be shown ends the run with
        a message. Beside another run, the first difference is marked.
    panels : list, optional
        Any of "points", "probabilities", "jdf", for FPDC "tensor" and "loadings", a function
        `draw(ax, state)` that draws on the Axes given, or a `fe.plots.Panel`. A function or Panel
        on its own is shown beside "points".
    view : "factors", "3d", or two variables by name or number
        For PDC, "factors" shows the first two principal components.
    max_states : int
        A generator is followed for this many states or 30 seconds, whichever comes first.
        A list is always played whole.

    Returns
    -------
    Player
        A widget. It shows as the last value of a cell, and as a still where widgets cannot run.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> player = fe.play(fe.fpdc_steps(fe.datasets.iris(), 3, random_state=0))
    >>> player.index = 1
    >>> player.phase, player.state.iteration
    ('tucker', 1)
    >>> X = [[0.0], [1.0], [9.0], [10.0]]
    >>> fe.play([[[4.0], [5.0]], [[2.0], [7.0]]], data=X).n_frames
    2
    """
    player = Player(states, panels, view, check_whole("max_states", max_states, minimum=1), data)
    player._replace_earlier()
    return player


class Player(Displayed, FrameServer):
    """The widget that `play` returns. Its attributes describe the frame on show.

    Attributes
    ----------
    index : int
        The frame on show, from 0. Set it to go there; −1 is the last.
    selected : int or None
        The row whose arithmetic is shown. It can be set too.
    n_frames : int
        One for each step of PDC, and for each other phase of a pass of FPDC.
    state : PDCState or FPDCState
        The generator's state: for FPDC, the whole pass. With two runs, the first one's.
    states : dict
        Each run's state, by name.
    step : PDCState
        The centres, distances and probabilities in the picture.
    phase : str
        "start", "whiten", "tensor", "tucker", "project", "cluster" or "lift".
    caption : str
        The sentence under the picture.
    note : str
        What the player says of the whole run.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> player = fe.play(fe.pdc_steps(fe.datasets.iris(), 3, random_state=0))
    >>> player.index = -1
    >>> player.state.stop_reason
    'converged'
    """

    selected = traitlets.CInt(None, allow_none=True, help="The row inspected.").tag(sync=True)

    @property
    def state(self) -> State:
        """The generator's state on show. With two runs, the first one's."""
        return self._moments[0].state

    @property
    def states(self) -> dict[str, State]:
        """With two runs, each one's state on show, by name."""
        return {
            run.name: m.state for run, m in zip(self._renderer.runs, self._moments, strict=True)
        }

    @property
    def step(self) -> Placement:
        """The centres, distances and probabilities in the picture: in FPDC, an inner PDC state."""
        return self._moments[0].step

    @property
    def phase(self) -> str:
        """One of "start", "whiten", "tensor", "tucker", "project", "cluster" and "lift"."""
        return self._moments[0].phase

    @property
    def caption(self) -> str:
        """The sentence under the frame on show."""
        return self._renderer.caption(self.index)

    @property
    def note(self) -> str:
        """What the player says of the whole run: a loop's slips, and what was filled in or cut."""
        return f"{self._outline['slips']} {self._outline['note']}".strip()

    @property
    def n_frames(self) -> int:
        """How many frames there are, once the run has been followed to its end."""
        self._collect(MOST_SECONDS)
        return len(self._renderer.frames)

    def go(self, number: int, phase: str | None = None) -> None:
        """Show a phase of a pass of FPDC, or a step of PDC.

        Parameters
        ----------
        number : int
            The pass, from 1; or the step, where 0 is the start. Of two runs, it is that of the
            one on the timeline: the FPDC run, or else the longer.
        phase : {"whiten", "tensor", "tucker", "project", "cluster", "lift"}, optional
            By default the pass's first. For "cluster", its first step is shown.

        Examples
        --------
        >>> import fpdc_edu as fe
        >>> player = fe.play(fe.fpdc_steps(fe.datasets.iris(), 3, random_state=0))
        >>> player.go(2, "project")
        >>> player.state.iteration, player.phase
        (2, 'project')
        """
        number = check_whole("number", number, minimum=0)
        self._collect(MOST_SECONDS)
        self.index = first_frame(self._outline["sections"], number, phase)

    def save(
        self, path: str | os.PathLike[str], *, max_frames: int | None = None, sharp: bool = True
    ) -> None:
        """Write the whole run, or the frame on show, to a file.

        Parameters
        ----------
        path : str or path
            A .gif, or one .html file that plays with no network and no Python. A .svg, .pdf or
            .png holds the frame on show, with its caption.
        max_frames : int, optional
            A longer run is thinned. By default 400, or 150 for a GIF.
        sharp : bool
            False makes a smaller .html file, whose pictures are softer on a dense screen.
        """
        if max_frames is not None:
            max_frames = check_whole("max_frames", max_frames, minimum=2)
        write = export.writer_for(Path(path), max_frames, sharp, self.index)
        with drawing:
            self._collect(MOST_SECONDS)
            write(self._renderer, self.note)

    def __repr__(self) -> str:
        run = self._renderer.runs[0]
        names = [r.name or ("FPDC" if r.passes else "PDC") for r in self._renderer.runs]
        return f"Player of {' and '.join(names)} on {len(run.data.X)} × {run.data.X.shape[1]} data"

    @property
    def _moments(self) -> tuple[Moment, ...]:
        return self._renderer.frames[self.index]

    @traitlets.validate("index")
    def _within_the_frames(self, proposal: Any) -> int:
        index: int = proposal["value"]
        count = (
            len(self._renderer.frames) if 0 <= index < len(self._renderer.frames) else self.n_frames
        )
        return max(count + index, 0) if index < 0 else min(index, count - 1)

    @traitlets.validate("selected")
    def _within_the_data(self, proposal: Any) -> int | None:
        row: int | None = proposal["value"]
        n = max(len(run.data.X) for run in self._renderer.runs)
        if row is not None and not 0 <= row < n:
            raise ValueError(f"selected must be None or a row from 0 to {n - 1}; got {row}.")
        return row

    def _still(self) -> tuple[Image.Image, str]:
        """The last frame or, if a learner's panel fails on that, the first."""
        with drawing:
            note = self.note
            if self._outline["collecting"]:
                note = "The run was still being computed."
            try:
                return self._renderer.poster(-1, note), self._renderer.caption(-1)
            except Exception as error:
                note = f"The last frame could not be drawn: {type(error).__name__}."
                return self._renderer.poster(0, note), f"{self._renderer.caption(0)} {note}"

    def _prepare(self) -> None:
        self._draw_ahead()
