"""Run in a lesson's kernel before its first cell, when the book is built."""

import itertools
import warnings

from IPython import get_ipython
from IPython.display import publish_display_data
from matplotlib_inline.config import InlineBackend

from fpdc_edu.widgets.player import Player


def prepare(folder, kind, options):
    """Save each player as it is shown, and name the file in its output under `kind`."""
    numbers = itertools.count(1)

    def show(player):
        data, metadata = player._repr_mimebundle_()
        name = f"{next(numbers)}.html"
        player.save(f"{folder}/{name}", **options)
        publish_display_data(data | {kind: name}, metadata)

    get_ipython().display_formatter.ipython_display_formatter.for_type(Player, show)
    InlineBackend.instance().figure_formats = {"retina"}
    # A warning would begin with a path on the builder's machine.
    warnings.formatwarning = lambda message, category, *_: f"{category.__name__}: {message}\n"
