"""What the generators yield.

A state holds its centres, a few numbers and a reference to the data. Every n × K array is
worked out from those when it is asked for, so all fields describe one moment, a state never
changes, and a whole run is cheap to keep.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from . import formulas
from .data import Array, Labels, Space, read_only
from .rules import Clusters, Rule
from .tucker import Factors, TensorKind, Tucker, full_tensor

StopReason: TypeAlias = Literal["converged", "max_iter", "jdf"]


@dataclass(frozen=True, eq=False, repr=False)
class Placement:
    """Centres placed among points, and all that follows from that. `PDCState` lists it."""

    space: Space
    clusters: Clusters
    rule: Rule

    @property
    def X(self) -> Array:
        return read_only(self.space.project(self.space.data.X))

    @property
    def centers(self) -> Array:
        return self.clusters.centers

    @property
    def sizes(self) -> Array | None:
        return self.clusters.sizes

    @property
    def covariances(self) -> Array | None:
        return self.rule.covariances(self.clusters, self.space)

    @property
    def distances(self) -> Array:
        batches, clusters = self.space.batches(self.rule.batch_rows), self._centered
        return read_only(np.concatenate([self.rule.distances(X, clusters) for X in batches]))

    @property
    def probabilities(self) -> Array:
        return read_only(np.concatenate([p for _, _, p in self._sweep()]))

    @property
    def weights(self) -> Array:
        u = [self.rule.weights(p, d, self._centered) for _, d, p in self._sweep()]
        return read_only(np.concatenate(u))

    @property
    def labels(self) -> Labels:
        return read_only(np.concatenate([p.argmax(axis=1) for _, _, p in self._sweep()]))

    @property
    def point_jdf(self) -> Array:
        return read_only(formulas.point_jdf(self.distances))

    @cached_property
    def coinciding(self) -> tuple[int, ...]:
        """The clusters whose probabilities are, to about 1 %, a multiple of another's."""
        overlap = np.sum([p.T @ p for _, _, p in self._sweep()], axis=0)
        lengths = np.sqrt(np.diag(overlap))
        alike = overlap > (1 - 1e-4) * np.outer(lengths, lengths)
        return tuple(np.flatnonzero(alike.sum(axis=1) > 1).tolist())

    @property
    def collapsed(self) -> bool:
        """Whether two or more centres coincide, so that the points cannot tell them apart."""
        return bool(self.coinciding)

    def _sweep(self) -> Iterator[tuple[Array, Array, Array]]:
        """The centred rows of the data with their d and p, a batch at a time."""
        for X in self.space.data.centered(self.rule.batch_rows):
            yield X, *self.evaluate(self.space.points(X))

    def shares(self) -> Iterator[tuple[Array, Array]]:
        """Go through the data a batch at a time, with the weights that FPDC's lift uses.

        Yields
        ------
        X : array, rows × J
            Some rows of the data, less its mean.
        shares : array, rows × K
            Their probabilities, to the power of the fuzziness.
        """
        return ((X, self.rule.shares(p)) for X, _, p in self._sweep())

    def evaluate(self, X: Array) -> tuple[Array, Array]:
        """Apply these clusters to any points. An estimator's `predict_proba` is simpler to use.

        Parameters
        ----------
        X : array
            The points, in the coordinates of this state's `X`, less the mean of that `X`.

        Returns
        -------
        distances : array
            A row for each point, and a column for each cluster.
        probabilities : array
            In the same layout.
        """
        clusters = self._centered
        d = self.rule.distances(X, clusters)
        return d, self.rule.probabilities(d, clusters)

    @property
    def _centered(self) -> Clusters:
        return self.clusters.shifted(-self.space.origin)


@dataclass(frozen=True, eq=False, repr=False)
class PDCState(Placement):
    """One iteration of PD-clustering, as `pdc_steps` yields it. It never changes.

    The n × K arrays are read-only, and are worked out on each access. So keep one in a variable
    if you need it in a loop.

    Attributes
    ----------
    iteration : int
        The number of updates so far: 0 is the start.
    X : array, n × J
        The points being clustered: the data or, inside FPDC, the scores.
    centers : array, K × J
        The centres, in the coordinates of `X`.
    distances, probabilities, weights : array, n × K
        The d, p and u of these centres. The next centres are the means of `X` under u.
    labels : array of n integers
        Each point's most probable cluster, from 0 to K − 1.
    point_jdf : array of n values
        F, each point's part of the JDF.
    jdf : float
        The joint distance function, Σ F.
    objective : float
        What the chosen variant minimises. In plain PDC it is the JDF.
    objective_name : str
        The name or formula of `objective`.
    sizes : array of K values, or None
        The sizes q, under `adjust_sizes=True`.
    covariances : array, K × J × J, or None
        Each cluster's ellipse, if the clusters have a `shape`.
    collapsed : bool
        Whether two or more centres coincide.
    shift : float
        The furthest that a centre moved to get here.
    stop_reason : "converged", "max_iter" or None
        None until the last state.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> start = next(fe.pdc_steps([[0.0], [1.0], [3.0]], 2, init=[[0.0], [3.0]]))
    >>> start.distances[1], start.probabilities[1], start.jdf
    (array([1., 4.]), array([0.8, 0.2]), 0.8)
    """

    iteration: int
    jdf: float
    objective: float
    shift: float
    stop_reason: StopReason | None

    @property
    def objective_name(self) -> str:
        return self.rule.objective_name

    def __repr__(self) -> str:
        K, J = self.centers.shape
        title = f"PDC iteration {self.iteration}: {len(self.space.data.X)} × {J}, K = {K}"
        return _summary(title, self)


@dataclass(frozen=True, eq=False, repr=False)
class FPDCState:
    """One pass of Factor PD-clustering, as `fpdc_steps` yields it. It never changes.

    A pass builds the tensor, decomposes it, projects the points, clusters them and lifts the
    centres. The attributes are in that order.

    Attributes
    ----------
    iteration : int
        The number of this pass, from 1.
    X : array, n × J
        The data.
    start_centers : array, K × J
        The centres with which the pass began.
    tensor : array, n × J × K
        G, built from `start_centers` on each access.
    tucker : Tucker or None
        The decomposition of G, as `tucker3` returns it. None if the method makes none.
    loadings : array, J × Q
        B. Its columns are orthonormal, unless `whiten=True`.
    scores : array, n × Q
        XB.
    inner : tuple of PDCState
        Every state of this pass's PDC, in the factor space.
    probabilities, labels, jdf, sizes, covariances, collapsed
        Those of the last `inner` state.
    centers : array, K × J
        The centres after the lift.
    objective : float
        What the chosen variant scores a pass by. In plain FPDC it is the JDF.
    objective_name : str
        The name or formula of `objective`.
    shift : float
        The furthest that a centre moved in this pass.
    stop_reason : "converged", "max_iter", "jdf" or None
        None until the last state.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> first = next(fe.fpdc_steps(fe.datasets.iris(), 3, random_state=0))
    >>> first.tensor.shape, first.loadings.shape, first.inner[-1].centers.shape
    ((150, 4, 3), (4, 2), (3, 2))
    """

    iteration: int
    start_centers: Array
    tensor_kind: TensorKind
    factors: Factors
    inner: tuple[PDCState, ...]
    centers: Array
    objective: float
    shift: float
    stop_reason: StopReason | None

    @property
    def X(self) -> Array:
        return self.inner[-1].space.data.X

    @property
    def tensor(self) -> Array:
        return read_only(full_tensor(self.X, self.start_centers, self.tensor_kind))

    @property
    def tucker(self) -> Tucker | None:
        return self.factors if isinstance(self.factors, Tucker) else None

    @property
    def loadings(self) -> Array:
        return self.factors.loadings

    @property
    def scores(self) -> Array:
        return self.inner[-1].X

    @property
    def probabilities(self) -> Array:
        return self.inner[-1].probabilities

    @property
    def labels(self) -> Labels:
        return self.inner[-1].labels

    @property
    def sizes(self) -> Array | None:
        return self.inner[-1].sizes

    @property
    def covariances(self) -> Array | None:
        return self.inner[-1].covariances

    @property
    def jdf(self) -> float:
        return self.inner[-1].jdf

    @property
    def collapsed(self) -> bool:
        return self.inner[-1].collapsed

    @property
    def objective_name(self) -> str:
        return self.factors.objective_name.format(self.inner[-1].objective_name)

    def __repr__(self) -> str:
        (n, J), (K, Q) = self.X.shape, self.inner[-1].centers.shape
        title = (
            f"FPDC pass {self.iteration}: {n} × {J}, K = {K}\n"
            f"  factors        {Q}, explaining {self.factors.explained:.1%}\n"
            f"  inner steps    {self.inner[-1].iteration}"
        )
        return _summary(title, self)


State: TypeAlias = PDCState | FPDCState


def final_step(state: State) -> PDCState:
    """The PDC state that holds `state`'s probabilities."""
    return state.inner[-1] if isinstance(state, FPDCState) else state


def _summary(title: str, state: State) -> str:
    counts = np.bincount(state.labels, minlength=len(state.centers)).tolist()
    lines = {
        "JDF": f"{state.jdf:.6g}",
        state.objective_name: f"{state.objective:.6g}",
        "points": ", ".join(map(str, counts[:12])) + (", …" if len(counts) > 12 else ""),
        "largest move": f"{state.shift:.2g}",
    }
    if state.stop_reason:
        lines["stopped"] = state.stop_reason + (", collapsed" if state.collapsed else "")
    return "\n".join([title, *(f"  {name:<14} {value}" for name, value in lines.items())])
