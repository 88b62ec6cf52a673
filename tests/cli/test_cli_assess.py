"""What `fpdc-edu run` says of whether its clusters are real."""

import numpy as np
import pandas as pd
import pytest

from fpdc_edu.cli import main


@pytest.fixture
def run(tmp_path, capsys):
    def call(values, flags):
        pd.DataFrame(values).add_prefix("q").to_csv(tmp_path / "table.csv", index=False)
        status = main(["run", str(tmp_path / "table.csv"), "--method", "pdc", *flags.split()])
        return status, *(" ".join(text.split()) for text in capsys.readouterr())

    return call


def test_noise_supports_no_k_and_is_assessed_as_none(run):
    noise = np.random.default_rng(0).normal(size=(40, 2))
    status, out, _ = run(noise, "-k auto --assess")
    assert status == 0 and "No K is supported" in out and "Verdict: none" in out


@pytest.mark.parametrize("flag", ["", "--assess"])
def test_a_cluster_of_one_huge_row_is_always_reported(run, flag):
    values = np.random.default_rng(0).lognormal(size=(50, 2))
    values[:, 0] = np.arange(50) % 2 + values[:, 0] / 100
    values[9, 1] = 5000
    _, out, err = run(values, f"-k 3 --standardize {flag}")
    assert all(part in (out if flag else err) for part in ("file row 11", "'q1'", "--unskew"))
    assert ("Verdict" in out) == bool(flag)


def test_one_cluster_cannot_be_assessed(run):
    status, _, err = run(np.eye(3), "-k 1 --assess")
    assert status == 1 and "-k 2 or more" in err
