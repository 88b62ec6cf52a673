"""From the command's flags to an estimator, with K chosen if it was not given."""

import sys
from argparse import Namespace
from typing import Any

from fpdc_edu.datasets import Dataset
from fpdc_edu.estimators import FPDC, PDC, AdaptiveFPDC
from fpdc_edu.experiments import choose_clusters
from fpdc_edu.experiments.choosing import ClusterChoice

_ESTIMATORS = {"pdc": PDC, "fpdc": FPDC, "adaptive": AdaptiveFPDC}
_CHOOSING: dict[str, dict[str, Any]] = {
    "pdc": {"method": "PDC"},
    "fpdc": {"method": "FPDC"},
    # The variance ratio expects round clusters, and adaptive FPDC's need not be.
    "adaptive": {"method": "adaptive FPDC", "by": "stability"},
}


def check_flags(options: Namespace) -> None:
    """Refuse the combinations that make no sense, whatever the file holds."""
    if options.method == "pdc" and options.factors is not None:
        raise ValueError("PDC has no factors: leave out --factors, or use --method fpdc.")
    if options.method == "pdc" and options.whiten:
        raise ValueError(
            "Whitening steers the choice of factors, and PDC has none: leave out --whiten, or use "
            "--method fpdc."
        )
    if options.assess and options.clusters == 1:
        raise ValueError("One cluster leaves nothing to assess: use -k 2 or more with --assess.")
    if options.clusters == "auto" and isinstance(options.factors, float):
        raise ValueError(
            "-k auto compares whole numbers of factors: give --factors a count, or leave it out."
        )


def estimator(options: Namespace, data: Dataset) -> tuple[PDC | FPDC, ClusterChoice | None]:
    """The estimator that the flags describe and, for `-k auto`, the evidence for its K."""
    J = data.X.shape[1]
    if (options.factors or 0) > J:
        raise ValueError(
            f"--factors {options.factors} is more than the {J} variables: ask for fewer."
        )
    asked = {"fuzziness": options.fuzziness, "shape": options.shape}
    if options.method != "pdc":
        asked |= {"whiten": options.whiten, "n_factors": options.factors}
    given = {name: value for name, value in asked.items() if value is not None}
    K, choice = options.clusters, None
    if K == "auto":
        choice = choose_clusters(
            data, random_state=options.seed, **_CHOOSING[options.method] | given
        )
        K = choice.n_clusters
        if choice.n_factors is not None:
            given["n_factors"] = choice.n_factors
    verbose = sys.stderr.isatty()
    return _ESTIMATORS[options.method](
        K, **given, random_state=options.seed, verbose=verbose
    ), choice
