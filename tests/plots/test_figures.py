"""The static figures draw the right numbers, from any kind of input, for any shape of data."""

import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from helpers import any_ending, run
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cbook import is_math_text
from matplotlib.figure import Figure
from matplotlib.text import Text
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA

import fpdc_edu as fe
from fpdc_edu import experiments, plots
from fpdc_edu.drawing.pictures import Tile

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

IRIS = fe.datasets.iris()
PDC, FPDC = (run(steps, IRIS, 3) for steps in (fe.pdc_steps, fe.fpdc_steps))
OF_A_STATE = [
    plots.centers,
    plots.jdf_landscape,
    plots.jdf_traces,
    plots.loadings,
    plots.parallel_coordinates,
    plots.partition,
    plots.scatter_matrix,
    plots.silhouette,
]


def draw(plot, *args, projection=None, **options):
    """The plot's result, rendered on a figure that pyplot does not know."""
    figure = Figure(figsize=(9, 7), dpi=40)
    if plot is plots.scatter_matrix:
        options["figure"] = figure
    else:
        options["ax"] = figure.add_subplot(projection=projection)
    drawn = plot(*args, **options)
    FigureCanvasAgg(figure).draw()
    return drawn


def words(drawn):
    return "\n".join(text.get_text() for text in drawn.findobj(Text))


def marks(ax, label="_"):
    found = [c.get_offsets() for c in ax.collections if c.get_label().startswith(label)]
    return np.vstack(found).data


def in_order(points):
    return points[np.lexsort(points.round(6).T)]


@pytest.mark.parametrize("plot", OF_A_STATE)
@pytest.mark.parametrize(("n", "J", "K"), [(1, 1, 1), (3, 3, 1), (30, 1, 2), (40, 90, 17)])
def test_any_shape_gives_a_picture(plot, n, J, K):
    X = np.random.default_rng(0).normal(size=(n, J))
    X[:, 2:3] = 5  # a constant column
    drawn = draw(plot, run(fe.fpdc_steps, X, K, max_iter=2))
    assert any(ax.has_data() for ax in drawn.figure.axes)


@pytest.mark.parametrize("plot", OF_A_STATE)
def test_every_form_of_a_result_gives_the_same_picture(plot):
    model = fe.FPDC(3, n_init=1, random_state=0).fit(IRIS)
    found = experiments.restarts("FPDC", IRIS, 3, n_starts=1)
    forms = model, model.states_, iter(model.states_), found, found.best
    assert len({bytes(draw(plot, form).figure.canvas.buffer_rgba()) for form in forms}) == 1


def test_without_axes_a_figure_is_made_through_pyplot():
    plt.switch_backend("agg")
    drawn = [plots.partition(IRIS, view=(0, 1, 2)), plots.scatter_matrix(IRIS)]
    assert [each.figure.number for each in drawn] == plt.get_fignums()[-2:]
    assert drawn[0].name == "3d"
    plt.close("all")


def test_with_axes_pyplot_is_never_loaded():
    script = """
import sys, fpdc_edu as fe
from matplotlib.figure import Figure
found = fe.experiments.restarts("FPDC", fe.datasets.iris(), 3, 1)
for name in "jdf_landscape jdf_traces loadings parallel_coordinates partition".split():
    getattr(fe.plots, name)(found, ax=Figure().add_subplot())
fe.plots.silhouette(found, ax=Figure().add_subplot())
fe.plots.restart_histogram(found, ax=Figure().add_subplot())
fe.plots.scatter_matrix(found, figure=Figure())
sys.exit("matplotlib.pyplot" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_partition_shows_chosen_variables_with_centres_and_errors():
    ax = draw(plots.partition, PDC, view=("petal width (cm)", 0), mark_errors=True)
    wrong = experiments.misclassified(IRIS.labels, PDC[-1].labels)
    assert in_order(marks(ax)) == pytest.approx(in_order(IRIS.X[:, [3, 0]]))
    assert marks(ax, "centres") == pytest.approx(PDC[-1].centers[:, [3, 0]])
    assert in_order(marks(ax, "misclassified")) == pytest.approx(in_order(IRIS.X[wrong][:, [3, 0]]))
    assert f"{wrong.sum()} of 150" in words(ax)


def test_partition_defaults_to_the_factors_or_the_principal_plane():
    for state in FPDC[-1], FPDC[-1].inner[-1]:
        ax = draw(plots.partition, state)
        assert in_order(marks(ax)) == pytest.approx(in_order(FPDC[-1].scores))
        assert marks(ax, "centres") == pytest.approx(FPDC[-1].inner[-1].centers, abs=1e-3)
    components = np.abs(PCA(2).fit_transform(IRIS.X))
    assert in_order(np.abs(marks(draw(plots.partition, IRIS)))) == pytest.approx(
        in_order(components)
    )


def test_partition_colours_by_probability_and_keeps_each_clusters_colour():
    p = np.array([[0.0, 0.0, 1.0], [0.3, 0.3, 0.4]])
    soft = draw(plots.partition, [[0, 0], [1, 1]], p).collections[0].get_facecolors()[:, :3]
    assert in_order(soft) == pytest.approx(in_order(plots.membership_colors(p)))
    hard = draw(plots.partition, [[0, 0], [1, 1]], [2, 2]).collections[0].get_facecolors()[0, :3]
    assert hard == pytest.approx(plots.cluster_colors(3)[2])


def test_partition_takes_clusters_found_elsewhere_but_not_their_centres():
    tandem = experiments.restarts("tandem", IRIS, 3, 1).best
    mixture = experiments.restarts("Gaussian mixture", IRIS, 3, 1)
    for clusters in tandem, mixture, KMeans(3, random_state=0).fit(IRIS.X), pd.Series(IRIS.labels):
        ax = draw(plots.partition, IRIS, clusters, view=(0, 1, 2), projection="3d")
        assert len(ax.collections) == 3


def test_silhouette_bars_are_the_sorted_dbs_of_each_cluster():
    ax, last = draw(plots.silhouette, PDC, mark_errors=True), PDC[-1]
    values = fe.dbs(last.probabilities)
    for k in range(3):
        x, y = ax.collections[k].get_paths()[0].vertices.T
        area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
        assert area == pytest.approx(values[last.labels == k].sum())
        assert x[x > 0][y[x > 0].argmin()] == values[last.labels == k].max()
    wrong = experiments.misclassified(IRIS.labels, last.labels)
    assert ax.collections[3].get_offsets()[:, 0].tolist() == values[wrong].tolist()


def test_traces_draw_each_objective_and_mark_the_rises():
    printed = run(fe.pdc_steps, IRIS, 3, weights="printed")
    ax = draw(plots.jdf_traces, {"matched": PDC, "printed": [printed]})
    assert ax.lines[0].get_ydata().tolist() == [state.jdf for state in PDC]
    rose = [b.iteration for a, b in pairwise(printed) if b.jdf > 1.00001 * a.jdf]
    assert ax.collections[0].get_offsets()[:, 0].tolist() == rose != []
    assert draw(plots.jdf_traces, run(fe.kmeans_steps, IRIS, 3)).get_ylabel().startswith("within")


def test_traces_can_add_what_the_factors_leave_out():
    wine = fe.datasets.wine().standardized()
    states = run(fe.fpdc_steps, wine, 3, init=wine.X[:3])
    ax = draw(plots.jdf_traces, states, residual=True)
    left_out = [np.sum((wine.X - s.scores @ s.loadings.T) ** 2) for s in states]
    assert ax.lines[0].get_ydata() - left_out == pytest.approx([s.jdf for s in states])
    assert ax.get_ylabel() == "JDF + residual"
    with pytest.raises(ValueError, match="orthonormal"):
        plots.jdf_traces(run(fe.fpdc_steps, wine, 3, whiten=True, max_iter=2), residual=True)


def test_one_variable_is_a_distribution_whatever_the_order_of_the_rows():
    x = np.random.default_rng(0).normal(size=(500, 1))
    shuffled, ordered = (
        np.array(sorted(draw(plots.partition, X).collections[0].get_offsets().tolist()))
        for X in (x, np.sort(x, axis=0))
    )
    assert ordered == pytest.approx(shuffled)
    across, up = ordered.T
    assert up[abs(across) < 0.5].max() > 0.9 and up[abs(across) > 2].max() < 0.25


def test_a_model_colours_other_rows_by_their_own_clusters():
    model = fe.PDC(3, random_state=0).fit(IRIS)
    backwards = fe.Dataset(IRIS.X[::-1], None, IRIS.feature_names)
    ax = draw(plots.partition, backwards, model, view=(0, 2))
    for k in range(3):
        drawn = sorted(ax.collections[k].get_offsets().tolist())
        assert drawn == sorted(IRIS.X[model.labels_ == k][:, [0, 2]].tolist())


def test_the_histogram_counts_every_start_and_does_not_magnify_rounding():
    found = experiments.restarts("k-means", fe.datasets.contaminated(), 4, 20)
    modal, others = draw(plots.restart_histogram, found).containers
    assert (sum(modal.datavalues), sum(others.datavalues)) == (n := len(found.modal), 20 - n)
    agreed = draw(plots.restart_histogram, experiments.restarts("PDC", IRIS, 3, 5))
    assert max(agreed.containers[0].datavalues) == 5


def test_loadings_show_the_variables_that_matter_most():
    printed = [float(text.get_text()) for text in draw(plots.loadings, FPDC).texts]
    assert printed == pytest.approx(FPDC[-1].loadings.ravel(), abs=0.005)
    data = fe.datasets.hidden_in_noise()
    backwards = replace(data, X=data.X[:, ::-1], feature_names=data.feature_names[::-1])
    state = run(fe.fpdc_steps, backwards, 3)[-1]
    for plot in plots.loadings, plots.parallel_coordinates, plots.scatter_matrix:
        said = words(draw(plot, state))
        assert {"x1", "x2"} <= set(said.splitlines()) and "of 50 variables" in said


def test_parallel_coordinates_draw_standardised_means():
    ax = draw(plots.parallel_coordinates, IRIS, variables=[2, 0])
    assert ax.lines[1].get_ydata() == pytest.approx(IRIS.standardized().X[50:100, [2, 0]].mean(0))


def test_scatter_matrix_puts_each_pair_in_its_place():
    ax = draw(plots.scatter_matrix, IRIS, variables=[3, 1]).axes[1]
    assert in_order(marks(ax)) == pytest.approx(in_order(IRIS.X[:, [3, 1]]))
    assert ax.get_xlabel().startswith("petal width") and ax.get_ylabel().startswith("sepal width")


@pytest.mark.parametrize(("distance", "power"), [("squared", 2), ("euclidean", 1)])
def test_the_landscape_is_the_jdf_under_the_runs_own_distance(distance, power):
    start = run(fe.pdc_steps, [[0], [1], [5]], 2, init=[[1], [4]], distance=distance)[0]
    x, F = draw(plots.jdf_landscape, start).lines[0].get_data()
    a, b = abs(x - 1) ** power, abs(x - 4) ** power
    assert np.allclose(F, a * b / (a + b))


def test_the_landscape_says_when_it_leaves_coordinates_out():
    assert "within this view" in words(draw(plots.jdf_landscape, PDC))
    assert "within this view" not in words(draw(plots.jdf_landscape, FPDC))


def test_the_landscapes_scale_holds_still_while_a_centre_moves():
    groups = fe.datasets.four_groups()
    drawn = [draw(plots.jdf_landscape, groups, [[0, 0], [x, x]]) for x in (1, 7)]
    assert np.array_equal(*(ax.collections[0].levels for ax in drawn))


def test_the_longest_bar_is_seen_to_reach_one():
    p = np.full((3000, 2), [0.6, 0.4])
    p[0] = 0.99, 0.01
    ax = draw(plots.silhouette, p)
    x = round(ax.transData.transform((0.97, 0))[0])
    above_the_axis = np.asarray(ax.figure.canvas.buffer_rgba())[: round(ax.bbox.height), x]
    assert above_the_axis[:, 0].min() < 220


def test_every_centre_has_its_number_in_three_dimensions_or_under_another():
    states = run(fe.fpdc_steps, fe.datasets.contaminated(), 4)
    ax = draw(plots.partition, states, view=(0, 1, 2), projection="3d")
    assert [text.get_text() for text in ax.texts] == list("0123")
    ax = draw(plots.partition, run(fe.pdc_steps, fe.datasets.hidden_in_noise(), 3))
    assert [text.get_text().strip() for text in ax.texts] == ["2", "and 0, 1"]


@pytest.mark.parametrize("data", [IRIS, fe.datasets.digits([0, 1, 2])])
def test_a_centre_beyond_the_limits_leaves_no_mark_outside_the_axes(data):
    ax = draw(plots.partition, run(fe.pdc_steps, data, 3, max_iter=1))
    x = marks(ax, "centres")[:, 0]
    ax.set_aspect("auto")
    ax.set(xlim=(x.min() - np.ptp(x), x.max() - 0.1 * np.ptp(x)), xticks=[])
    ax.figure.canvas.draw()
    assert np.asarray(ax.figure.canvas.buffer_rgba())[:, round(ax.bbox.x1) + 3 :].min() == 255


def test_partition_draws_ellipses_only_for_clusters_with_shapes():
    def ellipses(states):
        return [c for c in draw(plots.partition, states).collections if c.get_label() == "ellipses"]

    last = run(fe.fpdc_steps, IRIS, 3, shape="gaussian", max_iter=2)[-1]
    widths = np.ptp(ellipses(last)[0].get_segments(), axis=1)
    assert widths == pytest.approx(4 * np.sqrt(last.covariances[:, [0, 1], [0, 1]]), rel=0.01)
    assert ellipses(FPDC) == []
    assert "round clusters" in words(draw(plots.jdf_landscape, last))


def test_classes_go_by_their_names():
    assert "versicolor" in words(draw(plots.partition, IRIS)).splitlines()
    for plot in plots.partition, plots.centers:
        said = words(draw(plot, FPDC))
        assert f"{FPDC[-1].labels[0]}: only setosa" in said and "arbitrary" in said


def test_centers_are_drawn_in_standard_deviations():
    dots = draw(plots.centers, PDC).collections[-1].get_offsets()[:, 0]
    assert np.allclose(dots, ((PDC[-1].centers - IRIS.X.mean(0)) / IRIS.X.std(0)).ravel())


def test_images_are_drawn_as_images():
    digits = fe.datasets.digits([0, 1])
    zero, one = (tile.pixels[:, :, 0] for tile in draw(plots.centers, digits).findobj(Tile))
    assert np.allclose(
        zero, 255 * (1 - digits.X[digits.labels == 0].mean(0) / 16).reshape(8, 8), atol=1
    )
    assert one[4, 4] < 60 and zero[4, 4] > 240  # a stroke, and a hole
    states = run(fe.fpdc_steps, digits, 3, max_iter=1)
    counts = [len(draw(plot, states).findobj(Tile)) for plot in (plots.loadings, plots.partition)]
    assert counts == [2, 3]


def test_tucker_draws_each_part_in_its_own_shape():
    G = FPDC[0].tensor[:40]
    assert [t.pixels.shape[:2] for t in draw(plots.tucker, G).findobj(Tile)] == [(40, 4)] * 3
    tiles = draw(plots.tucker, G, fe.tucker3(G, (4, 3, 2))).findobj(Tile)
    assert [t.pixels.shape[:2] for t in tiles[3:]] == [(4, 3), (4, 3), (40, 4), (3, 4), (3, 2)]


def test_cluster_choice_rings_the_suggestion():
    choice = fe.choose_clusters(IRIS, range(2, 5))
    ring, *lines = draw(plots.cluster_choice, choice).lines
    assert ring.get_xydata().tolist() == [[3, np.nanmax(choice.table)]]
    assert np.array_equal([line.get_ydata() for line in lines], choice.table.T, equal_nan=True)


@pytest.mark.parametrize(
    "plot", [plots.partition, plots.scatter_matrix, plots.parallel_coordinates, plots.jdf_landscape]
)
def test_big_data_is_sampled_and_says_so(plot):
    with any_ending():
        start = next(fe.pdc_steps(np.random.default_rng(0).normal(size=(20_000, 2)), 2))
    assert "of 20,000 points" in words(draw(plot, start))
    assert "random" not in words(draw(plot, PDC))


def test_names_stay_as_typed():
    names = ("$\\bad{$", "_hidden", "<b>", "a_b")
    data = replace(IRIS, feature_names=names, labels=np.repeat(names[:3], 50))
    states = run(fe.fpdc_steps, data, 3)
    for drawn in [
        draw(plots.partition, data, view=names[:2]),
        draw(plots.scatter_matrix, data),
        draw(plots.parallel_coordinates, data),
        draw(plots.loadings, states),
        draw(plots.centers, states),
        draw(plots.jdf_landscape, states, view=names[:2]),
        draw(plots.jdf_traces, dict.fromkeys(names, states)),
    ]:
        said = words(drawn).splitlines()
        assert {r"\$\bad{\$", "_hidden"} <= set(said) and not any(map(is_math_text, said))


@pytest.mark.parametrize(
    ("plot", "args", "options", "message"),
    [
        (plots.partition, [IRIS], {"view": ("x", 1)}, "'x', which is no variable"),
        (plots.partition, [IRIS], {"view": range(4)}, "at most 3"),
        (plots.partition, [IRIS], {"view": range(3)}, "with projection='3d'"),
        (plots.partition, [PDC], {"view": "factors"}, "needs an FPDC state"),
        (plots.partition, [IRIS, [0, 1]], {}, "describes 2 points, but the data has 150"),
        (plots.partition, [IRIS, IRIS.X], {}, "sum to 1"),
        (plots.partition, [IRIS, np.arange(150)], {}, "too many to colour"),
        (plots.partition, [IRIS.X], {"mark_errors": True}, "needs known groups"),
        (plots.partition, [IRIS], {"centers": [[0, 0]]}, "must have 4 columns"),
        (plots.partition, [fe.PDC()], {}, "call fit first"),
        (plots.partition, [iter([])], {}, "used up"),
        (plots.silhouette, [IRIS.labels], {}, "needs probabilities"),
        (plots.loadings, [PDC], {}, "Only FPDC has loadings"),
        (plots.jdf_landscape, [IRIS], {}, "needs centres"),
        (plots.tucker, [IRIS.X], {}, "n × J × K"),
        (plots.tucker, [FPDC[0].tensor, (3, 2, 3)], {}, "fe.tucker3"),
        (plots.tucker, [FPDC[0].tensor[:9], FPDC[0].tucker], {}, "but G has"),
        (plots.jdf_traces, [[3.0, 2.0]], {}, "runs must hold states"),
        (plots.restart_histogram, [PDC], {}, "fe.experiments.restarts"),
        (plots.cluster_choice, [IRIS], {}, "fe.choose_clusters"),
    ],
)
def test_bad_arguments_are_explained(plot, args, options, message):
    with pytest.raises(ValueError, match=message):
        draw(plot, *args, **options)
