"""The course stays short, and tells the truth about its times."""

import re
from itertools import pairwise

import pytest
from helpers import ROOT
from lesson_times import loads, measure
from lessons import NOTEBOOKS, cells, sources
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

LESSON = {int(path.name[:2]): path for path in NOTEBOOKS}
CORE = [0, 1, 2, 3, 4, 5, 6, 9]
ELECTIVES = [number for number in LESSON if number not in CORE]
TEACHING = (ROOT / "docs" / "teaching.md").read_text("utf-8")
DRAWS = r"plt\.subplots|\bax\.(?:plot|set|imshow)\("


def words(number):
    return measure(cells(LESSON[number])).words


def stated(number):
    return loads(LESSON[number])[0].stated


def opening(number):
    return " ".join(sources(LESSON[number], "markdown")[0].split())


def test_the_rule_counts_folds_and_shown_source_but_not_drawing_or_solutions():
    fold = "<details><summary>Two words</summary>\n\n```python\nnot counted\n```\n</details>"
    source = new_output("execute_result", {"text/markdown": "a = 1\n" * 7})
    load = measure(
        [
            new_markdown_cell("word " * 198 + fold),
            new_code_cell("# Drawing: a picture\nfe.explore(draw)"),
            new_code_cell("fe.show_source(f)", outputs=[source]),
            new_code_cell("fe.exercises.check(my_pdc)\n\nfe.exercises.check(fair_comparison)"),
        ]
    )
    assert (load.minutes, load.stated) == (2 + 1 + 2 + 6 + 2, 15)


def test_the_core_fits_four_hours():
    assert sum(map(words, CORE)) <= 13_000
    assert sum(map(stated, CORE)) <= 240
    assert sum(loads(LESSON[number])[0].minutes for number in CORE) <= 240


def test_the_whole_course_is_short():
    glossary = (ROOT / "notebooks" / "glossary.md").read_text("utf-8")
    assert sum(map(words, LESSON)) + measure([new_markdown_cell(glossary)]).words <= 28_000


@pytest.mark.parametrize("number", ELECTIVES)
def test_an_elective_says_so_and_what_it_needs(number):
    assert "elective" in opening(number)
    assert re.search(r"You need [^.]*\[lesson \d+\]\(", opening(number))


@pytest.mark.parametrize("number", LESSON)
def test_a_lesson_states_its_time_by_the_rule(number):
    assert re.findall(r"about (\d+) minutes", opening(number)) == [str(stated(number))]
    assert f"{LESSON[number].name}) | {stated(number)} |" in TEACHING


def test_each_class_fits_its_ninety_minutes():
    plans = re.findall(r"\| ((?:Tour|\d+)(?:, \d+)*) \| (\d+) \|", TEACHING)
    classes = [[int(n) for n in lessons.replace("Tour", "0").split(", ")] for lessons, _ in plans]
    assert [number for lessons in classes for number in lessons][: len(CORE)] == CORE
    for lessons, (_, minutes) in zip(classes, plans, strict=True):
        assert sum(map(stated, lessons)) == int(minutes) <= 90


@pytest.mark.parametrize(("number", "following"), list(pairwise(CORE)))
def test_a_recap_in_the_core_links_first_to_the_next_lesson(number, following):
    recap = "\n".join(sources(LESSON[number], "markdown")).partition("## Recap")[2]
    assert re.findall(r"\]\((\w+\.ipynb)\)", recap)[0] == LESSON[following].name


@pytest.mark.parametrize("number", LESSON)
def test_the_cells_that_draw_are_collapsed_and_no_others(number):
    for cell in cells(LESSON[number]):
        drawing = cell.source.startswith("# Drawing:")
        assert cell.metadata.get("jupyter", {}).get("source_hidden", False) == drawing
        assert ("hide-input" in cell.metadata.get("tags", [])) == drawing
        assert drawing or cell.cell_type != "code" or not re.search(DRAWS, cell.source), cell.source
