"""The exercise checker itself."""

import io
from contextlib import redirect_stdout

import numpy as np
import pytest
from verdicts import verdict

from fpdc_edu.exercises import check, checking, choosing


@pytest.fixture(autouse=True)
def doubling_exercise(monkeypatch):
    def check_double(double):
        x = np.array([1.0, 3.0])
        checking.expect(double(x), 2 * x, "Multiply by two.", {"That squares it.": x**2})
        return "Doubled."

    monkeypatch.setitem(checking.CHECKS, "<lambda>", check_double)


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        (lambda x: x + x, "passed", "Doubled"),
        (lambda x: np.multiply(x, 2, out=x), "passed", "Doubled"),
        (lambda x: None, "unwritten", "Your turn"),
        (lambda x: x * x, "failed", "That squares it"),
        (lambda x: x + 1, "failed", "Multiply by two"),
        (lambda x: x.sum(), "failed", "shape (2,)"),
        (lambda x: x / 0, "failed", "NaN or infinity"),
        (lambda x: "two", "failed", "got a str"),
        (lambda x: x[5], "failed", "IndexError"),
    ],
)
def test_verdicts(answer, status, words):
    verdict = check(answer)
    assert verdict.status == status and words in repr(verdict)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii", "utf-8"])
def test_every_verdict_prints_on_a_narrow_stream(encoding):
    def fails(x):
        raise ValueError("λ − 日")

    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with redirect_stdout(stream):
        for answer in (lambda x: 2 * x), (lambda x: None), (lambda x: fails(x)):
            print(check(answer), check(answer).message, flush=True)
    text = stream.buffer.getvalue().decode(encoding)
    wanted = ["✗ Not yet", "λ − 日"] if encoding == "utf-8" else ["[x] Not yet", r"lambda - \u65e5"]
    assert all(words in text for words in wanted)


def test_passing_a_result_instead_of_the_function_is_explained():
    with pytest.raises(ValueError, match="function itself"):
        check(np.ones(2))


@pytest.mark.parametrize(
    ("right", "given", "status", "words"),
    [
        ("b", "b", "passed", "Bees do"),
        ("b", " (B) ", "passed", "Bees do"),
        ("b", "a", "failed", "Ants do not"),
        ("b", "abc", "failed", "just one"),
        ("b", "e", "failed", '"a", "b", "c"'),
        ("b", 2, "failed", "in quotes"),
        ("b", ..., "unwritten", "Your turn"),
        ("bc", "c and b", "passed", "Crows do"),
        ("bc", ["b", "c"], "passed", "Bees do"),
        ("bc", "b", "failed", "there is more"),
        ("bc", "abc", "failed", "Ants do not"),
    ],
)
def test_choices(monkeypatch, right, given, status, words):
    for module, registry in (checking, "CHECKS"), (checking, "KINDS"), (choosing, "OPTIONS"):
        monkeypatch.setattr(module, registry, {})
    choosing.choices("flies", right, a="Ants do not.", b="Bees do.", c="Crows do.")
    found = verdict("flies", lambda: given)
    assert found.status == status and words in repr(found)
