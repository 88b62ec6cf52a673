"""Bring a learner's folder up to the installed edition, and lose none of their work."""

import hashlib
import os
import stat
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from fpdc_edu.cli.editions import HIDDEN, Record, fingerprint
from fpdc_edu.files import atomic_write

_REPLACED = Path(HIDDEN, "replaced")


@dataclass
class Upgrade:
    """What happened to one folder."""

    folder: Path
    copied: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    offers: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def news(self) -> Iterator[str]:
        yield f"Your lessons are in {self.folder}."
        if self.copied:
            yield f"Copied {len(self.copied)} new file{'s' * (len(self.copied) != 1)}."
        if self.replaced:
            yield f"Updated, as you had not changed the text or code: {', '.join(self.replaced)}."
            yield f"What they replace is kept, with its outputs, in {_REPLACED}."
        yield from self.offers
        if not (self.copied or self.replaced or self.offers or self.problems):
            yield "Nothing new to copy."


def upgrade(lessons: Path, folder: Path) -> Upgrade:
    """A file that cannot be written is reported, and the rest are still done."""
    done, record = Upgrade(folder), Record(folder)
    try:
        for original in _originals(lessons):
            name = original.relative_to(lessons).as_posix()
            try:
                _Lesson(original, name, record).deliver(done)
            except OSError as error:
                done.problems.append(f"{name} is not up to date. {_cause(error)}")
    finally:
        try:
            record.save()
        except OSError as error:
            done.problems.append(f"Cannot note which lessons were copied. {_cause(error)}")
    return done


def _originals(lessons: Path) -> Iterator[Path]:
    for path in sorted(lessons.rglob("*")):
        parts = path.relative_to(lessons).parts
        if path.is_file() and not any(p.startswith((".", "__pycache__", "results")) for p in parts):
            yield path


def _cause(error: OSError) -> str:
    return f"{error.strerror}." if error.strerror else str(error)


class _Lesson:
    """One file of the installed edition, on its way to the folder."""

    def __init__(self, original: Path, name: str, record: Record) -> None:
        version = fingerprint(original)
        if version is None:
            raise OSError("The installed copy is damaged: reinstall fpdc-edu.")
        self.original, self.name, self.version, self.record = original, name, version, record

    def deliver(self, done: Upgrade) -> None:
        copy = done.folder / self.name
        if not os.path.lexists(copy):
            self._write(copy, done.folder)
            done.copied.append(self.name)
        elif fingerprint(copy) != self.version:
            if reason := self._reason_to_keep(copy):
                self._offer(copy, reason, done)
            else:
                self._write(copy, done.folder)
                done.replaced.append(self.name)
        self.record.add(self.name, self.version)

    def _reason_to_keep(self, path: Path) -> str | None:
        version = fingerprint(path)
        if version is None:
            return "cannot be read"
        if not self.record.has(self.name, version):
            return "has your changes"
        if path.resolve() != path:
            return "is a link"
        if not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
            return "is read-only"
        return None

    def _offer(self, copy: Path, reason: str, done: Upgrade) -> None:
        """Put this version beside the learner's, where its links and data files still work."""
        for number in count(1):
            beside = copy.with_stem(f"{copy.stem}.new{number if number > 1 else ''}")
            if not os.path.lexists(beside) or fingerprint(beside) == self.version:
                break
            if not self._reason_to_keep(beside):
                break
        is_damaged = fingerprint(copy) is None
        if fingerprint(beside) != self.version:
            if self.record.has(self.name, self.version) and not is_damaged:
                return  # they have had this version: they are working in it, or deleted it
            self._write(beside, done.folder)
        what = "A fresh copy" if is_damaged else "A newer version"
        done.offers.append(
            f"{self.name} {reason}, and was left as it is. {what} is beside it: {beside.name}"
        )

    def _write(self, path: Path, folder: Path) -> None:
        if path.exists():  # its outputs, tags and slide settings may matter to someone
            old = path.read_bytes()
            stem = f"{path.stem}.{hashlib.sha256(old).hexdigest()[:8]}"
            _save(old, folder / _REPLACED / path.with_stem(stem).name)
        _save(self.original.read_bytes(), path)


def _save(content: bytes, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # A half-copied lesson would later pass for the learner's own work.
    with atomic_write(path) as file:
        file.write(content)
