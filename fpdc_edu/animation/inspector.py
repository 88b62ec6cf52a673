"""One point's arithmetic at one moment, as text for the player's table."""

from __future__ import annotations

from typing import Any

from matplotlib.colors import to_hex

from ..drawing.style import cluster_colors
from ..method.data import Data
from ..method.formulas import point_jdf
from .timeline import Moment


def point_name(data: Data, row: int) -> str:
    name = f"row {row}" + (f" ({data.row_names[row]})" if data.row_names else "")
    return name + (f", known group {data.known_labels[row]}" if data.known_labels else "")


def arithmetic(moment: Moment, row: int) -> dict[str, Any]:
    step = moment.step
    d, p, u = step.distances, step.probabilities, step.weights
    F = point_jdf(d)
    columns = {
        "d": d[row],
        "p": p[row],
        step.rule.constant_name: step.rule.constant(p[[row]], d[[row]], step.clusters)[0],
        "u": u[row],
    }
    shares = u[row] / u.sum(axis=0).clip(min=1e-300)
    resting = step.rule.floor and d[row].min() <= step.rule.floor
    note = f"F = {F[row]:.3g}, {_percent(F[row] / (F.sum() or 1))} of the JDF."
    if step.sizes is not None:
        note += f" Sizes q: {', '.join(map(_number, step.sizes))}."
    if resting:
        note += " It lies under a centre, where p²/d is infinite, so u is capped."
    return {
        "name": point_name(step.space.data, row),
        "head": ["k", *columns, "pull"],
        "rows": [
            [str(k), *(_number(values[k]) for values in columns.values()), _percent(share)]
            for k, share in enumerate(shares)
        ],
        "colors": [to_hex(tuple(color)) for color in cluster_colors(len(shares))],
        "note": note + " Pull is its share of the centre's total u.",
    }


def _number(value: float) -> str:
    if 1000 <= abs(value) < 1e5:
        return f"{value:.0f}"
    if 1e-3 <= abs(value) < 0.1:
        return f"{value:.4f}"
    return f"{value:.2g}".replace("e-0", "e-") if abs(value) < 1e-3 else f"{value:.3g}"


def _percent(share: float) -> str:
    if 0 < share < 1e-4:
        return "<0.01%"
    return f"{share:.2%}" if 0 < share < 0.1 else f"{share:.0%}"
