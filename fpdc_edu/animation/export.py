"""Taking a film away: as a GIF, or as one HTML file that runs the player's own script."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from ..drawing.canvas import encode
from ..files import atomic_write, check_writable
from ..progress import progress
from .film import Film, data_url

_STATIC = Path(__file__).parent / "static"
SCRIPT = "\n".join(
    (_STATIC / f"{part}.js").read_text("utf-8")
    for part in ("supply", "screen", "pointer", "player")
)
STYLE = (_STATIC / "player.css").read_text("utf-8")

MOST_HTML_FRAMES, MOST_GIF_FRAMES = 400, 150
_TILE = 96  # pixels


def writer_for(path: Path) -> Callable[[Film, str], None]:
    """Check the path at once; the function returned does the long work."""
    writers = {".html": _write_html, ".htm": _write_html, ".gif": _write_gif}
    if path.suffix.lower() not in writers:
        raise ValueError(f"The file's name must end in .html or .gif; got {path.name!r}.")
    return partial(writers[path.suffix.lower()], check_writable(path))


class _Store:
    """Most of a frame is as it was in the one before, so each distinct part is kept once."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self._numbers: dict[bytes, int] = {}

    def number(self, content: bytes, as_text: Callable[[], str]) -> int:
        number = self._numbers.setdefault(hashlib.sha256(content).digest(), len(self.texts))
        if number == len(self.texts):
            self.texts.append(as_text())
        return number


def _tiled(picture: Image.Image) -> Iterator[Image.Image]:
    width, height = picture.size
    for top, left in product(range(0, height, _TILE), range(0, width, _TILE)):
        yield picture.crop((left, top, min(left + _TILE, width), min(top + _TILE, height)))


def _url(tile: Image.Image) -> str:
    return data_url(encode(tile))


def _write_html(path: Path, film: Film, note: str) -> None:
    indices, thinned = _thin(film, MOST_HTML_FRAMES)
    frames: list[dict[str, Any]] = []
    points, tiles = _Store(), _Store()
    for index in progress(indices, "frames"):
        picture = film.scene.draw(film.frames[index])
        frame = film.description(film.frames[index])
        frame["points"] = points.number(frame["points"].encode(), partial(str, frame["points"]))
        frame["tiles"] = [
            tiles.number(tile.tobytes(), partial(_url, tile)) for tile in _tiled(picture)
        ]
        frames.append(frame)
    outline = film.outline() | {"count": len(frames), "note": f"{note} {thinned}".strip()}
    layout = {"size": picture.size, "side": _TILE, "tiles": tiles.texts}
    content = json.dumps({"outline": outline, "frames": frames, "points": points.texts, **layout})
    page = (_STATIC / "export.html").read_text("utf-8")
    page = page.replace("/*STYLE*/", STYLE).replace("/*SCRIPT*/", SCRIPT)
    # With no "<" in it, no name in the data can close the script element.
    page = page.replace("/*FILM*/", content.replace("<", "\\u003c"))
    with atomic_write(path) as file:
        file.write(page.encode())


def _write_gif(path: Path, film: Film, note: str) -> None:
    indices, thinned = _thin(film, MOST_GIF_FRAMES)

    def poster(index: int) -> Image.Image:
        picture = film.poster(index, f"{note} {thinned}".strip())
        return picture.resize((1000, picture.height * 1000 // picture.width), Image.Resampling.BOX)

    # One palette for all frames, or still parts of the picture would shimmer.
    samples = [np.asarray(poster(indices[i])) for i in (0, len(indices) // 2, -1)]
    palette = Image.fromarray(np.vstack(samples)).quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (
        poster(index).quantize(palette=palette, dither=Image.Dither.NONE)
        for index in progress(indices, "frames")
    )
    durations = [200 if film.frames[i][0].phase == "cluster" else 900 for i in indices[:-1]]
    with atomic_write(path) as file:
        first.save(
            file, "gif", save_all=True, append_images=rest, duration=[*durations, 2500], loop=0
        )


def _thin(film: Film, most: int) -> tuple[list[int], str]:
    """All the frames or, of too many, the early ones where most happens and then every few."""
    count = len(film.frames)
    if count <= most:
        return list(range(count)), ""
    later = np.linspace(most // 2, count - 1, most - most // 2).round().astype(int)
    return [*range(most // 2), *later.tolist()], f"Saved with {most} of its {count:,} frames."
