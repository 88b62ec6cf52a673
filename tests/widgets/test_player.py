"""The player's kernel side: frames, captions, pictures, inspection and export."""

import base64
import gc
import io
import json
import re
import weakref

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import any_ending, run
from numpy.testing import assert_allclose
from PIL import Image

import fpdc_edu as fe
from fpdc_edu.animation import export, feed

IRIS = fe.datasets.iris()
FPDC = run(fe.fpdc_steps, IRIS, 3, tol=1e-2)
PDC = run(fe.pdc_steps, IRIS.X[:, 2:], 3, tol=1e-2)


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
    assert table["name"] == "row 77, versicolor"


def ask(player, **request):
    """The reply that the browser would get."""
    replies = []
    player.send = lambda reply, pictures: replies.append(reply | {"pictures": pictures})
    player._answer(None, {"id": 1, "version": player._outline["version"], **request}, None)
    return replies[0]


def test_a_frame_that_fails_says_where_and_spares_its_neighbours():
    def faulty(ax, state):
        ax.set_title(1 / (state.iteration - 1))

    before, failed, after = ask(fe.play(PDC, panels=faulty), kind="frames", wanted=[0, 1, 2])[
        "frames"
    ]
    assert "problem" not in before and "problem" not in after
    assert re.search(r"ZeroDivisionError.*\nIn faulty, line \d+: ax.set_title", failed["problem"])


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
