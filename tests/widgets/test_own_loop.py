"""A learner's loop in the player: as supplied, filled in, and with the usual slips."""

from collections import namedtuple
from itertools import count, islice

import numpy as np
import pandas as pd
import pytest
from frames import saved_in
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.drawing.style import membership_colors
from fpdc_edu.experiments.loops import as_states, notes_on
from fpdc_edu.textbook import fpdc, pdc

X = fe.datasets.iris().X[::3].copy()
START = X[[0, 1, 2]] + 0.05
STEPS, PASSES = list(pdc(X, START)), list(fpdc(X, START, 2))
CENTERS = [step["centers"] for step in STEPS]


def endless(centers=START):
    while True:
        yield centers
        *_, step = pdc(X, centers, tol=0, max_iter=1)
        centers = step["centers"]


def only(steps, *names):
    return [{name: step[name] for name in names} for step in steps]


def read(steps, data=X):
    states = list(as_states(steps, data))
    return states, " ".join(notes_on(states)[1])


def captions(player):
    return [player._renderer.caption(i) for i in range(player.n_frames)]


@pytest.mark.parametrize("method", ["pdc", "fpdc"])
def test_the_textbook_plays_as_the_engine_does(method):
    Q = (2,) * (method == "fpdc")
    mine = fe.play(list(getattr(fe.textbook, method)(X, START, *Q)), data=X)
    theirs = fe.play(list(getattr(fe, f"{method}_steps")(X, 3, *Q, init=START)))
    assert mine.note == "" and mine._outline["code"] == theirs._outline["code"]
    assert captions(mine)[:12] == captions(theirs)[:12] and "converged" in captions(mine)[-1]
    for index in range(3):
        assert mine._renderer.picture(mine._renderer.frames[index]).size[0] > 1000


@pytest.mark.parametrize(
    "dress",
    [
        np.array,
        np.ndarray.tolist,
        pd.DataFrame,
        lambda centers: {"centres": centers, "jdf": None},
        namedtuple("Step", "centers"),
    ],
)
def test_what_is_left_out_follows_from_plain_pdc_and_the_player_says_so(dress):
    states, slips = read(map(dress, CENTERS))
    assert not slips and "plain PDC: the distances, the probabilities and" in notes_on(states)[0]
    for state, step in zip(states, STEPS, strict=True):
        for name, value in step.items():
            assert_allclose(getattr(state, name), value)


def test_what_is_supplied_is_drawn_inspected_and_saved_as_supplied(tmp_path):
    wrong = [step | {"probabilities": step["probabilities"][:, ::-1] / 2} for step in STEPS[:3]]
    player = fe.play(wrong, data=X)
    renderer, p = player._renderer, wrong[0]["probabilities"]
    assert "Step 0: the probabilities of point" in player._problem and "0.5, not 1" in player.note
    assert_allclose(renderer.runs[0].probabilities(renderer.frames[0][0]), p)
    assert np.isfinite(membership_colors(p)).all() and not renderer.frames[0][0].has_formula
    ((table,),) = renderer.tables(renderer.frames[0], [7])
    assert_allclose([float(row[2]) for row in table["rows"]], p[7], rtol=0.01)
    assert "sum to 0.5, not 1" in table["note"] and "As supplied: d, p." in table["note"]
    assert "   p ← as supplied" in renderer.code[0] and "   d ← ‖x − c‖²" in renderer.code[0]
    player.save(tmp_path / "run.html")
    assert "0.5, not 1" in saved_in(tmp_path / "run.html")["outline"]["note"]


def test_an_endless_loop_is_shown_until_it_settles_but_a_finite_one_whole():
    states, slips = read(endless())
    assert len(states) == len(STEPS) and not slips
    assert f"Step {len(STEPS) - 1}: the centres have settled" in notes_on(states)[0]
    assert len(read(islice(endless(), len(STEPS) + 9))[0]) == len(STEPS) + 9
    cycling = fe.play((CENTERS[t % 2] for t in count()), data=X, max_states=5)
    assert cycling.n_frames == 5 and "the run goes on" in cycling.note


def in_place(centers):
    for following in CENTERS[1:5]:
        yield centers
        centers[:] = following


def test_centres_changed_in_place_are_copied_and_the_harm_is_named():
    states, slips = read(in_place(START.copy()))
    assert_allclose([state.centers for state in states], CENTERS[:4])
    assert "Step 1: the centres were changed in place" in slips
    assert "kept only their last values" in read(list(in_place(START.copy())))[1]
    assert "whole numbers" in read(in_place(START.astype(int)))[1]
    data = X.copy()
    states, slips = read(in_place(data[:3]), data)
    assert "rows of the data" in slips and np.array_equal(states[-1].X, X)


def test_transposed_arrays_are_turned_and_named():
    states, slips = read({name: np.transpose(v) for name, v in step.items()} for step in STEPS)
    assert_allclose(states[-1].centers, CENTERS[-1])
    assert "Step 0: 'centers' is 4 × 3, but should be K × J" in slips and "'distances'" in slips


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (lambda: START * [[1], [np.nan], [1]], "'centers' holds NaN for centre 1"),
        (lambda: STEPS[7] | {"jdf": np.inf}, "'jdf' holds infinity"),
        (lambda: STEPS[7] | {"jdf": np.ones(50)}, "'jdf' must be one number, but is a row of 50"),
        (lambda: 1 / 0, "the loop raised ZeroDivisionError in <lambda>, line"),
        (lambda: X @ X, "the loop raised ValueError in <lambda>"),
        (lambda: START[:2], "'centers' must be K × J, here 3 × 4, but is 2 × 4"),
        (lambda: None, "'centers' is None"),
        (lambda: (START, 1.0), "'centers' must be an array of numbers, but is a tuple"),
        (lambda: {"C": START}, "the dict needs the key 'centers', but has 'C'"),
        (lambda: START * 1j, "'centers' holds complex numbers"),
        (lambda: START * 1e6, "centre 0 has flown off"),
        (lambda: PASSES[0], "it has 'loadings', though the steps before it had none"),
    ],
)
def test_the_good_steps_play_and_the_message_names_step_and_cause(bad, cause):
    def loop():
        yield from STEPS[:7]
        yield bad()

    states, slips = read(loop())
    assert [state.iteration for state in states] == list(range(7)) and f" 7: {cause}" in slips


def test_a_start_on_a_point_is_named_as_the_cause_of_nan():
    assert "for point 4 and centre 0" in read([X[4:7], START * np.nan])[1]


@pytest.mark.parametrize(
    ("steps", "data", "error", "words"),
    [
        (CENTERS, None, TypeError, "data=X"),
        (endless, X, TypeError, r"Call it first, as in endless\("),
        (None, X, TypeError, "yield"),
        (START, X, ValueError, "Step 0 .* make it yield"),
        ([STEPS[0]["probabilities"]], X[:, :3], ValueError, "not each point"),
        (only(PASSES[0]["inner"], "centers"), X, ValueError, "here K × 4, but is 3 × 2"),
        ([PASSES[0] | {"centers": START[:, :2]}], X, ValueError, "Pass 1 .* Lift the centres"),
        (iter([]), X, ValueError, "only once"),
    ],
)
def test_a_loop_with_no_good_step_is_refused_with_the_cause(steps, data, error, words):
    with pytest.raises(error, match=words):
        fe.play(steps, data=data)


def test_loadings_alone_give_fpdcs_phases_with_plain_pdc_inside():
    short = only(PASSES, "centers", "loadings")
    states, slips = read([START, *short])
    assert not slips and [len(state.inner) for state in states] == [len(s["inner"]) for s in PASSES]
    assert_allclose([state.jdf for state in states], [step["jdf"] for step in PASSES])
    assert "yield the start first" in notes_on(read(short)[0])[0]
    player = fe.play([START, *short[:2]], data=X)
    phases = {moment.phase: i for i, (moment,) in enumerate(player._renderer.frames)}
    assert list(phases) == ["tensor", "tucker", "project", "cluster", "lift"]
    assert all(player._renderer.frame(player._renderer.frames[i])[1] for i in phases.values())


def test_a_wrong_pass_is_shown_as_it_is():
    first = PASSES[0]
    (state,), _ = read([first | {"tensor": first["tensor"] ** 2}])
    assert_allclose(state.tensor, first["tensor"] ** 2)
    (state,), slips = read([START, {"centers": START, "loadings": 2 * first["loadings"]}])
    assert "not orthonormal" in slips and "would end elsewhere" in slips
    assert_allclose(state.inner[-1].centers, 2 * START @ first["loadings"])


def test_side_by_side_the_first_difference_is_marked():
    def beside(mine, theirs):
        return fe.play({"mine": mine, "theirs": list(theirs)}, data=X)

    player = beside([*CENTERS[:3], *CENTERS[4:]], fe.pdc_steps(X, 3, init=START))
    assert player._outline["parting"] == 3 and "Step 3: 'centers' differs" in player._problem
    assert [i for i, text in enumerate(captions(player)) if "first differ" in text] == [3]
    player = beside(PASSES, fe.fpdc_steps(X, 3, init=START))
    assert player._outline["parting"] is None and "agree at every step" in player.note
    assert beside(STEPS, PASSES[:1]).note == ""  # two methods, and no slip
    player = beside([PASSES[0], {"centers": START, "loadings": np.eye(4, 2)}], PASSES)
    player.index = player._outline["parting"]
    assert (player.state.iteration, player.phase) == (2, "tucker")
