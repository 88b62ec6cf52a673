"""The dependencies are what the package imports, and agree with what Binder and Colab have."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

from helpers import ROOT, pins
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
NEEDED = {
    needed.name: needed.specifier
    for needed in map(Requirement, PROJECT["dependencies"])
    if not needed.marker or needed.marker.evaluate({"sys_platform": "linux"})
}
BINDER = ROOT / "binder"


def imported():
    for path in (ROOT / "fpdc_edu").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_the_dependencies_are_exactly_what_the_package_imports():
    libraries = set(imported()) - sys.stdlib_module_names - {"fpdc_edu"}
    providers = packages_distributions()
    used = {canonicalize_name(providers.get(library, [library])[0]) for library in libraries}
    assert used == NEEDED.keys()


def test_every_version_that_colab_has_will_do():
    colab = pins(ROOT / "tests" / "colab" / "requirements.txt")
    shared = colab.keys() & NEEDED.keys()
    assert {"ipywidgets", "jupyter-server"} <= shared
    assert [name for name in shared if colab[name] not in NEEDED[name]] == []


def test_binders_python_is_one_that_we_support():
    runtime = (BINDER / "runtime.txt").read_text("utf-8").strip()
    assert runtime.removeprefix("python-") in SpecifierSet(PROJECT["requires-python"])


def test_binder_pins_every_dependency_and_installs_the_package():
    assert (BINDER / "requirements.txt").read_text("utf-8").endswith("\n.\n")
    pinned = pins(BINDER / "requirements.txt")
    assert [name for name in NEEDED if pinned[name] not in NEEDED[name]] == []


def test_binders_pins_keep_the_base_images_jupyter_and_leave_its_hub_alone():
    ours, base = pins(BINDER / "requirements.txt"), pins(BINDER / "base.txt")
    for name in ("notebook", "jupyterlab", "jupyter-server"):
        assert ours[name] == base[name]
    assert "jupyterhub" in base.keys() - ours.keys()
