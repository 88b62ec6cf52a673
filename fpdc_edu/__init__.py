"""Probabilistic distance clustering and Factor PD-clustering, one step at a time.

>>> import fpdc_edu as fe
>>> *_, last = fe.fpdc_steps(fe.datasets.iris(), n_clusters=3, random_state=0)
>>> last.probabilities.shape
(150, 3)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import compat as _compat  # noqa: F401 (importing it makes the old module paths work)
from . import datasets, textbook
from ._version import __version__ as __version__
from .datasets import Dataset
from .method import (
    CollapseWarning,
    ConvergenceWarning,
    Distance,
    FPDCState,
    PDCState,
    dbs,
    fpdc_steps,
    pdc_steps,
    tucker3,
)

if _TYPE_CHECKING:
    from . import exercises, experiments, plots
    from .estimators import FPDC, PDC, AdaptiveFPDC
    from .experiments import choose_clusters, kmeans_steps
    from .experiments.loops import first_difference
    from .plots.assessment import Assessment, assess
    from .tables import TableError, TableWarning, read_table, write_results
    from .tables.coder import TableCoder
    from .widgets import explore, play, playground, show_source, tucker_explorer, upload

# These need Matplotlib, widgets, pandas or scikit-learn, and so load on first use.
_LAZY = {
    "AdaptiveFPDC": "estimators",
    "Assessment": "plots.assessment",
    "FPDC": "estimators",
    "PDC": "estimators",
    "TableCoder": "tables.coder",
    "TableError": "tables",
    "TableWarning": "tables",
    "assess": "plots.assessment",
    "choose_clusters": "experiments",
    "exercises": "exercises",
    "experiments": "experiments",
    "explore": "widgets",
    "first_difference": "experiments.loops",
    "kmeans_steps": "experiments",
    "play": "widgets",
    "playground": "widgets",
    "plots": "plots",
    "read_table": "tables",
    "show_source": "widgets",
    "tucker_explorer": "widgets",
    "upload": "widgets",
    "write_results": "tables",
}

__all__ = [
    "FPDC",
    "PDC",
    "AdaptiveFPDC",
    "Assessment",
    "CollapseWarning",
    "ConvergenceWarning",
    "Dataset",
    "Distance",
    "FPDCState",
    "PDCState",
    "TableCoder",
    "TableError",
    "TableWarning",
    "assess",
    "choose_clusters",
    "datasets",
    "dbs",
    "exercises",
    "experiments",
    "explore",
    "first_difference",
    "fpdc_steps",
    "kmeans_steps",
    "pdc_steps",
    "play",
    "playground",
    "plots",
    "read_table",
    "show_source",
    "textbook",
    "tucker3",
    "tucker_explorer",
    "upload",
    "write_results",
]


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'fpdc_edu' has no attribute {name!r}")
    module = _import_module(f"{__name__}.{_LAZY[name]}")
    return module if name == _LAZY[name] else getattr(module, name)


def __dir__() -> list[str]:
    return __all__
