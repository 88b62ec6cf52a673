"""Refuse work that cannot fit, before the operating system kills the kernel for it."""

import sys
from contextlib import suppress
from pathlib import Path

_ALWAYS_FITS = 50e6
# A container such as Binder's may use far less than the machine has.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> int:
    """The bytes that this process can still take."""
    if sys.platform == "emscripten":  # a browser says nothing, and gives a page about this much
        return 2**31
    import psutil

    available = [int(psutil.virtual_memory().available)]
    for limit in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            available.append(int(Path(limit).read_text()) - psutil.Process().memory_info().rss)
    return min(available)


def require_memory(n_bytes: float, what: str, cure: str) -> None:
    if n_bytes > _ALWAYS_FITS and n_bytes > (available := available_memory()):
        raise ValueError(
            f"{what} needs about {n_bytes / 1e9:,.1f} GB of memory, and "
            f"{available / 1e9:,.1f} GB is free. {cure}"
        )
