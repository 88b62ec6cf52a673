"""What every figure needs around its marks: axes, labels, a legend and a footnote."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..drawing.style import FONT_SIZE, INK, MUTED, cluster_colors, plain, tidy
from .inputs import Grouped

_MARKERS = "os^Dv<>ph"
_MOST_ENTRIES = 14

Entry = tuple[Artist, str]


def new_figure(width: float, height: float) -> Figure:
    import matplotlib.pyplot as plt  # only here, so that drawing on given Axes never loads it

    return plt.figure(figsize=(width, height), layout="constrained")


def axes(ax: Axes | None, width: float = 6.4, height: float = 4.2, solid: bool = False) -> Axes:
    """`ax`, or new Axes on a new figure; three-dimensional if `solid`."""
    if ax is None:
        ax = new_figure(width, height).add_subplot(projection="3d" if solid else None)
    if not isinstance(ax, Axes):
        raise ValueError(f"ax must be one Matplotlib Axes; got {type(ax).__name__}.")
    if solid != (ax.name == "3d"):
        cure = "with" if solid else "without"
        raise ValueError(f"This picture needs Axes made {cure} projection='3d'.")
    return ax if solid else tidy(ax)


def name_axes(ax: Axes, *names: str) -> None:
    for axis, name in zip("xyz", names, strict=False):
        getattr(ax, f"set_{axis}label")(plain(name, 44), fontsize=FONT_SIZE)


def footnote(*notes: str) -> str:
    """One sentence on what a picture leaves out, or nothing."""
    said = ";\n".join(filter(None, notes))
    return f"Showing {said}." if said else ""


def add_footnote(ax: Axes, *notes: str) -> None:
    if text := footnote(*notes):
        below: Any = "axes fraction" if ax.name == "3d" else ("axes fraction", ax.xaxis.label)
        style: dict[str, Any] = {"ha": "center", "va": "top", "color": MUTED}
        ax.annotate(text, (0.5, 0), (0, -4), below, "offset points", size=FONT_SIZE - 1, **style)


def marker(k: int) -> str:
    """Shape says what colour says, for a washed-out projector or a grey print."""
    return _MARKERS[k % len(_MARKERS)]


def marker_area(n: int) -> float:
    return float(np.clip(500 / np.sqrt(n), 5, 45))


def group_entries(points: Grouped, shapes: bool = True) -> list[Entry]:
    """A legend entry for each group that has points; none if there is only one."""
    present, colors = np.unique(points.codes).tolist(), cluster_colors(len(points.names))
    return [
        (Line2D([], [], ls="", marker=marker(k * shapes), color=colors[k]), points.names[k])
        for k in present * (len(present) > 1)
    ]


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
        text.set_text(plain(name))
