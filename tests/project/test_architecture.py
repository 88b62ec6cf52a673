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
LAYERS += ["experiments", "estimators", "tables", "datasets", "method", "textbook", "files"]
LAYERS += ["progress", "messages", "compat", "_version"]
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


def needs(paths):
    """The modules that each imports, at the top, inside a function or only for its types."""
    names = {
        path: ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for path in paths
    }
    known = set(names.values())
    return {
        own: {name if name in known else name.rpartition(".")[0] for name in imports(path)} & known
        for path, own in names.items()
    }


def test_no_modules_import_each_other_in_a_circle():
    graph = needs(MODULES)
    assert "fpdc_edu.tables.new_rows" in graph["fpdc_edu.estimators"]  # a lazy import
    TopologicalSorter(graph).prepare()  # raises CycleError, naming the circle


def test_the_reader_s_stages_run_one_way():
    stages = ["decoding delimited workbook arff frames", "header layout"]
    stages += ["values", "columns selection", "rows"]
    stage = {f"fpdc_edu.tables.{m}": i for i, names in enumerate(stages) for m in names.split()}
    graph = needs(MODULES)
    assert [(a, b) for a in stage for b in graph[a] if stage.get(b, -1) > stage[a]] == []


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
