"""The look that every picture shares."""

from __future__ import annotations

import textwrap

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from ..method.data import Array

INK, MUTED, FAINT = "#1a1a1a", "#666666", "#d9d9d9"
RISE = "#b2182b"
"""Marks a step on which the objective went up."""
LIT = "#ffe9a8"
"""Behind whatever is being worked on."""
DIVERGING = "RdBu_r"
"""For signed values such as loadings: blue below zero, red above."""
FONT_SIZE = 11

# Okabe and Ito's colour-blind safe set without its pale yellow, then three of Paul Tol's.
_PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#332288", "#999933", "#882255"),
)


def cluster_colors(K: int) -> Array:
    """The clusters' colours. Cluster k has the same colour whatever K is.

    Parameters
    ----------
    K : int
        The number of clusters. The first nine colours are colour-blind safe.

    Returns
    -------
    array, K × 3
        Red, green and blue, from 0 to 1.

    Examples
    --------
    >>> cluster_colors(2).round(2).tolist()
    [[0.0, 0.45, 0.7], [0.9, 0.62, 0.0]]
    """
    golden_steps = (0.618034 * np.arange(max(K - len(_PALETTE), 0))) % 1
    more = colormaps["turbo"](0.05 + 0.9 * golden_steps).reshape(-1, 4)
    return np.vstack([to_rgba_array(_PALETTE), more])[:K, :3]


def certainty(p: Array) -> Array:
    """Each point's top probability, rescaled: 0 when all K are equal, 1 when it is sure."""
    K = p.shape[1]
    sure: Array = ((K * p.max(axis=1) - 1) / (K - 1)).clip(0, 1) if K > 1 else np.ones(len(p))
    return sure


def membership_colors(p: Array) -> Array:
    """Give each point its most probable cluster's colour, fading to grey with doubt.

    Parameters
    ----------
    p : array, n × K
        The probabilities, such as `state.probabilities`.

    Returns
    -------
    array, n × 3
        Red, green and blue, from 0 to 1.

    Examples
    --------
    >>> membership_colors(np.array([[1.0, 0.0], [0.5, 0.5]])).round(2).tolist()
    [[0.0, 0.45, 0.7], [0.78, 0.78, 0.78]]
    """
    strength = certainty(p)[:, None] ** 0.75
    colors: Array = strength * cluster_colors(p.shape[1])[p.argmax(axis=1)] + (1 - strength) * 0.78
    return colors


def plain(text: object, width: int = 28) -> str:
    """A user's text, cut to `width` and made safe from Matplotlib's `$…$` mathematics."""
    line = "".join(c if c.isprintable() else " " for c in str(text))
    return (line if len(line) <= width else line[: width - 1] + "…").replace("$", r"\$")


def folded(name: object, width: int = 30, lines: int = 2) -> str:
    """A name in full, over several lines if need be. Only what would not fit even so is cut."""
    parts = textwrap.wrap(str(name), width)
    parts[lines - 1 :] = [" ".join(parts[lines - 1 :])]
    return "\n".join(plain(part, width) for part in parts if part)


def figures(value: float, digits: int = 5) -> str:
    """A number to so many significant digits, but never 3.6e+05 for 356,770."""
    return (
        f"{value:,.0f}" if min(10**digits, 1e4) - 0.5 <= abs(value) < 1e9 else f"{value:.{digits}g}"
    )


def tidy(ax: Axes) -> Axes:
    """Drop the top and right edges, and quieten the ticks."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)
    ax.tick_params(color=MUTED, labelsize=FONT_SIZE - 1)
    return ax
