"""The book: the lessons and the manual, gathered into one folder and given to Sphinx."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from npm_package import unpacked

from . import ROOT, STATIC, links, live, reference, running
from .outputs import Outputs

WARNINGS = "warnings.txt"

# The front page shows the README's GIF, which is light. A click swaps it for the player from which
# that was saved.
_OPENING = (ROOT / "scripts" / "readme_picture.py").read_text("utf-8").partition(".save(")[0]
_OPENING_GIF = ROOT / "docs" / "player.gif"
_DRAFT_SAVED = {"max_frames": 2, "sharp": False}
_SLIDES = "For lecturers, there are <a href='slides/index.html'>slides for a first class</a>."
_CORE = {0, 1, 2, 3, 4, 5, 6, 9}  # the other lessons are electives
_PICTURES = {".gif", ".png", ".jpg", ".svg", ".webp"}


def course() -> list[Path]:
    folder = ROOT / "notebooks"
    return [*sorted(folder.glob("*.ipynb")), *sorted(folder.glob("*.md"))]


def _parts() -> dict[str, list[Path]]:
    """The pages under each heading of the menu, but for the reference."""
    lessons = [page for page in course() if page.suffix == ".ipynb"]
    core = [lesson for lesson in lessons if int(lesson.name[:2]) in _CORE]
    return {
        "core": core + [page for page in course() if page not in lessons],
        "electives": [lesson for lesson in lessons if lesson not in core],
        "manual": manual()[1:],
    }


def manual() -> list[Path]:
    """The README, and then the pages in the order in which it last names them."""
    readme = ROOT / "README.md"
    text = readme.read_text("utf-8")
    pages = sorted((ROOT / "docs").glob("*.md"))
    pages.sort(key=lambda page: text.rfind(f"docs/{page.name}") % (len(text) + 1))
    return [readme, *pages, ROOT / "CONTRIBUTING.md"]


def build(target: Path, work: Path, draft: bool) -> None:
    source = work / "book"
    shutil.rmtree(source, ignore_errors=True)
    shutil.copytree(STATIC / "book", source)
    _copy_katex(source / "_static" / "katex")
    pages = [*course(), *manual()]
    lessons = [page for page in pages if page.suffix == ".ipynb"]
    opening, runs = _run_all(lessons, _DRAFT_SAVED if draft else {}, work / "runs")

    for page in pages:
        copy = source / page.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        if page in runs:
            nbformat.write(_lesson_page(page, runs[page], pages, source / "_media"), copy)
        else:
            copy.write_text(links.for_the_book(page.read_text("utf-8"), page, pages), "utf-8")
    (source / "reference").mkdir()
    for name, text in reference.pages().items():
        (source / name).write_text(text, "utf-8")
    for picture in (*(ROOT / "docs").rglob("*"), *(ROOT / "notebooks").rglob("*")):
        if picture.suffix in _PICTURES:
            (source / picture.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(picture, source / picture.relative_to(ROOT))
    _fill_front_page(source, opening, lessons[0], has_slides=not draft)

    command = [sys.executable, "-m", "sphinx", "--quiet", "--warning-file", work / WARNINGS]
    command += [] if draft else ["--fail-on-warning"]
    if subprocess.run([*command, "--doctree-dir", source / "_trees", source, target]).returncode:
        raise SystemExit("Sphinx found the faults above.")


def _run_all(
    lessons: list[Path], saving: Mapping[str, object], cache: Path
) -> tuple[running.Run, dict[Path, running.Run]]:
    front = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(_OPENING)])
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        opening = pool.submit(running.run, "opening", front, saving, cache)
        started = {
            lesson: pool.submit(running.run, lesson.name, nbformat.read(lesson, 4), saving, cache)
            for lesson in lessons
        }
        try:
            for lesson, future in started.items():
                future.result()
                print(f"  {lesson.name}", flush=True)
        except BaseException:
            pool.shutdown(cancel_futures=True)
            raise
    return opening.result(), {lesson: future.result() for lesson, future in started.items()}


def _lesson_page(
    lesson: Path, run: running.Run, pages: list[Path], media: Path
) -> nbformat.NotebookNode:
    Outputs(run, lesson.name, media, top="../").rewrite()
    run.notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in run.notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = links.for_the_book(cell.source, lesson, pages)
    return run.notebook


def _fill_front_page(
    source: Path, opening: running.Run, first_lesson: Path, has_slides: bool
) -> None:
    (shown,) = opening.notebook.cells[0].outputs
    parts = {
        "player": Outputs(opening, "opening", source / "_media", "").opening(shown, _OPENING_GIF),
        "slides": _SLIDES if has_slides else "",
        "read": f"notebooks/{first_lesson.stem}.html",
        "run": live.address(first_lesson.name),
        "reference": "\n".join(reference.pages()),
    }
    for heading, pages in _parts().items():
        parts[heading] = "\n".join(page.relative_to(ROOT).as_posix() for page in pages)
    front = source / "index.md"
    front.write_text(re.sub(r"@(\w+)@", lambda m: parts[m[1]], front.read_text("utf-8")), "utf-8")


def _copy_katex(folder: Path) -> None:
    katex = unpacked("katex")
    shutil.copytree(
        katex / "dist" / "fonts", folder / "fonts", ignore=shutil.ignore_patterns("*.ttf", "*.woff")
    )
    for file in ("dist/katex.min.js", "dist/katex.min.css", "LICENSE"):
        shutil.copy(katex / file, folder)
