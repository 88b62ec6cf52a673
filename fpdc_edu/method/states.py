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
    """Centres placed among points, and everything that follows from that."""

    space: Space
    clusters: Clusters
    rule: Rule

    @property
    def X(self) -> Array:
        """The points being clustered: the data or, inside FPDC, the scores."""
        return read_only(self.space.project(self.space.data.X))

    @property
    def centers(self) -> Array:
        """K rows, in the coordinates of `X`."""
        return self.clusters.centers

    @property
    def sizes(self) -> Array | None:
        """The K sizes q under `adjust_sizes=True`, otherwise None."""
        return self.clusters.sizes

    @property
    def covariances(self) -> Array | None:
        """Each cluster's ellipse, K × Q × Q in the coordinates of `X`. None if they are round."""
        return self.rule.covariances(self.clusters, self.space)

    @property
    def distances(self) -> Array:
        """d, n × K."""
        batches, clusters = self.space.batches(self.rule.batch_rows), self._centered
        return read_only(np.concatenate([self.rule.distances(X, clusters) for X in batches]))

    @property
    def probabilities(self) -> Array:
        """p, n × K. Each row sums to 1."""
        return read_only(np.concatenate([p for _, _, p in self.sweep()]))

    @property
    def weights(self) -> Array:
        """u, n × K: how hard each point pulls each centre in the next update."""
        u = [self.rule.weights(p, d, self._centered) for _, d, p in self.sweep()]
        return read_only(np.concatenate(u))

    @property
    def labels(self) -> Labels:
        """Each point's most probable cluster, from 0 to K − 1."""
        return read_only(np.concatenate([p.argmax(axis=1) for _, _, p in self.sweep()]))

    @property
    def point_jdf(self) -> Array:
        """F, each point's share of the JDF."""
        return read_only(formulas.point_jdf(self.distances))

    @cached_property
    def coinciding(self) -> tuple[int, ...]:
        """The clusters whose probabilities are, to about 1 %, a multiple of another's."""
        overlap = np.sum([p.T @ p for _, _, p in self.sweep()], axis=0)
        lengths = np.sqrt(np.diag(overlap))
        alike = overlap > (1 - 1e-4) * np.outer(lengths, lengths)
        return tuple(np.flatnonzero(alike.sum(axis=1) > 1).tolist())

    @property
    def collapsed(self) -> bool:
        """Whether two or more centres coincide, so that the points cannot tell them apart."""
        return bool(self.coinciding)

    def sweep(self) -> Iterator[tuple[Array, Array, Array]]:
        """The centred rows of the data with their d and p, a batch at a time."""
        for X in self.space.data.centered(self.rule.batch_rows):
            yield X, *self.evaluate(self.space.points(X))

    def shares(self) -> Iterator[tuple[Array, Array]]:
        """The centred rows of the data with their p², a batch at a time."""
        return ((X, self.rule.shares(p)) for X, _, p in self.sweep())

    def evaluate(self, X: Array) -> tuple[Array, Array]:
        """d and p of any points in this space, measured from its `origin`."""
        clusters = self._centered
        d = self.rule.distances(X, clusters)
        return d, self.rule.probabilities(d, clusters)

    @property
    def _centered(self) -> Clusters:
        return self.clusters.shifted(-self.space.origin)


@dataclass(frozen=True, eq=False, repr=False)
class PDCState(Placement):
    """One iteration of PD-clustering."""

    iteration: int
    """0 is the start."""
    jdf: float
    objective: float
    """What the chosen variant minimises. In plain PDC it is the JDF."""
    shift: float
    """The furthest that a centre moved to get here."""
    stop_reason: StopReason | None
    """None until the last state."""

    @property
    def objective_name(self) -> str:
        return self.rule.objective_name

    def __repr__(self) -> str:
        K, J = self.centers.shape
        title = f"PDC iteration {self.iteration}: {len(self.space.data.X)} × {J}, K = {K}"
        return _summary(title, self)


@dataclass(frozen=True, eq=False, repr=False)
class FPDCState:
    """One pass of Factor PD-clustering: tensor, Tucker3, project, cluster, lift."""

    iteration: int
    """1 is the first pass."""
    start_centers: Array
    """K × J, the centres from which this pass built its tensor."""
    tensor_kind: TensorKind
    factors: Factors
    inner: tuple[PDCState, ...]
    """Every state of this pass's PDC, in the factor space."""
    centers: Array
    """K × J, after the lift."""
    objective: float
    """What the chosen variant minimises. In plain FPDC it is the JDF."""
    shift: float
    """The furthest that a centre moved in this pass."""
    stop_reason: StopReason | None
    """None until the last state."""

    @property
    def X(self) -> Array:
        """The data, n × J."""
        return self.inner[-1].space.data.X

    @property
    def tensor(self) -> Array:
        """G, n × J × K, built from `start_centers`."""
        return read_only(full_tensor(self.X, self.start_centers, self.tensor_kind))

    @property
    def tucker(self) -> Tucker | None:
        """The decomposition of `tensor`, once whitened if it is. None if the method makes none."""
        return self.factors if isinstance(self.factors, Tucker) else None

    @property
    def loadings(self) -> Array:
        """B, J × Q. Its columns are orthonormal, unless `whiten=True`."""
        return self.factors.loadings

    @property
    def scores(self) -> Array:
        """XB, n × Q."""
        return self.inner[-1].X

    @property
    def probabilities(self) -> Array:
        """p, n × K, at the end of the inner PDC."""
        return self.inner[-1].probabilities

    @property
    def labels(self) -> Labels:
        return self.inner[-1].labels

    @property
    def sizes(self) -> Array | None:
        return self.inner[-1].sizes

    @property
    def covariances(self) -> Array | None:
        """Each cluster's ellipse in the factor space, K × Q × Q. None if they are round."""
        return self.inner[-1].covariances

    @property
    def jdf(self) -> float:
        """The JDF in the factor space, at the end of the inner PDC."""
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
