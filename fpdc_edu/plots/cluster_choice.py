"""The scores behind a suggested K and Q."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..drawing.canvas import axes
from ..drawing.labels import Entry, add_footnote, add_legend, marker, name_axes
from ..drawing.style import INK, cluster_colors
from ..experiments import ClusterChoice

_SCORES = {
    "variance ratio": "between ÷ within",
    "silhouette": "mean silhouette",
    "stability": "stability, as ARI",
}


def cluster_choice(choice: ClusterChoice, *, ax: Axes | None = None) -> Axes:
    """Draw the score against the number of clusters, with a line for each number of factors.

    Parameters
    ----------
    choice : ClusterChoice
        From `fe.choose_clusters`.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> cluster_choice(fe.choose_clusters(fe.datasets.iris(), range(2, 5))).get_xlabel()
    'clusters, K'
    """
    if not isinstance(choice, ClusterChoice):
        raise ValueError(
            "cluster_choice draws the result of fe.choose_clusters(X); "
            f"got {type(choice).__name__}."
        )
    ax, Ks, Qs = axes(ax, 7.2, 4.2), choice.clusters_tried, choice.factors_tried
    K, Q = choice.n_clusters, choice.n_factors
    ring: dict[str, Any] = {"ls": "", "marker": "o", "mfc": "none", "mec": INK, "mew": 2}
    ax.plot(K, choice.table[Ks.index(K), Qs.index(Q)], markersize=18, zorder=3, **ring)
    suggested = f"K = {K}" + f", Q = {Q}" * bool(Q)
    entries: list[Entry] = [(Line2D([], [], markersize=11, **ring), suggested)]
    for column, color in enumerate(cluster_colors(len(Qs))):
        (line,) = ax.plot(Ks, choice.table[:, column], marker=marker(column), color=color, lw=2)
        if Qs[column]:
            entries.append((line, f"Q = {Qs[column]}"))
    ax.margins(0.08, 0.12)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    name_axes(ax, "clusters, K", f"{_SCORES[choice.by]} (higher is better)")
    add_legend(ax, entries)
    lost = len(choice.collapsed)
    remark = "the table shows no evidence of groups" * (choice.verdict == "none")
    add_footnote(ax, f"no score for the fits that collapsed ({lost})" * bool(lost), remark=remark)
    return ax
