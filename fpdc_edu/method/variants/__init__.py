"""Relatives of the paper's method, one to a file. None of them changes the loops."""

# The first release's pickles look for these three here.
from .exponential import Exponential
from .printed import PrintedWeights
from .sizes import SizeAdjusted

__all__ = ["Exponential", "PrintedWeights", "SizeAdjusted"]
