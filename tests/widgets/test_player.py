"""The player's kernel side: frames, captions, pictures, inspection and export."""

import base64
import gc
import io
import json
import re
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor

import controls
import matplotlib.pyplot as plt
import numpy as np
import pytest
from frames import in_picture, saved_in
from helpers import any_ending, run
from numpy.testing import assert_allclose
from PIL import Image

import fpdc_edu as fe
from fpdc_edu.animation import buffer, webpage
from fpdc_edu.animation.scene import Screen
from fpdc_edu.widgets.notebook import caught_warnings

IRIS = fe.datasets.iris()
FPDC = run(fe.fpdc_steps, IRIS, 3, tol=1e-2)
PDC = run(fe.pdc_steps, IRIS.X[:, 2:], 3, tol=1e-2)


@pytest.mark.parametrize("steps", [fe.pdc_steps, fe.fpdc_steps])
@pytest.mark.parametrize(
    ("X", "K"),
    [
        (IRIS.X[:, :1], 2),
        (IRIS.X * 1e100, 3),
        (IRIS.X * 1e-100, 3),
        (np.ones((1, 3)), 1),
    ],
)
def test_extreme_data_is_placed_and_inspected_without_a_warning(steps, X, K):
    with any_ending():
        player = fe.play(run(steps, X, K, max_iter=2))
        frame, _ = player._renderer.frame(player._renderer.frames[-1])
        inspection = player._renderer.inspection(player._renderer.frames[-1], 0)
    assert (np.abs(in_picture(frame, "centers") - 0.5) < 0.5).all()
    assert "nan" not in json.dumps([frame["captions"], inspection]).lower()
    json.dumps(frame, allow_nan=False)


def inspected(player, index, row):
    (table,) = player._renderer.inspection(player._renderer.frames[index], row)["tables"]
    return table


@pytest.mark.parametrize(
    ("steps", "options", "constant", "words"),
    [
        (fe.fpdc_steps, {}, "p·d", "d is measured on 3 factors."),
        (fe.fpdc_steps, {"distance": "euclidean"}, "p·d", "of the JDF"),
        (fe.fpdc_steps, {"adjust_sizes": True}, "p·d/q", "Sizes q"),
        (fe.fpdc_steps, {"principle": "exponential"}, "log(p·eᵈ)", "of the JDF"),
        (fe.fpdc_steps, {"subspace": "joint"}, "p·d", "of the JDF"),
        (fe.pdc_steps, {"fuzziness": 3}, "p²·d", "of Σ p³·d. Pull"),
        (fe.pdc_steps, {"shape": "gaussian"}, "p·d", "measured by each cluster's own ellipse."),
        (fe.fpdc_steps, {"shape": "student"}, "p·d", "ellipse, on Student's"),
        (fe.fpdc_steps, {"whiten": True}, "p·d", "3 whitened factors"),
        (fe.experiments.adaptive_steps, {}, "(p/q)^0.5·d", "whitened factors, by each"),
        (fe.experiments.factorial_kmeans_steps, {}, "nearest d", "within sum of squares"),
        (fe.experiments.reduced_kmeans_steps, {}, "nearest d", "within sum of squares"),
    ],
)
def test_the_inspector_shows_the_steps_own_arithmetic(steps, options, constant, words):
    factors = {} if steps is fe.pdc_steps else {"n_factors": 3}
    with any_ending():
        player = fe.play(run(steps, IRIS, 3, max_iter=2, **factors, **options), panels="points")
    player.index, row = -1, 77
    table, step = inspected(player, -1, row), player.step
    columns = dict(zip(table["head"], zip(*table["rows"], strict=True), strict=True))
    for name, values in [("d", step.distances), ("p", step.probabilities), ("u", step.weights)]:
        assert_allclose(np.array(columns[name], float), values[row], rtol=0.05)
    assert len(set(columns[constant])) == 1
    assert words in table["note"] and table["name"] == "row 77, versicolor"
    notes = [
        own["note"] for (own,) in player._renderer.tables(player._renderer.frames[-1], range(150))
    ]
    total = sum(float(re.match(r"(?:F =|It adds) (\S+),", note)[1]) for note in notes)
    assert_allclose(total, step.jdf if "the JDF" in notes[0] else step.objective, rtol=5e-3)


def test_the_inspector_names_a_rows_categories_and_a_bare_label():
    text = "island,x\n" + "".join(
        f"{name},{x}.5\n" for x, name in enumerate(["Dream", "Biscoe"] * 9)
    )
    data = fe.read_table(text.encode(), categories=True)
    player = fe.play(run(fe.pdc_steps, data, 2, tol=0, max_iter=1))
    assert [inspected(player, 0, row)["traits"] for row in (0, 1)] == [
        "island = Dream",
        "island = Biscoe",
    ]
    player = fe.play(run(fe.pdc_steps, fe.datasets.four_groups(), 2, tol=0, max_iter=1))
    assert inspected(player, 0, 0)["name"] == "row 0, labelled 0 in the data"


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
    renderer = fe.play(runs)._renderer
    assert all((a.state_index, a.phase) == (b.state_index, b.phase) for a, b in renderer.frames)
    for r, own in enumerate(renderer.runs):
        assert {frame[r] for frame in renderer.frames} == set(own.moments)


def test_an_endless_generator_is_cut_short_by_count_or_by_time(monkeypatch):
    def endless():
        return fe.pdc_steps(IRIS, 3, tol=0, max_iter=10**12)

    player = fe.play(endless(), max_states=50)
    assert player.n_frames == 50 and "first 50 states" in player._outline["note"]
    monkeypatch.setattr(buffer, "MOST_SECONDS", 0)
    assert fe.play(endless()).n_frames == 1
    assert fe.play(PDC, max_states=1).n_frames == len(PDC)


def test_a_generator_that_breaks_is_marked_as_cut_short():
    def broken():
        yield from PDC[:3]
        raise KeyboardInterrupt

    source = buffer.StateBuffer(broken(), 100)
    with pytest.raises(KeyboardInterrupt):
        source.take(1000)
    assert source.finished and source.note.startswith("Cut short after 3 states")
    whole = buffer.StateBuffer(iter(PDC[:3]), 100)
    whole.take(1000)
    assert whole.finished and not whole.note


def test_catching_warnings_leaves_other_threads_alone():
    def cell():
        warnings.warn("theirs", stacklevel=1)
        warnings.filterwarnings("ignore", "later")

    with pytest.warns(match="theirs") as seen:
        with caught_warnings() as caught, ThreadPoolExecutor() as pool:
            pool.submit(cell).result()
            warnings.warn("ours", stacklevel=1)
        warnings.warn("later", stacklevel=1)
    assert caught == ["ours"] and len(seen) == 1


@pytest.mark.parametrize(
    ("make", "error"),
    [
        (lambda: fe.explore(lambda ax, a: 1 / a, a=(0, 4)), ZeroDivisionError),
        (lambda: fe.explore(lambda ax, a: int(a), a=["1", "2", "x"]), AssertionError),
        (lambda: fe.play(PDC[:3], panels=lambda ax, s: 1 / (s.iteration - 2)), ZeroDivisionError),
    ],
)
def test_the_lessons_check_finds_a_failure_at_either_end(make, error):
    widget = make()
    with pytest.raises(error):
        controls.work(widget)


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


@pytest.mark.parametrize(("max_frames", "room", "kept"), [(6, 10**7, 6), (None, 0, 2)])
def test_a_long_or_heavy_export_is_thinned_and_says_so(
    tmp_path, monkeypatch, max_frames, room, kept
):
    monkeypatch.setattr(webpage, "MOST_PICTURE_BYTES", room)
    player = fe.play(FPDC)
    player.save(tmp_path / "run.html", max_frames=max_frames, sharp=False)
    saved = saved_in(tmp_path / "run.html")
    assert len(saved["frames"]) == kept
    assert f"{kept} of its {player.n_frames}" in saved["outline"]["note"]
    assert "converged" in saved["frames"][-1]["captions"][0]


def test_the_tours_longest_run_exports_whole_under_ten_megabytes(tmp_path):
    player = fe.play(run(fe.fpdc_steps, fe.datasets.digits(), 5))
    player.save(tmp_path / "run.html")
    assert (tmp_path / "run.html").stat().st_size < 10e6
    saved = saved_in(tmp_path / "run.html")
    assert len(saved["frames"]) == player.n_frames
    # A tile that stands in for another must be as good a likeness as its own encoding is.
    tiles = [
        base64.b64decode(saved["tiles"][n].split(",")[1])
        for n in saved["frames"][-2]["wide"]["tiles"]
    ]
    truth = player._renderer.picture(player._renderer.frames[-2], Screen(1.5), []).convert("L")
    across, side = -(-truth.width // saved["side"]), saved["side"]
    for number, tile in enumerate(Image.open(io.BytesIO(tile)).convert("L") for tile in tiles):
        top, left = side * (number // across), side * (number % across)
        own = np.asarray(truth, float)[top : top + side, left : left + side]
        assert np.abs(own - np.asarray(tile)).mean() < 4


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
