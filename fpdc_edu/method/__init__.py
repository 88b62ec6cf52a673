"""The mathematics. Start with `formulas`, then read the loops in `pdc` and `fpdc`."""

from .distances import Distance
from .factors import Tucker
from .formulas import dbs
from .fpdc import fpdc_steps
from .guards.diagnosis import CollapseWarning, ConvergenceWarning
from .pdc import pdc_steps
from .states import FPDCState, PDCState
from .tucker import tucker3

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
