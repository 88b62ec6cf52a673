"""Where the points, centres and arrows of a run are at each moment, in one view."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ..drawing.distribution import heights
from ..drawing.marks import MOST_NUMBERED
from ..drawing.pictures import Pixels, ink
from ..drawing.projections import View
from ..drawing.style import certainty, cluster_colors, membership_colors
from ..method.data import Array, Labels
from ..method.variants.whitening import Whitening
from .marks import Marks, Packing
from .timeline import Moment, Run
from .turns import STRAIGHT, turn

FIELD_CELLS = 72
_MOST_ARROWS, _MOST_TRAIL, _LONGEST_SIDE = 4, 200, 32


class Geometry:
    """FPDC's view turns when Tucker3 finds new factors, and is squeezed when a pass whitens."""

    def __init__(self, run: Run, view: View, room: float) -> None:
        self.run, self.solid, self._strip = run, view.name == "3d", view.is_strip
        if self.solid:  # all three coordinates are kept, for the browser to turn
            view = replace(view, planes=[np.eye(3)], offset=np.zeros(3))
        self._views: list[View] = []
        self._turns: dict[int, Array] = {}
        self._plane_of = self._follow(view)
        self._paths = np.array([self.view(m).place(m.centers) for m in run.moments])
        self.limits = self._limits(view, 0 if self.solid else room)
        """[low, high] on each axis, holding every frame."""
        span = np.ptp(self.limits, axis=0)
        self.packing = Packing(view.offset, np.full(3, span.max()) if self.solid else span)
        self._arrows, self._leading, self.arrow_names = self._choose_arrows(view)
        self.image_step = 0
        """If centres are drawn as pictures, they keep one pixel in so many each way."""
        if run.K <= MOST_NUMBERED and run.data.image_shape:
            self.image_step = -(-max(run.data.image_shape) // _LONGEST_SIDE)

    def view(self, moment: Moment) -> View:
        return self._views[self._plane_of[moment.index]]

    @property
    def corners(self) -> Array:
        """Of the 3-D view's box. Two share an edge if their numbers differ in one bit."""
        return np.array(list(product(*self.limits.T)))

    def points(self, moment: Moment, rows: Sequence[int] | None = None) -> Array:
        """Where the drawn points, or the given rows, are."""
        chosen = self.run.rows if rows is None else np.asarray(rows)
        view, X = self.view(moment), moment.step.space.data.X
        places = view.place(X[chosen])
        if self._strip:  # the points fill their density, above the centres
            drawn = X[self.run.rows]
            order = self._views[-1].place(drawn)[:, 0]
            up = heights(view.place(drawn)[:, 0], order)
            nearest = np.searchsorted(self.run.rows, chosen).clip(max=len(up) - 1)
            places[:, 1] = 0.08 + up[nearest] * (self.run.rows[nearest] == chosen)
        if self.solid and moment.in_factor_space:
            return _dropped(places, moment)
        return places

    def marks(self, moment: Moment) -> Marks:
        run, view, plane = self.run, self.view(moment), self._plane_of[moment.index]
        points, centers = self.points(moment), view.place(moment.centers)
        p, step = self.run.probabilities(moment), self.image_step
        squeezed = moment.phase == "whiten" and plane != self._plane_of[moment.index - 1]
        return Marks(
            plane=plane,
            turn=self._turn(plane),
            points=points,
            colors=_as_bytes(membership_colors(p), 4),
            switched=self._switched(moment, p),
            centers=centers,
            images=ink(moment.centers, run.data)[:, ::step, ::step, 0] if step else None,
            trail=self._trail(moment, centers),
            spokes=self._spokes(moment, points, centers),
            ellipses=self._ellipses(moment, view),
            unsqueezed=self._ellipses(moment, self._views[plane - 1]) if squeezed else None,
            arrows=self._arrows[plane] if self.arrow_names else None,
            leading=self._leading[plane] if self.arrow_names else None,
            sheet=self._sheet(moment) if self.solid else None,
        )

    def field(self, moment: Moment, bounds: Array) -> Pixels | None:
        """Where the picture is the whole space, every place has the colour of a point there."""
        view = self.view(moment)
        if self.solid or not moment.has_formula or view.into(moment.step.space) is None:
            return None
        across, up = np.linspace(bounds[0], bounds[1], 2 * FIELD_CELLS + 1)[1::2].T
        places = np.reshape(np.meshgrid(across, up[::-1]), (2, -1)).T
        p = moment.probabilities_of(places - view.place(moment.step.space.data.mean), view.back().T)
        tint = 0.3 * certainty(p)[:, None] * (1 - cluster_colors(p.shape[1])[p.argmax(axis=1)])
        return _as_bytes(1 - tint, 2).reshape(FIELD_CELLS, FIELD_CELLS, 3)

    def _follow(self, view: View) -> list[int]:
        """List the planes in turn, and return each moment's number among them."""
        numbers, last = [], None
        for moment in self.run.moments:
            found = min(moment.loadings_index + 1, len(view.planes) - 1)
            turning = len(view.planes) > 1 and not self._strip
            whitening = moment.whitening if moment.phase in ("whiten", "tensor") else None
            if (key := (found, turning and whitening is not None)) != last:
                plane = view.planes[found]
                if turning and whitening is not None:
                    plane = _squeezed(plane, whitening)
                self._views.append(replace(view, planes=[plane]))
            numbers.append(len(self._views) - 1)
            last = key
        return numbers

    def _turn(self, plane: int) -> Array:
        """A whitened pass turns in its own units, so the clusters stay round all the way."""
        if plane not in self._turns:
            first = self.run.moments[self._plane_of.index(plane)]
            ends = [view.plane() for view in self._views[max(plane - 1, 0) : plane + 1]]
            if first.whitening:
                ends = [_whitened(end, first.whitening) for end in ends]
            self._turns[plane] = turn(*ends) if plane and first.phase == "tucker" else STRAIGHT
        return self._turns[plane]

    def _limits(self, view: View, room: float) -> Array:
        run, limits = self.run, view.bounds
        if limits is None or self.solid:
            firsts = np.unique(self._plane_of, return_index=True)[1]
            shown = np.vstack([*(self.points(run.moments[i]) for i in firsts), *self._paths])
            limits = np.array([shown.min(axis=0), shown.max(axis=0)])
            limits += np.outer([-1, 1], room * np.ptp(limits, axis=0))
        middle, span = limits.mean(axis=0), np.ptp(limits, axis=0)
        flat = span <= 1e-12 * np.abs(middle)
        if isinstance(view.name, tuple) and not self._strip:
            constant = np.ptp(run.data.X[:, view.name], axis=0) == 0
            flat |= constant & (span < 1e-6 * run.data.spread)  # its centres differ by rounding
        span[flat] = max((span * ~flat).max(), 1e-9 * np.abs(middle).max()) or 1
        return np.array([middle - span / 2, middle + span / 2])

    def _choose_arrows(self, view: View) -> tuple[Array, Array, list[str]]:
        """For the variables that lead in some plane: their tips, where they lead, their names."""
        if view.name != "factors" or self._strip:
            return np.empty(0), np.empty(0), []
        planes = np.array([own.plane() for own in self._views])
        lengths = np.linalg.norm(planes, axis=2)
        # Whitened loadings are in other units in each pass.
        longest = lengths.max(axis=1)[:, None, None] if self.run.magnified else lengths.max()
        tips = planes / np.where(longest, longest, 1) * 0.8 * np.abs(self.limits).min()
        leading, names = np.zeros(lengths.shape), self.run.data.feature_names
        for plane, own in enumerate(tips / self.packing.unit):
            # An arrow is kept if it can be, since it is there to be watched as it turns.
            leading[plane] = _leaders(own, lengths[plane] * (1 + 0.5 * leading[plane - 1]), names)
        ever = np.flatnonzero(leading.any(axis=0))
        return tips[:, ever], leading[:, ever], [names[j] for j in ever]

    def _switched(self, moment: Moment, p: Array) -> Labels:
        before = self.run.moments[max(moment.index - 1, 0)]
        if moment.phase == "drag" or before.step is moment.step:
            return np.empty(0, int)
        return np.flatnonzero(self.run.probabilities(before).argmax(axis=1) != p.argmax(axis=1))

    def _trail(self, moment: Moment, centers: Array) -> Array:
        """Since the factors or the plane last changed, without the steps too small to see."""
        if moment.phase == "drag":
            return centers[None]
        first = self._plane_of.index(self._plane_of[moment.index])
        if moment.loadings_index >= 0:
            first = max(first, moment.index - self._since_tucker(moment))
        path = self._paths[first : moment.index + 1]
        steps = np.abs(np.diff(path, axis=0) / self.packing.unit).max(axis=(1, 2))
        seen = np.unique(np.cumsum([0, *steps]) // 0.004, return_index=True)[1]
        return path[seen[-_MOST_TRAIL:]]

    def _since_tucker(self, moment: Moment) -> int:
        earlier = reversed(self.run.moments[: moment.index + 1])
        return next(count for count, m in enumerate(earlier) if m.phase == "tucker")

    def _spokes(self, moment: Moment, points: Array, centers: Array) -> Array | None:
        """One row of the tensor, to a point clear of the centres; or in 3-D, the lift."""
        if moment.phase == "lift" and self.solid:
            return _dropped(centers, moment)
        if moment.phase != "tensor":
            return None
        gaps = np.abs(points[:, None] - centers[:MOST_NUMBERED]).max(axis=2).min(axis=1)
        return np.tile(points[np.argsort(gaps)[len(points) * 19 // 20]], (len(centers), 1))

    def _ellipses(self, moment: Moment, view: View) -> Array | None:
        """The clusters' own, while their factor space is on show; or W*, as a pass whitens."""
        early = self.run.passes and moment.step.space.B is None
        if self._strip or early or moment.phase == "tucker":
            return None
        if moment.whitening and moment.phase in ("whiten", "tensor"):
            root = _whitened(view.plane(), moment.whitening)
            seen: Array | None = np.tile(root.T @ root, (self.run.K, 1, 1))
        else:
            seen = view.covariances(moment.step)
        if seen is None:
            return None
        variances, axes = np.linalg.eigh(seen)
        roots: Array = axes * np.sqrt(variances.clip(min=0))[:, None] @ axes.transpose(0, 2, 1)
        return roots

    def _sheet(self, moment: Moment) -> Array | None:
        """Before the first factors it is the plane of most variance, as the flat view is."""
        run, found = self.run, moment.loadings_index
        if not run.passes or run.loadings[0].shape[1] > 2:
            return None
        B, space = run.loadings[max(found, 0)], run.passes[max(found, 0)].inner[0].space
        if found < 0:
            X = run.X - run.data.mean
            directions = run.turned_towards(np.linalg.eigh(X.T @ X)[1][:, -B.shape[1] :], B).T
        else:
            directions = space.unproject(np.linalg.pinv(space.project(np.eye(3))).dot(B).T)
        lengths = np.linalg.norm(directions, axis=1, keepdims=True)
        return directions / np.where(lengths, lengths, 1) * self.packing.unit


def _dropped(offsets: Array, moment: Moment) -> Array:
    """Offsets from the data's mean, as they lie in the factor space."""
    return moment.step.space.unproject(moment.step.space.project(offsets))


def _whitened(plane: Array, whitening: Whitening) -> Array:
    """The plane among the whitened variables: its cross-products are planeᵀ W* plane."""
    scales = whitening.scales[:, None]
    return whitening.directions(np.nan_to_num(scales, posinf=0) * plane) / scales


def _squeezed(plane: Array, whitening: Whitening) -> Array:
    """The same plane, squeezed along the clusters' length until they are round."""
    _, (long, short), axes = np.linalg.svd(_whitened(plane, whitening), full_matrices=False)
    return plane @ axes.T * [short / long, 1] @ axes if short > 1e-9 * long else plane


def _leaders(tips: Array, lengths: Array, names: Sequence[str]) -> Array:
    """1 for the longest few arrows, but for any whose name would overprint a longer one's."""
    chosen: list[int] = []
    on_the_rim = tips / np.abs(tips).max(axis=1, keepdims=True).clip(min=1e-300)
    for j in np.argsort(-lengths, kind="stable")[: 3 * _MOST_ARROWS]:
        gaps = np.abs(on_the_rim[chosen] - on_the_rim[j]).sum(axis=1)
        letters = np.array([min(len(names[i]), 24) + min(len(names[j]), 24) for i in chosen])
        crowded = (gaps < 0.1 + 0.027 * letters).any()
        if not crowded and lengths[j] > 0.25 * lengths.max():
            chosen.append(j)
    return np.isin(np.arange(len(tips)), chosen[:_MOST_ARROWS]).astype(float)


def _as_bytes(colors: Array, step: int) -> Pixels:
    """In steps too fine to see, so that frames which look alike are alike, and pack small."""
    return (255 - step * np.round(255 * (1 - colors) / step)).clip(min=0).astype(np.uint8)
