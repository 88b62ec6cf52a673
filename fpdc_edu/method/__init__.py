"""The engine: `textbook` made fast and general. Start with `pdc`, then `rules` and `fpdc`."""

from .formulas import dbs
from .fpdc import fpdc_steps
from .pdc import pdc_steps
from .rules import Distance
from .states import FPDCState, PDCState
from .stopping import CollapseWarning, ConvergenceWarning
from .tucker import Tucker, tucker3

__all__ = [
    "CollapseWarning",
    "ConvergenceWarning",
    "Distance",
    "FPDCState",
    "PDCState",
    "Tucker",
    "dbs",
    "fpdc_steps",
    "pdc_steps",
    "tucker3",
]
