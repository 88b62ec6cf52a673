"""The assignments, set and marked by real nbgrader."""

import csv
import os
import re
import shutil
import sqlite3
import subprocess
import warnings
from contextlib import closing
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from helpers import ROOT
from wrong_answers import WRONG

SOURCE = ROOT / "assignments" / "source"
NAMES = sorted(path.parent.name for path in SOURCE.glob("*/*.ipynb"))
NBGRADER = os.environ.get("NBGRADER") or shutil.which("nbgrader")
each_assignment = pytest.mark.parametrize("name", NAMES)


def read(folder, name):
    return nbformat.read(folder / name / f"{name}.ipynb", as_version=4)


def by_id(notebook):
    return {cell.metadata.nbgrader.grade_id: cell for cell in notebook.cells}


def points(name, *, by_hand):
    marks = [cell.metadata.nbgrader for cell in read(SOURCE, name).cells]
    return {
        m.grade_id: m.points for m in marks if "points" in m and (m.solution or m.task) == by_hand
    }


def nbgrader(course, *arguments):
    # As if its environment were activated: it looks for alembic and the kernel's python there.
    path = os.pathsep.join([str(Path(NBGRADER).parent), *os.get_exec_path()])
    done = subprocess.run(
        [NBGRADER, *arguments],
        cwd=course,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A copy of the course, with the students' versions made."""
    if not NBGRADER and not os.environ.get("CI"):
        pytest.skip("set NBGRADER to nbgrader's path, as `make test` does")
    course = tmp_path_factory.mktemp("course")
    shutil.copytree(SOURCE, course / "source")
    shutil.copy(SOURCE.parent / "nbgrader_config.py", course)
    nbgrader(course, "generate_assignment", "*")
    return course


def filled_in(course, name, student):
    notebook = read(course / "release", name)
    model = {key: cell.source for key, cell in by_id(read(SOURCE, name)).items()}
    answers = {"model": model, "wrong": WRONG, "blank": {}}[student]
    for key, cell in by_id(notebook).items():
        if cell.metadata.nbgrader.solution:
            cell.source = answers.get(key, cell.source)
    return notebook


@pytest.fixture(scope="module")
def marks(course):
    """Each student's automatic mark for each cell: None where a person must decide."""
    for student in ("model", "blank", "wrong"):
        folder = shutil.copytree(course / "release", course / "submitted" / student)
        for name in NAMES:
            notebook = filled_in(course, name, student)
            if student == "model":  # nbgrader gives 0 for anything on stderr, a warning included
                answers = [
                    c for c in notebook.cells if "def " in c.source and "SOLUTION" in c.source
                ]
                answers[0].source = answers[0].source.replace(
                    "### BEGIN SOLUTION", "warnings.warn('harmless')"
                )
            nbformat.write(notebook, folder / name / f"{name}.ipynb")
    nbgrader(course, "autograde", "*")
    query = """
        SELECT handed.student_id, notebook.name, base_cell.name, auto_score FROM grade
        JOIN base_cell ON base_cell.id = grade.cell_id
        JOIN notebook ON notebook.id = base_cell.notebook_id
        JOIN submitted_notebook ON submitted_notebook.id = grade.notebook_id
        JOIN submitted_assignment AS handed ON handed.id = submitted_notebook.assignment_id
    """
    with closing(sqlite3.connect(course / "gradebook.db")) as gradebook:
        rows = gradebook.execute(query).fetchall()
    return lambda student, name: {row[2]: row[3] for row in rows if row[:2] == (student, name)}


@each_assignment
def test_model_answers_get_every_automatic_point_and_await_the_rest(name, course, marks):
    cells = read(course / "autograded" / "model", name).cells
    assert [o.evalue for c in cells for o in c.get("outputs", []) if "evalue" in o] == []
    expected = points(name, by_hand=False) | dict.fromkeys(points(name, by_hand=True))
    assert marks("model", name) == expected


@each_assignment
def test_a_blank_submission_gets_nothing(name, marks):
    assert set(marks("blank", name).values()) == {0}


@each_assignment
def test_every_wrong_answer_gets_nothing(name, marks):
    automatic = points(name, by_hand=False)
    assert {key: marks("wrong", name)[key] for key in automatic} == dict.fromkeys(automatic, 0)


def test_the_exported_totals_are_those_that_the_assignments_state(course, marks):
    nbgrader(course, "export")
    with (course / "grades.csv").open() as file:
        totals = {row["assignment"]: float(row["max_score"]) for row in csv.DictReader(file)}
    for name in NAMES:
        text = "\n".join(cell.source for cell in read(course / "release", name).cells)
        assert f"**{totals[name]:g} points.**" in text
        assert sum(map(int, re.findall(r"^## .*\((\d+) points?\)", text, re.M))) == totals[name]


@each_assignment
def test_the_wrong_answers_pass_the_visible_checks(name, course, monkeypatch):
    """So they lose their marks for being wrong, not for a slip of the pen."""
    monkeypatch.chdir(course / "release" / name)
    namespace, by_hand = {}, points(name, by_hand=True)
    with warnings.catch_warnings(action="ignore"):
        for cell in filled_in(course, name, "wrong").cells:
            if cell.cell_type == "code" and cell.metadata.nbgrader.grade_id not in by_hand:
                exec(cell.source, namespace)
    plt.close("all")
    assert all(key.removesuffix("-test") in WRONG for key in points(name, by_hand=False))


@each_assignment
def test_students_get_no_solution_and_no_hidden_test(name, course):
    released = by_id(read(course / "release", name))
    for key, cell in by_id(read(SOURCE, name)).items():
        given = released[key].source
        secrets = re.findall(r"### BEGIN [A-Z ]+\n(.*?)### END", cell.source, re.DOTALL)
        if cell.metadata.nbgrader.solution and cell.cell_type == "markdown":
            assert given == "YOUR ANSWER HERE"
        elif cell.metadata.nbgrader.solution or cell.metadata.nbgrader.grade:
            assert secrets, key
        assert not any(secret.strip() in given for secret in secrets)
        assert not re.search("BEGIN|Model answer", given)
        assert not released[key].get("outputs")
    files = [{p.name for p in (top / name).iterdir()} for top in (SOURCE, course / "release")]
    assert files[1] == files[0] - {".ipynb_checkpoints"}
