"""Dark text on white at a projector's size, whatever style the notebook has set.

Matplotlib takes its defaults from `rcParams`, which a running cell shares with us. So they are
only ever read: what an artist took from them is replaced on the artist itself.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams, rcParamsDefault
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import same_color, to_rgba_array
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Annotation, Text

from .style import FAINT, FONT_SIZE, INK

_WIDE_FONTS = {"Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS"}
_TEXT_COLORS: Any = ("text.color", "axes.labelcolor", "axes.titlecolor", "legend.labelcolor")


def apply_theme(ax: Axes) -> Axes:
    """Give new or cleared Axes the theme's colours and sizes."""
    ax.set_facecolor("white")
    ax.set_prop_cycle(rcParamsDefault["axes.prop_cycle"])
    ax.spines[:].set(edgecolor=INK, linewidth=0.8)
    ax.tick_params(which="both", colors=INK, labelsize=FONT_SIZE - 1, grid_color=FAINT)
    ax.grid(False)
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set_fontsize(FONT_SIZE)
    return ax


def restyle(root: Artist) -> None:
    """Replace the notebook's defaults in an artist and all within it. Chosen values stay."""
    if not root.get_visible():
        return
    if isinstance(root, Text):
        _restyle_text(root)
    elif isinstance(root, Line2D) and root.get_color() is rcParams["lines.color"]:
        root.set_color("tab:blue")
    elif isinstance(root, Patch | LineCollection):
        _darken_edges(root)
    elif isinstance(root, Legend):
        _whiten(root.get_frame())
    elif isinstance(root, Axes):
        for inset in root.child_axes:
            _whiten(inset.patch)
            inset.tick_params(colors=INK)
        usual = FontProperties(size=rcParams["axes.titlesize"]).get_size()
        for title in root.get_children():
            if (
                isinstance(title, Text)
                and title not in root.texts
                and title.get_fontsize() == usual
            ):
                title.set_fontsize(FONT_SIZE)
    for child in root.get_children():
        restyle(child)


def _restyle_text(text: Text) -> None:
    # By identity, so that a white chosen for a dark patch is not taken for a dark style's.
    if any(text.get_color() is rcParams[key] for key in _TEXT_COLORS):
        text.set_color(INK)
    if text.get_fontfamily() == rcParams["font.family"]:
        text.set_fontfamily(fonts())
    text.set_usetex(False)
    text.set_parse_math(True)
    if not text.get_text().isascii():  # Matplotlib would warn of a missing glyph in every frame
        text.set_text("".join(c if _has_glyph(c) else "□" for c in text.get_text()))
    if isinstance(text, Annotation) and text.arrow_patch:
        _darken_edges(text.arrow_patch)


def _darken_edges(artist: Patch | LineCollection) -> None:
    """An outline, an arrow or `hlines` in the style's own colour for them."""
    key: Any = "patch.edgecolor" if isinstance(artist, Patch) else "lines.color"
    if rcParams[key] != rcParamsDefault[key]:
        edges = to_rgba_array(artist.get_edgecolor())
        if len(edges) == 1 and same_color(tuple(edges[0]), rcParams[key]):
            artist.set_edgecolor("black" if isinstance(artist, Patch) else "tab:blue")


def _whiten(background: Patch) -> None:
    if same_color(background.get_facecolor()[:3], rcParams["axes.facecolor"]):
        background.set_facecolor("white")


@cache
def fonts() -> list[str]:
    """Matplotlib's own font, then any that are installed for Chinese, Japanese and Korean."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *sorted(_WIDE_FONTS & installed)]


@cache
def _has_glyph(character: str) -> bool:
    files = (font_manager.findfont(FontProperties(family=[name])) for name in fonts())
    return character == "\n" or any(
        font_manager.get_font(file).get_char_index(ord(character)) for file in files
    )
