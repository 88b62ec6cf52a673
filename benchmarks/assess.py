"""How often is `fe.assess` wrong, and how long does it take? Prints the figures of docs/assess.md.

FOLDER holds CSV files whose true groups are in the column `group`, in it or in its subfolders.
Without it, the bundled iris, wine and digits take their place.
"""

import argparse
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import fpdc_edu as fe
from fpdc_edu.experiments import ari
from fpdc_edu.experiments.assessment.cloud import cloud_test
from fpdc_edu.experiments.assessment.evidence import refitter, verdict_of
from fpdc_edu.experiments.assessment.table import table_of
from fpdc_edu.experiments.assessment.valleys import labels_of, valley_test
from fpdc_edu.method.validation import as_data

ESTIMATORS = fe.PDC, fe.FPDC, fe.AdaptiveFPDC
VERDICTS = "separated", "unclear", "none"
Maker = Callable[[np.random.Generator, int, int], np.ndarray | fe.Dataset]


def normal(rng: np.random.Generator, n: int, J: int) -> np.ndarray:
    """One cloud, with random correlations."""
    return rng.normal(size=(n, J)) @ (np.eye(J) + rng.normal(0, 0.5, (J, J)))


def read(columns: np.ndarray, **options: object) -> fe.Dataset:
    return fe.read_table(pd.DataFrame(columns).add_prefix("q"), **options)


def answers(rng: np.random.Generator, n: int, J: int) -> np.ndarray:
    levels = rng.integers(2, 6, J)
    shares = [rng.dirichlet(np.full(count, 5)) for count in levels]
    return np.column_stack([rng.choice(list("abcde")[: len(p)], n, p=p) for p in shares])


def mixed(rng: np.random.Generator, n: int, J: int) -> fe.Dataset:
    return read(np.hstack([normal(rng, n, J).astype(object), answers(rng, n, 2)]), categories=True)


def with_gaps(rng: np.random.Generator, X: np.ndarray) -> fe.Dataset:
    return read(np.where(rng.random(X.shape) < 0.15, np.nan, X), missing="fill")


def ratings(rng: np.random.Generator, n: int, J: int) -> np.ndarray:
    return (3 + rng.normal(0, 0.7, (n, 1)) + rng.normal(0, 0.8, (n, J))).round().clip(1, 5)


SHAPELESS: dict[str, Maker] = {
    "Normal": normal,
    "Heavy-tailed": lambda rng, n, J: normal(rng, n, J) / np.sqrt(rng.chisquare(3, (n, 1)) / 3),
    "Skewed": lambda rng, n, J: rng.lognormal(size=(n, J)),
    "Uniform": lambda rng, n, J: rng.random((n, J)),
    "Ratings": ratings,
    "Independent categories": lambda rng, n, J: read(answers(rng, n, J), categories=True),
    "Normal, with categories": mixed,
    "Ratings, 15 % filled": lambda rng, n, J: with_gaps(rng, ratings(rng, n, J)),
    "Wide: 60 × 200": lambda rng, n, J: rng.normal(size=(60, 200)),
}


def two_groups(distance: float) -> Maker:
    def make(rng: np.random.Generator, n: int, J: int) -> np.ndarray:
        return rng.normal(size=(n, J)) + np.arange(n)[:, None] % 2 * distance / np.sqrt(J)

    return make


def two_parties(rng: np.random.Generator, n: int, J: int) -> fe.Dataset:
    """Ten questions, on each of which 80 % give their party's answer and the rest any of three."""
    party = np.where(
        rng.random((n, 10)) < 0.8, np.arange(n)[:, None] % 2, rng.integers(3, size=(n, 10))
    )
    return read(np.array(list("abc"))[party], categories=True)


GROUPED: dict[str, Maker] = {
    **{f"Two groups, {distance} sd apart": two_groups(distance) for distance in (2, 3, 4, 5)},
    "Two groups, in ten categories": two_parties,
}


def verdict(data: object, model: fe.PDC, rng: np.random.Generator, labels: object = None) -> str:
    """That of `fe.assess`, without its other questions."""
    table, refit, K = table_of(as_data(data)), refitter(model, rng), model.n_clusters
    table, rows = table.sample(rng)
    found = labels_of(table.X, K, refit) if labels is None else labels[rows]
    valleys = valley_test(table, found, K, refit, rng)
    return verdict_of(valleys, lambda: cloud_test(table, [K], rng))


def simulated(make: Maker, draws: int, Ks: tuple[int, ...]) -> Iterator[str]:
    for draw in range(draws):
        rng = np.random.default_rng([2, draw])
        n, J, K = rng.choice([100, 200, 500]), rng.choice([2, 5, 10]), int(rng.choice(Ks))
        yield verdict(make(rng, n, J), ESTIMATORS[draw % 3](K), rng)


def chosen(make: Maker, draws: int) -> Iterator[str]:
    """The verdicts of `choose_clusters`, which has had several Ks to pick from."""
    for draw in range(draws):
        data = make(np.random.default_rng([3, draw]), 150, 5)
        choice = fe.choose_clusters(data, range(2, 6), n_factors=2, n_init=1, random_state=draw)
        yield str(choice.verdict)


def real(folder: Path | None) -> None:
    bundled = fe.datasets.iris(), fe.datasets.wine().standardized(), fe.datasets.digits()
    tables = {data.name: data for data in bundled}
    if folder:
        tables = {
            str(path.relative_to(folder)): labelled(path) for path in sorted(folder.rglob("*.csv"))
        }
    for estimator in ESTIMATORS[1:]:
        well = {}
        for name, data in tables.items():
            model = estimator(len(set(data.labels)), random_state=0).fit(data)
            if ari(data.labels, model.labels_) > 0.7:
                well[name] = verdict(data, model, np.random.default_rng(0), model.labels_)
        tally(f"{estimator.__name__}, ARI above 0.7", well.values())
        print("   ", {name: said for name, said in well.items() if said != "separated"})


def labelled(path: Path) -> fe.Dataset:
    frame = pd.read_csv(path)
    groups = frame.pop("group").to_numpy()
    if frame.select_dtypes("number").shape == frame.shape:
        return fe.Dataset(frame.to_numpy(float), groups, tuple(frame))
    return fe.read_table(path, "group", categories=True)


def timed() -> None:
    X = np.random.default_rng(0).normal(size=(500, 10))  # noise, on which fits are slowest
    for estimator in ESTIMATORS:
        for K in 3, 8:
            start = time.process_time()
            model = estimator(K, random_state=0).fit(X)
            fitted = time.process_time()
            fe.assess(X, model)
            times = f"fit {fitted - start:.1f} s, assess {time.process_time() - fitted:.1f} s"
            print(f"{estimator.__name__}({K}) on 500 × 10: {times}")


def tally(name: str, verdicts: Iterable[str]) -> None:
    counts = Counter(verdicts)
    print(f"{name:<36}", *(f"{said} {counts[said]:<3}" for said in VERDICTS), flush=True)


def main() -> None:
    parts = ["shapeless", "grouped", "choosing", "real", "time"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--draws", type=int, default=60)
    parser.add_argument("--only", action="append", choices=parts)
    options = parser.parse_args()
    parts = options.only or parts
    for part, makers, Ks in ("shapeless", SHAPELESS, (2, 3, 4, 5)), ("grouped", GROUPED, (2,)):
        for name, make in makers.items() if part in parts else ():
            tally(name, simulated(make, options.draws, Ks))
    for name in ("Normal", "Independent categories") if "choosing" in parts else ():
        tally(f"Choosing K: {name}", chosen(SHAPELESS[name], options.draws))
    if "real" in parts:
        real(options.folder)
    if "time" in parts:
        timed()


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
