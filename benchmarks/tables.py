"""What categories and unskewing are worth, what filling costs, and how fast a table is read.

    python benchmarks/tables.py categories FOLDER   against the kmodes package
    python benchmarks/tables.py gaps FOLDER         imputers, with 5 % and 20 % of the cells removed
    python benchmarks/tables.py skew FOLDER         what unskew=True changes, for each method
    python benchmarks/tables.py imputers            their CPU time and error at 100,000 rows
    python benchmarks/tables.py speed               CPU time of reading, beside pandas

FOLDER holds CSV files whose true groups are in the column `group`.
"""

import argparse
import time
import warnings
from collections import defaultdict
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.cluster import AgglomerativeClustering, KMeans
from sklearn.decomposition import PCA
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer, SimpleImputer
from sklearn.linear_model import Ridge
from sklearn.mixture import GaussianMixture
from sklearn.preprocessing import power_transform, scale

import fpdc_edu as fe
from fpdc_edu.datasets.preprocessing import Preprocessing
from fpdc_edu.experiments import ari, restarts
from fpdc_edu.experiments.baselines import CONVERGED
from fpdc_edu.experiments.tables import text_table
from fpdc_edu.experiments.uncertainty import Trials

STARTS = 10


def with_error(values: Any, sign: str = "") -> str:
    trials = Trials(np.asarray(values), "data set", "ari")
    return f"{trials.mean:{sign}.3f} ± {trials.standard_error:.3f}"


def kmodes_labels(frame: pd.DataFrame, K: int, seed: int, init: str) -> Any:
    """k-modes or, with numeric columns, k-prototypes on their standardised values."""
    from kmodes.kmodes import KModes
    from kmodes.kprototypes import KPrototypes

    numbers = frame.select_dtypes("number")
    if numbers.empty:
        model = KModes(K, init=init, n_init=STARTS, random_state=seed).fit(frame)
    else:
        frame = frame.assign(**(numbers - numbers.mean()) / numbers.std(ddof=0))
        words = [j for j, name in enumerate(frame) if name not in numbers]
        model = KPrototypes(K, init=init, n_init=STARTS, random_state=seed)
        model.fit(frame, categorical=words)
    assert model.n_iter_ < model.max_iter, "the rival has not converged"
    return model.labels_


def every_method(frame: pd.DataFrame, K: int, seed: int) -> dict[str, Any]:
    X = fe.read_table(frame, categories=True).X
    common = {"n_init": STARTS, "random_state": seed}
    return {
        "Coded, FPDC": fe.FPDC(K, **common).fit_predict(X),
        "kmodes, Cao's start": kmodes_labels(frame, K, seed, "Cao"),
        "kmodes, Huang's start": kmodes_labels(frame, K, seed, "Huang"),
        "Coded, PDC": fe.PDC(K, **common).fit_predict(X),
        "Coded, low-fuzziness PDC": restarts(
            "low-fuzziness PDC", X, K, STARTS, random_state=seed
        ).best.labels,
        "Coded, PCA + PDC": fe.PDC(K, **common).fit_predict(PCA(max(K - 1, 2)).fit_transform(X)),
        "Coded, k-means++": KMeans(K, tol=0, **common).fit_predict(X),
        "Coded, adaptive FPDC": fe.AdaptiveFPDC(K, **common).fit_predict(X),
    }


def categories(files: list[Path], repeats: int) -> None:
    """Each repeat draws 80 % of the rows, so that one odd row cannot decide the result."""
    for file in files:
        table, scores = pd.read_csv(file), defaultdict(list)
        for seed in range(repeats):
            frame = table.sample(frac=0.8, random_state=seed)
            groups = frame.pop("group")
            for method, labels in every_method(frame, groups.nunique(), seed).items():
                scores[method].append(ari(groups, labels))
        rows = [[file.stem, "ARI", "FPDC minus it", "FPDC lost"]]
        for method, own in scores.items():
            lead = np.subtract(scores["Coded, FPDC"], own)
            rows.append([method, with_error(own), with_error(lead, "+"), str(sum(lead < -1e-9))])
        print(text_table(rows), end="\n\n", flush=True)


def filled(frame: pd.DataFrame) -> Any:
    return fe.read_table(frame, columns=list(frame), categories=True, missing="fill").X


OURS = 'missing="fill"'
IMPUTERS: dict[str, Callable[[Any], Any]] = {
    OURS: filled,
    "column means": lambda frame: SimpleImputer().fit_transform(frame),
    "iterative ridge": lambda frame: IterativeImputer(Ridge(10), max_iter=3).fit_transform(frame),
}


def gaps(files: list[Path], repeats: int) -> None:
    """The change in FPDC's ARI. Its standard error is over the tables."""
    changes: defaultdict[tuple[float, str], list[float]] = defaultdict(list)
    complete_rows, whole = defaultdict(list), []
    tables = [pd.read_csv(file) for file in files]
    has_words = any(t.drop(columns="group").select_dtypes(exclude="number").size for t in tables)
    tried = {OURS: filled} if has_words else IMPUTERS  # The others take numbers only.
    for table in tables:
        groups = table.pop("group")
        model = fe.FPDC(groups.nunique(), n_init=3, tol=1e-4, random_state=0)
        whole.append(ari(groups, model.fit_predict(filled(table))))
        for share in (0.05, 0.2):
            scores = defaultdict(list)
            for seed in range(repeats):
                holed = table.mask(np.random.default_rng(seed).random(table.shape) < share)
                holed = holed.dropna(how="all")
                complete_rows[share].append(len(holed.dropna()) / len(table))
                for name, fill in tried.items():
                    scores[name].append(ari(groups[holed.index], model.fit_predict(fill(holed))))
            for name in tried:
                changes[share, name].append(np.mean(scores[name]) - whole[-1])
    print(f"Mean ARI of the {len(files)} whole tables: {np.mean(whole):.3f}")
    rows = [["", "complete rows", "change in ARI", "minus ours", "worst"]]
    for (share, name), own in changes.items():
        rows.append(
            [
                f"{share:.0%} removed, {name}",
                f"{np.mean(complete_rows[share]):.0%}",
                with_error(own, "+"),
                with_error(np.subtract(own, changes[share, OURS]), "+"),
                f"{min(own):+.2f} ({files[np.argmin(own)].stem})",
            ]
        )
    print(text_table(rows))


def yeo_johnson(frame: pd.DataFrame) -> Any:
    """The usual alternative, on each column with over ten values and a skewness beyond ±1."""
    X = scale(frame)
    if (skewed := ((frame.skew().abs() > 1) & (frame.nunique() > 10)).to_numpy()).any():
        X[:, skewed] = power_transform(X[:, skewed])
    return X


def skew(files: list[Path]) -> None:
    """The change in ARI from standardised columns, on the tables that `unskew` changes."""
    common = {"n_init": STARTS, "random_state": 0}
    methods = {
        "FPDC": lambda K: fe.FPDC(K, **common),
        "adaptive FPDC": lambda K: fe.AdaptiveFPDC(K, **common),
        "k-means++": lambda K: KMeans(K, tol=0, **common),
        "Gaussian mixture": lambda K: GaussianMixture(K, **CONVERGED, **common),
        "Ward": AgglomerativeClustering,
    }
    scores, names = defaultdict(list), []
    for file in files:
        frame = pd.read_csv(file)
        groups = frame.pop("group")
        data = fe.read_table(frame, columns=list(frame), unskew=True)
        if data.original.preprocessing.log_scales_:
            names.append(file.stem)
            for method, make in methods.items():
                versions = scale(frame), data.X, yeo_johnson(frame)
                found = [make(groups.nunique()).fit_predict(X) for X in versions]
                scores[method].append([ari(groups, labels) for labels in found])
    print(f"{len(names)} of {len(files)} tables have a strongly skewed column: {', '.join(names)}")
    rows = [["", "standardised", "unskew", "lost", "worst", "best", "Yeo–Johnson minus unskew"]]
    for method, own in scores.items():
        plain, logs, powers = np.transpose(own)
        gain = logs - plain
        ends = [f"{gain[i]:+.2f} ({names[i]})" for i in (gain.argmin(), gain.argmax())]
        changes = with_error(gain, "+"), str(sum(gain < -0.01)), *ends
        rows.append([method, f"{plain.mean():.3f}", *changes, with_error(powers - logs, "+")])
    print(text_table(rows))


def cpu_seconds(work: Callable[..., object], *arguments: Any, **options: Any) -> float:
    start = time.process_time()
    work(*arguments, **options)
    return time.process_time() - start


def imputers() -> None:
    """Each imputer alone, without the reading, on five groups in 20 variables."""
    rng = np.random.default_rng(0)
    n, J = 100_000, 20
    X = 1.5 * rng.normal(size=(5, J))[rng.integers(5, size=n)] + rng.normal(size=(n, J))
    names = tuple(f"x{j}" for j in range(J))
    alone = IMPUTERS | {OURS: Preprocessing(names, {}).fit_transform}
    rows = [["", "CPU (s)", "RMS error"]]
    for share in (0.05, 0.2):
        removed = rng.random(X.shape) < share
        for name, fill in alone.items():
            start = time.process_time()
            guessed = fill(np.where(removed, np.nan, X))
            seconds = time.process_time() - start
            error = np.sqrt(np.mean((guessed - X)[removed] ** 2))
            rows.append([f"{share:.0%} removed, {name}", f"{seconds:.1f}", f"{error:.2f}"])
    print(text_table(rows))


def speed() -> None:
    """Each time is the least of three, beside pandas.read_csv on the same table as a CSV file."""
    rng = np.random.default_rng(0)
    long = pd.DataFrame(rng.normal(size=(100_000, 20)).round(4)).add_prefix("x")
    wide = pd.DataFrame(rng.normal(size=(100, 20_000)).round(4)).add_prefix("x")
    mixed = long.assign(x0=[f"person {i}" for i in long.index], x1=rng.choice(["a", "b"], 100_000))
    cases = {
        "clean CSV": long,
        "numeric DataFrame": long,
        "CSV of ratings": (long.clip(-2, 2) + 3).round().astype(int),
        "CSV with names and words": mixed,
        "CSV with a comment at the end": long,
        "CSV, 5% filled": long.mask(rng.random(long.shape) < 0.05),
        "CSV, 100 × 20,000": wide,
    }
    rows = [["", "read_table (s)", "times pandas.read_csv"]]
    for name, frame in cases.items():
        content = frame.to_csv(index=False).encode() + b"# The end" * ("comment" in name)
        source = frame if "DataFrame" in name else content
        ours = min(cpu_seconds(fe.read_table, source, missing="fill") for _ in range(3))
        theirs = min(cpu_seconds(pd.read_csv, BytesIO(content)) for _ in range(3))
        rows.append([name, f"{ours:.2f}", f"{ours / theirs:.1f}"])
    print(text_table(rows))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("part", choices=["categories", "gaps", "skew", "imputers", "speed"])
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--repeats", type=int)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    if options.part == "speed":
        speed()
    elif options.part == "imputers":
        imputers()
    elif not options.folder or not (found := sorted(options.folder.glob("*.csv"))):
        parser.error("name a folder of CSV files")
    elif options.part == "categories":
        categories(found, options.repeats or 10)
    elif options.part == "skew":
        skew(found)
    else:
        gaps(found, options.repeats or 3)
