"""A file that another program has open, which Windows will not let us change."""

import sys
from pathlib import Path

import pytest

from fpdc_edu.files import atomic_write, check_writable


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out.csv").write_bytes(b"old")
    return tmp_path / "out.csv"


def deny(*_):
    raise PermissionError(13, "Access is denied")


def test_a_locked_file_is_refused_before_any_work(old, monkeypatch):
    monkeypatch.setattr(Path, "open", deny)
    with pytest.raises(PermissionError, match=r"out\.csv.*open in another program"):
        check_writable(old)


def test_an_open_file_is_named_and_kept(old, monkeypatch):
    if sys.platform != "win32":
        monkeypatch.setattr(Path, "replace", deny)
    refused = pytest.raises(PermissionError, match=r"out\.csv.*open in another program")
    with old.open("rb"), refused, atomic_write(old) as file:
        file.write(b"new")
    assert {path.name: path.read_bytes() for path in old.parent.iterdir()} == {"out.csv": b"old"}
