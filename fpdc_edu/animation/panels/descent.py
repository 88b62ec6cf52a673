"""How the run is going: the objective's trace, and how sure the points are."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ...drawing.canvas import inches
from ...drawing.rises import RiseMarks
from ...drawing.style import FAINT, FONT_SIZE, INK, MUTED, RISE, figures
from ...method.data import Array
from ..timeline import Moment, Run
from ..trace import Trace, value_at, value_name
from .base import Panel

_LINE, _BAND = "#332288", "#d6d1ee"


class JDFPanel(Panel):
    """The objective so far. FPDC's stands on the residual, so that its passes can be compared."""

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        self._trace = Trace(run)
        self._bands = PolyCollection([], facecolors=[FAINT, _BAND], linewidths=0)
        ax.add_collection(self._bands, autolim=False)
        (self._jumps,) = ax.plot([], [], ":", color=MUTED, lw=1.2)
        (self._descents,) = ax.plot([], [], color=_LINE, lw=2)
        (self._ends,) = ax.plot([], [], "D", color=INK, ms=4.5)
        (self._now,) = ax.plot([], [], "o", mfc="none", mec=INK, ms=11, mew=1.5, clip_on=False)
        self._rises = RiseMarks(ax)
        self._fix_limits()
        self._key = self._explain_marks()

    def _fix_limits(self) -> None:
        """Two runs on one table share a scale, if they chart the same quantity."""
        ax, trace, other = self.ax, self._trace, self.run.beside
        traces = [trace, *[Trace(other)] * (value_name(other) == trace.name)] if other else [trace]
        values = np.concatenate([_in_sight(each) for each in traces])
        low, high = values.min(), values.max()
        if 0 < 30 * low < high:
            ax.set_yscale("log")
            ax.yaxis.set(major_locator=LogLocator(numticks=4), minor_formatter=NullFormatter())
        else:
            low = min(
                [low, *(each.residuals.min() for each in traces if each.residuals is not None)]
            )
            low = min(low, high - 0.002 * abs(high))  # so that a settled run looks flat
            ax.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        ax.yaxis.set_major_formatter(_tick)
        ax.update_datalim([(trace.x[0], low), (trace.x[-1], high)])
        ax.margins(0.04, 0.12)
        ax.autoscale_view()
        bottom, top = ax.get_ylim()
        ax.set(xlim=ax.get_xlim(), ylim=(bottom if low < 0 else max(bottom, 0), top))
        ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))

    def _explain_marks(self) -> list[Artist]:
        """In a legend if there is room for one, or else in the axis's label."""
        ax, trace, run = self.ax, self._trace, self.run
        marks: dict[str, tuple[Artist, str]] = {}
        if trace.residuals is not None:
            own = trace.name.removesuffix(" + residual")
            marks["purple"] = Patch(color=_BAND), own
            marks["grey:"] = Patch(color=FAINT), "residual: what the factors leave out"
        if run.passes and not run.whitened:
            marks["◆"] = self._ends, "end of pass"
        if trace.rises.any():
            marks["▲"] = Line2D([], [], ls="", marker="^", color=RISE), "a rise"
        label = "pass" if run.whitened else "step"
        width, height = inches(ax)
        if marks and width > 2.6 and height > 1.6:
            ax.plot(trace.x, trace.y, visible=False)  # for the legend to keep clear of
            ax.set_xlabel(f"{run.method} steps, over all passes" if "◆" in marks else label)
            ax.xaxis.labelpad = 2
            style: dict[str, Any] = {"handlelength": 1, "labelspacing": 0.15, "borderaxespad": 0}
            style["loc"] = "best" if trace.residuals is None else "upper right"
            handles, labels = zip(*marks.values(), strict=True)
            return [ax.legend(handles, labels, frameon=False, fontsize=FONT_SIZE - 1, **style)]
        keys = [
            f"{sign} {text.partition(':')[0]}"
            for sign, (_, text) in marks.items()
            if sign != "purple"
        ]
        if keys and width >= 2:
            label += f" ({', '.join(keys)})"
        ax.set_xlabel(label, labelpad=2, size=FONT_SIZE - (len(label) > 26) - (len(label) > 40))
        return []

    def update(self, moment: Moment) -> Sequence[Artist]:
        trace, dragging = self._trace, moment.phase == "drag"
        known = 0 if dragging else trace.known_at(moment)
        x, y, (low, high) = trace.x[:known], trace.y[:known], self.ax.get_ylim()
        breaks, ends = (
            np.flatnonzero(trace.new_pass[:known]),
            trace.pass_ends[trace.pass_ends < known],
        )
        self._jumps.set_data(x, y)
        self._descents.set_data(np.insert(x, breaks, np.nan), np.insert(y, breaks, np.nan))
        self._ends.set_data(x[ends], y[ends])
        if trace.residuals is not None:
            floor, middle = np.full(known, low), trace.residuals[:known].clip(min=low)
            edges = [np.column_stack([x, edge]) for edge in (floor, middle, y)]
            self._bands.set_verts([np.vstack([a, b[::-1]]) for a, b in pairwise(edges) if known])
        title = trace.name + ", once a pass ends" * (self.run.whitened and not known)
        self._now.set_data([], [])
        value = value_at(self.run, moment) if dragging else y[-1] if known else None
        if value is not None:
            title += f" = {figures(value)}" + ", off scale" * (not low <= value <= high)
            self._now.set_data([x[-1] if known else 0], [np.clip(value, low, high)])
        lines = self._bands, self._jumps, self._descents, self._ends
        rises = self._rises.show(x, y, trace.before[:known], trace.name)
        return [*lines, *rises, self._now, *self._key, self._title(title)]


def _in_sight(trace: Trace) -> Array:
    """FPDC's very first step often dwarfs all that follows, and would hide the passes."""
    y = trace.y
    return y[1:] if trace.new_pass[1:].any() and y[0] - y[1] > 2 * np.ptp(y[1:]) > 0 else y


def _tick(value: float, _: object) -> str:
    """Short, and with no offset above the axis, where the title is."""
    for unit, suffix in ((1e6, "M"), (1e3, "k")):
        if max(unit, 1e4) <= abs(value) < 1000 * unit:
            return f"{value / unit:.4g}{suffix}"
    return f"{value:.5g}".replace("e+0", "e").replace("e-0", "e-").replace("-", "−")


class ProbabilityPanel(Panel):
    """A histogram of the points' top probabilities, from 1/K (no idea) to 1 (certain)."""

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        self._edges = np.linspace(1 / max(run.K, 2), 1, 11)
        self._bars = ax.stairs(np.zeros(10), self._edges, fill=True, color="#8d86b8")
        ax.set(xlim=self._edges[[0, -1]], ylim=(0, 100), yticks=[0, 50, 100])
        ax.set_xticks(self._edges[[0, 5, -1]], [f"{edge:.2g}" for edge in self._edges[[0, 5, -1]]])
        ax.set_xlabel("top probability", labelpad=2)
        ax.set_ylabel("% of points", labelpad=0)

    def update(self, moment: Moment) -> Sequence[Artist]:
        top = moment.step.probabilities.max(axis=1)
        counts, _ = np.histogram(top.clip(*self._edges[[0, -1]]), self._edges)
        self._bars.set_data(100 * counts / len(top))
        return [self._bars, self._title(f"Mean top probability {top.mean():.2f}")]
