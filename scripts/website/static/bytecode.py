"""Run in Pyodide at build time: import what the lessons import, and keep its bytecode.

Pyodide ships source alone, and compiling it is over half of a kernel's start. Python checks each
file here against its source, so the worst that a stale one can do is to be ignored.
"""

import marshal
import pkgutil
import shutil
import sys
from importlib import import_module, util
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

LIBRARIES = ["piplite", "pyodide_kernel", "matplotlib.pyplot", "matplotlib_inline.backend_inline"]
LIBRARIES += ["sklearn.cluster", "sklearn.datasets", "sklearn.decomposition", "tqdm.auto"]
SITE = "/lib/python3.12/site-packages"
STANDARD = "/lib/python312.zip"
CHECKED_BY_HASH = (0b11).to_bytes(4, "little")


def compiled(source: bytes, path: str) -> bytes:
    code = marshal.dumps(compile(source, path, "exec", dont_inherit=True))
    return util.MAGIC_NUMBER + CHECKED_BY_HASH + util.source_hash(source) + code


package = import_module("fpdc_edu")
layers = [module.name for module in pkgutil.iter_modules(package.__path__) if module.ispkg]
for name in [*LIBRARIES, *(f"fpdc_edu.{layer}" for layer in layers if layer != "cli")]:
    import_module(name)
for name in package.__all__:
    getattr(package, name)
files = {getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())}
paths = sorted(path for path in files if path and path.endswith(".py") and "/fpdc_edu/" not in path)

shutil.copyfile(STANDARD, "/out/python_stdlib.zip")
with (
    ZipFile("/out/python_stdlib.zip", "a", ZIP_DEFLATED) as standard,
    ZipFile("/out/bytecode.zip", "w", ZIP_DEFLATED) as others,
):
    for path in paths:
        if path.startswith(STANDARD):
            name = path.removeprefix(f"{STANDARD}/")
            standard.writestr(f"{name}c", compiled(standard.read(name), path))
        elif path.startswith(SITE):
            name = util.cache_from_source(path).removeprefix(f"{SITE}/")
            others.writestr(name, compiled(Path(path).read_bytes(), path))
