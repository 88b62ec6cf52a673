"""A learner's own loop: read what it yields, make states of that, and compare it with another."""

from .difference import Difference, first_difference
from .reading import is_one_step
from .states import Supplied, as_states, notes_on

__all__ = ["Difference", "Supplied", "as_states", "first_difference", "is_one_step", "notes_on"]
