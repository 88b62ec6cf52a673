"""What each cluster is like, in the table's own units and words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..datasets.original import Original
from ..drawing.canvas import axes
from ..drawing.heatmap import Heatmap
from ..drawing.labels import add_footnote, name_axes
from ..drawing.style import FONT_SIZE, cluster_colors, folded, plain
from ..drawing.variables import highest
from ..method.data import Array
from ._inputs import grouped

if TYPE_CHECKING:
    from ..datasets.profiles import Profiles

_MOST_ROWS, _MOST_CLUSTERS = 20, 12
_LIMIT = 2.0


class _Row(NamedTuple):
    name: str
    cells: list[str]
    contrast: Array
    """How far each cluster is from all the rows, in standard deviations."""


def profiles(data: Any, clusters: Any = None, *, ax: Axes | None = None) -> Axes:
    """Draw each cluster's means, and its shares of the categories, in the original units.

    A cell is red where the cluster is above the table as a whole, and blue where it is below. Of
    more than twenty rows, it shows the twenty that best separate the clusters.

    Parameters
    ----------
    data : array, DataFrame, Dataset, or a result
        The points. A result, such as a state or a fitted model, brings its clusters too.
    clusters : n labels, n × K probabilities, or a result
        The groups, if they are not those that `data` brings.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> ax = profiles(fe.datasets.iris().standardized())
    >>> [text.get_text() for text in ax.texts[:4]]
    ['5.01', '5.94', '6.59', '5.84']
    """
    from ..datasets.profiles import Profiles  # needs pandas

    points = grouped(data, clusters)
    table = points.data.original
    if table is None or len(table.values) != len(points.codes):
        table = Original(points.data.feature_names, points.data.X)
    found = Profiles(table, points.codes, points.names)
    sizes = found.sizes.to_numpy()
    largest = np.argsort(-sizes[:-1], stable=True)[: min(_MOST_CLUSTERS, np.sum(sizes[:-1] > 0))]
    shown = [*np.sort(largest).tolist(), -1]

    rows = list(_rows(found, table))
    interest = [np.nansum(sizes * row.contrast**2) for row in rows]
    rows = [rows[i] for i in highest(np.array(interest), _MOST_ROWS)]
    longest = max(len(row.cells[k]) for row in rows for k in shown)
    width = max(0.85, 0.1 * longest + 0.2) * len(shown)
    ax = axes(ax, 4 + width, max(2.8, 1.5 + 0.28 * len(rows)))

    contrast = np.array([row.contrast[shown] for row in rows])
    Heatmap(ax, contrast, _LIMIT).write([[row.cells[k] for k in shown] for row in rows])
    ax.set_yticks(range(len(rows)), [folded(row.name, 40) for row in rows])
    _head_columns(ax, [f"{plain(found.sizes.index[k], 11)}\n({sizes[k]:,})" for k in shown], shown)
    scale = ax.figure.colorbar(ax.images[-1], ax=ax, ticks=[-1, 0, 1], aspect=30, pad=0.02)
    scale.set_ticklabels([f"−{_LIMIT:g}", "0", f"+{_LIMIT:g}"], size=FONT_SIZE - 1)
    scale.set_label("standard deviations\nfrom the mean of all", size=FONT_SIZE - 1)
    name_axes(ax, "")
    hidden = len(interest) > _MOST_ROWS or len(table.names) > _MOST_ROWS
    add_footnote(
        ax,
        f"the {len(rows)} rows that best separate the clusters" * hidden,
        f"the {_MOST_CLUSTERS} largest clusters" * bool(np.sum(sizes[:-1] > 0) > _MOST_CLUSTERS),
    )
    return ax


def _rows(found: Profiles, table: Original) -> Iterator[_Row]:
    for name in found.telling(_MOST_ROWS):
        if name not in table.categories:
            means = found.means.loc[name].to_numpy(dtype=float)
            contrast = (means - means[-1]) / (found.spread(name) or np.inf)
            yield _Row(name, found.written_means(name), contrast)
            continue
        words = table.categories[name]
        pairs = list(zip(words, found.shares.loc[[name]].to_numpy(), strict=True))
        for word, shares in pairs[len(words) == 2 :]:  # of "no" and "yes", one says it all
            cells = ["-" if np.isnan(share) else f"{share:.0%}" for share in shares]
            spread = np.sqrt(shares[-1] * (1 - shares[-1])) or np.inf
            yield _Row(f"{name} = {word}", cells, (shares - shares[-1]) / spread)


def _head_columns(ax: Axes, headings: list[str], shown: list[int]) -> None:
    """Each cluster's name and size, over a bar of the colour that it has in every picture."""
    ax.set_xticks(range(len(shown)), headings)
    ax.tick_params(axis="x", labeltop=True, labelbottom=False, pad=9)
    ends = np.arange(len(shown) - 1) + np.array([[-0.45], [0.45]])
    colors = cluster_colors(max(shown) + 1)[shown[:-1]]
    top = ax.get_xaxis_transform()
    for (left, right), color in zip(ends.T, colors, strict=True):
        bar = {"color": color, "lw": 5, "solid_capstyle": "butt", "clip_on": False}
        ax.plot([left, right], [1, 1], transform=top, scalex=False, scaley=False, **bar)
    ax.axvline(len(shown) - 1.5, color="white", lw=4)
