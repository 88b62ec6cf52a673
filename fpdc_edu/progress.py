"""One kind of progress bar, for notebooks and terminals."""

import os
import sys
from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")


def progress(items: Iterable[Item], what: str, total: int | None = None) -> Iterable[Item]:
    """`items`, with a bar that appears after a second and goes when they end.

    A log file or a pipe gets no bar. Setting TQDM_DISABLE=1 hides it everywhere, which keeps the
    notebooks' stored outputs repeatable.
    """
    from tqdm.auto import tqdm

    hidden: bool | None = None  # tqdm then shows it in a notebook or a terminal
    if sys.platform == "emscripten":
        tqdm.monitor_interval = 0  # a browser's Python has no threads, and tqdm would warn
        hidden = False
    if os.environ.get("TQDM_DISABLE"):  # tqdm's notebook bar ignores it
        hidden = True
    bar: Iterable[Item] = tqdm(items, what, total, leave=False, delay=1, disable=hidden)
    return bar
