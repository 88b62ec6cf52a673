"""Record what a release offers and stores, for `tests/released` to hold later ones to.

Run it once for each release, with that release installed:

    python scripts/record_release.py tests/released/v3
"""

import ast
import inspect
import json
import pickle
import re
import sys
import tempfile
import warnings
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import fpdc_edu as fe
from fpdc_edu.cli.upgrade import upgrade
from fpdc_edu.method import formulas

TABLE = """name;height;weight;colour;group
Ann;1,62;58;red;a
Bo;1,65;;blue;a
Cy;1,60;55;red;a
Di;1,91;92;blue;b
Ed;1,88;95;blue;b
Flo;1,93;90;red;b
"""
MODULES = ["", ".datasets", ".experiments", ".plots", ".exercises"]


def parameters(thing: Any) -> list[list[str]] | None:
    """Each parameter's name, kind and default."""
    if not callable(thing) or (isinstance(thing, type) and issubclass(thing, BaseException)):
        return None
    found = inspect.signature(thing).parameters.values()
    return [
        [p.name, p.kind.name, repr(p.default).split(" at 0x")[0]]
        for p in found
        if not p.name.startswith("_")
    ]


def interface() -> dict[str, Any]:
    names = {
        f"fpdc_edu{module}:{name}": getattr(owner, name)
        for module in MODULES
        for owner in [getattr(fe, module[1:]) if module else fe]
        for name in owner.__all__
    }
    for name, formula in inspect.getmembers(formulas, inspect.isfunction):
        names[f"{formulas.__name__}:{name}"] = formula
    return {name: parameters(thing) for name, thing in names.items()}


def lesson_code(folder: Path) -> dict[str, list[str]]:
    """The lessons' imports, the names that they reach through `fe`, and their exercises."""
    cells = [c for path in folder.glob("*.ipynb") for c in json.loads(path.read_bytes())["cells"]]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    imports = [n for n in ast.walk(ast.parse(code)) if isinstance(n, ast.Import | ast.ImportFrom)]
    return {
        "imports": sorted(set(map(ast.unparse, imports))),
        "names": sorted(set(re.findall(r"\bfe(?:\.\w+)+", code))),
        "exercises": sorted(re.findall(r"fe\.exercises\.check\((\w+)\)", code)),
    }


def lesson_cells(folder: Path) -> dict[str, Any]:
    """Each lesson's code cells, and the worked solution of each of its exercises."""
    lessons = {}
    for path in sorted(folder.glob("*.ipynb")):
        cells = json.loads(path.read_bytes())["cells"]
        code, prose = (
            ["".join(cell["source"]) for cell in cells if cell["cell_type"] == kind]
            for kind in ("code", "markdown")
        )
        names = re.findall(r"fe\.exercises\.check\((\w+)\)", "\n".join(code))
        fold = r"(?s)<summary>Worked solution.*?```python\n(.*?)```"
        solutions = dict(zip(names, re.findall(fold, "\n".join(prose)), strict=True))
        lessons[path.stem] = {"code": code, "solutions": solutions}
    return lessons


def stored_tables() -> dict[str, Any]:
    """Tables with categories and gaps, a model of each, and what they say of old and new rows."""
    rng, group = np.random.default_rng(0), np.arange(40) % 2
    people = pd.DataFrame(
        {
            "age": rng.normal(30 + 25 * group, 4).round(1),
            "income": rng.normal(2000 + 900 * group, 200).round(),
            "pet": np.array(["cat", "dog", "fish"])[group + (rng.random(40) < 0.3)],
        }
    )
    people.loc[[3, 10], "age"], people.loc[7, "pet"] = np.nan, None
    new = pd.DataFrame({"age": [28, 57.5], "income": [2100.0, 2800], "pet": ["cat", "dog"]})
    choices = {
        "coded": {"categories": True},
        "coded and filled": {"categories": True, "missing": "fill"},
        "filled": {"missing": "fill"},
        "scaled and filled": {"missing": "fill", "standardize": True},
    }
    tables = {}
    for name, options in choices.items():
        data = fe.read_table(people, **options)
        model = fe.AdaptiveFPDC(2, n_init=1, random_state=0).fit(data)
        tables[name] = {
            "data": data,
            "model": model,
            "means": data.profiles(model).means.to_numpy().tolist(),
            "notices": data.notices,
            "probabilities": model.predict_proba(data).tolist(),
            "new X": fe.read_table(new, like=data).X.tolist(),
            "new probabilities": model.predict_proba(fe.read_table(new, like=data)).tolist(),
        }
    coder = fe.TableCoder().fit(people)
    coded = {"X": coder.transform(new).tolist(), "names": coder.get_feature_names_out().tolist()}
    # Plain columns, since a data frame's pickle depends on the version of pandas.
    return {"tables": tables, "coder": coder, "coded": coded, "new": new.to_dict("list")}


def stored_things() -> dict[str, Any]:
    iris = fe.datasets.iris()
    data = fe.Dataset(iris.X[::5], iris.labels[::5], iris.feature_names, "iris")
    own = fe.Distance(formulas.squared_distances, formulas.squared_weights, "own")
    rules = {
        "default": {},
        "euclidean": {"distance": "euclidean"},
        "printed": {"weights": "printed"},
        "sizes": {"adjust_sizes": True},
        "exponential": {"principle": "exponential"},
        "own distance": {"distance": own},
        "fuzziness": {"fuzziness": 1.4},
        "gaussian": {"shape": "gaussian"},
        "student": {"shape": "student", "adjust_sizes": True},
    }
    subspaces = {"absolute": {"tensor": "absolute"}, "joint": {"subspace": "joint"}}
    subspaces["whitened"] = {"whiten": True}
    short = {"n_init": 1, "random_state": 0, "tol": 0.01, "max_iter": 4}
    models = {f"PDC {name}": fe.PDC(3, **short, **o).fit(data) for name, o in rules.items()}
    for name, options in (rules | subspaces).items():
        models[f"FPDC {name}"] = fe.FPDC(3, **short, **options).fit(data)
    models["adaptive"] = fe.AdaptiveFPDC(3, **short).fit(data)
    runs = {name: model.states_ for name, model in models.items()}
    runs["k-means"] = list(fe.kmeans_steps(data, 3, random_state=0))
    runs["tandem"] = list(fe.experiments.tandem_steps(data, 3, random_state=0))
    for rival in (fe.experiments.factorial_kmeans_steps, fe.experiments.reduced_kmeans_steps):
        runs[rival.__name__] = list(rival(data, 3, random_state=0))
    tucker = fe.tucker3(runs["FPDC default"][0].tensor, (3, 2, 2))
    others = {
        "tucker": tucker,
        "restarts": fe.experiments.restarts("PDC", data, 3, 2, tol=0.01),
        "comparison": fe.experiments.compare(["k-means"], data, 2),
        "choice": fe.choose_clusters(data, [2, 3], n_init=1),
        "table": fe.read_table(BytesIO(TABLE.encode()), "group"),
    }
    values = {
        name: {
            "probabilities": states[-1].probabilities.tolist(),
            "centers": states[-1].centers.tolist(),
            "weights": getattr(states[-1], "inner", states)[-1].weights.tolist(),
            "jdf": states[-1].jdf,
        }
        for name, states in runs.items()
    }
    values["reconstruction"] = tucker.reconstruction.tolist()
    values["notices"] = others["table"].notices
    return {"data": data, "models": models, "runs": runs, "values": values, **others}


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    notebooks = Path(fe.__file__).parent.parent / "notebooks"
    lessons = lesson_code(notebooks)
    (folder / "cells.json").write_bytes(json.dumps(lesson_cells(notebooks), indent=1).encode())
    with tempfile.TemporaryDirectory() as learner:
        upgrade(notebooks, Path(learner))
        (folder / "given.json").write_bytes(Path(learner, ".fpdc-edu", "given.json").read_bytes())

    lines = [f"{json.dumps(k)}: {json.dumps(v)}" for k, v in interface().items()]
    (folder / "interface.json").write_bytes(("{\n" + ",\n".join(lines) + "\n}\n").encode())
    (folder / "lessons.json").write_bytes(json.dumps(lessons, indent=1).encode() + b"\n")
    with warnings.catch_warnings(action="ignore"):
        stored = stored_things() | stored_tables()
    (folder / "stored.pickle").write_bytes(pickle.dumps(stored, protocol=4))
    (folder / "table.csv").write_bytes(TABLE.encode())
    probabilities = np.array([[0.9, 0.1], [0.8, 0.2], [0.3, 0.7], [0.25, 0.75], [0.0, 1.0]])
    fe.write_results(folder / "results.csv", stored["table"], probabilities)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
