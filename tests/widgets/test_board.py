"""What a drag does, under every kind of run."""

import numpy as np
import pytest
from frames import in_picture
from helpers import any_ending, run
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.widgets.playground.board import Board, _previewed

RUNS = {
    "fuzzy Student": (fe.pdc_steps, {"fuzziness": 1.5, "shape": "student"}),
    "whitened Student": (fe.fpdc_steps, {"whiten": True, "shape": "student", "n_factors": 3}),
    "adaptive": (fe.experiments.adaptive_steps, {}),
    "factorial": (fe.experiments.factorial_kmeans_steps, {}),
    "reduced": (fe.experiments.reduced_kmeans_steps, {}),
}


def board_on(name, on_edit=None):
    steps, options = RUNS[name]
    with any_ending():
        return Board(run(steps, fe.datasets.iris(), 3, max_iter=2, **options), on_edit)


@pytest.mark.parametrize(("view", "stacked"), [("factors", True), ([2, 3], False)])
@pytest.mark.parametrize("name", RUNS)
def test_what_is_dragged_follows_the_hand_and_the_rest_stay(name, view, stacked):
    board, move = board_on(name), np.array([0.02, -0.01])
    board._on_view({"view": view, "index": 0})
    phases = {moment.phase: moment.index for (moment,) in board._renderer.frames}
    for index in phases.values():
        request = {"index": index, "stacked": stacked, "done": False}
        (before,) = board._on_frames(request | {"wanted": [index]})["frames"]
        start = in_picture(before, "centers")[1]
        request |= {"from": start, "to": start + move}
        (after,) = board._on_move(request | {"center": 1})["frames"]
        moved = in_picture(after, "centers") - in_picture(before, "centers")
        assert_allclose(moved, np.outer([0, 1, 0], move), atol=3e-4)
        (after,) = board._on_move(request | {"row": 7})["frames"]
        moved = in_picture(after, "points") - in_picture(before, "points")
        assert_allclose(moved, np.outer(np.arange(150) == 7, move), atol=3e-4)


@pytest.mark.parametrize("name", RUNS)
def test_a_drag_of_no_length_changes_nothing_and_a_real_one_no_hidden_factor(name):
    edits = []
    board = board_on(name, edits.append)
    index = board.n_frames - 2
    (moment,) = board._renderer.frames[index]
    spot = in_picture(board._renderer.frame([moment])[0], "centers")[0]
    for to in (spot, spot + 0.02):
        board._on_move({"index": index, "done": True, "center": 0, "from": spot, "to": to})
    still, moved = (_previewed(moment, edit, True).step for edit in edits)
    assert_allclose(still.probabilities, moment.step.probabilities, atol=1e-9)
    if moment.in_factor_space:
        shown = np.linalg.lstsq(moment.step.space.B, board._renderer.views[0].plane())[0]
        move = (moved.centers - still.centers)[0]
        assert_allclose(shown @ np.linalg.pinv(shown) @ move, move, atol=1e-9)
