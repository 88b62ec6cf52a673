"""Standard errors and paired differences against SciPy's, and the ARI against scikit-learn's."""

import numpy as np
import pytest
from scipy import stats
from sklearn.metrics import adjusted_rand_score

import fpdc_edu as fe
from fpdc_edu.experiments import ari, compare

DRAWS = [fe.datasets.contaminated(radius=12, random_state=seed) for seed in range(6)]


@pytest.fixture(scope="module")
def several():
    return compare(["PDC", "k-means"], DRAWS, n_starts=3)


def row(found, name):
    return next(line for line in repr(found).splitlines() if line.startswith(name))


def test_with_several_data_sets_each_counts_once(several):
    means = several.aris("k-means").mean(axis=1)
    assert f"{means.mean():.3f} ± {stats.sem(means):.3f}" in row(several, "k-means")
    assert repr(several).endswith("over the data sets.")


@pytest.mark.parametrize(
    ("score", "of", "better"),
    [
        ("ari", lambda found, name: found.aris(name).mean(axis=1), np.greater),
        ("best_ari", lambda found, name: found.best_aris(name), np.greater),
        ("error", lambda found, name: found.errors(name).mean(axis=1), np.less),
        ("good", lambda found, name: (found.errors(name) <= 0.015).mean(axis=1), np.greater),
    ],
)
def test_a_difference_is_that_of_the_paired_t_test(several, score, of, better):
    ours, theirs = of(several, "PDC"), of(several, "k-means")
    gap = several.difference("PDC", "k-means", score)
    assert gap.mean == pytest.approx(ours.mean() - theirs.mean())
    assert gap.mean / gap.standard_error == pytest.approx(stats.ttest_rel(ours, theirs).statistic)
    assert (gap.wins, gap.losses) == (better(ours, theirs).sum(), better(theirs, ours).sum())
    assert f"6 data sets: {gap.wins} won, {gap.losses} lost, {gap.ties} tied" in repr(gap)


def test_a_method_ties_with_itself(several):
    gap = several.difference("PDC", "PDC")
    assert (gap.mean, gap.standard_error, gap.ties) == (0, 0, 6)


@pytest.mark.filterwarnings("error")
def test_with_one_data_set_only_the_start_varies():
    found = compare(["PDC", "k-means"], DRAWS[0], n_starts=8)
    assert f"± {stats.sem(found.aris('k-means')[0]):.3f}" in row(found, "k-means")
    assert row(found, "k-means").count("±") == 3  # there is only one best start
    assert "nothing about other data" in repr(found)
    assert "8 starts on one data set" in repr(found.difference("PDC", "k-means"))
    best = found.difference("PDC", "k-means", "best_ari")
    assert np.isnan(best.standard_error) and "±" not in repr(best)
    assert "±" not in repr(compare(["PDC"], DRAWS[0], n_starts=1))


def test_a_difference_explains_a_wrong_name(several):
    with pytest.raises(KeyError, match="'FPDC' was not compared"):
        several.difference("FPDC", "PDC")
    with pytest.raises(ValueError, match="score must be one of"):
        several.difference("PDC", "k-means", "ARI")


@pytest.mark.parametrize("n", [1, 2, 3, 40, 100_000])
def test_ari_is_scikit_learns(n):
    rng = np.random.default_rng(n)
    some = rng.integers(3, size=n)
    labellings = [np.zeros(n), np.arange(n), some, np.where(rng.random(n) < 0.2, 5, some)]
    for groups in labellings:
        for labels in labellings:
            assert ari(groups, labels) == pytest.approx(adjusted_rand_score(groups, labels))
