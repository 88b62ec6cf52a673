"""The player's kernel side: frames, captions, pictures, inspection and export."""

import base64
import gc
import io
import json
import re
import weakref
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from helpers import any_ending, run
from numpy.testing import assert_allclose
from PIL import Image

import fpdc_edu as fe
from fpdc_edu.animation import export, feed
from fpdc_edu.animation.panels import PointsPanel
from fpdc_edu.animation.trace import Trace

IRIS = fe.datasets.iris()
FPDC = run(fe.fpdc_steps, IRIS, 3, tol=1e-2)
PDC = run(fe.pdc_steps, IRIS.X[:, 2:], 3, tol=1e-2)


def visit(player):
    for index in range(player.n_frames):
        player.index = index
        yield player


def pixels(player, index):
    return np.asarray(player._film.scene.draw(player._film.frames[index]))


def points_panel(player) -> PointsPanel:
    return next(player._film.point_panels())[1]


def test_fpdc_visits_every_phase_and_every_inner_state():
    seen = [(p.state, p.phase, p.step) for p in visit(fe.play(FPDC))]
    for state in FPDC:
        own = [(phase, step) for shown, phase, step in seen if shown is state]
        inner = ["cluster"] * (len(state.inner) - 1)
        assert [phase for phase, _ in own] == ["tensor", "tucker", "project", *inner, "lift"]
        assert tuple(step for _, step in own[2:-1]) == state.inner


def test_captions_come_from_the_numbers_and_tell_of_rises_and_endings():
    captions = [p.caption for p in visit(fe.play(PDC))]
    assert all(f"{state.jdf:.5g}" in text for state, text in zip(PDC, captions, strict=True))
    assert "converged" in captions[-1] and "converged" not in captions[-2]

    digits = run(fe.fpdc_steps, fe.datasets.digits(), 5, max_iter=3)
    player = fe.play(digits)
    lifts = [p.caption for p in visit(player) if p.phase == "lift"]
    rises = [after.jdf > before.jdf for before, after in pairwise(digits)]
    assert ["rises" in text for text in lifts[1:]] == rises == [True, False]
    trace = Trace(player._film.runs[0])
    assert trace.y[trace.rises].tolist() == [digits[1].jdf]

    player = fe.play(run(fe.pdc_steps, fe.datasets.hidden_in_noise(), 3))
    player.index = -1
    assert "collapsed" in player.caption


def test_a_frame_looks_the_same_whatever_was_drawn_before_it():
    player = fe.play(FPDC)
    forward = [pixels(player, index) for index in range(5)]
    pixels(player, -1)
    assert all((pixels(player, i) == forward[i]).all() for i in reversed(range(5)))
    assert all((a != b).any() for a, b in pairwise(forward))


def test_the_axes_hold_every_frame_and_the_projection_does_not_flip():
    player = fe.play(run(fe.fpdc_steps, fe.datasets.contaminated(), 4, init="random"))
    panel, moments = points_panel(player), player._film.runs[0].moments
    for before, after in pairwise(moments):
        assert (np.diag(panel.view.plane(before).T @ panel.view.plane(after)) > 0).all()
        places = panel.positions(after)
        assert (panel.bounds[0] <= places).all() and (places <= panel.bounds[1]).all()
    last = moments[-1].state
    assert_allclose(places, (last.scores - last.scores.mean(axis=0))[:, :2], atol=1e-9)


@pytest.mark.parametrize(
    ("states", "view", "whole"),
    [(PDC, None, True), (FPDC, None, True), (FPDC, (0, 1), False), (FPDC[0].inner, None, True)],
)
def test_the_field_shows_only_where_the_view_is_the_whole_space(states, view, whole):
    player = fe.play(states, view=view)
    pixels(player, -1)
    panel, step = points_panel(player), player._film.frames[-1][0].step
    assert panel._field.get_visible() == whole
    if whole:  # under each centre, the field has that cluster's tint
        field, moment = panel._field.colors, player._film.frames[-1][0]
        shares = (panel.view.place(moment.centers, moment) - panel.bounds[0]) / np.ptp(
            panel.bounds, 0
        )
        x, y = (shares * len(field)).astype(int).T
        tints = 1 - 0.3 * (1 - fe.plots.cluster_colors(len(step.centers)))
        assert_allclose(field[y, x], tints, atol=0.02)


@pytest.mark.parametrize("steps", [fe.pdc_steps, fe.fpdc_steps])
@pytest.mark.parametrize(
    ("X", "K"),
    [
        (IRIS.X[:, :1], 2),
        (IRIS.X, 1),
        (IRIS.X, 50),
        (IRIS.X * 1e100, 3),
        (IRIS.X * 1e-100, 3),
        (IRIS.X[:, :2] + 1e8, 3),
        (np.column_stack([IRIS.X[:, 0], np.ones(150)]), 2),
        (np.ones((1, 3)), 1),
        (np.random.default_rng(0).normal(size=(6, 300)), 3),
    ],
)
def test_any_shape_of_data_draws_without_a_warning(steps, X, K):
    with any_ending():
        player = fe.play(run(steps, X, K, max_iter=2))
        frame, _ = player._film.frame(player._film.frames[-1])
        inspection = player._film.inspection(player._film.frames[-1], 0)
    assert all(0 < share < 1 for center in frame["centers"] for share in center)
    assert "nan" not in json.dumps([frame["captions"], inspection]).lower()


@pytest.mark.parametrize(
    ("options", "constant"),
    [
        ({}, "p·d"),
        ({"distance": "euclidean"}, "p·d"),
        ({"adjust_sizes": True}, "p·d/q"),
        ({"principle": "exponential"}, "log(p·eᵈ)"),
        ({"subspace": "joint"}, "p·d"),
    ],
)
def test_the_inspector_shows_the_steps_own_arithmetic(options, constant):
    player = fe.play(run(fe.fpdc_steps, IRIS, 3, max_iter=2, **options))
    player.index, row = 4, 77
    (table,) = player._film.inspection(player._film.frames[4], row)["tables"]
    columns = dict(zip(table["head"], zip(*table["rows"], strict=True), strict=True))
    step = player.step
    for name, values in [("d", step.distances), ("p", step.probabilities), ("u", step.weights)]:
        assert_allclose(np.array(columns[name], float), values[row], rtol=0.05)
    assert len(set(columns[constant])) == 1
    assert f"F = {step.point_jdf[row]:.3g}" in table["note"]
    assert table["name"] == "row 77, known group 1"


def test_a_learners_panel_is_drawn_once_for_each_state():
    drawn = []

    def sizes(ax, state):
        drawn.append(state)
        ax.bar(range(3), np.bincount(state.labels) * state.iteration)
        ax.set_ylim(0, 500)

    player = fe.play(FPDC, panels=[sizes])
    pictures = {pixels(player, index).tobytes() for index in range(player.n_frames)}
    assert drawn == FPDC and len(pictures) == len(FPDC)


def test_a_panel_that_fails_later_is_reported_and_raised(monkeypatch):
    player = fe.play(PDC, panels=lambda ax, state: 1 / (state.iteration - 1))
    replies = []
    monkeypatch.setattr(player, "send", lambda reply, _: replies.append(reply))
    with pytest.raises(ZeroDivisionError):
        player._answer(None, {"id": 1, "kind": "frames", "version": 1, "wanted": [1]}, None)
    assert "ZeroDivisionError" in player._problem and replies == [{"id": 1, "failed": True}]


def test_two_runs_share_a_timeline_and_fpdc_runs_keep_in_phase():
    means = run(fe.kmeans_steps, IRIS.X[:, 2:], 3)
    player = fe.play({"PDC": PDC, "k-means": means})
    player.index = -1
    assert player.n_frames == max(len(PDC), len(means))
    assert player.states == {"PDC": PDC[-1], "k-means": means[-1]}

    runs = {
        t: run(fe.fpdc_steps, IRIS, 3, tensor=t, tol=0, max_iter=2) for t in ("signed", "absolute")
    }
    film = fe.play(runs)._film
    assert all((a.state_index, a.phase) == (b.state_index, b.phase) for a, b in film.frames)
    for r, own in enumerate(film.runs):
        assert {frame[r] for frame in film.frames} == set(own.moments)


def test_big_data_is_drawn_as_a_stated_sample():
    X = np.random.default_rng(0).normal(size=(30_000, 2))
    player = fe.play(run(fe.pdc_steps, X, 3, max_iter=2))
    assert "2,000 of 30,000 points" in points_panel(player).ax.get_title("left")
    assert player.state.probabilities.shape == (30_000, 3)


def test_an_endless_generator_is_cut_short_by_count_or_by_time(monkeypatch):
    def endless():
        return fe.pdc_steps(IRIS, 3, tol=0, max_iter=10**12)

    player = fe.play(endless(), max_states=50)
    assert player.n_frames == 50 and "first 50 states" in player._outline["note"]
    monkeypatch.setattr(feed, "MOST_SECONDS", 0)
    assert fe.play(endless()).n_frames == 1
    assert fe.play(PDC, max_states=1).n_frames == len(PDC)


def test_there_is_a_still_picture_for_where_widgets_cannot_run():
    data, metadata = fe.play(PDC)._repr_mimebundle_()
    assert Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).width > 1000
    assert "converged" in metadata["image/png"]["alt"]


def test_old_players_and_their_figures_are_let_go():
    figures = plt.get_fignums()
    players = [weakref.ref(fe.play(PDC[:1], panels=["jdf"])) for _ in range(20)]
    gc.collect()
    assert [ref() for ref in players[:7]] == [None] * 7
    assert plt.get_fignums() == figures


def test_names_are_drawn_as_typed():
    names = ["$x$", "$\\bad{$", "a_b", "<b>"]
    player = fe.play(run(fe.fpdc_steps, pd.DataFrame(IRIS.X, columns=names), 3), view=names[:2])
    texts = [points_panel(player).ax.xaxis.label, points_panel(player).ax.yaxis.label]
    texts += player._film.scene.panels[0][-1].ax.get_yticklabels()
    typeset = [text._preprocess_math(text.get_text()) for text in texts]
    assert typeset == [(name, False) for name in names[:2] + names]


def test_a_gif_has_a_frame_for_each_of_the_players(tmp_path):
    fe.play(PDC).save(tmp_path / "run.GIF")
    with Image.open(tmp_path / "run.GIF") as gif:
        assert gif.n_frames == len(PDC)


def test_a_long_export_is_thinned_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(export, "MOST_HTML_FRAMES", 6)
    player = fe.play(FPDC)
    player.save(tmp_path / "run.html")
    page = (tmp_path / "run.html").read_text("utf-8")
    saved = json.loads(re.search(r'id="film">(.*?)</script>', page)[1])
    assert len(saved["frames"]) == 6 and f"6 of its {player.n_frames}" in saved["outline"]["note"]
    assert "converged" in saved["frames"][-1]["captions"][0]


def test_the_tours_longest_run_exports_under_ten_megabytes(tmp_path):
    fe.play(run(fe.fpdc_steps, fe.datasets.digits(), 5)).save(tmp_path / "run.html")
    assert (tmp_path / "run.html").stat().st_size < 10e6


def test_a_failed_save_leaves_the_old_file(tmp_path):
    (tmp_path / "run.html").write_text("old")
    player = fe.play(PDC, panels=lambda ax, state: 1 / (state.iteration - 1))
    with pytest.raises(ZeroDivisionError):
        player.save(tmp_path / "run.html")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
    with pytest.raises(ValueError, match=r"\.html or \.gif"):
        player.save(tmp_path / "run.mp4")
    with pytest.raises(FileNotFoundError, match="folder does not exist"):
        player.save(tmp_path / "nowhere" / "run.gif")


@pytest.mark.parametrize(
    ("states", "options", "message"),
    [
        (iter([]), {}, "only once"),
        (IRIS.X, {}, "takes the states of a run"),
        (fe.pdc_steps, {}, "takes the states of a run"),
        (PDC + FPDC, {}, "different runs"),
        ({"a": PDC, "b": PDC, "c": PDC}, {}, "two side by side"),
        (FPDC, {"view": "3d"}, "exactly 3 variables"),
        (FPDC, {"view": ("height", 1)}, "sepal length"),
        (PDC, {"panels": ["loadings"]}, "for this run"),
        (PDC, {"panels": []}, "from 1 to 6"),
    ],
)
def test_bad_arguments_are_explained(states, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        fe.play(states, **options)
