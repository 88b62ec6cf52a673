"""The checks behind the lessons' exercises: a module for each lesson."""

from importlib import import_module as _import_module
from pkgutil import iter_modules as _iter_modules

from .checking import Verdict, check
from .folding import reveal

__all__ = ["Verdict", "check", "reveal"]

for _lesson in _iter_modules(__path__):
    _import_module(f"{__name__}.{_lesson.name}")  # importing a lesson registers its checks
