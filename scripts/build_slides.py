"""Run a notebook, and make it into slides that need no network and no Python.

Usage: python scripts/build_slides.py [FOLDER] [--notebook NOTEBOOK]
"""

import argparse
import shutil
from dataclasses import dataclass, field
from pathlib import Path

import jinja2
import nbformat
from nbconvert.filters import markdown2html_mistune, strip_ansi
from nbformat import NotebookNode
from npm_package import unpacked
from website import ROOT
from website.running import PLAYER, run

SLIDES = ROOT / "slides"
LIBRARIES = {
    "reveal.js": ["LICENSE", "dist/reveal.css", "dist/reveal.js", "dist/plugin/notes.js"],
    "katex": ["LICENSE", "dist/katex.min.*", "dist/contrib/*render.min.js", "dist/fonts/*.woff2"],
}


@dataclass
class Slide:
    cells: list[NotebookNode] = field(default_factory=list)
    notes: list[NotebookNode] = field(default_factory=list)


def build(source: Path, folder: Path) -> Path:
    """Write the slides into `folder`, and return their first page."""
    _check_is_ours(folder)
    libraries = {name: unpacked(name) for name in LIBRARIES}
    done = run(source.stem, nbformat.read(source, as_version=4), {}, ROOT / "build" / "slide-runs")
    page = _page(_slides(done.notebook))

    shutil.copytree(
        SLIDES / "page", folder, ignore=shutil.ignore_patterns("*.j2"), dirs_exist_ok=True
    )
    for name, root in libraries.items():
        for file in (file for pattern in LIBRARIES[name] for file in root.glob(pattern)):
            _write(folder / name / file.relative_to(root), file.read_bytes())
    clicker = (SLIDES / "page" / "clicker.js").read_bytes()
    for player in done.players.glob("*.html"):
        start, end, rest = player.read_bytes().rpartition(b"</body>")
        _write(
            folder / "players" / player.name, start + b"<script>%s</script>" % clicker + end + rest
        )
    _write(folder / "index.html", page.encode())
    return folder / "index.html"


def _check_is_ours(folder: Path) -> None:
    if folder.is_file():
        raise SystemExit(f"{folder} is a file: name a folder for the slides.")
    if folder.exists() and any(folder.iterdir()) and not (folder / "slides.js").exists():
        raise SystemExit(f"{folder} holds other files: name a new folder for the slides.")


def _slides(notebook: NotebookNode) -> list[Slide]:
    """Group the cells by the slide types that JupyterLab's property inspector sets."""
    slides: list[Slide] = []
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind == "skip":
            continue
        if kind in ("slide", "subslide") or not slides:
            slides.append(Slide())
        cell.is_fragment = kind == "fragment"
        (slides[-1].notes if kind == "notes" else slides[-1].cells).append(cell)
    return slides


def _page(slides: list[Slide]) -> str:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters.update(markdown=markdown2html_mistune, strip_ansi=strip_ansi)
    template = environment.from_string((SLIDES / "page" / "index.html.j2").read_text("utf-8"))
    return template.render(slides=slides, PLAYER=PLAYER)


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "slides")
    parser.add_argument("--notebook", type=Path, default=SLIDES / "class.ipynb")
    options = parser.parse_args()
    try:
        print(f"Open {build(options.notebook, options.folder)}")
    except (OSError, nbformat.reader.NotJSONError) as error:
        raise SystemExit(f"Error: {error}") from None
