"""Install as Binder does, over a copy of repo2docker's base environment, and run `pip check`.

Run it with the Python of binder/runtime.txt. With --renew it first writes binder/base.txt from
the newest repo2docker, and pins what the package adds to that.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parent.parent
BASE, PINS = ROOT / "binder" / "base.txt", ROOT / "binder" / "requirements.txt"
PYTHON = (ROOT / "binder" / "runtime.txt").read_text("utf-8").strip().removeprefix("python-")

_CONDA_FILE = re.compile(r"/([^/]+)-([^-/]+)-py[^-/]*\.(?:conda|tar\.bz2)")
_NAME_ON_PYPI = {
    "brotli-python": "brotli",
    "jupyterhub-base": "jupyterhub",
    "nbconvert-core": "nbconvert",
    "python-fastjsonschema": "fastjsonschema",
}
_NOT_ON_PYPI = {"cpython"}


class Environment:
    def __init__(self, folder: Path) -> None:
        venv.create(folder, with_pip=True)
        self.folder, self.python = folder, folder / "bin" / "python"

    def pip(self, *arguments: str | Path) -> str:
        command = [self.python, "-I", "-m", "pip", *arguments]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"pip {arguments[0]} failed:\n{done.stdout}{done.stderr}")
        return done.stdout


def normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def write_base(environment: Environment) -> None:
    """repo2docker's lock file names conda packages. These are the same releases on PyPI."""
    environment.pip("download", "--no-deps", "--dest", environment.folder, "jupyter-repo2docker")
    (wheel,) = environment.folder.glob("*.whl")
    with ZipFile(wheel) as files:
        lock = files.read(f"repo2docker/buildpacks/conda/environment.py-{PYTHON}-linux-64.lock")
    pins = sorted(
        f"{normal(_NAME_ON_PYPI.get(name, name))}=={version}\n"
        for name, version in _CONDA_FILE.findall(lock.decode())
        if name not in _NOT_ON_PYPI
    )
    version = wheel.name.split("-")[1]
    heading = f"# What repo2docker {version} installs first. Binder does not read this file.\n"
    BASE.write_text(heading + "".join(pins), "utf-8")


def write_pins(environment: Environment) -> None:
    """pip keeps what the base has wherever it can. Binder's own packages are left unpinned."""
    wanted = [".", "notebook"]  # notebook needs one series of JupyterLab, so they move together
    environment.pip("install", *wanted)
    found = environment.folder / "found.txt"
    found.write_text(environment.pip("freeze", "--all", "--exclude", "fpdc-edu"), "utf-8")
    afresh = ["--dry-run", "--ignore-installed", "--quiet", "--report=-", "--constraint", found]
    needed = json.loads(environment.pip("install", *afresh, *wanted))["install"]
    versions = {normal(each["metadata"]["name"]): each["metadata"]["version"] for each in needed}
    del versions["fpdc-edu"]
    PINS.write_text(
        "# Every dependency, pinned by scripts/check_binder.py --renew.\n"
        + "".join(f"{name}=={version}\n" for name, version in sorted(versions.items()))
        + "# With a binder folder present, repo2docker ignores pyproject.toml, so name the "
        "package itself.\n.\n",
        "utf-8",
    )


def main(folder: Path, renew: bool) -> None:
    environment = Environment(folder)
    if renew:
        write_base(environment)
    environment.pip("install", "--no-deps", "--no-compile", "--requirement", BASE)
    if renew:
        write_pins(environment)
    environment.pip("install", "--requirement", PINS)
    print(environment.pip("check"), end="")
    only_this = {"PATH": f"{folder / 'bin'}{os.pathsep}{os.defpath}", "HOME": str(folder)}
    subprocess.run(["bash", ROOT / "binder" / "postBuild"], cwd=folder, env=only_this, check=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--renew", action="store_true", help="rewrite the base and the pins")
    parser.add_argument("--keep", type=Path, help="a new folder for the environment, to try it")
    arguments = parser.parse_args()
    if "{}.{}".format(*sys.version_info) != PYTHON:
        sys.exit(f"Run this with Python {PYTHON}, which binder/runtime.txt asks for.")
    if arguments.keep and arguments.keep.exists():
        sys.exit(f"{arguments.keep} exists. Name a new folder.")
    with tempfile.TemporaryDirectory() as scratch:
        main((arguments.keep or Path(scratch)).resolve(), arguments.renew)
