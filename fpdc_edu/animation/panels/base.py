"""What a panel is."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

from ...drawing.canvas import inches
from ...drawing.style import FONT_SIZE, INK, LIT, folded, tidy
from ...drawing.theme import apply_theme, restyle
from ...method.states import State
from ..timeline import Moment, Phase, Run


class Panel:
    """A picture that is built once on an Axes, and then updated for each frame.

    For the player a plain function `draw(ax, state)` is enough. Subclass this to follow FPDC's
    inner steps too, or to be faster: only the artists that `update` returns are drawn anew.

    Attributes
    ----------
    ax : Axes
        Where the panel draws. `build` sets it.
    run : Run
        The whole run: its `states`, its `moments` and its `data`. `build` sets it.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> class Doubt(Panel):
    ...     def build(self, ax, run):
    ...         super().build(ax, run)
    ...         self.text = ax.text(0.5, 0.5, "", ha="center")
    ...
    ...     def update(self, moment):
    ...         unsure = moment.step.probabilities.max(axis=1) < 0.6
    ...         self.text.set_text(f"{unsure.sum()} points in doubt")
    ...         return [self.text]
    >>> player = fe.play(fe.pdc_steps(fe.datasets.iris(), 3, random_state=0), panels=Doubt())
    """

    margins = (0.62, 0.5, 0.12, 0.3)
    """Inches kept free for labels: left, bottom, right, top."""
    width = 1.0
    """Relative to the other panels'."""
    tall = False
    """Whether it needs a column to itself."""

    _title_x = 0.0

    def build(self, ax: Axes, run: Run) -> None:
        """Draw what never changes, and fix the limits.

        Parameters
        ----------
        ax : Axes
            The panel's own.
        run : Run
            `run.states` is the whole run, from which to choose limits that hold every frame.
        """
        self.ax, self.run = tidy(ax), run
        ax.yaxis.get_offset_text().set(ha="right", x=-0.02)  # a "1e4" would overprint the title

    def update(self, moment: Moment) -> Sequence[Artist]:
        """Show one frame.

        Parameters
        ----------
        moment : Moment
            Its `state` is the generator's, its `step` the PDC state on show, and its `phase`
            a word such as "project".

        Returns
        -------
        sequence of Artist
            Every artist that varies from frame to frame, in the order of drawing.
        """
        raise NotImplementedError(f"{type(self).__name__} needs an update(moment) method.")

    def _title(self, text: str, active: bool = False) -> Text:
        """The panel's title, marked while the panel is where the work is going on."""
        room = inches(self.ax)[0] * (1 - self._title_x) + self.margins[2]
        size = min(FONT_SIZE, max(126 * room / max(len(text), 1), 7))
        title = self.ax.set_title(text, loc="left", fontsize=size, color=INK, y=1)
        title.set_x(self._title_x)
        title.set_bbox({"facecolor": LIT, "edgecolor": "none", "pad": 2, "visible": active})
        return title

    def _name_rows(self, names: Sequence[str]) -> None:
        """Put names down the left side, and narrow the Axes to leave them room."""
        ax, (width, height) = self.ax, inches(self.ax)
        two_lines = height / len(names) > 0.33
        labels = [
            folded(name, *((18, 2) if two_lines and len(name) <= 32 else (36, 1 + two_lines)))
            for name in names
        ]
        ax.set_yticks(range(len(names)), labels)
        restyle(ax.yaxis)
        widest = max(label.get_window_extent().width for label in ax.get_yticklabels())
        wanted = widest / ax.figure.dpi / width
        share = min(wanted, 0.6)
        ax.tick_params(axis="y", labelsize=(FONT_SIZE - 1) * min(0.6 / (wanted or 1), 1))
        x, y, across, up = ax.get_position().bounds
        ax.set_position((x + share * across, y, (1 - share) * across, up))
        self._title_x = -share / (1 - share)


class FunctionPanel(Panel):
    """A learner's `draw(ax, state)`, called on a cleared Axes whenever the state changes."""

    def __init__(self, draw: Callable[[Axes, State], object]) -> None:
        self.draw = draw
        self.drawn: State | None = None

    def update(self, moment: Moment) -> Sequence[Artist]:
        if moment.state is not self.drawn:
            self.drawn = None
            self.ax.clear()
            self.draw(tidy(apply_theme(self.ax)), moment.state)
            self.drawn = moment.state
        return [self.ax]


@dataclass(frozen=True)
class Stage:
    """A column of the picture whose panels change with the phase."""

    usual: Sequence[Panel]
    acts: Mapping[Phase, Sequence[Panel]] = field(default_factory=dict)
    """What shows in place of the usual panels, in some phases."""
    width: float = 1.3
    tall: bool = True
