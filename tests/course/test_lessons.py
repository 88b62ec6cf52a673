"""What every lesson promises. nbval runs the notebooks; this reads them."""

import json
import re
from itertools import takewhile

import nbformat
import pytest
from helpers import ROOT
from lesson_times import DEEPER
from lessons import LESSONS, NOTEBOOKS, cells, definitions, exercises, solutions, sources

import fpdc_edu as fe
from fpdc_edu.exercises.checking import CHECKS, KINDS
from fpdc_edu.exercises.choosing import OPTIONS

WIDGET = r"fe\.(play|explore|tucker_explorer)"
CHOICE = r"<details><summary>\([a-z]\) [^\n]+</summary>\n\n(.+?)</details>\s*"


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@each(LESSONS)
def test_each_exercise_starts_undone_and_its_worked_solution_passes(path):
    assert len(exercises(path)) >= 2
    for name, solution in solutions(path).items():
        namespace = definitions(path)
        start = "failed" if KINDS[name] == "mend" else "unwritten"
        assert fe.exercises.check(namespace[name]).status == start, name
        exec(solution, namespace)
        verdict = fe.exercises.check(namespace[name])
        assert verdict.status == "passed", verdict


def test_every_check_belongs_to_one_exercise_or_to_a_released_lesson():
    asked = [name for path in LESSONS for name in exercises(path)]
    records = ROOT.glob("tests/released/v*/lessons.json")
    released = [name for path in records for name in json.loads(path.read_bytes())["exercises"]]
    assert len(asked) == len(set(asked))
    assert {*asked, *released} == set(CHECKS)


@each(LESSONS)
def test_a_lesson_has_an_exercise_in_reasoning(path):
    assert {KINDS[name] for name in exercises(path)} - {"write"}


@each(LESSONS)
def test_the_choices_on_the_page_are_those_that_the_check_knows(path):
    for before, cell in zip(cells(path), cells(path)[1:], strict=False):
        for name in OPTIONS:
            if f"check({name})" in cell.source:
                assert re.findall(r"^- \(([a-z])\) ", before.source, re.M) == OPTIONS[name]


@each(NOTEBOOKS)
def test_a_lesson_links_to_the_glossary(path):
    assert "](glossary.md)" in sources(path, "markdown")[0]


def predictions(path):
    """For each prediction: its text, the code cells that test it, and the prose that follows."""
    for number, cell in enumerate(cells(path)):
        if cell.cell_type == "markdown" and "**Predict.**" in cell.source:
            rest = cells(path)[number + 1 :]
            end = next(i for i, later in enumerate(rest) if later.cell_type == "markdown")
            yield cell.source.partition("**Predict.**")[2], rest[:end], rest[end].source


@each(NOTEBOOKS)
def test_a_prediction_offers_choices_and_one_is_right(path):
    for text, _, _ in predictions(path):
        replies = re.findall(CHOICE, text, re.DOTALL)
        marks = sorted(reply[0] for reply in replies)
        assert len(marks) >= 2 and marks == ["✓"] + ["✗"] * (len(marks) - 1), text
        assert all(len(reply.split()) > 4 for reply in replies), f"Say why: {text}"


@each(NOTEBOOKS)
def test_no_answer_stands_open_under_its_prediction(path):
    for text, experiment, after in predictions(path):
        for cell in experiment:
            folded = [
                output.get("data", {}).get("text/html", "").startswith("<details>")
                for output in cell.outputs
            ]
            assert all(folded) or re.search(WIDGET, cell.source), f"Use reveal(): {cell.source}"
        assert after.startswith(("<details>", "#")), f"Fold what follows: {text}"


@each(NOTEBOOKS)
def test_a_lesson_has_a_question_a_prediction_a_widget_and_a_way_onward(path):
    prose = sources(path, "markdown")
    assert prose[0].startswith("# ") and "?" in prose[0]
    assert any("**Predict.**" in text for text in prose)
    assert re.search(WIDGET, "\n".join(sources(path, "code")))
    *_, recap = takewhile(lambda text: not text.startswith(DEEPER), prose)
    assert "](" in recap.partition("## Recap")[2]
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", "\n".join(prose)):
        assert (path.parent / target).exists(), target


@each(NOTEBOOKS)
def test_a_notebook_is_stored_run_small_and_clean(path):
    notebook, text = nbformat.read(path, 4), path.read_text("utf-8")
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert path.stat().st_size < 1.5e6
    assert "image/png" in text
    for trace in ("jupyter.widget", "site-packages", "ipykernel_", str(ROOT), "NBVAL_"):
        assert trace not in text
