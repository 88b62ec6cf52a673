"""What every figure needs around its marks: labels, a legend and a footnote."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..method.data import Array
from .style import FONT_SIZE, INK, MUTED, figures, folded

_MARKERS = "os^Dv<>ph"
_MOST_ENTRIES = 14

Entry = tuple[Artist, str]


def name_axes(ax: Axes, *names: str) -> None:
    for axis, name in zip("xyz", names, strict=False):
        getattr(ax, f"set_{axis}label")(folded(name, 44), fontsize=FONT_SIZE)


def mark_constants(ax: Axes, points: Array) -> None:
    """Give the axis of a variable that never varies one tick, at its value, and say so."""
    for axis, values in zip((ax.xaxis, ax.yaxis), points.T, strict=False):
        if np.ptp(values) == 0:
            axis.set_ticks(values[:1], [figures(values[0] + 0.0)])
            axis.set_label_text(f"{axis.get_label_text()} (constant)")


def footnote(*notes: str) -> str:
    """One sentence on what a picture leaves out, or nothing."""
    said = ";\n".join(filter(None, notes))
    return f"Showing {said}." if said else ""


def add_footnote(ax: Axes, *notes: str, remark: str = "") -> None:
    """What the picture leaves out, and then any remark, under the Axes."""
    if text := "\n".join(filter(None, [footnote(*notes), remark and f"{remark.capitalize()}."])):
        bare = ax.name == "3d" or not ax.axison
        below: Any = "axes fraction" if bare else ("axes fraction", ax.xaxis.label)
        style: dict[str, Any] = {"ha": "center", "va": "top", "color": MUTED}
        drop = 16 if ax.name == "3d" else 4
        ax.annotate(text, (0.5, 0), (0, -drop), below, "offset points", size=FONT_SIZE - 1, **style)


def marker(k: int) -> str:
    """Shape says what colour says, for a washed-out projector or a grey print."""
    return _MARKERS[k % len(_MARKERS)]


def marker_area(n: int) -> float:
    return float(np.clip(500 / np.sqrt(n), 5, 45))


def add_legend(on: Axes | Figure, entries: Sequence[Entry], **placing: Any) -> None:
    """By default to the right of the Axes, where it hides nothing."""
    if not entries:
        return
    if len(entries) > _MOST_ENTRIES:
        more = f"and {len(entries) - _MOST_ENTRIES + 1} more"
        entries = [*entries[: _MOST_ENTRIES - 1], (Line2D([], [], ls=""), more)]
    handles, names = zip(*entries, strict=True)
    placing = placing or {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    style: dict[str, Any] = {"edgecolor": "none", "fontsize": FONT_SIZE - 1, "labelcolor": INK}
    # Matplotlib may drop a label that starts with an underscore, so the names go in afterwards.
    legend = on.legend(handles, ["name"] * len(names), handletextpad=0.4, **style, **placing)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set_text(folded(name, 34))
