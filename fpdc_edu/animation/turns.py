"""The way from one plane to another, as in Asimov's grand tour."""

from __future__ import annotations

import numpy as np

from ..method.data import Array

_TIMES = np.linspace(0, 1, 25)[:, None, None]
STRAIGHT = np.stack([(1 - _TIMES) * np.eye(2), _TIMES * np.eye(2)], axis=1)
"""The weights of a straight blend."""


def turn(A: Array, Z: Array) -> Array:
    """Weights (M, N), at even steps of time, such that the view F = AM + ZN turns from A to Z.

    So the points' places on the way, XF = (XA)M + (XZ)N, follow from their places at the two ends,
    and are always a linear view. If A and Z (J × 2) are orthonormal, so is F, and each principal
    angle θ closes at a steady rate. Any other scale is split off, and changes steadily too.

    >>> A, Z = np.eye(3)[:, [0, 1]], np.eye(3)[:, [0, 2]]
    >>> M, N = weights_at(turn(A, Z), 1 / 3)
    >>> (A @ M + Z @ N)[:, 1].round(2)  # 30° of the 90°
    array([0.  , 0.87, 0.5 ])
    """
    axes = 2 if Z[:, 1].any() else 1  # with one factor, the height is no projection
    ends = [np.linalg.svd(plane[:, :axes], full_matrices=False) for plane in (A, Z)]
    if any(s[-1] <= 1e-9 * s[0] for _, s, _ in ends):
        return STRAIGHT
    (start, start_scale), (end, end_scale) = ((u @ vt, vt.T * s @ vt) for u, s, vt in ends)
    U, cosines, Vt = np.linalg.svd(start.T @ end)
    if np.linalg.det(U @ Vt) < 0:  # no spin gives a mirror image, so go the long way round
        cosines[-1], Vt[-1] = -cosines[-1], -Vt[-1]
    theta = np.arccos(cosines.clip(-1, 1))
    if theta.max() > 3.1:  # the same plane from behind: there is no direction to turn through
        return STRAIGHT

    t, spin = _TIMES, np.eye(1)
    if axes == 2:
        angle = t * np.arctan2(*(U @ Vt)[::-1, 0])
        spin = np.cos(angle) * np.eye(2) + np.sin(angle) * np.array([[0, -1], [1, 0]])
    onto_screen = U.T @ spin @ ((1 - t) * start_scale + t * end_scale)

    def share(t: Array) -> Array:
        """sin(tθ) / sin θ, which is t where θ is 0."""
        return np.asarray(t * np.sinc(t * theta / np.pi) / np.sinc(theta / np.pi))

    weights = STRAIGHT.copy()
    weights[:, 0, :axes, :axes] = np.linalg.solve(start_scale, U) * share(1 - t) @ onto_screen
    weights[:, 1, :axes, :axes] = np.linalg.solve(end_scale, Vt.T) * share(t) @ onto_screen
    return weights


def weights_at(weights: Array, t: float) -> Array:
    """(M, N) at a time from 0 to 1."""
    place = t * (len(weights) - 1)
    step = min(int(place), len(weights) - 2)
    between: Array = weights[step] + (place - step) * (weights[step + 1] - weights[step])
    return between
