"""What every lesson promises. nbval runs the notebooks; this reads them."""

import ast
import re

import nbformat
import pytest
from helpers import ROOT

import fpdc_edu as fe
from fpdc_edu.exercises.checking import CHECKS

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
LESSONS = [path for path in NOTEBOOKS if not path.name.startswith("00")]


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def exercises(path):
    return re.findall(r"fe\.exercises\.check\((\w+)\)", "\n".join(sources(path, "code")))


def definitions(path):
    """The notebook's imports and functions, with its exercises as they are handed out."""
    body = [node for source in sources(path, "code") for node in ast.parse(source).body]
    wanted = [n for n in body if isinstance(n, ast.Import | ast.ImportFrom | ast.FunctionDef)]
    namespace = {}
    exec(compile(ast.Module(wanted, []), path.name, "exec"), namespace)
    return namespace


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@each(LESSONS)
def test_each_exercise_starts_unwritten_and_its_worked_solution_passes(path):
    folded = [text for text in sources(path, "markdown") if "<summary>Worked solution" in text]
    assert len(exercises(path)) == len(folded) >= 2
    for name, text in zip(exercises(path), folded, strict=True):
        namespace = definitions(path)
        assert fe.exercises.check(namespace[name]).status == "unwritten"
        exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], namespace)
        verdict = fe.exercises.check(namespace[name])
        assert verdict.status == "passed", verdict


def test_every_check_belongs_to_one_exercise():
    assert sorted(name for path in LESSONS for name in exercises(path)) == sorted(CHECKS)


@each(NOTEBOOKS)
def test_a_lesson_has_a_question_a_prediction_a_widget_and_a_way_onward(path):
    prose = sources(path, "markdown")
    assert prose[0].startswith("# ") and "?" in prose[0]
    assert any("**Predict" in text for text in prose)
    assert re.search(r"fe\.(play|explore|tucker_explorer)", "\n".join(sources(path, "code")))
    assert "## Recap" in prose[-1] and "](" in prose[-1]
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
