"""`fpdc-edu lab`: give the learner a copy of the lessons, and open it in JupyterLab."""

import os
import sysconfig
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from jupyter_server import serverapp
from jupyterlab.labapp import LabApp

from fpdc_edu.cli.arguments import DEFAULT_FOLDER
from fpdc_edu.cli.console import complain, say
from fpdc_edu.cli.upgrade import upgrade

TOUR = "00_tour.ipynb"
_PACKAGE = Path(__file__).resolve().parents[1]


def lab(arguments: Sequence[str]) -> None:
    folder, flags = _folder_and_flags(arguments)
    lessons = _lessons()
    if folder != lessons:  # an author may open the originals themselves
        _give(lessons, folder)
    if version("ipywidgets").startswith("7."):  # which pip keeps, for Colab's sake
        complain(
            "Warning: With ipywidgets 7, JupyterLab may show only stills of the widgets. "
            "To mend that, run: python -m pip install --upgrade ipywidgets"
        )
    _serve(folder, flags)


def _folder_and_flags(arguments: Sequence[str]) -> tuple[Path, list[str]]:
    """Tell the folder from a flag's value: `--port 9000 work`, but `--no-browser work`."""
    switches = {*LabApp.flags, *serverapp.flags}
    folders: list[str] = []
    flags: list[str] = []
    awaits_value = False
    for argument in arguments:
        is_flag = argument.startswith("-")
        (flags if is_flag or awaits_value else folders).append(argument)
        awaits_value = is_flag and "=" not in argument and argument.lstrip("-") not in switches
    if len(folders) > 1:
        raise ValueError(
            f"Give one folder, in quotes if it has spaces, not {' and '.join(folders)}."
        )
    return Path(folders[0] if folders else DEFAULT_FOLDER).expanduser().resolve(), flags


def _lessons() -> Path:
    """The notebooks: inside the package in a wheel, and beside it in a checkout."""
    for folder in (_PACKAGE / "notebooks", _PACKAGE.parent / "notebooks"):
        if (folder / TOUR).is_file():
            return folder
    raise FileNotFoundError("The lessons are missing from this installation: reinstall fpdc-edu.")


def _give(lessons: Path, folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file: name a folder for the lessons.")
    if lessons in folder.parents:
        raise ValueError(f"{folder} lies inside the original lessons: name a folder elsewhere.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    done = upgrade(lessons, folder)
    if not os.path.lexists(folder / TOUR):  # then there is nothing to open
        raise OSError(f"Cannot copy the lessons to {folder}. {done.problems[0]}")
    for line in done.news():
        say(line)
    for problem in done.problems:
        complain(f"Warning: {problem}")


def _serve(folder: Path, flags: list[str]) -> None:
    """Run JupyterLab in this very process, so that however the command ends, the server does."""
    # As if the environment were activated: its kernel comes first, and `!fpdc-edu` is found.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    ours = [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{TOUR}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        ours.append("--allow-root")
    given = {flag.partition("=")[0] for flag in flags}
    defaults = [flag for flag in ours if flag.partition("=")[0] not in given]
    LabApp.launch_instance([*defaults, *flags])  # type: ignore[no-untyped-call]
