"""Where two runs part, and what is no difference."""

from itertools import chain, islice, repeat

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.textbook import fpdc, pdc

X = fe.datasets.wine().standardized().X
START = X[[0, 1, 2]]
STEPS, PASSES = list(pdc(X, START)), list(fpdc(X, START, 2))
OURS, OUR_PASSES = list(fe.pdc_steps(X, 3, init=START)), list(fe.fpdc_steps(X, 3, init=START))
CENTERS = [step["centers"] for step in STEPS]


def turned(step, R=((0.6, 0.8), (0.8, -0.6))):
    """With other factors for the same plane, and scores measured from elsewhere."""
    inner = [each | {"centers": each["centers"] @ R + 5} for each in step["inner"]]
    return step | {"loadings": step["loadings"] @ R, "inner": inner}


@pytest.mark.parametrize("theirs", [STEPS, OURS])
def test_a_right_pdc_does_not_differ(theirs):
    for mine in STEPS, CENTERS[:-1], np.float32(CENTERS), chain(CENTERS, repeat(CENTERS[-1])):
        assert fe.first_difference(mine, theirs) is None
    assert fe.first_difference(repeat(START), repeat(START)) is None


@pytest.mark.parametrize("theirs", [PASSES, OUR_PASSES])
def test_a_right_fpdc_does_not_differ(theirs):
    centers = [step["centers"] for step in PASSES]
    for mine in PASSES, [*map(turned, PASSES)], [START, *PASSES], centers, [START, *centers]:
        assert fe.first_difference(mine, theirs) is None
        assert fe.first_difference(theirs, mine) is None


@pytest.mark.parametrize(("scale", "offset"), [(1e-6, 0), (1e6, 0), (1, 1e4)])
def test_the_datas_units_do_not_matter(scale, offset):
    data, start = X * scale + offset, START * scale + offset
    assert fe.first_difference(fpdc(data, start, 2), fe.fpdc_steps(data, 3, init=start)) is None
    wrong = [start, CENTERS[1] * 1.05 * scale + offset]
    assert fe.first_difference(wrong, pdc(data, start)).field == "centers"


def test_it_gives_the_first_field_with_both_values():
    mine = list(STEPS)
    mine[2] = STEPS[2] | {"probabilities": STEPS[2]["probabilities"] ** 2, "jdf": 0}
    found = fe.first_difference(mine, OURS)
    assert (found.step, found.field) == (2, "probabilities")
    assert_allclose(found.mine, found.theirs**2)
    i, k = np.unravel_index((found.theirs - found.mine).argmax(), (len(X), 3))
    values = f"mine has {found.mine[i, k]:.4g} and theirs has {found.theirs[i, k]:.4g}."
    assert str(found) == f"Step 2: 'probabilities' differs. At point {i}, centre {k}, {values}"


def failing():
    yield from CENTERS[:4]
    raise KeyError("p")


@pytest.mark.parametrize(
    ("mine", "theirs", "step", "field", "words"),
    [
        (CENTERS[1:], OURS, 0, "centers", "yield the start"),
        (CENTERS[:3], OURS, 3, "length", "mine has ended"),
        ([START.T], OURS, 0, "centers", "its transpose"),
        ([START, START * np.nan], OURS, 1, "centers", "mine has nan"),
        ([START, START], OURS, 1, "centers", "yield centers.copy()"),
        ([START, None], OURS, 1, "error", "is None"),
        (failing(), OURS, 4, "error", "KeyError in failing"),
        ([START], PASSES, 1, "length", "mine has ended"),
        ([PASSES[0], PASSES[1] | {"loadings": np.eye(13, 2)}], OUR_PASSES, 2, "loadings", "turned"),
        ([PASSES[0] | {"tensor": abs(PASSES[0]["tensor"])}], OUR_PASSES, 1, "tensor", "variable"),
        ([PASSES[0] | {"inner": PASSES[0]["inner"][:2]}], PASSES, 1, "inner", "inner step 2"),
        ([PASSES[0] | {"centers": START}], OUR_PASSES, 1, "centers", "Pass 1"),
    ],
)
def test_each_kind_of_difference_is_named(mine, theirs, step, field, words):
    found = fe.first_difference(mine, theirs)
    assert (found.step, found.field) == (step, field) and words in found.sentence


def test_a_used_generator_is_not_taken_for_agreement():
    steps = pdc(X, START)
    with pytest.raises(ValueError, match="one generator"):
        fe.first_difference(steps, steps)
    list(steps)
    with pytest.raises(ValueError, match="mine has no steps"):
        fe.first_difference(steps, OURS)


def test_rounding_that_a_pass_magnifies_and_then_loses_is_no_difference():
    data = fe.datasets.contaminated().X
    start = data[np.random.default_rng(4).choice(len(data), 4, replace=False)]
    runs = fpdc(data, start, 1), fe.fpdc_steps(data, 4, 1, init=start)
    mine, theirs = (list(islice(steps, 4)) for steps in runs)
    pairs = zip(mine[2]["inner"], theirs[2].inner, strict=False)
    assert max(np.abs(a["probabilities"] - b.probabilities).max() for a, b in pairs) > 1e-3
    assert fe.first_difference(mine, theirs) is None
