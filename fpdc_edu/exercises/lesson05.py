"""Lesson 5: Tucker3, or PCA in which the centres vote."""

import numpy as np

from ..method import tucker3
from ..method.tucker import default_ranks, full_tensor
from .checking import Answer, Hint, Unwritten, exercise, expect, table
from .choosing import choices


@exercise("lost_vote", "build")
def _lost_vote(answer: Answer) -> str:
    X = table(answer(), 4, 2, "Return four points, each as [x, y].")
    if X[:, 0].tolist() != [-1, -1, 1, 1]:
        raise Hint("Keep x at -1 for the first two points, and at 1 for the last two.")
    if np.abs(X[:, 1]).max() > 1.5:
        raise Hint("Keep every y between -1.5 and 1.5.")
    G = full_tensor(X, X.reshape(2, 2, 2).mean(axis=1))
    for_x, for_y = np.mean(G**2, axis=(0, 2))
    count = f"The total vote is {for_x:.2f} for x and {for_y:.2f} for y"
    if for_y <= for_x:
        raise Hint(f"{count}, so y does not win. Which values of y would get a larger vote?")
    first, second = (X @ tucker3(G, (2, 1, 2)).B).reshape(2, 2)
    if first.max() < second.min() or second.max() < first.min():
        raise Hint(
            f"{count}, but the winning factor still separates the groups. Make y noise: it "
            "should say nothing about a point's group."
        )
    return f"{count}. Even the best centres cannot outvote loud enough noise."


@exercise("share_explained")
def _share_explained(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for shape, rank in ((9, 5), 2), ((4, 7), 1), ((12, 6), 4), ((5, 3), 3):
        M = rng.normal(size=shape) + 1
        sigma = np.linalg.svd(M, compute_uv=False)
        shares = sigma**2 / np.sum(M**2)
        centered = np.linalg.svd(M - M.mean(axis=0), compute_uv=False) ** 2
        right = shares[:rank].sum()
        expect(
            answer(M, rank),
            right,
            "Divide the sum of the first `rank` squared singular values by the sum of them all.",
            {
                "Square the singular values before adding them.": sigma[:rank].sum() / sigma.sum(),
                "That is one layer's share. Add up the first `rank` of them.": shares[rank - 1],
                "That is one layer too many: [:rank] takes the first `rank`.": (
                    shares[: rank + 1].sum()
                ),
                "That is the share left over. Return the share kept.": 1 - right,
                "Return a share between 0 and 1, not a percentage.": 100 * right,
                "That is the sum of squares kept. Divide by the total.": np.sum(sigma[:rank] ** 2),
                "Take the table as it is, without centring.": (
                    centered[:rank].sum() / centered.sum()
                ),
            },
        )
    return "The singular values alone tell you what each rank would keep."


@exercise("rebuilt_tensor")
def _rebuilt_tensor(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    general = "Multiply core[r, q, s], U[i, r], B[j, q] and V[k, s], and sum over r, q and s."
    # Equal ranks come first: there, indices in the wrong order raise no error of their own.
    for shape, ranks in ((6, 4, 3), (2, 2, 2)), ((7, 5, 3), (3, 2, 3)), ((5, 3, 2), (2, 1, 2)):
        fit = tucker3(rng.normal(size=shape), ranks)
        G, factors = fit.reconstruction, (fit.U, fit.B, fit.V)
        slips = {
            "Those are the right numbers with the modes out of order. End with ->ijk.": G.T,
            "That is an unfolding. Return all three modes, n × J × K.": G.reshape(len(G), -1),
        }
        if len(set(ranks)) == 1:
            slips["Each factor goes with every other: give U, B and V an index each, r, q, s."] = (
                np.einsum("rrr,ir,jr,kr->ijk", fit.core, *factors)
            )
            slips["The core's indices are r, q, s: first U's, then B's, then V's."] = np.einsum(
                "rsq,ir,jq,ks->ijk", fit.core, *factors
            )
        try:
            got = answer(fit.core, *factors)
        except Hint as error:  # einsum's own complaint about indices is hard to read
            raise Hint(f"{general} {error}") from error
        expect(got, G, general, slips)
    return "A fit from `fe.tucker3` offers the same tensor as `.reconstruction`."


choices(
    "supported_by_the_ranks",
    right="d",
    a="Look at Q = 2. It explains much less than 90%, and its ARI is as high as at Q = 13.",
    b="The ARI differs by 0.01, on one data set, with no standard error. That cannot support a "
    "general rule.",
    c="Sure is not the same as right. One factor has the highest probabilities and the lowest ARI.",
    d="The share measures how well the tensor is rebuilt, noise and all.",
    e="It may be true, but these results cannot show it. The factors and the starting centres both "
    "came from the known kinds.",
)


@exercise("factors_needed")
def _factors_needed(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for J, K in (6, 3), (5, 2), (7, 5):
        G = full_tensor(rng.normal(size=(20, J)), rng.normal(size=(K, J)))
        shares = [0.0, *(tucker3(G, default_ranks(Q, K)).explained for Q in range(1, J + 1))]
        for Q in 3, 2, 1, J:
            # Just under what Q factors explain, so that any smaller R or S falls short.
            share = shares[Q] - 0.01 * (shares[Q] - shares[Q - 1])
            try:
                got = answer(G, share)
            except Unwritten:
                if (K, Q) == (3, 3):
                    raise
                got = np.nan  # it has answered before, so it fell off the end of its loop
            if K != 3:  # it was right at every Q for the first shape
                hint = (
                    f"That is right for J = 6 and K = 3, but not for J = {J} and K = {K}. Read "
                    "both from G.shape, and use the ranks (Q + 1, Q, K)."
                )
                expect(got, Q, hint, {hint: np.nan})
                continue
            expect(
                got,
                Q,
                "Try Q = 1, 2, … up to J, and return the first whose fit explains `share`.",
                {
                    "It may take all J factors, and range(1, J) stops short of J.": np.nan,
                    "One too few. Q counts from 1, and its fit must reach `share`.": Q - 1,
                    "Fewer will do. Start from Q = 1, and use the ranks (Q + 1, Q, K).": Q + 1,
                    "That is the share explained. Return Q itself.": shares[Q],
                    "Return the first Q that is enough, not the last.": J,
                },
            )
    return "Treat that Q as a first guess: the share knows nothing of the clusters."
