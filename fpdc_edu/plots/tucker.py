"""The tensor as a block, and its Tucker3 model as a core and three matrices."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.canvas import axes
from ..drawing.tucker import TensorDiagram, TuckerDiagram, part_drawn
from ..method import Tucker


def tucker(G: Any, fit: Tucker | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a tensor as a block of slices; with a `fit`, beside its core and three matrices.

    Each part has its own scale, from blue (below zero) to red. Of a large tensor, evenly spaced
    rows and columns are drawn, and the first eight slices.

    Parameters
    ----------
    G : n × J × K array
        Such as `state.tensor`.
    fit : Tucker or None
        From `fe.tucker3(G, ranks)`, or `state.tucker`.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> state = next(fe.fpdc_steps(fe.datasets.iris(), 3, random_state=0))
    >>> tucker(state.tensor).texts[0].get_text()
    '150 points'
    >>> tucker(state.tensor, state.tucker).texts[1].get_text()
    'the tensor'
    """
    if np.ndim(G) != 3 or not np.size(G):
        raise ValueError(
            f"G must be an n × J × K array, such as state.tensor; got the shape {np.shape(G)}."
        )
    G = np.asarray(G, float)
    rows, columns, slices = part_drawn(G.shape)
    part = G[np.ix_(rows, columns, slices)]
    if fit is None:
        ax = axes(ax, 5.2, 4)
        TensorDiagram(ax, G.shape).show(part)
        return ax
    if not isinstance(fit, Tucker):
        raise ValueError(f"fit must come from fe.tucker3(G, ranks); got {type(fit).__name__}.")
    U = fit.U
    if (shape := (len(U), len(fit.B), len(fit.V))) != G.shape:
        raise ValueError(f"fit is of a tensor with the shape {shape}, but G has {G.shape}.")
    ax = axes(ax, 7.6, 3.9)
    TuckerDiagram(ax, G.shape, fit.core.shape).show(part, U[rows], fit.core, fit.B[columns], fit.V)
    return ax
