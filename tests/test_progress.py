"""The progress bar is for people, not for logs."""

import io

import pytest

from fpdc_edu.progress import progress


@pytest.mark.parametrize(
    ("terminal", "switched_off", "shown"),
    [(True, "", True), (False, "", False), (True, "1", False)],
)
def test_only_a_terminal_gets_a_bar(terminal, switched_off, shown, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setenv("TQDM_DISABLE", switched_off)
    bar = progress(range(3), "counting")
    bar.refresh()  # as it does by itself after a second
    assert list(bar) == [0, 1, 2]
    assert ("counting" in stream.getvalue()) == shown
