"""The timeline, and the words beside each frame."""

from itertools import pairwise

from helpers import run
from rendering import DIGITS, FPDC, PDC, Rendered

import fpdc_edu as fe
from fpdc_edu.animation.timeline import Run
from fpdc_edu.animation.trace import Trace


def test_fpdc_visits_every_phase_and_every_inner_state():
    for state in FPDC:
        own = [m for m in Run(FPDC).moments if m.state is state]
        inner = ["cluster"] * (len(state.inner) - 1)
        assert [m.phase for m in own] == ["tensor", "tucker", "project", *inner, "lift"]
        assert tuple(m.step for m in own[2:-1]) == state.inner


def test_captions_come_from_the_numbers_and_tell_of_rises_and_endings():
    captions = Rendered(PDC).captions()
    assert all(f"{state.jdf:.5g}" in text for state, text in zip(PDC, captions, strict=True))
    assert "converged" in captions[-1] and "converged" not in captions[-2]

    digits = run(fe.fpdc_steps, DIGITS, 5, max_iter=3)
    renderer = Rendered(digits)
    lifts = [renderer.captions()[m.index] for m in renderer.moments if m.phase == "lift"]
    rises = [after.jdf > before.jdf for before, after in pairwise(digits)]
    assert ["rises" in text for text in lifts[1:]] == rises == [True, False]
    trace = Trace(renderer.run)
    assert trace.y[trace.rises].tolist() == [digits[1].jdf]

    collapsed = run(fe.pdc_steps, fe.datasets.hidden_in_noise(), 3)
    assert "collapsed" in Rendered(collapsed).captions()[-1]
