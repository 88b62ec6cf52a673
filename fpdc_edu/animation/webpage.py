"""An animation as one HTML file, which runs the player's script with no kernel and no network."""

from __future__ import annotations

import base64
import gzip
import hashlib
import io
import json
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..progress import progress
from .pace import sections, thinned
from .renderer import Renderer
from .scene import Screen
from .scripts import PLAYER_STYLE, data_url, joined

MOST_PICTURE_BYTES = 7_500_000
MOST_NUMBERS = 500_000
"""In the inspector's tables: at most about 1.5 MB, once compressed."""
_MOST_ROWS = 500
_TILE = 128  # pixels
_SHARP = 1.5
_WORST_SHADE, _MEAN_SHADE = 10, 1
"""Of 255. Tiles that differ by no more than this, which the encoding would blur, count as one."""
_MOST_RECENT = 8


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


class _Tiles(_Store):
    """Late in a run most tiles change by a shade at most, so a recent one stands in for them."""

    def __init__(self) -> None:
        super().__init__()
        self._recent: dict[Hashable, list[tuple[NDArray[np.uint8], int]]] = defaultdict(list)

    def numbers(self, picture: Image.Image) -> Iterator[int]:
        pixels, (width, height) = np.asarray(picture), picture.size
        for top, left in product(range(0, height, _TILE), range(0, width, _TILE)):
            tile = pixels[top : top + _TILE, left : left + _TILE].copy()
            recent = self._recent[picture.size, top, left]
            match = next((i for i, (other, _) in enumerate(recent) if _alike(tile, other)), None)
            if match is None:
                recent.insert(0, (tile, self.number(tile.tobytes(), partial(_url, tile))))
                del recent[_MOST_RECENT:]
            else:
                recent.insert(0, recent.pop(match))
            yield recent[0][1]


class _Frames:
    """The frames, for a wide screen and for a phone. Each distinct part of them is kept once."""

    def __init__(self, renderer: Renderer, ratio: float) -> None:
        self._renderer, self.tiles = renderer, _Tiles()
        self._screens = {"wide": Screen(ratio), "stacked": Screen(ratio, stacked=True)}
        self._parts: dict[str, dict[str, int]] = defaultdict(dict)
        self._packed_size = 0
        self.frames: dict[int, dict[str, Any]] = {}

    @property
    def size(self) -> int:
        return self._packed_size + self.tiles.size

    def add(self, index: int) -> None:
        renderer, moments = self._renderer, self._renderer.frames[index]
        frame = renderer.words(moments)
        for name, screen in self._screens.items():
            picture = renderer.picture(moments, screen, [])
            frame[name] = {
                "size": picture.size,
                "layouts": list(map(self._numbered, renderer.layouts(moments, screen))),
                "tiles": list(self.tiles.numbers(picture)),
            }
        frame["marks"] = list(map(self._numbered, renderer.marks(moments, screen)))
        self.frames[index] = frame

    def contents(self) -> dict[str, Any]:
        """Parts of one kind lie together, since they then compress best."""
        parts = {name: list(map(json.loads, texts)) for name, texts in self._parts.items()}
        return {"frames": [self.frames[index] for index in sorted(self.frames)], "parts": parts}

    def _numbered(self, parts: dict[str, Any]) -> dict[str, int]:
        numbers = {}
        for name, part in parts.items():
            text, known = json.dumps(part), self._parts[name]
            if text not in known:
                known[text] = len(known)
                self._packed_size += len(_packed(text, level=1))
            numbers[name] = known[text]
        return numbers


def webpage(
    renderer: Renderer, indices: Sequence[int], note: Callable[[int], str], sharp: bool
) -> str:
    """As many of these frames as fit. `note` is told how many that was."""
    frames, outline = _Frames(renderer, _SHARP if sharp else 1.0), renderer.outline()
    room = MOST_PICTURE_BYTES - len(json.dumps(outline))
    for index in progress(_most_telling_first(indices), "frames"):
        frames.add(index)
        if frames.size > room and len(frames.frames) > 1:
            break
    kept = sorted(frames.frames)
    outline |= {"count": len(kept), "note": note(len(kept)), "pace": thinned(renderer.pace, kept)}
    outline["sections"] = sections(renderer.runs, [renderer.frames[index] for index in kept])
    if outline["parting"] is not None:
        outline["parting"] = bisect_left(kept, outline["parting"])
    rows = _rows_to_save(renderer, outline, len(kept))
    if len(rows) < outline["n"]:
        outline["sample"] = rows
        outline["sampleNote"] = (
            f"This file has it for {len(rows):,} of the {outline['n']:,} rows, chosen at random, "
            "and picks the nearest of those."
        )
    # All of it is in base 64, so no name in the data can close the script element.
    content = {
        "animation": _packed(json.dumps({"outline": outline, **frames.contents()})),
        "rows": _arithmetic(renderer, kept, rows),
        "tiles": frames.tiles.texts,
        "side": _TILE,
    }
    page = joined("export.html").replace("/*STYLE*/", PLAYER_STYLE)
    page = page.replace("/*SCRIPT*/", joined("saved.js"))
    return page.replace("/*CONTENT*/", json.dumps(content, separators=(",", ":")))


def _packed(text: str, level: int = 9) -> str:
    return base64.b64encode(gzip.compress(text.encode(), level, mtime=0)).decode()


def _most_telling_first(indices: Sequence[int]) -> list[int]:
    """The two ends; then by turns the next from the start, and one of ever finer samples of all."""
    places = range(len(indices))
    coarse_to_fine = sorted(places, key=lambda place: -(place & -place))
    by_turns = (place for pair in zip(places, coarse_to_fine, strict=True) for place in pair)
    return list(dict.fromkeys(indices[place] for place in (0, -1, *by_turns)))


def _rows_to_save(renderer: Renderer, outline: dict[str, Any], frames: int) -> list[int]:
    """All the rows that are drawn, or as many of them as there is room for."""
    drawn = np.unique(outline["rows"] or renderer.runs[0].rows)
    per_row = 5 * frames * sum(run.K for run in renderer.runs)
    most = min(len(drawn), max(MOST_NUMBERS // per_row, 1), _MOST_ROWS)
    return sorted(np.random.default_rng(0).choice(drawn, most, replace=False).tolist())


def _arithmetic(renderer: Renderer, indices: Sequence[int], rows: Sequence[int]) -> dict[int, str]:
    texts = [
        [json.dumps(each) for each in renderer.tables(renderer.frames[i], rows)] for i in indices
    ]
    return {
        row: _packed(f"[{','.join(own)}]")
        for row, own in zip(rows, zip(*texts, strict=True), strict=True)
    }


def _alike(a: NDArray[np.uint8], b: NDArray[np.uint8]) -> bool:
    difference = np.maximum(a, b) - np.minimum(a, b)
    return bool(difference.max() <= _WORST_SHADE and difference.mean() <= _MEAN_SHADE)


def _url(tile: NDArray[np.uint8]) -> str:
    file = io.BytesIO()
    Image.fromarray(tile).save(file, "webp", quality=75, method=2)  # slower than a live frame's
    return data_url(file.getvalue())
