"""Two runs on one table, a run on one factor, and a frame saved as a figure."""

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose
from PIL import Image

import fpdc_edu as fe
from fpdc_edu.animation.trace import Trace
from fpdc_edu.experiments import tandem_steps

WINE = fe.datasets.wine().standardized()
START = WINE.X[[0, 70, 150]]
FPDC = run(fe.fpdc_steps, WINE, 3, init=START, tol=0.01)
CONTROL = list(tandem_steps(WINE, 3, then=fe.pdc_steps, init=START, tol=0.01))


def last_pictures(runs):
    renderer = fe.play(runs)._renderer
    panels = [panel for _, panel in renderer.scene.plots]
    return panels, [panel.geometry.points(panel.run.moments[-1]) for panel in panels]


@pytest.mark.parametrize("order", [1, -1])
def test_fpdc_and_its_control_are_aligned_on_one_scale(order):
    panels, points = last_pictures(dict([("FPDC", FPDC), ("control", CONTROL)][::order]))
    assert_allclose(panels[0].bounds, panels[1].bounds)
    factors, components = points[::order]
    assert_allclose(factors, FPDC[-1].scores, atol=1e-9)
    assert_allclose(components @ components.T, CONTROL[-1].X @ CONTROL[-1].X.T, atol=1e-9)
    assert np.linalg.norm(factors - components) < 0.1 * np.linalg.norm(factors)


def test_the_controls_chart_has_the_residual_of_its_components_and_fpdcs_scale():
    renderer = fe.play({"FPDC": FPDC, "control": CONTROL})._renderer
    left_out = np.sum(np.linalg.svd(WINE.X).S[2:] ** 2)
    assert Trace(renderer.runs[1]).y[-1] == pytest.approx(CONTROL[-1].jdf + left_out)
    assert len({panels[1].ax.get_ylim() for panels in renderer.scene.panels}) == 1


def test_runs_in_other_units_keep_their_own_scales():
    raw = run(fe.pdc_steps, fe.datasets.wine(), 3, max_iter=1)
    (standard, own), _ = last_pictures({"standardised": FPDC, "raw": raw})
    assert np.ptp(own.bounds) > 50 * np.ptp(standard.bounds)


def test_one_factor_is_a_distribution():
    states = run(fe.fpdc_steps, fe.datasets.iris(), 3, 1, max_iter=2)
    _, (points,) = last_pictures(states)
    across, up = points.T
    in_tails = (across < np.quantile(across, 0.01)) | (across > np.quantile(across, 0.98))
    assert up[in_tails].max() < 0.6 < 0.9 < up.max()


def test_the_frame_on_show_is_saved_as_a_figure(tmp_path):
    player = fe.play(FPDC)
    player.go(2, "tucker")
    for name in "frame.svg", "frame.PDF", "frame.png":
        player.save(tmp_path / name)
    svg = (tmp_path / "frame.svg").read_text("utf-8")
    assert "Pass 2, Tucker3" in svg and svg.count("<use ") > len(WINE)
    assert (tmp_path / "frame.PDF").read_bytes().startswith(b"%PDF")
    shown = player._renderer.picture(player._renderer.frames[player.index])
    saved = Image.open(tmp_path / "frame.png").convert("RGB")
    panels = saved.crop((0, 0, saved.width, saved.width * shown.height // shown.width))
    assert np.asarray(saved)[panels.height :].min() < 50  # the caption
    small = [
        np.asarray(image.resize((88, 44), Image.Resampling.BOX), float) for image in (shown, panels)
    ]
    assert np.abs(small[0] - small[1]).mean() < 1.5
