"""The playground, the explorers and the upload button, without a browser."""

import datetime
import warnings

import numpy as np
import pandas as pd
import pytest
from frames import in_picture
from helpers import any_ending
from numpy.testing import assert_allclose, assert_array_equal

import fpdc_edu as fe
from fpdc_edu.widgets.playground import recipe


def ask(ground, kind, **request):
    """Send what the browser would."""
    player = ground.player
    request = {"index": player.index, "done": True, "inspected": None, **request}
    player._answer(None, {"id": 0, "version": player._version, "kind": kind, **request}, None)


def choose_file(upload, content):
    file = {"name": "a.csv", "type": "", "size": len(content), "content": memoryview(content)}
    upload.button.value = [file | {"last_modified": datetime.datetime.now(datetime.UTC)}]


def assert_the_code_reproduces_the_run(ground, **names):
    with any_ending(), warnings.catch_warnings(action="ignore", category=fe.TableWarning):
        exec(ground.code.removesuffix("fe.play(states)"), names)
        *_, last = names["states"]
    ground.player.index = -1
    assert_array_equal(last.X, ground.player.state.X)
    assert_array_equal(last.centers, ground.player.state.centers)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"data": "wine", "method": "FPDC", "tensor": "absolute", "n_factors": 3},
        {"data": "contaminated", "method": "FPDC", "subspace": "joint", "correlation": 0.2},
        {"data": "iris", "method": "k-means", "init": "random", "random_state": 4},
        {"principle": "exponential", "n_noise": 1, "standardize": True},
        {"adjust_sizes": True, "distance": "euclidean"},
        {"data": "iris", "fuzziness": 1.4, "shape": "student"},
        {"data": "size and shape", "method": "adaptive FPDC", "size_spread": 6},
        {"data": "iris", "method": "adaptive FPDC", "shape": "round", "fuzziness": 2},
        {"data": "zoo", "method": "FPDC", "whiten": True, "n_clusters": 2},
        {"data": "iris", "method": "factorial k-means"},
        {"data": "wine", "method": "reduced k-means"},
    ],
)
def test_the_code_shown_reproduces_the_run_before_and_after_edits(settings):
    ground = fe.playground(**settings)
    assert_the_code_reproduces_the_run(ground)
    gesture = {"from": (0.2, 0.5), "to": (0.25, 0.4)}
    ask(ground, "move", center=1, **gesture | {"done": False})
    ask(ground, "move", row=3, **gesture | {"done": False, "inspected": 3})
    assert "init=[[" not in ground.code
    ask(ground, "move", center=1, **gesture)
    ask(ground, "move", row=3, **gesture)
    ask(ground, "add", to=(0.3, 0.3))
    assert all(part in ground.code for part in ("init=[[", "X[3] = ", "np.vstack"))
    assert_the_code_reproduces_the_run(ground)


def test_a_table_of_ones_own_plays_and_is_reproduced():
    frame = pd.DataFrame(fe.datasets.iris().X, columns=[*"abcd"])
    ground = fe.playground(frame, standardize=True)
    assert_the_code_reproduces_the_run(ground, your_data=frame)


def test_a_centre_dragged_in_the_factor_space_follows_the_pointer(monkeypatch):
    ground, replies = fe.playground("contaminated", method="FPDC"), []
    monkeypatch.setattr(ground.player, "send", lambda reply, _: replies.append(reply))
    ground.player.index = 3
    ask(ground, "frames", wanted=[3])
    before = in_picture(replies[0]["frames"][0], "centers")
    ask(ground, "move", center=2, done=False, **{"from": before[2], "to": (0.2, 0.3)})
    assert_allclose(
        in_picture(replies[1]["frames"][0], "centers"),
        [*before[:2], (0.2, 0.3), before[3]],
        atol=1e-3,
    )


@pytest.mark.parametrize(("data", "held"), [("iris", "setosa"), ("contaminated", None)])
def test_an_added_point_leaves_the_classes_their_names_and_gives_codes_none(data, held):
    ground = fe.playground(data)
    ask(ground, "add", to=(0.1, 0.2))
    key = ground.player._renderer.scene.plots[0][1].ax.get_legend()
    assert held in str([*key.get_texts()]) if held else key is None


def test_edits_outlive_a_change_of_distance_but_not_of_data():
    ground = fe.playground()
    ask(ground, "add", to=(0.1, 0.2))
    ground.controls["distance"].value = "euclidean"
    assert len(ground.player.state.X) == 451 and "init=[[" in ground.code
    ground.controls["data"].value = "iris"
    assert ground.player.state.probabilities.shape == (150, 3)


def test_a_bad_setting_shows_its_reason_and_keeps_the_last_run():
    ground = fe.playground(method="FPDC", subspace="joint")
    state, code = ground.player.state, ground.code
    ground.controls["distance"].value = "euclidean"
    assert "squared residual" in ground._message.value
    assert ground.player.state is state and ground.code == code
    ground.controls["subspace"].value = "tucker"
    assert "squared residual" not in ground._message.value and "euclidean" in ground.code


def test_the_controls_follow_the_method_s_defaults_unless_they_were_moved():
    ground = fe.playground("wine", shape="student")
    ground.controls["method"].value = "adaptive FPDC"
    assert "adaptive_steps(data, n_clusters=3, shape='student', random_state=0)" in ground.code
    assert ground.controls["whiten"].value
    for K in (3, 6):
        ground.controls["n_clusters"].value = K
        assert ground.controls["fuzziness"].value == ground.player.state.inner[-1].rule.fuzziness
    ground.controls["method"].value = "PDC"
    assert "pdc_steps(data, n_clusters=6, init='random', shape='student', " in ground.code


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"whiten": True}, "whiten means nothing to PDC"),
        ({"method": "k-means", "fuzziness": 1.5}, "k-means has none"),
        ({"shape": "gaussian", "distance": "euclidean"}, "a distance of its own"),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused_with_its_reason(settings, reason):
    with pytest.raises(ValueError, match=reason):
        fe.playground(**settings)


@pytest.mark.filterwarnings("ignore::fpdc_edu.datasets.tables.TableWarning")
def test_categories_and_gaps_reach_the_playground_and_its_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame({"pet": ["cat", "dog"] * 4, "kg": [3, 20, 4, None, 5, 31, 2, 25]})
    ground = fe.playground(frame, categories=True, missing="fill", n_clusters=2)
    assert ground.player.state.X.shape == (8, 3)
    assert_the_code_reproduces_the_run(ground, your_data=frame)

    ground, content = fe.playground(), frame.to_csv(index=False).encode()
    (tmp_path / "a.csv").write_bytes(content)
    choose_file(ground.upload, content)
    assert ground.player.state.X.shape == (7, 1)
    ground.upload.categories.value, ground.upload.missing.value = True, "fill"
    assert ground.player.state.X.shape == (8, 3)
    assert_the_code_reproduces_the_run(ground)


def test_a_fault_is_shown_and_raised(monkeypatch):
    ground = fe.playground()
    monkeypatch.setattr(recipe.Recipe, "states", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        ground.controls["n_clusters"].value = 2
    assert "ZeroDivisionError" in ground._message.value


def test_it_starts_from_poor_centres():
    player = fe.playground().player
    start, player.index = player.state, -1
    assert start.jdf > 2 * player.state.jdf


def test_a_menu_shows_its_choice_of_none():
    menu = fe.playground(method="FPDC").controls["n_factors"]
    assert (menu.index, menu.label) == (0, "auto")
    menu.value = 1
    menu.value = None
    assert (menu.index, menu.label, menu.value) == (0, "auto", None)


def test_a_collapse_is_told_in_the_widget():
    assert "collapsed" in fe.playground("hidden in noise")._message.value


@pytest.mark.parametrize("settings", [{"data": "cars"}, {"n_clusters": 0}, {"colour": "red"}])
def test_a_bad_first_setting_is_named(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        fe.playground(**settings)


def test_an_upload_is_read_again_when_the_label_changes_and_errors_keep_the_data():
    button = fe.upload()
    choose_file(button, b"<b>,y,kind\n1.5,2.5,0\n2.5,1.0,1\n3.5,7.5,1\n")
    assert button.data.X.shape == (3, 3) and "&lt;b&gt;" in button._report.value
    button.label.value = "kind"
    assert button.data.labels.tolist() == [0, 1, 1]
    button.label.value = "<i>"
    assert "&lt;i&gt;" in button.message.value and button.data.X.shape == (3, 2)


def test_an_explorer_redraws_and_keeps_its_picture_through_an_error():
    def draw(ax, n, kind):
        if n == 3:
            raise ValueError("three will not do")
        ax.plot(np.arange(n + 1), kind)

    explorer = fe.explore(draw, n=(1, 5), kind=["o", "-"], start={"n": 1})
    first = explorer._image.value
    explorer.controls["n"].value = 2
    second = explorer._image.value
    explorer.controls["n"].value = 3
    assert first != second == explorer._image.value
    assert "three will not do" in explorer._message.value


@pytest.mark.parametrize(("J", "K"), [(4, 3), (1, 1), (2, 12)])
def test_the_tucker_explorer_follows_its_ranks(J, K):
    X = fe.datasets.iris().X[:, :J]
    explorer = fe.tucker_explorer(X, X[:: 150 // K][:K], tensor="absolute")
    before = explorer._image.value
    explorer.controls["R"].value = 1
    assert (explorer._image.value != before) == (K > 1)
    assert explorer._message.value == ""
