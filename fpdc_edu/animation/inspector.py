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
from ..method.arrays import Labels
from ..method.data import Data
from ..method.formulas import point_jdf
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
    F = point_jdf(d)
    columns = {
        "d": d[rows],
        "p": p[rows],
        step.rule.constant_name: step.rule.constant(p[rows], d[rows], step.clusters),
        "u": u[rows],
    }
    numbers = np.stack(list(columns.values()), axis=-1).tolist()
    pulls, total = (u[rows] / u.sum(axis=0).clip(min=1e-300)).tolist(), F.sum() or 1
    for row, values, shares in zip(rows, numbers, pulls, strict=True):
        notes = [f"F = {F[row]:.3g}, {_percent(F[row] / total)} of the JDF."]
        if step.sizes is not None:
            notes.append(f"Sizes q: {', '.join(map(_number, step.sizes))}.")
        if step.rule.floor and d[row].min() <= step.rule.floor:
            notes.append("It lies under a centre, where p²/d is infinite, so u is capped.")
        notes.append("Pull is its share of the centre's total u.")
        if data.known_labels is not None:
            notes.append(f"k is not a class: {ARBITRARY}.")
        yield {
            "name": point_name(data, row),
            "image": sheet(data, [row]) if data.image_shape else None,
            "traits": _categories(data, row),
            "head": ["k", *columns, "pull"],
            "rows": [
                [str(k), *map(_number, values[k]), _percent(share)]
                for k, share in enumerate(shares)
            ],
            "colors": _colors(len(shares)),
            "note": " ".join(notes),
        }


@lru_cache
def _colors(K: int) -> list[str]:
    return [to_hex(tuple(color)) for color in cluster_colors(K)]


def _categories(data: Data, row: int) -> str:
    original = getattr(data, "original", None)
    found = original.categories_of(row) if original else []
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
