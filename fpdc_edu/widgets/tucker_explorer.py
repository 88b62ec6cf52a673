"""Sliders for Tucker3's three ranks."""

from __future__ import annotations

from typing import Any

from ..method.tucker import TensorKind, clip_ranks, default_factors, default_ranks, full_tensor
from ..method.validation import as_data, check_choice, check_table, require_memory
from ..plots.tucker_ranks import RANKS, TuckerPicture
from .explorer import Explorer


def tucker_explorer(X: Any, centers: Any, *, tensor: TensorKind = "signed") -> Explorer:
    """Slide the ranks R, Q and S, and see what Tucker3 keeps of the tensor and what it loses.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The points.
    centers : array, K × J
        Such as `state.centers`.
    tensor : "signed" or "absolute"
        Whether the differences x − c keep their signs.

    Returns
    -------
    Explorer
        The widget. Its `controls` has the sliders "R", "Q" and "S".

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> X = fe.datasets.iris().X
    >>> tucker_explorer(X, X[[0, 50, 100]])
    Explorer at R = 3, Q = 2, S = 3
    """
    data, C = as_data(X), check_table(centers, "centers")
    if C.shape[1] != data.X.shape[1]:
        raise ValueError(
            f"centers must have {data.X.shape[1]} columns, as X has; got {C.shape[1]}."
        )
    check_choice("tensor", tensor, ("signed", "absolute"))
    require_memory(6 * data.X.nbytes * len(C), "The Tucker explorer", "Give it fewer rows.")
    picture = TuckerPicture(full_tensor(data.X, C, tensor))
    usual = clip_ranks(default_ranks(default_factors(len(C)), len(C)), picture.highest)
    knobs = {name: (1, highest) for name, highest in zip("RQS", picture.highest, strict=True)}
    explorer = Explorer(picture.draw, knobs, dict(zip("RQS", usual, strict=True)), (10.4, 5.4))
    for name, meaning in RANKS.items():
        explorer.controls[name].description = meaning
    return explorer
