"""Learners keep their copies of the lessons, so those must still run and be checked."""

import ast
import json
import shutil
from pathlib import Path

import nbformat
import pytest
from helpers import ROOT, any_ending
from nbclient import NotebookClient

import fpdc_edu as fe
from fpdc_edu.cli.editions import HIDDEN, Record

V2 = Path(__file__).parent / "v2"
LESSONS = json.loads((V2 / "cells.json").read_bytes())


@pytest.mark.parametrize(
    ("lesson", "name"),
    [(lesson, name) for lesson in LESSONS for name in LESSONS[lesson]["solutions"]],
)
def test_each_check_passes_its_worked_solution_and_not_its_stub(lesson, name):
    body = ast.parse("\n".join(LESSONS[lesson]["code"])).body
    wanted = [n for n in body if isinstance(n, ast.Import | ast.ImportFrom | ast.FunctionDef)]
    namespace = {}
    exec(compile(ast.Module(wanted, []), lesson, "exec"), namespace)
    with any_ending():
        assert fe.exercises.check(namespace[name]).status != "passed"
        exec(LESSONS[lesson]["solutions"][name], namespace)
        assert fe.exercises.check(namespace[name]).status == "passed"


@pytest.mark.slow
@pytest.mark.parametrize("lesson", LESSONS)
def test_each_lesson_runs_to_its_end(lesson, tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in LESSONS[lesson]["code"]]
    client = NotebookClient(nbformat.v4.new_notebook(cells=cells), timeout=600, allow_errors=True)
    client.execute(cwd=str(tmp_path))
    outputs = [output for cell in client.nb.cells for output in cell.outputs]
    assert outputs
    assert [f"{o.ename}: {o.evalue}" for o in outputs if o.output_type == "error"] == []


def test_a_folders_record_is_still_read(tmp_path):
    (tmp_path / HIDDEN).mkdir()
    shutil.copy(V2 / "given.json", tmp_path / HIDDEN)
    given = json.loads((V2 / "given.json").read_bytes())
    assert all(Record(tmp_path).has(name, version) for name, version in given)
    # Under another name, a lesson would be copied beside the learner's instead of replacing it.
    assert all((ROOT / "notebooks" / name).exists() for name, _ in given)
