"""Speed and memory of the two loops, each beside its peer in the same run. Prints Markdown.

Usage: python benchmarks/speed.py [--threads N] [--only PART] [--table FILE --label COLUMN]
"""

import argparse
import subprocess
import sys
import time
import tracemalloc
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

import numpy as np
import skfuzzy
from sklearn.cluster import KMeans
from sklearn.mixture import GaussianMixture
from threadpoolctl import threadpool_info, threadpool_limits

import fpdc_edu as fe
from fpdc_edu.experiments import adaptive_steps
from fpdc_edu.method.data import Array, Space
from fpdc_edu.method.fpdc import fpdc_loop
from fpdc_edu.method.rules import Clusters, Rule
from fpdc_edu.method.states import Placement
from fpdc_edu.method.stopping import FPDC_MAX_ITER, Stopping
from fpdc_edu.method.subspaces import TuckerSubspace
from fpdc_edu.method.tucker import Tensor
from fpdc_edu.method.validation import as_data

Row = tuple[str, str, str, str]
"""The work, our figure, the peer's, and the ratio."""

DEFAULT_THREADS = max(pool["num_threads"] for pool in threadpool_info())


class FullTensorSubspace(TuckerSubspace):
    """The peer: the same loop and the same decomposition, with G built in full."""

    def stand_in(self, G: Tensor) -> Array:
        return G.full()


def blobs(n: int, J: int, K: int, separation: float = 3) -> Array:
    rng = np.random.default_rng(0)
    return rng.normal(0, separation, (K, J))[rng.integers(K, size=n)] + rng.normal(size=(n, J))


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of a few timings."""
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        timings.append(time.perf_counter() - started)
    return min(timings)


def per_iteration(runs: list[tuple[Callable[[int], object], int]]) -> list[float]:
    """Each run's cost for one of so many further iterations, so that no set-up is counted.

    The runs take turns, so that a busy spell on the machine falls on all of them.
    """
    rounds = [
        [[seconds(partial(run, n), repeats=1) for n in (2, 2 + more)] for run, more in runs]
        for _ in range(5)
    ]
    short, long = np.min(rounds, axis=0).T
    return list((long - short) / [more for _, more in runs])


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def finish(states: Iterable[Any]) -> Any:
    return deque(states, maxlen=1)[0]


def ms(duration: float) -> str:
    return f"{duration * 1e3:,.{1 if duration < 0.02 else 0}f} ms"


def pdc_iteration() -> Iterator[Row]:
    X = blobs(1_000_000, 20, 8)
    start = X[:8] + 0.5
    memberships = next(fe.pdc_steps(X, 8, init=start)).probabilities.T

    def lloyd(iterations: int) -> None:
        model = KMeans(8, init=start, n_init=1, max_iter=iterations, tol=0).fit(X)
        assert model.n_iter_ == iterations, "Lloyd's algorithm stopped early"

    def ours(iterations: int) -> None:
        # Left unfinished, or diagnosing the long run's ending would count as iterations.
        finish(islice(fe.pdc_steps(X, 8, init=start, tol=0), iterations + 1))

    def cmeans(iterations: int) -> None:
        skfuzzy.cmeans(X.T, 8, 2, 0, iterations, init=memberships)

    work = "One PDC iteration, 1,000,000 × 20, K = 8"
    pdc, fuzzy, hard = per_iteration([(ours, 30), (cmeans, 4), (lloyd, 30)])
    yield work, ms(pdc), f"scikit-fuzzy {ms(fuzzy)}", f"{fuzzy / pdc:.1f}× as fast"
    yield work, ms(pdc), f"scikit-learn's Lloyd {ms(hard)}", f"{pdc / hard:.2f}× the time"
    with threadpool_limits(DEFAULT_THREADS):
        pdc, hard = per_iteration([(ours, 30), (lloyd, 30)])
    work = f"The same, on the default {DEFAULT_THREADS} threads"
    yield work, ms(pdc), f"scikit-learn's Lloyd {ms(hard)}", f"{pdc / hard:.2f}× the time"


def fpdc_start(X: Array) -> Iterator[Row]:
    starts = [next(fe.pdc_steps(X, 4, random_state=seed)).centers for seed in range(3)]

    def run(kind: type[TuckerSubspace]) -> list[float]:
        jdfs = []
        for start in starts:
            data = as_data(X)
            stopping = Stopping(data.spread, max_iter=FPDC_MAX_ITER)
            states = fpdc_loop(data, Clusters(start), kind(data, start, 3), Rule(), stopping)
            jdfs.append(finish(states).jdf)
        return jdfs

    np.testing.assert_allclose(run(TuckerSubspace), run(FullTensorSubspace), rtol=1e-4)
    kinds = TuckerSubspace, FullTensorSubspace
    turns = [[seconds(partial(run, kind), repeats=1) for kind in kinds] for _ in range(10)]
    ours, full = np.min(turns, axis=0) / len(starts)
    work = "One FPDC start, {} × {}, K = 4".format(*X.shape)
    yield work, ms(ours), f"full tensor {ms(full)}", f"{full / ours:.1f}× as fast"


def as_the_r_package(X: Array) -> Iterator[Row]:
    def starts(**options: Any) -> float:
        runs = [partial(fe.fpdc_steps, X, 4, random_state=seed, **options) for seed in range(10)]
        return seconds(lambda: [finish(run()) for run in runs]) / len(runs)

    ours, usual = starts(n_factors=5, tensor="absolute", distance="euclidean"), starts()
    work = "The same, with the R package's settings"
    yield work, ms(ours), f"the defaults {ms(usual)}", f"{ours / usual:.1f}× the time"


def many_clusters() -> Iterator[Row]:
    X, K = blobs(3000, 10, 300), 300
    peak = peak_bytes(lambda: finish(fe.fpdc_steps(X, K, random_state=0)))
    tensor = X.nbytes * K
    work = "Whole FPDC run, 3,000 × 10, K = 300"
    yield work, f"{peak / 1e6:.0f} MB", f"G {tensor / 1e6:.0f} MB", f"{peak / tensor:.2f}×"


def adaptive_fit() -> Iterator[Row]:
    for name, separation in {"far apart": 3, "close": 1, "overlapping": 0.5}.items():
        X = blobs(20_000, 20, 5, separation)
        models = fe.AdaptiveFPDC(5, random_state=0), GaussianMixture(5, n_init=10, random_state=0)
        turns = [[seconds(partial(model.fit, X), repeats=1) for model in models] for _ in range(3)]
        ours, mixture = np.min(turns, axis=0)
        work = f"`AdaptiveFPDC`, 20,000 × 20, K = 5, {name}"
        peer = f"`GaussianMixture(n_init=10)` {ms(mixture)}"
        yield work, ms(ours), peer, f"{ours / mixture:.2f}× the time"


def tucker_step() -> Iterator[Row]:
    def step(kind: type[TuckerSubspace], n: int) -> float:
        data = as_data(blobs(n, 50, 5))
        subspace, C = kind(data, data.X[:5], 4), data.X[:5]
        start = Placement(Space(data), Clusters(C), Rule())
        subspace.factorize(Tensor(data, C), start)  # the one pass over the data
        return seconds(lambda: subspace.factorize(Tensor(data, C), start))

    ours, full = step(TuckerSubspace, 20_000), step(FullTensorSubspace, 20_000)
    longer = step(TuckerSubspace, 200_000)
    work = "Signed Tucker step, {:,} × 50, K = 5".format
    yield work(20_000), ms(ours), f"full tensor {ms(full)}", f"{full / ours:.0f}× as fast"
    yield work(200_000), ms(longer), f"20,000 rows {ms(ours)}", f"{longer / ours:.2f}× the time"


def kept_states() -> Iterator[Row]:
    X = blobs(1_000_000, 20, 8)
    peak = peak_bytes(lambda: list(fe.fpdc_steps(X, 8, random_state=0)))
    work = "Keeping every FPDC state, 1,000,000 × 20, K = 8"
    yield (
        work,
        f"{peak / 1e6:.0f} MB",
        f"the data {X.nbytes / 1e6:.0f} MB",
        f"{peak / X.nbytes:.2f}×",
    )


def wide_data() -> Iterator[Row]:
    X, square = blobs(100, 20_000, 4, separation=0.3), 8 * 20_000**2
    variants: list[dict[str, Any]] = [{"tensor": "absolute"}, {"subspace": "joint"}]
    variants += [{"distance": "euclidean"}, {"principle": "exponential"}]
    methods = {"defaults": fe.fpdc_steps, "adaptive": adaptive_steps}
    for options in variants:
        name = ", ".join(f"`{key}={value!r}`" for key, value in options.items())
        methods[name] = partial(fe.fpdc_steps, **options)
    for name, steps in methods.items():
        work = partial(lambda steps: finish(steps(X, 4, random_state=0)), steps)
        started = time.perf_counter()
        passes = work().iteration
        duration, peak = time.perf_counter() - started, peak_bytes(work)
        ours = f"{duration:.1f} s for {passes} passes, {peak / 1e6:.0f} MB"
        peer = f"one J × J matrix {square / 1e6:,.0f} MB"
        yield f"Whole FPDC run, 100 × 20,000, {name}", ours, peer, f"{peak / square:.2f}×"


def ten_times_the_rows() -> Iterator[Row]:
    methods = {"PDC": fe.pdc_steps, "FPDC": fe.fpdc_steps, "adaptive": adaptive_steps}
    for name, steps in methods.items():
        n, costs = 20_000 if name == "adaptive" else 100_000, []
        for copies in (1, 10):  # of the same rows, so that both runs take the same steps
            X = np.tile(blobs(n, 20, 8), (copies, 1))
            work = partial(lambda f, X: list(f(X, 8, init="random", random_state=0)), steps, X)
            costs.append((seconds(work), peak_bytes(work)))
        (time_1, peak_1), (time_10, peak_10) = costs
        yield (
            f"Whole {name} run, {10 * n:,} × 20, K = 8",
            f"{ms(time_10)}, {peak_10 / 1e6:.0f} MB",
            f"{n:,} rows {ms(time_1)}, {peak_1 / 1e6:.0f} MB",
            f"{time_10 / time_1:.1f}× the time, {peak_10 / peak_1:.1f}× the memory",
        )


def many_starts() -> Iterator[Row]:
    X = fe.datasets.contaminated().X
    ours = seconds(lambda: [finish(fe.fpdc_steps(X, 4, random_state=s)) for s in range(100)])
    means = seconds(lambda: [KMeans(4, n_init=1, random_state=s).fit(X) for s in range(100)])
    work = "100 FPDC starts on the paper's data"
    yield work, ms(ours), f"k-means {ms(means)}", f"{ours / means:.0f}× the time"


def importing() -> Iterator[Row]:
    ours, peer = (
        seconds(partial(subprocess.run, [sys.executable, "-c", f"import {name}"], check=True))
        for name in ("fpdc_edu", "sklearn.cluster")
    )
    yield (
        "`import fpdc_edu`",
        ms(ours),
        f"`sklearn.cluster` {ms(peer)}",
        f"{ours / peer:.2f}× the time",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=1, help="for BLAS and OpenMP alike")
    parser.add_argument("--table", help="four clusters, in place of simulated 960 × 100 data")
    parser.add_argument("--label", help="the table's column of known groups")
    parser.add_argument("--only", action="append", metavar="PART", help="may be repeated")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)
    table = arguments.table
    X = fe.read_table(table, arguments.label).X if table else blobs(960, 100, 4)
    parts = {
        "iteration": [pdc_iteration()],
        "start": [fpdc_start(X), as_the_r_package(X), tucker_step(), many_starts()],
        "adaptive": [adaptive_fit()],
        "memory": [kept_states(), many_clusters()],
        "wide": [wide_data()],
        "long": [ten_times_the_rows()],
        "import": [importing()],
    }
    if unknown := set(arguments.only or ()) - set(parts):
        parser.error(f"no part is called {unknown.pop()!r}: choose from {', '.join(parts)}")
    print("| Work | Ours | Peer | Ratio |\n| --- | --- | --- | --- |")
    with threadpool_limits(arguments.threads):
        for name in arguments.only or parts:
            for row in chain(*parts[name]):
                print("| " + " | ".join(row) + " |", flush=True)


if __name__ == "__main__":
    main()
