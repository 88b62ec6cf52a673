"""How the run is going: the objective's trace, and how sure the points are."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ...drawing.canvas import inches
from ...drawing.style import FONT_SIZE, INK, MUTED, RISE, figures
from ..timeline import Moment, Run
from ..trace import Trace, objective
from .base import Panel


class JDFPanel(Panel):
    """The objective so far. For FPDC: each pass's inner descent, and the passes' ends."""

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        trace = self._trace = Trace(run)
        (self._jumps,) = ax.plot([], [], ":", color=MUTED, lw=1.2)
        (self._descents,) = ax.plot([], [], color="#332288", lw=2, label=f"inner {run.method}")
        (self._ends,) = ax.plot([], [], "D", color=INK, ms=4.5, label="end of pass")
        (self._rises,) = ax.plot([], [], "^", color=RISE, ms=8, label="a rise")
        (self._now,) = ax.plot([], [], "o", mfc="none", mec=INK, ms=11, mew=1.5, clip_on=False)
        # FPDC's very first step often dwarfs all that follows, and would hide the passes.
        y = trace.heights
        if len(run.passes) > 1 and not run.whitened and y[0] - y[1] > 2 * np.ptp(y[1:]) > 0:
            y = y[1:]
        ax.update_datalim([(trace.x[0], y.min()), (trace.x[-1], y.max())])
        if 0 < 30 * y.min() < y.max():
            ax.set_yscale("log")
            ax.yaxis.set(major_locator=LogLocator(numticks=4), minor_formatter=NullFormatter())
            ax.yaxis.set_major_formatter(lambda value, _: f"{value:.4g}".replace("e+0", "e"))
        else:
            ax.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            if 1e4 <= y.max() < 1e6 and np.ptp(y) > 0.01 * y.max():
                ax.yaxis.set_major_formatter(lambda value, _: f"{value / 1000:g}k")
        if run.whitened:
            ax.set_ylabel(
                "% of pass's start" if inches(ax)[1] > 1.3 else "%", labelpad=0, size=FONT_SIZE - 1
            )
        ax.margins(0.04, 0.12)
        ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
        ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        self._explain_marks()

    def _explain_marks(self) -> None:
        ax, trace, fpdc = self.ax, self._trace, bool(self.run.passes)
        marks = {"◆": self._ends} if fpdc else {}
        if trace.rises.any():
            marks["▲"] = self._rises
        label = f"{self.run.method} steps, over all passes" if fpdc else "step"
        if marks and inches(ax)[0] < 2:  # too narrow for a key of any kind
            label = "step"
        elif marks and inches(ax)[1] < 1.3:  # too low to hold a legend
            keys = ", ".join(f"{sign} {line.get_label()}" for sign, line in marks.items())
            label = f"step ({keys})"
        elif marks:
            ax.plot(trace.x, trace.heights, visible=False)  # for the legend to keep clear of
            ax.legend(
                handles=[self._descents] * fpdc + list(marks.values()),
                frameon=False,
                fontsize=FONT_SIZE - 1,
                handlelength=1,
                labelspacing=0.15,
                borderaxespad=0,
            )
        ax.set_xlabel(label, labelpad=2, size=FONT_SIZE - (len(label) > 26))

    def update(self, moment: Moment) -> Sequence[Artist]:
        trace, dragging = self._trace, moment.phase == "drag"
        known = 0 if dragging else trace.known_at(moment)
        x, y = trace.x[:known].astype(float), trace.heights[:known]
        breaks = np.flatnonzero(trace.new_pass[:known])
        ends, rises = trace.pass_ends[trace.pass_ends < known], trace.rises[:known]
        self._jumps.set_data(x, y)
        self._jumps.set_visible(not self.run.whitened)
        self._descents.set_data(np.insert(x, breaks, np.nan), np.insert(y, breaks, np.nan))
        self._ends.set_data(x[ends], y[ends])
        self._rises.set_data(x[rises], y[rises])
        title, (low, high) = self.run.objective_name, self.ax.get_ylim()
        self._now.set_data([], [])
        value = objective(moment) if dragging else trace.y[known - 1] if known else None
        if value is not None:
            title += f" = {figures(value)}"
            height = y[-1] if known else 100 if self.run.whitened else value
            self._now.set_data([x[-1] if known else 0], [np.clip(height, low, high)])
            title += "" if low <= height <= high else ", off scale"
        return [self._jumps, self._descents, self._ends, self._rises, self._now, self._title(title)]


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
