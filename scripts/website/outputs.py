"""A lesson's outputs as the book shows them: pictures in files, players in frames."""

import base64
import hashlib
import html
import io
import re
import shutil
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from PIL import Image

from . import live
from .running import PLAYER, Run

_WIDGET = "application/vnd.jupyter.widget-view+json"
_INLINE_PICTURE = re.compile(r'src="data:image/(?:png|webp|jpeg);base64,([^"]+)"')


class Outputs:
    """Writes one page's pictures and players under `media`, which ends up at the site's top."""

    def __init__(self, run: Run, name: str, media: Path, top: str) -> None:
        self._run, self._name, self._media, self._top = run, name, media, top
        for folder in ("pictures", "players"):
            (media / folder).mkdir(parents=True, exist_ok=True)

    def rewrite(self) -> None:
        for index, cell in enumerate(self._run.notebook.cells):
            if cell.cell_type != "code":
                continue
            cell.outputs = [self._shown(o, index) for o in cell.outputs if not _is_fallback(o)]
            if "exercises.check(" in cell.source:
                cell.outputs.append(_html(self._live_link(index, "Try it in the live lesson")))

    def opening(self, output: NotebookNode, gif: Path) -> str:
        """A GIF, or for those who want less motion a still, which a click makes into the player."""
        shutil.copyfile(gif, self._media / "pictures" / gif.name)
        width, height = Image.open(gif).size
        return self._player(
            output,
            "book-opening",
            f'<picture><source media="(prefers-reduced-motion)" srcset="{self._still(output)[0]}">'
            f'<img src="pictures/{gif.name}" width="{width}" height="{height}" '
            'alt="Five centres sharpen from noise into handwritten digits."></picture>'
            '<span class="book-button book-quiet">Step through it yourself</span>',
        )

    def _player(self, output: NotebookNode, kind: str, meanwhile: str) -> str:
        """A link to the exported player, which book.js turns into a frame."""
        name = f"players/{Path(self._name).stem}-{output.data[PLAYER]}"
        shutil.copyfile(self._run.players / output.data[PLAYER], self._media / name)
        return f'<div class="book-player {kind}"><a href="{self._top}{name}">{meanwhile}</a></div>'

    def _shown(self, output: NotebookNode, index: int) -> NotebookNode:
        data = output.get("data", {})
        if PLAYER in data:
            still = f'{self._still(output)[1]}<span class="book-button">▶ Play</span>'
            return _html(self._player(output, "book-when-reached", still))
        if "text/html" in data:
            shown = _INLINE_PICTURE.sub(self._moved_out, data["text/html"])
        elif "image/png" in data:
            address, picture = self._still(output)
            shown = f'<a href="{address}" title="Enlarge">{picture}</a>'
        elif _WIDGET in data:
            shown = ""
        else:
            return output
        if _WIDGET in data:
            shown += self._live_link(index, "Use its controls in the live lesson")
        return _html(shown)

    def _live_link(self, index: int, text: str) -> str:
        address = html.escape(self._top + live.address(self._name, index))
        return f'<p class="book-live"><a href="{address}">{text}</a></p>'

    def _still(self, output: NotebookNode) -> tuple[str, str]:
        address, (width, height) = self._store(output.data["image/png"])
        about = output.metadata.get("image/png", {})
        alt = html.escape(about.get("alt", "The picture that the code above draws"))
        shown = about.get("width", width)
        size = f'width="{shown}" height="{round(height * shown / width)}"'
        return address, f'<img src="{address}" alt="{alt}" {size} loading="lazy">'

    def _moved_out(self, match: re.Match[str]) -> str:
        return f'loading="lazy" src="{self._store(match[1])[0]}"'

    def _store(self, encoded: str) -> tuple[str, tuple[int, int]]:
        content = base64.b64decode(encoded)
        name = f"pictures/{hashlib.sha256(content).hexdigest()[:16]}.webp"
        picture = Image.open(io.BytesIO(content))
        picture.save(self._media / name, quality=90, method=2)
        return self._top + name, picture.size


def _is_fallback(output: NotebookNode) -> bool:
    return "fpdc-fallback" in output.get("data", {}).get("text/html", "")


def _html(text: str) -> NotebookNode:
    return nbformat.v4.new_output("display_data", {"text/html": text})
