"""What the player says of one point: its name, its image, and its arithmetic at one moment."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from PIL import Image

from ..drawing.canvas import encode
from ..drawing.classes import ARBITRARY, class_name
from ..drawing.pictures import ink
from ..drawing.style import cluster_colors
from ..experiments.loops import Supplied
from ..experiments.tables import counted
from ..method.data import Data, Labels
from ..method.formulas import point_jdf
from ..method.rules import Rule
from ..method.states import Placement
from ..method.variants.fuzzy import power
from .scripts import data_url
from .timeline import Moment

_MOST_CATEGORIES = 6
_LONGEST_SIDE = 32  # pixels of a row's image


def point_name(data: Data, row: int) -> str:
    name = f"row {row}" + (f" ({data.row_names[row]})" if data.row_names else "")
    if data.known_labels is None:
        return name
    return f"{name}, {class_name(data, row) or f'labelled {data.known_labels[row]} in the data'}"


def sheet(data: Data, rows: Sequence[int] | Labels) -> dict[str, Any]:
    """The images of these rows, side by side in one picture."""
    images = ink(data.X[rows], data)[..., 0]
    count, height, width = images.shape
    across = math.ceil(math.sqrt(count))
    down = math.ceil(count / across)
    grid = np.resize(images, (down, across, height, width)).swapaxes(1, 2)
    shrink = min(_LONGEST_SIDE / max(height, width), 1)
    size = across * math.ceil(shrink * width), down * math.ceil(shrink * height)
    picture = Image.fromarray(grid.reshape(down * height, -1)).resize(size, Image.Resampling.BOX)
    url = data_url(encode(picture, "png"), "png")
    return {"url": url, "columns": across, "rows": down, "aspect": width / height}


def arithmetic(moment: Moment, rows: Sequence[int]) -> Iterator[dict[str, Any]]:
    """A table for each of these rows."""
    step, data = moment.step, moment.step.space.data
    d, p, u = step.distances, step.probabilities, step.weights
    constants = step.rule.constant(p, d, step.clusters)
    columns = {"d": d[rows], "p": p[rows], _constant(step.rule): constants[rows], "u": u[rows]}
    numbers = np.stack(list(columns.values()), axis=-1).tolist()
    pulls = (u[rows] / u.sum(axis=0).clip(min=1e-300)).tolist()
    # A point's probabilities sum to 1, so its term of the objective is its constant.
    if isinstance(step, Supplied):  # whose probabilities may not
        terms, opening, whole = step.point_jdf, "Σ p²d =", "that sum over all the points"
    elif step.rule.objective_name == "JDF" or step.rule.principle == "exponential":
        terms, opening, whole = point_jdf(d), "F =", "the JDF"
    else:
        terms, opening, whole = constants[:, 0], "It adds", step.rule.objective_name
    total, general = terms.sum() or 1, list(_of_every_point(step))
    for row, values, shares in zip(rows, numbers, pulls, strict=True):
        notes = [f"{opening} {terms[row]:.3g}, {_percent(terms[row] / total)} of {whole}."]
        if abs(p[row].sum() - 1) > 1e-3:
            notes.append(f"Its probabilities sum to {p[row].sum():.4g}, not 1.")
        if step.rule.resting(d[row], step.clusters).any():
            notes.append("It lies under a centre, where u would be infinite, so u is capped.")
        yield {
            "name": point_name(data, row),
            "traits": _categories(data, row),
            "head": ["k", *columns, "pull"],
            "rows": [
                [str(k), *map(_number, values[k]), _percent(share)]
                for k, share in enumerate(shares)
            ],
            "colors": _colors(len(shares)),
            "note": " ".join(notes + general),
        }


def _constant(rule: Rule) -> str:
    """The name of what the rule holds equal for all of a point's clusters."""
    if rule.principle != "inverse":
        return {"exponential": "log(p·eᵈ)", "nearest": "nearest d"}[rule.principle]
    exponent = power(rule.fuzziness - 1)
    if rule.adjust_sizes:
        return f"(p/q){exponent}·d" if exponent else "p·d/q"
    return f"p{exponent}·d"


def _of_every_point(step: Placement) -> Iterator[str]:
    """What the columns mean under this rule, in this space."""
    space, ways = step.space, []
    if space.B is not None:
        whitened = space.directions is not None and not isinstance(step, Supplied)
        noun = "whitened factor" if whitened else "factor"
        ways.append(f"on {counted(space.B.shape[1], noun)}")
    if step.clusters.shapes is not None:
        ways.append("by each cluster's own ellipse")
    if step.rule.shape == "student":
        ways.append("on Student's logarithmic scale")
    if ways:
        yield f"d is measured {', '.join(ways)}."
    if isinstance(step, Supplied):
        symbols = {"distances": "d", "probabilities": "p", "weights": "u"}
        for given, words in ((True, "As supplied"), (False, "As in plain PDC")):
            if listed := [s for name, s in symbols.items() if (name in step.supplied) == given]:
                yield f"{words}: {', '.join(listed)}."
    if step.sizes is not None:
        yield f"Sizes q: {', '.join(map(_number, step.sizes))}."
    yield "Pull is its share of the centre's total u."
    if space.data.known_labels is not None:
        yield f"k is not a class: {ARBITRARY}."


@lru_cache
def _colors(K: int) -> list[str]:
    return [to_hex(tuple(color)) for color in cluster_colors(K)]


def _categories(data: Data, row: int) -> str:
    found = data.original.categories_of(row) if data.original else []
    more = len(found) - _MOST_CATEGORIES
    return "; ".join(found[:_MOST_CATEGORIES]) + (f"; and {more} more" if more > 0 else "")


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
