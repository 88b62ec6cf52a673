"""Plausible wrong answers to lesson 5 get the hint that fits."""

import numpy as np
import pytest
from verdicts import verdict

import fpdc_edu as fe

HARMLESS = {
    "factors_needed": {
        "if fe.tucker3(G, (Q + 2, Q, K)).explained >= share:": "an R above Q + 1 adds nothing"
    }
}


def with_y(*heights):
    return lambda: np.column_stack([[-1, -1, 1, 1], heights])


def shares(table, power=2):
    strengths = np.linalg.svd(table, compute_uv=False) ** power
    return strengths / strengths.sum()


def summed(indices):
    return lambda *parts: np.einsum(indices, *parts)


def enough(G, share, spare_rows=1, K=None):
    """Every Q that explains the share."""
    fits = {Q: fe.tucker3(G, (Q + spare_rows, Q, K or G.shape[2])) for Q in range(1, G.shape[1])}
    return [*(Q for Q, fit in fits.items() if fit.explained >= share), G.shape[1]]


def short_of_all(G, share):
    return next((Q for Q in enough(G, share) if G.shape[1] > Q), None)


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("share_explained", lambda M, r: shares(M, power=1)[:r].sum(), "Square the singular"),
        ("share_explained", lambda M, r: shares(M)[r - 1], "one layer's share"),
        ("share_explained", lambda M, r: shares(M)[: r + 1].sum(), "one layer too many"),
        ("share_explained", lambda M, r: shares(M)[r:].sum(), "left over"),
        ("share_explained", lambda M, r: 100 * shares(M)[:r].sum(), "not a percentage"),
        ("share_explained", lambda M, r: shares(M)[:r].sum() * np.sum(M**2), "by the total"),
        ("share_explained", lambda M, r: shares(M - M.mean(axis=0))[:r].sum(), "without centring"),
        ("share_explained", lambda M, r: shares(M)[:r], "Expected one number"),
        ("rebuilt_tensor", summed("rqs,ir,jq,ks->kji"), "modes out of order"),
        ("rebuilt_tensor", summed("rrr,ir,jr,kr->ijk"), "an index each"),
        ("rebuilt_tensor", summed("rsq,ir,jq,ks->ijk"), "first U's, then B's"),
        ("rebuilt_tensor", summed("rqs,ri,qj,sk->ijk"), "raised ValueError"),
        ("rebuilt_tensor", summed("rqs,ir,jq,sk->ijk"), "V[k, s]"),
        (
            "rebuilt_tensor",
            lambda core, U, B, V: U @ core.reshape(len(core), -1) @ np.kron(B, V).T,
            "an unfolding",
        ),
        ("factors_needed", lambda G, share: enough(G, share)[0] - 1, "counts from 1"),
        ("factors_needed", lambda G, share: enough(G, share)[-1], "not the last"),
        ("factors_needed", lambda G, share: enough(G, share, spare_rows=0)[0], "(Q + 1, Q, K)"),
        ("factors_needed", lambda G, share: enough(G, share, K=3)[0], "not for J = 7 and K = 5"),
        ("factors_needed", lambda G, share: min(enough(G, share)[0], 6), "from G.shape"),
        ("lost_vote", with_y(1.2, -1.2, 1.2, -1.2), "2.00 for x and 1.44 for y"),
        ("lost_vote", with_y(1.5, 1.5, -1.5, -1.5), "still separates"),
        ("lost_vote", with_y(9, -9, 9, -9), "between -1.5 and 1.5"),
        ("lost_vote", lambda: np.zeros((4, 2)), "Keep x"),
        ("factors_needed", lambda G, share: max(enough(G, share)[0], 2), "Start from Q = 1"),
        ("factors_needed", short_of_all, "stops short of J"),
    ],
)
def test_a_slip_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


def test_a_tensor_may_be_rebuilt_without_einsum():
    def by_products(core, U, B, V):
        return B @ np.tensordot(U, core, 1) @ V.T

    assert verdict("rebuilt_tensor", by_products).status == "passed"


@pytest.mark.parametrize("heights", [(1.42, -1.42, -1.42, 1.42), (1.5, -1.4, 1.45, -1.5)])
def test_any_noise_that_is_loud_enough_wins_the_vote(heights):
    assert verdict("lost_vote", with_y(*heights)).status == "passed"
