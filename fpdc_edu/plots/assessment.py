"""`fe.assess`: the evidence for a model's clusters, which prints and draws itself."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..drawing.canvas import axes, new_figure
from ..drawing.labels import name_axes
from ..drawing.style import FAINT, FONT_SIZE, INK, MUTED, cluster_colors
from ..estimators import FPDC, PDC
from ..experiments.assessment.cloud import CloudTest
from ..experiments.assessment.evidence import STABLE, Evidence, gather_evidence
from ..experiments.assessment.valleys import PLACES, WIDTH, Pair
from ..method.data import Array
from ..method.validation import RandomState

_MOST_PAIRS, _IN_A_ROW = 9, 3


def assess(data: Any, model: PDC | FPDC, *, random_state: RandomState = 0) -> Assessment:
    """Ask whether a model's clusters are really there. No known groups are needed.

    It answers four questions. Are there groups at all? Which clusters come back when the rows
    are resampled? Do other methods find the same? Is the answer trivial? A table of over 2,000
    rows is sampled. docs/assess.md has the tests, and how often they are wrong.

    Parameters
    ----------
    data : array, DataFrame or Dataset
        The table that the model was fitted to. A Dataset from `fe.read_table` knows its
        categories and filled gaps, and the tests allow for them.
    model : PDC, FPDC or AdaptiveFPDC
        It is not changed. If it has not been fitted, a copy is.
    random_state : int, NumPy generator or None
        Seeds the tests.

    Returns
    -------
    Assessment
        Its `verdict` is "separated", "unclear" or "none". It prints as sentences, and a notebook
        shows its figure too.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> iris = fe.datasets.iris()
    >>> found = assess(iris, fe.PDC(2, random_state=0).fit(iris))
    >>> found.verdict, found.groups
    ('separated', ((0,), (1,)))
    """
    return Assessment(**vars(gather_evidence(data, model, random_state)))


class Assessment(Evidence):
    """What `fe.assess` found. It prints as sentences, and a notebook shows its figure too.

    Attributes
    ----------
    verdict : "separated", "unclear" or "none"
        "separated": a valley lies between some of the clusters. "unclear": none does, but the
        table clusters more tightly than tables with no groups. "none": no evidence of groups.
    groups : tuple of tuples
        The clusters, joined wherever no valley lies between them. Tiny clusters are left out.
    stability : array of K
        Each cluster's mean Jaccard overlap with its best match in a bootstrap sample.
    agreement : dict
        The ARI with k-means, a Gaussian mixture, PCA + PDC and low-fuzziness PDC, by name. A
        method that collapses is left out.
    trivial : tuple of str
        A warning for each cluster of a few extreme rows, or for a copy of one column.
    notes : tuple of str
        How the table was treated: its sampling, categories and gaps.
    cloud : object
        `own` is the share of the variance that k-means leaves within clusters, and `clouds` the
        same for 19 tables with no groups.
    valleys : object
        Each of its `neighbours` has two `clusters`, the held-out rows' `positions` between them,
        the three windows' `counts`, and `has_valley`.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> noise = np.random.default_rng(0).normal(size=(100, 3))
    >>> print(assess(noise, fe.PDC(2, random_state=0)))  # doctest: +ELLIPSIS
    Verdict: none. There is no evidence of groups. ...
    """

    def plot(self) -> Figure:
        """Draw the histogram between neighbouring clusters, the cloud test and the stability.

        Returns
        -------
        Figure
            A new Matplotlib figure.

        Examples
        --------
        >>> import fpdc_edu as fe
        >>> figure = assess(fe.datasets.iris(), fe.PDC(2, random_state=0)).plot()
        >>> figure.axes[0].get_title()
        'Clusters 0 and 1: a valley'
        """
        neighbours, colors = self.valleys.neighbours, cluster_colors(len(self.stability))
        # Where some must go, the valleys stay: they come last.
        pairs = sorted(neighbours[-_MOST_PAIRS:], key=lambda pair: pair.clusters)
        rows = -(-len(pairs) // _IN_A_ROW)
        figure = new_figure(9, 2.2 * rows + 2.3)
        grid = figure.add_gridspec(2, height_ratios=[rows + 1e-3, 0.85], hspace=0.06)
        top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
        for i, pair in enumerate(pairs):
            columns = -(-len(pairs) // rows)
            ax = axes(top.add_subplot(rows, columns, i + 1))
            _histogram(ax, pair, colors)
            name_axes(ax, "", "held-out rows" * (i % columns == 0))
        left, right = map(axes, bottom.subplots(1, 2))
        _clouds(left, self.cloud)
        _stability(right, self.stability, colors)
        shown = f" ({len(pairs)} of {len(neighbours)} pairs)" * (len(pairs) < len(neighbours))
        figure.suptitle(f"Verdict: {self.verdict}{shown}", fontweight="bold")
        return figure

    def _ipython_display_(self) -> None:
        import matplotlib.pyplot as plt
        from IPython.display import display

        print(self)
        figure = self.plot()
        display(figure)  # type: ignore[no-untyped-call]
        plt.close(figure)


def _histogram(ax: Axes, pair: Pair, colors: Array) -> None:
    step = 0.1 if len(pair.positions) >= 200 else 0.2
    edges = np.arange(-1, 2.01, step)
    heights = np.histogram(pair.positions, edges)[0]
    middles = edges[:-1] + step / 2
    sides = [colors[pair.clusters[int(middle > 0.5)]] for middle in middles]
    between = abs(middles - 0.5) < step / 4  # a bar astride the boundary is grey
    ax.bar(
        middles, heights, step, color=np.where(between[:, None], 0.55, sides), ec="white", lw=0.5
    )
    top = 1.25 * max(heights.max(), 1)
    for place, count in zip(PLACES, pair.counts, strict=True):
        ax.axvspan(place - WIDTH / 2, place + WIDTH / 2, color=FAINT, alpha=0.5, lw=0, zorder=0)
        ax.text(place, 0.97 * top, str(count), ha="center", va="top", size=FONT_SIZE - 1)
    ax.set_xticks([0, 1], [f"centre {k}" for k in pair.clusters])
    ax.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    ax.set(xlim=(-1, 2), ylim=(0, top))
    a, b = pair.clusters
    found = "a valley" if pair.has_valley else "too few rows" if pair.undecided else "no valley"
    ax.set_title(f"Clusters {a} and {b}: {found}", size=FONT_SIZE)


def _clouds(ax: Axes, cloud: CloudTest) -> None:
    ax.plot(cloud.clouds, np.zeros(len(cloud.clouds)), "o", color=MUTED, alpha=0.5)
    ax.plot(cloud.own, 1, "D", color=INK, markersize=8)
    ax.axvline(cloud.clouds.min(), color=INK, linestyle="--", linewidth=1)
    ax.set_yticks([0, 1], ["no groups", "this table"])
    ax.set_ylim(-0.7, 1.7)
    ax.margins(x=0.1)
    ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(lambda share, _: f"{100 * share:.4g}%")
    name_axes(ax, "variance left within k-means' clusters")
    tighter = "Tighter" if cloud.passed else "No tighter"
    ax.set_title(f"{tighter} than tables with no groups", size=FONT_SIZE)


def _stability(ax: Axes, overlaps: Array, colors: Array) -> None:
    ax.bar(range(len(overlaps)), overlaps, 0.6, color=colors)
    ax.axhline(STABLE, color=INK, linestyle="--", linewidth=1)
    ax.set(ylim=(0, 1), yticks=[0, STABLE, 1], yticklabels=["0", str(STABLE), "1"])
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    name_axes(ax, "cluster", "overlap")
    stable = (overlaps >= STABLE).sum()
    ax.set_title(f"Stable under resampling: {stable} of {len(overlaps)}", size=FONT_SIZE)
