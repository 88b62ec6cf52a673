"""How accurate and how stable is each method? Prints the figures of docs/choosing.md.

FOLDER holds CSV files of numbers, whose true groups are in the column `group`. They are clustered
as they stand. Without it, the bundled iris, wine and digits take their place.
"""

import argparse
import textwrap
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Memory
from matplotlib.figure import Figure
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA
from sklearn.metrics import silhouette_score
from sklearn.mixture import GaussianMixture
from threadpoolctl import threadpool_limits

import fpdc_edu as fe
from fpdc_edu.datasets import (
    contaminated,
    digits,
    four_groups,
    hidden_in_noise,
    iris,
    size_and_shape,
    wine,
)
from fpdc_edu.experiments import Comparison, Run, ari, compare, restarts
from fpdc_edu.experiments.baselines import CONVERGED, Method, run_once
from fpdc_edu.experiments.tables import text_table
from fpdc_edu.experiments.uncertainty import Difference, Trials
from fpdc_edu.method.data import Data
from fpdc_edu.method.starts import start_seeds
from fpdc_edu.method.validation import as_data
from fpdc_edu.method.variants.sphered_start import MORE_STARTS
from fpdc_edu.method.variants.whitening import FLOOR

N_STARTS, N_DRAWS = 10, 10
LEADING_VARIANCE = 2.0
CLUSTERS_TRIED = range(2, 11)
SHAPES = "student", "gaussian"

ADAPTIVE = "adaptive FPDC"


def best_of(method: Method, data: Data, K: int, seed: int, **options: Any) -> Run:
    return restarts(method, data, K, random_state=seed, **{"n_starts": N_STARTS} | options).best


def helped_mixture(kind: str, data: Data, K: int, seed: int, **options: Any) -> Run:
    """A mixture with what helps adaptive FPDC: one run from the best k-means, and a floor."""
    # A mixture starts from the one run of k-means that has its seed.
    seeds = start_seeds(N_STARTS, seed)
    best = min(seeds, key=lambda s: KMeans(K, n_init=1, random_state=s).fit(data.X).inertia_)
    floor = FLOOR * data.X.var(axis=0).mean()
    return run_once(kind, data, K, best, reg_covar=floor, **options)


def sphered_kmeans(data: Data, K: int, seed: int, **options: Any) -> Run:
    """The control for adaptive FPDC's second start, with as many starts as that has."""
    sphered = as_data(PCA(1 - 1e-9, whiten=True).fit_transform(data.X))
    return best_of("k-means++", sphered, K, seed, n_starts=MORE_STARTS * N_STARTS, **options)


METHODS: dict[str, Callable[..., Run]] = {
    ADAPTIVE: partial(best_of, ADAPTIVE, n_starts=1),  # its one start holds ten of k-means
    "adaptive, blind starts": partial(best_of, ADAPTIVE, init="k-means++"),
    **{name: partial(best_of, name) for name in ("FPDC", "PCA + PDC", "low-fuzziness PDC")},
    "PDC with ellipses": partial(best_of, "PDC", shape="gaussian"),
    "k-means++": partial(best_of, "k-means++"),
    "sphered k-means": sphered_kmeans,
    "Ward": partial(best_of, "Ward", n_starts=1),
    "full mixture": partial(best_of, "Gaussian mixture"),
    "diagonal mixture": partial(best_of, "diagonal mixture"),
    "tied mixture": partial(best_of, "tied mixture"),
    "full mixture, helped": partial(helped_mixture, "Gaussian mixture"),
    "tied mixture, helped": partial(helped_mixture, "tied mixture"),
}
ON_TABLES = [name for name in METHODS if name != "PDC with ellipses"]
ON_THE_MAP = [name for name in METHODS if "," not in name]
TIGHTER = {"tol": 1e-12, "max_iter": 20_000}

OPTIONS = {
    "": {},
    ", Euclidean": {"distance": "euclidean"},
    ", printed weights": {"weights": "printed"},
    ", exponential": {"principle": "exponential"},
    ", size-adjusted": {"adjust_sizes": True},
    ", fuzziness 1.3": {"fuzziness": 1.3},
    ", Gaussian shapes": {"shape": "gaussian"},
}
VARIANTS: dict[str, Method] = {
    **{f"PDC{name}": partial(fe.pdc_steps, **given) for name, given in OPTIONS.items()},
    **{f"FPDC{name}": partial(fe.fpdc_steps, **given) for name, given in OPTIONS.items()},
    "FPDC, absolute": partial(fe.fpdc_steps, tensor="absolute"),
    "FPDC, stop on JDF": partial(fe.fpdc_steps, stop="jdf"),
    "FPDC, joint": partial(fe.fpdc_steps, subspace="joint"),
    "FPDC, whitened": partial(fe.fpdc_steps, whiten=True),
    ADAPTIVE: ADAPTIVE,
    "k-means, random start": "k-means",
    **{name: name for name in ("k-means++", "factorial k-means", "reduced k-means")},
    **{name: name for name in ("PCA + k-means", "PCA + PDC", "low-fuzziness PDC")},
    **{name: name for name in ("Ward", "Gaussian mixture")},
}


def plane(groups: Sequence[np.ndarray]) -> fe.Dataset:
    labels = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    return fe.Dataset(np.vstack(groups), labels, ("x1", "x2"))


def crossed(random_state: int) -> fe.Dataset:
    """Two long groups side by side, and a third across their ends."""
    rng = np.random.default_rng(random_state)
    places = [((0, 0), (4, 0.5)), ((0, 4), (4, 0.5)), ((11, 0), (0.5, 4))]
    return plane([rng.normal(center, spread, (100, 2)) for center, spread in places])


def nested(random_state: int) -> fe.Dataset:
    """A tight group in the middle of a wide one."""
    rng = np.random.default_rng(random_state)
    return plane([rng.normal(0, spread, (150, 2)) for spread in (0.5, 4)])


def heavy_tailed(freedom: int, random_state: int) -> fe.Dataset:
    """Three groups, each a stretched Student t, with their centres 7 apart."""
    rng = np.random.default_rng(random_state)
    tails = np.sqrt(freedom / rng.chisquare(freedom, (3, 100, 1)))
    points = rng.normal(size=(3, 100, 2)) * [[[1.5, 0.7]], [[0.7, 1.5]], [[1, 1]]] * tails
    return plane(list(points + np.array([[[0, 0]], [[7, 0]], [[3.5, 6]]])))


def standardized_noise(n_noise: int, random_state: int) -> fe.Dataset:
    return hidden_in_noise(n_noise=n_noise, random_state=random_state).standardized()


# A seed draws a simulation afresh. On real data only the starts change.
BUNDLED: dict[str, Callable[..., fe.Dataset]] = {
    "Iris": lambda random_state: iris(),
    "Wine": lambda random_state: wine().standardized(),
    "Digits": lambda random_state: digits(),
    "Four groups": four_groups,
    "Unequal": partial(four_groups, sizes=(400, 40, 40, 40)),
    "Outliers": contaminated,
    "Much noise": hidden_in_noise,
    "Loud noise": partial(hidden_in_noise, n_noise=2, noise_scale=4),
}
SITUATIONS: dict[str, Callable[..., fe.Dataset]] = {
    "round groups": four_groups,
    "unequal sizes": BUNDLED["Unequal"],
    "48 noise variables, quiet": hidden_in_noise,
    "2 noise variables, loud": partial(hidden_in_noise, n_noise=2, noise_scale=6),
    "20 noise variables, standardised": partial(standardized_noise, 20),
    "48 noise variables, standardised": partial(standardized_noise, 48),
    "long groups, parallel": size_and_shape,
    "long groups, crossed": crossed,
    "a tight group inside a wide one": nested,
    "digits 0 to 4": BUNDLED["Digits"],
    "all ten digits": lambda random_state: digits(range(10)),
}


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n## {title}\n\n{text_table([list(header), *map(list, rows)])}", flush=True)


def with_error(values: Iterable[float], decimals: int = 2) -> str:
    trials = Trials(np.fromiter(values, float), "data set", "ari")
    return f"{trials.mean:z.{decimals}f} ± {trials.standard_error:.{decimals}f}"


def lead(ours: np.ndarray, theirs: np.ndarray) -> str:
    """The paired difference, and the trials won and lost."""
    gain = Difference(ours - theirs, "data set", "ari", "", "")
    return f"{gain.mean:+z.3f} ± {gain.standard_error:.3f} ({gain.wins} won, {gain.losses} lost)"


def true_k(data: fe.Dataset) -> int:
    return len(np.unique(data.labels))


def scored(name: str, X: np.ndarray, groups: np.ndarray, seed: int, **options: Any) -> list[float]:
    run = METHODS[name](as_data(X), len(np.unique(groups)), seed, **options)
    return [ari(groups, run.labels), run.collapsed, not run.settled]


def contest(
    names: Sequence[str], draws: Sequence[fe.Dataset], cache: Memory, **options: Any
) -> np.ndarray:
    """(ARI, collapsed, not settled) × methods × draws, of the runs that were kept."""
    score, cases = cache.cache(scored), [(d.X, d.labels, seed) for seed, d in enumerate(draws)]
    found = [[score(name, *case, **options) for case in cases] for name in names]
    return np.transpose(found, (2, 0, 1))


def real_tables(options: argparse.Namespace) -> dict[str, fe.Dataset]:
    if options.folder is None:
        return {name: BUNDLED[name](0) for name in ("Iris", "Wine", "Digits")}
    read = partial(fe.read_table, label="group", unskew=options.unskew)
    return {path.stem: read(path) for path in sorted(options.folder.glob("*.csv"))}


def tables(options: argparse.Namespace) -> None:
    sets = real_tables(options)
    found = [contest(ON_TABLES, [data] * options.seeds, options.cache) for data in sets.values()]
    aris, collapsed, unsettled = np.mean(found, axis=3).transpose(1, 2, 0)  # methods × tables
    show(
        f"Real tables: ARI, mean of {options.seeds} seeds",
        ["", *ON_TABLES],
        [[name, *(f"{v:z.2f}" for v in row)] for name, row in zip(sets, aris.T, strict=True)],
    )
    show(
        "Real tables: means, with standard errors over the tables",
        ["", "ARI", "adaptive FPDC's lead", "collapsed", "not settled"],
        [
            [name, with_error(row, 3), lead(aris[0], row), *(f"{s.mean():.0%}" for s in shares)]
            for name, row, *shares in zip(ON_TABLES, aris, collapsed, unsettled, strict=True)
        ],
    )


def convergence(options: argparse.Namespace) -> None:
    names = [name for name in ON_TABLES if name not in ("FPDC", "Ward") and "adaptive" not in name]
    sets = real_tables(options) | {name: draw(random_state=0) for name, draw in SITUATIONS.items()}
    moves = [
        contest(names, [data], options.cache, **TIGHTER) - contest(names, [data], options.cache)
        for data in sets.values()
    ]
    show(
        f"Controls and rivals: the change in ARI with {TIGHTER}",
        ["", "data sets that moved", "largest move", "on"],
        [
            [
                name,
                f"{np.count_nonzero(row)} of {len(row)}",
                f"{row.max():.4f}",
                [*sets][row.argmax()],
            ]
            for name, row in zip(names, np.abs(moves)[:, 0, :, 0].T, strict=True)
        ],
    )


def situations(options: argparse.Namespace) -> None:
    means, cells, rows = [], [], []
    for name, draw in SITUATIONS.items():
        count = options.seeds if "digits" in name else N_DRAWS
        draws = [draw(random_state=seed) for seed in range(count)]
        aris, collapsed, unsettled = contest(ON_THE_MAP, draws, options.cache)
        means.append(aris.mean(axis=1))
        marks = np.where(collapsed.mean(axis=1) > 0.5, " *", "")
        cells.append([with_error(row) + mark for row, mark in zip(aris, marks, strict=True)])
        best = 1 + means[-1][1:].argmax()
        rows.append([name, ON_THE_MAP[best], lead(aris[0], aris[best]), f"{unsettled.sum():.0f}"])
    show(
        f"Situations: ARI over {N_DRAWS} draws (* mostly collapsed)",
        ["", *ON_THE_MAP],
        [[name, *row] for name, row in zip(SITUATIONS, cells, strict=True)],
    )
    header = ["", "best other method", "adaptive FPDC's lead", "runs not settled, of any method"]
    show("Situations: adaptive FPDC", header, rows)
    if options.picture:
        draw_map(np.array(means), cells, ON_THE_MAP).savefig(options.picture, dpi=110)


def draw_map(means: np.ndarray, cells: list[list[str]], methods: list[str]) -> Figure:
    figure = Figure(figsize=(12, 6.2), layout="constrained")
    ax = figure.subplots()
    ax.pcolormesh(means, cmap="Blues", vmin=0, vmax=1.1, edgecolors="white", linewidth=2)
    for (row, column), mean in np.ndenumerate(means):
        value, error = cells[row][column].split(" ", 1)
        style = {"ha": "center", "color": "white" if mean > 0.65 else "black"}
        ax.text(column + 0.5, row + 0.5, value, size=12, **style)
        ax.text(column + 0.5, row + 0.82, error, size=8, **style)
    names = [textwrap.fill(name, 9) for name in methods]
    ax.set_xticks(np.arange(len(names)) + 0.5, names, size=10)
    ax.set_yticks(np.arange(len(means)) + 0.5, list(SITUATIONS), size=11)
    ax.set_xlabel("mean ARI ± its standard error (darker is better; * mostly collapsed)", size=11)
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.invert_yaxis()
    ax.spines[:].set_visible(False)
    return figure


def tails(options: argparse.Namespace) -> None:
    rows = []
    for name in "PDC with ellipses", ADAPTIVE:
        for freedom in 1, 2, 4, 100:
            draws = [heavy_tailed(freedom, seed) for seed in range(N_DRAWS)]
            aris = [contest([name], draws, options.cache, shape=shape)[0, 0] for shape in SHAPES]
            rows.append([f"{name}, t({freedom})", *map(with_error, aris), lead(*aris)])
    title = f"Heavy tails: ARI over {N_DRAWS} draws"
    show(title, ["", "Student", "Gaussian", "Student's lead"], rows)


def by_choose_clusters(data: Data, seed: int, method: str, by: str) -> tuple[int, np.ndarray]:
    choice = fe.choose_clusters(data, CLUSTERS_TRIED, method=method, by=by, random_state=seed)
    K, Q = choice.n_clusters, choice.n_factors
    return K, METHODS[method](data, K, seed, n_factors=Q).labels


def by_silhouette(data: Data, seed: int) -> tuple[int, np.ndarray]:
    fits = [
        KMeans(K, n_init=N_STARTS, tol=0, random_state=seed).fit(data.X) for K in CLUSTERS_TRIED
    ]
    best = max(fits, key=lambda fit: silhouette_score(data.X, fit.labels_))
    return best.n_clusters, best.labels_


def by_bic(data: Data, seed: int) -> tuple[int, np.ndarray]:
    """The BIC chooses the kind of covariance too."""
    fits = [
        GaussianMixture(K, covariance_type=kind, random_state=seed, **CONVERGED).fit(data.X)
        for K in CLUSTERS_TRIED
        for kind in ("full", "diag", "tied")
    ]
    best = min(fits, key=lambda fit: fit.bic(data.X))
    return best.n_components, best.predict(data.X)


CHOOSERS = {
    **{
        f"{method}, {by}": partial(by_choose_clusters, method=method, by=by)
        for method, by in [
            ("FPDC", "variance ratio"),
            ("FPDC", "silhouette"),
            (ADAPTIVE, "silhouette"),
            (ADAPTIVE, "stability"),
        ]
    },
    "k-means++, silhouette": by_silhouette,
    "mixture, BIC": by_bic,
}


def chosen_by(name: str, X: np.ndarray, seed: int) -> tuple[int, np.ndarray]:
    return CHOOSERS[name](as_data(X), seed)


def clusters(options: argparse.Namespace) -> None:
    sets = real_tables(options)
    chosen, aris = np.zeros((2, len(CHOOSERS), len(sets), options.seeds))
    for place in np.ndindex(chosen.shape):
        row, column, seed = place
        data = list(sets.values())[column]
        chosen[place], labels = options.cache.cache(chosen_by)([*CHOOSERS][row], data.X, seed)
        aris[place] = ari(data.labels, labels)
    truth = [true_k(data) for data in sets.values()]
    show(
        "Choosing K: each seed's choice",
        ["", "true", *CHOOSERS],
        [
            [name, str(K), *(" ".join(f"{k:.0f}" for k in seeds) for seeds in row)]
            for name, K, row in zip(sets, truth, chosen.transpose(1, 0, 2), strict=True)
        ],
    )
    misses, aris = np.abs(chosen - np.array(truth)[:, None]), aris.mean(axis=2)
    hits, errors = (misses == 0).mean(axis=2), misses.mean(axis=2)
    show(
        "Choosing K: means, with standard errors over the tables",
        ["", "share exactly right", "error in K", "ARI", "lead in ARI over the first"],
        [
            [name, *map(with_error, scores), lead(scores[-1], aris[0])]
            for name, *scores in zip(CHOOSERS, hits, errors, aris, strict=True)
        ],
    )


def in_common_units(data: fe.Dataset) -> fe.Dataset:
    """Multiply all of X by one number, since the exponential principle depends on the units."""
    largest = np.linalg.eigvalsh(np.cov(data.X.T))[-1]
    return replace(data, X=data.X * np.sqrt(LEADING_VARIANCE / largest))


def accuracy(found: Comparison, method: str) -> str:
    return with_error(found.best_aris(method))


def agreement(found: Comparison, method: str) -> str:
    return with_error(
        np.mean([ari(one.labels, other.labels) for one, other in combinations(starts.runs, 2)])
        for starts in found[method]
    )


def bad_endings(found: Comparison, method: str) -> str:
    runs = [run for starts in found[method] for run in starts.runs]
    shares = np.mean([(run.collapsed, not run.settled) for run in runs], axis=0)
    return " / ".join(f"{100 * share:.0f}" for share in shares) if shares.any() else "·"


def variants(options: argparse.Namespace) -> None:
    measures = {
        f"Variants: ARI of the best of 3 starts, over {options.seeds} seeds": accuracy,
        "Variants: ARI between two starts on the same data": agreement,
        "Variants: % of starts that collapsed / did not settle": bad_endings,
    }
    rows = {title: {method: [method] for method in VARIANTS} for title in measures}
    for draw in BUNDLED.values():
        draws = [in_common_units(draw(random_state=seed)) for seed in range(options.seeds)]
        found = compare(VARIANTS, draws, 3)
        for title, cell in measures.items():
            for method, row in rows[title].items():
                row.append(cell(found, method))
    for title, table in rows.items():
        show(title, ["", *BUNDLED], table.values())


PARTS = {
    part.__name__: part for part in (tables, convergence, situations, tails, clusters, variants)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--only", action="append", choices=PARTS, help="a part; may be repeated")
    parser.add_argument("--seeds", type=int, default=3, help="for real data and for the variants")
    parser.add_argument("--picture", type=Path, help="where to save the map of the situations")
    parser.add_argument("--unskew", action="store_true", help="read FOLDER with unskew=True")
    parser.add_argument("--cache", help="a folder of finished fits; empty it when the code changes")
    options = parser.parse_args()
    options.cache = Memory(options.cache, verbose=0)
    if options.folder and not any(options.folder.glob("*.csv")):
        parser.error(f"{options.folder} holds no CSV files")
    if options.seeds < 1:
        parser.error("--seeds must be 1 or more")
    warnings.simplefilter("ignore", fe.TableWarning)
    for name in options.only or PARTS:
        PARTS[name](options)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
