"""Saving an animation: as a GIF, or as one HTML file that runs the player's own script."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from ..files import atomic_write, check_writable
from ..progress import progress
from .marks import Marks, between
from .pace import thinned
from .renderer import Renderer
from .scene import Scene
from .still import write_still
from .webpage import webpage

MOST_HTML_FRAMES, MOST_GIF_FRAMES = 400, 150
_GIF_WIDTH, _GIF_COLORS, _GIF_STEP = 900, 111, 80  # pixels; besides greys; milliseconds


def writer_for(
    path: Path, most: int | None, sharp: bool, index: int
) -> Callable[[Renderer, str], None]:
    """Check the path at once; the function returned does the long work."""
    if path.suffix.lower() in (".svg", ".pdf", ".png"):
        return partial(write_still, check_writable(path), index)
    if path.suffix.lower() in (".html", ".htm"):
        return partial(_write_html, check_writable(path), most or MOST_HTML_FRAMES, sharp)
    if path.suffix.lower() == ".gif":
        return partial(_write_gif, check_writable(path), most or MOST_GIF_FRAMES)
    raise ValueError(
        f"The file's name must end in .html or .gif for the whole run, or in .svg, .pdf or .png "
        f"for one frame; got {path.name!r}."
    )


def _write_html(path: Path, most: int, sharp: bool, renderer: Renderer, note: str) -> None:
    page = webpage(renderer, _thin(renderer, most), partial(_noted, renderer, note), sharp)
    with atomic_write(path) as file:
        file.write(page.encode())


def _write_gif(path: Path, most: int, renderer: Renderer, note: str) -> None:
    """The frames that play shows, at its pace, with the marks gliding from each to the next."""
    indices = _thin(renderer, most)
    note, scene = _noted(renderer, note, len(indices)), renderer.scene
    paced = [pair for pair in zip(indices, thinned(renderer.pace, indices), strict=True) if pair[1]]

    def small(poster: Image.Image) -> Image.Image:
        return poster.resize(
            (_GIF_WIDTH, poster.height * _GIF_WIDTH // poster.width), Image.Resampling.BOX
        )

    # One palette for all frames, or still parts of the picture would shimmer.
    telling = (indices[i] for i in (0, 1 % len(indices), len(indices) // 2, -1))
    samples = np.vstack([np.asarray(small(renderer.poster(index, note))) for index in telling])
    palette = Image.fromarray(samples).quantize(_GIF_COLORS, Image.Quantize.MAXCOVERAGE)
    greys = np.linspace(0, 255, 16).round().astype(int).repeat(3)  # or images would be tinted
    palette.putpalette([*(palette.getpalette() or [])[: 3 * _GIF_COLORS], *greys.tolist()])

    pictures, durations, before = [], [], None
    for index, duration in progress(paced, "frames"):
        moments = renderer.frames[index]
        marks, poster = scene.marks(moments), renderer.poster(index, note)
        steps = _glide_steps(scene, before, marks, duration) if before else 1
        for t in np.arange(1, steps + 1) / steps:
            eased = t * t * (3 - 2 * t)
            glided = map(partial(between, t=eased), before or marks, marks) if t < 1 else marks
            poster.paste(scene.draw(moments, list(glided)))
            pictures.append(small(poster).quantize(palette=palette, dither=Image.Dither.NONE))
        durations += [_GIF_STEP] * (steps - 1) + [duration - _GIF_STEP * (steps - 1)]
        before = marks
    durations[-1] += 2000  # before it starts again
    with atomic_write(path) as file:
        first, *rest = pictures
        first.save(file, "gif", save_all=True, append_images=rest, duration=durations, loop=0)


def _glide_steps(scene: Scene, before: list[Marks], after: list[Marks], duration: int) -> int:
    """As many pictures as there is time for, but none for a move of under a few pixels."""
    furthest = max(
        np.abs((end - start) / plot.geometry.packing.unit).max()
        for (_, plot), a, b in zip(scene.plots, before, after, strict=True)
        for start, end in [(a.points, b.points), (a.centers, b.centers)]
    )
    return max(int(min(0.75 * duration / _GIF_STEP, furthest / 0.015)), 1)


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
