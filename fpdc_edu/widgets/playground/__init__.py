"""The playground: its controls, the recipe that they fill in, and the board to drag on."""

from .controls import playground

__all__ = ["playground"]
