"""Simulated data, whose true groups are known."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..method.data import Array
from ..method.validation import RandomState, check_number, check_random_state, check_whole
from .dataset import Dataset


def contaminated(
    *,
    correlation: float = 0.5,
    contamination: float = 0.2,
    radius: float = 18.0,
    n_features: int = 7,
    n_noise: int = 0,
    random_state: RandomState = 0,
) -> Dataset:
    """The paper's simulation: four correlated clusters of 100 points, each with its outliers.

    The paper takes the design from Maronna and Zamar (2002), "Robust estimates of location and
    dispersion for high-dimensional datasets", Technometrics 44, 307–317.

    A cluster is y = Σx about a centre drawn uniformly on a sphere, with x standard normal and Σ
    holding 1 on its diagonal. Its outliers have the same shape and label, and lie 4√J away, in a
    random direction at right angles to (1, …, 1). They follow the cluster's 100 rows.

    Parameters
    ----------
    correlation : float
        The entries ρ of Σ off its diagonal. The covariance is Σ², so the variables'
        correlation is higher than ρ. The paper gives no value.
    contamination : float
        Outliers per ordinary point.
    radius : float
        Of the sphere. The paper gives no value.
    n_features : int
        J, the number of variables.
    n_noise : int
        Extra variables of pure noise, with the spread that a variable has within a cluster.
    random_state : int, NumPy generator or None
        Fixes the draw.

    Returns
    -------
    Dataset
        The rows cluster by cluster, with their clusters as labels.

    Examples
    --------
    >>> contaminated().X.shape
    (480, 7)
    """
    J = check_whole("n_features", n_features, minimum=2)
    mixing = np.full((J, J), check_number("correlation", correlation, -1, 1))
    np.fill_diagonal(mixing, 1)
    n_outliers = round(100 * check_number("contamination", contamination, 0, 1))
    radius = check_number("radius", radius)
    rng = check_random_state(random_state)

    groups = []
    for center in radius * _unit(rng.standard_normal((4, J))):
        direction = rng.standard_normal(J)
        # Drawing a full set keeps every point in place as the contamination changes.
        points = center + rng.standard_normal((200, J)) @ mixing
        points[100:] += 4 * np.sqrt(J) * _unit(direction - direction.mean())
        groups.append(points[: 100 + n_outliers])
    return _dataset("contaminated", groups, n_noise, float(np.linalg.norm(mixing[0])), rng)


def four_groups(
    *, sizes: Sequence[int] = (150, 125, 100, 75), n_noise: int = 0, random_state: RandomState = 0
) -> Dataset:
    """The paper's second data set: 450 × 2, four normal clusters with independent variables.

    The paper says only that the sizes differ. The sizes, centres and spreads here are ours.

    Parameters
    ----------
    sizes : four ints
        The number of points in each cluster.
    n_noise : int
        Extra variables of standard normal noise.
    random_state : int, NumPy generator or None
        Fixes the draw.

    Returns
    -------
    Dataset
        The rows cluster by cluster, with their clusters as labels.

    Examples
    --------
    >>> four_groups(n_noise=3).shape
    (450, 5)
    """
    if np.shape(sizes) != (4,):
        raise ValueError(f"sizes must be four whole numbers, one for each group; got {sizes!r}.")
    rng = check_random_state(random_state)
    centers = [(0.0, 0.0), (7.0, 1.0), (1.0, 6.5), (7.5, 7.0)]
    spreads = [1.2, 1.0, 0.9, 0.7]
    groups = [
        rng.normal(center, spread, size=(check_whole("each of sizes", size, minimum=1), 2))
        for center, spread, size in zip(centers, spreads, sizes, strict=True)
    ]
    return _dataset("four groups", groups, n_noise, 1.0, rng)


def hidden_in_noise(
    *, n_noise: int = 48, noise_scale: float = 2.0, random_state: RandomState = 0
) -> Dataset:
    """Three clear clusters of 100 points in the first two variables, and noise in the rest.

    The clusters have unit spread, and their centres lie on a circle of radius 5.

    Parameters
    ----------
    n_noise : int
        The number of noise variables.
    noise_scale : float
        Their standard deviation. The two informative variables' is about 3.7; above that, the
        leading principal components are noise.
    random_state : int, NumPy generator or None
        Fixes the draw.

    Returns
    -------
    Dataset
        300 rows, with their clusters as labels.

    Examples
    --------
    >>> hidden_in_noise(n_noise=1).feature_names
    ('x1', 'x2', 'noise1')
    """
    rng = check_random_state(random_state)
    angles = np.radians([90, 210, 330])
    centers = 5 * np.column_stack([np.cos(angles), np.sin(angles)])
    groups = [rng.normal(center, size=(100, 2)) for center in centers]
    scale = check_number("noise_scale", noise_scale)
    return _dataset("hidden in noise", groups, n_noise, scale, rng)


def size_and_shape(*, size_spread: float = 8.0, random_state: RandomState = 0) -> Dataset:
    """Six measurements of 240 animals that differ most in size, from three kinds of one size.

    A kind is a shape: a centre of length 4.5 at right angles to (1, …, 1). Each animal adds its
    own size to all six measurements, and unit noise to each. The columns are then standardised.
    So the loudest direction holds no clusters, and each cluster is a long thin cigar along it.

    Parameters
    ----------
    size_spread : float
        The standard deviation of the sizes.
    random_state : int, NumPy generator or None
        Fixes the draw.

    Returns
    -------
    Dataset
        240 × 6, standardised, with the kinds as labels.

    Examples
    --------
    >>> size_and_shape().shape
    (240, 6)
    """
    spread, rng = check_number("size_spread", size_spread), check_random_state(random_state)
    directions = rng.standard_normal((3, 6))
    shapes = 4.5 * _unit(directions - directions.mean(axis=1, keepdims=True))
    groups = [rng.normal(shape, size=(80, 6)) + rng.normal(0, spread, (80, 1)) for shape in shapes]
    return _dataset("size and shape", groups, 0, 1.0, rng).standardized()


def _unit(vectors: Array) -> Array:
    units: Array = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return units


def _dataset(
    name: str, groups: list[Array], n_noise: int, noise_scale: float, rng: np.random.Generator
) -> Dataset:
    signal = np.vstack(groups)
    noise = rng.normal(0, noise_scale, size=(check_whole("n_noise", n_noise, 0), len(signal))).T
    labels = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    names = [f"x{j + 1}" for j in range(signal.shape[1])]
    names += [f"noise{j + 1}" for j in range(n_noise)]
    return Dataset(np.hstack([signal, noise]), labels, tuple(names), name)
