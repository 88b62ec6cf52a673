"""Build the site: the course and the manual as a book, and the lessons live in the browser."""

import argparse
import shutil
from pathlib import Path

import build_slides
from website import ROOT, book, live, runtime

WORK = ROOT / "build" / "site"
MARK = ".fpdc-site"


def build(target: Path, pyodide: Path | str = runtime.OFFICIAL, draft: bool = False) -> None:
    """An earlier site in `target` is replaced, but only once the new one is whole."""
    if target.exists() and not (target / MARK).exists() and not _is_empty_folder(target):
        raise SystemExit(f"{target} is not an earlier site, so it is left alone. Name another.")
    if isinstance(pyodide, Path):
        runtime.check_folder(pyodide)
    site = WORK / "unfinished"
    shutil.rmtree(site, ignore_errors=True)
    print("Running the lessons, and making the book", flush=True)
    book.build(site, WORK, draft)
    if not draft:
        print("Making the slides", flush=True)
        build_slides.build(build_slides.SLIDES / "class.ipynb", site / "slides")
    print("Making the live lessons", flush=True)
    live.build(ROOT / "notebooks", site / "live", pyodide, WORK)
    (site / MARK).touch()
    (site / ".nojekyll").touch()  # or GitHub Pages would leave out _static
    if target.exists():
        shutil.rmtree(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(site, target)


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())


def _folder(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _folder_or_address(text: str) -> Path | str:
    return text if text.startswith(("http://", "https://")) else _folder(text)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=_folder, default=ROOT / "site", help="default: site")
    parser.add_argument(
        "--pyodide",
        type=_folder_or_address,
        default=runtime.OFFICIAL,
        help=f"a folder of Pyodide {runtime.VERSION} to copy into the site, or an address from "
        "which browsers fetch its wheels (default: the official one)",
    )
    parser.add_argument(
        "--draft", action="store_true", help="quicker: two frames a player, no slides"
    )
    arguments = parser.parse_args()
    build(arguments.out, arguments.pyodide, arguments.draft)
    print(f"Done. To try it: python -m http.server --bind 127.0.0.1 --directory {arguments.out}")
