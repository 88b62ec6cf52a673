"""Run notebooks on one core and store their outputs, in a form that reads well on GitHub.

Usage: python scripts/refresh_notebooks.py [NOTEBOOK ...]
"""

import os
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
COLLAPSED = {"jupyter": {"source_hidden": True}, "tags": ["hide-input"]}  # JupyterLab; the book
PEAK_BYTES = {
    "win32": "import psutil; print(psutil.Process().memory_info().peak_wset)",
    "darwin": "import resource; print(resource.getrusage(0).ru_maxrss)",
}.get(sys.platform, "import resource; print(resource.getrusage(0).ru_maxrss * 1024)")


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata = {"kernelspec": KERNEL}
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK_BYTES))
    started = time.perf_counter()
    client = NotebookClient(notebook, store_widget_state=False, coalesce_streams=True)
    client.execute(cwd=path.parent)
    seconds = time.perf_counter() - started
    peak = int(notebook.cells.pop().outputs[0].text) / 1e6

    notebook.metadata.language_info = {"name": "python"}  # without this machine's versions
    for number, cell in enumerate(notebook.cells):
        cell.id, cell.metadata = f"cell-{number}", {}
        if cell.cell_type == "code":
            if cell.source.startswith("# Drawing:"):
                cell.metadata = COLLAPSED
            cell.outputs = [output for output in cell.outputs if not is_fallback(output)]
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)  # leaves the still picture
    nbformat.write(notebook, path)
    print(f"{path.name}: {seconds:.0f} s, {peak:.0f} MB, file {path.stat().st_size / 1e6:.2f} MB")


def is_fallback(output: NotebookNode) -> bool:
    return "fpdc-fallback" in output.get("data", {}).get("text/html", "")


if __name__ == "__main__":
    os.environ.update(TQDM_DISABLE="1", OMP_NUM_THREADS="1")
    for name in sys.argv[1:] or sorted(NOTEBOOKS.glob("*.ipynb")):
        refresh(Path(name))
