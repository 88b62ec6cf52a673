"""Where each panel goes, on a wide screen and on a phone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ..drawing.canvas import pixel_ratio
from .panels.base import Panel, Stage

WIDTH, HEIGHT = 8.8, 4.4
_PHONE_WIDTH = 4.2
Item = TypeVar("Item", bound=Panel | Stage)


@dataclass(frozen=True)
class Screen:
    """What a scene is drawn for."""

    ratio: float = 1.0
    """Pixels, relative to the usual 1,144 across (546 if stacked)."""
    stacked: bool = False
    """One panel under another, for a phone."""

    @classmethod
    def fitting(cls, pixels: float, stacked: bool = False) -> Screen:
        """The screen that gives so many pixels across."""
        return cls(pixel_ratio(pixels, cls(stacked=stacked).width), stacked)

    @property
    def width(self) -> float:
        return _PHONE_WIDTH if self.stacked else WIDTH


class Cell(NamedTuple):
    """In inches, from the top left."""

    x: float
    y: float
    width: float
    height: float


def run_cells(runs: Sequence[Sequence[Panel | Stage]], screen: Screen) -> list[Cell]:
    """Each run's part of the picture: side by side or, stacked, as tall as its panels need."""
    if not screen.stacked:
        return [Cell(r * WIDTH / len(runs), 0, WIDTH / len(runs), HEIGHT) for r in range(len(runs))]
    heights = [sum(map(_phone_height, own)) * (1 if len(runs) == 1 else 0.85) for own in runs]
    return [Cell(0, sum(heights[:r]), screen.width, h) for r, h in enumerate(heights)]


def arrange(items: Sequence[Item], cell: Cell, screen: Screen) -> Iterator[tuple[Item, Cell]]:
    """Share a run's cell among its panels."""
    if screen.stacked:
        yield from down(items, cell)
    elif cell.width < WIDTH and len(items) > 1:  # one of two runs: the rest in a row below
        top, below = _split(cell, [0.65, 0.35], across=False)
        yield items[0], top
        yield from zip(items[1:], _split(below, [1] * len(items[1:]), across=True), strict=True)
    else:
        columns = _columns(items)
        widths = [column[0].width for column in columns]
        for column, part in zip(columns, _split(cell, widths, across=True), strict=True):
            yield from down(column, part)


def down(items: Sequence[Item], cell: Cell) -> Iterator[tuple[Item, Cell]]:
    """One under another."""
    return zip(items, _split(cell, list(map(_phone_height, items)), across=False), strict=True)


def _columns(items: Sequence[Item]) -> list[list[Item]]:
    """A tall panel has a column to itself, and the others share by twos."""
    columns: list[list[Item]] = []
    for item in items:
        if columns and len(columns[-1]) == 1 and not (item.tall or columns[-1][0].tall):
            columns[-1].append(item)
        else:
            columns.append([item])
    return columns


def _phone_height(item: Panel | Stage) -> float:
    return 3.5 if isinstance(item, Stage) else 3.1 if item.tall else 2.0


def _split(cell: Cell, shares: Sequence[float], across: bool) -> Iterator[Cell]:
    x, y, width, height = cell
    for i, share in enumerate(shares):
        start, part = sum(shares[:i]) / sum(shares), share / sum(shares)
        if across:
            yield Cell(x + start * width, y, part * width, height)
        else:
            yield Cell(x, y + start * height, width, part * height)
