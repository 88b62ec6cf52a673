"""The parts that figures and animations share."""

import io

import matplotlib.style
import numpy as np
import pytest

import fpdc_edu as fe
from fpdc_edu.drawing.canvas import Canvas
from fpdc_edu.drawing.classes import makeup
from fpdc_edu.drawing.pictures import Tile
from fpdc_edu.drawing.style import folded
from fpdc_edu.drawing.variables import separating_pair
from fpdc_edu.method.validation import as_data

IRIS = as_data(fe.datasets.iris())


def test_a_canvas_replaces_a_styles_white_but_not_a_chosen_one():
    with matplotlib.style.context("dark_background"):
        canvas = Canvas(3, 2)
        ax = canvas.figure.add_subplot()
        plain, chosen = ax.text(0, 0, "a"), ax.text(0, 0, "b", color="white")
        canvas.draw()
    assert (plain.get_color(), chosen.get_color()) == ("#1a1a1a", "white")
    assert np.median(canvas.picture()) == 255


def test_a_tile_is_the_right_way_up_and_can_be_saved_as_vectors():
    canvas = Canvas(1, 1)
    tile = Tile(canvas.figure.add_axes((0, 0, 1, 1)), (0, 0, 1, 1))
    tile.pixels = np.array([[[255, 0, 0]], [[0, 0, 255]]], np.uint8)
    canvas.draw()
    assert np.asarray(canvas.picture())[[30, 100], 65].tolist() == [[255, 0, 0], [0, 0, 255]]
    canvas.figure.savefig(svg := io.StringIO(), format="svg")
    assert 'width="72" height="72"' in svg.getvalue()


def test_the_best_pair_is_neither_a_constant_nor_one_variable_twice():
    rng, groups = np.random.default_rng(0), np.arange(300) % 3
    first = 9 * (groups == 0) + rng.normal(size=300)
    second = 4 * (groups == 1) + rng.normal(size=300)
    X = np.column_stack([np.zeros(300), first, 2 * first, 50 * rng.normal(size=300), second])
    assert separating_pair(X, groups) in [(1, 4), (2, 4)]


def test_a_cluster_is_named_only_after_a_majority():
    clusters = np.repeat([0, 1, 2, 1, 2], [40, 10, 45, 10, 45])
    assert makeup(IRIS, clusters, 4) == ["only setosa", "mixed", "mixed", "empty"]
    assert makeup(IRIS, np.repeat([0, 1], [60, 90]), 2) == ["mostly setosa", "mostly virginica"]
    assert makeup(as_data(fe.datasets.four_groups()), np.zeros(3, int), 1) == []


@pytest.mark.parametrize(
    ("name", "lines"),
    [("sepal width (cm)", "sepal width\n(cm)"), ("", ""), ("a" * 30, f"{'a' * 12}\n{'a' * 11}…")],
)
def test_a_name_is_folded_before_it_is_cut(name, lines):
    assert folded(name, 12) == lines


def test_explore_looks_the_same_under_a_dark_style():
    def draw(ax, k):
        fe.plots.partition(fe.datasets.iris(), ax=ax).set_title(f"k = {k}")
        ax.plot([0, 1], [0, k])

    usual = np.asarray(fe.explore(draw, k=(0, 2))._still()[0])
    with matplotlib.style.context("dark_background"):
        dark = np.asarray(fe.explore(draw, k=(0, 2))._still()[0])
    assert (usual != dark).any(axis=-1).mean() < 1e-4


def test_the_tucker_explorers_sliders_say_what_they_count():
    controls = fe.tucker_explorer(IRIS.X, IRIS.X[::50]).controls
    assert controls["Q"].description == "Q, factors" and "point" in controls["R"].description
