"""Each method's score, with its standard error."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ..drawing.canvas import axes
from ..drawing.style import FAINT, INK, MUTED
from ..experiments import Comparison
from ..experiments.uncertainty import SCORES
from ..method.validation import check_choice


def comparison(found: Comparison, score: str = "best_ari", *, ax: Axes | None = None) -> Axes:
    """Draw each method's mean score, with a bar of one standard error to each side.

    The grey dots are the data sets; with one data set, its starts. Beside a method's row is its
    mean, and the share of its runs that collapsed.

    Parameters
    ----------
    found : Comparison
        From `fe.experiments.compare`.
    score : "best_ari", "ari", "error" or "good"
        A column of its table.
    ax : Axes or None
        Where to draw. By default, a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> draws = [fe.datasets.four_groups(random_state=seed) for seed in range(3)]
    >>> comparison(fe.experiments.compare(["PDC", "k-means"], draws, n_starts=1)).get_xlabel()
    "best start's ARI ± standard error"
    """
    if not isinstance(found, Comparison):
        raise ValueError(
            "comparison draws the result of fe.experiments.compare(methods, datasets); "
            f"got {type(found).__name__}."
        )
    title = SCORES[check_choice("score", score, list(SCORES))].title
    ax = axes(ax, 6.4, 0.9 + 0.38 * len(found))
    rows = [found._trials(name, score) for name in found]
    for row, (name, trials) in enumerate(zip(found, rows, strict=True)):
        ax.plot(trials.values, [row] * len(trials.values), "o", color="#b8b8b8", markersize=4)
        bar = trials.standard_error if len(trials.values) > 1 else None
        ax.errorbar(trials.mean, row, xerr=bar, fmt="o", color=INK, markersize=5, capsize=4)
        collapsed = np.mean([run.collapsed for starts in found[name] for run in starts.runs])
        note = f"{trials.mean:z.2f}" + f", {collapsed:.0%} collapsed" * bool(collapsed)
        side = ax.get_yaxis_transform()
        ax.text(1.02, row, note, transform=side, va="center", color=MUTED, size="small")
    lowest = min(0.0, *(trials.values.min() for trials in rows))
    ax.set_yticks(range(len(found)), list(found), parse_math=False)
    ax.set(xlim=(lowest - 0.03, 1.03), ylim=(len(found) - 0.5, -0.5), axisbelow=True)
    ax.set_xlabel(title + " ± standard error" * (len(rows[0].values) > 1))
    ax.grid(axis="y", color=FAINT)
    return ax
