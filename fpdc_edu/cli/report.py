"""What `fpdc-edu run` prints about a fitted model."""

import warnings
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.cli.wording import with_flags
from fpdc_edu.datasets import Dataset
from fpdc_edu.estimators import FPDC, PDC
from fpdc_edu.experiments import ari, misclassified
from fpdc_edu.experiments.assessment.evidence import gather_evidence
from fpdc_edu.experiments.assessment.table import table_of
from fpdc_edu.experiments.assessment.trivial import trivial_answers
from fpdc_edu.experiments.choosing import ClusterChoice
from fpdc_edu.experiments.tables import counted
from fpdc_edu.messages import listed
from fpdc_edu.method import dbs
from fpdc_edu.method.states import final_step

_MOST_DRIVERS = 4
_MOST_PROFILED = 12


def report(
    data: Dataset,
    model: PDC | FPDC,
    probabilities: NDArray[np.float64],
    options: Namespace,
    choice: ClusterChoice | None,
) -> Iterator[str]:
    size = f"{counted(len(data), 'row')}, {data._variables()}"
    size += ", standardized" * (options.standardize or options.unskew)
    silhouettes = dbs(probabilities)
    yield f"{data.name}: {size}"
    if choice is not None:
        yield ""
        yield from with_flags(choice._message()).splitlines()
        yield ""
    method = type(model).__name__ + _settings(model)
    starts = "k-means starts" if model.init == "k-means" else "starts"
    yield f"{method}, best of {model.n_init} {starts}, seed {model.random_state}"
    yield ""
    yield f"JDF         {model.jdf_:.6g}"
    yield f"Iterations  {model.n_iter_}"
    yield f"Mean dbs    {silhouettes.mean():.3f}"
    yield ""
    yield from _clusters(data, model.labels_, silhouettes, model.n_clusters)
    yield ""
    yield "Profiles: means in the file's units, and the commonest categories"
    yield from data.profiles(model).lines(_MOST_PROFILED)
    if isinstance(model, FPDC):
        yield ""
        yield "Largest loadings"
        for q, loadings in enumerate(model.components_, 1):
            yield f"Factor {q}: {_drivers(loadings, data.feature_names)}"
    if data.labels is not None:
        yield ""
        yield from _agreement(data.labels, model.labels_)
    if options.assess:
        yield ""
        yield from gather_evidence(data, model, options.seed)._text(with_flags).splitlines()
    else:
        fitted = final_step(model.states_[-1]).space.data
        for warning in trivial_answers(fitted, table_of(fitted), model.labels_):
            warnings.warn(warning, stacklevel=1)


def _settings(model: PDC | FPDC) -> str:
    """The ways in which it departs from the paper's method."""
    rule = final_step(model.states_[-1]).rule
    departures = [
        f"fuzziness {rule.fuzziness:.3g}" * (rule.fuzziness != 2),
        f"{model.shape} shapes" * (model.shape != "round"),
        "whitened" * model.whiten,
    ]
    return f" ({', '.join(filter(None, departures))})" * any(departures)


def _clusters(
    data: Dataset, clusters: NDArray[Any], silhouettes: NDArray[np.float64], K: int
) -> Iterator[str]:
    yield "Cluster     Size  Mean dbs" + "  Known groups" * (data.labels is not None)
    for k in range(K):
        members = clusters == k
        mean = f"{silhouettes[members].mean():.3f}" if members.any() else "-"
        groups = "" if data.labels is None else _tally(data.labels[members])
        yield f"{k:>7}  {members.sum():>7}  {mean:>8}  {groups}".rstrip()


def _tally(labels: NDArray[Any]) -> str:
    names, counts = np.unique(labels, return_counts=True)
    return listed([f"{names[i]} ({counts[i]})" for i in np.argsort(-counts, stable=True)], most=3)


def _drivers(loadings: NDArray[np.float64], names: tuple[str, ...]) -> str:
    largest = np.argsort(-abs(loadings), stable=True)[:_MOST_DRIVERS]
    return ", ".join(f"{names[j]} {loadings[j]:+.2f}" for j in largest if abs(loadings[j]) >= 0.005)


def _agreement(known: NDArray[Any], clusters: NDArray[Any]) -> Iterator[str]:
    wrong = misclassified(known, clusters).sum()
    yield f"Agreement with the {counted(len(np.unique(known)), 'known group')}"
    yield f"Misclassified        {wrong} of {len(known)} ({wrong / len(known):.2%})"
    yield f"Adjusted Rand index  {ari(known, clusters):.3f}"
