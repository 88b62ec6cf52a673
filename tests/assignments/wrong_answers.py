"""For each marked question, an answer that a student might believe: it passes the visible check."""

WRONG = {
    # ps1
    "closing": """
def after_closing(p, F, k):  # F is thought to belong to the customer
    rest = np.delete(p, k, axis=1)
    return rest / rest.sum(axis=1, keepdims=True), F
""",
    "surer": "def counterexample(): return (1, 0), (-2, 0)  # further, and only as sure",
    "counts": """
def counted_update(X, counts, centers):  # the count is squared too
    p = formulas.probabilities(formulas.squared_distances(X, centers))
    u = (counts[:, None] * p) ** 2
    return u.T @ X / u.sum(axis=0)[:, None]
""",
    "bugs": "def proves_a_bug(): return 'bef'",
    "settled": """
def has_settled(X, centers):  # a tolerance in the data's units
    u = formulas.probabilities(formulas.squared_distances(X, centers)) ** 2
    return abs(u.T @ X / u.sum(axis=0)[:, None] - centers).max() < 1e-4
""",
    "lazy": "def lazy_centers(X, K): return np.zeros((K, X.shape[1]))",
    # ps2
    "causes": """
def causes():
    return {"a": "no groups", "b": "stray values", "c": "units", "d": "local minimum"}
""",
    "cures": """
def cured_labels():  # more starts, as a cure for everything
    return {name: fe.PDC(3, n_init=12, random_state=1).fit_predict(tables[name]) for name in "abc"}
""",
    "tensor": """
def variable_sums(n, means, variances, centers):  # as if the data were centred
    return n * (len(centers) * variances + (centers**2).sum(axis=0))
""",
    "loadings": "def harmless_changes(): return 'ade'  # whatever keeps the plane and the lengths",
    "starts": """
def expected_ari(jdfs, aris, n_starts):  # blames the simulation, and still chooses by the labels
    return np.diff(np.linspace(0, 1, len(aris) + 1) ** n_starts) @ np.sort(aris)
""",
    # ps3
    "fuzziness": """
def with_fuzziness(p, m, new_m):  # forgets the − 1
    return p ** (m / new_m) / (p ** (m / new_m)).sum(axis=1, keepdims=True)
""",
    "options": """
def one_change():  # each cure is given to another illness
    return dict(soils={"fuzziness": 1.2}, genes={"shape": "gaussian"}, faults={"n_init": 15})
""",
    "gap": "def standardized_gap(gap, share): return gap / np.sqrt(1 + (share * gap) ** 2)",
    "useless": "def counterexample(): return [[1, 0.9], [0.9, 1]]  # 4 apart when squared",
    "balance": """
def balanced(X, questions):  # standardises each column, and so forgets which answers are rare
    return X / X.std(axis=0) / np.sqrt([(questions == one).sum() for one in questions])
""",
    # project
    "agreement": """
def split_agreement(fit, X, rng):  # the top half and the bottom half
    return ari(*(fit(half).predict(X) for half in np.array_split(X, 2)))
""",
    "cloud": "def one_cloud(X, rng): return rng.normal(X.mean(axis=0), X.std(axis=0), X.shape)",
}
