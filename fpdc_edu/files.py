"""Writing files so that a failure leaves nothing half-written."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


def check_writable(path: str | os.PathLike[str]) -> Path:
    """The real path to write to. Call it before long work, so that a slip shows at once."""
    target = Path(path).expanduser().resolve()
    if target.is_dir():
        raise IsADirectoryError(f"Cannot write {path}: it is a folder. Give a file name.")
    if target.exists() and not target.is_file():
        raise OSError(f"Cannot write {path}: it is not an ordinary file. Give a file name.")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot write {path}: its folder does not exist.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise PermissionError(f"Cannot write {path}: you lack the permission.")
    if target.exists():
        with _unless_in_use(path):
            target.open("r+b").close()
    return target


def same_file(one: Path, other: Path) -> bool:
    one, other = Path(os.path.realpath(one)), Path(os.path.realpath(other))
    return one.samefile(other) if one.exists() and other.exists() else one == other


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only once it is complete."""
    target = check_writable(path)
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        with _unless_in_use(path):
            draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _unless_in_use(path: str | os.PathLike[str]) -> Iterator[None]:
    """Windows refuses to change a file that a program has open, and says only "Access denied"."""
    try:
        yield
    except PermissionError:
        cure = "If it is open in another program, such as Excel, close it there."
        raise PermissionError(f"Cannot write {path}: access is denied. {cure}") from None
