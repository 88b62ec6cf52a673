"""A film as one HTML file, which runs the player's own script with no kernel and no network."""

from __future__ import annotations

import base64
import gzip
import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from PIL import Image

from ..drawing.canvas import encode
from ..progress import progress
from .film import Film
from .scene import Screen
from .scripts import PLAYER_SCRIPT, PLAYER_STYLE, data_url, joined

MOST_PICTURE_BYTES = 8_000_000
MOST_NUMBERS = 600_000
"""In the inspector's tables: about 1.2 MB, once compressed."""
_TILE = 128  # pixels
_SHARP = 1.5


class _Store:
    """Most of a frame is as it was in the one before, so each distinct part is kept once."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.size = 0
        self._numbers: dict[bytes, int] = {}

    def number(self, content: bytes, as_text: Callable[[], str]) -> int:
        number = self._numbers.setdefault(hashlib.sha256(content).digest(), len(self.texts))
        if number == len(self.texts):
            self.texts.append(as_text())
            self.size += len(self.texts[-1])
        return number


class _Reels:
    """The pictures, and the places of their points, for a wide screen and for a phone."""

    def __init__(self, film: Film, ratio: float) -> None:
        self._film, self._points, self._tiles = film, _Store(), _Store()
        self._screens = {"wide": Screen(ratio), "stacked": Screen(ratio, stacked=True)}
        self.frames: dict[int, dict[str, Any]] = {}

    @property
    def size(self) -> int:
        return self._points.size + self._tiles.size

    def add(self, index: int) -> None:
        moments = self._film.frames[index]
        frame = self._film.words(moments)
        for name, screen in self._screens.items():
            picture = self._film.picture(moments, screen)
            points = self._film.places(moments, screen)["points"]
            frame[name] = {
                "size": picture.size,
                "points": self._points.number(points.encode(), partial(str, points)),
                "tiles": [
                    self._tiles.number(tile.tobytes(), partial(_url, tile))
                    for tile in _tiled(picture)
                ],
            }
        self.frames[index] = frame

    def contents(self) -> dict[str, Any]:
        frames = [self.frames[index] for index in sorted(self.frames)]
        stores = {"points": self._points.texts, "tiles": self._tiles.texts}
        return {"frames": frames, "side": _TILE, **stores}


def webpage(film: Film, indices: Sequence[int], note: Callable[[int], str], sharp: bool) -> str:
    """As many of these frames as fit. `note` is told how many that was."""
    reels = _Reels(film, _SHARP if sharp else 1.0)
    for index in progress(_most_telling_first(indices), "frames"):
        reels.add(index)
        if reels.size > MOST_PICTURE_BYTES and len(reels.frames) > 1:
            break
    kept = sorted(reels.frames)
    outline: dict[str, Any] = film.outline() | {"count": len(kept), "note": note(len(kept))}
    rows = _rows_to_save(film, outline, len(kept))
    if len(rows) < outline["n"]:
        outline["sample"] = rows
        outline["sampleNote"] = (
            f"This file has it for {len(rows):,} of the {outline['n']:,} rows, chosen at random, "
            "and picks the nearest of those."
        )
    content = json.dumps(
        {"outline": outline, "rows": _arithmetic(film, kept, rows), **reels.contents()},
        separators=(",", ":"),
    )
    page = joined("export.html").replace("/*STYLE*/", PLAYER_STYLE)
    page = page.replace("/*SCRIPT*/", PLAYER_SCRIPT + joined("saved.js"))
    # With no "<" in it, no name in the data can close the script element.
    return page.replace("/*FILM*/", content.replace("<", "\\u003c"))


def _most_telling_first(indices: Sequence[int]) -> list[int]:
    """The two ends; then by turns the next from the start, and one of ever finer samples of all."""
    places = range(len(indices))
    coarse_to_fine = sorted(places, key=lambda place: -(place & -place))
    by_turns = (place for pair in zip(places, coarse_to_fine, strict=True) for place in pair)
    return list(dict.fromkeys(indices[place] for place in (0, -1, *by_turns)))


def _rows_to_save(film: Film, outline: dict[str, Any], frames: int) -> list[int]:
    """All the rows that are drawn, or as many of them as there is room for."""
    drawn = np.unique(outline["rows"] or film.runs[0].rows)
    per_row = 5 * frames * sum(run.K for run in film.runs)
    most = min(len(drawn), max(MOST_NUMBERS // per_row, 1), 500)
    return sorted(np.random.default_rng(0).choice(drawn, most, replace=False).tolist())


def _arithmetic(film: Film, indices: Sequence[int], rows: Sequence[int]) -> dict[int, str]:
    texts = [[json.dumps(each) for each in film.tables(film.frames[i], rows)] for i in indices]
    return {
        row: base64.b64encode(gzip.compress(f"[{','.join(own)}]".encode(), mtime=0)).decode()
        for row, own in zip(rows, zip(*texts, strict=True), strict=True)
    }


def _tiled(picture: Image.Image) -> Iterator[Image.Image]:
    width, height = picture.size
    for top, left in product(range(0, height, _TILE), range(0, width, _TILE)):
        yield picture.crop((left, top, min(left + _TILE, width), min(top + _TILE, height)))


def _url(tile: Image.Image) -> str:
    return data_url(encode(tile))
