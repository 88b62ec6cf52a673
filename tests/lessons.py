"""Reading the lessons without running them."""

import ast
import re
from functools import cache

import nbformat
from helpers import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("[0-9][0-9]_*.ipynb"))
LESSONS = [path for path in NOTEBOOKS if not path.name.startswith("00")]


@cache
def cells(path):
    return nbformat.read(path, 4).cells


def sources(path, kind):
    return [cell.source for cell in cells(path) if cell.cell_type == kind]


def exercises(path):
    return re.findall(r"fe\.exercises\.check\((\w+)\)", "\n".join(sources(path, "code")))


def solutions(path):
    """The code of each exercise's worked solution, by the exercise's name."""
    folds = re.findall(
        r"<summary>Worked solution.*?```python\n(.*?)```",
        "\n".join(sources(path, "markdown")),
        re.DOTALL,
    )
    return dict(zip(exercises(path), folds, strict=True))


def definitions(path):
    """The notebook's imports and functions, with its exercises as they are handed out."""
    body = [node for source in sources(path, "code") for node in ast.parse(source).body]
    wanted = [n for n in body if isinstance(n, ast.Import | ast.ImportFrom | ast.FunctionDef)]
    namespace = {}
    exec(compile(ast.Module(wanted, []), path.name, "exec"), namespace)
    return namespace
