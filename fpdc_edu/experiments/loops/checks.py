"""Whether a learner's step fits the data. What can be shown is let through, with a remark."""

from __future__ import annotations

from itertools import permutations

import numpy as np

from ...method.data import Array, Data
from .reading import Fields, Loop, Slip

_FURTHEST = 1000
"""Spreads from the data. A picture that held such a centre would show the points as one dot."""
_LARGEST = 1e150  # its square is still a number


class Checks:
    """K and Q are taken from the first step that has them, and must then stay the same."""

    def __init__(self, loop: Loop, data: Data) -> None:
        self._loop, self._data = loop, data
        self._sizes = dict(zip("nJ", data.X.shape, strict=True))
        self._centers: Array | None = None

    def __call__(self, fields: Fields) -> Fields:
        if "loadings" in fields:
            fields = fields | {"loadings": self._loadings(fields["loadings"])}
            Q = self._sizes["Q"]
            if fields["centers"].shape[1:] == (Q,) != (self._sizes["J"],):
                raise Slip(
                    "'centers' has a column for each factor. Lift the centres back to the "
                    f"{self._sizes['J']} variables before you yield them."
                )
        elif "Q" in self._sizes:
            raise Slip("it has no 'loadings', though the passes before it had.")
        fields = fields | self._step(fields, "KJ")
        self._check_place(fields["centers"])
        if "tensor" in fields:
            fields["tensor"] = self._array("tensor", fields["tensor"], "nJK")
        if "tucker" in fields:
            self._check_tucker(*fields["tucker"])
        if "inner" in fields:
            fields["inner"] = [self._inner(*each) for each in enumerate(fields["inner"])]
        self._centers = fields["centers"]
        return fields

    def _inner(self, number: int, fields: Fields) -> Fields:
        try:
            return self._step(fields, "KQ")
        except Slip as slip:
            raise Slip(f"in PDC step {number} of 'inner', {slip}") from slip

    def _step(self, fields: Fields, centers: str) -> Fields:
        axes = {"centers": centers, "distances": "nK", "probabilities": "nK", "weights": "nK"}
        checked = {
            name: self._array(name, fields[name], letters)
            for name, letters in (axes | {"jdf": ""}).items()
            if name in fields
        }
        if (p := checked.get("probabilities")) is not None:
            self._remark_on(p)
        return checked

    def _array(self, name: str, array: Array, letters: str) -> Array:
        """`array` with these axes, turned round if it has them in another order."""
        wanted = [self._sizes.get(letter) for letter in letters]
        if array.ndim == 1 and wanted[1:] == [1]:
            array = array[:, None]
        formula = " × ".join(letters)
        for order in permutations(range(array.ndim)) if array.ndim == len(letters) else ():
            turned = array.transpose(order)
            if array.size and all(
                w in (None, s) for w, s in zip(wanted, turned.shape, strict=True)
            ):
                break
        else:
            raise Slip(self._wrong_shape(name, array, letters))
        if turned.shape != array.shape:
            self._loop.remark(
                f"transposed {name}",
                f"{name!r} is {_size(array)}, but should be {formula}. It is shown transposed.",
            )
        if letters == "KJ" and len(turned) >= self._sizes["n"] > 20:
            raise Slip(
                f"'centers' is {_size(array)}: it needs a row for each centre, not each point."
            )
        self._check_values(name, turned, letters)
        self._sizes |= dict(zip(letters, turned.shape, strict=True))
        return turned

    def _wrong_shape(self, name: str, array: Array, letters: str) -> str:
        sizes = " × ".join(str(self._sizes.get(letter, letter)) for letter in letters)
        wanted = f"{' × '.join(letters)}, here {sizes}" if letters else "one number"
        hint = ""
        if name == "centers" and array.ndim < 2 and self._centers is None:
            hint = " If your function returns its centres, make it yield them at each step."
        return f"{name!r} must be {wanted}, but is {_size(array)}.{hint}"

    def _check_values(self, name: str, array: Array, letters: str) -> None:
        bad = np.argwhere(np.atleast_1d(~(np.abs(array) < _LARGEST)))
        if not len(bad):
            return
        value = np.atleast_1d(array)[tuple(bad[0])]
        what = "NaN" if np.isnan(value) else "infinity" if np.isinf(value) else f"{value:.2g}"
        nouns = {"n": "point", "K": "centre", "J": "variable"}
        where = f" for {nouns[letters[0]]} {bad[0][0]}" if letters else ""
        raise Slip(f"{name!r} holds {what}{where}.{self._cause(name)}")

    def _cause(self, name: str) -> str:
        """The two usual ways to divide by zero."""
        X, before = self._data.X, self._centers
        on_a_centre = " A point that lies on a centre has d = 0, and 1/d is infinite"
        cure = ": use np.maximum(d, 1e-100)."
        if name in ("probabilities", "weights"):
            return on_a_centre + cure
        if name != "centers" or before is None:
            return ""
        for k, center in enumerate(before):
            if len(rows := np.flatnonzero((center == X).all(axis=1))):
                return f"{on_a_centre}, as for point {rows[0]} and centre {k} just before{cure}"
        return " Look for a division by zero, such as by weights that sum to 0."

    def _check_place(self, centers: Array) -> None:
        data = self._data
        away = np.linalg.norm(centers - data.mean, axis=1)
        if self._centers is None or not data.spread:
            return
        before = np.linalg.norm(self._centers - data.mean, axis=1)
        if (flown := (away > _FURTHEST * data.spread) & (away > before)).any():
            k = int(flown.argmax())
            raise Slip(
                f"centre {k} has flown off, to {away[k] / data.spread:,.0f} times the data's "
                "spread. A weighted mean lies among the points: is it divided by Σu?"
            )

    def _remark_on(self, p: Array) -> None:
        sums = p.sum(axis=1)
        if abs(sums[row := int(np.abs(sums - 1).argmax())] - 1) > 1e-3:
            hint = " Each column does: sum over axis=1." * np.allclose(p.sum(axis=0), 1)
            text = f"the probabilities of point {row} sum to {sums[row]:.4g}, not 1.{hint}"
            self._loop.remark("sum", text)
        if p.min() < -1e-6:
            row = int(p.min(axis=1).argmin())
            self._loop.remark(
                "negative", f"point {row} has the probability {p.min():.3g}, below 0."
            )

    def _loadings(self, B: Array) -> Array:
        B = self._array("loadings", B, "JQ")
        if B.shape[1] > len(B) or not B.any(axis=0).all():
            raise Slip("'loadings' needs a column for each factor: at most J, and none all zeros.")
        if not is_orthonormal(B):
            self._loop.remark("orthonormal", "the loadings are not orthonormal: BᵀB is not I.")
        return B

    def _check_tucker(self, core: Array, *matrices: Array) -> None:
        sides = [self._sizes[letter] for letter in "nJK"]
        fits = core.ndim == 3 and core.shape[1] == self._sizes["Q"]
        if not fits or [M.shape for M in matrices] != list(zip(sides, core.shape, strict=True)):
            got = ", ".join(map(_size, (core, *matrices)))
            raise Slip(f"'tucker' needs R × Q × S, n × R, J × Q and K × S, but has {got}.")
        for part in (core, *matrices):
            self._check_values("tucker", part, "")


def is_orthonormal(B: Array) -> bool:
    return bool(np.allclose(B.T @ B, np.eye(B.shape[1]), atol=1e-5))


def _size(array: Array) -> str:
    if array.ndim == 1:
        return f"a row of {len(array)}"
    return " × ".join(map(str, array.shape)) or "one number"
