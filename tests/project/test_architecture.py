"""The shape of the package."""

import ast
import importlib.util
import subprocess
import sys
from graphlib import TopologicalSorter

from helpers import ROOT

import fpdc_edu as fe

# A layer may import only those after it.
LAYERS = ["__main__", "cli", "exercises", "widgets", "plots", "animation", "drawing"]
LAYERS += ["experiments", "estimators", "datasets", "method", "textbook", "files", "progress"]
LAYERS += ["messages", "compat", "_version"]
FIRST_USER = {"ipywidgets": "widgets", "anywidget": "widgets", "matplotlib": "drawing"}
MODULES = [p for p in (ROOT / "fpdc_edu").rglob("*.py") if p != ROOT / "fpdc_edu" / "__init__.py"]


def imports(path):
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way():
    wrong = []
    for path in MODULES:
        own = LAYERS.index(path.relative_to(ROOT / "fpdc_edu").parts[0].removesuffix(".py"))
        for name in imports(path):
            top, _, rest = name.partition(".")
            layer = rest.partition(".")[0] if top == "fpdc_edu" else FIRST_USER.get(top)
            if layer is not None and (layer not in LAYERS or LAYERS.index(layer) < own):
                wrong.append(f"{path.relative_to(ROOT)} imports {name}")
    assert wrong == []


def test_the_method_has_no_cycle_of_imports():
    paths = [path for path in MODULES if "method" in path.parts and path.stem != "__init__"]
    names = {path: ".".join(path.relative_to(ROOT).with_suffix("").parts) for path in paths}
    needs = {
        names[path]: {part for name in imports(path) for part in (name, name.rpartition(".")[0])}
        for path in paths
    }
    order = list(TopologicalSorter(needs).static_order())  # raises CycleError, naming the cycle
    assert order.index("fpdc_edu.method.rules") < order.index("fpdc_edu.method.states")


def test_importing_and_clustering_load_nothing_heavy():
    script = """
import sys, fpdc_edu as fe
list(fe.fpdc_steps(fe.datasets.contaminated(), 4, init="random", random_state=0))
print(sorted({"matplotlib", "ipywidgets", "anywidget", "pandas", "sklearn"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    for module in (fe, fe.datasets, fe.experiments, fe.plots, fe.exercises):
        assert all(hasattr(module, name) for name in module.__all__)
        assert [name for name in module.__all__ if name not in manual] == []
