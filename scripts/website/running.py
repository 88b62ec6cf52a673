"""Running the lessons for the book. A run is kept until its code or the package changes."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from traitlets.config import Config

from . import ROOT, STATIC

PLAYER = "text/x-fpdc-player"
_IN_KERNEL = STATIC / "book_kernel.py"


@dataclass(frozen=True)
class Run:
    notebook: NotebookNode
    """With its outputs. That of a player names its exported file, under PLAYER."""
    players: Path


def run(name: str, notebook: NotebookNode, saving: Mapping[str, object], cache: Path) -> Run:
    """`saving` has the keywords for `Player.save`."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    kept = cache / f"{name} {_digest(repr(saving).encode())}"
    folder = kept / _digest(*(cell.source.encode() for cell in cells), *_package())
    outputs = folder / "outputs.ipynb"
    if not outputs.exists():
        shutil.rmtree(kept, ignore_errors=True)
        folder.mkdir(parents=True)
        nbformat.write(_execute(name, cells, saving, folder), folder / "draft")
        (folder / "draft").rename(outputs)
    for cell, done in zip(cells, nbformat.read(outputs, as_version=4).cells, strict=True):
        cell.outputs = done.outputs
    return Run(notebook, folder)


def _execute(
    name: str, cells: list[NotebookNode], saving: Mapping[str, object], folder: Path
) -> NotebookNode:
    setup = (
        f"__import__('runpy').run_path({str(_IN_KERNEL)!r})"
        f"['prepare']({str(folder)!r}, {PLAYER!r}, {saving!r})"
    )
    sources = [setup, *(cell.source for cell in cells)]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    quiet = os.environ | {"TQDM_DISABLE": "1", "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as scratch:  # lessons write files
        shutil.copytree(ROOT / "notebooks", scratch, dirs_exist_ok=True)
        sockets = {"transport": "ipc", "ip": f"{scratch}/.kernel"} if os.name == "posix" else {}
        config = Config({"KernelManager": sockets})  # no port for two kernels to race for
        client = NotebookClient(
            notebook, store_widget_state=False, coalesce_streams=True, config=config
        )
        try:
            client.execute(cwd=scratch, env=quiet)
        except CellExecutionError as error:
            raise SystemExit(f"{name} failed.\n{error}") from None
    del notebook.cells[0]
    return notebook


def _package() -> list[bytes]:
    files = sorted(p for p in (ROOT / "fpdc_edu").rglob("*.*") if "__pycache__" not in p.parts)
    return [path.read_bytes() for path in (*files, _IN_KERNEL)]


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]
