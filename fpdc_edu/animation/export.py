"""Saving an animation: as a GIF, or as one HTML file that runs the player's own script."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from ..files import atomic_write, check_writable
from ..progress import progress
from .renderer import Renderer
from .webpage import webpage

MOST_HTML_FRAMES, MOST_GIF_FRAMES = 400, 150


def writer_for(path: Path, most: int | None, sharp: bool) -> Callable[[Renderer, str], None]:
    """Check the path at once; the function returned does the long work."""
    if path.suffix.lower() in (".html", ".htm"):
        return partial(_write_html, check_writable(path), most or MOST_HTML_FRAMES, sharp)
    if path.suffix.lower() == ".gif":
        return partial(_write_gif, check_writable(path), most or MOST_GIF_FRAMES)
    raise ValueError(f"The file's name must end in .html or .gif; got {path.name!r}.")


def _write_html(path: Path, most: int, sharp: bool, renderer: Renderer, note: str) -> None:
    page = webpage(renderer, _thin(renderer, most), partial(_noted, renderer, note), sharp)
    with atomic_write(path) as file:
        file.write(page.encode())


def _write_gif(path: Path, most: int, renderer: Renderer, note: str) -> None:
    indices = _thin(renderer, most)

    def poster(index: int) -> Image.Image:
        picture = renderer.poster(index, _noted(renderer, note, len(indices)))
        return picture.resize((1000, picture.height * 1000 // picture.width), Image.Resampling.BOX)

    # One palette for all frames, or still parts of the picture would shimmer.
    samples = [np.asarray(poster(indices[i])) for i in (0, 1 % len(indices), len(indices) // 2, -1)]
    palette = Image.fromarray(np.vstack(samples)).quantize(223, Image.Quantize.MAXCOVERAGE)
    greys = np.linspace(0, 255, 32).round().astype(int).repeat(3)  # or images would be tinted
    palette.putpalette([*(palette.getpalette() or [])[: 3 * 223], *greys.tolist()])
    first, *rest = (
        poster(index).quantize(palette=palette, dither=Image.Dither.NONE)
        for index in progress(indices, "frames")
    )
    durations = [200 if renderer.frames[i][0].phase == "cluster" else 900 for i in indices[:-1]]
    with atomic_write(path) as file:
        first.save(
            file, "gif", save_all=True, append_images=rest, duration=[*durations, 2500], loop=0
        )


def _thin(renderer: Renderer, most: int) -> list[int]:
    """All the frames or, of too many, the early ones where most happens and then every few."""
    count = len(renderer.frames)
    if count <= most:
        return list(range(count))
    later = np.linspace(count - 1, most // 2, most - most // 2).round().astype(int)
    return [*range(most // 2), *later[::-1].tolist()]


def _noted(renderer: Renderer, note: str, saved: int) -> str:
    if saved == len(renderer.frames):
        return note
    return f"{note} Saved with {saved} of its {len(renderer.frames):,} frames.".strip()
