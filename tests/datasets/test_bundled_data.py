from importlib.resources import files

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fpdc_edu import datasets, read_table


@pytest.mark.parametrize(
    ("name", "shape", "K"),
    [
        ("contaminated", (480, 7), 4),
        ("four_groups", (450, 2), 4),
        ("hidden_in_noise", (300, 50), 3),
        ("iris", (150, 4), 3),
        ("wine", (178, 13), 3),
        ("digits", (901, 64), 5),
    ],
)
def test_shapes_names_and_labels(name, shape, K):
    data = getattr(datasets, name)()
    assert data.X.shape == shape == (len(data.labels), len(data.feature_names))
    assert len(set(data.labels)) == K


@pytest.mark.parametrize("name", ["contaminated", "four_groups", "hidden_in_noise"])
def test_the_seed_decides_the_draw(name):
    simulate = getattr(datasets, name)
    assert_array_equal(simulate(random_state=3).X, simulate(random_state=3).X)
    assert not np.allclose(simulate(random_state=3).X, simulate(random_state=4).X)


def test_the_simulation_has_the_papers_geometry():
    groups = np.vstack([datasets.contaminated(random_state=s).X for s in range(25)])
    ordinary, outliers = np.split(groups.reshape(100, 120, 7), [100], axis=1)
    centers = ordinary.mean(axis=1)
    displacement = outliers.mean(axis=1) - centers
    assert np.linalg.norm(centers, axis=1).mean() == pytest.approx(18, rel=0.01)
    assert np.linalg.norm(displacement, axis=1).mean() == pytest.approx(4 * 7**0.5, rel=0.02)
    assert np.abs(displacement.mean(axis=1)).max() < 1.5
    mixing = np.full((7, 7), 0.5) + 0.5 * np.eye(7)
    residuals = (ordinary - centers[:, None]).reshape(-1, 7)
    assert_allclose(np.cov(residuals.T), mixing @ mixing, atol=0.15)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("contaminated", {"correlation": 2}),
        ("contaminated", {"n_noise": -1}),
        ("four_groups", {"sizes": (1, 2)}),
        ("digits", {"classes": [11]}),
    ],
)
def test_a_bad_knob_is_named(name, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        getattr(datasets, name)(**options)


def test_the_zoo_is_what_the_reader_makes_of_its_file():
    path = files("fpdc_edu.datasets") / "files" / "zoo.csv"
    zoo, read = datasets.zoo(), read_table(path.read_bytes(), "type", categories=["legs"])
    assert np.array_equal(zoo.X, read.X) and np.array_equal(zoo.labels, read.labels)
    assert (zoo.feature_names, zoo.row_names) == (read.feature_names, read.row_names)
