"""Which variables make up each factor."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.canvas import axes
from ..drawing.heatmap import Heatmap
from ..drawing.labels import add_footnote, name_axes
from ..drawing.pictures import signed
from ..drawing.sheet import Gallery, gallery_size
from ..drawing.style import folded
from ..drawing.variables import highest
from ..method.formulas import squared_lengths
from ..method.states import final_step
from ._inputs import states_of

_MOST_VARIABLES = 20
_MOST_FACTORS = 8


def loadings(result: Any, *, ax: Axes | None = None) -> Axes:
    """Draw the loadings B as a table of colours: a row for each variable, a column for each factor.

    Of more than twenty variables, it shows the twenty with the largest loadings. If the rows are
    images, it shows each factor as a picture.

    Parameters
    ----------
    result : an FPDC state, a run's states, a fitted `FPDC`, or a `Run` or `Restarts` of it
        Of several states, the last is drawn.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> ax = loadings(fe.FPDC(3, random_state=0).fit(fe.datasets.iris()))
    >>> ax.get_yticklabels()[2].get_text()
    'petal length (cm)'
    """
    states = states_of(result)
    space = final_step(states[-1]).space if states else None
    if space is None or space.B is None:
        raise ValueError("Only FPDC has loadings: pass a state of fe.fpdc_steps, or a fitted FPDC.")
    (J, Q), B = space.B.shape, space.B[:, :_MOST_FACTORS]
    some = f"the first {_MOST_FACTORS} of {Q} factors" * (Q > _MOST_FACTORS)
    if (shape := space.data.image_shape) is not None:
        ax = axes(ax, *gallery_size(B.shape[1], shape))
        gallery = Gallery(ax, shape, [f"factor {q + 1}" for q in range(B.shape[1])])
        gallery.show(signed(B.T.reshape(-1, *shape), np.abs(B).max()))
        add_footnote(ax, some, remark="red pixels count +, blue −")
        return ax
    rows = highest(squared_lengths(B), _MOST_VARIABLES)
    B = B[rows]
    ax = axes(ax, 3.4 + 0.65 * B.shape[1], 1.5 + 0.26 * len(B))
    table = Heatmap(ax, B, np.abs(B).max())
    ax.set_yticks(range(len(B)), [folded(space.data.feature_names[j], 40) for j in rows])
    table.number_columns(B.shape[1], _MOST_FACTORS)
    table.write([[f"{value:z.2f}" for value in row] for row in B])
    name_axes(ax, "factor")
    add_footnote(ax, f"the top {len(B)} of {J:,} variables" * (len(B) < J), some)
    return ax
