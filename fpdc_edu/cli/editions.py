"""Telling a lesson that is as we gave it from one that the learner has changed."""

import hashlib
import json
from pathlib import Path

from fpdc_edu.files import atomic_write

HIDDEN = ".fpdc-edu"
# The first release kept no record in the folder. Later ones do, so this list never grows.
_FIRST_EDITION = Path(__file__).with_name("first_edition.json")


def fingerprint(path: Path) -> str | None:
    """A hash of a notebook's text and code, or of any other file's bytes. None if unreadable."""
    try:
        if not path.is_file():
            return None
        content = path.read_bytes()
        if path.suffix == ".ipynb":
            cells = [(c["cell_type"], "".join(c["source"])) for c in json.loads(content)["cells"]]
            # Running the last cell adds an empty one.
            content = json.dumps([cell for cell in cells if cell[1].strip()]).encode()
    except (OSError, ValueError, LookupError, TypeError):
        return None
    return hashlib.sha256(content).hexdigest()


class Record:
    """The fingerprints of every version of every lesson that one folder has been given."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / HIDDEN / "given.json"
        self._saved = _read(self._path)
        self._given = self._saved | _read(_FIRST_EDITION)

    def has(self, name: str, version: str | None) -> bool:
        return (name, version) in self._given

    def add(self, name: str, version: str) -> None:
        self._given.add((name, version))

    def save(self) -> None:
        if self._given != self._saved:
            self._path.parent.mkdir(exist_ok=True)
            with atomic_write(self._path) as file:
                file.write(json.dumps(sorted(self._given), indent=1).encode())


def _read(path: Path) -> set[tuple[str, str]]:
    """Without its record a lesson passes for changed, which is the safe mistake."""
    try:
        return {(str(name), str(version)) for name, version in json.loads(path.read_bytes())}
    except (OSError, ValueError, TypeError):
        return set()
