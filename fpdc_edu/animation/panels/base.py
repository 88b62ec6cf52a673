"""What a panel is."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

from ...drawing.house import dress
from ...drawing.style import FONT_SIZE, INK, tidy
from ...method.states import State
from ..timeline import Moment, Phase, Run


class Panel:
    """A picture that is built once on an Axes, and then updated for each frame.

    For the player a plain function `draw(ax, state)` is enough. Subclass this to follow FPDC's
    inner steps too, or to be faster: only the artists that `update` returns are drawn anew.
    """

    margins = (0.62, 0.5, 0.12, 0.3)
    """Inches kept free for labels: left, bottom, right, top."""
    width = 1.0
    """Relative to the other panels'."""
    tall = False
    """Whether it needs a column to itself."""

    def build(self, ax: Axes, run: Run) -> None:
        """Draw what never changes, and fix the limits. `run.states` is the whole run."""
        self.ax, self.run = tidy(ax), run

    def update(self, moment: Moment) -> Sequence[Artist]:
        """Show `moment.state`, or the PDC state `moment.step`; return every artist that varies."""
        raise NotImplementedError(f"{type(self).__name__} needs an update(moment) method.")

    def _title(self, text: str, active: bool = False) -> Text:
        """The panel's title, marked while the panel is where the work is going on."""
        title = self.ax.set_title(text, loc="left", fontsize=FONT_SIZE, color=INK, y=1)
        title.set_bbox({"facecolor": "#ffe9a8", "edgecolor": "none", "pad": 2, "visible": active})
        return title


class FunctionPanel(Panel):
    """A learner's `draw(ax, state)`, called on a cleared Axes whenever the state changes."""

    def __init__(self, draw: Callable[[Axes, State], object]) -> None:
        self.draw = draw
        self.drawn: State | None = None

    def update(self, moment: Moment) -> Sequence[Artist]:
        if moment.state is not self.drawn:
            self.drawn = None
            self.ax.clear()
            self.draw(tidy(dress(self.ax)), moment.state)
            self.drawn = moment.state
        return [self.ax]


@dataclass(frozen=True)
class Stage:
    """A column of the picture whose panels change with the phase."""

    acts: Mapping[Phase, Sequence[Panel]]
    alone: Collection[Phase] = ()
    """The phases whose panels take the whole picture."""
    width: float = 1.3
    tall: bool = True
