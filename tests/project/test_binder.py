"""Binder's pins agree with the package and the base image. check_binder.py installs them."""

import tomllib

from helpers import ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def lines(name):
    text = (ROOT / "binder" / name).read_text()
    return [line for line in text.splitlines() if not line.startswith("#")]


def pins(name):
    return dict(line.split("==") for line in lines(name) if line != ".")


def test_binders_python_is_one_that_we_support():
    (runtime,) = lines("runtime.txt")
    assert runtime.removeprefix("python-") in SpecifierSet(PROJECT["requires-python"])


def test_binder_pins_every_dependency_and_installs_the_package():
    assert lines("requirements.txt")[-1] == "."
    for needed in map(Requirement, PROJECT["dependencies"]):
        if not needed.marker or needed.marker.evaluate({"sys_platform": "linux"}):
            assert pins("requirements.txt")[needed.name] in needed.specifier


def test_the_pins_keep_the_base_images_jupyter_and_leave_its_hub_alone():
    ours, base = pins("requirements.txt"), pins("base.txt")
    for name in ("notebook", "jupyterlab", "jupyter-server"):
        assert ours[name] == base[name]
    assert "jupyterhub" in base.keys() - ours.keys()
