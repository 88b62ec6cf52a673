"""Where things were in earlier releases. Pickles and learners' lessons name them by those paths."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Paths leave out "fpdc_edu.". List a package that is gone, as well as its modules.
MOVED: dict[str, tuple[str, ...]] = {
    # A module that is gone: the modules that hold its names.
    "datasets.animals": ("datasets.real",),
    "datasets.coding": ("datasets.spread",),
    "datasets.tables": ("tables",),
    "datasets.tables.cells": ("tables.cells",),
    "datasets.tables.coder": ("tables.coder",),
    "datasets.tables.messages": ("tables.errors", "messages"),
    "datasets.tables.reader": ("tables.reader",),
    "datasets.tables.results": ("tables.results", "files"),
    "datasets.tables.source": ("datasets.source",),
    "method.arrays": ("method.data",),
    "method.clusters": ("method.rules",),
    "method.distances": ("method.rules",),
    "method.factors": ("method.tucker",),
    "method.guards": (),
    "method.guards.checks": ("method.validation",),
    "method.guards.diagnosis": ("method.stopping",),
    "method.guards.intake": ("method.validation",),
    "method.guards.memory": ("method.validation",),
    "method.guards.options": ("method.options",),
    "method.restarting": ("method.starts",),
    "method.span": ("method.subspaces",),
    "method.tensors": ("method.tucker",),
    "method.variants.within": ("method.variants.whitening",),
}
RENAMED: dict[str, str] = {
    # "gone.module:OldName": "module:NewName"
    "datasets.coding:Coding": "compat:Record",
    "datasets.tables.messages:Message": "compat:Record",
}
RENAMED_FIELDS = {"evening": "sphering", "stretch": "scale"}

_PACKAGE = "fpdc_edu."


class Record:
    """The fields of a pickled object whose class is gone. Whatever holds it converts it."""


def restore_fields(instance: object, state: dict[str, Any]) -> None:
    """The `__setstate__` of a class whose fields had other names when it was pickled."""
    vars(instance).update({RENAMED_FIELDS.get(name, name): state[name] for name in state})


class _OldModules(MetaPathFinder, Loader):
    """Imports a module that is gone, as one that looks each name up in its new place."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name.startswith(_PACKAGE) and name.removeprefix(_PACKAGE) in MOVED:
            return ModuleSpec(name, self, is_package=True)
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix(_PACKAGE)
        vars(module)["__getattr__"] = lambda name: _look_up(old, name)


def _look_up(old: str, name: str) -> Any:
    if renamed := RENAMED.get(f"{old}:{name}"):
        place, new_name = renamed.split(":")
        return getattr(import_module(_PACKAGE + place), new_name)
    if not name.startswith("__") or name == "__all__":
        for place in MOVED[old]:
            if hasattr(module := import_module(_PACKAGE + place), name):
                return getattr(module, name)
    raise AttributeError(f"module {_PACKAGE + old!r} has no attribute {name!r}")


# Last, so that Python asks it only when it has found no file by that name.
sys.meta_path.append(_OldModules())
