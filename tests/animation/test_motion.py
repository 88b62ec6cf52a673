"""Every picture between two frames is a true view, and play spends its time where things happen."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose
from PIL import Image, ImageSequence
from rendering import DIGITS, FPDC, IRIS, PDC, Rendered
from scipy.linalg import subspace_angles

import fpdc_edu as fe
from fpdc_edu.animation.marks import between
from fpdc_edu.animation.turns import turn

SOLID = run(fe.fpdc_steps, fe.datasets.hidden_in_noise(n_noise=1, noise_scale=4), 3, 2, tol=0.01)


def path(A, Z):
    return [A @ M + Z @ N for M, N in turn(A, Z)]


@pytest.mark.parametrize("J", [3, 4, 30])
@pytest.mark.parametrize("seed", range(5))
def test_a_turn_is_orthonormal_all_the_way_and_closes_both_angles_steadily(J, seed):
    A, Z = np.linalg.qr(np.random.default_rng(seed).normal(size=(2, J, 2))).Q
    if np.linalg.det(A.T @ Z) < 0:  # a mirror image has to go the long way round
        assert all(np.allclose(F.T @ F, np.eye(2)) for F in path(A, Z))
        Z = Z[:, ::-1]
    views = path(A, Z)
    assert_allclose([views[0], views[-1]], [A, Z], atol=1e-9)
    for t, F in zip(np.linspace(0, 1, len(views)), views, strict=True):
        assert_allclose(F.T @ F, np.eye(2), atol=1e-9)
        assert_allclose(subspace_angles(A, F), t * subspace_angles(A, Z), atol=1e-6)


@pytest.mark.parametrize(
    "Z",
    [[[1, 0], [0, 1], [0, 0]], [[1, 0], [0, -1], [0, 0]], [[-1, 0], [0, -1], [0, 0]], [[1, 2]] * 3],
    ids=["the same", "mirrored", "upside down", "flat"],
)
def test_a_turn_with_no_one_way_still_joins_its_ends(Z):
    views = path(np.eye(3, 2), np.array(Z, float))
    assert np.isfinite(views).all()
    assert_allclose([views[0], views[-1]], [np.eye(3, 2), Z], atol=1e-9)


@pytest.mark.parametrize("options", [{}, {"whiten": True}, {"n_factors": 1}, {"n_factors": 3}])
def test_points_centres_and_arrows_share_one_linear_view_all_through_a_run(options):
    shown = Rendered(run(fe.fpdc_steps, IRIS, 3, init="random", max_iter=3, tol=0.003, **options))
    X, turns = IRIS.X - IRIS.X.mean(axis=0), 0
    axes = slice(min(options.get("n_factors", 2), 2))
    for before, after in pairwise(shown.moments):
        a, b = map(shown.points.marks, (before, after))
        assert (a.plane != b.plane) == (after.phase in ("whiten", "tucker"))
        if a.plane == b.plane:
            continue
        turns += 1
        marks = between(a, b, 1 / 3)
        F = np.linalg.lstsq(X, marks.points[:, axes])[0]
        assert_allclose(X @ F, marks.points[:, axes], atol=1e-9)
        centers = after.centers - IRIS.X.mean(axis=0)
        assert_allclose(centers @ F, marks.centers[:, axes], atol=1e-9)
        if not options.get("whiten"):
            assert_allclose(F.T @ F, np.eye(F.shape[1]), atol=1e-9)
            if marks.arrows is not None:
                rows = F[list(map(IRIS.feature_names.index, shown.points.geometry.arrow_names))]
                assert_allclose(marks.arrows, rows * marks.arrows.max() / rows.max(), atol=1e-9)
    assert turns >= 3


def test_the_longest_arrow_is_the_variable_that_the_factors_weigh_most():
    shown = Rendered(FPDC)
    marks, names = shown.points.marks(shown.moments[-1]), shown.points.geometry.arrow_names
    longest = np.linalg.norm(marks.arrows * marks.leading[:, None], axis=1).argmax()
    assert names[longest] == IRIS.feature_names[np.linalg.norm(FPDC[-1].loadings, axis=1).argmax()]


def test_no_arrows_name_overprints_another_in_a_low_panel():
    wine = fe.datasets.wine().standardized()
    runs = {str(Q): run(fe.fpdc_steps, wine, 3, Q, init="random", tol=0.02) for Q in (2, 3)}
    renderer = fe.play(runs)._renderer
    before, after = (renderer.scene.marks(moments) for moments in renderer.frames[:2])
    for t in np.linspace(0, 1, 7):
        renderer.picture(
            renderer.frames[1], marks=[between(a, b, t) for a, b in zip(before, after, strict=True)]
        )
        for _, plot in renderer.scene.plots:
            names = [name for name in plot.ax.texts if name.get_visible()]
            assert max(name.get_alpha() for name in names) >= 0.5
            for a, b in combinations(names, 2):
                if a.get_window_extent().overlaps(b.get_window_extent()):  # one gives way
                    assert a.get_alpha() + b.get_alpha() <= 1 + 1e-9


@pytest.mark.parametrize("states", [PDC, FPDC])
def test_rings_are_on_the_points_that_changed_cluster(states):
    shown, count = Rendered(states), 0
    for before, after in pairwise(shown.moments):
        changed = np.flatnonzero(before.step.labels != after.step.labels)
        assert shown.points.marks(after).switched.tolist() == changed.tolist()
        count += len(changed)
    assert count


def test_in_3d_the_points_drop_onto_the_plane_and_the_lift_takes_the_centres_off_it():
    shown = Rendered(SOLID, view="3d")
    for moment in shown.moments[1:]:
        marks, normal = shown.points.marks(moment), np.cross(*moment.state.loadings.T)
        if moment.phase == "tensor":
            continue
        assert_allclose(marks.sheet @ normal, 0, atol=1e-9)
        flat = [np.abs(places @ normal).max() < 1e-9 for places in (marks.points, marks.centers)]
        assert flat == [moment.phase in ("project", "cluster")] * 2
        if moment.phase == "lift":
            assert_allclose(np.cross(marks.centers - marks.spokes, normal), 0, atol=1e-9)


def test_the_3d_view_starts_with_no_plane_edge_on():
    shown = Rendered(SOLID, view="3d")
    towards_the_eye = np.cross(*shown.view.plane().T)
    for moment in shown.moments:
        normal = np.cross(*shown.points.marks(moment).sheet)
        assert abs(normal @ towards_the_eye) > 0.25 * np.linalg.norm(normal)


def test_the_tours_fpdc_plays_in_about_twenty_seconds_and_dwells_on_what_is_new():
    renderer = fe.play(run(fe.fpdc_steps, DIGITS, 5, init="random"), panels="points")._renderer
    assert 15_000 < sum(renderer.pace) < 25_000
    times = {}
    for (moment,), time in zip(renderer.frames, renderer.pace, strict=True):
        times.setdefault(moment.phase, []).append(time)
    for phase in ("tensor", "tucker", "project", "lift"):
        assert times[phase][0] >= 1500 and times[phase][0] > max(times[phase][1:])
    assert np.mean(np.array(times["cluster"]) <= 50) > 0.7 and renderer.pace[-1]


def test_play_takes_no_longer_for_steps_that_show_nothing():
    short, long = (fe.play(run(fe.pdc_steps, IRIS, 3, tol=0, max_iter=n)) for n in (50, 500))
    assert sum(long._outline["pace"]) == sum(short._outline["pace"]) and long._outline["pace"][-1]


def test_go_finds_a_pass_a_phase_or_a_step():
    player = fe.play({"PDC": run(fe.pdc_steps, IRIS, 3), "FPDC": FPDC}, panels="points")
    for arguments, phase in [((2, "lift"), "lift"), ((2,), "tensor"), ((1, "Tucker3"), "tucker")]:
        player.go(*arguments)
        assert (player.states["FPDC"].iteration, player._moments[1].phase) == (arguments[0], phase)
    player = fe.play(iter(PDC))
    player.go(3)
    assert player.state is PDC[3]


@pytest.mark.parametrize(
    ("states", "arguments", "message"),
    [
        (FPDC, (0,), f"no pass 0: this run has passes 1 to {len(FPDC)}"),
        (FPDC, (1, "whiten"), "Pass 1 has no phase 'whiten'. It has 'tensor', 'tucker'"),
        (FPDC, ("lift",), "number must be"),
        (PDC, (99,), "no step 99"),
        (PDC, (1, "lift"), r"no phases: use go\(1\)"),
    ],
)
def test_go_says_what_there_is(states, arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        fe.play(states, panels="jdf").go(*arguments)


@pytest.mark.parametrize(("panels", "glides"), [("points", True), ("jdf", False)])
def test_a_gif_keeps_the_players_pace_and_glides_its_marks(tmp_path, panels, glides):
    player = fe.play(run(fe.pdc_steps, IRIS, 3, init="random", max_iter=3), panels=panels)
    player.save(tmp_path / "run.GIF")
    with Image.open(tmp_path / "run.GIF") as gif:
        times = [picture.info["duration"] for picture in ImageSequence.Iterator(gif)]
    assert len(times) > 8 if glides else len(times) == 4
    assert sum(times) == sum(player._outline["pace"]) + 2000


def test_the_key_and_the_axes_power_of_ten_cover_nothing():
    shown = Rendered(
        run(
            fe.pdc_steps,
            fe.Dataset(IRIS.X * 1e5, IRIS.labels, IRIS.feature_names, class_names=IRIS.class_names),
            3,
        ),
        view=(0, 1),
    )
    ax = shown.shown(-1)[0].ax
    power, title = ax.yaxis.get_offset_text(), shown.points.update(shown.moments[-1])[-1]
    assert power.get_text() == "1e5"
    parts = [power, title, ax.get_legend(), ax.xaxis.label, ax.xaxis.get_offset_text(), ax]
    assert all(
        part.get_window_extent().count_overlaps([other.get_window_extent() for other in parts]) == 1
        for part in parts
    )


def test_a_centre_hides_no_point_of_a_small_table():
    X = np.array([[0.0, 0], [9, 9], [9, 0]])
    shown = Rendered([next(fe.pdc_steps(X, 2, init=X[:2]))])
    pixels = shown.pixels(0)
    x, y = shown.points.ax.transData.transform(X[0]).astype(int)
    assert_allclose(pixels[-y, x], 255 * fe.plots.cluster_colors(1)[0], atol=4)
