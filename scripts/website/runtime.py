"""The Python that runs in the reader's browser: Pyodide, with this package and all that it needs.

Pyodide loads what its lock file lists. We write one that has our wheels beside Pyodide's own, so
a lesson imports `fpdc_edu` as it does anywhere, and the browser resolves nothing.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from jupyterlite_pyodide_kernel.constants import PYODIDE_KERNEL_NPM_NAME
from npm_package import PINS, unpacked
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from . import ROOT, STATIC

VERSION = PINS["pyodide"][0]
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
CORE = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]
LOCK = "pyodide-lock.json"
STARTUP = "/lib/python3.12/site-packages/fpdc_edu_kernel_start.py"

# Under these names, JupyterLite sees that its kernel is there and does not install it again.
KERNEL = ["micropip", "ssl", "sqlite3", "jedi", "ipython", "comm"]
KERNEL_SHIMS = ["piplite", "ipykernel", "pyodide_kernel"]
PRELOADED = [*KERNEL, *KERNEL_SHIMS, "fpdc-edu"]
_ONLY_JAVASCRIPT = {"jupyterlab-widgets", "widgetsnbextension"}
_BROWSER = {
    "sys_platform": "emscripten",
    "platform_system": "Emscripten",
    "platform_machine": "wasm32",
    "python_version": "3.12",
    "python_full_version": "3.12.7",
    "extra": "",
}


def official_lock() -> dict[str, Any]:
    lock: dict[str, Any] = json.loads((unpacked("pyodide") / LOCK).read_text("utf-8"))
    return lock


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def split_needs() -> tuple[set[str], set[str]]:
    """The packages to take from Pyodide, and the pure-Python ones to take from PyPI.

    The second kind come in the versions installed here, which match the widgets' JavaScript.
    """
    listed = official_lock()["packages"]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    waiting = _in_a_browser(project["dependencies"])
    compiled = [r.name for r in waiting if "wasm32" in listed.get(r.name, {}).get("file_name", "")]
    from_pyodide = _with_dependencies([*compiled, *set(KERNEL) & set(listed)], listed)
    from_pypi = set(KERNEL) - set(listed)
    while waiting:
        need = waiting.pop()
        if need.name in from_pyodide:
            if (version := listed[need.name]["version"]) not in need.specifier:
                raise SystemExit(f"We need {need}, but Pyodide {VERSION} has {version}.")
        elif need.name not in from_pypi | _ONLY_JAVASCRIPT:
            from_pypi.add(need.name)
            waiting += _in_a_browser(metadata.requires(need.name) or [])
    return from_pyodide, from_pypi


def check_folder(folder: Path) -> list[Path]:
    """The files that we need from a copy of Pyodide, which must be the official ones."""
    listed = official_lock()["packages"]
    sums = {folder / listed[name]["file_name"]: listed[name]["sha256"] for name in split_needs()[0]}
    for path, expected in sorted(sums.items()):
        if not path.is_file():
            raise SystemExit(
                f"{folder} lacks {path.name}. Name the unpacked folder of the full Pyodide "
                f"{VERSION}, the one that holds the wheels."
            )
        if sha256(path.read_bytes()) != expected:
            raise SystemExit(f"{path} is not the file that Pyodide {VERSION} published.")
    return list(sums)


def assemble(target: Path, source: Path | str, cache: Path) -> None:
    """Fill `target`. Pyodide's wheels are copied from a folder, or left at their address."""
    from_pyodide, from_pypi = split_needs()
    lock = official_lock()
    target.mkdir(parents=True)
    copied = [unpacked("pyodide") / name for name in CORE]
    if isinstance(source, Path):
        copied += check_folder(source)
        lock["packages"] = {name: lock["packages"][name] for name in sorted(from_pyodide)}
    else:
        for entry in lock["packages"].values():
            entry["file_name"] = f"{source.rstrip('/')}/{entry['file_name']}"
    ours = [*_download(from_pypi, cache), *_kernel_shims(), _own_wheel(cache)]
    for path in (*copied, *ours):
        shutil.copyfile(path, target / path.name)
        if path in ours:
            name, version, *_ = parse_wheel_filename(path.name)
            lock["packages"][name] = _entry(name, str(version), path)
    needs = lock["packages"]["fpdc-edu"]["depends"] = sorted(from_pyodide | from_pypi)
    (target / LOCK).write_text(json.dumps(lock), "utf-8")
    if isinstance(source, Path):
        shutil.copytree(_bytecode(target, cache), target, dirs_exist_ok=True)
        lock["packages"]["bytecode"] = _entry("bytecode", VERSION, target / "bytecode.zip")
        needs.append("bytecode")
        (target / LOCK).write_text(json.dumps(lock), "utf-8")


def _in_a_browser(requirements: Iterable[str]) -> list[Requirement]:
    needs = [
        r for r in map(Requirement, requirements) if not r.marker or r.marker.evaluate(_BROWSER)
    ]
    for need in needs:
        need.name = canonicalize_name(need.name)
    return needs


def _with_dependencies(names: Iterable[str], listed: dict[str, Any]) -> set[str]:
    found = {str(canonicalize_name(name)) for name in names}
    return found.union(*(_with_dependencies(listed[name]["depends"], listed) for name in found))


def _pip(*arguments: str | Path) -> None:
    if subprocess.run([sys.executable, "-m", "pip", *arguments, "--quiet", "--no-deps"]).returncode:
        raise SystemExit("pip could not get the live lessons' wheels; its reason is above.")


def _download(names: set[str], cache: Path) -> list[Path]:
    pins = sorted(f"{name}=={metadata.version(name)}" for name in names)
    folder = cache / sha256(" ".join(pins).encode())[:12]
    if len(list(folder.glob("*.whl"))) != len(pins):
        pure = ["--only-binary=:all:", "--platform=any", "--python-version=3.12"]
        _pip("download", *pure, "--dest", folder, *pins)
    return sorted(folder.glob("*.whl"))


def _kernel_shims() -> list[Path]:
    extensions = Path(sys.prefix, "share", "jupyter", "labextensions")
    wheels = extensions / PYODIDE_KERNEL_NPM_NAME / "static" / "pypi"
    return [next(wheels.glob(f"{name}-*.whl")) for name in KERNEL_SHIMS]


def _own_wheel(cache: Path) -> Path:
    """Our wheel less its copy of the lessons, which is most of its weight, and plus STARTUP."""
    folder = cache / "own"
    shutil.rmtree(folder, ignore_errors=True)
    _pip("wheel", "--no-build-isolation", "--wheel-dir", folder / "whole", ROOT)
    (whole,) = (folder / "whole").glob("*.whl")
    with ZipFile(whole) as source, ZipFile(folder / whole.name, "w", ZIP_DEFLATED) as slim:
        for member in source.infolist():
            if not member.filename.endswith(".ipynb"):
                slim.writestr(member, source.read(member))
        slim.write(STATIC / "kernel_start.py", Path(STARTUP).name)
    return folder / whole.name


def _bytecode(pyodide: Path, cache: Path) -> Path:
    script = STATIC / "bytecode.py"
    inputs = " ".join(sorted(path.name for path in pyodide.iterdir())).encode()
    folder = cache / f"bytecode-{sha256(inputs + script.read_bytes())[:12]}"
    if not folder.is_dir():
        draft = cache / "bytecode-draft"
        draft.mkdir(exist_ok=True)
        command = ["node", STATIC / "bytecode.cjs", pyodide, script, draft, *PRELOADED]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise SystemExit(f"The package does not import in Pyodide:\n{done.stderr}")
        draft.rename(folder)
    return folder


def _entry(name: str, version: str, archive: Path) -> dict[str, Any]:
    return {
        "name": name,
        "version": version,
        "file_name": archive.name,
        "sha256": sha256(archive.read_bytes()),
        "install_dir": "site",
        "package_type": "package",
        "imports": [],
        "depends": [],
    }
