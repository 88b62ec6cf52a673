"""Lesson 9 hints at plausible wrong answers, and runs on a learner's own upload."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from lessons import sources
from verdicts import verdict

import fpdc_edu as fe


def by_cluster(summary, fewer=0):
    return lambda X, labels: [summary(X[labels == k]) for k in range(labels.max() + 1 - fewer)]


def lead(p, first=-1, second=-2):
    return np.sort(p, axis=1)[:, first] - np.sort(p, axis=1)[:, second]


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("window_counts", lambda x: [sum(x - place < 0.2) for place in (0, 0.5, 1)], "np.abs"),
        ("window_counts", lambda x: [np.mean(abs(x - at) < 0.2) for at in (0, 0.5, 1)], "shares"),
        ("standardize_like", lambda new, X: (new - new.mean(0)) / new.std(0), "rows' own"),
        ("standardize_like", lambda new, X: (new - X.mean()) / X.std(), "axis=0"),
        ("standardize_like", lambda new, X: (new - X.mean(0)) / X.var(0), "not the variance"),
        ("standardize_like", lambda new, X: new / X.std(0), "Subtract the means"),
        ("standardize_like", lambda new, X: (new - X.mean(0)) / X.std(0, ddof=1), "ddof=0"),
        ("standardize_like", lambda new, X: (new - X.mean(0)) / new.std(0), "spread of X"),
        ("standardize_like", lambda new, X: new - X.mean(0) / X.std(0), "brackets"),
        (
            "cluster_means",
            lambda X, labels: by_cluster(lambda rows: rows.mean(0))(X, labels)[1:],
            "from 0",
        ),
        (
            "cluster_means",
            lambda X, y: [X[y == k].sum(0) / sum(y == k) for k in range(3)],
            "always 3",
        ),
        ("torn_rows", lambda p, gap: np.flatnonzero(lead(p) < gap) + 1, "from 0"),
        ("torn_rows", lambda p, gap: np.flatnonzero(lead(p, -2, -1) < gap), "every row"),
        ("cluster_means", by_cluster(np.mean), "mixes the variables"),
        ("cluster_means", by_cluster(lambda rows: rows.mean(0), fewer=1), "last cluster"),
        ("cluster_means", by_cluster(lambda rows: rows.sum(0)), "Take means"),
        ("torn_rows", lambda p, gap: lead(p) < gap, "np.flatnonzero"),
        ("torn_rows", lambda p, gap: np.where(lead(p) < gap), "first item"),
        ("torn_rows", lambda p, gap: np.flatnonzero(lead(p) > gap), "clear winner"),
        ("torn_rows", lambda p, gap: np.flatnonzero(lead(p, 1, 0) < gap), "two smallest"),
        ("torn_rows", lambda p, gap: np.flatnonzero(lead(p, -1, 0) < gap), "second largest, not"),
        ("torn_rows", lambda p, gap: np.flatnonzero(abs(p[:, 0] - p[:, 1]) < gap), "sort each"),
    ],
)
def test_a_slip_with_a_table_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


def test_the_two_tables_get_the_verdicts_that_the_check_expects():
    model = fe.FPDC(3, random_state=0)
    flowers = fe.assess(fe.datasets.iris().standardized(), model)
    assert flowers.verdict == "separated" and len(flowers.groups) == 2
    assert fe.assess(fe.datasets.wine()[:59].standardized(), model).verdict == "none"


def four_groups_without_labels():
    X = fe.datasets.four_groups(sizes=(12, 12, 12, 12)).X
    return pd.DataFrame(X, columns=["price in $ or $$", "weight"]).assign(constant=1.5)


def survey_with_gaps():
    table = four_groups_without_labels().drop(columns="constant")
    table["pet"] = np.repeat(["cat", "$dog$", "emu", "<yak>"], 12)
    table.loc[[3, 20], "pet"], table.loc[7, "weight"] = None, np.nan
    return table


def one_short_column():
    return pd.DataFrame({"length": [1.1, 1.2, 5.0, 9.3]})


@pytest.mark.filterwarnings("ignore:.*is non-interactive", "ignore::fpdc_edu.TableWarning")
@pytest.mark.parametrize(
    ("make", "K"), [(four_groups_without_labels, 4), (survey_with_gaps, 4), (one_short_column, 3)]
)
def test_every_cell_after_the_button_runs_on_an_upload(make, K, tmp_path, monkeypatch):
    table, button = make(), fe.upload()
    button.data = fe.read_table(table.to_csv(index=False).encode(), categories=True, missing="fill")
    monkeypatch.setattr(fe, "upload", lambda: button)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").mkdir()

    code = sources(ROOT / "notebooks" / "09_your_own_data.ipynb", "code")
    first = next(i for i, source in enumerate(code) if "fe.upload(" in source)
    lesson = {}
    for source in [code[0], *code[first:]]:
        exec(source, lesson)
        for number in plt.get_fignums():
            plt.figure(number).canvas.draw()
        plt.close("all")

    saved = pd.read_csv("results/clusters.csv")
    assert list(saved.columns[: table.shape[1]]) == list(table.columns)
    assert len(saved) == len(table) and saved["cluster"].nunique() == K
    assert (tmp_path / "results" / "run.html").exists()
