"""The live lessons: JupyterLite, with the notebooks and the Python of runtime.py."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import nbformat
from jupyterlite_pyodide_kernel.constants import PYODIDE_KERNEL_PLUGIN_ID

from . import STATIC, runtime

_KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
_CONFIG = {
    "appName": "PD-clustering",
    "exposeAppInBrowser": True,
    "settingsOverrides": {
        "@jupyterlab/docmanager-extension:plugin": {
            "defaultViewers": {"markdown": "Markdown Preview"}
        },
        # Scrolling past a player would otherwise take it out of the page.
        "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    },
    "litePluginSettings": {
        PYODIDE_KERNEL_PLUGIN_ID: {
            "pyodideUrl": "./pyodide/pyodide.js",
            "loadPyodideOptions": {
                "packages": runtime.PRELOADED,
                "env": {"PYTHONSTARTUP": runtime.STARTUP},
            },
        }
    },
}


def address(lesson: str, cell: int | None = None) -> str:
    """From the top of the site. Given a cell, the lesson runs as far as that."""
    return f"live/lab/index.html?path={quote(lesson)}" + ("" if cell is None else f"&cell={cell}")


def build(lessons: Path, target: Path, pyodide: Path | str, work: Path) -> None:
    source = work / "live"
    shutil.rmtree(source, ignore_errors=True)
    shutil.copytree(lessons, source / "files", ignore=shutil.ignore_patterns(".*", "__pycache__"))
    for lesson in (source / "files").glob("*.ipynb"):
        nbformat.write(_for_the_browser(lesson), lesson)
    config = {"jupyter-lite-schema-version": 0, "jupyter-config-data": _CONFIG}
    (source / "jupyter-lite.json").write_text(json.dumps(config), "utf-8")
    command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", str(target)]
    command += ["--apps=lab", "--no-sourcemaps", "--no-unused-shared-packages"]
    done = subprocess.run(command, cwd=source, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SystemExit(f"JupyterLite failed:\n{done.stdout}{done.stderr}")
    page = target / "lab" / "index.html"
    script = f"<script>\n{(STATIC / 'live.js').read_text('utf-8')}</script>\n</body>"
    icon = '<link rel="icon" href="favicon.ico">\n</head>'  # or the host's top is asked for one
    text = page.read_text("utf-8").replace("</body>", script).replace("</head>", icon)
    page.write_text(text, "utf-8")
    runtime.assemble(target / "pyodide", pyodide, work / "wheels")


def _for_the_browser(lesson: Path) -> nbformat.NotebookNode:
    """Without outputs, so that whatever the reader sees was computed in their browser."""
    notebook = nbformat.read(lesson, as_version=4)
    notebook.metadata.kernelspec = _KERNEL
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook
